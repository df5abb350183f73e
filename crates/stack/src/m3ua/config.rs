//! The settings of M3UA.

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sigtran::m3ua::{MaskedPoint, Route, TrafficMode};
use ss7lab_wire::time::Duration;

use super::options::{Audit, AuditCongestion, Briefing, Complaint, Exchange, Part, Provisioned, Registration};
use super::options::{Rejects, Sharing, Start};

/// An application server that a point serves as an ASP.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Served {
    /// With none, no message names a routing context.
    pub context: Option<u32>,
    /// With none, the point's own code.
    pub dpc: Option<PointCode>,
    /// A bit for each service indicator. With none set, the key is for every user part.
    pub services: u16,
    pub opc: Option<PointCode>,
}

impl Served {
    /// Its routing key, at a point whose code is `own`.
    pub fn key(&self, own: PointCode) -> Route {
        Route {
            dpc: self.dpc.unwrap_or(own).into(),
            services: (1..16).filter(|si| self.services >> si & 1 == 1).collect(),
            origins: Vec::from_iter(self.opc.map(MaskedPoint::from)),
        }
    }
}

/// The settings of one point's M3UA. Its peers are provisioned from those that say what it serves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    pub role: Part,
    /// Of two IPSPs, the one that asks for more exchanges has its way.
    pub exchange: Exchange,
    pub start: Start,
    /// Whether an ASP that starts by itself registers its keys first.
    pub registers: bool,
    pub first: Served,
    /// It counts only if it has a context.
    pub second: Served,
    /// The traffic mode of what it serves. At a gateway, that of each AS whose ASPs have none.
    pub mode: Option<TrafficMode>,
    pub provisioned: Provisioned,
    /// The n of n+k: how many ASPs an AS that is not in override mode needs.
    pub min_active: u64,
    pub asp_id: Option<u32>,
    /// The network appearance. Either end's serves for both.
    pub appearance: Option<u32>,
    /// Outgoing streams, with stream 0.
    pub streams: u64,

    pub t_ack: Duration,
    pub t_r: Duration,
    /// Zero sends no heartbeats.
    pub t_beat: Duration,
    /// Zero sends no periodic audits.
    pub t_audit: Duration,
    pub t_retry: Duration,
    /// After a DUNA in answer to DATA, how long more DATA for that destination draws no other.
    pub t_duna: Duration,
    /// The most messages that a pending AS holds.
    pub queue: u64,

    pub registration: Registration,
    /// The most application servers that registration may create.
    pub most_keys: u64,
    /// A destination that no ASP may register.
    pub forbidden: Option<PointCode>,
    /// Whether a new key may have service indicators and origins.
    pub key_fields: bool,
    pub key_change: bool,
    /// Whether a registered key outlives its last ASP.
    pub keeps_keys: bool,
    /// Where the contexts of registered keys begin.
    pub first_context: u64,
    pub needs_id: bool,
    pub needs_context: bool,
    pub audit: Audit,
    /// Whether DATA from one AS for another is passed on without going up to MTP3.
    pub relays: bool,
    /// Whether DATA for an unavailable destination draws a DUNA.
    pub answers_data: bool,

    /// Whether a request goes again when T(ack) expires, or fails.
    pub resends: bool,
    /// Whether an ASP returns to its state after an acknowledgement that it did not ask for.
    pub recovers: bool,
    /// Whether a message that the state does not allow draws an error, where that is optional.
    pub rejects_unexpected: bool,
    /// The same, for DATA from an ASP that is not active.
    pub rejects_idle_data: bool,
    /// Whether the error for an ASPUP from an active ASP goes before the acknowledgement.
    pub error_first: bool,
    /// For an ASPAC with a context that is not the ASP's.
    pub unknown_context: Complaint,
    /// For an ASPAC with no context, from an ASP that is in no AS.
    pub no_key: Complaint,
    pub rejects: Rejects,
    /// Whether a message that should come on stream 0 is refused on another.
    pub strict_streams: bool,
    /// Whether an error quotes the offending message where it need not.
    pub diagnostic: bool,
    /// Whether messages that may have an INFO string do.
    pub info: bool,
    /// Whether messages have the routing context where it is optional.
    pub names_context: bool,
    /// Whether an ASPAC has the traffic mode.
    pub names_mode: bool,
    /// Whether DATA has its context after the protocol data.
    pub context_last: bool,
    /// Whether each context or key of a request is answered in a message of its own.
    pub splits_answers: bool,
    /// For the messages that may take any stream.
    pub control_stream: u64,
    /// Whether an ASP that joins an AS is told a state that has not changed.
    pub notifies_up: bool,
    pub notifies_failure: bool,
    pub notifies_insufficient: bool,
    pub briefing: Briefing,
    /// Whether a restricted destination is told as such, or as available.
    pub restricts: bool,
    pub audit_congestion: AuditCongestion,
    pub sharing: Sharing,
}

impl Config {
    /// The one or two application servers that the point serves.
    pub fn served(&self) -> impl Iterator<Item = Served> + use<> {
        std::iter::once(self.first).chain(Some(self.second).filter(|second| second.context.is_some()))
    }
}

impl Default for Config {
    fn default() -> Self {
        let seconds = Duration::from_secs;
        Self {
            role: Part::default(),
            exchange: Exchange::default(),
            start: Start::default(),
            registers: false,
            first: Served::default(),
            second: Served::default(),
            mode: None,
            provisioned: Provisioned::default(),
            min_active: 1,
            asp_id: None,
            appearance: None,
            streams: 5,
            t_ack: seconds(2),
            t_r: seconds(2),
            t_beat: Duration::ZERO,
            t_audit: Duration::ZERO,
            t_retry: seconds(10),
            t_duna: seconds(1),
            queue: 1000,
            registration: Registration::default(),
            most_keys: 16,
            forbidden: None,
            key_fields: true,
            key_change: true,
            keeps_keys: false,
            first_context: 1000,
            needs_id: false,
            needs_context: false,
            audit: Audit::default(),
            relays: true,
            answers_data: true,
            resends: true,
            recovers: true,
            rejects_unexpected: true,
            rejects_idle_data: false,
            error_first: false,
            unknown_context: Complaint::InvalidContext,
            no_key: Complaint::NoServer,
            rejects: Rejects::default(),
            strict_streams: true,
            diagnostic: true,
            info: false,
            names_context: true,
            names_mode: true,
            context_last: false,
            splits_answers: false,
            control_stream: 0,
            notifies_up: true,
            notifies_failure: true,
            notifies_insufficient: true,
            briefing: Briefing::default(),
            restricts: true,
            audit_congestion: AuditCongestion::default(),
            sharing: Sharing::default(),
        }
    }
}
