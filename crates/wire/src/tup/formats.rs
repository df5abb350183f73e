//! What follows the heading of each message (Q.723 §3).

use crate::field::Layout;

/// A piece of a message. Pieces follow one another, low bit first.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    /// A number, and what each value means where that is known.
    Number(Layout, &'static [(u64, &'static str)]),
    /// A count of four bits, that many address signals, and filler to the end of the octet.
    /// `zero_is` is the number of signals that a count of 0 stands for.
    Address { signals: Layout, zero_is: usize },
    /// One address signal.
    Signal(Layout),
    /// One bit more than the `range` field says, and filler to the end of the octet.
    Status(Layout),
    /// The parts of another format.
    All(&'static [Part]),
    /// Parts that are present when the named indicator is set.
    If(&'static str, &'static [Part]),
    /// All the remaining octets, whose format is a national matter. Nothing is read after it.
    Rest(Layout),
}

impl Part {
    /// The parts that hold a value, with conditional ones among them.
    pub fn leaves(parts: &'static [Self]) -> Vec<&'static Self> {
        let leaves = |part: &'static Self| match part {
            Self::All(inner) | Self::If(_, inner) => Self::leaves(inner),
            _ => vec![part],
        };
        parts.iter().flat_map(leaves).collect()
    }

    pub fn layout(&self) -> Option<&Layout> {
        match self {
            Self::Number(layout, _) | Self::Signal(layout) | Self::Status(layout) | Self::Rest(layout) => Some(layout),
            Self::Address { signals, .. } => Some(signals),
            Self::All(_) | Self::If(..) => None,
        }
    }
}

pub(super) const COUNT: Layout = Layout::new("", "count", "", 4, "How many address signals follow.");

const fn number(name: &'static str, label: &'static str, key: &'static str, bits: usize, help: &'static str) -> Part {
    Part::Number(Layout::new(name, label, key, bits, help), &[])
}

const fn flag(name: &'static str, label: &'static str, key: &'static str, help: &'static str) -> Part {
    Part::Number(Layout::new(name, label, key, 1, help), &[(0, "no"), (1, "yes")])
}

const fn spare(bits: usize) -> Part {
    Part::Number(Layout::spare(bits), &[])
}

const NATURES: &[(u64, &str)] = &[(0, "subscriber number"), (2, "national number"), (3, "international number")];

#[rustfmt::skip]
mod tables {
    use super::*;

    const CATEGORY: Part = Part::Number(
        Layout::new("category", "category", "tup.category", 6, "Who is calling: 10 is an ordinary subscriber, 13 a test call."),
        &[(0, "unknown"), (1, "operator, French"), (2, "operator, English"), (3, "operator, German"), (4, "operator, Russian"),
          (5, "operator, Spanish"), (10, "ordinary subscriber"), (11, "subscriber with priority"), (12, "data call"),
          (13, "test call"), (15, "payphone")],
    );
    const DIGITS: Layout = Layout::new("digits", "digits", "tup.digits", 4, "The number called, four bits to a digit. F is ST: the number ends here.");
    const CALLED: Part = Part::Address { signals: DIGITS, zero_is: 16 };
    const UNREAD: Part = Part::Rest(Layout::new("rest", "rest", "tup.rest", 8, "Information whose format is a national matter."));
    const RANGE: Part = number("range", "range", "tup.range", 8, "How many circuits after the one in the label the message also covers.");

    const CALLING: &[Part] = &[
        Part::Number(Layout::new("calling-nature", "nature", "tup.calling_nature", 2, "How much of the caller's number is given."), NATURES),
        flag("restricted", "restricted", "tup.calling_restricted", "The caller's number must not be shown."),
        flag("incomplete", "incomplete", "tup.calling_incomplete", "Only part of the caller's number is known."),
        Part::Address { signals: Layout::new("calling", "calling number", "tup.calling", 4, "The caller's number."), zero_is: 0 },
    ];
    const ORIGINAL: &[Part] = &[
        Part::Number(Layout::new("original-nature", "nature", "tup.original_nature", 2, "How much of the number first called is given."), NATURES),
        spare(2),
        Part::Address { signals: Layout::new("original", "original number", "tup.original", 4, "The number that was called before the call was redirected."), zero_is: 0 },
    ];
    const HAS_CALLING: Part = flag("has-calling", "calling", "tup.has_calling", "The caller's number follows.");
    const HAS_ORIGINAL: Part = flag("has-original", "original", "tup.has_original", "The number first called follows.");
    const ALL_SS7: Part = flag("all-ss7", "all No. 7", "tup.all_ss7", "The call is signalled by No. 7 all the way.");

    pub const NONE: &[Part] = &[];

    pub const IAM: &[Part] = &[
        CATEGORY,
        spare(2),
        Part::Number(Layout::new("nature", "nature", "tup.nature", 2, "How much of the number is given: 0 subscriber, 2 national, 3 international."), NATURES),
        Part::Number(Layout::new("satellite", "satellite", "tup.satellite", 2, "1 if the connection already has a satellite hop, so that no exchange adds a second."),
            &[(0, "no satellite"), (1, "one satellite hop")]),
        Part::Number(Layout::new("continuity", "continuity", "tup.continuity", 2, "1 asks for a loop on this circuit, and 2 tells of a check on an earlier one. Either way, wait for COT."),
            &[(0, "no check"), (1, "check on this circuit"), (2, "check on a previous circuit")]),
        flag("echo", "echo", "tup.echo", "The calling end has put in its half of an echo suppressor."),
        flag("international", "international", "tup.international", "The call has come in from abroad."),
        flag("redirected", "redirected", "tup.redirected", "The call has been redirected."),
        flag("digital", "digital", "tup.digital", "The call needs a path that is digital throughout."),
        ALL_SS7,
        spare(1),
        CALLED,
    ];

    pub const IAI: &[Part] = &[
        Part::All(IAM),
        flag("has-facility", "facility", "tup.has_facility", "A national facility octet follows."),
        flag("has-cug", "CUG", "tup.has_cug", "Closed user group information follows."),
        flag("has-party", "party", "tup.has_party", "More about the caller follows."),
        flag("has-routing", "routing", "tup.has_routing", "More routing information follows."),
        HAS_CALLING,
        HAS_ORIGINAL,
        flag("has-charging", "charging", "tup.has_charging", "Charging information follows."),
        spare(1),
        Part::If("has-facility", &[number("facility", "facility", "tup.facility", 8, "A network capability or user facility, in a national code.")]),
        Part::If("has-cug", &[
            Part::Number(Layout::new("cug-call", "CUG call", "tup.cug_call", 2, "2 if the caller may also call outside the group, 3 if not."),
                &[(0, "ordinary call"), (1, "check passed"), (2, "outgoing access allowed"), (3, "outgoing access not allowed")]),
            spare(6),
            number("cug", "interlock code", "tup.cug", 32, "The code that names the caller's closed user group."),
        ]),
        Part::If("has-party", &[UNREAD]),
        Part::If("has-routing", &[UNREAD]),
        Part::If("has-calling", CALLING),
        Part::If("has-original", ORIGINAL),
        Part::If("has-charging", &[UNREAD]),
    ];

    pub const SAM: &[Part] = &[spare(4), CALLED];

    pub const SAO: &[Part] = &[Part::Signal(DIGITS), spare(4)];

    pub const GSM: &[Part] = &[
        flag("has-category", "category", "tup.has_category", "The caller's category follows."),
        HAS_CALLING,
        flag("has-trunk", "trunk", "tup.has_trunk", "The identity of the incoming trunk and transit exchange follows."),
        HAS_ORIGINAL,
        flag("echo", "echo", "tup.echo", "The calling end has put in its half of an echo suppressor."),
        flag("malicious", "malicious", "tup.malicious", "Malicious call identification is provided."),
        flag("hold", "hold", "tup.hold", "The called end may hold the call."),
        spare(1),
        Part::If("has-category", &[CATEGORY, spare(2)]),
        Part::If("has-calling", CALLING),
        Part::If("has-trunk", &[UNREAD]),
        Part::If("has-original", ORIGINAL),
    ];

    pub const GRQ: &[Part] = &[
        flag("wants-category", "category", "tup.wants_category", "Asks for the caller's category."),
        flag("wants-calling", "calling", "tup.wants_calling", "Asks for the caller's number."),
        flag("wants-original", "original", "tup.wants_original", "Asks for the number first called."),
        flag("malicious", "malicious", "tup.malicious", "The call has met malicious call identification."),
        flag("hold", "hold", "tup.hold", "Asks that the called end may hold the call."),
        flag("wants-echo", "echo", "tup.wants_echo", "Asks for the calling end's half of an echo suppressor."),
        spare(2),
    ];

    pub const ACM: &[Part] = &[
        Part::Number(Layout::new("type", "type", "tup.acm_type", 2, "How the call is charged: 0 not said, 1 charge, 2 no charge, 3 coinbox."),
            &[(0, "plain"), (1, "charge"), (2, "no charge"), (3, "coinbox")]),
        flag("free", "free", "tup.free", "The line called is known to be free."),
        flag("echo", "echo", "tup.echo", "The called end has put in its half of an echo suppressor."),
        flag("forwarded", "forwarded", "tup.forwarded", "The call has been forwarded."),
        ALL_SS7,
        spare(2),
    ];

    pub const CHG: &[Part] = &[UNREAD];

    pub const EUM: &[Part] = &[
        Part::Number(Layout::new("cause", "cause", "tup.cause", 4, "Why the call failed: 1 is subscriber busy."), &[(1, "subscriber busy")]),
        spare(4),
        number("point", "point code", "tup.point", 14, "The signalling point at which the call failed."),
        spare(2),
    ];

    pub const GRS: &[Part] = &[RANGE];

    pub const GROUP: &[Part] = &[
        RANGE,
        Part::Status(Layout::new("status", "status", "tup.status", 1, "A bit for each circuit of the range, the label's own first. 1 marks those that are meant.")),
    ];
}
pub(super) use tables::*;
