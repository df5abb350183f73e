//! Virtual time, and the links that it drives.

use ss7lab_bridge::Signal;
use ss7lab_stack::mtp2::{Order, Retrieved};
use ss7lab_stack::mtp3::SequenceNumber;
use ss7lab_wire::Octets;
use ss7lab_wire::time::{Duration, Time};

use super::carrier::{Carrier, Fault, LinkEvent, LinkStatus, Listener, Log};
use crate::agenda::Agenda;
use crate::trace::Trace;

/// The instants after which [`Network::advance`] returns, so that its caller can check limits.
const INSTANTS_PER_CALL: usize = 4096;

/// The clock, the links and the trace of a run. Links and their sides are numbered as in the topology, and a
/// method panics if given one that is not there.
#[derive(Clone, Debug)]
pub struct Network {
    now: Time,
    pub(super) links: Vec<Box<dyn Carrier>>,
    /// When each link next has work.
    due: Agenda,
    log: Log,
    /// See [`Self::pause_beyond`].
    room: usize,
}

impl Network {
    pub(super) fn over(links: Vec<Box<dyn Carrier>>, detailed: bool) -> Self {
        let log = Log { detailed, ..Log::default() };
        Self { now: Time::START, due: Agenda::new(links.len(), Time::START), links, log, room: usize::MAX }
    }

    /// It moves only in [`Self::advance`].
    pub fn now(&self) -> Time {
        self.now
    }

    /// The counts of steady fill may lag, until [`Self::catch_up`].
    pub fn trace(&self) -> &Trace {
        &self.log.trace
    }

    /// For the layers above and the runner, which write to the same trace.
    pub fn trace_mut(&mut self) -> &mut Trace {
        &mut self.log.trace
    }

    pub(crate) fn listener(&self) -> Option<&dyn Listener> {
        self.log.listener.as_deref()
    }

    pub(crate) fn trace_and_listener(&mut self) -> (&mut Trace, &mut Option<Box<dyn Listener>>) {
        (&mut self.log.trace, &mut self.log.listener)
    }

    /// Lets time pass, up to `limit` or to the first instant that leaves an event. It may also return early
    /// for no reason but the work done, so call it until [`Self::now`] is far enough.
    pub fn advance(&mut self, limit: Time) {
        for _ in 0..INSTANTS_PER_CALL {
            if self.now >= limit {
                return;
            }
            self.for_links_due(Carrier::transmit);
            self.now = self.due.earliest().min(limit);
            self.for_links_due(Carrier::receive);
            if !self.log.events.is_empty() || self.is_out_of_room() {
                return;
            }
        }
    }

    /// Has [`Self::advance`] return at each instant that ends with more than `room` entries in the trace.
    #[doc(hidden)]
    pub fn pause_beyond(&mut self, room: usize) {
        self.room = room;
    }

    /// Whether a bench must let its caller stop the run.
    pub(crate) fn is_out_of_room(&self) -> bool {
        self.log.trace.len() > self.room
    }

    /// Brings counts up to date on links whose steady fill is being skipped.
    pub fn catch_up(&mut self) {
        (0..self.links.len()).for_each(|link| self.work(link, Carrier::catch_up));
    }

    /// In the order in which they happened. Take them all before time moves on.
    pub fn poll_event(&mut self) -> Option<LinkEvent> {
        self.log.events.pop_front()
    }

    pub(crate) fn order(&mut self, link: usize, side: usize, order: Order) {
        self.work(link, |it, now, log| it.order(side, order, now, log));
    }

    pub(crate) fn send(&mut self, link: usize, side: usize, message: Octets, ticket: Option<usize>) {
        self.work(link, |it, now, log| it.send(side, message, ticket, now, log));
    }

    pub(crate) fn retrieve(&mut self, link: usize, side: usize, accepted: Option<SequenceNumber>) -> Retrieved {
        self.work(link, |it, now, log| it.retrieve(side, accepted, now, log))
    }

    pub(crate) fn status(&self, link: usize, side: usize) -> Option<LinkStatus> {
        self.links[link].status(side)
    }

    /// The fault takes hold with the next unit from `side`.
    pub fn apply(&mut self, link: usize, side: usize, fault: Fault) {
        self.work(link, |it, now, log| it.apply(side, fault, now, log));
    }

    /// Makes all that leaves `side` arrive later. It is for a network that has not yet run.
    pub fn lengthen(&mut self, link: usize, side: usize, by: Duration) {
        self.links[link].lengthen(side, by);
    }

    /// Whether what `side` sends is cut off by a [`Fault::Break`].
    pub fn is_broken(&self, link: usize, side: usize) -> bool {
        self.links[link].is_broken(side)
    }

    /// How many of the units sent from this side the line has corrupted.
    pub fn corrupted(&self, link: usize, side: usize) -> u64 {
        self.links[link].corrupted(side, self.now)
    }

    /// Hands a signal from the real line to the port at `side`.
    pub fn bring(&mut self, link: usize, side: usize, signal: Signal) {
        self.work(link, |it, now, log| it.bring(side, signal, now, log));
    }

    /// What has left for the port at `side` since the last call, with the times.
    pub fn take_outgoing(&mut self, link: usize, side: usize) -> Vec<(Time, Signal)> {
        self.links[link].take_outgoing(side)
    }

    pub(super) fn work<T>(&mut self, link: usize, work: impl FnOnce(&mut dyn Carrier, Time, &mut Log) -> T) -> T {
        let result = work(&mut *self.links[link], self.now, &mut self.log);
        self.due.set(link, self.links[link].next_due());
        result
    }

    fn for_links_due(&mut self, work: impl Fn(&mut dyn Carrier, Time, &mut Log)) {
        let mut first = 0;
        while let Some(link) = self.due.next_due(first, self.now) {
            self.work(link, &work);
            first = link + 1;
        }
    }
}
