//! Capture files: the containers, the link layers down to SCTP, raw timeslots and hex dumps.
//!
//! Nothing here panics on any input, and no reader copies a packet.

pub mod dump;
pub mod gzip;
pub mod link;
pub mod read;
pub mod timeslot;
mod write;

pub use write::{Packet, write_pcapng};

/// The offset of `part` in `whole`, of which it must be a slice.
pub fn offset_in(whole: &[u8], part: &[u8]) -> usize {
    part.as_ptr().addr().saturating_sub(whole.as_ptr().addr()).min(whole.len())
}
