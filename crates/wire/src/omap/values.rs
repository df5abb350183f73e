//! What OMAP's messages, commands and reports can hold.

use std::fmt;

use crate::mtp3::PointCode;
use crate::time::Duration;

/// Why a routing test fails. The first seven are the bits of Q.795 §8.1.1.3.1. The rest are the
/// further reasons of §B.2.2.2, in an order of our own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    Loop,
    TooLong,
    UnknownDestination,
    Inaccessible,
    LocalConditions,
    UnknownInitiator,
    TimerExpired,
    NoTranslation,
    WrongPrimary,
    WrongSecondary,
    WrongIntermediate,
    WrongPoint,
    NotPrimary,
    NotSecondary,
    SecondaryUnknown,
    PrimaryUnknown,
}

/// Success, then each [`Fault`]. A word's place is its tag in a routeTrace event.
pub const FINDINGS: [&str; 17] = [
    "success",
    "loop",
    "too-long",
    "unknown-destination",
    "inaccessible",
    "local-conditions",
    "unknown-initiator",
    "timer-expired",
    "no-translation",
    "wrong-primary",
    "wrong-secondary",
    "wrong-intermediate",
    "wrong-point",
    "not-primary",
    "not-secondary",
    "secondary-unknown",
    "primary-unknown",
];

impl Fault {
    /// Its word in [`FINDINGS`].
    pub fn name(self) -> &'static str {
        FINDINGS[self as usize + 1]
    }
}

/// A set of faults. The first is the highest bit, as in a BIT STRING.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Faults(pub u16);

impl Faults {
    /// The set with this fault in it too.
    pub fn with(self, fault: Fault) -> Self {
        Self(self.0 | 0x8000 >> fault as u16)
    }

    /// In the order of [`Fault`].
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        (0..16).filter(move |bit| self.0 & 0x8000 >> bit != 0).map(|bit| FINDINGS[bit + 1])
    }
}

/// As `loop+too-long`, or `none`.
impl fmt::Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0 { f.write_str("none") } else { f.write_str(&Vec::from_iter(self.names()).join("+")) }
    }
}

/// What a key may hold. A number has its least and its greatest value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Number(u64, u64),
    Flag,
    Time,
    Word(&'static [&'static str]),
    /// Of at most [`Type::LONGEST_TEXT`] octets.
    Text,
    Faults,
    Point,
    /// Points in no order.
    Group,
    /// Points in order.
    Path,
}

impl Type {
    pub const LONGEST_TEXT: usize = 80;
}

/// The value of a key. Both a group and a path are `Points`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Datum {
    Number(u64),
    Flag(bool),
    Time(Duration),
    Word(&'static str),
    Text(String),
    Faults(Faults),
    Point(PointCode),
    Points(Vec<PointCode>),
}

impl Datum {
    /// As a card writes it, given what points are called.
    pub fn show(&self, name: &dyn Fn(PointCode) -> String) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Flag(on) => if *on { "yes" } else { "no" }.into(),
            Self::Time(time) => time.to_string(),
            Self::Word(word) => (*word).into(),
            Self::Text(text) => text.clone(),
            Self::Faults(faults) => faults.to_string(),
            Self::Point(point) => name(*point),
            Self::Points(points) if points.is_empty() => "none".into(),
            Self::Points(points) => Vec::from_iter(points.iter().copied().map(name)).join("+"),
        }
    }
}

/// Each with a value of its own type.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Values(pub Vec<(super::Key, Datum)>);

macro_rules! accessors {
    ($($getter:ident $variant:ident $type:ty;)+) => {
        $(impl From<$type> for Datum {
            fn from(value: $type) -> Self {
                Self::$variant(value)
            }
        })+

        impl Values {
            $(/// `None` if the key has no value, or one of another type.
            pub fn $getter(&self, key: super::Key) -> Option<$type> {
                if let Datum::$variant(value) = self.get(key)?.clone() { Some(value) } else { None }
            })+
        }
    };
}

accessors! {
    number Number u64;
    flag Flag bool;
    time Time Duration;
    word Word &'static str;
    text Text String;
    faults Faults Faults;
    point Point PointCode;
    points Points Vec<PointCode>;
}

impl Values {
    /// Whatever its type.
    pub fn get(&self, key: super::Key) -> Option<&Datum> {
        self.0.iter().find(|(known, _)| *known == key).map(|(_, datum)| datum)
    }

    /// It takes the place of any value that the key had.
    pub fn with(self, key: super::Key, value: impl Into<Datum>) -> Self {
        self.with_any(key, Some(value))
    }

    /// With `None`, the key is left with no value.
    pub fn with_any(mut self, key: super::Key, value: Option<impl Into<Datum>>) -> Self {
        self.0.retain(|(known, _)| *known != key);
        self.0.extend(value.map(|value| (key, value.into())));
        self
    }
}
