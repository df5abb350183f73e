//! The calling end: set-up (Q.764 §2.1) and dual seizure (§2.9.1).

use ss7lab_wire::isup::{Cic, ItuMessage, Kind, field};

use super::circuit::Call;
use super::{Group, State, Timer, Why};
use crate::exchange::{Indication, RepeatOrder, Retry, SetUp};

/// The address signals that go in one message. It is more than any real number has.
const MOST_SIGNALS: usize = 32;
const NATIONAL_NUMBER: u8 = 3;
const E164: u8 = 1;
const NETWORK_PROVIDED: u8 = 3;
const NOT_REQUIRED: u8 = 1;
/// The medium of a call that needs a digital path: 64 kbit/s unrestricted.
pub(super) const UNRESTRICTED: u64 = 2;
/// The medium of a call from an analogue line, which may be speech or a modem: 3.1 kHz audio.
pub(super) const AUDIO: u64 = 3;

impl Group {
    pub(super) fn set_up(&mut self, cic: Cic, set_up: &SetUp) {
        let Some((lost, cause)) = set_up.repeats else { return self.seize(cic, set_up) };
        let overtaken = if self.plan.hunting.repeat_order == RepeatOrder::First { self.outputs.len() } else { 0 };
        self.because(lost, Why::RepeatAttempt(cause));
        self.seize(cic, set_up);
        self.outputs.rotate_left(overtaken);
    }

    fn seize(&mut self, cic: Cic, set_up: &SetUp) {
        let data = self.plan.data;
        self.because(cic, Why::Seized { controlled: self.plan.controls(cic) });
        self.enter(cic, State::Seized);
        self.at(cic).call = Call {
            telephone: Some(set_up.telephone),
            suppressor: data.echo_suppressors,
            is_test: set_up.test,
            ..Call::default()
        };
        if self.at(cic).is_locally_blocked && !set_up.test {
            self.because(cic, Why::CallUnblocks { outgoing: true });
            self.settle_blocking(cic, false);
        }
        let (first, later) = set_up.signals.split_at_checked(MOST_SIGNALS).unwrap_or((&set_up.signals, ""));
        let mut initial = ItuMessage::new(Kind::Iam, cic)
            .carrying(field::SATELLITE, data.satellite)
            .carrying(field::OUTGOING_ECHO, data.echo_suppressors)
            .carrying(field::FORWARD_ALL_ISUP, true)
            .carrying(field::PREFERENCE, NOT_REQUIRED)
            .carrying(field::CATEGORY, if set_up.test { field::TEST_CALL } else { field::ORDINARY_CALL })
            .carrying(field::MEDIUM, if set_up.digital { UNRESTRICTED } else { AUDIO })
            .carrying(field::NATURE, NATIONAL_NUMBER)
            .carrying(field::PLAN, E164)
            .carrying(field::CALLED, first);
        if self.config.sends_calling_number {
            initial = initial
                .carrying(field::CALLING_NATURE, NATIONAL_NUMBER)
                .carrying(field::CALLING_PLAN, E164)
                .carrying(field::SCREENING, NETWORK_PROVIDED)
                .carrying(field::CALLING, &set_up.calling);
        }
        self.send(initial);
        self.send_signals(cic, later);
    }

    /// T7 runs from the latest address message.
    pub(super) fn send_signals(&mut self, cic: Cic, signals: &str) {
        for signals in signals.as_bytes().chunks(MOST_SIGNALS) {
            self.send(ItuMessage::new(Kind::Sam, cic).carrying(field::SUBSEQUENT, String::from_utf8_lossy(signals)));
        }
        self.start(Timer::T7, cic);
    }

    pub(super) fn receive_on_outgoing(&mut self, message: &ItuMessage) {
        let (cic, kind) = (message.cic, message.kind());
        let (state, contested) = (self.at(cic).state, self.at(cic).call.contested);
        match (state, kind) {
            (State::Seized, Kind::Iam) => self.dual_seizure(message),
            // The rest of the number of the call that has lost.
            (State::Seized, Kind::Sam) if contested => self.because(cic, Why::Discarded(kind, state)),
            (State::Seized, Kind::Acm) => {
                self.because(cic, Why::AddressComplete);
                self.enter(cic, State::AwaitingAnswer);
                self.start(Timer::T9, cic);
            }
            (State::AwaitingAnswer, Kind::Cpg) => self.because(cic, Why::Progress),
            (State::Seized, Kind::Con) | (State::AwaitingAnswer, Kind::Anm) => {
                self.because(cic, Why::FarAnswered(kind));
                self.enter(cic, State::Answered);
            }
            _ => self.unexpected(cic, kind),
        }
    }

    /// §2.9.1.4: the end that does not control the circuit backs off with no REL, and takes the other's call.
    fn dual_seizure(&mut self, initial: &ItuMessage) {
        let (cic, won) = (initial.cic, self.plan.controls(initial.cic));
        self.because(cic, Why::DualSeizure { won });
        if won {
            self.at(cic).call.contested = true;
            return;
        }
        let caller = self.at(cic).call.telephone.take();
        self.drop_call(cic, State::Idle, None);
        self.accept(initial);
        let cause = Retry::DualSeizure;
        self.indications.extend(caller.map(|telephone| Indication::Dislodged { telephone, cic, cause }));
    }
}
