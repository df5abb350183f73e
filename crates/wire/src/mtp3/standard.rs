//! The routing labels of ITU, ANSI and Japan, which differ in the width of a point code.
//!
//! The lab runs ITU's. The others are only read, in captures.

use super::{HEADER, Kind, PointCode, Routed, WideLabel, WideMessage, WidePointCode, service};
use crate::field::{self, Dissection, Dissector, Layout};

/// Whose label a network uses. Nothing in a message says which, so the reader must be told.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Standard {
    #[default]
    Itu,
    Ansi,
    Japan,
}

const fn widened(index: usize, bits: usize) -> Layout {
    Layout { bits, ..HEADER[index] }
}

const PRIORITY: Layout = Layout::new("", "Priority", "mtp3.priority", 2, "Under congestion, 0 is dropped first.");
const ANSI: [Layout; 6] = [HEADER[0], PRIORITY, HEADER[2], widened(3, 24), widened(4, 24), widened(5, 8)];
const JAPAN: [Layout; 6] = [HEADER[0], HEADER[1], HEADER[2], widened(3, 16), widened(4, 16), HEADER[5]];

impl Standard {
    pub const ALL: [Self; 3] = [Self::Itu, Self::Ansi, Self::Japan];

    /// `ITU`, `ANSI` or `Japan`.
    pub fn name(self) -> &'static str {
        ["ITU", "ANSI", "Japan"][self as usize]
    }

    /// The inverse of [`Self::name`], in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|standard| standard.name().eq_ignore_ascii_case(name))
    }

    /// The width of a point code: 14, 24 or 16.
    pub fn point_bits(self) -> usize {
        self.header()[3].bits
    }

    pub(super) fn header(self) -> &'static [Layout; 6] {
        [&HEADER, &ANSI, &JAPAN][self as usize]
    }

    /// As engineers say it: network, cluster and member under ANSI, and otherwise a number.
    pub fn point_name(self, code: u32) -> String {
        match self {
            Self::Ansi => format!("{}-{}-{}", code >> 16, code >> 8 & 0xff, code & 0xff),
            Self::Itu | Self::Japan => code.to_string(),
        }
    }

    /// Reads three parts with dashes, 3-8-3 bits under ITU and 8-8-8 under ANSI, or any number of up to 32 bits.
    pub fn parse_point(self, text: &str) -> Option<u32> {
        let parts = text.split('-').map(|part| part.parse().ok()).collect::<Option<Vec<u32>>>()?;
        match (self, &parts[..]) {
            (_, &[code]) => Some(code),
            (Self::Ansi, &[network @ 0..256, cluster @ 0..256, member @ 0..256]) => {
                Some(network << 16 | cluster << 8 | member)
            }
            (Self::Itu, _) => PointCode::parse(text).map(|code| code.0.into()),
            _ => None,
        }
    }

    /// Reads an MSU's SIO and SIF. `None` if they end within the label.
    #[inline]
    pub fn parse(self, octets: &[u8]) -> Option<WideMessage<'_>> {
        // An arm for each, in which the widths are known when it is compiled.
        match self {
            Self::Itu => parse_by(&HEADER, octets),
            Self::Ansi => parse_by(&ANSI, octets),
            Self::Japan => parse_by(&JAPAN, octets),
        }
    }

    /// As [`Self::parse`], laid flat.
    #[doc(hidden)]
    pub fn route(self, octets: &[u8]) -> Option<Routed<'_>> {
        self.parse(octets).map(Routed::from)
    }

    /// Names one of ANSI's management messages, which have ITU's headings but fields of their own. `None` under the
    /// other standards.
    pub fn foreign_management(self, message: WideMessage<'_>) -> Option<Kind> {
        let heading = message.payload.first().filter(|_| self == Self::Ansi && message.si < service::SCCP)?;
        Kind::of_heading(message.si.min(service::LINK_TEST), *heading)
    }

    /// As [`super::dissect()`], under this standard.
    pub fn dissect(self, octets: &[u8], payload: impl FnOnce(Routed<'_>) -> Dissection) -> Dissection {
        Dissector::new(octets).run(|walk| super::walk_msu(walk, self, |walk, it| walk.adopt(payload(it.into()))))
    }
}

#[inline(always)]
fn parse_by<'a>(header: &[Layout; 6], octets: &'a [u8]) -> Option<WideMessage<'a>> {
    let [si, _, ni, dpc, opc, sls] = field::unpack(header, octets)?;
    let payload = &octets[header.iter().map(|layout| layout.bits).sum::<usize>().div_ceil(8)..];
    let label = WideLabel { dpc: WidePointCode(dpc as u32), opc: WidePointCode(opc as u32), sls: sls as u8 };
    Some(WideMessage { ni: ni as u8, si: si as u8, label, payload })
}
