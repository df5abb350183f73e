//! SCCP messages as fields. The extended unitdata of later editions is read too.

use super::address::form_of;
use super::layouts::*;
use super::{Error, ManagementKind, ReturnCause, UDT, UDTS, WideAddress, XUDT, XUDTS, locate, management, subsystem};
use crate::field::{self, Content, Dissection, Dissector, Layout};
use crate::mtp3::Standard;

const SEGMENTATION: u8 = 0x10;

/// The abbreviation of a message type (Q.713 §2.1), connection-oriented ones too.
pub fn type_name(code: u8) -> Option<&'static str> {
    const NAMES: [&str; 20] = [
        "CR", "CC", "CREF", "RLSD", "RLC", "DT1", "DT2", "AK", "UDT", "UDTS", "ED", "EA", "RSR", "RSC", "ERR", "IT",
        "XUDT", "XUDTS", "LUDT", "LUDTS",
    ];
    NAMES.get(usize::from(code).checked_sub(1)?).copied()
}

/// The offset of the first pointer.
pub(super) fn pointers_at(octets: &[u8]) -> Option<usize> {
    match *octets.first()? {
        UDT | UDTS => Some(2),
        XUDT | XUDTS => Some(3),
        _ => None,
    }
}

/// A parameter's offset, and as much of its value as there is.
fn parameter(octets: &[u8], pointer: usize) -> Option<(usize, &[u8])> {
    let (at, length) = locate(octets, pointer).ok()?;
    Some((at, &octets[at + 1..octets.len().min(at + 1 + length)]))
}

/// Whether an extended message holds only a part of its user's message.
pub(super) fn is_segment(octets: &[u8]) -> bool {
    let optional = octets.get(6).filter(|&&step| step > 0 && pointers_at(octets) == Some(3));
    let mut rest = optional.and_then(|&step| octets.get(6 + usize::from(step)..)).unwrap_or_default();
    while let [name @ 1..=u8::MAX, length, value @ ..] = rest {
        if *name == SEGMENTATION {
            // The first segment with none to follow is the whole.
            return value.first().is_some_and(|first| first & 0x8f != 0x80);
        }
        rest = value.get(usize::from(*length)..).unwrap_or_default();
    }
    false
}

fn is_management(called: Option<&WideAddress>) -> bool {
    called.is_some_and(|called| called.ssn == Some(subsystem::MANAGEMENT))
}

/// The whole message of an SCCP user that a unitdata of any kind carries, even a damaged one.
pub fn user_data(octets: &[u8]) -> Option<&[u8]> {
    let pointers = pointers_at(octets).filter(|_| !is_segment(octets))?;
    let called = parameter(octets, pointers).and_then(|(_, called)| WideAddress::parse(Standard::Itu, called));
    parameter(octets, pointers + 2).filter(|_| !is_management(called.as_ref())).map(|(_, data)| data)
}

/// The fields of what follows the routing label. `user` decodes the data, if it knows how.
pub fn dissect(octets: &[u8], user: impl FnOnce(&[u8]) -> Option<Dissection>) -> Dissection {
    dissect_as(Standard::Itu, octets, user)
}

/// The same, with the addresses of any standard.
pub fn dissect_as(standard: Standard, octets: &[u8], user: impl FnOnce(&[u8]) -> Option<Dissection>) -> Dissection {
    let user = |walk: &mut Dissector<'_>| user(walk.rest()).map(|found| walk.adopt(found)).is_some();
    Dissector::new(octets).run(|walk| walk_message(walk, standard, user))
}

/// `user` walks through the data if it knows how, and says whether it did.
pub(crate) fn walk_message<'a>(
    walk: &mut Dissector<'a>,
    standard: Standard,
    user: impl FnOnce(&mut Dissector<'a>) -> bool,
) {
    let (octets, first) = (walk.rest(), walk.count());
    let Some(pointers) = fixed_part(walk) else { return };
    let [called, _] = [(pointers, &CALLED), (pointers + 1, &CALLING)].map(|(pointer, fields)| {
        let first = walk.count();
        let (at, value) = enter(walk, octets, pointer)?;
        let party = WideAddress::parse(standard, value);
        if party.is_none() {
            walk.problem(problem(Error::BadAddress(at as u16)));
        }
        walk.within(value.len(), |walk| address(walk, standard, party.as_ref(), fields));
        walk.group(first, &fields.whole, || party.as_ref().map(|party| party.words(standard)).unwrap_or_default());
        party
    });
    if let Some((_, data)) = enter(walk, octets, pointers + 2) {
        walk.within(data.len(), |walk| {
            if is_management(called.as_ref()) {
                managed(walk, standard);
            } else if is_segment(octets) || !user(walk) {
                walk.octets(&DATA, data.len());
            }
        });
    }
    // The pointers may lead to the parameters in any order.
    if !walk.since(first).is_sorted_by_key(|field| field.first_bit) {
        walk.since(first).sort_by_key(|field| field.first_bit);
    }
}

/// Returns the offset of the first pointer, if the message is a unitdata.
fn fixed_part(walk: &mut Dissector<'_>) -> Option<usize> {
    let octets = walk.rest();
    let name = octets.first().and_then(|&code| type_name(code));
    walk.explained(&TYPE, |_| Some(name.unwrap_or("unknown")));
    let Some(pointers) = pointers_at(octets) else {
        if name.is_none() {
            walk.problem("This is not a message type of SCCP.");
        }
        walk.octets(&REST, walk.rest().len());
        return None;
    };
    if matches!(octets[0], UDT | XUDT) {
        if let Some(class @ 2..) = walk.number(&CLASS).and_then(|class| class.number()) {
            walk.problem(problem(Error::WrongClass(class as u8)));
        }
        walk.explained(&HANDLING, |it| Some(if it & 8 == 0 { "discard on error" } else { "return on error" }));
    } else {
        walk.explained(&CAUSE, |cause| Some(ReturnCause(cause as u8).to_string()));
    }
    if pointers == 3 {
        walk.number(&HOPS);
    }
    for pointer in &POINTERS[..=pointers] {
        walk.number(pointer);
    }
    Some(pointers)
}

/// Follows a pointer, and passes the length that it leads to. Returns as [`parameter`] does.
fn enter<'a>(walk: &mut Dissector<'_>, octets: &'a [u8], pointer: usize) -> Option<(usize, &'a [u8])> {
    let Some((at, value)) = parameter(octets, pointer) else {
        walk.problem(problem(Error::BadPointer(pointer as u8)));
        return None;
    };
    walk.seek(at);
    if walk.number(&LENGTH).and_then(|length| length.number()) != Some(value.len() as u64) {
        walk.problem(problem(Error::BadLength(at as u16)));
    }
    Some((at, value))
}

fn problem(error: Error) -> String {
    format!("The SCCP message is damaged: {error}.")
}

fn named_subsystem(ssn: u64) -> Option<String> {
    subsystem::name(ssn as u8).map(|name| format!("{ssn} ({name})"))
}

/// A point code, and any spare bits that fill its last octet.
fn point(walk: &mut Dissector<'_>, standard: Standard, layout: &Layout) {
    let bits = standard.point_bits();
    let name = |code| (standard == Standard::Ansi).then(|| standard.point_name(code as u32));
    if walk.explained(&Layout { bits, ..*layout }, name).is_some() && !bits.is_multiple_of(8) {
        walk.number(&Layout::spare(8 - bits % 8));
    }
}

/// `party` is what the address holds, if it is whole.
fn address(walk: &mut Dissector<'_>, standard: Standard, party: Option<&WideAddress>, fields: &PartyFields) {
    let standard = form_of(standard, walk.rest());
    let is_ansi = standard == Standard::Ansi;
    let Some([low, high, form, ..]) = field::unpack(&fields.indicator, walk.rest()) else { return };
    let [has_point, has_ssn] = if is_ansi { [high, low] } else { [low, high] };
    let [point_bit, ssn_bit, form_bits, routing, national] = &fields.indicator;
    for layout in if is_ansi { [ssn_bit, point_bit, form_bits] } else { [point_bit, ssn_bit, form_bits] } {
        walk.number(layout);
    }
    walk.explained(routing, |on_ssn| Some(if on_ssn == 1 { "on SSN" } else { "on title" }));
    walk.number(national);
    if has_point == 1 && !is_ansi {
        point(walk, standard, &fields.point);
    }
    if has_ssn == 1 {
        walk.explained(&fields.ssn, named_subsystem);
    }
    if has_point == 1 && is_ansi {
        point(walk, standard, &fields.point);
    }
    let Some(title) = party.and_then(|party| party.title.as_ref()) else { return };
    let header: &[&Layout] = match if is_ansi && form == 1 { 3 } else { form } {
        1 => &[&fields.nature, &fields.odd],
        2 => &[&fields.translation_type],
        3 => &[&fields.translation_type, &fields.scheme, &fields.plan],
        4 => &[&fields.translation_type, &fields.scheme, &fields.plan, &fields.nature, &Layout::spare(1)],
        _ => &[],
    };
    for layout in header {
        walk.number(layout);
    }
    walk.pass(&fields.digits, walk.rest().len() * 8, Content::Text(title.digits()));
}

fn managed(walk: &mut Dissector<'_>, standard: Standard) {
    let [format, ssn, affected, _, rest @ ..] = &management::LAYOUT;
    walk.explained(format, |code| ManagementKind::from_code(code).map(ManagementKind::name));
    walk.explained(ssn, named_subsystem);
    point(walk, standard, affected);
    rest.iter().all(|layout| walk.number(layout).is_some());
}
