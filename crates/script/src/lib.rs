//! The card language: parser, checker, runner and verdicts.
//!
//! A card is a short script that reads as the exchange of messages that it tests. [`compile()`] checks its text, and
//! [`run::Run`] plays it on virtual time, here with a scripted point B against the lab's own level 2 at A:
//!
//! ```
//! use ss7lab_script::{Standalone, compile, run::Run};
//! use ss7lab_view::{Options, Verdict};
//!
//! let text = r#"
//!     card mine/t2 "An unanswered SIO"
//!     level 2
//!     A: start
//!     A -> B  SIO
//!     A -> B  SIOS after 5s..150s as T2
//! "#;
//! let run = |setting: &str| {
//!     let options = Options { settings: vec![setting.into()], ..Options::default() };
//!     Run::of(&compile(text, &options, &Standalone).expect("the card has no errors")).outcome
//! };
//!
//! let outcome = run("A.mtp2.t2=20s");
//! assert_eq!((outcome.verdict, outcome.measured[0].value.round()), (Verdict::Pass, 20.0));
//!
//! let outcome = run("A.mtp2.t2=2s");
//! assert_eq!((outcome.verdict, outcome.line), (Verdict::Fail, Some(6)));
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Go a step at a time, or pause and copy a run | [`runner::Runner`] |
//! | Run against real equipment | [`equipment`], and a [`profile`] |
//! | Write or complete a line | [`build`], [`complete`] |
//! | Know how large a card may be | [`limits`] |
//!
//! Nothing here knows a protocol. A card's `level` line chooses a vocabulary and a bench from
//! [`ss7lab_sim::LEVELS`], and every message, command, setting and reading comes from there.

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

pub use compile::{Catalogue, Heading, Standalone, compile, heading};
pub use error::did_you_mean;
