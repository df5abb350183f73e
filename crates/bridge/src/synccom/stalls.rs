//! Starting again when a transfer has been lost, since nobody knows what the card has then been told.

use ss7lab_wire::time::Time;

use super::{Reading, Stage, SyncCom};
use crate::Event;

impl SyncCom {
    /// Gives up all that was under way. `why` is for the slip.
    pub(super) fn break_off(&mut self, why: &str) {
        if self.stage == Stage::Running {
            self.events.push_back((self.horizon, Event::Slip(why.into())));
        }
        self.stage = Stage::BrokenOff;
        self.ready.clear();
        self.readings.clear();
        self.lengths.clear();
        self.dues.clear();
        (self.queued, self.gone, self.is_set_up) = (0, 0, false);
    }

    /// Once the last of the old writes has ended. Old replies are told from new by their tags.
    pub(super) fn start_again(&mut self, now: Time) {
        if self.halts.are_cleared() && self.under_way.writes == 0 {
            (self.stage, self.last_movement) = (Stage::Starting, now);
            self.read(Reading::Version);
        }
    }
}
