//! Why the ISDN User Part did what it did.

use ss7lab_wire::isup::{Cause, Cic, Kind, MessageError};
use ss7lab_wire::mtp3::PointCode;

use super::{State, Timer};
use crate::exchange::{Refusal, Retry};

/// What the maintenance staff are told.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alert {
    /// A message has come for a circuit that is not in the exchange's data.
    UnknownCircuit,
    /// A REL, RSC, BLO or UBL has gone unanswered for minutes.
    NoResponse,
}

impl Alert {
    /// As a card's `alert` reading has it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::UnknownCircuit => "unknown-circuit",
            Self::NoResponse => "no-response",
        }
    }
}

/// A decision, and the circuit that it is about, if any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reason {
    pub cic: Option<Cic>,
    pub why: Why,
}

/// What was decided. As a [`Decision`](crate::explain::Decision), a [`Reason`] has the sentence and the clause of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Why {
    Unreadable(MessageError),
    UnknownCircuit(Kind),
    Stranger(PointCode),
    OrderIgnored,
    Signalling { available: bool },

    Seized { controlled: bool },
    NotPlaced(Refusal),
    MoreDigits,
    RepeatAttempt(Retry),
    DualSeizure { won: bool },
    AddressComplete,
    Progress,
    FarAnswered(Kind),

    AwaitingDigits,
    Ringing { onward: bool },
    Alerting,
    Refused(Cause),
    NoContinuityCheck,
    Answered,

    HungUp,
    FarReleases(Cause),
    AlreadyIdle,
    BothClear,
    Released,
    ReleasedUnasked,
    Expired(Timer),

    Blocks { on: bool },
    FarBlocks { on: bool },
    MovesOff,
    SeizedWhileBlocked,
    CallUnblocks { outgoing: bool },
    StillBlocked,
    Resets,
    FarResets,
    Acknowledged(Kind),
    Contradicted(Kind),

    Discarded(Kind, State),
    Unexpected(Kind, State),
}
