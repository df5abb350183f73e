//! Any unitdata message, read where it lies. The stack's [`Message`](super::Message) is read by the same code.

use super::dissect::{is_segment, pointers_at};
use super::{Error, GlobalTitle, ManagementKind, ReturnCause, UDTS, WideAddress, XUDTS, locate, subsystem};
use crate::mtp3::{Standard, WidePointCode};

/// A UDT, a UDTS, an XUDT or an XUDTS, with addresses of type `A`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnyUnitdata<'a, A> {
    pub called: A,
    pub calling: A,
    pub data: &'a [u8],
    /// Why it came back, if it is a UDTS or an XUDTS.
    pub returned: Option<ReturnCause>,
    /// The data is only a part of its user's message.
    pub is_segment: bool,
}

/// Unitdata with the addresses of any standard, as a monitor needs it.
pub type WideUnitdata<'a> = AnyUnitdata<'a, WideAddress>;

impl<'a, A> AnyUnitdata<'a, A> {
    /// `pointers` is the offset of the first pointer, and `address` reads the value of an address parameter.
    #[inline]
    pub(super) fn read(octets: &'a [u8], pointers: usize, address: impl Fn(&[u8]) -> Option<A>) -> Result<Self, Error> {
        let returned = match *octets {
            [UDTS | XUDTS, cause, ..] => Some(ReturnCause(cause)),
            [_, class, ..] if class & 0xf > 1 => return Err(Error::WrongClass(class & 0xf)),
            _ => None,
        };
        let parameter = |pointer| {
            let (at, length) = locate(octets, pointer)?;
            octets.get(at + 1..at + 1 + length).map(|value| (at, value)).ok_or(Error::BadLength(at as u16))
        };
        let party = |pointer| parameter(pointer).and_then(|(at, it)| address(it).ok_or(Error::BadAddress(at as u16)));
        let (called, calling, (_, data)) = (party(pointers)?, party(pointers + 1)?, parameter(pointers + 2)?);
        Ok(Self { called, calling, data, returned, is_segment: is_segment(octets) })
    }

    fn management_for(&self, called_ssn: Option<u8>) -> Option<ManagementKind> {
        let is_management = self.returned.is_none() && called_ssn == Some(subsystem::MANAGEMENT);
        ManagementKind::from_code((*self.data.first().filter(|_| is_management)?).into())
    }
}

impl<'a> WideUnitdata<'a> {
    /// Reads what follows the routing label. `None` if it is another type of message.
    pub fn parse(standard: Standard, octets: &'a [u8]) -> Option<Result<Self, Error>> {
        pointers_at(octets).map(|pointers| Self::read(octets, pointers, |it| WideAddress::parse(standard, it)))
    }

    /// Which message of SCCP management it carries, going by the first octet alone. One that came back carries none.
    pub fn management(&self) -> Option<ManagementKind> {
        self.management_for(self.called.ssn)
    }
}

/// A [`WideAddress`] without its indicators, and with a bare number for its point code.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Party {
    pub point: Option<u32>,
    pub ssn: Option<u8>,
    pub title: Option<GlobalTitle>,
}

impl Party {
    /// As [`WideAddress::parse`].
    pub fn parse(standard: Standard, octets: &[u8]) -> Option<Self> {
        let WideAddress { point, ssn, title, .. } = WideAddress::parse(standard, octets)?;
        Some(Self { point: point.map(|code| code.0), ssn, title })
    }

    /// As [`WideAddress::words`].
    pub fn words(&self, standard: Standard) -> String {
        let Self { point, ssn, title } = self.clone();
        WideAddress { point: point.map(WidePointCode), ssn, title, ..WideAddress::default() }.words(standard)
    }
}

/// [`WideUnitdata`], with a [`Party`] for each address.
#[doc(hidden)]
pub type Unitdata<'a> = AnyUnitdata<'a, Party>;

#[doc(hidden)]
impl<'a> Unitdata<'a> {
    /// As [`WideUnitdata::parse`].
    pub fn parse(standard: Standard, octets: &'a [u8]) -> Option<Result<Self, Error>> {
        pointers_at(octets).map(|pointers| Self::read(octets, pointers, |it| Party::parse(standard, it)))
    }

    /// As [`WideUnitdata::management`].
    pub fn management(&self) -> Option<ManagementKind> {
        self.management_for(self.called.ssn)
    }
}
