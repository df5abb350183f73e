//! The first difference in words.

use ss7lab_view::{Mark, Row, RowKind};
use ss7lab_wire::time::reading;

use super::Course;

/// What happens in a row, as a clause.
pub(super) fn deed(row: &Row, points: &[String]) -> String {
    let name = |point: &usize| points.get(*point).map_or("", String::as_str);
    match &row.kind {
        RowKind::Arrow(arrow) => {
            let detail = if arrow.detail.is_empty() { String::new() } else { format!(" ({})", arrow.detail) };
            let fate = if arrow.lost { ", and it is lost" } else { "" };
            format!("{} sends {}{detail} to {}{fate}", name(&arrow.from), arrow.label, name(&arrow.to))
        }
        RowKind::Band(band) => {
            let (left, right) = (name(&band.left), name(&band.right));
            let way = match (band.rightwards, band.leftwards) {
                (_, 0) => format!("from {left} to {right}"),
                (0, _) => format!("from {right} to {left}"),
                _ => format!("both ways between {left} and {right}"),
            };
            format!("test traffic goes {way} on {}", band.links)
        }
        RowKind::Report { point, text } => format!("{} reports {text}", name(point)),
        RowKind::Command { point, text } => format!("{} is told “{text}”", name(point)),
        RowKind::Event { point, text, .. } => format!("{} notes “{text}”", name(point)),
        RowKind::Check { text, mark: Mark::Done, .. } => format!("the check “{text}” holds"),
        RowKind::Check { text, mark: Mark::Skipped, .. } => format!("the check “{text}” is skipped"),
        RowKind::Check { text, mark: Mark::Failed, .. } => format!("the check “{text}” fails"),
        RowKind::Across { text } => format!("the card goes on with “{text}”"),
        RowKind::Note { text } => format!("the run ends with “{text}”"),
        RowKind::Failure(failure) => format!("the card expects {} and gets {}", failure.expected, failure.received),
        RowKind::Variant { name: text } | RowKind::Preamble { state: text, .. } => text.clone(),
    }
}

/// What each run has at row `first`, or how much later or sooner the failed run has the same thing.
pub(super) fn summary([failed, good]: &[Course<'_>; 2], first: usize) -> String {
    let at = |course: &Course<'_>| {
        course.row(first).and_then(|row| row.seconds).map_or(String::new(), |it| format!(" at {}", reading(it)))
    };
    match (failed.likeness(first), good.likeness(first)) {
        (Some(one), Some(other)) if one == other => {
            let late = failed.wait(first) - good.wait(first);
            let how = if late > 0.0 { "later" } else { "sooner" };
            format!(
                "In both runs {one}, but in the failed run {} {how}:{}, not{}.",
                reading(late.abs()),
                at(failed),
                at(good)
            )
        }
        (Some(one), Some(other)) => {
            format!("In the failed run{}, {one}. In the good run{}, {other}.", at(failed), at(good))
        }
        (Some(one), None) => format!("In the failed run{}, {one}. The good run has ended by then.", at(failed)),
        (None, _) => "The failed run stops before anything happens.".into(),
    }
}

/// For a failed run whose stack gives the very reasons that the good one does.
pub(super) fn same_reasons([failed, good]: &[Course<'_>; 2], first: usize) -> &'static str {
    if failed.likeness(first) == good.likeness(first) {
        "The reasons are those of the good run: only the time differs."
    } else {
        "The reasons are those of the good run, but what comes of them is not."
    }
}
