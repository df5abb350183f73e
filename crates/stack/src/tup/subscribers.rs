//! What the exchange does when its own subscribers lift, dial and hang up.

use ss7lab_wire::tup::{Cic, Kind};

use super::user_part::NO_CIRCUIT;
use super::{Request, Retry, State, Timer, UserPart, Why};
use crate::exchange::{Handset, Tone};

#[derive(Clone, Debug, Default)]
pub(super) struct Subscriber {
    pub lifted: bool,
    pub tone: Option<Tone>,
    /// The call being made, with all its digits so far, kept for a repeat attempt.
    pub request: Request,
    pub repeats: u64,
    /// The circuit whose release a repeat attempt is waiting for.
    pub postponed: Option<(Cic, Retry)>,
}

impl UserPart {
    /// The circuit that carries a telephone's call, and its state.
    pub fn call_of(&self, telephone: usize) -> Option<(Cic, State)> {
        let found = self.circuits().find(|(_, circuit)| circuit.call.telephone == Some(telephone));
        found.map(|(cic, circuit)| (cic, circuit.state))
    }

    pub(super) fn handset(&self, telephone: usize) -> Handset {
        let Subscriber { lifted, tone, .. } = self.subscribers[telephone];
        Handset { lifted, tone, bell: matches!(self.call_of(telephone), Some((_, State::Ringing))) }
    }

    pub(super) fn is_busy(&self, telephone: usize) -> bool {
        self.subscribers[telephone].lifted || self.call_of(telephone).is_some()
    }

    pub(super) fn dial(&mut self, telephone: usize, request: Request) {
        let is_free = self.subscribers[telephone].tone.is_none_or(|tone| tone == Tone::Dial);
        match self.call_of(telephone) {
            _ if request.digits.is_empty() => self.because(NO_CIRCUIT, Why::OrderIgnored),
            Some((cic, State::Seized)) => self.send_more_digits(cic, telephone, &request.digits),
            None if self.subscribers[telephone].postponed.is_some() => {
                self.subscribers[telephone].request.digits += &request.digits
            }
            None if is_free => {
                let cic = request.cic;
                self.subscribers[telephone] = Subscriber { lifted: true, request, ..Subscriber::default() };
                self.attempt(telephone, cic);
            }
            _ => self.because(NO_CIRCUIT, Why::OrderIgnored),
        }
    }

    pub(super) fn lift(&mut self, telephone: usize) {
        if std::mem::replace(&mut self.subscribers[telephone].lifted, true) {
            return self.because(NO_CIRCUIT, Why::OrderIgnored);
        }
        let Some((cic, state)) = self.call_of(telephone) else {
            self.subscribers[telephone].tone = Some(Tone::Dial);
            return;
        };
        let again = state == State::ClearedBack;
        self.because(cic, Why::Answered { again });
        self.enter(cic, State::Answered);
        self.signal(if again { Kind::Ran } else { self.data.answer }, cic);
    }

    pub(super) fn hang_up(&mut self, telephone: usize) {
        self.subscribers[telephone] = Subscriber::default();
        match self.call_of(telephone) {
            Some((cic, state)) if state.has_caller() => {
                self.because(cic, Why::CallerHungUp);
                self.clear_forward(cic);
            }
            Some((cic, State::Answered)) => {
                self.because(cic, Why::CalledHungUp);
                self.enter(cic, State::ClearedBack);
                self.signal(Kind::Cbk, cic);
                self.start(Timer::Guard, cic);
            }
            _ => {}
        }
    }

    /// Parts a circuit from its subscriber, who hears `tone` if the handset is up.
    pub(super) fn disconnect(&mut self, cic: Cic, tone: Tone) {
        if let Some(telephone) = self.at(cic).call.telephone.take() {
            let subscriber = &mut self.subscribers[telephone];
            subscriber.tone = subscriber.lifted.then_some(tone);
        }
    }
}
