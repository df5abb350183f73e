//! Every parameter that the lab reads (Q.763 §3), and a key for each of its fields.
//!
//! A parameter is added as a block of the table: its code, its title and its blank value, and then each field's
//! first bit, width, form, name in a card, name in Wireshark and help.

use std::marker::PhantomData;

use super::Form::{Digits, Flag, Number, Octets};
use super::{Cause, Field, Key, Parameter};
use crate::field::Layout;

macro_rules! parameters {
    ($($parameter:ident = $code:literal $title:literal $blank:tt {$(
        $constant:ident: $type:ty = $first_bit:literal + $bits:literal, $form:expr, $name:literal $key:literal
            $help:literal;
    )+})+) => {
        $(
            #[doc = concat!("The parameter \"", $title, "\".")]
            pub const $parameter: Parameter = Parameter { code: $code, title: $title, blank: &$blank };
            $(
                #[doc = $help]
                pub const $constant: Key<$type> = Key {
                    field: &Field {
                        parameter: &$parameter,
                        first_bit: $first_bit,
                        form: $form,
                        layout: Layout::new($name, $name, $key, $bits, $help),
                    },
                    holds: PhantomData,
                };
            )+
        )+
        pub(super) const PARAMETERS: &[&Parameter] = &[$(&$parameter),+];
        pub(super) const FIELDS: &[&Field] = &[$($($constant.field,)+)+];
    };
}

/// The [`CATEGORY`] of an ordinary subscriber.
pub const ORDINARY_CALL: u64 = 10;
/// The [`CATEGORY`] of a test call, which may use a blocked circuit.
pub const TEST_CALL: u64 = 13;

type Meanings = &'static [(u8, &'static str)];

const SATELLITES: Meanings = &[(0, "no satellite"), (1, "one satellite hop"), (2, "two satellite hops")];
const CHECKS: Meanings = &[(0, "no check"), (1, "check on this circuit"), (2, "check on a previous circuit")];
const END_TO_END: Meanings = &[(0, "none"), (1, "pass-along"), (2, "SCCP"), (3, "pass-along and SCCP")];
const PREFERENCES: Meanings = &[(0, "ISUP preferred"), (1, "ISUP not required"), (2, "ISUP required")];
const SCCP_METHODS: Meanings = &[(0, "not said"), (1, "connectionless"), (2, "connection-oriented"), (3, "both")];
const CATEGORIES: Meanings = &[
    (0, "unknown"),
    (1, "operator, French"),
    (2, "operator, English"),
    (3, "operator, German"),
    (4, "operator, Russian"),
    (5, "operator, Spanish"),
    (10, "ordinary subscriber"),
    (11, "subscriber with priority"),
    (12, "data call"),
    (13, "test call"),
    (15, "payphone"),
];
const MEDIA: Meanings = &[(0, "speech"), (2, "64 kbit/s unrestricted"), (3, "3.1 kHz audio")];
const NATURES: Meanings =
    &[(1, "subscriber number"), (2, "unknown"), (3, "national number"), (4, "international number")];
const PLANS: Meanings = &[(1, "E.164")];
const SCREENINGS: Meanings = &[(1, "given by the user, and verified"), (3, "given by the network")];
const PRESENTATIONS: Meanings = &[(0, "allowed"), (1, "restricted"), (2, "not available")];
const CHARGES: Meanings = &[(0, "not said"), (1, "no charge"), (2, "charge")];
const STATUSES: Meanings = &[(0, "not said"), (1, "subscriber free"), (2, "connect when free")];
const CALLED_CATEGORIES: Meanings = &[(0, "not said"), (1, "ordinary subscriber"), (2, "payphone")];
const LOCATIONS: Meanings = &[
    (0, "user"),
    (1, "private network, local user"),
    (2, "public network, local user"),
    (3, "transit network"),
    (4, "public network, remote user"),
    (5, "private network, remote user"),
    (7, "international network"),
    (10, "beyond an interworking point"),
];
const STANDARDS: Meanings = &[(0, "ITU-T"), (1, "ISO/IEC"), (2, "national"), (3, "the location's own")];
const EVENTS: Meanings = &[
    (1, "alerting"),
    (2, "progress"),
    (3, "in-band information"),
    (4, "forwarded on busy"),
    (5, "forwarded on no reply"),
    (6, "forwarded unconditionally"),
];

parameters! {
    TRANSMISSION_MEDIUM = 0x02 "Transmission medium requirement" [0] {
        MEDIUM: u64 = 0 + 8, Number(MEDIA), "medium" "isup.transmission_medium_requirement"
            "What the path must carry: 0 speech, 2 data at 64 kbit/s, 3 audio of 3.1 kHz.";
    }
    CALLED_PARTY_NUMBER = 0x04 "Called party number" [0, 0] {
        NATURE: u64 = 0 + 7, Number(NATURES), "nature" "isup.called_party_nature_of_address_indicator"
            "How much of the number is given: 1 subscriber, 3 national, 4 international.";
        PLAN: u64 = 12 + 3, Number(PLANS), "plan" "isup.numbering_plan_indicator"
            "The numbering plan: 1 is that of the telephone network.";
        NO_INTERNAL: bool = 15 + 1, Flag, "no-internal" "isup.inn_indicator"
            "The call may not be routed to a number that is internal to the network.";
        CALLED: String = 16 + 4, Digits, "digits" "isup.called"
            "The number called, four bits to a digit. F is ST: the number ends here.";
    }
    SUBSEQUENT_NUMBER = 0x05 "Subsequent number" [0] {
        SUBSEQUENT: String = 8 + 4, Digits, "digits" "isup.subsequent_number"
            "More digits of the number called. F is ST: the number ends here.";
    }
    NATURE_OF_CONNECTION = 0x06 "Nature of connection" [0] {
        SATELLITE: u64 = 0 + 2, Number(SATELLITES), "satellite" "isup.satellite_indicator"
            "How many satellite hops the connection has so far.";
        CONTINUITY: u64 = 2 + 2, Number(CHECKS), "continuity" "isup.continuity_check_indicator"
            "1 asks for a loop on this circuit, and 2 tells of a check on an earlier one.";
        OUTGOING_ECHO: bool = 4 + 1, Flag, "echo" "isup.echo_control_device_indicator"
            "The calling end has put in its half of the echo control.";
    }
    FORWARD_CALL = 0x07 "Forward call indicators" [0, 0] {
        INTERNATIONAL: bool = 0 + 1, Flag, "international" "isup.forw_call_natnl_inatnl_call_indicator"
            "The call is to be treated as an international one.";
        FORWARD_METHOD: u64 = 1 + 2, Number(END_TO_END), "end-to-end" "isup.forw_call_end_to_end_method_indicator"
            "How the two end exchanges can signal to each other directly.";
        FORWARD_INTERWORKING: bool = 3 + 1, Flag, "interworking" "isup.forw_call_interworking_indicator"
            "The call has met a signalling system other than No. 7.";
        FORWARD_INFORMATION: bool = 4 + 1, Flag, "information" "isup.forw_call_end_to_end_information_indicator"
            "The calling end has more to say, end to end.";
        FORWARD_ALL_ISUP: bool = 5 + 1, Flag, "all-isup" "isup.forw_call_isdn_user_part_indicator"
            "ISUP has been used all the way.";
        PREFERENCE: u64 = 6 + 2, Number(PREFERENCES), "preference" "isup.forw_call_preferences_indicator"
            "Whether the rest of the way must have ISUP: 0 preferred, 1 not required, 2 required.";
        FORWARD_ISDN_ACCESS: bool = 8 + 1, Flag, "isdn-access" "isup.forw_call_isdn_access_indicator"
            "The caller has an ISDN line.";
        FORWARD_SCCP: u64 = 9 + 2, Number(SCCP_METHODS), "sccp-method" "isup.forw_call_sccp_method_indicator"
            "Which service of SCCP can carry end-to-end signalling.";
    }
    CALLING_PARTYS_CATEGORY = 0x09 "Calling party's category" [0] {
        CATEGORY: u64 = 0 + 8, Number(CATEGORIES), "category" "isup.calling_partys_category"
            "Who is calling: 10 is an ordinary subscriber, 13 a test call.";
    }
    CALLING_PARTY_NUMBER = 0x0a "Calling party number" [0, 0] {
        CALLING_NATURE: u64 = 0 + 7, Number(NATURES), "calling-nature" "isup.calling_party_nature_of_address_indicator"
            "How much of the caller's number is given: 1 subscriber, 3 national, 4 international.";
        SCREENING: u64 = 8 + 2, Number(SCREENINGS), "screening" "isup.screening_indicator"
            "Who vouches for the caller's number: 3 is the network.";
        PRESENTATION: u64 = 10 + 2, Number(PRESENTATIONS), "presentation"
            "isup.address_presentation_restricted_indicator"
            "Whether the called party may see the caller's number: 0 yes, 1 no.";
        CALLING_PLAN: u64 = 12 + 3, Number(PLANS), "calling-plan" "isup.numbering_plan_indicator"
            "The numbering plan of the caller's number: 1 is that of the telephone network.";
        INCOMPLETE: bool = 15 + 1, Flag, "incomplete" "isup.ni_indicator"
            "Only part of the caller's number is known.";
        CALLING: String = 16 + 4, Digits, "calling" "isup.calling"
            "The caller's number.";
    }
    BACKWARD_CALL = 0x11 "Backward call indicators" [0, 0] {
        CHARGE: u64 = 0 + 2, Number(CHARGES), "charge" "isup.charge_indicator"
            "Whether the call is charged: 0 not said, 1 no, 2 yes.";
        STATUS: u64 = 2 + 2, Number(STATUSES), "called-status" "isup.called_partys_status_indicator"
            "1 says that the line called is free, and is being rung.";
        CALLED_CATEGORY: u64 = 4 + 2, Number(CALLED_CATEGORIES), "called-category"
            "isup.called_partys_category_indicator"
            "Who is called: 1 is an ordinary subscriber, 2 a payphone.";
        BACKWARD_METHOD: u64 = 6 + 2, Number(END_TO_END), "end-to-end" "isup.backw_call_end_to_end_method_indicator"
            "How the two end exchanges can signal to each other directly.";
        BACKWARD_INTERWORKING: bool = 8 + 1, Flag, "interworking" "isup.backw_call_interworking_indicator"
            "The call has met a signalling system other than No. 7.";
        BACKWARD_INFORMATION: bool = 9 + 1, Flag, "information" "isup.backw_call_end_to_end_information_indicator"
            "The called end has more to say, end to end.";
        BACKWARD_ALL_ISUP: bool = 10 + 1, Flag, "all-isup" "isup.backw_call_isdn_user_part_indicator"
            "ISUP has been used all the way.";
        HOLDING: bool = 11 + 1, Flag, "holding" "isup.backw_call_holding_indicator"
            "The called end asks that it may hold the call.";
        BACKWARD_ISDN_ACCESS: bool = 12 + 1, Flag, "isdn-access" "isup.backw_call_isdn_access_indicator"
            "The called party has an ISDN line.";
        INCOMING_ECHO: bool = 13 + 1, Flag, "echo" "isup.backw_call_echo_control_device_indicator"
            "The called end has put in its half of the echo control.";
        BACKWARD_SCCP: u64 = 14 + 2, Number(SCCP_METHODS), "sccp-method" "isup.backw_call_sccp_method_indicator"
            "Which service of SCCP can carry end-to-end signalling.";
    }
    CAUSE_INDICATORS = 0x12 "Cause indicators" [0x80, 0x80] {
        LOCATION: u64 = 0 + 4, Number(LOCATIONS), "location" "q931.cause_location"
            "Where the release began: 0 at the user, 2 in the user's own public network.";
        CODING: u64 = 5 + 2, Number(STANDARDS), "coding" "q931.coding_standard"
            "Whose list the cause is from: 0 is that of Q.850.";
        CAUSE: Cause = 8 + 7, Number(Cause::NAMES), "cause" "isup.cause_indicator"
            "Why the call is released, by its name or its number in Q.850. 16 is normal clearing.";
        DIAGNOSTIC: Vec<u8> = 16 + 8, Octets, "diagnostic" ""
            "More about the cause, in a form that depends on it.";
    }
    EVENT_INFORMATION = 0x24 "Event information" [0] {
        EVENT: u64 = 0 + 7, Number(EVENTS), "event" "isup.event_ind"
            "What has happened: 1 the bell rings, 2 progress, 3 there is something to hear.";
        EVENT_RESTRICTED: bool = 7 + 1, Flag, "restricted" "isup.event_presentation_restr_ind"
            "The caller must not be told of the event.";
    }
}
