//! One direction of a link: units become bits, meet the faults, and are decoded at the far end.
//!
//! A unit's bits are decoded when it starts to leave, and each result waits here until the time
//! at which its last bit would arrive.

use std::collections::VecDeque;
use std::sync::Arc;

use ss7lab_bridge::Signal as Real;
use ss7lab_stack::mtp2::Reception;
use ss7lab_wire::Octets;
use ss7lab_wire::bits::Bits;
use ss7lab_wire::hdlc::{self, Decoder, FLAG, Role};
use ss7lab_wire::mtp2::SignalUnit;
use ss7lab_wire::time::{Duration, Time};

use super::end::{Emission, Signal};
use super::faults::Faults;
use super::port::Outlet;
use super::scripted::spoil_fcs;
use crate::setup::Setup;
use crate::trace::{Event, Fate, Trace, Units};

/// The ones that stand for silence, between two looks at a silent end.
const SILENCE_BITS: usize = 48;

#[derive(Clone, Debug)]
pub(super) struct Arrival {
    pub time: Time,
    pub reception: Reception,
    pub entry: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Channel {
    link: usize,
    side: usize,
    bit: Duration,
    bit_by_bit: bool,
    pub faults: Faults,
    /// Present if the far end is a device.
    pub outlet: Option<Outlet>,
    decoder: Decoder,
    in_flight: VecDeque<Arrival>,
    /// When the transmitter takes its next unit.
    free_at: Time,
    /// The line's last bits were a flag, which can open the next frame.
    flagged: bool,
    /// The latest signal, with its frame and its bits before any fault.
    signal: Signal,
    frame: Octets,
    bits: Bits,
    /// What the far end makes of those bits, once that is known.
    decoded: Option<SignalUnit>,
    /// What each bit of that frame is for, once a bit error has made it matter.
    roles: Option<Arc<[(bool, Role)]>>,
    /// The trace entry of the run in progress.
    run: Option<(usize, Fate)>,
    /// Bit errors made the latest unit unlike any other.
    unique: bool,
    /// Unharmed steady repeats sent since the link was last disturbed.
    pub repeats_sent: usize,
}

impl Channel {
    pub(super) fn new(link: usize, side: usize, longest_frame: usize, setup: &Setup) -> Self {
        Self {
            link,
            side,
            bit: setup.rate.bit(),
            bit_by_bit: setup.bit_by_bit,
            faults: Faults::new(setup.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ (link * 2 + side) as u64),
            outlet: setup.is_device(setup.topology.links[link].ends[1 - side]).then(|| Outlet::new(setup.lead)),
            decoder: Decoder::new(longest_frame),
            in_flight: VecDeque::new(),
            free_at: Time::START,
            flagged: false,
            signal: Signal::Silence,
            frame: Octets::default(),
            bits: Bits::ones(SILENCE_BITS),
            decoded: None,
            roles: None,
            run: None,
            unique: false,
            repeats_sent: 0,
        }
    }

    pub(super) fn free_at(&self) -> Time {
        self.free_at
    }

    /// The latest frame, before any fault.
    pub(super) fn frame(&self) -> &Octets {
        &self.frame
    }

    pub(super) fn next_arrival(&self) -> Time {
        self.in_flight.front().map_or(Time::NEVER, |arrival| arrival.time)
    }

    pub(super) fn poll_arrival(&mut self, now: Time) -> Option<Arrival> {
        if self.next_arrival() <= now { self.in_flight.pop_front() } else { None }
    }

    /// Whether nothing but ones is being received.
    pub(super) fn is_dead(&self) -> bool {
        self.faults.is_broken() || self.signal == Signal::Silence
    }

    /// Whether all that is on the line, and all that is to follow, is the same again.
    pub(super) fn is_steady(&self) -> bool {
        if self.bit_by_bit || self.repeats_sent < 2 {
            false
        } else if self.is_dead() {
            self.decoder.is_counting_ones() && self.in_flight.iter().all(|it| it.reception == Reception::SixteenOctets)
        } else {
            self.decoded.is_some() && self.repeats_sent > self.in_flight.len()
        }
    }

    /// When a fault will next harm a steady line.
    pub(super) fn steady_until(&self) -> Time {
        if self.is_dead() { Time::NEVER } else { self.free_at + self.period() * self.faults.spared(self.bits.len()) }
    }

    /// Jumps a steady line over whole units that would all have come and gone before `now`.
    /// Returns the unit that the far end has missed, and how many times.
    pub(super) fn skip(&mut self, now: Time, trace: &mut Trace) -> Option<(&SignalUnit, u64)> {
        let arrival = self.in_flight.front().map_or(self.free_at + self.period() + self.faults.delay(), |it| it.time);
        let latest = if self.is_dead() { self.free_at } else { self.free_at.max(arrival) };
        let units = (now - latest).periods(self.period());
        let jump = self.period() * units;
        self.free_at += jump;
        if let Some((entry, _)) = self.run {
            trace.repeat(entry, units);
        }
        if self.is_dead() {
            self.decoder.skip_ones(units * self.bits.len() as u64);
            return None;
        }
        self.faults.pass(units, self.bits.len());
        self.in_flight.iter_mut().for_each(|arrival| arrival.time += jump);
        self.decoded.as_ref().map(|unit| (unit, units))
    }

    /// Puts an emission on the line at [`Self::free_at`]. Returns its trace entry.
    pub(super) fn transmit(&mut self, emission: Emission, trace: &mut Trace) -> Option<usize> {
        let repeat = emission.signal == self.signal;
        if !repeat {
            self.prepare(emission.signal);
        }
        if std::mem::take(&mut self.unique) || !repeat || emission.first {
            self.run = None;
        }
        let bare = self.frame.is_empty();
        if !bare && !self.flagged {
            self.run = None;
            self.send_flag();
        }
        self.flagged = !bare || self.signal == Signal::Flag;
        let intact = if self.is_dead() {
            self.let_out(|_| Real::Ones);
            self.record(Fate::Lost, self.frame.clone(), self.unusual_bits(), self.bits.len(), trace);
            self.send(&Bits::ones(self.bits.len()));
            true
        } else if self.faults.spared(self.bits.len()) > 0 {
            self.faults.pass(1, self.bits.len());
            self.let_out(|it| match it.unusual_bits() {
                Some(bits) => Real::Bits(bits),
                None if emission.steady => Real::Fill(it.frame.clone()),
                None => Real::Unit(it.frame.clone()),
            });
            self.send_intact(trace);
            true
        } else {
            self.send_harmed(trace);
            false
        };
        self.repeats_sent = if repeat && intact && emission.steady { self.repeats_sent + 1 } else { 0 };
        self.run.map(|(entry, _)| entry)
    }

    fn let_out(&mut self, signal: impl FnOnce(&Self) -> Real) {
        if let Some(mut outlet) = self.outlet.take() {
            outlet.pass(self.free_at + self.faults.delay(), signal(self));
            self.outlet = Some(outlet);
        }
    }

    fn period(&self) -> Duration {
        self.bit * self.bits.len() as u64
    }

    fn unusual_bits(&self) -> Option<Arc<Bits>> {
        if let Signal::Bits { bits, .. } = &self.signal { Some(bits.clone()) } else { None }
    }

    fn prepare(&mut self, signal: Signal) {
        self.frame = match &signal {
            Signal::Silence | Signal::Flag => Octets::default(),
            Signal::Unit(unit) => unit.to_frame().into(),
            Signal::Frame(frame) | Signal::Bits { frame, .. } => frame.clone(),
        };
        self.bits.clear();
        match &signal {
            Signal::Silence => self.bits = Bits::ones(SILENCE_BITS),
            Signal::Bits { bits, .. } => self.bits.clone_from(bits),
            Signal::Flag | Signal::Unit(_) | Signal::Frame(_) => hdlc::encode(&self.frame, &mut self.bits),
        }
        (self.signal, self.decoded, self.roles) = (signal, None, None);
    }

    fn send_flag(&mut self) {
        let mut flag = Bits::default();
        flag.push_octet(if self.faults.is_broken() { 0xff } else { FLAG });
        self.send(&flag);
    }

    fn send_intact(&mut self, trace: &mut Trace) {
        if let Some((entry, Fate::Intact)) = self.run {
            trace.repeat(entry, 1);
        } else {
            self.record(Fate::Intact, self.frame.clone(), self.unusual_bits(), self.bits.len(), trace);
        }
        let from_a_flag = self.decoder.is_between_frames();
        if let Some(unit) = self.decoded.clone().filter(|_| from_a_flag && !self.bit_by_bit) {
            self.free_at += self.period();
            return self.launch(self.free_at, Reception::Unit(unit));
        }
        let (bits, before) = (std::mem::take(&mut self.bits), self.in_flight.len());
        self.send(&bits);
        self.bits = bits;
        if let Some(Arrival { reception: Reception::Unit(unit), .. }) = self.in_flight.get(before)
            && from_a_flag
            && !matches!(self.signal, Signal::Bits { .. })
        {
            self.decoded = Some(unit.clone());
        }
    }

    fn send_harmed(&mut self, trace: &mut Trace) {
        let (mut frame, mut bits) = (self.frame.to_vec(), self.bits.clone());
        let spoilt = self.faults.corrupts_next();
        if spoilt && !frame.is_empty() {
            spoil_fcs(&mut frame);
            bits.clear();
            hdlc::encode(&frame, &mut bits);
        }
        let errors = self.faults.errors_in_next(bits.len());
        if !errors.is_empty() {
            self.run = None;
            let roles = match &mut self.roles {
                _ if spoilt => &hdlc::explain(&frame).into(),
                known => known.get_or_insert_with(|| hdlc::explain(&frame).into()),
            };
            for &at in &errors {
                bits.flip(at);
                // `explain` begins with an opening flag, which is not among these bits.
                if let Some((_, Role::Data(data))) = roles.get(at + 8) {
                    frame[data / 8] ^= 1 << (data % 8);
                }
            }
        }
        self.faults.count_corrupted();
        let unusual = (!errors.is_empty() || frame.is_empty()).then(|| Arc::new(bits.clone()));
        self.let_out(|_| unusual.clone().map_or_else(|| Real::Unit(frame[..].into()), Real::Bits));
        self.outlet.iter_mut().for_each(|outlet| outlet.note_corrupted(self.free_at));
        self.record(Fate::Corrupted, frame.into(), unusual, bits.len(), trace);
        self.send(&bits);
        self.unique = !errors.is_empty();
    }

    /// Adds a unit to the run in progress, or begins another.
    fn record(&mut self, fate: Fate, frame: Octets, bits: Option<Arc<Bits>>, len: usize, trace: &mut Trace) {
        match self.run {
            _ if matches!(self.signal, Signal::Silence | Signal::Flag) => self.run = None,
            Some((entry, running)) if running == fate => trace.repeat(entry, 1),
            _ => {
                let (link, side, period) = (self.link, self.side, self.bit * len as u64);
                let units = Units { link, side, frame, bits, fate, count: 1, period };
                self.run = Some((trace.push(self.free_at, Event::Units(units)), fate));
            }
        }
    }

    /// Sends bits through the far end's decoder.
    fn send(&mut self, bits: &Bits) {
        let mut found = Vec::new();
        self.decoder.decode(bits, |taken, event| {
            found.push((
                taken,
                match event {
                    hdlc::Event::Unit(unit) => SignalUnit::parse(unit).map_or_else(Reception::Error, Reception::Unit),
                    hdlc::Event::Error(error) => Reception::Error(error.into()),
                    hdlc::Event::CountingStarted(cause) => Reception::CountingStarted(cause),
                    hdlc::Event::SixteenOctets => Reception::SixteenOctets,
                    hdlc::Event::IdleFlag => Reception::IdleFlag,
                },
            ));
        });
        for (taken, reception) in found {
            self.launch(self.free_at + self.bit * taken as u64, reception);
        }
        self.free_at += self.bit * bits.len() as u64;
    }

    fn launch(&mut self, left: Time, reception: Reception) {
        // When the delay has been shortened, what was already on the line still arrives first.
        let time = (left + self.faults.delay()).max(self.in_flight.back().map_or(left, |arrival| arrival.time));
        self.in_flight.push_back(Arrival { time, reception, entry: self.run.map(|(entry, _)| entry) });
    }
}
