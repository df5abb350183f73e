//! The verdicts so far, each card's ladder, and the report.

use ss7lab_view::hardware::{CardResult, Command};
use ss7lab_view::{Request, Response};
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::browser::download;
use crate::engine::Engine;
use crate::widgets::{Panel, aria, outcome_look};

#[derive(PartialEq, Properties)]
pub(crate) struct ResultsProps {
    pub results: Vec<CardResult>,
    pub engine: Engine,
}

/// A card's ladder is fetched only when it is opened, as that card's part of the report.
#[component]
pub(crate) fn Results(ResultsProps { results, engine }: &ResultsProps) -> Html {
    let (opened, extract) = (use_state(|| None::<String>), use_state(|| None::<AttrValue>));
    let (setter, shown) =
        (extract.setter(), results.iter().find(|result| Some(&result.id) == opened.as_ref()).cloned());
    use_effect_with((shown, engine.clone()), move |(shown, engine)| {
        setter.set(None);
        if let Some(result) = shown {
            let response = engine.ask(Request::Hardware(Command::Report { only: Some(result.id.clone()) }));
            spawn_local(async move {
                if let Response::Report(html) = response.await {
                    setter.set(Some(html.into()));
                }
            });
        }
    });
    let save = |words: &'static str, command: Command| {
        let engine = engine.clone();
        let onclick = move |_| {
            let response = engine.ask(Request::Hardware(command.clone()));
            spawn_local(async move {
                let _ = match response.await {
                    Response::Report(html) => download("report", "html", html.as_bytes()),
                    Response::Capture(file) => download("report", "pcapng", &file),
                    _ => Ok(()),
                };
            });
        };
        html! { <button class="quiet" {onclick}>{words}</button> }
    };
    let entry = |CardResult { id, title, outcome }: &CardResult| {
        let ((class, sign), is_open) = (outcome_look(outcome), opened.as_ref() == Some(id));
        let (opened, next) = (opened.setter(), (!is_open).then(|| id.clone()));
        let measured = outcome.measured.iter().map(|it| format!("{} = {}", it.name, it.text));
        let remark = outcome.explanation().unwrap_or_else(|| measured.collect::<Vec<_>>().join(", "));
        html! {
            <li key={id.clone()} aria-label={id.clone()}>
                <b class={class}>{format!("{sign} {}", outcome.label())}</b>
                <p>{format!("{id} {title}")}<br /><span class="muted">{remark}</span></p>
                <button class="quiet" aria-expanded={aria(is_open)} onclick={move |_| opened.set(next.clone())}>
                    {"Ladder"}
                </button>
                if let Some(html) = (*extract).clone().filter(|_| is_open) {
                    <iframe title={format!("The ladder of {id}")} sandbox="" srcdoc={html} />
                }
            </li>
        }
    };
    let aside = html! {
        <>{save("Download the report", Command::Report { only: None })}{save("Download pcapng", Command::Capture)}</>
    };
    html! {
        if !results.is_empty() {
            <Panel title="Results" {aside}><ul class="results">{for results.iter().rev().map(entry)}</ul></Panel>
        }
    }
}
