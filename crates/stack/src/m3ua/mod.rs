//! M3UA (RFC 4666), as ASP, SGP and IPSP.
//!
//! Each association has two halves. In one this point is an ASP, and makes requests. In the other it keeps the state of
//! its peer in each application server, and answers them. An ASP uses the first, an SGP the second, and an IPSP both.
//!
//! The caller is SCTP and the clock. Here an ASP brings itself into service at its gateway:
//!
//! ```
//! use ss7lab_stack::m3ua::{Config, Event, Node, Output, Peer, Role};
//! use ss7lab_wire::{mtp3::PointCode, time::Time};
//!
//! let node = |own, role, far| {
//!     Node::new(PointCode(own), Config::default(), [Peer::new(0, role, PointCode(far), Config::default())])
//! };
//! let mut ends = [node(1, Role::Asp, 2), node(2, Role::Sgp, 1)];
//! ends.iter_mut().for_each(|end| end.handle_association(Time::START, 0, Event::Up));
//! for from in [0, 1, 0, 1] {
//!     while let Some(output) = ends[from].poll_output() {
//!         if let Output::Send { stream, octets, .. } = output {
//!             ends[1 - from].handle_message(Time::START, 0, stream, &octets);
//!         }
//!     }
//! }
//! assert!(ends.iter().all(|end| end.can_carry(0)));
//! ```

mod acknowledgements;
mod config;
mod destinations;
mod heartbeat;
mod keys;
mod node;
mod options;
mod peer_state;
mod primitives;
mod provisioning;
mod reason;
mod reception;
mod registration;
mod requests;
mod routes;
mod sending;
mod sentences;
mod servers;
mod state;
mod transfer;

pub use config::{Config, Served};
pub use node::Node;
pub use options::{Audit, AuditCongestion, Briefing, Complaint, Exchange, Part, Provisioned, Registration};
pub use options::{Rejects, Sharing, Start};
pub use primitives::{Event, Indication, Output, Peer, Request, Role, Status, Timer};
pub use reason::{Cause, Fault, Loss, Reason};
pub use state::{AsState, AspState, Context, Destination, Member, Server};

/// As [`crate::explain::Reason::layer`]: M3UA stands where level 3 does.
pub const LAYER: u8 = 3;
