//! Which decisions of M2PA bear on which readings.

use ss7lab_stack::m2pa::Reason::{self, *};

use crate::bearing::Bearing::{self, Hinders, Sets};
use crate::bearing::Inquiry;
use crate::bench::Subject;

pub(crate) fn bearing(inquiry: Inquiry<'_>, reason: &Reason) -> Option<Bearing> {
    // In a network, a link's `state` is level 3's view of it.
    let reading = match (inquiry.subject, inquiry.reading) {
        (Subject::Link(..), "state") => return None,
        (Subject::Link(..), "level2") => "state",
        (_, reading) => reading,
    };
    Some(match (reading, reason) {
        ("state", Entered { .. })
        | ("association", Associating | Associated | AssociationEnded(_))
        | ("rtb" | "waiting", Sent { .. } | Acknowledged { .. } | Recovering { .. } | Resynchronized { .. })
        | ("delivered" | "held" | "3.4" | "3.5", Accepted { .. } | AcceptedWhileBusy { .. })
        | ("held", Held { .. } | Recovering { .. })
        | ("lpo", LocalOutage(_) | OutageAnnounced(_))
        | ("rpo", RemoteOutage(_))
        | ("far-end-busy", FarEndBusy { .. } | FarEndFree)
        | ("3.1" | "3.3", Sent { .. }) => Sets,
        ("state" | "lpo" | "rpo", OrderIgnored { .. } | MessageIgnored { .. } | Malformed(_))
        | ("rtb" | "waiting", AbnormalBsn { .. } | FarEndBusy { .. } | RemoteOutage(_))
        | ("delivered", Held { .. } | OutOfOrder { .. } | MessageIgnored { .. } | Malformed(_)) => Hinders,
        _ => return None,
    })
}
