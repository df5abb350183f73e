//! Q.704 §3, §4, §7 and §8: moving traffic when links and routes come and go.

use ss7lab_wire::mtp3::PointCode;

use super::state::{Hold, Return};
use super::{Edition, LinkId, Primitive, Reason, SELECTIONS, Timer, Work};

/// How traffic is to be moved off a link that could still carry it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    /// §6.3, where the far end of the new link can be reached by the old one. Otherwise §6.4.
    Changeback,
    /// §6.4: wait T3.
    Diversion,
    /// §8: wait T6.
    Rerouting,
}

/// A destination and an SLS.
pub(super) type FlowId = (PointCode, usize);

impl Work<'_> {
    /// Draws every consequence of a change in the availability of links or routes.
    pub(super) fn update(&mut self, way: Way) {
        match self.config.edition {
            Edition::Y1988 => self.update_restart(),
            Edition::Y1996 => self.update_mtp_restart(),
        }
        let lost = self.destinations.ids().into_iter().filter(|&code| self.update_accessibility(code)).count();
        self.deal();
        self.update_neighbours();
        self.steer(self.flows(|_, _| true), way);
        self.update_route_tests();
        if lost > 0 {
            self.uninhibit_for_access();
        }
    }

    /// Returns whether the destination has just gone out of reach.
    fn update_accessibility(&mut self, code: PointCode) -> bool {
        let reachable = self.has_usable_route(code, None);
        let was_reachable = std::mem::replace(&mut self.destinations[code].reachable, reachable);
        if reachable != was_reachable && self.linksets.contains_key(&code) {
            self.handle_adjacent_reach(code, reachable);
        }
        let restarting = self.linksets.get(&code).and_then(|it| it.restarting);
        let must_wait = match self.config.edition {
            Edition::Y1988 => restarting == Some(Return::Indirect),
            Edition::Y1996 => restarting.is_some() || self.is_in_mtp_restart() && !self.is_adapted(code),
        };
        let accessible = reachable && !must_wait;
        if std::mem::replace(&mut self.destinations[code].accessible, accessible) != accessible {
            self.because(Reason::Accessibility { destination: code, accessible });
            self.tell_users(if accessible { Primitive::Resume(code) } else { Primitive::Pause(code) });
        }
        was_reachable && !reachable
    }

    /// The flows for which `test` of their link and their hold is true.
    pub(super) fn flows(&self, test: impl Fn(Option<LinkId>, Option<Hold>) -> bool) -> Vec<FlowId> {
        let all = self.destinations.keys().flat_map(|&code| (0..SELECTIONS).map(move |sls| (code, sls)));
        let flow = |(code, sls): FlowId| &self.destinations[code].flows[sls];
        all.filter(|&id| test(flow(id).link, flow(id).hold)).collect()
    }

    pub(super) fn wanted_link(&self, (code, sls): FlowId) -> Option<LinkId> {
        self.link_for(code, sls as u8).filter(|_| self.destinations[code].accessible)
    }

    pub(super) fn hold(&mut self, (code, sls): FlowId, hold: Option<Hold>) {
        self.destinations[code].flows[sls].hold = hold;
    }

    /// Starts whatever each of these flows needs to get to where it should be.
    pub(super) fn steer(&mut self, flows: Vec<FlowId>, way: Way) {
        let (mut changebacks, mut told) = (Vec::new(), Vec::new());
        for id @ (code, sls) in flows {
            let flow = &self.destinations[code].flows[sls];
            let (Some(current), Some(wanted), hold) = (flow.link, self.wanted_link(id), flow.hold) else {
                self.release(id);
                continue;
            };
            let (via, far_end) = (self.links[current].adjacent, self.links[wanted].adjacent);
            let can_declare = !self.links[current].adapted && !self.links[wanted].adapted;
            let (timer, timed) = match way {
                Way::Rerouting => (Timer::T6(code), Hold::Rerouting),
                Way::Changeback | Way::Diversion => (Timer::T3(code), Hold::Diversion),
            };
            if hold == Some(Hold::Changeover) {
                continue;
            } else if !self.has_usable_route(code, Some(via)) {
                self.tell_once(Reason::ForcedRerouting { destination: code, from: via }, &mut told);
                self.release(id);
            } else if hold.is_some() {
                continue;
            } else if current == wanted {
                self.release(id);
            } else if way == Way::Changeback && can_declare && self.has_usable_route(far_end, Some(via)) {
                changebacks.push((id, current, wanted));
            } else {
                if self.tell_once(Reason::HeldForTimer(timer), &mut told) {
                    self.start(timer);
                }
                self.hold(id, Some(timed));
            }
        }
        self.begin_changebacks(changebacks);
    }

    /// Returns whether the reason is new.
    fn tell_once(&mut self, reason: Reason, told: &mut Vec<Reason>) -> bool {
        let is_new = !told.contains(&reason);
        if is_new {
            told.push(reason);
            self.because(reason);
        }
        is_new
    }

    /// Puts a flow on the link that it should have now, and sends what was kept back. With no
    /// such link, that is discarded.
    pub(super) fn release(&mut self, id @ (code, sls): FlowId) {
        let wanted = self.wanted_link(id);
        let flow = &mut self.destinations[code].flows[sls];
        (flow.link, flow.hold) = (wanted, None);
        for message in std::mem::take(&mut flow.buffer) {
            self.route(message);
        }
    }

    pub(super) fn handle_diversion_expiry(&mut self, timer: Timer, destination: PointCode) {
        let ended = Some(if timer == Timer::T6(destination) { Hold::Rerouting } else { Hold::Diversion });
        let flows: Vec<_> = self.flows(|_, hold| hold == ended).into_iter().filter(|id| id.0 == destination).collect();
        if !flows.is_empty() {
            self.because(Reason::ReleasedByTimer(timer));
        }
        flows.into_iter().for_each(|id| self.release(id));
    }
}
