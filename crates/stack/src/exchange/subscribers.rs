//! What the exchange does when its own subscribers lift, dial and hang up.

use ss7lab_wire::circuit::{Cic, END_OF_PULSING};
use ss7lab_wire::time::Time;

use super::{CircuitGroup, Decision, Dialling, Exchange, Handset, Request, Retry, TELEPHONES, Tone};

#[derive(Clone, Debug, Default)]
pub(super) struct Subscriber {
    lifted: bool,
    tone: Option<Tone>,
    /// The call being made, with all its digits so far, kept for a repeat attempt.
    pub(super) dialling: Dialling,
    pub(super) repeats: u64,
    pub(super) wait: Option<Wait>,
}

/// What a call that has no circuit is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wait {
    /// Enough digits to choose a route, or all of them for a call that goes en bloc.
    Digits,
    /// The release of the circuit that it has lost, before a repeat attempt.
    Release { group: usize, cic: Cic, cause: Retry },
}

/// Telephones are counted from 0. What cannot be done in a telephone's state, or at one that does not exist, changes
/// nothing, and the first group tells of it.
impl<G: CircuitGroup> Exchange<G> {
    /// Lifts the handset and begins a call, or adds digits to a call that has had no backward message.
    pub fn dial(&mut self, now: Time, telephone: usize, dialling: Dialling) {
        self.act(now, telephone, |exchange| exchange.take_digits(telephone, dialling));
    }

    /// Answers the telephone's call or, if there is none, gets dial tone and makes the line busy.
    pub fn lift(&mut self, now: Time, telephone: usize) {
        self.act(now, telephone, |exchange| {
            let was_down = !std::mem::replace(&mut exchange.subscribers[telephone].lifted, true);
            match exchange.connection_of(telephone) {
                _ if !was_down => {}
                Some((group, cic)) => exchange.request(group, Request::Answer(cic)),
                None => exchange.play(telephone, Tone::Dial),
            }
            was_down
        });
    }

    /// Puts the handset down. Whether that releases the circuit is for its signalling system to say.
    pub fn hang_up(&mut self, now: Time, telephone: usize) {
        self.act(now, telephone, |exchange| {
            exchange.subscribers[telephone] = Subscriber::default();
            if let Some((group, cic)) = exchange.connection_of(telephone) {
                exchange.request(group, Request::HangUp(cic));
            }
            true
        });
    }

    /// Ends the wait of a call that was dialled with [`Dialling::previous_check`].
    pub fn pass_previous_check(&mut self, now: Time, telephone: usize) {
        self.act(now, telephone, |exchange| {
            let Some((group, cic)) = exchange.seized_by(telephone) else { return false };
            let was_waiting = std::mem::take(&mut exchange.subscribers[telephone].dialling.previous_check);
            if was_waiting {
                exchange.request(group, Request::PreviousCheckPassed(cic));
            }
            was_waiting
        });
    }

    /// `action` returns whether the telephone was in a state for it.
    fn act(&mut self, now: Time, telephone: usize, action: impl FnOnce(&mut Self) -> bool) {
        self.now = now;
        if telephone >= TELEPHONES || !action(self) {
            self.request(0, Request::Tell(Decision::Ignored));
        }
        self.settle();
    }

    fn take_digits(&mut self, telephone: usize, dialling: Dialling) -> bool {
        let (seized, is_connected) = (self.seized_by(telephone), self.connection_of(telephone).is_some());
        let subscriber = &mut self.subscribers[telephone];
        match (seized, subscriber.wait) {
            _ if dialling.digits.is_empty() => return false,
            (Some((group, cic)), _) => self.send_more_digits(telephone, group, cic, &dialling.digits),
            (None, Some(wait)) => {
                subscriber.dialling.digits += &dialling.digits;
                if wait == Wait::Digits {
                    self.route(telephone);
                }
            }
            _ if is_connected || subscriber.tone.is_some_and(|tone| tone != Tone::Dial) => return false,
            _ => {
                *subscriber = Subscriber { lifted: true, dialling, ..Subscriber::default() };
                self.route(telephone);
            }
        }
        true
    }

    fn send_more_digits(&mut self, telephone: usize, group: usize, cic: Cic, digits: &str) {
        // Nothing follows the ST with which the exchange has ended a number.
        if self.end_of_number(telephone, group).is_none() {
            self.subscribers[telephone].dialling.digits += digits;
            let signals = digits.chars().chain(self.end_of_number(telephone, group)).collect();
            self.request(group, Request::MoreDigits(cic, signals));
        }
    }

    /// ST, if the exchange can tell that the digits so far are a whole number and the caller has not ended them.
    pub(super) fn end_of_number(&self, telephone: usize, group: usize) -> Option<char> {
        let digits = &self.subscribers[telephone].dialling.digits;
        let is_whole = self.groups[group].plan().data.knows_length && digits.len() >= self.numbering.length();
        (is_whole && !digits.contains(END_OF_PULSING)).then_some(END_OF_PULSING)
    }

    fn seized_by(&self, telephone: usize) -> Option<(usize, Cic)> {
        self.connection_of(telephone).filter(|&(group, cic)| self.groups[group].standing(cic).is_seized)
    }

    pub(super) fn handset(&self, telephone: usize) -> Handset {
        let Subscriber { lifted, tone, .. } = self.subscribers[telephone];
        let bell =
            self.connection_of(telephone).is_some_and(|(group, cic)| self.groups[group].standing(cic).is_ringing);
        Handset { lifted, tone, bell }
    }

    pub(super) fn is_busy(&self, telephone: usize) -> bool {
        self.subscribers[telephone].lifted || self.connection_of(telephone).is_some()
    }

    /// The subscriber hears `tone` if the handset is up.
    pub(super) fn play(&mut self, telephone: usize, tone: Tone) {
        let subscriber = &mut self.subscribers[telephone];
        subscriber.tone = subscriber.lifted.then_some(tone);
    }
}
