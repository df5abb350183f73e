//! The called end of a call (Q.724 §1), and of a continuity check (§7).

use ss7lab_wire::tup::{Cic, Kind, Message, TEST_CALL};

use super::circuit::Call;
use super::{State, Timer, UserPart, Why};
use crate::exchange::Analysis;

impl UserPart {
    pub(super) fn receive_on_incoming(&mut self, message: Message) {
        let (cic, kind) = (message.cic, message.kind);
        let (state, awaits_continuity) = (self.at(cic).state, self.at(cic).call.awaits_continuity);
        match (state, kind) {
            (State::Idle | State::Suspect, Kind::Iam | Kind::Iai) => self.accept(message),
            (State::Collecting, Kind::Sam | Kind::Sao) => {
                self.at(cic).call.digits += message.text("digits");
                self.analyse(cic);
            }
            (State::Collecting, Kind::Cot) if awaits_continuity => {
                self.at(cic).call.awaits_continuity = false;
                self.stop(Timer::T1, cic);
                self.analyse(cic);
            }
            (State::Idle | State::Suspect | State::Looped, Kind::Ccr) => {
                self.because(cic, Why::Looped);
                self.drop_call(cic, State::Looped);
                self.start(Timer::T1, cic);
            }
            (State::Collecting | State::Looped | State::Suspect, Kind::Ccf) => {
                self.because(cic, Why::FarCheckFailed);
                self.drop_call(cic, State::Suspect);
                self.start(Timer::Guard, cic);
            }
            (State::Collecting, Kind::Gsm) => self.because(cic, Why::Discarded(kind, state)),
            _ => self.unreasonable(cic, kind),
        }
    }

    fn accept(&mut self, initial: Message) {
        let cic = initial.cic;
        if self.at(cic).is_locally_blocked() && initial.number("category") != TEST_CALL {
            self.because(cic, Why::SeizedWhileBlocked);
            return self.block_again(&[cic], true);
        }
        let continuity = initial.number("continuity");
        self.enter(cic, State::Collecting);
        self.at(cic).call = Call {
            awaits_continuity: matches!(continuity, 1 | 2),
            suppressor: initial.number("echo") == 1,
            digits: initial.text("digits").into(),
            initial: Some(initial),
            ..Call::default()
        };
        if self.at(cic).call.awaits_continuity {
            self.because(cic, Why::AwaitingContinuity { looped: continuity == 1 });
            self.start(Timer::T1, cic);
        }
        self.analyse(cic);
    }

    fn analyse(&mut self, cic: Cic) {
        let Call { initial: Some(initial), digits, awaits_continuity, .. } = self.at(cic).call.clone() else { return };
        let group = (initial.number("has-cug") == 1).then(|| initial.number("cug") as u32);
        let analysis = self.data.analyse(self.exchange, &digits, initial.number("digital") == 1, group);
        self.stop(Timer::Digit, cic);
        match analysis {
            Analysis::Incomplete => {
                self.because(cic, Why::AwaitingDigits);
                self.start(Timer::Digit, cic);
            }
            // The bell must not ring, nor the caller be turned away, until the path is known to be sound.
            _ if awaits_continuity => {}
            Analysis::Pending => self.start(Timer::Guard, cic),
            Analysis::Refused(signal @ (Kind::Cgc | Kind::Nnc | Kind::Cfl)) if self.config.completes_before_failure => {
                self.because(cic, Why::CompleteSoFar);
                // Congestion cannot follow word that the line is free, but a fault can.
                self.complete_address(cic, signal == Kind::Cfl);
                self.turn_away(cic, signal);
            }
            Analysis::Refused(signal) => self.turn_away(cic, signal),
            Analysis::Telephone(telephone) if self.is_busy(telephone) => self.turn_away(cic, Kind::Ssb),
            Analysis::Telephone(telephone) => self.ring(cic, Some(telephone)),
            Analysis::Onward => self.ring(cic, None),
        }
    }

    fn turn_away(&mut self, cic: Cic, signal: Kind) {
        self.because(cic, Why::Refused(signal));
        self.refuse(cic, signal);
    }

    fn ring(&mut self, cic: Cic, telephone: Option<usize>) {
        self.because(cic, Why::Ringing { onward: telephone.is_none() });
        self.enter(cic, State::Ringing);
        self.at(cic).call.telephone = telephone;
        self.complete_address(cic, telephone.is_some());
        self.start(Timer::Guard, cic);
    }

    fn complete_address(&mut self, cic: Cic, is_free: bool) {
        let complete = Message::new(Kind::Acm, cic)
            .with("type", self.data.address_complete)
            .with("free", is_free && self.config.says_free)
            .with("echo", self.at(cic).call.suppressor);
        self.send(complete);
    }
}
