//! `either` and `maybe`: choosing by the first line of a block, with no going back.
//!
//! Each choice is an offset to jump by or, while it is too soon to tell, the time to look again.

use std::collections::BTreeSet;
use std::sync::Arc;

use ss7lab_wire::time::{Duration, Time};

use super::Runner;
use crate::card::{Action, Op, Step};
use crate::pattern::{self, Scope};

/// How long `maybe` waits when neither its own line nor the next one gives it anything to go by.
const GRACE: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Prospect {
    No,
    /// It may still happen, up to this time.
    Until(Time),
    Yes,
}

/// The steps that can come first from some operation on.
#[derive(Default)]
struct Heads {
    /// Each with its operation, in order.
    steps: Vec<(usize, Arc<Step>)>,
    /// The operations that every way further on goes through. The heads from such a one are the rest of `steps`.
    passes: Vec<usize>,
    /// The operation of the last that expects a message.
    last_expectation: Option<usize>,
}

impl Heads {
    /// Of the steps that read alike, only the last is kept.
    fn without_repeats(self) -> Self {
        let mut known = BTreeSet::new();
        let last = self.steps.iter().rev().filter(|(_, step)| known.insert((&step.source, step.is_unseen)));
        let mut steps = Vec::from_iter(last.cloned());
        steps.reverse();
        Self { steps, ..self }
    }
}

/// What follows a `maybe`. In a long row of them each is followed by all the rest, so they share the work.
#[derive(Clone, Default)]
pub(super) struct Sequel {
    shared: Option<Arc<Heads>>,
    /// One of the heads at this operation has happened.
    hopeful_until: Option<usize>,
    /// None has: the best prospect of the last head, of the last two, and so on.
    outlook: Vec<Prospect>,
}

impl Sequel {
    /// For whenever the run has done more than choose.
    pub(super) fn forget_prospects(&mut self) {
        self.hopeful_until = None;
        self.outlook.clear();
    }
}

impl Runner {
    pub(super) fn choose_arm(&mut self, arms: &[usize]) -> Result<usize, Time> {
        self.await_effects(&self.heads(self.next_op))?;
        let prospects: Vec<_> = arms.iter().map(|arm| self.prospect(&self.heads(self.next_op + arm))).collect();
        if let Some(at) = prospects.iter().position(|&prospect| prospect == Prospect::Yes) {
            return Ok(arms[at]);
        }
        match prospects.into_iter().max() {
            Some(Prospect::Until(time)) if self.may_wait_until(time) => Err(time),
            // None has happened. The first arm fails, and says what came instead.
            _ => Ok(arms[0]),
        }
    }

    pub(super) fn choose_whether(&mut self, length: usize) -> Result<usize, Time> {
        self.await_effects(&self.heads(self.next_op + 1))?;
        let now = self.now();
        let since = *self.choosing_since.get_or_insert(now);
        let inside = self.heads(self.next_op + 1);
        let has_window =
            |step: &Arc<Step>| matches!(&step.action, Action::Message(message) if message.window.is_some());
        let until = match self.prospect(&inside) {
            Prospect::Yes => return Ok(1),
            Prospect::No => return Ok(length),
            Prospect::Until(time) if inside.iter().any(has_window) => time,
            Prospect::Until(_) => match self.prospect_after(self.next_op + length) {
                None => since + GRACE + self.lead() + self.lag.round_trip,
                Some(Prospect::Until(time)) => time,
                Some(Prospect::Yes | Prospect::No) => return Ok(length),
            },
        };
        if self.may_wait_until(until) { Err(until) } else { Ok(length) }
    }

    /// Of what can come first from operation `at` on. `None` if none of that is an expectation.
    fn prospect_after(&mut self, at: usize) -> Option<Prospect> {
        if self.sequel.shared.as_ref().is_none_or(|shared| shared.passes.binary_search(&at).is_err()) {
            self.sequel = Sequel { shared: Some(self.walk(at).without_repeats().into()), ..Sequel::default() };
        }
        let shared = self.sequel.shared.clone()?;
        let heads = &shared.steps[shared.steps.partition_point(|(op, _)| *op < at)..];
        shared.last_expectation.filter(|&op| at <= op)?;
        if self.sequel.hopeful_until.is_some_and(|op| at <= op) {
            return Some(Prospect::Yes);
        }
        if self.sequel.outlook.len() < heads.len() {
            let mut prospects = Vec::new();
            for (op, step) in heads {
                match self.prospect_of(step) {
                    Prospect::Yes => {
                        self.sequel.hopeful_until = Some(*op);
                        return Some(Prospect::Yes);
                    }
                    prospect => prospects.push(prospect),
                }
            }
            let best = |best: &mut Prospect, prospect| {
                *best = Prospect::max(*best, prospect);
                Some(*best)
            };
            self.sequel.outlook = prospects.into_iter().rev().scan(Prospect::No, best).collect();
        }
        Some(self.sequel.outlook[heads.len() - 1])
    }

    /// A check that decides a choice waits as any other would.
    fn await_effects(&self, heads: &[Arc<Step>]) -> Result<(), Time> {
        let checks = heads.iter().filter(|step| matches!(step.action, Action::Check { .. }));
        checks.map(|step| self.due(step)).max().filter(|&due| self.may_wait_until(due)).map_or(Ok(()), Err)
    }

    fn may_wait_until(&self, time: Time) -> bool {
        self.now() < time && self.limit_reached().is_none()
    }

    /// The steps, other than notes, that can come first from operation `at` on.
    pub(super) fn heads(&self, at: usize) -> Vec<Arc<Step>> {
        self.walk(at).steps.into_iter().map(|(_, step)| step).collect()
    }

    fn walk(&self, at: usize) -> Heads {
        let (mut heads, mut places) = (Heads::default(), BTreeSet::from([at]));
        while let Some(at) = places.pop_first() {
            heads.passes.extend(places.is_empty().then_some(at));
            match self.variant.ops.get(at) {
                Some(Op::Do(steps)) if steps.iter().all(|step| matches!(step.action, Action::Note)) => {
                    places.extend([at + 1])
                }
                Some(Op::Do(steps)) => {
                    if steps.iter().any(|step| matches!(&step.action, Action::Message(it) if it.expected)) {
                        heads.last_expectation = Some(at);
                    }
                    let steps = steps.iter().filter(|it| !matches!(it.action, Action::Note));
                    heads.steps.extend(steps.map(|step| (at, step.clone())));
                }
                Some(Op::Jump(offset)) => places.extend([at + offset]),
                Some(Op::Prepare { .. } | Op::Mark(_)) => places.extend([at + 1]),
                Some(Op::Either(arms)) => places.extend(arms.iter().map(|arm| at + arm)),
                Some(Op::Maybe(length)) => places.extend([at + 1, at + length]),
                None => {}
            }
        }
        heads
    }

    fn prospect(&mut self, heads: &[Arc<Step>]) -> Prospect {
        heads.iter().map(|step| self.prospect_of(step)).max().unwrap_or(Prospect::Yes)
    }

    fn prospect_of(&mut self, step: &Step) -> Prospect {
        match &step.action {
            Action::Message(message) if message.expected => {
                let scope = Scope { captures: &self.captures, topology: &self.variant.setup.topology, copy: 0 };
                let first = self.inbox.first_match(&message.route, &message.pattern, scope, 0);
                let lane = self.inbox.lane(&message.route);
                let earlier = lane.binding().take_while(|(serial, _)| first.is_none_or(|first| *serial < first));
                if !message.eventually && { earlier }.any(|(_, seen)| !self.lag.is_stale(seen)) {
                    Prospect::No
                } else if first.is_some() || lane.repeating().is_some_and(|seen| self.matches(message, seen, 0)) {
                    Prospect::Yes
                } else {
                    Prospect::Until(self.latest(message))
                }
            }
            Action::Check { subject, conditions, .. } => {
                let (shown, values) = self.readings(*subject, conditions);
                if pattern::differences(&shown, &values, self.scope(0)).is_empty() {
                    Prospect::Yes
                } else {
                    Prospect::No
                }
            }
            _ => Prospect::Yes,
        }
    }
}
