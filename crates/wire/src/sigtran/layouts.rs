//! The fields of the three adaptation layers.

use crate::field::Layout;
use crate::mtp3;

const VERSION_HELP: &str = "The adaptation layer's version, which is always 1.";
const LENGTH_HELP: &str = "The octets of the whole message, with this header.";

/// The common header, whose keys differ from one layer to the next.
macro_rules! header {
    ($prefix:literal, $class:literal, $kind:literal, $length:literal) => {
        [
            Layout::new("", "Version", concat!($prefix, "version"), 8, VERSION_HELP),
            Layout::spare(8),
            Layout::new("", "Class", concat!($prefix, $class), 8, "The group of adaptation layer messages."),
            Layout::new("", "Type", concat!($prefix, $kind), 8, "The message within its group."),
            Layout::new("", "Length", concat!($prefix, $length), 32, LENGTH_HELP),
        ]
    };
}

pub(super) const HEADERS: [[Layout; 5]; 3] = [
    header!("m2pa.", "class", "type", "length"),
    header!("m2ua.", "message_class", "message_type", "message_length"),
    header!("m3ua.", "message_class", "message_type", "message_length"),
];
pub(super) const SEQUENCE: [Layout; 4] = [
    Layout::spare(8),
    Layout::new(
        "",
        "BSN",
        "m2pa.bsn",
        24,
        "Backward sequence number: the FSN of the last message that the sender has received.",
    ),
    Layout::spare(8),
    Layout::new(
        "",
        "FSN",
        "m2pa.fsn",
        24,
        "Forward sequence number: that of the last message with data that was sent.",
    ),
];
pub(super) const STATUS: Layout =
    Layout::new("", "Status", "m2pa.status", 32, "The state of the sender's end of the link.");
pub(super) const PRIORITY: Layout =
    Layout::new("", "Priority", "", 8, "In Japan, the top two bits give the message's priority.");
pub(super) const PRIORITY_BITS: [Layout; 2] = [Layout::spare(6), Layout { key: "m2pa.priority", bits: 2, ..PRIORITY }];
pub(super) const ROUTING: [Layout; 6] = [
    Layout { key: "m3ua.protocol_data_opc", bits: 32, ..mtp3::HEADER[4] },
    Layout { key: "m3ua.protocol_data_dpc", bits: 32, ..mtp3::HEADER[3] },
    Layout { key: "m3ua.protocol_data_si", bits: 8, ..mtp3::HEADER[0] },
    Layout { key: "m3ua.protocol_data_ni", bits: 8, ..mtp3::HEADER[2] },
    Layout::new("", "Priority", "m3ua.protocol_data_mp", 8, "Message priority, in networks that have it."),
    Layout { key: "m3ua.protocol_data_sls", bits: 8, ..mtp3::HEADER[5] },
];
pub(super) const PARAMETER: Layout =
    Layout::new("", "Parameter", "", 0, "A tag, a length and a value, padded to four octets.");
pub(super) const DATA_HEADER: Layout =
    Layout::new("", "Protocol data", "", 0, "The tag and length of the parameter that holds the SS7 message.");
pub(super) const REST: Layout = Layout::new("", "Rest", "", 0, "Padding, or octets that the lab does not decode.");
pub(super) const INTERFACE: Layout =
    Layout::new("", "Interface", "m2ua.interface_identifier_int", 0, "Which signalling link of the gateway.");
