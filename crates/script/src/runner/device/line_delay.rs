//! Times on a real line: where a window starts, and how far it may be trusted.
//!
//! With no device, every allowance here is zero.

use std::collections::VecDeque;

use ss7lab_sim::bench::Observation;
use ss7lab_sim::network::Port;
use ss7lab_view::Verdict;
use ss7lab_wire::time::{self, Duration, Time};

use super::Device;
use crate::card::{Action, Message};
use crate::equipment::ROUND_TRIPS;
use crate::runner::{Record, Runner, Stage};

/// A blur greater than this could have upset the equipment, whatever the card.
const HARMLESS_BLUR: Duration = Duration::from_millis(100);
/// A window that opens this soon asks only that one unit come after another.
const ONE_UNIT: Duration = Duration::from_millis(1);
/// More than a full retransmission buffer.
const REMEMBERED: usize = 256;

#[derive(Clone, Default)]
pub(super) struct Clock {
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

impl Clock {
    pub fn note_change(&mut self, time: Time) {
        self.last_change = Some(time);
    }

    pub fn last_action(&self) -> Time {
        self.last_action.unwrap_or_default()
    }

    pub fn note_prompt(&mut self, began: Time, now: Time) {
        (self.is_ours, self.has_waited, self.vagueness) = (false, false, self.vagueness + (now - began));
        self.blind.push((began, now));
        self.prompts.push((began, now));
    }

    /// How long the prompt took that was open at this time.
    fn prompt_at(&self, time: Time) -> Option<Duration> {
        self.prompts.iter().find(|(from, to)| *from < time && time <= *to).map(|(from, to)| *to - *from)
    }

    fn is_blind_at(&self, time: Time) -> bool {
        self.blind.iter().any(|(from, to)| *from < time && time <= *to)
    }
}

/// A `quiet` line, whose time on the real line may outlast the step.
#[derive(Clone)]
pub(super) struct Watch {
    record: Record,
    began: Time,
    duration: Duration,
    /// How much later it may truly begin, and end, on a line whose delay is not known.
    head: Duration,
    tail: Duration,
    /// How much earlier it may truly have begun, after an operator's order.
    vagueness: Duration,
}

impl Watch {
    pub fn end(&self) -> Time {
        self.began + self.duration + self.tail
    }
}

impl Runner {
    pub fn handle_blur(&mut self, by: Duration) {
        if by > self.lead() {
            self.give_up(super::underrun(by));
        }
        self.device.iter_mut().for_each(|device| device.clock.blur = device.clock.blur.max(by));
    }

    fn clock(&self) -> Option<&Clock> {
        self.device.as_ref().map(|device| &device.clock)
    }

    /// The error in the time between two things on the line.
    pub(super) fn doubt(&self) -> Duration {
        let Some(device) = &self.device else { return Duration::ZERO };
        let lag = self.bench.network().ports().map(Port::lag).max().unwrap_or_default();
        device.wiring.equipment.capabilities.resolution + device.clock.blur * 2 + lag
    }

    /// What a `mark` keeps of the clock.
    pub(in crate::runner) fn state_of_clock(&self) -> Option<(bool, Duration)> {
        self.clock().map(|clock| (clock.is_ours, clock.vagueness))
    }

    /// Whether the step that `message` is timed from was the lab's doing, and how vague the operator left it.
    fn clock_for(&self, message: &Message) -> Option<(bool, Duration)> {
        self.moment(message).on_line.or(self.state_of_clock())
    }

    /// The end of the step before, as the sender of `message` knew it.
    pub(in crate::runner) fn start(&self, message: &Message) -> Time {
        let is_ours = self.clock_for(message).is_some_and(|(is_ours, _)| is_ours);
        let is_shifted = is_ours && self.variant.setup.is_device(message.route.from);
        let moment = self.moment(message);
        let start = if message.expected { self.lag.answer_to(moment, &message.route) } else { moment.time };
        start + self.lead() * is_shifted.into()
    }

    /// When to send, for the message to reach the line this long after the step before.
    pub(in crate::runner) fn sending_time(&self, message: &Message, after: Duration) -> Time {
        let is_theirs = self.clock_for(message).is_some_and(|(is_ours, _)| !is_ours);
        self.moment(message).time + (after - self.lead() * is_theirs.into())
    }

    /// How late a message may be before it is certainly too late.
    pub(in crate::runner) fn benefit_of_doubt(&self, message: &Message) -> Duration {
        let has_talked = self
            .clock()
            .and_then(|clock| clock.last_change)
            .is_some_and(|last| last + self.lead() > self.start(message) + self.doubt());
        self.doubt() + self.lag.unknown + (self.lead() + self.lag.unknown) * ROUND_TRIPS * has_talked.into()
    }

    pub(in crate::runner) fn earliness_in_doubt(&self, message: &Message) -> Duration {
        self.doubt() + self.clock_for(message).map_or(Duration::ZERO, |(_, vagueness)| vagueness)
    }

    /// Until this time, the unit being repeated does not yet show what a wait has led to.
    pub(in crate::runner) fn next_look(&self, message: &Message) -> Time {
        let time = self.lag.answer_to(self.mark, &message.route) + self.lead() + self.lag.unknown;
        if self.clock().is_some_and(|clock| clock.is_ours && clock.has_waited) && self.now() < time {
            time
        } else {
            self.look_after_wait(message)
        }
    }

    /// A starting state lasts, so how long the operator took to reach it bears on no time in the card.
    pub(in crate::runner) fn forget_vagueness(&mut self) {
        self.device.iter_mut().for_each(|device| device.clock.vagueness = Duration::ZERO);
    }

    pub(in crate::runner) fn note_action(&mut self) {
        let (now, lead, doubt) = (self.now(), self.lead(), self.doubt());
        let Some(Device { clock, watches, .. }) = self.device.as_deref_mut() else { return };
        // What answers this step is no intruder.
        watches.iter_mut().for_each(|it| it.tail = it.tail.min(now + lead - (it.began + it.duration)));
        // Steps close together keep their spacing, so only the first of them can cross a message.
        if !clock.is_ours || clock.last_action.is_none_or(|last| now - last > lead + doubt) {
            clock.blind.push((now, now + lead));
        }
        (clock.is_ours, clock.has_waited, clock.last_action) = (true, false, Some(now));
    }

    pub(in crate::runner) fn note_wait(&mut self, at: usize, began: Time, duration: Duration) {
        let (pending, lead, unknown) = (&self.pending[at], self.lead(), self.lag.unknown);
        let Some(device) = self.device.as_mut().filter(|_| pending.stage == Stage::New) else { return };
        device.clock.has_waited = true;
        if matches!(&pending.record.step.action, Action::Quiet { route, .. } if route.from == device.wiring.point) {
            let is_shifted = device.clock.is_ours || device.clock.last_action() + lead > pending.began;
            device.watches.push(Watch {
                record: pending.record.clone(),
                began: began + lead * is_shifted.into(),
                duration,
                head: unknown * is_shifted.into(),
                tail: unknown * is_shifted.into(),
                vagueness: device.clock.vagueness,
            });
        }
    }

    pub(super) fn watch(&mut self, seen: &Observation) {
        let Some(device) = &mut self.device else { return };
        device.watches.retain(|watch| watch.end() >= seen.time);
        device.clock.recent.drain(..(device.clock.recent.len() + 1).saturating_sub(REMEMBERED));
        device.clock.recent.push_back(seen.clone());
        let broken = self.device.iter().flat_map(|device| &device.watches).find_map(|watch| {
            let Action::Quiet { route, pattern, .. } = &watch.record.step.action else { return None };
            let is_watched = (route.from, route.to) == (seen.from, seen.to) && seen.time > watch.began;
            (is_watched && self.intrudes(seen, route, pattern.as_ref())).then(|| {
                let record = self.intrusion(watch.record.clone(), seen, pattern.as_ref(), watch.began, watch.duration);
                let (elapsed, unknown) = (seen.time - watch.began, self.unknown_delay());
                if elapsed > watch.duration + self.doubt() || elapsed <= watch.head {
                    doubted(record, &unknown)
                } else if elapsed + self.doubt() > watch.duration {
                    doubted(record, "that is too near the end of the time to call")
                } else if elapsed + watch.vagueness + self.doubt() > watch.duration {
                    doubted(record, &operators_share(watch.vagueness))
                } else {
                    self.unless_crossed(record, seen)
                }
            })
        });
        broken.into_iter().for_each(|record| self.settle(record));
    }

    /// Ends an expectation that is not certainly early or late.
    pub(in crate::runner) fn accept(
        &mut self,
        mut record: Record,
        message: &Message,
        seen: &Observation,
        came: Time,
    ) -> Record {
        self.ended_at(came, &record.step);
        let Some((is_ours, vagueness)) = self.clock_for(message) else { return record };
        let [early, late] = self.allowance(message);
        let (window, start, doubt) = (self.window(message), self.start(message), self.doubt());
        let is_deadline = window.earliest == Duration::ZERO;
        let last_prompt = self.clock().and_then(|clock| clock.prompts.last()).map(|(from, to)| *to - *from);
        let vagueness = if is_deadline { vagueness.min(last_prompt.unwrap_or_default()) } else { vagueness };
        let is_in_time = came + doubt + vagueness * (message.window.is_some() && !record.preamble).into()
            <= start + window.latest + self.slack(window.latest) + late;
        let is_old_enough = |delay: Duration| {
            let is_order_enough = !is_ours && window.earliest <= ONE_UNIT && came > start;
            let is_past = came + self.slack(window.earliest) + early >= start + window.earliest + doubt + delay;
            is_deadline || is_order_enough || is_past
        };
        let (unknown, end) = (self.lag.unknown, start + window.latest + self.slack(window.latest) + late);
        let is_certain =
            is_in_time && is_old_enough(unknown * (is_ours && self.variant.setup.is_device(seen.from)).into());
        let is_blurred_by_delay =
            unknown > Duration::ZERO && (came > end + doubt || is_in_time && is_old_enough(Duration::ZERO));
        // A unit that was being repeated already leaves the clock as it was.
        let (is_news, is_theirs) =
            (seen.time == came || came > self.mark.time, self.variant.setup.is_device(seen.from));
        if let Some(clock) = self.device.as_mut().map(|device| &mut device.clock).filter(|_| is_news) {
            (clock.is_ours, clock.has_waited, clock.vagueness) = (!is_theirs, false, Duration::ZERO);
            clock.stray = None;
        }
        if is_deadline && message.window.is_some() && vagueness > Duration::ZERO {
            // The order was given at some time while its prompt was open.
            record.measured = None;
        }
        if is_certain {
            return record;
        }
        let (sender, elapsed) = (self.name(seen.from), time::reading(came.seconds_since(start)));
        let (sent, too_near) = (seen.message, format!("too near a limit of {window} to call on this line"));
        let reason = if vagueness > Duration::ZERO {
            let when = if came > start { format!("{elapsed} after") } else { "before".into() };
            format!(
                "{sender} sent {sent} {when} the order was confirmed, but the operator took {} over it, so the time \
                 may or may not be {window}. Have the order ready, and run the card again",
                vagueness.reading()
            )
        } else if is_blurred_by_delay {
            format!("{sender} sent {sent} after {elapsed}, {too_near}: {}", self.unknown_delay())
        } else {
            format!("{sender} sent {sent} after {elapsed}, {too_near}")
        };
        record.stopped(Verdict::Inconclusive, reason, None)
    }

    fn unknown_delay(&self) -> String {
        format!(
            "the line may take up to {} there and back, until the self-test has measured its delay",
            self.lag.unknown
        )
    }

    /// Whether `seen` only repeats, before the lab's step could reach the equipment, what came before that step.
    pub(in crate::runner) fn is_stale(&self, seen: &Observation) -> bool {
        let is_repeat = |it: &Observation| !it.lasting && (it.message, &it.fields) == (seen.message, &seen.fields);
        self.lag.is_stale(seen)
            || self.clock().is_some_and(|clock| {
                let mut spans =
                    clock.blind.iter().filter(|(from, to)| *from < seen.time && seen.time <= *to + self.doubt());
                spans.any(|(from, _)| clock.recent.iter().any(|it| it.time <= *from && is_repeat(it)))
            })
    }

    pub(in crate::runner) fn unless_crossed(&self, record: Record, seen: &Observation) -> Record {
        let Some(clock) = self.clock().filter(|clock| clock.is_blind_at(seen.time)) else { return record };
        match clock.prompt_at(seen.time) {
            Some(taken) => {
                doubted(record, &format!("it did so while the operator took {} over an order", taken.reading()))
            }
            None => doubted(record, "it did so before the step above could take effect"),
        }
    }

    /// An `eventually` line has passed over `seen`, which may be a timer's answer to the operator's delay.
    pub(in crate::runner) fn pass_over(&mut self, seen: &Observation) {
        let name = self.name(seen.from).to_owned();
        let Some(clock) = self.device.as_mut().map(|device| &mut device.clock) else { return };
        if let Some(taken) = clock.prompt_at(seen.time) {
            let taken = taken.reading();
            clock.stray =
                Some(format!("{name} had sent {} while the operator took {taken} over an order", seen.message));
        }
    }

    /// When an operator may act, without overtaking the card's earlier steps or cutting a quiet time short.
    pub(super) fn operators_turn(&self) -> Time {
        let Some(Device { clock, watches, .. }) = self.device.as_deref() else { return self.now() };
        let journey = (self.lead() + self.lag.unknown + self.doubt()) * clock.is_ours.into();
        watches.iter().map(Watch::end).fold(self.now() + journey, Time::max)
    }

    /// How long the operator has been asked for since `time`.
    fn operators_time(&self, time: Time) -> Duration {
        let prompts = self.clock().into_iter().flat_map(|clock| &clock.prompts);
        prompts.fold(Duration::ZERO, |sum, (from, to)| sum + (*to - time.max(*from)))
    }

    /// A message that is late by no more than the operator took meanwhile may have waited for an order.
    pub(in crate::runner) fn unless_held_up(&self, record: Record, message: &Message, came: Time) -> Record {
        match self.operators_time(self.start(message)) {
            taken if taken > Duration::ZERO && came <= self.latest(message) + taken => {
                doubted(record, &operators_share(taken))
            }
            _ => record,
        }
    }

    pub(super) fn unless_blurred(&self, record: Record) -> Record {
        let differences = record.stop.iter().flat_map(|stop| &stop.failure).flat_map(|it| &it.differences);
        let is_of_a_time =
            differences.into_iter().any(|it| it.received.ends_with('s') && Duration::parse(&it.received).is_some());
        let taken = self.operators_time(self.origin.unwrap_or(Time::NEVER));
        match self.device.as_deref() {
            Some(Device { clock: Clock { stray: Some(stray), .. }, .. }) => doubted(record, stray),
            Some(_) if is_of_a_time && taken > Duration::ZERO => doubted(record, &operators_share(taken)),
            Some(device) if device.clock.blur > HARMLESS_BLUR.min(device.wiring.tightest / 2) => {
                doubted(record, &format!("our own timing was out by up to {}", device.clock.blur.reading()))
            }
            _ => record,
        }
    }
}

fn operators_share(taken: Duration) -> String {
    format!("the operator took {} over the orders, which may be part of that time", taken.reading())
}

/// Makes a failure inconclusive.
pub(super) fn doubted(mut record: Record, why: &str) -> Record {
    if let Some(stop) = record.stop.as_mut().filter(|stop| stop.verdict == Verdict::Fail) {
        (stop.verdict, stop.reason) = (Verdict::Inconclusive, format!("{}; but {why}", stop.reason));
    }
    record
}
