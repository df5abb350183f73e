//! The reasons behind a row, in sentences.

use std::collections::BTreeSet;

use ss7lab_script::card::Action;
use ss7lab_script::runner::Record;
use ss7lab_sim::cause::History;
use ss7lab_sim::level::{Stratum, Term};
use ss7lab_sim::trace::{Entry, Event, Fate};
use ss7lab_stack::explain::Explanation;
use ss7lab_view::{Mark, Why};
use ss7lab_wire::framing::Framing;
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::time::Duration;

use super::View;
use super::layout::{Slot, Source};

/// How far along the trace to look for a unit's causes and effects.
const REACH: usize = 2000;
/// How long a message may have waited for its link.
const QUEUEING: Duration = Duration::from_secs(1);
const SENTENCES: usize = 3;

fn plain(sentence: impl Into<String>) -> Why {
    Why { sentence: sentence.into(), clause: String::new() }
}

fn cited(explanation: Explanation) -> Why {
    Why { sentence: explanation.sentence, clause: explanation.clause.into() }
}

fn help(terms: &[Term], name: &str) -> Option<Why> {
    terms.iter().find(|term| term.name == name).map(|term| plain(term.help))
}

impl View<'_> {
    /// For a row that has happened, from the trace around it.
    pub(super) fn why(&self, slot: &Slot) -> Vec<Why> {
        let record = self.record(slot);
        match slot.source {
            Source::Variant => {
                vec![plain("The card starts again from its given state, with this variant's lines in place.")]
            }
            Source::Unfit => vec![plain("Give that point the role \"script\" to run this part.")],
            Source::Preamble { .. } => {
                let state = help(
                    &self.level.vocabulary().givens,
                    self.run.variant.given.0.split(' ').next().unwrap_or_default(),
                );
                state
                    .into_iter()
                    .chain([plain("The lab really runs the steps that lead here. They are folded away.")])
                    .collect()
            }
            Source::Units { entry, previous } => self.why_units(entry, previous),
            Source::Reason { entry } => self.at_same_instant(entry).take(SENTENCES).map(cited).collect(),
            Source::Band { .. } => vec![plain(
                "Numbered test messages on every SLS crossed these links from this time on, until the next \
                 thing happened. The first is decoded below.",
            )],
            Source::Report { entry } => self.why_report(entry),
            Source::Step { entry } => {
                let is_command = record.is_some_and(|record| matches!(record.step.action, Action::Command { .. }));
                let effects = self.at_same_instant(entry + 1).take(if is_command { SENTENCES } else { 0 });
                record.and_then(|record| self.why_step(record)).into_iter().chain(effects.map(cited)).collect()
            }
            Source::Stop => {
                let verdict = record
                    .and_then(|record| record.stop.as_ref())
                    .map(|stop| plain(format!("The card {}.", phrase(&stop.reason))));
                let causes = self.unit_entry(slot).map(|entry| self.causes(entry, None)).unwrap_or_default();
                verdict.into_iter().chain(causes.into_iter().map(cited)).collect()
            }
        }
    }

    /// The trace entry that a row of the past shows.
    pub(crate) fn entry_of(&self, row: usize) -> Option<usize> {
        self.ladder.slots.get(row)?.entry()
    }

    /// As the row's detail has them, but for a check or a failure they are what led to it.
    pub(crate) fn reasons(&self, row: usize) -> Vec<Why> {
        let Some(slot) = self.ladder.slots.get(row) else { return Vec::new() };
        match self.record(slot).map(|record| (record, &record.step.action)) {
            Some((record, Action::Check { .. })) if record.stop.is_some() => self.run.cause(),
            Some((record, Action::Check { subject, conditions, .. })) => {
                let entries = &self.run.trace.entries()[..record.trace_len];
                let history = History { entries, topology: self.topology(), origin: self.run.origin };
                let led =
                    BTreeSet::from_iter(conditions.iter().flat_map(|it| history.leading_to(*subject, it.param.name)));
                led.into_iter().filter_map(|entry| history.tell(entry)).collect()
            }
            _ => match slot.source {
                Source::Stop => [self.why(slot), self.run.cause()].concat(),
                // What the receiver makes of a message comes after it.
                Source::Units { entry, previous } => {
                    self.why(slot).into_iter().take(self.causes(entry, previous).len().max(1)).collect()
                }
                _ => self.why(slot),
            },
        }
    }

    /// Only the vocabulary's help on the message or order, since nothing has happened yet.
    pub(super) fn why_upcoming(&self, record: usize) -> Vec<Why> {
        let about = match &self.run.records[record].step.action {
            Action::Message(message) => help(&self.level.vocabulary().messages, message.pattern.names[0]),
            Action::Command { name, .. } => self.command_help(name),
            _ => None,
        };
        std::iter::once(plain("This step is still to come.")).chain(about).collect()
    }

    /// What the sender decided while the unit before this one was leaving or, above level 2, in
    /// the instant in which it made the message.
    pub(super) fn causes(&self, entry: usize, previous: Option<usize>) -> Vec<Explanation> {
        let Some(units) = self.units(entry) else { return Vec::new() };
        let (start, sender) = (self.entry(entry).time, self.ends(units)[0]);
        let is_upper = self.level.layer() > 2 && self.level.stratum_of(self.frame(units)) == Stratum::Own;
        let wait = previous.and_then(|previous| self.units(previous)).unwrap_or(units).period;
        // An association takes each message as it is made.
        let queueing = if self.frame(units).framing == Framing::M3ua { Duration::ZERO } else { QUEUEING };
        let (wait, first) = if is_upper { (queueing, 0) } else { (wait, previous.map_or(0, |it| it + 1)) };
        let before = &self.run.trace.entries()[first.max(entry.saturating_sub(REACH))..entry];
        let recent = before.iter().rev().take_while(|it| start - it.time <= wait);
        let own = recent.filter(|it| match &it.event {
            Event::Reason { point, reason, .. } if is_upper => {
                *point == sender && self.level.is_cause_of(reason, self.frame(units), self.topology())
            }
            Event::Reason { point, link, .. } => *point == sender && *link == Some(units.link),
            _ => false,
        });
        let mut causes: Vec<_> =
            own.take(if is_upper { 1 } else { SENTENCES }).filter_map(|it| self.explain(it)).collect();
        causes.reverse();
        causes
    }

    fn why_units(&self, entry: usize, previous: Option<usize>) -> Vec<Why> {
        let Some(units) = self.units(entry) else { return Vec::new() };
        let mut why: Vec<_> = self.causes(entry, previous).into_iter().map(cited).collect();
        if why.is_empty() {
            why.push(plain(self.level.sketch_of(self.frame(units), None, self.topology()).help));
        }
        why.extend(match units.fate {
            Fate::Intact => None,
            Fate::Corrupted => Some(plain("The line damaged this unit on its way.")),
            Fate::Lost => match self.frame(units).parcel() {
                None => Some(plain("The line is broken, so the far end gets nothing but ones.")),
                Some(Parcel::Lost(_)) => None,
                Some(_) => Some(plain("The path is broken. SCTP sends this again if it is mended in time.")),
            },
        });
        let after = self.run.trace.entries()[entry..self.moment.trace_len.max(entry)].iter().take(REACH);
        let effects = after.filter(|it| matches!(it.event, Event::Reason { cause, .. } if cause == Some(entry)));
        why.extend(effects.take(SENTENCES).filter_map(|it| self.explain(it)).map(cited));
        why
    }

    fn command_help(&self, name: &str) -> Option<Why> {
        help(&self.level.vocabulary().commands, name).or(help(&self.level.vocabulary().actions, name))
    }

    /// What the report means, after what the point decided just before it.
    fn why_report(&self, entry: usize) -> Vec<Why> {
        let Entry { time, event: Event::Report { point, text, .. } } = self.entry(entry) else { return Vec::new() };
        let mut before = self.run.trace.entries()[..entry].iter().rev().take_while(|it| it.time == *time);
        let cause = before.find(|it| matches!(it.event, Event::Reason { point: at, .. } if at == *point));
        let meaning = help(&self.level.vocabulary().reports, text.split(' ').next().unwrap_or_default());
        cause.and_then(|it| self.explain(it)).map(cited).into_iter().chain(meaning).collect()
    }

    fn why_step(&self, record: &Record) -> Option<Why> {
        Some(match &record.step.action {
            // Above level 2 a scripted point runs real procedures, and so obeys.
            Action::Command { point: Some(point), name, .. }
                if self.run.variant.setup.is_scripted(*point) && self.level.layer() == 2 =>
            {
                let help = self.command_help(name)?.sentence;
                plain(format!(
                    "{help} {} is scripted, so the card's lines say what it does about it.",
                    self.name(*point)
                ))
            }
            Action::Command { name, .. } => self.command_help(name)?,
            Action::Check { subject, .. } => {
                let name = subject.point().map_or("the network", |point| self.name(point));
                plain(match record.mark {
                    Mark::Done => format!("The card looks inside {name}, and finds what it should."),
                    Mark::Skipped => format!("In its role, {name} cannot show this, so the check is skipped."),
                    Mark::Failed => format!("The card looks inside {name}, and finds something else."),
                })
            }
            Action::Message(message) => plain(format!(
                "{} is still repeating this unit, which is what the line asks for.",
                self.name(message.route.from)
            )),
            Action::Wait(_) => plain("Time passes. Whatever arrives meanwhile is kept for the lines that follow."),
            Action::Quiet { route, .. } => {
                plain(format!("The card fails if {} sends anything of the kind in this time.", self.name(route.from)))
            }
            Action::Fault { .. } => plain(
                "The line changes from the next unit on. Neither end is told: each has only what it receives \
                 to go by.",
            ),
            Action::Note => plain(record.step.text.clone()),
        })
    }

    /// The reasons given in one go from `entry` on.
    fn at_same_instant(&self, entry: usize) -> impl Iterator<Item = Explanation> {
        let rest = self.run.trace.entries().get(entry..self.moment.trace_len).unwrap_or_default();
        let in_one_go =
            |it: &&Entry| it.time == rest[0].time && matches!(it.event, Event::Reason { .. } | Event::Timer { .. });
        rest.iter().take_while(in_one_go).filter_map(|it| self.explain(it))
    }

    fn explain(&self, entry: &Entry) -> Option<Explanation> {
        let Event::Reason { point, reason, .. } = &entry.event else { return None };
        Some(reason.explain(&self.topology().names_at(*point)))
    }
}

/// A verdict's reason, to follow "The card".
fn phrase(reason: &str) -> String {
    if reason.starts_with("expected") { reason.into() } else { format!("stops here: {reason}") }
}
