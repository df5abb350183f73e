//! The common header (§3.1), and what can be wrong with a message.

use std::ops::{Deref, DerefMut};

use super::{Class, ErrorCode, Kind, Parameter, Parameters, Tag, VERSION};
use crate::sigtran::{HEADER_OCTETS, number};

/// How much of an offending message goes back in an ERR (§3.8.1).
const DIAGNOSTIC_OCTETS: usize = 40;

/// Why octets are not a message to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Malformed {
    #[error("it has {0} octets, and the header alone needs 8")]
    Short(usize),
    #[error("it is of version {0}, and only version 1 exists")]
    Version(u8),
    #[error("its header gives a length of {stated} octets, but it has {actual}")]
    Length { stated: u32, actual: usize },
    #[error("class {0} is not one of M3UA's")]
    Class(u8),
    #[error("class {class} has no message of type {code}")]
    Type { class: u8, code: u8 },
    #[error("its parameter \"{0}\" has the wrong length")]
    ParameterLength(Tag),
    #[error("it ends with {0} octets that are too few for a parameter")]
    LeftOver(usize),
    #[error("it lacks the parameter \"{0}\"")]
    Missing(Tag),
    #[error("its parameter \"{0}\" holds a value that is out of range")]
    Value(Tag),
}

impl Malformed {
    /// The error that §3.8.1 has for it.
    pub fn code(self) -> ErrorCode {
        match self {
            Self::Short(_) | Self::Length { .. } => ErrorCode::PROTOCOL_ERROR,
            Self::Version(_) => ErrorCode::INVALID_VERSION,
            Self::Class(_) => ErrorCode::UNSUPPORTED_CLASS,
            Self::Type { .. } => ErrorCode::UNSUPPORTED_TYPE,
            Self::ParameterLength(_) | Self::LeftOver(_) => ErrorCode::PARAMETER_FIELD_ERROR,
            Self::Missing(_) => ErrorCode::MISSING_PARAMETER,
            Self::Value(_) => ErrorCode::INVALID_PARAMETER_VALUE,
        }
    }
}

/// Any message with a header and whole parameters. It derefs to its [`Parameters`], which have the accessors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Message {
    pub version: u8,
    pub class: u8,
    /// The message type, within the class.
    pub code: u8,
    pub parameters: Parameters,
}

impl Message {
    /// With no parameters yet.
    pub fn new(kind: Kind) -> Self {
        Self { version: VERSION, class: kind.class() as u8, code: kind.code(), parameters: Parameters::default() }
    }

    /// The ERR that answers `offending`, whose first 40 octets are its diagnostic. `None` if that is itself an ERR,
    /// which is never answered (§3.8.1).
    pub fn error(code: ErrorCode, offending: &[u8]) -> Option<Self> {
        let diagnostic = Parameter::new(Tag::DIAGNOSTIC, &offending[..offending.len().min(DIAGNOSTIC_OCTETS)]);
        (Self::kind_of(offending) != Some(Kind::Err)).then(|| Self::new(Kind::Err).with(code).with(diagnostic))
    }

    /// Adds a parameter at the place that the RFC's figure gives it, or at the end if it has none.
    #[must_use]
    pub fn with(mut self, parameter: impl Into<Parameter>) -> Self {
        self.insert(parameter.into());
        self
    }

    /// As [`Self::with`], if there is one.
    #[must_use]
    pub fn with_some(self, parameter: Option<impl Into<Parameter>>) -> Self {
        parameter.into_iter().fold(self, Self::with)
    }

    /// Adds a Routing Context, unless the list is empty.
    #[must_use]
    pub fn with_contexts(self, contexts: &[u32]) -> Self {
        self.with_some((!contexts.is_empty()).then(|| Parameter::routing_contexts(contexts)))
    }

    fn insert(&mut self, parameter: Parameter) {
        let format = self.kind().map_or(&[][..], Kind::format);
        let rank = |tag: Tag| format.iter().position(|&(own, _)| own == tag).unwrap_or(format.len());
        let all = &mut self.parameters.0;
        let place = all.iter().position(|it| rank(it.tag) > rank(parameter.tag)).unwrap_or(all.len());
        all.insert(place, parameter);
    }

    /// `None` if the class or the type is not defined. The version does not count.
    pub fn kind(&self) -> Option<Kind> {
        Kind::of(self.class, self.code)
    }

    /// As [`Self::kind`], from the header alone.
    pub fn kind_of(octets: &[u8]) -> Option<Kind> {
        Kind::of(*octets.get(2)?, *octets.get(3)?)
    }

    /// Takes octets apart, whatever their version, class, type and tags. The length may leave out the last padding.
    pub fn parse(octets: &[u8]) -> Result<Self, Malformed> {
        let actual = octets.len();
        let header = octets.first_chunk::<HEADER_OCTETS>().ok_or(Malformed::Short(actual))?;
        let ([version, _, class, code, ..], stated) = (*header, number(&header[4..]));
        if u64::from(stated).div_ceil(4) != actual.div_ceil(4) as u64 || (stated as usize) < HEADER_OCTETS {
            return Err(Malformed::Length { stated, actual });
        }
        let parameters = Parameters::parse(&octets[HEADER_OCTETS..actual.min(stated as usize)])?;
        Ok(Self { version, class, code, parameters })
    }

    /// What a receiver does: it looks at the version, the class, the type, the lengths and the mandatory parameters,
    /// in that order. Parameters that it does not expect are kept, for [`Parameters::unexpected`] to find.
    pub fn read(octets: &[u8]) -> Result<(Kind, Self), Malformed> {
        let &[version, _, class, code, ..] =
            octets.first_chunk::<HEADER_OCTETS>().ok_or(Malformed::Short(octets.len()))?;
        if version != VERSION {
            return Err(Malformed::Version(version));
        }
        let unknown = || Class::of(class).map_or(Malformed::Class(class), |_| Malformed::Type { class, code });
        let kind = Kind::of(class, code).ok_or_else(unknown)?;
        let message = Self::parse(octets)?;
        message.check(kind.format())?;
        Ok((kind, message))
    }

    /// With its length, and each parameter padded.
    pub fn to_octets(&self) -> Vec<u8> {
        let room = self.parameters.0.iter().map(|it| it.value.len() + 8).sum::<usize>();
        let mut octets = Vec::with_capacity(HEADER_OCTETS + room);
        octets.extend([self.version, 0, self.class, self.code, 0, 0, 0, 0]);
        self.parameters.write(&mut octets);
        let length = octets.len() as u32;
        octets[4..HEADER_OCTETS].copy_from_slice(&length.to_be_bytes());
        octets
    }
}

impl Deref for Message {
    type Target = Parameters;

    fn deref(&self) -> &Parameters {
        &self.parameters
    }
}

impl DerefMut for Message {
    fn deref_mut(&mut self) -> &mut Parameters {
        &mut self.parameters
    }
}
