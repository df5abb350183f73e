//! Defects of level 3.

pub(super) mod filters;
mod handling;
mod management;
mod settings;
mod traffic;

use ss7lab_sim::defect::Defect;

/// In lists by subject. [`crate::Suite::defects`] gives them as one.
pub const ALL: &[&[Defect]] =
    &[settings::DEFECTS, handling::DEFECTS, traffic::DEFECTS, management::DEFECTS, super::field::LEVEL_3];
