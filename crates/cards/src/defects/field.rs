//! Faults reported from real networks, where no defect of another suite reproduces them.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::level3::{PointTap, Transit};
use ss7lab_sim::network::Passage;
use ss7lab_stack::mtp2::{Order, State};
use ss7lab_wire::mtp2::{Fsn, Kind};

use super::q781::filters::{misread, outgoing};
use super::q782::filters::misroute;
use super::{link, point, settings};

pub(super) const LEVEL_2: &[Defect] = &[
    link("misses-gap-in-fisu", "Looks for missing messages only when another MSU comes.", |tap, it| {
        misread(tap, it, |tap, unit| {
            if unit.kind() == Kind::Fisu {
                unit.sequence.fsn = tap.terminal.sequence().bsn;
            }
        })
    }),
    link("keeps-old-bsn", "Goes on sending its last BSN after a new alignment.", |tap, it| {
        if matches!(it, Passage::Order(Order::Start)) && tap.terminal.state() == State::OutOfService {
            tap.memory = tap.terminal.sequence().bsn.plus(1).get();
        }
        outgoing(tap, it, |tap, unit| unit.sequence.bsn = Fsn::new(unit.sequence.bsn.get() + tap.memory))
    }),
];

pub(super) const LEVEL_3: &[Defect] = &[
    settings("no-periodic-link-test", "Tests a link only when it comes into service.", "mtp3.slt-t2=48h"),
    point(
        "wrong-network-indicator",
        "Tests its links with the indicator of another network, as a national point in an international one.",
        wrong_network_indicator,
    ),
    point(
        "routes-start-available",
        "Gives its third linkset half the traffic of its second, though the third has never come up.",
        routes_start_available,
    ),
];

fn wrong_network_indicator(tap: &mut PointTap<'_>, mut it: Transit) -> Option<Transit> {
    if let Transit::Out { message, .. } = &mut it
        && message.si == ss7lab_wire::mtp3::service::LINK_TEST
    {
        message.ni = tap.network_indicator ^ 2;
    }
    Some(it)
}

fn routes_start_available(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    misroute(it, |link, message| {
        let (second, third) = (tap.topology.links_named("2-X"), tap.topology.links_named("3-X"));
        third
            .first()
            .copied()
            .filter(|_| second.len() > 1 && second.contains(&link) && message.label.sls % 2 == 1)
            .unwrap_or(link)
    })
}
