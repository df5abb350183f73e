//! From a line's fields to the octets of a message.

use ss7lab_wire::sigtran::m3ua::{Format, Kind, Message, Parameter, Parameters, Shape, Tag, VERSION};

use super::messages::chief;
use super::notations::numbers;
use crate::value::Fields;

/// What `OTHER` is, unless its line says: the first class that is reserved.
const RESERVED: (u8, u8) = (10, 1);
const POINT_CODE_BITS: u32 = 14;

/// It has the parameters whose fields are given, and no others. `None` is a message that the RFC does not define.
pub(super) fn compose(kind: Option<Kind>, fields: &Fields) -> Vec<u8> {
    let octet = |name, own: u8| fields.number(name).map_or(own, |given| given as u8);
    let (class, code) = kind.map_or(RESERVED, |kind| (kind.class() as u8, kind.code()));
    let message = Message {
        version: octet("version", VERSION),
        class: octet("class", class),
        code: octet("type", code),
        parameters: parameters(kind.map_or(&[], Kind::format), fields),
    };
    let mut octets = message.to_octets();
    octets.extend(fields.octets("extra").into_iter().flat_map(|extra| extra.iter()));
    let length = fields.number("length").unwrap_or(octets.len() as u64) as u32;
    octets[4..8].copy_from_slice(&length.to_be_bytes());
    octets
}

fn parameters(format: Format, fields: &Fields) -> Parameters {
    Parameters(format.iter().filter_map(|&(tag, _)| parameter(tag, fields)).collect())
}

fn parameter(tag: Tag, fields: &Fields) -> Option<Parameter> {
    let shape = tag.shape()?;
    let value = match shape {
        Shape::Group(format) => {
            let extra = fields.octets("key-extra").map_or(&[][..], |extra| extra);
            [&Parameter::group(tag, &parameters(format, fields)).value, extra].concat()
        }
        Shape::Text(layout) => fields.text(layout.name)?.into(),
        Shape::Octets(_, layout) => [&item(shape, fields, None)[..], fields.octets(layout.name)?].concat(),
        _ => {
            let mut items = numbers(fields, chief(shape));
            if matches!(tag, Tag::AFFECTED_POINTS | Tag::DESTINATION) {
                *items.first_mut()? |= (fields.number("high").unwrap_or(0) as u32) << POINT_CODE_BITS;
                items.extend(numbers(fields, "apc2"));
            }
            items.first()?;
            items.into_iter().flat_map(|number| item(shape, fields, Some(number))).collect()
        }
    };
    Some(Parameter { tag, value })
}

/// The numbers of a shape, once. `last` stands for the last of them, and one that is not given is 0.
fn item(shape: Shape, fields: &Fields, last: Option<u32>) -> Vec<u8> {
    let layouts = shape.numbers();
    let mut octets = Vec::new();
    for (at, layout) in layouts.iter().enumerate() {
        let own = last.filter(|_| at + 1 == layouts.len()).map(u64::from);
        let number = own.or(fields.number(layout.name)).unwrap_or(0);
        octets.extend(&number.to_be_bytes()[8 - layout.bits / 8..]);
    }
    octets
}
