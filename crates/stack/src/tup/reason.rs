//! Why the Telephone User Part did what it did.

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::tup::{Cic, Kind, MessageError};

use super::{Blocking, Refusal, Retry, State, Timer};

/// What the maintenance staff are told.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Alert {
    UnknownCircuit,
    Continuity,
    CannotRelease,
    NoResponse,
    PilotLost,
}

impl Alert {
    /// In the order of the variants.
    pub const NAMES: [&str; 5] = ["unknown-circuit", "continuity", "cannot-release", "no-response", "pilot-lost"];

    /// As a card's `alert` reading has it.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// A decision, and the circuit that it is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reason {
    /// 0 where no circuit is concerned.
    pub cic: Cic,
    pub why: Why,
}

/// What was decided. [`Reason::explain`] has the sentence and the clause of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Why {
    Unreadable(MessageError),
    UnknownCircuit(Kind),
    Stranger(PointCode),
    BadRange(Kind),
    OrderIgnored,
    Signalling { available: bool },

    Seized { controlled: bool },
    NotPlaced(Refusal),
    MoreDigits,
    RepeatAttempt(Retry),
    DualSeizure { won: bool },
    AddressComplete,
    FarAnswered(Kind),
    FarHungUp,
    Failed(Kind),
    Informed,

    AwaitingDigits,
    AwaitingContinuity { looped: bool },
    Ringing { onward: bool },
    CompleteSoFar,
    Refused(Kind),
    Answered { again: bool },
    CalledHungUp,
    SeizedWhileBlocked,

    CallerHungUp,
    ClearedForward,
    AlreadyIdle,
    Released,
    CannotRelease,
    Withdrawn,
    Expired(Timer),

    CheckBegun,
    CheckPassed,
    PreviousCheckPassed,
    CheckFailed { failures: u32 },
    ToneGone,
    Looped,
    FarCheckFailed,

    Blocks { blocking: Blocking, on: bool, group: bool },
    FarBlocks { blocking: Blocking, on: bool, group: bool },
    StillBlocked,
    BlockingPostponed,
    Pilot { present: bool },
    Resets { group: bool },
    FarResets { outgoing: bool },
    FarResetsGroup,
    FirstOfTwo(Kind),
    NoSecond(Kind),
    Acknowledged(Kind),
    Repeated { kind: Kind, slowly: bool },
    Contradicted(Kind),

    Discarded(Kind, State),
    Unreasonable(Kind, State),
}
