//! The gap between two panels, which a pointer or the arrow keys move.

use web_sys::Element;
use yew::prelude::*;

use super::{Change, LEAST, LayoutHandle, MOST};

/// In per cent, for one press of a key.
const STEP: f64 = 3.0;

/// The side of the divider's parent on which the panel that it sizes lies.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Edge {
    Left,
    Right,
    Top,
    Bottom,
}

impl Edge {
    fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Top => "top",
            Self::Bottom => "bottom",
        }
    }

    /// The keys that make the panel smaller and larger.
    fn keys(self) -> [&'static str; 2] {
        match self {
            Self::Left => ["ArrowLeft", "ArrowRight"],
            Self::Right => ["ArrowRight", "ArrowLeft"],
            Self::Top => ["ArrowUp", "ArrowDown"],
            Self::Bottom => ["ArrowDown", "ArrowUp"],
        }
    }

    /// The panel's size in per cent, with the divider's middle at `pointer`, or else where it is.
    fn size(self, divider: &NodeRef, pointer: Option<(f64, f64)>) -> Option<f64> {
        let divider = divider.cast::<Element>()?;
        let (own, whole) = (divider.get_bounding_client_rect(), divider.parent_element()?.get_bounding_client_rect());
        let (half_x, half_y) = (own.width() / 2.0, own.height() / 2.0);
        let (x, y) = pointer.unwrap_or((own.left() + half_x, own.top() + half_y));
        let share = match self {
            Self::Left => (x - half_x - whole.left()) / whole.width(),
            Self::Right => (whole.right() - x - half_x) / whole.width(),
            Self::Top => (y - half_y - whole.top()) / whole.height(),
            Self::Bottom => (whole.bottom() - y - half_y) / whole.height(),
        };
        Some(100.0 * share).filter(|size| size.is_finite())
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct DividerProps {
    /// With the edge, it names the style's variable: `--workbench-left`.
    pub of: &'static str,
    pub edge: Edge,
    pub label: &'static str,
}

/// Its place is kept in the [`super::Layout`], under the names of the thing divided and of the edge.
#[component]
pub(crate) fn Divider(&DividerProps { of, edge, label }: &DividerProps) -> Html {
    let (node, layout) = (use_node_ref(), use_context::<LayoutHandle>());
    let now = use_state_eq(|| LEAST);
    let measure = {
        let (node, now) = (node.clone(), now.setter());
        Callback::from(move |()| now.set(edge.size(&node, None).unwrap_or(LEAST).clamp(LEAST, MOST).round()))
    };
    let measure_again = measure.clone();
    use_effect_with(layout.as_deref().cloned(), move |_| measure_again.emit(()));
    let resize = Callback::from(move |size| {
        layout.iter().for_each(|layout| layout.dispatch(Change::Size(format!("{of}-{}", edge.name()), size)));
    });

    let own = node.clone();
    let onpointerdown = move |event: PointerEvent| {
        if let Some(divider) = own.cast::<Element>().filter(|_| event.button() == 0) {
            let _ = divider.set_pointer_capture(event.pointer_id());
        }
    };
    let (own, drag) = (node.clone(), resize.clone());
    let onpointermove = move |event: PointerEvent| {
        if own.cast::<Element>().is_some_and(|divider| divider.has_pointer_capture(event.pointer_id())) {
            drag.emit(edge.size(&own, Some(place_of(&event))));
        }
    };
    let (own, ondblclick) = (node.clone(), resize.reform(|_| None));
    let onkeydown = move |event: KeyboardEvent| {
        let ([smaller, larger], size) = (edge.keys(), edge.size(&own, None));
        resize.emit(match event.key().as_str() {
            key if key == smaller => size.map(|size| size - STEP),
            key if key == larger => size.map(|size| size + STEP),
            "Home" => Some(LEAST),
            "End" => Some(MOST),
            "Enter" => None,
            _ => return,
        });
        // The arrows would step the run too.
        event.stop_propagation();
        event.prevent_default();
    };
    let orientation = if matches!(edge, Edge::Left | Edge::Right) { "vertical" } else { "horizontal" };
    html! {
        <div ref={node} class={classes!("divider", format!("at-{}", edge.name()))} role="separator" tabindex="0"
            title="Drag to resize. Double-click for the usual size" aria-label={label} aria-orientation={orientation}
            aria-valuenow={now.to_string()} aria-valuemin={LEAST.to_string()} aria-valuemax={MOST.to_string()}
            onfocus={measure.reform(|_| ())} {onpointerdown} {onpointermove} {ondblclick} {onkeydown} />
    }
}

// web-sys has these as `i32`, but as `f64` with the flag that WebUSB needs.
#[allow(clippy::useless_conversion)]
fn place_of(event: &PointerEvent) -> (f64, f64) {
    (event.client_x().into(), event.client_y().into())
}
