//! Faults that go unnoticed, and ERRs that are wrong or missing.

use ss7lab_sim::defect::Defect;
use ss7lab_wire::sigtran::m3ua::{ErrorCode, Kind, Message, Tag, VERSION};

use super::{Filter, Tap, Transit, change, filter, leaving, no_error, omit};

pub(super) const DEFECTS: &[Defect] = &[
    filter("m3ua-sgp-accepts-any-version", "Never looks at the version in a header.", &Filter(accepts_any_version)),
    filter(
        "m3ua-sgp-ignores-unknown-classes",
        "Drops a message of a class that it lacks, and says nothing.",
        &Filter(|_, it| no_error(it, ErrorCode::UNSUPPORTED_CLASS)),
    ),
    filter(
        "m3ua-sgp-ignores-unknown-types",
        "Drops a message of a type that it lacks, and says nothing.",
        &Filter(|_, it| no_error(it, ErrorCode::UNSUPPORTED_TYPE)),
    ),
    filter(
        "m3ua-sgp-ignores-empty-data",
        "Drops a message that lacks a mandatory parameter, and says nothing.",
        &Filter(|_, it| no_error(it, ErrorCode::MISSING_PARAMETER)),
    ),
    filter(
        "m3ua-sgp-takes-type-for-class",
        "Refuses a whole class for one unknown type.",
        &Filter(takes_type_for_class),
    ),
    filter(
        "m3ua-sgp-never-quotes",
        "Leaves the offending message out of every ERR.",
        &Filter(|_, it| omit(it, Kind::Err, Tag::DIAGNOSTIC)),
    ),
    filter(
        "m3ua-sgp-error-without-context",
        "Refuses a routing context, and does not say which.",
        &Filter(|_, it| omit(it, Kind::Err, Tag::ROUTING_CONTEXT)),
    ),
    filter(
        "m3ua-sgp-ignores-traffic-mode",
        "Never looks at the traffic mode in ASPAC.",
        &Filter(|_, it| omit(it, Kind::Aspac, Tag::TRAFFIC_MODE)),
    ),
    filter(
        "m3ua-sgp-ignores-routing-context",
        "Takes every ASPAC and ASPIA to be for all that the ASP serves.",
        &Filter(|_, it| omit(omit(it, Kind::Aspac, Tag::ROUTING_CONTEXT)?, Kind::Aspia, Tag::ROUTING_CONTEXT)),
    ),
    filter(
        "m3ua-sgp-withdraws-asp-at-an-error",
        "Stops the traffic of an ASP that sends an unknown type.",
        &Filter(withdraws_asp_at_an_error),
    ),
];

fn accepts_any_version(_: &mut Tap<'_>, mut it: Transit) -> Option<Transit> {
    if let Transit::In { octets, .. } = &mut it
        && let [_, rest @ ..] = &octets[..]
    {
        *octets = [&[VERSION], rest].concat().into();
    }
    Some(it)
}

fn takes_type_for_class(_: &mut Tap<'_>, it: Transit) -> Option<Transit> {
    change(it, Kind::Err, |message| {
        if message.error_code() == Some(ErrorCode::UNSUPPORTED_TYPE) {
            message.set(ErrorCode::UNSUPPORTED_CLASS);
        }
    })
}

fn withdraws_asp_at_an_error(tap: &mut Tap<'_>, it: Transit) -> Option<Transit> {
    if let Some((link, error)) = leaving(&it, Kind::Err)
        && error.error_code() == Some(ErrorCode::UNSUPPORTED_TYPE)
    {
        tap.inject(Transit::In { link, stream: 0, octets: Message::new(Kind::Aspia).to_octets().into() });
    }
    Some(it)
}
