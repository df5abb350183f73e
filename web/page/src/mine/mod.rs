//! My cards: the cards that the user has made.

pub mod files;
mod notices;
mod page;
pub mod title;
mod tools;

use yew::prelude::*;

use crate::route::{card_address, go};
use crate::workspace::{Change, Workspace, new_id};
pub use notices::notices;
pub use page::MinePage;
pub use tools::{CardTools, download_card, file_name, slug};

/// Adds a card to My cards and opens it. Its `card` line gives its title.
pub fn add_and_open(workspace: &UseReducerDispatcher<Workspace>, text: String) {
    let id = new_id();
    workspace.dispatch(Change::Edit(id.clone(), Some(text.into())));
    go(&card_address(&id));
}

/// The text that a new card starts from.
pub fn blank(level: &str) -> String {
    format!("card mine/1 \"Untitled card\"\nlevel {level}\n\n")
}

pub fn is_blank(text: &str) -> bool {
    text.split_whitespace().last().is_some_and(|level| text == blank(level))
}
