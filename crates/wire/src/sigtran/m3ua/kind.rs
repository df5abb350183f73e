//! Every message: its class and type, its parameters and what it is for (§3.1.2, §3.3 to §3.8).

use super::tag::{Format, format_of};

/// A group of messages (§3.1.2). Its discriminant is its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// MGMT.
    Management = 0,
    Transfer = 1,
    /// SSNM.
    NetworkManagement = 2,
    /// ASPSM.
    StateMaintenance = 3,
    /// ASPTM.
    TrafficMaintenance = 4,
    /// RKM.
    KeyManagement = 9,
}

impl Class {
    /// `None` for a class that is reserved, or another adaptation layer's.
    pub fn of(code: u8) -> Option<Self> {
        Kind::ALL.iter().map(|kind| kind.class()).find(|&class| class as u8 == code)
    }

    /// In words.
    pub fn title(self) -> &'static str {
        match self {
            Self::Management => "management",
            Self::Transfer => "transfer",
            Self::NetworkManagement => "SS7 network management",
            Self::StateMaintenance => "ASP state maintenance",
            Self::TrafficMaintenance => "ASP traffic maintenance",
            Self::KeyManagement => "routing key management",
        }
    }
}

struct Description {
    name: &'static str,
    class: Class,
    code: u8,
    title: &'static str,
    format: Format,
    help: &'static str,
}

macro_rules! kinds {
    ($($variant:ident $name:literal $class:ident $code:literal $title:literal $format:tt => $help:literal;)+) => {
        /// An M3UA message, by its abbreviation.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = $title] $variant,)+
        }

        impl Kind {
            /// Every message of RFC 4666.
            pub const ALL: &[Self] = &[$(Self::$variant),+];
        }

        /// In the order of the variants.
        const TABLE: &[Description] = &[$(Description {
            name: $name,
            class: Class::$class,
            code: $code,
            title: $title,
            format: format_of!$format,
            help: $help,
        }),+];
    };
}

kinds! {
    Err "ERR" Management 0 "Error"
        [ERROR_CODE!, ROUTING_CONTEXT?, AFFECTED_POINTS?, NETWORK_APPEARANCE?, DIAGNOSTIC?]
        => "Says what was wrong with a message that came. It is never itself answered with an error.";
    Ntfy "NTFY" Management 1 "Notify" [STATUS!, ASP_ID?, ROUTING_CONTEXT?, INFO?]
        => "Tells an ASP that its application server has changed state, or what another ASP has done.";
    Data "DATA" Transfer 1 "Payload data" [NETWORK_APPEARANCE?, ROUTING_CONTEXT?, PROTOCOL_DATA!, CORRELATION_ID?]
        => "Carries a user part's message, with the fields of its routing label.";
    Duna "DUNA" NetworkManagement 1 "Destination unavailable"
        [NETWORK_APPEARANCE?, ROUTING_CONTEXT?, AFFECTED_POINTS!, INFO?]
        => "The gateway cannot reach these destinations. It does a TFP's job.";
    Dava "DAVA" NetworkManagement 2 "Destination available"
        [NETWORK_APPEARANCE?, ROUTING_CONTEXT?, AFFECTED_POINTS!, INFO?]
        => "The gateway can reach these destinations. It does a TFA's job.";
    Daud "DAUD" NetworkManagement 3 "Destination state audit"
        [NETWORK_APPEARANCE?, ROUTING_CONTEXT?, AFFECTED_POINTS!, INFO?]
        => "Asks the gateway how these destinations stand. It does an RST's job.";
    Scon "SCON" NetworkManagement 4 "Signalling congestion"
        [NETWORK_APPEARANCE?, ROUTING_CONTEXT?, AFFECTED_POINTS!, CONCERNED_DESTINATION?, CONGESTION?, INFO?]
        => "The way to these destinations is congested. It does a TFC's job.";
    Dupu "DUPU" NetworkManagement 5 "Destination user part unavailable"
        [NETWORK_APPEARANCE?, ROUTING_CONTEXT?, AFFECTED_POINTS!, USER_CAUSE!, INFO?]
        => "A destination can be reached, but one of its user parts cannot. It does a UPU's job.";
    Drst "DRST" NetworkManagement 6 "Destination restricted"
        [NETWORK_APPEARANCE?, ROUTING_CONTEXT?, AFFECTED_POINTS!, INFO?]
        => "The gateway can reach these destinations, but another way would be better. It does a TFR's job.";
    Aspup "ASPUP" StateMaintenance 1 "ASP up" [ASP_ID?, INFO?]
        => "The sender's M3UA is running, though it takes no traffic yet.";
    Aspdn "ASPDN" StateMaintenance 2 "ASP down" [INFO?]
        => "The sender withdraws from every application server.";
    Beat "BEAT" StateMaintenance 3 "Heartbeat" [HEARTBEAT_DATA?]
        => "Asks whether the far M3UA is still alive.";
    AspupAck "ASPUP-ACK" StateMaintenance 4 "ASP up acknowledgement" [ASP_ID?, INFO?]
        => "The ASP is now held to be up, and inactive.";
    AspdnAck "ASPDN-ACK" StateMaintenance 5 "ASP down acknowledgement" [INFO?]
        => "The ASP is now held to be down, whether it asked or not.";
    BeatAck "BEAT-ACK" StateMaintenance 6 "Heartbeat acknowledgement" [HEARTBEAT_DATA?]
        => "Answers a heartbeat, with its data unchanged.";
    Aspac "ASPAC" TrafficMaintenance 1 "ASP active" [TRAFFIC_MODE?, ROUTING_CONTEXT?, INFO?]
        => "The sender is ready for the traffic of these application servers.";
    Aspia "ASPIA" TrafficMaintenance 2 "ASP inactive" [ROUTING_CONTEXT?, INFO?]
        => "The sender wants no more traffic for these application servers, but stays up.";
    AspacAck "ASPAC-ACK" TrafficMaintenance 3 "ASP active acknowledgement" [TRAFFIC_MODE?, ROUTING_CONTEXT?, INFO?]
        => "The ASP is now held to be active, and traffic may flow.";
    AspiaAck "ASPIA-ACK" TrafficMaintenance 4 "ASP inactive acknowledgement" [ROUTING_CONTEXT?, INFO?]
        => "The ASP is now held to be inactive, whether it asked or not.";
    RegReq "REG-REQ" KeyManagement 1 "Registration request" [ROUTING_KEY+]
        => "Asks the gateway for the traffic that matches a routing key.";
    RegRsp "REG-RSP" KeyManagement 2 "Registration response" [REGISTRATION_RESULT+]
        => "Gives each routing key its routing context, or says why not.";
    DeregReq "DEREG-REQ" KeyManagement 3 "Deregistration request" [ROUTING_CONTEXT!]
        => "Gives up routing keys that the sender registered.";
    DeregRsp "DEREG-RSP" KeyManagement 4 "Deregistration response" [DEREGISTRATION_RESULT+]
        => "Says of each routing context whether it was given up.";
}

impl Kind {
    fn description(self) -> &'static Description {
        &TABLE[self as usize]
    }

    /// By the two octets of the header.
    pub fn of(class: u8, code: u8) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| (kind.class() as u8, kind.code()) == (class, code))
    }

    /// The inverse of [`Self::name`].
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    /// As cards and ladders write it: `ASPUP-ACK`.
    pub fn name(self) -> &'static str {
        self.description().name
    }

    pub fn class(self) -> Class {
        self.description().class
    }

    /// Its message type within its class.
    pub fn code(self) -> u8 {
        self.description().code
    }

    /// Its name in full.
    pub fn title(self) -> &'static str {
        self.description().title
    }

    /// Its parameters, in the order of the RFC's figure.
    pub fn format(self) -> Format {
        self.description().format
    }

    /// What it is for, in a sentence or two.
    pub fn help(self) -> &'static str {
        self.description().help
    }
}

impl std::fmt::Display for Kind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}
