//! Virtual time, bit-level lines, and the test bench of each level.
//!
//! [`network`] moves bits between link ends and writes the [`trace`]. A [`level::Level`] says
//! which words a card of that level may use, and builds the [`bench::Bench`] that obeys them.
//! The card runner sees nothing but those two traits.

mod agenda;
pub mod bearing;
pub mod bench;
pub mod cause;
pub mod common;
pub mod defect;
pub mod difference;
pub mod level;
pub mod level2;
pub mod level3;
pub mod measure;
pub mod network;
pub mod omap;
pub mod plain;
pub mod protocol;
mod registry;
pub mod service;
pub mod setting;
pub mod setup;
pub mod site;
pub mod tcap;
pub mod topology;
pub mod trace;
pub mod tup;
pub mod value;
pub mod words;

pub use registry::{LEVELS, NoSuchLevel, PROTOCOLS, UnknownOffer, check_offered, level_named};
