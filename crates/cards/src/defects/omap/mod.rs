//! Defects of OMAP and of the measurements.

mod measurements;
mod procedures;

use ss7lab_sim::defect::Defect;

/// In lists by subject. [`crate::Suite::defects`] gives them as one.
pub const ALL: &[&[Defect]] = &[procedures::DEFECTS, measurements::DEFECTS];
