//! What the card is for, and where it departs from the printed one.

use std::rc::Rc;

use ss7lab_view::{Listed, Opened};
use yew::prelude::*;

use super::Action;
use crate::format::card_number;
use crate::learn::Prose;
use crate::widgets::aria;

#[derive(PartialEq, Properties)]
pub(crate) struct HeadingProps {
    /// Gives the title until the card has opened.
    pub card: Listed,
    pub opened: Option<Rc<Opened>>,
    pub can_capture: bool,
    pub on_action: Callback<Action>,
    /// More buttons for the card as a whole.
    pub children: Html,
}

/// Its children are further tools, which go before its own. Until the card has opened, the title is the library's.
#[component]
pub(crate) fn Heading(props: &HeadingProps) -> Html {
    let title = props.opened.as_ref().map_or(&props.card.title, |opened| &opened.title);
    // On a small screen the tools, the clause and the choices of roles wait behind a button.
    let is_open = use_state(|| false);
    let (setter, next) = (is_open.setter(), !*is_open);
    html! {
        <div class={classes!("heading", next.then_some("brief"))}>
            <div class="title">
                <h1>{format!("{} {title}", card_number(&props.card.id))}</h1>
                <button class="more" aria-expanded={aria(*is_open)} onclick={move |_| setter.set(next)}>
                    {"Options"}
                </button>
                <div class="card-tools">
                    {props.children.clone()}
                    <button disabled={!props.can_capture} title="The whole run, for Wireshark"
                        onclick={props.on_action.reform(|_| Action::Capture)}>{"Download pcapng"}</button>
                    <button disabled={!props.can_capture} title="The whole run as a test report, fit to print"
                        onclick={props.on_action.reform(|_| Action::Report)}>{"Report"}</button>
                </div>
            </div>
            if let Some(opened) = &props.opened {
                <div class="about">
                    <p class="purpose"><Prose text={opened.purpose.clone()} plain=true /></p>
                    {" "}
                    <span class="reference">
                        {&opened.reference}{for opened.types.iter().map(|name| type_tag(name))}
                    </span>
                    {" "}
                    if !opened.departures.is_empty() {
                        <details class="departures">
                            <summary>
                                {format!("Departs from the printed card ({})", opened.departures.len())}
                            </summary>
                            <ul>for departure in &opened.departures { <li>{departure}</li> }</ul>
                        </details>
                    }
                </div>
            }
        </div>
    }
}

fn type_tag(name: &str) -> Html {
    let meaning = match name {
        "VAT" => Some("Validation test: one implementation against a tester"),
        "CPT" => Some("Compatibility test: two implementations against each other"),
        _ => None,
    };
    html! { <abbr class="tag" title={meaning}>{name}</abbr> }
}
