//! Where a link leaves the lab: the end that stands for a device, and the tap on what goes to it.

use std::collections::VecDeque;

use ss7lab_bridge::{self as bridge, Transmitter};
use ss7lab_stack::mtp2::{Indication, Output, Reception};
use ss7lab_wire::Octets;
use ss7lab_wire::mtp2::{Body, SignalUnit};
use ss7lab_wire::time::{Duration, Time};

use super::end::{Emission, Signal};

/// Plays what the real line has brought.
#[derive(Clone, Debug)]
pub struct Port {
    bit: Duration,
    transmitter: Transmitter,
    wait: Duration,
    lag: Duration,
    /// Messages on their way to the device, for the bench to see as a monitor would.
    passing: VecDeque<Octets>,
}

impl Port {
    /// `bit` is the time that one bit takes. It plays ones until it is given something.
    pub fn new(bit: Duration) -> Self {
        let (transmitter, wait, lag, passing) = Default::default();
        Self { bit, transmitter, wait, lag, passing }
    }

    /// It goes out as soon as the unit now being played has ended.
    pub fn push(&mut self, now: Time, signal: bridge::Signal) {
        self.transmitter.push(now, signal);
    }

    /// How long the latest signal waited for the unit before it.
    pub fn wait(&self) -> Duration {
        self.wait
    }

    /// The most that playing a signal has added to its time.
    pub fn lag(&self) -> Duration {
        self.lag
    }

    pub(super) fn poll_transmit(&mut self, now: Time) -> Emission {
        let (signal, due) = self.transmitter.take(now);
        if let Some(due) = due {
            self.wait = now - due;
            self.lag =
                self.lag.max(self.wait + self.bit * signal.frame().map_or(0, |frame| 8 * frame.len() as u64 + 8));
        }
        let steady = signal.sequel() == signal && self.transmitter.next_due() == Time::NEVER;
        let signal = match signal {
            bridge::Signal::Ones => Signal::Silence,
            bridge::Signal::Flags => Signal::Flag,
            bridge::Signal::Fill(frame) | bridge::Signal::Unit(frame) => Signal::Frame(frame),
            bridge::Signal::Bits(bits) => Signal::Bits { bits, frame: Octets::default() },
        };
        Emission { signal, steady, first: false, ticket: None }
    }

    pub(super) fn handle_reception(&mut self, reception: Reception) {
        if let Reception::Unit(SignalUnit { body: Body::Message(message), .. }) = reception {
            self.passing.push_back(message);
        }
    }

    pub(super) fn poll_output(&mut self) -> Option<Output> {
        self.passing.pop_front().map(|message| Output::Indication(Indication::Message(message)))
    }
}

/// The changes in what a channel carries, for the real line to repeat.
#[derive(Clone, Debug, Default)]
pub(super) struct Outlet {
    lasting: Option<bridge::Signal>,
    pub changes: Vec<(Time, bridge::Signal)>,
    lead: Duration,
    /// When the latest corrupted units reach the real line.
    corrupted: VecDeque<Time>,
}

impl Outlet {
    pub(super) fn new(lead: Duration) -> Self {
        Self { lead, ..Self::default() }
    }

    pub(super) fn pass(&mut self, time: Time, signal: bridge::Signal) {
        if self.lasting.replace(signal.sequel()).as_ref() != Some(&signal) {
            self.changes.push((time, signal));
        }
    }

    pub(super) fn note_corrupted(&mut self, time: Time) {
        self.corrupted.drain(..self.corrupted.partition_point(|&due| due <= time));
        self.corrupted.push_back(time + self.lead);
    }

    /// How many corrupted units the device has yet to get.
    pub(super) fn corrupted_after(&self, now: Time) -> u64 {
        self.corrupted.iter().filter(|&&due| due > now).count() as u64
    }
}
