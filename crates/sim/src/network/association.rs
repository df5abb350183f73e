//! A virtual SCTP association: whole messages on streams, in order and never damaged.
//!
//! It is the service of SCTP and not the protocol. It comes up when both ends are open, and after any ending each must
//! open again. A broken path holds messages back, and loses the association unless it is mended in time. All streams
//! keep one order, so no message overtakes another.

use std::collections::VecDeque;

use ss7lab_bridge::Signal;
use ss7lab_stack::mtp2::{Indication, Order, Retrieved};
use ss7lab_stack::mtp3::SequenceNumber;
use ss7lab_stack::site::DETECTION;
use ss7lab_wire::Octets;
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::time::{Duration, Time};

use super::carrier::{Carrier, Fault, LinkEvent, LinkEventKind, LinkStatus, Log};
use crate::setup::Setup;
use crate::trace::{Event, Fate, Units};

/// The time that each octet of a frame takes: 8 Mbit/s.
const OCTET: Duration = Duration::from_micros(1);

/// A parcel that has reached the end at `side`, with its place in the trace.
#[derive(Clone, Debug)]
pub(super) struct Handed {
    pub side: usize,
    pub entry: usize,
    /// [`Parcel::read`] takes it.
    pub frame: Octets,
}

/// An end, with all that it sends.
#[derive(Clone, Debug, Default)]
struct Side {
    is_device: bool,
    is_open: bool,
    /// As far as this end knows.
    is_up: bool,
    is_broken: bool,
    least_delay: Duration,
    delay: Duration,
    free_at: Time,
    /// What it has sent since the path broke, which SCTP would keep repeating.
    held: Vec<Octets>,
    /// What is on its way to this end, in the order of arrival.
    coming: VecDeque<(Time, Handed)>,
    departures: VecDeque<(Time, LinkEvent)>,
    /// For a device: what the real line must carry to it.
    outgoing: Vec<(Time, Signal)>,
}

/// Both ends of an association. By itself it is the carrier of an M3UA link, whose every message and indication is
/// the frame of a parcel.
#[derive(Clone, Debug)]
pub(super) struct Association {
    link: usize,
    sides: [Side; 2],
    detection: Duration,
    /// When a break will be noticed.
    lost_at: Time,
}

impl Association {
    pub(super) fn new(link: usize, setup: &Setup) -> Self {
        let (ends, least_delay) = (setup.topology.links[link].ends, setup.simulated_delay(link));
        let [one, other] = ends.map(|point| setup.players[point].config.site.detection.unwrap_or(DETECTION));
        let sides = ends.map(|point| Side { is_device: setup.is_device(point), least_delay, ..Side::default() });
        Self { link, sides, detection: one.min(other), lost_at: Time::NEVER }
    }

    /// Takes an end's `Open`, `Message`, `Shutdown`, `Abort` or `Restart`. A message is dropped unless the end is up.
    /// With a ticket, [`LinkEventKind::Departed`] follows when the parcel has left.
    pub(super) fn post(&mut self, side: usize, parcel: Parcel<'_>, ticket: Option<usize>, now: Time, log: &mut Log) {
        let is_up = self.sides[side].is_up;
        match parcel {
            Parcel::Open if !is_up && !self.sides[side].is_open => {
                self.sides[side].is_open = true;
                self.establish(side, now, log);
            }
            Parcel::Message { .. } if is_up => _ = self.launch(side, parcel.to_frame(), ticket, now, log),
            Parcel::Restart if is_up => {
                self.sides[side]
                    .coming
                    .retain(|(_, handed)| Parcel::read(&handed.frame).is_some_and(Parcel::is_ending));
                let (left, entry) = self.launch(side, parcel.to_frame(), ticket, now, log);
                self.sides[side].is_up = false;
                self.sides[side].coming.push_front((left, Handed { side, entry, frame: Parcel::Up.to_frame() }));
            }
            Parcel::Shutdown | Parcel::Abort => {
                // The far end may know of an association that has yet to reach this one.
                if is_up || !self.sides[side].coming.is_empty() {
                    self.launch(side, parcel.to_frame(), ticket, now, log);
                } else if self.sides[side].is_open {
                    self.tell_line(1 - side, parcel, now);
                }
                self.close(side);
            }
            _ => {}
        }
    }

    /// The next parcel that has arrived by `now`. A device's end gets them too, so that they can be watched.
    pub(super) fn poll(&mut self, now: Time, log: &mut Log) -> Option<Handed> {
        for side in &mut self.sides {
            let left = side.departures.partition_point(|(time, _)| *time <= now);
            log.events.extend(side.departures.drain(..left).map(|(_, event)| event));
        }
        if self.lost_at <= now {
            self.lose(now, log);
        }
        let side = (0..2).find(|&side| self.next_arrival(side) <= now)?;
        let (_, handed) = self.sides[side].coming.pop_front()?;
        let parcel = Parcel::read(&handed.frame)?;
        if parcel.is_ending() {
            self.close(side);
        }
        self.sides[side].is_up |= parcel == Parcel::Up;
        if parcel != Parcel::Up {
            self.tell_line(side, if let Parcel::Lost(_) = parcel { Parcel::Abort } else { parcel }, now);
        }
        if parcel.is_ending() && self.sides[side].is_device {
            self.establish(side, now, log);
        }
        Some(handed)
    }

    fn next_arrival(&self, side: usize) -> Time {
        self.sides[side].coming.front().map_or(Time::NEVER, |(time, _)| *time)
    }

    fn close(&mut self, side: usize) {
        let near = &mut self.sides[side];
        (near.is_open, near.is_up) = (false, false);
        near.coming.clear();
    }

    fn tell_line(&mut self, side: usize, parcel: Parcel<'_>, now: Time) {
        let end = &mut self.sides[side];
        end.outgoing.extend(end.is_device.then(|| (now, Signal::Unit(parcel.to_frame()))));
    }

    /// Brings it up if it can be. The trace has that as coming from `side`.
    fn establish(&mut self, side: usize, now: Time, log: &mut Log) {
        let is_idle = |end: &Side| !end.is_up && !end.is_broken && end.coming.is_empty();
        if !self.sides.iter().all(|end| is_idle(end) && (end.is_open || end.is_device)) {
            return;
        }
        match self.sides.iter().position(|end| end.is_device) {
            Some(device) => self.tell_line(device, Parcel::Open, now),
            None => self.announce(side, Parcel::Up, now, log),
        }
    }

    /// Both ends learn of it in one instant.
    fn announce(&mut self, side: usize, parcel: Parcel<'_>, now: Time, log: &mut Log) {
        self.launch(side, parcel.to_frame(), None, now, log);
        let far = self.sides[1 - side].coming.back().cloned();
        self.sides[side].coming.extend(far.map(|(time, handed)| (time, Handed { side, ..handed })));
    }

    /// Returns when it will have left, and its entry.
    fn launch(&mut self, side: usize, frame: Octets, ticket: Option<usize>, now: Time, log: &mut Log) -> (Time, usize) {
        let fate = if self.sides[side].is_broken { Fate::Lost } else { Fate::Intact };
        let (entry, period) = self.record(side, &frame, fate, now, log);
        let (link, near) = (self.link, &mut self.sides[side]);
        near.free_at = near.free_at.max(now) + period;
        let departed = ticket.map(|ticket| LinkEventKind::Departed { ticket, frame: frame.clone() });
        near.departures.extend(departed.map(|kind| (near.free_at, LinkEvent { link, side, entry: Some(entry), kind })));
        let (left, arrival) = (near.free_at, near.free_at + near.delay.max(near.least_delay));
        if near.is_broken {
            near.held.push(frame);
            return (left, entry);
        }
        let far = &mut self.sides[1 - side];
        let last = far.coming.back().map(|(time, handed)| (*time, Parcel::read(&handed.frame)));
        // An end that has closed hears no more. When the delay is shortened, nothing overtakes.
        if far.is_up || last.is_some() || Parcel::read(&frame).is_some_and(|it| !is_of_a_standing_one(it)) {
            let arrival = last.map_or(arrival, |(time, _)| time.max(arrival));
            far.coming.push_back((arrival, Handed { side: 1 - side, entry, frame }));
        }
        (left, entry)
    }

    fn record(&self, side: usize, frame: &Octets, fate: Fate, now: Time, log: &mut Log) -> (usize, Duration) {
        let (link, period) = (self.link, OCTET * frame.len() as u64);
        let units = Units { link, side, frame: frame.clone(), bits: None, fate, count: 1, period };
        (log.trace.push(now, Event::Units(units)), period)
    }

    fn lose(&mut self, now: Time, log: &mut Log) {
        self.lost_at = Time::NEVER;
        self.sides.iter_mut().for_each(|end| end.held.clear());
        let concerned = [0, 1].map(|side| self.sides[side].is_up || !self.sides[side].coming.is_empty());
        if concerned == [false; 2] {
            return;
        }
        let frame = Parcel::Lost("the path is broken").to_frame();
        let (entry, _) = self.record(usize::from(!self.sides[0].is_broken), &frame, Fate::Lost, now, log);
        for side in (0..2).filter(|&side| concerned[side]) {
            self.sides[side].coming = [(now, Handed { side, entry, frame: frame.clone() })].into();
        }
    }

    fn mend(&mut self, side: usize, now: Time, log: &mut Log) {
        if !std::mem::take(&mut self.sides[side].is_broken) {
            return;
        }
        if !self.sides[1 - side].is_broken {
            self.lost_at = Time::NEVER;
        }
        for frame in std::mem::take(&mut self.sides[side].held) {
            self.launch(side, frame, None, now, log);
        }
        self.establish(side, now, log);
    }
}

/// Whether it means nothing to an end that has no association.
fn is_of_a_standing_one(parcel: Parcel<'_>) -> bool {
    !matches!(parcel, Parcel::Up | Parcel::Refused(_))
}

impl Carrier for Association {
    fn next_due(&self) -> Time {
        let departure = |side: usize| self.sides[side].departures.front().map_or(Time::NEVER, |(time, _)| *time);
        (0..2).map(|side| self.next_arrival(side).min(departure(side))).fold(self.lost_at, Time::min)
    }

    fn receive(&mut self, now: Time, log: &mut Log) {
        while let Some(Handed { side, entry, frame }) = self.poll(now, log) {
            let kind = LinkEventKind::Indication(Indication::Message(frame));
            log.events.push_back(LinkEvent { link: self.link, side, entry: Some(entry), kind });
        }
    }

    /// All is sent as it is posted.
    fn transmit(&mut self, _: Time, _: &mut Log) {}

    /// It has no level 2 to take one.
    fn order(&mut self, _: usize, _: Order, _: Time, _: &mut Log) {}

    fn send(&mut self, side: usize, frame: Octets, ticket: Option<usize>, now: Time, log: &mut Log) {
        if let Some(parcel) = Parcel::read(&frame) {
            self.post(side, parcel, ticket, now, log);
        }
    }

    fn retrieve(&mut self, _: usize, _: Option<SequenceNumber>, _: Time, _: &mut Log) -> Retrieved {
        Retrieved::default()
    }

    fn status(&self, _: usize) -> Option<LinkStatus> {
        None
    }

    fn apply(&mut self, side: usize, fault: Fault, now: Time, log: &mut Log) {
        match fault {
            Fault::Break => (self.sides[side].is_broken, self.lost_at) = (true, self.lost_at.min(now + self.detection)),
            Fault::Restore => self.mend(side, now, log),
            Fault::Delay(delay) => self.sides[side].delay = delay,
            Fault::Clean => {
                self.sides[side].delay = Duration::ZERO;
                self.mend(side, now, log);
            }
            Fault::Corrupt { .. } | Fault::BitErrors(_) => {}
        }
    }

    fn lengthen(&mut self, side: usize, by: Duration) {
        self.sides[side].least_delay = self.sides[side].least_delay + by;
    }

    fn is_broken(&self, side: usize) -> bool {
        self.sides[side].is_broken
    }

    fn bring(&mut self, side: usize, signal: Signal, now: Time, log: &mut Log) {
        let Signal::Unit(frame) = signal else { return };
        match Parcel::read(&frame) {
            Some(Parcel::Up) if self.sides[1 - side].is_open => {
                // What the device sends next must not find its own end still down.
                self.sides[side].is_up = true;
                self.launch(side, frame, None, now, log);
            }
            None | Some(Parcel::Open | Parcel::Up) => {}
            Some(parcel) => {
                self.launch(side, frame.clone(), None, now, log);
                if parcel.is_ending() {
                    self.close(side);
                }
            }
        }
    }

    fn take_outgoing(&mut self, side: usize) -> Vec<(Time, Signal)> {
        std::mem::take(&mut self.sides[side].outgoing)
    }

    fn boxed_clone(&self) -> Box<dyn Carrier> {
        Box::new(self.clone())
    }
}
