//! What follows the heading of each message (Q.723 §3).

use super::field::*;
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

    /// The field that the part holds. `None` for a part that only holds other parts.
    pub fn layout(&self) -> Option<&Layout> {
        match self {
            Self::Number(layout, _) | Self::Signal(layout) | Self::Status(layout) | Self::Rest(layout) => Some(layout),
            Self::Address { signals, .. } => Some(signals),
            Self::All(_) | Self::If(..) => None,
        }
    }
}

pub(super) const COUNT: Layout = Layout::new("", "count", "", 4, "How many address signals follow.");

const fn number(key: Key<u64>) -> Part {
    Part::Number(key.layout, key.meanings)
}

const fn flag(key: Key<bool>) -> Part {
    Part::Number(key.layout, &[(0, "no"), (1, "yes")])
}

const fn spare(bits: usize) -> Part {
    Part::Number(Layout::spare(bits), &[])
}

const fn when(indicator: Key<bool>, parts: &'static [Part]) -> Part {
    Part::If(indicator.name(), parts)
}

const CALLED: Part = Part::Address { signals: DIGITS.layout, zero_is: 16 };
const UNREAD: Part = Part::Rest(REST.layout);

const CALLING_LINE: &[Part] = &[
    number(CALLING_NATURE),
    flag(RESTRICTED),
    flag(INCOMPLETE),
    Part::Address { signals: CALLING.layout, zero_is: 0 },
];
const ORIGINAL_ADDRESS: &[Part] =
    &[number(ORIGINAL_NATURE), spare(2), Part::Address { signals: ORIGINAL.layout, zero_is: 0 }];

pub(super) const NONE: &[Part] = &[];

pub(super) const IAM: &[Part] = &[
    number(CATEGORY),
    spare(2),
    number(NATURE),
    number(SATELLITE),
    number(CONTINUITY),
    flag(ECHO),
    flag(INTERNATIONAL),
    flag(REDIRECTED),
    flag(DIGITAL),
    flag(ALL_SS7),
    spare(1),
    CALLED,
];

pub(super) const IAI: &[Part] = &[
    Part::All(IAM),
    flag(HAS_FACILITY),
    flag(HAS_CUG),
    flag(HAS_PARTY),
    flag(HAS_ROUTING),
    flag(HAS_CALLING),
    flag(HAS_ORIGINAL),
    flag(HAS_CHARGING),
    spare(1),
    when(HAS_FACILITY, &[number(FACILITY)]),
    when(HAS_CUG, &[number(CUG_CALL), spare(6), number(CUG)]),
    when(HAS_PARTY, &[UNREAD]),
    when(HAS_ROUTING, &[UNREAD]),
    when(HAS_CALLING, CALLING_LINE),
    when(HAS_ORIGINAL, ORIGINAL_ADDRESS),
    when(HAS_CHARGING, &[UNREAD]),
];

pub(super) const SAM: &[Part] = &[spare(4), CALLED];

pub(super) const SAO: &[Part] = &[Part::Signal(DIGITS.layout), spare(4)];

pub(super) const GSM: &[Part] = &[
    flag(HAS_CATEGORY),
    flag(HAS_CALLING),
    flag(HAS_TRUNK),
    flag(HAS_ORIGINAL),
    flag(ECHO),
    flag(MALICIOUS),
    flag(HOLD),
    spare(1),
    when(HAS_CATEGORY, &[number(CATEGORY), spare(2)]),
    when(HAS_CALLING, CALLING_LINE),
    when(HAS_TRUNK, &[UNREAD]),
    when(HAS_ORIGINAL, ORIGINAL_ADDRESS),
];

pub(super) const GRQ: &[Part] = &[
    flag(WANTS_CATEGORY),
    flag(WANTS_CALLING),
    flag(WANTS_ORIGINAL),
    flag(MALICIOUS.with_help("The call has met malicious call identification.")),
    flag(HOLD.with_help("Asks that the called end may hold the call.")),
    flag(WANTS_ECHO),
    spare(2),
];

pub(super) const ACM: &[Part] = &[
    number(ACM_TYPE),
    flag(FREE),
    flag(ECHO.with_help("The called end has put in its half of an echo suppressor.")),
    flag(FORWARDED),
    flag(ALL_SS7),
    spare(2),
];

pub(super) const CHG: &[Part] = &[UNREAD];

pub(super) const EUM: &[Part] = &[number(CAUSE), spare(4), number(POINT), spare(2)];

pub(super) const GRS: &[Part] = &[number(RANGE)];

pub(super) const GROUP: &[Part] = &[number(RANGE), Part::Status(STATUS.layout)];
