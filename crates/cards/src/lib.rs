//! The card library, the defects that show that each card can fail, and the legal differences that show it fair.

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

pub fn compile(text: &str, options: &Options) -> Result<Card, Vec<Diagnostic>> {
    ss7lab_script::compile(text, options, &Library)
}
