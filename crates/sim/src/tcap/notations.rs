//! How cards write the values of SCCP and TCAP, and the fields that several lines share.

use ss7lab_wire::ber::{Oid, notation};
use ss7lab_wire::sccp::{Address, GlobalTitle, ReturnCause};
use ss7lab_wire::tcap::{AbortCause, Code, Diagnostic, InvokeId, Problem};
use ss7lab_wire::{Octets, hex};

use crate::level::Param;
use crate::value::{Fields, Kind, Notation, Value, parse_number};

/// What is not there. A line can ask for that, so it is a value.
pub(super) const NONE: Value = Value::Word("none");

/// The causes of a P-Abort that never go on a line.
pub(super) const LOCAL_CAUSES: [&str; 4] =
    ["no-reaction", "inactivity", "abnormal-dialogue", "no-common-dialogue-portion"];

fn or_none(text: &str, read: impl FnOnce() -> Result<Value, String>) -> Result<Value, String> {
    if text.eq_ignore_ascii_case("none") { Ok(NONE) } else { read() }
}

const fn plain(parse: fn(&str) -> Result<Value, String>) -> Notation {
    Notation { parse, show: |_| None, choices: Vec::new }
}

/// A code by its name, or by its number.
macro_rules! named {
    ($codes:ty, $also:expr) => {
        Kind::Notation(&Notation {
            parse: |text| {
                let named = <$codes>::NAMES.iter().find(|(_, name)| name.eq_ignore_ascii_case(text));
                let number = named.map(|&(code, _)| code.into()).or(parse_number(text).filter(|&code| code < 256));
                let word = $also.into_iter().find(|word: &&str| word.eq_ignore_ascii_case(text)).map(Value::Word);
                or_none(text, || number.map(Value::Number).or(word).ok_or("a name, or a code up to 255".into()))
            },
            show: |value| {
                Some(<$codes>::NAMES.iter().find(|(code, _)| value.number() == Some((*code).into()))?.1.into())
            },
            choices: || <$codes>::NAMES.iter().map(|(_, name)| *name).chain($also).collect(),
        })
    };
}

pub(super) const RETURN_CAUSE: Kind = named!(ReturnCause, []);
pub(super) const ABORT_CAUSE: Kind = named!(AbortCause, []);
pub(super) const ANY_ABORT_CAUSE: Kind = named!(AbortCause, LOCAL_CAUSES);
pub(super) const DIAGNOSTIC: Kind = named!(Diagnostic, []);
pub(super) const SSN: Kind = Kind::up_to(255);

pub(super) const BER: Kind = Kind::Notation(&Notation {
    parse: |text| {
        let octets =
            || notation::parse(text).map_err(|error| format!("hex, or BER as in \"SEQUENCE {{ [0] 5 }}\": {error}"));
        or_none(text, || octets().map(|octets| some_octets(&octets)))
    },
    show: |value| {
        if let Value::Octets(octets) = value { Some(format!("\"{}\"", notation::show(octets))) } else { None }
    },
    choices: Vec::new,
});

pub(super) const TRANSACTION_ID: Kind = Kind::Notation(&Notation {
    parse: |text| {
        let id = hex::parse(text).ok().filter(|id| id.len() <= 16).map(|id| some_octets(&id));
        or_none(text, || id.ok_or("octets in hex such as 0001a2f0, or none".into()))
    },
    show: |value| if let Value::Octets(octets) = value { Some(hex::plain(octets)) } else { None },
    choices: Vec::new,
});

pub(super) const INVOKE_ID: Kind = Kind::Notation(&Notation {
    parse: |text| {
        let octet = parse_number(text).filter(|&id| id < 256).map(|id| id as InvokeId).or(text.parse().ok());
        or_none(text, || octet.map(|id| invoke_id(Some(id))).ok_or("a number from -128 to 127".into()))
    },
    show: |value| value.number().map(|id| (id as InvokeId).to_string()),
    choices: Vec::new,
});

pub(super) const CODE: Kind = Kind::Notation(&plain(|text| {
    let local = parse_number(text).and_then(|number| number.try_into().ok()).map(Code::Local);
    local.or(Code::parse(text)).map(|it| text_of(&it)).ok_or("a number, or a global code such as 1.2.3.4".into())
}));

pub(super) const OID: Kind = Kind::Notation(&plain(|text| {
    or_none(text, || {
        Oid::parse(text).map(|it| text_of(&it)).ok_or("an object identifier such as 0.4.0.0.1.0.19.2".into())
    })
}));

pub(super) const DIGITS: Kind = Kind::Notation(&plain(|text| {
    let digits = GlobalTitle::new(0, text).map(|title| text_of(&title.digits()));
    or_none(text, || digits.ok_or(format!("from 1 to {} digits", GlobalTitle::MOST_DIGITS)))
}));

/// By its name, or as a type and a code: `invoke-9`.
pub(super) const PROBLEM: Kind = Kind::Notation(&Notation {
    parse: |text| {
        let text = text.to_lowercase();
        let named = Problem::NAMES.iter().find(|(_, name)| *name == text).map(|(problem, _)| *problem);
        let numbered = text.split_once('-').and_then(|(kind, code)| {
            Problem::new(Problem::TYPES.iter().position(|it| *it == kind)? as u32, code.parse().ok()?)
        });
        named.or(numbered).map(problem).ok_or("a problem".into())
    },
    show: |value| {
        let problem = read_problem(value)?;
        let (kind, code) = problem.parts();
        Some(problem.name().map_or(format!("{}-{code}", Problem::TYPES[usize::from(kind)]), Into::into))
    },
    choices: || Problem::NAMES.map(|(_, name)| name).into(),
});

pub(super) mod params {
    use super::*;

    pub(crate) const DIALOGUE: Param = Param::new(
        "dialogue",
        Kind::Number { min: 0, max: 0xff_ffff },
        "The user's own number for the dialogue. The default is the one last used or reported.",
    );
    pub(crate) const AT: Param =
        Param::new("at", SSN, "The point's own subsystem. The default is the one last used, and at first sccp.ssn.");
    pub(crate) const ID: Param = Param::new("id", INVOKE_ID, "The invoke ID.");
    pub(crate) const LINKED: Param =
        Param::new("linked", INVOKE_ID, "The far end's operation that this one is a response to.");
    pub(crate) const OP: Param =
        Param::new("op", CODE, "The operation code: a number, or a global one such as 1.2.3.4.");
    pub(crate) const ERROR: Param =
        Param::new("error", CODE, "The error code: a number, or a global one such as 1.2.3.4.");
    pub(crate) const PARAM: Param =
        Param::new("param", BER, "The parameter, in hex or as in \"SEQUENCE { [0] 5, [1] 'text' }\".");
    pub(crate) const WHAT_IS_WRONG: Param = Param::new("problem", PROBLEM, "What is wrong with the component.");
    pub(crate) const CONTEXT: Param = Param::new("context", OID, "The application context name (1993).");
    pub(crate) const INFO: Param = Param::new("info", BER, "User information, in hex or BER notation.");
    pub(crate) const WHY_REFUSED: Param =
        Param::new("diagnostic", DIAGNOSTIC, "Why a proposed context is refused (1993).");
    pub(crate) const DATA: Param = Param::new("data", BER, "All of SCCP's data, in hex or BER notation.");
    pub(crate) const CALLED: [Param; 3] = [
        Param::new("ssn", SSN, "The called subsystem."),
        Param::new("gt", DIGITS, "The digits of the called global title."),
        Param::new("tt", Kind::up_to(255), "Its translation type."),
    ];
    pub(crate) const CALLING: [Param; 3] = [
        Param::new("calling-pc", Kind::PointCodeOrNone, "The point in the calling address."),
        Param::new("calling-ssn", SSN, "The calling subsystem."),
        Param::new("calling-gt", DIGITS, "The digits of the calling global title, by which answers are then routed."),
    ];
    pub(crate) const SERVICE: [Param; 2] = [
        Param::new("class", Kind::up_to(1), "The SCCP class: 1 keeps messages in order."),
        Param::new("return", Kind::FLAG, "Whether the message comes back if it cannot be delivered."),
    ];
}

pub(super) fn text_of(value: &impl ToString) -> Value {
    Value::Text(value.to_string().into())
}

pub(super) fn some_octets(octets: &[u8]) -> Value {
    if octets.is_empty() { NONE } else { Value::Octets(octets.into()) }
}

pub(super) fn small(number: u8) -> Value {
    Value::Number(number.into())
}

pub(super) fn invoke_id(id: Option<InvokeId>) -> Value {
    id.map_or(NONE, |id| small(id as u8))
}

pub(super) fn problem(problem: Problem) -> Value {
    Value::Number(u16::from_be_bytes(problem.parts().into()).into())
}

fn read_problem(value: &Value) -> Option<Problem> {
    value.number().and_then(|number| Problem::new((number >> 8) as u32, number as u8))
}

/// The fields of [`params::CALLED`].
pub(super) fn called(Address { ssn, title, .. }: &Address) -> [(&'static str, Value); 3] {
    let digits = title.as_ref().map_or(NONE, |title| text_of(&title.digits()));
    [
        ("ssn", small(ssn.unwrap_or(0))),
        ("gt", digits),
        ("tt", small(title.as_ref().map_or(0, GlobalTitle::translation_type))),
    ]
}

/// The fields of [`params::CALLING`].
pub(super) fn calling(address: &Address) -> [(&'static str, Value); 3] {
    let [(_, ssn), (_, digits), _] = called(address);
    let point = address.point.map_or(NONE, |point| Value::Number(point.0.into()));
    [("calling-pc", point), ("calling-ssn", ssn), ("calling-gt", digits)]
}

/// Typed values out of a line's fields.
pub(super) trait Read {
    fn small(&self, name: &str) -> Option<u8>;
    fn invoke_id(&self, name: &str) -> Option<InvokeId>;
    fn code(&self, name: &str) -> Option<Code>;
    fn context(&self) -> Option<Oid>;
    fn problem(&self) -> Option<Problem>;
    fn title(&self, name: &str) -> Option<GlobalTitle>;
    /// Empty if it is not given.
    fn ber(&self, name: &str) -> Octets;
}

impl Read for Fields {
    fn small(&self, name: &str) -> Option<u8> {
        self.number(name).map(|number| number as u8)
    }

    fn invoke_id(&self, name: &str) -> Option<InvokeId> {
        self.small(name).map(|id| id as InvokeId)
    }

    fn code(&self, name: &str) -> Option<Code> {
        Code::parse(self.text(name)?)
    }

    fn context(&self) -> Option<Oid> {
        Oid::parse(self.text(params::CONTEXT.name)?)
    }

    fn problem(&self) -> Option<Problem> {
        read_problem(self.get(params::WHAT_IS_WRONG.name)?)
    }

    fn title(&self, name: &str) -> Option<GlobalTitle> {
        GlobalTitle::new(self.small("tt").unwrap_or(0), self.text(name)?)
    }

    fn ber(&self, name: &str) -> Octets {
        self.octets(name).cloned().unwrap_or_default()
    }
}
