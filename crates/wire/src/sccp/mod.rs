//! Q.713: the connectionless messages of the signalling connection control part.

mod address;
mod dissect;
mod layouts;
mod management;
mod unitdata;

pub use address::{Address, GlobalTitle, PartyAddress, WideAddress, subsystem};
pub(crate) use dissect::walk_message;
pub use dissect::{dissect, dissect_as, type_name, user_data};
pub use management::{Management, ManagementKind};
pub use unitdata::{AnyUnitdata, Party, Unitdata, WideUnitdata};

use crate::Octets;
use crate::code::codes;
use crate::mtp3::LONGEST_PAYLOAD;

const UDT: u8 = 0x09;
const UDTS: u8 = 0x0a;
const XUDT: u8 = 0x11;
const XUDTS: u8 = 0x12;
const RETURN_ON_ERROR: u8 = 0x80;
/// The type, the class or cause, three pointers and three lengths.
const OVERHEAD: usize = 8;

codes! {
    /// Q.713 §3.12: why a message came back.
    ReturnCause {
        NO_TRANSLATION_FOR_NATURE = 0 "no-translation-for-nature",
        NO_TRANSLATION_FOR_ADDRESS = 1 "no-translation-for-address",
        SUBSYSTEM_CONGESTION = 2 "subsystem-congestion",
        SUBSYSTEM_FAILURE = 3 "subsystem-failure",
        UNEQUIPPED_USER = 4 "unequipped-user",
        NETWORK_FAILURE = 5 "network-failure",
        NETWORK_CONGESTION = 6 "network-congestion",
        UNQUALIFIED = 7 "unqualified",
    }
}

/// The message type, with the parameter of its fixed part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Unitdata. Class 1 keeps messages in order, and class 0 need not.
    Udt { class: u8, return_on_error: bool },
    /// Unitdata service: a UDT that could not be delivered.
    Udts(ReturnCause),
}

/// A UDT or a UDTS with ITU's addresses: what a stack sends and takes. [`WideUnitdata`] reads more.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Message {
    pub kind: Kind,
    pub called: Address,
    pub calling: Address,
    pub data: Octets,
}

/// Why a message is discarded as a syntax error. Offsets count from the message type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Error {
    #[error("it ends within its fixed part")]
    TooShort,
    #[error("message type {0:#04x} is neither UDT nor UDTS")]
    UnknownType(u8),
    #[error("protocol class {0} is not connectionless")]
    WrongClass(u8),
    #[error("the pointer at offset {0} leads to no parameter")]
    BadPointer(u8),
    #[error("the length at offset {0} runs past the end")]
    BadLength(u16),
    #[error("the address at offset {0} is shorter than its indicator says")]
    BadAddress(u16),
    #[error("its management data is not a known message of five octets")]
    BadManagement,
}

impl Message {
    /// Reads what follows the routing label.
    pub fn parse(octets: &[u8]) -> Result<Self, Error> {
        let kind = match *octets {
            [UDT, class, _, _, _, ..] => {
                Kind::Udt { class: class & 0xf, return_on_error: class & RETURN_ON_ERROR != 0 }
            }
            [UDTS, cause, _, _, _, ..] => Kind::Udts(ReturnCause(cause)),
            [] | [UDT | UDTS, ..] => return Err(Error::TooShort),
            [other, ..] => return Err(Error::UnknownType(other)),
        };
        let AnyUnitdata { called, calling, data, .. } = AnyUnitdata::read(octets, 2, Address::parse)?;
        Ok(Self { kind, called, calling, data: data.into() })
    }

    /// The most data that a message with these addresses can carry in one MSU.
    pub fn room(called: &Address, calling: &Address) -> usize {
        let addresses = called.to_octets().len() + calling.to_octets().len();
        // The last pointer must reach over both addresses.
        if addresses + 3 > u8::MAX.into() { 0 } else { (LONGEST_PAYLOAD - OVERHEAD - addresses).min(u8::MAX.into()) }
    }

    /// `None` if there is no room for the data.
    pub fn to_octets(&self) -> Option<Octets> {
        let (called, calling) = (self.called.to_octets(), self.calling.to_octets());
        let mut out = match self.kind {
            Kind::Udt { class, return_on_error } => {
                vec![UDT, class | if return_on_error { RETURN_ON_ERROR } else { 0 }]
            }
            Kind::Udts(cause) => vec![UDTS, cause.0],
        };
        for pointer in [3, 3 + called.len(), 3 + called.len() + calling.len()] {
            out.push(pointer.try_into().ok()?);
        }
        for parameter in [&called[..], &calling, &self.data] {
            out.push(parameter.len().try_into().ok()?);
            out.extend_from_slice(parameter);
        }
        (out.len() <= LONGEST_PAYLOAD).then(|| out.into())
    }

    /// `None` unless it is a UDT for SCCP management.
    pub fn management(&self) -> Option<Result<Management, Error>> {
        let is_management = matches!(self.kind, Kind::Udt { .. }) && self.called.ssn == Some(subsystem::MANAGEMENT);
        is_management.then(|| Management::parse(&self.data).ok_or(Error::BadManagement))
    }
}

/// Where the pointer at offset `pointer` leads, and the length that stands there.
fn locate(octets: &[u8], pointer: usize) -> Result<(usize, usize), Error> {
    let at = octets.get(pointer).filter(|&&step| step > 0).map(|&step| pointer + usize::from(step));
    at.and_then(|at| Some((at, (*octets.get(at)?).into()))).ok_or(Error::BadPointer(pointer as u8))
}
