//! The steps that have begun and not ended, filed by what each waits for.
//!
//! A `together` may hold a whole card's steps. Each is looked at only when its time comes, its message leaves, or
//! something arrives that it may match, so that an event costs the same however many are waiting.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use ss7lab_sim::bench::{Observation, Route};
use ss7lab_wire::time::Time;

use super::Record;
use super::sought::{self, ANY_MESSAGE, Sought};
use crate::card::{Action, Message};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// It must wait for the steps before it to take effect.
    Deferred(Time),
    New,
    /// A wait or a quiet time runs, or a scripted message waits for its window.
    Until(Time),
    /// The tickets of this step are `first..first + count`; `left` have yet to leave.
    Sending {
        first: usize,
        count: usize,
        left: usize,
        deadline: Time,
    },
    Expecting {
        seen: u64,
    },
    /// The operator has been asked.
    Prompting {
        ticket: u16,
    },
}

/// A step that has begun and not ended.
#[derive(Clone)]
pub(super) struct Pending {
    pub(super) record: Record,
    pub(super) stage: Stage,
    pub(super) began: Time,
    alarm: Option<Time>,
    sought: Option<Arc<Sought>>,
}

impl Pending {
    pub(super) fn new(record: Record, stage: Stage) -> Self {
        Self { began: record.began, record, stage, alarm: None, sought: None }
    }

    /// What it sends or expects, if it is that kind of step.
    pub(super) fn message(&self) -> Option<&Message> {
        if let Action::Message(message) = &self.record.step.action { Some(message) } else { None }
    }

    pub(super) fn is_expecting(&self) -> bool {
        matches!(self.stage, Stage::Expecting { .. })
    }

    fn audience(&self) -> Option<Audience> {
        match &self.record.step.action {
            Action::Message(message) => Some(Audience::expecting(&message.route)),
            Action::Quiet { route, .. } => Some(Audience { is_quiet: true, from: route.from, to: route.to }),
            _ => None,
        }
    }
}

/// The expectations, or else the quiet times, of one lane.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Audience {
    pub(super) is_quiet: bool,
    pub(super) from: usize,
    pub(super) to: usize,
}

impl Audience {
    pub(super) fn expecting(route: &Route) -> Self {
        Self { is_quiet: false, from: route.from, to: route.to }
    }
}

/// The steps of one [`Audience`]. Those that seek the same form a group, for which the first of them speaks.
#[derive(Clone, Default)]
pub(super) struct Listeners {
    pub(super) all: BTreeSet<usize>,
    groups: BTreeMap<Arc<Sought>, BTreeSet<usize>>,
    /// For each list of exact fields, the keys of the groups with their first steps.
    firsts: BTreeMap<Vec<&'static str>, BTreeSet<(u64, usize)>>,
    pub(super) restless: BTreeSet<Arc<Sought>>,
    /// The observations, kept from earlier, that these groups match next.
    pub(super) leads: BTreeMap<u64, BTreeSet<Arc<Sought>>>,
}

impl Listeners {
    pub(super) fn group(&self, sought: &Sought) -> impl Iterator<Item = usize> + use<'_> {
        self.groups.get(sought).into_iter().flatten().copied()
    }

    /// The first steps of the groups that may match `seen`, as several lists, each in order.
    pub(super) fn candidates<'a>(
        &'a self,
        seen: &'a Observation,
    ) -> impl Iterator<Item = impl Iterator<Item = usize> + 'a> {
        self.firsts.iter().flat_map(move |(exact, firsts)| {
            let names = [Some(seen.message), exact.is_empty().then_some(ANY_MESSAGE)];
            let keys = names.into_iter().flatten().map(move |name| sought::key(name, &seen.fields, exact));
            keys.map(move |key| firsts.range((key, 0)..=(key, usize::MAX)).map(|&(_, at)| at))
        })
    }

    /// Adds a step to a group or takes one out, and files the group under whichever is then its first.
    fn change(&mut self, sought: &Arc<Sought>, at: usize, joins: bool) {
        let group = self.groups.entry(sought.clone()).or_default();
        let firsts = self.firsts.entry(sought.exact.clone()).or_default();
        let entries = |first: Option<usize>| sought.keys.iter().filter_map(move |&key| Some((key, first?)));
        entries(group.first().copied()).for_each(|entry| _ = firsts.remove(&entry));
        for set in [&mut *group, &mut self.all] {
            _ = if joins { set.insert(at) } else { set.remove(&at) };
        }
        firsts.extend(entries(group.first().copied()));
        if group.is_empty() {
            self.groups.remove(sought);
            self.restless.remove(sought);
        } else if sought.is_restless {
            self.restless.insert(sought.clone());
        }
    }
}

/// The pending steps of one operation, each under its place in that operation.
#[derive(Clone, Default)]
pub(super) struct PendingSteps {
    steps: BTreeMap<usize, Pending>,
    /// One of them may change a kept value.
    pub(super) may_capture: bool,
    /// To be looked at, other than for what they expect.
    pub(super) ready: BTreeSet<usize>,
    /// Expectations that may have run out of time.
    pub(super) overdue: BTreeSet<usize>,
    alarms: BTreeSet<(Time, usize)>,
    /// The steps that are sending, by their first tickets.
    senders: BTreeMap<usize, usize>,
    /// The copies that those were to send.
    unsent: u64,
    pub(super) listeners: BTreeMap<Audience, Listeners>,
}

impl PendingSteps {
    /// All are ready.
    pub(super) fn new(steps: impl IntoIterator<Item = Pending>) -> Self {
        let steps = BTreeMap::from_iter(steps.into_iter().enumerate());
        let may_capture = steps.values().any(|it| it.record.step.action.conditions().iter().any(|it| it.captures()));
        Self { ready: steps.keys().copied().collect(), may_capture, steps, ..Self::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    pub(super) fn places(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.steps.keys().copied()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Pending> {
        self.steps.values()
    }

    pub(super) fn first(&self) -> Option<&Pending> {
        self.iter().next()
    }

    /// Panics, as indexing does, if no step is pending at this place.
    pub(super) fn remove(&mut self, at: usize) -> Pending {
        self.set_alarm(at, None);
        self.listen(at, None);
        self.ready.remove(&at);
        self.overdue.remove(&at);
        let pending = self.steps.remove(&at).expect("only a pending step is ended");
        if let (Stage::Sending { first, .. }, Some(message)) = (pending.stage, pending.message()) {
            self.senders.remove(&first);
            self.unsent -= message.count.unwrap_or(1);
        }
        pending
    }

    /// Replaces any that the step had.
    pub(super) fn set_alarm(&mut self, at: usize, time: Option<Time>) {
        if let Some(old) = std::mem::replace(&mut self[at].alarm, time) {
            self.alarms.remove(&(old, at));
        }
        self.alarms.extend(time.map(|time| (time, at)));
    }

    pub(super) fn next_alarm(&self) -> Time {
        self.alarms.first().map_or(Time::NEVER, |&(time, _)| time)
    }

    /// Makes ready, or overdue, each step whose alarm is no later than `now`.
    pub(super) fn ring(&mut self, now: Time) {
        while let Some(&(_, at)) = self.alarms.first().filter(|(time, _)| *time <= now) {
            self.set_alarm(at, None);
            if self[at].is_expecting() { &mut self.overdue } else { &mut self.ready }.insert(at);
        }
    }

    /// Files an expectation or a quiet time under what it seeks now, or with `None` under nothing.
    pub(super) fn listen(&mut self, at: usize, sought: Option<Arc<Sought>>) {
        let old = std::mem::replace(&mut self[at].sought, sought.clone());
        let Some(audience) = self[at].audience().filter(|_| old != sought) else { return };
        let listeners = self.listeners.entry(audience).or_default();
        old.into_iter().for_each(|old| listeners.change(&old, at, false));
        sought.into_iter().for_each(|new| listeners.change(&new, at, true));
        if listeners.all.is_empty() {
            self.listeners.remove(&audience);
        }
    }

    /// What the step is filed under.
    pub(super) fn sought(&self, at: usize) -> Option<&Arc<Sought>> {
        self[at].sought.as_ref()
    }

    /// The step has `count` tickets from `first` on, for `copies` in all.
    pub(super) fn start_sending(&mut self, at: usize, first: usize, count: usize, copies: u64, deadline: Time) {
        self[at].stage = Stage::Sending { first, count, left: count, deadline };
        self.senders.insert(first, at);
        self.unsent += copies;
    }

    /// The copies of all the steps that are sending.
    pub(super) fn unsent(&self) -> u64 {
        self.unsent
    }

    /// Counts a ticket as sent, and gives the step that it belongs to, if that is still pending.
    pub(super) fn count_sent(&mut self, ticket: usize) -> Option<&mut Pending> {
        let (_, &at) = self.senders.range(..=ticket).next_back()?;
        let pending = self.steps.get_mut(&at)?;
        match &mut pending.stage {
            Stage::Sending { first, count, left, .. } if ticket < *first + *count => {
                *left -= 1;
                self.ready.extend((*left == 0).then_some(at));
                Some(pending)
            }
            _ => None,
        }
    }
}

impl Index<usize> for PendingSteps {
    type Output = Pending;

    fn index(&self, at: usize) -> &Pending {
        &self.steps[&at]
    }
}

impl IndexMut<usize> for PendingSteps {
    fn index_mut(&mut self, at: usize) -> &mut Pending {
        self.steps.get_mut(&at).expect("only a pending step is changed")
    }
}
