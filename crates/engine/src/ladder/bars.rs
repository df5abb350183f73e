//! Timers as bars beside the rows.

use std::collections::{BTreeSet, HashMap};

use ss7lab_script::run::VariantRun;
use ss7lab_sim::trace::Event;
use ss7lab_stack::timer::TimerChange;
use ss7lab_view::{Bar, BarEnd};

use super::layout::Slot;

/// One run of a timer. A restart ends one span and begins another.
pub(super) struct Span {
    point: usize,
    name: &'static str,
    lane: usize,
    /// A trace entry and the slot nearest to it.
    start: (usize, usize),
    end: Option<(usize, usize, BarEnd)>,
}

impl Span {
    /// As it stands when the trace has `trace_len` entries and `past` rows show.
    pub(super) fn bar(&self, trace_len: usize, past: usize) -> Option<Bar> {
        let latest = past.checked_sub(1).filter(|_| self.start.0 < trace_len)?;
        let (_, last_row, end) =
            self.end.filter(|(entry, ..)| *entry < trace_len).unwrap_or((0, latest, BarEnd::Running));
        let (first_row, last_row) = (self.start.1.min(latest), last_row.min(latest));
        Some(Bar { point: self.point, name: self.name.into(), lane: self.lane, first_row, last_row, end })
    }
}

/// Of the points under test, from the layer `lowest` up.
pub(super) fn spans(run: &VariantRun, slots: &[Slot], lowest: u8) -> Vec<Span> {
    let entries = run.trace.entries();
    let time_of = |slot: usize| slots.get(slot).and_then(Slot::entry).map(|entry| entries[entry].time);
    let (mut spans, mut running) = (Vec::<Span>::new(), HashMap::new());
    for (at, entry) in entries.iter().enumerate() {
        let Event::Timer { point, link, instance, timer, change } = entry.event else { continue };
        if timer.layer < lowest || run.variant.setup.is_scripted(point) {
            continue;
        }
        // The row that a timer goes with may be written just before it or just after.
        let next = slots.partition_point(|slot| slot.after <= at);
        let Some(previous) = next.checked_sub(1) else { continue };
        let goes_with_next = time_of(next) == Some(entry.time) && time_of(previous) != Some(entry.time);
        let slot = if goes_with_next { next } else { previous };

        let key = (point, link, instance, timer);
        if let Some(&span) = running.get(&key) {
            let span: &mut Span = &mut spans[span];
            if change == TimerChange::Started && span.start.1 == slot {
                continue;
            }
            running.remove(&key);
            span.end = Some((at, slot, if change == TimerChange::Expired { BarEnd::Expired } else { BarEnd::Stopped }));
        }
        if change == TimerChange::Started {
            running.insert(key, spans.len());
            spans.push(Span { point, name: timer.name, lane: 0, start: (at, slot), end: None });
        }
    }
    spans.retain(|span| span.end.is_none_or(|(_, slot, _)| slot > span.start.1));
    assign_lanes(&mut spans, run.variant.setup.players.len());
    spans
}

/// Each span takes the first lane that is free. They come in the order of their starts.
fn assign_lanes(spans: &mut [Span], points: usize) {
    // For each point: its busy lanes, by their last slots, and its free ones.
    let mut lanes = vec![(BTreeSet::<(usize, usize)>::new(), BTreeSet::new()); points];
    for span in spans {
        let (busy, free) = &mut lanes[span.point];
        // A timer that starts where another ends takes another lane, or the two would look like one.
        while busy.first().is_some_and(|&(until, _)| until < span.start.1) {
            free.extend(busy.pop_first().map(|(_, lane)| lane));
        }
        span.lane = free.pop_first().unwrap_or(busy.len());
        busy.insert((span.end.map_or(usize::MAX, |(_, slot, _)| slot), span.lane));
    }
}
