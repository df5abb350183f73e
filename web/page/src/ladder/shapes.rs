//! SVG shapes from numbers.

use yew::prelude::*;

pub const LINE_HEIGHT: f64 = 16.0;

pub fn px(value: f64) -> String {
    format!("{value:.1}")
}

/// `y` is the baseline.
pub fn label(class: &'static str, x: f64, y: f64, text: &str) -> Html {
    html! { <text {class} x={px(x)} y={px(y)}>{text}</text> }
}

/// Lines of text, the first of which has its top at `top`.
pub fn paragraph(class: &'static str, x: f64, top: f64, lines: &[String]) -> Html {
    let baseline = |index: usize| top + 12.0 + LINE_HEIGHT * index as f64;
    lines.iter().enumerate().map(|(index, line)| label(class, x, baseline(index), line)).collect()
}

pub fn height_of(lines: &[String]) -> f64 {
    LINE_HEIGHT * lines.len() as f64
}

pub fn rounded(class: &'static str, x: f64, y: f64, width: f64, height: f64) -> Html {
    html! { <rect {class} x={px(x)} y={px(y)} width={px(width.max(0.0))} height={px(height)} rx="5" /> }
}

pub fn path(class: &'static str, steps: String) -> Html {
    html! { <path {class} d={steps} /> }
}

pub fn cross(x: f64, y: f64) -> Html {
    path("cross", format!("M{} {}l9 9m0 -9l-9 9", x - 4.5, y - 4.5))
}
