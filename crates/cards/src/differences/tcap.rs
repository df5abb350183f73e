//! What is left open in SCCP, TCAP and OMAP.

use ss7lab_sim::difference::LegalDifference;

use super::{declared, unseen};

pub(super) const DIFFERENCES: &[LegalDifference] = &[
    declared("subsystem-6", "Has its TCAP at subsystem 6, as a home location register does.", "sccp.ssn=6"),
    declared("subsystem-146", "Has its TCAP at subsystem 146, as CAMEL does.", "sccp.ssn=146"),
    unseen(
        "addresses-without-point-codes",
        "Leaves out of its SCCP addresses the point codes that the label gives.",
        "sccp.point-codes=no",
    ),
    unseen("other-class-0-sharing", "Goes through the SLS values of class 0 in another order.", "sccp.sls-step=7"),
    declared("no-test-after-upu", "Takes no notice in SCCP of a UPU.", "sccp.heed-upu=no"),
    declared("tcap-of-1993", "Knows the dialogue portion.", "tcap.edition=1993"),
    unseen("one-octet-ids", "Has transaction IDs of one octet.", "tcap.id-octets=1"),
    unseen("two-octet-ids", "Has transaction IDs of two octets.", "tcap.id-octets=2"),
    unseen("three-octet-ids", "Has transaction IDs of three octets.", "tcap.id-octets=3"),
    unseen(
        "ids-that-wrap",
        "Begins with a transaction ID of all ones, so that the second is zero.",
        "tcap.first-id=0xffffffff",
    ),
    unseen(
        "ids-like-the-testers",
        "Happens to choose the transaction IDs that the cards give to B.",
        "tcap.first-id=0x0b0b tcap.id-octets=2",
    ),
    unseen(
        "indefinite-lengths",
        "Gives its messages, portions and components the indefinite length.",
        "tcap.form=indefinite",
    ),
    unseen(
        "reports-class-4",
        "Tells its user when the timer of a class 4 operation runs out.",
        "tcap.report-class-4=yes",
    ),
    unseen("short-reject-timer", "Gives its user 50 ms to reject a reply.", "tcap.t-reject=50ms"),
    unseen("long-reject-timer", "Gives its user 10 s to reject a reply.", "tcap.t-reject=10s"),
    unseen(
        "discards-late-replies",
        "Discards a reply that comes after the invocation timer, with no Reject.",
        "tcap.discard-late=yes",
    ),
    unseen(
        "general-reject-frees",
        "Ends an operation on any Reject with its ID and a general problem.",
        "tcap.general-reject=frees",
    ),
    unseen(
        "general-reject-keeps",
        "Ends no operation on a Reject with a general problem.",
        "tcap.general-reject=keeps",
    ),
    unseen("rejects-last", "Puts its own Rejects after its user's components.", "tcap.rejects-last=yes"),
    unseen(
        "salvages-no-ids",
        "Derives no ID from a message of the wrong length, or a component that it cannot decode.",
        "tcap.salvage-ids=no",
    ),
    unseen(
        "short-dialogue-guards",
        "Gives up a Begin after 30 s, and a silent dialogue after 2 min.",
        "tcap.t-begin=30s tcap.t-idle=2min",
    ),
    declared("no-dialogue-guards", "Leaves it to its user to end a dialogue that has gone silent.", "tcap.gives-up=no"),
    declared(
        "silent-refusals",
        "Drops a request that it cannot obey, having no indication for that.",
        "equipment.indications=!refused+measurement-refused",
    ),
    unseen(
        "no-way-on-is-unknown",
        "Calls a destination unknown in an MRVT if its only route leads back to the sender.",
        "omap.no-way-on=unknown-destination",
    ),
    unseen(
        "no-way-on-is-success",
        "Finds no fault in an MRVT if its only route leads back to the sender.",
        "omap.no-way-on=success",
    ),
    unseen("other-mrvt-threshold", "Allows a routing test to cross 16 transfer points.", "omap.threshold=16"),
    unseen(
        "measures-on-demand",
        "Takes only the permanent measurements until it is asked for others.",
        "measure.on-demand=yes",
    ),
];
