//! Q.704 §9, as the 1996 edition has it: MTP restart.
//!
//! It is stricter than the restart of 1988. Every point sends TRA, whether it relays or not, and no
//! traffic goes to or through a point that is coming back until that point has sent its own.

use ss7lab_wire::mtp3::{Kind, Message, PointCode, service};
use ss7lab_wire::time::Time;

use super::state::{Link, Linkset, Return, Tra};
use super::traffic_management::Way;
use super::{Edition, LinkId, Point, Reason, RestartStep, Timer, Work};

impl Point {
    pub(super) fn is_in_mtp_restart(&self) -> bool {
        self.timers.is_running(Timer::T20Overall)
    }

    /// §9.6: a restarting point takes only link tests, and what it needs to learn the routes.
    pub(super) fn is_refused_in_restart(&self, message: &Message) -> bool {
        let is_wanted = || {
            let kind = message.management().and_then(Result::ok).map(|it| it.kind);
            message.label.dpc == self.code && matches!(kind, Some(Kind::Tfp | Kind::Tfa | Kind::Tfr | Kind::Tra))
        };
        self.is_in_mtp_restart() && message.si != service::LINK_TEST && !is_wanted()
    }

    /// §9.2.2 leaves open how many links and TRAs are enough. An SP's TRA says nothing of the routes.
    fn has_heard_enough(&self) -> bool {
        let is_activated = |linkset: &Linkset| linkset.links.iter().any(|&link| self.links[link].activated);
        self.linksets.iter().filter(|(_, linkset)| !linkset.adapted).all(|(&adjacent, linkset)| {
            let is_up = self.has_available_link(adjacent);
            if self.config.awaits_every_tra {
                is_up && linkset.tra_received
            } else {
                !is_activated(linkset) || is_up && (linkset.tra_received || !linkset.leads_to_stp)
            }
        })
    }
}

impl Work<'_> {
    /// The first part of an update: notices points that are back, this one included.
    pub(super) fn update_mtp_restart(&mut self) {
        let isolated = !self.mtp_links().any(Link::is_available);
        match (std::mem::replace(&mut self.isolated, isolated), isolated) {
            (true, false) if self.now > self.brief_until => self.begin_mtp_restart(),
            (false, true) => {
                self.stop(Timer::T18);
                let was_restarting = self.stop(Timer::T20Overall);
                self.brief_until = if was_restarting { Time::START } else { self.end_of_grace(&self.links.ids()) };
            }
            _ => {}
        }
        for adjacent in self.mtp_neighbours() {
            if !self.has_available_link(adjacent) {
                self.stop(Timer::T19After(adjacent));
                if self.stop_waiting_for(adjacent) || self.is_in_mtp_restart() {
                    self.linksets[adjacent].brief_until = Time::START;
                } else if self.destinations[adjacent].accessible {
                    self.linksets[adjacent].brief_until = self.end_of_grace(&self.linksets[adjacent].links);
                }
            } else if !self.destinations[adjacent].reachable && !self.is_in_mtp_restart() {
                self.handle_return(adjacent);
            }
        }
        if self.is_in_mtp_restart() && self.has_heard_enough() {
            self.end_mtp_restart(RestartStep::HeardEnough);
        }
    }

    /// §9.4: an isolation that is over by then needs no restart. It may last T1, or, where one of
    /// these links is only inhibited, as long as it takes to call that back.
    fn end_of_grace(&self, links: &[LinkId]) -> Time {
        let is_inhibited = links.iter().any(|&link| self.links[link].works());
        self.now + if is_inhibited { (self.config.t12 + self.config.t13) * 2 } else { self.config.t1 }
    }

    /// §9.2.1
    fn begin_mtp_restart(&mut self) {
        self.because(Reason::MtpRestart(RestartStep::Begun { stp: self.config.stp }));
        if self.config.stp {
            self.start(Timer::T18);
        }
        self.start(Timer::T20Overall);
    }

    /// §9.2.4. The rest of the update sends each neighbour its TFPs, and then its TRA.
    fn end_mtp_restart(&mut self, why: RestartStep) {
        self.because(Reason::MtpRestart(why));
        self.stop(Timer::T18);
        self.stop(Timer::T20Overall);
        for adjacent in self.mtp_neighbours() {
            if self.has_available_link(adjacent) {
                self.linksets[adjacent].tra = Tra::Due;
                self.start(Timer::T19After(adjacent));
            }
        }
    }

    /// §9.3. The far end may pass its link test first, so its TRA can be here already.
    fn handle_return(&mut self, adjacent: PointCode) {
        let Linkset { tra_received, brief_until, .. } = self.linksets[adjacent];
        if tra_received {
            self.linksets[adjacent].tra = Tra::Due;
            self.start(Timer::T19After(adjacent));
        } else if self.now <= brief_until {
            self.because(Reason::MtpRestart(RestartStep::BriefLoss { adjacent }));
        } else {
            (self.linksets[adjacent].tra, self.linksets[adjacent].restarting) = (Tra::Due, Some(Return::Direct));
            self.because(Reason::MtpRestart(RestartStep::Awaiting { adjacent }));
            self.start(Timer::T21(Some(adjacent)));
        }
    }

    /// §9.3.2 and §9.5
    pub(super) fn handle_mtp_restart_allowed(&mut self, adjacent: PointCode) {
        self.linksets[adjacent].tra_received = true;
        let awaited = self.stop_waiting_for(adjacent) || self.is_in_mtp_restart();
        let answers =
            !awaited && self.has_available_link(adjacent) && !self.timers.is_running(Timer::T19After(adjacent));
        self.because(Reason::RestartAllowed { adjacent, awaited, answers, edition: Edition::Y1996 });
        if answers {
            self.linksets[adjacent].told_prohibited.clear();
            self.linksets[adjacent].tra = Tra::Due;
            self.start(Timer::T19After(adjacent));
        }
        self.update(Way::Diversion);
    }

    /// For T18 and T20.
    pub(super) fn handle_mtp_restart_expiry(&mut self, timer: Timer) {
        self.end_mtp_restart(RestartStep::Expired(timer));
        self.update(Way::Diversion);
    }
}
