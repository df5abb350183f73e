//! What the workspace has to tell the user, above every page.

use yew::prelude::*;

use super::tools::download_card;
use crate::route::{card_address, go};
use crate::widgets::alert;
use crate::workspace::{Change, Notice, Workspace};

/// A card that could not be saved comes with a button to download it.
pub(crate) fn notices(workspace: &UseReducerHandle<Workspace>) -> Html {
    let unread = workspace
        .unread
        .iter()
        .map(|(id, trouble)| alert(&format!("Your edits to {id} cannot be read: {}.", trouble.cause())));
    let unsaved = workspace.unsaved.iter().map(|(id, trouble)| {
        let warning = format!(
            "Your edits to {} are not saved: {}. They last until you close or reload this page.",
            workspace.name_of(id),
            trouble.cause()
        );
        let (id, text) = (id.clone(), workspace.edits.get(id).cloned().unwrap_or_default());
        html! {
            <p class="warning" role="alert">
                {warning}<button onclick={move |_| download_card(&id, &text)}>{"Download the card"}</button>
            </p>
        }
    });
    html! {
        <>
            <>{for unread}{for unsaved}</>
            <div aria-live="polite">{workspace.notice.as_ref().map(|it| notice(it, workspace.dispatcher()))}</div>
        </>
    }
}

fn notice(notice: &Notice, workspace: UseReducerDispatcher<Workspace>) -> Html {
    let (class, role, text) = match notice {
        Notice::Refused(text) => ("warning", Some("alert"), text),
        Notice::Told(text) | Notice::Deleted(_, text) => ("warning notice", None, text),
    };
    let undo = |id: String, workspace: UseReducerDispatcher<Workspace>| {
        move |_| {
            workspace.dispatch(Change::Restore(id.clone()));
            go(&card_address(&id));
        }
    };
    html! {
        <p {class} {role}>
            <span>{text}</span>
            if let Notice::Deleted(id, _) = notice {
                <button onclick={undo(id.clone(), workspace.clone())}>{"Undo"}</button>
            }
            <button class="quiet" onclick={move |_| workspace.dispatch(Change::Notice(None))}>{"Dismiss"}</button>
        </p>
    }
}
