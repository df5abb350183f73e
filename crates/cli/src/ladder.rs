//! The ladder as text.

use std::io::{BufWriter, Write};

use ss7lab_engine::report::{self, Sheet};
use ss7lab_script::card::Card;
use ss7lab_script::run::Run;
use ss7lab_view::{Arrow, Mark, Opened, Row, RowKind};
use ss7lab_wire::time;

use crate::error::{Error, printable};

/// The columns before the first point's line: the script line and the time.
const MARGIN: usize = 20;

/// Every row, written as it is made.
pub(crate) fn write(card: &Card, run: &Run, out: &mut impl Write) -> Result<(), Error> {
    let out = &mut BufWriter::new(out);
    let canvas = write_head(&report::heading(card), out)?;
    report::each_row(card, run, |row| write_rows(&canvas, &[row], out))?;
    Ok(out.flush()?)
}

/// Draws rows that are already laid out, as those of a run on a real line are.
pub(crate) fn write_sheet(sheet: &Sheet, out: &mut impl Write) -> Result<(), Error> {
    write_rows(&write_head(&sheet.heading, out)?, &sheet.rows, out)
}

fn write_rows(canvas: &Canvas, rows: &[Row], out: &mut impl Write) -> Result<(), Error> {
    Ok(rows.iter().try_for_each(|row| writeln!(out, "{}", printable(canvas.draw(row).trim_end())))?)
}

fn write_head(opened: &Opened, out: &mut impl Write) -> Result<Canvas, Error> {
    let canvas =
        Canvas { points: opened.points.len(), gap: (64 / opened.points.len().saturating_sub(1).max(1)).clamp(26, 52) };
    let mut lines = heading(opened);
    let mut names = vec![' '; canvas.at(canvas.points)];
    for (column, point) in opened.points.iter().enumerate() {
        put(&mut names, canvas.at(column), &format!("{} ({})", point.name, point.role));
    }
    lines.push(names.into_iter().collect());
    lines.iter().try_for_each(|line| writeln!(out, "{}", printable(line.trim_end())))?;
    Ok(canvas)
}

fn heading(opened: &Opened) -> Vec<String> {
    let mut lines = vec![format!("{}  {}", opened.id, opened.title)];
    lines.extend([&opened.purpose, &opened.reference].into_iter().filter(|text| !text.is_empty()).cloned());
    lines.extend(opened.departures.iter().map(|departure| format!("Departs from the print: {departure}")));
    lines.push(String::new());
    lines
}

struct Canvas {
    points: usize,
    /// The columns between two points.
    gap: usize,
}

impl Canvas {
    fn at(&self, column: usize) -> usize {
        MARGIN + column * self.gap
    }

    fn draw(&self, row: &Row) -> String {
        let number = row.line.map_or(String::new(), |line| line.to_string());
        let mut line: Vec<_> =
            format!("{number:>4} {:>13}", row.seconds.map(time::reading).unwrap_or_default()).chars().collect();
        (0..self.points).for_each(|column| put(&mut line, self.at(column), "|"));
        let (column, text) = match &row.kind {
            RowKind::Variant { name } => return format!("\n== {name} =="),
            RowKind::Preamble { state, .. } => (0, format!("(given {state})")),
            RowKind::Arrow(arrow) => (self.points - 1, self.draw_arrow(arrow, &mut line)),
            RowKind::Band(band) => {
                let (left, right) = (self.at(band.left) + 1, self.at(band.right));
                let label = format!(" traffic {} ", band.links);
                let head = |count: u64, sign| if count > 0 { sign } else { '=' };
                let width = right - left - 2;
                put(
                    &mut line,
                    left,
                    &format!("{}{label:=^width$}{}", head(band.leftwards, '<'), head(band.rightwards, '>')),
                );
                (self.points - 1, String::new())
            }
            RowKind::Report { point, text } => (*point, format!("^ {text}")),
            RowKind::Command { point, text } => (*point, format!(": {text}")),
            RowKind::Event { point, text, count } => (*point, format!("[{text}]{}", times(*count))),
            RowKind::Check { point, text, mark: Mark::Done } => (*point, format!("ok: {text}")),
            RowKind::Check { point, text, mark: Mark::Skipped } => (*point, format!("skipped: {text}")),
            RowKind::Check { point, text, mark: Mark::Failed } => (*point, format!("FAILED: {text}")),
            RowKind::Across { text } => (0, format!("~ {text}")),
            RowKind::Note { text } => (0, format!("# {text}")),
            RowKind::Failure(failure) => (0, format!("!! expected {}; got {}", failure.expected, failure.received)),
        };
        put(&mut line, self.at(column) + 2, &text);
        line.into_iter().collect()
    }

    /// Returns what goes beside the ladder.
    fn draw_arrow(&self, arrow: &Arrow, line: &mut Vec<char>) -> String {
        let (left, right) = (self.at(arrow.from.min(arrow.to)) + 1, self.at(arrow.from.max(arrow.to)));
        let width = (right + 1).saturating_sub(left + 3);
        let label = format!(" {}{} ", arrow.label, times(arrow.count));
        let full = format!("{label}({}) ", arrow.detail);
        let fits = !arrow.detail.is_empty() && full.chars().count() <= width;
        let head = |sign| if arrow.lost { 'x' } else { sign };
        let (start, end) = if arrow.from < arrow.to { ('-', head('>')) } else { (head('<'), '-') };
        put(line, left, &format!("{start}{:-^width$}{end}", if fits { full } else { label }));
        let measured = arrow.measured.iter().map(|it| format!("{} = {}", it.name, it.text));
        (!fits)
            .then(|| arrow.detail.clone())
            .into_iter()
            .chain(measured)
            .filter(|it| !it.is_empty())
            .collect::<Vec<_>>()
            .join("  ")
    }
}

fn times(count: u64) -> String {
    if count > 1 { format!(" x{count}") } else { String::new() }
}

fn put(line: &mut Vec<char>, at: usize, text: &str) {
    let end = at + text.chars().count();
    line.resize(line.len().max(end), ' ');
    line.splice(at..end, text.chars());
}
