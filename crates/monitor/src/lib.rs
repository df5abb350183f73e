//! The signalling link monitor (Q.780 §7).
//!
//! A [`Loader`] turns a file into a [`Capture`]: the file's own bytes, and a small entry for each
//! message. Fields are decoded again whenever someone looks, so they take no memory.

mod capture;
mod card;
mod filter;
mod findings;
mod load;
mod message;
mod selection;
mod session;
mod survey;
mod wording;

pub use capture::{Capture, Shown};
pub use filter::{Filter, term_for};
pub use load::{Error, LARGEST_FILE, Loader, MOST_MESSAGES, check_size};
pub use session::Session;
