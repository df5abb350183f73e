//! The page that lists the user's cards, with files in and out.

use std::rc::Rc;

use ss7lab_view::{Item, Kept, Library, Listed};
use web_sys::HtmlInputElement;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::{NewCard, files, title};
use crate::library::all_cards;
use crate::route::card_address;
use crate::share::SetEditor;
use crate::widgets::empty;
use crate::workspace::{Change, Notice, Workspace, describe, is_own};

#[derive(PartialEq, Properties)]
pub(crate) struct MineProps {
    pub library: Rc<Library>,
    pub workspace: UseReducerHandle<Workspace>,
}

/// It also lists the work that has been set aside.
#[component]
pub(crate) fn MinePage(MineProps { library, workspace }: &MineProps) -> Html {
    let picker = use_node_ref();

    let input = picker.clone();
    let on_pick = move |_| input.cast::<HtmlInputElement>().iter().for_each(|input| input.click());
    let (cards, dispatcher) = (library.clone(), workspace.dispatcher());
    let on_files = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        let Some(list) = input.files() else { return };
        let files = (0..list.length()).filter_map(|at| list.get(at)).collect();
        // So that choosing the same file again is a change.
        input.set_value("");
        let ids = all_cards(&cards).map(|card| card.id.clone()).collect();
        spawn_local(files::open(files, ids, dispatcher.clone()));
    };
    let handle = workspace.clone();
    let on_export = move |_| {
        let workspace = handle.clone();
        spawn_local(async move {
            if let Err(why) = files::save("workspace", Kept::Workspace(workspace.backup())).await {
                workspace.dispatch(Change::Notice(Some(Notice::Refused(format!("Nothing was exported: {why}.")))));
            }
        });
    };

    let edited = all_cards(library).filter(|card| workspace.edits.contains_key(&card.id));
    let cards: Vec<_> = workspace.own_cards().chain(edited.cloned()).collect();
    html! {
        <div class="mine">
            <h1>{"My cards"}</h1>
            <p class="muted">
                {"They are saved in this browser as you type. Export the workspace to keep a copy, or to move to \
                  another browser."}
            </p>
            <div class="row">
                <NewCard class="primary" levels={library.levels.clone()} workspace={workspace.dispatcher()}>
                    {"Start a card"}
                </NewCard>
                <button title="Cards, a set, or a workspace to import" onclick={on_pick}>{"Open files…"}</button>
                <input ref={picker} type="file" multiple=true hidden=true onchange={on_files} />
                <button onclick={on_export}>{"Export workspace"}</button>
            </div>
            if cards.is_empty() {
                {empty("None yet. Start a card, open a file, or press Duplicate on any card of the library.")}
            } else {
                <ul class="entries" aria-label="My cards">{for cards.iter().map(|card| card_view(card, workspace))}</ul>
            }
            if !workspace.deleted.is_empty() {
                <h2>{"Deleted"}</h2>
                <p class="muted">{"These can be brought back until you close or reload this page."}</p>
                <ul class="entries" aria-label="Deleted">
                    for (id, text) in &workspace.deleted {
                        <li key={id.clone()}>
                            <span>{title::of(text)}</span>{button("Restore", id, workspace, Change::Restore)}
                        </li>
                    }
                </ul>
            }
            if !workspace.aside.is_empty() {
                <h2>{"Set aside"}</h2>
                <p class="muted">
                    {"Restoring one sets aside whatever is now in its place. Discarding cannot be undone."}
                </p>
                <ul class="entries" aria-label="Set aside">
                    for (key, aside) in workspace.aside.iter().rev() {
                        <li key={key.clone()}>
                            <span>{describe(&aside.work)}{" "}<span class="tag">{&aside.why}</span></span>
                            {button("Restore", key, workspace, Change::BringBack)}
                            {button("Discard", key, workspace, Change::Discard)}
                        </li>
                    }
                </ul>
            }
            <SetEditor library={library.clone()} workspace={workspace.clone()} />
        </div>
    }
}

fn card_view(card: &Listed, workspace: &UseReducerHandle<Workspace>) -> Html {
    html! {
        <li key={card.id.clone()}>
            <span>
                <a href={card_address(&card.id)}>{&card.title}</a>
                if !is_own(&card.id) {
                    {" "}<span class="tag">{format!("{}, edited", card.id)}</span>
                }
            </span>
            {button("Add to set", &card.id, workspace, |id| Change::AddToSet(Item { id, ..Item::default() }))}
            if is_own(&card.id) {
                {button("Delete", &card.id, workspace, Change::Delete)}
            }
        </li>
    }
}

fn button(name: &str, id: &str, workspace: &UseReducerHandle<Workspace>, change: fn(String) -> Change) -> Html {
    let (id, workspace) = (id.to_owned(), workspace.dispatcher());
    html! { <button class="quiet" onclick={move |_| workspace.dispatch(change(id.clone()))}>{name}</button> }
}
