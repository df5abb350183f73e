//! M2PA (RFC 4165): one end of a signalling link that is an SCTP association.
//!
//! [`Terminal`] takes level 2's [`Order`](crate::mtp2::Order)s, gives its [`Indication`]s and goes through its
//! [`State`](crate::mtp2::State)s, since §4 has M2PA follow Q.703 wherever it says nothing else. SCTP loses nothing, so
//! there is no retransmission and no error rate monitor. Nothing need be repeated either, so an end must remember
//! what level 2 would be told again and again.

mod alignment;
mod association;
mod config;
mod outage;
mod reason;
mod sentences;
mod terminal;
mod transfer;

use ss7lab_wire::sigtran::m2pa::Message;

pub use config::Config;
pub use reason::{Cause, Ending, Hold, Reason};
pub use terminal::Terminal;

use crate::mtp2::{Indication, Timer};
use crate::timer::TimerChange;

/// The states of the association, as M2PA sees it (§3.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AssociationState {
    Idle,
    Associating,
    Established,
}

impl AssociationState {
    /// In the order of the variants.
    pub const NAMES: [&str; 3] = ["idle", "associating", "established"];
}

/// What level 3 wants done with the messages that a processor outage has held up (§4.1.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Recovery {
    /// They are stale, because their traffic has gone another way.
    Flush,
    Continue,
}

/// What [`Terminal::poll_output`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// Asks SCTP for an association.
    Associate,
    /// A Link Status, with its stream. It must go before any User Data that is polled later.
    Status(u16, Message),
    Indication(Indication),
    Reason(Reason),
    /// Never T5, which M2PA does not have.
    Timer(Timer, TimerChange),
}
