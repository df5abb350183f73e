//! The card language: parser, checker, runner and verdicts.
//!
//! Nothing here knows a protocol. A card's `level` line chooses a vocabulary and a bench from
//! [`ss7lab_sim::LEVELS`], and every message, command, setting and reading comes from there.
//!
//! Text goes through [`syntax`] to a tree of statements, through [`compile`] to a checked
//! [`card::Card`], and through [`runner`] to a [`run::Run`].

pub mod build;
pub mod card;
mod cause;
mod compile;
pub mod complete;
pub mod equipment;
mod error;
pub mod limits;
pub mod pattern;
pub mod profile;
pub mod run;
pub mod runner;
mod syntax;

pub use compile::{Catalogue, Heading, compile, heading};
pub use error::did_you_mean;
