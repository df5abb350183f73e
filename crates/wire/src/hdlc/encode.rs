//! Frames to line bits.

use super::{FLAG, runs_of_five};
use crate::bits::{Bits, little_endian, low_bits};

/// With a zero for every five of its bits, and a flag, this many octets still fit in a word.
const CHUNK: usize = 5;

/// Appends `frame`, with a zero after every five ones, and its closing flag.
#[inline]
pub fn encode(frame: &[u8], line: &mut Bits) {
    let close = |word: u64, bits: usize, line: &mut Bits| line.push_word(word | u64::from(FLAG) << bits, bits + 8);
    // Most of what a line carries is FISUs, and one of them with its flag is a single word.
    if let &[bsn, fsn, li, low, high] = frame {
        let fisu = little_endian(&[bsn, fsn, li, low, high]);
        let (word, bits) = insert_zeros::<0>(fisu, CHUNK * 8, 0);
        return close(word, bits, line);
    }
    let (mut rest, mut ones) = (frame, 0);
    while let Some((chunk, tail @ [_, ..])) = rest.split_first_chunk::<CHUNK>() {
        let chunk = little_endian(chunk);
        let (word, bits) = insert_zeros::<2>(chunk, CHUNK * 8, ones);
        line.push_word(word, bits);
        // Told from the chunk and not from the word, so that the next chunk need not wait for this one.
        let last_run = (chunk << (64 - CHUNK * 8)).leading_ones() as usize;
        (rest, ones) = (tail, if last_run == CHUNK * 8 { ones } else { last_run % 5 });
    }
    let (word, bits) = insert_zeros::<0>(little_endian(rest), rest.len() * 8, ones);
    close(word, bits, line);
}

/// `ones` were sent just before these bits. Returns the word and its new length.
///
/// The first `USUAL` zeros are put in without asking whether there are so many, which the processor
/// would guess wrongly in a message.
#[inline]
fn insert_zeros<const USUAL: usize>(word: u64, mut bits: usize, ones: usize) -> (u64, usize) {
    let mut word = word << ones | low_bits(ones);
    let mut runs = runs_of_five(word);
    let mut insert = |runs: u64| {
        // The bits up to the end of the first run stay, and the rest move up by one.
        let above = (runs | runs.wrapping_neg()) << 5;
        word += word & above;
        bits += usize::from(runs != 0);
        (runs & above) << 1
    };
    for _ in 0..USUAL {
        runs = insert(runs);
    }
    while runs != 0 {
        runs = insert(runs);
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
