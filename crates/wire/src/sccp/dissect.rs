//! SCCP messages as fields. The extended unitdata of later editions is read too.

use super::unitdata::is_ansi_form;
use super::{Error, ManagementKind, Party, ReturnCause, UDT, UDTS, XUDT, XUDTS, locate, management, subsystem};
use crate::field::{self, Content, Dissection, Dissector, Field, Layout};
use crate::mtp3::Standard;

const SEGMENTATION: u8 = 0x10;

#[rustfmt::skip]
mod layouts {
    use super::Layout;

    pub const TYPE: Layout = Layout::new("", "Type", "sccp.message_type", 8, "Which SCCP message this is.");
    pub const CLASS: Layout = Layout::new("class", "Class", "sccp.class", 4, "Protocol class: 0 is plain datagrams, and 1 keeps them in order.");
    pub const HANDLING: Layout = Layout::new("return", "Handling", "sccp.handling", 4, "8 asks for the message back if it cannot be delivered.");
    pub const CAUSE: Layout = Layout::new("cause", "Return cause", "sccp.return_cause", 8, "Why the message could not be delivered.");
    pub const HOPS: Layout = Layout::new("", "Hops", "sccp.hops", 8, "How many more translations the message may go through.");
    pub const POINTERS: [Layout; 4] = [
        Layout::new("", "Pointer 1", "sccp.variable_pointer1", 8, "How many octets on from here the called party address is."),
        Layout::new("", "Pointer 2", "sccp.variable_pointer2", 8, "How many octets on from here the calling party address is."),
        Layout::new("", "Pointer 3", "sccp.variable_pointer3", 8, "How many octets on from here the data is."),
        Layout::new("", "Pointer 4", "sccp.optional_pointer", 8, "How many octets on from here the optional part is. 0 if there is none."),
    ];
    pub const LENGTH: Layout = Layout::new("", "Length", "sccp.parameter_length", 8, "How many octets the parameter has after this one.");
    pub const DATA: Layout = Layout::new("data", "Data", "sccp.data", 0, "The user's message. SCCP does not look inside.");
    pub const REST: Layout = Layout::new("", "Rest", "", 0, "Octets that are not decoded here.");
}
use layouts::*;

/// The fields of an address, whose keys differ for the two parties.
struct PartyFields {
    whole: Layout,
    indicator: [Layout; 5],
    point: Layout,
    ssn: Layout,
    translation_type: Layout,
    scheme: Layout,
    plan: Layout,
    nature: Layout,
    odd: Layout,
    digits: Layout,
}

#[rustfmt::skip]
macro_rules! party {
    ($name:literal, $label:literal, $help:literal) => {
        PartyFields {
            whole: Layout::new($name, $label, "", 0, $help),
            indicator: [
                party!($name, "pci", "Has PC", 1, "Whether the address holds a point code."),
                party!($name, "ssni", "Has SSN", 1, "Whether the address holds a subsystem number."),
                party!($name, "gti", "Title form", 4, "Global title indicator: 0 for no title, or else which fields go before its digits."),
                party!($name, "ri", "Routing", 1, "Routing indicator: 0 if the title has still to be translated, 1 to go by point code and subsystem."),
                party!($name, "reserved", "National", 1, "Reserved for national use."),
            ],
            point: party!($name, "pc", "PC", 14, "The point code."),
            ssn: party!($name, "ssn", "SSN", 8, "Subsystem number: which user of SCCP at that point."),
            translation_type: party!($name, "tt", "TT", 8, "Translation type: which table translates this title."),
            scheme: party!($name, "es", "Encoding", 4, "1 for an odd number of digits, 2 for an even number."),
            plan: party!($name, "np", "Plan", 4, "Numbering plan: 1 is telephony, 6 land mobile, 7 ISDN and mobile."),
            nature: party!($name, "nai", "Nature", 7, "Nature of address: 1 subscriber, 3 national, 4 international."),
            odd: party!($name, "oe", "Odd", 1, "Whether the number of digits is odd."),
            digits: party!($name, "digits", "Digits", 0, "The global title, two digits to an octet, the first in the low half."),
        }
    };
    ($name:literal, $key:literal, $label:literal, $bits:literal, $help:literal) => {
        Layout::new("", $label, concat!("sccp.", $name, ".", $key), $bits, $help)
    };
}

const CALLED: PartyFields = party!("called", "Called party", "Whom the message is for.");
const CALLING: PartyFields = party!("calling", "Calling party", "Whom it is from, and where an answer goes.");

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

fn is_management(standard: Standard, octets: &[u8], pointers: usize) -> bool {
    let called = parameter(octets, pointers).and_then(|(_, called)| Party::parse(standard, called));
    called.is_some_and(|called| called.ssn == Some(subsystem::MANAGEMENT))
}

/// The whole message of an SCCP user that a unitdata of any kind carries, even a damaged one.
pub fn user_data(octets: &[u8]) -> Option<&[u8]> {
    let pointers =
        pointers_at(octets).filter(|&at| !is_segment(octets) && !is_management(Standard::Itu, octets, at))?;
    parameter(octets, pointers + 2).map(|(_, data)| data)
}

/// The fields of what follows the routing label. `user` decodes the data, if it knows how.
pub fn dissect(octets: &[u8], user: impl FnOnce(&[u8]) -> Option<Dissection>) -> Dissection {
    dissect_as(Standard::Itu, octets, user)
}

/// The same, with the addresses of any standard.
pub fn dissect_as(standard: Standard, octets: &[u8], user: impl FnOnce(&[u8]) -> Option<Dissection>) -> Dissection {
    let mut walk = Dissector::new(octets);
    let name = octets.first().and_then(|&code| type_name(code));
    walk.number(&TYPE).map(|field| field.means(name.unwrap_or("unknown")));
    let Some(pointers) = pointers_at(octets) else {
        if name.is_none() {
            walk.problem("This is not a message type of SCCP.");
        }
        walk.octets(&REST, walk.rest().len());
        return walk.finish();
    };
    if matches!(octets[0], UDT | XUDT) {
        if let Some(class @ 2..) = walk.number(&CLASS).and_then(|class| class.number()) {
            walk.problem(problem(Error::WrongClass(class as u8)));
        }
        explain(walk.number(&HANDLING), |it| Some(if it & 8 == 0 { "discard on error" } else { "return on error" }));
    } else {
        explain(walk.number(&CAUSE), |cause| Some(ReturnCause(cause as u8).to_string()));
    }
    if pointers == 3 {
        walk.number(&HOPS);
    }
    for pointer in &POINTERS[..=pointers] {
        walk.number(pointer);
    }
    let mut found = walk.finish();
    let mut user = Some(user);
    for (pointer, party) in (pointers..).zip([Some(&CALLED), Some(&CALLING), None]) {
        let Some((at, value)) = parameter(octets, pointer) else {
            found.problem.get_or_insert_with(|| problem(Error::BadPointer(pointer as u8)));
            continue;
        };
        let mut walk = Dissector::new(octets);
        walk.nested(at, |_| Dissection::default());
        if walk.number(&LENGTH).and_then(|length| length.number()) != Some(value.len() as u64) {
            walk.problem(problem(Error::BadLength(at as u16)));
        }
        if party.is_some() && Party::parse(standard, value).is_none() {
            walk.problem(problem(Error::BadAddress(at as u16)));
        }
        walk.nested(value.len(), |value| match party {
            Some(party) => address(standard, value, party),
            None if is_management(standard, octets, pointers) => managed(standard, value),
            None => user.take().filter(|_| !is_segment(octets)).and_then(|user| user(value)).unwrap_or_else(|| {
                let mut walk = Dissector::new(value);
                walk.octets(&DATA, value.len());
                walk.finish()
            }),
        });
        let Dissection { fields, problem } = walk.finish();
        found.problem = found.problem.or(problem);
        match party {
            Some(party) => found.fields.push(group(standard, &party.whole, at, value, fields)),
            None => found.fields.extend(fields),
        }
    }
    found.fields.sort_by_key(|field| field.first_bit);
    found
}

fn problem(error: Error) -> String {
    format!("The SCCP message is damaged: {error}.")
}

fn explain<T: Into<String>>(field: Option<&mut Field>, meaning: impl FnOnce(u64) -> Option<T>) {
    if let Some(field) = field {
        field.meaning = field.number().and_then(meaning).map(Into::into);
    }
}

fn named_subsystem(ssn: u64) -> Option<String> {
    subsystem::name(ssn as u8).map(|name| format!("{ssn} ({name})"))
}

fn group(standard: Standard, layout: &Layout, at: usize, value: &[u8], children: Vec<Field>) -> Field {
    let summary = Party::parse(standard, value).unwrap_or_default().words(standard);
    Field { children, ..Field::over(layout, at, 1 + value.len(), Content::Text(summary)) }
}

/// A point code, and any spare bits that fill its last octet.
fn point(walk: &mut Dissector<'_>, standard: Standard, layout: &Layout) {
    let bits = standard.point_bits();
    let field = walk.number(&Layout { bits, ..*layout });
    let is_whole = field.is_some();
    explain(field, |code| (standard == Standard::Ansi).then(|| standard.point_name(code as u32)));
    if is_whole && !bits.is_multiple_of(8) {
        walk.number(&Layout::spare(8 - bits % 8));
    }
}

fn address(standard: Standard, octets: &[u8], party: &PartyFields) -> Dissection {
    let (mut walk, mut indicator) = (Dissector::new(octets), party.indicator);
    let is_ansi = is_ansi_form(standard, octets);
    let Some([low, high, form, ..]) = field::unpack(&indicator, octets) else { return walk.finish() };
    let [has_point, has_ssn] = if is_ansi { [high, low] } else { [low, high] };
    indicator[..2].rotate_left(is_ansi.into());
    for layout in &indicator {
        let route = |on_ssn| (layout.label == "Routing").then_some(if on_ssn == 1 { "on SSN" } else { "on title" });
        explain(walk.number(layout), route);
    }
    if has_point == 1 && !is_ansi {
        point(&mut walk, if standard == Standard::Ansi { Standard::Itu } else { standard }, &party.point);
    }
    if has_ssn == 1 {
        explain(walk.number(&party.ssn), named_subsystem);
    }
    if has_point == 1 && is_ansi {
        point(&mut walk, standard, &party.point);
    }
    let Some(title) = Party::parse(standard, octets).and_then(|party| party.title) else { return walk.finish() };
    let header: &[Layout] = match if is_ansi && form == 1 { 3 } else { form } {
        1 => &[party.nature, party.odd],
        2 => &[party.translation_type],
        3 => &[party.translation_type, party.scheme, party.plan],
        4 => &[party.translation_type, party.scheme, party.plan, party.nature, Layout::spare(1)],
        _ => &[],
    };
    for layout in header {
        walk.number(layout);
    }
    if let Some(digits) = walk.octets(&party.digits, walk.rest().len()) {
        (digits.content, digits.meaning) = (Content::Text(title.digits()), None);
    }
    walk.finish()
}

fn managed(standard: Standard, data: &[u8]) -> Dissection {
    let mut walk = Dissector::new(data);
    let [format, ssn, affected, _, rest @ ..] = &management::LAYOUT;
    explain(walk.number(format), |code| ManagementKind::from_code(code).map(ManagementKind::name));
    explain(walk.number(ssn), named_subsystem);
    point(&mut walk, standard, affected);
    rest.iter().all(|layout| walk.number(layout).is_some());
    walk.finish()
}
