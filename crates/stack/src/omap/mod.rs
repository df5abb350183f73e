//! OMAP (Q.795) at one signalling point.
//!
//! [`Omap`] holds the state. Each procedure is a file of methods on [`Work`], which is an OMAP
//! joined for a moment to the time and to what it manages. It asks for messages to be sent, and
//! leaves TCAP's dialogues to whoever carries them.

mod circuit_validation;
mod collection;
mod config;
mod controlled_point;
mod event_reporting;
mod mrvt;
mod operator;
mod reason;
mod routing_data;
mod sentences;
mod srvt;
mod verification;

use std::collections::{BTreeMap, VecDeque};
use std::ops::{Deref, DerefMut};

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Key, Kind, Message, Values};
use ss7lab_wire::sccp::subsystem;
use ss7lab_wire::time::{Duration, Time};

pub use collection::{Item, Measurements};
pub use config::{Config, NoWayOn, Timer};
pub use operator::{Command, Report};
pub use reason::Reason;

use crate::mtp3::{self, LinkId, RouteSet};
use crate::sccp::Sccp;
use crate::timer::{Running, TimerChange, Timers};

/// As [`crate::explain::Reason::layer`].
pub const LAYER: u8 = 5;

/// An action that this point has sent, and whose reply it awaits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Query(pub u32);

/// An action that has come, by whatever number its carrier knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    pub from: PointCode,
    pub number: u64,
}

/// What [`Omap::poll_output`] gives. The caller carries messages over TCAP, and hands `Routes` and `Operate` to level
/// 3.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    /// An action, with how long its reply may take, or else an event.
    Send {
        to: PointCode,
        message: Message,
        query: Option<(Query, Duration)>,
    },
    Reply(Call, Message),
    /// Its reply is no longer awaited.
    Abandon(Query),
    Report(Report, Values),
    Routes(PointCode, RouteSet),
    Operate(mtp3::Command, LinkId),
    Reason(Reason),
    Timer(Timer, TimerChange),
}

/// What a reply is awaited for.
#[derive(Clone, Debug)]
enum Purpose {
    Test(u32),
    Circuit { cic: u64 },
    Order { sent: Time },
}

/// The OMAP of one point. Its inputs go through [`Self::at`].
#[derive(Clone, Debug, Default)]
pub struct Omap {
    config: Config,
    code: PointCode,
    is_busy: bool,
    is_silent: bool,
    queries: BTreeMap<Query, (PointCode, Purpose)>,
    last_number: u32,
    tests: BTreeMap<u32, verification::Test>,
    /// Until when a destination is not reported to an origin again. For this point as the origin,
    /// until when an MRVR about it is no surprise.
    held_off: BTreeMap<(PointCode, PointCode), Time>,
    titles: srvt::Data,
    circuits: circuit_validation::Data,
    routes: routing_data::Versions,
    collectors: BTreeMap<PointCode, collection::Collector>,
    listeners: BTreeMap<PointCode, event_reporting::Listener>,
    /// When the clock was last set, and to what.
    clock: Option<(Time, Duration)>,
    timers: Timers<Timer>,
    outputs: VecDeque<Output>,
}

impl Omap {
    /// It takes the whole point's settings, since circuit validation must know how many circuits there are.
    pub fn new(config: &crate::Config, code: PointCode) -> Self {
        let mut omap = Self { config: config.omap.clone(), code, ..Self::default() };
        omap.circuits.count = config.tup.circuits;
        omap
    }

    /// Those that are running, in the order in which they were started.
    pub fn timers(&self) -> &[Running<Timer>] {
        self.timers.running()
    }

    /// When to call [`Work::handle_timeout`], or [`Time::NEVER`].
    pub fn next_deadline(&self) -> Time {
        self.timers.next_deadline()
    }

    /// The oldest first. Outputs pile up until they are polled.
    pub fn poll_output(&mut self) -> Option<Output> {
        self.outputs.pop_front()
    }

    /// The routing tests in which it is taking part.
    pub fn tests(&self) -> usize {
        self.tests.len()
    }

    /// Until it is set, the clock runs from `origin`.
    pub fn clock(&self, now: Time, origin: Time) -> Duration {
        let (then, reading) = self.clock.unwrap_or((origin, Duration::ZERO));
        reading + (now - then)
    }

    /// Gives it an input, by a method of what this returns.
    pub fn at<'a>(&'a mut self, now: Time, managed: Managed<'a>) -> Work<'a> {
        Work { omap: self, now, mtp3: managed.mtp3, sccp: managed.sccp, measurements: managed.measurements }
    }
}

/// The rest of the signalling point.
pub struct Managed<'a> {
    pub mtp3: &'a mtp3::Point,
    pub sccp: &'a Sccp,
    pub measurements: &'a mut dyn Measurements,
}

/// An OMAP at one instant, with what it manages in reach.
pub struct Work<'a> {
    omap: &'a mut Omap,
    now: Time,
    mtp3: &'a mtp3::Point,
    sccp: &'a Sccp,
    measurements: &'a mut dyn Measurements,
}

impl Deref for Work<'_> {
    type Target = Omap;
    fn deref(&self) -> &Omap {
        self.omap
    }
}

impl DerefMut for Work<'_> {
    fn deref_mut(&mut self) -> &mut Omap {
        self.omap
    }
}

impl Work<'_> {
    /// Begins, or begins again, the wait for the periodic tests.
    pub fn handle_start(&mut self) {
        if self.config.period > Duration::ZERO {
            self.start(Timer::Periodic, self.config.period.max(Duration::from_secs(1)));
        }
    }

    /// A command from the point's own operator, with the values that its form lists. A test ends in a [`Report`].
    pub fn handle_command(&mut self, command: Command, values: &Values) {
        match command {
            Command::Mrvt => self.begin_mrvt(values),
            Command::Srvt => self.begin_srvt(values),
            Command::Cvt => self.begin_cvt(values),
            Command::Serve => self.titles.serve(values),
            Command::TranslationMate => self.titles.mate = values.point(Key::Mate),
            Command::Circuit => self.circuits.describe_circuit(values),
            Command::CircuitGroup => self.circuits.describe_group(values),
            Command::Omap => {
                let state = values.word(Key::State);
                (self.is_busy, self.is_silent) = (state == Some("busy"), state == Some("silent"));
            }
        }
    }

    /// An action or an event from another point. Returns whether the dialogue must be kept for a reply.
    pub fn handle_invocation(&mut self, call: Call, Message { kind, values }: &Message) -> bool {
        let passed_on = values.clone().with(Key::From, call.from);
        match kind {
            _ if self.is_silent => return false,
            Kind::Mrvt => self.handle_mrvt(call, values),
            Kind::Srvt => self.handle_srvt(call, values),
            Kind::Cvt => self.handle_cvt(call, values),
            Kind::Mrvr => self.handle_mrvr(call.from, values),
            Kind::Srvr => self.report(Report::SrvtTrace, passed_on),
            Kind::Measurement => self.report(Report::Measurement, passed_on),
            Kind::Event => self.report(Report::Event, passed_on),
            _ => {
                let values = self.execute_order(call.from, *kind, values);
                self.reply(call, Kind::Answer, values);
            }
        }
        kind.carriage() == ss7lab_wire::omap::Carriage::Action
    }

    /// The outcome of an [`Output::Send`] that had a query. One that is no longer awaited is ignored.
    pub fn handle_reply(&mut self, query: Query, reply: &Message) {
        self.conclude(query, Some(&reply.values));
    }

    /// Acts on every timer that is due. A reply that has not come is given up, with [`Output::Abandon`].
    pub fn handle_timeout(&mut self) {
        while let Some(timer) = self.omap.timers.poll_expired(self.now) {
            self.outputs.push_back(Output::Timer(timer, TimerChange::Expired));
            match timer {
                Timer::T1(test) | Timer::T2(test) => self.handle_guard_expiry(test),
                Timer::Reply(query) => {
                    self.outputs.push_back(Output::Abandon(query));
                    self.conclude(query, None);
                }
                Timer::Periodic => {
                    self.handle_start();
                    self.test_all_routes();
                    self.test_all_titles();
                }
                Timer::Translations => self.test_changed_titles(),
                Timer::Activation => self.activate_routes(),
                Timer::Collection => self.end_period(),
            }
        }
    }

    fn conclude(&mut self, query: Query, reply: Option<&Values>) {
        let Some((from, purpose)) = self.queries.remove(&query) else { return };
        self.stop(Timer::Reply(query));
        match (purpose, reply) {
            (Purpose::Test(test), Some(reply)) => self.handle_acknowledgement(test, from, reply),
            (Purpose::Test(_), None) => {}
            (Purpose::Circuit { cic }, _) => self.conclude_cvt(from, cic, reply),
            (Purpose::Order { sent }, _) => self.conclude_order(from, sent, reply),
        }
    }

    fn can_reach(&self, point: PointCode) -> bool {
        self.sccp.obstacle(point, Some(subsystem::OMAP)).is_none()
    }

    fn new_number(&mut self) -> u32 {
        self.last_number = self.last_number.wrapping_add(1);
        self.last_number
    }

    fn ask(&mut self, to: PointCode, message: Message, purpose: Purpose, patience: Duration) {
        let query = Query(self.new_number());
        // A routing test has one timer for all that it sends.
        if !matches!(purpose, Purpose::Test(_)) {
            self.start(Timer::Reply(query), patience);
        }
        self.queries.insert(query, (to, purpose));
        self.outputs.push_back(Output::Send { to, message, query: Some((query, patience)) });
    }

    /// Nothing goes to a point that is out of reach, since the failure could itself be an event to report.
    fn tell(&mut self, to: PointCode, kind: Kind, values: Values) {
        if self.can_reach(to) {
            self.outputs.push_back(Output::Send { to, message: Message { kind, values }, query: None });
        } else {
            self.because(Reason::NotSent { kind, to });
        }
    }

    fn reply(&mut self, call: Call, kind: Kind, values: Values) {
        self.outputs.push_back(Output::Reply(call, Message { kind, values }));
    }

    fn report(&mut self, report: Report, values: Values) {
        self.outputs.push_back(Output::Report(report, values));
    }

    fn because(&mut self, reason: Reason) {
        self.outputs.push_back(Output::Reason(reason));
    }

    fn start(&mut self, timer: Timer, duration: Duration) {
        self.omap.timers.start(timer, self.now, duration);
        self.outputs.push_back(Output::Timer(timer, TimerChange::Started));
    }

    fn stop(&mut self, timer: Timer) {
        if self.timers.stop(timer) {
            self.outputs.push_back(Output::Timer(timer, TimerChange::Stopped));
        }
    }

    /// What the clock read at a time that has passed.
    fn stamp(&self, time: Time) -> Duration {
        let reading = Time::START + self.clock(self.now, self.measurements.origin());
        let earlier = Time::START + (self.now - time);
        reading.max(earlier) - earlier
    }
}
