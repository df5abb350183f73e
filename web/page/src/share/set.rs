//! The set that the user is putting together for a class.

use std::rc::Rc;

use ss7lab_view::{Library, Set};
use yew::prelude::*;

use super::link::Link;
use super::{tags, title_of};
use crate::widgets::typed;
use crate::workspace::{Change, Workspace};

#[derive(PartialEq, Properties)]
pub(crate) struct SetProps {
    pub library: Rc<Library>,
    pub workspace: UseReducerHandle<Workspace>,
}

/// Every change goes straight to the workspace.
#[component]
pub(crate) fn SetEditor(SetProps { library, workspace }: &SetProps) -> Html {
    let handle = workspace.clone();
    let oninput = move |event| handle.dispatch(Change::Set(Set { title: typed(event), ..handle.set.clone() }));
    let button = |name: &str, is_idle: bool, at: usize, change: fn(&mut Set, usize)| {
        let workspace = workspace.clone();
        let onclick = move |_| {
            let mut set = workspace.set.clone();
            change(&mut set, at);
            workspace.dispatch(Change::Set(set));
        };
        html! { <button class="quiet" disabled={is_idle} {onclick}>{name}</button> }
    };
    let filled: Vec<_> = workspace.set.items.iter().map(|item| workspace.filled(item)).collect();
    let set = Set { title: workspace.set.title.clone(), items: filled.iter().flatten().cloned().collect() };
    html! {
        <>
            <h2>{"A set for a class"}</h2>
            <p class="muted">
                {"One link or file with several cards and exercises. On any card, choose its roles, settings, defect \
                  and step, then press Share and “Add to set”."}
            </p>
            if !filled.is_empty() {
                <label class="row">{"Title of the set"}<input value={set.title.clone()} {oninput} /></label>
                <ol class="entries" aria-label="The set">
                    for (at, item) in filled.iter().enumerate() {
                        <li>
                            if let Some(item) = item {
                                <span>{title_of(item, library)}{tags(item)}</span>
                            } else {
                                <span class="muted">{"A deleted card, which is left out"}</span>
                            }
                            {button("Move up", at == 0, at, |set, at| set.items.swap(at - 1, at))}
                            {button("Remove", false, at, |set, at| drop(set.items.remove(at)))}
                        </li>
                    }
                </ol>
                <Link title={set.title.clone()} {set} />
            }
        </>
    }
}
