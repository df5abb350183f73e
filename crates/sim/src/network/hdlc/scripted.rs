//! A scripted end of a link. It shares no state machine with the level 2 that it tests.

use std::collections::VecDeque;

use ss7lab_stack::mtp2::Reception;
use ss7lab_wire::bits::Bits;
use ss7lab_wire::hdlc::{self, FLAG};
use ss7lab_wire::mtp2::{Body, Fsn, Kind, Sequence, SignalUnit};
use ss7lab_wire::{Octets, mtp2};

use super::end::{Emission, Signal};

/// Ways to make a unit wrong or unusual.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Craft {
    pub li: Option<u64>,
    pub bad_fcs: bool,
    /// Flags after the closing flag.
    pub extra_flags: u64,
    /// Ones put into the middle, with no zero among them.
    pub ones: u64,
}

/// What one script line asks for.
#[derive(Clone, Debug)]
pub enum Job {
    Unit {
        body: Body,
        craft: Craft,
        /// BSN, BIB, FSN and FIB, where the line gives them.
        sequence: [Option<u64>; 4],
    },
    Frame(Octets),
    Bits(std::sync::Arc<Bits>),
}

#[derive(Clone, Debug)]
struct Queued {
    job: Job,
    ticket: usize,
    /// From `once` or `xN`: nothing that the job sets outlasts it.
    count: Option<u64>,
    sent: u64,
}

/// Sends what it is told, and between whiles repeats its latest status or FISU. It begins silent.
#[derive(Clone, Debug)]
pub struct ScriptedEnd {
    sequence: Sequence,
    /// What is repeated when the script says nothing.
    fill: Option<(Body, Craft)>,
    queue: VecDeque<Queued>,
    auto_ack: bool,
}

impl Default for ScriptedEnd {
    fn default() -> Self {
        Self { sequence: Sequence::INITIAL, fill: None, queue: VecDeque::new(), auto_ack: false }
    }
}

impl ScriptedEnd {
    /// The numbers and indicator bits that its fill now bears.
    pub fn sequence(&self) -> Sequence {
        self.sequence
    }

    /// What it repeats when it has nothing queued. `None` is silence.
    pub fn fill(&self) -> Option<Kind> {
        self.fill.as_ref().map(|(body, _)| body.kind())
    }

    /// While on, each MSU that comes in order moves its BSN on. It never asks for a retransmission.
    pub fn set_auto_ack(&mut self, on: bool) {
        self.auto_ack = on;
    }

    /// Queues a job, `count` times. With no count, its status and numbers also become the fill. The ticket is
    /// announced when the last copy has left.
    pub fn push(&mut self, job: Job, count: Option<u64>, ticket: usize) {
        self.queue.push_back(Queued { job, ticket, count, sent: 0 });
    }

    pub(super) fn handle_reception(&mut self, reception: &Reception) {
        if let Reception::Unit(unit) = reception
            && self.auto_ack
            && unit.kind() == Kind::Msu
            && unit.sequence.fsn == self.sequence.bsn.plus(1)
        {
            self.sequence.bsn = unit.sequence.fsn;
        }
    }

    pub(super) fn poll_transmit(&mut self) -> Emission {
        let Some(mut queued) = self.queue.pop_front() else {
            let fill = |(body, craft): &(Body, Craft)| crafted(self.sequence, body.clone(), *craft);
            let signal = self.fill.as_ref().map_or(Signal::Silence, fill);
            return Emission { signal, steady: true, first: false, ticket: None };
        };
        let signal = match &queued.job {
            Job::Unit { body, craft, sequence } => self.next_unit(body, *craft, *sequence, queued.count.is_none()),
            Job::Frame(frame) => Signal::Frame(frame.clone()),
            Job::Bits(bits) => Signal::Bits { bits: bits.clone(), frame: Octets::default() },
        };
        queued.sent += 1;
        let last = queued.sent >= queued.count.unwrap_or(1);
        let emission =
            Emission { signal, steady: false, first: queued.sent == 1, ticket: last.then_some(queued.ticket) };
        if !last {
            self.queue.push_front(queued);
        }
        emission
    }

    fn next_unit(&mut self, body: &Body, craft: Craft, given: [Option<u64>; 4], lasting: bool) -> Signal {
        let [bsn, bib, fsn, fib] = given;
        let (kind, is_message) = (body.kind(), body.kind() == Kind::Msu);
        let aligning = |kind| matches!(kind, Kind::Sio | Kind::Sin | Kind::Sie);
        if lasting && aligning(kind) && self.fill() == Some(Kind::Sios) {
            self.sequence = Sequence::INITIAL;
        }
        let sequence = Sequence {
            bsn: bsn.map_or(self.sequence.bsn, Fsn::new),
            bib: bib.map_or(self.sequence.bib, |bit| bit == 1),
            fsn: fsn.map_or(self.sequence.fsn.plus(is_message.into()), Fsn::new),
            fib: fib.map_or(self.sequence.fib, |bit| bit == 1),
        };
        if lasting {
            self.sequence = sequence;
            self.fill = Some(if is_message { (Body::Fill, Craft::default()) } else { (body.clone(), craft) });
        } else if is_message && fsn.is_none() && self.fill() == Some(Kind::Fisu) {
            // A stray MSU among status units belongs to no sequence, and uses up no number.
            self.sequence.fsn = sequence.fsn;
        }
        crafted(sequence, body.clone(), craft)
    }
}

fn crafted(sequence: Sequence, body: Body, craft: Craft) -> Signal {
    let unit = SignalUnit { sequence, body };
    if craft == Craft::default() {
        return Signal::Unit(unit);
    }
    let [bsn, bib, fsn, fib, li, spare] = unit.header();
    let mut frame = unit.to_frame_with([bsn, bib, fsn, fib, craft.li.unwrap_or(li), spare]);
    if craft.bad_fcs {
        spoil_fcs(&mut frame);
    }
    if craft.extra_flags == 0 && craft.ones == 0 {
        return Signal::Frame(frame.into());
    }
    let mut plain = Bits::default();
    hdlc::encode(&frame, &mut plain);
    let middle = (plain.len() / 2).max(mtp2::HEADER_OCTETS * 8);
    let ones = std::iter::repeat_n(true, craft.ones as usize);
    let mut bits: Bits = plain.iter().take(middle).chain(ones).chain(plain.iter().skip(middle)).collect();
    (0..craft.extra_flags).for_each(|_| bits.push_octet(FLAG));
    Signal::Bits { bits: bits.into(), frame: frame.into() }
}

pub(super) fn spoil_fcs(frame: &mut [u8]) {
    if let Some(last) = frame.last_mut() {
        *last ^= 1;
    }
}
