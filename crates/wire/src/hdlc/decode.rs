//! Line bits to frames: the acceptance procedure of Q.703 §4.1.

use super::{SHORTEST_FRAME, check_fcs, reaches_five_ones};
use crate::bits::Bits;

/// Line bits to one count of the error rate monitors, while octets are counted.
const BITS_PER_COUNT: u64 = 16 * 8;
/// The bits of a flag that pass for data before it shows itself: a zero and five ones.
const FLAG_BITS_TAKEN: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum FrameError {
    #[error("its check bits are wrong")]
    BadFcs,
    #[error("it has fewer than five octets between its flags")]
    TooShort,
    #[error("it is not a whole number of octets")]
    NotWholeOctets,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum LossOfAlignment {
    #[error("seven ones in a row")]
    SevenOnes,
    #[error("more octets without a flag than any unit has")]
    TooLong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'a> {
    /// A unit whose FCS was good, without it. This ends octet counting.
    Unit(&'a [u8]),
    Error(FrameError),
    CountingStarted(LossOfAlignment),
    /// Sixteen more octets have passed in octet counting.
    SixteenOctets,
    /// A flag straight after a flag.
    IdleFlag,
}

#[derive(Clone, Debug)]
pub struct Decoder {
    longest_frame: usize,
    frame: Bits,
    ones: u32,
    /// Bits are thrown away until the next flag.
    hunting: bool,
    /// In octet counting: the bits since the last count.
    counted: Option<u64>,
}

impl Decoder {
    /// `longest_frame` is in octets, with the FCS.
    pub fn new(longest_frame: usize) -> Self {
        Self { longest_frame, frame: Bits::default(), ones: 0, hunting: true, counted: None }
    }

    /// Whether the last bits were a flag, with alignment intact.
    pub fn is_between_frames(&self) -> bool {
        !self.hunting && self.counted.is_none() && self.frame.is_empty() && self.ones == 0
    }

    /// Whether more ones would change nothing but the octet count.
    pub fn is_counting_ones(&self) -> bool {
        self.ones >= 7
    }

    /// Passes over `bits` ones without reporting the counts. See [`Self::is_counting_ones`].
    pub fn skip_ones(&mut self, bits: u64) {
        self.counted = self.counted.map(|counted| (counted + bits) % BITS_PER_COUNT);
    }

    /// Reports each event with the number of bits of `line` that it took to cause it.
    pub fn decode(&mut self, line: &Bits, mut report: impl FnMut(usize, Event<'_>)) {
        for (index, &octet) in line.as_octets().iter().enumerate() {
            let bits = (line.len() - index * 8).min(8);
            if bits == 8 && self.takes_whole(octet) {
                self.frame.push_octet(octet);
                self.ones = octet.leading_ones();
                continue;
            }
            for at in 0..bits {
                self.take_bit(octet >> at & 1 == 1, &mut |event| report(index * 8 + at + 1, event));
            }
        }
    }

    /// Whether `octet` is plain data that can cause no event.
    fn takes_whole(&self, octet: u8) -> bool {
        !self.hunting
            && self.counted.is_none()
            && self.frame.len() + 8 <= self.longest_frame * 8
            && !reaches_five_ones(octet, self.ones)
    }

    fn take_bit(&mut self, bit: bool, report: &mut impl FnMut(Event<'_>)) {
        if let Some(counted) = &mut self.counted {
            *counted = (*counted + 1) % BITS_PER_COUNT;
            if *counted == 0 {
                report(Event::SixteenOctets);
            }
        }
        let ones_before = self.ones;
        self.ones = if bit { (ones_before + 1).min(7) } else { 0 };
        match (bit, ones_before) {
            (false, 6) => self.close_frame(report),
            (true, 6) => self.lose_alignment(LossOfAlignment::SevenOnes, report),
            // An inserted zero, or the sixth one of what may be a flag.
            (_, 5) => {}
            _ if self.hunting => {}
            _ if self.frame.len() >= self.longest_frame * 8 + FLAG_BITS_TAKEN => {
                self.lose_alignment(LossOfAlignment::TooLong, report);
            }
            _ => self.frame.push(bit),
        }
    }

    fn lose_alignment(&mut self, cause: LossOfAlignment, report: &mut impl FnMut(Event<'_>)) {
        self.hunting = true;
        self.frame.clear();
        if self.counted.is_none() {
            self.counted = Some(0);
            report(Event::CountingStarted(cause));
        }
    }

    fn close_frame(&mut self, report: &mut impl FnMut(Event<'_>)) {
        let bits = self.frame.len().saturating_sub(FLAG_BITS_TAKEN);
        if bits > 0 {
            let unit = if bits < SHORTEST_FRAME * 8 {
                Err(FrameError::TooShort)
            } else if !bits.is_multiple_of(8) {
                Err(FrameError::NotWholeOctets)
            } else {
                check_fcs(&self.frame.as_octets()[..bits / 8]).ok_or(FrameError::BadFcs)
            };
            match unit {
                Ok(unit) => {
                    self.counted = None;
                    report(Event::Unit(unit));
                }
                // The octet count already stands for whatever is wrong.
                Err(_) if self.counted.is_some() => {}
                Err(error) => report(Event::Error(error)),
            }
        } else if !self.hunting {
            report(Event::IdleFlag);
        }
        self.frame.clear();
        self.hunting = false;
    }
}
