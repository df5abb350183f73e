//! The two exchanges and the circuits between them, as a level above MTP.

use std::collections::VecDeque;

use ss7lab_stack::exchange::{Data, SpeechPath};
use ss7lab_stack::explain::Reason;
use ss7lab_stack::mtp3::Primitive;
use ss7lab_stack::tup::{Alert, Order, Output, Timer, UserPart};
use ss7lab_view::{Panel, Plant};
use ss7lab_wire::mtp3::{self, PointCode, service};
use ss7lab_wire::time::{Duration, Time};
use ss7lab_wire::tup::{Cic, Kind, Message};

use super::commands::{self, Command};
use super::filter::{Handover, Planted};
use super::tester::Tester;
use super::{messages, parse, readings};
use crate::bench::{Sending, Subject, Weight, running_timer};
use crate::defect::Flaw;
use crate::service::{self as boundary, Context};
use crate::setup::Setup;
use crate::value::{Fields, Value};

#[derive(Clone, Debug)]
pub(super) enum Equipment {
    Stack(Box<UserPart>),
    Script(Tester),
}

#[derive(Clone, Debug)]
pub(super) struct Exchange {
    pub point: usize,
    pub name: String,
    pub code: PointCode,
    /// The circuits that it has to begin with.
    pub group: Vec<Cic>,
    /// The circuit of the latest message that it has sent or received.
    pub latest: Option<Cic>,
    pub equipment: Equipment,
    pub last_alert: Option<Alert>,
    planted: Planted,
    /// How long it takes to act on an order, and the orders that are waiting for that, each with its time.
    reaction: Duration,
    orders: VecDeque<(Time, Order)>,
}

impl Exchange {
    pub fn user_part(&self) -> Option<&UserPart> {
        if let Equipment::Stack(user_part) = &self.equipment { Some(user_part) } else { None }
    }

    fn data(&self) -> Data {
        match &self.equipment {
            Equipment::Stack(user_part) => user_part.data(),
            Equipment::Script(tester) => tester.data,
        }
    }

    fn filtered(&mut self, handover: Handover) -> Option<Handover> {
        match &self.equipment {
            Equipment::Stack(user_part) => self.planted.pass(user_part, handover),
            Equipment::Script(_) => Some(handover),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Exchanges {
    pub sides: [Exchange; 2],
    pub path: SpeechPath,
    /// One of them is a device, so no sound passes between the two.
    pub is_apart: bool,
}

impl Exchanges {
    /// They are at the first two points that are not STPs or, failing that, that are.
    pub fn new(setup: &Setup) -> Self {
        let points = &setup.topology.points;
        let mut order: Vec<_> = (0..points.len()).collect();
        order.sort_by_key(|&point| points[point].stp);
        let exchange = |side: usize| {
            let (point, far, player) = (order[side], order[1 - side], &setup.players[order[side]]);
            // A script has no data of its own, and goes by that of the exchange which it faces.
            let owner = if setup.is_scripted(point) && !setup.is_scripted(far) { far } else { point };
            let config = &setup.players[owner].config.tup;
            let equipment = if setup.is_scripted(point) {
                Equipment::Script(Tester::new(2 - side as u8, Cic::new(config.first_cic)))
            } else {
                let has_higher_code = points[point].code.0 > points[far].code.0;
                Equipment::Stack(UserPart::new(config.clone(), side as u8 + 1, has_higher_code).into())
            };
            let mut planted = Planted::default();
            if let Some(Flaw::Exchange(filter)) = player.flaw() {
                planted.filter = Some(*filter);
            }
            Exchange {
                point,
                name: points[point].name.clone(),
                code: points[point].code,
                group: config.cics().collect(),
                latest: None,
                equipment,
                last_alert: None,
                planted,
                reaction: setup.simulated_reaction(point),
                orders: VecDeque::new(),
            }
        };
        let is_apart = order.iter().take(2).any(|&point| setup.is_device(point));
        Self { sides: [0, 1].map(exchange), path: SpeechPath::default(), is_apart }
    }

    pub fn side_of(&self, point: usize) -> Option<usize> {
        self.sides.iter().position(|side| side.point == point)
    }

    fn side_at(&self, point: usize) -> Result<usize, String> {
        let [one, other] = self.sides.each_ref().map(|side| &side.name);
        self.side_of(point).ok_or_else(|| format!("only {one} and {other} are telephone exchanges"))
    }

    /// Passes something in or out by way of any defect.
    fn hand(&mut self, cx: &mut Context<'_>, side: usize, handover: Handover) {
        if let Some(handover) = self.sides[side].filtered(handover) {
            self.perform(cx, side, handover);
        }
    }

    fn perform(&mut self, cx: &mut Context<'_>, side: usize, handover: Handover) {
        if let Handover::In(message) | Handover::Out(message) = &handover {
            self.sides[side].latest = Some(message.cic);
        }
        match (handover, &mut self.sides[side].equipment) {
            (Handover::In(it), Equipment::Stack(stack)) => stack.handle_transfer(cx.now, it.cic.sls(), &it.payload()),
            (Handover::In(message), Equipment::Script(tester)) => tester.handle_received(&message),
            (Handover::Order(order), Equipment::Stack(stack)) => stack.handle_order(cx.now, order),
            (Handover::Order(order), Equipment::Script(tester)) => tester.handle_order(order),
            (Handover::Tone(cic, present), Equipment::Stack(stack)) => stack.handle_check_tone(cx.now, cic, present),
            (Handover::Tone(cic, present), Equipment::Script(tester)) => tester.handle_check_tone(cic, present),
            (Handover::Out(message), _) => self.transfer(cx, side, &message, None),
            (Handover::Alert(cic, alert), _) => {
                self.sides[side].last_alert = Some(alert);
                let fields = Fields(vec![("cause", Value::Word(alert.name())), ("cic", Value::Number(cic.0.into()))]);
                cx.report(self.sides[side].point, &readings::alert(), fields, Weight::Binding);
            }
            (Handover::Switch(board), _) => self.path.connect(side, board),
        }
    }

    fn transfer(&self, cx: &mut Context<'_>, side: usize, message: &Message, ticket: Option<usize>) {
        let (point, far) = (self.sides[side].point, self.sides[1 - side].code);
        cx.transfer(point, cx.message(point, service::TUP, far, message.cic.sls(), message.payload().into()), ticket);
    }

    fn take_outputs(&mut self, cx: &mut Context<'_>, side: usize) {
        let point = self.sides[side].point;
        let board = loop {
            let exchange = &mut self.sides[side];
            let stack = match &mut exchange.equipment {
                Equipment::Stack(stack) => stack,
                Equipment::Script(tester) => break tester.switchboard(),
            };
            match stack.poll_output() {
                Some(Output::Message(message)) => self.hand(cx, side, Handover::Out(message)),
                Some(Output::Alert(cic, alert)) => self.hand(cx, side, Handover::Alert(cic, alert)),
                Some(Output::Reason(reason)) => cx.because(point, Reason::Tup(reason)),
                // Too brief to be worth a bar on the ladder.
                Some(Output::Timer(Timer::Recognition, ..)) => {}
                Some(Output::Timer(timer, cic, change)) => cx.timer(point, cic.0.into(), timer.name(), change),
                None => match exchange.planted.injected.pop_front() {
                    Some(injected) => self.perform(cx, side, injected),
                    None => break stack.switchboard(),
                },
            }
        };
        self.hand(cx, side, Handover::Switch(board));
    }

    /// Does all that follows from an input, in both exchanges and on the circuits.
    fn settle(&mut self, cx: &mut Context<'_>) {
        self.path.satellite = self.sides.iter().any(|side| side.data().satellite);
        loop {
            (0..2).for_each(|side| self.take_outputs(cx, side));
            let changes = self.path.settle(cx.now);
            if changes.is_empty() {
                return;
            }
            changes.into_iter().for_each(|(side, cic, present)| self.hand(cx, side, Handover::Tone(cic, present)));
        }
    }

    fn obey_due_orders(&mut self, cx: &mut Context<'_>, side: usize) {
        while self.sides[side].orders.front().is_some_and(|&(due, _)| due <= cx.now)
            && let Some((_, order)) = self.sides[side].orders.pop_front()
        {
            self.hand(cx, side, Handover::Order(order));
            self.settle(cx);
        }
    }

    fn send_scripted(&mut self, cx: &mut Context<'_>, kind: Kind, sending: &Sending<'_>) -> Result<(), String> {
        let side = self.side_at(sending.route.from)?;
        self.side_at(sending.route.to)?;
        let Equipment::Script(tester) = &mut self.sides[side].equipment else { return Ok(()) };
        let cic = sending.fields.number("cic").map(Cic::new);
        let message = messages::overlay(tester.usual(kind, cic), &sending.fields)?;
        tester.handle_sent(&message);
        for left in (0..sending.count.unwrap_or(1)).rev() {
            self.transfer(cx, side, &message, (left == 0).then_some(sending.ticket));
        }
        self.settle(cx);
        Ok(())
    }
}

impl boundary::UserPart for Exchanges {
    fn services(&self) -> &'static [u8] {
        &[service::TUP]
    }

    fn handle_primitive(&mut self, cx: &mut Context<'_>, point: usize, primitive: &Primitive) {
        let Some(side) = self.side_of(point) else { return };
        let far = self.sides[1 - side].code;
        match (primitive, &mut self.sides[side].equipment) {
            (Primitive::Transfer(carrier), Equipment::Stack(stack)) if carrier.label.opc != far => {
                stack.handle_stranger(carrier.label.opc)
            }
            (Primitive::Transfer(carrier), equipment) => match (parse(carrier), equipment) {
                (Ok(message), _) => self.hand(cx, side, Handover::In(message)),
                (Err(_), Equipment::Stack(stack)) => stack.handle_transfer(cx.now, carrier.label.sls, &carrier.payload),
                (Err(_), Equipment::Script(_)) => {}
            },
            (Primitive::Pause(code), Equipment::Stack(stack)) if *code == far => stack.handle_availability(false),
            (Primitive::Resume(code), Equipment::Stack(stack)) if *code == far => stack.handle_availability(true),
            _ => {}
        }
        self.settle(cx);
    }

    fn next_deadline(&self) -> Time {
        let stacks = self.sides.iter().filter_map(Exchange::user_part);
        let orders = self.sides.iter().filter_map(|side| side.orders.front()).map(|&(due, _)| due);
        stacks.map(UserPart::next_deadline).chain(orders).fold(self.path.next_deadline(), Time::min)
    }

    fn handle_timeout(&mut self, cx: &mut Context<'_>) {
        for side in &mut self.sides {
            if let Equipment::Stack(stack) = &mut side.equipment {
                stack.handle_timeout(cx.now);
            }
        }
        self.settle(cx);
        (0..2).for_each(|side| self.obey_due_orders(cx, side));
    }

    fn command(
        &mut self,
        cx: &mut Context<'_>,
        point: Option<usize>,
        name: &str,
        arguments: &Fields,
    ) -> Option<Result<(), String>> {
        let side = self.side_at(point?);
        let command = commands::read(name, arguments, self.sides[*side.as_ref().unwrap_or(&0)].data())?;
        Some(side.map(|side| {
            match command {
                // The next `arrange` builds on this one, so it cannot wait.
                Command::Order(order @ Order::Arrange(_)) => self.hand(cx, side, Handover::Order(order)),
                Command::Order(order) => {
                    let exchange = &mut self.sides[side];
                    exchange.orders.push_back((cx.now + exchange.reaction, order));
                    self.obey_due_orders(cx, side);
                }
                Command::Path(cic, broken) => self.path.set_broken(cic, broken),
            }
            self.settle(cx);
        }))
    }

    fn send(&mut self, cx: &mut Context<'_>, sending: &Sending<'_>) -> Option<Result<(), String>> {
        Kind::from_name(sending.message).map(|kind| self.send_scripted(cx, kind, sending))
    }

    fn describe(&self, carrier: &mtp3::Message) -> (&'static str, Fields) {
        parse(carrier).map_or(("INVALID", Fields::default()), |it| (it.kind.name(), messages::fields_of(&it)))
    }

    fn read(&self, subject: Subject, name: &str) -> Option<Option<Value>> {
        let Subject::Point(point) = subject else { return None };
        readings::is_reading(name).then(|| self.reading(self.side_of(point)?, name))
    }

    fn panel(&self, point: usize, now: Time, panel: &mut Panel) {
        let stack = self.side_of(point).and_then(|side| self.sides[side].user_part());
        for running in stack.iter().flat_map(|stack| stack.timers()) {
            let (timer, cic) = running.timer;
            let mut shown = running_timer(running, timer.name(), now);
            shown.help += &format!(", CIC {cic}");
            panel.timers.push(shown);
        }
    }

    fn plant(&self) -> Option<Plant> {
        Some(self.draw())
    }

    fn boxed_clone(&self) -> Box<dyn boundary::UserPart> {
        Box::new(self.clone())
    }
}
