//! The state diagrams of M2PA (RFC 4165 §3).

use super::{ALIGNMENT_STATES, LINK_STATES, Plan, state};

const FAILS: &str = "OOS or ALN comes, the association or the link fails, or level 3 orders a stop";
const GIVES_UP: &str = "T1 runs out, OOS or ALN comes, the association ends, or level 3 orders a stop";

pub(super) static DIAGRAMS: &[Plan] = &[
    Plan {
        title: "Link state",
        reading: "state",
        states: LINK_STATES,
        transitions: &[
            (0, 1, "the power is switched on"),
            (1, 2, "level 3 orders a start"),
            (2, 1, "alignment is not possible, or level 3 orders a stop"),
            (2, 3, "proving ends during a local processor outage"),
            (2, 4, "proving ends"),
            (3, 1, GIVES_UP),
            (3, 4, "the local processor outage ends"),
            (3, 5, "RDY, User Data or PO comes"),
            (4, 1, GIVES_UP),
            (4, 3, "a local processor outage begins"),
            (4, 5, "PO comes"),
            (4, 6, "RDY or User Data comes"),
            (5, 1, FAILS),
            (5, 6, "neither end has an outage any longer, and RDY has answered this end's PR"),
            (6, 1, FAILS),
            (6, 5, "PO comes, or a local processor outage begins"),
        ],
    },
    Plan {
        title: "Alignment",
        reading: "state",
        states: ALIGNMENT_STATES,
        transitions: &[
            (0, 1, "level 3 orders a start"),
            (1, 0, "T2 runs out, level 3 orders a stop or, with no proving, ALN comes"),
            (1, 2, "ALN, PN or PE comes"),
            (2, 0, "T3 runs out, OOS comes, or level 3 orders a stop"),
            (2, 3, "PN or PE comes"),
            (3, 0, "T4 runs out, or the attempt is given up"),
            (3, 2, "ALN comes"),
        ],
    },
    Plan {
        title: "Association",
        reading: "association",
        states: &[
            state("idle", &["idle"], 40.0, 18.0),
            state("associating", &["associating"], 140.0, 18.0),
            state("established", &["established"], 240.0, 18.0),
        ],
        transitions: &[
            (0, 1, "the power is switched on"),
            (1, 2, "SCTP says that the association is up"),
            (2, 1, "the association is aborted, shut down or lost"),
        ],
    },
];
