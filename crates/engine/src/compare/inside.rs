//! Where the points' own decisions first part, which may be long before a message shows it.

use ss7lab_script::run::VariantRun;
use ss7lab_sim::cause::History;
use ss7lab_sim::trace::{Entry, Event};
use ss7lab_view::Why;

/// Seconds within which two things count as happening together.
const INSTANT: f64 = 0.004;

/// Where the ladders first differ: the earlier of the two rows' times, and each row's trace entry.
pub(super) struct Parted {
    pub seconds: f64,
    pub entries: [Option<usize>; 2],
}

/// What each run has to say, if a point decides differently before the ladders part.
pub(super) fn first_difference(runs: [&VariantRun; 2], layer: u8, parted: Parted) -> [Option<Why>; 2] {
    let topologies = runs.map(|run| &run.variant.setup.topology);
    let has_begun = runs[0].records.last().is_some_and(|last| !last.preamble);
    if !has_begun || !topologies[0].point_names().eq(topologies[1].point_names()) {
        return [None, None];
    }
    let seconds = |side: usize, entry: usize| runs[side].trace.entries()[entry].time.seconds_since(runs[side].origin);
    let partings = runs[0].variant.setup.tested().filter_map(|point| {
        let found = parting(runs, point, layer)?;
        let entries =
            [0, 1].map(|side| found[side].filter(|&entry| parted.entries[side].is_none_or(|row| entry <= row)));
        let times = [0, 1].map(|side| entries[side].map_or(f64::INFINITY, |entry| seconds(side, entry)));
        Some((times[0].min(times[1]), point, entries, times))
    });
    let earliest = partings.filter(|(when, ..)| *when <= parted.seconds).min_by(|one, other| one.0.total_cmp(&other.0));
    let Some((when, point, entries, times)) = earliest else { return [None, None] };
    [0, 1].map(|side| {
        let history =
            History { entries: runs[side].trace.entries(), topology: topologies[side], origin: runs[side].origin };
        match entries[side].filter(|_| times[side] <= when + INSTANT) {
            Some(entry) => history.tell(entry),
            None => {
                let (name, when) = (&topologies[side].points[point].name, ss7lab_wire::time::reading(when));
                Some(Why::uncited(format!("At {when}: {name} does not do what it does in the other run.")))
            }
        }
    })
}

/// The entries of a point's first decisions that are not alike. One run may have no more.
fn parting(runs: [&VariantRun; 2], point: usize, layer: u8) -> Option<[Option<usize>; 2]> {
    let [mut failed, mut good] = runs.map(|run| {
        let is_decision = move |(_, entry): &(usize, &Entry)| match &entry.event {
            _ if entry.time < run.origin => false,
            Event::Reason { point: own, reason, .. } => *own == point && reason.layer() >= layer,
            Event::Timer { point: own, timer, .. } => *own == point && timer.layer >= layer,
            _ => false,
        };
        run.trace.entries().iter().enumerate().filter(is_decision)
    });
    loop {
        match (failed.next(), good.next()) {
            (None, None) => return None,
            (Some((_, one)), Some((_, other))) if is_alike(&one.event, &other.event) => {}
            (one, other) => return Some([one, other].map(|it| it.map(|(entry, _)| entry))),
        }
    }
}

fn is_alike(one: &Event, other: &Event) -> bool {
    match (one, other) {
        // Their causes are numbers of entries, which each trace counts for itself.
        (Event::Reason { reason: one, .. }, Event::Reason { reason: other, .. }) => one == other,
        _ => one == other,
    }
}
