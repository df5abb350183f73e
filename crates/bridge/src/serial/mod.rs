//! A [`crate::Line`] carried over any stream of octets. `docs/serial-protocol.md` defines it.

mod client;
mod framing;
mod message;
mod server;

pub use client::Client;
pub use server::Server;

/// Of the protocol. Ends of different versions go no further than the hello and the welcome.
pub const VERSION: u8 = 1;
