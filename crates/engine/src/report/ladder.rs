//! A ladder as plain rows of HTML, which a printer can break between.

use ss7lab_view::{Arrow, Mark, Point, Row, RowKind, repeated};

use super::escape;

/// Widths are percentages, so the ladder fits any paper. The classes are those of `report.css`.
pub(super) fn html(points: &[Point], rows: &[Row]) -> String {
    // Each point stands in the middle of an equal share of the width.
    let share = 100.0 / points.len().max(1) as f64;
    let place = |class: &str, from: usize, to: usize, text: &str| {
        let (left, width) = ((from.min(to) as f64 + 0.5) * share, from.abs_diff(to) as f64 * share);
        format!("<span class=\"{class}\" style=\"margin-left:{left:.1}%;width:{width:.1}%\">{}</span>", escape(text))
    };
    let beside = |class: &str, point: usize, text: &str| match point + 1 < points.len() {
        true => place(class, point, point + 1, text),
        false => place(&format!("{class} last"), point.saturating_sub(1), point, text),
    };
    let across = |class: &str, text: &str| format!("<span class=\"across {class}\">{}</span>", escape(text));
    let row = |row: &Row| {
        let drawn = match &row.kind {
            RowKind::Variant { name } => across("heading", &format!("Variant: {name}")),
            RowKind::Preamble { state, .. } => across("heading", &format!("Given {state}")),
            RowKind::Arrow(arrow @ Arrow { from, to, lost, .. }) => {
                let class =
                    format!("arrow {}{}", if from < to { "right" } else { "left" }, if *lost { " lost" } else { "" });
                place(&class, *from, *to, &(arrow.captions().join(" · ") + if *lost { " · lost" } else { "" }))
            }
            RowKind::Band(band) => {
                let text = format!("test traffic on {}: {} →, {} ←", band.links, band.rightwards, band.leftwards);
                place("arrow band", band.left, band.right, &text)
            }
            RowKind::Command { point, text } => beside("order", *point, &format!("▸ {text}")),
            RowKind::Report { point, text } => beside("order", *point, &format!("↑ {text}")),
            RowKind::Event { point, text, count } => beside("muted", *point, &repeated(text, *count)),
            RowKind::Check { point, text, mark: Mark::Done } => beside("pass", *point, &format!("✓ {text}")),
            RowKind::Check { point, text, mark: Mark::Failed } => beside("fail", *point, &format!("✕ {text}")),
            RowKind::Check { point, text, mark: Mark::Skipped } => {
                beside("muted", *point, &format!("{text} (skipped)"))
            }
            RowKind::Across { text } => across("", text),
            // They are for a learner, and no part of the record.
            RowKind::Note { .. } if row.line.is_some() => return String::new(),
            RowKind::Note { text } => across("", text),
            RowKind::Failure(failure) => {
                across("fail", &format!("✕ Expected {}. Received {}.", failure.expected, failure.received))
            }
        };
        let time = row.seconds.map_or(String::new(), |seconds| format!("{seconds:.3} s"));
        format!("<div><time>{time}</time><p>{drawn}</p></div>\n")
    };
    let heads: String = points.iter().map(|it| format!("<b>{} · {}</b>", escape(&it.name), escape(&it.role))).collect();
    let rows: String = rows.iter().map(row).collect();
    format!(
        "<figure style=\"--share:{share:.2}%\">\n<div class=\"heads\"><time></time><p>{heads}</p></div>\n\
         {rows}</figure>\n"
    )
}
