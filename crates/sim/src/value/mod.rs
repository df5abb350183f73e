//! The values of fields, arguments, settings and readings, and how they are typed.

mod term;

use std::collections::BTreeSet;
use std::sync::Arc;

use ss7lab_wire::bits::Bits;
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::Duration;
use ss7lab_wire::{Octets, hex};

pub use term::{About, Param, Term};

use crate::topology::Topology;

/// The most octets that one hex or bit string may hold.
const LONGEST_STRING: usize = 8192;
const MOST_DIGITS: usize = 32;

/// What a field, an argument, a setting or a reading holds. Its [`Kind`] says how it is written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// Also a point code, a link code, or a code that has a name.
    Number(u64),
    Duration(Duration),
    /// One of a fixed list, in the list's own spelling.
    Word(&'static str),
    Octets(Octets),
    Bits(Arc<Bits>),
    Text(Arc<str>),
    /// Links or points, by their places in the topology, in order.
    Set(Arc<[usize]>),
    /// What a message carries, each part with its own name and fields.
    Parts(Arc<[(&'static str, Fields)]>),
}

impl Value {
    /// The word `yes` or `no`, as [`Kind::FLAG`] reads them.
    pub fn flag(on: bool) -> Self {
        Self::Word(if on { "yes" } else { "no" })
    }

    /// A number, from the length of something.
    pub fn count(count: usize) -> Self {
        Self::Number(count as u64)
    }

    /// Sorted and with no repeats, so that equal sets compare equal.
    pub fn set(members: impl IntoIterator<Item = usize>) -> Self {
        Self::Set(BTreeSet::from_iter(members).into_iter().collect())
    }

    /// `None` for any other variant. Text is not parsed.
    pub fn number(&self) -> Option<u64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// `None` unless it is a number that fits in 14 bits. A wider one is never cut, since it would name another point.
    pub fn point_code(&self) -> Option<PointCode> {
        PointCode::try_new(self.number()?).ok()
    }

    /// `None` for any other variant, a number included.
    pub fn duration(&self) -> Option<Duration> {
        if let Self::Duration(duration) = self { Some(*duration) } else { None }
    }

    /// `None` for any other variant, text included.
    pub fn word(&self) -> Option<&'static str> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }

    /// Whether this lies from `low` to `high`. Only numbers and durations have an order.
    pub fn is_within(&self, low: &Self, high: &Self) -> bool {
        match (low, self, high) {
            (Self::Number(low), Self::Number(it), Self::Number(high)) => (low..=high).contains(&it),
            (Self::Duration(low), Self::Duration(it), Self::Duration(high)) => (low..=high).contains(&it),
            _ => false,
        }
    }
}

/// With no regard to a [`Kind`] that has names for its numbers.
impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Duration(duration) => duration.fmt(f),
            Self::Word(word) => word.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Set(members) => write!(f, "{members:?}"),
            Self::Parts(parts) => parts.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(" + ").fmt(f),
            Self::Octets(octets) => write!(f, "\"{}\"", hex::spaced(octets)),
            Self::Bits(bits) => {
                write!(f, "\"{}\"", bits.iter().map(|bit| if bit { '1' } else { '0' }).collect::<String>())
            }
        }
    }
}

/// What may be typed for a value.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// In decimal, or hex after `0x`. Both ends are allowed.
    Number {
        min: u64,
        max: u64,
    },
    /// With its unit, as `500ms`, or a plain `0`.
    Duration,
    /// One of these words, in either case.
    Choice(&'static [&'static str]),
    /// In hex, up to 8,192 of them.
    Octets,
    Bits,
    Text,
    /// Address signals, each a hex digit.
    Digits,
    /// As `1-1+1-2`, `2-X`, `all` or `none`.
    Links,
    /// As `B+C`, `all` or `none`.
    Points,
    /// Points in order, each a name or a code, as `B+C`; or `none`.
    Path,
    /// A point's name, or a code in decimal or as 3-8-3.
    PointCode,
    /// The same, or `none`.
    PointCodeOrNone,
    /// A link's name, or a signalling link code.
    LinkCode,
    Notation(&'static Notation),
    /// Any of these terms, each written after a `+`. As a plain value it can only be `none`.
    Parts(fn() -> &'static [Term]),
}

/// A way of writing values that belongs to one level.
#[derive(Debug)]
pub struct Notation {
    /// The error says what was expected.
    pub parse: fn(&str) -> Result<Value, String>,
    /// `None` leaves it to the value's `Display`.
    pub show: fn(&Value) -> Option<String>,
    /// The words that an editor may offer.
    pub choices: fn() -> Vec<&'static str>,
}

impl Kind {
    /// `yes` or `no`.
    pub const FLAG: Self = Self::Choice(&["yes", "no"]);
    /// Any number that fits in 32 bits.
    pub const COUNT: Self = Self::up_to(u32::MAX as u64);

    /// A number from 0 to `max`, which is allowed.
    pub const fn up_to(max: u64) -> Self {
        Self::Number { min: 0, max }
    }

    /// Whether `low..high` makes sense.
    pub fn is_ordered(self) -> bool {
        matches!(self, Self::Number { .. } | Self::Duration)
    }

    /// The words that can be offered for it.
    pub fn choices(self, topology: &Topology) -> Vec<String> {
        match self {
            Self::Choice(words) => words.iter().map(|&word| word.to_owned()).collect(),
            Self::Links | Self::LinkCode => topology.links.iter().map(|link| link.name.clone()).collect(),
            Self::Points | Self::PointCode | Self::PointCodeOrNone => topology.point_names().map(Into::into).collect(),
            Self::Notation(notation) => (notation.choices)().into_iter().map(Into::into).collect(),
            _ => Vec::new(),
        }
    }

    /// Reads a value as a card writes it. The error says what was expected, to follow "must be".
    ///
    /// ```
    /// use ss7lab_sim::topology::Topology;
    /// use ss7lab_sim::value::{Kind, Value};
    ///
    /// // It is needed only for the names of points and links.
    /// let network = Topology::default();
    /// assert_eq!(Kind::up_to(15).parse("0x0c", &network), Ok(Value::Number(12)));
    /// assert_eq!(Kind::up_to(15).parse("16", &network), Err("a number from 0 to 15".into()));
    /// assert_eq!(Kind::PointCode.parse("2-100-3", &network), Ok(Value::Number(4899)));
    /// assert_eq!(Kind::FLAG.parse("YES", &network), Ok(Value::flag(true)));
    /// ```
    pub fn parse(self, text: &str, topology: &Topology) -> Result<Value, String> {
        match self {
            Self::Number { min, max } => parse_number(text)
                .filter(|number| (min..=max).contains(number))
                .map(Value::Number)
                .ok_or_else(|| format!("a number from {min} to {max}")),
            Self::Duration if text == "0" => Ok(Value::Duration(Duration::ZERO)),
            Self::Duration => {
                Duration::parse(text).map(Value::Duration).ok_or("a duration such as 500ms, 1.5s or 2min".into())
            }
            Self::Choice(words) => words
                .iter()
                .find(|word| word.eq_ignore_ascii_case(text))
                .map(|word| Value::Word(word))
                .ok_or_else(|| format!("one of {}", words.join(", "))),
            Self::Octets => match hex::parse(text) {
                Ok(octets) if octets.len() <= LONGEST_STRING => Ok(Value::Octets(octets.into())),
                Ok(_) => Err(format!("at most {LONGEST_STRING} octets")),
                Err(error) => Err(format!("octets in hex, but {error}")),
            },
            Self::Digits => ((1..=MOST_DIGITS).contains(&text.len()) && text.bytes().all(|c| c.is_ascii_hexdigit()))
                .then(|| Value::Text(text.to_uppercase().into()))
                .ok_or(format!("from 1 to {MOST_DIGITS} digits, each 0 to 9 or A to F")),
            Self::Text => Ok(Value::Text(text.into())),
            Self::Links => parse_set(text, topology.links.len(), |name| topology.links_named(name))
                .ok_or("links such as 1-1, 1-1+1-2 or 2-X".into()),
            Self::Points => parse_set(text, topology.points.len(), |name| Vec::from_iter(topology.point(name)))
                .ok_or("points such as B or B+C".into()),
            Self::Path if text.eq_ignore_ascii_case("none") => Ok(Value::Text("none".into())),
            Self::Path => {
                let name = |it| Self::PointCode.parse(it, topology).map(|code| Self::PointCode.show(&code, topology));
                let names: Result<Vec<_>, _> = text.split('+').map(name).collect();
                names
                    .map(|names| Value::Text(names.join("+").into()))
                    .or(Err("points in order, as B+C, or none".into()))
            }
            Self::PointCodeOrNone if text.eq_ignore_ascii_case("none") => Ok(Value::Word("none")),
            Self::PointCode | Self::PointCodeOrNone => {
                let code = topology.point(text).map(|point| topology.points[point].code).or(PointCode::parse(text));
                let number =
                    code.map(|code| code.0.into()).or(parse_number(text).filter(|&it| it <= PointCode::MAX.into()));
                number.map(Value::Number).ok_or("a point, or a point code such as 4899 or 2-100-3".into())
            }
            Self::LinkCode => match topology.links.iter().find(|link| link.name == text) {
                Some(link) => Ok(Value::Number(link.slc.into())),
                None => Self::up_to(15).parse(text, topology).map_err(|number| format!("a link, or {number}")),
            },
            Self::Notation(notation) => (notation.parse)(text),
            Self::Parts(_) if text.eq_ignore_ascii_case("none") => Ok(Value::Parts([].into())),
            Self::Parts(_) => Err("`none`, or write each after a `+`".into()),
            Self::Bits => {
                let digits = text.chars().filter(|c| !c.is_whitespace());
                let bits: Option<Bits> = digits.map(|c| c.to_digit(2).map(|digit| digit == 1)).collect();
                bits.filter(|bits| (1..=LONGEST_STRING * 8).contains(&bits.len()))
                    .map(|bits| Value::Bits(bits.into()))
                    .ok_or_else(|| format!("from 1 to {} bits, each 0 or 1", LONGEST_STRING * 8))
            }
        }
    }

    /// As it would be typed.
    pub fn show(self, value: &Value, topology: &Topology) -> String {
        match (self, value) {
            (Self::PointCode | Self::PointCodeOrNone, Value::Number(number)) => {
                value.point_code().map_or_else(|| number.to_string(), |code| topology.name_of(code))
            }
            (_, Value::Set(members)) if members.is_empty() => "none".into(),
            (_, Value::Set(members)) => {
                let names = self.choices(topology);
                members.iter().filter_map(|&member| names.get(member).cloned()).collect::<Vec<_>>().join("+")
            }
            (Self::Notation(notation), _) => (notation.show)(value).unwrap_or_else(|| value.to_string()),
            (_, Value::Parts(parts)) if parts.is_empty() => "none".into(),
            (Self::Parts(terms), Value::Parts(parts)) => {
                let term = |name| terms().iter().find(|term| term.name == name);
                let shown = parts.iter().filter_map(|(name, fields)| Some(term(*name)?.show(fields, topology)));
                shown.collect::<Vec<_>>().join(" + ")
            }
            _ => value.to_string(),
        }
    }
}

fn parse_set(text: &str, size: usize, named: impl Fn(&str) -> Vec<usize>) -> Option<Value> {
    let members = |name: &str| match name.to_ascii_lowercase().as_str() {
        "all" => Some((0..size).collect()),
        "none" => Some(Vec::new()),
        _ => Some(named(name)).filter(|members| !members.is_empty()),
    };
    Some(Value::set(text.split('+').map(members).collect::<Option<Vec<_>>>()?.concat()))
}

/// Decimal, or hex after `0x`.
pub fn parse_number(text: &str) -> Option<u64> {
    let (digits, radix) = text.strip_prefix("0x").or(text.strip_prefix("0X")).map_or((text, 10), |hex| (hex, 16));
    u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
}

/// Named values: the fields of a message, or the arguments of a command.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fields(pub Vec<(&'static str, Value)>);

impl Fields {
    /// The first of that name. The methods that follow also give `None` for a value of another type.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// It has no upper limit here: that is the business of its [`Kind`].
    pub fn number(&self, name: &str) -> Option<u64> {
        self.get(name)?.number()
    }

    /// As [`Value::point_code`], so a number that is too wide counts as absent.
    pub fn point_code(&self, name: &str) -> Option<PointCode> {
        self.get(name)?.point_code()
    }

    /// Of a field of [`Kind::Duration`].
    pub fn duration(&self, name: &str) -> Option<Duration> {
        self.get(name)?.duration()
    }

    /// Of a [`Kind::Choice`], spelt as in its list.
    pub fn word(&self, name: &str) -> Option<&'static str> {
        self.get(name)?.word()
    }

    /// Of a field of [`Kind::Octets`], or of a notation for octets.
    pub fn octets(&self, name: &str) -> Option<&Octets> {
        if let Value::Octets(octets) = self.get(name)? { Some(octets) } else { None }
    }

    /// Of a field of [`Kind::Text`], [`Kind::Digits`] or [`Kind::Path`].
    pub fn text(&self, name: &str) -> Option<&str> {
        if let Value::Text(text) = self.get(name)? { Some(text) } else { None }
    }

    /// Links or points, by their places in the topology, in order. For `none` it is empty.
    pub fn set(&self, name: &str) -> Option<&[usize]> {
        if let Value::Set(members) = self.get(name)? { Some(members) } else { None }
    }

    /// Any word but `yes` is false.
    pub fn flag(&self, name: &str) -> Option<bool> {
        self.word(name).map(|word| word == "yes")
    }

    /// It does not replace an earlier value of that name, which [`Self::get`] would still find.
    pub fn push(&mut self, name: &'static str, value: Value) {
        self.0.push((name, value));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::topology::Point;

    #[test]
    fn a_number_too_wide_for_a_point_code_names_no_point() {
        let point = Point { name: "A".into(), code: PointCode(1), stp: false };
        let topology = Topology { points: vec![point], ..Topology::default() };
        let [own, wide] = [1, 1 + (1 << 14)].map(Value::Number);
        assert_eq!([&own, &wide].map(|it| Kind::PointCode.show(it, &topology)), ["A", "16385"]);
        assert_eq!([own.point_code(), wide.point_code()], [Some(PointCode(1)), None]);
    }
}
