//! Q.703 §5.3, §6 and §9: numbering, retransmission, and patience with a busy far end.

use std::collections::VecDeque;

use ss7lab_wire::Octets;
use ss7lab_wire::mtp2::{Fsn, MSU_OVERHEAD};

use super::context::Context;
use super::{Correction, Reason, Timer};

/// With 128 numbers, one more outstanding MSU would make a BSN ambiguous.
const WINDOW: u64 = 127;

/// The messages that a link still held when level 3 asked for them back (Q.704 §5.4).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Retrieved {
    /// Sent and, by the far end's account, not accepted. `None` without a believable account.
    pub unaccepted: Option<Vec<Octets>>,
    pub never_sent: Vec<Octets>,
}

#[derive(Clone, Debug)]
pub(super) struct TransmissionControl {
    /// The transmission buffer.
    waiting: VecDeque<Octets>,
    /// The retransmission buffer. Its first message has the number after `acknowledged`.
    outstanding: VecDeque<Octets>,
    outstanding_octets: u64,
    acknowledged: Fsn,
    fib: bool,
    /// The place in `outstanding` of the next message to retransmit.
    cursor: usize,
    /// PCR: new messages wait until the cursor has reached the end.
    forced: bool,
}

impl Default for TransmissionControl {
    fn default() -> Self {
        Self {
            waiting: VecDeque::new(),
            outstanding: VecDeque::new(),
            outstanding_octets: 0,
            acknowledged: Fsn::INITIAL,
            fib: true,
            cursor: 0,
            forced: false,
        }
    }
}

impl TransmissionControl {
    pub(super) fn fib(&self) -> bool {
        self.fib
    }

    pub(super) fn waiting(&self) -> usize {
        self.waiting.len()
    }

    pub(super) fn outstanding(&self) -> usize {
        self.outstanding.len()
    }

    pub(super) fn acknowledged(&self) -> Fsn {
        self.acknowledged
    }

    /// The number of the newest MSU.
    pub(super) fn last_fsn(&self) -> Fsn {
        self.acknowledged.plus(self.outstanding.len())
    }

    /// Whether `bsn` repeats the last acknowledgement or names an outstanding MSU.
    pub(super) fn is_reasonable(&self, bsn: Fsn) -> bool {
        bsn.since(self.acknowledged) <= self.outstanding.len()
    }

    pub(super) fn push(&mut self, message: Octets) {
        self.waiting.push_back(message);
    }

    /// Takes a reasonable BSN, and the BIB beside it.
    pub(super) fn handle_acknowledgement(&mut self, bsn: Fsn, bib: bool, cx: &mut Context) {
        let count = bsn.since(self.acknowledged).min(self.outstanding.len());
        if count > 0 {
            self.outstanding_octets -= self.outstanding.drain(..count).map(|message| size(&message)).sum::<u64>();
            self.acknowledged = bsn;
            self.cursor = self.cursor.saturating_sub(count);
            cx.because(Reason::Acknowledged { bsn, left: self.outstanding.len() as u64 });
            cx.stop(Timer::T6);
            if self.outstanding.is_empty() {
                cx.stop(Timer::T7);
            } else if cx.timers.is_running(Timer::T7) {
                cx.start(Timer::T7, cx.config.t7);
            }
        }
        if cx.config.correction == Correction::Basic && bib != self.fib {
            self.fib = bib;
            self.cursor = 0;
            cx.because(Reason::RetransmissionAsked { bsn, bib });
            cx.stop(Timer::T6);
        }
    }

    /// Q.703 §9.3: a busy far end is given more time, but not for ever.
    pub(super) fn handle_busy(&mut self, fresh: bool, cx: &mut Context) {
        let awaited = !self.outstanding.is_empty();
        if fresh && (awaited || !cx.config.t6_on_any_sib) {
            cx.because(Reason::FarEndBusy { awaited });
        }
        if awaited {
            cx.keep_running(Timer::T6, cx.config.t6);
            cx.start(Timer::T7, cx.config.t7);
        }
    }

    /// Carries on after a processor outage.
    pub(super) fn resume(&mut self, cx: &mut Context) {
        if !self.outstanding.is_empty() {
            cx.start(Timer::T7, cx.config.t7);
        }
    }

    /// Drops every message, and numbers on from the last acknowledgement. Returns how many.
    pub(super) fn flush(&mut self) -> usize {
        let count = self.waiting.len() + self.outstanding.len();
        *self = Self { acknowledged: self.acknowledged, fib: self.fib, ..Self::default() };
        count
    }

    /// Hands back all that is unsent, and what follows `accepted` if that is a reasonable number.
    pub(super) fn retrieve(&mut self, accepted: Option<Fsn>) -> Retrieved {
        let skip = accepted.filter(|&fsn| self.is_reasonable(fsn)).map(|fsn| fsn.since(self.acknowledged));
        Retrieved {
            unaccepted: skip.map(|skip| self.outstanding.iter().skip(skip).cloned().collect()),
            never_sent: self.waiting.drain(..).collect(),
        }
    }

    /// The MSU whose turn it is, with its number. `previous` is the number of the unit just sent.
    pub(super) fn poll_message(&mut self, previous: Option<Fsn>, cx: &mut Context) -> Option<(Fsn, Octets)> {
        let cyclic = cx.config.correction == Correction::Pcr;
        let at_end = self.cursor >= self.outstanding.len();
        if cyclic && (at_end || !self.forced) {
            self.forced = self.is_full(cx);
            if self.forced {
                self.cursor = 0;
                cx.because(Reason::ForcedRetransmission {
                    messages: self.outstanding.len() as u64,
                    octets: self.outstanding_octets,
                });
            }
        }
        let new_goes_first = if cyclic { !self.forced } else { at_end && !self.is_full(cx) };
        if new_goes_first && let Some(message) = self.waiting.pop_front() {
            return Some(self.send_new(message, cx));
        }
        if cyclic && at_end {
            self.cursor = 0;
        }
        let message = self.outstanding.get(self.cursor)?.clone();
        self.cursor += 1;
        let fsn = self.acknowledged.plus(self.cursor);
        if !cyclic || previous != Some(fsn) {
            cx.because(Reason::Resent { fsn, cyclic, forced: self.forced });
        }
        Some((fsn, message))
    }

    fn send_new(&mut self, message: Octets, cx: &mut Context) -> (Fsn, Octets) {
        self.outstanding_octets += size(&message);
        self.outstanding.push_back(message.clone());
        if cx.config.correction == Correction::Basic {
            self.cursor = self.outstanding.len();
        }
        cx.because(Reason::Sent { fsn: self.last_fsn() });
        cx.keep_running(Timer::T7, cx.config.t7);
        (self.last_fsn(), message)
    }

    fn is_full(&self, cx: &Context) -> bool {
        let by_octets = cx.config.correction == Correction::Pcr && self.outstanding_octets >= cx.config.n2.max(1);
        by_octets || self.outstanding.len() as u64 >= cx.config.n1.clamp(1, WINDOW)
    }
}

/// The octets between the flags of the MSU that carries `message`.
fn size(message: &[u8]) -> u64 {
    (message.len() + MSU_OVERHEAD - 1) as u64
}
