//! How many frames go in each packet, so that the device's queue neither runs dry nor overflows.

use ss7lab_wire::time::Duration;

use super::FRAMES_PER_PACKET;

/// Feedback counts frames a millisecond in these parts.
const PARTS: u32 = 1024;
const STEADY: u32 = FRAMES_PER_PACKET as u32 * PARTS;
/// Half the band within which the device asks for no change.
const MOST_UNSEEN: u32 = 16 * PARTS;
/// The time that feedback takes to be read and acted on.
const FEEDBACK_DELAY: Duration = Duration::from_millis(16);

/// The feedback is no rate: it is a quarter of a frame more or less for as long as the queue is
/// short or long. A packet reaches that queue a lead after it is made, so to obey in full would
/// overshoot by a quarter of a frame for each millisecond of lead.
pub(super) struct Pace {
    /// The most that a packet may differ from [`STEADY`].
    most_bias: u32,
    rate: u32,
    credit: u32,
}

impl Pace {
    /// The longer the lead, the less a packet may stray from eight frames.
    pub(super) fn new(lead: Duration) -> Self {
        let unseen_packets = (lead + FEEDBACK_DELAY).periods(Duration::from_millis(1));
        Self { most_bias: (u64::from(MOST_UNSEEN) / unseen_packets) as u32, rate: STEADY, credit: 0 }
    }

    /// Takes three octets, little-endian, in 1/1024 of a frame. A packet of any other length is ignored.
    pub(super) fn handle_feedback(&mut self, packet: &[u8]) {
        if let &[low, middle, high] = packet {
            let asked = u32::from_le_bytes([low, middle, high, 0]);
            self.rate = asked.clamp(STEADY - self.most_bias, STEADY + self.most_bias);
        }
    }

    /// The number of frames in the next packet.
    pub(super) fn next_packet(&mut self) -> usize {
        self.credit += self.rate;
        let frames = self.credit / PARTS;
        self.credit %= PARTS;
        frames as usize
    }
}
