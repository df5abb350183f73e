//! Matching what arrives against the lines that expect it.

use std::collections::BTreeSet;
use std::sync::Arc;

use ss7lab_sim::bench::{Observation, Route, Weight};
use ss7lab_sim::value::Kind;
use ss7lab_view::{Failure, Measured, MissedWindow};
use ss7lab_wire::time::{self, Duration, Time};

use super::lag::Moment;
use super::pending::Audience;
use super::sought::Sought;
use super::{Record, Runner, Stage};
use crate::card::{Action, Message, Window};
use crate::pattern::{self, Pattern};

pub(super) fn is_on(route: &Route, seen: &Observation) -> bool {
    route.links.is_empty() || seen.link.is_some_and(|link| route.links.contains(&link))
}

impl Runner {
    pub(super) fn matches(&self, message: &Message, seen: &Observation, copy: u64) -> bool {
        is_on(&message.route, seen) && message.pattern.matches(seen.message, &seen.fields, self.scope(copy))
    }

    /// What its window is measured from.
    pub(super) fn moment(&self, message: &Message) -> Moment {
        message.since.as_ref().and_then(|name| self.marks.get(name)).copied().unwrap_or(self.mark)
    }

    pub(super) fn window(&self, message: &Message) -> Window {
        message.window.unwrap_or(Window { earliest: Duration::ZERO, latest: self.deadline })
    }

    /// A timer set to the very end of its range must pass, so each limit has this much slack.
    pub(super) fn slack(&self, limit: Duration) -> Duration {
        self.resolution.min(limit / 50)
    }

    pub(super) fn latest(&self, message: &Message) -> Time {
        let latest = self.window(message).latest;
        self.start(message) + latest + self.slack(latest) + self.allowance(message)[1] + self.benefit_of_doubt(message)
    }

    /// A time that is being measured is given as long again, so that the verdict can say how late it was.
    pub(super) fn gives_up_at(&self, message: &Message) -> Time {
        self.latest(message) + self.window(message).latest * message.name.is_some().into()
    }

    pub(super) fn measure(&self, message: &Message, came: Time) -> Option<Measured> {
        let value = came.seconds_since(self.start(message));
        Some(Measured {
            name: message.name.clone()?,
            value,
            text: time::reading(value),
            allowed: self.window(message).to_string(),
        })
    }

    /// Offers the lane's observations to the expectations that wait on it, in the order in which they came. Any that
    /// none will take, and that cannot be kept or passed over, fails the one at `at`.
    pub(super) fn poll_expectation(&mut self, at: usize, message: &Message) -> Option<Record> {
        let (route, mut reached) = (&message.route, 0);
        while let Some((serial, groups)) = self.next_to_offer(route, reached) {
            reached = serial + 1;
            let record = self.offer(at, message, serial);
            groups.iter().for_each(|sought| self.follow(route, sought, reached));
            if record.is_some() {
                return record;
            }
        }
        let repeating = self.inbox.lane(route).repeating().filter(|seen| self.matches(message, seen, self.copy(at)));
        if let Some(seen) = repeating.filter(|_| self.next_look(message) == Time::NEVER).cloned() {
            self.pending[at].record.marker = Some(self.place_marker());
            self.pending[at].stage = Stage::Expecting { seen: message.count.unwrap_or(1) - 1 };
            return self.take(at, &seen, self.start(message).min(self.now()).max(self.mark.time));
        }
        (self.now() >= self.gives_up_at(message)).then(|| self.silence(at, message))
    }

    /// One that was kept and now has a match, with the groups that it was noted for, or else one that is new.
    fn next_to_offer(&mut self, route: &Route, from: u64) -> Option<(u64, BTreeSet<Arc<Sought>>)> {
        let leads = &mut self.pending.listeners.get_mut(&Audience::expecting(route))?.leads;
        match leads.range(from..).next() {
            Some((&serial, _)) => leads.remove_entry(&serial),
            None => Some((self.inbox.offer(route)?, BTreeSet::new())),
        }
    }

    fn offer(&mut self, at: usize, message: &Message, serial: u64) -> Option<Record> {
        let seen = self.inbox.lane(&message.route).get(serial)?;
        let taker = self.taker(seen);
        if taker.is_none() && matches!(seen.weight, Weight::Aside | Weight::Routine) {
            return None;
        }
        let seen = seen.clone();
        self.inbox.read(&message.route, serial);
        match taker {
            Some(taker) => {
                if let Some(record) = self.take(taker, &seen, seen.time) {
                    return Some(record);
                }
                // It wants more copies, and both it and what it has kept may now match others.
                self.listen(taker, serial + 1);
                self.follow_restless(serial + 1);
            }
            None if seen.weight == Weight::Echo || self.is_stale(&seen) => {}
            None if message.eventually => self.pass_over(&seen),
            None => return Some(self.mismatch(at, message, &seen)),
        }
        None
    }

    /// How many copies the expectation at `at` has had.
    pub(super) fn copy(&self, at: usize) -> u64 {
        if let Stage::Expecting { seen } = self.pending[at].stage { seen } else { 0 }
    }

    /// Counts `seen` towards a pending expectation. Returns the record if that ends it.
    fn take(&mut self, at: usize, seen: &Observation, came: Time) -> Option<Record> {
        let step = self.pending[at].record.step.clone();
        let Action::Message(message) = &step.action else { return None };
        let (copy, window) = (self.copy(at), self.window(message));
        pattern::capture(&message.pattern.conditions, &seen.fields, &mut self.captures);
        self.pending[at].stage = Stage::Expecting { seen: copy + 1 };
        self.pending[at].record.entries.push(seen.entry);

        let is_early = window.earliest > Duration::ZERO
            && came + self.slack(window.earliest) + self.allowance(message)[0] + self.earliness_in_doubt(message)
                < self.start(message) + window.earliest;
        let is_late = came > self.latest(message);
        if !is_early && !is_late && copy + 1 < message.count.unwrap_or(1) {
            return None;
        }
        let record = Record { measured: self.measure(message, came), ..self.pending.remove(at).record };
        if !is_early && !is_late {
            return Some(self.accept(record, message, seen, came));
        }
        let (elapsed, how) = (came.seconds_since(self.start(message)), if is_early { "early" } else { "late" });
        let name = message.name.as_ref().map_or(String::new(), |name| format!(" for {name}"));
        let received = format!("{} after {}", seen.message, time::reading(elapsed));
        let reason = format!("{} sent {received}, too {how}: the range{name} is {window}", self.name(seen.from));
        let expected = format!("{} after {window}", message.pattern.show(self.scope(copy)));
        let window = Some(missed(window, Some(elapsed)));
        let record = record.failed(reason, Failure { expected, received, differences: Vec::new(), window });
        Some(if is_late { self.unless_held_up(record, message, came) } else { record })
    }

    /// An error message that came in place of what was expected, with the named code that says why.
    fn show_refusal(&self, pattern: &Pattern, seen: &Observation) -> Option<String> {
        let term =
            self.messages.iter().find(|term| term.name == seen.message && !pattern.names.contains(&term.name))?;
        let code = term.params.iter().find(|it| it.name == "code" && matches!(it.kind, Kind::Notation(_)))?;
        Some(format!(
            "{} code={}",
            term.name,
            code.kind.show(seen.fields.get(code.name)?, &self.variant.setup.topology)
        ))
    }

    fn mismatch(&mut self, at: usize, message: &Message, seen: &Observation) -> Record {
        let (pattern, scope) = (&message.pattern, self.scope(self.copy(at)));
        let received = self.show_refusal(pattern, seen);
        let received = received.unwrap_or_else(|| pattern.show_received(seen.message, &seen.fields, scope.topology));
        let expected = pattern.show(scope);
        let differences = match pattern.names.contains(&seen.message) {
            true => pattern::differences(&pattern.conditions, &seen.fields, scope),
            false => Vec::new(),
        };
        let reason = format!("expected {expected} from {}, but it sent {received}", self.name(seen.from));
        let mut record = self.pending.remove(at).record;
        record.entries.push(seen.entry);
        self.unless_crossed(record.failed(reason, Failure { expected, received, differences, window: None }), seen)
    }

    fn silence(&mut self, at: usize, message: &Message) -> Record {
        let (pattern, scope, window) = (&message.pattern, self.scope(self.copy(at)), self.window(message));
        let expected = pattern.show(scope);
        let lane = self.inbox.lane(&message.route);
        let near_miss = lane.unread().rfind(|seen| pattern.names.contains(&seen.message));
        let nearest = lane.repeating().or(near_miss);
        let received = nearest.map_or("nothing".into(), |seen| {
            let link = seen
                .link
                .filter(|_| !is_on(&message.route, seen))
                .map(|link| format!(" on {}", scope.topology.links[link].name));
            let shown = pattern.show_received(seen.message, &seen.fields, scope.topology);
            format!("only {}{shown}{}", if seen.lasting { "more " } else { "" }, link.unwrap_or_default())
        });
        let differences = nearest
            .filter(|seen| pattern.names.contains(&seen.message))
            .map_or(Vec::new(), |seen| pattern::differences(&pattern.conditions, &seen.fields, scope));
        let name = message.name.as_ref().map_or(String::new(), |name| format!(" ({name})"));
        let sender = self.name(message.route.from);
        let reason = format!("expected {expected} from {sender} within {}{name}, but {received} came", window.latest);
        let failure = Failure { expected, received, differences, window: Some(missed(window, None)) };
        let record = self.pending.remove(at).record.failed(reason, failure);
        self.unless_held_up(record, message, self.now())
    }
}

fn missed(window: Window, came: Option<f64>) -> MissedWindow {
    MissedWindow { earliest: window.earliest.as_secs_f64(), latest: window.latest.as_secs_f64(), came }
}
