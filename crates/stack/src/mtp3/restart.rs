//! Q.704 §9, as the 1988 edition has it: signalling point restart.
//!
//! A point that has been cut off knows nothing of the routes, and its neighbours must not trust
//! it with traffic until it does. So each STP first says what it cannot reach, and then sends TRA.

use ss7lab_wire::mtp3::{Kind, Management, PointCode};

use super::state::{Link, Return, Tra};
use super::traffic_management::Way;
use super::{Edition, Point, Reason, Timer, Work};

const OWN_TIMERS: [Timer; 4] = [Timer::T18, Timer::T19, Timer::T20, Timer::T21(None)];

impl Point {
    /// Whether its own restart is under way, in either edition. Waiting for a neighbour's does not count.
    pub fn is_restarting(&self) -> bool {
        self.is_in_mtp_restart() || OWN_TIMERS.into_iter().any(|timer| self.timers.is_running(timer))
    }
}

impl Work<'_> {
    /// The first part of an update: notices points that are back, this one included.
    pub(super) fn update_restart(&mut self) {
        let isolated = !self.mtp_links().any(Link::is_available);
        match (std::mem::replace(&mut self.isolated, isolated), isolated) {
            (true, false) => {
                self.because(Reason::Restarting { stp: self.config.stp });
                self.start(if self.config.stp { Timer::T18 } else { Timer::T21(None) });
            }
            (false, true) => OWN_TIMERS.into_iter().for_each(|timer| _ = self.stop(timer)),
            _ => {}
        }
        for adjacent in self.mtp_neighbours() {
            let available = self.has_available_link(adjacent);
            let was_available = std::mem::replace(&mut self.linksets[adjacent].was_available, available);
            if available && !self.destinations[adjacent].reachable {
                self.handle_direct_return(adjacent);
            } else if available != was_available {
                self.stop_waiting_for(adjacent);
            }
        }
        if self.mtp_links().all(Link::is_available) && self.stop(Timer::T18) {
            self.await_neighbours();
        }
    }

    fn handle_direct_return(&mut self, adjacent: PointCode) {
        let linkset = &self.linksets[adjacent];
        if linkset.tra_received {
            self.stop(Timer::T21(None));
        } else if linkset.leads_to_stp && !self.timers.is_running(Timer::T21(None)) {
            self.wait_for(adjacent, Return::Direct);
        }
        // A linkset that comes up after T18 is no part of our own restart.
        if self.config.stp && !self.timers.is_running(Timer::T18) {
            self.linksets[adjacent].tra = Tra::Due;
        }
    }

    /// An adjacent point has come into reach, or gone out of it.
    pub(super) fn handle_adjacent_reach(&mut self, adjacent: PointCode, reachable: bool) {
        if !reachable {
            self.stop_waiting_for(adjacent);
            let linkset = &mut self.linksets[adjacent];
            (linkset.tra_received, linkset.tra) = (false, Tra::NotDue);
            linkset.told_prohibited.clear();
            // It will say afresh what it cannot reach.
            let routes = self.destinations.values_mut().flat_map(|destination| &mut destination.routes);
            routes.filter(|route| route.adjacent == adjacent).for_each(|route| route.prohibited = false);
        } else if self.config.edition == Edition::Y1988
            && !self.config.stp
            && !self.has_available_link(adjacent)
            && !self.is_adapted(adjacent)
        {
            self.wait_for(adjacent, Return::Indirect);
        }
    }

    fn wait_for(&mut self, adjacent: PointCode, how: Return) {
        self.linksets[adjacent].restarting = Some(how);
        self.because(Reason::AdjacentRestarting { adjacent, direct: how == Return::Direct });
        self.start(Timer::T21(Some(adjacent)));
    }

    /// Returns whether it was being waited for.
    pub(super) fn stop_waiting_for(&mut self, adjacent: PointCode) -> bool {
        self.stop(Timer::T21(Some(adjacent)));
        self.linksets[adjacent].restarting.take().is_some()
    }

    pub(super) fn handle_restart_allowed(&mut self, adjacent: PointCode) {
        self.linksets[adjacent].tra_received = true;
        let is_linked = self.has_available_link(adjacent);
        let awaited = self.stop_waiting_for(adjacent) | (is_linked && self.stop(Timer::T21(None)));
        let is_answer = self.timers.is_running(Timer::TraGuard(adjacent));
        let answers = !awaited && !is_answer && is_linked && self.config.stp && !self.is_restarting();
        self.because(Reason::RestartAllowed { adjacent, awaited, answers, edition: Edition::Y1988 });
        if answers {
            // The neighbour has restarted unseen, and has forgotten what it was told.
            for destination in self.destinations.ids() {
                if !self.destinations[destination].reachable {
                    self.announce(adjacent, destination, true);
                }
            }
            self.allow_restart(adjacent);
        }
        if self.has_every_tra() && self.stop(Timer::T19) {
            self.begin_telling();
        }
        self.update(Way::Diversion);
    }

    pub(super) fn handle_restart_expiry(&mut self, timer: Timer) {
        self.because(Reason::RestartExpiry(timer));
        match timer {
            Timer::T18 => self.await_neighbours(),
            Timer::T19 => self.begin_telling(),
            Timer::T20 => self.end_own_restart(),
            Timer::T21(Some(adjacent)) => _ = self.stop_waiting_for(adjacent),
            _ => {}
        }
        self.update(Way::Diversion);
    }

    pub(super) fn allow_restart(&mut self, adjacent: PointCode) {
        self.linksets[adjacent].tra = Tra::Sent;
        self.because(Reason::AllowingRestart { adjacent });
        self.send(adjacent, 0, &Management::new(Kind::Tra));
        self.start(Timer::TraGuard(adjacent));
    }

    fn has_every_tra(&self) -> bool {
        self.linksets.values().all(|linkset| linkset.tra_received || !linkset.leads_to_stp)
    }

    fn await_neighbours(&mut self) {
        if self.has_every_tra() { self.begin_telling() } else { self.start(Timer::T19) }
    }

    fn begin_telling(&mut self) {
        self.because(Reason::Telling);
        if self.config.prompt_tra { self.end_own_restart() } else { self.start(Timer::T20) }
    }

    /// The next update sends each neighbour its TFPs, and then its TRA.
    fn end_own_restart(&mut self) {
        for adjacent in self.mtp_neighbours() {
            let in_reach = self.destinations[adjacent].reachable || self.has_available_link(adjacent);
            if in_reach && self.linksets[adjacent].tra != Tra::Sent {
                self.linksets[adjacent].tra = Tra::Due;
            }
        }
    }
}
