//! The settings themselves, and how their values are typed.

use ss7lab_bridge::association::Address;
use ss7lab_stack::Config;
use ss7lab_stack::site::{Carrier, DETECTION, Offered};
use ss7lab_wire::mtp3::PointCode;

use crate::setting::{Setting, choice, setting};
use crate::setup::Rate;
use crate::value::{Kind, Notation, Value, parse_number};

/// The setting for a point's own code.
pub const CODE: &str = "mtp3.pc";
/// The setting for the codes of its links.
pub const LINK_CODES: &str = "mtp3.slc";
/// The setting for the speed of its lines.
pub const RATE: &str = "line.rate";
/// The setting for their one-way delay.
pub const DELAY: &str = "line.delay";
/// The setting for what carries its links.
pub const CARRIER: &str = "line.carrier";
/// The setting for the commands that a device needs no order for.
pub const AUTOMATIC: &str = "equipment.automatic";
/// The setting that says where a device is.
pub const ADDRESS: &str = "equipment.address";
const NONE: &str = "none";
/// Leaves a code to the card's network.
const AUTO: &str = "auto";

/// A [`Setting`] for a list of commands, indications or readings. Only the registry of levels can
/// tell whether each exists.
macro_rules! offered {
    ($name:literal, $field:ident, $help:literal) => {
        Setting {
            name: $name,
            help: $help,
            kind: Kind::Notation(&Notation { parse: parse_offered, show: |_| None, choices: Vec::new }),
            legal: "",
            legal_when_slow: None,
            get: |config| Value::Text(config.site.$field.to_string().into()),
            set: |config, value| config.site.$field = Offered::parse(&value.to_string()),
        }
    };
}

/// Level 2 has all but [`LINK_CODES`] and [`CARRIER`].
pub static SETTINGS: &[Setting] = &[
    Setting {
        name: CODE,
        help: "The point's code, in decimal or as 3-8-3. If the card gives that code to another point, the other \
            gets a free one.",
        kind: Kind::Notation(&Notation { parse: parse_code, show: |_| None, choices: Vec::new }),
        legal: "",
        legal_when_slow: None,
        get: |config| config.site.code.map_or(Value::Word(AUTO), |code| Value::Number(code.0.into())),
        set: |config, value| config.site.code = value.number().and_then(|code| PointCode::try_new(code).ok()),
    },
    Setting {
        name: LINK_CODES,
        help: "The codes of the links in each of its linksets, in order, as 4+5+9.",
        kind: Kind::Notation(&Notation { parse: parse_link_codes, show: show_link_codes, choices: Vec::new }),
        legal: "",
        legal_when_slow: None,
        get: |config| Value::Octets(config.site.link_codes[..].into()),
        set: |config, value| {
            if let Value::Octets(codes) = value {
                config.site.link_codes = codes.to_vec();
            }
        },
    },
    Setting {
        name: RATE,
        help: "The speed of the lines, in kbit/s.",
        kind: Kind::Notation(&Notation { parse: parse_rate, show: |_| None, choices: rates }),
        legal: "",
        legal_when_slow: None,
        get: |config| Value::Word(Rate::of(config).name()),
        set: |config, value| config.site.rate = value.word().and_then(Rate::parse).map(Rate::bits_per_second),
    },
    Setting {
        name: DELAY,
        help: "How long bits take, one way, on each of the point's links. The self-test measures it for a real line.",
        kind: Kind::Duration,
        legal: "",
        legal_when_slow: None,
        get: |config| Value::Duration(config.site.delay),
        set: |config, value| {
            (config.site.delay, config.site.is_delay_known) = (value.duration().unwrap_or_default(), true);
        },
    },
    choice!(
        "line.carrier",
        site.carrier: Carrier,
        "What carries the point's links: level 2 on a line of bits, an ideal link for whole messages, or M2PA or \
         M3UA on an association."
    ),
    setting!(
        "equipment.reaction",
        site.reaction: Duration,
        "",
        "The longest that the point takes to act on a message or an order."
    ),
    offered!(
        "equipment.commands",
        commands,
        "The commands that it can be given: all, none, start+stop, or !set-lpo+clear-lpo for all but those."
    ),
    offered!(
        "equipment.indications",
        indications,
        "What it reports: all, none, MTP-PAUSE+MTP-RESUME, or !inhibited for all but that."
    ),
    offered!(
        "equipment.readings",
        readings,
        "What can be read inside it: all, none, state+delivered, or !rtb for all but that."
    ),
    Setting {
        name: AUTOMATIC,
        help: "The commands that a device carries out by itself, so that nobody need give them: none, or as start.",
        kind: Kind::Notation(&Notation { parse: parse_automatic, show: |_| None, choices: Vec::new }),
        legal: "",
        legal_when_slow: None,
        get: |config| Value::Text(Offered::Only(config.site.automatic.clone()).to_string().into()),
        set: |config, value| config.site.automatic = Offered::parse(&value.to_string()).names().into(),
    },
    Setting {
        name: ADDRESS,
        help: "Its SIGTRAN line, as \"m3ua:10.0.0.5:2905@3001\". It is only shown: the command line says where \
            to call.",
        kind: Kind::Notation(&Notation { parse: parse_address, show: |_| None, choices: Vec::new }),
        legal: "",
        legal_when_slow: None,
        get: |config| Value::Text(config.site.address.as_deref().unwrap_or(NONE).into()),
        set: |config, value| config.site.address = Some(value.to_string()).filter(|it| it != NONE),
    },
];

/// For the levels whose links can be associations.
pub static ASSOCIATION_SETTINGS: &[Setting] = &[Setting {
    name: "sctp.detection",
    help: "How long a virtual association bears a broken path before it is lost. A shorter break loses nothing.",
    kind: Kind::Duration,
    legal: "",
    legal_when_slow: None,
    get: |config| Value::Duration(config.site.detection.unwrap_or(DETECTION)),
    set: |config, value| config.site.detection = value.duration(),
}];

/// The list that a setting of this name holds, if it holds one.
pub fn offered<'a>(config: &'a Config, setting: &str) -> Option<&'a Offered> {
    match setting {
        "equipment.commands" => Some(&config.site.commands),
        "equipment.indications" => Some(&config.site.indications),
        "equipment.readings" => Some(&config.site.readings),
        _ => None,
    }
}

fn parse_code(text: &str) -> Result<Value, String> {
    let number = PointCode::parse(text).map(|code| code.0.into()).or(parse_number(text));
    match number.filter(|&number| number <= PointCode::MAX.into()) {
        Some(number) => Ok(Value::Number(number)),
        None if text.eq_ignore_ascii_case(AUTO) => Ok(Value::Word(AUTO)),
        None => Err(format!("a point code from 0 to {}, or as 3-8-3 such as 2-100-3", PointCode::MAX)),
    }
}

fn parse_link_codes(text: &str) -> Result<Value, String> {
    let mut codes = Vec::new();
    for word in text.split(['+', ',']).map(str::trim).filter(|_| !text.eq_ignore_ascii_case(AUTO)) {
        let code = parse_number(word).filter(|&code| code < 16).map(|code| code as u8);
        codes.push(code.filter(|code| !codes.contains(code)).ok_or("different codes from 0 to 15, as 4+5+9")?);
    }
    Ok(Value::Octets(codes.into()))
}

fn show_link_codes(value: &Value) -> Option<String> {
    let Value::Octets(codes) = value else { return None };
    Some(if codes.is_empty() { AUTO.into() } else { Vec::from_iter(codes.iter().map(u8::to_string)).join("+") })
}

fn parse_rate(text: &str) -> Result<Value, String> {
    Rate::parse(text).map(|rate| Value::Word(rate.name())).ok_or("64, 56 or 4.8".into())
}

fn rates() -> Vec<&'static str> {
    Rate::ALL.map(Rate::name).into()
}

fn parse_automatic(text: &str) -> Result<Value, String> {
    let is_list = matches!(Offered::parse(text), Offered::Only(_));
    if is_list { parse_offered(text) } else { Err("none, or commands with + between".into()) }
}

fn parse_address(text: &str) -> Result<Value, String> {
    let address =
        if text.eq_ignore_ascii_case(NONE) { Ok(NONE.into()) } else { text.parse().map(|it: Address| it.to_string()) };
    address.map(|it| Value::Text(it.into())).map_err(|why| format!("a line such as \"m3ua:10.0.0.5:2905\" ({why})"))
}

fn parse_offered(text: &str) -> Result<Value, String> {
    Ok(Value::Text(Offered::parse(text).to_string().into()))
}
