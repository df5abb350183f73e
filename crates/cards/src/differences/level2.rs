//! What is left open in level 2 (Q.703).

use ss7lab_sim::difference::LegalDifference;

#[rustfmt::skip]
pub const DIFFERENCES: &[LegalDifference] = &[
];
