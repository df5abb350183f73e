//! Release, normal (Q.724 §1.14) and abnormal (§6).

use ss7lab_wire::tup::{Cic, Kind};

use super::circuit::Call;
use super::{Alert, Fault, Group, State, Timer, Why};
use crate::exchange::Failure;

impl Group {
    /// Ends whatever the circuit carries, with no signal.
    pub(super) fn drop_call(&mut self, cic: Cic, next: State) {
        self.disconnect(cic, None);
        self.at(cic).call = Call::default();
        self.enter(cic, next);
    }

    pub(super) fn clear_forward(&mut self, cic: Cic) {
        self.drop_call(cic, State::Releasing);
        self.signal(Kind::Clf, cic);
        self.start(Timer::T7, cic);
        self.start(Timer::T6, cic);
    }

    /// Only the calling end can release a circuit. The called end asks it to, with a failure signal.
    pub(super) fn refuse(&mut self, cic: Cic, signal: Kind) {
        self.drop_call(cic, State::Refused);
        self.signal(signal, cic);
        let timers: &[Timer] = if signal == Kind::Cfl { &[Timer::T5, Timer::T4] } else { &[Timer::T3] };
        timers.iter().for_each(|&timer| self.start(timer, cic));
    }

    pub(super) fn receive_clear_forward(&mut self, cic: Cic) {
        let state = self.at(cic).state;
        match state {
            State::Idle | State::Releasing => {
                self.because(cic, Why::AlreadyIdle);
                self.signal(Kind::Rlg, cic);
            }
            State::Resetting => {
                self.finish_reset(cic, Kind::Clf);
                self.signal(Kind::Rlg, cic);
            }
            _ if state.is_outgoing() || matches!(state, State::Withdrawing(_)) => self.unreasonable(cic, Kind::Clf),
            _ if self.at(cic).jammed => self.withdraw(cic, Kind::Rlg),
            _ => {
                self.because(cic, Why::ClearedForward);
                self.drop_call(cic, State::Idle);
                self.signal(Kind::Rlg, cic);
            }
        }
    }

    pub(super) fn receive_release_guard(&mut self, cic: Cic) {
        match self.at(cic).state {
            State::Idle => self.because(cic, Why::Discarded(Kind::Rlg, State::Idle)),
            State::Releasing => {
                self.because(cic, Why::Released);
                self.enter(cic, State::Idle);
            }
            State::Resetting => self.finish_reset(cic, Kind::Rlg),
            _ => self.unreasonable(cic, Kind::Rlg),
        }
    }

    /// §6.2.1 and §6.2.2: the circuit is blocked before the signal that would let the far end use it again.
    pub(super) fn withdraw(&mut self, cic: Cic, then: Kind) {
        self.because(cic, Why::CannotRelease);
        self.drop_call(cic, State::Withdrawing(then));
        self.at(cic).fault = Some(Fault::CannotRelease);
        self.block(cic, true);
        self.alert(cic, Alert::CannotRelease);
        self.start(Timer::Guard, cic);
    }

    pub(super) fn finish_withdrawing(&mut self, cic: Cic) {
        let State::Withdrawing(then) = self.at(cic).state else { return };
        self.because(cic, Why::Withdrawn);
        if then == Kind::Clf {
            return self.clear_forward(cic);
        }
        self.enter(cic, State::Idle);
        self.signal(then, cic);
    }

    pub(super) fn call_timer_expired(&mut self, cic: Cic, timer: Timer) {
        self.because(cic, Why::Expired(timer));
        match timer {
            Timer::T1 | Timer::T3 => self.refuse(cic, Kind::Cfl),
            Timer::Digit => self.refuse(cic, Kind::Adi),
            Timer::T2 => {
                self.disconnect(cic, Some(Failure::Fault));
                self.clear_forward(cic);
            }
            Timer::NoAnswer | Timer::ClearBack => self.clear_forward(cic),
            Timer::T4 | Timer::T6 => {
                self.signal(if timer == Timer::T4 { Kind::Cfl } else { Kind::Clf }, cic);
                self.start(timer, cic);
            }
            // T5, T7 and the guard.
            _ => {
                self.reset(cic);
                self.alert(cic, Alert::NoResponse);
            }
        }
    }
}
