//! §4.2.1, §4.1.5 and §4.2.3: numbering and acknowledgement, flow control, and retrieval.

use std::collections::VecDeque;

use ss7lab_wire::Octets;
use ss7lab_wire::sigtran::m2pa::{Body, Fsn, Kind, Message};
use ss7lab_wire::time::Time;

use super::terminal::Phase;
use super::{Cause, Hold, Reason, Terminal};
use crate::mtp2::{Indication, Retrieved, Timer};

/// With 2²⁴ numbers, one more outstanding message would make a BSN ambiguous.
const WINDOW: u64 = 0xff_ffff;
/// The receive buffer. A far end that heeds Busy and Processor Outage sends only what was already on its way.
const MOST_HELD: usize = 1 << 16;

#[derive(Clone, Debug)]
pub(super) struct Transfer {
    /// The transmit queue.
    pub waiting: VecDeque<Octets>,
    /// The retransmit queue, with the time at which each left. The first has the number after `acknowledged`.
    outstanding: VecDeque<(Time, Octets)>,
    acknowledged: Fsn,
    /// When T7 last began to watch. A message that is older is timed from then.
    watched_since: Time,
    /// For each of the last User Data received, the latest in the low bit: whether its BSN was abnormal.
    abnormal: u8,
    is_far_end_busy: bool,
    /// The last message delivered.
    accepted: Fsn,
    /// Those that have come after it, and wait to be delivered.
    pub held: VecDeque<Octets>,
    /// While congested: the BSN to send.
    busy_bsn: Option<Fsn>,
    /// When an empty User Data must go, if no data has carried the BSN by then.
    acknowledge_at: Time,
}

impl Default for Transfer {
    fn default() -> Self {
        Self {
            waiting: VecDeque::new(),
            outstanding: VecDeque::new(),
            acknowledged: Fsn::INITIAL,
            watched_since: Time::START,
            abnormal: 0,
            is_far_end_busy: false,
            accepted: Fsn::INITIAL,
            held: VecDeque::new(),
            busy_bsn: None,
            acknowledge_at: Time::NEVER,
        }
    }
}

impl Transfer {
    /// What was never delivered is the far end's to retrieve.
    pub(super) fn abandon(&mut self) {
        self.held.clear();
        (self.busy_bsn, self.is_far_end_busy, self.acknowledge_at) = (None, false, Time::NEVER);
    }

    /// For a status that is about to acknowledge all that has been delivered.
    pub(super) fn acknowledge_all(&mut self) {
        (self.busy_bsn, self.acknowledge_at) = (self.busy_bsn.and(Some(self.accepted)), Time::NEVER);
    }

    /// How many messages `bsn` acknowledges. `None` unless it repeats the last BSN or names an outstanding message.
    fn covered_by(&self, bsn: Fsn) -> Option<usize> {
        Some(bsn.since(self.acknowledged)).filter(|&count| count <= self.outstanding.len())
    }
}

impl Terminal {
    /// The number of the last data sent, which every message bears.
    pub fn fsn(&self) -> Fsn {
        self.transfer.acknowledged.plus(self.outstanding())
    }

    /// The BSN that a message would bear now.
    pub fn bsn(&self) -> Fsn {
        self.transfer.busy_bsn.unwrap_or(self.transfer.accepted)
    }

    /// The number of the last message delivered, which is the BSNT of a changeover.
    pub fn accepted(&self) -> Fsn {
        self.transfer.accepted
    }

    /// The number of the last message that the far end has acknowledged.
    pub fn acknowledged(&self) -> Fsn {
        self.transfer.acknowledged
    }

    /// Messages not yet sent.
    pub fn waiting(&self) -> usize {
        self.transfer.waiting.len()
    }

    /// Messages sent and not yet acknowledged.
    pub fn outstanding(&self) -> usize {
        self.transfer.outstanding.len()
    }

    /// Messages that have come, and that an outage or congestion keeps from level 3.
    pub fn held(&self) -> usize {
        self.transfer.held.len()
    }

    /// Whether this end has sent Busy, and no Busy Ended since.
    pub fn is_congested(&self) -> bool {
        self.transfer.busy_bsn.is_some()
    }

    /// The same of the far end.
    pub fn is_far_end_busy(&self) -> bool {
        self.transfer.is_far_end_busy
    }

    /// From when [`Self::poll_transmit`] has something, which may be long past, or [`Time::NEVER`].
    pub fn next_transmission(&self) -> Time {
        match () {
            _ if self.phase != Phase::InService || self.outage.is_resynchronizing() => Time::NEVER,
            _ if self.can_send_data() => Time::START,
            _ => self.transfer.acknowledge_at,
        }
    }

    /// The next User Data for stream 1: one with data or, if an acknowledgement is due and none can carry it, without.
    pub fn poll_transmit(&mut self, now: Time) -> Option<Message> {
        self.now = now;
        if self.next_transmission() > now {
            return None;
        }
        self.transfer.acknowledge_at = Time::NEVER;
        let body = match self.can_send_data().then(|| self.transfer.waiting.pop_front()).flatten() {
            Some(octets) => {
                self.transfer.outstanding.push_back((now, octets.clone()));
                self.because(Reason::Sent { fsn: self.fsn() });
                self.supervise();
                Body { kind: Kind::Data, octets }
            }
            None => {
                self.because(Reason::Acknowledging { bsn: self.bsn() });
                Body::of(Kind::Acknowledgement)
            }
        };
        Some(Message { bsn: self.bsn(), fsn: self.fsn(), body })
    }

    /// §4.2.3: gives level 3 all that is unsent, and what follows `accepted` if that is a possible FSNC.
    pub fn retrieve(&mut self, accepted: Option<Fsn>) -> Retrieved {
        let after = |count| self.transfer.outstanding.iter().skip(count).map(|(_, octets)| octets.clone()).collect();
        let unaccepted = accepted.and_then(|fsn| self.transfer.covered_by(fsn)).map(after);
        Retrieved { unaccepted, never_sent: self.transfer.waiting.drain(..).collect() }
    }

    fn can_send_data(&self) -> bool {
        let is_held = self.has_remote_outage() || self.has_local_outage() && !self.config.send_in_outage;
        let has_room = (self.outstanding() as u64) < self.config.n1.clamp(1, WINDOW);
        self.waiting() > 0 && has_room && !is_held && !self.transfer.is_far_end_busy
    }

    /// RFC 4165 says nothing of a BSN that is impossible, which leaves it to Q.703 §5.3.
    pub(super) fn handle_user_data(&mut self, Message { bsn, fsn, body }: Message) {
        let is_abnormal = self.transfer.covered_by(bsn).is_none();
        self.transfer.abnormal = (self.transfer.abnormal << 1 | u8::from(is_abnormal)) & 0b111;
        if is_abnormal {
            let (first, last) = (self.acknowledged(), self.fsn());
            if self.transfer.abnormal.count_ones() > 1 && self.config.abnormal_bsn_fails {
                return self.fail(Cause::AbnormalBsn { bsn, first, last });
            }
            let discarded = self.config.abnormal_bsn_discards;
            self.because(Reason::AbnormalBsn { bsn, first, last, discarded });
            if discarded {
                return;
            }
        }
        self.handle_far_end_ready(body.kind);
        self.take_acknowledgement(bsn);
        if body.kind == Kind::Data {
            self.handle_data(fsn, body.octets);
        }
    }

    fn handle_data(&mut self, fsn: Fsn, octets: Octets) {
        self.outage.handle_data();
        let expected = self.accepted().plus(self.held() + 1);
        if fsn != expected {
            return self.because(Reason::OutOfOrder { fsn, expected });
        }
        if self.held() >= MOST_HELD {
            return self.ignore(Kind::Data);
        }
        self.transfer.held.push_back(octets);
        match self.hold() {
            Some(why) => self.because(Reason::Held { fsn, why }),
            None => self.deliver_held(),
        }
    }

    fn hold(&self) -> Option<Hold> {
        match () {
            _ if self.has_local_outage() => Some(Hold::Outage),
            _ if self.outage.is_resynchronizing() => Some(Hold::Resynchronizing),
            _ => (self.is_congested() && !self.config.accept_when_busy).then_some(Hold::Congestion),
        }
    }

    /// Does nothing while there is cause to hold them.
    pub(super) fn deliver_held(&mut self) {
        while self.hold().is_none()
            && let Some(octets) = self.transfer.held.pop_front()
        {
            let fsn = self.accepted().plus(1);
            self.transfer.accepted = fsn;
            if self.is_congested() {
                self.because(Reason::AcceptedWhileBusy { fsn });
            } else {
                self.because(Reason::Accepted { fsn });
                self.owe_acknowledgement();
            }
            self.indicate(Indication::Message(octets));
        }
    }

    fn owe_acknowledgement(&mut self) {
        self.transfer.acknowledge_at = self.transfer.acknowledge_at.min(self.now + self.config.ack_delay);
    }

    /// A BSN that is impossible acknowledges nothing.
    pub(super) fn take_acknowledgement(&mut self, bsn: Fsn) {
        if let Some(count @ 1..) = self.transfer.covered_by(bsn) {
            self.transfer.outstanding.drain(..count);
            self.transfer.acknowledged = bsn;
            self.because(Reason::Acknowledged { bsn, left: self.outstanding() as u64 });
            if self.timers.is_running(Timer::T7) {
                self.watch_oldest();
            }
        }
    }

    /// §4.1.4: numbers on from the last message that the far end has kept. The later ones never reached its level 3.
    pub(super) fn resynchronize(&mut self, bsn: Fsn, dropped: bool) {
        self.take_acknowledgement(bsn);
        let unkept = std::mem::take(&mut self.transfer.outstanding);
        (self.transfer.acknowledged, self.transfer.abnormal) = (bsn, 0);
        self.because(Reason::Resynchronized { next: bsn.plus(1), messages: unkept.len() as u64, dropped });
        if !dropped {
            unkept.into_iter().rev().for_each(|(_, octets)| self.transfer.waiting.push_front(octets));
        }
    }

    /// Runs T7 while an acknowledgement is owed, T6 in its place while the far end is busy, and neither in an outage.
    pub(super) fn supervise(&mut self) {
        if !self.outage.is_over() {
            self.stop(Timer::T6);
            self.stop(Timer::T7);
        } else if self.transfer.is_far_end_busy {
            self.stop(Timer::T7);
            if self.outstanding() > 0 && !self.timers.is_running(Timer::T6) {
                self.start(Timer::T6, self.config.t6);
            }
        } else {
            self.stop(Timer::T6);
            if !self.timers.is_running(Timer::T7) {
                self.transfer.watched_since = self.now;
                self.watch_oldest();
            }
        }
    }

    /// §4.2.1: T7 is each message's own, so an acknowledgement of others gives it no more time.
    fn watch_oldest(&mut self) {
        match self.transfer.outstanding.front() {
            Some(&(sent, _)) => {
                self.start(Timer::T7, sent.max(self.transfer.watched_since) + self.config.t7 - self.now)
            }
            None => self.stop(Timer::T7),
        }
    }

    pub(super) fn set_congestion(&mut self, congested: bool) {
        let withheld = std::mem::replace(&mut self.transfer.busy_bsn, congested.then_some(self.transfer.accepted));
        self.because(Reason::Busy(congested));
        self.send_status(if congested { Kind::Busy } else { Kind::BusyEnded });
        if withheld.is_some_and(|bsn| bsn != self.accepted()) {
            self.owe_acknowledgement();
        }
        self.deliver_held();
    }

    /// Takes Busy or Busy Ended. A repeated Busy does not restart T6.
    pub(super) fn handle_busy(&mut self, kind: Kind) {
        let is_busy = kind == Kind::Busy;
        match (std::mem::replace(&mut self.transfer.is_far_end_busy, is_busy), is_busy) {
            (false, true) => self.because(Reason::FarEndBusy { awaited: self.outstanding() > 0 }),
            (true, false) => self.because(Reason::FarEndFree),
            (false, false) => self.ignore(kind),
            (true, true) => {}
        }
        self.supervise();
    }
}
