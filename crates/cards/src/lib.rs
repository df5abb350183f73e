//! The card library, the defects that show that each card can fail, and the legal differences that show it fair.
//!
//! The cards are built into the crate, so nothing here reads a file. [`find`] gives a card's text, [`compile`] checks
//! it, and [`ss7lab_script::run::Run`] plays it on virtual time:
//!
//! ```
//! use ss7lab_script::run::Run;
//! use ss7lab_view::{Options, Verdict};
//!
//! let normal_alignment = ss7lab_cards::find("q781/1.5").unwrap();
//! let verdict = |options| Run::of(&ss7lab_cards::compile(normal_alignment, &options).unwrap()).outcome.verdict;
//! assert_eq!(verdict(Options::default()), Verdict::Pass);
//!
//! // A point that proves the line for only 7 s is caught.
//! assert_eq!(verdict(Options { defect: Some("t4n-too-short".into()), ..Options::default() }), Verdict::Fail);
//! ```
//!
//! [`SUITES`] lists the cards and the [`defects`] by Recommendation. No card may fail under any of the [`differences`].

pub mod defects;
pub mod differences;
mod suites;

use ss7lab_script::Catalogue;
use ss7lab_script::card::Card;
use ss7lab_sim::defect::Defect;
use ss7lab_sim::difference::LegalDifference;
use ss7lab_view::{Diagnostic, Options};

pub use suites::{Entry, SUITES, Suite, all, failing_under, find};

/// The library, as cards refer to it.
pub struct Library;

impl Catalogue for Library {
    fn defects(&self) -> Vec<&'static Defect> {
        SUITES.iter().flat_map(Suite::defects).collect()
    }

    fn differences(&self) -> &'static [LegalDifference] {
        differences::all()
    }

    fn card(&self, id: &str) -> Option<&'static str> {
        find(id)
    }
}

/// Checks a card's text, with the library at hand for the cards, defects and differences that it or `options` names.
pub fn compile(text: &str, options: &Options) -> Result<Card, Vec<Diagnostic>> {
    ss7lab_script::compile(text, options, &Library)
}
