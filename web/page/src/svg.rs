//! SVG shapes from numbers.

use yew::prelude::*;

pub fn px(value: f64) -> String {
    format!("{value:.1}")
}

/// `y` is the baseline.
pub fn label(class: &'static str, x: f64, y: f64, text: &str) -> Html {
    html! { <text {class} x={px(x)} y={px(y)}>{text}</text> }
}

pub fn rounded(class: &'static str, x: f64, y: f64, width: f64, height: f64) -> Html {
    html! { <rect {class} x={px(x)} y={px(y)} width={px(width.max(0.0))} height={px(height)} rx="5" /> }
}

pub fn path(class: &'static str, steps: String) -> Html {
    html! { <path {class} d={steps} /> }
}
