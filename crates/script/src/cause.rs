//! What led to a failed check, or to a silence where a message was due.

use ss7lab_sim::bench::Subject;
use ss7lab_sim::cause::History;
use ss7lab_view::Why;

use crate::card::Action;
use crate::pattern::Condition;
use crate::run::VariantRun;
use crate::runner::Record;

impl VariantRun {
    /// Empty unless the run failed in one of those two ways.
    pub fn cause(&self) -> Vec<Why> {
        let Some(record) = self.records.last() else { return Vec::new() };
        let Some(failure) = record.stop.as_ref().and_then(|stop| stop.failure.as_ref()) else { return Vec::new() };
        let setup = &self.variant.setup;
        let history = History { entries: self.trace.entries(), topology: &setup.topology, origin: self.origin };
        match &record.step.action {
            Action::Check { subject, conditions, .. } => {
                let is_wrong = |it: &&Condition| failure.differences.iter().any(|wrong| wrong.field == it.param.name);
                self.cause_of_readings(&history, record, *subject, &Vec::from_iter(conditions.iter().filter(is_wrong)))
            }
            Action::Message(message) if record.entries.is_empty() && !setup.is_device(message.route.from) => {
                Vec::from_iter(history.last_decision(message.route.from))
            }
            _ => Vec::new(),
        }
    }

    fn cause_of_readings(
        &self,
        history: &History<'_>,
        record: &Record,
        subject: Subject,
        wrong: &[&Condition],
    ) -> Vec<Why> {
        let meaning = |it: &&Condition| {
            let stop = if it.param.help.ends_with(['.', '?']) { "" } else { "." };
            Why::uncited(format!("The reading “{}”: {}{stop}", it.param.name, it.param.help))
        };
        let mut cause = Vec::from_iter(wrong.iter().map(meaning));
        if !record.beside.is_empty() {
            cause.push(Why::uncited(format!("At that moment: {}.", record.beside.join(", "))));
        }
        // Equipment does not tell its reasons.
        if subject.point().is_some_and(|point| self.variant.setup.is_device(point)) {
            return cause;
        }
        let mut entries = Vec::from_iter(wrong.iter().flat_map(|it| history.leading_to(subject, it.param.name)));
        entries.sort_unstable();
        entries.dedup();
        cause.extend(entries.iter().filter_map(|&entry| history.tell(entry)));
        if entries.is_empty() {
            let who = subject.point().map_or("any point", |point| &history.topology.points[point].name);
            cause.push(Why::uncited(format!(
                "The trace has no transition, discard or expiry at {who} that bears on it."
            )));
        } else if let Some(later) = self.last_prompting(subject, entries[entries.len() - 1]) {
            let (line, text) = (later.step.line, &later.step.text);
            cause.push(Why::uncited(format!("Line {line} ({text}) came later, and led to no such decision.")));
        }
        cause
    }

    /// The last order or scripted message to the point, if it came after the trace's entry `since`.
    fn last_prompting(&self, subject: Subject, since: usize) -> Option<&Record> {
        let point = subject.point()?;
        let last = self.records.iter().rfind(|record| match &record.step.action {
            Action::Command { point: to, .. } => *to == Some(point),
            Action::Message(message) => !message.expected && message.route.to == point,
            _ => false,
        })?;
        (!last.preamble && last.marker.or(last.entries.first().copied())? > since).then_some(last)
    }
}
