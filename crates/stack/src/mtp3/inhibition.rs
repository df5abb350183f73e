//! Q.704 §10: management inhibiting, which takes user traffic off a link and leaves it aligned.

use ss7lab_wire::mtp3::{Kind, Management};

use super::{LinkId, LinkState, Reason, Refusal, Timer, Work};

impl Work<'_> {
    /// §10.2
    pub(super) fn inhibit(&mut self, link: LinkId) {
        let refusal = match &self.links[link] {
            it if it.inhibited_locally || self.timers.is_running(Timer::T14(link)) => Some(Refusal::Already),
            it if it.adapted || !self.destinations[it.adjacent].reachable => Some(Refusal::NoPath),
            _ => self.is_needed(link).then_some(Refusal::Needed),
        };
        match refusal {
            Some(refusal) => self.because(Reason::InhibitRefused { link, refusal }),
            None => self.request(Timer::T14(link), link, Reason::Requested { kind: Kind::Lin, link }),
        }
    }

    /// §10.3.1: only the end that inhibited a link may undo that by command.
    pub(super) fn uninhibit(&mut self, link: LinkId) {
        let refusal = match &self.links[link] {
            it if !it.inhibited_locally => Some(Refusal::NotOurs),
            it => (!self.destinations[it.adjacent].reachable && self.working_link_beside(link).is_none())
                .then_some(Refusal::NoPath),
        };
        match refusal {
            Some(refusal) => self.because(Reason::UninhibitRefused { link, refusal }),
            None => self.request(Timer::T12(link), link, Reason::Requested { kind: Kind::Lun, link }),
        }
    }

    /// §10.3.2: an inhibited link is called back when a destination has no other way.
    pub(super) fn uninhibit_for_access(&mut self) {
        for link in self.links.ids() {
            let adjacent = self.links[link].adjacent;
            let would_serve =
                |routes: &[super::Route]| routes.iter().any(|route| route.adjacent == adjacent && !route.prohibited);
            let is_wanted = self.destinations.values().any(|it| !it.reachable && would_serve(&it.routes));
            if self.links[link].state() != LinkState::Inhibited || self.has_available_link(adjacent) || !is_wanted {
                continue;
            }
            if self.links[link].inhibited_remotely {
                self.request(Timer::T13(link), link, Reason::NeededBack { kind: Kind::Lfu, link });
            }
            if self.links[link].inhibited_locally {
                self.request(Timer::T12(link), link, Reason::NeededBack { kind: Kind::Lun, link });
            }
        }
    }

    pub(super) fn handle_inhibition(&mut self, link: LinkId, kind: Kind) {
        match kind {
            // §10.4: a request for what is so already is answered, and nothing more.
            Kind::Lin if self.links[link].inhibited_remotely => {
                self.say(link, Kind::Lia, Reason::InhibitedAlready { link })
            }
            Kind::Lfu if !self.links[link].inhibited_locally => {
                self.say(link, Kind::Lun, Reason::NothingToUninhibit { link })
            }
            Kind::Lin if self.is_needed(link) => self.say(link, Kind::Lid, Reason::InhibitDenied { link }),
            Kind::Lin => {
                self.say(link, Kind::Lia, Reason::Inhibited { link, locally: false });
                self.start(Timer::T23(link));
                self.change_link(link, |link| link.inhibited_remotely = true);
            }
            Kind::Lia if self.stop(Timer::T14(link)) => {
                self.because(Reason::Inhibited { link, locally: true });
                self.start(Timer::T22(link));
                self.change_link(link, |link| link.inhibited_locally = true);
            }
            Kind::Lid if self.stop(Timer::T14(link)) => {
                self.because(Reason::InhibitRefused { link, refusal: Refusal::Denied })
            }
            Kind::Lun => {
                self.stop(Timer::T13(link));
                self.stop(Timer::T23(link));
                let was = self.links[link].inhibited_remotely;
                self.say(link, Kind::Lua, Reason::Uninhibited { link, locally: false, was });
                self.change_link(link, |link| link.inhibited_remotely = false);
            }
            Kind::Lua if self.stop(Timer::T12(link)) => {
                self.stop(Timer::T22(link));
                let was = self.links[link].inhibited_locally;
                self.because(Reason::Uninhibited { link, locally: true, was });
                self.change_link(link, |link| link.inhibited_locally = false);
            }
            Kind::Lfu => self.request(Timer::T12(link), link, Reason::ForcedToUninhibit { link }),
            Kind::Llt if !self.links[link].inhibited_remotely => {
                self.request(Timer::T13(link), link, Reason::InhibitTestFailed { kind, link })
            }
            Kind::Lrt if !self.links[link].inhibited_locally => {
                self.request(Timer::T12(link), link, Reason::InhibitTestFailed { kind, link })
            }
            Kind::Llt | Kind::Lrt => self.because(Reason::InhibitTestPassed { kind, link }),
            _ => self.because(Reason::Unasked { kind, link }),
        }
    }

    pub(super) fn handle_request_expiry(&mut self, timer: Timer, link: LinkId) {
        let kind = asked_by(timer);
        if self.may_try_again(timer) {
            self.say(link, kind, Reason::Repeated { kind, link, timer });
            self.start(timer);
        } else {
            self.because(Reason::RequestAbandoned { kind, link });
        }
    }

    /// §10.6: each end keeps checking that the other agrees.
    pub(super) fn test_inhibition(&mut self, timer: Timer, link: LinkId) {
        let kind = asked_by(timer);
        self.say(link, kind, Reason::Requested { kind, link });
        self.start(timer);
    }

    /// Sends the request that `timer` guards, unless it is out already.
    fn request(&mut self, timer: Timer, link: LinkId, reason: Reason) {
        if !self.timers.is_running(timer) {
            self.say(link, asked_by(timer), reason);
            self.start(timer);
        }
    }

    /// LIA (§10.2) and LFU (§10.3.2) take the link itself if it works. For the others an inhibited
    /// link serves only when nothing else reaches the far end.
    fn say(&mut self, link: LinkId, kind: Kind, reason: Reason) {
        self.because(reason);
        if matches!(kind, Kind::Lia | Kind::Lfu) && self.links[link].works() {
            self.send_on(link, self.links[link].adjacent, self.links[link].slc, &Management::new(kind));
        } else {
            self.send_about(link, &Management::new(kind), self.working_link_beside(link));
        }
    }

    /// The link itself if it works, or else another of its linkset.
    fn working_link_beside(&self, link: LinkId) -> Option<LinkId> {
        let linkset = &self.linksets[self.links[link].adjacent].links;
        std::iter::once(link).chain(linkset.iter().copied()).find(|&link| self.links[link].works())
    }

    /// Whether some destination would be out of reach without this link.
    fn is_needed(&mut self, link: LinkId) -> bool {
        let before = std::mem::replace(&mut self.links[link].inhibited_remotely, true);
        let needed = self.destinations.iter().any(|(&code, it)| it.reachable && !self.has_usable_route(code, None));
        self.links[link].inhibited_remotely = before;
        needed
    }
}

fn asked_by(timer: Timer) -> Kind {
    match timer {
        Timer::T12(_) => Kind::Lun,
        Timer::T13(_) => Kind::Lfu,
        Timer::T22(_) => Kind::Llt,
        Timer::T23(_) => Kind::Lrt,
        _ => Kind::Lin,
    }
}
