//! §4.1.3: link alignment, after Q.703 §7.

use ss7lab_wire::sigtran::m2pa::{Body, Kind, Message, STATUS_STREAM};

use super::terminal::{Pause, Phase};
use super::transfer::Transfer;
use super::{Cause, Reason, Terminal};
use crate::mtp2::{Indication, Timer};

/// The most statuses kept from a far end that has finished proving first. Only one that flaps sends more than a few.
const MOST_EARLY: usize = 64;

#[derive(Clone, Debug, Default)]
pub(super) struct Alignment {
    /// It lasts for one attempt.
    emergency: bool,
    /// Either end has asked for the emergency period.
    short_period: bool,
    /// The far end's latest status of alignment, which level 2 would be hearing still.
    heard: Option<Kind>,
    /// What the far end has sent since its own proving ended, each with its stream.
    early: Vec<(u16, Message)>,
    /// The proving statuses sent, from which each gets a filler of its own.
    provings: u8,
}

impl Alignment {
    pub(super) fn abandon(&mut self) {
        *self = Self { heard: self.heard, ..Self::default() };
    }

    pub(super) fn forget_far_end(&mut self) {
        self.heard = None;
    }
}

impl Terminal {
    /// With no association yet, T2 limits the wait for one too.
    pub(super) fn begin_alignment(&mut self) {
        self.transfer = Transfer::default();
        self.alignment.short_period = self.alignment.emergency;
        self.enter(Phase::NotAligned, Cause::Started);
        self.start(Timer::T2, self.config.t2);
        self.send_status(Kind::Alignment);
        if self.alignment.heard == Some(Kind::Alignment) && self.remembers_alignment() {
            self.handle_alignment_status(Kind::Alignment);
        }
    }

    /// With no proving there is no choice: the far end's next status is Ready, which means nothing to an end that is
    /// not aligned.
    fn remembers_alignment(&self) -> bool {
        self.config.remember_alignment || !self.config.proving
    }

    pub(super) fn set_emergency(&mut self, emergency: bool) {
        let is_news = std::mem::replace(&mut self.alignment.emergency, emergency) != emergency;
        self.because(Reason::Emergency(emergency));
        if is_news && self.phase > Phase::OutOfService && !self.shorten_period() && self.phase >= Phase::Aligned {
            self.send_proving();
        }
    }

    /// Takes Out of Service, Alignment or a proving status, in any state.
    pub(super) fn handle_alignment_status(&mut self, kind: Kind) {
        let (before, cause) = (self.alignment.heard.replace(kind), Cause::Received(kind));
        if kind == Kind::ProvingEmergency && (Phase::NotAligned..Phase::Proved).contains(&self.phase) {
            self.shorten_period();
        }
        match (self.phase, kind) {
            (Phase::OutOfService, _) if before == Some(kind) => {}
            (Phase::OutOfService | Phase::NotAligned, Kind::OutOfService) => {}
            (Phase::OutOfService, Kind::Alignment) if self.remembers_alignment() => {
                self.because(Reason::Remembered(kind));
            }
            (Phase::OutOfService, _) => self.ignore(kind),
            (_, Kind::OutOfService) => self.fail(cause),
            (Phase::NotAligned, _) if !self.config.proving => {
                self.stop(Timer::T2);
                self.complete_alignment(cause);
            }
            (Phase::NotAligned, _) | (Phase::Proving, Kind::Alignment) => {
                self.stop(Timer::T2);
                self.stop(Timer::T4);
                self.pauses.stop(Pause::Proving);
                self.alignment.early.clear();
                self.enter(Phase::Aligned, cause);
                self.start(Timer::T3, self.config.t3);
                self.send_proving();
            }
            (Phase::Aligned, Kind::ProvingNormal | Kind::ProvingEmergency) => {
                self.stop(Timer::T3);
                self.enter(Phase::Proving, cause);
                self.prove();
            }
            (Phase::Aligned | Phase::Proving, _) => {}
            // The far end has yet to finish. Its data may even have overtaken these, on the other stream.
            (Phase::Proved, _) if kind.is_proving() => {}
            _ if before == Some(kind) || kind.is_proving() && before.is_some_and(Kind::is_proving) => {}
            _ => self.fail(cause),
        }
    }

    /// Returns whether that began a new period.
    fn shorten_period(&mut self) -> bool {
        let begins = !std::mem::replace(&mut self.alignment.short_period, true) && self.phase == Phase::Proving;
        if begins {
            self.prove();
        }
        begins
    }

    fn prove(&mut self) {
        let emergency = self.alignment.short_period;
        let period = if emergency { self.config.t4e } else { self.config.t4n };
        self.because(Reason::ProvingBegun { emergency, period, again: self.timers.is_running(Timer::T4) });
        self.start(Timer::T4, period);
        self.send_proving();
    }

    /// §2.3.2.1: the filler varies from one to the next.
    pub(super) fn send_proving(&mut self) {
        let kind = if self.alignment.emergency { Kind::ProvingEmergency } else { Kind::ProvingNormal };
        self.alignment.provings = self.alignment.provings.wrapping_add(1);
        let octets = (0..self.config.filler).map(|at| self.alignment.provings.wrapping_add(at as u8)).collect();
        self.send_on(STATUS_STREAM, Body { kind, octets });
        if self.phase == Phase::Proving {
            self.pauses.start(Pause::Proving, self.now, self.config.proving_interval);
        }
    }

    /// The far end need not say it again.
    pub(super) fn keep_until_proved(&mut self, stream: u16, message: Message) {
        let (early, kind) = (&mut self.alignment.early, message.kind());
        if early.len() >= MOST_EARLY {
            self.ignore(kind);
        } else if early.last().is_none_or(|(on, last)| (*on, last.kind()) != (stream, kind)) {
            early.push((stream, message));
            self.because(Reason::Remembered(kind));
        }
    }

    pub(super) fn complete_alignment(&mut self, cause: Cause) {
        if self.has_local_outage() && self.config.outage_stops_link {
            return self.fail(Cause::LocalOutage(true));
        }
        self.pauses.stop(Pause::Proving);
        self.enter(Phase::Proved, cause);
        self.start(Timer::T1, self.config.t1);
        if self.has_local_outage() {
            self.announce_outage()
        } else {
            self.send_status(Kind::Ready)
        }
        for (stream, message) in std::mem::take(&mut self.alignment.early) {
            self.handle_message(self.now, stream, message);
        }
    }

    /// The Ready of stream 0, which may be repeated.
    pub(super) fn handle_ready(&mut self) {
        self.alignment.heard = Some(Kind::Ready);
        self.handle_far_end_ready(Kind::Ready);
    }

    /// Ready and User Data both show that the far end has finished proving.
    pub(super) fn handle_far_end_ready(&mut self, kind: Kind) {
        if self.phase == Phase::Proved {
            self.stop(Timer::T1);
            self.enter(Phase::InService, Cause::Received(kind));
            self.indicate(Indication::InService);
        }
    }
}
