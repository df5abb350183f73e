//! Links that carry a unit a datagram, as software stacks use in place of an HDLC controller.
//!
//! A datagram ends in two octets that stand for the FCS, which the far end neither fills nor
//! checks. So a damaged unit cannot be sent. Units are paced as a 64 kbit/s line would carry them.

use ss7lab_wire::bits::Bits;
use ss7lab_wire::time::{Duration, Time};
use ss7lab_wire::{Octets, hdlc};

use crate::receiver::Reporting;
use crate::{Abilities, Capabilities, Event, Events, Line, Receiver, Request, Signal, Transmitter};

const RATE: u64 = 64_000;
const RESOLUTION: Duration = Duration::from_millis(2);

#[derive(Default)]
struct Link {
    transmitter: Transmitter,
    free_at: Time,
    receiver: Receiver,
}

/// A [`Line`] on the host's clock. At each look, call [`Self::advance`], then [`Self::handle_datagram`] for all that
/// has come, then [`Self::poll_datagram`] until it gives `None`.
pub struct Packets {
    capabilities: Capabilities,
    links: Vec<Link>,
    now: Time,
    /// The time of the look before this one. A datagram came at some time since.
    looked: Time,
    reporting: Reporting,
    events: Events,
}

impl Packets {
    /// Its clock starts at [`Time::START`], and no link sends anything until it is asked to.
    pub fn new(name: String, links: usize) -> Self {
        let abilities = Abilities::default();
        Self {
            capabilities: Capabilities {
                name,
                links,
                rate: RATE,
                resolution: RESOLUTION,
                abilities,
                ..Default::default()
            },
            links: (0..links).map(|_| Link::default()).collect(),
            now: Time::START,
            looked: Time::START,
            reporting: Reporting::default(),
            events: Events::new(),
        }
    }

    /// Begins a look at the sockets. Every datagram that waits must then be handled.
    pub fn advance(&mut self, now: Time) {
        (self.looked, self.now) = (self.now, now);
        let is_reported = self.reporting.is_due(now);
        for (link, Link { receiver, transmitter, .. }) in self.links.iter_mut().enumerate() {
            let lapse = receiver.poll_lapse(self.looked, Signal::Ones);
            self.events.extend(lapse.map(|signal| (now, Event::Signal { link, signal })));
            let status = receiver.status(transmitter);
            self.events.extend(is_reported.then_some((now, Event::Status { link, status })));
        }
    }

    /// Takes it as received at the time of this look. One too short for a unit counts as damage, and one for a link
    /// that is not there is ignored.
    pub fn handle_datagram(&mut self, link: usize, datagram: &[u8]) {
        let Some(Link { receiver, .. }) = self.links.get_mut(link) else { return };
        let signal = match datagram.split_last_chunk::<{ hdlc::FCS_OCTETS }>() {
            Some((unit, _)) if datagram.len() >= hdlc::SHORTEST_FRAME => receiver.handle_unit(self.now, unit),
            _ => receiver.handle_damage(self.now),
        };
        if let Some(signal) = signal {
            self.blur(self.now - self.looked);
            self.events.push_back((self.now, Event::Signal { link, signal }));
        }
    }

    /// The next datagram whose time has come.
    pub fn poll_datagram(&mut self, link: usize) -> Option<Octets> {
        loop {
            let now = self.now;
            let Link { transmitter, free_at, .. } = self.links.get_mut(link).filter(|link| link.free_at <= now)?;
            // Fill whose time has long gone is left out.
            if now - *free_at > RESOLUTION {
                *free_at = transmitter.next_due().clamp(*free_at, now);
            }
            let (signal, due) = transmitter.take(*free_at);
            let mut bits = Bits::default();
            hdlc::encode(signal.frame().map_or(&[], |frame| frame), &mut bits);
            *free_at += Duration::from_secs(1) / RATE * bits.len() as u64;
            if let Some(due) = due {
                self.blur(now - due);
            }
            if let Some(frame) = signal.frame() {
                return Some(frame.clone());
            }
        }
    }

    /// Tells the lab that the host has lost data, as when a socket would not take a datagram.
    pub fn slip(&mut self, what: &str) {
        self.events.push_back((self.now, Event::Slip(what.into())));
    }

    fn blur(&mut self, by: Duration) {
        self.events.extend((by > RESOLUTION).then_some((self.now, Event::Blur(by))));
    }
}

impl Line for Packets {
    fn capabilities(&self) -> Option<&Capabilities> {
        Some(&self.capabilities)
    }

    fn horizon(&self) -> Time {
        self.now
    }

    fn request(&mut self, due: Time, request: Request) {
        let Request::Signal { link, signal } = request else { return };
        if due < self.now {
            self.events.push_back((self.now, Event::late(self.now - due)));
        }
        if let Some(link) = self.links.get_mut(link) {
            self.events.extend(link.transmitter.offer(due, signal).map(|slip| (self.now, slip)));
        }
    }

    fn poll_event(&mut self) -> Option<(Time, Event)> {
        self.events.pop_front()
    }
}
