//! Every field of a TUP message, as a key for [`Message::read`](super::Message::read).
//!
//! The formats are lists of these keys, so a field is described here and nowhere else.
//!
//! ```
//! use ss7lab_wire::tup::{Cic, Kind, Message, field};
//!
//! let sent = Message::new(Kind::Iam, Cic(5)).carrying(field::DIGITS, "2001F").carrying(field::ECHO, true);
//! let came = Message::parse(sent.cic.sls(), &sent.payload()).unwrap();
//! assert_eq!((came.read(field::DIGITS).as_str(), came.read(field::ECHO)), ("2001F", true));
//! ```
//!
//! Digits are not a number:
//!
//! ```compile_fail,E0308
//! # use ss7lab_wire::tup::{Cic, Kind, Message, field};
//! let digits: u64 = Message::new(Kind::Iam, Cic(5)).read(field::DIGITS);
//! ```

use std::marker::PhantomData;

use crate::field::Layout;

type Meanings = &'static [(u64, &'static str)];

/// Names a field that holds a `T`. Digits and status bits are text, with a character for each.
#[derive(Debug)]
pub struct Key<T> {
    pub(super) layout: Layout,
    pub(super) meanings: Meanings,
    holds: PhantomData<fn() -> T>,
}

impl<T> Clone for Key<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Key<T> {}

impl<T> Key<T> {
    /// As a card writes it, and as [`Message::fields`](super::Message::fields) has it.
    pub const fn name(self) -> &'static str {
        self.layout.name
    }

    /// The same field, in a message where it says something else.
    pub(super) const fn with_help(self, help: &'static str) -> Self {
        Self { layout: Layout { help, ..self.layout }, ..self }
    }
}

macro_rules! fields {
    (@or_none) => { &[] };
    (@or_none $meanings:ident) => { $meanings };
    ($(
        $constant:ident: $type:ty = $name:literal $label:literal $key:literal $bits:literal $($meanings:ident)?,
        $help:literal;
    )+) => {$(
        #[doc = $help]
        pub const $constant: Key<$type> = Key {
            layout: Layout::new($name, $label, $key, $bits, $help),
            meanings: fields!(@or_none $($meanings)?),
            holds: PhantomData,
        };
    )+};
}

const NATURES: Meanings = &[(0, "subscriber number"), (2, "national number"), (3, "international number")];
const CATEGORIES: Meanings = &[
    (0, "unknown"),
    (1, "operator, French"),
    (2, "operator, English"),
    (3, "operator, German"),
    (4, "operator, Russian"),
    (5, "operator, Spanish"),
    (10, "ordinary subscriber"),
    (11, "subscriber with priority"),
    (12, "data call"),
    (13, "test call"),
    (15, "payphone"),
];
const SATELLITES: Meanings = &[(0, "no satellite"), (1, "one satellite hop")];
const CHECKS: Meanings = &[(0, "no check"), (1, "check on this circuit"), (2, "check on a previous circuit")];
const CUG_CALLS: Meanings =
    &[(0, "ordinary call"), (1, "check passed"), (2, "outgoing access allowed"), (3, "outgoing access not allowed")];
const ACM_TYPES: Meanings = &[(0, "plain"), (1, "charge"), (2, "no charge"), (3, "coinbox")];
const CAUSES: Meanings = &[(1, "subscriber busy")];

fields! {
    CATEGORY: u64 = "category" "category" "tup.category" 6 CATEGORIES,
        "Who is calling: 10 is an ordinary subscriber, 13 a test call.";
    DIGITS: String = "digits" "digits" "tup.digits" 4,
        "The number called, four bits to a digit. F is ST: the number ends here.";
    REST: Vec<u8> = "rest" "rest" "tup.rest" 8,
        "Information whose format is a national matter.";
    RANGE: u64 = "range" "range" "tup.range" 8,
        "How many circuits after the one in the label the message also covers.";
    CALLING_NATURE: u64 = "calling-nature" "nature" "tup.calling_nature" 2 NATURES,
        "How much of the caller's number is given.";
    RESTRICTED: bool = "restricted" "restricted" "tup.calling_restricted" 1,
        "The caller's number must not be shown.";
    INCOMPLETE: bool = "incomplete" "incomplete" "tup.calling_incomplete" 1,
        "Only part of the caller's number is known.";
    CALLING: String = "calling" "calling number" "tup.calling" 4,
        "The caller's number.";
    ORIGINAL_NATURE: u64 = "original-nature" "nature" "tup.original_nature" 2 NATURES,
        "How much of the number first called is given.";
    ORIGINAL: String = "original" "original number" "tup.original" 4,
        "The number that was called before the call was redirected.";
    HAS_CALLING: bool = "has-calling" "calling" "tup.has_calling" 1,
        "The caller's number follows.";
    HAS_ORIGINAL: bool = "has-original" "original" "tup.has_original" 1,
        "The number first called follows.";
    ALL_SS7: bool = "all-ss7" "all No. 7" "tup.all_ss7" 1,
        "The call is signalled by No. 7 all the way.";
    NATURE: u64 = "nature" "nature" "tup.nature" 2 NATURES,
        "How much of the number is given: 0 subscriber, 2 national, 3 international.";
    SATELLITE: u64 = "satellite" "satellite" "tup.satellite" 2 SATELLITES,
        "1 if the connection already has a satellite hop, so that no exchange adds a second.";
    CONTINUITY: u64 = "continuity" "continuity" "tup.continuity" 2 CHECKS,
        "1 asks for a loop on this circuit, and 2 tells of a check on an earlier one. Either way, wait for COT.";
    ECHO: bool = "echo" "echo" "tup.echo" 1,
        "The calling end has put in its half of an echo suppressor.";
    INTERNATIONAL: bool = "international" "international" "tup.international" 1,
        "The call has come in from abroad.";
    REDIRECTED: bool = "redirected" "redirected" "tup.redirected" 1,
        "The call has been redirected.";
    DIGITAL: bool = "digital" "digital" "tup.digital" 1,
        "The call needs a path that is digital throughout.";
    HAS_FACILITY: bool = "has-facility" "facility" "tup.has_facility" 1,
        "A national facility octet follows.";
    HAS_CUG: bool = "has-cug" "CUG" "tup.has_cug" 1,
        "Closed user group information follows.";
    HAS_PARTY: bool = "has-party" "party" "tup.has_party" 1,
        "More about the caller follows.";
    HAS_ROUTING: bool = "has-routing" "routing" "tup.has_routing" 1,
        "More routing information follows.";
    HAS_CHARGING: bool = "has-charging" "charging" "tup.has_charging" 1,
        "Charging information follows.";
    FACILITY: u64 = "facility" "facility" "tup.facility" 8,
        "A network capability or user facility, in a national code.";
    CUG_CALL: u64 = "cug-call" "CUG call" "tup.cug_call" 2 CUG_CALLS,
        "2 if the caller may also call outside the group, 3 if not.";
    CUG: u64 = "cug" "interlock code" "tup.cug" 32,
        "The code that names the caller's closed user group.";
    HAS_CATEGORY: bool = "has-category" "category" "tup.has_category" 1,
        "The caller's category follows.";
    HAS_TRUNK: bool = "has-trunk" "trunk" "tup.has_trunk" 1,
        "The identity of the incoming trunk and transit exchange follows.";
    MALICIOUS: bool = "malicious" "malicious" "tup.malicious" 1,
        "Malicious call identification is provided.";
    HOLD: bool = "hold" "hold" "tup.hold" 1,
        "The called end may hold the call.";
    WANTS_CATEGORY: bool = "wants-category" "category" "tup.wants_category" 1,
        "Asks for the caller's category.";
    WANTS_CALLING: bool = "wants-calling" "calling" "tup.wants_calling" 1,
        "Asks for the caller's number.";
    WANTS_ORIGINAL: bool = "wants-original" "original" "tup.wants_original" 1,
        "Asks for the number first called.";
    WANTS_ECHO: bool = "wants-echo" "echo" "tup.wants_echo" 1,
        "Asks for the calling end's half of an echo suppressor.";
    ACM_TYPE: u64 = "type" "type" "tup.acm_type" 2 ACM_TYPES,
        "How the call is charged: 0 not said, 1 charge, 2 no charge, 3 coinbox.";
    FREE: bool = "free" "free" "tup.free" 1,
        "The line called is known to be free.";
    FORWARDED: bool = "forwarded" "forwarded" "tup.forwarded" 1,
        "The call has been forwarded.";
    CAUSE: u64 = "cause" "cause" "tup.cause" 4 CAUSES,
        "Why the call failed: 1 is subscriber busy.";
    POINT: u64 = "point" "point code" "tup.point" 14,
        "The signalling point at which the call failed.";
    STATUS: String = "status" "status" "tup.status" 1,
        "A bit for each circuit of the range, the label's own first. 1 marks those that are meant.";
}
