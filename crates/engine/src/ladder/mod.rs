//! The ladder of one variant: which trace entries have rows, and how each row reads.

mod bars;
pub(crate) mod decode;
mod layout;
mod rows;
mod veil;
mod why;

use std::collections::BTreeMap;
use std::ops::Range;

use ss7lab_script::run::VariantRun;
use ss7lab_script::runner::Record;
use ss7lab_sim::level::Level;
use ss7lab_sim::topology::Topology;
use ss7lab_sim::trace::{Entry, Event, Units};
use ss7lab_view::{Bar, Detail, Point, Row, Shown};
use ss7lab_wire::Octets;
use ss7lab_wire::framing::{Frame, Framing};
use ss7lab_wire::time::Time;

use bars::Span;
use layout::{Slot, Source};
pub(crate) use veil::played_message;

/// The most rows that one request can have.
pub(crate) const ROWS_PER_WINDOW: usize = 10_000;

/// The records of a variant that come before its first position.
pub(crate) fn preamble_len(run: &VariantRun) -> usize {
    run.records.iter().take_while(|record| record.preamble && record.stop.is_none()).count()
}

/// Laid out once, for the whole run.
pub(crate) struct Ladder {
    slots: Vec<Slot>,
    spans: Vec<Span>,
    /// The slot that shows each record.
    slot_of_record: Vec<Option<usize>>,
    /// Each point's place from the left.
    columns: Vec<usize>,
}

impl Ladder {
    /// Lays the whole run out once, with its bars. Each [`View`] then shows a part of it.
    pub(crate) fn new(level: &dyn Level, run: &VariantRun, shown: Shown, columns: &[Point]) -> Self {
        let ladder = Self::without_bars(level, run, shown, columns);
        Self { spans: bars::spans(run, &ladder.slots, if shown.lower { 0 } else { level.layer() }), ..ladder }
    }

    fn without_bars(level: &dyn Level, run: &VariantRun, shown: Shown, columns: &[Point]) -> Self {
        let slots = layout::lay_out(level, run, shown);
        let mut slot_of_record = vec![None; run.records.len()];
        for (at, slot) in slots.iter().enumerate() {
            if let Some(record) = slot.record {
                slot_of_record[record] = Some(at);
            }
        }
        let column = |name| columns.iter().position(|column| column.name == name).unwrap_or_default();
        let columns = run.variant.setup.topology.point_names().map(column).collect();
        Self { spans: Vec::new(), slots, slot_of_record, columns }
    }
}

/// Every row of a variant that is over, made as it is asked for.
pub(crate) fn whole<T>(
    level: &dyn Level,
    run: &VariantRun,
    columns: &[Point],
    with: impl FnOnce(usize, &dyn Fn(usize) -> Row) -> T,
) -> T {
    let ladder = Ladder::without_bars(level, run, Shown::default(), columns);
    let view = View::new(level, run, &ladder, Moment::end_of(run));
    with(view.len(), &|row| view.row(row))
}

/// How far a run has got.
#[derive(Clone, Copy)]
pub(crate) struct Moment {
    pub done: usize,
    pub trace_len: usize,
    pub now: Time,
}

impl Moment {
    /// The moment at which nothing is still to come.
    pub(crate) fn end_of(run: &VariantRun) -> Self {
        Self { done: run.records.len(), trace_len: run.trace.len(), now: run.end }
    }
}

/// A ladder at one moment: the rows of what has happened, then those of the steps to come.
pub(crate) struct View<'a> {
    level: &'a dyn Level,
    run: &'a VariantRun,
    ladder: &'a Ladder,
    moment: Moment,
    past: usize,
    /// The records still to come that have no row yet.
    upcoming: Vec<usize>,
}

impl<'a> View<'a> {
    /// `ladder` must have been laid out for `run`. Where a point is played by hand, the steps to come are left out.
    pub(crate) fn new(level: &'a dyn Level, run: &'a VariantRun, ladder: &'a Ladder, moment: Moment) -> Self {
        let reached = if moment.done == run.records.len() { usize::MAX } else { moment.trace_len };
        let past = ladder.slots.partition_point(|slot| slot.after <= reached);
        let has_no_row = |record: &usize| ladder.slot_of_record[*record].is_none_or(|slot| slot >= past);
        let last = if veil::is_played(run) { moment.done } else { run.records.len() };
        Self { level, run, ladder, moment, past, upcoming: (moment.done..last).filter(has_no_row).collect() }
    }

    /// The rows that have happened, and those of the steps to come.
    pub(crate) fn len(&self) -> usize {
        self.past + self.upcoming.len()
    }

    /// The row of the last step done, or else the last row that has happened.
    pub(crate) fn focus(&self) -> Option<usize> {
        let last = self
            .moment
            .done
            .checked_sub(1)
            .filter(|&last| !self.run.records[last].preamble || self.run.records[last].stop.is_some());
        last.and_then(|last| self.ladder.slot_of_record[last]).or(self.past.checked_sub(1))
    }

    /// The latest row of each line that has run, and the first of each that has not.
    pub(crate) fn row_of_line(&self) -> BTreeMap<u32, usize> {
        let to_come = self.upcoming.iter().enumerate().rev().map(|(at, &record)| (record, self.past + at));
        let slots = self.ladder.slot_of_record.iter().enumerate();
        let past = slots.filter_map(|(record, slot)| Some((record, slot.filter(|&slot| slot < self.past)?)));
        to_come.chain(past).filter_map(|(record, row)| Some((self.line(record)?, row))).collect()
    }

    /// `row` must be less than [`Self::len`].
    pub(crate) fn row(&self, row: usize) -> Row {
        match row.checked_sub(self.past) {
            Some(ahead) => self.upcoming_row(self.upcoming[ahead]),
            None => self.veiled_row(row).unwrap_or_else(|| self.past_row(&self.ladder.slots[row])),
        }
    }

    /// `row` must be less than [`Self::len`]. A step to come has reasons, but no unit to decode.
    pub(crate) fn detail(&self, row: usize) -> Detail {
        if let Some(detail) = self.veiled_detail(row) {
            return detail;
        }
        match row.checked_sub(self.past) {
            Some(ahead) => Detail { why: self.why_upcoming(self.upcoming[ahead]), decode: None },
            None => Detail { why: self.why(&self.ladder.slots[row]), decode: self.decode(&self.ladder.slots[row]) },
        }
    }

    /// The unit that a row of the past is about.
    pub(crate) fn unit(&self, row: usize) -> Option<(Framing, Octets)> {
        let units = self.units(self.unit_entry(self.ladder.slots[..self.past].get(row)?)?)?;
        Some((self.frame(units).framing, units.frame.clone()))
    }

    /// `offset` is the number of this ladder's first row among all variants.
    pub(crate) fn bars(&self, rows: &Range<usize>, offset: usize) -> Vec<Bar> {
        let bars = self.ladder.spans.iter().filter_map(|span| span.bar(self.moment.trace_len, self.past));
        bars.filter(|bar| bar.first_row < rows.end && bar.last_row >= rows.start)
            .map(|bar| Bar {
                point: self.column(bar.point),
                first_row: bar.first_row + offset,
                last_row: bar.last_row + offset,
                ..bar
            })
            .collect()
    }

    fn topology(&self) -> &'a Topology {
        &self.run.variant.setup.topology
    }

    fn name(&self, point: usize) -> &'a str {
        &self.topology().points[point].name
    }

    /// A point's place from the left.
    fn column(&self, point: usize) -> usize {
        self.ladder.columns[point]
    }

    fn entry(&self, entry: usize) -> &'a Entry {
        &self.run.trace.entries()[entry]
    }

    fn units(&self, entry: usize) -> Option<&'a Units> {
        if let Event::Units(units) = &self.entry(entry).event { Some(units) } else { None }
    }

    fn frame<'u>(&self, units: &'u Units) -> Frame<'u> {
        self.run.variant.setup.frame(units)
    }

    /// The sender and the receiver.
    fn ends(&self, units: &Units) -> [usize; 2] {
        [units.side, 1 - units.side].map(|side| self.topology().links[units.link].ends[side])
    }

    fn record(&self, slot: &Slot) -> Option<&'a Record> {
        slot.record.map(|record| &self.run.records[record])
    }

    /// The preamble's lines are not in the card.
    fn line(&self, record: usize) -> Option<u32> {
        Some(&self.run.records[record]).filter(|record| !record.preamble).map(|record| record.step.line)
    }

    /// The trace entry of the unit that a row is about.
    fn unit_entry(&self, slot: &Slot) -> Option<usize> {
        match slot.source {
            Source::Units { entry, .. } | Source::Band { entry } => Some(entry),
            Source::Step { .. } | Source::Stop => self.record(slot)?.entries.last().copied(),
            Source::Reason { entry } => match self.entry(entry).event {
                Event::Reason { cause, .. } => cause,
                _ => None,
            },
            Source::Variant | Source::Preamble { .. } | Source::Unfit | Source::Report { .. } => None,
        }
    }
}
