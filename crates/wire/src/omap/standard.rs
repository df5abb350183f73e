//! Q.795 §8 and Annex A: testRoute, its outcome, and routeTrace.

use super::element::{Invocation, child, context, read, read_all, read_point, sequence, write, write_all};
use super::{Carriage, Datum, FINDINGS, Key, Kind, Located, Message};
use crate::ber::{self, Element, Tag};
use crate::tcap::{Code, Component, InvokeId};

/// The resource class: MTP routing tables, 1988.
const ROUTING_TABLES: &[u8] = &[0x00, 0x11, 0x86, 0x1b, 0x00];
const TEST_ROUTE: i64 = 1;
const ROUTE_TRACE: i64 = 2;
const PROCESSING_FAILURE: Code = Code::Local(3);
/// The specific errors 1 and 2.
const ERRORS: [&str; 2] = ["failure", "partial"];
const TEST_ARGUMENTS: [Key; 4] = [Key::Initiator, Key::Trace, Key::Threshold, Key::Crossed];
const ERROR_PARAMETERS: [Key; 2] = [Key::Faults, Key::TraceSent];

/// What a routeTrace holds.
#[derive(Clone, Copy)]
enum Shape {
    List,
    One,
    Null,
}

/// For each tag.
const SHAPES: [Shape; 8] =
    [Shape::List, Shape::List, Shape::List, Shape::Null, Shape::One, Shape::Null, Shape::One, Shape::List];

pub(super) fn encode(Message { kind, values }: &Message, id: InvokeId) -> Component {
    let (value, argument) = match kind {
        Kind::Mrvt => (TEST_ROUTE, ber::element(Tag::SEQUENCE, &write_all(TEST_ARGUMENTS.into_iter(), values))),
        Kind::Mrvr => {
            let tag = FINDINGS.iter().position(|&it| values.word(Key::Found) == Some(it)).unwrap_or_default();
            let points = values.points(Key::Points).unwrap_or_default();
            let information = match SHAPES.get(tag).unwrap_or(&Shape::Null) {
                Shape::List => write(tag, Key::Points, &points.into()),
                Shape::One => write(tag, Key::Points, &points.first().copied().unwrap_or_default().into()),
                Shape::Null => ber::element(context(tag, false), &[]),
            };
            (ROUTE_TRACE, information)
        }
        _ => {
            let Some(error) = ERRORS.iter().position(|&it| values.word(Key::Result) == Some(it)) else {
                return Component::Result { id, last: true, outcome: None };
            };
            // As in Figure A-5, the parameters lie directly under their tag.
            let parts = [
                ber::element(context(0, false), &ber::integer(error as i64 + 1)),
                ber::element(context(1, true), &write_all(ERROR_PARAMETERS.into_iter(), values)),
            ];
            let parameter = ber::element(Tag::SEQUENCE, &parts.concat()).into();
            return Component::Error { id, error: PROCESSING_FAILURE, parameter };
        }
    };
    let instance = &values.point(Key::Dest).unwrap_or_default().0.to_le_bytes()[..];
    Invocation { carriage: kind.carriage(), class: ROUTING_TABLES, instance, value, argument: &argument }
        .to_component(id)
}

pub(super) fn decode(component: &Component) -> Option<(Kind, Vec<Located>)> {
    match component {
        Component::Result { last: true, .. } => Some((Kind::Mrva, vec![(Key::Result, "success".into(), usize::MAX)])),
        Component::Error { error, parameter, .. } if *error == PROCESSING_FAILURE => {
            let all = sequence(parameter)?;
            let (error, parameters) = (child(&all, context(0, false))?, child(&all, context(1, true))?);
            let result = *ERRORS.get(usize::try_from(error.integer()?).ok()?.checked_sub(1)?)?;
            // The notation of §8.1.1.3.1 has a SEQUENCE here, which the figure leaves out.
            let parameters = child(&parameters, Tag::SEQUENCE).unwrap_or(parameters);
            let result = (Key::Result, result.into(), error.offset);
            Some((Kind::Mrva, [vec![result], read_all(ERROR_PARAMETERS.into_iter(), &parameters)?].concat()))
        }
        _ => {
            let it = Invocation::from_component(component).filter(|it| it.class.contents == ROUTING_TABLES)?;
            let (kind, rest) = match (it.carriage, it.value) {
                (Carriage::Action, TEST_ROUTE) => (Kind::Mrvt, read_all(TEST_ARGUMENTS.into_iter(), &it.argument)?),
                (Carriage::Event, ROUTE_TRACE) => (Kind::Mrvr, read_trace(&it.argument)?),
                _ => return None,
            };
            Some((kind, [vec![read(Key::Dest, &it.instance)?], rest].concat()))
        }
    }
}

fn read_trace(element: &Element<'_>) -> Option<Vec<Located>> {
    let tag = element.tag.code as usize;
    let points = match SHAPES.get(tag)? {
        Shape::List => read(Key::Points, element)?.1,
        Shape::One => Datum::Points(vec![read_point(element)?]),
        Shape::Null => Datum::Points(Vec::new()),
    };
    Some(vec![(Key::Found, FINDINGS[tag].into(), element.offset), (Key::Points, points, element.offset)])
}
