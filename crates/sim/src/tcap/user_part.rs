//! SCCP and TCAP as a user part of the network bench.

use std::collections::VecDeque;
use std::sync::Arc;

use ss7lab_stack::mtp3::{self, Primitive};
use ss7lab_view::{Map, Panel};
use ss7lab_wire::mtp3::{Message, service};
use ss7lab_wire::sccp::{self, ManagementKind};
use ss7lab_wire::time::Time;

use super::database::Database;
use super::filter::Passage;
use super::layers::{PointLayers, home_of};
use super::messages::{self, UDTS};
use super::mishap::{Mishap, SENDER};
use super::notations::Read;
use super::sap::TcSap;
use super::tc_user::TcUser;
use super::{VOCABULARY, panel};
use crate::bench::{Mention, Sending, Subject};
use crate::defect::Flaw;
use crate::measure::Occurrence;
use crate::service::{Context, UserPart};
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::{Fields, Value};

/// The SCCP and TCAP of every point, as one user of MTP. A scripted point has SCCP alone, and its TCAP messages are
/// made from the card's lines.
#[derive(Clone)]
pub struct SccpUserPart {
    topology: Arc<Topology>,
    points: Vec<PointLayers>,
    users: Vec<Box<dyn TcUser>>,
    /// The earliest of them all, as the last work left it. The bench asks at every event on every link.
    deadline: Time,
}

impl SccpUserPart {
    /// `users` are the applications that run by themselves, beside the one that `answer` sets up.
    pub fn new(setup: &Setup, mut users: Vec<Box<dyn TcUser>>) -> Self {
        users.push(Box::new(Database::default()));
        let mut part = Self {
            topology: setup.topology.clone().into(),
            points: (0..setup.players.len()).map(|point| PointLayers::new(setup, point)).collect(),
            users,
            deadline: Time::NEVER,
        };
        part.note_deadline();
        part
    }

    fn note_deadline(&mut self) {
        let (points, users) = (self.points.iter(), self.users.iter().map(|user| user.next_deadline()));
        self.deadline = points.map(|layers| layers.node.next_deadline()).chain(users).fold(Time::NEVER, Time::min);
    }

    /// Does `work`, and then all that follows from it.
    fn with_sap<T>(
        &mut self,
        cx: &mut Context<'_>,
        work: impl FnOnce(&mut TcSap<'_, '_>, &mut [Box<dyn TcUser>]) -> T,
    ) -> T {
        let mut sap = TcSap { cx, points: &mut self.points, indications: VecDeque::new() };
        let result = work(&mut sap, &mut self.users);
        (0..sap.points.len()).for_each(|point| sap.drain(point));
        while let Some((at, dialogue, indication)) = sap.indications.pop_front() {
            self.users.iter_mut().for_each(|user| user.handle_indication(&mut sap, at, dialogue, &indication));
        }
        self.note_deadline();
        result
    }
}

impl UserPart for SccpUserPart {
    fn services(&self) -> &'static [u8] {
        &[service::SCCP]
    }

    fn prepare(&mut self, cx: &mut Context<'_>, mentions: &[Mention], own: bool) {
        let is_of_sccp = |name| name == UDTS || ManagementKind::ALL.iter().any(|kind| kind.name() == name);
        for (point, layers) in self.points.iter_mut().enumerate() {
            layers.is_deaf = cx.setup.is_scripted(point)
                && mentions.iter().any(|it| is_of_sccp(it.message) && [it.route.from, it.route.to].contains(&point));
            if let Some(Flaw::Tcap(filter)) = cx.setup.players[point].flaw().filter(|_| own) {
                layers.filter = Some(*filter);
            }
        }
        self.with_sap(cx, |sap, users| users.iter_mut().for_each(|user| user.prepare(sap)));
    }

    fn handle_reason(&mut self, cx: &mut Context<'_>, point: usize, reason: mtp3::Reason) {
        self.with_sap(cx, |sap, users| users.iter_mut().for_each(|user| user.handle_level3(sap, point, reason)));
    }

    fn handle_occurrence(&mut self, cx: &mut Context<'_>, point: usize, it: Occurrence) {
        self.with_sap(cx, |sap, users| users.iter_mut().for_each(|user| user.handle_occurrence(sap, point, it)));
    }

    fn handle_primitive(&mut self, cx: &mut Context<'_>, point: usize, primitive: &Primitive) {
        let layers = &mut self.points[point];
        if let Primitive::Transfer(message) = primitive
            && cx.setup.is_scripted(point)
        {
            layers.composers.entry(message.label.opc).or_default().hear(message.label.dpc, &message.payload);
            if layers.is_deaf {
                return;
            }
        }
        self.with_sap(cx, |sap, _| {
            let (at, dialogue) = sap.current(point);
            sap.cross(at, dialogue, Passage::In(primitive.clone()));
        });
    }

    fn next_deadline(&self) -> Time {
        self.deadline
    }

    fn handle_timeout(&mut self, cx: &mut Context<'_>) {
        self.with_sap(cx, |sap, users| {
            let now = sap.cx.now;
            sap.points.iter_mut().for_each(|layers| layers.node.handle_timeout(now));
            users.iter_mut().filter(|user| user.next_deadline() <= now).for_each(|user| user.handle_timeout(sap));
        });
    }

    fn command(
        &mut self,
        cx: &mut Context<'_>,
        point: Option<usize>,
        name: &str,
        fields: &Fields,
    ) -> Option<Result<(), String>> {
        let Some(point) = point else {
            let mishap = Mishap::named(name)?;
            fields.set(SENDER.name)?.iter().for_each(|&point| self.points[point].mishaps.plan(mishap));
            return Some(Ok(()));
        };
        self.with_sap(cx, |sap, users| {
            users
                .iter_mut()
                .find_map(|user| user.command(sap, point, name, fields))
                .or_else(|| sap.obey(point, name, fields))
        })
    }

    fn send(&mut self, cx: &mut Context<'_>, sending: &Sending<'_>) -> Option<Result<(), String>> {
        let Sending { ticket, route, message: name, ref fields, count, .. } = *sending;
        let ends = [route.from, route.to].map(|point| cx.setup.topology.points[point].code);
        let mut composers = std::mem::take(&mut self.points[route.from].composers);
        let home = |code| home_of(&self.points, code).unwrap_or(self.points[route.from].home);
        let payload = composers.entry(ends[1]).or_default().compose(ends, home, name, fields);
        self.points[route.from].composers = composers;
        Some(payload?.map(|payload| {
            let message = cx.message(route.from, service::SCCP, ends[1], fields.small("sls").unwrap_or(0), payload);
            for left in (0..count.unwrap_or(1)).rev() {
                cx.transfer(route.from, message.clone(), (left == 0).then_some(ticket));
            }
        }))
    }

    fn describe(&self, message: &Message) -> (&'static str, Fields) {
        messages::describe(message)
    }

    fn spontaneous(&self, message: &Message) -> Option<(&'static str, Fields)> {
        self.users.iter().find_map(|user| user.describe(message))
    }

    fn carrier(&self, message: &Message) -> Option<(&'static str, Fields)> {
        let sccp::Message { called, calling, .. } = sccp::Message::parse(&message.payload).ok()?;
        // A user's messages are from one of its subsystems to another, unless a card has taken one end.
        (called.ssn != calling.ssn).then(|| messages::describe(message))
    }

    fn mark_map(&self, map: &mut Map) {
        self.users.iter().for_each(|user| user.mark_map(map));
    }

    fn read(&self, subject: Subject, name: &str) -> Option<Option<Value>> {
        // An inward report is checked of a point. `refused` is also a reading of the test traffic.
        if matches!(subject, Subject::Point(_))
            && VOCABULARY.reports.iter().any(|term| term.name == name && term.inward)
        {
            return Some(None);
        }
        self.users.iter().find_map(|user| user.read(subject, name)).or_else(|| panel::read(&self.points, subject, name))
    }

    fn panel(&self, point: usize, now: Time, panel: &mut Panel) {
        self.users.iter().for_each(|user| user.panel(point, now, panel));
        panel::fill(&self.points[point], &self.topology, now, panel);
    }

    fn boxed_clone(&self) -> Box<dyn UserPart> {
        Box::new(self.clone())
    }
}
