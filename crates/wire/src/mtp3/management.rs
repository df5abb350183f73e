//! Q.704 §15 and Q.707 §5: network management and link test messages, from one table.

use std::fmt;

use super::{PointCode, service};
use crate::Octets;
use crate::field::{self, Layout};

/// In COO and COA.
pub const FSN: Layout = Layout::new(
    "fsn",
    "FSN",
    "mtp3mg.fsn",
    7,
    "The number of the last MSU that the sender accepted on the failed link.",
);
/// In XCO and XCA. To [`Management::get`] and [`Management::with`], it and [`FSN`] are one field.
const EXTENDED_FSN: Layout = Layout { bits: 24, ..FSN };
/// In CBD and CBA.
pub const CODE: Layout =
    Layout::new("code", "Code", "mtp3mg.cbc", 8, "Changeback code: matches an acknowledgement to its declaration.");
/// In the messages of route management, and in TFC and UPU.
pub const DESTINATION: Layout =
    Layout::new("dest", "Destination", "mtp3mg.apc", 14, "The point that the message is about.");
/// The two bits after a destination, which a card may set.
pub const SPARE: Layout = Layout { name: "spare", ..Layout::spare(2) };
/// In UPU.
pub const USER: Layout =
    Layout::new("user", "User", "mtp3mg.user", 4, "The service indicator of the user part that is unavailable.");
const LENGTH: Layout = Layout::new("", "Length", "mtp3mg.test.length", 4, "The octets in the test pattern.");

const NONE: &[Layout] = &[];
const NUMBERED: &[Layout] = &[FSN, Layout::spare(1)];
const CODED: &[Layout] = &[CODE];
const ROUTE: &[Layout] = &[DESTINATION, SPARE];
const USER_PART: &[Layout] = &[DESTINATION, SPARE, USER, Layout::spare(4)];
const PATTERNED: &[Layout] = &[Layout::spare(4), LENGTH];

/// How one kind of message is named and laid out.
pub struct Format {
    pub kind: Kind,
    pub name: &'static str,
    /// H1 in the high half, H0 in the low.
    pub heading: u8,
    /// What follows the heading.
    pub fields: &'static [Layout],
    pub help: &'static str,
}

macro_rules! formats {
    ($($kind:ident $name:literal $heading:literal $fields:ident $help:literal,)*) => {
        /// The messages of Q.704 §15, and the two of the link test.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Kind {
            $(#[doc = $help] $kind,)*
        }

        /// In the order of [`Kind`].
        pub static FORMATS: &[Format] = &[
            $(Format { kind: Kind::$kind, name: $name, heading: $heading, fields: $fields, help: $help },)*
        ];
    };
}

formats! {
    Coo "COO" 0x11 NUMBERED
        "Changeover order: this link has failed, and here is the last MSU that I accepted on it.",
    Coa "COA" 0x21 NUMBERED
        "Changeover acknowledgement: agreed, and here is the last MSU that I accepted.",
    Cbd "CBD" 0x51 CODED
        "Changeback declaration: no more traffic that belongs on the restored link will come this way.",
    Cba "CBA" 0x61 CODED
        "Changeback acknowledgement: everything ahead of your declaration has arrived.",
    Eco "ECO" 0x12 NONE
        "Emergency changeover order: this link has failed, and I cannot tell what I accepted on it.",
    Eca "ECA" 0x22 NONE
        "Emergency changeover acknowledgement: agreed, but I cannot tell what I accepted.",
    Rct "RCT" 0x13 NONE
        "Route set congestion test: a national option, for networks with several levels of congestion.",
    Tfc "TFC" 0x23 ROUTE
        "Transfer controlled: the route to this destination is congested, so send less.",
    Tfp "TFP" 0x14 ROUTE
        "Transfer prohibited: do not send me traffic for this destination.",
    Tfr "TFR" 0x34 ROUTE
        "Transfer restricted: a national option that asks for another route if there is one.",
    Tfa "TFA" 0x54 ROUTE
        "Transfer allowed: I can carry traffic for this destination again.",
    Rst "RST" 0x15 ROUTE
        "Route set test: I believe that you cannot reach this destination. Tell me if you can.",
    Rsr "RSR" 0x25 ROUTE
        "Route set test for a restricted destination: a national option.",
    Lin "LIN" 0x16 NONE
        "Link inhibit: I want to take user traffic off this link, and leave it aligned.",
    Lun "LUN" 0x26 NONE
        "Link uninhibit: I no longer want this link inhibited.",
    Lia "LIA" 0x36 NONE
        "Link inhibit acknowledgement: agreed.",
    Lua "LUA" 0x46 NONE
        "Link uninhibit acknowledgement: agreed.",
    Lid "LID" 0x56 NONE
        "Link inhibit denied: without this link I would lose a destination.",
    Lfu "LFU" 0x66 NONE
        "Link forced uninhibit: you inhibited this link, but I need it, so undo that.",
    Llt "LLT" 0x76 NONE
        "Link local inhibit test: I hold this link inhibited. Do you agree?",
    Lrt "LRT" 0x86 NONE
        "Link remote inhibit test: I believe that you hold this link inhibited. Do you?",
    Tra "TRA" 0x17 NONE
        "Traffic restart allowed: I have told you all that I cannot reach, so you may send.",
    Upu "UPU" 0x1a USER_PART
        "User part unavailable: your message arrived, but the user part that it was for is down.",
    Sltm "SLTM" 0x11 PATTERNED
        "Signalling link test message: return this pattern, to show that the link leads where I think.",
    Slta "SLTA" 0x21 PATTERNED
        "Signalling link test acknowledgement: here is your pattern.",
}

/// Q.2210 §9.8.1, as RFC 4165 §4.2.3 requires it: COO and COA with room for a number of 24 bits. They play the same
/// part, so each has the [`Kind`] of its basic form.
pub static EXTENDED_FORMATS: &[Format] = &[
    Format {
        kind: Kind::Coo,
        name: "XCO",
        heading: 0x31,
        fields: &[EXTENDED_FSN],
        help: "Extended changeover order: a COO for a link that numbers its messages in 24 bits, as M2PA does.",
    },
    Format {
        kind: Kind::Coa,
        name: "XCA",
        heading: 0x41,
        fields: &[EXTENDED_FSN],
        help: "Extended changeover acknowledgement: agreed, and here in 24 bits is the last MSU that I accepted.",
    },
];

impl Format {
    /// [`FORMATS`], and then [`EXTENDED_FORMATS`].
    pub fn all() -> impl Iterator<Item = &'static Self> {
        FORMATS.iter().chain(EXTENDED_FORMATS)
    }

    /// As [`Kind::named`], with the extended forms.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|format| format.name == name)
    }

    /// As [`Kind::of_heading`], with the extended forms.
    pub fn of_heading(si: u8, heading: u8) -> Option<&'static Self> {
        Self::all().find(|format| (format.kind.service(), format.heading) == (si, heading))
    }

    /// Whether it is one of [`EXTENDED_FORMATS`].
    pub fn is_extended(&self) -> bool {
        self.heading != self.kind.format().heading
    }
}

impl Kind {
    /// The form that it takes about a link with 24-bit numbers. Only COO and COA have a second.
    pub fn extended_format(self) -> &'static Format {
        EXTENDED_FORMATS.iter().find(|format| format.kind == self).unwrap_or(self.format())
    }

    /// By its abbreviation, in capitals.
    pub fn named(name: &str) -> Option<Self> {
        FORMATS.iter().find(|format| format.name == name).map(|format| format.kind)
    }

    /// `heading` has H1 in its high half. The service indicator is needed because the link test uses the headings of
    /// COO and COA.
    pub fn of_heading(si: u8, heading: u8) -> Option<Self> {
        FORMATS.iter().find(|format| (format.kind.service(), format.heading) == (si, heading)).map(|format| format.kind)
    }

    /// Its row of [`FORMATS`].
    pub fn format(self) -> &'static Format {
        &FORMATS[self as usize]
    }

    /// The service indicator that it is sent with.
    pub fn service(self) -> u8 {
        if matches!(self, Self::Sltm | Self::Slta) { service::LINK_TEST } else { service::MANAGEMENT }
    }

    /// Whether the label's last field is the code of a link. In the others it is zero.
    pub fn is_about_a_link(self) -> bool {
        self != Self::Rct && self != Self::Tra && !self.is_about_a_destination()
    }

    /// Whether it has a [`DESTINATION`] field.
    pub fn is_about_a_destination(self) -> bool {
        self.format().fields.contains(&DESTINATION)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.format().name)
    }
}

/// Why a receiver discards one of level 3's own messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum ManagementError {
    #[error("its heading, H0 {} and H1 {}, names no message", .0 & 15, .0 >> 4)]
    UnknownHeading(u8),
    #[error("it ends before its last field")]
    TooShort,
}

/// What follows the label in a network management or link test message. Fields are named by their layouts.
///
/// ```
/// use ss7lab_wire::mtp3::{Kind, Management, PointCode, service};
///
/// let payload = Management::about(Kind::Tfp, PointCode(0x1234)).to_payload();
/// assert_eq!(*payload, [0x14, 0x34, 0x12]);
/// let read = Management::parse(service::MANAGEMENT, &payload).unwrap();
/// assert_eq!((read.kind, read.destination()), (Kind::Tfp, Some(PointCode(0x1234))));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Management {
    /// That of an XCO is [`Kind::Coo`], and that of an XCA [`Kind::Coa`].
    pub kind: Kind,
    is_extended: bool,
    /// The values of the format's fields.
    values: [u64; 4],
    /// Of a link test: up to 15 octets.
    pub pattern: Octets,
}

impl Management {
    pub const LONGEST_PATTERN: usize = 15;

    /// With every field zero.
    pub fn new(kind: Kind) -> Self {
        Self::of_format(kind.format())
    }

    /// The same, in either form.
    pub fn of_format(format: &Format) -> Self {
        Self { kind: format.kind, is_extended: format.is_extended(), values: [0; 4], pattern: Octets::default() }
    }

    /// How it is named and laid out.
    pub fn format(&self) -> &'static Format {
        if self.is_extended { self.kind.extended_format() } else { self.kind.format() }
    }

    /// Has no effect if this kind of message lacks the field.
    pub fn with(mut self, layout: Layout, value: u64) -> Self {
        if let Some(at) = self.place(layout) {
            self.values[at] = value;
        }
        self
    }

    /// With its [`DESTINATION`] set, if this kind has one, and every other field zero.
    pub fn about(kind: Kind, destination: PointCode) -> Self {
        Self::new(kind).with(DESTINATION, destination.0.into())
    }

    /// For SLTM and SLTA. It sets the length too, and keeps no more than [`Self::LONGEST_PATTERN`] octets.
    pub fn with_pattern(self, pattern: &[u8]) -> Self {
        let pattern: Octets = pattern[..pattern.len().min(Self::LONGEST_PATTERN)].into();
        Self { pattern: pattern.clone(), ..self.with(LENGTH, pattern.len() as u64) }
    }

    /// `None` if this kind of message lacks the field.
    pub fn get(&self, layout: Layout) -> Option<u64> {
        self.place(layout).map(|at| self.values[at])
    }

    /// `None` if this kind of message has none, or if [`Self::with`] gave it one of more than fourteen bits.
    pub fn destination(&self) -> Option<PointCode> {
        PointCode::try_new(self.get(DESTINATION)?).ok()
    }

    /// Reads what follows the label. Octets beyond the last field are ignored.
    pub fn parse(si: u8, payload: &[u8]) -> Result<Self, ManagementError> {
        let (&heading, rest) = payload.split_first().ok_or(ManagementError::TooShort)?;
        let mut message =
            Self::of_format(Format::of_heading(si, heading).ok_or(ManagementError::UnknownHeading(heading))?);
        let mut at = 0;
        for (layout, value) in message.format().fields.iter().zip(&mut message.values) {
            *value = field::read(rest, at, layout.bits).ok_or(ManagementError::TooShort)?;
            at += layout.bits;
        }
        if let Some(length) = message.get(LENGTH) {
            message.pattern = rest[at / 8..].get(..length as usize).ok_or(ManagementError::TooShort)?.into();
        }
        Ok(message)
    }

    /// The heading and the fields, to go after a label with the service indicator of [`Kind::service`].
    pub fn to_payload(&self) -> Octets {
        let format = self.format();
        let mut payload = vec![format.heading];
        field::pack(format.fields, self.values, &mut payload);
        payload.extend_from_slice(&self.pattern);
        payload.into()
    }

    fn place(&self, layout: Layout) -> Option<usize> {
        self.format().fields.iter().position(|field| field.label == layout.label && field.name == layout.name)
    }
}
