//! What becomes of a variant's associations, and which of it spoils the run.
//!
//! An association that is refused or lost says nothing of the protocol on it, so the run is inconclusive. One that the
//! lab ends is not heard of again, and a card may expect the equipment to end one.

use ss7lab_bridge::Signal;
use ss7lab_bridge::association::Address;
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::time::{Duration, Time};

/// Equipment calls when its own timer says, which may be many seconds after it lost the last association.
const LONGEST_WAIT: Duration = Duration::from_secs(30);
/// An association that takes no longer than this to come up is a part of the card's own time.
const PROMPTLY: Duration = Duration::from_millis(100);

pub(super) struct Associations {
    links: Vec<Watched>,
    /// Only those of a real line are waited for.
    is_real: bool,
    expects_ending: bool,
    /// How long the card's clock has stood still for the present call, and until when.
    held: (Duration, Time),
    spoilt: Option<String>,
    suspect: Option<String>,
}

#[derive(Default)]
struct Watched {
    name: String,
    /// When the line was to open it, if it has yet to come up.
    opened: Option<Time>,
    is_up: bool,
    has_been_up: bool,
}

impl Associations {
    pub(super) fn new(links: usize, address: Option<&Address>, expects_ending: bool) -> Self {
        let name = |link: usize| match address.and_then(|it| it.ends.get(link)) {
            Some(end) => format!("the association {}", end.describe()),
            None if links > 1 => format!("association {link}"),
            None => "the association".into(),
        };
        Self {
            links: (0..links).map(|link| Watched { name: name(link), ..Watched::default() }).collect(),
            is_real: address.is_some(),
            expects_ending,
            held: Default::default(),
            spoilt: None,
            suspect: None,
        }
    }

    /// `due` is when it reaches the line. Give it only links that are associations.
    pub(super) fn note_sent(&mut self, due: Time, link: usize, signal: &Signal) {
        let Some(watched) = self.links.get_mut(link) else { return };
        match parcel(signal) {
            Some(Parcel::Open) if !watched.is_up => _ = watched.opened.get_or_insert(due),
            Some(Parcel::Shutdown | Parcel::Abort) => (watched.opened, watched.is_up) = (None, false),
            _ => {}
        }
    }

    pub(super) fn note_received(&mut self, link: usize, signal: &Signal) {
        let (Some(watched), Some(parcel)) = (self.links.get_mut(link), parcel(signal)) else { return };
        let (name, is_ours) = (&watched.name, watched.is_up || watched.opened.is_some());
        let (reason, is_borne) = match parcel {
            Parcel::Up if is_ours => {
                (watched.opened, watched.is_up, watched.has_been_up, self.held.0) = (None, true, true, Duration::ZERO);
                return;
            }
            // Equipment may rest after the card has ended its association, and the card may not need another.
            Parcel::Refused(why) => (format!("{name} could not be made: {why}"), watched.has_been_up),
            Parcel::Lost(why) => (format!("{name} was lost: {why}"), false),
            Parcel::Abort if !self.expects_ending => (format!("the equipment aborted {name}"), false),
            Parcel::Shutdown if !self.expects_ending => (format!("the equipment shut down {name}"), false),
            Parcel::Restart if !self.expects_ending => (format!("the equipment restarted {name}"), false),
            Parcel::Abort | Parcel::Shutdown => return (watched.opened, watched.is_up) = (None, false),
            _ => return,
        };
        (watched.opened, watched.is_up) = (None, false);
        if is_ours {
            if is_borne { &mut self.suspect } else { &mut self.spoilt }.get_or_insert(reason);
        }
    }

    /// The link that the card can do nothing without, and when the wait for it begins.
    fn awaited(&self) -> Option<(&Watched, Time)> {
        let opening = self.links.iter().filter_map(|link| Some((link, link.opened? + PROMPTLY)));
        opening.min_by_key(|(_, from)| *from).filter(|_| self.is_real && self.links.iter().all(|link| !link.is_up))
    }

    /// How much of the time up to `now` the card must not count, since it had no association and was waiting for one.
    pub(super) fn hold(&mut self, now: Time, is_operator_asked: impl Fn() -> bool) -> Duration {
        let Some((link, from)) = self.awaited() else { return Duration::ZERO };
        let pause = (now - from.max(self.held.1)) * (!is_operator_asked()).into();
        if self.held.0 + pause > LONGEST_WAIT {
            self.spoilt = Some(format!("the equipment did not make {} within {LONGEST_WAIT}", link.name));
        }
        self.held = (self.held.0 + pause, now);
        pause
    }

    /// What the card's clock stands still for, in words.
    pub(super) fn activity(&self) -> Option<String> {
        let (link, _) = self.awaited().filter(|_| self.held.0 > Duration::ZERO)?;
        let left = (LONGEST_WAIT - self.held.0).as_secs_f64().ceil();
        Some(format!("Waiting for {}, for up to {left:.0} s more", link.name))
    }

    /// Why the run must end now, once.
    pub(super) fn take_spoilt(&mut self) -> Option<String> {
        self.spoilt.take()
    }

    /// Trouble that a card may pass in spite of, and may as well be why the equipment has failed it.
    pub(super) fn suspect(&self) -> Option<String> {
        let missing = self.links.iter().find(|link| self.is_real && link.opened.is_some());
        self.suspect.clone().or(missing.map(|link| format!("{} had not come up", link.name)))
    }
}

fn parcel(signal: &Signal) -> Option<Parcel<'_>> {
    Parcel::read(signal.frame()?)
}
