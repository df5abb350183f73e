//! The Telephone User Part (Q.724): one exchange's end of a group of both-way circuits.
//!
//! [`UserPart`] holds the state, and each other file is one of its procedures.

mod blocking;
mod circuit;
mod config;
mod continuity;
mod incoming;
mod outgoing;
mod reason;
mod release;
mod repeat_attempt;
mod repetition;
mod reset;
mod sentences;
mod subscribers;
mod user_part;

use ss7lab_wire::tup::{Cic, Message};

pub use circuit::{Blocking, Circuit, Fault, State};
pub use config::{Config, MOST_CIRCUITS, RepeatOrder, Selection, Timer};
pub use reason::{Alert, Reason, Refusal, Retry, Why};
pub use user_part::UserPart;

use crate::exchange::Data;
use crate::timer::TimerChange;

/// What a subscriber or the staff do. Telephones are counted from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Order {
    /// Begins a call, or adds digits to one that has begun.
    Dial(usize, Request),
    Lift(usize),
    HangUp(usize),
    /// The check on the circuit by which this telephone's call came in has passed.
    PreviousContinuity(usize),
    Arrange(Data),
    /// Puts one more circuit in the exchange's data.
    AddCircuit(Cic),
    /// Blocks the circuit for maintenance, or unblocks it.
    Block(Cic, bool),
    BlockGroup {
        first: Cic,
        range: u8,
        blocking: Blocking,
        on: bool,
    },
    Reset(Cic),
    ResetGroup {
        first: Cic,
        range: u8,
    },
    TestContinuity(Cic),
    /// The pilot of the circuit's carrier system is there, or is not.
    Pilot(Cic, bool),
    /// The circuit's equipment will fail when it is next released.
    Jam(Cic),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Request {
    pub digits: String,
    /// The circuit of the first attempt, where the exchange is not to choose.
    pub cic: Option<Cic>,
    /// The call's route has no other circuit, so there is no repeat attempt.
    pub only: bool,
    /// A test call may use a blocked circuit.
    pub test: bool,
    pub digital: bool,
    /// The call has come in on a circuit whose continuity check is not over.
    pub previous_check: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    Message(Message),
    Alert(Cic, Alert),
    Reason(Reason),
    Timer(Timer, Cic, TimerChange),
}
