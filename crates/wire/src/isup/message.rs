//! A whole message, to and from octets (Q.763 §1).

use std::ops::Range;

use super::{Cic, Field, HEADER_OCTETS, Key, Kind, Parameter};
use crate::field::Content;
use crate::typed::FieldValue;

/// What a signalling information field of 272 octets leaves after the routing label.
const MOST_OCTETS: usize = 268;
const END_OF_OPTIONS: u8 = 0;

/// Why octets are not an ISUP message, or a message cannot be octets. Each can follow the word "because".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum MessageError {
    #[error("it ends before its type")]
    NoType,
    #[error("the lab has no message of type {0}")]
    UnknownType(u8),
    #[error("it is too short for {0}")]
    Short(Kind),
    #[error("a pointer or a length leads outside the {0}")]
    Pointer(Kind),
    #[error("parameter {1} of the {0} is too short for its fields")]
    ShortParameter(Kind, u8),
    #[error("the {0} is too long for its pointers and lengths, or for a signal unit")]
    TooLong(Kind),
    #[error("{0} has no place for parameter {1}")]
    NoPlace(Kind, u8),
}

/// A message in the ITU format.
///
/// It keeps each parameter as octets, so spare bits, unknown parameters and their order outlast a reading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ItuMessage {
    pub cic: Cic,
    kind: Kind,
    /// Codes and values: all the mandatory ones in the order of the format, then the optional ones.
    parameters: Vec<(u8, Vec<u8>)>,
}

/// What the octets in one stretch of a message are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    Pointer,
    Code,
    Length,
    /// Of the parameter with this code.
    Value(u8),
    End,
}

/// Follows the format and the pointers, and tells `found` of each piece, as far as the message is sound.
pub(super) fn locate(
    kind: Kind,
    octets: &[u8],
    mut found: impl FnMut(Piece, Range<usize>),
) -> Result<(), MessageError> {
    let mut take = |piece, at: usize, length: usize, error| {
        let taken = octets.get(at..at + length).ok_or(error)?;
        found(piece, at..at + length);
        Ok(taken.first().copied().map_or(0, usize::from))
    };
    let (format, short, outside) = (kind.format(), MessageError::Short(kind), MessageError::Pointer(kind));
    let mut at = HEADER_OCTETS;
    for parameter in format.fixed {
        take(Piece::Value(parameter.code), at, parameter.blank.len(), short)?;
        at += parameter.blank.len();
    }
    let pointers = at..at + format.variable.len() + usize::from(format.optional.is_some());
    // A pointer counts from itself, and what it leads to lies beyond all the pointers.
    let target = |at: usize, step: usize| Some(at + step).filter(|&it| it >= pointers.end).ok_or(outside);
    let steps = pointers.clone().map(|at| take(Piece::Pointer, at, 1, short)).collect::<Result<Vec<_>, _>>()?;
    for ((parameter, at), &step) in format.variable.iter().zip(pointers.clone()).zip(&steps) {
        let at = target(at, step)?;
        let length = take(Piece::Length, at, 1, outside)?;
        take(Piece::Value(parameter.code), at + 1, length, outside)?;
    }
    let Some(&step) = steps.get(format.variable.len()).filter(|&&step| step > 0) else { return Ok(()) };
    let mut at = target(pointers.end - 1, step)?;
    while let Some(&code) = octets.get(at).filter(|&&code| code != END_OF_OPTIONS) {
        take(Piece::Code, at, 1, outside)?;
        let length = take(Piece::Length, at + 1, 1, outside)?;
        take(Piece::Value(code), at + 2, length, outside)?;
        at += 2 + length;
    }
    take(Piece::End, at, 1, outside).map(drop)
}

impl ItuMessage {
    /// A message with every mandatory parameter blank, and no optional one.
    pub fn new(kind: Kind, cic: Cic) -> Self {
        let mandatory = kind.format().fixed.iter().chain(kind.format().variable);
        Self { cic, kind, parameters: mandatory.map(|it| (it.code, it.blank.to_vec())).collect() }
    }

    /// Reads what follows the routing label. Octets that no pointer leads to are passed over.
    ///
    /// A mandatory parameter must hold all its fields. An optional one is kept whatever it holds.
    pub fn parse(payload: &[u8]) -> Result<Self, MessageError> {
        let &[low, high, code, ..] = payload else { return Err(MessageError::NoType) };
        let kind = Kind::from_code(code).ok_or(MessageError::UnknownType(code))?;
        let mut parameters = Vec::new();
        locate(kind, payload, |piece, place| {
            if let Piece::Value(code) = piece {
                parameters.push((code, payload[place].to_vec()));
            }
        })?;
        let format = kind.format();
        for (parameter, (code, value)) in format.variable.iter().zip(&parameters[format.fixed.len()..]) {
            if parameter.fields().any(|field| field.read(value).is_none()) {
                return Err(MessageError::ShortParameter(kind, *code));
            }
        }
        Ok(Self { cic: Cic::new(u16::from_le_bytes([low, high]).into()), kind, parameters })
    }

    /// All that follows the routing label, whose SLS should be [`Cic::sls`].
    pub fn payload(&self) -> Result<Vec<u8>, MessageError> {
        let (format, too_long) = (self.kind.format(), MessageError::TooLong(self.kind));
        let octet = |count: usize| u8::try_from(count).map_err(|_| too_long);
        let (fixed, rest) = self.parameters.split_at(format.fixed.len());
        let (variable, optional) = rest.split_at(format.variable.len());
        if let Some((code, _)) = optional.iter().find(|it| format.optional.is_none() || it.0 == END_OF_OPTIONS) {
            return Err(MessageError::NoPlace(self.kind, *code));
        }
        let mut out = Vec::from(Cic::new(self.cic.0.into()).0.to_le_bytes());
        out.push(self.kind.code());
        fixed.iter().for_each(|(_, value)| out.extend(value));
        let mut pointer = out.len();
        out.resize(pointer + variable.len() + usize::from(format.optional.is_some()), 0);
        for (_, value) in variable {
            out[pointer] = octet(out.len() - pointer)?;
            out.push(octet(value.len())?);
            out.extend(value);
            pointer += 1;
        }
        if !optional.is_empty() {
            out[pointer] = octet(out.len() - pointer)?;
            for (code, value) in optional {
                out.extend([*code, octet(value.len())?]);
                out.extend(value);
            }
            out.push(END_OF_OPTIONS);
        }
        if out.len() > MOST_OCTETS { Err(too_long) } else { Ok(out) }
    }

    /// It cannot be changed, since the mandatory parameters go with it.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// A field's value. `None` if its parameter is absent, or is optional and too short.
    pub fn read<T: FieldValue>(&self, key: Key<T>) -> Option<T> {
        T::from_content(&self.get(key.field)?)
    }

    /// Sets a field, as far as its bits reach. If its parameter is absent, that is added to the optional part.
    pub fn write<T: FieldValue>(&mut self, key: Key<T>, value: impl Into<T>) {
        self.set(key.field, &value.into().into_content());
    }

    /// [`Self::write`], for building a message in one expression.
    pub fn carrying<T: FieldValue>(mut self, key: Key<T>, value: impl Into<T>) -> Self {
        self.write(key, value);
        self
    }

    /// [`Self::read`], for a field that a user has chosen from [`Kind::fields`].
    pub fn get(&self, field: &Field) -> Option<Content> {
        field.read(&self.parameters.iter().find(|(code, _)| *code == field.parameter.code)?.1)
    }

    /// [`Self::write`], for a field that a user has chosen. Content that does not suit its form clears it.
    pub fn set(&mut self, field: &Field, content: &Content) {
        let Parameter { code, blank, .. } = *field.parameter;
        let at = self.parameters.iter().position(|(known, _)| *known == code).unwrap_or_else(|| {
            self.parameters.push((code, blank.to_vec()));
            self.parameters.len() - 1
        });
        field.write(&mut self.parameters[at].1, content);
    }

    /// The code and the value of each optional parameter, known or not, in the order in which they are sent.
    pub fn optional(&self) -> impl Iterator<Item = (u8, &[u8])> {
        let mandatory = self.kind.format().fixed.len() + self.kind.format().variable.len();
        self.parameters[mandatory..].iter().map(|(code, value)| (*code, value.as_slice()))
    }

    /// Appends any parameter to the optional part, even one that is there already.
    pub fn add_optional(&mut self, code: u8, value: impl Into<Vec<u8>>) {
        self.parameters.push((code, value.into()));
    }
}
