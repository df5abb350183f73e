//! One row of a ladder, small enough for two to stand side by side on a phone.

use ss7lab_view::{Mark, Row, RowKind, repeated};
use yew::prelude::*;

use crate::format;

/// `row` is `None` where only the other run has one. Places are in per cent, so it takes any width.
pub(crate) fn rung(row: Option<&Row>, points: &[String]) -> Html {
    let name = |point: &usize| points.get(*point).map_or("", String::as_str);
    let x = |point: usize| format!("{:.1}%", (point as f64 + 0.5) * 100.0 / points.len().max(1) as f64);
    let head = |from: usize, to: usize, is_lost: bool| {
        let d = match (is_lost, from < to) {
            (true, _) => "M-4 -4l8 8m0 -8l-8 8",
            (false, true) => "M0 0l-8 -3.5v7z",
            (false, false) => "M0 0l8 -3.5v7z",
        };
        html! { <svg x={x(to)} y="50%"><path {d} /></svg> }
    };
    let shaft = |from, to| html! { <line x1={x(from)} x2={x(to)} y1="50%" y2="50%" /> };
    let at = |point: &usize, class, text: String| {
        (class, format!("{}: {text}", name(point)), String::new(), html! { <circle cx={x(*point)} cy="50%" r="3" /> })
    };
    let across = |class, text: &str| (class, text.to_owned(), String::new(), Html::default());
    let (class, text, detail, shape) = match row.map(|row| &row.kind) {
        None => across("none", ""),
        Some(RowKind::Arrow(arrow)) => {
            let mut captions = arrow.captions().into_iter();
            let text = format!("{} → {} {}", name(&arrow.from), name(&arrow.to), captions.next().unwrap_or_default());
            let detail = Vec::from_iter(captions.chain(arrow.lost.then(|| "lost".into()))).join(" · ");
            (
                "message",
                text,
                detail,
                html! { <>{shaft(arrow.from, arrow.to)}{head(arrow.from, arrow.to, arrow.lost)}</> },
            )
        }
        Some(RowKind::Band(band)) => {
            let detail = format!("{} →, {} ←", band.rightwards, band.leftwards);
            ("traffic", format!("Test traffic on {}", band.links), detail, shaft(band.left, band.right))
        }
        Some(RowKind::Report { point, text }) => at(point, "local", format!("↑ {text}")),
        Some(RowKind::Command { point, text }) => at(point, "local", format!("▸ {text}")),
        Some(RowKind::Event { point, text, count }) => at(point, "local", repeated(text, *count)),
        Some(RowKind::Check { text, mark, .. }) => match mark {
            Mark::Done => across("held", &format!("✓\u{a0}{text}")),
            Mark::Skipped => across("local", &format!("– {text}")),
            Mark::Failed => across("broken", &format!("✕\u{a0}{text}")),
        },
        Some(RowKind::Failure(it)) => {
            across("broken", &format!("✕ Expected {}. Received {}.", it.expected, it.received))
        }
        Some(
            RowKind::Across { text }
            | RowKind::Note { text }
            | RowKind::Variant { name: text }
            | RowKind::Preamble { state: text, .. },
        ) => across("local", text),
    };
    html! {
        <div class={classes!("step", format!("is-{class}"))}>
            <p>
                <span class="what">{text}{" "}<span class="muted">{detail}</span></span>
                <span class="when">{row.and_then(|row| row.seconds).map(format::time)}</span>
            </p>
            <svg aria-hidden="true">
                for point in 0..points.len() {
                    <line class="life" x1={x(point)} x2={x(point)} y1="0" y2="100%" />
                }
                {shape}
            </svg>
        </div>
    }
}
