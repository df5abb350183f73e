//! The distribution of DATA, and the answers to audits.

use ss7lab_sim::defect::Defect;
use ss7lab_wire::mtp3::Routed;
use ss7lab_wire::sigtran::m3ua::{Kind, Message, Parameter, Status, Tag};

use super::{Filter, Tap, Transit, arriving, change, filter, leaving, unheard};

pub(super) const DEFECTS: &[Defect] = &[
    filter(
        "m3ua-sgp-passes-context-on",
        "Relays DATA under the routing context of its sender.",
        &Filter(passes_context_on),
    ),
    filter("m3ua-sgp-loses-sls", "Gives all DATA the SLS 0.", &Filter(loses_sls)),
    filter("m3ua-sgp-sends-data-on-stream-0", "Takes the SLS for the number of the stream.", &Filter(sls_as_stream)),
    filter("m3ua-sgp-takes-data-on-stream-0", "Never looks at the stream of DATA.", &Filter(takes_data_on_any_stream)),
    filter("m3ua-sgp-sends-data-twice", "Sends each DATA twice.", &Filter(sends_data_twice)),
    filter("m3ua-sgp-broadcasts-to-one", "Sends an AS's traffic to one ASP, in any mode.", &Filter(broadcasts_to_one)),
    filter(
        "m3ua-sgp-traffic-stays-after-override",
        "Tells an ASP that it is displaced, and goes on sending it the traffic.",
        &Filter(traffic_stays_after_override),
    ),
    filter("m3ua-sgp-ignores-audits", "Does not know DAUD.", &Filter(|_, it| unheard(it, &[Kind::Daud]))),
    filter(
        "m3ua-sgp-audits-first-point-only",
        "Reads only the first point of a DAUD.",
        &Filter(audits_first_point_only),
    ),
    filter(
        "m3ua-sgp-audit-omits-congestion",
        "Tells of congestion when it begins, but not in answer to an audit.",
        &Filter(|tap, it| answer_audit(tap, it, Kind::Scon, None)),
    ),
    filter(
        "m3ua-sgp-audit-omits-restriction",
        "Answers an audit of a restricted destination with DAVA.",
        &Filter(|tap, it| answer_audit(tap, it, Kind::Drst, Some(Kind::Dava))),
    ),
    filter(
        "m3ua-sgp-audit-always-available",
        "Answers an audit of an unavailable destination with DAVA.",
        &Filter(|tap, it| answer_audit(tap, it, Kind::Duna, Some(Kind::Dava))),
    ),
];

fn passes_context_on(tap: &mut Tap<'_>, it: Transit) -> Option<Transit> {
    if let Some((_, message)) = arriving(&it, Kind::Data) {
        tap.memory[0] = message.number(Tag::ROUTING_CONTEXT).unwrap_or(0).into();
        return Some(it);
    }
    match tap.memory[0] as u32 {
        0 => Some(it),
        context => change(it, Kind::Data, |message| message.set(Parameter::routing_contexts(&[context]))),
    }
}

fn loses_sls(_: &mut Tap<'_>, it: Transit) -> Option<Transit> {
    change(it, Kind::Data, |message| {
        if let Some(data) = message.protocol_data().map(|it| Parameter::protocol_data(Routed { sls: 0, ..it })) {
            message.set(data);
        }
    })
}

fn sls_as_stream(_: &mut Tap<'_>, mut it: Transit) -> Option<Transit> {
    let sls = leaving(&it, Kind::Data).and_then(|(_, message)| Some(message.protocol_data()?.sls));
    if let (Some(sls), Transit::Out { stream, .. }) = (sls, &mut it) {
        *stream = sls.into();
    }
    Some(it)
}

fn takes_data_on_any_stream(_: &mut Tap<'_>, mut it: Transit) -> Option<Transit> {
    if let (Some(_), Transit::In { stream, .. }) = (arriving(&it, Kind::Data), &mut it) {
        *stream = 1;
    }
    Some(it)
}

fn sends_data_twice(tap: &mut Tap<'_>, it: Transit) -> Option<Transit> {
    if leaving(&it, Kind::Data).is_some() {
        tap.inject(it.clone());
    }
    Some(it)
}

/// Only one DATA goes out for each message that comes in.
fn broadcasts_to_one(tap: &mut Tap<'_>, it: Transit) -> Option<Transit> {
    if matches!(it, Transit::In { .. } | Transit::Transfer { .. }) {
        tap.memory[0] = 0;
    } else if leaving(&it, Kind::Data).is_some() && std::mem::replace(&mut tap.memory[0], 1) == 1 {
        return None;
    }
    Some(it)
}

/// The memory holds the displaced ASP's link, plus one.
fn traffic_stays_after_override(tap: &mut Tap<'_>, mut it: Transit) -> Option<Transit> {
    let is_override = |(_, message): &(usize, Message)| message.status() == Some(Status::ALTERNATE_ASP_ACTIVE);
    if let Some((link, _)) = leaving(&it, Kind::Ntfy).filter(is_override) {
        tap.memory[0] = link as u64 + 1;
    } else if let (Some(_), Transit::Out { link, .. }) = (leaving(&it, Kind::Data), &mut it) {
        *link = (tap.memory[0] as usize).checked_sub(1).unwrap_or(*link);
    }
    Some(it)
}

fn audits_first_point_only(_: &mut Tap<'_>, it: Transit) -> Option<Transit> {
    change(it, Kind::Daud, |message| {
        let first = Vec::from_iter(message.affected_points().first().copied());
        message.set(Parameter::points(Tag::AFFECTED_POINTS, &first));
    })
}

/// Once there has been an audit, `right` is replaced by `wrong`, or by nothing.
fn answer_audit(tap: &mut Tap<'_>, it: Transit, right: Kind, wrong: Option<Kind>) -> Option<Transit> {
    tap.memory[0] |= u64::from(arriving(&it, Kind::Daud).is_some());
    if tap.memory[0] == 0 || leaving(&it, right).is_none() {
        return Some(it);
    }
    let code = wrong?.code();
    change(it, right, |message| message.code = code)
}
