//! Runs one variant of a card, a step at a time.
//!
//! The runner can be paused at any instant and cloned, and gives the same trace wherever it is paused.

mod branch;
mod device;
mod expect;
mod held;
mod inbox;
mod lag;
mod live;
mod look;
mod pending;
mod record;
mod sought;
mod steps;
mod turns;
#[cfg(test)]
pub(crate) mod work;

use std::collections::BTreeMap;
use std::sync::Arc;

use ss7lab_sim::bench::{Bench, News};
use ss7lab_sim::level::{Level, Term};
use ss7lab_sim::trace::Trace;
use ss7lab_view::{CircuitGroup, Map, Mark, Panel, Verdict};
use ss7lab_wire::time::{Duration, Time};

pub use record::{Record, Stop};

use crate::card::{Op, Step, Variant};
use crate::limits;
use crate::pattern::{Captures, Scope};
use crate::run::VariantRun;
use branch::Sequel;
use device::Device;
use inbox::Inbox;
use lag::{Lag, Moment};
use pending::{Pending, PendingSteps, Stage};

/// Why [`Runner::poll`] returned.
pub enum Progress {
    /// The time allowed is used up.
    Waiting,
    Step(Box<Record>),
    Ended,
}

/// One variant in progress: its bench, its place in the card, and what it has heard and kept.
#[derive(Clone)]
pub struct Runner {
    variant: Arc<Variant>,
    /// For an expectation with no time of its own.
    deadline: Duration,
    resolution: Duration,
    messages: &'static [Term],
    bench: Box<dyn Bench>,
    next_op: usize,
    pending: PendingSteps,
    /// The end of the step before, from which windows are measured.
    mark: Moment,
    /// When the lab was done with that step, which may have matched an older message.
    step_before_ended: Time,
    /// Those that `mark` lines have named.
    marks: BTreeMap<Arc<str>, Moment>,
    /// The latest end among the steps of this operation so far.
    next_mark: Option<Moment>,
    lag: Lag,
    /// When the choice now open was reached.
    choosing_since: Option<Time>,
    sequel: Sequel,
    /// The end of the preamble.
    origin: Option<Time>,
    inbox: Inbox,
    captures: Captures,
    tickets: usize,
    /// The most entries that the trace may have.
    room: usize,
    stopped: bool,
    /// Present on a real line.
    device: Option<Box<Device>>,
}

impl Runner {
    /// Builds the bench on virtual lines. `room` is the most entries that its trace may have: what earlier variants
    /// have left of [`limits::TRACE_ENTRIES`].
    pub fn new(level: &dyn Level, variant: Arc<Variant>, room: usize) -> Self {
        Self {
            deadline: level.vocabulary().deadline,
            resolution: variant.setup.rate.bit() * level.vocabulary().resolution_bits,
            messages: &level.vocabulary().messages,
            bench: level.bench(&variant.setup),
            stopped: variant.unfit.is_some(),
            lag: Lag::new(&variant.setup, level),
            variant,
            next_op: 0,
            pending: PendingSteps::default(),
            mark: Moment::default(),
            step_before_ended: Time::START,
            marks: BTreeMap::new(),
            next_mark: None,
            choosing_since: None,
            sequel: Sequel::default(),
            origin: None,
            inbox: Inbox::default(),
            captures: Captures::new(),
            tickets: 0,
            room,
            device: None,
        }
    }

    /// `records` are those that it has given.
    pub fn into_run(mut self, mut records: Vec<Record>) -> VariantRun {
        self.amend(&mut records);
        let (origin, end, trace) = (self.origin.unwrap_or(Time::START), self.now(), self.take_trace());
        VariantRun { variant: self.variant, records, trace, origin, end, room: self.room }
    }

    /// Virtual time since the start of the preamble.
    pub fn now(&self) -> Time {
        self.bench.network().now()
    }

    /// The end of the preamble, once it is reached.
    pub fn origin(&self) -> Option<Time> {
        self.origin
    }

    /// The entries so far, including those that were only counted.
    pub fn trace_len(&self) -> usize {
        self.bench.network().trace().len()
    }

    /// Takes the trace so far. From here on, entries are counted and not kept.
    pub fn take_trace(&mut self) -> Trace {
        self.bench.network_mut().catch_up();
        self.bench.network_mut().trace_mut().mute()
    }

    /// A copy that counts trace entries from here on, and keeps none.
    pub fn snapshot(&mut self) -> Self {
        let trace = self.bench.network_mut().trace_mut().mute();
        let copy = self.clone();
        *self.bench.network_mut().trace_mut() = trace;
        copy
    }

    /// The messages and reports that no line has looked at, which a snapshot copies.
    pub fn unread(&self) -> usize {
        self.inbox.unread()
    }

    /// How many things a snapshot copies, apart from the points: what is unread, pending, kept or marked.
    #[doc(hidden)]
    pub fn baggage(&self) -> usize {
        self.unread() + self.pending.len() + self.captures.len() + self.marks.len()
    }

    /// The state of each point now, in the topology's order of declaration.
    pub fn panels(&mut self) -> Vec<Panel> {
        self.bench.network_mut().catch_up();
        (0..self.variant.setup.players.len()).map(|point| self.bench.panel(point)).collect()
    }

    /// Counts on a link whose fill is being skipped may lag behind the present.
    pub fn network(&self) -> &ss7lab_sim::network::Network {
        self.bench.network()
    }

    /// `None` at a level that has only one link to show.
    pub fn map(&self) -> Option<Map> {
        self.bench.map()
    }

    /// The telephones and circuits as they are now. Empty at a level that has none.
    pub fn circuit_groups(&self) -> Vec<CircuitGroup> {
        self.bench.circuit_groups()
    }

    /// The first of them.
    #[doc(hidden)]
    pub fn plant(&self) -> Option<CircuitGroup> {
        self.bench.plant()
    }

    /// Goes on until a step ends, or until the time is `limit`.
    pub fn poll(&mut self, limit: Time) -> Progress {
        self.sequel.forget_prospects();
        self.bench.network_mut().pause_beyond(self.room);
        while !self.stopped {
            self.gather_news();
            let wake = if let Some(record) = self.poll_device() {
                return Progress::Step(Box::new(self.conclude(record)));
            } else if self.is_holding() {
                Time::NEVER
            } else if self.pending.is_empty() {
                match self.load() {
                    Some(wake) => wake,
                    None => continue,
                }
            } else if let Some(record) = self.poll_pending().or_else(|| self.stop_at_limit()) {
                let Some(record) = self.reconsider(record) else { continue };
                return Progress::Step(Box::new(self.conclude(record)));
            } else {
                self.next_wake()
            };
            if self.now() >= limit {
                return Progress::Waiting;
            }
            self.bench.advance(wake.min(limit).min(Time::START + limits::VIRTUAL_TIME));
            self.sequel.forget_prospects();
        }
        Progress::Ended
    }

    /// Moves on to the next operation. A choice that cannot be made yet gives the time to look again.
    fn load(&mut self) -> Option<Time> {
        self.move_mark();
        self.leave_preamble();
        let variant = self.variant.clone();
        let jump = match variant.ops.get(self.next_op) {
            None => {
                let wake = self.outstanding();
                self.stopped = wake.is_none();
                return wake;
            }
            Some(Op::Do(steps)) => {
                self.pending = PendingSteps::new(steps.iter().map(|step| self.begin(step)));
                Ok(1)
            }
            Some(Op::Jump(offset)) => Ok(*offset),
            Some(Op::Mark(name)) => {
                self.marks.insert(name.clone(), Moment { on_line: self.state_of_clock(), ..self.mark });
                self.sequel.forget_prospects();
                Ok(1)
            }
            Some(Op::Prepare { mentions, own }) => {
                self.bench.prepare(mentions, *own);
                self.announce_beginning(*own);
                self.inbox.clear();
                self.sequel.forget_prospects();
                Ok(1)
            }
            Some(Op::Either(arms)) => self.choose_arm(arms),
            Some(Op::Maybe(length)) => self.choose_whether(*length),
        };
        match jump {
            Ok(offset) => self.next_op += offset,
            Err(wake) => return Some(wake),
        }
        self.choosing_since = None;
        None
    }

    fn leave_preamble(&mut self) {
        if self.origin.is_none() && self.pending.is_empty() && self.next_op >= self.variant.preamble_ops {
            self.origin = Some(self.now());
            self.mark_origin();
            self.forget_vagueness();
            self.sequel.forget_prospects();
            self.inbox.clear();
        }
    }

    fn begin(&self, step: &Arc<Step>) -> Pending {
        let stage = Some(self.due(step)).filter(|&due| due > self.now()).map_or(Stage::New, Stage::Deferred);
        let record = Record { began: self.now(), ..Record::new(step.clone(), self.origin.is_none()) };
        Pending::new(record, stage)
    }

    fn gather_news(&mut self) {
        while let Some(news) = self.bench.poll_news() {
            self.sequel.forget_prospects();
            match news {
                News::Seen(observation) => self.observe(observation),
                News::Sent { ticket, entry, fields } => self.handle_sent(ticket, entry, &fields),
            }
        }
    }

    fn limit_reached(&self) -> Option<String> {
        if self.trace_len() > self.room {
            Some(trace_is_full())
        } else if self.inbox.unread() > limits::UNREAD {
            Some(format!("the messages that no line has looked at have passed the limit of {}", limits::UNREAD))
        } else if self.now() >= Time::START + limits::VIRTUAL_TIME {
            Some(format!("the run has reached the limit of {} of virtual time", limits::VIRTUAL_TIME))
        } else {
            None
        }
    }

    fn stop_at_limit(&mut self) -> Option<Record> {
        let reason = self.limit_reached()?;
        let first = self.pending.places().next()?;
        Some(self.pending.remove(first).record.stopped(Verdict::Inconclusive, reason, None))
    }

    fn conclude(&mut self, mut record: Record) -> Record {
        self.gather_news();
        (record.time, record.trace_len) = (self.now(), self.trace_len());
        if record.stop.is_none() && record.trace_len > self.room {
            record = record.stopped(Verdict::Inconclusive, trace_is_full(), None);
        }
        if let Some(stop) = &mut record.stop {
            self.stopped = true;
            if record.preamble {
                stop.verdict = Verdict::Inconclusive;
                stop.reason = format!("the starting state `{}` was not reached: {}", self.variant.given.0, stop.reason);
            }
        } else {
            if record.step.is_unseen {
                record.mark = Mark::Skipped;
            }
            self.leave_preamble();
            // Whoever looks at the start of a card must find its counts begun afresh.
            if self.pending.is_empty() && matches!(self.variant.ops.get(self.next_op), Some(Op::Prepare { .. })) {
                self.load();
            }
        }
        record
    }

    fn scope(&self, copy: u64) -> Scope<'_> {
        Scope { captures: &self.captures, topology: &self.variant.setup.topology, copy }
    }

    fn name(&self, point: usize) -> &str {
        &self.variant.setup.topology.points[point].name
    }
}

fn trace_is_full() -> String {
    format!("the trace has passed the limit of {} entries", limits::TRACE_ENTRIES)
}
