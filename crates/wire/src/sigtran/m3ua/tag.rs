//! Every parameter: its tag, and the fields of its value (§3.2).

use super::{Code, DeregistrationStatus, ErrorCode, RegistrationStatus, Status, TrafficMode};
use crate::field::Layout;
use crate::sigtran::layouts::ROUTING;

/// Whether a parameter must be in its message. One that the RFC calls conditional is optional here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Optional,
    Mandatory,
    /// Once or more.
    Repeated,
}

/// The parameters of a message, or of a parameter that holds others.
pub type Format = &'static [(Tag, Presence)];

/// `?` is optional, `!` mandatory, and `+` once or more.
macro_rules! format_of {
    (@ ?) => { $crate::sigtran::m3ua::Presence::Optional };
    (@ !) => { $crate::sigtran::m3ua::Presence::Mandatory };
    (@ +) => { $crate::sigtran::m3ua::Presence::Repeated };
    ($($tag:ident $mark:tt),*) => { &[$(($crate::sigtran::m3ua::Tag::$tag, format_of!(@ $mark))),*] };
}
pub(super) use format_of;

/// How a parameter's value is laid out. Numbers have the high octet first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// These numbers, once.
    Fixed(&'static [Layout]),
    /// These numbers, once or more.
    List(&'static [Layout]),
    /// One number of 32 bits, whose values have names.
    Coded(&'static Layout, &'static [Code]),
    /// These numbers, and then octets to the end.
    Octets(&'static [Layout], &'static Layout),
    /// UTF-8.
    Text(&'static Layout),
    /// Other parameters.
    Group(Format),
}

impl Shape {
    /// The numbers that the value begins with.
    pub fn numbers(self) -> &'static [Layout] {
        match self {
            Self::Fixed(layouts) | Self::List(layouts) | Self::Octets(layouts, _) => layouts,
            Self::Coded(layout, _) => std::slice::from_ref(layout),
            Self::Text(_) | Self::Group(_) => &[],
        }
    }

    /// The octets that [`Self::numbers`] fill.
    pub fn width(self) -> usize {
        self.numbers().iter().map(|layout| layout.bits / 8).sum()
    }

    /// Whether a value may have this many octets.
    pub fn fits(self, length: usize) -> bool {
        match self {
            Self::Fixed(_) | Self::Coded(..) => length == self.width(),
            Self::List(_) => length > 0 && length.is_multiple_of(self.width()),
            Self::Octets(..) | Self::Group(_) => length >= self.width(),
            Self::Text(_) => length <= 255,
        }
    }
}

/// What kind a parameter is. Any value may come off a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(pub u16);

macro_rules! tags {
    ($($constant:ident $value:literal $title:literal $shape:expr;)+) => {
        impl Tag {
            $(#[doc = $title] pub const $constant: Self = Self($value);)+
        }

        const TABLE: &[(Tag, &str, Shape)] = {
            use Shape::*;
            &[$((Tag::$constant, $title, $shape)),+]
        };
    };
}

const fn mask(key: &'static str) -> Layout {
    Layout::new("mask", "Mask", key, 8, "How many low bits of the point code may be anything. 0 is one point alone.")
}

tags! {
    INFO 0x0004 "Info string" Text(&Layout::new("info", "Text", "m3ua.info_string", 0,
        "Words for whoever reads a log. No procedure depends on them."));
    ROUTING_CONTEXT 0x0006 "Routing context" List(&[Layout::new("rc", "Routing context", "m3ua.routing_context", 32,
        "Which application server the message belongs to.")]);
    DIAGNOSTIC 0x0007 "Diagnostic information" Octets(&[], &Layout::new("diagnostic", "Diagnostic",
        "m3ua.diagnostic_information", 0, "Whatever helps to find the fault: as a rule, the offending message."));
    HEARTBEAT_DATA 0x0009 "Heartbeat data" Octets(&[], &Layout::new("data", "Data", "m3ua.heartbeat_data", 0,
        "Octets of the sender's choice, which come back unchanged."));
    TRAFFIC_MODE 0x000b "Traffic mode type" Coded(&Layout::new("mode", "Traffic mode", "m3ua.traffic_mode_type", 32,
        "How the ASPs of the application server share its traffic."), TrafficMode::ALL);
    ERROR_CODE 0x000c "Error code" Coded(&Layout::new("code", "Error code", "m3ua.error_code", 32,
        "What was wrong."), ErrorCode::ALL);
    STATUS 0x000d "Status" Coded(&Layout::new("status", "Status", "", 32,
        "The application server's new state, or what another ASP has done."), Status::ALL);
    ASP_ID 0x0011 "ASP identifier" Fixed(&[Layout::new("asp-id", "ASP identifier", "m3ua.asp_identifier", 32,
        "Tells an ASP from the others of its application server.")]);
    AFFECTED_POINTS 0x0012 "Affected point code" List(&[mask("m3ua.affected_point_code_mask"),
        Layout::new("apc", "Affected point", "m3ua.affected_point_code_pc", 24, "The destination that it is about.")]);
    CORRELATION_ID 0x0013 "Correlation ID" Fixed(&[Layout::new("correlation", "Correlation ID",
        "m3ua.correlation_identifier", 32, "Marks a message, so that ASPs which each get a copy can fall into step.")]);
    NETWORK_APPEARANCE 0x0200 "Network appearance" Fixed(&[Layout::new("na", "Network appearance",
        "m3ua.network_appearance", 32, "Which SS7 network the message belongs to.")]);
    USER_CAUSE 0x0204 "User and cause" Fixed(&[
        Layout::new("cause", "Cause", "m3ua.unavailability_cause", 16, "0 is unknown, 1 unequipped, 2 inaccessible."),
        Layout::new("user", "User part", "m3ua.user_identity", 16, "The service indicator of the missing user part.")]);
    CONGESTION 0x0205 "Congestion indications" Fixed(&[Layout::spare(24), Layout::new("level", "Congestion level",
        "m3ua.congestion_level", 8, "From 1 to 3 in networks that have levels. 0 is none, or not known.")]);
    CONCERNED_DESTINATION 0x0206 "Concerned destination" Fixed(&[Layout::spare(8), Layout::new("concerned",
        "Concerned point", "m3ua.concerned_dpc", 24, "The point whose message met the congestion at an ASP.")]);
    ROUTING_KEY 0x0207 "Routing key" Group(format_of![KEY_ID!, ROUTING_CONTEXT?, TRAFFIC_MODE?, DESTINATION+,
        NETWORK_APPEARANCE?, SERVICES?, ORIGINS?]);
    REGISTRATION_RESULT 0x0208 "Registration result" Group(format_of![KEY_ID!, REGISTRATION_STATUS!, ROUTING_CONTEXT!]);
    DEREGISTRATION_RESULT 0x0209 "Deregistration result" Group(format_of![ROUTING_CONTEXT!, DEREGISTRATION_STATUS!]);
    KEY_ID 0x020a "Local routing key identifier" Fixed(&[Layout::new("key-id", "Key identifier",
        "m3ua.local_rk_identifier", 32, "The ASP's own number for a key, by which it knows the answer.")]);
    DESTINATION 0x020b "Destination point code" Fixed(&[mask("m3ua.dpc_mask"),
        Layout::new("dpc", "DPC", "m3ua.dpc_pc", 24, "The key matches messages for this point.")]);
    SERVICES 0x020c "Service indicators" List(&[Layout::new("si", "Service indicator", "m3ua.si", 8,
        "The key matches only messages for these user parts.")]);
    ORIGINS 0x020e "Originating point code list" List(&[Layout { name: "", ..mask("m3ua.opc_list_mask") },
        Layout::new("opc", "OPC", "m3ua.opc_list_pc", 24, "The key matches only messages from these points.")]);
    PROTOCOL_DATA 0x0210 "Protocol data" Octets(
        &[ROUTING[0], ROUTING[1], ROUTING[2], ROUTING[3], Layout { name: "mp", ..ROUTING[4] }, ROUTING[5]],
        &Layout::new("data", "User data", "", 0, "The user part's message: what would follow the routing label."));
    REGISTRATION_STATUS 0x0212 "Registration status" Coded(&Layout::new("status", "Status",
        "m3ua.registration_status", 32, "Whether the key was registered, or why not."), RegistrationStatus::ALL);
    DEREGISTRATION_STATUS 0x0213 "Deregistration status" Coded(&Layout::new("status", "Status",
        "m3ua.deregistration_status", 32, "Whether the key was given up, or why not."), DeregistrationStatus::ALL);
}

impl Tag {
    fn row(self) -> Option<&'static (Tag, &'static str, Shape)> {
        TABLE.iter().find(|(tag, ..)| *tag == self)
    }

    /// Its name in full. `None` for a tag that RFC 4666 does not define.
    pub fn title(self) -> Option<&'static str> {
        self.row().map(|&(_, title, _)| title)
    }

    /// `None` for a tag that RFC 4666 does not define.
    pub fn shape(self) -> Option<Shape> {
        self.row().map(|&(.., shape)| shape)
    }
}

/// Its title, or `Tag 0x020f`.
impl std::fmt::Display for Tag {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.title() {
            Some(title) => f.write_str(title),
            None => write!(f, "Tag {:#06x}", self.0),
        }
    }
}
