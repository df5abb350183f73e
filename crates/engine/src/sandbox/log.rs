//! The recent part of a live trace, in the shape of a run, so that the ladder can draw it.
//!
//! Unless the lower layers are wanted it leaves them out, and keeps test traffic as one counted
//! entry for each line and each quiet spell.

use std::collections::BTreeMap;
use std::sync::Arc;

use ss7lab_script::card::{Action, Step, Variant};
use ss7lab_script::run::VariantRun;
use ss7lab_script::runner::Record;
use ss7lab_sim::level::{Level, Stratum};
use ss7lab_sim::trace::{Drained, Entry, Event, Fate, Trace};
use ss7lab_wire::time::{Duration, Time};

/// With more entries than this, the older half is dropped.
pub(super) const MOST_ENTRIES: usize = 8000;
/// Bands begin when no procedure has sent anything for this long.
const CALM: Duration = Duration::from_millis(250);

/// Whether a report is a primitive, which the ladder shows, rather than a maintenance indication.
pub(super) fn is_primitive(report: &str) -> bool {
    report.starts_with(char::is_uppercase)
}

#[derive(Clone)]
pub(super) struct Log {
    level: &'static dyn Level,
    lower: bool,
    /// Its last record is always the spell of waiting that is under way.
    pub run: VariantRun,
    /// The number that each entry had in the live trace.
    sources: Vec<usize>,
    /// The entry that counts the traffic from each side of each link, in this spell.
    bands: BTreeMap<(usize, usize), usize>,
    busy_at: Time,
    /// When there was something to stop a step for, in order.
    pub events: Vec<Time>,
    pub dropped_before: Option<Time>,
}

impl Log {
    /// Empty, and beginning at `now`. If that is after `origin`, what came before counts as dropped.
    pub(super) fn new(level: &'static dyn Level, variant: &Variant, origin: Time, now: Time, lower: bool) -> Self {
        let variant = Arc::new(Variant { preamble_ops: 0, ops: Vec::new(), ..variant.clone() });
        let run = VariantRun { variant, records: Vec::new(), trace: Trace::default(), origin, end: now, room: 0 };
        let (sources, bands, events) = Default::default();
        let dropped_before = (now > origin).then_some(now);
        let mut log = Self { level, lower, run, sources, bands, busy_at: Time::START, events, dropped_before };
        log.begin_spell();
        log
    }

    /// Changes whenever the ladder must be laid out again.
    pub(super) fn edition(&self) -> (usize, Option<usize>) {
        (self.sources.len(), self.sources.last().copied())
    }

    /// Takes what the live trace has gained, which is the work of `action` if there is one.
    pub(super) fn take(&mut self, drained: &Drained, action: Option<&Record>) {
        if let Some(action) = action {
            self.run.records.push(Record { marker: Some(self.sources.len()), ..action.clone() });
        }
        for (&source, &more) in drained.repeats.iter().filter(|_| self.lower) {
            if let Ok(entry) = self.sources.binary_search(&source) {
                self.run.trace.repeat(entry, more);
            }
        }
        for (source, entry) in (drained.first..).zip(&drained.entries) {
            self.take_entry(source, entry);
        }
        self.extend_record();
        if action.is_some() {
            self.begin_spell();
        }
        if self.sources.len() > MOST_ENTRIES {
            self.drop_oldest(self.sources.len() - MOST_ENTRIES / 2);
        }
    }

    fn take_entry(&mut self, source: usize, Entry { time, event }: &Entry) {
        let is_event = match event {
            Event::Units(_) if self.lower => true,
            Event::Units(units) => match self.level.stratum_of(self.run.variant.setup.frame(units)) {
                Stratum::Lower => return,
                Stratum::Traffic if units.fate != Fate::Intact || *time < self.busy_at + CALM => return,
                Stratum::Traffic => {
                    let next = self.sources.len();
                    match *self.bands.entry((units.link, units.side)).or_insert(next) {
                        band if band < next => return self.run.trace.repeat(band, units.count),
                        _ => false,
                    }
                }
                Stratum::Own => {
                    if !self.bands.is_empty() {
                        self.begin_spell();
                    }
                    self.busy_at = *time;
                    true
                }
            },
            Event::Reason { reason, .. } if !self.lower && reason.layer() < self.level.layer() => return,
            Event::Timer { timer, .. } if !self.lower && timer.layer < self.level.layer() => return,
            Event::Reason { .. } | Event::Timer { .. } => false,
            Event::Report { .. } => true,
            Event::Step => {
                (self.busy_at, self.bands) = (*time, BTreeMap::new());
                false
            }
        };
        self.events.extend(is_event.then_some(*time));
        let mut event = event.clone();
        match &mut event {
            Event::Reason { cause, .. } => *cause = cause.and_then(|it| self.sources.binary_search(&it).ok()),
            Event::Report { text, aside, .. } => *aside &= !is_primitive(text),
            _ => {}
        }
        self.run.trace.push(*time, event);
        self.sources.push(source);
    }

    fn extend_record(&mut self) {
        if let Some(record) = self.run.records.last_mut() {
            record.trace_len = self.sources.len();
        }
    }

    fn begin_spell(&mut self) {
        self.extend_record();
        self.bands.clear();
        let wait = Step {
            line: 0,
            text: String::new(),
            source: String::new(),
            is_unseen: false,
            action: Action::Wait(Duration::ZERO),
        };
        self.run.records.push(Record { trace_len: self.sources.len(), ..Record::new(Arc::new(wait), false) });
    }

    fn drop_oldest(&mut self, count: usize) {
        let old = std::mem::take(&mut self.run.trace);
        for Entry { time, mut event } in old.entries()[count..].iter().cloned() {
            if let Event::Reason { cause, .. } = &mut event {
                *cause = cause.and_then(|cause| cause.checked_sub(count));
            }
            self.run.trace.push(time, event);
        }
        self.sources.drain(..count);
        self.run.records.retain(|record| record.trace_len > count);
        for record in &mut self.run.records {
            record.trace_len -= count;
            record.marker = record.marker.and_then(|marker| marker.checked_sub(count));
        }
        self.bands.retain(|_, band| *band >= count);
        self.bands.values_mut().for_each(|band| *band -= count);
        let first = old.entries()[count].time;
        self.events.retain(|&time| time >= first);
        self.dropped_before = Some(first);
    }
}
