//! SVG shapes from numbers.

use yew::prelude::*;

/// To a tenth, as an attribute's value.
pub(crate) fn px(value: f64) -> String {
    format!("{value:.1}")
}

/// `y` is the baseline.
pub(crate) fn label(class: &'static str, x: f64, y: f64, text: &str) -> Html {
    html! { <text {class} x={px(x)} y={px(y)}>{text}</text> }
}

/// A rectangle, from its top left corner. A negative width is drawn as none.
pub(crate) fn rounded(class: &'static str, x: f64, y: f64, width: f64, height: f64) -> Html {
    html! { <rect {class} x={px(x)} y={px(y)} width={px(width.max(0.0))} height={px(height)} rx="5" /> }
}

/// `steps` is SVG path data.
pub(crate) fn path(class: &'static str, steps: String) -> Html {
    html! { <path {class} d={steps} /> }
}
