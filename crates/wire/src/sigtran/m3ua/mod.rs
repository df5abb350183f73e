//! M3UA's messages (RFC 4666 §3).
//!
//! A [`Message`] is a header and a list of [`Parameter`]s, and can hold anything, legal or not. [`Kind`] and [`Tag`]
//! describe the legal ones, for encoding, checking, decoding, matching and help alike.
//!
//! ```
//! use ss7lab_wire::sigtran::m3ua::{ErrorCode, Kind, Message, Parameter, TrafficMode};
//!
//! let request = Message::new(Kind::Aspac).with(TrafficMode::OVERRIDE).with(Parameter::routing_contexts(&[7]));
//! let mut octets = request.to_octets();
//! let (kind, message) = Message::read(&octets).unwrap();
//! assert_eq!((kind, message.routing_contexts()), (Kind::Aspac, vec![7]));
//!
//! octets[0] = 2;
//! assert_eq!(Message::read(&octets).unwrap_err().code(), ErrorCode::INVALID_VERSION);
//! ```

mod codes;
mod dissect;
mod kind;
mod message;
mod parameter;
mod registration;
mod tag;

pub use codes::{Code, DeregistrationStatus, ErrorCode, RegistrationStatus, Status, TrafficMode};
pub(super) use dissect::walk_parameters;
pub use kind::{Class, Kind};
pub use message::{Malformed, Message};
pub use parameter::{MaskedPoint, Parameter, Parameters};
pub use registration::{DeregistrationResult, RegistrationResult, Route, RoutingKey};
pub use tag::{Format, Presence, Shape, Tag};

/// The only version there is (§3.1.1).
pub const VERSION: u8 = 1;
