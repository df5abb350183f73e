//! OMAP as a TC-user: its messages go in dialogues, and its orders to level 3.

use std::collections::BTreeMap;
use std::sync::Arc;

use ss7lab_stack::explain::Reason;
use ss7lab_stack::mtp3;
use ss7lab_stack::omap::{self, Call, Command, Managed, Omap, Output, Query, Report, Work};
use ss7lab_stack::tcap::{self, Class, Control, DialogueId, Indication, Request, Route};
use ss7lab_view::{Map, Panel, Reading};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Key, Kind, Message, Values};
use ss7lab_wire::sccp::{Address, subsystem};
use ss7lab_wire::tcap::{Code, Component, InvokeId, Problem};
use ss7lab_wire::time::{Duration, Time};

use super::measurements::PointMeasurements;
use super::survey::RoutingTest;
use super::{carried, words};
use crate::bench::{Subject, running_timer};
use crate::defect::Flaw;
use crate::defect::place::{self, Place};
use crate::measure::Occurrence;
use crate::service::{Management, Operation};
use crate::setup::Setup;
use crate::tcap::{Endpoint, TcSap, TcUser};
use crate::topology::Topology;
use crate::value::{Fields, Value};

/// Each dialogue has one operation.
const INVOKE_ID: InvokeId = 1;
/// OMAP's own timers must run out before any of TCAP's.
const MARGIN: Duration = Duration::from_secs(1);
const LONGEST_DIALOGUE: Duration = Duration::from_secs(86_400);

/// Something on its way into or out of a point's OMAP.
#[derive(Clone, Debug)]
pub enum Passage {
    /// From another point, or an order from the staff.
    In(Message),
    Out(Output),
}

/// Passes, changes or drops a [`Passage`]. What it returns must be of the same variant.
pub type Filter = fn(Passage) -> Option<Passage>;

impl Place for place::Omap {
    type Filter = Filter;
}

/// The OMAP of one point, with its open dialogues.
#[derive(Clone, Debug)]
struct OmapSubsystem {
    omap: Omap,
    filter: Filter,
    queries: BTreeMap<DialogueId, Query>,
    /// Who sent the message whose components are being indicated.
    caller: PointCode,
}

impl OmapSubsystem {
    fn admit(&self, message: Message) -> Option<Message> {
        if let Passage::In(message) = (self.filter)(Passage::In(message))? { Some(message) } else { None }
    }
}

/// The OMAP of every point, whatever its role.
#[derive(Clone, Debug)]
pub(super) struct Operations {
    topology: Arc<Topology>,
    subsystems: Vec<OmapSubsystem>,
    latest_test: Option<RoutingTest>,
}

fn endpoint(point: usize) -> Endpoint {
    Endpoint { point, ssn: subsystem::OMAP }
}

fn end(sap: &mut TcSap<'_, '_>, point: usize, dialogue: DialogueId, prearranged: bool) {
    if sap.tcap(endpoint(point)).transactions().contains_key(&dialogue) {
        sap.request(endpoint(point), dialogue, Request::End { prearranged, control: Control::default() });
    }
}

impl Operations {
    pub(super) fn new(setup: &Setup) -> Self {
        let subsystem = |(player, point): (&crate::setup::Player, &crate::topology::Point)| OmapSubsystem {
            omap: Omap::new(&player.config, point.code),
            filter: if let Some(Flaw::Omap(filter)) = player.flaw() { *filter } else { Some },
            queries: BTreeMap::new(),
            caller: point.code,
        };
        let subsystems = setup.players.iter().zip(&setup.topology.points).map(subsystem).collect();
        Self { topology: setup.topology.clone().into(), subsystems, latest_test: None }
    }

    /// Gives a point's OMAP an input, and does all that it asks.
    fn work<T>(&mut self, sap: &mut TcSap<'_, '_>, point: usize, input: impl FnOnce(&mut Work<'_>) -> T) -> Option<T> {
        let (sccp, cx) = sap.sccp_and_context(point);
        let (now, mtp3) = (cx.now, cx.level3(point));
        let measurements =
            &mut PointMeasurements { ledger: cx.meter.ledger_mut(point)?, topology: &self.topology, now };
        let result = input(&mut self.subsystems[point].omap.at(now, Managed { mtp3, sccp, measurements }));
        while let Some(output) = self.subsystems[point].omap.poll_output() {
            if let Some(Passage::Out(output)) = (self.subsystems[point].filter)(Passage::Out(output)) {
                self.perform(sap, point, output);
            }
        }
        Some(result)
    }

    fn perform(&mut self, sap: &mut TcSap<'_, '_>, point: usize, output: Output) {
        let code = self.topology.points[point].code;
        match output {
            Output::Send { to, message, query } => {
                self.latest_test.iter_mut().for_each(|test| test.see_message(code, to, &message));
                self.invoke(sap, point, to, &message, query);
            }
            Output::Reply(Call { number, .. }, message) => {
                let (dialogue, id) = (DialogueId((number >> 8) as u32), number as InvokeId);
                let request = match message.to_component(id) {
                    Component::Result { id, last, outcome } => Request::Result { id, last, outcome },
                    Component::Error { id, error, parameter } => Request::UserError { id, error, parameter },
                    Component::Invoke { .. } | Component::Reject { .. } => return,
                };
                sap.request(endpoint(point), dialogue, request);
                end(sap, point, dialogue, false);
            }
            Output::Abandon(query) => {
                let queries = &mut self.subsystems[point].queries;
                if let Some(dialogue) = queries.iter().find(|(_, known)| **known == query).map(|(&id, _)| id) {
                    queries.remove(&dialogue);
                    end(sap, point, dialogue, true);
                }
            }
            Output::Report(report, values) => self.report(sap, point, report, &values),
            Output::Routes(destination, routes) => {
                self.latest_test = None;
                sap.cx.manage(point, Operation::Routes { destination, routes });
            }
            Output::Operate(command, link) => sap.cx.manage(point, Operation::Command { command, links: vec![link] }),
            Output::Reason(reason) => {
                if let omap::Reason::Begun { kind, subject } = &reason {
                    self.latest_test = Some(RoutingTest::new(*kind, code, subject.clone()));
                }
                sap.cx.because(point, Reason::Omap(reason));
            }
            Output::Timer(timer, change) => sap.cx.timer(point, timer.instance(), timer.name(), change),
        }
    }

    /// §8: an action is answered in an End, and an event has a prearranged one.
    fn invoke(
        &mut self,
        sap: &mut TcSap<'_, '_>,
        point: usize,
        to: PointCode,
        message: &Message,
        query: Option<(Query, Duration)>,
    ) {
        let Component::Invoke { id, linked, operation, parameter } = message.to_component(INVOKE_ID) else { return };
        let (at, class) = (endpoint(point), if query.is_some() { Class::Both } else { Class::Neither });
        let (dialogue, timeout) = (sap.tcap(at).new_dialogue(), query.map(|(_, patience)| patience + MARGIN));
        self.subsystems[point].queries.extend(query.map(|(query, _)| (dialogue, query)));
        // In sequence, so that events and values arrive in their order.
        let route = Route { destination: Address::of_subsystem(to, at.ssn), in_sequence: true, ..Route::default() };
        sap.request(at, dialogue, Request::Invoke { id, linked, class, operation, parameter, timeout });
        sap.request(at, dialogue, Request::Begin(route, Control::default()));
        if query.is_none() {
            end(sap, point, dialogue, true);
        }
    }

    fn report(&mut self, sap: &mut TcSap<'_, '_>, point: usize, report: Report, values: &Values) {
        self.latest_test.iter_mut().for_each(|test| test.see_report(self.topology.points[point].code, values));
        sap.cx.announce(point, &words::term(report.form()), words::fields(report.form(), values, &self.topology));
    }

    fn take_invocation(&mut self, sap: &mut TcSap<'_, '_>, point: usize, dialogue: DialogueId, invoke: &Component) {
        let Component::Invoke { id, ref operation, .. } = *invoke else { return };
        let knows_ours = sap.cx.setup.players[point].config.omap.own_messages;
        let Some(message) = Message::from_component(invoke).filter(|it| knows_ours || it.kind.is_standard()) else {
            let is_known = matches!(operation, Code::Local(0 | 7));
            let problem = if is_known { Problem::MISTYPED_PARAMETER } else { Problem::UNRECOGNIZED_OPERATION };
            sap.request(endpoint(point), dialogue, Request::UserReject { id, problem });
            return end(sap, point, dialogue, false);
        };
        let call =
            Call { from: self.subsystems[point].caller, number: u64::from(dialogue.0) << 8 | u64::from(id as u8) };
        let message = self.subsystems[point].admit(message);
        if message.and_then(|message| self.work(sap, point, |it| it.handle_invocation(call, &message))) != Some(true) {
            end(sap, point, dialogue, true);
        }
    }
}

impl TcUser for Operations {
    fn prepare(&mut self, sap: &mut TcSap<'_, '_>) {
        for (point, player) in sap.cx.setup.players.iter().enumerate() {
            let (begin, idle) = (LONGEST_DIALOGUE, LONGEST_DIALOGUE);
            sap.claim(endpoint(point), tcap::Config { begin, idle, bare: false, ..player.config.tcap.clone() });
            self.work(sap, point, |it| it.handle_start());
        }
    }

    fn command(
        &mut self,
        sap: &mut TcSap<'_, '_>,
        point: usize,
        name: &str,
        fields: &Fields,
    ) -> Option<Result<(), String>> {
        if let Some(command) = Command::named(name) {
            let values = words::values(command.form().keys(), fields, &self.topology);
            return Some(values.map(|values| _ = self.work(sap, point, |it| it.handle_command(command, &values))));
        } else if name == "translate" {
            let (kind, prefix) = (fields.number("tt").unwrap_or(0) as u8, fields.text("prefix")?);
            self.work(sap, point, |it| it.handle_translation(kind, prefix));
        }
        let kind = Kind::named(name).filter(|kind| kind.is_order())?;
        Some(words::values(kind.form().keys().chain([Key::At]), fields, &self.topology).map(|values| {
            if let Some(order) = self.subsystems[point].admit(Message { kind, values }) {
                self.work(sap, point, |it| it.handle_order(order.kind, &order.values));
            }
        }))
    }

    fn handle_indication(
        &mut self,
        sap: &mut TcSap<'_, '_>,
        at: Endpoint,
        dialogue: DialogueId,
        indication: &Indication,
    ) {
        let (point, subsystem) = (at.point, &mut self.subsystems[at.point]);
        match indication {
            _ if at.ssn != subsystem::OMAP => {}
            Indication::Dialogue { origin: Some(_), components_present: false, .. } => end(sap, point, dialogue, false),
            Indication::Dialogue { origin: Some(origin), .. } => subsystem.caller = origin.point.unwrap_or_default(),
            Indication::Component { component: invoke @ Component::Invoke { .. }, .. } => {
                self.take_invocation(sap, point, dialogue, invoke);
            }
            // Whatever else ends a dialogue counts as no reply, which the timer finds.
            Indication::Component { component, .. } => {
                let reply = Message::from_component(component).and_then(|reply| subsystem.admit(reply));
                if let Some(reply) = reply
                    && let Some(query) = subsystem.queries.remove(&dialogue)
                {
                    end(sap, point, dialogue, false);
                    self.work(sap, point, |it| it.handle_reply(query, &reply));
                }
            }
            _ => {}
        }
    }

    fn handle_level3(&mut self, sap: &mut TcSap<'_, '_>, point: usize, reason: mtp3::Reason) {
        self.work(sap, point, |it| it.handle_mtp3(reason));
    }

    fn handle_occurrence(&mut self, sap: &mut TcSap<'_, '_>, point: usize, Occurrence { item, of, .. }: Occurrence) {
        if self.subsystems[point].omap.has_listeners() {
            let about = of.label(item, &self.topology);
            self.work(sap, point, |it| it.handle_occurrence(item.describe().number, about));
        }
    }

    fn next_deadline(&self) -> Time {
        self.subsystems.iter().map(|subsystem| subsystem.omap.next_deadline()).fold(Time::NEVER, Time::min)
    }

    fn handle_timeout(&mut self, sap: &mut TcSap<'_, '_>) {
        (0..self.subsystems.len()).for_each(|point| _ = self.work(sap, point, |it| it.handle_timeout()));
    }

    fn describe(&self, message: &ss7lab_wire::mtp3::Message) -> Option<(&'static str, Fields)> {
        carried(message).map(|it| (it.kind.form().name, words::fields(it.kind.form(), &it.values, &self.topology)))
    }

    fn read(&self, subject: Subject, name: &str) -> Option<Option<Value>> {
        let omap = &self.subsystems[subject.point()?].omap;
        let count = match name {
            "tests" => omap.tests(),
            "waiting-routes" => omap.waiting_routes(),
            "logged" => omap.logged(),
            _ => return None,
        };
        Some(Some(Value::count(count)))
    }

    fn panel(&self, point: usize, now: Time, panel: &mut Panel) {
        let omap = &self.subsystems[point].omap;
        panel.timers.extend(omap.timers().iter().map(|running| running_timer(running, running.timer.name(), now)));
        let counts = [
            ("Routing tests", omap.tests()),
            ("Routes to activate", omap.waiting_routes()),
            ("Events logged", omap.logged()),
        ];
        let notable = counts.into_iter().filter(|(_, count)| *count > 0);
        panel.readings.extend(notable.map(|(name, count)| Reading { name: name.into(), value: count.to_string() }));
    }

    fn mark_map(&self, map: &mut Map) {
        self.latest_test.iter().for_each(|test| test.draw(&self.topology, map));
    }

    fn boxed_clone(&self) -> Box<dyn TcUser> {
        Box::new(self.clone())
    }
}
