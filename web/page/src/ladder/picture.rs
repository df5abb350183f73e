//! The ladder's elements: a list box whose options are SVG rows, under the heads of the points.

use ss7lab_view::{Point, Row};
use yew::prelude::*;

use super::columns::Columns;
use super::rows::{self, Drawn};
use super::shapes::{label, paragraph, path, px, rounded};
use super::{Ladder, Message, text};
use crate::widgets::aria;

/// The height of the heads, which stay in view as the rows scroll.
pub(crate) const HEADS: f64 = 38.0;
const BLANK: f64 = 44.0;
const INVITATION: &str = "Drag from line to line, or click by the sender, to add a message";

/// Only the rows at hand are drawn, on a sheet as tall as all of them.
pub(crate) fn view(ladder: &Ladder, context: &Context<Ladder>) -> Html {
    let (props, link, sheet) = (context.props(), context.link(), &ladder.sheet);
    let (points, columns) = (&props.points, ladder.columns(context));
    let active = props.selected.filter(|row| (sheet.first..sheet.end()).contains(row));
    let is_timed = |point: usize| {
        props.timed.as_ref().is_none_or(|timed| points.get(point).is_some_and(|point| *timed == point.name))
    };
    let is_drawable = props.on_stroke.is_some();
    // Below the last row there is always room to draw another.
    let height = if is_drawable { (sheet.height + BLANK).max(ladder.viewport().1 - HEADS - 1.0) } else { sheet.height };
    let lifelines = (0..points.len()).map(|point| path("lifeline", format!("M{} 0V{height}", columns.x(point))));
    let on_pointer = is_drawable.then(|| link.callback(Message::Pointer));
    let (left, width) = columns.across();
    let rows = (sheet.first..)
        .zip(ladder.window.rows.iter().zip(&sheet.rows))
        .map(|(number, (row, (top, drawn)))| row_view(context, &columns, number, row, *top, drawn));
    html! {
        <div class={classes!("rungs", is_drawable.then_some("drawable"))}
            aria-disabled={props.is_stale.then_some("true")} ref={&ladder.scroller} role="listbox" tabindex="0"
            aria-label="Ladder"
            aria-activedescendant={active.map(row_id)}
            onscroll={link.callback(|_| Message::Scrolled)} onkeydown={link.callback(Message::Key)}>
            <svg class="heads" aria-hidden="true" width={px(columns.width)} height={px(HEADS)}>
                {for points.iter().enumerate().map(|(index, point)| head(point, columns.x(index), columns.gap()))}
            </svg>
            <svg role="presentation" ref={&ladder.paper} width={px(columns.width)} height={px(height)}
                onmousedown={on_pointer.clone()} onmousemove={on_pointer.clone()} onmouseup={on_pointer}>
                <g aria-hidden="true">{for lifelines}</g>
                <g aria-hidden="true">
                    {for ladder.window.bars.iter()
                        .filter(|bar| is_timed(bar.point))
                        .map(|bar| sheet.bar(bar, &columns))}
                </g>
                <g>{for rows}</g>
                if is_drawable {
                    <g aria-hidden="true">
                        {rounded("blank", 0.0, sheet.height, columns.width, height - sheet.height)}
                        {paragraph(
                            "invitation middle",
                            left + width / 2.0,
                            sheet.height + 4.0,
                            &text::wrap(INVITATION, width - 24.0),
                        )}
                    </g>
                }
                {ladder.rubber_band(context)}
            </svg>
        </div>
    }
}

fn row_id(number: usize) -> String {
    format!("row-{number}")
}

/// A point's name and role, centred on `x`, and on two lines if one would not fit in `room`.
pub(crate) fn head(point: &Point, x: f64, room: f64) -> Html {
    let words = if point.role.is_empty() { point.name.clone() } else { format!("{} · {}", point.name, point.role) };
    let width = text::width(&words) + 16.0;
    if width > room - 4.0 {
        return html! {
            <>
                {rounded("box", x - room / 2.0 + 3.0, 4.0, room - 6.0, HEADS - 6.0)}
                {label("title middle", x, 18.0, &point.name)}
                {label("detail middle", x, 31.0, &point.role)}
            </>
        };
    }
    html! {
        <>
            {path("lifeline", format!("M{x} 20V{HEADS}"))}
            {rounded("box", x - width / 2.0, 6.0, width, 26.0)}
            {label("title middle", x, 23.0, &words)}
        </>
    }
}

fn row_view(context: &Context<Ladder>, columns: &Columns, number: usize, row: &Row, top: f64, drawn: &Drawn) -> Html {
    let props = context.props();
    let spoken = format!("{}{}", if row.upcoming { "To come: " } else { "" }, drawn.spoken);
    html! {
        <g key={number} id={row_id(number)} role="option" aria-label={spoken}
            class={classes!("row", drawn.class, row.upcoming.then_some("upcoming"))}
            aria-selected={aria(props.selected == Some(number))}
            aria-posinset={(number + 1).to_string()} aria-setsize={props.rows.to_string()}
            transform={format!("translate(0 {top})")}
            onclick={context.link().callback(move |_| Message::Press(number))}>
            {rounded("band", 3.0, 0.5, columns.width - 6.0, drawn.height - 1.0)}
            {rows::time(row, drawn.level)}
            {drawn.shapes.clone()}
        </g>
    }
}
