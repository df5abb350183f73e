//! TUP messages as a card names them and their fields.

use ss7lab_stack::tup::failure_of;
use ss7lab_wire::field::Content;
use ss7lab_wire::tup::{CIC, Cic, Kind, MOST_SIGNALS, Message, ORDINARY_CALL, Part, field};

use crate::exchange::{ScriptedExchange, Signal};
use crate::level::{Param, Term};
use crate::value::{self, Fields, Value};

pub(super) fn term(kind: Kind) -> Term {
    let mut params: Vec<_> = Param::of_layouts(&[CIC]).collect();
    for part in Part::leaves(kind.format()) {
        let Some(layout) = part.layout().filter(|layout| !layout.name.is_empty()) else { continue };
        let kind = match part {
            Part::Address { .. } | Part::Signal(_) => value::Kind::Digits,
            Part::Status(_) => value::Kind::Bits,
            Part::Rest(_) => value::Kind::Octets,
            _ => value::Kind::up_to(layout.max()),
        };
        if params.iter().all(|param| param.name != layout.name) {
            params.push(Param::new(layout.name, kind, layout.help));
        }
    }
    Term::new(kind.name(), kind.help(), params)
}

pub(super) fn fields_of(message: &Message) -> Fields {
    let value = |name, content: &Content| match content {
        Content::Number(number) => Value::Number(*number),
        Content::Integer(number) => Value::Number(*number as u64),
        Content::Octets(octets) => Value::Octets(octets.as_slice().into()),
        Content::Text(bits) if name == field::STATUS.name() => {
            Value::Bits(std::sync::Arc::new(bits.chars().map(|bit| bit == '1').collect()))
        }
        Content::Text(digits) => Value::Text(digits.as_str().into()),
    };
    let own = message.fields.iter().map(|(name, content)| (*name, value(*name, content)));
    Fields([(CIC.name, Value::Number(message.cic.0.into()))].into_iter().chain(own).collect())
}

/// The message as a script sends it when its line gives no field but the circuit.
pub(super) fn usual(kind: Kind, fields: &Fields, script: &ScriptedExchange, group: usize) -> Message {
    let likely =
        if kind.is_initial() { script.free_circuit(group) } else { script.usual_circuit(group, kind.is_backward()) };
    let message = Message::new(kind, fields.number(CIC.name).map_or(likely, Cic::new));
    match kind {
        Kind::Iam | Kind::Iai => message
            .carrying(field::CATEGORY, ORDINARY_CALL)
            .carrying(field::NATURE, 2u8)
            .carrying(field::DIGITS, script.usual_signals(group)),
        Kind::Sam | Kind::Sao => message.carrying(field::DIGITS, "0"),
        Kind::Acm => message.carrying(field::ACM_TYPE, 1u8).carrying(field::FREE, true),
        _ if kind.is_group() => message.carrying(field::RANGE, script.usual_range(group)),
        _ => message,
    }
}

pub(super) fn signal(message: &Message) -> Signal {
    let echo = message.read(field::ECHO);
    match message.kind {
        Kind::Iam | Kind::Iai => {
            Signal::Initial { signals: message.read(field::DIGITS), check: message.read(field::CONTINUITY) == 1, echo }
        }
        Kind::Ccr => Signal::CheckRequest,
        Kind::Cot => Signal::CheckPassed,
        Kind::Acm => Signal::AddressComplete { echo },
        Kind::Anc | Kind::Ann | Kind::Anu | Kind::Ran => Signal::Answer,
        Kind::Cbk => Signal::ClearBack,
        Kind::Ccf | Kind::Clf | Kind::Rsc => Signal::Clear,
        Kind::Rlg => Signal::Idle,
        Kind::Blo | Kind::Ubl => Signal::Blocking(message.kind == Kind::Blo),
        kind if kind.is_unsuccessful() => Signal::Failure(failure_of(kind)),
        kind if kind.is_group() => Signal::Group { range: message.read(field::RANGE) },
        _ => Signal::Other,
    }
}

/// `message` with whatever a line gives written over it.
pub(super) fn overlay(mut message: Message, fields: &Fields) -> Result<Message, String> {
    for (name, value) in fields.0.iter().filter(|(name, _)| *name != CIC.name) {
        let content = match value {
            Value::Number(number) => Content::Number(*number),
            Value::Octets(octets) => Content::Octets(octets.to_vec()),
            Value::Bits(bits) => Content::Text(bits.iter().map(|bit| if bit { '1' } else { '0' }).collect()),
            other => Content::Text(other.to_string()),
        };
        message.set(name, content);
    }
    announce(&mut message, fields);

    let (signals, bits) = (message.read(field::DIGITS).len(), message.read(field::STATUS).len());
    let room = if message.kind == Kind::Sao { 1 } else { MOST_SIGNALS };
    if signals > room {
        return Err(format!("{} has room for {room} address signal(s), not {signals}", message.kind));
    }
    match fields.number(field::RANGE.name()) {
        None if bits > 256 => Err(format!("a status has at most 256 bits, not {bits}")),
        None if bits > 0 => Ok(message.carrying(field::RANGE, bits as u64 - 1)),
        Some(range) if bits > 0 && range + 1 != bits as u64 => {
            Err(format!("a range of {range} needs {} status bits, not {bits}", range + 1))
        }
        _ if message.kind == Kind::Gra && bits == 0 => {
            let none_blocked: String = message.range().map(|_| '0').collect();
            Ok(message.carrying(field::STATUS, none_blocked))
        }
        _ => Ok(message),
    }
}

/// Sets the indicator of each optional part that the line gives a field of.
fn announce(message: &mut Message, fields: &Fields) {
    let is_given = |part: &&Part| match part {
        Part::Rest(_) => false,
        _ => part.layout().is_some_and(|layout| fields.get(layout.name).is_some()),
    };
    for part in message.kind.format() {
        if let Part::If(indicator, parts) = *part
            && fields.get(indicator).is_none()
            && Part::leaves(parts).iter().any(is_given)
        {
            message.set(indicator, Content::Number(1));
        }
    }
}
