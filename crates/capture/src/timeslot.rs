//! A recording of one 64 kbit/s timeslot: line bits, eight to a byte, and nothing else.

use ss7lab_wire::bits::Bits;
use ss7lab_wire::hdlc::{Decoder, Event};
use ss7lab_wire::mtp2::{LONGEST_SIF, MSU_OVERHEAD};

const NANOS_PER_BIT: i64 = 15_625;
/// About nine minutes of the line: how far to look for signal units before giving up.
const PROBED: usize = 4 << 20;
const PART: usize = 16 << 10;

/// A place in a recording. It does not hold the file, so each call must be given the same one.
pub struct Timeslot {
    decoder: Decoder,
    /// The first bit on the line is the highest of each byte.
    pub is_high_first: bool,
    at: usize,
}

impl Timeslot {
    fn new(is_high_first: bool) -> Self {
        Self { decoder: Decoder::new(LONGEST_SIF + MSU_OVERHEAD), is_high_first, at: 0 }
    }

    /// A reader in the bit order in which `file` has signal units with a good FCS, if it has them in either.
    pub fn detect(file: &[u8]) -> Option<Self> {
        let file = &file[..file.len().min(PROBED)];
        let mut probes = [false, true].map(|order| (Self::new(order), 0, 0));
        while probes[0].0.at < file.len() {
            for (probe, good, bad) in &mut probes {
                probe.read(file, |_, event| match event {
                    Event::Unit(_) => *good += 1,
                    Event::Error(_) => *bad += 1,
                    _ => {}
                });
            }
            // One in 65,536 frames of noise has a good FCS by chance.
            let (probe, good, bad) = probes.iter().max_by_key(|(_, good, _)| *good)?;
            if *good > 4 || *good > *bad {
                return Some(Self::new(probe.is_high_first));
            }
        }
        None
    }

    /// The bytes read so far. The recording is done when this reaches its length.
    pub fn position(&self) -> usize {
        self.at
    }

    /// Reads the next part of `file`, and reports each event with its time in nanoseconds.
    pub fn read(&mut self, file: &[u8], mut report: impl FnMut(i64, Event<'_>)) {
        let mut line = Bits::default();
        for &byte in file.iter().skip(self.at).take(PART) {
            line.push_octet(if self.is_high_first { byte.reverse_bits() } else { byte });
        }
        let start = self.at as i64 * 8;
        self.decoder.decode(&line, |bits, event| report((start + bits as i64) * NANOS_PER_BIT, event));
        self.at += line.len() / 8;
    }
}
