//! The start page.

use yew::prelude::*;

use crate::route::card_address;

const WALKTHROUGH: &str = "q781/1.5";

const WAYS_IN: [(&str, &str); 3] = [
    (
        "Step through a card",
        "A card is one test, written as the exchange that it expects. Go forwards and back, and \
         select any arrow to see its bits and why it was sent.",
    ),
    (
        "Change what happens",
        "Edit what either signalling point does, or set a timer outside its range. The card runs \
         again as you type, and your edits are kept in this browser.",
    ),
    (
        "Catch a defect",
        "Give a point a realistic fault from the Defect menu. The card fails at the line that \
         catches it, with what was expected beside what came.",
    ),
];

/// Fixed text, so it shows before the engine has started.
#[component]
pub(crate) fn Start() -> Html {
    html! {
        <div class="start">
            <h1>{"A Signalling System No. 7 laboratory"}</h1>
            <p class="lead">
                {"Run the ITU-T test cards against a bit-exact signalling point, a step at a time. \
                  See every signal unit, timer and state, and the clause behind each decision."}
            </p>
            <p class="invitation">
                <a class="button primary" href={format!("{}?play", card_address(WALKTHROUGH))}>
                    {"Watch a link come into service"}
                </a>
                <a class="button" href={crate::learn::ADDRESS}>{"Take the course"}</a>
                <a class="button" href="#/sandbox">{"Break a link in a live network"}</a>
                <span>{"or choose any card from the library."}</span>
            </p>
            <ol class="ways-in">
                for (title, text) in WAYS_IN {
                    <li><h2>{title}</h2><p>{text}</p></li>
                }
            </ol>
        </div>
    }
}
