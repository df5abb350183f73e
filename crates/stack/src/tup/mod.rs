//! The Telephone User Part (Q.724): one exchange's end of a group of both-way circuits.
//!
//! A [`Group`] holds the state, and most other files are one of its procedures. Subscribers, routes and the choice
//! of a circuit are [`crate::exchange`]'s, and a [`UserPart`] is that call control with TUP beneath it.

mod blocking;
mod call_control;
mod circuit;
mod config;
mod continuity;
mod data;
mod group;
mod incoming;
mod outgoing;
mod reason;
mod release;
mod repetition;
mod reset;
mod sentences;
mod user_part;

use ss7lab_wire::tup::{Cic, Message};

pub use circuit::{Blocking, Circuit, Fault, State};
pub use config::{Config, MOST_CIRCUITS, MOST_RANGE, Timer};
pub use data::{Analysis, Data, failure_of};
pub use group::Group;
pub use reason::{Alert, Reason, Why};
pub use user_part::UserPart;

pub use crate::exchange::{Dialling as Request, Refusal, RepeatOrder, Retry, Selection};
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

/// What a group leaves to be polled: for level 3, for the staff, and for the trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    Message(Message),
    Alert(Cic, Alert),
    Reason(Reason),
    Timer(Timer, Cic, TimerChange),
}
