//! Q.703 §7: initial alignment control.

use ss7lab_wire::mtp2::Kind;

use super::context::Context;
use super::error_rate_monitors::AlignmentMonitor;
use super::{Cause, Reason, State, Timer};

/// How an attempt to align ends.
pub(super) enum Outcome {
    Complete,
    NotPossible(Cause),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    NotAligned,
    Aligned,
    Proving,
    /// Errors have spoilt a proving period. The next good unit, or T4, begins another.
    FurtherProving,
}

/// One attempt to align, from the start order to its outcome.
#[derive(Clone, Debug)]
pub(super) struct InitialAlignment {
    phase: Phase,
    local_emergency: bool,
    /// Either end has asked for the emergency period.
    short_period: bool,
    spoilt_periods: u64,
    monitor: AlignmentMonitor,
}

impl InitialAlignment {
    pub(super) fn start(emergency: bool, cx: &mut Context) -> Self {
        let mut alignment = Self {
            phase: Phase::NotAligned,
            local_emergency: emergency,
            short_period: emergency,
            spoilt_periods: 0,
            monitor: AlignmentMonitor::default(),
        };
        alignment.enter(Phase::NotAligned, Cause::Started, cx);
        cx.start(Timer::T2, cx.config.t2);
        alignment
    }

    pub(super) fn state(&self) -> State {
        match self.phase {
            Phase::NotAligned => State::NotAligned,
            Phase::Aligned => State::Aligned,
            Phase::Proving | Phase::FurtherProving => State::Proving,
        }
    }

    /// The status to send.
    pub(super) fn status(&self) -> Kind {
        match self.phase {
            Phase::NotAligned => Kind::Sio,
            _ if self.local_emergency => Kind::Sie,
            _ => Kind::Sin,
        }
    }

    pub(super) fn errors(&self) -> u64 {
        self.monitor.errors()
    }

    /// A proving period has been aborted, and the monitor rests until the next begins.
    pub(super) fn is_between_periods(&self) -> bool {
        self.phase == Phase::FurtherProving
    }

    pub(super) fn handle_emergency(&mut self, cx: &mut Context) {
        self.local_emergency = true;
        cx.because(Reason::Emergency(true));
        self.shorten_period(cx);
    }

    /// `fresh` says that the unit differs from the one before.
    pub(super) fn handle_unit(&mut self, kind: Kind, fresh: bool, cx: &mut Context) -> Option<Outcome> {
        let cause = Cause::Received(kind);
        if kind == Kind::Sie {
            self.shorten_period(cx);
        }
        match (self.phase, kind) {
            (Phase::NotAligned, Kind::Sios) => {}
            (_, Kind::Sios) => return Some(Outcome::NotPossible(cause)),
            (Phase::NotAligned, Kind::Sio | Kind::Sin | Kind::Sie)
            | (Phase::Proving | Phase::FurtherProving, Kind::Sio) => {
                cx.stop(Timer::T2);
                cx.stop(Timer::T4);
                self.enter(Phase::Aligned, cause, cx);
                cx.start(Timer::T3, cx.config.t3);
            }
            (Phase::Aligned, Kind::Sin | Kind::Sie) => {
                cx.stop(Timer::T3);
                self.spoilt_periods = 0;
                self.enter(Phase::Proving, cause, cx);
                self.prove(cx);
            }
            (Phase::FurtherProving, _) => self.prove(cx),
            (_, Kind::Sio | Kind::Sin | Kind::Sie) => {}
            _ if fresh => cx.because(Reason::UnitIgnored { kind, state: self.state() }),
            _ => {}
        }
        None
    }

    /// Takes a bad unit, or sixteen octets of octet counting.
    pub(super) fn handle_error(&mut self, cx: &mut Context) -> Option<Outcome> {
        if self.phase != Phase::Proving || !self.monitor.handle_error(self.short_period, &cx.config) {
            return None;
        }
        self.spoilt_periods += 1;
        self.phase = Phase::FurtherProving;
        cx.because(Reason::ProvingAborted { errors: self.errors(), attempt: self.spoilt_periods });
        (self.spoilt_periods >= cx.config.proving_attempts).then_some(Outcome::NotPossible(Cause::ProvingFailed))
    }

    pub(super) fn handle_expiry(&mut self, timer: Timer, cx: &mut Context) -> Option<Outcome> {
        match (timer, self.phase) {
            (Timer::T4, Phase::FurtherProving) => {
                self.prove(cx);
                None
            }
            (Timer::T4, _) => Some(Outcome::Complete),
            _ => Some(Outcome::NotPossible(Cause::Expired(timer))),
        }
    }

    fn shorten_period(&mut self, cx: &mut Context) {
        let was_short = std::mem::replace(&mut self.short_period, true);
        if !was_short && self.state() == State::Proving {
            self.prove(cx);
        }
    }

    fn prove(&mut self, cx: &mut Context) {
        self.phase = Phase::Proving;
        self.monitor = AlignmentMonitor::default();
        let period = if self.short_period { cx.config.t4e } else { cx.config.t4n };
        let again = cx.timers.is_running(Timer::T4) || self.spoilt_periods > 0;
        cx.because(Reason::ProvingBegun { emergency: self.short_period, period, again });
        cx.start(Timer::T4, period);
    }

    fn enter(&mut self, phase: Phase, cause: Cause, cx: &mut Context) {
        self.phase = phase;
        cx.because(Reason::Entered { state: self.state(), cause });
    }
}
