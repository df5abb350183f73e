//! Drawing a message: a drag from one point's line to another's, or a click below the last row.

use web_sys::Element;
use yew::prelude::*;

use super::Ladder;
use super::shapes::path;

/// A shorter drag is a click.
const LEAST_DRAG: f64 = 24.0;

/// A message that the user has drawn between two points, before its kind is chosen.
#[derive(Clone, PartialEq)]
pub(crate) struct Stroke {
    pub from: String,
    pub to: String,
    /// The line that it follows. With none it goes last.
    pub after: Option<u32>,
    /// Where in the window it was drawn.
    pub at: Option<(f64, f64)>,
}

impl Stroke {
    /// At the button that an event comes from.
    pub(crate) fn above(self, event: &MouseEvent) -> Self {
        let frame = event.target_dyn_into::<Element>().map(|button| button.get_bounding_client_rect());
        Self { at: frame.map(|frame| (frame.left() + frame.width() / 2.0, frame.top())), ..self }
    }
}

/// On the sheet: where the button went down, and how far across the pointer is now.
#[derive(Clone, Copy)]
pub(crate) struct Drag {
    x: f64,
    y: f64,
    to: f64,
}

// web-sys has these as `i32`, but as `f64` with the flag that WebUSB needs.
#[allow(clippy::useless_conversion)]
fn in_window(event: &MouseEvent) -> (f64, f64) {
    (event.client_x().into(), event.client_y().into())
}

impl Drag {
    fn is_long(self) -> bool {
        (self.to - self.x).abs() >= LEAST_DRAG
    }
}

impl Ladder {
    fn on_sheet(&self, event: &MouseEvent) -> Option<(f64, f64)> {
        let ((x, y), frame) = (in_window(event), self.paper.cast::<Element>()?.get_bounding_client_rect());
        Some((x - frame.left(), y - frame.top()))
    }

    /// The columns that have a point in this variant, the nearest first.
    fn nearest(&self, context: &Context<Self>, x: f64) -> Vec<usize> {
        let (points, columns) = (&context.props().points, self.columns(context));
        let mut all = Vec::from_iter((0..points.len()).filter(|&at| !points[at].role.is_empty()));
        all.sort_by(|&one, &other| (columns.x(one) - x).abs().total_cmp(&(columns.x(other) - x).abs()));
        all
    }

    /// The sender is the nearest to where it began. Unless it ends nearer another, it goes to the next that way.
    fn ends(&self, context: &Context<Self>, drag: Drag) -> Option<(usize, usize)> {
        let from = *self.nearest(context, drag.x).first()?;
        let is_that_way = |&at: &usize| at != from && (!drag.is_long() || (at > from) == (drag.to > drag.x));
        Some((from, self.nearest(context, drag.to).into_iter().find(is_that_way)?))
    }

    /// Returns whether the picture changes.
    pub(super) fn handle_pointer(&mut self, context: &Context<Self>, event: &MouseEvent) -> bool {
        let (props, was_long) = (context.props(), self.drag.is_some_and(Drag::is_long));
        let (Some(on_stroke), Some((x, y))) = (&props.on_stroke, self.on_sheet(event)) else { return false };
        let drag = self.drag.take().map(|drag| Drag { to: x, ..drag });
        match (event.type_().as_str(), drag) {
            ("mousedown", _) if event.button() == 0 => self.drag = Some(Drag { x, y, to: x }),
            ("mousemove", _) if event.buttons() == 1 => self.drag = drag,
            ("mouseup", Some(drag)) if drag.is_long() || drag.y > self.sheet.height => {
                let above = &self.window.rows
                    [..(self.sheet.row_at(drag.y) + 1).saturating_sub(self.window.first).min(self.window.rows.len())];
                let after =
                    (drag.y <= self.sheet.height).then(|| above.iter().rev().find_map(|row| row.line).unwrap_or(0));
                if let Some((from, to)) = self.ends(context, drag) {
                    let [from, to] = [from, to].map(|at| props.points[at].name.clone());
                    on_stroke.emit(Stroke { from, to, after, at: Some(in_window(event)) });
                }
            }
            _ => {}
        }
        was_long || self.drag.is_some_and(Drag::is_long)
    }

    /// The arrow that follows the pointer, once a drag is long enough not to be a click.
    pub(super) fn rubber_band(&self, context: &Context<Self>) -> Html {
        let Some((drag, (from, _))) =
            self.drag.filter(|it| it.is_long()).and_then(|it| Some((it, self.ends(context, it)?)))
        else {
            return Html::default();
        };
        let (Drag { y, to, .. }, x) = (drag, self.columns(context).x(from));
        html! {
            <g class="stroke" aria-hidden="true">
                {path("shaft", format!("M{x} {y}H{to}"))}
                {path("head", format!("M{to} {y}l{} -4.5v9z", (x - to).signum() * 10.0))}
            </g>
        }
    }
}
