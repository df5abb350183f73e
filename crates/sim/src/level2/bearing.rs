//! Which decisions of level 2 bear on which readings.

use ss7lab_stack::mtp2;

use crate::bearing::Bearing::{self, Hinders, Sets};
use crate::bearing::Inquiry;
use crate::bench::Subject;

pub(crate) fn bearing(inquiry: Inquiry<'_>, reason: &mtp2::Reason) -> Option<Bearing> {
    // In a network, a link's `state` is level 3's view of it.
    match (inquiry.subject, inquiry.reading) {
        (Subject::Link(..), "state") => None,
        (Subject::Link(..), "level2") => level2("state", reason),
        (_, reading) => level2(reading, reason),
    }
}

fn level2(reading: &str, reason: &mtp2::Reason) -> Option<Bearing> {
    use mtp2::Reason::*;
    Some(match (reading, reason) {
        ("state", Entered { .. })
        | ("rtb" | "waiting", Sent { .. } | Acknowledged { .. } | Flushed { .. } | Entered { .. })
        | ("delivered" | "stale-fsn", Accepted { .. } | AcceptedWhileBusy { .. })
        | ("errors" | "corrupted" | "1.8", BadUnit { .. } | CountingStarted(_) | CountingEnded { .. })
        | ("errors", Entered { .. } | ProvingBegun { .. } | ProvingAborted { .. })
        | ("octet-counting", CountingStarted(_) | CountingEnded { .. })
        | ("lpo", LocalOutage(_))
        | ("rpo", RemoteOutage(_))
        | ("1.9", RetransmissionAsked { .. })
        | ("3.2", Resent { .. })
        | ("3.1" | "3.3", Sent { .. })
        | ("3.4" | "3.5", Accepted { .. }) => Sets,
        ("state" | "lpo" | "rpo", OrderIgnored { .. } | UnitIgnored { .. })
        | ("state", ProvingAborted { .. } | Discarded { .. })
        | ("rtb" | "waiting", Discarded { .. } | RetransmissionAsked { .. } | FarEndBusy { .. } | RemoteOutage(_))
        | ("delivered", Discarded { .. } | GapSeen { .. } | BadUnit { .. } | UnitIgnored { .. }) => Hinders,
        _ => return None,
    })
}
