//! What call control and a circuit group say to each other. Telephones are counted from 0.

use ss7lab_wire::circuit::Cic;

use super::{Destination, Failure, Refusal, Retry};

/// What a subscriber dials, and the kind of call that it is to be.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dialling {
    pub digits: String,
    /// The circuit of the first attempt, where the exchange is not to choose.
    pub cic: Option<Cic>,
    /// The call's route has no other circuit, so there is no repeat attempt.
    pub only: bool,
    /// A test call may use a blocked circuit.
    pub test: bool,
    /// The call needs a path that is digital throughout.
    pub digital: bool,
    /// The call has come in on a circuit whose continuity check is not over.
    pub previous_check: bool,
}

/// All that goes into the first message of a call.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SetUp {
    pub telephone: usize,
    /// The digits so far, with ST if the exchange can tell that they are all.
    pub signals: String,
    /// The caller's number.
    pub calling: String,
    pub closed_user_group: Option<u32>,
    /// As in [`Dialling`], and so are the next two.
    pub test: bool,
    pub digital: bool,
    pub previous_check: bool,
    /// For a repeat attempt: the circuit that the call has lost, and how.
    pub repeats: Option<(Cic, Retry)>,
}

/// What is known so far of a call that has come in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offer {
    /// All the digits, with any ST.
    pub signals: String,
    pub digital: bool,
    /// The caller's.
    pub closed_user_group: Option<u32>,
}

/// Something that call control has decided and that leads to no message. The group gives it words and a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// The telephone was not in a state for what its subscriber did.
    Ignored,
    /// With the circuit that was wanted or lost, if there was one.
    NotPlaced(Option<Cic>, Refusal),
    /// A repeat attempt for the call that has lost this circuit. It has found no other.
    RepeatInVain(Cic, Retry),
}

/// From call control to a group. The circuit is always one of the group's.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    /// Seize this idle circuit.
    SetUp(Cic, SetUp),
    /// More signals for a call that has had no backward message.
    MoreDigits(Cic, String),
    /// The continuity check on the circuit by which an outgoing call came in has passed.
    PreviousCheckPassed(Cic),
    /// The answer to [`Indication::Address`]. A telephone that it names is free.
    Proceed(Cic, Destination),
    /// The telephone that the call is for has been lifted.
    Answer(Cic),
    /// The telephone on the circuit has been put down, whichever party it is.
    HangUp(Cic),
    Tell(Decision),
}

/// From a group to call control.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Indication {
    /// A call has come in, or more is known of it. [`Request::Proceed`] follows before any other input.
    Address(Cic, Offer),
    /// A telephone has been parted from its circuit. With no failure, the call has simply ended.
    Cleared { telephone: usize, failure: Option<Failure> },
    /// A caller has lost a circuit before any backward message, and the call may be tried again. The messages that
    /// give up the circuit are in the group's outputs already.
    Dislodged { telephone: usize, cic: Cic, cause: Retry },
}
