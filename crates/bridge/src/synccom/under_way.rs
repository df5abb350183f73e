//! The transfers that have started and not yet ended.

use super::registers::{COMMANDS, DATA_IN};
use crate::usb::Transfer;

/// Far longer than any reply, so that none of an earlier use can overflow it.
const REPLY_ROOM: u32 = 64;
const PACKET_ROOM: u32 = 512;

#[derive(Default)]
pub(super) struct UnderWay {
    pub writes: usize,
    reply_reads: usize,
    data_reads: usize,
}

impl UnderWay {
    pub(super) fn handle_start(&mut self, transfer: &Transfer) {
        if let Some(count) = self.count_of(transfer) {
            *count += 1;
        }
    }

    pub(super) fn handle_end(&mut self, transfer: &Transfer) {
        if let Some(count) = self.count_of(transfer) {
            *count = count.saturating_sub(1);
        }
    }

    /// A read to start, if fewer are under way than are wanted.
    pub(super) fn lacking(&self, reply_reads: usize, data_reads: usize) -> Option<Transfer> {
        if self.reply_reads < reply_reads {
            return Some(Transfer::In { endpoint: COMMANDS, length: REPLY_ROOM });
        }
        (self.data_reads < data_reads).then_some(Transfer::In { endpoint: DATA_IN, length: PACKET_ROOM })
    }

    fn count_of(&mut self, transfer: &Transfer) -> Option<&mut usize> {
        match transfer {
            Transfer::Out { .. } => Some(&mut self.writes),
            Transfer::In { endpoint: DATA_IN, .. } => Some(&mut self.data_reads),
            Transfer::In { .. } => Some(&mut self.reply_reads),
            _ => None,
        }
    }
}
