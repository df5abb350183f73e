//! SS7 messages to and from octets and line bits.
//!
//! Nothing here panics on any input: what cannot be read comes back as an error, or as a
//! [`field::Dissection`] that says how far it got.

pub mod applications;
pub mod bcd;
pub mod ber;
pub mod bits;
pub mod code;
pub mod field;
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

/// Octets that are shared between buffers, lines and the trace without being copied.
pub type Octets = std::sync::Arc<[u8]>;
