//! The blocking (Q.764 §2.8.2) and the reset (§2.9.3.1) of one circuit, each repeated until it is answered.

use ss7lab_wire::isup::{Cause, Cic, Kind};

use super::{Alert, Group, Output, State, Timer, Why};
use crate::exchange::Retry;

/// A message, the timer that repeats it at first, and the one that alerts the staff and repeats it from then on.
const REPEATS: [(Kind, Timer, Timer); 3] =
    [(Kind::Blo, Timer::T12, Timer::T13), (Kind::Ubl, Timer::T14, Timer::T15), (Kind::Rsc, Timer::T16, Timer::T17)];

impl Group {
    pub(super) fn repeat(&mut self, cic: Cic, timer: Timer) {
        let Some((kind, short, long)) = REPEATS.into_iter().find(|it| [it.1, it.2].contains(&timer)) else { return };
        // The short timer runs until the long one first expires, so the staff are told once.
        let alerts = timer == long && self.timers.is_running((short, cic));
        self.stop(short, cic);
        self.signal(kind, cic);
        self.start(timer, cic);
        self.outputs.extend(alerts.then_some(Output::Alert(cic, Alert::NoResponse)));
    }

    pub(super) fn block(&mut self, cic: Cic, on: bool) {
        let (kind, short, long) = REPEATS[usize::from(!on)];
        self.settle_blocking(cic, on);
        self.at(cic).awaits_acknowledgement = true;
        self.signal(kind, cic);
        self.start(long, cic);
        self.start(short, cic);
    }

    /// This end's blocking stands so, and nothing more need be sent of it.
    pub(super) fn settle_blocking(&mut self, cic: Cic, on: bool) {
        let circuit = self.at(cic);
        (circuit.is_locally_blocked, circuit.awaits_acknowledgement) = (on, false);
        [Timer::T12, Timer::T13, Timer::T14, Timer::T15].into_iter().for_each(|timer| self.stop(timer, cic));
    }

    pub(super) fn receive_blocking(&mut self, cic: Cic, on: bool) {
        self.because(cic, Why::FarBlocks { on });
        self.at(cic).is_remotely_blocked = on;
        self.signal(if on { Kind::Bla } else { Kind::Uba }, cic);
        // §2.8.2.1: a call that has had no backward message goes elsewhere. One that has is left to finish.
        if on && self.at(cic).state == State::Seized && !self.at(cic).call.is_test {
            self.because(cic, Why::MovesOff);
            self.dislodge(cic, Retry::Blocked);
            self.release(cic, Cause::NORMAL_UNSPECIFIED);
        }
    }

    pub(super) fn receive_blocking_acknowledgement(&mut self, cic: Cic, kind: Kind) {
        let circuit = self.at(cic);
        let (state, blocked) = (circuit.state, circuit.is_locally_blocked);
        match ((kind == Kind::Bla) == blocked, circuit.awaits_acknowledgement) {
            (true, true) => {
                self.because(cic, Why::Acknowledged(kind));
                self.settle_blocking(cic, blocked);
            }
            // It says nothing new, or it answers a message that a later one has overruled.
            (true, false) | (false, true) => self.because(cic, Why::Discarded(kind, state)),
            (false, false) => {
                self.because(cic, Why::Contradicted(kind));
                self.block(cic, blocked);
            }
        }
    }

    /// Resets the circuit. A call on it that has had no backward message tries another.
    pub(super) fn reset_and_try_again(&mut self, cic: Cic, cause: Retry) {
        self.dislodge(cic, cause);
        self.send_reset(cic);
        self.start(Timer::T16, cic);
    }

    /// This end forgets the far end's blocking, since that end will state it again before its RLC.
    pub(super) fn send_reset(&mut self, cic: Cic) {
        self.drop_call(cic, State::Resetting, None);
        self.at(cic).is_remotely_blocked = false;
        self.signal(Kind::Rsc, cic);
        self.start(Timer::T17, cic);
    }

    pub(super) fn finish_reset(&mut self, cic: Cic) {
        self.because(cic, Why::Acknowledged(Kind::Rlc));
        self.enter(cic, State::Idle);
        self.block_again(cic);
    }

    pub(super) fn receive_reset(&mut self, cic: Cic) {
        self.at(cic).is_remotely_blocked = false;
        self.block_again(cic);
        self.because(cic, Why::FarResets);
        if self.at(cic).state != State::Resetting {
            self.dislodge(cic, Retry::Reset);
            self.drop_call(cic, State::Idle, None);
        }
        self.signal(Kind::Rlc, cic);
    }

    /// An RSC wipes out what either end knew of the other's blocking.
    fn block_again(&mut self, cic: Cic) {
        if self.at(cic).is_locally_blocked {
            self.because(cic, Why::StillBlocked);
            self.block(cic, true);
        }
    }
}
