//! What is left open in M2PA (RFC 4165).

use ss7lab_sim::difference::LegalDifference;

use super::unseen;

pub(super) const DIFFERENCES: &[LegalDifference] = &[
    unseen("m2pa-repeats-statuses", "Repeats OOS, ALN, RDY, PO and BUSY while each holds.", "m2pa.repeat=400ms"),
    unseen("m2pa-proves-under-load", "Sends 20 proving statuses a second.", "m2pa.proving-interval=50ms"),
    unseen("m2pa-proves-with-filler", "Fills its proving statuses to the size of a message.", "m2pa.filler=60"),
    unseen(
        "m2pa-forgets-early-aln",
        "Takes no notice of ALN until it is started, and aligns by the far end's PN.",
        "m2pa.remember-alignment=no",
    ),
    unseen("m2pa-large-window", "Has up to 32,767 messages unacknowledged.", "m2pa.n1=32767"),
    unseen("m2pa-delays-acks", "Waits 100 ms for data to carry an acknowledgement.", "m2pa.ack-delay=100ms"),
    unseen("m2pa-bears-abnormal-bsns", "Never fails a link for impossible BSNs.", "m2pa.abnormal-bsn-fails=no"),
    unseen(
        "m2pa-distrusts-abnormal-bsns",
        "Discards data that comes with an impossible BSN.",
        "m2pa.abnormal-bsn-discards=yes",
    ),
    unseen(
        "m2pa-accepts-when-busy",
        "Hands messages up while it is congested, and acknowledges them afterwards.",
        "m2pa.accept-when-busy=yes",
    ),
    unseen("m2pa-silent-in-outage", "Sends no data during its own processor outage.", "m2pa.send-in-outage=no"),
    unseen("m2pa-slow-to-reassociate", "Waits 5 s before it asks for a new association.", "m2pa.reassociate-after=5s"),
];
