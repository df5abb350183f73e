//! Which pending step is looked at next, and when.
//!
//! Within an instant the order is that of the card: first each step that acts or waits, then each expectation. On a
//! real line the limits shift as the lab acts, so there every step is looked at every time.

use std::sync::Arc;

use ss7lab_sim::bench::{Observation, Route};
use ss7lab_wire::time::Time;

use super::pending::{Audience, Listeners};
use super::sought::Sought;
use super::{Pending, Record, Runner, Stage};
use crate::card::Action;
use crate::pattern::Scope;

impl Runner {
    /// The record of a pending step that has ended, if one has.
    pub(super) fn poll_pending(&mut self) -> Option<Record> {
        self.pending.ring(self.now());
        self.poll_ready().or_else(|| self.poll_expectations())
    }

    /// When a pending step must next be looked at, if nothing comes or leaves before.
    pub(super) fn next_wake(&self) -> Time {
        let expectations = self.expectations().filter_map(|(_, it)| self.pending[*it.all.first()?].message());
        let next_look = expectations.map(|message| self.next_look(message)).fold(Time::NEVER, Time::min);
        match self.device {
            Some(_) => self.pending.iter().map(|pending| self.alarm(pending)).fold(next_look, Time::min),
            None => self.pending.next_alarm().min(next_look),
        }
    }

    fn alarm(&self, pending: &Pending) -> Time {
        match (pending.stage, pending.message()) {
            (Stage::Deferred(time) | Stage::Until(time) | Stage::Sending { deadline: time, .. }, _) => time,
            (Stage::Expecting { .. }, Some(message)) => self.gives_up_at(message),
            (Stage::Prompting { .. }, _) => Time::NEVER,
            _ => self.now(),
        }
    }

    fn expectations(&self) -> impl Iterator<Item = (&Audience, &Listeners)> {
        self.pending.listeners.iter().filter(|(audience, _)| !audience.is_quiet)
    }

    fn poll_ready(&mut self) -> Option<Record> {
        let woken: Vec<_> = if self.device.is_some() {
            self.pending.places().collect()
        } else {
            let quiet = self.pending.listeners.iter().filter(|(audience, _)| audience.is_quiet);
            quiet.flat_map(|(_, it)| it.restless.iter().flat_map(|sought| it.group(sought))).collect()
        };
        self.pending.ready.extend(woken);
        let mut from = 0;
        while let Some(&at) = self.pending.ready.range(from..).next() {
            self.pending.ready.remove(&at);
            if let Some(record) = self.poll_step(at) {
                return Some(record);
            }
            self.pending.set_alarm(at, Some(self.alarm(&self.pending[at])));
            self.listen(at, 0);
            if self.pending[at].is_expecting() && (self.device.is_some() || self.now() >= self.alarm(&self.pending[at]))
            {
                self.pending.overdue.insert(at);
            }
            from = at + 1;
        }
        // The steps after one that has sent must see what that led to.
        if self.pending.places().next_back() >= Some(from) {
            self.gather_news();
        }
        None
    }

    /// Files an expectation or a quiet time under what it seeks now. `reached` is as for [`Self::follow`].
    pub(super) fn listen(&mut self, at: usize, reached: u64) {
        let step = self.pending[at].record.step.clone();
        let (route, pattern) = match (&step.action, self.pending[at].stage) {
            (Action::Message(message), Stage::Expecting { .. }) => (&message.route, Some(&message.pattern)),
            (Action::Quiet { route, pattern, .. }, _) => (route, pattern.as_ref()),
            _ => return,
        };
        let sought = Arc::new(Sought::new(route, pattern, self.scope(self.copy(at)), self.pending.may_capture));
        if self.pending.sought(at) != Some(&sought) {
            self.pending.listen(at, Some(sought.clone()));
            if self.pending[at].is_expecting() {
                self.follow(route, &sought, reached);
            }
        }
    }

    /// Notes what a group of expectations matches among the observations kept from earlier: the first of all, and
    /// the first from the serial number that a pass through the lane has `reached`.
    pub(super) fn follow(&mut self, route: &Route, sought: &Arc<Sought>, reached: u64) {
        let audience = Audience::expecting(route);
        let first = self.pending.listeners.get(&audience).and_then(|listeners| listeners.group(sought).next());
        let Some(first) = first.filter(|_| self.inbox.lane(route).keeps_any()) else { return };
        let (step, copy) = (self.pending[first].record.step.clone(), self.copy(first));
        let Action::Message(message) = &step.action else { return };
        let scope = Scope { captures: &self.captures, topology: &self.variant.setup.topology, copy };
        let mut search = |from| self.inbox.first_match(&message.route, &message.pattern, scope, from);
        let oldest = search(0);
        let next = oldest.filter(|&oldest| oldest < reached).and_then(|_| search(reached));
        for serial in oldest.into_iter().chain(next).filter(|&serial| self.inbox.lane(route).is_kept(serial)) {
            let listeners = self.pending.listeners.entry(audience).or_default();
            listeners.leads.entry(serial).or_default().insert(sought.clone());
        }
    }

    /// As [`Self::follow`], for every group that a newly kept value may have changed.
    pub(super) fn follow_restless(&mut self, reached: u64) {
        let groups = self.expectations().flat_map(|(audience, it)| it.restless.iter().map(move |it| (audience, it)));
        for (route, sought) in Vec::from_iter(groups.map(|(audience, it)| (lane_of(audience), it.clone()))) {
            self.follow(&route, &sought, reached);
        }
    }

    fn poll_expectations(&mut self) -> Option<Record> {
        self.follow_restless(0);
        let mut from = 0;
        while let Some(at) = self.next_expectation(from) {
            let step = self.pending[at].record.step.clone();
            if let Action::Message(message) = &step.action
                && let Some(record) = self.poll_expectation(at, message)
            {
                return Some(record);
            }
            from = at + 1;
        }
        None
    }

    /// The first, from this place on, that has something to look at or has run out of time.
    fn next_expectation(&self, from: usize) -> Option<usize> {
        let of_lane = |(audience, listeners): (&Audience, &Listeners)| {
            let lane = self.inbox.lane(&lane_of(audience));
            if lane.has_news() || !listeners.leads.is_empty() {
                listeners.all.range(from..).next().copied()
            } else {
                self.taker(lane.repeating()?).filter(|&at| at >= from)
            }
        };
        self.expectations().filter_map(of_lane).chain(self.pending.overdue.range(from..).next().copied()).min()
    }

    /// The pending expectation that `seen` satisfies. In a `together` it is the first of those that it does.
    pub(super) fn taker(&self, seen: &Observation) -> Option<usize> {
        let listeners = self.pending.listeners.get(&Audience { is_quiet: false, from: seen.from, to: seen.to })?;
        let is_met = |&at: &usize| self.pending[at].message().is_some_and(|it| self.matches(it, seen, self.copy(at)));
        listeners.candidates(seen).filter_map(|mut firsts| firsts.find(is_met)).min()
    }

    /// Makes ready the quiet times that `seen` may break.
    pub(super) fn disturb(&mut self, seen: &Observation) {
        let audience = Audience { is_quiet: true, from: seen.from, to: seen.to };
        let Some(listeners) = self.pending.listeners.get(&audience) else { return };
        let is_broken = |&at: &usize| match &self.pending[at].record.step.action {
            Action::Quiet { route, pattern, .. } => self.intrudes(seen, route, pattern.as_ref()),
            _ => false,
        };
        let groups = listeners.candidates(seen).flatten().filter(is_broken).filter_map(|at| self.pending.sought(at));
        let broken = Vec::from_iter(groups.flat_map(|sought| listeners.group(sought)));
        self.pending.ready.extend(broken);
    }
}

fn lane_of(audience: &Audience) -> Route {
    Route { from: audience.from, to: audience.to, links: Vec::new() }
}
