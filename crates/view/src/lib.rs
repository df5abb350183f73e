//! What the engine and its shells say to each other, as plain data.
//!
//! The page links this crate and not the engine, so it holds no protocol knowledge. Lines and
//! columns count from 1, times are seconds of virtual time, and points are indices into
//! [`Opened::points`].

mod builder;
mod card;
mod circuit_group;
mod comparison;
pub mod craft;
mod detail;
mod fix;
mod frame;
pub mod hardware;
mod keep;
mod ladder;
mod map;
mod measurements;
mod mermaid;
mod monitor;
mod options;
pub mod profile;
mod request;
mod sandbox;
pub mod school;

pub use builder::*;
pub use card::*;
pub use circuit_group::*;
pub use comparison::*;
pub use detail::*;
pub use fix::*;
pub use frame::*;
pub use keep::*;
pub use ladder::*;
pub use map::*;
pub use measurements::*;
pub use mermaid::mermaid;
pub use monitor::*;
pub use options::Options;
pub use request::*;
pub use sandbox::*;

/// Gives each item the derives that every message between page and worker needs.
macro_rules! data {
    ($($item:item)*) => {
        $(
            #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
            $item
        )*
    };
}
pub(crate) use data;

/// A user's text with a space for each character that a terminal would obey, or that XML cannot hold.
pub fn plain(text: &str) -> String {
    let is_noncharacter = |c: char| u32::from(c) & 0xfffe == 0xfffe || ('\u{fdd0}'..='\u{fdef}').contains(&c);
    text.replace(|c: char| c.is_control() || is_noncharacter(c) || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}
