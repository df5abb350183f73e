//! ISUP as the signalling of the bench's exchanges.

use ss7lab_stack::Config;
use ss7lab_stack::exchange::{Exchange, GroupData, OfficeData};
use ss7lab_stack::explain::Reason;
use ss7lab_stack::isup::{self, Alert, Group, Order, State, Timer};
use ss7lab_stack::timer::{Running, TimerName};
use ss7lab_wire::isup::{Cic, ItuMessage, Kind};
use ss7lab_wire::mtp3::{self, PointCode, service};
use ss7lab_wire::time::Time;

use super::filter::Planted;
use super::{ALERTS, READINGS, messages};
use crate::defect::Flaw;
use crate::exchange::{CircuitState, Handover, Output, ScriptedExchange, Signal, Signalling, commands, readings};
use crate::value::{Fields, Term};

#[derive(Clone, Debug)]
pub(super) enum Q764 {}

impl Signalling for Q764 {
    type Group = Group;
    type Message = ItuMessage;
    type Order = Order;
    type Alert = Alert;
    type Planted = Planted;

    const SERVICES: &'static [u8] = &[service::ISUP];
    const BUTTONS: &'static [(&'static str, &'static str)] = &[("Reset", "reset")];

    fn group(config: &Config, has_higher_code: bool) -> Group {
        Group::new(config.isup.clone(), has_higher_code)
    }

    fn parse(carrier: &mtp3::Message) -> Option<ItuMessage> {
        ItuMessage::parse(&carrier.payload).ok()
    }

    fn payload(message: &ItuMessage) -> Result<Vec<u8>, String> {
        message.payload().map_err(|error| error.to_string())
    }

    fn cic(message: &ItuMessage) -> Cic {
        message.cic
    }

    fn describe(message: &ItuMessage) -> (&'static str, Fields) {
        (message.kind().name(), messages::fields_of(message))
    }

    fn signal(message: &ItuMessage) -> Signal {
        messages::signal(message)
    }

    fn has_message(name: &str) -> bool {
        Kind::from_name(name).is_some()
    }

    fn compose(name: &str, fields: &Fields, script: &ScriptedExchange, group: usize) -> Result<ItuMessage, String> {
        messages::compose(
            Kind::from_name(name).ok_or_else(|| format!("ISUP has no message {name}"))?,
            fields,
            script,
            group,
        )
    }

    fn order(name: &str, arguments: &Fields) -> Option<Order> {
        let cic = commands::circuit(arguments);
        match name {
            "add-circuit" => Some(Order::AddCircuit(cic)),
            "block" | "unblock" => Some(Order::Block(cic, name == "block")),
            "reset" => Some(Order::Reset(cic)),
            _ => None,
        }
    }

    fn arranging(_: &Group, (data, _): (GroupData, OfficeData), _: &Fields) -> Order {
        Order::Arrange(data)
    }

    fn obey(exchange: &mut Exchange<Group>, now: Time, group: usize, order: Order) {
        exchange.handle_at(now, group, |group| group.handle_order(now, order));
    }

    fn handle_transfer(group: &mut Group, now: Time, _: u8, payload: &[u8]) {
        group.handle_transfer(now, payload);
    }

    fn handle_stranger(group: &mut Group, origin: PointCode) {
        group.handle_stranger(origin);
    }

    fn handle_availability(group: &mut Group, available: bool) {
        group.handle_availability(available);
    }

    fn poll_output(group: &mut Group) -> Option<Output<Self>> {
        Some(match group.poll_output()? {
            isup::Output::Message(message) => Output::Handover(Handover::Out(message)),
            isup::Output::Alert(cic, alert) => Output::Handover(Handover::Alert(cic, alert)),
            isup::Output::Reason(reason) => Output::Reason(Reason::of(reason)),
            isup::Output::Timer(timer, cic, change) => Output::Timer(timer.name(), cic, change),
        })
    }

    fn timers(group: &Group) -> Vec<Running<(TimerName, Cic)>> {
        let named = |&Running { timer: (timer, cic), duration, deadline }: &Running<(Timer, Cic)>| Running {
            timer: (timer.name(), cic),
            duration,
            deadline,
        };
        group.timers().iter().map(named).collect()
    }

    fn state(group: &Group, cic: Cic) -> Option<CircuitState> {
        let circuit = group.circuit(cic)?;
        let blocking =
            [circuit.is_locally_blocked, circuit.is_remotely_blocked].map(|is| Vec::from_iter(is.then_some(None)));
        Some(CircuitState { name: circuit.state.name(), is_in_use: circuit.state != State::Idle, blocking })
    }

    fn report(alert: Alert) -> (Term, &'static str) {
        (readings::alert(&ALERTS[1..]), alert.name())
    }

    fn has_reading(name: &str) -> bool {
        READINGS.iter().any(|(_, param)| param.name == name)
    }

    fn plant_defect(flaw: Option<&'static Flaw>) -> Planted {
        Planted { filter: flaw.and_then(Flaw::filter), injected: Default::default() }
    }

    fn filter(
        planted: &mut Planted,
        exchange: &Exchange<Group>,
        group: usize,
        it: Handover<Self>,
    ) -> Option<Handover<Self>> {
        planted.pass((group, &exchange.groups()[group]), it)
    }

    fn poll_injected(planted: &mut Planted) -> Option<(usize, Handover<Self>)> {
        planted.injected.pop_front()
    }
}
