//! MTP level 3 (Q.704, Q.707): one signalling point, with or without the transfer function.
//!
//! [`Point`] holds the state. Each procedure of the Recommendation is a file of methods on
//! [`Work`], which is a point joined for a moment to the time and to its links' level 2.
//!
//! Whatever changes the availability of a link or a route ends in `Work::update`, which compares
//! where each SLS of each destination goes with where it now should, and starts the procedure
//! that moves it safely.

mod changeback;
mod changeover;
mod config;
mod discard_sentences;
mod flow_control;
mod inhibition;
mod link_management;
mod link_test;
mod links;
mod load_sharing;
mod message_handling;
mod mtp_restart;
mod options;
mod point;
mod reason;
mod restart;
mod restart_sentences;
mod route_management;
mod routing;
mod routing_data;
mod sentences;
mod state;
mod traffic_management;

use ss7lab_wire::mtp3::{Message, PointCode};

pub use config::{Config, Subject, Timer};
pub use links::{Links, SequenceNumber};
pub use options::{Edition, Emergency, ManagementLink, Sharing, TestPattern};
pub use point::{Point, Work};
pub use reason::{Discard, Failure, Reason, Refusal, RestartStep, TestFault};
pub use routing_data::RouteSet;
pub use state::{Link, LinkState, Route};

use crate::timer::TimerChange;

/// A link, by whatever number its owner knows it.
pub type LinkId = usize;

/// The values that an SLS can have.
pub const SELECTIONS: usize = 16;

/// What a point knows of the network.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub code: PointCode,
    pub linksets: Vec<LinksetPlan>,
    /// For each destination, the adjacent points to send by: the normal ones first, then each
    /// group of alternatives. Those of one group share the load.
    pub routes: Vec<(PointCode, Vec<Vec<PointCode>>)>,
}

#[derive(Clone, Debug)]
pub struct LinksetPlan {
    pub adjacent: PointCode,
    pub adjacent_is_stp: bool,
    /// Each with its signalling link code.
    pub links: Vec<(LinkId, u8)>,
}

/// What an operator can do to links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Activate,
    Deactivate,
    /// The terminal breaks down, and with it goes the record of what was accepted.
    FailTerminal,
    Inhibit,
    Uninhibit,
    /// Begins or ends a local processor outage.
    Block(bool),
}

/// What level 3 tells its user parts (Q.701 §8).
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Primitive {
    Transfer(Message),
    Pause(PointCode),
    Resume(PointCode),
    Status(PointCode, Status),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Congested,
    /// The user part with this service indicator.
    UserUnavailable(u8),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    Primitive(Primitive),
    Reason(Reason),
    Timer(Timer, TimerChange),
}
