//! What is left open in level 3 (Q.704, Q.707).

use ss7lab_sim::difference::LegalDifference;

#[rustfmt::skip]
pub const DIFFERENCES: &[LegalDifference] = &[
];
