//! Why a call is released (Q.850).

use crate::code::codes;
use crate::field::Content;
use crate::typed::FieldValue;

codes! {
    /// A cause value of seven bits. Its top three are its class, which serves where the value is not known.
    Cause {
        UNALLOCATED_NUMBER = 1 "unallocated-number",
        NO_ROUTE = 3 "no-route",
        SEND_SPECIAL_INFORMATION_TONE = 4 "send-special-information-tone",
        NORMAL_CLEARING = 16 "normal-clearing",
        USER_BUSY = 17 "user-busy",
        NO_USER_RESPONDING = 18 "no-user-responding",
        NO_ANSWER = 19 "no-answer",
        CALL_REJECTED = 21 "call-rejected",
        NUMBER_CHANGED = 22 "number-changed",
        DESTINATION_OUT_OF_ORDER = 27 "destination-out-of-order",
        ADDRESS_INCOMPLETE = 28 "address-incomplete",
        NORMAL_UNSPECIFIED = 31 "normal-unspecified",
        NO_CIRCUIT = 34 "no-circuit",
        NETWORK_OUT_OF_ORDER = 38 "network-out-of-order",
        TEMPORARY_FAILURE = 41 "temporary-failure",
        SWITCH_CONGESTION = 42 "switch-congestion",
        CIRCUIT_UNAVAILABLE = 44 "circuit-unavailable",
        RESOURCE_UNAVAILABLE = 47 "resource-unavailable",
        BEARER_NOT_IMPLEMENTED = 65 "bearer-not-implemented",
        SERVICE_NOT_IMPLEMENTED = 79 "service-not-implemented",
        NOT_IN_CLOSED_USER_GROUP = 87 "not-in-closed-user-group",
        INCOMPATIBLE_DESTINATION = 88 "incompatible-destination",
        UNKNOWN_MESSAGE = 97 "unknown-message",
        UNKNOWN_PARAMETER = 99 "unknown-parameter",
        TIMER_EXPIRY = 102 "timer-expiry",
        PROTOCOL_ERROR = 111 "protocol-error",
        INTERWORKING = 127 "interworking",
    }
}

impl FieldValue for Cause {
    fn from_content(content: &Content) -> Option<Self> {
        u64::from_content(content)?.try_into().ok().map(Self)
    }

    fn into_content(self) -> Content {
        Content::Number(self.0.into())
    }
}
