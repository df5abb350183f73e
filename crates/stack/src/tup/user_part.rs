//! The state of the user part, and the way in for every message, order and timer.

use std::collections::{BTreeMap, VecDeque};

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::Time;
use ss7lab_wire::tup::{Cic, Kind, Message};

use super::repetition::Awaited;
use super::subscribers::Subscriber;
use super::{Alert, Circuit, Config, Order, Output, Reason, Retry, State, Timer, Why};
use crate::exchange::{Data, Switchboard, TELEPHONES, Termination};
use crate::timer::{Running, TimerChange, Timers};

pub(super) const NO_CIRCUIT: Cic = Cic(0);

#[derive(Clone, Debug)]
pub struct UserPart {
    pub(super) config: Config,
    pub(super) data: Data,
    /// The first digit of this exchange's numbers.
    pub(super) exchange: u8,
    has_higher_code: bool,
    /// Whether level 3 can reach the far exchange.
    pub(super) available: bool,
    circuits: BTreeMap<Cic, Circuit>,
    pub(super) last_seized: Option<Cic>,
    pub(super) subscribers: [Subscriber; TELEPHONES],
    pub(super) awaited: Vec<Awaited>,
    /// Group messages that have come once.
    pub(super) firsts: Vec<Message>,
    now: Time,
    timers: Timers<(Timer, Cic)>,
    pub(super) outputs: VecDeque<Output>,
}

impl UserPart {
    /// It places no calls until told that the far exchange can be reached.
    pub fn new(config: Config, exchange: u8, has_higher_code: bool) -> Self {
        Self {
            circuits: config.cics().map(|cic| (cic, Circuit::default())).collect(),
            last_seized: None,
            data: config.data,
            config,
            exchange,
            has_higher_code,
            available: false,
            subscribers: Default::default(),
            awaited: Vec::new(),
            firsts: Vec::new(),
            now: Time::START,
            timers: Timers::default(),
            outputs: VecDeque::new(),
        }
    }

    pub fn data(&self) -> Data {
        self.data
    }

    pub fn circuits(&self) -> impl DoubleEndedIterator<Item = (Cic, &Circuit)> {
        self.circuits.iter().map(|(&cic, circuit)| (cic, circuit))
    }

    pub fn circuit(&self, cic: Cic) -> Option<&Circuit> {
        self.circuits.get(&cic)
    }

    /// Whether this exchange's call wins a dual seizure of the circuit.
    pub fn controls(&self, cic: Cic) -> bool {
        self.data.control.covers(cic, self.has_higher_code)
    }

    pub fn switchboard(&self) -> Switchboard {
        let terminations = self.circuits().map(|(cic, circuit)| (cic, circuit.termination()));
        Switchboard {
            circuits: terminations.filter(|(_, it)| *it != Termination::Open).collect(),
            handsets: std::array::from_fn(|telephone| self.handset(telephone)),
        }
    }

    pub fn timers(&self) -> &[Running<(Timer, Cic)>] {
        self.timers.running()
    }

    pub fn next_deadline(&self) -> Time {
        self.timers.next_deadline()
    }

    pub fn poll_output(&mut self) -> Option<Output> {
        self.outputs.pop_front()
    }

    /// MTP-RESUME or MTP-PAUSE for the far exchange.
    pub fn handle_availability(&mut self, available: bool) {
        if std::mem::replace(&mut self.available, available) != available {
            self.because(NO_CIRCUIT, Why::Signalling { available });
        }
    }

    pub fn handle_order(&mut self, now: Time, order: Order) {
        self.now = now;
        let exists = |first: Cic, range: u8| {
            (0..=range).all(|at| self.circuit(Cic(first.0.saturating_add(at.into()))).is_some())
        };
        match order {
            Order::Dial(telephone, request) if telephone < TELEPHONES => self.dial(telephone, request),
            Order::Lift(telephone) if telephone < TELEPHONES => self.lift(telephone),
            Order::HangUp(telephone) if telephone < TELEPHONES => self.hang_up(telephone),
            Order::PreviousContinuity(telephone) if telephone < TELEPHONES => self.previous_check_passed(telephone),
            Order::Arrange(data) => self.data = data,
            Order::AddCircuit(cic) => _ = self.circuits.entry(Cic::new(cic.0.into())).or_default(),
            Order::Block(cic, on) if exists(cic, 0) => self.block_by_order(cic, on),
            Order::BlockGroup { first, range, blocking, on } if range > 0 && exists(first, range) => {
                self.block_group(first, range, blocking, on)
            }
            Order::Reset(cic) if exists(cic, 0) => {
                self.because(cic, Why::Resets { group: false });
                self.reset(cic);
            }
            Order::ResetGroup { first, range } if range > 0 && exists(first, range) => self.reset_group(first, range),
            Order::TestContinuity(cic) if exists(cic, 0) => self.test_continuity(cic),
            Order::Pilot(cic, present) if exists(cic, 0) => self.pilot_changed(cic, present),
            Order::Jam(cic) if exists(cic, 0) => self.at(cic).jammed = true,
            _ => self.because(NO_CIRCUIT, Why::OrderIgnored),
        }
        self.resume_postponed();
    }

    /// MTP-TRANSFER from the far exchange.
    pub fn handle_transfer(&mut self, now: Time, sls: u8, payload: &[u8]) {
        self.now = now;
        let message = match Message::parse(sls, payload) {
            Ok(message) => message,
            Err(error) => return self.because(NO_CIRCUIT, Why::Unreadable(error)),
        };
        let (cic, kind) = (message.cic, message.kind);
        if let Some(unknown) = [cic].into_iter().chain(message.marked()).find(|&cic| self.circuit(cic).is_none()) {
            self.because(unknown, Why::UnknownCircuit(kind));
            return self.alert(unknown, Alert::UnknownCircuit);
        }
        let state = self.at(cic).state;
        match kind {
            _ if kind.is_group() => self.receive_group(message),
            Kind::Blo | Kind::Ubl => self.receive_blocking(cic, kind == Kind::Blo),
            Kind::Bla | Kind::Uba => self.receive_blocking_acknowledgement(cic, kind),
            Kind::Rsc => self.receive_reset(cic),
            Kind::Clf => self.receive_clear_forward(cic),
            Kind::Rlg => self.receive_release_guard(cic),
            _ if self.is_being_cleared_by_group(cic) => self.because(cic, Why::Discarded(kind, State::Resetting)),
            _ if state.is_outgoing() => self.receive_on_outgoing(message),
            _ => self.receive_on_incoming(message),
        }
        self.resume_postponed();
    }

    /// Does what has been waiting for a circuit to become idle.
    fn resume_postponed(&mut self) {
        self.send_postponed_blocking();
        self.make_postponed_attempts();
    }

    /// MTP-TRANSFER from any other point.
    pub fn handle_stranger(&mut self, origin: PointCode) {
        self.because(NO_CIRCUIT, Why::Stranger(origin));
    }

    pub fn handle_timeout(&mut self, now: Time) {
        self.now = now;
        while let Some((timer, cic)) = self.timers.poll_expired(now) {
            self.outputs.push_back(Output::Timer(timer, cic, TimerChange::Expired));
            match timer {
                Timer::T8 => self.check_failed(cic),
                Timer::Recognition => self.check_passed(cic),
                Timer::T9 | Timer::T10 => self.retest(cic, timer),
                Timer::Pilot => self.pilot_settled(cic),
                _ if timer.is_of_call() => self.call_timer_expired(cic, timer),
                _ => self.supervision_timer_expired(cic, timer),
            }
        }
    }

    /// The check tone has begun or ceased to arrive on a circuit.
    pub fn handle_check_tone(&mut self, now: Time, cic: Cic, present: bool) {
        self.now = now;
        if self.circuit(cic).is_some() {
            self.check_tone_changed(cic, present);
        }
    }

    /// Q.724 §6.5: a message that makes no sense in the circuit's state.
    pub(super) fn unreasonable(&mut self, cic: Cic, kind: Kind) {
        let state = self.at(cic).state;
        if !matches!(state, State::Idle | State::Seized | State::Collecting) {
            return self.because(cic, Why::Discarded(kind, state));
        }
        self.because(cic, Why::Unreasonable(kind, state));
        let caller = self.take_unanswered_caller(cic);
        self.reset(cic);
        self.repeat_attempt(caller, cic, Retry::Unreasonable);
    }

    /// `cic` must be one of the exchange's circuits, as the `handle_*` methods see to.
    pub(super) fn at(&mut self, cic: Cic) -> &mut Circuit {
        self.circuits.entry(cic).or_default()
    }

    /// Changes state, and stops the timers of the old one.
    pub(super) fn enter(&mut self, cic: Cic, state: State) {
        self.at(cic).state = state;
        Timer::ALL.iter().filter(|timer| timer.is_of_call()).for_each(|&timer| self.stop(timer, cic));
    }

    pub(super) fn start(&mut self, timer: Timer, cic: Cic) {
        self.timers.start((timer, cic), self.now, self.config.timers[timer as usize]);
        self.outputs.push_back(Output::Timer(timer, cic, TimerChange::Started));
    }

    pub(super) fn stop(&mut self, timer: Timer, cic: Cic) {
        if self.timers.stop((timer, cic)) {
            self.outputs.push_back(Output::Timer(timer, cic, TimerChange::Stopped));
        }
    }

    pub(super) fn send(&mut self, message: Message) {
        self.outputs.push_back(Output::Message(message));
    }

    pub(super) fn signal(&mut self, kind: Kind, cic: Cic) {
        self.send(Message::new(kind, cic));
    }

    pub(super) fn because(&mut self, cic: Cic, why: Why) {
        self.outputs.push_back(Output::Reason(Reason { cic, why }));
    }

    pub(super) fn alert(&mut self, cic: Cic, alert: Alert) {
        self.outputs.push_back(Output::Alert(cic, alert));
    }
}
