//! Q.703 §3 and §4: flags, zero insertion, the frame check sequence and octet counting.
//!
//! A *frame* here is what lies between two flags: a signal unit and its FCS.

mod decode;
mod encode;

pub use decode::{Decoder, Event, FrameError, LossOfAlignment};
pub use encode::{Role, encode, ends_in_flag, explain};

pub const FLAG: u8 = 0x7e;
pub const FCS_OCTETS: usize = 2;
/// The frame of a fill-in signal unit.
pub const SHORTEST_FRAME: usize = 5;

static X25: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_IBM_SDLC);

/// Appends the FCS of `unit` to it, making a frame.
pub fn append_fcs(unit: &mut Vec<u8>) {
    unit.extend(X25.checksum(unit).to_le_bytes());
}

/// The unit within `frame`, if its FCS is good.
pub fn check_fcs(frame: &[u8]) -> Option<&[u8]> {
    let (unit, fcs) = frame.split_last_chunk::<FCS_OCTETS>()?;
    (X25.checksum(unit).to_le_bytes() == *fcs).then_some(unit)
}

/// Whether `octet`, sent after `ones` ones, completes five ones in a row.
fn reaches_five_ones(octet: u8, ones: u32) -> bool {
    let bits = u32::from(octet) << ones | ((1 << ones) - 1);
    bits & bits >> 1 & bits >> 2 & bits >> 3 & bits >> 4 != 0
}
