//! Q.704 §13: transfer prohibited, transfer allowed, and the route set test.

use ss7lab_wire::mtp3::{Kind, Management, PointCode};

use super::state::{Linkset, Return, Tra};
use super::traffic_management::Way;
use super::{LinkId, Reason, Timer, Work};

impl Work<'_> {
    /// §13.2.2: whether `adjacent` must not send this way for `destination`. It must not if there
    /// is no route, nor if the route leads back through it.
    fn prohibits(&self, adjacent: PointCode, destination: PointCode) -> bool {
        let is_restarting = self.linksets.get(&destination).is_some_and(|it| it.restarting == Some(Return::Direct));
        !self.destinations[destination].reachable || is_restarting || self.routes_by(destination, adjacent)
    }

    /// An STP tells each adjacent point whatever has changed since it was last told. Any TRA that is due follows.
    pub(super) fn update_neighbours(&mut self) {
        let is_silent = [Timer::T18, Timer::T19, Timer::T20Overall].into_iter().any(|it| self.timers.is_running(it));
        for adjacent in self.linksets.ids() {
            let Linkset { tra, adapted, is_peer, .. } = self.linksets[adjacent];
            if adapted && !is_peer || !self.destinations[adjacent].reachable || is_silent && tra == Tra::NotDue {
                continue;
            }
            let relayed = if self.config.stp { self.destinations() } else { Default::default() };
            for destination in relayed.into_iter().filter(|&it| it != adjacent) {
                let (prohibited, looping) =
                    (self.prohibits(adjacent, destination), self.routes_by(destination, adjacent));
                match self.linksets[adjacent].told_prohibited.get_mut(&destination) {
                    // Starting to route through a point is news to it, whatever it was told before.
                    Some(was_looping) if prohibited && (*was_looping || !looping) => *was_looping = looping,
                    None if !prohibited => {}
                    _ => self.announce(adjacent, destination, prohibited),
                }
            }
            if tra == Tra::Due {
                self.allow_restart(adjacent);
            }
        }
    }

    pub(super) fn announce(&mut self, adjacent: PointCode, destination: PointCode, prohibited: bool) {
        let looping = self.routes_by(destination, adjacent);
        let told = &mut self.linksets[adjacent].told_prohibited;
        if prohibited {
            told.insert(destination, looping)
        } else {
            told.remove(&destination)
        };
        self.because(Reason::Announced { adjacent, destination, prohibited, looping });
        self.send(adjacent, 0, &Management::about(if prohibited { Kind::Tfp } else { Kind::Tfa }, destination));
        if prohibited {
            self.start(Timer::T8(destination));
        }
    }

    /// §13.2.2: a message that cannot be relayed draws a TFP, unless one has only just gone.
    pub(super) fn answer_with_prohibition(&mut self, link: LinkId, destination: PointCode) {
        let adjacent = self.links[link].adjacent;
        if !self.timers.is_running(Timer::T8(destination)) && self.destinations[adjacent].reachable {
            if self.destinations.contains_key(&destination) {
                self.linksets[adjacent].told_prohibited.entry(destination).or_insert(false);
            }
            self.because(Reason::ProhibitedInAnswer { adjacent, destination });
            self.send(adjacent, 0, &Management::about(Kind::Tfp, destination));
            self.start(Timer::T8(destination));
        }
    }

    /// §13.2.3 and §13.3.3: a TFP brings forced rerouting, and a TFA controlled rerouting.
    pub(super) fn handle_route_status(&mut self, adjacent: PointCode, destination: PointCode, prohibited: bool) {
        let route = self.destinations[destination].routes.iter_mut().find(|route| route.adjacent == adjacent);
        let was =
            route.filter(|_| adjacent != destination).map(|route| std::mem::replace(&mut route.prohibited, prohibited));
        let changed = was.map(|was| was != prohibited);
        self.because(Reason::RouteStatus { adjacent, destination, prohibited, changed });
        if changed == Some(true) {
            self.update(Way::Rerouting);
        }
    }

    /// §13.5: a prohibited route is asked about, in case its TFA was lost.
    pub(super) fn update_route_tests(&mut self) {
        for destination in self.destinations.ids() {
            for route in self.routes(destination).to_vec() {
                let timer = Timer::T10(destination, route.adjacent);
                if !route.prohibited
                    || self.linksets[route.adjacent].is_peer
                    || !self.has_available_link(route.adjacent)
                {
                    self.stop(timer);
                } else if !self.timers.is_running(timer) {
                    self.start(timer);
                }
            }
        }
    }

    pub(super) fn test_route(&mut self, destination: PointCode, adjacent: PointCode) {
        self.because(Reason::TestingRoute { adjacent, destination });
        self.send(adjacent, 0, &Management::about(Kind::Rst, destination));
        self.start(Timer::T10(destination, adjacent));
    }

    /// The test is answered only if its sender is wrong.
    pub(super) fn handle_route_test(&mut self, adjacent: PointCode, destination: PointCode) {
        let allowed = self.config.stp
            && adjacent != destination
            && !self.is_restarting()
            && !self.prohibits(adjacent, destination);
        self.because(Reason::RouteTested { adjacent, destination, allowed });
        if allowed {
            self.announce(adjacent, destination, false);
        }
    }
}
