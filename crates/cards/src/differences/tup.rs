//! What is left open in the Telephone User Part (Q.724).

use ss7lab_sim::difference::LegalDifference;

use super::{declared, unseen};

pub(super) const DIFFERENCES: &[LegalDifference] = &[
    declared("circuits-from-0", "Has 31 circuits, whose codes start at 0.", "tup.first-cic=0 tup.circuits=31"),
    declared("circuits-from-33", "Has 30 circuits, whose codes start at 33.", "tup.first-cic=33 tup.circuits=30"),
    declared(
        "highest-circuits",
        "Has four circuits, with the highest codes there are.",
        "tup.first-cic=4092 tup.circuits=4",
    ),
    unseen("takes-lowest-circuit", "Takes the lowest free circuit, whoever controls it.", "tup.selection=lowest"),
    unseen("takes-highest-circuit", "Takes the highest free circuit, whoever controls it.", "tup.selection=highest"),
    unseen("takes-circuits-in-turn", "Takes its circuits one after another, going round.", "tup.selection=in-turn"),
    unseen("one-repeat-attempt", "Tries a call again only once.", "tup.repeat-attempts=1"),
    unseen("many-repeat-attempts", "Tries a call again up to ten times.", "tup.repeat-attempts=10"),
    unseen(
        "repeat-attempt-first",
        "Sends a repeat attempt ahead of its signals for the first circuit.",
        "tup.repeat-order=first",
    ),
    unseen(
        "repeat-attempt-last",
        "Makes a repeat attempt only when the first circuit is released.",
        "tup.repeat-order=after-release",
    ),
    unseen("no-st", "Cannot tell where a number ends, and so sends no ST.", "tup.knows-length=no"),
    unseen("digits-singly", "Sends each digit after the IAM in an SAO of its own.", "tup.digits-singly=yes"),
    unseen("calling-number", "Begins every call with an IAI that has the caller's number.", "tup.calling-number=yes"),
    unseen("plain-acm", "Says nothing in its ACM of charging, or of the line.", "tup.acm-type=0 tup.acm-free=no"),
    unseen("coinbox-acm", "Has coinboxes for telephones.", "tup.acm-type=3"),
    unseen("acm-before-failure", "Sends ACM before it tries its onward route.", "tup.acm-before-failure=yes"),
    unseen("free-calls", "Charges for no call that it takes.", "tup.acm-type=2 tup.answer=ANN"),
    unseen("unqualified-answer", "Answers with ANU.", "tup.answer=ANU"),
    declared(
        "untimed-answer",
        "Is no international exchange, and lets a call ring without limit.",
        "tup.times-answer=no",
    ),
    unseen(
        "blocks-after-call",
        "Keeps the BLO for a busy circuit until its call is over.",
        "tup.blocks-after-call=yes",
    ),
    unseen(
        "announcements",
        "Tells callers in words why a call has failed.",
        "tup.on-busy=announcement tup.on-congestion=announcement tup.on-unobtainable=announcement",
    ),
    unseen(
        "no-unobtainable-tone",
        "Plays special information tone for a number that cannot be reached.",
        "tup.on-unobtainable=special-information-tone",
    ),
    declared(
        "one-failure-tone",
        "Is in a network that plays busy tone for congestion and for wrong numbers too.",
        "tup.on-congestion=busy-tone tup.on-unobtainable=busy-tone",
    ),
];
