//! The Telephone User Part's messages (Q.723).
//!
//! The label is level 3's, with eight more bits: the SLS is the low four bits of the circuit's
//! code, and the first octet of the payload is the rest. A heading follows, then the [`Part`]s
//! that [`Kind::format`] lists. Reading never panics, and passes over octets beyond the format.

mod dissect;
mod encode;
mod formats;
mod kind;

pub use dissect::dissect;
pub(crate) use dissect::{extend_over_sls, walk_message};
pub use formats::Part;
pub use kind::Kind;

use crate::field::{Content, Dissector, Layout};

/// The end-of-pulsing signal, ST, among digits.
pub const END_OF_PULSING: char = 'F';
/// The most address signals in one message.
pub const MOST_SIGNALS: usize = 16;
pub const ORDINARY_CALL: u64 = 10;
pub const TEST_CALL: u64 = 13;

pub const CIC: Layout = Layout::new(
    "cic",
    "CIC",
    "tup.cic",
    12,
    "The circuit that the message is about. Its low four bits serve as the SLS.",
);

/// A circuit identification code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cic(pub u16);

impl Cic {
    /// The low twelve bits of `code`.
    pub fn new(code: u64) -> Self {
        Self((code & CIC.max()) as u16)
    }

    pub fn sls(self) -> u8 {
        (self.0 & 0xf) as u8
    }
}

impl std::fmt::Display for Cic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum MessageError {
    #[error("it ends before its heading")]
    NoHeading,
    #[error("no message has the heading H0 = {}, H1 = {}", .0 & 0xf, .0 >> 4)]
    UnknownHeading(u8),
    #[error("it is too short for {0}")]
    Short(Kind),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub kind: Kind,
    pub cic: Cic,
    /// By the names of the format. What is absent is sent as zeros. Digits and status bits are text.
    pub fields: Vec<(&'static str, Content)>,
}

impl Message {
    pub fn new(kind: Kind, cic: Cic) -> Self {
        Self { kind, cic, fields: Vec::new() }
    }

    pub fn parse(sls: u8, payload: &[u8]) -> Result<Self, MessageError> {
        let &[high, heading, ..] = payload else { return Err(MessageError::NoHeading) };
        let kind = Kind::from_heading(heading).ok_or(MessageError::UnknownHeading(heading))?;
        let found = Dissector::terse(payload).run(|walk| walk_message(walk, sls));
        if found.problem.is_some() {
            return Err(MessageError::Short(kind));
        }
        let named = found.fields.into_iter().filter(|field| !["", CIC.name].contains(&field.name));
        Ok(Self { kind, cic: join(sls, high), fields: named.map(|field| (field.name, field.content)).collect() })
    }

    pub fn get(&self, name: &str) -> Option<&Content> {
        self.fields.iter().find(|(known, _)| *known == name).map(|(_, content)| content)
    }

    pub fn number(&self, name: &str) -> u64 {
        if let Some(Content::Number(number)) = self.get(name) { *number } else { 0 }
    }

    pub fn text(&self, name: &str) -> &str {
        if let Some(Content::Text(text)) = self.get(name) { text } else { "" }
    }

    pub fn set(&mut self, name: &'static str, content: Content) {
        self.fields.retain(|(known, _)| *known != name);
        self.fields.push((name, content));
    }

    pub fn with(mut self, name: &'static str, number: impl Into<u64>) -> Self {
        self.set(name, Content::Number(number.into()));
        self
    }

    pub fn with_text(mut self, name: &'static str, text: impl Into<String>) -> Self {
        self.set(name, Content::Text(text.into()));
        self
    }

    /// Every circuit in the range of a group message.
    pub fn range(&self) -> impl Iterator<Item = Cic> + use<> {
        let first = self.cic.0;
        (0..=self.number("range") as u8).map(move |offset| Cic(first + u16::from(offset)))
    }

    /// The circuits that a group message means: those that its status marks, or all if it has none.
    pub fn marked(&self) -> Vec<Cic> {
        let status = self.text("status").chars().chain(std::iter::repeat('1'));
        self.range().zip(status).filter(|(_, bit)| *bit == '1').map(|(cic, _)| cic).collect()
    }
}

fn join(sls: u8, high: u8) -> Cic {
    Cic(u16::from(high) << 4 | u16::from(sls & 0xf))
}
