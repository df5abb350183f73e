//! Older spellings of [`Management`] and of [`NetworkBench::with_user_parts`], which programs may rely on.

use ss7lab_stack::mtp3;

use super::bench::NetworkBench;
use super::filter::Transit;
use crate::service::{Context, Management, Operation, UserPart};
use crate::setup::Setup;

impl<'a> Context<'a> {
    /// As [`Management::level3`].
    #[doc(hidden)]
    pub fn mtp3(&self, point: usize) -> &'a mtp3::Point {
        self.level3(point)
    }

    /// As [`Management::manage`]. Level 3 takes only a command, routing data or a message from above.
    #[doc(hidden)]
    pub fn operate(&mut self, point: usize, transit: Transit) {
        match transit {
            Transit::Command { command, links } => self.manage(point, Operation::Command { command, links }),
            Transit::Routes { destination, routes } => self.manage(point, Operation::Routes { destination, routes }),
            Transit::Transfer(message) => self.transfer(point, message, None),
            _ => {}
        }
    }
}

impl NetworkBench {
    /// As [`Self::with_user_parts`], for one or none.
    pub fn new(setup: &Setup, user_part: Option<Box<dyn UserPart>>) -> Self {
        Self::with_user_parts(setup, Vec::from_iter(user_part))
    }
}
