//! The carrier of an M2PA link: an association, with M2PA at each end that the lab plays.
//!
//! The association is far faster than a signalling link. An end hands it data no faster than the link's rate, counting
//! only the SIO and the SIF, so that level 3's load and congestion mean what they do on a line of bits.

mod misconduct;
mod station;

use std::any::Any;

use ss7lab_bridge::Signal;
use ss7lab_stack::explain::Reason;
use ss7lab_stack::m2pa::Output;
use ss7lab_stack::mtp2::{Indication, Order, Retrieved, Timer};
use ss7lab_stack::mtp3::SequenceNumber;
use ss7lab_stack::timer::TimerChange;
use ss7lab_wire::Octets;
use ss7lab_wire::framing::{Frame, Framing};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m2pa::{Fsn, Kind, Message};
use ss7lab_wire::time::{Duration, Time};

pub(crate) use misconduct::Misconduct;
pub(crate) use station::Station;
pub use station::{Filter, Passage, Tap};

use super::Network;
use super::association::{Association, Handed};
use super::carrier::{Activity, Carrier, Fault, LinkEvent, LinkEventKind, LinkStatus, Log};
use crate::setup::Setup;
use crate::trace::Event;

#[derive(Clone, Debug)]
struct Side {
    point: usize,
    /// `None` for a device, and for a script that speaks M2PA itself.
    station: Option<Station>,
    /// When the link's rate next allows User Data.
    free_at: Time,
    /// Messages whose departure is to be announced.
    tickets: Vec<(Octets, usize)>,
    /// With the BSN at the time when it began.
    misconduct: Option<(Misconduct, Fsn)>,
}

#[derive(Clone, Debug)]
pub(super) struct M2paLink {
    index: usize,
    association: Association,
    octet: Duration,
    sides: [Side; 2],
}

impl M2paLink {
    /// `is_played` says of a point whether the lab's own M2PA is at its end.
    pub(super) fn new(index: usize, setup: &Setup, is_played: impl Fn(usize) -> bool) -> Self {
        let side = |point: usize| Side {
            point,
            station: is_played(point).then(|| Station::new(&setup.players[point])),
            free_at: Time::START,
            tickets: Vec::new(),
            misconduct: None,
        };
        let sides = setup.topology.links[index].ends.map(side);
        Self { index, association: Association::new(index, setup), octet: setup.rate.bit() * 8, sides }
    }

    /// Does something to the station at `side`, if there is one, and passes on whatever it then puts out.
    fn act(&mut self, side: usize, now: Time, cause: Option<usize>, log: &mut Log, action: impl FnOnce(&mut Station)) {
        self.sides[side].station.as_mut().map(action);
        self.take_outputs(side, now, cause, log);
    }

    fn take_outputs(&mut self, side: usize, now: Time, cause: Option<usize>, log: &mut Log) {
        let (point, link) = (self.sides[side].point, Some(self.index));
        while let Some(output) = self.sides[side].station.as_mut().and_then(|it| it.poll_output(now)) {
            match output {
                Output::Associate => self.association.post(side, Parcel::Open, None, now, log),
                Output::Status(stream, message) => self.post(side, stream, &message, None, now, log),
                // Where M2PA is the subject, the bench is given the parcels instead.
                Output::Indication(Indication::Message(_)) if log.detailed => {}
                Output::Indication(indication) => self.indicate(side, indication, cause, now, log),
                Output::Reason(reason) => {
                    reason
                        .as_level2()
                        .into_iter()
                        .for_each(|it| log.tell(point, self.index, now, Activity::Decided(it)));
                    if log.detailed || !reason.is_routine() {
                        log.trace.push(now, Event::Reason { point, link, reason: Reason::of(reason), cause });
                    }
                }
                Output::Timer(timer, change)
                    if log.detailed || timer != Timer::T7 || change == TimerChange::Expired =>
                {
                    log.trace.push(now, Event::Timer { point, link, instance: 0, timer: timer.name(), change });
                }
                _ => {}
            }
        }
    }

    fn indicate(&self, side: usize, indication: Indication, entry: Option<usize>, now: Time, log: &mut Log) {
        log.tell(self.sides[side].point, self.index, now, Activity::Indicated(&indication));
        log.events.push_back(LinkEvent { link: self.index, side, entry, kind: LinkEventKind::Indication(indication) });
    }

    fn post(&mut self, side: usize, stream: u16, message: &Message, ticket: Option<usize>, now: Time, log: &mut Log) {
        let octets = self.spoilt(side, message).to_octets();
        self.association.post(side, Parcel::Message { stream, octets: &octets }, ticket, now, log);
    }

    fn next_transmission(&self, side: usize) -> Time {
        let Side { station, free_at, .. } = &self.sides[side];
        station.as_ref().map_or(Time::NEVER, |it| it.terminal().next_transmission().max(*free_at))
    }

    fn next_deadline(&self, side: usize) -> Time {
        self.sides[side].station.as_ref().map_or(Time::NEVER, |it| it.terminal().next_deadline())
    }

    fn send_next(&mut self, side: usize, now: Time, log: &mut Log) {
        let next = self.sides[side].station.as_mut().and_then(|it| it.poll_transmit(now));
        self.take_outputs(side, now, None, log);
        let Some((stream, message)) = next else { return };
        let (near, octets) = (&mut self.sides[side], &message.body.octets);
        let ticket = near.tickets.iter().position(|(held, _)| Octets::ptr_eq(held, octets));
        let ticket = ticket.map(|at| near.tickets.remove(at).1);
        if message.kind() == Kind::Data {
            near.free_at = now + self.octet * octets.len() as u64;
            let waiting = near.station.as_ref().map_or(0, |it| it.terminal().waiting());
            log.tell(near.point, self.index, now, Activity::Transmitted { octets, waiting });
        }
        self.post(side, stream, &message, ticket, now, log);
    }
}

impl Carrier for M2paLink {
    fn next_due(&self) -> Time {
        let due = |side| self.next_transmission(side).min(self.next_deadline(side));
        self.association.next_due().min(due(0)).min(due(1))
    }

    fn receive(&mut self, now: Time, log: &mut Log) {
        while let Some(Handed { side, entry, frame }) = self.association.poll(now, log) {
            // What goes to a device is for the bench to see, as a monitor would.
            let seen = match &self.sides[side].station {
                _ if log.detailed => Some(frame.clone()),
                Some(_) => None,
                None => Frame { framing: Framing::M2pa, octets: &frame }.content().map(Octets::from),
            };
            seen.into_iter().for_each(|it| self.indicate(side, Indication::Message(it), Some(entry), now, log));
            self.act(side, now, Some(entry), log, |station| station.handle_frame(now, frame));
        }
        for side in 0..2 {
            if self.next_deadline(side) <= now {
                self.act(side, now, None, log, |station| station.terminal_mut().handle_timeout(now));
            }
        }
    }

    fn transmit(&mut self, now: Time, log: &mut Log) {
        for side in 0..2 {
            while self.next_transmission(side) <= now {
                self.send_next(side, now, log);
            }
        }
    }

    fn order(&mut self, side: usize, order: Order, now: Time, log: &mut Log) {
        self.act(side, now, None, log, |station| station.handle(now, Passage::Order(order)));
    }

    fn send(&mut self, side: usize, message: Octets, ticket: Option<usize>, now: Time, log: &mut Log) {
        self.sides[side].tickets.extend(ticket.map(|ticket| (message.clone(), ticket)));
        self.order(side, Order::Transmit(message), now, log);
    }

    fn retrieve(&mut self, side: usize, accepted: Option<SequenceNumber>, _: Time, _: &mut Log) -> Retrieved {
        // Seven bits from a COO could stand for any of many messages.
        let accepted = match accepted {
            Some(SequenceNumber::Extended(number)) => Some(Fsn::new(number.into())),
            _ => None,
        };
        self.sides[side].station.as_mut().map(|it| it.terminal_mut().retrieve(accepted)).unwrap_or_default()
    }

    fn status(&self, side: usize) -> Option<LinkStatus> {
        let terminal = self.sides[side].station.as_ref()?.terminal();
        let [accepted, acknowledged] =
            [terminal.accepted(), terminal.acknowledged()].map(|it| SequenceNumber::Extended(it.get()));
        Some(LinkStatus { state: terminal.state(), backlog: terminal.waiting(), accepted, acknowledged })
    }

    fn apply(&mut self, side: usize, fault: Fault, now: Time, log: &mut Log) {
        self.association.apply(side, fault, now, log);
    }

    fn lengthen(&mut self, side: usize, by: Duration) {
        self.association.lengthen(side, by);
    }

    fn is_broken(&self, side: usize) -> bool {
        self.association.is_broken(side)
    }

    fn bring(&mut self, side: usize, signal: Signal, now: Time, log: &mut Log) {
        self.association.bring(side, signal, now, log);
    }

    fn take_outgoing(&mut self, side: usize) -> Vec<(Time, Signal)> {
        self.association.take_outgoing(side)
    }

    fn boxed_clone(&self) -> Box<dyn Carrier> {
        Box::new(self.clone())
    }
}

/// What only a bench whose subject is M2PA can do. Each does nothing on a link that has another carrier.
impl Network {
    /// Only a `stack` has the lab's own M2PA. Every parcel that reaches an end is indicated there as a message,
    /// whatever is at that end, and the messages that a station delivers are not.
    pub(crate) fn of_m2pa(setup: &Setup) -> Self {
        let is_played = |point| !setup.is_scripted(point) && !setup.is_device(point);
        let link = |index| Box::new(M2paLink::new(index, setup, is_played)) as _;
        Self::over((0..setup.topology.links.len()).map(link).collect(), true)
    }

    pub(crate) fn m2pa_station(&self, link: usize, side: usize) -> Option<&Station> {
        (&*self.links[link] as &dyn Any).downcast_ref::<M2paLink>()?.sides[side].station.as_ref()
    }

    /// Gives a station an input that is no order of level 2.
    pub(crate) fn m2pa_input(&mut self, link: usize, side: usize, passage: Passage) {
        self.at_m2pa(link, |it, now, log| it.act(side, now, None, log, |station| station.handle(now, passage)));
    }

    /// Posts a parcel to the association from `side`, past any station.
    pub(crate) fn m2pa_post(&mut self, link: usize, side: usize, parcel: Parcel<'_>, ticket: Option<usize>) {
        self.at_m2pa(link, |it, now, log| it.association.post(side, parcel, ticket, now, log));
    }

    fn at_m2pa(&mut self, link: usize, work: impl FnOnce(&mut M2paLink, Time, &mut Log)) {
        self.work(link, |it, now, log| (it as &mut dyn Any).downcast_mut().map(|it| work(it, now, log)));
    }
}
