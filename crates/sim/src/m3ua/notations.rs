//! How the values of M3UA's parameters are written. Each may be `none`, for a parameter that is absent.

use ss7lab_wire::sigtran::m3ua::{Code, DeregistrationStatus, ErrorCode, RegistrationStatus, Status, TrafficMode};

use crate::topology::Topology;
use crate::value::{Fields, Kind, Notation, Value, parse_number};

pub(super) const NONE: Value = Value::Word("none");

fn or_none(text: &str, parse: impl FnOnce() -> Result<Value, String>) -> Result<Value, String> {
    if text.eq_ignore_ascii_case("none") { Ok(NONE) } else { parse().map_err(|expected| expected + ", or none") }
}

macro_rules! optional {
    ($kind:expr) => {
        Kind::Notation(&Notation {
            parse: |text| or_none(text, || $kind.parse(text, &Topology::default())),
            show: |_| None,
            choices: || vec!["none"],
        })
    };
}

macro_rules! listed {
    ($max:expr) => {
        Kind::Notation(&Notation { parse: |text| parse_list(text, $max), show: |_| None, choices: || vec!["none"] })
    };
}

macro_rules! coded {
    ($type:ty) => {
        Kind::Notation(&Notation {
            parse: |text| parse_code(text, <$type>::ALL),
            show: |value| {
                <$type>::ALL.iter().find(|it| value.number() == Some(it.value.into())).map(|it| it.name.into())
            },
            choices: || <$type>::ALL.iter().map(|code| code.name).collect(),
        })
    };
}

pub(super) const NUMBER: Kind = optional!(Kind::COUNT);
pub(super) const OCTET: Kind = optional!(Kind::up_to(255));
pub(super) const OCTETS: Kind = optional!(Kind::Octets);
pub(super) const CONTEXTS: Kind = listed!(u32::MAX);
pub(super) const SERVICES: Kind = listed!(255);
pub(super) const MODE: Kind = coded!(TrafficMode);
pub(super) const ERROR: Kind = coded!(ErrorCode);
pub(super) const STATUS: Kind = coded!(Status);
pub(super) const REGISTRATION: Kind = coded!(RegistrationStatus);
pub(super) const DEREGISTRATION: Kind = coded!(DeregistrationStatus);

fn parse_list(text: &str, max: u32) -> Result<Value, String> {
    let one = |text| u32::try_from(parse_number(text)?).ok().filter(|&number| number <= max);
    let numbers = text.split('+').map(one).collect::<Option<Vec<_>>>();
    or_none(text, || numbers.map(list).ok_or_else(|| format!("a number from 0 to {max}, several joined by +")))
}

fn parse_code(text: &str, codes: &[Code]) -> Result<Value, String> {
    let named = codes.iter().find(|code| code.name.eq_ignore_ascii_case(text)).map(|code| code.value.into());
    let number = named.or(parse_number(text).filter(|&number| number <= u32::MAX.into()));
    let expected = || format!("one of {}, a number", Vec::from_iter(codes.iter().map(|code| code.name)).join(", "));
    or_none(text, || number.map(Value::Number).ok_or_else(expected))
}

/// One number is a plain number, so that it can be kept and used wherever one can.
pub(super) fn list(numbers: impl IntoIterator<Item = u32>) -> Value {
    match Vec::from_iter(numbers)[..] {
        [] => NONE,
        [only] => Value::Number(only.into()),
        ref several => Value::Text(Vec::from_iter(several.iter().map(u32::to_string)).join("+").into()),
    }
}

/// The inverse of [`list`]. It is empty for a field that is absent.
pub(super) fn numbers(fields: &Fields, name: &str) -> Vec<u32> {
    match fields.get(name) {
        Some(Value::Number(number)) => vec![*number as u32],
        Some(Value::Text(text)) => text.split('+').filter_map(|number| number.parse().ok()).collect(),
        _ => Vec::new(),
    }
}
