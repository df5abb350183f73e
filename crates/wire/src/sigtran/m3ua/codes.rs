//! The parameters that hold one code: each value's name and meaning.

use super::{Parameter, Tag};

/// A defined value of a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Code {
    pub value: u32,
    /// As cards write it.
    pub name: &'static str,
    pub help: &'static str,
}

/// A newtype over the parameter's 32 bits, since any value may come off a line.
macro_rules! codes {
    (
        $(#[$doc:meta])* $name:ident in $tag:ident { $($constant:ident = $value:literal $word:literal $help:literal,)+ }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            $(#[doc = $help] pub const $constant: Self = Self($value);)+
            /// Every value that the RFC defines.
            pub const ALL: &[Code] = &[$(Code { value: $value, name: $word, help: $help }),+];

            /// As cards write it. `None` for a value that the RFC does not define.
            pub fn name(self) -> Option<&'static str> {
                Self::ALL.iter().find(|code| code.value == self.0).map(|code| code.name)
            }

            /// The inverse of [`Self::name`].
            pub fn named(name: &str) -> Option<Self> {
                Self::ALL.iter().find(|code| code.name == name).map(|code| Self(code.value))
            }
        }

        /// In words, or as `code 9` if it has no name.
        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(&self.name().map_or_else(|| format!("code {}", self.0), words))
            }
        }

        impl From<$name> for Parameter {
            fn from(code: $name) -> Self {
                Self::number(Tag::$tag, code.0)
            }
        }
    };
}

/// `invalid-asp-id` as `invalid ASP ID`.
pub(super) fn words(name: &str) -> String {
    let word = |word: &str| if matches!(word, "as" | "asp" | "dpc" | "id") { word.to_uppercase() } else { word.into() };
    name.split('-').map(word).collect::<Vec<_>>().join(" ")
}

codes! {
    /// Why an ERR was sent (§3.8.1).
    ErrorCode in ERROR_CODE {
        INVALID_VERSION = 0x01 "invalid-version" "The receiver does not speak that version.",
        UNSUPPORTED_CLASS = 0x03 "unsupported-class" "The receiver does not know that class of message.",
        UNSUPPORTED_TYPE = 0x04 "unsupported-type" "The receiver knows the class, but not that message in it.",
        UNSUPPORTED_TRAFFIC_MODE = 0x05 "unsupported-traffic-mode" "The mode is unknown, or is not that of the AS.",
        UNEXPECTED_MESSAGE = 0x06 "unexpected-message" "The message is sound, but wrong in this state.",
        PROTOCOL_ERROR = 0x07 "protocol-error" "Something is amiss that no other code covers.",
        INVALID_STREAM = 0x09 "invalid-stream" "The message came on a stream where it does not belong.",
        MANAGEMENT_BLOCKING = 0x0d "management-blocking" "The operator has locked this ASP out.",
        ASP_ID_REQUIRED = 0x0e "asp-id-required" "The SGP wants an ASP identifier in ASP Up.",
        INVALID_ASP_ID = 0x0f "invalid-asp-id" "Another ASP already has that identifier.",
        INVALID_PARAMETER_VALUE = 0x11 "invalid-parameter-value" "A parameter holds a value that it may not.",
        PARAMETER_FIELD_ERROR = 0x12 "parameter-field-error" "A parameter has the wrong length.",
        UNEXPECTED_PARAMETER = 0x13 "unexpected-parameter" "A parameter does not belong in the message.",
        DESTINATION_STATUS_UNKNOWN = 0x14 "destination-status-unknown" "The gateway will not answer that audit.",
        INVALID_NETWORK_APPEARANCE = 0x15 "invalid-network-appearance" "No SS7 network has that number here.",
        MISSING_PARAMETER = 0x16 "missing-parameter" "A parameter that is needed is not there.",
        INVALID_ROUTING_CONTEXT = 0x19 "invalid-routing-context" "No AS has that routing context here.",
        NO_CONFIGURED_AS = 0x1a "no-configured-as" "There is no routing context, and no telling which AS is meant.",
    }
}

codes! {
    /// What a NTFY tells (§3.8.2): the status type in the high half, and the status information in the low.
    Status in STATUS {
        AS_INACTIVE = 0x1_0002 "as-inactive" "The AS has an ASP that is up, but none that takes traffic.",
        AS_ACTIVE = 0x1_0003 "as-active" "The AS takes traffic.",
        AS_PENDING = 0x1_0004 "as-pending" "The AS has lost its last active ASP, and its traffic is held for T(r).",
        INSUFFICIENT_ASPS = 0x2_0001 "insufficient-asps" "The AS needs another active ASP to bear its load.",
        ALTERNATE_ASP_ACTIVE = 0x2_0002 "alternate-asp-active" "Another ASP has taken over the receiver's traffic.",
        ASP_FAILURE = 0x2_0003 "asp-failure" "Another ASP of the AS has failed.",
    }
}

codes! {
    /// How the ASPs of an AS share its traffic (§3.7.1).
    TrafficMode in TRAFFIC_MODE {
        OVERRIDE = 1 "override" "One ASP takes all, and the last to become active displaces the one before.",
        LOADSHARE = 2 "loadshare" "Each message goes to one of the active ASPs.",
        BROADCAST = 3 "broadcast" "Each message goes to every active ASP.",
    }
}

codes! {
    /// What became of a routing key in a REG REQ (§3.6.2).
    RegistrationStatus in REGISTRATION_STATUS {
        REGISTERED = 0 "registered" "The key is registered, under the routing context given.",
        UNKNOWN = 1 "unknown" "It failed, and no reason is given.",
        INVALID_DPC = 2 "invalid-dpc" "The key's destination cannot be accepted.",
        INVALID_NETWORK_APPEARANCE = 3 "invalid-network-appearance" "No SS7 network has that number here.",
        INVALID_KEY = 4 "invalid-key" "The key is incomplete or makes no sense.",
        PERMISSION_DENIED = 5 "permission-denied" "This ASP may not register that key.",
        NOT_UNIQUE = 6 "not-unique" "The key overlaps another, so some message would match both.",
        NOT_PROVISIONED = 7 "not-provisioned" "The gateway takes only keys that its operator has set up.",
        INSUFFICIENT_RESOURCES = 8 "insufficient-resources" "The gateway has no room for another key.",
        UNSUPPORTED_FIELD = 9 "unsupported-field" "The gateway cannot route by one of the key's fields.",
        INVALID_TRAFFIC_MODE = 10 "invalid-traffic-mode" "The mode is unknown, or is not that of the AS.",
        CHANGE_REFUSED = 11 "change-refused" "The key of that routing context cannot be changed.",
        ALREADY_REGISTERED = 12 "already-registered" "This ASP has registered the same key before.",
    }
}

codes! {
    /// What became of a routing context in a DEREG REQ (§3.6.4).
    DeregistrationStatus in DEREGISTRATION_STATUS {
        DEREGISTERED = 0 "deregistered" "The ASP no longer serves that AS.",
        UNKNOWN = 1 "unknown" "It failed, and no reason is given.",
        INVALID_ROUTING_CONTEXT = 2 "invalid-routing-context" "No AS has that routing context here.",
        PERMISSION_DENIED = 3 "permission-denied" "This ASP may not leave that AS.",
        NOT_REGISTERED = 4 "not-registered" "This ASP is not registered for that AS.",
        ASP_ACTIVE = 5 "asp-active" "The ASP must become inactive for that AS first.",
    }
}
