//! Starting a card: its title and its level.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::{add_and_open, title};
use crate::dialog::Dialog;
use crate::widgets::{Choice, Chooser};
use crate::workspace::Workspace;

#[derive(PartialEq, Properties)]
pub(crate) struct NewCardProps {
    pub levels: Vec<String>,
    pub workspace: UseReducerDispatcher<Workspace>,
    pub class: Classes,
    /// The button's name for assistive technology, where its words are too few.
    #[prop_or_default]
    pub name: Option<AttrValue>,
    pub children: Html,
}

/// A button, and the dialog that it opens.
#[component]
pub(crate) fn NewCard(props: &NewCardProps) -> Html {
    let (is_open, level, field) = (use_state(|| false), use_state(|| 0), use_node_ref());
    let create = {
        let (level, workspace, field) = (props.levels.get(*level).cloned(), props.workspace.clone(), field.clone());
        move |_| {
            let typed = field.cast::<HtmlInputElement>().map(|field| field.value()).unwrap_or_default();
            let text = format!("card mine/1\nlevel {}\n\n", level.as_deref().unwrap_or("2"));
            add_and_open(
                &workspace,
                title::with(&text, Some(typed.trim()).filter(|it| !it.is_empty()).unwrap_or(title::UNTITLED)),
            );
        }
    };
    let named = |level: &String| {
        Choice::from(if level.parse::<u8>().is_ok() { format!("MTP level {level}") } else { level.to_uppercase() })
    };
    let (begin, end, on_level) = (is_open.setter(), is_open.setter(), level.setter());
    html! {
        <>
            <button class={props.class.clone()} aria-label={&props.name} onclick={move |_| begin.set(true)}>
                {props.children.clone()}
            </button>
            if *is_open {
                <Dialog title="New card" on_close={move |()| end.set(false)}>
                    <form method="dialog" class="row" onsubmit={create}>
                        <input ref={field} aria-label="Title" placeholder="Title" autofocus=true />
                        <Chooser name="Level" choices={Vec::from_iter(props.levels.iter().map(named))} chosen={*level}
                            on_choose={move |at| on_level.set(at)} />
                        <button class="primary">{"Create"}</button>
                    </form>
                </Dialog>
            }
        </>
    }
}
