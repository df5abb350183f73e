//! What is left open in the ISDN User Part (Q.764).

use ss7lab_sim::difference::LegalDifference;

use super::{declared, unseen};

pub(super) const DIFFERENCES: &[LegalDifference] = &[
    declared(
        "isup-many-circuits",
        "Has 1,000 circuits, whose codes start at 3000.",
        "isup.first-cic=3000 isup.circuits=1000",
    ),
    unseen(
        "isup-takes-highest-circuit",
        "Takes the highest free circuit, whoever controls it.",
        "isup.selection=highest",
    ),
    unseen("isup-circuits-in-turn", "Takes its circuits one after another, going round.", "isup.selection=in-turn"),
    unseen(
        "isup-repeat-attempt-first",
        "Sends a repeat attempt ahead of its messages for the first circuit.",
        "isup.repeat-order=first",
    ),
    unseen("isup-no-st", "Cannot tell where a number ends, and so sends no ST.", "isup.knows-length=no"),
    unseen("isup-no-calling-number", "Leaves the caller's number out of its IAM.", "isup.calling-number=no"),
    unseen(
        "isup-alerts-in-cpg",
        "Says nothing of the line in its ACM, and sends CPG for the bell.",
        "isup.acm-free=no",
    ),
    unseen(
        "isup-announcements",
        "Tells callers in words why a call has failed.",
        "isup.on-busy=announcement isup.on-congestion=announcement isup.on-unobtainable=announcement",
    ),
];
