//! Frames to line bits.

use super::{FLAG, reaches_five_ones};
use crate::bits::Bits;

/// Appends `frame`, with a zero after every five ones, and its closing flag.
pub fn encode(frame: &[u8], line: &mut Bits) {
    let mut ones = 0;
    for &octet in frame {
        if !reaches_five_ones(octet, ones) {
            line.push_octet(octet);
            ones = octet.leading_ones();
            continue;
        }
        for at in 0..8 {
            let bit = octet >> at & 1 == 1;
            line.push(bit);
            ones = if bit { ones + 1 } else { 0 };
            if ones == 5 {
                line.push(false);
                ones = 0;
            }
        }
    }
    line.push_octet(FLAG);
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
