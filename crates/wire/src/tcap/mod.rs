//! Q.773: TCAP messages.
//!
//! As in the protocol, the transaction portion is read without looking into the others: a
//! [`Message`] keeps them as octets, for [`components`] and [`Dialogue::parse`].

mod component;
mod dialogue;
mod dissect;
mod layouts;
mod problem;
mod roles;
mod sequence;
mod transaction;

pub use component::{Code, Component, ComponentKind, InvokeId, Malformed, components};
pub use dialogue::{Diagnostic, Dialogue, Pdu};
pub(crate) use dissect::walk_keyed;
pub use dissect::{dissect, is_ansi, is_sound, is_tcap, summary};
pub use problem::Problem;
pub use sequence::{Error, Fault};
pub use transaction::{AbortCause, Damaged, Kind, Message, TransactionId};
