//! The monitor: a capture from a real link, in the same ladder and decoder as a card's run.

mod input;
mod list;
mod load;
mod state;
mod summary;

use ss7lab_view::{POINT_CODES, Selection};
use yew::html::Scope;
use yew::prelude::*;

use crate::decode::DecodePanel;
use crate::dialog::Dialog;
use crate::format;
use crate::ladder::{Export, Ladder};
use crate::layout::{Edge, Pane, Room};
use crate::widgets::{Choice, Chooser, Panel, aria, typed};
use input::HexForm;
use list::List;
use state::{Message, MonitorProps, Open};

pub(crate) use state::Monitor;

const DIVIDERS: &[(Edge, &str)] = &[(Edge::Left, "Width of the findings"), (Edge::Right, "Width of Decode")];

impl Component for Monitor {
    type Message = Message;
    type Properties = MonitorProps;

    fn create(context: &Context<Self>) -> Self {
        let mut monitor = Self::default();
        Component::changed(&mut monitor, context, context.props());
        monitor
    }

    fn changed(&mut self, context: &Context<Self>, _: &MonitorProps) -> bool {
        self.listeners = if context.props().is_shown { input::listen(context.link()) } else { Vec::new() };
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        self.handle(context, message);
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let link = context.link();
        match &self.open {
            _ if !context.props().is_shown => Html::default(),
            Some(open) => self.capture(link, open),
            None => self.invitation(link),
        }
    }
}

impl Monitor {
    fn invitation(&self, link: &Scope<Self>) -> Html {
        html! {
            <div class="start monitor-start">
                <h1>{"Monitor"}</h1>
                <p class="lead">
                    {"Read a capture from your own network as a ladder, down to the bit. It never leaves this browser."}
                </p>
                {self.state_of_work(link)}
                <div class="drop-zone">
                    {input::file_button(link, "primary")}
                    <p>{"or drop it here: pcap, pcapng or a raw timeslot recording, gzipped or not, up to 512 MiB."}</p>
                    <p class="muted">{"MTP2, MTP3 and SCCP, and M2PA, M2UA and M3UA over SCTP."}</p>
                </div>
                <h2>{"Or paste hex"}</h2>
                <HexForm text={self.hex.clone()} link={link.clone()} />
            </div>
        }
    }

    fn refusal_view(&self) -> Html {
        self.refusal
            .iter()
            .map(|refusal| html! { <p class="warning" role="alert"><span>{refusal}</span></p> })
            .collect()
    }

    fn state_of_work(&self, link: &Scope<Self>) -> Html {
        html! {
            <div class="work">
                if !(self.is_pasting && self.open.is_some()) {
                    {self.refusal_view()}
                }
                if let Some((doing, fraction)) = &self.progress {
                    <div class="working">
                        <span>{doing}</span>
                        <progress aria-label={doing.clone()} value={fraction.to_string()} />
                        <button onclick={link.callback(|_| Message::Cancel)}>{"Cancel"}</button>
                    </div>
                }
            </div>
        }
    }

    fn capture(&self, link: &Scope<Self>, open: &Open) -> Html {
        let on_narrow = link.callback(Message::Narrow);
        html! {
            <Room name="monitor" panes={vec![Pane::Inspector, Pane::Summary]} dividers={DIVIDERS}>
                <div class="monitor-head">
                    {heading(link, open)}
                    {self.filter_form(link, open)}
                    {remarks(link, open)}
                    {self.state_of_work(link)}
                </div>
                <div class="summary">
                    {summary::findings(&open.overview, &link.callback(Message::Filter))}
                    if let Some(selection) = &open.selection {
                        {summary::counts(selection, &on_narrow)}
                    }
                </div>
                if let Some(selection) = &open.selection {
                    {self.messages(link, open, selection)}
                }
                <div class="inspector">
                    {self.selected_message(link)}
                    <DecodePanel detail={self.explained.as_ref().map(|(_, detail)| detail.clone())}
                        on_filter={on_narrow} />
                </div>
                if self.is_pasting {
                    <Dialog title="Paste hex" on_close={link.callback(|()| Message::Pasting(false))}>
                        {self.refusal_view()}
                        <HexForm text={self.hex.clone()} link={link.clone()} />
                    </Dialog>
                }
            </Room>
        }
    }

    fn filter_form(&self, link: &Scope<Self>, open: &Open) -> Html {
        let filter = self.typed.clone();
        let onsubmit = link.callback(move |event: SubmitEvent| {
            event.prevent_default();
            Message::Filter(filter.clone())
        });
        let oninput = link.callback(|event| Message::Type(typed(event)));
        html! {
            <form class="filter" role="search" {onsubmit}>
                <input aria-label="Filter" list="field-names" autocomplete="off" spellcheck="false"
                    value={self.typed.clone()} {oninput}
                    placeholder="Any word or field: IAM · cic=14 · called~0483 · opc=1 and not type=FISU" />
                <datalist id="field-names">
                    {for open.overview.fields.iter().map(|name| html! { <option value={format!("{name}=")} /> })}
                </datalist>
                <button>{"Filter"}</button>
                <button type="button" disabled={open.filter.is_empty() && open.selection.is_some()}
                    onclick={link.callback(|_| Message::Filter(String::new()))}>{"Show all"}</button>
                <button type="button" title="Turn the messages that are shown into a script, in My cards"
                    onclick={link.callback(|_| Message::MakeCard)}>{"Make a card from this"}</button>
            </form>
        }
    }

    fn messages(&self, link: &Scope<Self>, open: &Open, selection: &Selection) -> Html {
        let (engine, points, rows, selected) = (&open.engine, &selection.points, selection.rows, self.selected);
        let tab = |name: &'static str, is_list: bool| {
            html! {
                <button class="tab" aria-pressed={aria(self.is_list == is_list)}
                    onclick={link.callback(move |_| Message::List(is_list))}>{name}</button>
            }
        };
        let [shown, all] = [selection.messages, open.overview.messages].map(|count| format::count(count as u64));
        let name = open.file.name();
        let aside = html! {
            <>
                <span role="status">
                    {if shown == all { format!("All {all}") } else { format!("{shown} of {all}") }}
                </span>
                {tab("Ladder", false)}{tab("List", true)}
                <Export engine={engine.clone()} points={points.clone()} {rows} {selected}
                    name={name.split('.').next().unwrap_or_default().to_owned() + " ladder"} />
            </>
        };
        let on_select = link.callback(Message::Select);
        html! {
            <Panel title="Messages" class="ladder" {aside}>
                if rows == 0 {
                    <p class="empty">{"No message passes this filter. "}{selection.remark.clone()}</p>
                } else if self.is_list {
                    <List key={self.revision} engine={engine.clone()} {rows} {selected} {on_select} />
                } else {
                    <Ladder key={self.revision} engine={engine.clone()} points={points.clone()} {rows}
                        revision={self.revision}
                        {selected} {on_select} on_preamble={Callback::noop()} />
                }
            </Panel>
        }
    }

    fn selected_message(&self, link: &Scope<Self>) -> Html {
        let Some((line, detail)) = &self.explained else { return Html::default() };
        let bound = |name: &'static str, sign: &str| {
            let test = format!("frame{sign}{}", line.frame);
            html! { <button onclick={link.callback(move |_| Message::Narrow(test.clone()))}>{name}</button> }
        };
        html! {
            <section class="panel selected" aria-label="Selected message">
                <strong>{&line.summary}</strong>
                <span class="muted">
                    {format!("At {}", format::time(line.seconds))}
                    {(!line.link.is_empty()).then(|| format!(", on {}", line.link))}
                </span>
                {for detail.why.iter().map(|why| html! { <span class="warn">{&why.sentence}</span> })}
                <div>
                    if let Some((noun, filter)) = line.follow.clone() {
                        <button onclick={link.callback(move |_| Message::Filter(filter.clone()))}>
                            {format!("Follow this {noun}")}
                        </button>
                    }
                    {bound("Start here", ">=")}{bound("End here", "<=")}
                </div>
            </section>
        }
    }
}

fn heading(link: &Scope<Monitor>, open: &Open) -> Html {
    let choices: Vec<Choice> = POINT_CODES.map(Into::into).into();
    let chosen = POINT_CODES.iter().position(|name| open.read_as.point_codes.as_deref() == Some(name)).unwrap_or(0);
    let on_choose = link.callback(|index: usize| Message::PointCodes(POINT_CODES[index].into()));
    let length = (open.overview.seconds > 0.0).then(|| format!(" · {}", format::time(open.overview.seconds)));
    html! {
        <div class="monitor-title">
            <h1>{open.file.name()}</h1>
            <span class="muted">{&open.overview.format}{length}</span>
            <label>{"Point codes "}<Chooser name="Point codes" {choices} {chosen} {on_choose} /></label>
            {input::file_button(link, "")}
            <button onclick={link.callback(|_| Message::Pasting(true))}>{"Paste hex"}</button>
        </div>
    }
}

fn remarks(link: &Scope<Monitor>, open: &Open) -> Html {
    html! {
        <>
            if let Some(name) = open.overview.suggestion.clone() {
                <p class="warning notice" role="alert">
                    <span>
                        {format!("These messages make more sense with the point codes of {name}. \
                            As they are read now, they may be wrong.")}
                    </span>
                    <button
                        onclick={link.callback({
                            let name = name.clone();
                            move |_| Message::PointCodes(name.clone())
                        })}>
                        {format!("Read as {name}")}
                    </button>
                </p>
            }
            if !open.overview.notes.is_empty() {
                <p class="warning notice notes" role="note" tabindex="0">
                    <span>{open.overview.notes.join(" ")}</span>
                </p>
            }
        </>
    }
}
