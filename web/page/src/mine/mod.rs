//! My cards: the cards that the user has made.

pub(crate) mod files;
mod new;
mod notices;
mod page;
pub(crate) mod title;
mod tools;

use yew::prelude::*;

use crate::route::{card_address, go};
use crate::workspace::{Change, Workspace, new_id};
pub(crate) use new::NewCard;
pub(crate) use notices::notices;
pub(crate) use page::MinePage;
pub(crate) use tools::{CardTools, download_card, file_name, slug};

/// Adds a card to My cards and opens it. Its `card` line gives its title.
pub(crate) fn add_and_open(workspace: &UseReducerDispatcher<Workspace>, text: String) {
    let id = new_id();
    workspace.dispatch(Change::Edit(id.clone(), Some(text.into())));
    go(&card_address(&id));
}
