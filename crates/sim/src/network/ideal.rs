//! A carrier with no level 2: whole messages, each taking its time at the link's rate, and never damaged.
//!
//! The two ends share one state, so they come into service and fail in the same instant. They number their
//! messages, so that level 3's changeover can take back what was on the way.

use std::collections::VecDeque;

use ss7lab_stack::mtp2::{Cause, Indication, Order, Reason, Retrieved, State};
use ss7lab_stack::mtp3::SequenceNumber;
use ss7lab_wire::Octets;
use ss7lab_wire::mtp2::{Fsn, Kind};
use ss7lab_wire::time::{Duration, Time};

use super::carrier::{Activity, Carrier, Fault, LinkEvent, LinkEventKind, LinkStatus, Log};
use crate::setup::Setup;
use crate::trace::{Event, Fate, Units};

/// The most messages on their way that 7-bit numbers can tell apart.
const WINDOW: usize = 127;

#[derive(Clone, Debug)]
struct Sent {
    arrival: Time,
    message: Octets,
    entry: usize,
}

/// An end, with all that it sends.
#[derive(Clone, Debug)]
struct Side {
    point: usize,
    is_started: bool,
    has_outage: bool,
    is_busy: bool,
    is_broken: bool,
    least_delay: Duration,
    delay: Duration,
    waiting: VecDeque<(Octets, Option<usize>)>,
    /// On their way or, once the link has failed, lost.
    sent: VecDeque<Sent>,
    /// The number of the last message that has arrived.
    delivered: Fsn,
    free_at: Time,
    /// For the message now leaving, if it has a ticket.
    departure: Option<LinkEvent>,
}

#[derive(Clone, Debug)]
pub(super) struct IdealLink {
    index: usize,
    octet: Duration,
    sides: [Side; 2],
    is_in_service: bool,
}

impl IdealLink {
    pub(super) fn new(index: usize, setup: &Setup) -> Self {
        let side = |point| Side {
            point,
            is_started: false,
            has_outage: false,
            is_busy: false,
            is_broken: false,
            least_delay: setup.simulated_delay(index),
            delay: Duration::ZERO,
            waiting: VecDeque::new(),
            sent: VecDeque::new(),
            delivered: Fsn::INITIAL,
            free_at: Time::START,
            departure: None,
        };
        let sides = setup.topology.links[index].ends.map(side);
        Self { index, octet: setup.rate.bit() * 8, sides, is_in_service: false }
    }

    fn can_send(&self, side: usize) -> bool {
        let (near, far) = (&self.sides[side], &self.sides[1 - side]);
        let is_held = near.has_outage || far.has_outage || far.is_busy || near.sent.len() >= WINDOW;
        self.is_in_service && !is_held && !near.waiting.is_empty()
    }

    fn next_arrival(&self, side: usize) -> Time {
        self.sides[side].sent.front().filter(|_| self.is_in_service).map_or(Time::NEVER, |sent| sent.arrival)
    }

    fn indicate(&self, side: usize, indication: Indication, entry: Option<usize>, now: Time, log: &mut Log) {
        log.tell(self.sides[side].point, self.index, now, Activity::Indicated(&indication));
        log.events.push_back(LinkEvent { link: self.index, side, entry, kind: LinkEventKind::Indication(indication) });
    }

    /// For the measurements only. Level 2's sentences speak of units that this link does not have.
    fn note(&self, side: usize, reason: Reason, now: Time, log: &mut Log) {
        log.tell(self.sides[side].point, self.index, now, Activity::Decided(reason));
    }

    fn align_if_ready(&mut self, now: Time, log: &mut Log) {
        if self.is_in_service || self.sides.iter().any(|side| !side.is_started || side.is_broken) {
            return;
        }
        self.is_in_service = true;
        for side in 0..2 {
            self.sides[side].delivered = Fsn::INITIAL;
            self.note(side, Reason::Entered { state: State::InService, cause: Cause::Started }, now, log);
            self.indicate(side, Indication::InService, None, now, log);
            if self.sides[1 - side].has_outage {
                self.indicate(side, Indication::RemoteOutage, None, now, log);
            }
        }
    }

    /// An end that was stopped is not told what it knows already.
    fn fail(&mut self, cause_at: impl Fn(usize) -> Cause, now: Time, log: &mut Log) {
        if !std::mem::take(&mut self.is_in_service) {
            return;
        }
        for (side, cause) in [0, 1].map(|side| (side, cause_at(side))) {
            (self.sides[side].is_started, self.sides[side].is_busy) = (false, false);
            self.note(side, Reason::Entered { state: State::OutOfService, cause }, now, log);
            if cause != Cause::Stopped {
                self.indicate(side, Indication::OutOfService(cause), None, now, log);
            }
        }
    }

    fn set_outage(&mut self, side: usize, on: bool, now: Time, log: &mut Log) {
        if std::mem::replace(&mut self.sides[side].has_outage, on) != on && self.is_in_service {
            let indication = if on { Indication::RemoteOutage } else { Indication::RemoteRecovered };
            self.indicate(1 - side, indication, None, now, log);
        }
    }

    fn send_next(&mut self, side: usize, now: Time, log: &mut Log) {
        let (link, near) = (self.index, &mut self.sides[side]);
        let Some((message, ticket)) = near.waiting.pop_front() else { return };
        let period = self.octet * message.len().max(1) as u64;
        let units = Units { link, side, frame: message.clone(), bits: None, fate: Fate::Intact, count: 1, period };
        let entry = log.trace.push(now, Event::Units(units));
        near.free_at = now + period;
        let departed = |ticket| LinkEventKind::Departed { ticket, frame: message.clone() };
        near.departure = ticket.map(|ticket| LinkEvent { link, side, entry: Some(entry), kind: departed(ticket) });
        // When the delay has been shortened, what was already on the way still arrives first.
        let earliest = near.sent.back().map_or(now, |before| before.arrival);
        let arrival = (near.free_at + near.delay.max(near.least_delay)).max(earliest);
        near.sent.push_back(Sent { arrival, message: message.clone(), entry });
        let (point, fsn, waiting) = (near.point, near.delivered.plus(near.sent.len()), near.waiting.len());
        self.note(side, Reason::Sent { fsn }, now, log);
        log.tell(point, link, now, Activity::Transmitted { octets: &message, waiting });
    }
}

impl Carrier for IdealLink {
    fn next_due(&self) -> Time {
        let due = |side: usize| {
            let has_work = self.can_send(side) || self.sides[side].departure.is_some();
            self.next_arrival(side).min(if has_work { self.sides[side].free_at } else { Time::NEVER })
        };
        due(0).min(due(1))
    }

    fn receive(&mut self, now: Time, log: &mut Log) {
        for side in 0..2 {
            let Side { departure, free_at, .. } = &mut self.sides[side];
            log.events.extend(departure.take_if(|_| *free_at <= now));
            while self.next_arrival(side) <= now
                && let Some(Sent { message, entry, .. }) = self.sides[side].sent.pop_front()
            {
                self.sides[side].delivered = self.sides[side].delivered.plus(1);
                self.indicate(1 - side, Indication::Message(message), Some(entry), now, log);
            }
        }
    }

    fn transmit(&mut self, now: Time, log: &mut Log) {
        for side in 0..2 {
            if self.sides[side].free_at <= now && self.can_send(side) {
                self.send_next(side, now, log);
            }
        }
    }

    fn order(&mut self, side: usize, order: Order, now: Time, log: &mut Log) {
        match order {
            Order::Start if !self.sides[side].is_started => {
                let near = &mut self.sides[side];
                (near.is_started, near.waiting, near.sent) = (true, VecDeque::new(), VecDeque::new());
                self.align_if_ready(now, log);
            }
            Order::Stop => {
                self.sides[side].is_started = false;
                self.fail(|at| if at == side { Cause::Stopped } else { Cause::Received(Kind::Sios) }, now, log);
            }
            Order::SetLocalOutage => self.set_outage(side, true, now, log),
            Order::ClearLocalOutage => self.set_outage(side, false, now, log),
            Order::Congest => self.sides[side].is_busy = true,
            Order::Decongest => self.sides[side].is_busy = false,
            Order::Transmit(message) => self.send(side, message, None, now, log),
            // It needs no power, and has no proving period to shorten.
            Order::Start | Order::PowerOn | Order::SetEmergency | Order::ClearEmergency => {}
        }
    }

    fn send(&mut self, side: usize, message: Octets, ticket: Option<usize>, _: Time, _: &mut Log) {
        self.sides[side].waiting.push_back((message, ticket));
    }

    fn retrieve(&mut self, side: usize, accepted: Option<SequenceNumber>, _: Time, _: &mut Log) -> Retrieved {
        let near = &mut self.sides[side];
        let never_sent = near.waiting.drain(..).map(|(message, _)| message).collect();
        if self.is_in_service {
            // What is on its way during an outage still arrives.
            return Retrieved { unaccepted: None, never_sent };
        }
        let is_accepted = |count: &usize| Some(SequenceNumber::Basic(near.delivered.plus(*count))) == accepted;
        let arrived = (0..=near.sent.len()).find(is_accepted);
        let lost = std::mem::take(&mut near.sent).into_iter().map(|sent| sent.message);
        Retrieved { unaccepted: arrived.map(|count| lost.skip(count).collect()), never_sent }
    }

    fn status(&self, side: usize) -> Option<LinkStatus> {
        let state = match (self.is_in_service, self.sides[side].is_started) {
            (true, _) if self.sides.iter().any(|side| side.has_outage) => State::ProcessorOutage,
            (true, _) => State::InService,
            (false, true) => State::NotAligned,
            (false, false) => State::OutOfService,
        };
        let [acknowledged, accepted] = [side, 1 - side].map(|side| SequenceNumber::Basic(self.sides[side].delivered));
        Some(LinkStatus { state, backlog: self.sides[side].waiting.len(), accepted, acknowledged })
    }

    fn apply(&mut self, side: usize, fault: Fault, now: Time, log: &mut Log) {
        let near = &mut self.sides[side];
        match fault {
            Fault::Break => {
                near.is_broken = true;
                self.fail(|_| Cause::ErrorRate, now, log);
            }
            Fault::Restore => near.is_broken = false,
            Fault::Delay(delay) => near.delay = delay,
            Fault::Clean => (near.is_broken, near.delay) = (false, Duration::ZERO),
            Fault::Corrupt { .. } | Fault::BitErrors(_) => {}
        }
        self.align_if_ready(now, log);
    }

    fn lengthen(&mut self, side: usize, by: Duration) {
        self.sides[side].least_delay = self.sides[side].least_delay + by;
    }

    fn is_broken(&self, side: usize) -> bool {
        self.sides[side].is_broken
    }

    fn boxed_clone(&self) -> Box<dyn Carrier> {
        Box::new(self.clone())
    }
}
