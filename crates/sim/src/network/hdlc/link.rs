//! Two ends and the two channels between them.
//!
//! A link on which both ends only repeat themselves goes to sleep. Whatever next touches it first
//! brings it up to date, by jumping over whole units.

use ss7lab_stack::explain::Reason;
use ss7lab_stack::mtp2::{Order, Output, Reception, Retrieved, Timer};
use ss7lab_stack::mtp3::SequenceNumber;
use ss7lab_stack::timer::TimerChange;
use ss7lab_wire::Octets;
use ss7lab_wire::mtp2::{Body, Kind, SignalUnit};
use ss7lab_wire::time::{Duration, Time};

use super::channel::Channel;
use super::end::Signal;
use super::{End, Port, Station};
use crate::network::carrier::{Activity, Carrier, Fault, LinkEvent, LinkEventKind, LinkStatus, Log};
use crate::setup::Setup;
use crate::trace::Event;

/// Level 2 remembers the last two units, so the third equal one can change nothing.
const REPEATS_TO_SETTLE: usize = 3;

/// An end, with the channel on which it sends.
#[derive(Clone, Debug)]
struct Side {
    point: usize,
    end: End,
    channel: Channel,
    last_received: Option<SignalUnit>,
    /// Equal units received to no effect since the link was last disturbed.
    repeats_received: usize,
    /// The ticket and trace entry of the unit now leaving.
    leaving: Option<(usize, Option<usize>)>,
}

#[derive(Clone, Debug)]
pub(in crate::network) struct Link {
    index: usize,
    sides: [Side; 2],
    asleep: bool,
}

impl Link {
    /// `end` makes the end that a point has, unless it is a device.
    pub(in crate::network) fn new(index: usize, setup: &Setup, end: impl Fn(usize) -> End) -> Self {
        let end = |it| if setup.is_device(it) { End::Port(Port::new(setup.rate.bit()).into()) } else { end(it) };
        let ends = setup.topology.links[index].ends.map(end);
        let longest = [ends[1].longest_frame(), ends[0].longest_frame()];
        let mut sides = 0..;
        let sides = ends.map(|end| {
            let side = sides.next().unwrap_or_default();
            Side {
                point: setup.topology.links[index].ends[side],
                end,
                channel: Channel::new(index, side, longest[side], setup),
                last_received: None,
                repeats_received: 0,
                leaving: None,
            }
        });
        let mut link = Self { index, sides, asleep: false };
        (0..2).for_each(|side| link.lengthen(side, setup.simulated_delay(index)));
        link
    }

    pub(super) fn end(&self, side: usize) -> &End {
        &self.sides[side].end
    }

    /// Wakes the link first, and passes on whatever the end then puts out.
    pub(super) fn act<T>(
        &mut self,
        side: usize,
        now: Time,
        log: &mut Log,
        action: impl FnOnce(&mut End, Time) -> T,
    ) -> T {
        self.wake(now, log);
        let result = action(&mut self.sides[side].end, now);
        self.log_outputs(side, now, None, log);
        result
    }

    fn at_station<T>(
        &mut self,
        side: usize,
        now: Time,
        log: &mut Log,
        action: impl FnOnce(&mut Station) -> T,
    ) -> Option<T> {
        self.act(side, now, log, |end, _| end.station_mut().map(action))
    }

    fn wake(&mut self, now: Time, log: &mut Log) {
        self.catch_up(now, log);
        self.disturb();
    }

    fn disturb(&mut self) {
        self.asleep = false;
        for side in &mut self.sides {
            side.repeats_received = 0;
            side.channel.repeats_sent = 0;
        }
    }

    /// Whether what `side` sends will stay the same, and go on having no effect.
    fn is_settled(&self, side: usize) -> bool {
        let (channel, receiver) = (&self.sides[side].channel, &self.sides[1 - side]);
        let unmoved = match channel.is_dead() {
            true => !receiver.end.is_monitoring(),
            false => receiver.repeats_received >= REPEATS_TO_SETTLE,
        };
        unmoved && channel.is_steady()
    }

    fn send_next(&mut self, side: usize, log: &mut Log) {
        let now = self.sides[side].channel.free_at();
        let emission = self.sides[side].end.poll_transmit(now);
        self.log_outputs(side, now, None, log);
        if let Signal::Unit(SignalUnit { body: Body::Message(octets), .. }) = &emission.signal {
            let Side { point, end, .. } = &self.sides[side];
            let waiting = end.station().map_or(0, |station| station.terminal().waiting());
            log.tell(*point, self.index, now, Activity::Transmitted { octets, waiting });
        }
        let ticket = emission.ticket;
        let entry = self.sides[side].channel.transmit(emission, &mut log.trace);
        self.sides[side].leaving = ticket.map(|ticket| (ticket, entry));
    }

    fn take_arrivals(&mut self, side: usize, now: Time, log: &mut Log) {
        while let Some(arrival) = self.sides[1 - side].channel.poll_arrival(now) {
            let receiver = &mut self.sides[side];
            match &arrival.reception {
                Reception::Unit(unit) if unit.kind() != Kind::Msu && receiver.last_received.as_ref() == Some(unit) => {
                    receiver.repeats_received += 1;
                }
                Reception::Unit(unit) => {
                    let previous = receiver.last_received.replace(unit.clone());
                    if log.detailed {
                        let kind = LinkEventKind::Arrived { unit: unit.clone(), previous };
                        log.events.push_back(LinkEvent { link: self.index, side, entry: arrival.entry, kind });
                    }
                    self.disturb();
                }
                _ => receiver.repeats_received = 0,
            }
            let Side { point, end, .. } = &self.sides[side];
            if matches!(arrival.reception, Reception::Error(_) | Reception::SixteenOctets) && end.is_monitoring() {
                log.tell(*point, self.index, arrival.time, Activity::BadUnit);
            }
            self.sides[side].end.handle_reception(arrival.time, arrival.reception);
            self.log_outputs(side, arrival.time, arrival.entry, log);
        }
    }

    fn log_outputs(&mut self, side: usize, now: Time, cause: Option<usize>, log: &mut Log) {
        let (point, link) = (self.sides[side].point, Some(self.index));
        while let Some(output) = self.sides[side].end.poll_output(now) {
            self.disturb();
            if let Output::Reason(reason) = output {
                log.tell(point, self.index, now, Activity::Decided(reason));
            }
            match output {
                Output::Indication(indication) => {
                    log.tell(point, self.index, now, Activity::Indicated(&indication));
                    let kind = LinkEventKind::Indication(indication);
                    log.events.push_back(LinkEvent { link: self.index, side, entry: cause, kind });
                }
                Output::Reason(reason) if log.detailed || !reason.is_routine() => {
                    log.trace.push(now, Event::Reason { point, link, reason: Reason::Mtp2(reason), cause });
                }
                Output::Timer(timer, change)
                    if log.detailed || timer != Timer::T7 || change == TimerChange::Expired =>
                {
                    log.trace.push(now, Event::Timer { point, link, instance: 0, timer: timer.name(), change });
                }
                Output::Reason(_) | Output::Timer(..) => {}
            }
        }
    }
}

impl Carrier for Link {
    fn apply(&mut self, side: usize, fault: Fault, now: Time, log: &mut Log) {
        self.wake(now, log);
        self.sides[side].channel.faults.apply(fault);
    }

    fn receive(&mut self, now: Time, log: &mut Log) {
        if self.asleep {
            self.wake(now, log);
        }
        for side in 0..2 {
            self.take_arrivals(side, now, log);
        }
        for side in 0..2 {
            let Side { end, channel, leaving, .. } = &mut self.sides[side];
            if let Some((ticket, entry)) = leaving.take_if(|_| channel.free_at() <= now) {
                let kind = LinkEventKind::Departed { ticket, frame: channel.frame().clone() };
                log.events.push_back(LinkEvent { link: self.index, side, entry, kind });
            }
            if end.next_deadline() <= now
                && let Some(station) = end.station_mut()
            {
                station.handle_timeout(now);
                self.log_outputs(side, now, None, log);
            }
        }
    }

    fn transmit(&mut self, now: Time, log: &mut Log) {
        for side in 0..2 {
            if self.sides[side].channel.free_at() <= now {
                self.send_next(side, log);
            }
        }
        self.asleep =
            self.is_settled(0) && self.is_settled(1) && self.sides.iter().all(|it| it.channel.steady_until() > now);
    }

    /// Brings a sleeping link up to the middle of the instant `now`.
    fn catch_up(&mut self, now: Time, log: &mut Log) {
        if !self.asleep {
            return;
        }
        for side in 0..2 {
            let [sender, receiver] = self.sides.get_disjoint_mut([side, 1 - side]).expect("the two sides differ");
            if let Some((unit, count)) = sender.channel.skip(now, &mut log.trace)
                && let Some(station) = receiver.end.station_mut()
            {
                station.handle_repeats(now, unit, count);
            }
            while self.sides[side].channel.free_at() < now {
                self.send_next(side, log);
            }
            self.take_arrivals(1 - side, now, log);
        }
    }

    fn lengthen(&mut self, side: usize, by: Duration) {
        let faults = &mut self.sides[side].channel.faults;
        faults.least_delay = faults.least_delay + by;
    }

    fn corrupted(&self, side: usize, now: Time) -> u64 {
        let Channel { faults, outlet, .. } = &self.sides[side].channel;
        faults.corrupted() - outlet.as_ref().map_or(0, |outlet| outlet.corrupted_after(now))
    }

    fn take_outgoing(&mut self, side: usize) -> Vec<(Time, ss7lab_bridge::Signal)> {
        let outlet = self.sides[1 - side].channel.outlet.as_mut();
        outlet.map(|outlet| std::mem::take(&mut outlet.changes)).unwrap_or_default()
    }

    fn next_due(&self) -> Time {
        let due = |Side { end, channel, .. }: &Side| {
            let line = if self.asleep { channel.steady_until() } else { channel.free_at().min(channel.next_arrival()) };
            line.min(end.next_deadline())
        };
        due(&self.sides[0]).min(due(&self.sides[1]))
    }

    fn order(&mut self, side: usize, order: Order, now: Time, log: &mut Log) {
        self.at_station(side, now, log, |station| station.handle_order(now, order));
    }

    fn send(&mut self, side: usize, message: Octets, ticket: Option<usize>, now: Time, log: &mut Log) {
        self.at_station(side, now, log, |station| station.transmit(now, message, ticket));
    }

    fn retrieve(&mut self, side: usize, accepted: Option<SequenceNumber>, now: Time, log: &mut Log) -> Retrieved {
        let accepted = accepted.and_then(SequenceNumber::basic);
        self.at_station(side, now, log, |station| station.retrieve(accepted)).unwrap_or_default()
    }

    fn status(&self, side: usize) -> Option<LinkStatus> {
        let terminal = self.end(side).station()?.terminal();
        let [accepted, acknowledged] = [terminal.sequence().bsn, terminal.acknowledged()].map(SequenceNumber::Basic);
        Some(LinkStatus { state: terminal.state(), backlog: terminal.waiting(), accepted, acknowledged })
    }

    fn is_broken(&self, side: usize) -> bool {
        self.sides[side].channel.faults.is_broken()
    }

    fn bring(&mut self, side: usize, signal: ss7lab_bridge::Signal, now: Time, log: &mut Log) {
        self.act(side, now, log, |end, now| {
            if let End::Port(port) = end {
                port.push(now, signal);
            }
        });
    }

    fn boxed_clone(&self) -> Box<dyn Carrier> {
        Box::new(self.clone())
    }
}
