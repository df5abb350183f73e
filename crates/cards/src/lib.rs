//! The card library, and the catalogue of defects that shows that each card can fail.

pub mod defects;
mod suites;

use ss7lab_script::Catalogue;
use ss7lab_script::card::Card;
use ss7lab_sim::defect::Defect;
use ss7lab_view::{Diagnostic, Options};

pub use suites::{Entry, SUITES, Suite, all, failing_under, find};

/// The library, as cards refer to it.
pub struct Library;

impl Catalogue for Library {
    fn defects(&self) -> Vec<&'static Defect> {
        SUITES.iter().flat_map(Suite::defects).collect()
    }

    fn card(&self, id: &str) -> Option<&'static str> {
        find(id)
    }
}

pub fn compile(text: &str, options: &Options) -> Result<Card, Vec<Diagnostic>> {
    ss7lab_script::compile(text, options, &Library)
}
