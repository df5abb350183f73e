//! A point's place in a network, its lines and its equipment: the settings that every level has.

mod placement;
mod settings;

pub use placement::{Clash, place, unused_code, unused_link_code};
pub use settings::{
    ADDRESS, ASSOCIATION_SETTINGS, AUTOMATIC, CARRIER, CODE, DELAY, LINK_CODES, RATE, SETTINGS, offered,
};
