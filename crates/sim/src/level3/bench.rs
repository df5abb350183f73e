//! The bench of level 3 and above: it carries inputs and outputs between links, points and users.

use std::collections::VecDeque;
use std::sync::Arc;

use ss7lab_stack::explain;
use ss7lab_stack::mtp2::{Indication, Order};
use ss7lab_stack::mtp3::{self, Edition, Output, Primitive, Reason, Work};
use ss7lab_stack::timer::Running;
use ss7lab_view::{Map, Panel, Plant};
use ss7lab_wire::mtp3::{CODE, Kind, Message, TestMessage, service};
use ss7lab_wire::time::Time;

use super::filter::Transit;
use super::gate::Gate;
use super::node::{Node, with_station};
use super::reaction::Backlog;
use super::sending::Outgoing;
use super::traffic::{Declaration, Traffic};
use super::upper::{Context, Transfer, Upper};
use super::vocabulary::VOCABULARY;
use super::{messages, reports};
use crate::agenda::Agenda;
use crate::bench::{Bench, Mention, News, Observation, Sending, Subject, Weight};
use crate::defect::Flaw;
use crate::measure::Meter;
use crate::network::{End, LinkEvent, LinkEventKind, Network, Station};
use crate::setup::{Role, Setup};
use crate::trace::Event;
use crate::value::{Fields, Value};

/// The rounds after which `advance` returns, so that its caller can check limits.
const ROUNDS_PER_CALL: usize = 1024;

#[derive(Clone)]
pub struct NetworkBench {
    pub(super) setup: Arc<Setup>,
    pub(super) network: Network,
    pub(super) nodes: Vec<Node>,
    /// When each node's level 3 next has a timer to run out.
    deadlines: Agenda,
    pub(super) traffic: Traffic,
    pub(super) upper: Option<Box<dyn Upper>>,
    /// Script lines that wait for a point's own level 3 to make their message.
    pub(super) outgoing: Vec<Outgoing>,
    pub(super) backlog: Backlog,
    transfers: VecDeque<Transfer>,
    news: VecDeque<News>,
    /// The trace entry of the unit whose arrival is being handled.
    pub(super) cause: Option<usize>,
}

impl NetworkBench {
    pub fn new(setup: &Setup, upper: Option<Box<dyn Upper>>) -> Self {
        let mut setup = setup.clone();
        // A scripted point must speak the restart of those that it tests.
        let mut tested = setup.players.iter().filter(|player| player.role != Role::Script);
        let has_1996 = tested.any(|player| player.config.mtp3.edition == Edition::Y1996);
        for player in &mut setup.players {
            if has_1996 && player.role == Role::Script {
                player.config.mtp3.set_edition(Edition::Y1996);
            }
            player.config.mtp2.flush_after = player.config.mtp3.t1;
        }
        let mut network =
            Network::new(&setup, false, |point| End::Station(Box::new(Station::new(&setup.players[point]))));
        *network.meter_mut() = Meter::new(&setup);
        for (index, link) in setup.topology.links.iter().enumerate() {
            for point in link.ends {
                with_station(&mut network, &setup.topology, (point, index), |station, now| {
                    station.handle_order(now, Order::PowerOn)
                });
            }
        }
        let mut nodes: Vec<_> = (0..setup.players.len()).map(|point| Node::new(&setup, point)).collect();
        for &si in upper.iter().flat_map(|upper| upper.services()) {
            nodes.iter_mut().for_each(|node| node.mtp3.set_user(si, true));
        }
        let (traffic, outgoing, backlog, transfers, news, cause) = Default::default();
        let mut deadlines = Agenda::new(nodes.len(), Time::NEVER);
        nodes.iter().enumerate().for_each(|(point, node)| deadlines.set(point, node.mtp3.next_deadline()));
        Self {
            setup: setup.into(),
            network,
            nodes,
            deadlines,
            traffic,
            upper,
            outgoing,
            backlog,
            transfers,
            news,
            cause,
        }
    }

    /// The upper level, if there is one, and what it can do.
    pub(super) fn context(&mut self) -> (Option<&mut Box<dyn Upper>>, Context<'_>) {
        let (now, setup, cause) = (self.network.now(), &*self.setup, self.cause);
        let ((trace, meter), news, transfers) = (self.network.trace_and_meter(), &mut self.news, &mut self.transfers);
        (self.upper.as_mut(), Context { now, setup, cause, meter, nodes: &self.nodes, trace, news, transfers })
    }

    fn is_upper(&self, message: &Message) -> bool {
        self.upper.as_ref().is_some_and(|upper| upper.services().contains(&message.si))
    }

    /// Gives a point's level 3 an input, by way of any defect.
    pub(super) fn input(&mut self, point: usize, transit: Transit, ticket: Option<usize>) {
        if self.setup.is_device(point) {
            return;
        }
        if let Some(transit) = self.filtered(point, transit) {
            self.perform(point, transit, ticket);
        }
        self.take_outputs(point);
    }

    fn filtered(&mut self, point: usize, transit: Transit) -> Option<Transit> {
        self.nodes[point].planted.pass(transit, &self.setup.topology, point, self.network.now())
    }

    fn work(&mut self, point: usize, ticket: Option<usize>, input: impl FnOnce(&mut Work<'_>)) {
        self.nodes[point].work(point, &self.setup.topology, &mut self.network, ticket, input);
        self.deadlines.set(point, self.nodes[point].mtp3.next_deadline());
    }

    fn perform(&mut self, point: usize, transit: Transit, ticket: Option<usize>) {
        let (network, topology) = (&mut self.network, &self.setup.topology);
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
            Transit::Out { link, message } => {
                _ = with_station(network, topology, (point, link), |it, now| {
                    it.transmit(now, message.to_octets(), ticket)
                })
            }
            Transit::Order { link, order } => {
                _ = with_station(network, topology, (point, link), |it, now| it.handle_order(now, order))
            }
            Transit::Up(primitive) => self.take_primitive(point, &primitive),
            Transit::Reason(reason) => self.take_reason(point, reason),
            Transit::Retrieve { .. } | Transit::Retrieved { .. } => {}
        }
    }

    fn take_outputs(&mut self, point: usize) {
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
                    None => return,
                },
            };
            if let Some(transit) = transit {
                self.perform(point, transit, None);
            }
        }
    }

    fn take_primitive(&mut self, point: usize, primitive: &Primitive) {
        let (is_upper, is_own) = match primitive {
            Primitive::Transfer(message) => {
                let origin =
                    self.setup.topology.point_with(message.label.opc).filter(|_| message.si == service::TESTING);
                let is_traffic = origin
                    .is_some_and(|origin| self.traffic.handle_delivery((origin, point), message, self.network.now()));
                (self.is_upper(message), !self.is_upper(message) && !is_traffic)
            }
            _ => (true, true),
        };
        if is_own {
            self.report(point, reports::of_primitive(primitive));
        }
        if let (Some(upper), mut cx) = self.context()
            && is_upper
        {
            upper.handle_primitive(&mut cx, point, primitive);
        }
    }

    fn take_reason(&mut self, point: usize, reason: Reason) {
        self.nodes[point].discarded += u64::from(matches!(reason, Reason::Discarded(_)));
        self.context().1.because(point, explain::Reason::Mtp3(reason));
        if let Some(report) = reports::of_reason(reason) {
            self.report(point, report);
        }
        if let (Some(upper), mut cx) = self.context() {
            upper.handle_reason(&mut cx, point, reason);
        }
    }

    pub(super) fn report(&mut self, point: usize, (name, fields): (&'static str, Fields)) {
        if let Some(term) = VOCABULARY.reports.iter().find(|term| term.name == name) {
            self.context().1.report(point, term, fields, Weight::Aside);
        }
    }

    fn take_event(&mut self, LinkEvent { link, side, entry, kind }: LinkEvent) {
        let point = self.setup.topology.links[link].ends[side];
        self.cause = entry;
        match kind {
            LinkEventKind::Departed { ticket, frame } => {
                let fields = super::message_of(&frame).map(|message| match &self.upper {
                    Some(upper) if self.is_upper(&message) => upper.describe(&message).1,
                    _ => messages::describe(&message).1,
                });
                self.news.extend(entry.map(|entry| News::Sent { ticket, entry, fields: fields.unwrap_or_default() }));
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

    /// Notes a message that has crossed a link to `side`, as a monitor there would.
    fn watch(&mut self, link: usize, side: usize, entry: usize, message: &Message) {
        let (topology, time) = (&self.setup.topology, self.network.now());
        let (from, adjacent) = (topology.links[link].ends[1 - side], topology.links[link].ends[side]);
        let to = topology.point_with(message.label.dpc).filter(|&to| to != from).unwrap_or(adjacent);
        let seen = |(message, fields)| Observation {
            time,
            from,
            to,
            link: Some(link),
            message,
            fields,
            entry,
            weight: Weight::Aside,
            lasting: false,
        };
        if let Some(Ok(management)) = message.management()
            && management.kind == Kind::Cbd
            && message.label.opc == topology.points[from].code
            && let Some(restored) =
                topology.links_between(from, to).into_iter().find(|&it| topology.links[it].slc == message.label.sls)
        {
            let code = management.get(CODE).unwrap_or_default();
            self.traffic.handle_declaration(from, restored, Declaration { over: link, code, time });
        }
        if message.si == service::TESTING && TestMessage::parse(&message.payload).is_some() {
            if let Some(before) = self.traffic.handle_crossing((from, to), message.label.sls, link, time) {
                let fields =
                    Fields(vec![("from", Value::set(before)), ("sls", Value::Number(message.label.sls.into()))]);
                self.news.push_back(News::Seen(seen((messages::TRAFFIC, fields))));
            }
        } else if let Some(described) = self.upper.as_ref().and_then(|upper| upper.spontaneous(message)) {
            let carrier = self.upper.as_ref().and_then(|upper| upper.carrier(message));
            let carrier = carrier.filter(|_| !self.setup.is_scripted(from));
            self.news.extend([described].into_iter().chain(carrier).map(|it| News::Seen(seen(it))));
        } else if self.setup.is_scripted(from) {
        } else if !self.is_upper(message) {
            let seen = seen(messages::describe(message));
            let awaits_answer = |it: &Running<mtp3::Timer>| it.timer == mtp3::Timer::TestAnswer(link);
            let weight = match seen.message {
                // To a higher level the periodic link test is nothing new.
                _ if self.upper.is_some() && message.si == service::LINK_TEST => Weight::Echo,
                "SLTM" => Weight::Routine,
                "SLTA" if self.nodes[adjacent].mtp3.timers().iter().any(awaits_answer) => Weight::Routine,
                _ => Weight::Aside,
            };
            self.news.push_back(News::Seen(Observation { weight, ..seen }));
        } else if let (Some(upper), mut cx) = self.context() {
            upper.observe(&mut cx, seen((messages::DATA, Fields::default())), message);
        }
    }

    /// Does all that is due at this instant, and all that follows from it.
    pub(super) fn settle(&mut self) {
        let now = self.network.now();
        loop {
            let (nodes, points) = (&self.nodes, &self.setup.topology.points);
            if let Some(Transfer { point, transit, ticket }) = self.transfers.pop_front() {
                self.input(point, transit, ticket);
            } else if let Some(event) = self.network.poll_event() {
                self.take_event(event);
            } else if let Some((point, occurrence)) = self.network.meter_mut().poll_occurrence() {
                let (upper, mut cx) = self.context();
                upper.into_iter().for_each(|upper| upper.handle_occurrence(&mut cx, point, occurrence));
            } else if self.backlog.next_deadline() <= now {
                self.take_backlog();
            } else if let Some(point) = self.deadlines.next_due(0, now) {
                self.work(point, None, |it| it.handle_timeout());
                self.take_outputs(point);
            } else if let Some(((from, to), sls, payload)) =
                self.traffic.poll_message(now, |(from, to)| nodes[from].mtp3.is_accessible(points[to].code))
            {
                let (dpc, mut cx) = (points[to].code, self.context().1);
                cx.transfer(from, cx.message(from, service::TESTING, dpc, sls, payload), None);
            } else if self.upper.as_ref().is_some_and(|upper| upper.next_deadline() <= now) {
                let (upper, mut cx) = self.context();
                upper.into_iter().for_each(|upper| upper.handle_timeout(&mut cx));
            } else if !self.send_what_is_ready() {
                return;
            }
        }
    }
}

impl Bench for NetworkBench {
    fn network(&self) -> &Network {
        &self.network
    }

    fn network_mut(&mut self) -> &mut Network {
        &mut self.network
    }

    fn advance(&mut self, limit: Time) {
        for _ in 0..ROUNDS_PER_CALL {
            let own = limit.min(self.deadlines.earliest()).min(self.traffic.next_deadline());
            let own = own.min(self.backlog.next_deadline());
            let others =
                self.outgoing.iter().map(|it| it.deadline).chain(self.upper.iter().map(|upper| upper.next_deadline()));
            self.network.advance(others.fold(own, Time::min));
            self.settle();
            if !self.news.is_empty() || self.network.now() >= limit {
                return;
            }
        }
    }

    fn send(&mut self, sending: Sending<'_>) -> Result<(), String> {
        let (upper, mut cx) = self.context();
        let result =
            upper.and_then(|upper| upper.send(&mut cx, &sending)).unwrap_or_else(|| self.queue_sending(sending));
        self.settle();
        result
    }

    fn command(&mut self, point: Option<usize>, name: &str, arguments: &Fields) -> Result<(), String> {
        let (upper, mut cx) = self.context();
        let result =
            upper.and_then(|upper| upper.command(&mut cx, point, name, arguments)).unwrap_or_else(|| match point {
                Some(point) => self.obey(point, name, arguments),
                None => self.act(name, arguments),
            });
        self.settle();
        result
    }

    fn read(&self, subject: Subject, name: &str) -> Option<Value> {
        if let Some(seen) = self.read_past_device(subject, name) {
            return seen;
        }
        self.upper.as_ref().and_then(|upper| upper.read(subject, name)).unwrap_or_else(|| self.reading(subject, name))
    }

    fn prepare(&mut self, mentions: &[Mention], own: bool) {
        self.traffic = Traffic::default();
        let now = self.network.now();
        self.network.meter_mut().restart(now);
        for (point, node) in self.nodes.iter_mut().enumerate() {
            node.discarded = 0;
            if self.setup.is_scripted(point) {
                node.gate = Gate::for_script(point, mentions, &self.setup.topology);
            }
            if let Some(Flaw::Point(filter)) = self.setup.players[point].flaw().filter(|_| own) {
                node.planted.filter = Some(*filter);
            }
        }
        if let (Some(upper), mut cx) = self.context() {
            upper.prepare(&mut cx, mentions, own);
        }
        self.settle();
    }

    fn involves_device(&self, action: &str, arguments: &Fields) -> bool {
        self.is_at_device(action, arguments)
    }

    fn lacks_a_start(&self, subject: Subject, name: &str, actions: &[(&str, Fields)]) -> Option<(String, String)> {
        self.lacks_traffic(subject, name, actions)
    }

    fn map(&self) -> Option<Map> {
        let mut map = self.draw_map();
        self.upper.iter().for_each(|upper| upper.mark_map(&mut map));
        Some(map)
    }

    fn plant(&self) -> Option<Plant> {
        self.upper.as_ref()?.plant()
    }

    fn panel(&self, point: usize) -> Panel {
        let mut panel = Panel::default();
        self.upper.iter().for_each(|upper| upper.panel(point, self.network.now(), &mut panel));
        self.fill_panel(point, &mut panel);
        panel
    }

    fn poll_news(&mut self) -> Option<News> {
        self.news.pop_front()
    }

    fn boxed_clone(&self) -> Box<dyn Bench> {
        Box::new(self.clone())
    }
}
