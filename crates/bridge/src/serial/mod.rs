//! A [`crate::Line`] carried over any stream of octets. `docs/serial-protocol.md` defines it.

mod client;
mod framing;
mod message;
mod server;

pub use client::Client;
pub use server::Server;

/// Of the protocol, for a line that carries MTP2. Ends with no version in common go no further than the welcome.
pub const VERSION: u8 = 1;
/// For a line that does not. It differs only in that the lab must heed what the far end says it carries.
pub const VERSION_OF_ASSOCIATIONS: u8 = 2;
