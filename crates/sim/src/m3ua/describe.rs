//! From the octets of a message to the name and fields that a line can match.

use ss7lab_wire::sigtran::m3ua::{Format, Kind, Message, Parameter, Parameters, Shape, Tag};

use super::messages::{OTHER, RAW, chief};
use super::notations::{NONE, list};
use crate::value::{Fields, Value};

/// A message as the card sees it.
pub(super) struct Described {
    pub name: &'static str,
    /// `None` for one that is not defined or cannot be read. Its version may be any.
    pub sound: Option<(Kind, Message)>,
    /// The fields of each message that it counts as. There is at least one.
    pub each: Vec<Fields>,
}

pub(super) fn describe(stream: u16, octets: &[u8]) -> Described {
    let mut header = Fields(vec![("stream", Value::Number(stream.into()))]);
    let unreadable = |mut header: Fields| {
        header.push("octets", Value::Octets(octets.into()));
        Described { name: RAW, sound: None, each: vec![header] }
    };
    let Ok(message) = Message::parse(octets) else { return unreadable(header) };
    let numbers = [("version", message.version), ("class", message.class), ("type", message.code)];
    header.0.extend(numbers.map(|(name, number)| (name, Value::Number(number.into()))));
    header.push("length", Value::count(octets.len()));
    let Some(kind) = message.kind() else { return Described { name: OTHER, sound: None, each: vec![header] } };
    let Some((format, items)) = items(kind.format(), &message) else { return unreadable(header) };
    let fields = |item: &Parameters| {
        let mut fields = header.clone();
        format.iter().for_each(|&(tag, _)| read(tag, item.get(tag), &mut fields));
        fields
    };
    Described { name: kind.name(), each: items.iter().map(fields).collect(), sound: Some((kind, message)) }
}

/// The parameters of each message that this one counts as: one for each group, point or context that it lists.
fn items(format: Format, message: &Parameters) -> Option<(Format, Vec<Parameters>)> {
    message.check(format).ok()?;
    if let [(tag, _)] = *format
        && let Some(Shape::Group(inner)) = tag.shape()
    {
        let open = |group: &Parameter| group.inner().ok().filter(|it| it.check(inner).is_ok());
        return Some((inner, message.all(tag).map(open).collect::<Option<_>>()?));
    }
    let is_in_format = |it: &&Parameter| format.iter().any(|&(tag, _)| tag == it.tag);
    let lists = [Tag::AFFECTED_POINTS, Tag::ROUTING_CONTEXT].into_iter().filter_map(|tag| message.get(tag));
    let Some(list) = { lists }.find(is_in_format).filter(|it| it.value.len() > 4) else {
        return Some((format, vec![message.clone()]));
    };
    // The rest is copied for each item, so a long diagnostic or a second long list must not come with a long list.
    let rest = Vec::from_iter(message.0.iter().filter(|it| it.tag != list.tag).filter(is_in_format).cloned());
    let copied = rest.iter().map(|it| it.value.len() + 4).sum::<usize>() * (list.value.len() / 4);
    let alone = |item: &[u8]| Parameters([&rest[..], &[Parameter::new(list.tag, item)]].concat());
    (copied <= MOST_COPIED).then(|| (format, list.value.chunks(4).map(alone).collect()))
}

/// In octets. A message that would need more counts as one that cannot be read.
const MOST_COPIED: usize = 1 << 22;

/// The parameter's length has been checked.
fn read(tag: Tag, parameter: Option<&Parameter>, fields: &mut Fields) {
    let Some(shape) = tag.shape() else { return };
    let Some(Parameter { value, .. }) = parameter else {
        let absent = if let Shape::Text(_) = shape { Value::Text("none".into()) } else { NONE };
        return fields.push(chief(shape), absent);
    };
    let number = |octets: &[u8]| octets.iter().fold(0, |all, &octet| all << 8 | u32::from(octet));
    if let Shape::List([only]) = shape {
        return fields.push(only.name, list(value.chunks(shape.width()).map(number)));
    }
    let mut rest = &value[..];
    for layout in shape.numbers() {
        let Some((own, after)) = rest.split_at_checked(layout.bits / 8) else { return };
        fields.0.extend((!layout.name.is_empty()).then(|| (layout.name, Value::Number(number(own).into()))));
        rest = after;
    }
    match shape {
        Shape::Octets(_, layout) => fields.push(layout.name, Value::Octets(rest.into())),
        Shape::Text(layout) => fields.push(layout.name, Value::Text(String::from_utf8_lossy(rest).into())),
        _ if matches!(tag, Tag::AFFECTED_POINTS | Tag::DESTINATION) => {
            fields.push("high", Value::Number(fields.number(chief(shape)).unwrap_or(0) >> 14));
        }
        _ => {}
    }
}
