//! The settings of M2PA.

use crate::setting::{Setting, setting};

/// The timers have Q.703's ranges for 64 kbit/s at any rate, since an association has no rate of its own.
pub static SETTINGS: &[Setting] = &[
    setting!(
        "m2pa.t1", m2pa.t1: Duration, "40s..50s",
        "How long to wait, after proving, for the far end to be ready."
    ),
    setting!("m2pa.t2", m2pa.t2: Duration, "5s..150s", "How long to wait for an answer to ALN."),
    setting!("m2pa.t3", m2pa.t3: Duration, "1s..1.5s", "How long to wait for PN or PE once aligned."),
    setting!("m2pa.t4n", m2pa.t4n: Duration, "7.5s..9.5s", "The normal proving period."),
    setting!("m2pa.t4e", m2pa.t4e: Duration, "400ms..600ms", "The emergency proving period."),
    setting!("m2pa.t6", m2pa.t6: Duration, "3s..6s", "How long the far end may stay busy."),
    setting!("m2pa.t7", m2pa.t7: Duration, "500ms..2s", "How long any one message may go unacknowledged."),
    setting!("m2pa.proving", m2pa.proving: Flag, "", "Whether alignment has a proving period. Both ends must agree."),
    setting!("m2pa.proving-interval", m2pa.proving_interval: Duration, "", "The time between proving statuses."),
    setting!("m2pa.filler", m2pa.filler: (0, 4096), "", "The octets of filler in each proving status."),
    setting!(
        "m2pa.repeat", m2pa.repeat: Duration, "",
        "The time between copies of OOS, ALN, RDY, PO and BUSY while each holds. With 0s, each is sent once."
    ),
    setting!(
        "m2pa.remember-alignment", m2pa.remember_alignment: Flag, "",
        "An ALN that came before the start order still counts after it."
    ),
    setting!("m2pa.n1", m2pa.n1: (1, 16_777_215), "", "The most messages that may await acknowledgement."),
    setting!(
        "m2pa.ack-delay", m2pa.ack_delay: Duration, "",
        "How long an acknowledgement waits for data to carry it."
    ),
    setting!(
        "m2pa.abnormal-bsn-fails", m2pa.abnormal_bsn_fails: Flag, "",
        "Two impossible BSNs in three messages fail the link."
    ),
    setting!(
        "m2pa.abnormal-bsn-discards", m2pa.abnormal_bsn_discards: Flag, "",
        "Discard the data that comes with an impossible BSN."
    ),
    setting!(
        "m2pa.accept-when-busy", m2pa.accept_when_busy: Flag, "",
        "While congested, hand messages up and withhold only the acknowledgement."
    ),
    setting!(
        "m2pa.send-in-outage", m2pa.send_in_outage: Flag, "",
        "Go on sending data during a local processor outage."
    ),
    setting!(
        "m2pa.outage-stops-link", m2pa.outage_stops_link: Flag, "",
        "Answer a local processor outage by taking the link out of service."
    ),
    setting!(
        "m2pa.flush-after", m2pa.flush_after: Duration, "500ms..1.2s",
        "A processor outage this long ends with a flush, unless level 3 has ordered otherwise."
    ),
    setting!(
        "m2pa.reassociate-after", m2pa.reassociate_after: Duration, "",
        "The pause before asking for a new association."
    ),
];
