//! Why M3UA does what it does.

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sigtran::m3ua::{self as wire, DeregistrationStatus, ErrorCode, Kind, Malformed, MaskedPoint};
use ss7lab_wire::sigtran::m3ua::{RegistrationStatus, Tag, TrafficMode};

use super::{AsState, AspState, Role, Start, Status};

/// One decision of M3UA. It is an [`explain::Decision`](crate::explain::Decision), and an AS is named by its DPC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    // This point as an ASP.
    Starting {
        association: usize,
        start: Start,
    },
    Asp {
        association: usize,
        from: AspState,
        to: AspState,
        cause: Cause,
    },
    Unanswered {
        association: usize,
        request: Kind,
        is_repeated: bool,
    },
    /// Layer management has asked for what the role or the state does not allow.
    Declined {
        association: usize,
        request: Kind,
    },
    Recovering {
        association: usize,
        after: Kind,
    },
    SteppingIn {
        association: usize,
        status: wire::Status,
    },
    Registered {
        association: usize,
        status: RegistrationStatus,
        context: u32,
    },
    /// With the request that it is taken to refuse.
    ErrorReceived {
        association: usize,
        code: ErrorCode,
        request: Option<Kind>,
    },
    Heard {
        association: usize,
        affected: MaskedPoint,
        status: Status,
    },
    Auditing {
        association: usize,
    },

    // The peer as one.
    Peer {
        association: usize,
        peer: PointCode,
        from: AspState,
        to: AspState,
        cause: Cause,
    },
    /// The peer has asked for the state that it is in.
    Unchanged {
        association: usize,
        request: Kind,
    },
    Blocked {
        association: usize,
        is_blocked: bool,
    },
    Overridden {
        association: usize,
        by: PointCode,
    },
    PeerFailed {
        peer: PointCode,
    },
    Registering {
        association: usize,
        status: RegistrationStatus,
        context: u32,
    },
    Deregistering {
        association: usize,
        status: DeregistrationStatus,
        context: u32,
    },

    // Application servers.
    Server {
        context: u32,
        dpc: PointCode,
        from: AsState,
        to: AsState,
    },
    Welcomed {
        dpc: PointCode,
        state: AsState,
    },
    TooFew {
        dpc: PointCode,
        active: usize,
        needed: usize,
        is_told: bool,
    },
    Held {
        dpc: PointCode,
    },
    Released {
        dpc: PointCode,
        count: usize,
    },
    /// T(r) has expired, and so many messages are lost.
    NotRecovered {
        dpc: PointCode,
        count: usize,
    },
    Relayed {
        dpc: PointCode,
        context: u32,
    },
    Discarded {
        dpc: PointCode,
        loss: Loss,
    },

    // Destinations, at a gateway.
    Announcing {
        code: PointCode,
        status: Status,
    },
    Briefing {
        code: PointCode,
        status: Status,
    },
    Audited {
        code: PointCode,
        reach: Status,
        congestion: u8,
    },
    AuditedUnknown {
        affected: MaskedPoint,
    },

    // Either end.
    Beating,
    Echoing,
    Silent {
        association: usize,
    },
    /// With the error that answers it, if one does.
    Refused {
        association: usize,
        kind: Option<Kind>,
        fault: Fault,
        code: Option<ErrorCode>,
    },
}

/// What changed the state of an ASP.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    Message(Kind),
    Lost,
    Restart,
    Management,
}

/// Why a user part's message goes no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Loss {
    NotActive,
    NoKey,
    /// Its AS is in this state.
    Server(AsState),
    QueueFull,
    Unavailable,
    /// It is one of MTP3's own.
    Management,
    TooLong,
}

/// What is wrong with a message that has arrived.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    Malformed(Malformed),
    Stream(u16),
    Parameter(Tag),
    NoRegistration,
    /// A point in this role never receives it.
    Role(Role),
    /// The ASP is down.
    Down,
    /// The peer is not active.
    Inactive,
    /// DATA, when this point is not active.
    Idle,
    /// DATA, from a peer that is not active.
    PeerIdle,
    /// It answers no request.
    Unasked,
    /// The same, for an ASPUP_ACK that changes the state.
    UnaskedUp,
    UpWhenActive,
    Blocked,
    IdRequired,
    IdTaken(u32),
    Appearance(u32),
    Context(u32),
    ContextNeeded,
    NoServer,
    Mode(TrafficMode),
    /// A DUPU is about more than one point.
    Range,
    /// An audit of a point that the gateway does not speak of.
    Withheld,
}
