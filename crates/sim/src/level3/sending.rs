//! How a scripted point sends the message of a line.

use ss7lab_wire::mtp3::{DESTINATION, FSN, Format, Kind, Management, Message, service};
use ss7lab_wire::time::{Duration, Time};

use super::adaptation::Given;
use super::bench::NetworkBench;
use super::gate::Rule;
use super::messages;
use super::node;
use crate::bench::{Route, Sending};
use crate::value::Fields;

/// How long a line waits for the point's level 3 to make its message, unless it says `within`.
/// It is enough for what is being answered to cross an STP. A real line, a long one and a slow point add theirs.
const PATIENCE: Duration = Duration::from_millis(50);
/// Too short to be taken for test traffic.
const DEFAULT_DATA: [u8; 2] = [0xda, 0x7a];

#[derive(Clone, Debug)]
pub(super) struct Outgoing {
    ticket: usize,
    route: Route,
    /// `None` for DATA and for raw octets.
    kind: Option<Kind>,
    /// It is an XCO or an XCA.
    is_extended: bool,
    fields: Fields,
    copies: u64,
    pub deadline: Time,
}

impl NetworkBench {
    pub(super) fn queue_sending(
        &mut self,
        Sending { ticket, route, message, fields, count, within }: Sending<'_>,
    ) -> Result<(), String> {
        let format = Format::named(message);
        let kind = format.map(|format| format.kind);
        let lag = self.setup.lead + self.setup.longest_delay() + self.setup.longest_reaction();
        let patience = kind.map_or(Duration::ZERO, |_| within.unwrap_or(PATIENCE) + lag);
        if within.is_none() && self.choose_link(route, None, 0).is_none() {
            let name = |point: usize| &self.setup.topology.points[point].name;
            return Err(format!(
                "{} has no link in service by which to send {message} to {}",
                name(route.from),
                name(route.to)
            ));
        }
        let deadline = self.network.now() + patience;
        self.outgoing.push(Outgoing {
            ticket,
            route: route.clone(),
            kind,
            is_extended: format.is_some_and(Format::is_extended),
            fields,
            copies: count.unwrap_or(1),
            deadline,
        });
        Ok(())
    }

    /// Returns whether anything was.
    pub(super) fn send_what_is_ready(&mut self) -> bool {
        for at in 0..self.outgoing.len() {
            let Outgoing { route, kind, fields, deadline, .. } = &self.outgoing[at];
            let (gate, is_due) = (&mut self.nodes[route.from].gate, *deadline <= self.network.now());
            let rule = kind.map(|kind| Rule::new(kind, Some(self.setup.topology.points[route.to].code), fields));
            let own_slc = if let [link] = route.links[..] { Some(self.setup.topology.links[link].slc) } else { None };
            let held = rule.and_then(|rule| match rule.kind {
                // A link test belongs to the link that it is on, whatever code the line gives it.
                Kind::Sltm | Kind::Slta => gate.take(Rule { slc: own_slc.or(rule.slc), ..rule }, fields),
                _ => gate.take(rule, fields),
            });
            if held.is_some() || is_due {
                let outgoing = self.outgoing.remove(at);
                self.dispatch(&outgoing, held);
                self.take_outputs(outgoing.route.from);
                return true;
            }
        }
        false
    }

    /// With no link to send on, nothing leaves, and the line ends as inconclusive.
    fn dispatch(
        &mut self,
        Outgoing { ticket, route, kind, is_extended, fields, copies, .. }: &Outgoing,
        held: Option<(usize, Message)>,
    ) {
        let sls = fields.number("slc").or(fields.number("sls")).unwrap_or(0) as u8;
        let Some(link) = self.choose_link(route, held.as_ref().map(|(link, _)| *link), sls) else { return };
        let own = held.as_ref().map(|(_, message)| message.to_octets());
        let format = kind.map(|kind| if *is_extended { kind.extended_format() } else { kind.format() });
        let name_of = |message: &Message| Some(message.management()?.ok()?.format().name);
        let message = match held {
            Some((_, held)) if name_of(&held) == format.map(|format| format.name) => held,
            other => self.invent(
                route,
                format,
                link,
                other.map_or(fields.number("slc").map(|slc| slc as u8), |(_, it)| Some(it.label.sls)),
            ),
        };
        let octets = fields.octets("octets").cloned().unwrap_or_else(|| messages::overlay(message, fields).to_octets());
        for copy in 1..=*copies {
            let (octets, ticket) = (octets[..].into(), (copy == *copies).then_some(*ticket));
            self.give_link(route.from, link, Given::Message(octets, ticket));
        }
        let Some(sent) = Message::parse(&octets).filter(|_| kind.is_some()) else { return };
        for (link, owed) in self.nodes[route.from].gate.handle_line(&sent, own == Some(octets)) {
            self.give_link(route.from, link, Given::Message(owed.to_octets(), None));
        }
    }

    /// A message that the point's level 3 had no cause to make, as true as it can be.
    fn invent(&mut self, route: &Route, format: Option<&Format>, link: usize, slc: Option<u8>) -> Message {
        let (topology, point) = (&self.setup.topology, &self.nodes[route.from].mtp3);
        let dpc = topology.points[route.to].code;
        let Some(format @ &Format { kind, .. }) = format else {
            return self.context().1.message(route.from, service::TESTING, dpc, 0, DEFAULT_DATA.into());
        };
        let slc = slc.or(kind.is_about_a_link().then_some(topology.links[link].slc)).unwrap_or(0);
        let about =
            topology.links_between(route.from, route.to).into_iter().find(|&link| topology.links[link].slc == slc);
        let status = about.and_then(|link| node::status(&self.network, topology, route.from, link));
        let management = Management::of_format(format).with(DESTINATION, point.code().0.into());
        let management = management.with(FSN, status.map_or(0, |status| status.accepted.get()));
        let is_test = kind.service() == service::LINK_TEST;
        point.message(dpc, slc, &if is_test { management.with_pattern(&DEFAULT_DATA) } else { management })
    }

    /// Among the links that the line allows: the one that level 3 chose or would, or else any that works.
    fn choose_link(&self, route: &Route, chosen: Option<usize>, sls: u8) -> Option<usize> {
        let (topology, point) = (&self.setup.topology, &self.nodes[route.from].mtp3);
        let others =
            if route.links.is_empty() { topology.links_between(route.from, route.to) } else { route.links.clone() };
        let (available, rest): (Vec<_>, Vec<_>) =
            others.into_iter().partition(|link| point.links().get(link).is_some_and(|it| it.is_available()));
        let works = |link: &usize| {
            point.links().get(link).is_some_and(|it| it.is_in_service())
                && (route.links.is_empty() || route.links.contains(link))
        };
        chosen
            .into_iter()
            .chain(point.link_for(topology.points[route.to].code, sls))
            .chain(available)
            .chain(rest)
            .find(works)
    }
}
