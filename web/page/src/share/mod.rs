//! Passing cards and exercises on, as a link or a file, and opening what others have passed on.

mod card;
mod link;
mod set;
mod shared;

use ss7lab_view::{Exercise, Item, Library};
use yew::prelude::*;

use crate::library::find_card;
use crate::mine::title;
pub(crate) use card::ShareCard;
pub(crate) use set::SetEditor;
pub(crate) use shared::Shared;

fn title_of(item: &Item, library: &Library) -> String {
    match &item.text {
        Some(text) => title::of(text),
        None => find_card(library, &item.id).map_or_else(|| item.id.clone(), |card| card.title.clone()),
    }
}

/// How an item opens, short of giving an answer away.
fn tags(item: &Item) -> Html {
    let exercise = item.exercise.as_ref().map(|exercise| match exercise {
        Exercise::Play { point } => format!("exercise: play {point}"),
        Exercise::Find { .. } => "exercise: find the fault".into(),
    });
    let choices = item.options.roles.iter().chain(item.options.single_settings()).chain(&item.options.defect).cloned();
    let step = (item.step > 0).then(|| format!("step {}", item.step));
    let tags = exercise.into_iter().chain(choices).chain(step);
    tags.map(|tag| html! { <>{" "}<span class="tag">{tag}</span></> }).collect()
}
