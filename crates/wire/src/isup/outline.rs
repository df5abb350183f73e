//! As much of an ITU or ANSI message as tells one call from another, for a monitor.
//!
//! The type, the circuit, the called and calling numbers and the cause of a release are read. Other
//! parameters are shown as octets.

use std::fmt::Write;
use std::ops::Range;

use super::field::CALLING_PARTY_NUMBER;
use super::{CIC, HEADER_OCTETS, Kind, TYPE};
use crate::bcd;
use crate::field::{self, Content, Dissection, Dissector, Layout};
use crate::mtp3::Standard;

/// The type of the message that begins a call.
pub const IAM: u8 = Kind::Iam.code();
const SAM: u8 = Kind::Sam.code();
const REL: u8 = Kind::Rel.code();
/// The type of the message that ends a call.
pub const RLC: u8 = Kind::Rlc.code();

const CALLED: Layout = Layout::new(
    "",
    "Called number",
    "isup.called",
    0,
    "The number dialled, after two octets that say what kind it is. F ends it.",
);
const CALLING: Layout = Layout::new(
    "",
    "Calling number",
    "isup.calling",
    0,
    "The caller's number, after two octets that say what kind it is and who may see it.",
);
const SUBSEQUENT: Layout = Layout::new("", "Further digits", "isup.subsequent_number", 0, "More of the called number.");
const CAUSE: Layout = Layout::new(
    "",
    "Cause",
    "isup.cause_indicator",
    0,
    "Why the call is released, as numbered in Q.850. 16 is normal clearing.",
);
const OTHER: Layout =
    Layout::new("", "Parameters", "", 0, "Parameters, pointers and lengths that the lab does not decode.");

/// The messages of ITU and ANSI that have no [`Kind`].
#[rustfmt::skip]
const OTHER_NAMES: &[(u8, &str)] = &[
    (3, "INR"), (4, "INF"), (5, "COT"), (8, "FOT"), (13, "SUS"), (14, "RES"), (17, "CCR"), (23, "GRS"), (24, "CGB"),
    (25, "CGU"), (26, "CGBA"), (27, "CGUA"), (28, "CMR"), (29, "CMC"), (30, "CMRJ"), (31, "FAR"), (32, "FAA"),
    (33, "FRJ"), (36, "LPA"), (39, "DRS"), (40, "PAM"), (41, "GRA"), (42, "CQM"), (43, "CQR"), (45, "USR"),
    (46, "UCIC"), (47, "CFN"), (48, "OLM"), (49, "CRG"), (50, "NRM"), (51, "FAC"), (52, "UPT"), (53, "UPA"),
    (54, "IDR"), (55, "IRS"), (56, "SGM"), (64, "LOP"), (65, "APM"), (66, "PRI"), (67, "SDN"), (233, "CRA"),
    (234, "CRM"), (235, "CVR"), (236, "CVT"), (237, "EXM"), (254, "CHG"),
];

/// The outline of a message of any type, read in place. [`super::ItuMessage`] is a whole one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message<'a> {
    pub cic: u16,
    pub code: u8,
    /// Whether its pointers and lengths stay within it.
    pub is_sound: bool,
    octets: &'a [u8],
    /// The values of the parameters that are read, in the order in which they lie.
    parts: [Option<(&'static Layout, Range<usize>)>; 2],
}

fn cic(standard: Standard) -> Layout {
    Layout { name: "", bits: if standard == Standard::Ansi { 14 } else { 12 }, ..CIC }
}

impl<'a> Message<'a> {
    /// Reads what follows the routing label. `None` if it ends before its type.
    pub fn parse(standard: Standard, octets: &'a [u8]) -> Option<Self> {
        let (cic, code) = (field::read(octets, 0, cic(standard).bits)? as u16, *octets.get(2)?);
        let mut message = Self { cic, code, is_sound: true, octets, parts: [None, None] };
        message.is_sound = message.find_parts(standard).is_some();
        Some(message)
    }

    fn find_parts(&mut self, standard: Standard) -> Option<()> {
        // The place of the pointer to the parameter that we read. That to the optional part follows it.
        let (layout, pointer) = match self.code {
            // ANSI has no transmission medium in the fixed part, and one more pointer in its place.
            IAM => (&CALLED, HEADER_OCTETS + 5),
            SAM if standard != Standard::Ansi => (&SUBSEQUENT, HEADER_OCTETS),
            REL => (&CAUSE, HEADER_OCTETS),
            _ => return Some(()),
        };
        let first = self.value_after(pointer + usize::from(*self.octets.get(pointer).filter(|&&step| step > 1)?))?;
        self.parts[0] = Some((layout, first.clone()));
        let step = usize::from(*self.octets.get(pointer + 1)?);
        let mut at = pointer + 1 + step;
        while step > 0 && self.octets.get(at).is_some_and(|&name| name != 0) {
            let value = self.value_after(at + 1)?;
            if (self.code, self.octets[at]) == (IAM, CALLING_PARTY_NUMBER.code) && at >= first.end {
                self.parts[1] = Some((&CALLING, value.clone()));
            }
            at = value.end;
        }
        (at <= self.octets.len()).then_some(())
    }

    fn value_after(&self, length: usize) -> Option<Range<usize>> {
        let end = length + 1 + usize::from(*self.octets.get(length)?);
        (end <= self.octets.len()).then_some(length + 1..end)
    }

    /// The abbreviation of its type. `None` for a code that neither ITU nor ANSI uses.
    pub fn name(&self) -> Option<&'static str> {
        let other = || OTHER_NAMES.iter().find(|(code, _)| *code == self.code).map(|(_, name)| *name);
        Kind::from_code(self.code).map(Kind::name).or_else(other)
    }

    fn contents(&self) -> impl Iterator<Item = (&'static Layout, Range<usize>, Content)> {
        self.parts.iter().flatten().filter_map(|(layout, place)| {
            let value = &self.octets[place.clone()];
            let is_extended = value.first()? & 0x80 != 0;
            let digits = |from| {
                let mut digits = bcd::unpack(value.get(from..)?, is_extended);
                digits.make_ascii_uppercase();
                Some(Content::Text(digits))
            };
            let content = match self.code {
                REL => Content::Integer((value.get(if is_extended { 1 } else { 2 })? & 0x7f).into()),
                SAM => digits(1)?,
                _ => digits(2)?,
            };
            Some((*layout, place.clone(), content))
        })
    }

    /// As `CIC 14 · called 0483902899 · calling 71375480`.
    pub fn details(&self) -> String {
        let mut details = String::with_capacity(64);
        _ = write!(details, "CIC {}", self.cic);
        for (layout, _, content) in self.contents() {
            match content {
                Content::Text(digits) if layout.key == CALLING.key => details.extend([" · calling ", &digits]),
                Content::Text(digits) => details.extend([" · called ", &digits]),
                Content::Integer(cause) => _ = write!(details, " · cause {cause}"),
                _ => {}
            }
        }
        details
    }
}

/// The fields of the outline, for what follows the routing label.
pub fn dissect(standard: Standard, octets: &[u8]) -> Dissection {
    Dissector::new(octets).run(|walk| walk_message(walk, standard))
}

pub(crate) fn walk_message(walk: &mut Dissector<'_>, standard: Standard) {
    let (octets, cic) = (walk.rest(), cic(standard));
    walk.number(&cic);
    walk.number(&Layout::spare(16 - cic.bits));
    let (Some(_), Some(message)) = (walk.number(&TYPE), Message::parse(standard, octets)) else { return };
    walk.describe(|field| _ = field.means(message.name().unwrap_or("unknown")));
    if !message.is_sound {
        walk.problem("The ISUP message is damaged: a pointer or a length leads outside it.");
    }
    let pass_up_to = |walk: &mut Dissector<'_>, end: usize| {
        let other = &walk.rest()[..walk.rest().len().saturating_sub(octets.len() - end)];
        if !other.is_empty() && !walk.is_terse() {
            walk.pass(&OTHER, other.len() * 8, Content::Octets(other.to_vec()));
        }
        walk.seek(end);
    };
    for (layout, place, content) in message.contents() {
        pass_up_to(walk, place.start);
        walk.pass(layout, place.len() * 8, content);
    }
    pass_up_to(walk, octets.len());
}
