//! The ISDN User Part's basic call (Q.764): one exchange's end of a group of both-way circuits.
//!
//! A [`Group`] runs beneath the call control of [`crate::exchange`], as TUP's does. It has en bloc and overlap set-up,
//! answer, release with causes, dual seizure, and the reset and blocking of single circuits. Clause numbers are those
//! of the editions from 1993 on.
//!
//! It has no continuity check, suspend and resume, group messages, closed user group or compatibility procedure. A
//! message of a type that it does not know is discarded, and a call that announces a continuity check is released.
//!
//! ```
//! use ss7lab_stack::exchange::{Dialling, Exchange, Numbering};
//! use ss7lab_stack::isup::{Config, Group, Output};
//! use ss7lab_wire::isup::{Kind, field};
//! use ss7lab_wire::time::Time;
//!
//! let mut exchange = Exchange::numbered(Numbering::new(1, 2));
//! let to_second = exchange.add_group(Group::new(Config::default(), false), &["2"]);
//! exchange.handle_at(Time::START, to_second, |group| group.handle_availability(true));
//! exchange.dial(Time::START, 0, Dialling { digits: "2001".into(), ..Dialling::default() });
//!
//! let group = exchange.group_mut(to_second).unwrap();
//! let sent = std::iter::from_fn(|| group.poll_output()).find_map(|output| match output {
//!     Output::Message(message) => Some((message.kind(), message.read(field::CALLED))),
//!     _ => None,
//! });
//! assert_eq!(sent, Some((Kind::Iam, Some("2001F".into()))));
//! ```

mod call_control;
mod causes;
mod circuit;
mod config;
mod group;
mod incoming;
mod outgoing;
mod reason;
mod release;
mod sentences;
mod supervision;

use ss7lab_wire::isup::{Cic, ItuMessage};

pub use causes::failure_of;
pub use circuit::{Circuit, State};
pub use config::{Config, Timer};
pub use group::Group;
pub use reason::{Alert, Reason, Why};

use crate::exchange::GroupData;
use crate::timer::TimerChange;

/// What the staff do to a group. One for a circuit that is not in it changes nothing, and leaves a reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Its `continuity_check` has no effect.
    Arrange(GroupData),
    /// Puts one more circuit in the exchange's data.
    AddCircuit(Cic),
    /// Blocks the circuit for maintenance, or unblocks it.
    Block(Cic, bool),
    Reset(Cic),
}

/// What a group leaves to be polled: for level 3, for the staff, and for the trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    Message(ItuMessage),
    Alert(Cic, Alert),
    Reason(Reason),
    Timer(Timer, Cic, TimerChange),
}
