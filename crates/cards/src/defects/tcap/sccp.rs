//! SCCP gone wrong.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::tcap::Passage;
use ss7lab_stack::mtp3::{Primitive, Status};
use ss7lab_stack::{sccp, tcap};
use ss7lab_wire::sccp::{GlobalTitle, Kind, Management, ManagementKind, ReturnCause};

use super::edits::Way::{In, Out};
use super::edits::*;
use super::filter;
use crate::defects::settings;

fn with_routing(passage: Passage, on_subsystem: bool) -> Vec<Passage> {
    edit_sccp(passage, Out, |it| it.called.route_on_subsystem = on_subsystem || it.called.title.is_none())
}

pub(super) const DEFECTS: &[Defect] = &[
    settings("never-tests-subsystems", "Never asks whether a prohibited subsystem is back.", "sccp.t-stat=48h"),
    settings("waits-for-ever-for-grant", "Takes a grant however long ago it asked.", "sccp.t-coord=48h"),
    settings(
        "answers-tests-while-leaving",
        "Calls a subsystem allowed although it has leave to go.",
        "sccp.t-ignore=0ms",
    ),
    filter(
        "swaps-subsystem-numbers",
        "Puts the called subsystem in the calling address, and the other way round.",
        |it| edit_sccp(it, Out, |it| std::mem::swap(&mut it.called.ssn, &mut it.calling.ssn)),
    ),
    filter("class-1-unordered", "Takes a new SLS for every message, even in class 1.", |mut it| {
        if let Passage::Out { sls, payload, .. } = &mut it {
            *sls = payload.iter().fold(0, |all: u8, &octet| all.wrapping_add(octet)) % 16
        }
        vec![it]
    }),
    filter("one-sls-for-all", "Sends every message with SLS 0, and so on one link.", |mut it| {
        if let Passage::Out { sls, .. } = &mut it {
            *sls = 0
        }
        vec![it]
    }),
    filter("never-returns", "Discards an undeliverable message although it was asked for back.", |it| {
        unless(it, |it| sccp_in(it, Out).is_some_and(|it| matches!(it.kind, Kind::Udts(_))))
    }),
    filter("returns-unasked", "Returns every undeliverable message, even a UDTS.", |it| {
        edit_sccp(it, In, |it| {
            if !ss7lab_wire::tcap::is_tcap(&it.data) {
                it.kind = Kind::Udt { class: 0, return_on_error: true }
            }
        })
    }),
    filter("wrong-return-cause", "Gives every UDTS the cause \"unqualified\".", |it| {
        edit_sccp(it, Out, |it| {
            if let Kind::Udts(cause) = &mut it.kind {
                *cause = ReturnCause::UNQUALIFIED
            }
        })
    }),
    filter("hides-notices", "Does not tell its user that a message has come back.", hides_notices),
    filter("title-never-final", "Leaves a translated address marked for routing on its title.", |it| {
        with_routing(it, false)
    }),
    filter(
        "title-always-final",
        "Marks an address for routing on subsystem while it has still to be translated.",
        |it| with_routing(it, true),
    ),
    filter("reads-four-digits", "Translates a title by its first four digits alone.", |it| {
        edit_sccp(it, In, |it| {
            let short = |title: &GlobalTitle| GlobalTitle::new(title.translation_type(), title.digits().get(..4)?);
            it.called.title = it.called.title.as_ref().and_then(short);
        })
    }),
    filter(
        "relays-without-origin",
        "Relays a title without making sure that the calling address has a point code.",
        relays_without_origin,
    ),
    filter("accepts-any-class", "Takes a UDT of a connection-oriented class for class 0.", |it| {
        edit_octets(it, In, |octets| {
            if let [0x09, 2..=15, rest @ ..] = octets { Some([&[0x09, 0], rest].concat().into()) } else { None }
        })
    }),
    filter("ignores-pause", "Goes on sending to a point that MTP cannot reach.", |it| {
        unless(it, |it| matches!(it, Passage::In(Primitive::Pause(_))))
    }),
    filter("ignores-user-unavailable", "Goes on sending to a point whose SCCP is down.", |it| {
        unless(it, |it| matches!(it, Passage::In(Primitive::Status(_, Status::UserUnavailable(_)))))
    }),
    filter("ignores-ssp", "Goes on sending to a prohibited subsystem.", |it| {
        drop_management(it, In, ManagementKind::Ssp)
    }),
    filter("ignores-ssa", "Never learns that a subsystem is back.", |it| drop_management(it, In, ManagementKind::Ssa)),
    filter("ignores-sst", "Does not answer a subsystem status test.", |it| {
        drop_management(it, In, ManagementKind::Sst)
    }),
    filter("ignores-sor", "Does not pass on its mate's request to go out of service.", |it| {
        drop_management(it, In, ManagementKind::Sor)
    }),
    filter("never-sends-ssp", "Tells nobody that a subsystem is prohibited.", |it| {
        drop_management(it, Out, ManagementKind::Ssp)
    }),
    filter("answers-every-sst", "Calls a subsystem allowed whenever it is asked.", |it| {
        let test = sccp_in(&it, In).and_then(|it| it.management()?.ok()).filter(|it| it.kind == ManagementKind::Sst);
        answered(it, test.map(|test| Management { kind: ManagementKind::Ssa, ..test }.to_octets()))
    }),
];

fn hides_notices(it: Passage) -> Vec<Passage> {
    unless(it, |it| {
        matches!(
            it,
            Passage::Notification(sccp::Indication::Notice { .. }) | Passage::Indication(tcap::Indication::Notice(_))
        )
    })
}

fn relays_without_origin(it: Passage) -> Vec<Passage> {
    edit_sccp(it, Out, |it| {
        it.calling.point.take_if(|_| it.called.title.is_some());
    })
}
