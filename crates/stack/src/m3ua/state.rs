//! What a node keeps of its associations, application servers and destinations.

use std::collections::{BTreeMap, VecDeque};

use ss7lab_wire::mtp3::{Message, PointCode};
use ss7lab_wire::sigtran::m3ua::{self as wire, Kind, MaskedPoint, Route, RoutingKey, TrafficMode};
use ss7lab_wire::time::Time;

use super::{Exchange, Request, Role, Status};

/// The most requests, contexts, keys or destinations that one association keeps.
pub(super) const MOST_KEPT: usize = 1024;

/// RFC 4666 §4.3.1. An ASP that serves several application servers is active if it is so in any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum AspState {
    #[default]
    Down,
    Inactive,
    Active,
}

impl AspState {
    /// In the order of the variants.
    pub const NAMES: [&str; 3] = ["down", "inactive", "active"];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub(super) fn of(is_up: bool, is_active: bool) -> Self {
        match (is_up, is_active) {
            (false, _) => Self::Down,
            (true, false) => Self::Inactive,
            (true, true) => Self::Active,
        }
    }
}

/// RFC 4666 §4.3.2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum AsState {
    #[default]
    Down,
    Inactive,
    Active,
    Pending,
}

impl AsState {
    /// In the order of the variants.
    pub const NAMES: [&str; 4] = ["down", "inactive", "active", "pending"];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// Whether traffic for the AS is sent or held, and not discarded.
    pub fn takes_traffic(self) -> bool {
        matches!(self, Self::Active | Self::Pending)
    }

    /// What a NTFY says of it. There is no word for an AS that is down, as there is nobody to tell.
    pub(super) fn notice(self) -> Option<wire::Status> {
        match self {
            Self::Down => None,
            Self::Inactive => Some(wire::Status::AS_INACTIVE),
            Self::Active => Some(wire::Status::AS_ACTIVE),
            Self::Pending => Some(wire::Status::AS_PENDING),
        }
    }
}

/// An application server in which this point is an ASP.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Context {
    pub number: u32,
    /// Unknown if only the number was given.
    pub key: Option<Route>,
    pub is_active: bool,
    /// The request that gave it, if it was registered.
    pub registered: Option<RoutingKey>,
}

/// An ASP's place in an application server.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    pub association: usize,
    pub is_active: bool,
    /// It joined by registration, and was not provisioned.
    pub is_registered: bool,
}

/// An application server that peers serve.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Server {
    /// Unique in the node, which a provisioned context need not be.
    pub serial: u32,
    pub context: u32,
    /// Whether its ASPs know the context. If not, it is left out of messages.
    pub is_named: bool,
    pub dpc: PointCode,
    /// Sorted. Empty for every user part.
    pub services: Vec<u8>,
    /// Sorted. Empty for every origin.
    pub origins: Vec<MaskedPoint>,
    /// With none yet, it shares the load.
    pub mode: Option<TrafficMode>,
    pub state: AsState,
    pub members: Vec<Member>,
    /// What is held while it is pending.
    pub queue: VecDeque<Message>,
    /// It is served by ASPs, and not by an IPSP.
    pub(super) is_behind_gateway: bool,
    pub(super) is_provisioned: bool,
    pub(super) provisioned_mode: Option<TrafficMode>,
    pub(super) min_active: usize,
    /// How many were active when its state was last worked out.
    pub(super) were_active: usize,
    /// Counts messages, to take turns and to number them.
    pub(super) sent: u32,
    /// A bit for each SLS whose next broadcast needs a correlation identifier.
    pub(super) untagged: u16,
}

impl Server {
    /// The associations of its active ASPs.
    pub fn active(&self) -> impl Iterator<Item = usize> {
        self.members.iter().filter(|it| it.is_active).map(|it| it.association)
    }

    /// The ASP on that association, if it belongs.
    pub fn member(&self, association: usize) -> Option<&Member> {
        self.members.iter().find(|it| it.association == association)
    }

    pub(super) fn is_active_on(&self, association: usize) -> bool {
        self.member(association).is_some_and(|it| it.is_active)
    }

    pub(super) fn set_active(&mut self, association: usize, is_active: bool) {
        self.members.iter_mut().filter(|it| it.association == association).for_each(|it| it.is_active = is_active);
    }

    /// The n of n+k.
    pub(super) fn needed(&self) -> usize {
        if self.mode == Some(TrafficMode::OVERRIDE) { 1 } else { self.min_active.max(1) }
    }
}

/// How an SS7 destination stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Destination {
    /// Available, restricted or unavailable.
    pub reach: Status,
    /// 0 if it is not congested.
    pub congestion: u8,
}

impl Destination {
    pub(super) const SOUND: Self = Self { reach: Status::Available, congestion: 0 };
    pub(super) const UNAVAILABLE: Self = Self { reach: Status::Unavailable, congestion: 0 };
}

/// A request that has been sent, and not wholly answered.
#[derive(Clone, Debug)]
pub(super) struct Pending {
    pub(super) request: Request,
    pub(super) kind: Kind,
    /// The contexts, or identifiers of keys, that are still to be answered.
    pub(super) awaited: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Association {
    pub(super) id: usize,
    pub(super) role: Role,
    pub(super) peer: PointCode,
    pub(super) exchange: Exchange,
    pub(super) appearance: Option<u32>,
    pub(super) streams: u16,
    pub(super) is_established: bool,
    pub(super) last_heard: Time,
    /// What was last indicated: this point's state, the peer's, and whether it can carry traffic.
    pub(super) told: (AspState, AspState, bool),
    pub(super) own: Own,
    pub(super) far: Far,
}

/// The half in which this point is an ASP.
#[derive(Clone, Debug, Default)]
pub(super) struct Own {
    pub(super) is_up: bool,
    pub(super) provisioned: Vec<Context>,
    pub(super) contexts: Vec<Context>,
    /// It is active in whatever the peer has for it, by no context that it knows.
    pub(super) is_active_unnamed: bool,
    pub(super) names_context: bool,
    pub(super) id: Option<u32>,
    pub(super) pending: Option<Pending>,
    pub(super) waiting: VecDeque<Request>,
    pub(super) registering: Vec<RoutingKey>,
    pub(super) last_key_id: u32,
    /// It goes active when it is told that its AS needs it.
    pub(super) stands_by: bool,
    /// What the peer has said of destinations. Of two that cover a point, the later holds.
    pub(super) routes: Vec<(MaskedPoint, Destination)>,
}

/// The half in which the peer is one. Its state in each AS is in that [`Server`].
#[derive(Clone, Debug, Default)]
pub(super) struct Far {
    pub(super) is_up: bool,
    pub(super) id: Option<u32>,
    pub(super) is_blocked: bool,
    /// Until when DATA for each destination draws no DUNA.
    pub(super) answered: BTreeMap<PointCode, Time>,
}

impl Association {
    /// Whether one ASPUP or ASPDN changes both halves.
    pub(super) fn shares_state(&self) -> bool {
        self.role == Role::Ipsp && self.exchange != Exchange::Double
    }

    /// Whether one ASPAC or ASPIA does.
    pub(super) fn shares_traffic(&self) -> bool {
        self.role == Role::Ipsp && self.exchange == Exchange::Single
    }
}

impl Own {
    pub(super) fn is_active(&self) -> bool {
        self.is_active_unnamed || self.contexts.iter().any(|it| it.is_active)
    }

    pub(super) fn numbers(&self) -> Vec<u32> {
        self.contexts.iter().map(|it| it.number).collect()
    }

    pub(super) fn active_numbers(&self) -> Vec<u32> {
        self.contexts.iter().filter(|it| it.is_active).map(|it| it.number).collect()
    }

    pub(super) fn awaits(&self, kind: Kind) -> bool {
        self.pending.as_ref().is_some_and(|it| it.kind == kind)
    }

    /// Whether a message from the peer may have this context. A point that was given none takes any.
    pub(super) fn accepts(&self, context: u32) -> bool {
        self.contexts.is_empty() || self.is_active_unnamed || self.contexts.iter().any(|it| it.number == context)
    }

    /// In these contexts, or with none in all.
    pub(super) fn set_active(&mut self, numbers: &[u32], is_active: bool) {
        let mut is_known = false;
        for context in self.contexts.iter_mut().filter(|it| numbers.is_empty() || numbers.contains(&it.number)) {
            (context.is_active, is_known) = (is_active, true);
        }
        if !is_known && (is_active || self.contexts.is_empty()) || numbers.is_empty() && !is_active {
            self.is_active_unnamed = is_active;
        }
    }

    /// Inactive or down, with nothing registered (RFC 4666 §4.3.4.1, §4.3.4.2).
    pub(super) fn reset(&mut self, is_up: bool) {
        (self.is_up, self.is_active_unnamed, self.contexts) = (is_up, false, self.provisioned.clone());
        self.registering.clear();
        self.routes.clear();
    }
}
