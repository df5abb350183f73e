//! What a node is told and what it gives (RFC 4666 §1.6). The caller chooses the number of each association.

use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::{Message, PointCode};
use ss7lab_wire::sigtran::m3ua::{self as wire, DeregistrationStatus, ErrorCode, Kind, MaskedPoint};
use ss7lab_wire::sigtran::m3ua::{RegistrationStatus, RoutingKey, TrafficMode};

use super::{AsState, AspState, Config, LAYER, Part, Reason};
use crate::timer::{TimerChange, TimerName};

/// What a point is on one association.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Asp,
    Sgp,
    Ipsp,
}

impl Role {
    /// The role of the point with the settings `own`. Asked from the other end, it gives the role that suits this
    /// one, unless both have been set to roles that do not suit each other.
    pub fn between(own: &Config, is_stp: bool, peer: &Config, peer_is_stp: bool) -> Self {
        match (own.role, peer.role) {
            (Part::Asp, _) | (Part::Auto, Part::Sgp) => Self::Asp,
            (Part::Sgp, _) | (Part::Auto, Part::Asp) => Self::Sgp,
            (Part::Auto, Part::Auto) if is_stp && !peer_is_stp => Self::Sgp,
            (Part::Auto, Part::Auto) if peer_is_stp && !is_stp => Self::Asp,
            _ => Self::Ipsp,
        }
    }

    /// In capitals.
    pub fn name(self) -> &'static str {
        ["ASP", "SGP", "IPSP"][self as usize]
    }
}

/// The far end of an association.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Peer {
    /// The number by which inputs and outputs name it. Reasons name it as the link of that number.
    pub association: usize,
    /// This point's role, not the peer's.
    pub role: Role,
    pub code: PointCode,
    /// What the peer is said to be set to.
    pub config: Config,
}

impl Peer {
    pub fn new(association: usize, role: Role, code: PointCode, config: Config) -> Self {
        Self { association, role, code, config }
    }
}

/// What SCTP tells of an association.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event {
    Up,
    /// Shut down, aborted or lost.
    Down,
    /// The peer has started afresh, and the association is still there.
    Restart,
}

/// What layer management asks (RFC 4666 §1.6.3).
///
/// The first six wait their turn, and bring the ASP up if they must. An empty list stands for all of the point's own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    Up,
    /// It drops whatever else was asked. At an SGP, it puts the ASP down with an acknowledgement (§4.7).
    Down,
    Active {
        contexts: Vec<u32>,
        /// With none, the point's own.
        mode: Option<TrafficMode>,
    },
    /// At an SGP, it makes the ASP inactive with an acknowledgement (§4.7).
    Inactive {
        contexts: Vec<u32>,
    },
    /// The node numbers each key whose identifier is 0, and gives its network appearance to each that has none.
    Register(Vec<RoutingKey>),
    Deregister {
        contexts: Vec<u32>,
    },
    Audit(MaskedPoint),
    /// One BEAT, with this data.
    Heartbeat(Option<Octets>),
    /// Tells the peer that this point is congested, to this level if the network has levels.
    Congested(Option<u8>),
    /// Whether the peer's ASPUP and ASPAC are refused from now on.
    Block(bool),
}

/// What is said of an SS7 destination (RFC 4666 §3.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    Available,
    Unavailable,
    Restricted,
    /// With its level, in a network that has them. Level 0 ends it.
    Congested(Option<u8>),
    /// The user part's service indicator, and the cause as in a UPU.
    UserUnavailable {
        user: u16,
        cause: u16,
    },
}

impl Status {
    /// The message that says it.
    pub fn kind(self) -> Kind {
        match self {
            Self::Available => Kind::Dava,
            Self::Unavailable => Kind::Duna,
            Self::Restricted => Kind::Drst,
            Self::Congested(_) => Kind::Scon,
            Self::UserUnavailable { .. } => Kind::Dupu,
        }
    }

    /// In one word, without its numbers.
    pub fn name(self) -> &'static str {
        match self {
            Self::Available => "available",
            Self::Unavailable => "unavailable",
            Self::Restricted => "restricted",
            Self::Congested(Some(0)) => "uncongested",
            Self::Congested(_) => "congested",
            Self::UserUnavailable { .. } => "user-unavailable",
        }
    }
}

/// What the node tells MTP3's side and layer management.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Indication {
    /// As [`Node::can_carry`](super::Node::can_carry), when it changes. While it cannot, an ASP forgets what it was
    /// told of destinations. What it hears before it can is told straight after.
    Carrying {
        association: usize,
        can: bool,
    },
    /// MTP-TRANSFER. The payload may be longer than an MSU has room for.
    Transfer {
        association: usize,
        message: Message,
    },
    /// MTP-PAUSE, MTP-RESUME or MTP-STATUS, for each point or range in a message, whether or not it is news.
    Destination {
        association: usize,
        affected: MaskedPoint,
        status: Status,
    },
    /// This point's state as an ASP has changed.
    Asp {
        association: usize,
        state: AspState,
    },
    /// The peer's has.
    Peer {
        association: usize,
        state: AspState,
    },
    /// An application server that this point keeps has changed state.
    Server {
        context: u32,
        state: AsState,
    },
    /// M-NOTIFY.
    Notify {
        association: usize,
        status: wire::Status,
        asp: Option<u32>,
    },
    /// M-ERROR: the peer has sent an ERR.
    Error {
        association: usize,
        code: ErrorCode,
    },
    /// A negative confirmation, by the message that was or would have been sent.
    Failed {
        association: usize,
        request: Kind,
    },
    /// The answer to a key that this point asked to register.
    Registration {
        association: usize,
        status: RegistrationStatus,
        context: u32,
    },
    Deregistration {
        association: usize,
        status: DeregistrationStatus,
        context: u32,
    },
}

/// What [`Node::poll_output`](super::Node::poll_output) gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    Send {
        association: usize,
        stream: u16,
        octets: Octets,
    },
    /// The peer has fallen silent. The node counts the association as down, and the caller should abort it.
    Abort {
        association: usize,
    },
    Indication(Indication),
    Reason(Reason),
    Timer(Timer, TimerChange),
}

/// The timers of M3UA, each but T(r) with its association.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Timer {
    /// T(ack).
    Ack(usize),
    /// T(r), with the [`Server::serial`](super::Server::serial) of the pending AS.
    Recovery(u32),
    /// T(beat).
    Beat(usize),
    /// What is left of twice T(beat), once the peer has been silent for one.
    Silence(usize),
    Audit(usize),
    Retry(usize),
}

impl Timer {
    /// With the few words that the ladder shows beside it.
    pub fn name(self) -> TimerName {
        let (name, help) = match self {
            Self::Ack(_) => ("Tack", "waiting for an acknowledgement"),
            Self::Recovery(_) => ("Tr", "holding traffic for a pending AS"),
            Self::Beat(_) => ("Tbeat", "until the next heartbeat"),
            Self::Silence(_) => ("Tsilence", "until a silent peer is given up"),
            Self::Audit(_) => ("Taudit", "until the next audit"),
            Self::Retry(_) => ("Tretry", "until the ASP tries again"),
        };
        TimerName { name, help, layer: LAYER }
    }

    /// `None` for T(r), which belongs to an AS.
    pub fn association(self) -> Option<usize> {
        match self {
            Self::Ack(it) | Self::Beat(it) | Self::Silence(it) | Self::Audit(it) | Self::Retry(it) => Some(it),
            Self::Recovery(_) => None,
        }
    }

    /// Tells apart the timers of one name that run at once.
    pub fn instance(self) -> u32 {
        match self {
            Self::Recovery(serial) => serial,
            _ => self.association().unwrap_or_default() as u32,
        }
    }
}
