//! The line's own delay: where a window starts, and how far it may be trusted.
//!
//! With no device, every allowance here is zero.

use ss7lab_sim::bench::Observation;
use ss7lab_sim::network::Port;
use ss7lab_view::Verdict;
use ss7lab_wire::time::{self, Duration, Time};

use super::operator_delay::operators_share;
use super::{Clock, Device, doubted};
use crate::card::Message;
use crate::equipment::ROUND_TRIPS;
use crate::runner::{Record, Runner};

/// A blur greater than this could have upset the equipment, whatever the card.
const HARMLESS_BLUR: Duration = Duration::from_millis(100);
/// A window that opens this soon asks only that one unit come after another.
const ONE_UNIT: Duration = Duration::from_millis(1);

impl Clock {
    pub(super) fn note_change(&mut self, time: Time) {
        self.last_change = Some(time);
    }

    pub(super) fn last_action(&self) -> Time {
        self.last_action.unwrap_or_default()
    }

    fn is_blind_at(&self, time: Time) -> bool {
        self.blind.iter().any(|(from, to)| *from < time && time <= *to)
    }
}

impl Runner {
    /// The line could not time something more finely than this. Later limits are widened by it, and a blur beyond the
    /// lead ends the run as inconclusive.
    pub fn handle_blur(&mut self, by: Duration) {
        if by > self.lead() {
            self.give_up(super::underrun(by));
        }
        self.device.iter_mut().for_each(|device| device.clock.blur = device.clock.blur.max(by));
    }

    pub(super) fn clock(&self) -> Option<&Clock> {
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

    pub(in crate::runner) fn note_action(&mut self) {
        let (now, lead, doubt) = (self.now(), self.lead(), self.doubt());
        let Some(Device { clock, watches, .. }) = self.device.as_deref_mut() else { return };
        // What answers this step is no intruder.
        watches.iter_mut().for_each(|it| it.end_by(now + lead));
        // Steps close together keep their spacing, so only the first of them can cross a message.
        if !clock.is_ours || clock.last_action.is_none_or(|last| now - last > lead + doubt) {
            clock.blind.push((now, now + lead));
        }
        (clock.is_ours, clock.has_waited, clock.last_action) = (true, false, Some(now));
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

    pub(super) fn unknown_delay(&self) -> String {
        format!(
            "the line may take up to {} there and back, until the self-test has measured its delay",
            self.lag.unknown
        )
    }

    /// Whether `seen` only repeats, before the lab's step could reach the equipment, what came before that step.
    pub(in crate::runner) fn is_stale(&self, seen: &Observation) -> bool {
        if self.lag.repeats_are_known {
            return false;
        }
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
