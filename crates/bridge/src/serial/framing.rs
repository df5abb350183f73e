//! Messages to octets and back: a sequence number, a CRC, COBS, and a zero after each frame.

use ss7lab_wire::hdlc;

use super::message::Message;

/// Before COBS. A run with no zero is kept up to twice this, and the rest is dropped, which spoils its CRC.
const LONGEST_FRAME: usize = 8192;

/// Both directions of one end. Each direction numbers its frames by itself.
#[derive(Default)]
pub(super) struct Framer {
    unsent: Vec<u8>,
    next_sent: u8,
    partial: Vec<u8>,
    last_received: Option<u8>,
}

pub(super) struct Arrival {
    /// `None` for one that this version does not know.
    pub message: Option<Message>,
    /// A frame before this one was lost or damaged.
    pub after_gap: bool,
}

impl Framer {
    /// Ends whatever the far end may have half received.
    pub(super) fn delimit(&mut self) {
        self.unsent.push(0);
    }

    /// Queues a frame for [`Self::take_unsent`], under the next sequence number.
    pub(super) fn send(&mut self, message: &Message) {
        let mut frame = vec![self.next_sent];
        message.write(&mut frame);
        hdlc::append_fcs(&mut frame);
        self.unsent.extend(cobs::encode_vec(&frame));
        self.delimit();
        self.next_sent = self.next_sent.wrapping_add(1);
    }

    pub(super) fn take_unsent(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.unsent)
    }

    /// The sequence number of the frame queued last.
    pub(super) fn last_sent(&self) -> u8 {
        self.next_sent.wrapping_sub(1)
    }

    /// The sequence number of the last good frame, or 0 before there has been one.
    pub(super) fn last_received(&self) -> u8 {
        self.last_received.unwrap_or_default()
    }

    /// The frames that these octets complete. A damaged one is dropped, and shows as a gap before the next.
    pub(super) fn receive(&mut self, octets: &[u8]) -> Vec<Arrival> {
        let mut arrivals = Vec::new();
        for &octet in octets {
            if octet == 0 {
                arrivals.extend(self.end_frame());
            } else if self.partial.len() < 2 * LONGEST_FRAME {
                self.partial.push(octet);
            }
        }
        arrivals
    }

    fn end_frame(&mut self) -> Option<Arrival> {
        let encoded = Some(std::mem::take(&mut self.partial)).filter(|octets| !octets.is_empty())?;
        let frame = cobs::decode_vec(&encoded).ok()?;
        let (&number, body) = hdlc::check_fcs(&frame)?.split_first()?;
        let after_gap = self.last_received.replace(number).is_some_and(|last| last.wrapping_add(1) != number);
        Some(Arrival { message: Message::read(body), after_gap })
    }
}
