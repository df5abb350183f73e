//! The bench of `level m3ua`: a network of level 3, whose associations the card watches and scripts.

use std::collections::VecDeque;
use std::sync::Arc;

use ss7lab_stack::site::Carrier;
use ss7lab_view::{Map, Panel};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m3ua::Kind;
use ss7lab_wire::time::Time;

use super::commands;
use super::compose::compose;
use super::end::{self, End};
use super::messages::{self, EVENTS, RAW};
use crate::bench::{Bench, Mention, News, Observation, Route, Sending, Subject};
use crate::level3::NetworkBench;
use crate::network::Network;
use crate::setup::Setup;
use crate::value::{Fields, Value};

#[derive(Clone)]
pub(super) struct AssociationBench {
    pub setup: Arc<Setup>,
    pub inner: NetworkBench,
    /// By link and side. Those of other kinds of link are not used.
    pub ends: Vec<[End; 2]>,
    pub news: VecDeque<News>,
}

impl AssociationBench {
    pub(super) fn new(setup: &Setup) -> Self {
        let (inner, ends) = (NetworkBench::with_bare_scripts(setup), setup.topology.links.iter());
        Self { setup: setup.clone().into(), inner, ends: ends.map(|_| Default::default()).collect(), news: [].into() }
    }

    pub(super) fn is_association(&self, link: usize) -> bool {
        self.setup.carrier(link) == Carrier::M3ua
    }

    /// The associations that a route may take, each with the sender's side.
    fn associations(&self, route: &Route) -> Vec<(usize, usize)> {
        let topology = &self.setup.topology;
        let is_allowed =
            |link: &usize| self.is_association(*link) && (route.links.is_empty() || route.links.contains(link));
        let links = topology.links_between(route.from, route.to).into_iter().filter(is_allowed);
        links.filter_map(|link| Some((link, topology.links[link].side_of(route.from)?))).collect()
    }

    fn post(&mut self, link: usize, side: usize, Sending { ticket, message, mut fields, count, .. }: Sending<'_>) {
        if let Some(&(_, event, _)) = EVENTS.iter().find(|(name, ..)| *name == message) {
            self.ends[link][side].reset(false);
            return self.inner.post(link, side, event, Some(ticket));
        }
        let kind = Kind::named(message);
        if let Some(kind) = kind {
            end::complete(&mut fields, kind, &mut self.ends[link], &self.setup, link, side);
        }
        let octets = fields.octets("octets").map_or_else(|| compose(kind, &fields), |octets| octets.to_vec());
        self.note_sending(link, side, &octets);
        let parcel = Parcel::Message { stream: fields.number("stream").unwrap_or(0) as u16, octets: &octets };
        let copies = count.unwrap_or(1);
        (1..=copies).for_each(|copy| self.inner.post(link, side, parcel, (copy == copies).then_some(ticket)));
    }
}

impl Bench for AssociationBench {
    fn network(&self) -> &Network {
        self.inner.network()
    }

    fn network_mut(&mut self) -> &mut Network {
        self.inner.network_mut()
    }

    fn advance(&mut self, limit: Time) {
        self.inner.advance(limit);
        self.watch();
    }

    fn send(&mut self, sending: Sending<'_>) -> Result<(), String> {
        let (name, associations) = (sending.message, self.associations(sending.route));
        let [from, to] = [sending.route.from, sending.route.to].map(|it| &self.setup.topology.points[it].name);
        let standing = associations.iter().find(|&&(link, side)| self.ends[link][side].is_up);
        let result = match (messages::is_own(name), standing) {
            (true, Some(&(link, side))) => {
                self.post(link, side, sending);
                Ok(())
            }
            (true, None) if !associations.is_empty() => {
                Err(format!("{from} cannot send {name}: its association with {to} is not established"))
            }
            (true, None) if name != Kind::Data.name() && name != RAW => {
                Err(format!("{from} cannot send {name} to {to}: no M3UA link joins them"))
            }
            (false, _) if !associations.is_empty() => Err(format!("{from} cannot send {name} to {to} over M3UA")),
            _ => self.inner.send(sending),
        };
        self.watch();
        result
    }

    fn command(&mut self, point: Option<usize>, name: &str, arguments: &Fields) -> Result<(), String> {
        let result = match point.filter(|_| commands::is_own(name)) {
            Some(point) => self.obey(point, name, arguments),
            None => self.inner.command(point, name, arguments),
        };
        self.watch();
        result
    }

    fn read(&self, subject: Subject, name: &str) -> Option<Value> {
        self.reading(subject, name).unwrap_or_else(|| self.inner.read(subject, name))
    }

    fn prepare(&mut self, mentions: &[Mention], own: bool) {
        self.inner.prepare(mentions, own);
        self.ends.iter_mut().flatten().for_each(|end| end.scripts_heartbeat = false);
        for Mention { route, message, .. } in mentions {
            for (link, side) in self.associations(route) {
                self.ends[link][side].scripts_heartbeat |= *message == Kind::BeatAck.name();
                self.ends[link][1 - side].scripts_heartbeat |= *message == Kind::Beat.name();
            }
        }
        self.watch();
        // The runner forgets what came before now, but a request that waits for its answer is the card's to expect.
        let time = self.network().now();
        let waiting = self.ends.iter().flatten().flat_map(|end| &end.unanswered).flat_map(|(_, seen)| seen);
        let is_due =
            |seen: &&Observation| !self.news.iter().any(|it| matches!(it, News::Seen(it) if it.entry == seen.entry));
        let again = Vec::from_iter(waiting.filter(is_due).map(|seen| News::Seen(Observation { time, ..seen.clone() })));
        self.news.extend(again);
    }

    fn involves_device(&self, action: &str, arguments: &Fields) -> bool {
        self.inner.involves_device(action, arguments)
    }

    fn lacks_a_start(&self, subject: Subject, name: &str, actions: &[(&str, Fields)]) -> Option<(String, String)> {
        self.inner.lacks_a_start(subject, name, actions)
    }

    fn obstacle(&self, route: &Route) -> Option<String> {
        match self.associations(route)[..] {
            [] => self.inner.obstacle(route),
            [(link, side), ..] => (!self.ends[link][side].is_up).then(|| "the association has ended".into()),
        }
    }

    fn map(&self) -> Option<Map> {
        self.draw_map()
    }

    fn panel(&self, point: usize) -> Panel {
        self.draw_panel(point)
    }

    fn poll_news(&mut self) -> Option<News> {
        self.news.pop_front()
    }

    fn boxed_clone(&self) -> Box<dyn Bench> {
        Box::new(self.clone())
    }
}
