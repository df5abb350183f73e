//! The card that has been made from the run, before the user keeps it.

use ss7lab_view::Saved;
use yew::prelude::*;

use crate::dialog::Dialog;
use crate::mine::{add_and_open, download_card, title};
use crate::widgets::typed;
use crate::workspace::{Workspace, new_id};

#[derive(PartialEq, Properties)]
pub(crate) struct SavingProps {
    pub saved: Saved,
    pub workspace: UseReducerDispatcher<Workspace>,
    pub on_close: Callback<()>,
}

/// Nothing is kept until the user submits it. The card then opens, as one of My cards.
#[component]
pub(crate) fn Saving(SavingProps { saved, workspace, on_close }: &SavingProps) -> Html {
    let name = use_state(|| title::of(&saved.text));
    let text = title::with(&saved.text, name.trim());
    let (kept, file, workspace, rename) = (text.clone(), text.clone(), workspace.clone(), name.setter());
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        add_and_open(&workspace, kept.clone());
    };
    html! {
        <Dialog title="Save as card" {on_close}>
            <p class="muted">
                {"The card repeats your actions at the same instants, expects the messages that followed, \
                    and checks the state at the end."}
            </p>
            if let Some(caveat) = &saved.caveat {
                <p class="warning notice">{caveat}</p>
            }
            <pre class="card-text" tabindex="0" role="group" aria-label="The card">{text}</pre>
            <form class="row" {onsubmit}>
                <input aria-label="Title" required=true autofocus=true data-select="" value={(*name).clone()}
                    oninput={move |event| rename.set(typed(event))} />
                <button class="primary">{"Save to My cards"}</button>
                <button type="button" onclick={move |_| download_card(&new_id(), &file)}>{"Download card"}</button>
            </form>
        </Dialog>
    }
}
