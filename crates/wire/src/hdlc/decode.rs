//! Line bits to frames: the acceptance procedure of Q.703 §4.1.

use super::{SHORTEST_FRAME, check_fcs, runs_of_five};
use crate::bits::{Bits, low_bits};

/// Line bits to one count of the error rate monitors, while octets are counted.
const BITS_PER_COUNT: u64 = 16 * 8;
/// The bits of a flag that pass for data before it shows itself: a zero and five ones.
const FLAG_BITS_TAKEN: usize = 6;

/// Why what lay between two flags is discarded (Q.703 §4.1, §4.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum FrameError {
    #[error("its check bits are wrong")]
    BadFcs,
    #[error("it has fewer than five octets between its flags")]
    TooShort,
    #[error("it is not a whole number of octets")]
    NotWholeOctets,
}

/// Why the receiver no longer knows where units begin, and counts octets (Q.703 §4.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum LossOfAlignment {
    #[error("seven ones in a row")]
    SevenOnes,
    #[error("more octets without a flag than any unit has")]
    TooLong,
}

/// What a [`Decoder`] finds on the line.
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

/// The receiving end of a line. It keeps its place between calls, so the bits may come in parts of any size.
///
/// ```
/// use ss7lab_wire::bits::Bits;
/// use ss7lab_wire::hdlc::{self, Decoder, Event};
///
/// let mut frame = vec![0xff, 0xff, 0x00];
/// hdlc::append_fcs(&mut frame);
/// let mut line = Bits::default();
/// line.push_octet(hdlc::FLAG);
/// hdlc::encode(&frame, &mut line);
///
/// let mut units = 0;
/// Decoder::new(278).decode(&line, |_, event| units += usize::from(matches!(event, Event::Unit(_))));
/// assert_eq!(units, 1);
/// ```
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
        let mut at = 0;
        while at < line.len() {
            let word = line.word_at(at);
            let (taken, is_closed) = self.take_word(word, (line.len() - at).min(Bits::WORD));
            at += taken.max(1);
            if is_closed {
                self.close_frame(1, &mut |event| report(at, event));
            } else if taken == 0 {
                self.take_bit(word & 1 == 1, &mut |event| report(at, event));
                // With alignment lost, no word can be taken whole, so the rest of this one is not fetched again.
                let (mut rest, end) = (word >> 1, line.len().min(at + Bits::WORD - 1));
                while at < end && (self.hunting || self.counted.is_some()) {
                    at += 1;
                    self.take_bit(rest & 1 == 1, &mut |event| report(at, event));
                    rest >>= 1;
                }
            }
        }
    }

    /// Takes as many of `bits` bits as it can at once: up to the end of a flag, or else to the last
    /// zero. Returns how many, and whether they end in a flag. Anything unusual is left for
    /// [`Self::take_bit`].
    #[inline]
    fn take_word(&mut self, word: u64, bits: usize) -> (usize, bool) {
        if self.ones > 0 || self.hunting || self.counted.is_some() || self.frame.len() + bits > self.longest_frame * 8 {
            return (0, false);
        }
        let fives = runs_of_five(word);
        let sixes = fives & word >> 5;
        let end =
            if sixes == 0 { 64 - (!word & low_bits(bits)).leading_zeros() } else { sixes.trailing_zeros() } as usize;
        let is_flag = sixes != 0 && end + 7 <= bits && word >> (end + 6) & 1 == 0;

        let (mut data, mut inserted, mut length) = (word & low_bits(end), fives << 5 & low_bits(end), end);
        while inserted != 0 {
            // The bits below the first inserted zero stay, and the rest move down by one.
            let below = (inserted & inserted.wrapping_neg()) - 1;
            data -= (data & !below) >> 1;
            inserted = (inserted & (inserted - 1)) >> 1;
            length -= 1;
        }
        self.frame.push_word(data, length);
        (if is_flag { end + 7 } else { end }, is_flag)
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
            (false, 6) => self.close_frame(FLAG_BITS_TAKEN, report),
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

    /// `flag_bits` of the flag have been taken for data.
    #[inline]
    fn close_frame(&mut self, flag_bits: usize, report: &mut impl FnMut(Event<'_>)) {
        let bits = self.frame.len().saturating_sub(flag_bits);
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
