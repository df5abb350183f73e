//! ISUP messages as a card names them and their fields.

use ss7lab_stack::isup::failure_of;
use ss7lab_wire::field::Content;
use ss7lab_wire::isup::{CIC, Cause, Cic, Field, Form, ItuMessage, Kind, field};

use crate::exchange::{ScriptedExchange, Signal};
use crate::value::{self, Fields, Notation, Param, Term, Value, parse_number};

/// By its name or by its number.
const CAUSE: value::Kind = value::Kind::Notation(&Notation {
    parse: |text| {
        let named = Cause::NAMES.iter().find(|(_, name)| name.eq_ignore_ascii_case(text));
        let number = named.map(|&(code, _)| code.into()).or(parse_number(text).filter(|&code| code < 128));
        number.map(Value::Number).ok_or("a name such as user-busy, or a number up to 127".into())
    },
    show: |value| Cause(value.number()?.try_into().ok()?).name().map(Into::into),
    choices: || Cause::NAMES.iter().map(|(_, name)| *name).collect(),
});

const OPTIONAL: Param = Param::new(
    "optional",
    value::Kind::Octets,
    "Optional parameters that have no fields of their own here: the code, the length and the value of each.",
);

pub(super) fn term(kind: Kind) -> Term {
    let param = |it: &Field| {
        let kind = match it.form {
            _ if it == field::CAUSE.field => CAUSE,
            Form::Digits => value::Kind::Digits,
            Form::Octets => value::Kind::Octets,
            _ => value::Kind::up_to(it.layout.max()),
        };
        Param::new(it.layout.name, kind, it.layout.help)
    };
    let optional = kind.format().optional.map(|_| OPTIONAL);
    Term::new(kind.name(), kind.help(), Param::of_layouts(&[CIC]).chain(kind.fields().map(param)).chain(optional))
}

pub(super) fn fields_of(message: &ItuMessage) -> Fields {
    let mut fields = Fields(vec![(CIC.name, Value::Number(message.cic.0.into()))]);
    for field in message.kind().fields() {
        match message.get(field) {
            Some(Content::Number(number)) => fields.push(field.layout.name, Value::Number(number)),
            Some(Content::Text(digits)) if !digits.is_empty() => {
                fields.push(field.layout.name, Value::Text(digits.into()))
            }
            Some(Content::Octets(octets)) if !octets.is_empty() => {
                fields.push(field.layout.name, Value::Octets(octets.into()))
            }
            _ => {}
        }
    }
    let named = message.kind().format().optional.unwrap_or_default();
    let others = message.optional().filter(|(code, _)| named.iter().all(|parameter| parameter.code != *code));
    let octets = Vec::from_iter(others.flat_map(|(code, value)| [&[code, value.len() as u8], value].concat()));
    if !octets.is_empty() {
        fields.push(OPTIONAL.name, Value::Octets(octets.into()));
    }
    fields
}

/// The message as a script sends it: what is usual, with whatever the line gives written over it.
pub(super) fn compose(
    kind: Kind,
    fields: &Fields,
    script: &ScriptedExchange,
    group: usize,
) -> Result<ItuMessage, String> {
    let is_backward = matches!(kind, Kind::Acm | Kind::Con | Kind::Cpg | Kind::Anm);
    let likely = if kind == Kind::Iam { script.free_circuit(group) } else { script.usual_circuit(group, is_backward) };
    let blank = ItuMessage::new(kind, fields.number(CIC.name).map_or(likely, Cic::new));
    let mut message = match kind {
        Kind::Iam => blank
            .carrying(field::FORWARD_ALL_ISUP, true)
            .carrying(field::CATEGORY, field::ORDINARY_CALL)
            .carrying(field::NATURE, 3u8)
            .carrying(field::PLAN, 1u8)
            .carrying(field::CALLED, script.usual_signals(group)),
        Kind::Sam => blank.carrying(field::SUBSEQUENT, "0"),
        Kind::Acm | Kind::Con => {
            blank.carrying(field::CHARGE, 2u8).carrying(field::STATUS, 1u8).carrying(field::BACKWARD_ALL_ISUP, true)
        }
        Kind::Cpg => blank.carrying(field::EVENT, 1u8),
        Kind::Rel => blank.carrying(field::CAUSE, Cause::NORMAL_CLEARING),
        _ => blank,
    };
    if kind == Kind::Iam && fields.get(field::CALLING.field.layout.name).is_some() {
        message = message
            .carrying(field::CALLING_NATURE, 3u8)
            .carrying(field::CALLING_PLAN, 1u8)
            .carrying(field::SCREENING, 3u8);
    }
    for field in kind.fields() {
        match fields.get(field.layout.name) {
            Some(Value::Number(number)) => message.set(field, &Content::Number(*number)),
            Some(Value::Octets(octets)) => message.set(field, &Content::Octets(octets.to_vec())),
            Some(digits) => message.set(field, &Content::Text(digits.to_string())),
            None => {}
        }
    }
    let mut rest: &[u8] = fields.octets(OPTIONAL.name).map_or(&[], |octets| octets);
    while let [code, more @ ..] = rest {
        let split = more.split_first().and_then(|(length, more)| more.split_at_checked((*length).into()));
        let (value, after) = split.ok_or_else(|| format!("`optional` ends within its parameter {code}"))?;
        message.add_optional(*code, value);
        rest = after;
    }
    Ok(message)
}

pub(super) fn signal(message: &ItuMessage) -> Signal {
    match message.kind() {
        Kind::Iam => Signal::Initial {
            signals: message.read(field::CALLED).unwrap_or_default(),
            check: message.read(field::CONTINUITY) == Some(1),
            echo: message.read(field::OUTGOING_ECHO) == Some(true),
        },
        Kind::Acm => Signal::AddressComplete { echo: message.read(field::INCOMING_ECHO) == Some(true) },
        Kind::Con => Signal::Connect,
        Kind::Anm => Signal::Answer,
        Kind::Rel => message.read(field::CAUSE).and_then(failure_of).map_or(Signal::Clear, Signal::Failure),
        Kind::Rsc => Signal::Clear,
        Kind::Rlc => Signal::Idle,
        Kind::Blo | Kind::Ubl => Signal::Blocking(message.kind() == Kind::Blo),
        _ => Signal::Other,
    }
}
