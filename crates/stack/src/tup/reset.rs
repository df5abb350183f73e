//! The reset of one circuit or a group (Q.724 §1.15).

use ss7lab_wire::tup::{Cic, Kind, Message, field};

use super::blocking::span;
use super::circuit::MAINTENANCE;
use super::repetition::group_message;
use super::{Group, Retry, State, Why};

impl Group {
    pub(super) fn reset(&mut self, cic: Cic) {
        self.drop_call(cic, State::Resetting);
        self.request(Kind::Rsc, cic, 0, vec![cic]);
    }

    pub(super) fn finish_reset(&mut self, cic: Cic, answer: Kind) {
        self.because(cic, Why::Acknowledged(answer));
        self.stop_awaiting(Kind::Rsc, cic);
        self.enter(cic, State::Idle);
        self.repeat_maintenance_blocking(cic);
    }

    /// An RSC wipes out what either end knew of the other's maintenance blocking.
    fn repeat_maintenance_blocking(&mut self, cic: Cic) {
        if self.at(cic).local[MAINTENANCE] {
            self.because(cic, Why::StillBlocked);
            self.block(cic, true);
        }
    }

    pub(super) fn receive_reset(&mut self, cic: Cic) {
        let state = self.at(cic).state;
        self.at(cic).remote[MAINTENANCE] = false;
        self.repeat_maintenance_blocking(cic);
        self.because(cic, Why::FarResets { outgoing: state.is_outgoing() });
        if state.is_outgoing() {
            let caller = self.take_unanswered_caller(cic);
            self.clear_forward(cic);
            return self.repeat_attempt(caller, cic, Retry::Reset);
        }
        if state != State::Resetting {
            self.drop_call(cic, State::Idle);
        }
        self.signal(Kind::Rlg, cic);
    }

    /// Makes circuits idle with no signal for each. Returns the callers who may try again.
    pub(super) fn clear_silently(&mut self, circuits: &[Cic]) -> Vec<(Cic, Option<usize>)> {
        let mut callers = Vec::new();
        for &cic in circuits {
            if self.at(cic).state != State::Resetting {
                callers.push((cic, self.take_unanswered_caller(cic)));
                self.drop_call(cic, State::Idle);
            }
        }
        callers
    }

    pub(super) fn reset_group(&mut self, first: Cic, range: u8) {
        self.because(first, Why::Resets { group: true });
        let callers = self.clear_silently(&span(first, range));
        self.request(Kind::Grs, first, range, span(first, range));
        callers.into_iter().for_each(|(cic, caller)| self.repeat_attempt(caller, cic, Retry::Reset));
    }

    pub(super) fn finish_group_reset(&mut self, circuits: &[Cic], blocked_by_far_end: &[Cic]) {
        circuits.iter().for_each(|&cic| self.at(cic).remote[MAINTENANCE] = blocked_by_far_end.contains(&cic));
        self.block_again(circuits, true);
    }

    pub(super) fn receive_group_reset(&mut self, message: &Message) {
        let circuits = message.marked();
        self.because(message.cic, Why::FarResetsGroup);
        let callers = self.clear_silently(&circuits);
        circuits.iter().for_each(|&cic| self.at(cic).remote = [false; 3]);
        // The answer tells of maintenance blocking. The other kinds need messages of their own.
        self.block_again(&circuits, false);
        let blocked: Vec<_> = circuits.into_iter().filter(|&cic| self.at(cic).local[MAINTENANCE]).collect();
        self.send(group_message(Kind::Gra, message.cic, message.read(field::RANGE) as u8, &blocked));
        callers.into_iter().for_each(|(cic, caller)| self.repeat_attempt(caller, cic, Retry::Reset));
    }
}
