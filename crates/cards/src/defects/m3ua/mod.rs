//! Defects of M3UA as an ASP, as an IPSP, and where a gateway meets MTP3.

mod flaws;
mod sgp;

use flaws::*;
use ss7lab_sim::defect::{Defect, Flaw};
use ss7lab_sim::level3::M3uaFilter as Filter;
use ss7lab_stack::m3ua::{AspState, Role};
use ss7lab_wire::sigtran::m3ua::{ErrorCode, Kind, Tag, VERSION};

use super::settings;

/// The defects of suite `m3ua`.
pub const ALL: &[&[Defect]] =
    &[sgp::MAINTENANCE, sgp::ERRORS, sgp::TRAFFIC, sgp::KEYS, OF_STATES, OF_TRAFFIC, OF_GATEWAYS];

/// What an ASP gets wrong in keeping its state.
const OF_STATES: &[Defect] = &[
    filter(
        "m3ua-asks-in-version-2",
        "Sends the requests of an ASP with version 2 in the header.",
        &Filter(|_, it| sent(it, REQUESTS, |message| message.version = 2)),
    ),
    filter(
        "m3ua-leaves-without-aspdn",
        "Goes down without a word to the gateway.",
        &Filter(|_, it| unsent(it, &[Kind::Aspdn])),
    ),
    filter(
        "m3ua-asp-takes-any-version",
        "As an ASP, never looks at the version of a message.",
        &Filter(|tap, it| as_asp(tap, it, |it| received(it, Kind::ALL, |message| message.version = VERSION))),
    ),
    filter(
        "m3ua-asp-silent-on-unknown-type",
        "As an ASP, drops a message of an unknown type with no error.",
        &Filter(|tap, it| as_asp(tap, it, |it| no_error(it, ErrorCode::UNSUPPORTED_TYPE))),
    ),
    filter(
        "m3ua-asp-silent-on-unknown-class",
        "As an ASP, drops a message of an unknown class with no error.",
        &Filter(|tap, it| as_asp(tap, it, |it| no_error(it, ErrorCode::UNSUPPORTED_CLASS))),
    ),
    filter(
        "m3ua-asp-quotes-nothing",
        "As an ASP, sends errors with no diagnostic.",
        &Filter(|tap, it| as_asp(tap, it, |it| sent(it, &[Kind::Err], |message| message.remove(Tag::DIAGNOSTIC)))),
    ),
    filter(
        "m3ua-any-ack-brings-up",
        "Takes any acknowledgement for the one that its ASPUP awaits.",
        &Filter(|tap, it| any_ack(tap, it, AspState::Down, &[Kind::AspdnAck, Kind::AspacAck], Kind::AspupAck)),
    ),
    filter(
        "m3ua-any-ack-activates",
        "Takes a second ASPUP-ACK for the acknowledgement of its ASPAC.",
        &Filter(|tap, it| any_ack(tap, it, AspState::Inactive, &[Kind::AspupAck], Kind::AspacAck)),
    ),
    settings("m3ua-tack-too-short", "Repeats a request ten times too soon.", "m3ua.tack=200ms"),
    filter(
        "m3ua-asp-ignores-restart",
        "As an ASP, takes no notice when the gateway's SCTP restarts.",
        &Filter(|tap, it| no_restart(tap, it, Role::Asp)),
    ),
    filter(
        "m3ua-resumes-with-aspac",
        "Begins a new association with ASPAC, as if the gateway still held it to be up.",
        &Filter(resumes_with_aspac),
    ),
    filter(
        "m3ua-asp-names-wrong-context",
        "As an ASP, gives its own count of application servers as the routing context.",
        &Filter(|tap, it| as_asp(tap, it, |it| sent(it, Kind::ALL, wrong_context))),
    ),
    filter(
        "m3ua-asp-ignores-beat",
        "As an ASP, answers no heartbeat, since it sends none itself.",
        &Filter(|tap, it| as_asp(tap, it, |it| unheard(it, &[Kind::Beat]))),
    ),
    filter(
        "m3ua-asp-pads-beat-data",
        "As an ASP, returns a heartbeat's padding as part of its data.",
        &Filter(|tap, it| as_asp(tap, it, |it| sent(it, &[Kind::BeatAck], count_padding))),
    ),
    filter(
        "m3ua-asp-ignores-ntfy",
        "Takes no notice of NTFY, even when another ASP has taken over.",
        &Filter(|_, it| unheard(it, &[Kind::Ntfy])),
    ),
    filter(
        "m3ua-key-without-dpc",
        "Leaves the destination out of a routing key.",
        &Filter(|_, it| sent(it, &[Kind::RegReq], without_destination)),
    ),
    filter(
        "m3ua-never-deregisters",
        "Forgets a routing key, and leaves it registered at the gateway.",
        &Filter(|_, it| unsent(it, &[Kind::DeregReq])),
    ),
    filter(
        "m3ua-ipsp-never-answers",
        "As an IPSP, makes requests and answers none, as an ASP would.",
        &Filter(|tap, it| in_role(tap, it, Role::Ipsp, |it| unheard(it, REQUESTS))),
    ),
    filter(
        "m3ua-ipsp-wants-double-exchange",
        "As an IPSP, sends no DATA until the far end has sent an ASPAC of its own.",
        &Filter(wants_double_exchange),
    ),
    filter(
        "m3ua-ipsp-wants-single-exchange",
        "As an IPSP, always takes an ASPAC-ACK to mean that the far end is active too.",
        &Filter(wants_single_exchange),
    ),
];

/// What an ASP gets wrong in carrying traffic.
const OF_TRAFFIC: &[Defect] = &[
    filter(
        "m3ua-asp-data-without-context",
        "As an ASP, never names the routing context in DATA.",
        &Filter(|tap, it| {
            as_asp(tap, it, |it| sent(it, &[Kind::Data], |message| message.remove(Tag::ROUTING_CONTEXT)))
        }),
    ),
    filter(
        "m3ua-swaps-point-codes",
        "Writes the DPC before the OPC in DATA, as in a routing label.",
        &Filter(|_, it| sent(it, &[Kind::Data], swap_point_codes)),
    ),
    filter(
        "m3ua-asp-data-on-stream-0",
        "As an ASP, uses the SLS as the stream, and so sends some DATA on stream 0.",
        &Filter(|tap, it| as_asp(tap, it, sls_as_stream)),
    ),
    filter(
        "m3ua-asp-ignores-duna",
        "Goes on sending to a destination that is unavailable.",
        &Filter(|_, it| unheard(it, &[Kind::Duna])),
    ),
    filter(
        "m3ua-audits-wrong-point",
        "Writes the point code in DAUD with its low octet first.",
        &Filter(|_, it| sent(it, &[Kind::Daud], reverse_point_code)),
    ),
    filter(
        "m3ua-asp-ignores-mask",
        "As an ASP, takes every affected point code for one point, whatever its mask.",
        &Filter(|tap, it| as_asp(tap, it, |it| received(it, Kind::ALL, clear_masks))),
    ),
    filter(
        "m3ua-asp-refuses-masks",
        "As an ASP, answers any affected point code that has a mask with an error.",
        &Filter(|tap, it| as_asp(tap, it, refuse_masks)),
    ),
    filter(
        "m3ua-pauses-on-drst",
        "Takes a restricted destination for unavailable.",
        &Filter(|_, it| as_duna(it, Kind::Drst)),
    ),
    filter(
        "m3ua-pauses-on-scon",
        "Takes a congested destination for unavailable.",
        &Filter(|_, it| as_duna(it, Kind::Scon)),
    ),
    filter(
        "m3ua-pauses-on-dupu",
        "Takes a whole point for unavailable when one of its user parts is.",
        &Filter(|_, it| as_duna(it, Kind::Dupu)),
    ),
];

/// What a gateway gets wrong between its application servers and the SS7 network.
const OF_GATEWAYS: &[Defect] = &[
    filter("m3ua-gateway-keeps-duna", "Never sends DUNA.", &Filter(|_, it| unsent(it, &[Kind::Duna]))),
    filter("m3ua-gateway-keeps-dava", "Never sends DAVA.", &Filter(|_, it| unsent(it, &[Kind::Dava]))),
    filter("m3ua-gateway-keeps-scon", "Never sends SCON.", &Filter(|_, it| unsent(it, &[Kind::Scon]))),
    filter("m3ua-gateway-keeps-dupu", "Never sends DUPU.", &Filter(|_, it| unsent(it, &[Kind::Dupu]))),
    filter(
        "m3ua-gateway-hides-loss",
        "Does not tell its MTP that an application server has gone.",
        &Filter(|tap, it| in_role(tap, it, Role::Sgp, |it| (!is_loss(&it)).then_some(it))),
    ),
    filter(
        "m3ua-gateway-drops-in-silence",
        "Tells of a lost destination once, and then drops DATA for it with no DUNA.",
        &Filter(drops_in_silence),
    ),
    filter(
        "m3ua-shares-with-inactive-asp",
        "Acknowledges ASPIA, and goes on giving that ASP its traffic.",
        &Filter(shares_with_inactive_asp),
    ),
    filter(
        "m3ua-no-correlation-id",
        "Never marks a broadcast message for an ASP that has just joined.",
        &Filter(|_, it| sent(it, &[Kind::Data], |message| message.remove(Tag::CORRELATION_ID))),
    ),
    settings("m3ua-recovery-too-short", "Gives up a pending application server almost at once.", "m3ua.tr=200ms"),
    settings("m3ua-pending-for-ever", "Never gives up a pending application server.", "m3ua.tr=48h"),
    settings("m3ua-holds-nothing", "Drops the traffic of a pending application server.", "m3ua.queue=0"),
    filter(
        "m3ua-gateway-ignores-restart",
        "Holds an ASP to be active after its SCTP has restarted.",
        &Filter(|tap, it| no_restart(tap, it, Role::Sgp)),
    ),
];

const REQUESTS: &[Kind] = &[Kind::Aspup, Kind::Aspdn, Kind::Aspac, Kind::Aspia];

const fn filter(name: &'static str, description: &'static str, filter: &'static Filter) -> Defect {
    Defect { name, description, flaw: Flaw::Filter(filter) }
}
