//! Any ladder as a file: SVG, PNG or Mermaid.

use std::rc::Rc;

use ss7lab_view::{Point, Request, Response, Row, RowKind, RowWindow, mermaid};
use web_sys::Element;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::columns::Columns;
use super::picture::{HEADS, head};
use super::shapes::{path, px};
use super::sheet::Sheet;
use super::{image, rows};
use crate::browser::download;
use crate::dialog::Dialog;
use crate::engine::Engine;
use crate::format;
use crate::widgets::alert;

/// A picture of more would be taller than browsers can draw.
const MOST_ROWS: usize = 500;
const WIDTH_PER_POINT: f64 = 150.0;
const LEAST_WIDTH: f64 = 680.0;

#[derive(Clone, PartialEq, Properties)]
pub(crate) struct ExportProps {
    pub engine: Engine,
    pub points: Vec<Point>,
    pub rows: usize,
    pub selected: Option<usize>,
    /// What to call the file.
    pub name: AttrValue,
}

/// The button and its dialog. Of a ladder too long for one file, it takes the rows from the selected one on.
#[component]
pub(crate) fn Export(props: &ExportProps) -> Html {
    // The ladder as it was when the button was pressed, since a run may go on beneath the dialog.
    let taken = use_state(|| None::<(ExportProps, Rc<RowWindow>)>);
    let (open, close, now) = (taken.setter(), taken.setter(), props.clone());
    let onclick = move |_| {
        let first = if now.rows > MOST_ROWS { now.selected.unwrap_or(0) } else { 0 };
        let (response, open, now) =
            (now.engine.ask(Request::Rows { first, count: MOST_ROWS }), open.clone(), now.clone());
        spawn_local(async move {
            if let Response::Rows(window) = response.await {
                open.set(Some((now, Rc::new(with_extent(window, first > 0)))));
            }
        });
    };
    html! {
        <>
            <button class="quiet" disabled={props.rows == 0} {onclick}>{"Export"}</button>
            if let Some((ladder, window)) = (*taken).clone() {
                <Dialog title="Export the ladder" on_close={move |()| close.set(None)}>
                    <Formats {ladder} {window} />
                </Dialog>
            }
        </>
    }
}

/// A picture that holds only a part of its ladder says so.
fn with_extent(mut window: RowWindow, starts_late: bool) -> RowWindow {
    if starts_late || window.rows.len() == MOST_ROWS {
        let [first, last] = [1, window.rows.len()].map(|row| format::count((window.first + row) as u64));
        let kind = RowKind::Across { text: format!("These are rows {first} to {last} of the ladder") };
        window.rows.push(Row { seconds: None, line: None, upcoming: false, kind });
    }
    window
}

#[derive(PartialEq, Properties)]
struct FormatsProps {
    ladder: ExportProps,
    window: Rc<RowWindow>,
}

#[component]
fn Formats(FormatsProps { ladder, window }: &FormatsProps) -> Html {
    let (node, has_failed) = (use_node_ref(), use_state(|| false));
    let button = |label: &'static str, extension: &'static str| {
        let (node, ladder, window, has_failed) = (node.clone(), ladder.clone(), window.clone(), has_failed.setter());
        let onclick = move |_| {
            let Some(picture) = node.cast::<Element>() else { return };
            let (ladder, window, has_failed) = (ladder.clone(), window.clone(), has_failed.clone());
            spawn_local(async move {
                let content = match extension {
                    "svg" => image::svg(&picture).map(String::into_bytes),
                    "png" => image::png(&picture).await,
                    _ => Ok(mermaid(&ladder.points, &window.rows).into_bytes()),
                };
                has_failed.set(content.and_then(|content| download(&ladder.name, extension, &content)).is_err());
            });
        };
        html! { <button {onclick}>{label}</button> }
    };
    html! {
        <>
            <div class="row">{button("SVG", "svg")}{button("PNG", "png")}{button("Mermaid", "mmd")}</div>
            if *has_failed {
                {alert("This browser could not make that file. SVG and Mermaid ask least of it.")}
            }
            if ladder.rows > MOST_ROWS {
                <p>
                    {format!(
                        "A file holds {MOST_ROWS} of these {} rows, from the selected one on.",
                        format::count(ladder.rows as u64)
                    )}
                </p>
            }
            <div class="rungs preview" tabindex="0" role="img" aria-label="Preview">
                {picture(&ladder.points, window, node)}
            </div>
        </>
    }
}

fn picture(points: &[Point], window: &RowWindow, node: NodeRef) -> Html {
    let columns = Columns::new(points, LEAST_WIDTH.max(WIDTH_PER_POINT * points.len() as f64));
    let sheet = Sheet::new(window, window.first + window.rows.len(), &columns, points);
    let top = sheet.top_of(window.first);
    let (width, height) = (px(columns.width), HEADS + sheet.height - top);
    let rows = window.rows.iter().zip(&sheet.rows).map(|(row, (top, drawn))| {
        html! {
            <g class={classes!("row", drawn.class, row.upcoming.then_some("upcoming"))}
                transform={format!("translate(0 {top})")}>
                {rows::time(row, drawn.level)}{drawn.shapes.clone()}
            </g>
        }
    });
    html! {
        <svg ref={node} width={width.clone()} height={px(height)} viewBox={format!("0 0 {width} {}", px(height))}>
            <rect class="paper" {width} height={px(height)} />
            {for (0..points.len()).map(|point| path("lifeline", format!("M{} {HEADS}V{height}", columns.x(point))))}
            {for points.iter().enumerate().map(|(index, point)| head(point, columns.x(index), columns.gap()))}
            <g transform={format!("translate(0 {})", HEADS - top)}>
                {for window.bars.iter().map(|bar| sheet.bar(bar, &columns))}
                {for rows}
            </g>
        </svg>
    }
}
