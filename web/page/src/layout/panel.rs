//! Folding and maximising, for a panel that is in a room.

use web_sys::Element;
use yew::prelude::*;

use super::room::Host;
use super::{Change, LayoutHandle};
use crate::svg::path;
use crate::widgets::aria;

/// Classes of the panels that the work is done in. A remembered fold would hide the task.
const NEVER_FOLDED: [&str; 3] = ["ladder", "hand", "builder"];
/// Elements that have their own use for Escape.
const ESCAPABLE: &str = "dialog, form, [popover], [contenteditable]";

/// What a panel adds to itself so that it can be folded and maximised.
#[derive(Default)]
pub(crate) struct Placing {
    pub class: Option<&'static str>,
    pub buttons: Html,
    pub on_key: Option<Callback<KeyboardEvent>>,
}

/// Gives nothing to add for a panel that is in no room.
#[hook]
pub(crate) fn use_placing(name: &AttrValue, class: &Classes) -> Placing {
    let (host, layout) = (use_context::<Host>(), use_context::<LayoutHandle>());
    let Some((host, layout)) = host.zip(layout) else { return Placing::default() };
    let key = format!("{}.{name}", host.name);
    let is_maximised = host.maximised.as_ref() == Some(name);
    let can_fold = !host.has_tabs && !is_maximised && !NEVER_FOLDED.iter().any(|it| class.contains(it));
    let is_folded = can_fold && layout.is_folded(&key);

    let fold = move |_| layout.dispatch(Change::Fold(key.clone(), !is_folded));
    let (maximised, next) = (host.maximised.setter(), (!is_maximised).then(|| name.clone()));
    let (verb, sign) = match is_maximised {
        true => ("Restore", "M11 5H7V1M1 7h4v4M7 5l4-4M5 7l-4 4"),
        false => ("Maximise", "M7 1h4v4M5 11H1V7M11 1L7 5M1 11l4-4"),
    };
    let buttons = html! {
        <div class="panel-buttons">
            if can_fold {
                <button aria-label={format!("Fold {name}")} aria-expanded={aria(!is_folded)} onclick={fold}
                    title={if is_folded { "Unfold" } else { "Fold" }}>
                    {icon(if is_folded { "M4 2l4 4-4 4" } else { "M2 4l4 4 4-4" })}
                </button>
            }
            <button aria-label={format!("{verb} {name}")} title={verb} onclick={move |_| maximised.set(next.clone())}>
                {icon(sign)}
            </button>
        </div>
    };
    let on_key = is_maximised.then(|| {
        Callback::from(move |event: KeyboardEvent| {
            let is_taken =
                event.target_dyn_into::<Element>().is_some_and(|it| matches!(it.closest(ESCAPABLE), Ok(Some(_))));
            if event.key() == "Escape" && !is_taken && !event.default_prevented() {
                host.maximised.set(None);
            }
        })
    });
    Placing { class: is_maximised.then_some("maximised").or(is_folded.then_some("folded")), buttons, on_key }
}

fn icon(shape: &str) -> Html {
    html! { <svg viewBox="0 0 12 12" aria-hidden="true">{path("", shape.to_owned())}</svg> }
}
