//! Where users meet the layers: requests go in here, and what the layers put out is passed on.

use std::collections::VecDeque;

use ss7lab_stack::explain::Reason;
use ss7lab_stack::sccp::{self, Sccp};
use ss7lab_stack::tcap::{self, DialogueId, Indication, NodeOutput, Refusal, Request, Tcap, TrIndication, TrRequest};
use ss7lab_wire::mtp3::service;

use super::VOCABULARY;
use super::filter::Passage;
use super::layers::PointLayers;
use super::notations::params::{AT, DIALOGUE};
use super::notations::small;
use super::reports::{self, Report};
use crate::bench::Weight;
use crate::level::Term;
use crate::service::Context;
use crate::value::Value;

/// A subsystem at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Endpoint {
    /// Its place in the topology.
    pub point: usize,
    pub ssn: u8,
}

/// One that the TC-users have still to be given.
pub(super) type PendingIndication = (Endpoint, DialogueId, Indication);

/// The service access point of TC, at every point: where a [`TcUser`](super::TcUser) makes its requests.
pub struct TcSap<'a, 'b> {
    /// The time, the set-up and the trace, and the way to MTP.
    pub cx: &'a mut Context<'b>,
    pub(super) points: &'a mut [PointLayers],
    pub(super) indications: VecDeque<PendingIndication>,
}

impl<'b> TcSap<'_, 'b> {
    /// The TCAP at a subsystem, which is equipped with one if it had none.
    pub fn tcap(&mut self, at: Endpoint) -> &mut Tcap {
        self.points[at.point].node.add_tcap(at.ssn, self.cx.setup.players[at.point].config.tcap.clone())
    }

    /// Equips a subsystem for a user that makes its own reports, so that its TC primitives are not shown.
    pub fn claim(&mut self, at: Endpoint, config: tcap::Config) {
        self.points[at.point].node.add_tcap(at.ssn, config);
        self.points[at.point].claimed = Some(at.ssn);
    }

    /// Both at once, for a user that reads SCCP's tables while it works on the context.
    pub fn sccp_and_context(&mut self, point: usize) -> (&Sccp, &mut Context<'b>) {
        (&self.points[point].node.sccp, self.cx)
    }

    /// Makes a request of TC, by way of any defect, and sends what comes of it. A refusal is reported, and is not
    /// returned. Any indication comes later, by [`TcUser::handle_indication`](super::TcUser::handle_indication).
    pub fn request(&mut self, at: Endpoint, dialogue: DialogueId, request: Request) {
        self.cross(at, dialogue, Passage::Request(request));
        self.drain(at.point);
    }

    pub(super) fn tr_request(&mut self, at: Endpoint, dialogue: DialogueId, request: TrRequest) {
        let now = self.cx.now;
        let done = self.tcap(at).handle_tr_request(now, dialogue, request);
        self.conclude(at, dialogue, done);
    }

    fn conclude(&mut self, at: Endpoint, dialogue: DialogueId, done: Result<(), Refusal>) {
        self.drain(at.point);
        done.unwrap_or_else(|refusal| self.cross(at, dialogue, Passage::Refusal(refusal)));
    }

    /// Takes something over the boundary, by way of any defect.
    pub(super) fn cross(&mut self, at: Endpoint, dialogue: DialogueId, passage: Passage) {
        match self.points[at.point].filter {
            Some(filter) => filter(passage).into_iter().for_each(|passage| self.perform(at, dialogue, passage)),
            None => self.perform(at, dialogue, passage),
        }
    }

    fn perform(&mut self, at: Endpoint, dialogue: DialogueId, passage: Passage) {
        let (now, layers) = (self.cx.now, &mut self.points[at.point]);
        match passage {
            Passage::In(primitive) => layers.node.sccp.handle_primitive(now, &primitive),
            Passage::Out { dpc, sls, payload } => {
                let message = self.cx.message(at.point, service::SCCP, dpc, sls, payload);
                layers.mishaps.transfer(self.cx, at.point, message);
            }
            Passage::Request(request) => {
                let done = self.tcap(at).handle_request(now, dialogue, request);
                self.conclude(at, dialogue, done);
            }
            Passage::Indication(indication) => {
                match &indication {
                    _ if layers.claimed == Some(at.ssn) => {}
                    Indication::Component { component, .. } => layers.recent.hear(component),
                    Indication::Dialogue { origin: origin @ Some(_), .. } => layers.heard_from = origin.clone(),
                    _ => {}
                }
                self.report_in(at, dialogue, reports::of_indication(&indication));
                self.indications.push_back((at, dialogue, indication));
            }
            Passage::Refusal(refusal) => self.report_in(at, dialogue, reports::of_refusal(refusal)),
            Passage::Notification(indication) => self.report(at.point, reports::of_sccp(&indication)),
        }
    }

    /// Passes on all that a point's layers have put out.
    pub(super) fn drain(&mut self, point: usize) {
        while let Some(output) = self.points[point].node.poll_output(self.cx.now) {
            match output {
                NodeOutput::Sccp(output) => self.take_from_sccp(point, output),
                NodeOutput::Tcap(ssn, output) => self.take_from_tcap(Endpoint { point, ssn }, output),
            }
        }
    }

    /// Where a passage that belongs to no dialogue is taken to be.
    pub(super) fn current(&self, point: usize) -> (Endpoint, DialogueId) {
        (Endpoint { point, ssn: self.points[point].ssn }, self.points[point].dialogue)
    }

    fn take_from_sccp(&mut self, point: usize, output: sccp::Output) {
        let (at, dialogue) = self.current(point);
        match output {
            sccp::Output::Transfer { dpc, sls, payload } => {
                self.cross(at, dialogue, Passage::Out { dpc, sls, payload })
            }
            sccp::Output::Indication(sccp::Indication::Unitdata { ssn, .. } | sccp::Indication::Notice { ssn, .. })
                if self.points[point].node.tcaps.contains_key(&ssn) => {}
            sccp::Output::Indication(indication) => self.cross(at, dialogue, Passage::Notification(indication)),
            sccp::Output::Reason(reason) => self.cx.because(point, Reason::Sccp(reason)),
            sccp::Output::Timer(timer, change) => self.cx.timer(point, timer.instance(), timer.name(), change),
        }
    }

    fn take_from_tcap(&mut self, at: Endpoint, output: tcap::Output) {
        match output {
            tcap::Output::Indication(dialogue, indication) => self.cross(at, dialogue, Passage::Indication(indication)),
            tcap::Output::TrIndication(dialogue, indication) => {
                if let TrIndication::Message { origin, .. } = &indication {
                    self.points[at.point].heard_from = Some(origin.clone());
                }
                self.report_in(at, dialogue, reports::of_tr_indication(&indication));
            }
            tcap::Output::Reason(reason) => self.cx.because(at.point, Reason::Tcap(at.ssn, reason)),
            // It is started afresh by every message, so its bars would only be in the way.
            tcap::Output::Timer(tcap::Timer::Idle(_), _) | tcap::Output::Send(_) => {}
            tcap::Output::Timer(timer, change) => {
                self.cx.timer(at.point, timer.instance() ^ u32::from(at.ssn) << 24, timer.name(), change);
            }
        }
    }

    fn report_in(&mut self, at: Endpoint, dialogue: DialogueId, (name, mut fields): Report) {
        if self.points[at.point].claimed == Some(at.ssn) {
            return;
        } else if dialogue != DialogueId::NONE {
            (self.points[at.point].ssn, self.points[at.point].dialogue) = (at.ssn, dialogue);
        }
        fields.0.extend([(AT.name, small(at.ssn)), (DIALOGUE.name, Value::Number(dialogue.0.into()))]);
        self.report(at.point, (name, fields));
    }

    fn report(&mut self, point: usize, (name, fields): Report) {
        let Some(term) = VOCABULARY.reports.iter().find(|term| term.name == name && !self.cx.setup.is_scripted(point))
        else {
            return;
        };
        let home = self.points[point].home;
        let is_said = |name| fields.get(name).is_some_and(|value| !reports::goes_unsaid(name, value, home));
        let brief = Term::new(name, term.help, term.params.iter().copied().filter(|param| is_said(param.name)));
        self.cx.report(
            point,
            &brief,
            fields,
            if name == reports::POINT_STATE { Weight::Aside } else { Weight::Binding },
        );
    }
}
