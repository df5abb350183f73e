//! Octets to a tree, with a branch for each parameter.

use super::message::{Piece, locate};
use super::{CIC, END_OF_PULSING, Form, HEADER_OCTETS, ItuMessage, Kind, Parameter, TYPE};
use crate::code;
use crate::field::{self, Content, Dissection, Dissector, Layout};
use crate::mtp3::Standard;

const POINTER: Layout =
    Layout::new("", "pointer", "", 8, "How many octets further on a parameter begins. 0 says that there is none.");
const CODE: Layout = Layout::new("", "parameter", "", 8, "Which optional parameter follows.");
const LENGTH: Layout = Layout::new("", "length", "", 8, "How many octets the parameter has.");
const END: Layout = Layout::new("", "end", "", 8, "There are no more optional parameters.");
const UNKNOWN: Layout = Layout::new("", "value", "", 8, "A parameter that the lab does not decode.");
const EXTRA: Layout = Layout::new("", "extra", "", 8, "Octets that belong to no field. They are ignored.");
const ODD: Layout = Layout::new("", "odd", "", 1, "1 if the count of digits is odd, so that filler follows them.");
const OTHER_BITS: &str = "Spare or national bits, or one that says that no octet extends this one.";

/// Every field of what follows an ITU routing label. A type that has no [`Kind`] gets [`super::dissect()`]'s outline.
pub fn dissect_itu(payload: &[u8]) -> Dissection {
    let Some(kind) = payload.get(2).copied().and_then(Kind::from_code) else {
        return super::dissect(Standard::Itu, payload);
    };
    let mut pieces = Vec::new();
    // The pieces before a fault are shown, and parsing names the fault.
    _ = locate(kind, payload, |piece, place| pieces.push((piece, place)));
    pieces.sort_by_key(|(_, place)| place.start);
    Dissector::new(payload).run(|walk| {
        if let Err(error) = ItuMessage::parse(payload) {
            walk.problem(format!("The ISUP message is damaged: {error}."));
        }
        walk.number(&CIC);
        walk.number(&Layout::spare(4));
        walk.explained(&TYPE, |_| Some(format!("{kind}: {}", kind.title())));
        let mut at = HEADER_OCTETS;
        for (piece, place) in pieces {
            // Two pointers may lead to the same octets.
            let Some(gap) = place.start.checked_sub(at) else { continue };
            pass_extra(walk, gap);
            match piece {
                Piece::Pointer => _ = walk.number(&POINTER),
                Piece::Code => _ = walk.explained(&CODE, |code| Some(Parameter::from_code(code as u8)?.title)),
                Piece::Length => _ = walk.number(&LENGTH),
                Piece::Value(code) => walk.within(place.len(), |walk| pass_value(walk, code)),
                Piece::End => _ = walk.number(&END),
            }
            at = place.end;
        }
        pass_extra(walk, payload.len() - at);
    })
}

fn pass_extra(walk: &mut Dissector<'_>, octets: usize) {
    if octets > 0 {
        walk.octets(&EXTRA, octets);
    }
}

fn pass_value(walk: &mut Dissector<'_>, code: u8) {
    let value = walk.rest();
    let is_whole = |parameter: &&Parameter| parameter.fields().all(|field| field.read(value).is_some());
    let Some(parameter) = Parameter::from_code(code).filter(is_whole) else {
        walk.octets(&UNKNOWN, value.len());
        return;
    };
    let (first, has_digits) = (walk.count(), parameter.fields().any(|field| field.form == Form::Digits));
    let mut at = 0;
    let mut summary = Vec::new();
    for (field, content) in parameter.fields().filter_map(|field| Some((field, field.read(value)?))) {
        pass_other_bits(walk, value, at..field.place(value), has_digits);
        let (bits, meaning) = match (&content, field.form) {
            (Content::Text(digits), _) => (digits.len() * 4, Some(digits.replace(END_OF_PULSING, " ST"))),
            (Content::Octets(octets), _) => (octets.len() * 8, None),
            (Content::Number(number), Form::Number(meanings)) => {
                let words = meanings.iter().find(|(value, _)| u64::from(*value) == *number).map(|it| it.1);
                // A cause's name is as a card writes it.
                (field.layout.bits, words.map(|it| if it.contains(' ') { it.into() } else { code::words(it) }))
            }
            (number, _) => (1, Some(if *number == Content::Number(0) { "no" } else { "yes" }.to_owned())),
        };
        at = field.place(value) + bits;
        if bits > 0 {
            summary.extend(meaning.clone().filter(|_| field.layout.bits >= 7 || field.form == Form::Digits));
            walk.pass(&field.layout, bits, content).meaning = meaning;
        }
    }
    pass_other_bits(walk, value, at..value.len() * 8, false);
    let whole = Layout::new("", parameter.title, "", 0, "A parameter of the message.");
    walk.group(first, &whole, || summary.join(", "));
}

/// The bits between two fields, an octet at a time.
fn pass_other_bits(walk: &mut Dissector<'_>, value: &[u8], bits: std::ops::Range<usize>, has_digits: bool) {
    let mut at = bits.start;
    while at < bits.end {
        let end = bits.end.min(at / 8 * 8 + 8);
        let layout = match (has_digits, at, end) {
            (true, 7, _) => ODD,
            (true, _, 8) => Layout::spare(7 - at),
            _ => Layout { help: OTHER_BITS, ..Layout::spare(end - at) },
        };
        walk.pass(&layout, layout.bits, Content::Number(field::read(value, at, layout.bits).unwrap_or_default()));
        at += layout.bits;
    }
}
