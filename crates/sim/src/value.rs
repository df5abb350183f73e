//! The values of fields, arguments, settings and readings, and how they are typed.

use std::sync::Arc;

use ss7lab_wire::bits::Bits;
use ss7lab_wire::time::Duration;
use ss7lab_wire::{Octets, hex};

use crate::topology::Topology;

/// The most octets that one hex or bit string may hold.
const LONGEST_STRING: usize = 8192;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(u64),
    Duration(Duration),
    Word(&'static str),
    Octets(Octets),
    Bits(Arc<Bits>),
}

impl Value {
    pub fn flag(on: bool) -> Self {
        Self::Word(if on { "yes" } else { "no" })
    }

    pub fn count(count: usize) -> Self {
        Self::Number(count as u64)
    }

    pub fn number(&self) -> Option<u64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub fn duration(&self) -> Option<Duration> {
        if let Self::Duration(duration) = self { Some(*duration) } else { None }
    }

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
    Number { min: u64, max: u64 },
    Duration,
    Choice(&'static [&'static str]),
    Octets,
    Bits,
}

impl Kind {
    pub const FLAG: Self = Self::Choice(&["yes", "no"]);
    pub const COUNT: Self = Self::up_to(u32::MAX as u64);

    pub const fn up_to(max: u64) -> Self {
        Self::Number { min: 0, max }
    }

    /// Whether `low..high` makes sense.
    pub fn is_ordered(self) -> bool {
        matches!(self, Self::Number { .. } | Self::Duration)
    }

    /// The words that can be offered for it.
    pub fn choices(self, _topology: &Topology) -> Vec<String> {
        match self {
            Self::Choice(words) => words.iter().map(|&word| word.to_owned()).collect(),
            _ => Vec::new(),
        }
    }

    /// The error says what was expected.
    pub fn parse(self, text: &str, _topology: &Topology) -> Result<Value, String> {
        match self {
            Self::Number { min, max } => parse_number(text)
                .filter(|number| (min..=max).contains(number))
                .map(Value::Number)
                .ok_or_else(|| format!("a number from {min} to {max}")),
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
    pub fn show(self, value: &Value, _topology: &Topology) -> String {
        value.to_string()
    }
}

/// Decimal, or hex after `0x`.
pub fn parse_number(text: &str) -> Option<u64> {
    let (digits, radix) = text.strip_prefix("0x").or(text.strip_prefix("0X")).map_or((text, 10), |hex| (hex, 16));
    u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
}

/// Named values: the fields of a message, or the arguments of a command.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fields(pub Vec<(&'static str, Value)>);

impl Fields {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    pub fn number(&self, name: &str) -> Option<u64> {
        self.get(name)?.number()
    }

    pub fn duration(&self, name: &str) -> Option<Duration> {
        self.get(name)?.duration()
    }

    pub fn word(&self, name: &str) -> Option<&'static str> {
        self.get(name)?.word()
    }

    pub fn octets(&self, name: &str) -> Option<&Octets> {
        if let Value::Octets(octets) = self.get(name)? { Some(octets) } else { None }
    }

    pub fn push(&mut self, name: &'static str, value: Value) {
        self.0.push((name, value));
    }
}
