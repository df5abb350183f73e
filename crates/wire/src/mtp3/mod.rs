//! Q.704 §14 and §15: the service information octet, the routing label, and level 3's own messages.

mod dissect;
mod management;
mod point_code;
mod standard;
mod test_traffic;

pub use dissect::{dissect, dissect_own};
pub(crate) use dissect::{walk_msu, walk_own};
pub use management::{CODE, DESTINATION, FORMATS, FSN, Format, Kind, Management, ManagementError, SPARE, USER};
pub use point_code::{PointCode, PointCodeTooWide, WidePointCode};
pub use standard::{Routed, Standard};
pub use test_traffic::TestMessage;

use crate::Octets;
use crate::field::{self, Layout};

/// The SIO and the routing label.
pub const HEADER_OCTETS: usize = 5;
/// What is left of the longest SIF after the label.
pub const LONGEST_PAYLOAD: usize = crate::mtp2::LONGEST_SIF - 4;

#[rustfmt::skip]
pub const HEADER: [Layout; 6] = [
    Layout::new("si", "SI", "mtp3.service_indicator", 4, "Service indicator: the user part that the message is for."),
    Layout { key: "mtp3.spare", ..Layout::spare(2) },
    Layout::new("ni", "NI", "mtp3.network_indicator", 2, "Network indicator: which network's point codes these are. A point discards another network's messages."),
    Layout::new("dpc", "DPC", "mtp3.dpc", 14, "Destination point code: where the message is going."),
    Layout::new("opc", "OPC", "mtp3.opc", 14, "Originating point code: where it began."),
    Layout::new("sls", "SLS", "mtp3.sls", 4, "Signalling link selection: messages with one SLS take one path, and so stay in order."),
];

/// Service indicators.
pub mod service {
    pub const MANAGEMENT: u8 = 0;
    pub const LINK_TEST: u8 = 1;
    pub const SCCP: u8 = 3;
    pub const TUP: u8 = 4;
    pub const ISUP: u8 = 5;
    pub const TESTING: u8 = 8;

    pub fn name(si: u8) -> Option<&'static str> {
        Some(match si {
            MANAGEMENT => "management",
            LINK_TEST => "link test",
            SCCP => "SCCP",
            TUP => "TUP",
            ISUP => "ISUP",
            TESTING => "test user",
            9 => "B-ISUP",
            12 => "AAL2",
            13 => "BICC",
            14 => "H.248",
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub dpc: PointCode,
    pub opc: PointCode,
    /// In a message about a link, that link's code.
    pub sls: u8,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Message {
    pub ni: u8,
    pub si: u8,
    pub label: Label,
    /// What follows the label.
    pub payload: Octets,
}

impl Message {
    /// Reads an MSU's SIO and SIF. `None` if they end within the label.
    pub fn parse(octets: &[u8]) -> Option<Self> {
        let [si, _, ni, dpc, opc, sls] = field::unpack(&HEADER, octets)?;
        let label = Label { dpc: PointCode::new(dpc), opc: PointCode::new(opc), sls: sls as u8 };
        Some(Self { ni: ni as u8, si: si as u8, label, payload: octets[HEADER_OCTETS..].into() })
    }

    /// The values of [`HEADER`].
    pub fn header(&self) -> [u64; 6] {
        let Label { dpc, opc, sls } = self.label;
        [self.si.into(), 0, self.ni.into(), dpc.0.into(), opc.0.into(), sls.into()]
    }

    pub fn to_octets(&self) -> Octets {
        let mut octets = Vec::with_capacity(HEADER_OCTETS + self.payload.len());
        field::pack(&HEADER, self.header(), &mut octets);
        octets.extend_from_slice(&self.payload);
        octets.into()
    }

    /// `None` if it is for a user part.
    pub fn management(&self) -> Option<Result<Management, ManagementError>> {
        (self.si <= service::LINK_TEST).then(|| Management::parse(self.si, &self.payload))
    }
}
