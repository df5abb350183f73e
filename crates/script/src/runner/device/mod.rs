//! Running against equipment on a real line.
//!
//! What the lab does reaches the equipment a fixed *lead* later, so [`line_delay`] shifts each window and says when a
//! time is too near to call. [`questions`] has the orders and checks that go to a bridge or an operator, and
//! [`operator_delay`] allows for the time that an operator takes. The card never waits for what it need not: a check
//! or a [`quiet`] time is judged when its answer is in, and the verdict is held until then.

mod line_delay;
mod operator_delay;
mod questions;
mod quiet;

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use ss7lab_bridge::{Request, Signal};
use ss7lab_sim::bench::{Observation, Weight};
use ss7lab_sim::level::{Level, Vocabulary};
use ss7lab_sim::setup::Setup;
use ss7lab_sim::trace::Event;
use ss7lab_sim::words;
use ss7lab_view::{Mark, Measured, Verdict};
use ss7lab_wire::time::{Duration, Time};

use questions::Question;
use quiet::Watch;

use super::{Pending, Record, Runner, Stage};
use crate::card::{Action, Op, Step, Variant};
use crate::equipment::Wiring;

#[derive(Clone)]
pub(super) struct Device {
    wiring: Wiring,
    vocabulary: &'static Vocabulary,
    /// The command that switches it on, and whether it was sending before the run began.
    switch: Option<&'static str>,
    was_on: bool,
    clock: Clock,
    watches: Vec<Watch>,
    questions: Vec<Question>,
    tickets: u16,
    /// The line's own time. The runner may be working through what came before it.
    present: Time,
    outbox: VecDeque<(Time, Request)>,
    /// Ends the run at once.
    verdict: Option<Record>,
    /// A failure that stands only if the operator did give the orders still in question.
    held: Option<Record>,
    /// What has since become of steps already recorded, by their markers.
    amendments: Vec<(usize, Mark, Option<Measured>)>,
}

/// What is known of when the latest steps took effect on the line.
#[derive(Clone, Default)]
struct Clock {
    blur: Duration,
    /// The step before was the lab's doing, and so reached the equipment a lead later.
    is_ours: bool,
    /// And time has been let pass since.
    has_waited: bool,
    /// The operator acted at some time within this long before the step ended.
    vagueness: Duration,
    last_action: Option<Time>,
    last_change: Option<Time>,
    /// What comes between these times was sent before the lab's latest steps had taken effect.
    blind: Vec<(Time, Time)>,
    /// Those of them in which the operator was being asked.
    prompts: Vec<(Time, Time)>,
    /// Since the last message that was expected: what the equipment did unasked while the operator was, in words.
    stray: Option<String>,
    recent: VecDeque<Observation>,
}

impl Device {
    fn is_switched_on_by(&self, step: &Step) -> bool {
        let Action::Command { point, name, .. } = step.action else { return false };
        (point, Some(name)) == (Some(self.wiring.point), self.switch)
    }
}

/// Makes a failure inconclusive.
fn doubted(mut record: Record, why: &str) -> Record {
    if let Some(stop) = record.stop.as_mut().filter(|stop| stop.verdict == Verdict::Fail) {
        (stop.verdict, stop.reason) = (Verdict::Inconclusive, format!("{}; but {why}", stop.reason));
    }
    record
}

fn underrun(by: Duration) -> String {
    format!("the computer fell {} behind the line (an underrun)", by.reading())
}

impl Runner {
    /// `tickets` is the first number for questions, so that a late answer fits no later run.
    pub fn on_line(level: &dyn Level, variant: &Variant, room: usize, wiring: Wiring, tickets: u16) -> Self {
        let mut variant = variant.clone();
        variant.setup.lead = wiring.equipment.lead;
        let (clock, watches, questions, present, outbox, verdict, held, amendments) = Default::default();
        let (vocabulary, unknown_delay) = (level.vocabulary(), wiring.unknown_delay);
        let device = Device {
            wiring,
            vocabulary,
            switch: vocabulary.commands.iter().map(|term| term.name).find(|name| level.switches_on(name)),
            was_on: false,
            clock,
            watches,
            questions,
            tickets,
            present,
            outbox,
            verdict,
            held,
            amendments,
        };
        let mut runner = Self { device: Some(device.into()), ..Self::new(level, variant.into(), room) };
        runner.lag.allow_for(unknown_delay);
        runner
    }

    /// Tells it the line's own time. A request that is due before then and has not been taken is an underrun.
    pub fn set_present(&mut self, time: Time) {
        self.device.iter_mut().for_each(|device| device.present = time);
    }

    /// The number from which the next run's questions must count: see [`Self::on_line`].
    pub fn next_ticket(&self) -> u16 {
        self.device.as_ref().map_or(0, |device| device.tickets)
    }

    /// The step in progress, and whether it belongs to the preamble.
    pub fn current_step(&self) -> Option<(&Step, bool)> {
        self.pending.first().map(|pending| (&*pending.record.step, pending.record.preamble))
    }

    /// What the step in progress waits for, and for how much longer.
    pub fn awaited(&self) -> String {
        let Some(Pending { record, stage, .. }) = self.pending.first() else { return "nothing".into() };
        let left = |end: Time| format!("{:.0} s", (end - self.now()).as_secs_f64().ceil());
        match (&record.step.action, *stage) {
            (_, Stage::Prompting { .. }) => "waiting for the operator".into(),
            (Action::Message(message), Stage::Expecting { .. }) => {
                let (route, wanted) = (&message.route, message.pattern.show(self.scope(0)));
                let end =
                    Some(self.latest(message)).filter(|end| self.now() < *end).unwrap_or(self.gives_up_at(message));
                let verb = if route.from == route.to { "report" } else { "send" };
                let timer = message.name.as_ref().map_or(String::new(), |name| format!(" ({name})"));
                let (sender, left) = (self.name(route.from), left(end));
                format!("waiting for {sender} to {verb} {wanted}{timer}, for up to {left} more")
            }
            (Action::Quiet { route, pattern, .. }, Stage::Until(end)) => {
                let what = pattern.as_ref().map_or("nothing new".into(), |it| format!("no {}", it.show(self.scope(0))));
                format!("watching that {what} comes from {}, for {} more", self.name(route.from), left(end))
            }
            (Action::Wait(_), Stage::Until(end)) if record.preamble => {
                format!("letting the network settle, for {} more", left(end))
            }
            (Action::Wait(_), Stage::Until(end)) => format!("letting {} more pass", left(end)),
            _ => record.step.text.clone(),
        }
    }

    /// Takes what a link of the line has brought at this instant.
    pub fn handle_signal(&mut self, link: usize, signal: Signal) {
        let is_first = self.now() == Time::START;
        self.device.iter_mut().for_each(|device| device.was_on |= is_first && signal != Signal::Ones);
        if let Some(&(link, side)) = self.device.as_ref().and_then(|device| device.wiring.links.get(link)) {
            self.bench.network_mut().bring(link, side, signal);
        }
    }

    /// A report that this level does not know is of no use to any line of the card.
    pub fn handle_report(&mut self, text: &str) {
        let Some(Device { wiring: Wiring { point, .. }, vocabulary, .. }) = self.device.as_deref() else { return };
        let Ok((term, fields)) = words::read(text, &vocabulary.reports, &self.variant.setup.topology) else { return };
        let (point, time) = (*point, self.now());
        let entry =
            self.bench.network_mut().trace_mut().push(time, Event::Report { point, text: text.into(), aside: true });
        self.observe(Observation::report(time, point, term.name, fields, entry, Weight::Aside));
    }

    /// Puts a row on the device's side of the ladder.
    pub fn remark(&mut self, text: &str) {
        let Some(point) = self.device.as_ref().map(|device| device.wiring.point) else { return };
        let now = self.now();
        self.bench.network_mut().trace_mut().push(now, Event::Report { point, text: text.into(), aside: false });
    }

    /// Whether the device has yet to be switched on.
    pub fn is_device_off(&self) -> bool {
        let Some(device) = &self.device else { return false };
        let ahead = self.variant.ops.iter().skip(self.next_op).flat_map(Op::steps);
        self.pending.iter().map(|it| &it.record.step).chain(ahead).any(|step| device.is_switched_on_by(step))
    }

    /// As [`Self::give_up`], even if the run has ended in a pass or a failure. `records` are those that it has given.
    pub fn overrule(&mut self, records: &mut Vec<Record>, reason: String) {
        let trace_len = self.trace_len();
        match records.pop_if(|last| last.stop.is_some()) {
            Some(last) => records.push(Record { trace_len, ..doubted(last, &reason) }),
            None => {
                self.give_up(reason);
                let verdict = self.device.as_mut().and_then(|device| device.verdict.take());
                records.extend(verdict.map(|record| self.conclude(record)));
            }
        }
    }

    /// Ends the run as inconclusive, at the step in progress.
    pub fn give_up(&mut self, reason: String) {
        let own_step =
            || self.variant.ops.iter().rev().find_map(|op| if let Op::Do(steps) = op { steps.first() } else { None });
        let blank = || {
            Arc::new(Step {
                line: 1,
                text: String::new(),
                source: String::new(),
                action: Action::Note,
                is_unseen: false,
            })
        };
        let step = self.pending.first().map(|it| &it.record.step).or_else(own_step).cloned().unwrap_or_else(blank);
        let record = Record::new(step, self.origin.is_none()).stopped(Verdict::Inconclusive, reason, None);
        self.device.iter_mut().for_each(|device| device.verdict = Some(record.clone()));
    }

    /// The next request for the line, with the time in the lab at which it was made.
    pub fn poll_outgoing(&mut self) -> Option<(Time, Request)> {
        self.collect_signals();
        self.device.as_mut()?.outbox.pop_front()
    }

    fn collect_signals(&mut self) {
        let Some(device) = &mut self.device else { return };
        for (channel, &(link, side)) in device.wiring.links.iter().enumerate() {
            for (time, signal) in self.bench.network_mut().take_outgoing(link, side) {
                device.clock.note_change(time);
                device.outbox.push_back((time, Request::Signal { link: channel, signal }));
            }
        }
    }

    pub(super) fn lead(&self) -> Duration {
        self.variant.setup.lead
    }

    pub(super) fn observe(&mut self, seen: Observation) {
        let Setup { players, .. } = &self.variant.setup;
        let is_offered = players[seen.from].told.site.indications.has(seen.message);
        if seen.from == seen.to && !is_offered && !self.variant.setup.is_scripted(seen.from) {
            return;
        }
        self.lag.remember(&seen);
        self.watch(&seen);
        self.disturb(&seen);
        self.inbox.push(seen);
    }

    /// A record that ends the run from outside the step in progress.
    pub(super) fn poll_device(&mut self) -> Option<Record> {
        self.collect_signals();
        let device = self.device.as_ref()?;
        if let Some(due) =
            device.outbox.iter().map(|(made, _)| *made + self.lead()).min().filter(|due| *due < device.present)
        {
            self.give_up(underrun(device.present - due));
        }
        let device = self.device.as_mut()?;
        let is_in_question = device.questions.iter().any(Question::is_overtaken);
        device.verdict.take().or_else(|| device.held.take_if(|_| !is_in_question))
    }

    pub(super) fn is_holding(&self) -> bool {
        self.device.as_ref().is_some_and(|device| device.held.is_some())
    }

    /// Gives the record back, unless it is a failure on a real line, which [`Self::poll_device`] gives.
    pub(super) fn reconsider(&mut self, record: Record) -> Option<Record> {
        if self.device.is_none() || record.stop.is_none() {
            return Some(record);
        }
        let record = self.unless_blurred(record);
        self.device.as_mut()?.held.get_or_insert(record);
        None
    }

    /// At the end of the card: when to look again, if its verdict is not yet safe.
    pub(super) fn outstanding(&self) -> Option<Time> {
        let device = self.device.as_ref()?;
        let last = device.watches.iter().map(Watch::end).fold(device.clock.last_action() + self.lead(), Time::max);
        if device.questions.is_empty() { (self.now() < last).then_some(last) } else { Some(Time::NEVER) }
    }

    pub(super) fn amend(&self, records: &mut [Record]) {
        let Some(device) = &self.device else { return };
        let open = records.iter().enumerate().rev().filter(|(_, record)| record.stop.is_none());
        let places = BTreeMap::from_iter(open.filter_map(|(at, record)| Some((record.marker?, at))));
        for (marker, mark, measured) in &device.amendments {
            if let Some(record) = places.get(marker).map(|&at| &mut records[at]) {
                let mark = if record.step.is_unseen { Mark::Skipped } else { *mark };
                (record.mark, record.measured) = (mark, measured.clone().or(record.measured.take()));
            }
        }
    }

    /// Takes the late result of a step whose record has been given already.
    fn settle(&mut self, record: Record) {
        let Some(device) = &mut self.device else { return };
        device.amendments.extend(record.marker.map(|marker| (marker, record.mark, record.measured.clone())));
        if record.stop.is_some() {
            self.reconsider(Record { marker: None, ..record });
        }
    }
}
