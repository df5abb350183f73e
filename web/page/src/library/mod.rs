//! The library: every card with its last verdict, a search, and "Run all".

mod suite;

use std::rc::Rc;

use ss7lab_view::{Group, Library, Listed, Suite};
use web_sys::Element;
use yew::prelude::*;

use crate::browser::reveal;
use crate::widgets::{empty, typed};
use crate::workspace::Workspace;
use suite::SuiteList;

const OWN_SUITE: &str = "mine";

#[derive(PartialEq, Properties)]
pub(crate) struct LibraryProps {
    /// `None` until the engine has started.
    pub library: Option<Rc<Library>>,
    pub current: Option<AttrValue>,
    pub workspace: UseReducerHandle<Workspace>,
}

/// The user's own cards come first, and the open card is scrolled into view.
#[component]
pub(crate) fn LibraryPane(props: &LibraryProps) -> Html {
    let search = use_state(AttrValue::default);
    let setter = search.setter();
    let oninput = move |event| setter.set(typed(event).to_lowercase().into());

    let list = use_node_ref();
    use_effect_with((list.clone(), props.current.clone(), props.library.is_some()), |(list, ..)| {
        if let Some(list) = list.cast::<Element>() {
            reveal(&list, "[aria-current]");
        }
    });

    let own = own_suite(&props.workspace);
    let suites = props.library.iter().flat_map(|library| std::iter::once(&own).chain(&library.suites));
    let is_found = suites.clone().flat_map(cards_of).any(|card| matches(card, &search));
    html! {
        <nav class="library" aria-label="Library">
            <input type="search" aria-label="Search cards" {oninput}
                placeholder="Search: FISU, T7, outage" />
            <div class="suites" ref={list}>
                for suite in suites {
                    <SuiteList suite={Rc::new(suite.clone())} search={&*search}
                        levels={props.library.iter().flat_map(|it| it.levels.clone()).collect::<Vec<_>>()}
                        current={&props.current} workspace={props.workspace.clone()} />
                }
                if props.library.is_some() && !is_found {
                    {empty("No card has all of these words.")}
                }
            </div>
        </nav>
    }
}

/// Group after group, in the order in which they are listed.
pub(crate) fn cards_of(suite: &Suite) -> impl Iterator<Item = &Listed> {
    suite.groups.iter().flat_map(|group| &group.cards)
}

/// The built-in ones only: the user's are in the workspace.
pub(crate) fn all_cards(library: &Library) -> impl Iterator<Item = &Listed> {
    library.suites.iter().flat_map(cards_of)
}

/// Searches every suite in turn. The letter case must match.
pub(crate) fn find_card<'a>(library: &'a Library, id: &str) -> Option<&'a Listed> {
    all_cards(library).find(|card| card.id == id)
}

/// My cards, as a suite of one group with no heading.
pub(crate) fn own_suite(workspace: &Workspace) -> Suite {
    let group = Group { number: String::new(), title: String::new(), cards: workspace.own_cards().collect() };
    Suite { id: OWN_SUITE.into(), title: "My cards".into(), groups: vec![group] }
}

/// Whether the card has every word of `search`, which is in lower case.
fn matches(card: &Listed, search: &str) -> bool {
    search
        .split_whitespace()
        .all(|word| card.id.contains(word) || card.keywords.contains(word) || card.title.to_lowercase().contains(word))
}
