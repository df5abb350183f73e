//! Any unitdata message, under any standard's addresses, as a monitor needs it.

use super::address::{HAS_POINT, HAS_SUBSYSTEM, NATIONAL};
use super::dissect::{is_segment, pointers_at};
use super::{Address, Error, GlobalTitle, ManagementKind, ReturnCause, UDTS, XUDTS, locate, subsystem};
use crate::field;
use crate::mtp3::Standard;

/// An address whose point code may be wider than ITU's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Party {
    pub point: Option<u32>,
    pub ssn: Option<u8>,
    pub title: Option<GlobalTitle>,
}

/// ANSI has a form of its own, in addresses that are marked as national.
pub(super) fn is_ansi_form(standard: Standard, address: &[u8]) -> bool {
    standard == Standard::Ansi && address.first().is_some_and(|indicator| indicator & NATIONAL != 0)
}

impl Party {
    pub fn parse(standard: Standard, octets: &[u8]) -> Option<Self> {
        if !is_ansi_form(standard, octets) {
            let Address { point, ssn, title, .. } = Address::parse(octets)?;
            let bits = if standard == Standard::Japan { 16 } else { 14 };
            return Some(Self { point: point.and(field::read(octets, 8, bits)).map(|code| code as u32), ssn, title });
        }
        // The subsystem and the point code have changed places, and so have their indicator bits.
        let (&indicator, mut rest) = octets.split_first()?;
        let mut take = |flag, count| if indicator & flag == 0 { Some(None) } else { rest.split_off(..count).map(Some) };
        let ssn = take(HAS_POINT, 1)?.map(|ssn| ssn[0]);
        let point = take(HAS_SUBSYSTEM, 3)?.and_then(|code| field::read(code, 0, 24)).map(|code| code as u32);
        let title = match indicator >> 2 & 0xf {
            0 => None,
            form => Some(GlobalTitle::from_octets(if form == 1 { 3 } else { form }, rest)?),
        };
        Some(Self { point, ssn, title })
    }

    /// As `GT 2207750004, SSN 146`.
    pub fn words(&self, standard: Standard) -> String {
        let parts = [
            self.title.as_ref().map(|it| format!("GT {}", it.digits())),
            self.point.map(|it| format!("PC {}", standard.point_name(it))),
            self.ssn.map(|it| format!("SSN {it}")),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

/// A UDT, a UDTS, an XUDT or an XUDTS.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unitdata<'a> {
    pub called: Party,
    pub calling: Party,
    pub data: &'a [u8],
    pub returned: Option<ReturnCause>,
    /// The data is only a part of its user's message.
    pub is_segment: bool,
}

impl<'a> Unitdata<'a> {
    /// `None` if it is another type of message.
    pub fn parse(standard: Standard, octets: &'a [u8]) -> Option<Result<Self, Error>> {
        pointers_at(octets).map(|pointers| Self::read(standard, octets, pointers))
    }

    fn read(standard: Standard, octets: &'a [u8], pointers: usize) -> Result<Self, Error> {
        let returned = match *octets {
            [UDTS | XUDTS, cause, ..] => Some(ReturnCause(cause)),
            [_, class, ..] if class & 0xf > 1 => return Err(Error::WrongClass(class & 0xf)),
            _ => None,
        };
        let parameter = |pointer| {
            let (at, length) = locate(octets, pointer)?;
            octets.get(at + 1..at + 1 + length).map(|value| (at, value)).ok_or(Error::BadLength(at as u16))
        };
        let party = |pointer| {
            parameter(pointer).and_then(|(at, it)| Party::parse(standard, it).ok_or(Error::BadAddress(at as u16)))
        };
        let (called, calling, (_, data)) = (party(pointers)?, party(pointers + 1)?, parameter(pointers + 2)?);
        Ok(Self { called, calling, data, returned, is_segment: is_segment(octets) })
    }

    pub fn management(&self) -> Option<ManagementKind> {
        let is_management = self.returned.is_none() && self.called.ssn == Some(subsystem::MANAGEMENT);
        ManagementKind::from_code((*self.data.first().filter(|_| is_management)?).into())
    }
}
