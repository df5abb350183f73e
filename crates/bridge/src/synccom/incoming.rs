//! Cutting the Sync Com's stream of octets into frames, by lengths that come another way.

use std::collections::VecDeque;

use ss7lab_wire::hdlc;
use ss7lab_wire::time::{Duration, Time};

use super::octets::Octets;
use super::registers::{ABORTED, DAMAGED, OVERFLOWED};
use crate::{Receiver, Signal};

const STATUS_OCTETS: usize = 2;
/// The card holds no more than this.
const FIFO_OCTETS: usize = 8192;
/// Out of step, any octets pass for a status. So many bad frames in a row are taken to show that.
const MOST_UNPROVED: usize = 64;

/// One reading of the number of frames that wait.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Look {
    pub asked: Time,
    /// The frames that it found had come within a time as long as this.
    pub span: Duration,
}

/// Octets and lengths no longer agree, which only a reset can mend.
pub(super) struct LostStep;

#[derive(Default)]
pub(super) struct Incoming {
    octets: Octets,
    lengths: VecDeque<(usize, Look)>,
    /// Frames since the last whose FCS showed that octets and lengths agree.
    unproved: usize,
}

/// Whether these are a good frame and its status.
fn is_proved(octets: &[u8]) -> bool {
    octets.split_last_chunk::<STATUS_OCTETS>().is_some_and(|(frame, status)| {
        u16::from_le_bytes(*status) & (ABORTED | DAMAGED | OVERFLOWED) == 0 && hdlc::check_fcs(frame).is_some()
    })
}

impl Incoming {
    pub(super) fn handle_packet(&mut self, packet: &[u8]) {
        self.octets.handle_packet(packet);
    }

    /// Forgets all that came before a reset.
    pub(super) fn clear(&mut self) {
        self.octets.clear();
        self.lengths.clear();
        self.unproved = 0;
    }

    /// `length` counts the two octets of status that end the frame. `look` is the reading that found it.
    pub(super) fn handle_length(&mut self, length: u32, look: Look) {
        self.lengths.push_back((length as usize, look));
    }

    /// The time of the oldest frame whose octets have yet to come.
    pub(super) fn awaited(&self) -> Time {
        self.lengths.front().map_or(Time::NEVER, |(_, look)| look.asked)
    }

    /// The next change among the frames that are whole.
    pub(super) fn poll(&mut self, receiver: &mut Receiver) -> Result<Option<(Signal, Look)>, LostStep> {
        while let Some(&(length, look)) = self.lengths.front() {
            if !(STATUS_OCTETS..=FIFO_OCTETS).contains(&length) {
                return Err(LostStep);
            }
            let Some(octets) = self.octets.take(length, is_proved) else { break };
            self.lengths.pop_front();
            let (frame, status) = octets.split_last_chunk::<STATUS_OCTETS>().ok_or(LostStep)?;
            let status = u16::from_le_bytes(*status);
            self.unproved = if status & (ABORTED | DAMAGED) == 0 { 0 } else { self.unproved + 1 };
            let signal = match status {
                status if status & OVERFLOWED != 0 || self.unproved > MOST_UNPROVED => return Err(LostStep),
                status if status & ABORTED != 0 => receiver.change(Signal::Ones),
                status if status & DAMAGED != 0 => receiver.handle_damage(look.asked),
                _ if hdlc::check_fcs(frame).is_none() => return Err(LostStep),
                _ => receiver.handle_frame(look.asked, frame),
            };
            if let Some(signal) = signal {
                return Ok(Some((signal, look)));
            }
        }
        if self.octets.count() > 8 * FIFO_OCTETS { Err(LostStep) } else { Ok(None) }
    }
}
