//! Why level 2 does what it does.

use ss7lab_wire::hdlc::LossOfAlignment;
use ss7lab_wire::mtp2::{Fsn, Kind, UnitError};
use ss7lab_wire::time::Duration;

use super::{State, Timer};

/// What brought about a change of state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    PoweredOn,
    Started,
    Stopped,
    /// A local processor outage was set or cleared.
    LocalOutage(bool),
    Received(Kind),
    Expired(Timer),
    /// The SUERM reached its threshold.
    ErrorRate,
    /// Errors spoilt every proving period allowed.
    ProvingFailed,
    /// The second in three units. Only `first` to `last` were possible.
    AbnormalBsn {
        bsn: Fsn,
        first: Fsn,
        last: Fsn,
    },
    /// The second in three units.
    AbnormalFib,
}

/// Why a FISU or an MSU with a good FCS was not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Discard {
    AbnormalBsn { bsn: Fsn, first: Fsn, last: Fsn },
    AbnormalFib,
    AfterAbnormal,
    BeforeRetransmission,
    Duplicate { fsn: Fsn },
    OutOfTurn { fsn: Fsn, expected: Fsn },
    Outage,
    Congestion,
}

/// One decision of level 2. [`Self::explain`] gives its sentence and its clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    Entered {
        state: State,
        cause: Cause,
    },
    OrderIgnored {
        state: State,
    },
    UnitIgnored {
        kind: Kind,
        state: State,
    },
    Emergency(bool),
    ProvingBegun {
        emergency: bool,
        period: Duration,
        again: bool,
    },
    ProvingAborted {
        errors: u64,
        attempt: u64,
    },
    /// Set or cleared, where that changes no state by itself.
    LocalOutage(bool),
    /// Begun or ended, where that changes no state by itself.
    RemoteOutage(bool),
    Flushed {
        messages: u64,
        next: Fsn,
    },
    BadUnit {
        error: UnitError,
        /// 0 if the unit was not counted.
        errors: u64,
    },
    CountingStarted(LossOfAlignment),
    CountingEnded {
        errors: u64,
    },
    Discarded {
        kind: Kind,
        why: Discard,
    },
    Accepted {
        fsn: Fsn,
    },
    /// Its acknowledgement is withheld.
    AcceptedWhileBusy {
        fsn: Fsn,
    },
    GapSeen {
        kind: Kind,
        fsn: Fsn,
        accepted: Fsn,
    },
    Sent {
        fsn: Fsn,
    },
    Resent {
        fsn: Fsn,
        cyclic: bool,
        forced: bool,
    },
    Acknowledged {
        bsn: Fsn,
        left: u64,
    },
    RetransmissionAsked {
        bsn: Fsn,
        bib: bool,
    },
    ForcedRetransmission {
        messages: u64,
        octets: u64,
    },
    Busy,
    CongestionOver,
    FarEndBusy {
        awaited: bool,
    },
}

impl Reason {
    /// Whether this happens to every MSU on a healthy link.
    pub fn is_routine(&self) -> bool {
        matches!(self, Self::Sent { .. } | Self::Accepted { .. } | Self::Acknowledged { .. })
    }
}
