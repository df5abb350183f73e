//! The clock and the links.
//!
//! Within one instant, things happen in a fixed order: bits arrive and timers run out; the bench
//! and the script act; then each free transmitter takes its next unit. So a script can send
//! units back to back, and a run does not depend on where it was paused.

mod channel;
mod end;
mod faults;
mod link;
mod port;
mod station;
mod tester;

use std::collections::VecDeque;

use ss7lab_stack::mtp2::Indication;
use ss7lab_wire::Octets;
use ss7lab_wire::mtp2::SignalUnit;
use ss7lab_wire::time::{Duration, Time};

pub use end::End;
pub use faults::Fault;
use link::Link;
pub use port::Port;
pub use station::{LinkFilter, Misconduct, Passage, Station, Tap};
pub use tester::{Craft, Job, Tester};

use crate::agenda::Agenda;
use crate::measure::Meter;
use crate::setup::Setup;
use crate::trace::Trace;

/// The instants after which [`Network::advance`] returns, so that its caller can check limits.
const INSTANTS_PER_CALL: usize = 4096;

/// Something that the end at `side` of `link` has for the bench.
#[derive(Clone, Debug)]
pub struct LinkEvent {
    pub link: usize,
    pub side: usize,
    /// The trace entry of the unit concerned.
    pub entry: Option<usize>,
    pub kind: LinkEventKind,
}

#[derive(Clone, Debug)]
pub enum LinkEventKind {
    /// A good unit, unless it only repeats the fill before it.
    Arrived {
        unit: SignalUnit,
        previous: Option<SignalUnit>,
    },
    /// The unit that bore this ticket has left.
    Departed {
        ticket: usize,
        frame: Octets,
    },
    Indication(Indication),
}

/// Where links write.
#[derive(Clone, Debug)]
struct Log {
    trace: Trace,
    meter: Meter,
    events: VecDeque<LinkEvent>,
    /// Whether level 2 is the subject. If not, what happens to every healthy MSU is left out.
    detailed: bool,
}

#[derive(Clone, Debug)]
pub struct Network {
    now: Time,
    links: Vec<Link>,
    /// When each link next has work.
    due: Agenda,
    log: Log,
}

impl Network {
    /// `end` makes the end of a link that a point has, unless it is a device.
    pub fn new(setup: &Setup, detailed: bool, end: impl Fn(usize) -> End) -> Self {
        let end =
            |point| if setup.is_device(point) { End::Port(Port::new(setup.rate.bit()).into()) } else { end(point) };
        let link = |index: usize| Link::new(index, setup.topology.links[index].ends.map(&end), setup);
        let links: Vec<_> = (0..setup.topology.links.len()).map(link).collect();
        let log = Log { trace: Trace::default(), meter: Meter::default(), events: VecDeque::new(), detailed };
        Self { now: Time::START, due: Agenda::new(links.len(), Time::START), links, log }
    }

    /// Makes all that leaves `side` arrive later. It is for a network that has not yet run.
    pub fn lengthen(&mut self, link: usize, side: usize, by: Duration) {
        self.links[link].lengthen(side, by);
    }

    pub fn now(&self) -> Time {
        self.now
    }

    pub fn trace(&self) -> &Trace {
        &self.log.trace
    }

    pub fn trace_mut(&mut self) -> &mut Trace {
        &mut self.log.trace
    }

    /// It measures nothing until a bench has set it up.
    pub fn meter(&self) -> &Meter {
        &self.log.meter
    }

    pub fn meter_mut(&mut self) -> &mut Meter {
        &mut self.log.meter
    }

    pub fn trace_and_meter(&mut self) -> (&mut Trace, &mut Meter) {
        (&mut self.log.trace, &mut self.log.meter)
    }

    pub fn end(&self, link: usize, side: usize) -> &End {
        self.links[link].end(side)
    }

    pub fn is_broken(&self, link: usize, side: usize) -> bool {
        self.links[link].faults(side).is_broken()
    }

    /// How many of the units sent from this side the line has corrupted.
    pub fn corrupted(&self, link: usize, side: usize) -> u64 {
        self.links[link].corrupted(side, self.now)
    }

    /// Hands a signal from the real line to the port at `side`.
    pub fn bring(&mut self, link: usize, side: usize, signal: ss7lab_bridge::Signal) {
        self.act(link, side, |end, now| {
            if let End::Port(port) = end {
                port.push(now, signal);
            }
        });
    }

    /// What has left for the port at `side` since the last call, with the times.
    pub fn take_outgoing(&mut self, link: usize, side: usize) -> Vec<(Time, ss7lab_bridge::Signal)> {
        self.links[link].take_outgoing(1 - side)
    }

    pub fn ports(&self) -> impl Iterator<Item = &Port> {
        self.links.iter().flat_map(|link| [0, 1].map(|side| link.end(side).port())).flatten()
    }

    /// Does something to an end. What it answers is found by [`Self::poll_event`].
    pub fn act<T>(&mut self, link: usize, side: usize, action: impl FnOnce(&mut End, Time) -> T) -> T {
        let result = self.links[link].act(side, self.now, &mut self.log, action);
        self.due.set(link, self.links[link].next_due());
        result
    }

    /// The fault takes hold with the next unit from `side`.
    pub fn apply(&mut self, link: usize, side: usize, fault: Fault) {
        self.links[link].apply(side, fault, self.now, &mut self.log);
        self.due.set(link, self.links[link].next_due());
    }

    /// Lets time pass, up to `limit` or to the first instant that leaves an event.
    pub fn advance(&mut self, limit: Time) {
        for _ in 0..INSTANTS_PER_CALL {
            if self.now >= limit {
                return;
            }
            self.for_links_due(Link::transmit);
            self.now = self.due.earliest().min(limit);
            self.for_links_due(Link::receive);
            if !self.log.events.is_empty() {
                return;
            }
        }
    }

    /// Brings counts up to date on links whose steady fill is being skipped.
    pub fn catch_up(&mut self) {
        for (index, link) in self.links.iter_mut().enumerate() {
            link.catch_up(self.now, &mut self.log);
            self.due.set(index, link.next_due());
        }
    }

    pub fn poll_event(&mut self) -> Option<LinkEvent> {
        self.log.events.pop_front()
    }

    fn for_links_due(&mut self, work: impl Fn(&mut Link, Time, &mut Log)) {
        let mut first = 0;
        while let Some(index) = self.due.next_due(first, self.now) {
            work(&mut self.links[index], self.now, &mut self.log);
            self.due.set(index, self.links[index].next_due());
            first = index + 1;
        }
    }
}
