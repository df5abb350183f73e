//! Lays a failed run beside a good one, and explains the first difference.

mod align;
mod basis;
mod inside;
mod words;

use ss7lab_script::card::Card;
use ss7lab_script::run::{Run, VariantRun};
use ss7lab_view::{Band, Comparison, Failing, Row, RowKind, Shown, Side, Verdict, Why};

use crate::describe;
use crate::ladder::{Ladder, Moment, View};

/// One of the two ladders, without the rows that only comment.
struct Course<'a> {
    view: View<'a>,
    points: Vec<String>,
    /// Each with its number in the view.
    rows: Vec<(usize, Row)>,
}

/// Runs the card afresh, and compares the variant that stopped it. An error is a sentence for the user.
pub(crate) fn compare(failing: &Failing) -> Result<Comparison, String> {
    let card = ss7lab_cards::compile(&failing.text, &failing.options)
        .map_err(|_| "The script has errors, so there is no run to compare.")?;
    let run = Run::of(&card);
    let failed = run.variants.last().filter(|_| matches!(run.outcome.verdict, Verdict::Fail | Verdict::Inconclusive));
    let failed = failed.ok_or("This run has not failed.")?;
    let basis = basis::find(failing, &card)?;
    let variants = &basis.run.variants;
    let good = (variants.iter().find(|it| it.variant.name == failed.variant.name))
        .or(variants.get(run.variants.len() - 1))
        .filter(|it| it.variant.unfit.is_none())
        .ok_or("The good run has no variant like the one that fails.")?;

    let shown = Shown { preamble: failed.records.last().is_some_and(|last| last.preamble), lower: false };
    let ladder = |card: &Card, run| Ladder::new(card.level, run, shown, &describe::columns(card));
    let ladders = [ladder(&card, failed), ladder(&basis.card, good)];
    let courses = [Course::new(&card, failed, &ladders[0]), Course::new(&basis.card, good, &ladders[1])];
    let first = align::first_difference(&courses);
    let (pairs, marked) = align::pairs(&courses, first);

    let seconds = courses.iter().filter_map(|course| course.row(first)?.seconds).reduce(f64::min);
    let entries =
        courses.each_ref().map(|course| course.rows.get(first).and_then(|(row, _)| course.view.entry_of(*row)));
    let [inside_failed, inside_good] = seconds
        .map(|seconds| {
            inside::first_difference([failed, good], card.level.layer(), inside::Parted { seconds, entries })
        })
        .unwrap_or_default();
    let (mut failed_side, good_side) = (courses[0].side(first, inside_failed), courses[1].side(first, inside_good));
    if failed_side.why == good_side.why && good_side.why.iter().any(|why| !why.clause.is_empty()) {
        failed_side.why = vec![Why::uncited(words::same_reasons(&courses, first))];
    }
    Ok(Comparison {
        summary: words::summary(&courses, first),
        basis: basis.sentence,
        changes: basis.changes,
        variant: failed.variant.name.clone(),
        failed: failed_side,
        good: good_side,
        pairs,
        first: marked,
    })
}

impl<'a> Course<'a> {
    fn new(card: &Card, run: &'a VariantRun, ladder: &'a Ladder) -> Self {
        let view = View::new(card.level, run, ladder, Moment::end_of(run));
        let is_comment = |at: usize, row: &Row| match row.kind {
            // A run that is inconclusive ends with a note that says why.
            RowKind::Note { .. } => at + 1 < view.len(),
            RowKind::Variant { .. } | RowKind::Preamble { .. } => true,
            _ => false,
        };
        // The clock of a run that never reached its starting state counts from the very start.
        let shift = ladder_shift(run, &view);
        let row = |at| {
            let row = view.row(at);
            (at, Row { seconds: row.seconds.map(|seconds| seconds + shift), ..row })
        };
        let mut rows = Vec::from_iter((0..view.len()).map(row).filter(|(at, row)| !is_comment(*at, row)));
        // Which band comes first depends only on when in the traffic's cycle a wait begins.
        for bands in rows.chunk_by_mut(|(_, one), (_, other)| band(one).is_some() && band(other).is_some()) {
            bands.sort_by_key(|(_, row)| band(row).map(|band| (band.left, band.right)));
        }
        Self { view, rows, points: describe::columns(card).into_iter().map(|point| point.name).collect() }
    }

    fn row(&self, at: usize) -> Option<&Row> {
        self.rows.get(at).map(|(_, row)| row)
    }

    fn side(&self, first: usize, inside: Option<Why>) -> Side {
        let mut why = Vec::from_iter(inside);
        for reason in self.rows.get(first).map(|(row, _)| self.view.reasons(*row)).unwrap_or_default() {
            let untimed = reason.sentence.split_once("s: ").map_or(&*reason.sentence, |(_, rest)| rest);
            if !why.iter().any(|told| told.sentence.ends_with(untimed)) {
                why.push(reason);
            }
        }
        Side { points: self.points.clone(), why }
    }
}

fn band(row: &Row) -> Option<&Band> {
    if let RowKind::Band(band) = &row.kind { Some(band) } else { None }
}

fn ladder_shift(run: &VariantRun, view: &View<'_>) -> f64 {
    let is_open = (0..view.len().min(2)).any(|at| matches!(view.row(at).kind, RowKind::Preamble { open: true, .. }));
    if is_open { run.origin.seconds_since(ss7lab_wire::time::Time::START) } else { 0.0 }
}
