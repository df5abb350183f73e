//! What an exchange knows of one circuit.

use ss7lab_wire::isup::Cause;

use crate::exchange::{Offer, Termination};

/// The state of a circuit's call. Blocking is apart from it, in [`Circuit`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum State {
    #[default]
    Idle,
    /// Outgoing: the IAM has gone, and no backward message has come.
    Seized,
    /// Outgoing: the ACM has come.
    AwaitingAnswer,
    /// Incoming: the IAM has come, and no backward message has gone.
    Collecting,
    /// Incoming: the ACM has gone.
    Ringing,
    /// From here on the two ends are alike, since either may release.
    Answered,
    /// The REL has gone, with this cause.
    Releasing(Cause),
    /// The RSC has gone.
    Resetting,
}

impl State {
    /// As a card's `circuit` reading has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Idle => "idle",
            Self::Seized => "seized",
            Self::AwaitingAnswer => "awaiting-answer",
            Self::Collecting => "incoming",
            Self::Ringing => "ringing",
            Self::Answered => "answered",
            Self::Releasing(_) => "releasing",
            Self::Resetting => "resetting",
        }
    }

    /// Whether this end is waiting for an RLC.
    pub fn is_clearing(self) -> bool {
        matches!(self, Self::Releasing(_) | Self::Resetting)
    }
}

/// All that is forgotten when the circuit is released.
#[derive(Clone, Debug, Default)]
pub(super) struct Call {
    pub(super) telephone: Option<usize>,
    pub(super) suppressor: bool,
    /// Outgoing.
    pub(super) is_test: bool,
    /// Outgoing: the far end seized the circuit too, and lost.
    pub(super) contested: bool,
    /// Incoming.
    pub(super) offer: Offer,
}

/// One end's record of a circuit.
#[derive(Clone, Debug, Default)]
pub struct Circuit {
    pub state: State,
    /// This end has blocked it for maintenance, whether or not the BLA has come.
    pub is_locally_blocked: bool,
    /// Only a test call may leave on it.
    pub is_remotely_blocked: bool,
    pub(super) call: Call,
    /// The BLO or UBL that says how this end's blocking stands has not been acknowledged.
    pub(super) awaits_acknowledgement: bool,
}

impl Circuit {
    pub(super) fn termination(&self) -> Termination {
        match (self.state, self.call.telephone) {
            (State::Ringing, _) => Termination::RingingTone,
            (_, Some(telephone)) => Termination::Through { telephone, suppressor: self.call.suppressor },
            (_, None) => Termination::Open,
        }
    }
}
