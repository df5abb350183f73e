//! Defects of SCCP and TCAP.

mod components;
mod edits;
mod sccp;
mod transactions;

use ss7lab_sim::defect::{Defect, Flaw};
use ss7lab_sim::tcap::Filter;

/// In lists by subject. [`crate::Suite::defects`] gives them as one.
pub const ALL: &[&[Defect]] = &[components::DEFECTS, transactions::DEFECTS, sccp::DEFECTS];

const fn filter(name: &'static str, description: &'static str, filter: Filter) -> Defect {
    Defect { name, description, flaw: Flaw::Tcap(filter) }
}
