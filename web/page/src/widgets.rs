//! Pieces that several parts of the page use.

use ss7lab_view::{Outcome, Verdict};
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

use crate::layout::use_placing;

#[derive(PartialEq, Properties)]
pub(crate) struct PanelProps {
    pub title: AttrValue,
    /// The name for assistive technology, where the title changes with the content.
    #[prop_or_default]
    pub name: Option<AttrValue>,
    #[prop_or_default]
    pub class: Classes,
    /// Goes at the right of the title.
    #[prop_or_default]
    pub aside: Html,
    pub children: Html,
}

/// A titled section. Inside a room it gets the buttons that fold and maximise it.
#[component]
pub(crate) fn Panel(props: &PanelProps) -> Html {
    let name = props.name.as_ref().unwrap_or(&props.title);
    let placing = use_placing(name, &props.class);
    html! {
        <section class={classes!("panel", props.class.clone(), placing.class)} aria-label={name}
            onkeydown={placing.on_key}>
            <div class="panel-head">
                <h2>{&props.title}</h2>
                <div class="panel-aside">{props.aside.clone()}</div>
                {placing.buttons}
            </div>
            {props.children.clone()}
        </section>
    }
}

/// One entry of a [`Chooser`].
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Choice {
    pub text: String,
    /// Neighbours with the same heading are shown as a group.
    pub heading: Option<AttrValue>,
}

impl<T: Into<String>> From<T> for Choice {
    fn from(text: T) -> Self {
        Self { text: text.into(), heading: None }
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct ChooserProps {
    pub name: AttrValue,
    pub choices: Vec<Choice>,
    pub chosen: usize,
    pub on_choose: Callback<usize>,
}

/// A menu that always shows `chosen`, so a choice that its owner does not take is undone at the next drawing.
#[component]
pub(crate) fn Chooser(props: &ChooserProps) -> Html {
    // Once the user has chosen, a `select` no longer follows its options' attributes.
    let node = use_node_ref();
    let (select, chosen) = (node.clone(), props.chosen);
    use_effect(move || {
        if let Some(select) = select.cast::<HtmlSelectElement>().filter(|it| it.selected_index() != chosen as i32) {
            select.set_selected_index(chosen as i32);
        }
    });
    let on_choose = props.on_choose.clone();
    let onchange = move |event: Event| {
        if let Ok(index) = event.target_unchecked_into::<HtmlSelectElement>().selected_index().try_into() {
            on_choose.emit(index);
        }
    };
    let groups = props.choices.chunk_by(|a, b| a.heading == b.heading).map(|group| {
        let options: Html = group.iter().map(|choice| html! { <option>{&choice.text}</option> }).collect();
        match group.first().and_then(|choice| choice.heading.clone()) {
            Some(heading) => html! { <optgroup label={heading}>{options}</optgroup> },
            None => options,
        }
    });
    html! { <select ref={node} aria-label={&props.name} {onchange}>{for groups}</select> }
}

/// A verdict's style, and the sign that tells it without colour.
pub(crate) fn verdict_look(verdict: Verdict) -> (&'static str, &'static str) {
    match verdict {
        Verdict::Pass => ("pass", "✓"),
        Verdict::Fail => ("fail", "✕"),
        Verdict::Inconclusive => ("inconclusive", "?"),
        Verdict::NotApplicable => ("not-applicable", "–"),
    }
}

/// The same, where a pass that proves nothing must not look like one.
pub(crate) fn outcome_look(outcome: &Outcome) -> (&'static str, &'static str) {
    verdict_look(if outcome.tested_nothing() { Verdict::NotApplicable } else { outcome.verdict })
}

/// The value of an ARIA attribute.
pub(crate) fn aria(is_so: bool) -> &'static str {
    if is_so { "true" } else { "false" }
}

/// A check box with its label. `help` is the tooltip.
pub(crate) fn switch(name: &'static str, help: &'static str, checked: bool, onchange: Callback<Event>) -> Html {
    html! { <label class="switch" title={help}><input type="checkbox" {checked} {onchange} />{name}</label> }
}

/// The text in the field that an event comes from.
pub(crate) fn typed(event: InputEvent) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

/// Says that something has gone wrong, at once to a screen reader too.
pub(crate) fn alert(text: &str) -> Html {
    // Backticks that do not pair up are the user's own.
    let is_marked = text.matches('`').count().is_multiple_of(2);
    let span = |(at, part): (usize, &str)| {
        if at % 2 == 1 {
            html! { <code>{part}</code> }
        } else {
            part.into()
        }
    };
    html! { <p class="warning" role="alert">{for text.split(|c| is_marked && c == '`').enumerate().map(span)}</p> }
}

/// Stands where there is nothing to show, and says why.
pub(crate) fn empty(text: &str) -> Html {
    html! { <p class="empty">{text}</p> }
}

/// A page that says why the address shows nothing else.
pub(crate) fn dead_end(title: &str, text: &str) -> Html {
    html! {
        <div class="start">
            <h1>{title}</h1>
            <p>{text}</p>
            <p><a href="#/">{"Go to the start page"}</a></p>
        </div>
    }
}
