//! The state of a circuit group, and the way in for every message and order.

use std::collections::{BTreeMap, VecDeque};

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::Time;
use ss7lab_wire::tup::{Cic, Kind, Message};

use super::repetition::Awaited;
use super::{Alert, Circuit, Config, Data, Order, Output, Reason, Retry, State, Timer, Why};
use crate::exchange::{GroupPlan, Hunting, Indication, OfficeData};
use crate::timer::{Running, TimerChange, Timers};

pub(super) const NO_CIRCUIT: Cic = Cic(0);

/// One exchange's end of a group of circuits for which TUP signals.
///
/// It belongs to an [`Exchange`](crate::exchange::Exchange), whose `handle_at` must give it each input.
#[derive(Clone, Debug)]
pub struct Group {
    /// Its `data` follows what the staff arrange.
    pub(super) config: Config,
    pub(super) plan: GroupPlan,
    /// The circuits to which anything has happened. All the others are as `unused`.
    pub(super) used: BTreeMap<Cic, Circuit>,
    unused: Circuit,
    pub(super) awaited: Vec<Awaited>,
    /// Group messages that have come once.
    pub(super) firsts: Vec<Message>,
    pub(super) now: Time,
    pub(super) timers: Timers<(Timer, Cic)>,
    pub(super) outputs: VecDeque<Output>,
    pub(super) indications: VecDeque<Indication>,
}

impl Group {
    /// `has_higher_code` compares this exchange's point code with the far end's, and settles dual seizures.
    pub fn new(config: Config, has_higher_code: bool) -> Self {
        let mut plan = GroupPlan::new(config.cics(), has_higher_code);
        let Config { selection, repeat_attempts, repeat_order, tones, data, .. } = config;
        plan.hunting = Hunting { selection, repeat_attempts, repeat_order, retakes: true, overlap: true };
        (plan.data, plan.tones) = (data.group(), tones);
        let (used, unused, awaited, firsts, timers, outputs, indications) = Default::default();
        Self { config, plan, used, unused, awaited, firsts, now: Time::START, timers, outputs, indications }
    }

    /// The group's own data as it was last arranged, joined with its exchange's.
    pub fn data_with(&self, office: OfficeData) -> Data {
        Data::join(self.plan.data, office, self.config.data.address_complete, self.config.data.answer)
    }

    /// Every circuit, from the lowest code up.
    pub fn circuits(&self) -> impl DoubleEndedIterator<Item = (Cic, &Circuit)> {
        self.plan.cics().map(|cic| (cic, self.used.get(&cic).unwrap_or(&self.unused)))
    }

    /// `None` for a code that is not in the group.
    pub fn circuit(&self, cic: Cic) -> Option<&Circuit> {
        self.plan.has(cic).then(|| self.used.get(&cic).unwrap_or(&self.unused))
    }

    /// Those that are running, oldest first. A group message's timer goes by the circuit in its label.
    pub fn timers(&self) -> &[Running<(Timer, Cic)>] {
        self.timers.running()
    }

    /// Oldest first. Poll until `None` after each input to the exchange, since a repeat attempt may be put ahead of
    /// all that is waiting.
    pub fn poll_output(&mut self) -> Option<Output> {
        self.outputs.pop_front()
    }

    /// MTP-RESUME or MTP-PAUSE for the far exchange.
    pub fn handle_availability(&mut self, available: bool) {
        if std::mem::replace(&mut self.plan.available, available) != available {
            self.because(NO_CIRCUIT, Why::Signalling { available });
        }
    }

    /// The staff's orders. A subscriber's are for call control.
    pub(super) fn handle_order(&mut self, now: Time, order: Order) {
        self.now = now;
        let exists = |first: Cic, range: u8| {
            (0..=range).all(|at| self.circuit(Cic(first.0.saturating_add(at.into()))).is_some())
        };
        match order {
            Order::Arrange(data) => (self.config.data, self.plan.data) = (data, data.group()),
            Order::AddCircuit(cic) => self.plan.add(cic),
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
        self.send_postponed_blocking();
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
        self.send_postponed_blocking();
    }

    /// MTP-TRANSFER from a point to which the exchange has no circuits.
    pub fn handle_stranger(&mut self, origin: PointCode) {
        self.because(NO_CIRCUIT, Why::Stranger(origin));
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
        self.used.entry(cic).or_default()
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
