//! What is said of a capture as a whole: its findings, and the counts of its messages.

use ss7lab_view::{Overview, Selection};
use yew::prelude::*;

use crate::format;
use crate::widgets::Panel;

/// A click on one gives `on_filter` the filter for its messages.
pub(crate) fn findings(overview: &Overview, on_filter: &Callback<String>) -> Html {
    html! {
        <Panel title="Findings" class="findings">
            <ul class="panel-body" tabindex="0">
                for finding in &overview.findings {
                    <li>{entry(on_filter, format!("finding={}", finding.name), html! { {&finding.sentence} })}</li>
                }
                if overview.findings.is_empty() {
                    <li class="muted">{"Nothing amiss was found."}</li>
                }
            </ul>
        </Panel>
    }
}

/// A click on one gives `on_narrow` the filter for that kind of message.
pub(crate) fn counts(selection: &Selection, on_narrow: &Callback<String>) -> Html {
    let entries = selection.counts.iter().map(|it| {
        let words = html! { <><span>{&it.name}{" "}</span><span>{format::count(it.count as u64)}</span></> };
        html! { <li>{entry(on_narrow, it.filter.clone(), words)}</li> }
    });
    html! {
        <Panel title="Counts" class="counts" aside={html! { {"of what is shown"} }}>
            <ul class="panel-body" tabindex="0">{for entries}</ul>
        </Panel>
    }
}

fn entry(on_filter: &Callback<String>, filter: String, words: Html) -> Html {
    html! {
        <button class="entry" title="Show these messages" onclick={on_filter.reform(move |_| filter.clone())}>
            {words}
        </button>
    }
}
