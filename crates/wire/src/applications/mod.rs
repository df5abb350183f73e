//! The names of the operations and errors of MAP (3GPP TS 29.002) and CAP (3GPP TS 29.078).

mod cap;
mod map;

use crate::field::{Content, Field};

/// The TC-user whose tables give a dialogue's local codes their meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Application {
    Map,
    Cap,
    /// One that names itself by a context that we do not know.
    Other,
}

impl Application {
    /// By the contents octets of an application context name.
    pub fn of_context(name: &[u8]) -> Self {
        match name {
            [4, 0, 0, 1, 0, 50..=52, ..] | [4, 0, 0, 1, 20..=23, ..] => Self::Cap,
            [4, 0, 0, 1, 0, ..] => Self::Map,
            _ => Self::Other,
        }
    }

    /// For a dialogue that names no context.
    pub fn of_subsystem(ssn: u8) -> Option<Self> {
        match ssn {
            146 => Some(Self::Cap),
            5..=10 | 145 | 147..=150 => Some(Self::Map),
            _ => None,
        }
    }

    /// The keys that programs know an operation code and an error code by.
    fn keys(self) -> [&'static str; 2] {
        match self {
            Self::Map => ["gsm_old.localValue"; 2],
            Self::Cap => ["camel.local", "camel.error_code_local"],
            Self::Other => [""; 2],
        }
    }

    /// The ASN.1 name of a local operation code, as `updateLocation`. `None` if this application's table lacks it.
    pub fn operation(self, code: i64) -> Option<&'static str> {
        self.find([map::OPERATIONS, cap::OPERATIONS], code)
    }

    /// The same, for a local error code.
    pub fn error(self, code: i64) -> Option<&'static str> {
        self.find([map::ERRORS, cap::ERRORS], code)
    }

    /// Gives each local operation code and error code in a tree its name.
    pub fn name_codes(self, fields: &mut [Field]) {
        for field in fields {
            let (name, key) = match (&field.content, field.key) {
                (&Content::Integer(code), "tcap.localValue") => (self.operation(code), self.keys()[0]),
                (&Content::Integer(code), "tcap.local_error") => (self.error(code), self.keys()[1]),
                _ if field.children.is_empty() => continue,
                _ => (None, ""),
            };
            self.name_codes(&mut field.children);
            if let Some(name) = name {
                field.means(name);
                let label = if self == Self::Map { "In MAP" } else { "In CAP" }.into();
                field.children.push(Field { key, label, children: Vec::new(), ..field.clone() });
            }
        }
    }

    fn find(self, tables: [Names; 2], code: i64) -> Option<&'static str> {
        tables.get(self as usize)?.iter().find(|(own, _)| i64::from(*own) == code).map(|(_, name)| *name)
    }
}

type Names = &'static [(u8, &'static str)];
