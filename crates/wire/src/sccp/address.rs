//! Q.713 §3.4: called and calling party addresses.

use crate::mtp3::{PointCode, PointCodeTooWide, Standard, WidePointCode};
use crate::{Octets, bcd, field};

const HAS_POINT: u8 = 0x01;
const HAS_SUBSYSTEM: u8 = 0x02;
const ROUTE_ON_SUBSYSTEM: u8 = 0x40;
const NATIONAL: u8 = 0x80;

/// Subsystem numbers.
pub mod subsystem {
    pub const MANAGEMENT: u8 = 1;
    pub const OMAP: u8 = 4;

    /// Of the numbers in Q.713 §3.4.2.2, and two that mobile networks use. `None` for any other.
    pub fn name(ssn: u8) -> Option<&'static str> {
        Some(match ssn {
            0 => "not known",
            MANAGEMENT => "SCCP management",
            3 => "ISUP",
            OMAP => "OMAP",
            5 => "MAP",
            6 => "HLR",
            7 => "VLR",
            8 => "MSC",
            9 => "EIR",
            10 => "AUC",
            146 => "CAP",
            147 => "gsmSCF",
            _ => return None,
        })
    }
}

/// A called or calling party address whose point code is of type `P`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct PartyAddress<P> {
    /// The routing indicator. If it is not set, the title has still to be translated.
    pub route_on_subsystem: bool,
    pub point: Option<P>,
    pub ssn: Option<u8>,
    pub title: Option<GlobalTitle>,
    /// The bit that is reserved for national use.
    pub national: bool,
}

/// An address with ITU's point code, as a stack handles it.
///
/// ```
/// use ss7lab_wire::mtp3::PointCode;
/// use ss7lab_wire::sccp::Address;
///
/// let hlr = Address::of_subsystem(PointCode(0x1234), 6);
/// assert_eq!(hlr.to_octets(), [0x43, 0x34, 0x12, 6]);
/// assert_eq!(Address::parse(&[0x43, 0x34, 0x12, 6]), Some(hlr));
/// ```
pub type Address = PartyAddress<PointCode>;
/// An address of any standard.
pub type WideAddress = PartyAddress<WidePointCode>;

/// The standard whose form an address has. An ANSI network has ITU's form too, in addresses not marked as national.
pub(super) fn form_of(standard: Standard, address: &[u8]) -> Standard {
    let is_national = address.first().is_some_and(|indicator| indicator & NATIONAL != 0);
    if standard == Standard::Ansi && !is_national { Standard::Itu } else { standard }
}

impl WideAddress {
    /// Reads the value of an address parameter. `None` if it is shorter than its indicator says.
    ///
    /// Under ITU the two bits above the point code are spare, and are ignored.
    #[inline]
    pub fn parse(standard: Standard, octets: &[u8]) -> Option<Self> {
        let form = form_of(standard, octets);
        let (&indicator, mut rest) = octets.split_first()?;
        let mut take = |flag, count| if indicator & flag == 0 { Some(None) } else { rest.split_off(..count).map(Some) };
        let (point, ssn) = if form == Standard::Ansi {
            // The subsystem and the point code have changed places, and so have their indicator bits.
            let ssn = take(HAS_POINT, 1)?;
            (take(HAS_SUBSYSTEM, 3)?, ssn)
        } else {
            (take(HAS_POINT, 2)?, take(HAS_SUBSYSTEM, 1)?)
        };
        let title = match (form, indicator >> 2 & 0xf) {
            (_, 0) => None,
            // ANSI's first form of title is ITU's third.
            (Standard::Ansi, 1) => Some(GlobalTitle::from_octets(3, rest)?),
            (_, indicator) => Some(GlobalTitle::from_octets(indicator, rest)?),
        };
        let point = point.and_then(|code| field::read(code, 0, form.point_bits()));
        Some(Self {
            route_on_subsystem: indicator & ROUTE_ON_SUBSYSTEM != 0,
            point: point.map(|code| WidePointCode(code as u32)),
            ssn: ssn.map(|ssn| ssn[0]),
            title,
            national: indicator & NATIONAL != 0,
        })
    }

    /// As `GT 2207750004, SSN 146`.
    pub fn words(&self, standard: Standard) -> String {
        let parts = [
            self.title.as_ref().map(|it| format!("GT {}", it.digits())),
            self.point.map(|it| format!("PC {}", standard.point_name(it.0))),
            self.ssn.map(|it| format!("SSN {it}")),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

impl From<Address> for WideAddress {
    fn from(Address { route_on_subsystem, point, ssn, title, national }: Address) -> Self {
        Self { route_on_subsystem, point: point.map(Into::into), ssn, title, national }
    }
}

impl TryFrom<WideAddress> for Address {
    type Error = PointCodeTooWide;

    fn try_from(address: WideAddress) -> Result<Self, Self::Error> {
        let WideAddress { route_on_subsystem, point, ssn, title, national } = address;
        Ok(Self { route_on_subsystem, point: point.map(TryInto::try_into).transpose()?, ssn, title, national })
    }
}

impl Address {
    /// An address that needs no translation: it is routed on the subsystem number.
    pub fn of_subsystem(point: PointCode, ssn: u8) -> Self {
        Self { route_on_subsystem: true, point: Some(point), ssn: Some(ssn), ..Self::default() }
    }

    /// As [`WideAddress::parse`], under ITU.
    pub fn parse(octets: &[u8]) -> Option<Self> {
        WideAddress::parse(Standard::Itu, octets)?.try_into().ok()
    }

    /// The value of the parameter, without its length.
    pub fn to_octets(&self) -> Vec<u8> {
        let flags = [
            (self.point.is_some(), HAS_POINT),
            (self.ssn.is_some(), HAS_SUBSYSTEM),
            (self.route_on_subsystem, ROUTE_ON_SUBSYSTEM),
            (self.national, NATIONAL),
        ];
        let title = self.title.as_ref().map_or(0, |title| title.indicator << 2);
        let mut out = vec![flags.iter().filter(|(is_set, _)| *is_set).fold(title, |all, (_, flag)| all | flag)];
        out.extend(self.point.iter().flat_map(|point| point.0.to_le_bytes()));
        out.extend(self.ssn);
        out.extend(self.title.iter().flat_map(|title| title.octets.iter()));
        out
    }
}

/// An address that is not a place in the network, such as a dialled number.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct GlobalTitle {
    indicator: u8,
    octets: Octets,
}

impl GlobalTitle {
    pub const MOST_DIGITS: usize = 32;

    /// An international telephone number, under title indicator 4. `None` unless `digits` are digits.
    pub fn new(translation_type: u8, digits: &str) -> Option<Self> {
        let signals = bcd::pack(digits).filter(|_| (1..=Self::MOST_DIGITS).contains(&digits.len()))?;
        let scheme = if digits.len() % 2 == 1 { 0x11 } else { 0x12 };
        Some(Self { indicator: 4, octets: [translation_type, scheme, 4].into_iter().chain(signals).collect() })
    }

    /// `indicator` is the global title indicator, from 1 to 15. `None` if it is not, or if the octets end before the
    /// digits would begin.
    pub fn from_octets(indicator: u8, octets: &[u8]) -> Option<Self> {
        ((1..16).contains(&indicator) && octets.len() >= Self::header_octets(indicator))
            .then(|| Self { indicator, octets: octets.into() })
    }

    /// How many octets go before the digits.
    fn header_octets(indicator: u8) -> usize {
        match indicator {
            1 | 2 => 1,
            3 => 2,
            4 => 3,
            _ => 0,
        }
    }

    /// 0 in a title that has none.
    pub fn translation_type(&self) -> u8 {
        if (2..=4).contains(&self.indicator) { self.octets[0] } else { 0 }
    }

    /// Read as BCD. Forms with no word on odd or even give every half octet, so a filler shows as a last 0.
    pub fn digits(&self) -> String {
        let odd = match self.indicator {
            1 => self.octets[0] & 0x80 != 0,
            3 | 4 => self.octets[1] & 0xf == 1,
            _ => false,
        };
        bcd::unpack(&self.octets[Self::header_octets(self.indicator)..], odd)
    }
}
