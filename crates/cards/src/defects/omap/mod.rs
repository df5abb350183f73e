//! Defects of OMAP and of the measurements.

mod measurements;
mod procedures;

use ss7lab_sim::defect::Defect;

pub const ALL: &[&[Defect]] = &[procedures::DEFECTS, measurements::DEFECTS];
