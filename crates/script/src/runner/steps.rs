//! What each kind of step does, apart from expecting.

use ss7lab_sim::bench::{Observation, Route, Sending, Subject, Weight};
use ss7lab_sim::cause;
use ss7lab_sim::trace::Event;
use ss7lab_sim::value::{Fields, Value};
use ss7lab_view::{Failure, Mark, Measured, Verdict};
use ss7lab_wire::time::{Duration, Time};

use super::expect::is_on;
use super::{Record, Runner, Stage};
use crate::card::{Action, Message, Step};
use crate::limits;
use crate::pattern::{self, Condition, Pattern, Scope, Test};

impl Runner {
    pub(super) fn handle_sent(&mut self, ticket: usize, entry: usize, fields: &Fields) {
        if let Some(pending) = self.pending.count_sent(ticket) {
            pending.record.entries.push(entry);
            pattern::capture(pending.record.step.action.conditions(), fields, &mut self.captures);
        }
    }

    /// Takes a step as far as it can go now, other than by matching what it expects. The record ends it.
    pub(super) fn poll_step(&mut self, at: usize) -> Option<Record> {
        #[cfg(test)]
        super::work::count();
        let (step, now) = (self.pending[at].record.step.clone(), self.now());
        let stage = self.pending[at].stage;
        match stage {
            Stage::Deferred(_) if self.would_hold_up(&step) => {
                let marker = Some(self.place_marker());
                return Some(Record { marker, mark: Mark::Skipped, ..self.pending.remove(at).record });
            }
            Stage::Deferred(due) if now < due => return None,
            Stage::Deferred(_) => (self.pending[at].stage, self.pending[at].began) = (Stage::New, now),
            _ => {}
        }
        if self.pending[at].stage == Stage::New {
            if !matches!(step.action, Action::Message(_)) {
                self.pending[at].record.marker = Some(self.place_marker());
            }
            if let Some(reason) = self.missing_value(&step) {
                return Some(self.pending.remove(at).record.stopped(Verdict::Inconclusive, reason, None));
            }
        }
        match (&step.action, self.pending[at].stage) {
            (_, Stage::Prompting { ticket }) => return self.poll_prompt(at, ticket),
            (Action::Note, _) => return Some(self.pending.remove(at).record),
            (Action::Check { subject, conditions, name }, _) => {
                return self.check_as_cast(at, *subject, conditions, name.as_ref());
            }
            (Action::Message(message), _) => return self.poll_message(at, message),
            (Action::Command { point, name, arguments }, _) => {
                let arguments = self.values_to_send(point.unwrap_or(0), arguments, 0);
                if !point.is_some_and(|point| self.variant.setup.is_device(point))
                    && let Err(reason) = self.bench.command(*point, name, &arguments)
                {
                    return Some(self.pending.remove(at).record.stopped(Verdict::Inconclusive, reason, None));
                }
                if !self.is_done_unasked(&step) {
                    if !self.order_device(at, &arguments) {
                        return None;
                    }
                    self.note_action();
                }
            }
            (Action::Fault { lines, fault }, _) => {
                lines.iter().for_each(|&(link, side)| self.bench.network_mut().apply(link, side, *fault));
                self.note_action();
            }
            (Action::Wait(duration) | Action::Quiet { duration, .. }, _) => {
                let began = self.pending[at].began;
                let (began, end) = match &step.action {
                    Action::Quiet { route, .. } => self.quiet_span(route, began, *duration),
                    _ => (began, began + *duration),
                };
                self.note_wait(at, began, end - began);
                self.pending[at].stage = Stage::Until(end);
                if let Action::Quiet { route, pattern, .. } = &step.action
                    && !self.variant.setup.is_device(route.from)
                    && let Some(broken) = self.broken_quiet(at, route, pattern.as_ref(), began, *duration)
                {
                    return Some(broken);
                }
                if now < end {
                    return None;
                }
            }
        }
        self.ended_at(now, &step);
        Some(self.pending.remove(at).record)
    }

    /// What the step recalls that was never kept, since its line was in a block that did not happen.
    fn missing_value(&self, step: &Step) -> Option<String> {
        if let Action::Message(Message { since: Some(name), .. }) = &step.action
            && !self.marks.contains_key(name)
        {
            return Some(format!("the run never came to `mark {name}`"));
        }
        let conditions = step.action.conditions();
        // A point that cannot show a value cannot be asked for it either, and its line is skipped or only drawn.
        let is_void = match &step.action {
            Action::Message(message) => !message.expected,
            Action::Command { point, .. } => point.is_some_and(|point| self.variant.setup.is_scripted(point)),
            Action::Check { subject, .. } => subject.point().is_some_and(|point| self.variant.setup.is_scripted(point)),
            _ => step.is_unseen,
        };
        let name = conditions.iter().find_map(|it| it.test.missing(&self.captures)).filter(|_| !is_void)?;
        Some(format!("`${name}` has no value, since no line that keeps it was run"))
    }

    pub(super) fn place_marker(&mut self) -> usize {
        let now = self.now();
        self.bench.network_mut().trace_mut().push(now, Event::Step)
    }

    fn poll_message(&mut self, at: usize, message: &Message) -> Option<Record> {
        self.gather_news();
        let now = self.now();
        match self.pending[at].stage {
            Stage::New if message.expected => {
                self.pending[at].stage = self.prompt_for_report(at, message).unwrap_or(Stage::Expecting { seen: 0 });
                None
            }
            Stage::New | Stage::Until(_) => {
                // A script sends in the middle of a window, and at once before a mere deadline.
                let window = message.window.filter(|window| window.earliest > Duration::ZERO);
                let due =
                    window.map_or(now, |window| self.sending_time(message, (window.earliest + window.latest) / 2));
                self.pending[at].stage = Stage::Until(due);
                if now < due {
                    return None;
                }
                self.note_action();
                let refusal = self.send(at, message).err()?;
                Some(self.pending.remove(at).record.stopped(Verdict::Inconclusive, refusal, None))
            }
            Stage::Sending { left: 0, .. } => {
                self.ended_at(now, &self.pending[at].record.step.clone());
                let measured = self.measure(message, now);
                Some(Record { measured, ..self.pending.remove(at).record })
            }
            Stage::Sending { deadline, .. } if now >= deadline => {
                let since = self.bench.obstacle(&message.route).map(|it| format!(", and {it}")).unwrap_or_default();
                let reason = format!(
                    "{} could not send {}: it never left{since}",
                    self.name(message.route.from),
                    message.pattern.names[0]
                );
                Some(self.pending.remove(at).record.stopped(Verdict::Inconclusive, reason, None))
            }
            Stage::Deferred(_) | Stage::Sending { .. } | Stage::Expecting { .. } | Stage::Prompting { .. } => None,
        }
    }

    fn send(&mut self, at: usize, Message { route, pattern, count, window, .. }: &Message) -> Result<(), String> {
        let copies = count.unwrap_or(1);
        if self.pending.unsent() + copies > limits::UNSENT {
            return Err(format!("the messages waiting to be sent have passed the limit of {}", limits::UNSENT));
        }
        let rises = pattern.conditions.iter().any(|condition| matches!(condition.test, Test::Rising(_)));
        let (sendings, count) = if rises { (copies as usize, None) } else { (1, *count) };
        let within = window.filter(|window| window.earliest == Duration::ZERO).map(|window| window.latest);
        let deadline = self.now() + self.deadline + within.unwrap_or_default() + Duration::from_secs(copies);
        self.pending.start_sending(at, self.tickets, sendings, copies, deadline);
        for copy in 0..sendings {
            let fields = self.values_to_send(route.from, &pattern.conditions, copy as u64);
            self.bench.send(Sending {
                ticket: self.tickets,
                route,
                message: pattern.names[0],
                fields,
                count,
                within,
            })?;
            self.tickets += 1;
        }
        Ok(())
    }

    fn broken_quiet(
        &mut self,
        at: usize,
        route: &Route,
        pattern: Option<&Pattern>,
        began: Time,
        duration: Duration,
    ) -> Option<Record> {
        if let Some(pattern) = pattern {
            let scope = Scope { captures: &self.captures, topology: &self.variant.setup.topology, copy: 0 };
            self.inbox.first_match(route, pattern, scope, 0)?;
        }
        // A report takes no time, so one that the step before caused comes at the very start.
        let is_recent = |seen: &&Observation| seen.time > began || seen.time == began && seen.from == seen.to;
        let recent = self.inbox.lane(route).unread().rev().take_while(is_recent);
        let intruder = { recent }.find(|seen| self.intrudes(seen, route, pattern))?.clone();
        let record = self.pending.remove(at).record;
        Some(self.intrusion(record, &intruder, pattern, began, duration))
    }

    pub(super) fn intrudes(&self, seen: &Observation, route: &Route, pattern: Option<&Pattern>) -> bool {
        let is_new = !matches!(seen.weight, Weight::Echo | Weight::Routine);
        is_on(route, seen) && pattern.map_or(is_new, |it| it.matches(seen.message, &seen.fields, self.scope(0)))
    }

    pub(super) fn intrusion(
        &self,
        record: Record,
        intruder: &Observation,
        pattern: Option<&Pattern>,
        began: Time,
        duration: Duration,
    ) -> Record {
        let what = pattern.map_or("nothing new".into(), |pattern| format!("no {}", pattern.show(self.scope(0))));
        let expected = format!("{what} for {duration}");
        let received = format!("{} after {}", intruder.message, (intruder.time - began).reading());
        let reason = format!("expected {expected} from {}, but it sent {received}", self.name(intruder.from));
        let record = Record { entries: vec![intruder.entry], ..record };
        record.failed(reason, Failure { expected, received, differences: Vec::new(), window: None })
    }

    /// The readings that `conditions` ask for, as far as the point's role can show them.
    pub(super) fn readings(&mut self, subject: Subject, conditions: &[Condition]) -> (Vec<Condition>, Fields) {
        self.bench.network_mut().catch_up();
        let read = |it: &Condition| Some((it.clone(), (it.param.name, self.bench.read(subject, it.param.name)?)));
        let (shown, values) = conditions.iter().filter_map(read).unzip();
        (shown, Fields(values))
    }

    /// Judges the `values` read for `shown`, which are some of `conditions`.
    pub(super) fn check(
        &mut self,
        mut record: Record,
        subject: Subject,
        conditions: &[Condition],
        name: Option<&String>,
        (shown, values): (Vec<Condition>, Fields),
    ) -> Record {
        if let (Some(name), Some(first), Some((_, value))) = (name, shown.first(), values.0.first()) {
            let (number, text) = match value {
                Value::Duration(duration) => (duration.as_secs_f64(), duration.reading()),
                other => (other.number().unwrap_or_default() as f64, other.to_string()),
            };
            record.measured =
                Some(Measured { name: name.clone(), value: number, text, allowed: first.allowed(self.scope(0)) });
        }
        let differences = pattern::differences(&shown, &values, self.scope(0));
        if differences.is_empty() {
            pattern::capture(&shown, &values, &mut self.captures);
            return Record { mark: if shown.len() < conditions.len() { Mark::Skipped } else { Mark::Done }, ..record };
        }
        let list = |side: fn(&ss7lab_view::Difference) -> &String| {
            differences.iter().map(|it| format!("{}={}", it.field, side(it))).collect::<Vec<_>>().join(" ")
        };
        let (expected, received) = (list(|it| &it.expected), list(|it| &it.received));
        let reason = format!("expected {expected}{}, but found {received}", self.place(subject));
        let topology = &self.variant.setup.topology;
        for (subject, name) in differences.iter().flat_map(|it| cause::companions(subject, &it.field, topology)) {
            let reading = self.bench.read(subject, name).map(|value| format!("{name}={value}{}", self.place(subject)));
            record.beside.extend(reading.filter(|reading| !record.beside.contains(reading)));
        }
        record.failed(reason, Failure { expected, received, differences, window: None })
    }

    /// As ` at A`.
    pub(super) fn place(&self, subject: Subject) -> String {
        match subject {
            Subject::Network => String::new(),
            Subject::Point(point) => format!(" at {}", self.name(point)),
            Subject::Link(point, link) => {
                format!(" for {} at {}", self.variant.setup.topology.links[link].name, self.name(point))
            }
            Subject::Pair(from, to) => format!(" from {} to {}", self.name(from), self.name(to)),
        }
    }
}
