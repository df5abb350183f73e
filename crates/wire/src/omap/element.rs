//! Values as BER elements, and the frame of Figure 6 that every invocation has.

use super::{CONFIRMED_ACTION, Carriage, Datum, EVENT_REPORT, Faults, Key, Located, Type};
use crate::ber::{self, Element, Reader, Tag};
use crate::mtp3::PointCode;
use crate::tcap::{Code, Component, InvokeId};
use crate::time::Duration;

const OCTET_STRING: Tag = Tag::of(0x04);
const ARGUMENT: Tag = Tag::of(0xa2);

pub(super) fn context(code: usize, constructor: bool) -> Tag {
    Tag { code: code as u32, constructor, ..Tag::of(0x80) }
}

/// `datum` under the context tag `code`.
pub(super) fn write(code: usize, key: Key, datum: &Datum) -> Vec<u8> {
    let point = |point: &PointCode| point.0.to_le_bytes();
    let contents = match (datum, key.describe().1) {
        (Datum::Number(number), _) => ber::integer(*number as i64),
        // Figure A-3 writes TRUE as 1.
        (Datum::Flag(on), _) => vec![u8::from(*on)],
        (Datum::Time(time), _) => ber::integer((time.as_nanos() / 1000) as i64),
        (Datum::Word(word), Type::Word(words)) => {
            ber::integer(words.iter().take_while(|it| *it != word).count() as i64)
        }
        (Datum::Word(word), _) => word.as_bytes().into(),
        (Datum::Text(text), _) => text.as_bytes().into(),
        (Datum::Faults(Faults(bits)), _) if bits & 0x1ff == 0 => vec![1, (bits >> 8) as u8],
        (Datum::Faults(Faults(bits)), _) => [0].into_iter().chain(bits.to_be_bytes()).collect(),
        (Datum::Point(code), _) => point(code).into(),
        (Datum::Points(codes), _) => codes.iter().flat_map(|code| ber::element(OCTET_STRING, &point(code))).collect(),
    };
    ber::element(context(code, matches!(datum, Datum::Points(_))), &contents)
}

/// `None` unless it has two octets, and a code that ITU's label can hold.
pub(super) fn read_point(element: &Element<'_>) -> Option<PointCode> {
    PointCode::try_new(u16::from_le_bytes(element.contents.try_into().ok()?).into()).ok()
}

/// The sound elements within a constructor.
pub(super) fn within<'a>(element: &Element<'a>) -> impl Iterator<Item = Element<'a>> + use<'a> {
    element.children().map_while(|read| read.ok()?.intact().ok())
}

/// Tags are told by their class and code alone.
pub(super) fn child<'a>(parent: &Element<'a>, tag: Tag) -> Option<Element<'a>> {
    within(parent).find(|it| (it.tag.class, it.tag.code) == (tag.class, tag.code))
}

pub(super) fn read(key: Key, element: &Element<'_>) -> Option<Located> {
    let number = || u64::try_from(element.integer()?).ok();
    let datum = match key.describe().1 {
        // Another implementation may allow longer routes than we would ask for.
        Type::Number(..) if key == Key::Threshold => Datum::Number(number()?.min(255)),
        Type::Number(least, most) => Datum::Number(number().filter(|it| (least..=most).contains(it))?),
        Type::Flag => Datum::Flag(*element.contents.first()? != 0),
        Type::Time => Datum::Time(Duration::from_micros(number().filter(|micros| micros >> 48 == 0)?)),
        Type::Word(words) => Datum::Word(words.get(usize::try_from(number()?).ok()?)?),
        Type::Text => Datum::Text(str::from_utf8(element.contents).ok()?.into()),
        Type::Faults => {
            let octet = |at| element.contents.get(at).copied().unwrap_or_default();
            let used = (element.contents.len().checked_sub(1)? * 8).saturating_sub(octet(0).into()).min(16);
            Datum::Faults(Faults(u16::from_be_bytes([octet(1), octet(2)]) & !(0xffff_u32 >> used) as u16))
        }
        Type::Point => Datum::Point(read_point(element)?),
        Type::Group | Type::Path => Datum::Points(within(element).map(|it| read_point(&it)).collect::<Option<_>>()?),
    };
    Some((key, datum, element.offset))
}

/// Each key under the tag of its place. `None` if one that is present cannot be read.
pub(super) fn read_all(keys: impl Iterator<Item = Key>, parent: &Element<'_>) -> Option<Vec<Located>> {
    keys.enumerate().filter_map(|(at, key)| Some(read(key, &child(parent, context(at, false))?))).collect()
}

pub(super) fn sequence(parameter: &[u8]) -> Option<Element<'_>> {
    Reader::new(parameter).next()?.ok()?.intact().ok().filter(|element| element.tag == Tag::SEQUENCE)
}

/// What confirmedAction and eventReport have in common.
pub(super) struct Invocation<T> {
    pub carriage: Carriage,
    pub class: T,
    pub instance: T,
    /// Which action or event.
    pub value: i64,
    pub argument: T,
}

fn value_tag(carriage: Carriage) -> Tag {
    context((carriage == Carriage::Action).into(), false)
}

impl Invocation<&[u8]> {
    pub(super) fn to_component(&self, id: InvokeId) -> Component {
        let parts = [
            ber::element(Tag::OID, self.class),
            ber::element(OCTET_STRING, self.instance),
            ber::element(value_tag(self.carriage), &ber::integer(self.value)),
            ber::element(ARGUMENT, self.argument),
        ];
        let operation = Code::Local(if self.carriage == Carriage::Action { CONFIRMED_ACTION } else { EVENT_REPORT });
        Component::Invoke {
            id,
            linked: None,
            operation,
            parameter: ber::element(Tag::SEQUENCE, &parts.concat()).into(),
        }
    }
}

impl<'a> Invocation<Element<'a>> {
    /// Its argument is the one element that tag 2 holds.
    pub(super) fn from_component(component: &'a Component) -> Option<Self> {
        let (carriage, all) = match component {
            Component::Invoke { operation: Code::Local(CONFIRMED_ACTION), parameter, .. } => {
                (Carriage::Action, parameter)
            }
            Component::Invoke { operation: Code::Local(EVENT_REPORT), parameter, .. } => (Carriage::Event, parameter),
            _ => return None,
        };
        let all = sequence(all)?;
        Some(Self {
            carriage,
            class: child(&all, Tag::OID)?,
            instance: child(&all, OCTET_STRING)?,
            value: child(&all, value_tag(carriage))?.integer()?,
            argument: within(&child(&all, ARGUMENT)?).next()?,
        })
    }
}

/// Each key that has a value, under the tag of its place.
pub(super) fn write_all(keys: impl Iterator<Item = Key>, values: &super::Values) -> Vec<u8> {
    keys.enumerate().filter_map(|(at, key)| Some(write(at, key, values.get(key)?))).flatten().collect()
}
