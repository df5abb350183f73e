//! The checking end of a continuity check (Q.724 §7), and the pilot of a carrier system (§9).

use ss7lab_wire::tup::{Cic, Kind};

use super::circuit::{Check, MAINTENANCE};
use super::{Alert, Fault, Group, Retry, State, Timer, Why};
use crate::exchange::CircuitGroup;

impl Group {
    pub(super) fn test_continuity(&mut self, cic: Cic) {
        match self.standing(cic).obstacle(true) {
            Some(refusal) => self.because(cic, Why::NotPlaced(refusal)),
            None => self.request_loop(cic),
        }
    }

    pub(super) fn retest(&mut self, cic: Cic, timer: Timer) {
        self.because(cic, Why::Expired(timer));
        self.request_loop(cic);
    }

    fn request_loop(&mut self, cic: Cic) {
        self.enter(cic, State::Testing);
        self.begin_check(cic);
        self.signal(Kind::Ccr, cic);
    }

    pub(super) fn begin_check(&mut self, cic: Cic) {
        self.because(cic, Why::CheckBegun);
        self.at(cic).call.check = Check::Sending;
        self.start(Timer::T8, cic);
        if self.at(cic).hears_check_tone {
            self.start(Timer::Recognition, cic);
        }
    }

    pub(super) fn check_tone_changed(&mut self, cic: Cic, present: bool) {
        self.at(cic).hears_check_tone = present;
        match (self.at(cic).call.check, present) {
            (Check::Sending, true) => self.start(Timer::Recognition, cic),
            (Check::Sending, false) => self.stop(Timer::Recognition, cic),
            (Check::Fading, false) => {
                self.because(cic, Why::ToneGone);
                self.at(cic).call.check = Check::None;
            }
            _ => {}
        }
    }

    pub(super) fn check_passed(&mut self, cic: Cic) {
        self.because(cic, Why::CheckPassed);
        if self.at(cic).state == State::Testing {
            return self.clear_forward(cic);
        }
        self.stop(Timer::T8, cic);
        self.at(cic).call.check = Check::Fading;
        if !self.at(cic).call.awaits_continuity {
            self.signal(Kind::Cot, cic);
        }
    }

    pub(super) fn previous_check_passed(&mut self, cic: Cic) {
        self.because(cic, Why::PreviousCheckPassed);
        self.at(cic).call.awaits_continuity = false;
        if self.at(cic).call.check != Check::Sending {
            self.signal(Kind::Cot, cic);
        }
    }

    pub(super) fn check_failed(&mut self, cic: Cic) {
        let failures = self.at(cic).call.failed_checks + 1;
        self.because(cic, Why::CheckFailed { failures });
        let caller = self.take_unanswered_caller(cic);
        self.drop_call(cic, State::AwaitingRetest);
        self.at(cic).call.failed_checks = failures;
        self.signal(Kind::Ccf, cic);
        self.start(if caller.is_some() { Timer::T9 } else { Timer::T10 }, cic);
        if failures == 2 {
            self.alert(cic, Alert::Continuity);
        }
        self.repeat_attempt(caller, cic, Retry::Continuity);
    }

    /// A change counts only once it has lasted.
    pub(super) fn pilot_changed(&mut self, cic: Cic, present: bool) {
        let circuit = self.at(cic);
        if std::mem::replace(&mut circuit.pilot_lost, !present) != present {
            return;
        }
        let is_taken_as_lost = matches!(circuit.fault, Some(Fault::Pilot { .. }));
        if is_taken_as_lost == present { self.start(Timer::Pilot, cic) } else { self.stop(Timer::Pilot, cic) }
    }

    pub(super) fn pilot_settled(&mut self, cic: Cic) {
        let circuit = self.at(cic);
        match (circuit.pilot_lost, circuit.fault) {
            (true, None) => {
                circuit.fault = Some(Fault::Pilot { was_blocked: circuit.local[MAINTENANCE] });
                self.because(cic, Why::Pilot { present: false });
                self.block(cic, true);
                self.alert(cic, Alert::PilotLost);
            }
            (false, Some(Fault::Pilot { was_blocked })) => {
                circuit.fault = None;
                self.because(cic, Why::Pilot { present: true });
                if !was_blocked {
                    self.block(cic, false);
                }
            }
            _ => {}
        }
    }
}
