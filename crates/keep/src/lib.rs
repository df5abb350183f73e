//! The forms in which work leaves the lab and comes back: files and share links.
//!
//! Whatever is read may be damaged or hostile. Each error is a clause that names the cause.
//!
//! [`write_link`] and [`read_link`] carry a [`Set`] of cards in an address. [`write_file`] and [`read_file`]
//! do the same for a card, a set or a whole workspace in a file. Nothing here does any I/O.
//!
//! ```
//! use ss7lab_keep::{read_link, write_link};
//! use ss7lab_view::{Item, Set};
//!
//! let card = Item { id: "q781/1.5".into(), step: 4, ..Item::default() };
//! let set = Set { title: "Alignment".into(), items: vec![card] };
//! let link = write_link(&set)?;
//! assert_eq!(read_link(&link)?, set);
//!
//! let cause = read_link(&link[..link.len() - 8]).unwrap_err();
//! assert!(cause.starts_with("it is damaged or cut short"));
//! # Ok::<(), String>(())
//! ```

mod file;
mod link;
mod text;

use ss7lab_view::{Keeping, Kept, Response, Set};

pub use file::{read_file, write_file};
pub use link::{read_link, write_link};

/// Of files and links alike.
const VERSION: u64 = 1;

/// Bounds far above real use.
pub mod limits {
    pub use ss7lab_view::LARGEST_FILE;

    /// Of a link as it is written, after `#/shared/`.
    pub const LINK_CHARACTERS: usize = 500_000;
    /// In bytes of JSON. Unpacking stops there, so a short link cannot fill the memory.
    pub const UNPACKED_LINK: usize = 4 << 20;
    pub const SET_ITEMS: usize = 500;
    /// It holds for each list of a workspace by itself: cards, lessons, the set, and what was put aside.
    pub const WORKSPACE_CARDS: usize = 5_000;
}

/// The roles that reach nothing outside the page.
const SHARED_ROLES: [&str; 3] = ["script", "stack", "hand"];

/// Answers the page's request. Every error becomes a [`Response::Refused`].
pub fn handle(request: Keeping) -> Response {
    let response = match request {
        Keeping::ReadFile(bytes) => read_file(&bytes).map(Response::Kept),
        Keeping::ReadLink(link) => read_link(&link).map(Kept::Set).map(Response::Kept),
        Keeping::WriteFile(kept) => write_file(&kept).map(Response::Text),
        Keeping::WriteLink(set) => write_link(&set).map(Response::Text),
    };
    response.unwrap_or_else(Response::Refused)
}

fn check_version(version: u64) -> Result<(), String> {
    match version {
        VERSION => Ok(()),
        0 => Err("it is damaged: there is no format 0".into()),
        _ => Err(format!(
            "it comes from a newer release of the lab (format {version}, where this release reads format {VERSION})"
        )),
    }
}

fn check_set(set: &Set) -> Result<(), String> {
    if set.items.is_empty() {
        return Err("it holds no cards".into());
    }
    if set.items.len() > limits::SET_ITEMS {
        return Err(format!("it is over the limit of {} cards in a set", limits::SET_ITEMS));
    }
    let is_shared = |choice: &&String| {
        choice.split_once('=').is_some_and(|(_, role)| SHARED_ROLES.iter().any(|it| it.eq_ignore_ascii_case(role)))
    };
    match set.items.iter().flat_map(|item| &item.options.roles).find(|choice| !is_shared(choice)) {
        Some(choice) => Err(format!("it asks for `{choice}`, and only {} can be shared", SHARED_ROLES.join(", "))),
        None => Ok(()),
    }
}
