//! Q.713 §3.4: called and calling party addresses.

use crate::mtp3::PointCode;
use crate::{Octets, bcd};

pub(super) const HAS_POINT: u8 = 0x01;
pub(super) const HAS_SUBSYSTEM: u8 = 0x02;
const ROUTE_ON_SUBSYSTEM: u8 = 0x40;
pub(super) const NATIONAL: u8 = 0x80;

/// Subsystem numbers.
pub mod subsystem {
    pub const MANAGEMENT: u8 = 1;
    pub const OMAP: u8 = 4;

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

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Address {
    /// The routing indicator. If it is not set, the title has still to be translated.
    pub route_on_subsystem: bool,
    pub point: Option<PointCode>,
    pub ssn: Option<u8>,
    pub title: Option<GlobalTitle>,
    /// The bit that is reserved for national use.
    pub national: bool,
}

impl Address {
    pub fn of_subsystem(point: PointCode, ssn: u8) -> Self {
        Self { route_on_subsystem: true, point: Some(point), ssn: Some(ssn), ..Self::default() }
    }

    pub fn parse(octets: &[u8]) -> Option<Self> {
        let (&indicator, mut rest) = octets.split_first()?;
        let mut take = |flag, count| if indicator & flag == 0 { Some(None) } else { rest.split_off(..count).map(Some) };
        let point = take(HAS_POINT, 2)?.map(|code| PointCode::new(u64::from(code[0]) | u64::from(code[1]) << 8));
        let ssn = take(HAS_SUBSYSTEM, 1)?.map(|ssn| ssn[0]);
        let title = match indicator >> 2 & 0xf {
            0 => None,
            indicator => Some(GlobalTitle::from_octets(indicator, rest)?),
        };
        let (route_on_subsystem, national) = (indicator & ROUTE_ON_SUBSYSTEM != 0, indicator & NATIONAL != 0);
        Some(Self { route_on_subsystem, point, ssn, title, national })
    }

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

    pub fn digits(&self) -> String {
        let odd = match self.indicator {
            1 => self.octets[0] & 0x80 != 0,
            3 | 4 => self.octets[1] & 0xf == 1,
            _ => false,
        };
        bcd::unpack(&self.octets[Self::header_octets(self.indicator)..], odd)
    }
}
