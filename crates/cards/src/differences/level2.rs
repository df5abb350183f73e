//! What is left open in level 2 (Q.703).

use ss7lab_sim::difference::LegalDifference;

use super::{alone, declared, unseen};

pub(super) const DIFFERENCES: &[LegalDifference] = &[
    unseen("two-octet-status", "Sends its status in two octets.", "mtp2.status-octets=2"),
    unseen("skips-sio", "Goes straight to SIN if the far end is aligning already.", "mtp2.always-sio=no"),
    unseen(
        "accepts-when-busy",
        "Accepts MSUs while it is congested, and acknowledges them afterwards.",
        "mtp2.accept-when-busy=yes",
    ),
    unseen(
        "t6-on-any-sib",
        "Starts T6 at any SIB, even while proving or with nothing to be acknowledged.",
        "mtp2.t6-on-any-sib=yes",
    ),
    alone(declared("uses-pcr", "Corrects errors by preventive cyclic retransmission.", "mtp2.correction=pcr")),
    declared("smaller-n1", "Keeps at most 100 MSUs for retransmission.", "mtp2.n1=100"),
    declared("smaller-n2", "Forces a retransmission at 1,500 octets.", "mtp2.n2=1500"),
    declared("larger-n2", "Forces a retransmission at 6,000 octets.", "mtp2.n2=6000"),
];
