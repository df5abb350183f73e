//! The messages of M2PA (RFC 4165 §2), as one end of a link sends and takes them.
//!
//! ```
//! use ss7lab_wire::sigtran::m2pa::{Body, Fsn, Kind, Message};
//!
//! let ready = Message { bsn: Fsn::INITIAL, fsn: Fsn::new(5), body: Body::of(Kind::Ready) };
//! assert_eq!(ready.to_octets(), [1, 0, 11, 2, 0, 0, 0, 20, 0, 255, 255, 255, 0, 0, 0, 5, 0, 0, 0, 4]);
//! assert_eq!(Message::parse(&ready.to_octets()), Ok(ready));
//! ```

use std::fmt;

use super::{Adaptation, PEER_HEADER_OCTETS, layouts, number};
use crate::Octets;
use crate::field::Layout;

/// Stream 0, for the statuses that may overtake messages (§4.1.2).
pub const STATUS_STREAM: u16 = 0;
/// Stream 1, for User Data and for the statuses of a processor outage, which must keep their place among it.
pub const DATA_STREAM: u16 = 1;

const VERSION: u8 = 1;
const CLASS: u8 = 11;
const USER_DATA: u8 = 1;
const LINK_STATUS: u8 = 2;
const COMMON: &[Layout; 5] = &layouts::HEADERS[Adaptation::M2pa as usize];

/// The two headers that every message begins with (§2.1, §2.2). Each number has its high octet first.
pub const HEADER: [Layout; 9] = [
    Layout { name: "version", ..COMMON[0] },
    Layout { name: "spare", ..COMMON[1] },
    Layout { name: "class", ..COMMON[2] },
    Layout { name: "type", ..COMMON[3] },
    Layout { name: "length", ..COMMON[4] },
    layouts::SEQUENCE[0],
    Layout { name: "bsn", ..layouts::SEQUENCE[1] },
    layouts::SEQUENCE[2],
    Layout { name: "fsn", ..layouts::SEQUENCE[3] },
];
/// What follows them in a Link Status (§2.3.2).
pub const STATUS: Layout = Layout { name: "status", ..layouts::STATUS };

/// A sequence number, modulo 2²⁴.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fsn(u32);

impl Fsn {
    /// Where numbering starts, so that the first message is 0 as it is in Q.703.
    pub const INITIAL: Self = Self(0xff_ffff);

    /// Keeps the low 24 bits.
    pub fn new(number: u64) -> Self {
        Self(number as u32 & Self::INITIAL.0)
    }

    /// From 0 to 16,777,215.
    pub fn get(self) -> u32 {
        self.0
    }

    /// The number that comes `count` later, going round.
    pub fn plus(self, count: usize) -> Self {
        Self::new(u64::from(self.0).wrapping_add(count as u64))
    }

    /// How many steps forward lead from `earlier` to this.
    pub fn since(self, earlier: Self) -> usize {
        Self::new(self.0.wrapping_sub(earlier.0).into()).0 as usize
    }
}

impl fmt::Display for Fsn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// What a message is: one of the nine statuses, in the order of their codes, or User Data with or without data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Alignment,
    ProvingNormal,
    ProvingEmergency,
    Ready,
    ProcessorOutage,
    ProcessorRecovered,
    Busy,
    BusyEnded,
    OutOfService,
    Data,
    Acknowledgement,
}

const KINDS: [(Kind, &str, &str); 11] = [
    (Kind::Alignment, "ALN", "Link status Alignment: I have started, and have not heard you yet. It stands for SIO."),
    (Kind::ProvingNormal, "PN", "Link status Proving Normal: I hear you, so let us prove the link. It stands for SIN."),
    (Kind::ProvingEmergency, "PE", "Link status Proving Emergency: I hear you, and am in a hurry. It stands for SIE."),
    (
        Kind::Ready,
        "RDY",
        "Link status Ready: I have finished proving or, on stream 1, have renumbered after an outage.",
    ),
    (
        Kind::ProcessorOutage,
        "PO",
        "Link status Processor Outage: nothing above me can take messages. It stands for SIPO.",
    ),
    (
        Kind::ProcessorRecovered,
        "PR",
        "Link status Processor Recovered: my outage is over, and my BSN says what I kept.",
    ),
    (Kind::Busy, "BUSY", "Link status Busy: I am congested, so send no more data. It stands for SIB."),
    (Kind::BusyEnded, "BUSY-ENDED", "Link status Busy Ended: I can take data again."),
    (Kind::OutOfService, "OOS", "Link status Out of Service: my end of the link is stopped. It stands for SIOS."),
    (Kind::Data, "DATA", "User Data: a message of level 3, with the next sequence number. It stands for an MSU."),
    (
        Kind::Acknowledgement,
        "ACK",
        "User Data with no data: it only carries a BSN, as a FISU would, and takes no number.",
    ),
];

impl Kind {
    /// In the order of the variants.
    pub fn all() -> impl Iterator<Item = Self> {
        KINDS.iter().map(|row| row.0)
    }

    /// As a card writes it.
    pub fn name(self) -> &'static str {
        KINDS[self as usize].1
    }

    /// What it is for, in a sentence.
    pub fn help(self) -> &'static str {
        KINDS[self as usize].2
    }

    /// The code of its State field. `None` for User Data.
    pub fn status(self) -> Option<u32> {
        (!matches!(self, Self::Data | Self::Acknowledgement)).then_some(self as u32 + 1)
    }

    /// Whether it is either of the two proving statuses.
    pub fn is_proving(self) -> bool {
        matches!(self, Self::ProvingNormal | Self::ProvingEmergency)
    }

    /// §4.1.2. The Ready that ends a processor outage is the exception, and goes on [`DATA_STREAM`].
    pub fn stream(self) -> u16 {
        match self {
            Self::ProcessorOutage | Self::ProcessorRecovered | Self::Data | Self::Acknowledgement => DATA_STREAM,
            _ => STATUS_STREAM,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What follows the headers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Body {
    pub kind: Kind,
    /// The SIO and SIF of [`Kind::Data`], or the filler after a status (§2.3.2.1).
    pub octets: Octets,
}

impl Body {
    /// With no data and no filler.
    pub fn of(kind: Kind) -> Self {
        Self { kind, octets: Octets::default() }
    }
}

/// Why octets are no message of M2PA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Malformed {
    #[error("it ends within its headers")]
    Short,
    #[error("its version is {0}, and only 1 exists")]
    Version(u8),
    #[error("its class is {0}, and M2PA's is 11")]
    Class(u8),
    #[error("its type is {0}, which is neither User Data nor Link Status")]
    Type(u8),
    #[error("its header gives a length of {stated}, but it has {actual} octets")]
    Length { stated: u32, actual: u64 },
    #[error("it ends before its status")]
    NoStatus,
    #[error("its status is {0}, and only 1 to 9 exist")]
    Status(u32),
    #[error("its data is only the priority octet, with no SIO")]
    NoSio,
}

/// One message. The priority octet before an SIO is spare outside Japan: it is sent as 0, and not read (§2.3.1).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub bsn: Fsn,
    pub fsn: Fsn,
    pub body: Body,
}

impl Message {
    /// Reads one whole message, as SCTP delivers it. Spare fields may hold anything.
    pub fn parse(octets: &[u8]) -> Result<Self, Malformed> {
        let [version, _, class, kind, stated, _, bsn, _, fsn] = header_of(octets).ok_or(Malformed::Short)?;
        let (kind, rest) = match (version as u8, class as u8, kind as u8, &octets[PEER_HEADER_OCTETS..]) {
            (version, ..) if version != VERSION => return Err(Malformed::Version(version)),
            (_, class, ..) if class != CLASS => return Err(Malformed::Class(class)),
            (.., kind, _) if kind != USER_DATA && kind != LINK_STATUS => return Err(Malformed::Type(kind)),
            _ if stated != octets.len() as u64 => {
                return Err(Malformed::Length { stated: stated as u32, actual: octets.len() as u64 });
            }
            (.., USER_DATA, []) => (Kind::Acknowledgement, &[][..]),
            (.., USER_DATA, [_]) => return Err(Malformed::NoSio),
            (.., USER_DATA, [_, data @ ..]) => (Kind::Data, data),
            (.., rest) => {
                let (status, filler) = rest.split_at_checked(STATUS.bits / 8).ok_or(Malformed::NoStatus)?;
                let status = number(status);
                (Kind::all().find(|kind| kind.status() == Some(status)).ok_or(Malformed::Status(status))?, filler)
            }
        };
        Ok(Self { bsn: Fsn::new(bsn), fsn: Fsn::new(fsn), body: Body { kind, octets: rest.into() } })
    }

    /// That of its body.
    pub fn kind(&self) -> Kind {
        self.body.kind
    }

    /// With no padding, which §2.3.1 forbids.
    pub fn to_octets(&self) -> Vec<u8> {
        self.to_octets_with(|_| None)
    }

    /// As [`Self::to_octets`], but `given` may put any value in a field of [`HEADER`], or in the [`STATUS`].
    pub fn to_octets_with(&self, given: impl Fn(&Layout) -> Option<u64>) -> Vec<u8> {
        let Body { kind, octets } = &self.body;
        let lead = match kind.status() {
            Some(status) => Some((&STATUS, status)),
            None => (*kind == Kind::Data).then_some((&layouts::PRIORITY, 0)),
        };
        let length = PEER_HEADER_OCTETS + lead.map_or(0, |(layout, _)| layout.bits / 8) + octets.len();
        let kind = if kind.status().is_some() { LINK_STATUS } else { USER_DATA };
        let header = [VERSION.into(), 0, CLASS.into(), kind.into(), length as u32, 0, self.bsn.0, 0, self.fsn.0];
        let mut all = Vec::with_capacity(length);
        for (layout, value) in HEADER.iter().zip(header).chain(lead) {
            all.extend(&given(layout).unwrap_or(value.into()).to_be_bytes()[8 - layout.bits / 8..]);
        }
        all.extend(&octets[..]);
        all
    }
}

/// The values of [`HEADER`], however wrong, if the octets reach that far.
pub fn header_of(mut octets: &[u8]) -> Option<[u64; 9]> {
    let mut values = [0; 9];
    for (value, layout) in values.iter_mut().zip(&HEADER) {
        *value = number(octets.split_off(..layout.bits / 8)?).into();
    }
    Some(values)
}
