//! TUP as the signalling of the bench's exchanges.

use ss7lab_stack::Config;
use ss7lab_stack::exchange::{GroupData, OfficeData};
use ss7lab_stack::explain::Reason;
use ss7lab_stack::timer::{Running, TimerName};
use ss7lab_stack::tup::{self, Alert, Blocking, Group, Order, State, Timer, UserPart};
use ss7lab_wire::mtp3::{self, PointCode, service};
use ss7lab_wire::time::Time;
use ss7lab_wire::tup::{Cic, Kind, Message};

use super::filter::Planted;
use super::{commands, messages, parse, readings};
use crate::defect::Flaw;
use crate::exchange::{CircuitState, Handover, Output, ScriptedExchange, Signal, Signalling};
use crate::value::{Fields, Term};

#[derive(Clone, Debug)]
pub(super) enum Q724 {}

impl Signalling for Q724 {
    type Group = Group;
    type Message = Message;
    type Order = Order;
    type Alert = Alert;
    type Planted = Planted;

    const SERVICES: &'static [u8] = &[service::TUP];
    const BUTTONS: &'static [(&'static str, &'static str)] = &[("Reset", "reset"), ("Test", "test-continuity")];

    fn group(config: &Config, has_higher_code: bool) -> Group {
        Group::new(config.tup.clone(), has_higher_code)
    }

    fn office_data(config: &Config) -> OfficeData {
        config.tup.data.office()
    }

    fn parse(carrier: &mtp3::Message) -> Option<Message> {
        parse(carrier).ok()
    }

    fn payload(message: &Message) -> Result<Vec<u8>, String> {
        Ok(message.payload())
    }

    fn cic(message: &Message) -> Cic {
        message.cic
    }

    fn describe(message: &Message) -> (&'static str, Fields) {
        (message.kind.name(), messages::fields_of(message))
    }

    fn signal(message: &Message) -> Signal {
        messages::signal(message)
    }

    fn has_message(name: &str) -> bool {
        Kind::from_name(name).is_some()
    }

    fn compose(name: &str, fields: &Fields, script: &ScriptedExchange, group: usize) -> Result<Message, String> {
        let kind = Kind::from_name(name).ok_or_else(|| format!("TUP has no message {name}"))?;
        messages::overlay(messages::usual(kind, fields, script, group), fields)
    }

    fn order(name: &str, arguments: &Fields) -> Option<Order> {
        commands::order(name, arguments)
    }

    fn arranging(group: &Group, (data, office): (GroupData, OfficeData), arguments: &Fields) -> Order {
        let before = group.data_with(office);
        let shared = tup::Data::join(data, office, before.address_complete, before.answer);
        Order::Arrange(commands::arranged(shared, arguments))
    }

    fn obey(exchange: &mut UserPart, now: Time, group: usize, order: Order) {
        exchange.handle_order_at(now, group, order);
    }

    fn handle_transfer(group: &mut Group, now: Time, sls: u8, payload: &[u8]) {
        group.handle_transfer(now, sls, payload);
    }

    fn handle_stranger(group: &mut Group, origin: PointCode) {
        group.handle_stranger(origin);
    }

    fn handle_availability(group: &mut Group, available: bool) {
        group.handle_availability(available);
    }

    fn handle_check_tone(group: &mut Group, now: Time, cic: Cic, present: bool) {
        group.handle_check_tone(now, cic, present);
    }

    fn poll_output(group: &mut Group) -> Option<Output<Self>> {
        std::iter::from_fn(|| group.poll_output()).find_map(|output| match output {
            tup::Output::Message(message) => Some(Output::Handover(Handover::Out(message))),
            tup::Output::Alert(cic, alert) => Some(Output::Handover(Handover::Alert(cic, alert))),
            tup::Output::Reason(reason) => Some(Output::Reason(Reason::Tup(reason))),
            // Too brief to be worth a bar on the ladder.
            tup::Output::Timer(Timer::Recognition, ..) => None,
            tup::Output::Timer(timer, cic, change) => Some(Output::Timer(timer.name(), cic, change)),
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
        let state = if group.is_being_cleared_by_group(cic) { State::Resetting } else { circuit.state };
        let blocking = [circuit.local, circuit.remote].map(|flags| {
            let kinds = Blocking::ALL.into_iter().filter(|&kind| flags[kind as usize]);
            kinds.map(|kind| (kind != Blocking::Maintenance).then(|| kind.name())).collect()
        });
        Some(CircuitState { name: state.name(), is_in_use: circuit.state != State::Idle, blocking })
    }

    fn report(alert: Alert) -> (Term, &'static str) {
        (readings::alert(), alert.name())
    }

    fn has_reading(name: &str) -> bool {
        readings::ALL.iter().any(|(_, param)| param.name == name)
    }

    fn plant_defect(flaw: Option<&'static Flaw>) -> Planted {
        Planted::new(flaw)
    }

    fn filter(planted: &mut Planted, exchange: &UserPart, group: usize, it: Handover<Self>) -> Option<Handover<Self>> {
        // A filter sees the exchange by its first group alone.
        if group == 0 { planted.pass(exchange, it) } else { Some(it) }
    }

    fn poll_injected(planted: &mut Planted) -> Option<(usize, Handover<Self>)> {
        Some((0, planted.poll_injected()?))
    }
}
