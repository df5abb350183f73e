//! Q.704 §14 and §15: the service information octet, the routing label, and level 3's own messages.

mod dissect;
mod management;
mod message;
mod point_code;
mod standard;
mod test_traffic;

pub use dissect::{dissect, dissect_own};
pub(crate) use dissect::{walk_msu, walk_own};
pub use management::{
    CODE, DESTINATION, EXTENDED_FORMATS, FORMATS, FSN, Format, Kind, Management, ManagementError, SPARE, USER,
};
pub use message::{Label, Message, Msu, Routed, RoutingLabel, WideLabel, WideMessage};
pub use point_code::{PointCode, PointCodeTooWide, WidePointCode};
pub use standard::Standard;
pub use test_traffic::TestMessage;

use crate::field::Layout;

/// The SIO and the routing label.
pub const HEADER_OCTETS: usize = 5;
/// What is left of the longest SIF after the label.
pub const LONGEST_PAYLOAD: usize = crate::mtp2::LONGEST_SIF - 4;

/// The SIO (Q.704 §14.2), and ITU's routing label (§2.2).
pub const HEADER: [Layout; 6] = [
    Layout::new("si", "SI", "mtp3.service_indicator", 4, "Service indicator: the user part that the message is for."),
    Layout { key: "mtp3.spare", ..Layout::spare(2) },
    Layout::new(
        "ni",
        "NI",
        "mtp3.network_indicator",
        2,
        "Network indicator: which network's point codes these are. A point discards another network's messages.",
    ),
    Layout::new("dpc", "DPC", "mtp3.dpc", 14, "Destination point code: where the message is going."),
    Layout::new("opc", "OPC", "mtp3.opc", 14, "Originating point code: where it began."),
    Layout::new(
        "sls",
        "SLS",
        "mtp3.sls",
        4,
        "Signalling link selection: messages with one SLS take one path, and so stay in order.",
    ),
];

/// Service indicators.
pub mod service {
    pub const MANAGEMENT: u8 = 0;
    pub const LINK_TEST: u8 = 1;
    pub const SCCP: u8 = 3;
    pub const TUP: u8 = 4;
    pub const ISUP: u8 = 5;
    pub const TESTING: u8 = 8;

    /// A short name for the user part. `None` for a code that is spare, or that the lab does not know.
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
