//! A modal dialog, open for as long as it is drawn.

use wasm_bindgen::JsCast;
use web_sys::{HtmlDialogElement, HtmlInputElement};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(crate) struct DialogProps {
    pub title: AttrValue,
    pub on_close: Callback<()>,
    /// A field marked `data-select` starts with its text selected.
    pub children: Html,
}

/// The owner must stop drawing it at `on_close`. The text of an input marked `data-select` is selected as it opens.
#[component]
pub(crate) fn Dialog(props: &DialogProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let Some(dialog) = node.cast::<HtmlDialogElement>() else { return };
        let _ = dialog.show_modal();
        if let Ok(Some(field)) = dialog.query_selector("input[data-select]") {
            field.unchecked_into::<HtmlInputElement>().select();
        }
    });
    html! {
        <dialog ref={node} class="dialog" aria-label={&props.title} onclose={props.on_close.reform(|_| ())}>
            <form method="dialog" class="dialog-head">
                <h2>{&props.title}</h2>
                <button class="quiet">{"Close"}</button>
            </form>
            {props.children.clone()}
        </dialog>
    }
}
