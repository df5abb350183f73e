//! My cards: the cards that the user has made.

pub mod files;
mod new;
mod notices;
mod page;
pub mod title;
mod tools;

use yew::prelude::*;

use crate::route::{card_address, go};
use crate::workspace::{Change, Workspace, new_id};
pub use new::NewCard;
pub use notices::notices;
pub use page::MinePage;
pub use tools::{CardTools, download_card, file_name, slug};

/// Adds a card to My cards and opens it. Its `card` line gives its title.
pub fn add_and_open(workspace: &UseReducerDispatcher<Workspace>, text: String) {
    let id = new_id();
    workspace.dispatch(Change::Edit(id.clone(), Some(text.into())));
    go(&card_address(&id));
}
