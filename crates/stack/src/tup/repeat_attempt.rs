//! The automatic repeat attempt (Q.724 §3).

use ss7lab_wire::tup::Cic;

use super::{Output, Refusal, RepeatOrder, Retry, State, UserPart, Why};
use crate::exchange::TELEPHONES;

impl UserPart {
    /// Takes the caller off a circuit on which no backward signal has come, for a repeat attempt.
    pub(super) fn take_unanswered_caller(&mut self, cic: Cic) -> Option<usize> {
        let circuit = self.at(cic);
        circuit.call.telephone.take_if(|_| circuit.state == State::Seized)
    }

    /// The signals that give up the `failed` circuit must be in the outputs already.
    pub(super) fn repeat_attempt(&mut self, caller: Option<usize>, failed: Cic, cause: Retry) {
        let Some(telephone) = caller else { return };
        let subscriber = &self.subscribers[telephone];
        if subscriber.request.only {
            return self.give_up(telephone, failed, Refusal::NoCircuit);
        } else if subscriber.repeats >= self.config.repeat_attempts {
            return self.give_up(telephone, failed, Refusal::TooManyAttempts);
        }
        if self.config.repeat_order == RepeatOrder::AfterRelease && self.awaits_release_guard(failed) {
            self.subscribers[telephone].postponed = Some((failed, cause));
            return;
        }
        // The new circuit may be one that a group message clears, so the IAM must not overtake that.
        let is_for_group = |output: &Output| matches!(output, Output::Message(message) if message.kind.is_group());
        let goes_first = self.config.repeat_order == RepeatOrder::First && !self.outputs.iter().any(is_for_group);
        let overtaken = if goes_first { self.outputs.len() } else { 0 };
        self.subscribers[telephone].repeats += 1;
        self.because(failed, Why::RepeatAttempt(cause));
        self.attempt(telephone, None);
        self.outputs.rotate_left(overtaken);
    }

    pub(super) fn make_postponed_attempts(&mut self) {
        for telephone in 0..TELEPHONES {
            if let Some((failed, cause)) = self.subscribers[telephone].postponed
                && !self.awaits_release_guard(failed)
            {
                self.subscribers[telephone].postponed = None;
                self.repeat_attempt(Some(telephone), failed, cause);
            }
        }
    }

    fn awaits_release_guard(&self, cic: Cic) -> bool {
        self.circuit(cic).is_some_and(|circuit| matches!(circuit.state, State::Releasing | State::Resetting))
    }
}
