//! The ISDN User Part's messages (Q.763).
//!
//! After the routing label come the circuit's code, the message type, the fixed parameters, a pointer to each
//! variable parameter and to the optional part, and then those. [`Kind`] lists each message's parameters, and
//! [`field`] each parameter's fields. Encoding, decoding and a card's matching all read those two tables.
//!
//! An [`ItuMessage`] is a whole message of a kind in the table. A [`Message`] is what a monitor needs of any
//! message, ITU or ANSI: enough to tell one call from another. Reading never panics.
//!
//! ```
//! use ss7lab_wire::isup::{Cause, Cic, ItuMessage, Kind, field};
//!
//! let release = ItuMessage::new(Kind::Rel, Cic(300)).carrying(field::CAUSE, Cause::USER_BUSY);
//! assert_eq!(release.payload()?, [0x2c, 0x01, 0x0c, 0x02, 0x00, 0x02, 0x80, 0x91]);
//! let came = ItuMessage::parse(&release.payload()?)?;
//! assert_eq!(came.read(field::CAUSE), Some(Cause::USER_BUSY));
//! # Ok::<(), ss7lab_wire::isup::MessageError>(())
//! ```

mod cause;
mod dissect;
pub mod field;
mod kind;
mod message;
mod outline;
mod parameter;

pub use cause::Cause;
pub use dissect::dissect_itu;
pub use kind::{Format, Kind};
pub use message::{ItuMessage, MessageError};
pub(crate) use outline::walk_message;
pub use outline::{IAM, Message, RLC, dissect};
pub use parameter::{Field, Form, Key, Parameter};

pub use crate::circuit::{Cic, END_OF_PULSING};
use crate::field::Layout;

/// The circuit's code, with which every message begins. Four spare bits follow it.
pub const CIC: Layout =
    Layout::new("cic", "CIC", "isup.cic", 12, "Circuit identification code: the circuit that the message is about.");
const TYPE: Layout = Layout::new("", "Type", "isup.message_type", 8, "Which ISUP message this is.");
/// The circuit and the type.
const HEADER_OCTETS: usize = 3;
