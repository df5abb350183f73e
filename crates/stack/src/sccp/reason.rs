//! Why SCCP does what it does. The measurements of Q.791 can be counted from these.

use std::fmt;
use std::sync::Arc;

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sccp::{Error, Kind, Management, ReturnCause};

use super::PointStatus;

/// One decision of SCCP. [`Self::explain`] gives its sentence and its clause.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    /// Once for each message that routing control takes up. `from` is `None` for this point.
    Handling {
        from: Option<PointCode>,
        kind: Kind,
        translating: bool,
    },
    Translated {
        digits: Arc<str>,
        to: PointCode,
        ssn: Option<u8>,
        relay: bool,
        backup: bool,
    },
    Sent {
        to: PointCode,
        kind: Kind,
    },
    /// It goes no further, whether or not it can be delivered.
    ForLocalSubsystem,
    Delivered {
        ssn: u8,
        kind: Kind,
    },
    RoutingFailed {
        cause: ReturnCause,
        fate: Fate,
    },
    SyntaxError {
        from: PointCode,
        error: Error,
    },
    PointStatus {
        point: PointCode,
        status: PointStatus,
    },
    LocalStatus {
        ssn: u8,
        in_service: bool,
    },
    RemoteStatus {
        point: PointCode,
        ssn: u8,
        in_service: bool,
    },
    Telling {
        to: PointCode,
        message: Management,
        in_answer: bool,
    },
    ManagementIgnored(Management),
    CoordinationAsked {
        from: PointCode,
        ssn: u8,
    },
    /// The outcome of a local subsystem's request to go out of service.
    Coordinated {
        ssn: u8,
        granted: bool,
    },
}

/// What becomes of a message that cannot be routed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fate {
    Discarded,
    /// It was a UDTS already.
    ReturnDiscarded,
    /// It goes back in a UDTS.
    Returned,
    /// It is a local user's, who gets N-NOTICE.
    Noticed,
}

/// Why a local subsystem's request cannot be met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    Unequipped(u8),
    NoMate(u8),
    NotAsked(u8),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unequipped(ssn) => write!(f, "there is no subsystem {ssn}"),
            Self::NoMate(ssn) => write!(f, "subsystem {ssn} has no mate"),
            Self::NotAsked(ssn) => write!(f, "the mate of subsystem {ssn} has not asked to go out of service"),
        }
    }
}
