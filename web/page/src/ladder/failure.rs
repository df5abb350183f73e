//! The row that shows a failure: expected beside received, and what differs.

use ss7lab_view::{Failure, MissedWindow};
use yew::prelude::*;

use super::columns::Columns;
use super::rows::Drawn;
use super::shapes::{cross, height_of, label, paragraph, path, rounded};
use super::text::wrap;
use crate::format::time;

const LEFT: f64 = 20.0;
const WINDOW_HEIGHT: f64 = 24.0;

/// In two columns across the whole ladder, and as tall as the wrapped words need.
pub(crate) fn draw(failure: &Failure, columns: &Columns) -> Drawn {
    let width = columns.width - 2.0 * LEFT;
    let (right, room) = (LEFT + width / 2.0 + 6.0, width / 2.0 - 8.0);

    let mut pairs = vec![("words", failure.expected.clone(), failure.received.clone())];
    pairs.extend(failure.differences.iter().map(|difference| {
        let field = &difference.field;
        ("differs", format!("{field} = {}", difference.expected), format!("{field} = {}", difference.received))
    }));
    pairs.extend(failure.window.as_ref().map(window_in_words));

    let mut shapes = vec![label("title", LEFT, 24.0, "Expected"), label("title", right, 24.0, "✕ Received")];
    let mut y = 30.0;
    for (class, expected, received) in &pairs {
        let (expected, received) = (wrap(expected, room), wrap(received, room));
        shapes.extend([paragraph(class, LEFT, y, &expected), paragraph(class, right, y, &received)]);
        y += height_of(&expected).max(height_of(&received)) + 3.0;
    }
    if let Some(window) = &failure.window {
        shapes.push(window_scale(window, y + WINDOW_HEIGHT / 2.0, width));
        y += WINDOW_HEIGHT;
    }

    let spoken = pairs.iter().map(|(_, expected, received)| format!(" Expected {expected}, received {received}."));
    Drawn {
        class: "failure",
        height: y + 12.0,
        level: 4.0,
        spoken: format!("Failure.{}", spoken.collect::<String>()),
        shapes: html! { <>{rounded("box", 8.0, 6.0, columns.width - 16.0, y)}{for shapes}</> },
    }
}

fn window_in_words(window: &MissedWindow) -> (&'static str, String, String) {
    let latest = format!("{} at the latest", time(window.latest));
    let (expected, received) = match window.came {
        Some(came) if came < window.earliest => (
            format!("{} at the earliest", time(window.earliest)),
            format!("{} too early", time(window.earliest - came)),
        ),
        Some(came) => (latest, format!("{} too late", time(came - window.latest))),
        None => (latest, "not by then".to_owned()),
    };
    ("differs", expected, received)
}

/// A time axis from the end of the step before, with the window as a band and the arrival as a cross.
fn window_scale(window: &MissedWindow, y: f64, width: f64) -> Html {
    let end = (window.latest.max(window.came.unwrap_or(0.0)) * 1.1).max(f64::MIN_POSITIVE);
    let x = |seconds: f64| LEFT + width * (seconds / end).clamp(0.0, 1.0);
    let band = (x(window.latest) - x(window.earliest)).max(3.0);
    html! {
        <>
            {path("axis", format!("M{LEFT} {}v10m0 -5h{width}", y - 5.0))}
            {rounded("window", x(window.earliest), y - 6.0, band, 12.0)}
            if let Some(came) = window.came {
                {cross(x(came), y)}
            }
        </>
    }
}
