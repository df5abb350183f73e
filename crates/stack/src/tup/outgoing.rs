//! The calling end: set-up (Q.724 §1) and dual seizure (§2).

use ss7lab_wire::tup::{Cic, END_OF_PULSING, Kind, MOST_SIGNALS, Message, ORDINARY_CALL, TEST_CALL};

use super::circuit::{Call, Check};
use super::user_part::NO_CIRCUIT;
use super::{Refusal, Retry, Selection, State, Timer, UserPart, Why};
use crate::exchange::{NUMBER_LENGTH, number_of};

const NATIONAL_NUMBER: u8 = 2;
const NO_OUTGOING_ACCESS: u8 = 3;

impl UserPart {
    pub(super) fn attempt(&mut self, telephone: usize, wanted: Option<Cic>) {
        let test = self.subscribers[telephone].request.test;
        let chosen = match wanted {
            _ if !self.available => Err(Refusal::NoSignalling),
            Some(cic) => self.obstacle(cic, test).map_or(Ok(cic), Err),
            None => self.select(test).ok_or(Refusal::NoCircuit),
        };
        match chosen {
            Ok(cic) => self.seize(cic, telephone),
            Err(refusal) => self.give_up(telephone, wanted.unwrap_or(NO_CIRCUIT), refusal),
        }
    }

    pub(super) fn give_up(&mut self, telephone: usize, cic: Cic, refusal: Refusal) {
        self.because(cic, Why::NotPlaced(refusal));
        self.subscribers[telephone].tone = Some(self.config.tones.congestion);
    }

    pub(super) fn obstacle(&self, cic: Cic, test: bool) -> Option<Refusal> {
        match self.circuit(cic) {
            None => Some(Refusal::NoSuchCircuit),
            Some(circuit) if circuit.state != State::Idle || self.is_being_cleared_by_group(cic) => {
                Some(Refusal::InUse)
            }
            Some(_) if test => None,
            Some(circuit) if circuit.fault.is_some() => Some(Refusal::OutOfService),
            Some(circuit) => circuit.is_remotely_blocked().then_some(Refusal::Blocked),
        }
    }

    fn select(&self, test: bool) -> Option<Cic> {
        let free = || {
            let unblocked = self.circuits().filter(|(_, circuit)| !circuit.is_locally_blocked());
            unblocked.map(|(cic, _)| cic).filter(|&cic| self.obstacle(cic, test).is_none())
        };
        match self.config.selection {
            Selection::OwnFirst => free().find(|&cic| self.controls(cic)).or_else(|| free().next_back()),
            Selection::Lowest => free().next(),
            Selection::Highest => free().next_back(),
            Selection::InTurn => free().find(|&cic| Some(cic) > self.last_seized).or_else(|| free().next()),
        }
    }

    fn seize(&mut self, cic: Cic, telephone: usize) {
        let (request, data) = (self.subscribers[telephone].request.clone(), self.data);
        self.because(cic, Why::Seized { controlled: self.controls(cic) });
        self.enter(cic, State::Seized);
        self.last_seized = Some(cic);
        self.at(cic).call = Call {
            telephone: Some(telephone),
            awaits_continuity: request.previous_check,
            suppressor: data.echo_suppressors,
            ..Call::default()
        };
        let continuity: u8 = if data.continuity_check { 1 } else { 2 * u8::from(request.previous_check) };
        let signals = self.ended(&request.digits, &request.digits);
        let (first, later) = signals.split_at_checked(MOST_SIGNALS).unwrap_or((&signals, ""));
        let mut initial = Message::new(Kind::Iam, cic)
            .with("category", if request.test { TEST_CALL } else { ORDINARY_CALL })
            .with("nature", NATIONAL_NUMBER)
            .with("satellite", data.satellite)
            .with("continuity", continuity)
            .with("echo", data.echo_suppressors)
            .with("digital", request.digital)
            .with_text("digits", first);
        if let Some(code) = data.closed_user_group {
            initial = initial.with("has-cug", true).with("cug-call", NO_OUTGOING_ACCESS).with("cug", code);
            initial.kind = Kind::Iai;
        }
        if self.config.sends_calling_number {
            let number = number_of(self.exchange, telephone);
            initial =
                initial.with("has-calling", true).with("calling-nature", NATIONAL_NUMBER).with_text("calling", number);
            initial.kind = Kind::Iai;
        }
        self.send(initial);
        self.send_signals(cic, later);
        if data.continuity_check {
            self.begin_check(cic);
        }
    }

    /// `digits`, with ST if the exchange can tell that they end the `number`.
    fn ended(&self, digits: &str, number: &str) -> String {
        let is_last = self.data.knows_length && number.len() >= NUMBER_LENGTH && !number.contains(END_OF_PULSING);
        digits.chars().chain(is_last.then_some(END_OF_PULSING)).collect()
    }

    pub(super) fn send_more_digits(&mut self, cic: Cic, telephone: usize, digits: &str) {
        let so_far = &self.subscribers[telephone].request.digits;
        // Nothing follows the ST with which the exchange has ended a number.
        if !self.ended("", so_far).is_empty() {
            return;
        }
        let number = so_far.clone() + digits;
        self.because(cic, Why::MoreDigits);
        self.send_signals(cic, &self.ended(digits, &number));
        self.subscribers[telephone].request.digits = number;
    }

    /// T2 runs from the latest address message.
    fn send_signals(&mut self, cic: Cic, signals: &str) {
        for signals in signals.as_bytes().chunks(if self.config.sends_digits_singly { 1 } else { MOST_SIGNALS }) {
            let kind = if signals.len() == 1 { Kind::Sao } else { Kind::Sam };
            self.send(Message::new(kind, cic).with_text("digits", String::from_utf8_lossy(signals)));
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
        self.disconnect(cic, self.config.tones.for_signal(signal));
        if self.at(cic).jammed { self.withdraw(cic, Kind::Clf) } else { self.clear_forward(cic) }
    }

    /// A call wins over a continuity test. Between equals, the end that controls the circuit wins.
    fn dual_seizure(&mut self, state: State, message: Message) {
        let (cic, ours_is_call) = (message.cic, state == State::Seized);
        let won = if ours_is_call == message.kind.is_initial() { self.controls(cic) } else { ours_is_call };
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
        let Call { telephone: Some(telephone), suppressor, .. } = self.at(cic).call else { return };
        self.because(cic, Why::Informed);
        let answer = Message::new(Kind::Gsm, cic)
            .with("has-category", request.number("wants-category"))
            .with("category", if self.subscribers[telephone].request.test { TEST_CALL } else { ORDINARY_CALL })
            .with("has-calling", request.number("wants-calling"))
            .with("calling-nature", NATIONAL_NUMBER)
            .with_text("calling", number_of(self.exchange, telephone))
            .with("echo", suppressor);
        self.send(answer);
    }
}
