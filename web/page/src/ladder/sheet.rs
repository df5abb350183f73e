//! The rows at hand, drawn and stacked on a sheet as tall as the whole ladder.
//!
//! Rows differ in height, and only those at hand can be measured. The rest are given an even share.

use std::collections::BTreeMap;

use ss7lab_view::{Bar, BarEnd, Point, RowWindow};
use yew::prelude::*;

use super::columns::{Columns, GUTTER};
use super::names::{Names, Spot};
use super::rows::{self, Drawn};
use super::shapes::{cross, label, path};

const USUAL_ROW: f64 = 36.0;
/// Browsers cannot scroll through much more.
const TALLEST: f64 = 8_000_000.0;

#[derive(Default)]
pub(crate) struct Sheet {
    pub first: usize,
    /// Each row at hand, with its top.
    pub rows: Vec<(f64, Drawn)>,
    pub height: f64,
    share: f64,
    /// The bottom of the last row at hand.
    bottom: f64,
    /// How many lanes of timers each point has.
    lanes: BTreeMap<usize, usize>,
    /// Where each bar's name goes, by [`key`].
    names: BTreeMap<(usize, usize, usize), Vec<Spot>>,
}

fn key(bar: &Bar) -> (usize, usize, usize) {
    (bar.point, bar.lane, bar.first_row)
}

impl Sheet {
    /// `total` counts the rows of the whole ladder, of which `window` has some.
    pub(crate) fn new(window: &RowWindow, total: usize, columns: &Columns, points: &[Point]) -> Self {
        let share = USUAL_ROW.min(TALLEST / total.max(1) as f64);
        let mut bottom = (share * window.first as f64).round();
        let mut rows = Vec::new();
        for row in &window.rows {
            let drawn = rows::draw(row, columns, points);
            let top = bottom;
            bottom += drawn.height;
            rows.push((top, drawn));
        }
        let after = total.saturating_sub(window.first + rows.len());
        let height = bottom + share * after as f64 + 8.0;
        let mut sheet = Self { first: window.first, rows, height, share, bottom, ..Self::default() };
        sheet.arrange(&window.bars, columns);
        sheet
    }

    fn arrange(&mut self, bars: &[Bar], columns: &Columns) {
        for bar in bars {
            let lanes = self.lanes.entry(bar.point).or_default();
            *lanes = (*lanes).max(bar.lane + 1);
        }
        // A short bar has fewest places for its name, and so chooses first.
        let mut bars = Vec::from_iter(bars);
        bars.sort_by_key(|bar| bar.last_row.saturating_sub(bar.first_row));
        let mut names = Names::default();
        for bar in bars {
            // The boxes of the rows reach a little beyond the point's line.
            let room = match columns.x(bar.point) {
                line if columns.outwards(bar.point) < 0.0 => (GUTTER - 8.0, line - 4.0),
                line => (line + 4.0, columns.width),
            };
            self.names.insert(key(bar), names.place(&bar.name, self.extent(bar, columns), room));
        }
    }

    /// Where a bar stands, and its top and bottom.
    fn extent(&self, bar: &Bar, columns: &Columns) -> (f64, f64, f64) {
        let level = |row| self.get(row).map(|(top, drawn)| top + drawn.level);
        let lane = columns.lane(bar.point, self.lanes.get(&bar.point).copied().unwrap_or_default());
        let x = columns.x(bar.point) + columns.outwards(bar.point) * lane * (bar.lane as f64 + 0.7);
        let top = level(bar.first_row).unwrap_or(self.top_of(self.first));
        (x, top, level(bar.last_row).unwrap_or(self.bottom).max(top + 9.0))
    }

    /// The row after the last at hand.
    pub(crate) fn end(&self) -> usize {
        self.first + self.rows.len()
    }

    fn get(&self, row: usize) -> Option<&(f64, Drawn)> {
        self.rows.get(row.checked_sub(self.first)?)
    }

    /// Exact for a row at hand, and an estimate for any other.
    pub(crate) fn top_of(&self, row: usize) -> f64 {
        match self.get(row) {
            Some((top, _)) => *top,
            None if row < self.first => self.share * row as f64,
            None => self.bottom + self.share * (row - self.end()) as f64,
        }
    }

    /// The inverse of [`Self::top_of`]. Below the ladder it gives a row that does not exist.
    pub(crate) fn row_at(&self, y: f64) -> usize {
        if y >= self.bottom {
            return self.end() + ((y - self.bottom) / self.share.max(1e-3)) as usize;
        }
        match self.rows.iter().rposition(|(top, _)| *top <= y) {
            Some(index) => self.first + index,
            None => (y / self.share) as usize,
        }
    }

    /// A timer: a bracket from the row that starts it, ending in a tick if it was stopped, a cross
    /// if it expired, and an arrowhead while it runs.
    pub(crate) fn bar(&self, bar: &Bar, columns: &Columns) -> Html {
        let ((x, top, bottom), way) = (self.extent(bar, columns), columns.outwards(bar.point));
        let (end, words) = match bar.end {
            BarEnd::Running => (path("head", format!("M{} {bottom}h8l-4 7z", x - 4.0)), "running"),
            BarEnd::Stopped => (path("span", format!("M{} {bottom}h10", x - 5.0)), "stopped"),
            BarEnd::Expired => (cross(x, bottom), "expired"),
        };
        let spots = self.names.get(&key(bar)).into_iter().flatten();
        let names = spots.map(|spot| label("name middle", spot.x, spot.y, &bar.name));
        html! {
            <g class="bar">
                <title>{format!("{}, {words}", bar.name)}</title>
                {path("span", format!("M{} {top}H{x}V{bottom}", x - way * 7.0))}
                {for names}
                {end}
            </g>
        }
    }
}

#[cfg(test)]
mod tests {
    use ss7lab_view::{Row, RowKind};

    use super::*;

    #[test]
    fn rows_are_found_where_they_are_put_whether_at_hand_or_not() {
        let note = |words: usize| Row {
            seconds: None,
            line: None,
            upcoming: false,
            kind: RowKind::Note { text: "word ".repeat(words) },
        };
        let window = RowWindow { first: 500, rows: vec![note(1), note(60), note(9)], bars: vec![] };
        let sheet = Sheet::new(&window, 1_000_000, &Columns::new(&[], 400.0), &[]);
        for row in [0, 499, 500, 501, 502, 503, 999_999] {
            assert_eq!(sheet.row_at(sheet.top_of(row) + 0.5), row);
        }
        assert!(sheet.height < TALLEST * 1.01);
    }
}
