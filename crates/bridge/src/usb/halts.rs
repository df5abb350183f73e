//! Endpoints that have stalled, until their halts are cleared.

use std::collections::VecDeque;

use ss7lab_wire::time::{Duration, Time};

use super::{Errand, Transfer};

/// A device that needs more halts cleared than this, with no calm between them, is past help.
const MOST_IN_A_ROW: u32 = 16;
const CALM: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(crate) struct Halts {
    halted: Vec<u8>,
    unasked: VecDeque<u8>,
    in_a_row: u32,
    calm_at: Time,
}

impl Halts {
    /// Only the endpoint that stalled is cleared, since clearing a sound one can lose a packet.
    pub(crate) fn handle_stall(&mut self, now: Time, transfer: &Transfer) -> Result<(), String> {
        let address = match *transfer {
            Transfer::In { endpoint, .. } => 0x80 | endpoint,
            Transfer::Out { endpoint, .. } => endpoint,
            _ => return Err(super::failure(transfer)),
        };
        // The transfers that were queued behind the first stall too.
        if self.halted.contains(&address) {
            return Ok(());
        }
        self.in_a_row = if self.is_recent(now) { self.in_a_row + 1 } else { 1 };
        if self.in_a_row > MOST_IN_A_ROW {
            return Err("its USB transfers keep stalling. Unplug it and plug it in again".into());
        }
        self.calm_at = now + CALM;
        self.halted.push(address);
        self.unasked.push_back(address);
        Ok(())
    }

    /// Asks once for each halt.
    pub(crate) fn poll_errand(&mut self) -> Option<Errand> {
        self.unasked.pop_front().map(|address| Errand::ClearHalt { address })
    }

    /// A halt that cannot be cleared ends the connection.
    pub(crate) fn handle_clearing(&mut self, address: u8, has_worked: bool) -> Result<(), String> {
        if !has_worked {
            return Err("a USB stall cannot be cleared. Unplug it and plug it in again".into());
        }
        self.halted.retain(|&it| it != address);
        Ok(())
    }

    pub(crate) fn are_cleared(&self) -> bool {
        self.halted.is_empty()
    }

    /// Whether an endpoint has newly halted within the last second.
    pub(crate) fn is_recent(&self, now: Time) -> bool {
        now < self.calm_at
    }
}
