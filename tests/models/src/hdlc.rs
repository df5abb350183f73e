//! HDLC a bit at a time, apart from the lab's.

use std::collections::VecDeque;

const FLAG: [bool; 8] = [false, true, true, true, true, true, true, false];

/// In the order in which its two octets are sent.
pub(crate) fn fcs(octets: &[u8]) -> [u8; 2] {
    let shift = |crc: u16, _| if crc & 1 == 1 { crc >> 1 ^ 0x8408 } else { crc >> 1 };
    (!octets.iter().fold(0xffff, |crc, &octet| (0..8).fold(crc ^ u16::from(octet), shift))).to_le_bytes()
}

/// A frame's bits and its closing flag.
pub(crate) fn stuff(frame: &[u8], line: &mut VecDeque<bool>) {
    let mut ones = 0;
    for bit in frame.iter().flat_map(|octet| (0..8).map(move |at| octet >> at & 1 == 1)) {
        line.push_back(bit);
        ones = if bit { ones + 1 } else { 0 };
        if ones == 5 {
            line.push_back(false);
            ones = 0;
        }
    }
    line.extend(FLAG);
}

pub(crate) enum Found {
    Frame(Vec<u8>),
    Abort,
}

#[derive(Default)]
pub(crate) struct Deframer {
    /// `None` while it hunts for a flag.
    bits: Option<Vec<bool>>,
    ones: u32,
}

impl Deframer {
    /// Gives a frame, with its FCS unchecked, at the last bit of its closing flag.
    pub(crate) fn take(&mut self, bit: bool) -> Option<Found> {
        let before = self.ones;
        self.ones = if bit { before.saturating_add(1) } else { 0 };
        match (before, bit) {
            (6, true) => return self.bits.take().map(|_| Found::Abort),
            (6, false) => {
                let bits = self.bits.replace(Vec::new())?;
                let octet = |bits: &[bool]| bits.iter().rev().fold(0, |octet, &bit| octet << 1 | u8::from(bit));
                let frame: Vec<u8> = bits[..bits.len().saturating_sub(7)].chunks(8).map(octet).collect();
                return (!frame.is_empty()).then_some(Found::Frame(frame));
            }
            (5, false) => {}
            _ => self.bits.iter_mut().for_each(|bits| bits.push(bit)),
        }
        None
    }
}
