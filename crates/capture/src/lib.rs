//! Capture files: the containers, the link layers down to SCTP, raw timeslots and hex dumps.
//!
//! Nothing here panics on any input, and no reader copies a packet.
//!
//! ```
//! use ss7lab_capture::link::{self, Carried};
//! use ss7lab_capture::{Packet, read::Reader, write_pcapng};
//! use ss7lab_wire::time::Duration;
//!
//! let fisu = [0xff, 0xff, 0x00, 0xff, 0xff];
//! let file = write_pcapng(&["A to B".into()], &[Packet { interface: 0, time: Duration::ZERO, frame: &fisu }])?;
//!
//! let mut reader = Reader::new(&file).expect("it is pcapng");
//! let record = reader.next(&file)?.expect("it has a packet");
//! let interface = &reader.interfaces[record.interface];
//! assert_eq!(interface.name, "A to B");
//! assert!(matches!(link::carried(interface.link_type, record.data), Carried::Mtp2(unit, _) if unit == fisu));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod association;
pub mod dump;
pub mod gzip;
pub mod link;
pub mod read;
pub mod timeslot;
mod write;

pub use write::{Packet, write_framed_pcapng, write_pcapng};

/// The offset of `part` in `whole`, of which it must be a slice.
pub fn offset_in(whole: &[u8], part: &[u8]) -> usize {
    part.as_ptr().addr().saturating_sub(whole.as_ptr().addr()).min(whole.len())
}
