//! Sharing the open card, as it stands or as an exercise.

use ss7lab_view::{Exercise, Item, Options, Set};
use yew::prelude::*;

use super::link::Link;
use super::tags;
use crate::dialog::Dialog;
use crate::widgets::{Choice, Chooser};
use crate::workspace::{Change, Workspace};

#[derive(PartialEq, Properties)]
pub(crate) struct ShareProps {
    pub item: Item,
    pub title: AttrValue,
    /// The points that can be played by hand.
    pub playable: Vec<String>,
    pub workspace: UseReducerDispatcher<Workspace>,
}

/// The button and its dialog, which shares the card as it was when the button was pressed.
#[component]
pub(crate) fn ShareCard(props: &ShareProps) -> Html {
    // The card as it was when the button was pressed, since a run may go on behind the dialog.
    let held = use_state(|| None::<Item>);
    let chosen = use_state(|| 0);
    let (item, hold, choose) = (props.item.clone(), held.setter(), chosen.setter());
    let on_open = move |_| {
        choose.set(0);
        hold.set(Some(item.clone()));
    };
    let dialog = held.as_ref().map(|item| {
        let ways = ways(item, &props.playable);
        let choices: Vec<Choice> = ways.iter().map(|(name, _)| name.into()).collect();
        let shared = ways.get(*chosen).map_or(item, |(_, item)| item);
        let (added, workspace) = (shared.clone(), props.workspace.clone());
        let (close, choose) = (held.setter(), chosen.setter());
        let set = Set { items: vec![shared.clone()], ..Set::default() };
        html! {
            <Dialog title="Share this card" on_close={move |()| close.set(None)}>
                <label class="row">
                    {"Share it as"}
                    <Chooser name="Share it as" {choices} chosen={*chosen} on_choose={move |at| choose.set(at)} />
                    <span>{tags(shared)}</span>
                </label>
                if item.options.defect.is_none() {
                    <p class="muted">{"For an exercise in finding a fault, choose a defect before you share."}</p>
                }
                <Link {set} title={&props.title} />
                <form method="dialog" class="row"
                    onsubmit={move |_| workspace.dispatch(Change::AddToSet(added.clone()))}>
                    <button>{"Add to set"}</button>
                    <span class="muted">{"A set gives a class several cards and exercises in one link."}</span>
                </form>
            </Dialog>
        }
    });
    html! { <><button onclick={on_open}>{"Share"}</button><div class="dialog-host">{dialog}</div></> }
}

fn ways(item: &Item, playable: &[String]) -> Vec<(String, Item)> {
    let exercise = |exercise, options| Item { exercise: Some(exercise), options, step: 0, ..item.clone() };
    let find = item.options.defect.clone().map(|defect| {
        let options = Options { defect: None, ..item.options.clone() };
        ("an exercise: find the fault".into(), exercise(Exercise::Find { defect }, options))
    });
    let play = playable.iter().map(|point| {
        (format!("an exercise: play {point}"), exercise(Exercise::Play { point: point.clone() }, item.options.clone()))
    });
    std::iter::once(("it stands now".into(), item.clone())).chain(find).chain(play).collect()
}
