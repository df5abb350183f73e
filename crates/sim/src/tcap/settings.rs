//! The settings of SCCP and TCAP.

use ss7lab_stack::tcap::{Edition, GeneralReject};
use ss7lab_wire::ber::Form;

use crate::setting::{Setting, choice, setting};

pub(super) static SETTINGS: &[Setting] = &[
    choice!("tcap.edition", tcap.edition: Edition, "1988, or 1993 for the dialogue portion."),
    setting!(
        "tcap.t-invoke", tcap.invocation: Duration, "",
        "How long an operation waits for its outcome, unless its TC-INVOKE says."
    ),
    setting!("tcap.t-reject", tcap.reject: Duration, "", "How long the user has to reject a final reply."),
    setting!("tcap.t-begin", tcap.begin: Duration, "", "How long a Begin waits for any answer."),
    setting!("tcap.t-idle", tcap.idle: Duration, "", "How long a dialogue may be silent before it is given up."),
    setting!(
        "tcap.max-transactions", tcap.most_transactions: (0, 10_000), "",
        "The most transactions that a subsystem may have open."
    ),
    setting!(
        "tcap.report-class-4", tcap.report_class_4: Flag, "",
        "Whether a class 4 operation ends with TC-L-CANCEL."
    ),
    choice!("tcap.form", tcap.form: Form, "How the lengths of messages, portions and components are sent."),
    setting!(
        "tcap.bare", tcap.bare: Flag, "",
        "Leaves out the component sub-layer, so that the card has the TR primitives."
    ),
    setting!("tcap.id-octets", tcap.id_octets: (1, 4), "", "The length of the point's own transaction IDs."),
    setting!(
        "tcap.first-id", tcap.first_id: (0, 0xffff_ffff), "",
        "Its first transaction ID. With 0, that is its point code and 0001."
    ),
    setting!(
        "tcap.gives-up", tcap.gives_up: Flag, "",
        "Whether an unanswered Begin and a silent dialogue are ever given up."
    ),
    setting!(
        "tcap.salvage-ids", tcap.salvages_ids: Flag, "",
        "Whether IDs are looked for in a message of the wrong length, or a component that cannot be decoded."
    ),
    setting!(
        "tcap.discard-late", tcap.discards_late_replies: Flag, "",
        "Whether a reply after the invocation timer is discarded, rather than rejected."
    ),
    choice!(
        "tcap.general-reject", tcap.general_reject: GeneralReject,
        "What a Reject with a general problem does to the invocation of that ID."
    ),
    setting!(
        "tcap.rejects-last", tcap.rejects_last: Flag, "",
        "Whether the sub-layer's own Rejects follow the user's components in a message."
    ),
    setting!("sccp.ssn", sccp.ssn: (2, 255), "", "The subsystem that the point has from the start, with TCAP on it."),
    setting!(
        "sccp.sls-step", sccp.sls_step: (1, 15), "",
        "What is added to the SLS from one message of class 0 to the next."
    ),
    setting!(
        "sccp.point-codes", sccp.point_codes: Flag, "",
        "Whether addresses have the point codes that the routing label already gives."
    ),
    setting!(
        "sccp.heed-upu", sccp.heeds_upu: Flag, "",
        "Whether a UPU for SCCP stops traffic to that point and starts a status test."
    ),
    setting!(
        "sccp.t-stat", sccp.status_test: Duration, "5s..20min",
        "T(stat.info): the interval between tests of a prohibited subsystem."
    ),
    setting!(
        "sccp.t-coord", sccp.coordination: Duration, "1min..2min",
        "T(coord.chg): how long a subsystem waits for its mate's grant."
    ),
    setting!(
        "sccp.t-ignore", sccp.ignore_tests: Duration, "",
        "T(ignore SST): after a grant, how long status tests go unanswered."
    ),
];
