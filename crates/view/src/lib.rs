//! What the engine and its shells say to each other, as plain data.
//!
//! The page links this crate and not the engine, so it holds no protocol knowledge. Lines and
//! columns count from 1, times are seconds of virtual time, and points are indices into
//! [`Opened::points`].

mod builder;
mod card;
mod detail;
mod frame;
pub mod hardware;
mod keep;
mod ladder;
mod map;
mod measurements;
mod mermaid;
mod monitor;
mod plant;
mod request;
mod sandbox;
pub mod school;

pub use builder::*;
pub use card::*;
pub use detail::*;
pub use frame::*;
pub use keep::*;
pub use ladder::*;
pub use map::*;
pub use measurements::*;
pub use mermaid::mermaid;
pub use monitor::*;
pub use plant::*;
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
