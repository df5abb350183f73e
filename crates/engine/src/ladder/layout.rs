//! Chooses the trace entries that have rows, and folds those that recur.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::ops::Range;

use ss7lab_script::card::Action;
use ss7lab_script::run::VariantRun;
use ss7lab_sim::level::{Level, Stratum};
use ss7lab_sim::trace::{Event, Fate};
use ss7lab_stack::explain::Prominence;
use ss7lab_view::Shown;

use super::preamble_len;

/// When one step brings more rows than this that no line asked for, those that are alike are folded.
const ROWS_BEFORE_FOLDING: usize = 12;

/// What a row stands for. Each `entry` is an index into the trace.
#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    Variant,
    Preamble {
        open: bool,
    },
    /// The roles cannot run this variant.
    Unfit,
    /// `previous` is the run of units before it on the same line.
    Units {
        entry: usize,
        previous: Option<usize>,
    },
    Reason {
        entry: usize,
    },
    Report {
        entry: usize,
    },
    /// The first test message on a linkset in one step. The rest are folded into it.
    Band {
        entry: usize,
    },
    Step {
        entry: usize,
    },
    /// What ended the run.
    Stop,
}

/// A row's place in the ladder. Its words are made only when it is asked for.
#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub source: Source,
    /// It is shown once the trace has this many entries.
    pub after: usize,
    pub record: Option<usize>,
    /// Later entries of the same kind, folded into it.
    pub folded: Vec<usize>,
}

impl Slot {
    fn new(source: Source, after: usize, record: Option<usize>) -> Self {
        Self { source, after, record, folded: Vec::new() }
    }

    /// `None` for a heading, and for the row that ends the run.
    pub(super) fn entry(&self) -> Option<usize> {
        match self.source {
            Source::Units { entry, .. }
            | Source::Reason { entry }
            | Source::Report { entry }
            | Source::Band { entry }
            | Source::Step { entry } => Some(entry),
            Source::Variant | Source::Preamble { .. } | Source::Unfit | Source::Stop => None,
        }
    }
}

/// What rows must share to be folded together.
#[derive(PartialEq, Eq, Hash)]
enum Likeness<'a> {
    Units { link: usize, side: usize, fate: Fate, frame: &'a [u8] },
    Reason { point: usize, link: Option<usize>, brief: String },
    Band { linkset: &'a str },
}

/// The slots of the whole run, in order. A preamble in which the run stopped is open, whatever `shown` says.
pub(super) fn lay_out(level: &dyn Level, run: &VariantRun, shown: Shown) -> Vec<Slot> {
    let mut layout =
        Layout { level, shown, run, record_of_entry: BTreeMap::new(), latest: BTreeMap::new(), slots: Vec::new() };
    for (index, record) in run.records.iter().enumerate() {
        // A line that matched a unit already being repeated has a row of its own.
        let entries = if record.marker.is_some() { record.marker.as_slice() } else { &record.entries };
        layout.record_of_entry.extend(entries.iter().map(|&entry| (entry, index)));
    }
    layout.slots.extend(run.variant.name.is_some().then(|| Slot::new(Source::Variant, 0, None)));
    if run.variant.unfit.is_some() {
        layout.slots.push(Slot::new(Source::Unfit, 0, None));
        return layout.slots;
    }
    let stopped = run.records.last().filter(|last| last.stop.is_some());
    let open = shown.preamble || stopped.is_some_and(|last| last.preamble);
    layout.slots.extend((run.variant.preamble_ops > 0).then(|| Slot::new(Source::Preamble { open }, 0, None)));
    let (mut start, hidden) = (0, if open { 0 } else { preamble_len(run) });
    for (index, record) in run.records.iter().enumerate() {
        // Bands are drawn where a line lets the traffic run, not between the messages of a procedure.
        let has_bands = matches!(record.step.action, Action::Wait(_) | Action::Quiet { .. });
        if index >= hidden {
            layout.place(start..record.trace_len, has_bands);
        } else {
            // A hidden unit is still the one before the next on its line.
            (start..record.trace_len).for_each(|entry| _ = layout.candidate(entry, has_bands));
        }
        start = record.trace_len;
    }
    layout.slots.extend(stopped.map(|_| Slot::new(Source::Stop, usize::MAX, Some(run.records.len() - 1))));
    layout.slots
}

struct Layout<'a> {
    level: &'a dyn Level,
    shown: Shown,
    run: &'a VariantRun,
    record_of_entry: BTreeMap<usize, usize>,
    /// The latest run of units from each side of each link.
    latest: BTreeMap<(usize, usize), usize>,
    slots: Vec<Slot>,
}

impl<'a> Layout<'a> {
    /// An entry's row, with its likeness if it may be folded. Ask for each entry once, in order.
    fn candidate(&mut self, entry: usize, has_bands: bool) -> Option<(Slot, Option<Likeness<'a>>)> {
        let setup = &self.run.variant.setup;
        let record = self.record_of_entry.get(&entry).copied();
        let (source, likeness) = match &self.run.trace.entries()[entry].event {
            Event::Units(units) => {
                let (link, side, fate) = (units.link, units.side, units.fate);
                let (previous, frame) = match fate {
                    Fate::Corrupted => (self.latest.get(&(link, side)).copied(), &[][..]),
                    Fate::Intact | Fate::Lost => (self.latest.insert((link, side), entry), &units.frame[..]),
                };
                let plan = &setup.topology.links[link];
                let is_watched = plan.ends.iter().any(|&point| !setup.is_scripted(point));
                match self.level.stratum_of(setup.frame(units)) {
                    Stratum::Traffic if record.is_none() && !self.shown.lower => {
                        let is_drawn = has_bands && is_watched && fate == Fate::Intact;
                        is_drawn.then(|| (Source::Band { entry }, Some(Likeness::Band { linkset: plan.linkset() })))?
                    }
                    Stratum::Lower if record.is_none() && !self.shown.lower => return None,
                    _ => (Source::Units { entry, previous }, Some(Likeness::Units { link, side, fate, frame })),
                }
            }
            Event::Reason { point, link, reason, .. } => {
                if setup.is_scripted(*point) || reason.layer() < self.level.layer() && !self.shown.lower {
                    return None;
                }
                let Prominence::Row(brief) = reason.explain(&setup.topology.names_at(*point)).prominence else {
                    return None;
                };
                (Source::Reason { entry }, Some(Likeness::Reason { point: *point, link: *link, brief }))
            }
            Event::Report { aside, .. } if *aside && record.is_none() => return None,
            Event::Report { .. } => (Source::Report { entry }, None),
            // The run ended in the middle of this step.
            Event::Step if record.is_none() => return None,
            Event::Step => (Source::Step { entry }, None),
            Event::Timer { .. } => return None,
        };
        Some((Slot::new(source, entry + 1, record), likeness.filter(|_| record.is_none())))
    }

    /// Places the rows of one step. They may be millions, so it holds back only enough to tell whether they fold.
    fn place(&mut self, mut entries: Range<usize>, has_bands: bool) {
        let is_band = |likeness: &Likeness<'_>| matches!(likeness, Likeness::Band { .. });
        let (mut held, mut foldable) = (VecDeque::new(), 0);
        while foldable <= ROWS_BEFORE_FOLDING
            && let Some(row) = entries.find_map(|entry| self.candidate(entry, has_bands))
        {
            foldable += usize::from(row.1.as_ref().is_some_and(|it| !is_band(it)));
            held.push_back(row);
        }
        let (folding, mut first_of) = (foldable > ROWS_BEFORE_FOLDING, HashMap::new());
        while let Some((slot, likeness)) =
            held.pop_front().or_else(|| entries.find_map(|entry| self.candidate(entry, has_bands)))
        {
            let next = self.slots.len();
            match likeness
                .filter(|it| folding || is_band(it))
                .map_or(next, |likeness| *first_of.entry(likeness).or_insert(next))
            {
                first if first < next => self.slots[first].folded.extend(slot.entry()),
                _ => self.slots.push(slot),
            }
        }
    }
}
