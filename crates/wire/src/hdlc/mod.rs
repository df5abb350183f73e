//! Q.703 §3 and §4: flags, zero insertion, the frame check sequence and octet counting.
//!
//! A *frame* here is what lies between two flags: a signal unit and its FCS.

mod decode;
mod encode;
mod fcs;

pub use decode::{Decoder, Event, FrameError, LossOfAlignment};
pub use encode::{Role, encode, ends_in_flag, explain};
pub use fcs::{FCS_OCTETS, append_fcs, check_fcs, fcs};

/// 01111110, which zero insertion keeps out of every frame.
pub const FLAG: u8 = 0x7e;
/// The frame of a fill-in signal unit.
pub const SHORTEST_FRAME: usize = 5;

/// A word with a bit set wherever five ones in a row begin in `bits`.
#[inline]
fn runs_of_five(bits: u64) -> u64 {
    let pairs = bits & bits >> 1;
    pairs & pairs >> 2 & bits >> 4
}
