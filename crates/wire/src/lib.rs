//! SS7 messages to and from octets and line bits.
//!
//! | Layer | Modules |
//! |---|---|
//! | The line | [`bits`], [`hdlc`] |
//! | MTP, and what stands in for it over IP | [`mtp2`], [`mtp3`], [`sigtran`] |
//! | Calls | [`tup`], [`isup`] |
//! | Transactions | [`sccp`], [`tcap`], [`ber`], [`omap`], [`applications`] |
//!
//! A message can be read in two ways. `parse` gives a typed value, for a program to act on. `dissect` gives a tree of
//! [`field::Field`]s, each with its bits and its meaning, for a person to look at, and [`layers`] does that through
//! every layer at once.
//!
//! ```
//! use ss7lab_wire::layers::Layer;
//! use ss7lab_wire::mtp3::{Kind, Label, Management, Message, PointCode, service};
//!
//! // Point 1 tells point 2 that it cannot reach point 3.
//! let label = Label { dpc: PointCode(2), opc: PointCode(1), sls: 0 };
//! let payload = Management::about(Kind::Tfp, PointCode(3)).to_payload();
//! let message = Message { ni: 0, si: service::MANAGEMENT, label, payload };
//! let octets = message.to_octets();
//! assert_eq!(*octets, [0x00, 0x02, 0x40, 0x00, 0x00, 0x14, 0x03, 0x00]);
//! assert_eq!(Message::parse(&octets), Some(message));
//!
//! let tree = Layer::Mtp3.dissect(&octets);
//! let destination = tree.walk().into_iter().find(|field| field.key == "mtp3mg.apc").unwrap();
//! assert_eq!((destination.number(), destination.first_bit, destination.bits), (Some(3), 48, 14));
//! ```
//!
//! Nothing here panics on any input: what cannot be read comes back as an error, or as a
//! [`field::Dissection`] that says how far it got.
//!
//! Labels and addresses are written with ITU's point codes. ANSI's and Japan's are read too, into the same types with
//! a [`mtp3::WidePointCode`], and a conversion to ITU's width refuses a code that does not fit.

pub mod applications;
pub mod bcd;
pub mod ber;
pub mod bits;
pub mod circuit;
pub mod code;
pub mod field;
pub mod framing;
pub mod hdlc;
pub mod hex;
pub mod isup;
pub mod layers;
pub mod mtp2;
pub mod mtp3;
pub mod omap;
pub mod sccp;
pub mod sigtran;
pub mod tcap;
pub mod time;
pub mod tup;
pub mod typed;

/// Octets that are shared between buffers, lines and the trace without being copied.
pub type Octets = std::sync::Arc<[u8]>;
