//! The bench of level 2 cards. It stands in for level 3 at both ends.

use std::collections::VecDeque;

use ss7lab_stack::mtp2::{Order, State};
use ss7lab_view::{Machine, Panel, Reading};
use ss7lab_wire::hdlc;
use ss7lab_wire::mtp2::{Body, HEADER, Kind, Sequence, SignalUnit};
use ss7lab_wire::time::Time;

use super::feed::{DEFAULT_SIF, Feed, Source};
use super::vocabulary::{ORDERS, READINGS};
use crate::bench::{Bench, News, Observation, Sending, Subject, Weight, running_timer};
use crate::level::Param;
use crate::network::{Craft, End, Job, LinkEventKind, Network, ScriptedEnd, Station};
use crate::setup::Setup;
use crate::value::{Fields, Value};

/// The only link. Point A is at its side 0 and point B at its side 1.
const LINK: usize = 0;

#[derive(Clone, Debug)]
pub(super) struct LinkBench {
    network: Network,
    scripted: [bool; 2],
    feed: Feed,
    news: VecDeque<News>,
}

impl LinkBench {
    pub(super) fn new(setup: &Setup) -> Self {
        let end = |point| match setup.is_scripted(point) {
            true => End::Tester(Box::default()),
            false => End::Station(Box::new(Station::new(&setup.players[point]))),
        };
        let mut network = Network::new(setup, true, end);
        // On the line, a level 2 that is slow to react is one whose units all leave late.
        (0..2).for_each(|point| network.lengthen(LINK, point, setup.simulated_reaction(point)));
        Self {
            network,
            scripted: [0, 1].map(|point| setup.is_scripted(point)),
            feed: Feed::new(setup),
            news: VecDeque::new(),
        }
    }

    fn order(&mut self, point: usize, order: Order) {
        self.network.act(LINK, point, |end, now| end.station_mut().map(|station| station.handle_order(now, order)));
    }

    fn with_script(&mut self, point: usize, action: impl FnOnce(&mut ScriptedEnd)) {
        self.network.act(LINK, point, |end, _| {
            if let End::Tester(script) = end {
                action(script);
            }
        });
    }

    fn feed_batches(&mut self) {
        while let Some((point, message)) = self.feed.poll(self.network.now()) {
            self.order(point, Order::Transmit(message));
        }
    }

    fn gather_news(&mut self) {
        while let Some(event) = self.network.poll_event() {
            let (from, to, Some(entry)) = (1 - event.side, event.side, event.entry) else { continue };
            match event.kind {
                LinkEventKind::Departed { ticket, frame } => {
                    let fields = SignalUnit::parse_frame(&frame).map(|unit| fields_of(&unit)).unwrap_or_default();
                    self.news.push_back(News::Sent { ticket, entry, fields });
                }
                LinkEventKind::Arrived { unit, previous } if !self.scripted[from] => {
                    self.news.push_back(News::Seen(Observation {
                        time: self.network.now(),
                        from,
                        to,
                        link: Some(LINK),
                        message: unit.kind().name(),
                        fields: fields_of(&unit),
                        entry,
                        weight: if previous.is_some_and(|it| echoes(&unit, &it)) {
                            Weight::Echo
                        } else {
                            Weight::Binding
                        },
                        lasting: !matches!(unit.kind(), Kind::Msu | Kind::Sib),
                    }));
                }
                LinkEventKind::Arrived { .. } | LinkEventKind::Indication(_) => {}
            }
        }
    }
}

impl Bench for LinkBench {
    fn network(&self) -> &Network {
        &self.network
    }

    fn network_mut(&mut self) -> &mut Network {
        &mut self.network
    }

    fn advance(&mut self, limit: Time) {
        self.network.advance(self.feed.next_due().min(limit));
        self.feed_batches();
        self.gather_news();
    }

    fn send(&mut self, Sending { ticket, route, message, fields, count, .. }: Sending<'_>) -> Result<(), String> {
        let job = match (Kind::ALL.into_iter().find(|kind| kind.name() == message), fields.get("bits")) {
            (Some(kind), _) => unit_job(kind, &fields, self.feed.source(route.from)),
            (None, Some(Value::Bits(bits))) => Job::Bits(bits.clone()),
            (None, _) => {
                let mut frame = fields.octets("octets").map(|octets| octets.to_vec()).unwrap_or_default();
                hdlc::append_fcs(&mut frame);
                Job::Frame(frame.into())
            }
        };
        self.with_script(route.from, |script| script.push(job, count, ticket));
        Ok(())
    }

    fn command(&mut self, point: Option<usize>, name: &str, arguments: &Fields) -> Result<(), String> {
        let point = point.ok_or("a command needs a point")?;
        if let Some((_, order, _)) = ORDERS.iter().find(|(known, ..)| *known == name) {
            self.order(point, order.clone());
        } else if name == "auto-ack" {
            self.with_script(point, |script| script.set_auto_ack(arguments.word("mode") != Some("off")));
        } else if !self.scripted[point] {
            let waiting = self.network.end(LINK, point).station().map_or(0, |station| station.terminal().waiting());
            self.feed.add(point, arguments, waiting, self.network.now())?;
            self.feed_batches();
        }
        self.gather_news();
        Ok(())
    }

    fn read(&self, subject: Subject, name: &str) -> Option<Value> {
        let point = subject.point()?;
        if name == "corrupted" {
            return Some(Value::Number(self.network.corrupted(LINK, point)));
        }
        let station = self.network.end(LINK, point).station()?;
        let terminal = station.terminal();
        Some(match name {
            "state" => Value::Word(terminal.state().name()),
            "rtb" => Value::count(terminal.outstanding()),
            "waiting" => Value::count(terminal.waiting()),
            "delivered" => Value::Number(station.delivered()),
            "errors" => Value::Number(terminal.errors()),
            "octet-counting" => Value::flag(terminal.is_octet_counting()),
            "lpo" => Value::flag(terminal.has_local_outage()),
            "rpo" => Value::flag(terminal.has_remote_outage()),
            _ => return None,
        })
    }

    fn panel(&self, point: usize) -> Panel {
        let reading = |name: &str, value| Reading { name: name.into(), value };
        let mut panel = Panel::default();
        let Sequence { bsn, bib, fsn, fib } = match self.network.end(LINK, point) {
            End::Tester(script) => {
                panel.readings.push(reading("Repeating", script.fill().map_or("nothing", Kind::name).into()));
                script.sequence()
            }
            End::Port(_) => return panel,
            End::Station(station) => {
                let terminal = station.terminal();
                let states = State::NAMES.iter().map(|name| name.replace('-', " ")).collect();
                panel.machines.push(Machine { name: "Link state".into(), states, current: terminal.state() as usize });
                let now = self.network.now();
                panel.timers.extend(terminal.timers().iter().map(|it| running_timer(it, it.timer.name(), now)));
                terminal.sequence()
            }
        };
        panel.readings.push(reading("FIB · FSN", format!("{} · {fsn}", u8::from(fib))));
        panel.readings.push(reading("BIB · BSN", format!("{} · {bsn}", u8::from(bib))));
        for Param { name, help, .. } in READINGS {
            let always = matches!(name, "rtb" | "delivered" | "errors");
            let notable = |value: &Value| always || !matches!(value, Value::Number(0) | Value::Word("no"));
            let value = self.read(Subject::Point(point), name).filter(|value| name != "state" && notable(value));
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

/// Whether `unit` says nothing that `previous` did not.
fn echoes(unit: &SignalUnit, previous: &SignalUnit) -> bool {
    let fills_in = unit.kind() == Kind::Fisu && matches!(previous.kind(), Kind::Msu | Kind::Sib);
    unit == previous || fills_in && unit.sequence == previous.sequence
}

fn fields_of(unit: &SignalUnit) -> Fields {
    let header = HEADER.iter().zip(unit.header()).map(|(layout, value)| (layout.name, Value::Number(value)));
    let mut fields = Fields(header.collect());
    fields.push("fcs", Value::Word("good"));
    match &unit.body {
        Body::Fill => {}
        Body::Status { code, .. } => fields.push("status", Value::Number((code & 7).into())),
        Body::Message(message) => fields.push("len", Value::count(message.len() - 1)),
    }
    fields
}

fn unit_job(kind: Kind, fields: &Fields, source: &mut Source) -> Job {
    let li = fields.number("li");
    let body = match kind {
        Kind::Fisu => Body::Fill,
        Kind::Msu => {
            let sif = fields.number("len").or(li.filter(|&li| li > 2).map(|li| li - 1)).unwrap_or(DEFAULT_SIF);
            Body::Message(source.next(sif))
        }
        status => Body::Status { code: fields.number("status").unwrap_or(status as u64) as u8, wide: li == Some(2) },
    };
    let craft = Craft {
        li: li.filter(|&li| li != body.length_indicator()),
        bad_fcs: fields.word("fcs") == Some("bad"),
        extra_flags: fields.number("flags").map_or(0, |flags| flags.saturating_sub(1)),
        ones: fields.number("ones").unwrap_or(0),
    };
    Job::Unit { body, craft, sequence: ["bsn", "bib", "fsn", "fib"].map(|name| fields.number(name)) }
}
