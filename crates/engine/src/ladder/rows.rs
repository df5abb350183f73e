//! How each row reads.

use std::collections::BTreeSet;

use ss7lab_script::card::Action;
use ss7lab_script::runner::Record;
use ss7lab_sim::trace::{Event, Fate, Units};
use ss7lab_stack::explain::Prominence;
use ss7lab_view::{Arrow, Band, BitKind, Mark, Row, RowKind, Tone};
use ss7lab_wire::sigtran::Parcel;

use super::View;
use super::decode::line_bits;
use super::layout::{Slot, Source};

impl View<'_> {
    /// Its time counts from the run's origin.
    pub(super) fn past_row(&self, slot: &Slot) -> Row {
        let (variant, record) = (&self.run.variant, self.record(slot));
        let across = |text| RowKind::Across { text };
        let kind = match slot.source {
            Source::Variant => Some(RowKind::Variant { name: variant.name.clone().unwrap_or_default() }),
            Source::Preamble { open } => Some(RowKind::Preamble { state: variant.given.0.clone(), open }),
            Source::Unfit => {
                variant.unfit.as_ref().map(|(reason, _)| RowKind::Note { text: format!("Left out: {reason}.") })
            }
            Source::Units { entry, previous } => self.arrow(slot, entry, previous).map(RowKind::Arrow),
            Source::Reason { entry } | Source::Report { entry } => self.event(slot, entry),
            Source::Band { entry } => self.band(slot, entry).map(RowKind::Band),
            Source::Step { .. } => record.map(|record| self.step(record, record.mark)),
            Source::Stop => record.and_then(|record| record.stop.clone()).map(|stop| match stop.failure {
                Some(failure) => RowKind::Failure(failure),
                None => RowKind::Note { text: stop.reason },
            }),
        };
        let time = slot.entry().map(|entry| self.entry(entry).time).or(record.map(|record| record.time));
        Row {
            seconds: time.map(|time| time.seconds_since(self.run.origin)),
            line: slot.record.and_then(|record| self.line(record)),
            upcoming: false,
            kind: kind.unwrap_or_else(|| across(String::new())),
        }
    }

    /// Drawn from the card's words and not from the trace, so it has no time and does not tell how the step ends.
    pub(super) fn upcoming_row(&self, record: usize) -> Row {
        let step = &self.run.records[record].step;
        let kind = match &step.action {
            Action::Message(message) if message.route.from == message.route.to => {
                RowKind::Report { point: self.column(message.route.from), text: step.text.clone() }
            }
            Action::Message(message) => {
                let (label, detail) = step.text.split_once(' ').unwrap_or((&step.text, ""));
                RowKind::Arrow(Arrow {
                    from: self.column(message.route.from),
                    to: self.column(message.route.to),
                    label: label.into(),
                    detail: detail.into(),
                    count: 1,
                    tone: Tone::Fill,
                    lost: false,
                    measured: None,
                })
            }
            _ => self.step(&self.run.records[record], Mark::Done),
        };
        Row { seconds: None, line: self.line(record), upcoming: true, kind }
    }

    fn step(&self, record: &Record, mark: Mark) -> RowKind {
        let text = record.step.text.clone();
        match &record.step.action {
            Action::Note => RowKind::Note { text },
            Action::Command { point: Some(point), .. } => RowKind::Command { point: self.column(*point), text },
            Action::Check { subject, .. } => {
                RowKind::Check { point: self.column(subject.point().unwrap_or(0)), text, mark }
            }
            Action::Message(_) => match record.entries.last().and_then(|&entry| self.units(entry)) {
                Some(units) => {
                    RowKind::Arrow(Arrow { detail: "still repeating".into(), ..self.plain_arrow(units, None) })
                }
                None => RowKind::Across { text },
            },
            Action::Command { point: None, .. } | Action::Wait(_) | Action::Quiet { .. } | Action::Fault { .. } => {
                RowKind::Across { text }
            }
        }
    }

    fn plain_arrow(&self, units: &Units, previous: Option<&Units>) -> Arrow {
        let frame = self.frame(units);
        let sketch = self.level.sketch_of(frame, previous.map(|previous| &previous.frame[..]), self.topology());
        let [from, to] = self.ends(units).map(|point| self.column(point));
        let (mut label, mut detail, tone) = (sketch.label, sketch.detail, sketch.tone);
        let journey = self.level.journey_of(frame, self.ends(units), self.topology());
        if let Some(journey) = journey.filter(|journey| tone != Tone::Damaged && !detail.contains(journey)) {
            detail = if detail.is_empty() { journey } else { format!("{detail} · {journey}") };
        }
        if self.topology().links.len() > 1 {
            label = format!("{} {label}", self.topology().links[units.link].name);
        }
        // The loss of an association is no message that has gone astray.
        let lost = units.fate == Fate::Lost && !matches!(frame.parcel(), Some(Parcel::Lost(_)));
        Arrow { from, to, label, detail, count: 1, tone, lost, measured: None }
    }

    fn arrow(&self, slot: &Slot, entry: usize, previous: Option<usize>) -> Option<Arrow> {
        let units = self.units(entry)?;
        let mut arrow = self.plain_arrow(units, previous.and_then(|previous| self.units(previous)));
        let remark = self.causes(entry, previous).into_iter().rev().find_map(|it| match it.prominence {
            Prominence::Remark(word) => Some(word),
            _ => None,
        });
        if units.fate == Fate::Corrupted {
            (arrow.tone, arrow.detail) = (Tone::Damaged, "corrupted on the line".into());
        } else if let Some(word) = remark {
            arrow.label = format!("{}, {word}", arrow.label);
        } else if let Some(record) = self.record(slot).filter(|_| units.bits.is_some()) {
            arrow.detail = record.step.text.split_once(' ').map_or("", |(_, fields)| fields).chars().take(40).collect();
            if line_bits(units).iter().any(|bit| bit.kind == BitKind::Stray) {
                arrow.tone = Tone::Damaged;
            }
        }
        let copies = |entry: usize| {
            let (units, elapsed) = (self.units(entry)?, self.moment.now - self.entry(entry).time);
            let whole = elapsed.periods(units.period);
            Some((whole + u64::from(units.period * whole < elapsed)).clamp(1, units.count))
        };
        arrow.count = std::iter::once(entry).chain(self.folded(slot)).filter_map(copies).sum();
        let ended = slot.record.filter(|&record| record < self.moment.done).map(|record| &self.run.records[record]);
        arrow.measured =
            ended.filter(|record| record.entries.last() == Some(&entry)).and_then(|record| record.measured.clone());
        Some(arrow)
    }

    fn event(&self, slot: &Slot, entry: usize) -> Option<RowKind> {
        let (point, reason) = match &self.entry(entry).event {
            Event::Report { point, text, .. } => {
                return Some(RowKind::Report { point: self.column(*point), text: text.to_string() });
            }
            Event::Reason { point, reason, .. } => (point, reason),
            _ => return None,
        };
        let Prominence::Row(text) = reason.explain(&self.topology().names_at(*point)).prominence else { return None };
        Some(RowKind::Event { point: self.column(*point), text, count: 1 + self.folded(slot).count() as u64 })
    }

    fn band(&self, slot: &Slot, entry: usize) -> Option<Band> {
        let [one, other] = self.ends(self.units(entry)?).map(|point| self.column(point));
        let mut band =
            Band { left: one.min(other), right: one.max(other), links: String::new(), rightwards: 0, leftwards: 0 };
        let mut links = BTreeSet::new();
        for units in std::iter::once(entry).chain(self.folded(slot)).filter_map(|entry| self.units(entry)) {
            *if self.column(self.ends(units)[0]) == band.left { &mut band.rightwards } else { &mut band.leftwards } +=
                units.count;
            links.insert(units.link);
        }
        band.links =
            links.into_iter().map(|link| self.topology().links[link].name.as_str()).collect::<Vec<_>>().join(", ");
        Some(band)
    }

    /// The entries folded into a row so far.
    fn folded<'s>(&self, slot: &'s Slot) -> impl Iterator<Item = usize> + use<'s> {
        let trace_len = self.moment.trace_len;
        slot.folded.iter().copied().take_while(move |&entry| entry < trace_len)
    }
}
