//! The bench of M2PA cards. It stands in for level 3 at both ends.

use std::collections::VecDeque;

use ss7lab_stack::m2pa::AssociationState;
use ss7lab_stack::mtp2::{Indication, Order, State};
use ss7lab_view::{Machine, Panel, Reading};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::time::Time;

use super::Passage;
use super::observer::{Standing, describe};
use super::scripted::{Job, ScriptedEnd};
use super::vocabulary::{READINGS, RECOVERIES, report_of};
use crate::bench::{Bench, News, Observation, Route, Sending, Subject, Weight, running_timer};
use crate::level::Param;
use crate::level2::ORDERS;
use crate::level2::feed::Feed;
use crate::network::{LinkEvent, LinkEventKind, Network};
use crate::setup::Setup;
use crate::trace::Event;
use crate::value::{Fields, Value};

/// The only link. Point A is at its side 0 and point B at its side 1.
const LINK: usize = 0;

#[derive(Clone, Debug)]
pub(super) struct AssociationBench {
    network: Network,
    scripts: [Option<ScriptedEnd>; 2],
    /// Of what each point sends.
    standing: [Standing; 2],
    is_up: bool,
    feed: Feed,
    news: VecDeque<News>,
}

impl AssociationBench {
    pub(super) fn new(setup: &Setup) -> Self {
        let mut network = Network::of_m2pa(setup);
        // On the line, an M2PA that is slow to react is one whose messages all leave late.
        (0..2).for_each(|point| network.lengthen(LINK, point, setup.simulated_reaction(point)));
        let scripts = [0, 1].map(|point| setup.is_scripted(point).then(ScriptedEnd::default));
        let (standing, is_up, news) = Default::default();
        Self { network, scripts, standing, is_up, feed: Feed::new(setup), news }
    }

    /// A script is willing to be associated from its first line on.
    fn open(&mut self, point: usize) {
        self.network.m2pa_post(LINK, point, Parcel::Open, None);
    }

    /// Does all that is due at this instant.
    fn settle(&mut self) {
        let now = self.network.now();
        while let Some((point, message)) = self.feed.poll(now) {
            self.network.order(LINK, point, Order::Transmit(message));
        }
        while let Some(event) = self.network.poll_event() {
            self.take_event(event);
        }
        for point in 0..2 {
            while let Some((frame, ticket)) =
                self.scripts[point].as_mut().and_then(|script| script.poll_transmit(now, self.feed.source(point)))
                && let Some(parcel) = Parcel::read(&frame)
            {
                self.network.m2pa_post(LINK, point, parcel, ticket);
                if parcel.is_ending() {
                    self.open(point);
                }
            }
        }
    }

    fn take_event(&mut self, LinkEvent { side, entry, kind, .. }: LinkEvent) {
        let time = self.network.now();
        match (kind, entry) {
            (LinkEventKind::Departed { ticket, frame }, Some(entry)) => {
                let fields = Parcel::read(&frame).and_then(describe).map(|(_, fields)| fields).unwrap_or_default();
                self.news.push_back(News::Sent { ticket, entry, fields });
            }
            (LinkEventKind::Indication(Indication::Message(frame)), Some(entry)) => {
                Parcel::read(&frame).into_iter().for_each(|parcel| self.take_parcel(side, parcel, entry));
            }
            (LinkEventKind::Indication(indication), _) => {
                let Some(name) = report_of(&indication) else { return };
                let entry =
                    self.network.trace_mut().push(time, Event::Report { point: side, text: name.into(), aside: true });
                let report = Observation::report(time, side, name, Fields::default(), entry, Weight::Aside);
                self.news.push_back(News::Seen(report));
            }
            _ => {}
        }
    }

    fn take_parcel(&mut self, to: usize, parcel: Parcel<'_>, entry: usize) {
        let (from, time) = (1 - to, self.network.now());
        if parcel.message().is_none() {
            self.is_up = !parcel.is_ending();
        }
        if let Some(script) = &mut self.scripts[to] {
            script.handle_parcel(parcel);
            // To ask again at once would only be refused again.
            if parcel.is_ending() && !matches!(parcel, Parcel::Refused(_)) {
                self.open(to);
            }
        }
        let weight = self.standing[from].weigh(parcel);
        if let Some((message, fields)) = describe(parcel).filter(|_| self.scripts[from].is_none()) {
            let seen = Observation { time, from, to, link: Some(LINK), message, fields, entry, weight, lasting: false };
            self.news.push_back(News::Seen(seen));
        }
    }
}

impl Bench for AssociationBench {
    fn network(&self) -> &Network {
        &self.network
    }

    fn network_mut(&mut self) -> &mut Network {
        &mut self.network
    }

    fn advance(&mut self, limit: Time) {
        let own = self.scripts.iter().flatten().map(ScriptedEnd::next_due).fold(self.feed.next_due(), Time::min);
        self.network.advance(own.min(limit));
        self.settle();
    }

    fn send(&mut self, Sending { ticket, route, message, fields, count, .. }: Sending<'_>) -> Result<(), String> {
        let script = self.scripts[route.from].as_mut().ok_or("only a scripted point sends what a line says")?;
        script.push(Job { message, fields, count, ticket });
        self.open(route.from);
        self.settle();
        Ok(())
    }

    fn command(&mut self, point: Option<usize>, name: &str, arguments: &Fields) -> Result<(), String> {
        let point = point.ok_or("a command needs a point")?;
        let order = ORDERS.iter().find(|it| it.0 == name).map(|it| Passage::Order(it.1.clone()));
        let input = order.or(RECOVERIES.iter().find(|it| it.0 == name).map(|it| Passage::Recovery(it.1)));
        match (&mut self.scripts[point], name, input) {
            (Some(script), "auto-ack", _) => script.auto_ack = arguments.word("mode") != Some("off"),
            (Some(_), "power-on", _) => self.open(point),
            (None, _, Some(input)) => self.network.m2pa_input(LINK, point, input),
            (None, "send-msu", _) => {
                let waiting = self.network.status(LINK, point).map_or(0, |status| status.backlog);
                self.feed.add(point, arguments, waiting, self.network.now())?;
            }
            (None, "abort-association", _) => {
                self.network.m2pa_post(LINK, point, Parcel::Abort, None);
                self.network.m2pa_input(LINK, point, Passage::Other(Parcel::Abort.to_frame()));
            }
            _ => {}
        }
        self.settle();
        Ok(())
    }

    fn read(&self, subject: Subject, name: &str) -> Option<Value> {
        let station = self.network.m2pa_station(LINK, subject.point()?)?;
        let terminal = station.terminal();
        Some(match name {
            "state" => Value::Word(terminal.state().name()),
            "association" => Value::Word(AssociationState::NAMES[terminal.association() as usize]),
            "rtb" => Value::count(terminal.outstanding()),
            "waiting" => Value::count(terminal.waiting()),
            "delivered" => Value::Number(station.delivered),
            "held" => Value::count(terminal.held()),
            "lpo" => Value::flag(terminal.has_local_outage()),
            "rpo" => Value::flag(terminal.has_remote_outage()),
            "far-end-busy" => Value::flag(terminal.is_far_end_busy()),
            _ => return None,
        })
    }

    fn obstacle(&self, _: &Route) -> Option<String> {
        (!self.is_up).then(|| "there is no association".into())
    }

    fn panel(&self, point: usize) -> Panel {
        let reading = |name: &str, value| Reading { name: name.into(), value };
        let machine = |name: &str, states: &[&str], current| Machine {
            name: name.into(),
            states: states.iter().map(|name| name.replace('-', " ")).collect(),
            current,
        };
        let mut panel = Panel::default();
        let (fsn, bsn) = match (&self.scripts[point], self.network.m2pa_station(LINK, point)) {
            (Some(script), _) => {
                panel.readings.push(reading("Last sent", script.last.map_or("nothing", |it| it.name()).into()));
                (script.fsn, script.bsn)
            }
            (_, Some(station)) => {
                let (terminal, now) = (station.terminal(), self.network.now());
                panel.machines.push(machine("Link state", &State::NAMES, terminal.state() as usize));
                panel.machines.push(machine("Association", &AssociationState::NAMES, terminal.association() as usize));
                panel.timers.extend(terminal.timers().iter().map(|it| running_timer(it, it.timer.name(), now)));
                (terminal.fsn(), terminal.bsn())
            }
            (None, None) => return panel,
        };
        panel.readings.extend([reading("FSN", fsn.to_string()), reading("BSN", bsn.to_string())]);
        for Param { name, help, .. } in READINGS.into_iter().filter(|it| !matches!(it.name, "state" | "association")) {
            let always = matches!(name, "rtb" | "delivered");
            let notable = |value: &Value| always || !matches!(value, Value::Number(0) | Value::Word("no"));
            let value = self.read(Subject::Point(point), name).filter(notable);
            panel.readings.extend(value.map(|value| reading(help, value.to_string())));
        }
        panel
    }

    fn poll_news(&mut self) -> Option<News> {
        self.news.pop_front()
    }

    fn boxed_clone(&self) -> Box<dyn Bench> {
        Box::new(self.clone())
    }
}
