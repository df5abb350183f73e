//! Q.703 §3 and §4: flags, zero insertion, the frame check sequence and octet counting.
//!
//! A *frame* here is what lies between two flags: a signal unit and its FCS.

mod decode;
mod encode;

use crc::{Crc, Table};

pub use decode::{Decoder, Event, FrameError, LossOfAlignment};
pub use encode::{Role, encode, ends_in_flag, explain};

pub const FLAG: u8 = 0x7e;
pub const FCS_OCTETS: usize = 2;
/// The frame of a fill-in signal unit.
pub const SHORTEST_FRAME: usize = 5;

/// A constant, so that its parameters are folded into each use.
const X25: &Crc<u16, Table<16>> = &Crc::<u16, Table<16>>::new(&crc::CRC_16_IBM_SDLC);

/// Appends the FCS of `unit` to it, making a frame.
#[inline]
pub fn append_fcs(unit: &mut Vec<u8>) {
    unit.extend_from_slice(&X25.checksum(unit).to_le_bytes());
}

/// The unit within `frame`, if its FCS is good.
#[inline]
pub fn check_fcs(frame: &[u8]) -> Option<&[u8]> {
    let (unit, fcs) = frame.split_last_chunk::<FCS_OCTETS>()?;
    (X25.checksum(unit).to_le_bytes() == *fcs).then_some(unit)
}

/// A word with a bit set wherever five ones in a row begin in `bits`.
#[inline]
fn runs_of_five(bits: u64) -> u64 {
    let pairs = bits & bits >> 1;
    pairs & pairs >> 2 & bits >> 4
}
