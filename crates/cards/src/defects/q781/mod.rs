//! Defects of level 2.

pub(super) mod filters;
mod link_state;
mod settings;
mod transfer;

use ss7lab_sim::defect::Defect;

/// In lists by subject. [`crate::Suite::defects`] gives them as one.
pub const ALL: &[&[Defect]] = &[settings::DEFECTS, link_state::DEFECTS, transfer::DEFECTS, super::field::LEVEL_2];
