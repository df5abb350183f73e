//! The user's actions so far, as the lines that a card would have.

use ss7lab_view::{Deed, Order};
use web_sys::Element;
use yew::prelude::*;

use super::Action;
use crate::browser::reveal;

#[derive(PartialEq, Properties)]
pub(crate) struct HistoryProps {
    pub actions: Vec<Deed>,
    pub on_action: Callback<Action>,
}

/// Keeps the latest action in view. A click on a time goes to that moment.
#[component]
pub(crate) fn History(HistoryProps { actions, on_action }: &HistoryProps) -> Html {
    let latest = actions.iter().rposition(|deed| !deed.is_ahead);
    let node = use_node_ref();
    let list = node.clone();
    use_effect(move || list.cast::<Element>().iter().for_each(|list| reveal(list, "[aria-current]")));
    let item = |(at, deed): (usize, &Deed)| {
        let seconds = deed.seconds;
        html! {
            <li class={classes!(deed.is_ahead.then_some("ahead"))}
                aria-current={(Some(at) == latest).then_some("true")}>
                <button class="quiet" title="Go to this moment"
                    onclick={on_action.reform(move |_| Action::Go(Order::To { seconds }))}>
                    {format!("{seconds:.3} s")}
                </button>
                <code>{&deed.line}</code>
                if deed.is_ahead {
                    <span class="tag">{"to come"}</span>
                }
            </li>
        }
    };
    html! {
        <>
            <ol class="history" ref={node} aria-label="Actions so far">{for actions.iter().enumerate().map(item)}</ol>
            if actions.iter().any(|deed| deed.is_ahead) {
                <p class="dropped">
                    {"Those to come happen again as it runs on, unless you act first. "}
                    <button class="link" onclick={on_action.reform(|_| Action::Order(Order::Forget))}>
                        {"Forget them"}
                    </button>
                </p>
            }
        </>
    }
}
