//! What a monitor at one end of an association remembers, and what a scripted end sends by default.
//!
//! It runs none of the state machines under test. It knows only the settings, as the card is told them, and the
//! messages that have crossed.

use std::collections::VecDeque;

use ss7lab_stack::m3ua::{Config, Exchange, Role};
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::service;
use ss7lab_wire::sigtran::m3ua::{Class, ErrorCode, Kind, Message, RegistrationStatus, Status, Tag};

use super::messages::EXCHANGES;
use super::notations::{NONE, list};
use crate::bench::Observation;
use crate::setup::Setup;
use crate::value::{Fields, Value};

/// §3.8.1.
const QUOTED_OCTETS: usize = 40;
/// How many messages back an ERR may quote.
const MOST_QUOTABLE: usize = 32;
/// Too short to be taken for test traffic.
const DEFAULT_DATA: [u8; 2] = [0xda, 0x7a];
/// What a scripted gateway gives a key whose ASP has no `m3ua.rc`.
const DEFAULT_CONTEXT: u32 = 1000;

/// The part that the point at `side` of a link plays, as the card is told it.
pub(super) fn role(setup: &Setup, link: usize, side: usize) -> Role {
    let [own, far] = [side, 1 - side].map(|side| &setup.players[setup.topology.links[link].ends[side]].told);
    Role::between(&own.m3ua, own.mtp3.stp, &far.m3ua, far.mtp3.stp)
}

#[derive(Clone, Debug, Default)]
pub(super) struct End {
    pub is_up: bool,
    /// The last word that has come about its state as an ASP made it active.
    pub is_activated: bool,
    /// The card has taken the answering of heartbeats on itself.
    pub scripts_heartbeat: bool,
    /// The last acknowledgement or response that has come.
    pub last_answer: Option<Kind>,
    /// The requests that have come and have had no answer, each as the card saw it.
    pub unanswered: Vec<(Message, Vec<Observation>)>,
    /// The last of each kind that has come.
    latest: Vec<Message>,
    /// The beginnings of the last messages that have come.
    quotable: VecDeque<Octets>,
    /// The context that a REG RSP has given this end.
    registered: Option<u32>,
    keys_sent: u32,
}

impl End {
    /// An association has begun or ended, and nothing of the last one holds.
    pub(super) fn reset(&mut self, is_up: bool) {
        *self = Self { is_up, scripts_heartbeat: self.scripts_heartbeat, ..Self::default() };
    }

    pub(super) fn handle_octets(&mut self, octets: &[u8]) {
        self.quotable.truncate(MOST_QUOTABLE - 1);
        self.quotable.push_front(octets[..octets.len().min(QUOTED_OCTETS)].into());
    }

    pub(super) fn handle_message(&mut self, kind: Kind, message: &Message) {
        self.latest.retain(|it| it.kind() != Some(kind));
        self.latest.push(message.clone());
        if kind == Kind::BeatAck || EXCHANGES.iter().any(|&(_, answer)| answer == kind) {
            self.last_answer = Some(kind);
        }
        match kind {
            Kind::AspacAck => self.is_activated = true,
            Kind::AspiaAck | Kind::AspdnAck | Kind::AspupAck => self.is_activated = false,
            Kind::Ntfy if message.status() == Some(Status::ALTERNATE_ASP_ACTIVE) => self.is_activated = false,
            _ => {}
        }
        self.handle_registration(message);
    }

    /// Takes the context from a REG RSP that is for this end.
    pub(super) fn handle_registration(&mut self, message: &Message) {
        let results = message.registration_results().unwrap_or_default();
        let granted = results.iter().rfind(|it| it.status == RegistrationStatus::REGISTERED);
        self.registered = granted.map(|it| it.context).or(self.registered);
    }

    /// This end has sent `kind`. An ASP that has been told it is up or down begins again, whatever it had asked.
    pub(super) fn handle_answering(&mut self, kind: Kind) {
        let ends_all = matches!(kind, Kind::AspupAck | Kind::AspdnAck);
        self.unanswered.retain(|(it, _)| !ends_all && it.kind().is_some_and(|it| !EXCHANGES.contains(&(it, kind))));
    }

    /// Whether this end's ERR quotes something that it had.
    pub(super) fn is_quoted_in(&self, error: &Message) -> bool {
        error.get(Tag::DIAGNOSTIC).is_some_and(|it| self.quotable.iter().any(|start| it.value.starts_with(start)))
    }

    fn last(&self, kind: Kind) -> Option<&Message> {
        self.latest.iter().find(|it| it.kind() == Some(kind))
    }

    fn contexts(&self, config: &Config) -> Vec<u32> {
        self.registered.map_or_else(|| config.served().filter_map(|it| it.context).collect(), |context| vec![context])
    }
}

/// Adds to a line's fields those that it leaves out, for a message from `side`. What the line gives comes first, and
/// so wins.
pub(super) fn complete(fields: &mut Fields, kind: Kind, ends: &mut [End; 2], setup: &Setup, link: usize, side: usize) {
    ends[side].keys_sent += u32::from(kind == Kind::RegReq);
    let (near, far) = (&ends[side], &ends[1 - side]);
    let points = [side, 1 - side].map(|side| setup.topology.links[link].ends[side]);
    let [own, theirs] = points.map(|point| &setup.players[point].told.m3ua);
    let [own_code, their_code] = points.map(|point| {
        u32::from(setup.players[point].told.m3ua.first.dpc.unwrap_or(setup.topology.points[point].code).0)
    });
    // §5.6.1: in the single exchange one context serves both directions.
    let is_single = [own.exchange, theirs.exchange] == [Exchange::Single; 2];
    let either = |first: Vec<u32>, second: Vec<u32>| if first.is_empty() && is_single { second } else { first };
    let is_request = EXCHANGES.iter().any(|&(request, _)| request == kind);
    let contexts = match role(setup, link, side) {
        Role::Asp => near.contexts(own),
        Role::Sgp => far.contexts(theirs),
        _ if is_request => either(near.contexts(own), far.contexts(theirs)),
        _ => either(far.contexts(theirs), near.contexts(own)),
    };
    let request = EXCHANGES.iter().find(|&&(_, answer)| answer == kind).and_then(|&(request, _)| near.last(request));
    let contexts = request.map_or(contexts, |request| request.routing_contexts());
    let (first_context, mode) = (contexts.first().copied(), own.mode.map(|mode| mode.0));
    let key = request.and_then(|request| request.routing_keys().ok()?.into_iter().next());
    let audited = near.last(Kind::Daud).and_then(|audit| audit.affected_points().first().copied());

    let defaults: &[(&str, Option<u32>)] = match kind {
        Kind::Aspup => &[("asp-id", own.asp_id)],
        Kind::Aspac => &[("mode", mode)],
        Kind::AspacAck => &[("mode", request.and_then(|it| it.number(Tag::TRAFFIC_MODE)))],
        Kind::Ntfy => &[("status", Some(Status::AS_ACTIVE.0))],
        Kind::Err => &[("code", Some(ErrorCode::PROTOCOL_ERROR.0)), ("rc", None), ("na", None)],
        Kind::Data => &[
            ("rc", first_context),
            ("opc", Some(own_code)),
            ("dpc", Some(their_code)),
            ("si", Some(service::TESTING.into())),
            ("ni", Some(setup.players[points[0]].told.mtp3.network_indicator as u32)),
            ("stream", Some(1)),
        ],
        Kind::RegReq => &[("key-id", Some(near.keys_sent)), ("dpc", Some(own_code)), ("mode", mode), ("rc", None)],
        Kind::RegRsp => {
            let given = far.contexts(theirs).first().copied().unwrap_or(DEFAULT_CONTEXT);
            let is_refusal = fields.number("status").is_some_and(|status| status != 0);
            let context = if is_refusal { 0 } else { given };
            &[("key-id", Some(key.map_or(1, |key| key.id))), ("status", Some(0)), ("rc", Some(context))]
        }
        Kind::DeregReq | Kind::DeregRsp => &[("status", Some(0)), ("rc", first_context.or(Some(DEFAULT_CONTEXT)))],
        _ if kind.class() == Class::NetworkManagement => {
            &[("apc", Some(audited.map_or(own_code, |it| it.code))), ("user", Some(service::TESTING.into()))]
        }
        _ => &[],
    };
    fields.0.extend(defaults.iter().map(|&(name, number)| (name, list(number))));
    let data = match kind {
        Kind::Data => Value::Octets(DEFAULT_DATA.into()),
        Kind::BeatAck => {
            let asked = near.last(Kind::Beat).and_then(|beat| beat.get(Tag::HEARTBEAT_DATA));
            asked.map_or(NONE, |it| Value::Octets(it.value[..].into()))
        }
        _ => NONE,
    };
    fields.0.extend([("rc", list(contexts)), ("na", list(own.appearance.or(theirs.appearance))), ("data", data)]);
}
