//! A ladder and the panels round it: all at once with dividers between them, or else chosen by tabs.

use yew::prelude::*;

use super::{Divider, Edge, Screen};
use crate::widgets::aria;

/// What a tab brings up.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pane {
    Hand,
    Builder,
    Script,
    Why,
    Decode,
    Points,
    Map,
    Actions,
    Inspector,
    Summary,
}

impl Pane {
    /// The class of its element, and the words on its tab.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Hand => ("hand", "Your move"),
            Self::Builder => ("builder", "Builder"),
            Self::Script => ("script", "Script"),
            Self::Why => ("why", "Why"),
            Self::Decode => ("decode", "Decode"),
            Self::Points => ("points", "Points"),
            Self::Map => ("map", "Network"),
            Self::Actions => ("hands", "Actions"),
            Self::Inspector => ("inspector", "Decode"),
            Self::Summary => ("summary", "Findings"),
        }
    }
}

/// What a room tells its panels.
#[derive(Clone, PartialEq)]
pub(super) struct Host {
    pub name: &'static str,
    pub has_tabs: bool,
    pub maximised: UseStateHandle<Option<AttrValue>>,
}

#[derive(PartialEq, Properties)]
pub(crate) struct RoomProps {
    /// Its class, and what its layout is stored under.
    pub name: &'static str,
    /// The first is the one that matters most now, and comes to the front when it changes.
    pub panes: Vec<Pane>,
    /// One that has just got news, and so is brought up where tabs choose.
    #[prop_or_default]
    pub urgent: Option<Pane>,
    /// Those between the panels while all show, with their labels.
    pub dividers: &'static [(Edge, &'static str)],
    pub children: Html,
}

/// When its first pane changes, it forgets which was chosen and which maximised.
#[component]
pub(crate) fn Room(props: &RoomProps) -> Html {
    let screen = use_context::<Screen>().unwrap_or_default();
    let (maximised, chosen) = (use_state_eq(|| None), use_state_eq(|| None));
    let first = props.panes.first().copied();
    let (restore, forget) = (maximised.setter(), chosen.setter());
    use_effect_with(first, move |_| {
        restore.set(None);
        forget.set(None);
    });

    let bring_up = chosen.setter();
    use_effect_with(props.urgent, move |urgent| urgent.iter().for_each(|&pane| bring_up.set(Some(pane))));

    // A tablet has room to keep the first beside the one that is chosen.
    let kept = first.filter(|_| screen == Screen::Tablet && props.panes.len() > 2);
    let offered = Vec::from_iter(props.panes.iter().copied().filter(|pane| Some(*pane) != kept));
    // An audience follows the reasons sooner than the script.
    let usual = offered.iter().copied().find(|pane| screen != Screen::Low || *pane != Pane::Script);
    let front = chosen.filter(|pane| offered.contains(pane)).or(usual);
    let tab = |pane: Pane| {
        let chosen = chosen.setter();
        html! {
            <button class="tab" aria-pressed={aria(front == Some(pane))}
                onclick={move |_| chosen.set(Some(pane))}>{pane.names().1}</button>
        }
    };
    let class_of = |pane: Option<Pane>| pane.map(|pane| pane.names().0);
    let host = Host { name: props.name, has_tabs: screen.has_tabs(), maximised };
    html! {
        <div class={classes!("room", props.name)} data-front={class_of(front)} data-kept={class_of(kept)}>
            <ContextProvider<Host> context={host}>{props.children.clone()}</ContextProvider<Host>>
            if screen.has_tabs() {
                <Divider of="tabs" edge={if screen == Screen::Low { Edge::Right } else { Edge::Bottom }}
                    label="Size of the panel shown" />
                <div class="pane-tabs" role="group" aria-label="Panel shown">
                    {for offered.iter().copied().map(tab)}
                </div>
            } else {
                for &(edge, label) in props.dividers {
                    <Divider of={props.name} {edge} {label} />
                }
            }
        </div>
    }
}
