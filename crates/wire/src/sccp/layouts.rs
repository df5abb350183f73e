//! Q.713 §3: the fields of a unitdata message and of its addresses.

use crate::field::Layout;

pub(super) const TYPE: Layout = Layout::new("", "Type", "sccp.message_type", 8, "Which SCCP message this is.");
pub(super) const CLASS: Layout =
    Layout::new("class", "Class", "sccp.class", 4, "Protocol class: 0 is plain datagrams, and 1 keeps them in order.");
pub(super) const HANDLING: Layout =
    Layout::new("return", "Handling", "sccp.handling", 4, "8 asks for the message back if it cannot be delivered.");
pub(super) const CAUSE: Layout =
    Layout::new("cause", "Return cause", "sccp.return_cause", 8, "Why the message could not be delivered.");
pub(super) const HOPS: Layout =
    Layout::new("", "Hops", "sccp.hops", 8, "How many more translations the message may go through.");
pub(super) const POINTERS: [Layout; 4] = [
    Layout::new(
        "",
        "Pointer 1",
        "sccp.variable_pointer1",
        8,
        "How many octets on from here the called party address is.",
    ),
    Layout::new(
        "",
        "Pointer 2",
        "sccp.variable_pointer2",
        8,
        "How many octets on from here the calling party address is.",
    ),
    Layout::new("", "Pointer 3", "sccp.variable_pointer3", 8, "How many octets on from here the data is."),
    Layout::new(
        "",
        "Pointer 4",
        "sccp.optional_pointer",
        8,
        "How many octets on from here the optional part is. 0 if there is none.",
    ),
];
pub(super) const LENGTH: Layout =
    Layout::new("", "Length", "sccp.parameter_length", 8, "How many octets the parameter has after this one.");
pub(super) const DATA: Layout =
    Layout::new("data", "Data", "sccp.data", 0, "The user's message. SCCP does not look inside.");
pub(super) const REST: Layout = Layout::new("", "Rest", "", 0, "Octets that are not decoded here.");

/// The fields of an address, whose keys differ for the two parties.
pub(super) struct PartyFields {
    pub(super) whole: Layout,
    pub(super) indicator: [Layout; 5],
    pub(super) point: Layout,
    pub(super) ssn: Layout,
    pub(super) translation_type: Layout,
    pub(super) scheme: Layout,
    pub(super) plan: Layout,
    pub(super) nature: Layout,
    pub(super) odd: Layout,
    pub(super) digits: Layout,
}

macro_rules! party {
    ($name:literal, $label:literal, $help:literal) => {
        PartyFields {
            whole: Layout::new($name, $label, "", 0, $help),
            indicator: [
                party!($name, "pci", "Has PC", 1, "Whether the address holds a point code."),
                party!($name, "ssni", "Has SSN", 1, "Whether the address holds a subsystem number."),
                party!(
                    $name,
                    "gti",
                    "Title form",
                    4,
                    "Global title indicator: 0 for no title, or else which fields go before its digits."
                ),
                party!(
                    $name,
                    "ri",
                    "Routing",
                    1,
                    "Routing indicator: 0 if the title has still to be translated, 1 to go by point code and subsystem."
                ),
                party!($name, "reserved", "National", 1, "Reserved for national use."),
            ],
            point: party!($name, "pc", "PC", 14, "The point code."),
            ssn: party!($name, "ssn", "SSN", 8, "Subsystem number: which user of SCCP at that point."),
            translation_type: party!($name, "tt", "TT", 8, "Translation type: which table translates this title."),
            scheme: party!($name, "es", "Encoding", 4, "1 for an odd number of digits, 2 for an even number."),
            plan: party!($name, "np", "Plan", 4, "Numbering plan: 1 is telephony, 6 land mobile, 7 ISDN and mobile."),
            nature: party!($name, "nai", "Nature", 7, "Nature of address: 1 subscriber, 3 national, 4 international."),
            odd: party!($name, "oe", "Odd", 1, "Whether the number of digits is odd."),
            digits: party!(
                $name,
                "digits",
                "Digits",
                0,
                "The global title, two digits to an octet, the first in the low half."
            ),
        }
    };
    ($name:literal, $key:literal, $label:literal, $bits:literal, $help:literal) => {
        Layout::new("", $label, concat!("sccp.", $name, ".", $key), $bits, $help)
    };
}

pub(super) const CALLED: PartyFields = party!("called", "Called party", "Whom the message is for.");
pub(super) const CALLING: PartyFields =
    party!("calling", "Calling party", "Whom it is from, and where an answer goes.");
