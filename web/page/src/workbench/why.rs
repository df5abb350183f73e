//! The reason for the selected row.

use std::rc::Rc;

use ss7lab_view::{Detail, Why};
use yew::prelude::*;

use crate::learn::Prose;
use crate::widgets::Panel;

#[derive(PartialEq, Properties)]
pub(crate) struct WhyProps {
    pub detail: Option<Rc<Detail>>,
}

/// With no reasons to give, it says how to get some.
#[component]
pub(crate) fn WhyPanel(props: &WhyProps) -> Html {
    let reasons = props.detail.as_ref().map_or(&[][..], |detail| &detail.why);
    html! {
        <Panel title="Why" class="why">
            <div class="panel-body" tabindex="0">
                if reasons.is_empty() {
                    <p class="muted">{"Step, or select an arrow or an event, to read why it happened."}</p>
                }
                {for reasons.iter().map(sentence)}
            </div>
        </Panel>
    }
}

/// With its abbreviations explained, and its clause after it.
pub(crate) fn sentence(why: &Why) -> Html {
    html! { <p><Prose text={why.sentence.clone()} plain=true />{" "}<span class="clause">{&why.clause}</span></p> }
}
