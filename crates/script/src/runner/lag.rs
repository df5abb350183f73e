//! Long lines and slow points: where each step ends, and how long word of it takes to go round.
//!
//! A card is written as if all happened at once. With a delay, a step is known only where it took place, so what
//! answers it is timed from when an answer could first have come. With no delay and no reaction time, every
//! allowance here is zero.

use std::collections::VecDeque;
use std::sync::Arc;

use ss7lab_sim::bench::{Observation, Route, Subject};
use ss7lab_sim::level::Level;
use ss7lab_sim::setup::Setup;
use ss7lab_wire::time::{Duration, Time};

use super::Runner;
use crate::card::{Action, Message, Op, Step};
use crate::equipment::is_about;

/// The exchanges that the lab's own points may need with the one under test, unscripted, before a card goes on.
const EXCHANGES: u64 = 2;
/// More than a full retransmission buffer.
const REMEMBERED: usize = 256;

/// The end of a step, from which windows are measured.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moment {
    /// When the lab knew of it.
    pub time: Time,
    /// Where it took place. With no point, it was on the lines.
    pub point: Option<usize>,
    /// How long before `time` that was.
    pub age: Duration,
    /// On a real line: whether it was the lab's doing, and how vague the operator left it.
    pub on_line: Option<(bool, Duration)>,
}

#[derive(Clone, Default)]
pub(super) struct Lag {
    /// The least delay between each two points. Empty where all are zero.
    distances: Arc<[Vec<Duration>]>,
    /// There and back over the longest link, with the slowest reaction.
    pub round_trip: Duration,
    /// The part of that which a real line may or may not take.
    pub unknown: Duration,
    /// What an unscripted conversation can add to a deadline.
    pub patience: Duration,
    /// Level 2 is under test. It takes things in the order in which they come, and its states are brief.
    is_bare_link: bool,
    /// For each point: when it will have acted on every scripted message so far, and on every step of ours.
    ready: Vec<[Time; 2]>,
    /// When the last step that takes time ended.
    ended: Time,
    /// The lab has let time pass since it last did anything.
    pub has_waited: bool,
    /// What comes until then was sent before our latest step took effect.
    blind_until: Time,
    recent: VecDeque<Observation>,
    /// The bench tells a repeat from news, so none is found by its likeness to an earlier message.
    pub repeats_are_known: bool,
    /// The operation that ends the latest row of checks, and whether the lab may act there.
    after_checks: Option<(usize, bool)>,
}

impl Lag {
    pub(super) fn new(setup: &Setup, level: &dyn Level) -> Self {
        let has_lower_layers = level.layer() > 2;
        let round_trip = setup.longest_delay() * 2 + setup.longest_reaction();
        let (ready, patience) = (vec![[Time::START; 2]; setup.players.len()], round_trip * EXCHANGES);
        Self {
            distances: if setup.longest_delay() > Duration::ZERO { distances(setup).into() } else { Arc::default() },
            round_trip,
            patience: patience * has_lower_layers.into(),
            is_bare_link: !has_lower_layers,
            repeats_are_known: level.knows_its_repeats(),
            ready,
            ..Self::default()
        }
    }

    pub(super) fn allow_for(&mut self, unknown: Duration) {
        (self.unknown, self.round_trip) = (unknown, self.round_trip + unknown);
    }

    pub(super) fn is_none(&self) -> bool {
        self.round_trip == Duration::ZERO
    }

    /// From the lines, it is as far as from the nearest point.
    fn distance(&self, from: Option<usize>, to: usize) -> Duration {
        let Some(row) = self.distances.get(to) else { return Duration::ZERO };
        let others = row.iter().enumerate().filter(|(other, _)| *other != to).map(|(_, delay)| *delay);
        from.map_or_else(|| others.min().unwrap_or_default(), |from| row[from])
    }

    /// When something that answers `moment` at once would come by this route.
    pub(super) fn answer_to(&self, moment: Moment, route: &Route) -> Time {
        let journey = self.distance(moment.point, route.from) + self.distance(Some(route.from), route.to);
        Time::START + ((moment.time + journey) - Time::START - moment.age)
    }

    pub(super) fn remember(&mut self, seen: &Observation) {
        if !self.is_none() && !seen.lasting && !self.repeats_are_known {
            self.recent.drain(..(self.recent.len() + 1).saturating_sub(REMEMBERED));
            self.recent.push_back(seen.clone());
        }
    }

    /// Whether `seen` only repeats an earlier message, and left before our latest step could arrive.
    pub(super) fn is_stale(&self, seen: &Observation) -> bool {
        let is_repeat =
            |it: &Observation| it.time < seen.time && (it.message, &it.fields) == (seen.message, &seen.fields);
        seen.time <= self.blind_until && self.recent.iter().any(is_repeat)
    }
}

/// Floyd and Warshall. Points that nothing joins are at no distance.
fn distances(setup: &Setup) -> Vec<Vec<Duration>> {
    let points = 0..setup.players.len();
    let direct = |from, to| setup.topology.links_between(from, to).first().map(|&link| setup.delay(link));
    let row =
        |from| points.clone().map(|to| if from == to { Some(Duration::ZERO) } else { direct(from, to) }).collect();
    let mut table: Vec<Vec<_>> = points.clone().map(row).collect();
    for via in points.clone() {
        for (from, to) in points.clone().flat_map(|from| points.clone().map(move |to| (from, to))) {
            let detour = table[from][via].zip(table[via][to]).map(|(first, second)| first + second);
            table[from][to] = table[from][to].into_iter().chain(detour).min();
        }
    }
    table.into_iter().map(|row| row.into_iter().map(Option::unwrap_or_default).collect()).collect()
}

impl Runner {
    /// Notes when and where a step ended, for the windows of the next.
    pub(super) fn ended_at(&mut self, time: Time, step: &Step) {
        let (setup, now) = (&self.variant.setup, self.now());
        let heard = |route: &Route| (Some(route.from), self.lag.distance(Some(route.from), route.to));
        let (point, age) = match &step.action {
            Action::Message(Message { route, expected: true, .. }) | Action::Quiet { route, .. } => heard(route),
            Action::Message(Message { route, .. }) => (Some(route.from), Duration::ZERO),
            // At level 2 an order to a scripted point is only drawn.
            Action::Command { point: Some(point), .. } if setup.is_scripted(*point) && self.lag.is_bare_link => {
                (self.mark.point, self.mark.age)
            }
            Action::Command { point, .. } => (*point, Duration::ZERO),
            Action::Fault { .. } => (None, Duration::ZERO),
            _ => (self.mark.point, self.mark.age),
        };
        if self.next_mark.is_none_or(|mark| time >= mark.time) {
            self.next_mark = Some(Moment { time, point, age, on_line: None });
        }
        (self.lag.ended, self.lag.has_waited) = (now, matches!(step.action, Action::Wait(_)));
        if let Action::Message(Message { route, expected: true, .. }) = &step.action
            && route.from != route.to
        {
            // Where both ends are under test, the one that has got a message may have yet to act on it.
            let acted = time + setup.reaction(route.to) * (!self.lag.is_bare_link).into();
            self.lag.ready[route.to].iter_mut().for_each(|it| *it = acted.max(*it));
        }
        let is_message = matches!(&step.action, Action::Message(message) if !message.expected);
        if !self.lag.is_none() && (is_message || matches!(step.action, Action::Command { .. } | Action::Fault { .. })) {
            self.lag.blind_until = now + self.lag.round_trip + self.resolution;
            for to in 0..setup.players.len() {
                let journey = self.lag.distance(point, to) + self.lag.unknown * (point != Some(to)).into();
                let acted = now + journey + setup.reaction(to) * (!self.lag.is_bare_link).into();
                self.lag.ready[to][usize::from(!is_message)..].iter_mut().for_each(|it| *it = acted.max(*it));
            }
        }
    }

    /// An order must not overtake the messages before it, nor a check anything that the lab has done.
    pub(super) fn due(&self, step: &Step) -> Time {
        let setup = &self.variant.setup;
        let ready = |point: usize| match step.action {
            Action::Command { point: Some(to), .. } if to == point => self.lag.ready[point][0],
            Action::Check { subject, .. } if is_about(subject, point) || subject == Subject::Network => {
                self.lag.ready[point][1]
            }
            _ => Time::START,
        };
        setup.tested().map(ready).max().unwrap_or(Time::START)
    }

    /// Whether waiting for this check would put a gap between two things that the card does to a link.
    pub(super) fn would_hold_up(&mut self, step: &Step) -> bool {
        let is_check = |step: &Step| matches!(step.action, Action::Check { .. } | Action::Note);
        let is_check_alone = |op: &&Op| matches!(op, Op::Do(steps) if steps.iter().all(|it| is_check(it)));
        let is_ours = |step: &Arc<Step>| match &step.action {
            Action::Message(message) => !message.expected,
            action => matches!(action, Action::Fault { .. } | Action::Wait(_)),
        };
        if !self.lag.is_bare_link || !is_check(step) {
            return false;
        }
        if self.lag.after_checks.is_none_or(|(end, _)| end < self.next_op) {
            let end = self.next_op + self.variant.ops[self.next_op..].iter().take_while(is_check_alone).count();
            self.lag.after_checks = Some((end, self.heads(end).iter().any(is_ours)));
        }
        self.lag.after_checks.is_some_and(|(_, is_ours)| is_ours)
    }

    /// How much earlier, and how much later, than its window a message may come from a slow or distant point.
    pub(super) fn allowance(&self, message: &Message) -> [Duration; 2] {
        let (sender, setup) = (message.route.from, &self.variant.setup);
        let reaction = if setup.is_scripted(sender) { setup.longest_reaction() } else { setup.reaction(sender) };
        let follows_its_own = self.moment(message).point == Some(sender);
        let is_deadline = self.window(message).earliest == Duration::ZERO;
        [reaction * follows_its_own.into(), reaction + self.lag.patience * is_deadline.into()]
    }

    /// When a quiet time that the card began at `began` begins and ends for what arrives.
    pub(super) fn quiet_span(&self, route: &Route, began: Time, duration: Duration) -> (Time, Time) {
        if self.lag.is_none() {
            return (began, began + duration);
        }
        let from = self.lag.answer_to(Moment { time: self.step_before_ended, ..self.mark }, route);
        (from, from + duration.max(self.variant.setup.reaction(route.from) + self.resolution))
    }

    /// Moves the mark on to the end of the operation just done.
    pub(super) fn move_mark(&mut self) {
        self.mark = self.next_mark.take().unwrap_or(self.mark);
        self.step_before_ended = self.lag.ended;
    }

    /// The starting state is reached, and the card's first window is measured from now.
    pub(super) fn mark_origin(&mut self) {
        self.lag.ended = self.now();
        self.move_mark();
        self.mark.time = self.now();
    }

    /// Until this time, the unit being repeated does not yet show what a wait has led to.
    pub(super) fn look_after_wait(&self, message: &Message) -> Time {
        let time = self.lag.answer_to(self.mark, &message.route) + self.variant.setup.reaction(message.route.from);
        let time = (time + self.lag.unknown).min(self.lag.blind_until);
        if self.lag.has_waited && self.now() < time { time } else { Time::NEVER }
    }
}
