//! Q.773 §6.6: why a component is rejected.

use std::fmt;

use super::ComponentKind;
use crate::code::words;

/// The four problem types each have their own codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Problem {
    General(u8),
    Invoke(u8),
    Result(u8),
    Error(u8),
}

impl Problem {
    pub const UNRECOGNIZED_COMPONENT: Self = Self::General(0);
    pub const MISTYPED_COMPONENT: Self = Self::General(1);
    pub const BADLY_STRUCTURED_COMPONENT: Self = Self::General(2);
    pub const UNRECOGNIZED_OPERATION: Self = Self::Invoke(1);
    pub const MISTYPED_PARAMETER: Self = Self::Invoke(2);
    pub const UNRECOGNIZED_LINKED_ID: Self = Self::Invoke(5);

    /// Tables 27 to 30, as cards write them. A name that two types share begins with its type.
    pub const NAMES: [(Self, &str); 19] = [
        (Self::General(0), "unrecognized-component"),
        (Self::General(1), "mistyped-component"),
        (Self::General(2), "badly-structured-component"),
        (Self::Invoke(0), "duplicate-invoke-id"),
        (Self::Invoke(1), "unrecognized-operation"),
        (Self::Invoke(2), "invoke-mistyped-parameter"),
        (Self::Invoke(3), "resource-limitation"),
        (Self::Invoke(4), "initiating-release"),
        (Self::Invoke(5), "unrecognized-linked-id"),
        (Self::Invoke(6), "linked-response-unexpected"),
        (Self::Invoke(7), "unexpected-linked-operation"),
        (Self::Result(0), "result-unrecognized-invoke-id"),
        (Self::Result(1), "return-result-unexpected"),
        (Self::Result(2), "result-mistyped-parameter"),
        (Self::Error(0), "error-unrecognized-invoke-id"),
        (Self::Error(1), "return-error-unexpected"),
        (Self::Error(2), "unrecognized-error"),
        (Self::Error(3), "unexpected-error"),
        (Self::Error(4), "error-mistyped-parameter"),
    ];
    /// By their tag codes.
    pub const TYPES: [&str; 4] = ["general", "invoke", "result", "error"];

    /// `kind` is the tag code of the problem type.
    pub fn new(kind: u32, code: u8) -> Option<Self> {
        [Self::General, Self::Invoke, Self::Result, Self::Error].get(kind as usize).map(|make| make(code))
    }

    /// The tag code of its type, and its own code.
    pub fn parts(self) -> (u8, u8) {
        match self {
            Self::General(code) => (0, code),
            Self::Invoke(code) => (1, code),
            Self::Result(code) => (2, code),
            Self::Error(code) => (3, code),
        }
    }

    /// For a reply that no operation is waiting for.
    pub fn unrecognized_invoke_id(reply: ComponentKind) -> Self {
        if reply == ComponentKind::Error { Self::Error(0) } else { Self::Result(0) }
    }

    /// For a reply that the class of its operation does not have.
    pub fn unexpected(reply: ComponentKind) -> Self {
        if reply == ComponentKind::Error { Self::Error(1) } else { Self::Result(1) }
    }

    /// Q.772 §3.8: whether the component sub-layer finds this problem, rather than its user.
    pub fn is_of_sublayer(self) -> bool {
        matches!(self, Self::General(_) | Self::UNRECOGNIZED_LINKED_ID | Self::Result(0 | 1) | Self::Error(0 | 1))
    }

    /// From [`Self::NAMES`]. `None` for a code that Q.773 does not define.
    pub fn name(self) -> Option<&'static str> {
        Self::NAMES.iter().find(|(problem, _)| *problem == self).map(|(_, name)| *name)
    }
}

/// In the words of Q.773, without its type.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, code) = self.parts();
        let kind = Self::TYPES[usize::from(kind)];
        match self.name() {
            Some(name) => f.write_str(words(name.strip_prefix(kind).unwrap_or(name)).trim_start()),
            None => write!(f, "{kind} problem {code}"),
        }
    }
}
