//! Q.704 §3.2 and §12.2: activating, restoring, deactivating and blocking links.

use super::state::{Changeover, Level2, Link};
use super::traffic_management::Way;
use super::{Emergency, Failure, LinkId, Reason, Timer, Work};
use crate::mtp2::Order;

impl Work<'_> {
    pub(super) fn activate(&mut self, link: LinkId) {
        if !std::mem::replace(&mut self.links[link].activated, true) {
            self.align(link);
        }
    }

    /// Starting level 2 empties its buffers, so a changeover must have finished with them first.
    pub(super) fn align(&mut self, link: LinkId) {
        if !self.needs_aligning(link) {
            return;
        }
        let adjacent = self.links[link].adjacent;
        let emergency = match self.config.emergency {
            Emergency::Unreachable => !self.destinations[adjacent].reachable,
            Emergency::FirstLink => !self.has_available_link(adjacent),
            Emergency::Never => false,
        };
        (self.links[link].level2, self.links[link].accepted) = (Level2::Aligning, None);
        self.because(Reason::Aligning { link, emergency });
        if emergency {
            self.level2.order(link, Order::SetEmergency);
        }
        self.level2.order(link, Order::Start);
    }

    /// T17 keeps a link that cannot align from trying without a pause. An adapted link keeps its own pauses.
    pub(super) fn restore_later(&mut self, link: LinkId) {
        if self.links[link].adapted {
            self.align(link);
        } else if self.needs_aligning(link) {
            self.start(Timer::T17(link));
        }
    }

    fn needs_aligning(&self, link: LinkId) -> bool {
        matches!(self.links[link], Link { activated: true, level2: Level2::Idle, changeover: None, .. })
    }

    pub(super) fn handle_in_service(&mut self, link: LinkId) {
        if self.links[link].level2 == Level2::Aligning {
            self.links[link].level2 = Level2::InService;
            if self.links[link].adapted {
                self.change_link(link, |link| link.tested = true);
            }
            self.test_link(link);
        }
    }

    /// Links that go together are all marked first, so that none is chosen to carry another's COO.
    pub(super) fn take_down(&mut self, links: &[LinkId], failure: Failure) {
        let changing: Vec<_> = links.iter().copied().filter(|&link| self.mark_down(link, failure)).collect();
        if changing.is_empty() {
            return;
        }
        self.update(Way::Changeback);
        // The far end's order has said all that an order of ours would ask.
        if failure != Failure::Ordered {
            changing.into_iter().for_each(|link| self.order_changeover(link));
        }
    }

    /// Returns whether the link needs a changeover.
    fn mark_down(&mut self, link: LinkId, failure: Failure) -> bool {
        let Link { level2, changeover, .. } = self.links[link];
        let carried_traffic =
            self.links[link].is_available() || level2 == Level2::InService && changeover == Some(Changeover::Timed);
        if level2 != Level2::Idle && !matches!(failure, Failure::Level2(_)) {
            self.level2.order(link, Order::Stop);
        }
        if level2 == Level2::InService {
            self.links[link].accepted =
                if failure == Failure::Terminal { None } else { self.level2.last_accepted(link) };
            self.because(Reason::LinkDown { link, failure });
        }
        for timer in [Timer::T17(link), Timer::TestAnswer(link), Timer::TestInterval(link)] {
            self.stop(timer);
        }
        let down = &mut self.links[link];
        down.mismatch = None;
        down.activated &= !matches!(failure, Failure::Deactivated | Failure::Terminal);
        (down.level2, down.tested, down.blocked_remotely, down.congested) = (Level2::Idle, false, false, None);
        if carried_traffic {
            self.stop_traffic(link);
        } else {
            self.restore_later(link);
        }
        carried_traffic
    }

    /// Makes a change, other than a failure, that may bear on whether a link is available.
    pub(super) fn change_link(&mut self, link: LinkId, change: impl FnOnce(&mut Link)) {
        let was_available = self.links[link].is_available();
        change(&mut self.links[link]);
        match (was_available, self.links[link].is_available()) {
            (true, false) => {
                self.because(Reason::LinkSetAside { link });
                self.stop_traffic(link);
                self.update(Way::Changeback);
                self.order_changeover(link);
            }
            (false, true) => {
                self.because(Reason::LinkAvailable { link });
                self.update(Way::Changeback);
                if self.links[link].is_changing_over() {
                    self.complete_changeover(link, None);
                }
            }
            _ if self.links[link].works() => self.uninhibit_for_access(),
            _ => {}
        }
    }

    pub(super) fn block_locally(&mut self, link: LinkId, blocked: bool) {
        self.level2.order(link, if blocked { Order::SetLocalOutage } else { Order::ClearLocalOutage });
        self.block(link, |link| link.blocked_locally = blocked);
    }

    /// The far end may end its proving with SIPO. The link is then in service when that ends.
    pub(super) fn block_remotely(&mut self, link: LinkId, blocked: bool) {
        self.block(link, |link| link.blocked_remotely = blocked);
        if !blocked {
            self.handle_in_service(link);
        }
    }

    /// No test can be answered during an outage, so one that is due waits for its end.
    fn block(&mut self, link: LinkId, change: impl FnOnce(&mut Link)) {
        let was_blocked = self.links[link].is_blocked();
        let mut changed = self.links[link].clone();
        change(&mut changed);
        if changed.is_blocked() != was_blocked {
            self.because(Reason::Blocking { link, blocked: !was_blocked });
        }
        self.change_link(link, |link| *link = changed);
        let wants_test = self.config.test_periodic || !self.links[link].tested;
        if self.links[link].is_blocked() {
            self.stop(Timer::TestAnswer(link));
        } else if was_blocked && wants_test && !self.timers.is_running(Timer::TestInterval(link)) {
            self.test_link(link);
        }
    }
}
