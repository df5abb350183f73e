//! The shapes that rows are made of.

use yew::prelude::*;

pub(crate) use crate::svg::{label, path, px, rounded};

pub(crate) const LINE_HEIGHT: f64 = 16.0;

/// Lines of text, the first of which has its top at `top`.
pub(crate) fn paragraph(class: &'static str, x: f64, top: f64, lines: &[String]) -> Html {
    let baseline = |index: usize| top + 12.0 + LINE_HEIGHT * index as f64;
    lines.iter().enumerate().map(|(index, line)| label(class, x, baseline(index), line)).collect()
}

/// In CSS pixels, as a paragraph.
pub(crate) fn height_of(lines: &[String]) -> f64 {
    LINE_HEIGHT * lines.len() as f64
}

/// Centred on the place.
pub(crate) fn cross(x: f64, y: f64) -> Html {
    path("cross", format!("M{} {}l9 9m0 -9l-9 9", x - 4.5, y - 4.5))
}
