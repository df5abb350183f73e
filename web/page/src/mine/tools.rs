//! What can be done with the open card as a whole.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::{add_and_open, title};
use crate::browser::download;
use crate::dialog::Dialog;
use crate::route::{MINE, go};
use crate::workspace::{Change, Workspace, is_own};

/// In characters. Every file system takes a name of this length.
const LONGEST_FILE_NAME: usize = 60;

#[derive(PartialEq, Properties)]
pub(crate) struct ToolsProps {
    pub id: AttrValue,
    pub text: AttrValue,
    /// Whether it is one of My cards.
    pub is_kept: bool,
    pub workspace: UseReducerDispatcher<Workspace>,
}

/// They work on the text as it stands, whether or not it has errors.
#[component]
pub(crate) fn CardTools(props: &ToolsProps) -> Html {
    let is_renaming = use_state(|| false);
    let field = use_node_ref();
    let tool = |action: fn(&str, &str, &UseReducerDispatcher<Workspace>)| {
        let (id, text, workspace) = (props.id.clone(), props.text.clone(), props.workspace.clone());
        move |_| action(&id, &text, &workspace)
    };
    let duplicate = tool(|_, text, workspace| {
        add_and_open(workspace, title::with(text, &format!("{} (copy)", title::of(text))));
    });
    let delete = tool(|id, _, workspace| {
        workspace.dispatch(Change::Delete(id.into()));
        go(MINE);
    });
    let rename = {
        let (id, text, workspace, field) =
            (props.id.clone(), props.text.clone(), props.workspace.clone(), field.clone());
        move |_| {
            let title = field.cast::<HtmlInputElement>().map(|field| field.value()).unwrap_or_default();
            workspace.dispatch(Change::Rewrite(id.to_string(), title::with(&text, title.trim()).into()));
        }
    };
    let (begin, end) = (is_renaming.setter(), is_renaming.setter());
    html! {
        <>
            if props.is_kept {
                <button onclick={move |_| begin.set(true)}>{"Rename"}</button>
                <button onclick={delete}>{"Delete"}</button>
            }
            <button title="Make a copy in My cards" onclick={duplicate}>{"Duplicate"}</button>
            <button title="The script, as a .card file" onclick={tool(|id, text, _| download_card(id, text))}>
                {"Download card"}
            </button>
            if *is_renaming {
                <Dialog title="Rename the card" on_close={move |()| end.set(false)}>
                    <form method="dialog" class="row" onsubmit={rename}>
                        <input ref={field} aria-label="Title" required=true autofocus=true data-select=""
                            value={title::of(&props.text)} />
                        <button class="primary">{"Save"}</button>
                    </form>
                </Dialog>
            }
        </>
    }
}

/// What to call a file made from a card: a library card's id, or else the title.
pub(crate) fn file_name(id: &str, title: &str) -> String {
    if is_own(id) { slug(title) } else { id.into() }
}

/// A title as a file's name: lower-case words with hyphens between, cut to length, and never empty.
pub(crate) fn slug(title: &str) -> String {
    let words: Vec<_> = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let name: String = words.join("-").to_lowercase().chars().take(LONGEST_FILE_NAME).collect();
    if name.is_empty() { "untitled".into() } else { name }
}

/// As a `.card` file. A failure to start the download is not reported.
pub(crate) fn download_card(id: &str, text: &str) {
    drop(download(&file_name(id, &title::of(text)), "card", text.as_bytes()));
}
