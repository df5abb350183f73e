//! What is left open in the Telephone User Part (Q.724).

use ss7lab_sim::difference::LegalDifference;

#[rustfmt::skip]
pub const DIFFERENCES: &[LegalDifference] = &[
];
