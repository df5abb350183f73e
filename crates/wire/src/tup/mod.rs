//! The Telephone User Part's messages (Q.723).
//!
//! The label is level 3's, with eight more bits: the SLS is the low four bits of the circuit's
//! code, and the first octet of the payload is the rest. A heading follows, then the [`Part`]s
//! that [`Kind::format`] lists. Reading never panics, and passes over octets beyond the format.

mod dissect;
mod encode;
pub mod field;
mod formats;
mod kind;

pub use dissect::dissect;
pub(crate) use dissect::{extend_over_sls, walk_message};
pub use formats::Part;
pub use kind::Kind;

pub use crate::circuit::{Cic, END_OF_PULSING};
use crate::field::{Content, Dissector, Layout};
use crate::typed::FieldValue;
use field::Key;

/// The most address signals in one message.
pub const MOST_SIGNALS: usize = 16;
/// The calling party's category of an ordinary subscriber.
pub const ORDINARY_CALL: u64 = 10;
/// The category of a test call, which may use a blocked circuit.
pub const TEST_CALL: u64 = 13;

/// The circuit's code, which every message has in its label.
pub const CIC: Layout = Layout::new(
    "cic",
    "CIC",
    "tup.cic",
    12,
    "The circuit that the message is about. Its low four bits serve as the SLS.",
);

/// Why octets are not a TUP message. Each reads as the end of "It is discarded because".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum MessageError {
    #[error("it ends before its heading")]
    NoHeading,
    #[error("no message has the heading H0 = {}, H1 = {}", .0 & 0xf, .0 >> 4)]
    UnknownHeading(u8),
    #[error("it is too short for {0}")]
    Short(Kind),
}

/// A message, with its fields by name. A program reaches them by the keys in [`field`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub kind: Kind,
    pub cic: Cic,
    /// By the names of the format. What is absent is sent as zeros. Digits and status bits are text.
    pub fields: Vec<(&'static str, Content)>,
}

impl Message {
    /// A message with every field zero.
    pub fn new(kind: Kind, cic: Cic) -> Self {
        Self { kind, cic, fields: Vec::new() }
    }

    /// Reads what follows level 3's label. `sls` is that label's, and gives the low four bits of the circuit's code.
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

    /// A field's value. One that the message lacks reads as it would be sent: 0, `false` or empty.
    pub fn read<T: FieldValue + Default>(&self, key: Key<T>) -> T {
        self.get(key.name()).and_then(T::from_content).unwrap_or_default()
    }

    /// Sets a field. It is sent only if the format has it, and only as far as its bits reach.
    pub fn write<T: FieldValue>(&mut self, key: Key<T>, value: impl Into<T>) {
        self.set(key.name(), value.into().into_content());
    }

    /// [`Self::write`], for building a message in one expression.
    pub fn carrying<T: FieldValue>(mut self, key: Key<T>, value: impl Into<T>) -> Self {
        self.write(key, value);
        self
    }

    /// A field by a name that a user has typed. A program uses [`Self::read`].
    pub fn get(&self, name: &str) -> Option<&Content> {
        self.fields.iter().find(|(known, _)| *known == name).map(|(_, content)| content)
    }

    /// As [`Self::get`], but 0 for a name that is unknown or is not of a number.
    pub fn number(&self, name: &str) -> u64 {
        if let Some(Content::Number(number)) = self.get(name) { *number } else { 0 }
    }

    /// As [`Self::get`], but empty for a name that is unknown or is not of digits or bits.
    pub fn text(&self, name: &str) -> &str {
        if let Some(Content::Text(text)) = self.get(name) { text } else { "" }
    }

    /// Sets a field by a name that a user has typed. A program uses [`Self::write`].
    pub fn set(&mut self, name: &'static str, content: Content) {
        self.fields.retain(|(known, _)| *known != name);
        self.fields.push((name, content));
    }

    /// [`Self::set`] for a number. Nothing checks the name, as [`Self::carrying`] would.
    pub fn with(mut self, name: &'static str, number: impl Into<u64>) -> Self {
        self.set(name, Content::Number(number.into()));
        self
    }

    /// [`Self::set`] for digits or status bits. Nothing checks the name, as [`Self::carrying`] would.
    pub fn with_text(mut self, name: &'static str, text: impl Into<String>) -> Self {
        self.set(name, Content::Text(text.into()));
        self
    }

    /// Every circuit in the range of a group message.
    pub fn range(&self) -> impl Iterator<Item = Cic> + use<> {
        let first = self.cic.0;
        (0..=self.read(field::RANGE) as u8).map(move |offset| Cic(first + u16::from(offset)))
    }

    /// The circuits that a group message means: those that its status marks, or all if it has none.
    pub fn marked(&self) -> Vec<Cic> {
        let status = self.read(field::STATUS);
        let status = status.chars().chain(std::iter::repeat('1'));
        self.range().zip(status).filter(|(_, bit)| *bit == '1').map(|(cic, _)| cic).collect()
    }
}

fn join(sls: u8, high: u8) -> Cic {
    Cic(u16::from(high) << 4 | u16::from(sls & 0xf))
}
