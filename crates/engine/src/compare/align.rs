//! Pairs the rows of the two ladders.

use std::ops::Range;

use ss7lab_view::{Pair, Row, RowKind};

use super::{Course, band, words};

/// How many rows are shown before the first difference, and from it on.
const BEFORE: usize = 40;
const AFTER: usize = 120;
/// How far the good run is followed beyond the last row that the two share.
const BEYOND: usize = 6;
/// A row comes at another time if its wait differs by more than both of these: seconds, and a share.
const JITTER: f64 = 0.004;
const TOLERANCE: f64 = 0.05;

impl Course<'_> {
    /// What rows must share to count as the same.
    pub(super) fn likeness(&self, at: usize) -> Option<String> {
        self.row(at).map(|row| words::deed(row, &self.points))
    }

    /// The time since the row before. A band of traffic has no time of its own.
    pub(super) fn wait(&self, at: usize) -> f64 {
        let seconds = |at| self.row(at).filter(|row| band(row).is_none())?.seconds;
        seconds(at).map_or(0.0, |now| now - (0..at).rev().find_map(seconds).unwrap_or_default())
    }
}

/// The first row at which the runs differ, in what happens or in the wait before it. With none, the failed run's last.
pub(super) fn first_difference([failed, good]: &[Course<'_>; 2]) -> usize {
    let differs = |&at: &usize| {
        let (one, other) = (failed.wait(at), good.wait(at));
        failed.likeness(at) != good.likeness(at) || (one - other).abs() > JITTER.max(TOLERANCE * one.min(other))
    };
    (0..failed.rows.len()).find(differs).unwrap_or(failed.rows.len().saturating_sub(1))
}

/// The rows round the first difference, and where it is among them. The failed run's end is always there.
pub(super) fn pairs(courses: &[Course<'_>; 2], first: usize) -> (Vec<Pair>, usize) {
    let [failed, good] = courses;
    let pair = |one: Option<usize>, other: Option<usize>, differs| Pair {
        failed: one.and_then(|at| failed.row(at)).cloned(),
        good: other.and_then(|at| good.row(at)).cloned(),
        differs,
    };
    let start = first.saturating_sub(BEFORE);
    let mut pairs = Vec::from_iter((start > 0).then(|| Pair { failed: gap(start), good: gap(start), differs: false }));
    pairs.extend((start..first).map(|at| pair(Some(at), Some(at), false)));
    let marked = pairs.len();

    let [own, other] = courses.each_ref().map(|course| first..course.rows.len().clamp(first, first + AFTER));
    let likenesses =
        |course: &Course<'_>, rows: &Range<usize>| Vec::from_iter(rows.clone().map(|at| course.likeness(at)));
    let shared = common(&likenesses(failed, &own), &likenesses(good, &other));
    let apart = |mut one: Range<usize>, mut other: Range<usize>| {
        Vec::from_iter((0..one.len().max(other.len())).map(|_| pair(one.next(), other.next(), true)))
    };
    let mut next = (first, first);
    for (one, other) in shared.into_iter().map(|(one, other)| (first + one, first + other)) {
        pairs.extend(apart(next.0..one, next.1..other));
        pairs.push(pair(Some(one), Some(other), one == first && other == first));
        next = (one + 1, other + 1);
    }
    let good_end = other.end.min(next.1 + BEYOND.max(own.end - next.0));
    pairs.extend(apart(next.0..own.end, next.1..good_end));

    let last = failed.rows.len().saturating_sub(1);
    let rest = Pair {
        failed: gap(last.saturating_sub(own.end)),
        good: gap(good.rows.len().saturating_sub(good_end)),
        differs: false,
    };
    pairs.extend((rest.failed.is_some() || rest.good.is_some()).then_some(rest));
    pairs.extend((own.end <= last).then(|| pair(Some(last), None, true)));
    (pairs, marked)
}

fn gap(rows: usize) -> Option<Row> {
    let text = if rows == 1 { "1 more row".into() } else { format!("{rows} more rows") };
    (rows > 0).then_some(Row { seconds: None, line: None, upcoming: false, kind: RowKind::Across { text } })
}

/// The places of a longest common subsequence.
fn common<T: PartialEq>(one: &[T], other: &[T]) -> Vec<(usize, usize)> {
    let mut longest = vec![vec![0; other.len() + 1]; one.len() + 1];
    for i in (0..one.len()).rev() {
        for j in (0..other.len()).rev() {
            longest[i][j] =
                if one[i] == other[j] { longest[i + 1][j + 1] + 1 } else { longest[i + 1][j].max(longest[i][j + 1]) };
        }
    }
    let (mut i, mut j, mut places) = (0, 0, Vec::new());
    while i < one.len() && j < other.len() {
        if one[i] == other[j] {
            places.push((i, j));
            (i, j) = (i + 1, j + 1);
        } else if longest[i + 1][j] >= longest[i][j + 1] {
            i += 1;
        } else {
            j += 1;
        }
    }
    places
}
