//! What is left open in SCCP, TCAP and OMAP.

use ss7lab_sim::difference::LegalDifference;

#[rustfmt::skip]
pub const DIFFERENCES: &[LegalDifference] = &[
];
