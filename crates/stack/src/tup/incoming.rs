//! The called end of a call (Q.724 §1), and of a continuity check (§7).

use ss7lab_wire::tup::{Cic, Kind, Message, TEST_CALL, field};

use super::circuit::Call;
use super::data::signal_for;
use super::{Group, State, Timer, Why};
use crate::exchange::{Destination, Failure, Indication, Offer};

impl Group {
    pub(super) fn receive_on_incoming(&mut self, message: Message) {
        let (cic, kind) = (message.cic, message.kind);
        let (state, awaits_continuity) = (self.at(cic).state, self.at(cic).call.awaits_continuity);
        match (state, kind) {
            (State::Idle | State::Suspect, Kind::Iam | Kind::Iai) => self.accept(message),
            (State::Collecting, Kind::Sam | Kind::Sao) => {
                self.at(cic).call.digits += &message.read(field::DIGITS);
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
        if self.at(cic).is_locally_blocked() && initial.read(field::CATEGORY) != TEST_CALL {
            self.because(cic, Why::SeizedWhileBlocked);
            return self.block_again(&[cic], true);
        }
        let continuity = initial.read(field::CONTINUITY);
        self.enter(cic, State::Collecting);
        self.at(cic).call = Call {
            awaits_continuity: matches!(continuity, 1 | 2),
            suppressor: initial.read(field::ECHO),
            digits: initial.read(field::DIGITS),
            initial: Some(initial),
            ..Call::default()
        };
        if self.at(cic).call.awaits_continuity {
            self.because(cic, Why::AwaitingContinuity { looped: continuity == 1 });
            self.start(Timer::T1, cic);
        }
        self.analyse(cic);
    }

    /// Asks call control where the digits so far lead.
    fn analyse(&mut self, cic: Cic) {
        let Call { initial: Some(initial), digits, .. } = &self.at(cic).call else { return };
        let offer = Offer {
            signals: digits.clone(),
            digital: initial.read(field::DIGITAL),
            closed_user_group: initial.read(field::HAS_CUG).then(|| initial.read(field::CUG) as u32),
        };
        self.indications.push_back(Indication::Address(cic, offer));
    }

    pub(super) fn put_through(&mut self, cic: Cic, destination: Destination) {
        let awaits_continuity = self.at(cic).call.awaits_continuity;
        self.stop(Timer::Digit, cic);
        match destination {
            Destination::Incomplete => {
                self.because(cic, Why::AwaitingDigits);
                self.start(Timer::Digit, cic);
            }
            // The bell must not ring, nor the caller be turned away, until the path is known to be sound.
            _ if awaits_continuity => {}
            Destination::Pending => self.start(Timer::Guard, cic),
            Destination::Refused(failure @ (Failure::NoCircuit | Failure::NetworkCongestion | Failure::Fault))
                if self.config.completes_before_failure =>
            {
                self.because(cic, Why::CompleteSoFar);
                // Congestion cannot follow word that the line is free, but a fault can.
                self.complete_address(cic, failure == Failure::Fault);
                self.turn_away(cic, failure);
            }
            Destination::Refused(failure) => self.turn_away(cic, failure),
            Destination::Telephone(telephone) => self.ring(cic, Some(telephone)),
            Destination::Onward => self.ring(cic, None),
        }
    }

    fn turn_away(&mut self, cic: Cic, failure: Failure) {
        let signal = signal_for(failure);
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
            .carrying(field::ACM_TYPE, self.config.data.address_complete)
            .carrying(field::FREE, is_free && self.config.says_free)
            .carrying(field::ECHO, self.at(cic).call.suppressor);
        self.send(complete);
    }
}
