//! Frames to line bits.

use super::{FLAG, runs_of_five};
use crate::bits::{Bits, little_endian, low_bits};

/// With a zero for every five of its bits, and a flag, this many octets still fit in a word.
const CHUNK: usize = 5;

/// Appends `frame`, with a zero after every five ones, and its closing flag.
#[inline]
pub fn encode(frame: &[u8], line: &mut Bits) {
    let (mut rest, mut ones) = (frame, 0);
    // The last chunk is never empty, so that a FISU and its flag are a single word.
    while rest.len() > CHUNK {
        let chunk = rest.first_chunk().map_or_else(|| little_endian(rest), |octets| u64::from_le_bytes(*octets));
        let (word, bits) = insert_zeros(chunk & low_bits(CHUNK * 8), CHUNK * 8, ones);
        line.push_word(word, bits);
        (rest, ones) = (&rest[CHUNK..], (word << (64 - bits)).leading_ones() as usize);
    }
    let (word, bits) = insert_zeros(little_endian(rest), rest.len() * 8, ones);
    line.push_word(word | u64::from(FLAG) << bits, bits + 8);
}

/// `ones` were sent just before these bits. Returns the word and its new length.
#[inline]
fn insert_zeros(word: u64, mut bits: usize, ones: usize) -> (u64, usize) {
    let mut word = word << ones | low_bits(ones);
    let mut runs = runs_of_five(word);
    while runs != 0 {
        // The bits up to the end of the first run stay, and the rest move up by one.
        let above = !(((runs & runs.wrapping_neg()) << 5) - 1);
        word += word & above;
        runs = (runs & above) << 1;
        bits += 1;
    }
    (word >> ones, bits)
}

/// Why a bit is on the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Flag,
    /// The frame's bit with this number.
    Data(usize),
    InsertedZero,
}

/// The line bits of `frame` between two flags, each with its role.
pub fn explain(frame: &[u8]) -> Vec<(bool, Role)> {
    let mut line = Bits::default();
    line.push_octet(FLAG);
    encode(frame, &mut line);
    let (mut ones, mut data) = (0, 0);
    let between_flags = 8..line.len() - 8;
    let with_role = |(at, bit)| {
        if !between_flags.contains(&at) {
            return (bit, Role::Flag);
        }
        let role = if ones == 5 { Role::InsertedZero } else { Role::Data(data) };
        data += usize::from(ones != 5);
        ones = if bit { ones + 1 } else { 0 };
        (bit, role)
    };
    line.iter().enumerate().map(with_role).collect()
}

/// Whether the last of `line` is a flag, which can open the next frame.
pub fn ends_in_flag(line: &Bits) -> bool {
    let flag = (0..8).map(|at| FLAG >> at & 1 == 1);
    line.len().checked_sub(8).is_some_and(|before| line.iter().skip(before).eq(flag))
}
