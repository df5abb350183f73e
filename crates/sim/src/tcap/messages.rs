//! SCCP and TCAP messages as a card names them and their fields.

use std::sync::LazyLock;

use ss7lab_wire::ber::{Form, Reader};
use ss7lab_wire::mtp3;
use ss7lab_wire::sccp::{self, ManagementKind};
use ss7lab_wire::tcap::{self, Component, ComponentKind, Dialogue, Pdu, components};

use super::notations::params::*;
use super::notations::{
    self, ABORT_CAUSE, BER, NONE, RETURN_CAUSE, Read, SSN, TRANSACTION_ID, invoke_id, small, some_octets, text_of,
};
use crate::level::{Param, Term};
use crate::value::{Fields, Kind, Value};

pub(super) const UDT: &str = "UDT";
pub(super) const UDTS: &str = "UDTS";
/// Any octets after the routing label.
pub(super) const SCCP: &str = "SCCP";
/// Any octets in place of a component.
pub(super) const RAW: &str = "raw";
pub(super) const PDUS: [&str; 5] = ["aarq", "aare", "abrt", "audt", "none"];

const DAMAGE: [Param; 4] = [
    Param::new("tag", Kind::up_to(255), "Damage: this octet in place of the message type."),
    Param::new("length", Kind::up_to(255), "Damage: this octet in place of the first of the message's length."),
    Param::new("extra", BER, "Damage: these octets as well, at the end of the transaction portion."),
    Param::new("cut", Kind::Number { min: 1, max: 255 }, "Damage: leave off this many octets at the end."),
];

pub(super) fn name_of(kind: tcap::Kind) -> &'static str {
    match kind {
        tcap::Kind::Unidirectional => "UNI",
        tcap::Kind::Begin => "BEGIN",
        tcap::Kind::End => "END",
        tcap::Kind::Continue => "CONTINUE",
        tcap::Kind::Abort => "ABORT",
    }
}

pub(super) fn part_name(kind: ComponentKind) -> &'static str {
    match kind {
        ComponentKind::Invoke => "invoke",
        ComponentKind::ResultLast => "result-l",
        ComponentKind::ResultNotLast => "result-nl",
        ComponentKind::Error => "error",
        ComponentKind::Reject => "reject",
    }
}

pub(super) fn component_params(kind: ComponentKind) -> Vec<Param> {
    match kind {
        ComponentKind::Invoke => vec![ID, LINKED, OP, PARAM],
        ComponentKind::ResultLast | ComponentKind::ResultNotLast => vec![ID, OP, PARAM],
        ComponentKind::Error => vec![ID, ERROR, PARAM],
        ComponentKind::Reject => vec![ID, WHAT_IS_WRONG],
    }
}

fn parts() -> &'static [Term] {
    static PARTS: LazyLock<Vec<Term>> = LazyLock::new(|| {
        let known = ComponentKind::ALL.map(|kind| Term::new(part_name(kind), kind.help(), component_params(kind)));
        let octets = Param::new("octets", BER, "The whole component, in hex or BER notation.").bare().required();
        known.into_iter().chain([Term::new(RAW, "Any octets at all, in place of a component.", [octets])]).collect()
    });
    &PARTS
}

fn envelope() -> impl Iterator<Item = Param> {
    CALLED.into_iter().chain(CALLING).chain([
        Param::new("route", Kind::Choice(&["title", "subsystem"]), "What the called address is to be routed on."),
        Param::new("sls", Kind::up_to(15), mtp3::HEADER[5].help),
    ])
}

fn tcap_term(kind: tcap::Kind) -> Term {
    let is_abort = kind == tcap::Kind::Abort;
    let own = [
        (kind.has_otid(), Param::new("otid", TRANSACTION_ID, "The sender's ID for the transaction, in hex.")),
        (kind.has_dtid(), Param::new("dtid", TRANSACTION_ID, "The receiver's ID for the transaction, in hex.")),
        (is_abort, Param::new("cause", ABORT_CAUSE, "The P-Abort cause. An abort by a user has none.")),
        (!is_abort, Param::new("components", Kind::Parts(parts), "Write each after a +, or say none.")),
        (true, CONTEXT),
        (true, INFO),
        (true, Param::new("pdu", Kind::Choice(&PDUS), "What the dialogue portion holds (1993).")),
        (
            true,
            Param::new(
                "version",
                Kind::Number { min: 1, max: 8 },
                "The lowest version that the dialogue portion offers (1993).",
            ),
        ),
        (
            kind.has_dtid(),
            Param::new("result", Kind::Choice(&["accepted", "refused"]), "The result in an AARE (1993)."),
        ),
        (kind.has_dtid(), WHY_REFUSED),
        (is_abort, Param::new("source", Kind::Choice(&["user", "provider"]), "Who aborts, in an ABRT (1993).")),
        (
            true,
            Param::new(
                "form",
                Kind::Choice(&Form::NAMES),
                "How the lengths of the message, its portions and its components are written.",
            ),
        ),
    ];
    let own = own.into_iter().filter_map(|(has, param)| has.then_some(param));
    Term::new(name_of(kind), kind.help(), own.chain(envelope()).chain(SERVICE).chain([DATA]).chain(DAMAGE))
}

pub(super) fn terms() -> Vec<Term> {
    let affected = [
        Param::new("ssn", SSN, "The subsystem that it is about."),
        Param::new("point", Kind::PointCode, "The point at which that subsystem is."),
    ];
    let cause = Param::new("cause", RETURN_CAUSE, "Why the message could not be delivered.");
    tcap::Kind::ALL
        .map(tcap_term)
        .into_iter()
        .chain([
            Term::new(
                UDT,
                "Unitdata: an SCCP datagram. One that holds sound TCAP goes by the name of that.",
                envelope().chain(SERVICE).chain([DATA]),
            ),
            Term::new(
                UDTS,
                "Unitdata service: a UDT that has come back. By default a script returns the last that it got.",
                [cause, DATA].into_iter().chain(envelope()),
            ),
            Term::new(
                SCCP,
                "Any octets at all after the routing label.",
                [Param::new("octets", Kind::Octets, "The octets, in hex.").bare().required()],
            ),
        ])
        .chain(ManagementKind::ALL.map(|kind| Term::new(kind.name(), kind.help(), affected)))
        .collect()
}

/// Whether a part is octets other than those of one sound component.
fn is_unsound((name, fields): &(&str, Fields)) -> bool {
    *name == RAW && !matches!(Vec::from_iter(components(&fields.ber("octets")))[..], [Ok(_)])
}

pub(super) fn abnormality(name: &str, fields: &Fields) -> Option<&'static str> {
    let is_tcap = tcap::Kind::ALL.into_iter().any(|kind| name_of(kind) == name);
    let is_damaged = DAMAGE.iter().any(|param| fields.get(param.name).is_some())
        || ["otid", "dtid"].iter().any(|id| fields.get(id) == Some(&NONE))
        || matches!(fields.get("components"), Some(Value::Parts(parts)) if parts.iter().any(is_unsound));
    (name == SCCP || is_tcap && is_damaged).then_some("send a damaged message")
}

/// What a card calls a message, and the fields that it can match.
pub(super) fn describe(transfer: &mtp3::Message) -> (&'static str, Fields) {
    let unread = || (SCCP, Fields(vec![("octets", Value::Octets(transfer.payload.clone()))]));
    let Ok(message) = sccp::Message::parse(&transfer.payload) else { return unread() };
    if let Some(management) = message.management() {
        let Ok(it) = management else { return unread() };
        return (it.kind.name(), Fields(vec![("ssn", small(it.ssn)), ("point", Value::Number(it.point.0.into()))]));
    }
    let mut fields = Fields([notations::called(&message.called), notations::calling(&message.calling)].concat());
    fields.push("route", Value::Word(if message.called.route_on_subsystem { "subsystem" } else { "title" }));
    fields.0.extend([("sls", small(transfer.label.sls)), (DATA.name, some_octets(&message.data))]);
    match message.kind {
        sccp::Kind::Udts(cause) => {
            fields.push("cause", small(cause.0));
            return (UDTS, fields);
        }
        sccp::Kind::Udt { class, return_on_error } => {
            fields.0.extend([("class", small(class)), ("return", Value::flag(return_on_error))]);
        }
    }
    let Ok(tcap) = tcap::Message::parse(&message.data) else { return (UDT, fields) };
    let id = |id: Option<tcap::TransactionId>| id.map_or(NONE, |id| some_octets(id.octets()));
    let form = form_of(&message.data, tcap.components.as_deref().unwrap_or_default());
    fields.0.extend([
        ("otid", id(tcap.otid)),
        ("dtid", id(tcap.dtid)),
        ("cause", tcap.cause.map_or(NONE, |cause| small(cause.0))),
        ("components", describe_components(tcap.components.as_deref().unwrap_or_default())),
        ("form", Value::Word(Form::NAMES[form as usize])),
    ]);
    describe_portion(tcap.dialogue.as_deref().unwrap_or_default(), &mut fields);
    (name_of(tcap.kind), fields)
}

/// That of the message's own length, unless a portion or a component has a long one where the short would do.
fn form_of(message: &[u8], components: &[u8]) -> Form {
    let Some(outer) = Reader::new(message).flatten().next() else { return Form::Shortest };
    let mut within = outer.children().chain(Reader::new(components)).flatten();
    if within.any(|it| it.form == Form::Long) { Form::Long } else { outer.form }
}

fn describe_portion(portion: &[u8], fields: &mut Fields) {
    let Some(Ok(dialogue)) = Dialogue::parse(portion) else {
        return fields.0.extend([("pdu", NONE), (CONTEXT.name, NONE), (INFO.name, some_octets(portion))]);
    };
    let pdu = PDUS.into_iter().find(|name| name.eq_ignore_ascii_case(dialogue.pdu.name()));
    fields.0.extend([
        ("pdu", pdu.map_or(NONE, Value::Word)),
        (CONTEXT.name, dialogue.context().map_or(NONE, text_of)),
        (INFO.name, some_octets(dialogue.information.as_deref().unwrap_or_default())),
        ("version", small(dialogue.version.map_or(1, |bits| bits.leading_zeros() as u8 + 1))),
    ]);
    match dialogue.pdu {
        Pdu::Response { accepted, diagnostic, .. } => {
            fields.push("result", Value::Word(if accepted { "accepted" } else { "refused" }));
            fields.push(WHY_REFUSED.name, small(diagnostic.0));
        }
        Pdu::Abort { by_provider } => fields.push("source", Value::Word(if by_provider { "provider" } else { "user" })),
        Pdu::Request { .. } | Pdu::Unidirectional { .. } => {}
    }
}

/// Each has its octets too, so that a line can expect any of them as `raw`.
fn describe_components(portion: &[u8]) -> Value {
    let mut elements = Reader::new(portion);
    let part = |read: Result<Component, _>| {
        let rest = elements.rest();
        let octets = elements.next().and_then(Result::ok).map_or(rest, |element| element.octets);
        let (name, mut fields) =
            read.map_or((RAW, Fields::default()), |it| (part_name(it.kind()), component_fields(&it)));
        fields.push("octets", some_octets(octets));
        (name, fields)
    };
    Value::Parts(components(portion).map(part).collect())
}

pub(super) fn component_fields(component: &Component) -> Fields {
    let mut fields = vec![(ID.name, invoke_id(component.id())), (PARAM.name, some_octets(component.parameter()))];
    match component {
        Component::Invoke { linked, operation, .. } => {
            fields.extend([(LINKED.name, invoke_id(*linked)), (OP.name, text_of(operation))]);
        }
        Component::Result { outcome, .. } => fields.extend(outcome.iter().map(|(code, _)| (OP.name, text_of(code)))),
        Component::Error { error, .. } => fields.push((ERROR.name, text_of(error))),
        Component::Reject { problem, .. } => fields.push((WHAT_IS_WRONG.name, notations::problem(*problem))),
    }
    Fields(fields)
}
