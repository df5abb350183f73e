//! MTP level 3 (Q.704, Q.707): one signalling point, with or without the transfer function.
//!
//! [`Point`] holds the state. Each procedure of the Recommendation is a file of methods on
//! [`Work`], which is a point joined for a moment to the time and to its links' level 2.
//!
//! Whatever changes the availability of a link or a route ends in `Work::update`, which compares
//! where each SLS of each destination goes with where it now should, and starts the procedure
//! that moves it safely.

mod adapted;
mod changeback;
mod changeover;
mod config;
mod discard_sentences;
mod extended;
mod flow_control;
mod inhibition;
mod link_management;
mod link_test;
mod links;
mod load_sharing;
mod message_handling;
mod mtp_restart;
pub(crate) mod options;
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

pub use adapted::AdaptedReason;
pub use config::{Config, Subject, Timer};
pub use extended::ExtendedStep;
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

/// What a point knows of the network when it starts. Its routes can be changed later, but not its links.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// The point's own.
    pub code: PointCode,
    pub linksets: Vec<LinksetPlan>,
    /// For each destination, the adjacent points to send by: the normal ones first, then each
    /// group of alternatives. Those of one group share the load.
    pub routes: Vec<(PointCode, Vec<Vec<PointCode>>)>,
}

/// All the links to one adjacent point.
#[derive(Clone, Debug)]
pub struct LinksetPlan {
    pub adjacent: PointCode,
    /// In the restart of 1988 only a transfer point sends TRA, so only such a one is waited for.
    pub adjacent_is_stp: bool,
    /// Each with its signalling link code.
    pub links: Vec<(LinkId, u8)>,
}

/// What an operator can do to links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Q.704 §12.2: aligns the link, and aligns it again after every failure.
    Activate,
    /// Takes it out of service, with a changeover if it has traffic, until it is activated again.
    Deactivate,
    /// The terminal breaks down, and with it goes the record of what was accepted.
    FailTerminal,
    /// Q.704 §10.2. It is refused if either end would lose a destination.
    Inhibit,
    /// Q.704 §10.3. It is refused unless this end inhibited the link.
    Uninhibit,
    /// Begins or ends a local processor outage.
    Block(bool),
}

/// What level 3 tells its user parts (Q.701 §8).
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Primitive {
    /// A message for a user part that is equipped and available. Its service indicator says which.
    Transfer(Message),
    /// The destination is inaccessible, and messages for it are discarded.
    Pause(PointCode),
    /// It is accessible. Every destination starts inaccessible, so this also comes at start-up.
    Resume(PointCode),
    /// It stays accessible, but something there or on the way is amiss.
    Status(PointCode, Status),
}

/// The cause in an MTP-STATUS (Q.704 §11.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// No indication says that it has ended.
    Congested,
    /// The user part with this service indicator.
    UserUnavailable(u8),
}

/// What [`Point::poll_output`] gives. Only a primitive asks anything of its caller: the others are for a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    Primitive(Primitive),
    Reason(Reason),
    Timer(Timer, TimerChange),
}
