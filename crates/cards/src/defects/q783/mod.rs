//! Defects of the Telephone User Part and of the exchange beneath it.

mod calls;
mod circuits;
mod filters;
mod timers;

use ss7lab_sim::defect::Defect;

/// In lists by subject. [`crate::Suite::defects`] gives them as one.
pub const ALL: &[&[Defect]] = &[calls::DEFECTS, circuits::DEFECTS, timers::DEFECTS];
