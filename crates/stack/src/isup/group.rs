//! The state of a circuit group, and the way in for every message and order.

use std::collections::{BTreeMap, VecDeque};

use ss7lab_wire::isup::{Cic, ItuMessage, Kind};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::Time;

use super::{Alert, Circuit, Config, Order, Output, Reason, State, Timer, Why};
use crate::exchange::{GroupPlan, Indication, Retry};
use crate::timer::{Running, TimerChange, Timers};

/// Those that belong to a state of the circuit, and stop with it.
const STATE_TIMERS: [Timer; 7] = [Timer::T1, Timer::T5, Timer::T7, Timer::T9, Timer::T16, Timer::T17, Timer::T35];

/// One exchange's end of a group of circuits for which ISUP signals.
///
/// It belongs to an [`Exchange`](crate::exchange::Exchange), whose `handle_at` must give it each input.
#[derive(Clone, Debug)]
pub struct Group {
    pub(super) config: Config,
    pub(super) plan: GroupPlan,
    /// The circuits to which anything has happened. All the others are as `unused`.
    pub(super) used: BTreeMap<Cic, Circuit>,
    unused: Circuit,
    pub(super) now: Time,
    pub(super) timers: Timers<(Timer, Cic)>,
    pub(super) outputs: VecDeque<Output>,
    pub(super) indications: VecDeque<Indication>,
}

impl Group {
    /// `has_higher_code` compares this exchange's point code with the far end's, and settles dual seizures.
    ///
    /// It places no calls until told that the far exchange can be reached.
    pub fn new(config: Config, has_higher_code: bool) -> Self {
        let mut plan = GroupPlan::new(config.cics(), has_higher_code);
        (plan.data, plan.hunting, plan.tones) = (config.data, config.hunting, config.tones);
        let (used, unused, timers, outputs, indications) = Default::default();
        Self { config, plan, used, unused, now: Time::START, timers, outputs, indications }
    }

    /// `None` for a code that is not in the group.
    pub fn circuit(&self, cic: Cic) -> Option<&Circuit> {
        self.plan.has(cic).then(|| self.used.get(&cic).unwrap_or(&self.unused))
    }

    /// Those that are running, oldest first.
    pub fn timers(&self) -> &[Running<(Timer, Cic)>] {
        self.timers.running()
    }

    /// Oldest first. Poll until `None` after each input to the exchange, since a repeat attempt may be put ahead of
    /// all that is waiting.
    pub fn poll_output(&mut self) -> Option<Output> {
        self.outputs.pop_front()
    }

    /// MTP-RESUME or MTP-PAUSE for the far exchange. A pause stops new calls, and leaves the others.
    pub fn handle_availability(&mut self, available: bool) {
        if std::mem::replace(&mut self.plan.available, available) != available {
            self.because(None, Why::Signalling { available });
        }
    }

    /// What the staff do. A subscriber's orders go to the exchange.
    pub fn handle_order(&mut self, now: Time, order: Order) {
        self.now = now;
        match order {
            Order::Arrange(data) => self.plan.data = data,
            Order::AddCircuit(cic) => self.plan.add(cic),
            Order::Block(cic, on) if self.plan.has(cic) => {
                self.because(cic, Why::Blocks { on });
                self.block(cic, on);
            }
            Order::Reset(cic) if self.plan.has(cic) => {
                self.because(cic, Why::Resets);
                self.reset_and_try_again(cic, Retry::Reset);
            }
            Order::Block(..) | Order::Reset(_) => self.because(None, Why::OrderIgnored),
        }
    }

    /// MTP-TRANSFER from the far exchange: what follows the routing label.
    pub fn handle_transfer(&mut self, now: Time, payload: &[u8]) {
        match ItuMessage::parse(payload) {
            Ok(message) => self.handle_message(now, &message),
            Err(error) => self.because(None, Why::Unreadable(error)),
        }
    }

    /// [`Self::handle_transfer`], for a message that has been read already.
    pub fn handle_message(&mut self, now: Time, message: &ItuMessage) {
        self.now = now;
        let (cic, kind) = (message.cic, message.kind());
        let Some(state) = self.circuit(cic).map(|circuit| circuit.state) else {
            self.because(cic, Why::UnknownCircuit(kind));
            return self.outputs.push_back(Output::Alert(cic, Alert::UnknownCircuit));
        };
        match (kind, state) {
            (Kind::Blo | Kind::Ubl, _) => self.receive_blocking(cic, kind == Kind::Blo),
            (Kind::Bla | Kind::Uba, _) => self.receive_blocking_acknowledgement(cic, kind),
            (Kind::Rsc, _) => self.receive_reset(cic),
            (Kind::Rel, _) => self.receive_release(message),
            (Kind::Rlc, _) => self.receive_release_complete(cic),
            (Kind::Iam, State::Idle) => self.accept(message),
            (Kind::Sam, State::Collecting) => self.receive_digits(message),
            (_, State::Seized | State::AwaitingAnswer) => self.receive_on_outgoing(message),
            _ => self.unexpected(cic, kind),
        }
    }

    /// MTP-TRANSFER from a point to which the exchange has no circuits.
    pub fn handle_stranger(&mut self, origin: PointCode) {
        self.because(None, Why::Stranger(origin));
    }

    /// Q.764 §2.9.5.1: until a backward message has shown that the two ends agree, the circuit is reset.
    pub(super) fn unexpected(&mut self, cic: Cic, kind: Kind) {
        let state = self.at(cic).state;
        if matches!(state, State::Idle | State::Seized | State::Collecting) {
            self.because(cic, Why::Unexpected(kind, state));
            self.reset_and_try_again(cic, Retry::Unreasonable);
        } else {
            self.because(cic, Why::Discarded(kind, state));
        }
    }

    /// `cic` must be one of the group's circuits, as the `handle_*` methods see to.
    pub(super) fn at(&mut self, cic: Cic) -> &mut Circuit {
        self.used.entry(cic).or_default()
    }

    /// Changes state, and stops the timers of the old one.
    pub(super) fn enter(&mut self, cic: Cic, state: State) {
        self.at(cic).state = state;
        STATE_TIMERS.into_iter().for_each(|timer| self.stop(timer, cic));
    }

    pub(super) fn start(&mut self, timer: Timer, cic: Cic) {
        self.timers.start((timer, cic), self.now, self.config[timer]);
        self.outputs.push_back(Output::Timer(timer, cic, TimerChange::Started));
    }

    pub(super) fn stop(&mut self, timer: Timer, cic: Cic) {
        if self.timers.stop((timer, cic)) {
            self.outputs.push_back(Output::Timer(timer, cic, TimerChange::Stopped));
        }
    }

    pub(super) fn send(&mut self, message: ItuMessage) {
        self.outputs.push_back(Output::Message(message));
    }

    pub(super) fn signal(&mut self, kind: Kind, cic: Cic) {
        self.send(ItuMessage::new(kind, cic));
    }

    pub(super) fn because(&mut self, cic: impl Into<Option<Cic>>, why: Why) {
        self.outputs.push_back(Output::Reason(Reason { cic: cic.into(), why }));
    }
}
