//! The messages as a list. It draws only the lines in view, so its length costs nothing.

use ss7lab_view::{MessageLine, MonitorRequest, MonitorResponse, Request, Response, Tone};
use web_sys::Element;
use yew::prelude::*;

use crate::browser::{scroll_to, scrolled};
use crate::engine::Engine;
use crate::format;
use crate::ladder::row_for_key;
use crate::widgets::aria;

/// As in the style sheet. The headings take one line too.
const LINE_HEIGHT: f64 = 24.0;
/// Enough for a tall screen.
const LINES_DRAWN: usize = 70;
/// Browsers cannot scroll through much more.
const TALLEST: f64 = 8_000_000.0;

#[derive(PartialEq, Properties)]
pub(crate) struct ListProps {
    pub engine: Engine,
    pub rows: usize,
    pub selected: Option<usize>,
    pub on_select: Callback<usize>,
}

#[derive(Default)]
pub(crate) struct List {
    scroller: NodeRef,
    first: usize,
    lines: Vec<MessageLine>,
    is_asking: bool,
}

pub(crate) enum Message {
    Scrolled,
    Lines(Response),
}

impl Component for List {
    type Message = Message;
    type Properties = ListProps;

    fn create(_: &Context<Self>) -> Self {
        Self::default()
    }

    fn changed(&mut self, context: &Context<Self>, old: &ListProps) -> bool {
        if old.selected != context.props().selected {
            self.reveal(context.props());
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let mut has_new_lines = false;
        if let Message::Lines(response) = message {
            let Response::Monitor(MonitorResponse::Lines { first, lines }) = response else { return false };
            (self.first, self.lines, self.is_asking, has_new_lines) = (first, lines, false, true);
        }
        let first = self
            .measure(context.props())
            .map_or(0, |(scroller, _, pitch)| (scrolled(&scroller) / pitch).round() as usize);
        if !self.is_asking && (first != self.first || self.lines.is_empty() && !has_new_lines) {
            self.is_asking = true;
            let response =
                context.props().engine.ask(Request::Monitor(MonitorRequest::Lines { first, count: LINES_DRAWN }));
            context.link().send_future(async { Message::Lines(response.await) });
        }
        has_new_lines
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        let (selected, rows, on_select) = (props.selected, props.rows, props.on_select.clone());
        let onkeydown =
            move |event| row_for_key(&event, selected, rows).into_iter().for_each(|row| on_select.emit(row));
        let active = selected.filter(|row| (self.first..self.first + self.lines.len()).contains(row));
        html! {
            <div class="lines" ref={&self.scroller} role="listbox" tabindex="0" aria-label="Messages" {onkeydown}
                aria-activedescendant={active.map(|row| format!("line-{row}"))}
                onscroll={context.link().callback(|_| Message::Scrolled)}>
                <div role="presentation" style={format!("height: {}px", height(rows))}>
                    <div class="in-view" role="presentation">
                        <div class="line headings" aria-hidden="true">
                            {for ["Frame", "Time", "From", "To", "Message", "Link"]
                                .map(|text| html! { <span>{text}</span> })}
                        </div>
                        {for (self.first..).zip(&self.lines).map(|(row, line)| line_view(props, row, line))}
                    </div>
                </div>
            </div>
        }
    }

    fn rendered(&mut self, context: &Context<Self>, is_first: bool) {
        if is_first {
            self.reveal(context.props());
            context.link().send_message(Message::Scrolled);
        }
    }
}

fn height(rows: usize) -> f64 {
    (LINE_HEIGHT * (rows + 2) as f64).min(TALLEST)
}

impl List {
    /// The scroller, how many lines it shows, and how far it scrolls for each.
    fn measure(&self, props: &ListProps) -> Option<(Element, usize, f64)> {
        let scroller = self.scroller.cast::<Element>()?;
        let room = f64::from(scroller.client_height());
        let shown = ((room / LINE_HEIGHT) as usize).saturating_sub(1).max(1);
        let pitch = (height(props.rows) - room).max(1.0) / props.rows.saturating_sub(shown).max(1) as f64;
        Some((scroller, shown, pitch))
    }

    fn reveal(&self, props: &ListProps) {
        let (Some(row), Some((scroller, shown, pitch))) = (props.selected, self.measure(props)) else { return };
        let first = self.first.clamp((row + 1).saturating_sub(shown), row);
        if first != self.first {
            scroll_to(&scroller, first as f64 * pitch);
        }
    }
}

fn line_view(props: &ListProps, row: usize, line: &MessageLine) -> Html {
    let tone = match line.tone {
        Tone::Fill => "muted",
        Tone::Control | Tone::Message => "",
        Tone::Warning => "warn",
        Tone::Damaged => "illegal",
    };
    let summary = format::repeated(&line.summary, line.count);
    html! {
        <div id={format!("line-{row}")} class={classes!("line", tone)} role="option"
            aria-selected={aria(props.selected == Some(row))}
            aria-posinset={(row + 1).to_string()} aria-setsize={props.rows.to_string()}
            onclick={props.on_select.reform(move |_| row)}>
            <span>{line.frame}</span>
            <span>{format!("{:.6}", line.seconds)}</span>
            <span>{&line.from}</span>
            <span>{&line.to}</span>
            <span title={summary.clone()}>{summary}</span>
            <span title={line.link.clone()}>{&line.link}</span>
        </div>
    }
}
