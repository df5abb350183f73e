//! §4.1.4: processor outage, and the exchange on stream 1 that ends one.
//!
//! The end that recovers sends Processor Recovered, the other answers with Ready, and the first closes with a Ready of
//! its own. Each BSN says what its sender has kept, and the other end numbers on from there (Figure 16).

use std::collections::VecDeque;

use ss7lab_wire::sigtran::m2pa::{Body, DATA_STREAM, Fsn, Kind, Message};
use ss7lab_wire::time::Time;

use super::terminal::Phase;
use super::{Cause, Reason, Recovery, Terminal};
use crate::mtp2::{Indication, Timer};

/// A Ready that the far end owes on stream 1. The two look alike, and only their order tells them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Owed {
    /// To this end's Processor Recovered.
    Answer,
    /// To this end's answer.
    Closing,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Outage {
    local: bool,
    remote: bool,
    /// When the link last left service for an outage.
    since: Time,
    /// What has been settled for this outage.
    recovery: Option<Recovery>,
    owed: VecDeque<Owed>,
    /// How many of those are answers.
    unanswered: usize,
}

impl Outage {
    pub(super) fn is_over(&self) -> bool {
        !self.local && !self.remote && !self.is_resynchronizing()
    }

    pub(super) fn is_resynchronizing(&self) -> bool {
        self.unanswered > 0
    }

    /// A local outage lasts through any failure of the link.
    pub(super) fn abandon(&mut self) {
        *self = Self { local: self.local, ..Self::default() };
    }

    /// Data from a far end that owes only a closing Ready shows that it has left that out.
    pub(super) fn handle_data(&mut self) {
        if self.owed.front() == Some(&Owed::Closing) {
            self.owed.pop_front();
        }
    }
}

impl Terminal {
    /// It lasts until it is cleared, through any failure and new start of the link.
    pub fn has_local_outage(&self) -> bool {
        self.outage.local
    }

    /// Whether the far end has sent Processor Outage, and no Processor Recovered since.
    pub fn has_remote_outage(&self) -> bool {
        self.outage.remote
    }

    /// Level 3's Flush or Continue, during an outage at either end. A flush empties the buffers at once. With
    /// neither, [`Config::flush_after`](super::Config::flush_after) decides when the outage ends.
    pub fn handle_recovery(&mut self, now: Time, recovery: Recovery) {
        self.now = now;
        if self.phase < Phase::Proved || self.outage.is_over() {
            return self.ignore_order();
        }
        self.settle(recovery);
    }

    pub(super) fn begin_local_outage(&mut self) {
        let was_over = self.outage.is_over();
        self.outage.local = true;
        if self.phase < Phase::Proved {
            return self.because(Reason::LocalOutage(true));
        }
        if self.config.outage_stops_link {
            return self.fail(Cause::LocalOutage(true));
        }
        self.begin_outage(was_over, Cause::LocalOutage(true));
        self.because(Reason::OutageAnnounced(true));
        self.send_status(Kind::ProcessorOutage);
    }

    /// In place of the Ready at the end of proving.
    pub(super) fn announce_outage(&mut self) {
        self.outage.since = self.now;
        self.send_status(Kind::ProcessorOutage);
    }

    pub(super) fn end_local_outage(&mut self) {
        self.outage.local = false;
        if self.phase < Phase::Proved {
            return self.because(Reason::LocalOutage(false));
        }
        self.settle_by_length();
        self.deliver_held();
        self.outage.owed.push_back(Owed::Answer);
        self.outage.unanswered += 1;
        self.note_state(Cause::LocalOutage(false));
        self.because(Reason::OutageAnnounced(false));
        self.send_with_account(Kind::ProcessorRecovered);
    }

    /// It also ends the far end's proving, as SIPO does.
    pub(super) fn begin_remote_outage(&mut self, bsn: Fsn) {
        self.take_acknowledgement(bsn);
        let was_over = self.outage.is_over();
        if !std::mem::replace(&mut self.outage.remote, true) {
            self.stop(Timer::T1);
            self.phase = Phase::InService;
            self.begin_outage(was_over, Cause::Received(Kind::ProcessorOutage));
            self.because(Reason::RemoteOutage(true));
            self.indicate(Indication::RemoteOutage);
        }
    }

    pub(super) fn end_remote_outage(&mut self, bsn: Fsn) {
        if !std::mem::take(&mut self.outage.remote) {
            return self.ignore(Kind::ProcessorRecovered);
        }
        self.because(Reason::RemoteOutage(false));
        self.settle_by_length();
        self.resynchronize(bsn, self.outage.recovery == Some(Recovery::Flush));
        // The answer cannot acknowledge these, so the far end will give their numbers to other messages.
        self.transfer.held.clear();
        self.outage.owed.push_back(Owed::Closing);
        self.note_state(Cause::Received(Kind::ProcessorRecovered));
        self.send_with_account(Kind::Ready);
        self.indicate(Indication::RemoteRecovered);
    }

    pub(super) fn handle_ready_after_outage(&mut self, ready: &Message) {
        match self.outage.owed.pop_front() {
            Some(Owed::Answer) => {
                self.outage.unanswered -= 1;
                // What crossed the Processor Recovered counts only if the far end has not taken its number back.
                self.transfer.held.truncate(ready.fsn.since(self.accepted()));
                self.resynchronize(ready.bsn, self.outage.recovery == Some(Recovery::Flush));
                self.handle_far_end_ready(Kind::Ready);
                self.note_state(Cause::Received(Kind::Ready));
                self.send_with_account(Kind::Ready);
                self.deliver_held();
            }
            // Data may have left since, so this BSN only acknowledges.
            Some(Owed::Closing) => self.take_acknowledgement(ready.bsn),
            None if self.phase == Phase::Proved => self.handle_ready(),
            None => self.ignore(Kind::Ready),
        }
    }

    fn begin_outage(&mut self, was_over: bool, cause: Cause) {
        if was_over {
            self.outage.since = self.now;
        }
        self.outage.recovery.take_if(|it| was_over || *it == Recovery::Continue);
        self.note_state(cause);
        self.supervise();
    }

    /// Q.703 §8: after a long outage the old messages are flushed, after a short one they go on.
    fn settle_by_length(&mut self) {
        if self.outage.recovery.is_none() && self.now - self.outage.since >= self.config.flush_after {
            self.settle(Recovery::Flush);
        }
    }

    /// What has been sent stays until the far end has said how much of it arrived.
    fn settle(&mut self, recovery: Recovery) {
        self.outage.recovery = Some(recovery);
        let messages = match recovery {
            Recovery::Flush => self.transfer.held.drain(..).len() + self.transfer.waiting.drain(..).len(),
            Recovery::Continue => 0,
        };
        self.because(Reason::Recovering { recovery, messages: messages as u64 });
    }

    /// The BSN must be that of the last message kept, even while this end is congested.
    fn send_with_account(&mut self, kind: Kind) {
        self.transfer.acknowledge_all();
        self.send_on(DATA_STREAM, Body::of(kind));
    }
}
