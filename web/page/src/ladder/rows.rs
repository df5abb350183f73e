//! Draws one row, with its top at 0.

use ss7lab_view::{Arrow, Band, Mark, Point, Row, RowKind, Tone};
use yew::prelude::*;

use super::columns::Columns;
use super::shapes::{cross, height_of, label, paragraph, path, rounded};
use super::{failure, text};
use crate::format;

/// A row's shapes, measured but not yet placed.
pub(crate) struct Drawn {
    pub class: &'static str,
    pub height: f64,
    /// The level at which the row's time stands and timers start and end.
    pub level: f64,
    /// The row in words.
    pub spoken: String,
    pub shapes: Html,
}

/// The height comes of wrapping the row's words, so it must be drawn again when the columns change.
pub(crate) fn draw(row: &Row, columns: &Columns, points: &[Point]) -> Drawn {
    let name = |point: usize| points.get(point).map_or("", |point| &point.name);
    let beside = |class, point: usize, words: &str| Drawn {
        spoken: format!("{}: {words}", name(point)),
        ..beside_point(class, point, words, columns)
    };
    match &row.kind {
        RowKind::Variant { name } => heading("variant", &format!("Variant: {name}"), columns),
        RowKind::Preamble { state, open } => {
            let (sign, action) = if *open { ('▾', "hide") } else { ('▸', "show") };
            heading("preamble", &format!("{sign} Given {state} ({action} the steps)"), columns)
        }
        RowKind::Arrow(arrow) => arrow_row(arrow, columns, name(arrow.from), name(arrow.to)),
        RowKind::Band(band) => band_row(band, columns, name(band.left), name(band.right)),
        RowKind::Report { point, text } => report_row(*point, text, columns, name(*point)),
        RowKind::Command { point, text } => beside("command", *point, text),
        RowKind::Event { point, text, count } => beside("event", *point, &format::repeated(text, *count)),
        RowKind::Check { point, text, .. } if row.upcoming => beside("check", *point, text),
        RowKind::Check { point, text, mark } => match mark {
            Mark::Done => beside("check done", *point, &format!("✓ {text}")),
            Mark::Skipped => beside("check", *point, &format!("{text} (skipped)")),
            Mark::Failed => beside("check failed", *point, &format!("✕ {text}")),
        },
        RowKind::Across { text } => across("across", text, columns.across()),
        RowKind::Note { text } => across("note", text, columns.across()),
        RowKind::Failure(failure) => failure::draw(failure, columns),
    }
}

fn heading(class: &'static str, words: &str, columns: &Columns) -> Drawn {
    across(class, words, (8.0, columns.width - 16.0))
}

fn across(class: &'static str, words: &str, (left, width): (f64, f64)) -> Drawn {
    let lines = text::wrap(words, width - 18.0);
    let height = height_of(&lines) + 18.0;
    let shapes = html! {
        <>
            {rounded("box", left, 4.0, width, height - 8.0)}
            {paragraph("words", left + 9.0, 9.0, &lines)}
        </>
    };
    Drawn { class, height, level: 17.0, spoken: words.to_owned(), shapes }
}

fn beside_point(class: &'static str, point: usize, words: &str, columns: &Columns) -> Drawn {
    let lines = text::wrap(words, columns.room_beside(point));
    let width = lines.iter().map(|line| text::width(line)).fold(0.0, f64::max) + 14.0;
    let height = height_of(&lines) + 10.0;
    let x = columns.x(point);
    let left = if columns.outwards(point) < 0.0 { x + 9.0 } else { x - 9.0 - width };
    let shapes = html! {
        <>
            {rounded("dot", x - 3.5, 9.5, 7.0, 7.0)}
            {rounded("box", left, 3.0, width, height - 6.0)}
            {paragraph("words middle", left + width / 2.0, 5.0, &lines)}
        </>
    };
    Drawn { class, height, level: 13.0, spoken: String::new(), shapes }
}

/// A small arrow that leaves the point's line and turns up, to its user.
fn report_row(point: usize, words: &str, columns: &Columns, name: &str) -> Drawn {
    let (x, way) = (columns.x(point), -columns.outwards(point));
    let lines = text::wrap(words, columns.room_beside(point));
    let shapes = html! {
        <>
            {path("shaft", format!("M{x} 18h{}v-8", way * 14.0))}
            {path("head", format!("M{} 4l-4 7h8z", x + way * 14.0))}
            {paragraph(if way < 0.0 { "words end" } else { "words" }, x + way * 24.0, 5.0, &lines)}
        </>
    };
    let spoken = format!("{name} reports {words}");
    Drawn { class: "report", height: height_of(&lines) + 10.0, level: 13.0, spoken, shapes }
}

/// A ribbon from point to point, pointed at each end that traffic goes to.
fn band_row(band: &Band, columns: &Columns, left: &str, right: &str) -> Drawn {
    let (from, to) = (columns.x(band.left), columns.x(band.right));
    let tip = |count: u64| if count > 0 { 10.0 } else { 0.0 };
    let (start, end) = (from + tip(band.leftwards), to - tip(band.rightwards));
    let ways = [(band.rightwards, left, right), (band.leftwards, right, left)];
    let counts = ways.iter().filter(|(count, ..)| *count > 0);
    let counts: Vec<_> = counts.map(|(count, from, to)| format!("{} {from}→{to}", format::count(*count))).collect();
    let (counts, room) = (counts.join(" · "), columns.room_between(band.left, band.right));
    let is_within = text::width(&band.links) + 8.0 < to - from;
    let (title, below) =
        if is_within { (&*band.links, counts.clone()) } else { ("", format!("{}: {counts}", band.links)) };
    let below = text::wrap(&below, room);
    let shapes = html! {
        <>
            {path("ribbon", format!("M{from} 13L{start} 4H{end}L{to} 13L{end} 22H{start}z"))}
            {label("title middle", (from + to) / 2.0, 17.0, title)}
            {paragraph("detail middle", (from + to) / 2.0, 22.0, &below)}
        </>
    };
    let spoken = format!("Traffic on {}: {counts}", band.links);
    Drawn { class: "traffic", height: height_of(&below) + 25.0, level: 13.0, spoken, shapes }
}

fn arrow_row(arrow: &Arrow, columns: &Columns, from: &str, to: &str) -> Drawn {
    let (tail, target) = (columns.x(arrow.from), columns.x(arrow.to));
    let (middle, room) = ((tail + target) / 2.0, columns.room_between(arrow.from, arrow.to));
    let way = (target - tail).signum();

    let mut title = format::repeated(&arrow.label, arrow.count);
    if arrow.lost {
        title.push_str(", lost");
    }
    let measured = (arrow.measured.as_ref())
        .map(|measured| format!("{} = {} ({})", measured.name, measured.text, measured.allowed))
        .unwrap_or_default();
    let wrap = |words: &str| if words.is_empty() { vec![] } else { text::wrap(words, room) };
    let (titles, details, measures) = (wrap(&title), wrap(&arrow.detail), wrap(&measured));
    let level = height_of(&titles) + 6.0;
    let below = level + 2.0 + height_of(&details);

    let tip = if arrow.lost { tail + (target - tail) * 0.8 } else { target };
    let shapes = html! {
        <>
            {paragraph("title middle", middle, 4.0, &titles)}
            {path("shaft", format!("M{tail} {level}H{}", tip - way * 4.0))}
            if arrow.lost {
                {cross(tip, level)}
            } else {
                {path("head", format!("M{tip} {level}l{} -4.5v9z", -way * 10.0))}
            }
            {paragraph("detail middle", middle, level + 2.0, &details)}
            {paragraph("measured middle", middle, below, &measures)}
        </>
    };
    Drawn {
        class: match arrow.tone {
            Tone::Fill => "arrow fill",
            Tone::Control => "arrow control",
            Tone::Message => "arrow message",
            Tone::Warning => "arrow warn",
            Tone::Damaged => "arrow damaged",
        },
        height: (below + height_of(&measures) + 3.0).max(level + 10.0),
        level,
        spoken: format!("{from} to {to}: {title} {} {measured}", arrow.detail).trim().to_owned(),
        shapes,
    }
}

/// The time at the left of a row. A note or a heading has none to show.
pub(crate) fn time(row: &Row, level: f64) -> Html {
    let words = match (&row.kind, row.seconds) {
        (RowKind::Note { .. } | RowKind::Variant { .. } | RowKind::Preamble { .. }, _) => None,
        (RowKind::Failure(_), _) => None,
        (_, Some(seconds)) => Some(format::time(seconds)),
        (_, None) => row.line.map(|line| format!("line {line}")),
    };
    words.map(|words| label("time", 8.0, level + 4.0, &words)).unwrap_or_default()
}
