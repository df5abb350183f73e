//! The bench of level 3 and above: it carries inputs and outputs between links, points and users.

use std::collections::VecDeque;
use std::sync::Arc;

use ss7lab_stack::explain;
use ss7lab_stack::mtp2::{Indication, Order};
use ss7lab_stack::mtp3::{self, Edition, Output, Primitive, Reason, Work};
use ss7lab_wire::framing::{Frame, Framing};
use ss7lab_wire::mtp3::{Message, service};
use ss7lab_wire::time::Time;

use super::adaptation::{Given, Sight};
use super::filter::Transit;
use super::node::{self, Node};
use super::reaction::Backlog;
use super::sending::Outgoing;
use super::traffic::Traffic;
use super::vocabulary::VOCABULARY;
use super::{messages, reports};
use crate::agenda::Agenda;
use crate::bench::{News, Weight};
use crate::measure::Meter;
use crate::network::{LinkEvent, LinkEventKind, Network};
use crate::service::{Context, Operation, Outbox, Request, UserPart, UserParts};
use crate::setup::{Role, Setup};
use crate::trace::Event;
use crate::value::Fields;

/// A network in which every point, scripted or not, runs the lab's level 3.
#[derive(Clone)]
pub struct NetworkBench {
    pub(super) setup: Arc<Setup>,
    pub(super) network: Network,
    pub(super) nodes: Vec<Node>,
    /// When each node next has a timer to run out.
    pub(super) deadlines: Agenda,
    pub(super) traffic: Traffic,
    pub(super) user_parts: UserParts,
    /// Script lines that wait for a point's own level 3 to make their message.
    pub(super) outgoing: Vec<Outgoing>,
    pub(super) backlog: Backlog,
    pub(super) outbox: Outbox,
    /// The trace entry of the unit whose arrival is being handled.
    pub(super) cause: Option<usize>,
    /// Only where M3UA is the subject.
    pub(super) sights: Option<VecDeque<Sight>>,
}

impl NetworkBench {
    /// Every point has all the user parts. Its links have power, and are inactive.
    pub fn with_user_parts(setup: &Setup, user_parts: Vec<Box<dyn UserPart>>) -> Self {
        let mut setup = setup.clone();
        // A scripted point must speak the restart of those that it tests.
        let mut tested = setup.players.iter().filter(|player| player.role != Role::Script);
        let has_1996 = tested.any(|player| player.config.mtp3.edition == Edition::Y1996);
        for player in &mut setup.players {
            if has_1996 && player.role == Role::Script {
                player.config.mtp3.set_edition(Edition::Y1996);
            }
            player.config.mtp2.flush_after = player.config.mtp3.t1;
            player.config.m2pa.flush_after = player.config.mtp3.t1;
        }
        let mut network = Network::of_carriers(&setup);
        *network.meter_mut() = Meter::new(&setup);
        for link in 0..setup.topology.links.len() {
            (0..2).for_each(|side| network.order(link, side, Order::PowerOn));
        }
        let mut nodes: Vec<_> = (0..setup.players.len()).map(|point| Node::new(&setup, point)).collect();
        for &si in user_parts.iter().flat_map(|part| part.services()) {
            nodes.iter_mut().for_each(|node| node.mtp3.set_user(si, true));
        }
        let (traffic, outgoing, backlog, outbox, cause) = Default::default();
        let mut deadlines = Agenda::new(nodes.len(), Time::NEVER);
        nodes.iter().enumerate().for_each(|(point, node)| deadlines.set(point, node.next_deadline()));
        Self {
            setup: setup.into(),
            network,
            nodes,
            deadlines,
            traffic,
            user_parts: UserParts(user_parts),
            outgoing,
            backlog,
            outbox,
            cause,
            sights: None,
        }
    }

    /// The user parts, and what they can do.
    pub(super) fn context(&mut self) -> (&mut UserParts, Context<'_>) {
        let (now, setup, cause) = (self.network.now(), &*self.setup, self.cause);
        let ((trace, meter), outbox) = (self.network.trace_and_meter(), &mut self.outbox);
        (&mut self.user_parts, Context { now, setup, cause, meter, managed: &self.nodes, trace, outbox })
    }

    /// Gives a point's level 3 an input, by way of any defect.
    pub(super) fn input(&mut self, point: usize, transit: Transit, ticket: Option<usize>) {
        if self.setup.is_device(point) {
            return;
        }
        self.give(point, transit, ticket);
        self.take_outputs(point);
    }

    /// The same, for a caller that will take the outputs.
    pub(super) fn give(&mut self, point: usize, transit: Transit, ticket: Option<usize>) {
        if let Some(transit) = self.filtered(point, transit) {
            self.perform(point, transit, ticket);
        }
    }

    /// Goes past level 3. An M3UA link takes it with the point's next outputs.
    pub(super) fn give_link(&mut self, point: usize, link: usize, given: Given) {
        node::give(&mut self.network, &self.setup.topology, &mut self.nodes[point].descent, (point, link), given);
    }

    fn filtered(&mut self, point: usize, transit: Transit) -> Option<Transit> {
        self.nodes[point].planted.pass(transit, &self.setup.topology, point, self.network.now())
    }

    fn work(&mut self, point: usize, ticket: Option<usize>, input: impl FnOnce(&mut Work<'_>)) {
        self.nodes[point].work(point, &self.setup.topology, &mut self.network, ticket, input);
    }

    fn perform(&mut self, point: usize, transit: Transit, ticket: Option<usize>) {
        match transit {
            Transit::In { link, message } => {
                self.work(point, None, |it| it.handle_indication(link, Indication::Message(message.to_octets())))
            }
            Transit::Indication { link, indication } => {
                self.work(point, None, |it| it.handle_indication(link, indication))
            }
            Transit::Command { command, links } => self.work(point, None, |it| it.handle_command(command, &links)),
            Transit::Routes { destination, routes } => {
                self.work(point, None, |it| it.handle_routes(destination, &routes))
            }
            Transit::Transfer(message) => self.work(point, ticket, |it| it.handle_transfer(message)),
            Transit::Out { link, message } => self.give_link(point, link, Given::Message(message.to_octets(), ticket)),
            Transit::Order { link, order } => self.give_link(point, link, Given::Order(order)),
            Transit::Up(primitive) => self.take_primitive(point, &primitive),
            Transit::Reason(reason) => self.take_reason(point, reason),
            Transit::Retrieve { .. } | Transit::Retrieved { .. } => {}
        }
    }

    pub(super) fn take_outputs(&mut self, point: usize) {
        loop {
            let transit = match self.nodes[point].mtp3.poll_output() {
                Some(Output::Primitive(primitive)) => self.filtered(point, Transit::Up(primitive)),
                Some(Output::Reason(reason)) => self.filtered(point, Transit::Reason(reason)),
                Some(Output::Timer(timer, _)) if timer.is_routine() => None,
                Some(Output::Timer(timer, change)) => {
                    let link = if let mtp3::Subject::Link(link) = timer.subject() { Some(link) } else { None };
                    let (now, event) = (
                        self.network.now(),
                        Event::Timer { point, link, instance: timer.instance(), timer: timer.name(), change },
                    );
                    self.network.trace_mut().push(now, event);
                    None
                }
                None => match self.nodes[point].planted.injected.pop_front() {
                    Some(injected) => Some(injected),
                    None if self.step_adaptation(point) => None,
                    None => return self.deadlines.set(point, self.nodes[point].next_deadline()),
                },
            };
            if let Some(transit) = transit {
                self.perform(point, transit, None);
            }
        }
    }

    fn take_primitive(&mut self, point: usize, primitive: &Primitive) {
        let is_reported = match primitive {
            Primitive::Transfer(message) => {
                let origin =
                    self.setup.topology.point_with(message.label.opc).filter(|_| message.si == service::TESTING);
                let is_traffic = origin
                    .is_some_and(|origin| self.traffic.handle_delivery((origin, point), message, self.network.now()));
                !is_traffic && self.user_parts.serving(message).is_none()
            }
            _ => true,
        };
        if is_reported {
            self.report(point, reports::of_primitive(primitive));
        }
        let Node { mtp3, adaptation, .. } = &mut self.nodes[point];
        adaptation.iter_mut().for_each(|it| it.handle_primitive(mtp3, self.network.now(), primitive));
        let (parts, mut cx) = self.context();
        parts.handle_primitive(&mut cx, point, primitive);
    }

    fn take_request(&mut self, point: usize, request: Request) {
        let (transit, ticket) = match request {
            Request::Transfer { message, ticket } => (Transit::Transfer(message), ticket),
            Request::Operation(Operation::Command { command, links }) => (Transit::Command { command, links }, None),
            Request::Operation(Operation::Routes { destination, routes }) => {
                (Transit::Routes { destination, routes }, None)
            }
        };
        self.input(point, transit, ticket);
    }

    fn take_reason(&mut self, point: usize, reason: Reason) {
        self.nodes[point].discarded += u64::from(matches!(reason, Reason::Discarded(_)));
        let (adapted, mut cx) = (self.nodes[point].mtp3.adapted_reason(reason), self.context().1);
        match adapted {
            Some(adapted) => cx.because_as(point, explain::Reason::Mtp3(reason), explain::Reason::of(adapted)),
            None => cx.because(point, explain::Reason::Mtp3(reason)),
        }
        if let Some(report) = reports::of_reason(reason) {
            self.report(point, report);
        }
        let (parts, mut cx) = self.context();
        parts.iter_mut().for_each(|part| part.handle_reason(&mut cx, point, reason));
    }

    pub(super) fn report(&mut self, point: usize, (name, fields): (&'static str, Fields)) {
        if let Some(term) = VOCABULARY.reports.iter().find(|term| term.name == name) {
            self.context().1.report(point, term, fields, Weight::Aside);
        }
    }

    fn take_event(&mut self, LinkEvent { link, side, entry, kind }: LinkEvent) {
        let point = self.setup.topology.links[link].ends[side];
        self.cause = entry;
        let is_m3ua = self.setup.framing(link) == Framing::M3ua;
        match kind {
            LinkEventKind::Indication(Indication::Message(frame)) if is_m3ua => {
                entry.into_iter().for_each(|entry| self.take_parcel(link, side, entry, frame.clone()));
            }
            LinkEventKind::Departed { ticket, frame } if is_m3ua && self.sights.is_some() => {
                entry
                    .into_iter()
                    .for_each(|entry| self.show(|| Sight::Departed { ticket, entry, frame: frame.clone() }));
            }
            LinkEventKind::Departed { ticket, frame } => {
                let message = Frame { framing: self.setup.framing(link), octets: &frame }.message();
                let fields = message.map(|message| match self.user_parts.serving(&message) {
                    Some(part) => part.describe(&message).1,
                    None => messages::describe(&message).1,
                });
                self.outbox.news.extend(entry.map(|entry| News::Sent {
                    ticket,
                    entry,
                    fields: fields.unwrap_or_default(),
                }));
            }
            LinkEventKind::Indication(indication) => {
                let message = if let Indication::Message(octets) = &indication { Message::parse(octets) } else { None };
                if let (Some(message), Some(entry)) = (&message, entry) {
                    self.watch(link, side, entry, message);
                }
                let node = &self.nodes[point];
                match message {
                    Some(message) if message.label.dpc == node.mtp3.code() && node.gate.ignores(&message) => {}
                    message => {
                        let is_to_act_on = |it: &Message| it.label.dpc == node.mtp3.code() && it.si != service::TESTING;
                        let takes_thought = message.as_ref().is_some_and(is_to_act_on);
                        let transit = match message.filter(|_| node.planted.filter.is_some()) {
                            Some(message) => Transit::In { link, message },
                            None => Transit::Indication { link, indication },
                        };
                        if takes_thought {
                            self.input_in_turn(point, transit)
                        } else {
                            self.input(point, transit, None)
                        }
                    }
                }
            }
            LinkEventKind::Arrived { .. } => {}
        }
        self.cause = None;
    }

    /// Does all that is due at this instant, and all that follows from it.
    pub(super) fn settle(&mut self) {
        let now = self.network.now();
        loop {
            let (nodes, points) = (&self.nodes, &self.setup.topology.points);
            if let Some((point, request)) = self.outbox.requests.pop_front() {
                self.take_request(point, request);
            } else if let Some(event) = self.network.poll_event() {
                self.take_event(event);
            } else if let Some((point, occurrence)) = self.network.meter_mut().poll_occurrence() {
                let (parts, mut cx) = self.context();
                parts.iter_mut().for_each(|part| part.handle_occurrence(&mut cx, point, occurrence));
            } else if self.backlog.next_deadline() <= now {
                self.take_backlog();
            } else if let Some(point) = self.deadlines.next_due(0, now) {
                self.work(point, None, |it| it.handle_timeout());
                self.take_outputs(point);
                self.cause = None;
            } else if let Some(((from, to), sls, payload)) =
                self.traffic.poll_message(now, |(from, to)| nodes[from].mtp3.is_accessible(points[to].code))
            {
                let (dpc, mut cx) = (points[to].code, self.context().1);
                cx.transfer(from, cx.message(from, service::TESTING, dpc, sls, payload), None);
            } else if self.user_parts.next_deadline() <= now {
                let (parts, mut cx) = self.context();
                parts.handle_timeout(&mut cx);
            } else if !self.send_what_is_ready() {
                return;
            }
        }
    }
}
