//! The calling end: set-up (Q.724 §1) and dual seizure (§2).

use ss7lab_wire::tup::{Cic, Kind, MOST_SIGNALS, Message, ORDINARY_CALL, TEST_CALL, field};

use super::circuit::{Call, Check};
use super::data::failure_of;
use super::{Group, Output, RepeatOrder, Retry, State, Timer, Why};
use crate::exchange::SetUp;

const NATIONAL_NUMBER: u8 = 2;
const NO_OUTGOING_ACCESS: u8 = 3;

impl Group {
    pub(super) fn set_up(&mut self, cic: Cic, set_up: SetUp) {
        let Some((lost, cause)) = set_up.repeats else { return self.seize(cic, set_up) };
        // The new circuit may be one that a group message clears, so the IAM must not overtake that.
        let is_for_group = |output: &Output| matches!(output, Output::Message(message) if message.kind.is_group());
        let goes_first = self.config.repeat_order == RepeatOrder::First && !self.outputs.iter().any(is_for_group);
        let overtaken = if goes_first { self.outputs.len() } else { 0 };
        self.because(lost, Why::RepeatAttempt(cause));
        self.seize(cic, set_up);
        self.outputs.rotate_left(overtaken);
    }

    fn seize(&mut self, cic: Cic, request: SetUp) {
        let data = self.plan.data;
        self.because(cic, Why::Seized { controlled: self.plan.controls(cic) });
        self.enter(cic, State::Seized);
        self.at(cic).call = Call {
            telephone: Some(request.telephone),
            awaits_continuity: request.previous_check,
            suppressor: data.echo_suppressors,
            is_test: request.test,
            calling: request.calling.clone(),
            ..Call::default()
        };
        let continuity: u8 = if data.continuity_check { 1 } else { 2 * u8::from(request.previous_check) };
        let (first, later) = request.signals.split_at_checked(MOST_SIGNALS).unwrap_or((&request.signals, ""));
        let mut initial = Message::new(Kind::Iam, cic)
            .carrying(field::CATEGORY, if request.test { TEST_CALL } else { ORDINARY_CALL })
            .carrying(field::NATURE, NATIONAL_NUMBER)
            .carrying(field::SATELLITE, data.satellite)
            .carrying(field::CONTINUITY, continuity)
            .carrying(field::ECHO, data.echo_suppressors)
            .carrying(field::DIGITAL, request.digital)
            .carrying(field::DIGITS, first);
        if let Some(code) = request.closed_user_group {
            initial = initial
                .carrying(field::HAS_CUG, true)
                .carrying(field::CUG_CALL, NO_OUTGOING_ACCESS)
                .carrying(field::CUG, code);
            initial.kind = Kind::Iai;
        }
        if self.config.sends_calling_number {
            initial = initial
                .carrying(field::HAS_CALLING, true)
                .carrying(field::CALLING_NATURE, NATIONAL_NUMBER)
                .carrying(field::CALLING, request.calling);
            initial.kind = Kind::Iai;
        }
        self.send(initial);
        self.send_signals(cic, later);
        if data.continuity_check {
            self.begin_check(cic);
        }
    }

    /// T2 runs from the latest address message.
    pub(super) fn send_signals(&mut self, cic: Cic, signals: &str) {
        for signals in signals.as_bytes().chunks(if self.config.sends_digits_singly { 1 } else { MOST_SIGNALS }) {
            let kind = if signals.len() == 1 { Kind::Sao } else { Kind::Sam };
            self.send(Message::new(kind, cic).carrying(field::DIGITS, String::from_utf8_lossy(signals)));
        }
        self.start(Timer::T2, cic);
    }

    pub(super) fn receive_on_outgoing(&mut self, message: Message) {
        let (cic, kind) = (message.cic, message.kind);
        let (state, contested) = (self.at(cic).state, self.at(cic).call.contested);
        match (state, kind) {
            (State::Seized | State::Testing | State::AwaitingRetest, Kind::Iam | Kind::Iai | Kind::Ccr) => {
                self.dual_seizure(state, message)
            }
            (State::Seized, Kind::Sam | Kind::Sao | Kind::Cot | Kind::Ccf) if contested => {
                self.because(cic, Why::Discarded(kind, state))
            }
            (State::Seized, Kind::Acm) => {
                self.because(cic, Why::AddressComplete);
                self.proceed(cic, State::AwaitingAnswer);
                if self.config.times_answer {
                    self.start(Timer::NoAnswer, cic);
                }
            }
            (State::Seized, Kind::Grq) => self.inform(&message),
            (State::AwaitingAnswer, Kind::Anc | Kind::Ann | Kind::Anu) | (State::Held, Kind::Ran) => {
                self.because(cic, Why::FarAnswered(kind));
                self.proceed(cic, State::Talking);
            }
            (State::Talking, Kind::Cbk) => {
                self.because(cic, Why::FarHungUp);
                self.proceed(cic, State::Held);
                self.start(Timer::ClearBack, cic);
            }
            (State::Seized | State::AwaitingAnswer, _) if kind.is_unsuccessful() => self.fail(cic, kind),
            (State::Talking | State::Held | State::Testing | State::AwaitingRetest, Kind::Cfl) => self.fail(cic, kind),
            (_, Kind::Chg) => self.because(cic, Why::Discarded(kind, state)),
            _ => self.unreasonable(cic, kind),
        }
    }

    fn proceed(&mut self, cic: Cic, state: State) {
        self.enter(cic, state);
        let call = &mut self.at(cic).call;
        if call.check == Check::Sending {
            call.check = Check::None;
        }
    }

    fn fail(&mut self, cic: Cic, signal: Kind) {
        self.because(cic, Why::Failed(signal));
        self.disconnect(cic, Some(failure_of(signal)));
        if self.at(cic).jammed { self.withdraw(cic, Kind::Clf) } else { self.clear_forward(cic) }
    }

    /// A call wins over a continuity test. Between equals, the end that controls the circuit wins.
    fn dual_seizure(&mut self, state: State, message: Message) {
        let (cic, ours_is_call) = (message.cic, state == State::Seized);
        let won = if ours_is_call == message.kind.is_initial() { self.plan.controls(cic) } else { ours_is_call };
        self.because(cic, Why::DualSeizure { won });
        if won {
            self.at(cic).call.contested = true;
            return;
        }
        let caller = self.take_unanswered_caller(cic);
        self.drop_call(cic, State::Idle);
        self.receive_on_incoming(message);
        self.repeat_attempt(caller, cic, Retry::DualSeizure);
    }

    fn inform(&mut self, request: &Message) {
        let cic = request.cic;
        let Call { is_test, calling, suppressor, .. } = self.at(cic).call.clone();
        self.because(cic, Why::Informed);
        let answer = Message::new(Kind::Gsm, cic)
            .carrying(field::HAS_CATEGORY, request.read(field::WANTS_CATEGORY))
            .carrying(field::CATEGORY, if is_test { TEST_CALL } else { ORDINARY_CALL })
            .carrying(field::HAS_CALLING, request.read(field::WANTS_CALLING))
            .carrying(field::CALLING_NATURE, NATIONAL_NUMBER)
            .carrying(field::CALLING, calling)
            .carrying(field::ECHO, suppressor);
        self.send(answer);
    }
}
