//! The text of a lesson or a case. On a small screen it takes turns with the run.

use yew::prelude::*;

use crate::layout::{Divider, Edge};

/// The title, with the button that changes between the text and the run.
pub(crate) fn title(title: &str, turn: Option<&'static str>, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <div class="reading-title">
            <h1>{title}</h1>
            if let Some(turn) = turn {
                <button {onclick}>{turn}</button>
            }
        </div>
    }
}

/// Between the text and the run. Lessons and cases share its place.
pub(crate) fn divider() -> Html {
    html! { <Divider of="lesson" edge={Edge::Left} label="Width of the text" /> }
}
