//! What can stand at the end of a link.

use std::sync::Arc;

use ss7lab_stack::mtp2::{Output, Reception};
use ss7lab_wire::Octets;
use ss7lab_wire::bits::Bits;
use ss7lab_wire::mtp2::{LONGEST_SIF, MSU_OVERHEAD, SignalUnit};
use ss7lab_wire::time::Time;

use super::{Port, ScriptedEnd, Station};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Signal {
    /// Ones, as from equipment with no power.
    Silence,
    /// A flag that only fills time.
    Flag,
    Unit(SignalUnit),
    /// Any frame, with a flag after it.
    Frame(Octets),
    /// Any bits. `frame` is what they were made from, if anything; then they end in a flag.
    Bits {
        bits: Arc<Bits>,
        frame: Octets,
    },
}

/// What an end puts on the line next.
pub(super) struct Emission {
    pub signal: Signal,
    /// Left alone, the end would go on sending this.
    pub steady: bool,
    /// It begins a run in the trace, even if it equals the one before.
    pub first: bool,
    /// To be announced when it has left.
    pub ticket: Option<usize>,
}

/// Who plays one end of a link that carries bits.
#[derive(Clone, Debug)]
pub enum End {
    /// The lab's own level 2.
    Station(Box<Station>),
    Tester(Box<ScriptedEnd>),
    /// A device.
    Port(Box<Port>),
}

impl End {
    /// `None` for a script's end at level 2, and for a device.
    pub fn station(&self) -> Option<&Station> {
        if let Self::Station(station) = self { Some(station) } else { None }
    }

    /// Use it within [`Network::act`](crate::network::Network::act), which passes on what it then puts out.
    pub fn station_mut(&mut self) -> Option<&mut Station> {
        if let Self::Station(station) = self { Some(station) } else { None }
    }

    /// `None` unless a device is at this end.
    pub fn port(&self) -> Option<&Port> {
        if let Self::Port(port) = self { Some(port) } else { None }
    }

    pub(super) fn longest_frame(&self) -> usize {
        MSU_OVERHEAD + self.station().map_or(LONGEST_SIF, |it| it.terminal().config().longest_sif as usize)
    }

    pub(super) fn is_monitoring(&self) -> bool {
        self.station().is_some_and(|station| station.terminal().is_monitoring())
    }

    pub(super) fn next_deadline(&self) -> Time {
        self.station().map_or(Time::NEVER, |station| station.terminal().next_deadline())
    }

    pub(super) fn handle_reception(&mut self, now: Time, reception: Reception) {
        match self {
            Self::Station(station) => station.handle_reception(now, reception),
            Self::Tester(script) => script.handle_reception(&reception),
            Self::Port(port) => port.handle_reception(reception),
        }
    }

    pub(super) fn poll_transmit(&mut self, now: Time) -> Emission {
        match self {
            Self::Station(station) => station.poll_transmit(now),
            Self::Tester(script) => script.poll_transmit(),
            Self::Port(port) => port.poll_transmit(now),
        }
    }

    pub(super) fn poll_output(&mut self, now: Time) -> Option<Output> {
        if let Self::Port(port) = self { port.poll_output() } else { self.station_mut()?.poll_output(now) }
    }
}
