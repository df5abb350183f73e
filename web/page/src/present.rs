//! Presenting mode. `layout` and `present.css` do the rest.

use yew::prelude::*;

use crate::browser::document;
use crate::widgets::aria;

#[derive(PartialEq, Properties)]
pub(crate) struct PresentProps {
    pub is_on: UseStateHandle<bool>,
}

/// It also sets the body's class, by which the style sheet knows the mode.
#[component]
pub(crate) fn PresentButton(PresentProps { is_on }: &PresentProps) -> Html {
    use_effect_with(**is_on, |is_on| {
        if let Some(body) = document().body() {
            body.set_class_name(if *is_on { "presenting" } else { "" });
        }
    });
    let (setter, next) = (is_on.setter(), !**is_on);
    html! {
        <button title="Large type, for a projector. Page Down and Page Up step" aria-pressed={aria(**is_on)}
            onclick={move |_| setter.set(next)}>{"Present"}</button>
    }
}
