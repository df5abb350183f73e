//! The seam between a link and all that is above it.

use std::any::Any;
use std::collections::VecDeque;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use ss7lab_bridge::Signal;
use ss7lab_stack::mtp2::{self, Indication, Order, Retrieved, State};
use ss7lab_stack::mtp3::SequenceNumber;
use ss7lab_wire::Octets;
use ss7lab_wire::mtp2::SignalUnit;
use ss7lab_wire::time::{Duration, Time};

use crate::trace::Trace;

/// Both ends of one link, and what lies between them. A `side` is 0 or 1, as in the topology.
///
/// Level 3 speaks to any carrier in level 2's primitives, as it does to M2PA (RFC 4165 §1.7). A carrier answers
/// through the [`Log`].
pub(crate) trait Carrier: Any + Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// When it next has work. It is asked again after every other call.
    fn next_due(&self) -> Time;

    /// The first part of an instant: arrivals, timers and departures.
    fn receive(&mut self, now: Time, log: &mut Log);

    /// The last part of an instant: free transmitters take what is next.
    fn transmit(&mut self, now: Time, log: &mut Log);

    /// Brings the trace up to `now`, for a carrier that lets it fall behind while nothing changes.
    fn catch_up(&mut self, _now: Time, _log: &mut Log) {}

    /// Level 3's order to one end.
    fn order(&mut self, side: usize, order: Order, now: Time, log: &mut Log);

    /// Queues an SIO and a SIF. With a ticket, [`LinkEventKind::Departed`] follows when they first leave.
    fn send(&mut self, side: usize, message: Octets, ticket: Option<usize>, now: Time, log: &mut Log);

    /// Q.704 §5.4: empties an end's buffers. `accepted` is the last message that the far end says it has.
    fn retrieve(&mut self, side: usize, accepted: Option<SequenceNumber>, now: Time, log: &mut Log) -> Retrieved;

    /// `None` for an end that the lab does not play.
    fn status(&self, side: usize) -> Option<LinkStatus>;

    /// The fault takes hold with the next frame from `side`.
    fn apply(&mut self, side: usize, fault: Fault, now: Time, log: &mut Log);

    /// Makes all that leaves `side` arrive later, whatever faults come and go.
    fn lengthen(&mut self, side: usize, by: Duration);

    fn is_broken(&self, side: usize) -> bool;

    /// How many of the frames from `side` have arrived damaged.
    fn corrupted(&self, _side: usize, _now: Time) -> u64 {
        0
    }

    /// Plays what a real line has brought from the device at `side`, in the carrier's own framing.
    fn bring(&mut self, _side: usize, _signal: Signal, _now: Time, _log: &mut Log) {}

    /// What has left for the device at `side` since the last call, with the times.
    fn take_outgoing(&mut self, _side: usize) -> Vec<(Time, Signal)> {
        Vec::new()
    }

    fn boxed_clone(&self) -> Box<dyn Carrier>;
}

impl Clone for Box<dyn Carrier> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

/// What level 3 can ask of its end of a link.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LinkStatus {
    pub state: State,
    /// The messages not yet sent.
    pub backlog: usize,
    /// The last message that this end has accepted.
    pub accepted: SequenceNumber,
    /// The last of its own that it knows the far end to have.
    pub acknowledged: SequenceNumber,
}

/// What can be wrong with one direction of a link.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// The receiver gets nothing but ones.
    Break,
    /// Ends a break.
    Restore,
    /// Spoils the FCS of the last unit of every so many.
    Corrupt {
        one_in: u64,
    },
    /// Inverts each bit with this probability.
    BitErrors(f64),
    Delay(Duration),
    /// Ends every fault.
    Clean,
}

/// Something that the end at `side` of `link` has for the bench.
#[derive(Clone, Debug)]
pub struct LinkEvent {
    pub link: usize,
    pub side: usize,
    /// The trace entry of the unit concerned.
    pub entry: Option<usize>,
    pub kind: LinkEventKind,
}

/// `Arrived` is only for a level 2 card, whose subject is the units themselves.
#[derive(Clone, Debug)]
pub enum LinkEventKind {
    /// A good unit, unless it only repeats the fill before it.
    Arrived { unit: SignalUnit, previous: Option<SignalUnit> },
    /// The unit that bore this ticket has left.
    Departed { ticket: usize, frame: Octets },
    /// What the end tells its level 3.
    Indication(Indication),
}

/// What an end of a link does, whether or not the trace keeps it.
pub(crate) enum Activity<'a> {
    Decided(mtp2::Reason),
    Indicated(&'a Indication),
    /// A bad unit, or 16 octets with no flag, while an error rate monitor runs.
    BadUnit,
    /// An SIO and a SIF leave, for the first time or not, with `waiting` more behind them.
    Transmitted {
        octets: &'a Octets,
        waiting: usize,
    },
}

/// Is told each [`Activity`] as it happens. It is part of the network's state, so a snapshot has its own.
pub(crate) trait Listener: Any + Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn hear(&mut self, point: usize, link: usize, now: Time, activity: Activity<'_>);

    fn boxed_clone(&self) -> Box<dyn Listener>;
}

impl Clone for Box<dyn Listener> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

/// Where carriers write.
#[derive(Clone, Debug, Default)]
pub(crate) struct Log {
    pub trace: Trace,
    pub listener: Option<Box<dyn Listener>>,
    pub events: VecDeque<LinkEvent>,
    /// Whether level 2 is the subject. If not, what happens to every healthy MSU is left out.
    pub detailed: bool,
}

impl Log {
    pub(super) fn tell(&mut self, point: usize, link: usize, now: Time, activity: Activity<'_>) {
        if let Some(listener) = &mut self.listener {
            listener.hear(point, link, now, activity);
        }
    }
}
