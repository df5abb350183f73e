//! The icE1usb's record of errors: four counters, which run from power-up, and the flags of its alarms.
//!
//! The firmware sends the record only when it differs from the last one sent, even if that went
//! to an earlier user. So it is read once by request, which early firmware refuses.

use ss7lab_wire::time::{Duration, Time};

use crate::Alarm;

pub(super) const RECORD_OCTETS: u16 = 9;
const NOT_ALIGNED: u8 = 1;
const FLAGS: [(Alarm, u8); 4] =
    [(Alarm::NoFraming, NOT_ALIGNED), (Alarm::NoSignal, 2), (Alarm::Remote, 4), (Alarm::AllOnes, 8)];
/// By this time on the line's clock, any messages that an earlier use left have come.
const SETTLING: Duration = Duration::from_millis(100);

/// CRC-4 errors, losses of alignment, overflows and underflows.
type Counters = [u16; 4];

#[derive(Default)]
pub(super) struct Errors {
    counters: Option<Counters>,
    flags: u8,
    line_errors: u32,
    has_record: bool,
    /// The device may hold a message that it made before the record was read.
    may_be_overtaken: bool,
}

fn parse(record: &[u8]) -> Option<(Counters, u8)> {
    let record = <&[u8; RECORD_OCTETS as usize]>::try_from(record).ok()?;
    Some(([0, 2, 4, 6].map(|at| u16::from_le_bytes([record[at], record[at + 1]])), record[8]))
}

impl Errors {
    /// Takes the answer to the request, which tells where the device stands.
    pub(super) fn handle_record(&mut self, answer: Option<&[u8]>) {
        let Some((counters, flags)) = answer.and_then(parse) else {
            // The message that ended an alarm may be the one that was lost.
            self.flags = 0;
            return;
        };
        self.count(counters);
        (self.flags, self.has_record, self.may_be_overtaken) = (flags, true, true);
    }

    /// Returns the words for a slip, if the message tells of one. `now` is by the line's clock.
    pub(super) fn handle_message(&mut self, now: Time, message: &[u8]) -> Option<&'static str> {
        let (counters, flags) = parse(message.strip_prefix(&[1])?)?;
        let is_behind = |before: Counters| (0..4).any(|at| counters[at].wrapping_sub(before[at]) > u16::MAX / 2);
        if std::mem::take(&mut self.may_be_overtaken) && self.counters.is_some_and(is_behind) {
            return None;
        }
        let was_aligned = std::mem::replace(&mut self.flags, flags) & NOT_ALIGNED == 0;
        if !self.has_record && now < Time::START + SETTLING {
            self.counters = Some(counters);
            return None;
        }
        // With nothing to compare it with, a message that no alarm explains may be for an underflow.
        let unexplained = [0, 0, 0, if flags == 0 { counters[3] } else { 0 }];
        match self.count(counters).unwrap_or(unexplained) {
            [.., 1..=u16::MAX] => Some("the icE1usb ran out of frames to send (an underrun)"),
            [_, _, 1..=u16::MAX, _] => Some("the icE1usb had no room for the frames that it received (an overrun)"),
            [_, 1..=u16::MAX, ..] if was_aligned && flags & NOT_ALIGNED == 0 => {
                Some("the icE1usb lost frame alignment for a moment")
            }
            _ => None,
        }
    }

    /// How far each counter has moved, if it was known before.
    fn count(&mut self, counters: Counters) -> Option<Counters> {
        let before = self.counters.replace(counters)?;
        let moved = [0, 1, 2, 3].map(|at| counters[at].wrapping_sub(before[at]));
        self.line_errors = self.line_errors.wrapping_add(u32::from(moved[0]) + u32::from(moved[1]));
        Some(moved)
    }

    /// As [`crate::Status::alarms`].
    pub(super) fn alarms(&self) -> u8 {
        FLAGS.iter().map(|(alarm, mask)| alarm.bit(self.flags & mask != 0)).sum()
    }

    /// CRC-4 errors and losses of alignment since the driver first learnt the counters. It wraps.
    pub(super) fn line_errors(&self) -> u32 {
        self.line_errors
    }
}
