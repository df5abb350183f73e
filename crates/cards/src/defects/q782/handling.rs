//! Level 3 with discrimination, routing, flow control or link management wrong.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::level3::{PointTap, Transit};
use ss7lab_stack::mtp2::Indication;
use ss7lab_stack::mtp3::{Command, Primitive, Reason};
use ss7lab_wire::mtp3::{Kind, Label, Management, ManagementError, service};
use ss7lab_wire::time::Time;

use super::filters::*;
use crate::defects::point;

pub(super) const DEFECTS: &[Defect] = &[
    point("ignores-deactivate", "Keeps a link in service when told to deactivate it.", |_, it| {
        (!matches!(it, Transit::Command { command: Command::Deactivate, .. })).then_some(it)
    }),
    point("activates-one-link-only", "Activates only the first of several links that it is given.", |_, mut it| {
        if let Transit::Command { command: Command::Activate, links } = &mut it {
            links.truncate(1);
        }
        Some(it)
    }),
    point(
        "forgets-quick-activation",
        "Loses an activation that comes while the link is still changing over.",
        forgets_quick_activation,
    ),
    point("ignores-level-2-failure", "Does not notice when level 2 takes a link out of service.", |_, it| {
        (!matches!(it, Transit::Indication { indication: Indication::OutOfService(_), .. })).then_some(it)
    }),
    point("ignores-network-indicator", "Accepts the messages of any network.", |tap, it| {
        misread(it, |_, message| message.ni = tap.network_indicator)
    }),
    point("ignores-dpc", "Takes a message for an unknown point for its own.", |tap, it| {
        misread(it, |_, message| {
            if tap.topology.point_with(message.label.dpc).is_none() {
                message.label.dpc = own_code(tap);
            }
        })
    }),
    point("ignores-opc", "Takes a message from an unknown point for one from the adjacent point.", |tap, it| {
        misread(it, |link, message| {
            if tap.topology.point_with(message.label.opc).is_none() {
                message.label.opc = far_code(tap, link);
            }
        })
    }),
    point("ignores-service-indicator", "Gives a message for an unknown user part to the link test.", |_, it| {
        misread(it, |_, message| {
            if message.si > service::TESTING {
                message.si = service::LINK_TEST;
            }
        })
    }),
    point(
        "fails-on-unknown-heading",
        "Deactivates a link that brings a management message which it does not know.",
        fails_on_unknown_heading,
    ),
    point(
        "shares-by-one-bit",
        "Uses only the lowest bit of the SLS, and so only two links of four.",
        shares_by_one_bit,
    ),
    point("shares-no-linksets", "Sends by its second linkset all that should go by its third.", shares_no_linksets),
    point("hides-inaccessibility", "Does not tell its user parts that a destination is out of reach.", |_, it| {
        (!matches!(it, Transit::Up(Primitive::Pause(_)))).then_some(it)
    }),
    point("corrupts-long-transit", "Changes the last octet of a long message that it relays.", corrupts_long_transit),
    point("drops-transit-in-bulk", "Loses one in every thousand messages that it relays.", |tap, it| {
        let is_transit = matches!(&it, Transit::Out { message, .. } if message.label.opc != own_code(tap));
        tap.memory[0] += u64::from(is_transit);
        (!is_transit || !tap.memory[0].is_multiple_of(1000)).then_some(it)
    }),
    point("ignores-tfc", "Does not pass a congestion warning on to its user parts.", |tap, it| {
        ignore(tap, it, &[Kind::Tfc])
    }),
    point("never-sends-tfc", "Does not warn the origin of messages for a congested link.", |tap, it| {
        never_send(tap, it, &[Kind::Tfc])
    }),
    point("ignores-upu", "Does not tell a user part that its partner is down.", |tap, it| {
        ignore(tap, it, &[Kind::Upu])
    }),
    point("never-sends-upu", "Discards messages for a user part that is down, and says nothing.", |tap, it| {
        never_send(tap, it, &[Kind::Upu])
    }),
    point("tests-with-slc-zero", "Puts link code 0 in every link test message.", tests_with_slc_zero),
    point("never-answers-link-test", "Sends no SLTA.", |tap, it| never_send(tap, it, &[Kind::Slta])),
    point("skips-link-test", "Puts a link in service without testing it.", |tap, it| {
        let Some((link, label, test)) = sent(tap, &it, &[Kind::Sltm]) else { return Some(it) };
        let answer = Management::new(Kind::Slta).with_pattern(&test.pattern);
        tap.inject(Transit::In { link, message: message(tap, reversed(label), &answer) });
        None
    }),
    point(
        "accepts-any-pattern",
        "Does not compare the pattern that comes back with the one that it sent.",
        accepts_any_pattern,
    ),
    point("ignores-test-slc", "Does not look at the link code of a link test message.", |tap, it| {
        misread(it, |link, message| {
            if message.si == service::LINK_TEST {
                message.label.sls = tap.topology.links[link].slc;
            }
        })
    }),
    point("hides-failed-test", "Does not tell management that a link has failed its test.", |_, it| {
        hide(it, |reason| matches!(reason, Reason::TestFailed { .. }))
    }),
    point("stray-slta-fails-link", "Deactivates a link that brings an SLTA which it did not ask for.", |tap, it| {
        if let Transit::Reason(Reason::Unasked { kind: Kind::Slta, link }) = it {
            tap.inject(Transit::Command { command: Command::Deactivate, links: vec![link] });
        }
        Some(it)
    }),
];

fn forgets_quick_activation(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    let now = (tap.now - Time::START).as_nanos() as u64;
    match it {
        Transit::Command { command: Command::Deactivate, .. } => tap.memory[0] = now,
        Transit::Command { command: Command::Activate, .. } if tap.memory[0] == now => return None,
        _ => {}
    }
    Some(it)
}

fn fails_on_unknown_heading(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    if let Transit::In { link, message } = &it
        && matches!(message.management(), Some(Err(ManagementError::UnknownHeading(_))))
    {
        tap.inject(Transit::Command { command: Command::Deactivate, links: vec![*link] });
    }
    Some(it)
}

fn shares_by_one_bit(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    misroute(it, |link, message| {
        let links = linkset_of(tap, link);
        if links.len() == 4 && links[2..].contains(&link) { links[usize::from(message.label.sls & 1)] } else { link }
    })
}

fn shares_no_linksets(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    misroute(it, |link, _| {
        let (third, second) = (tap.topology.links_named("3-X"), tap.topology.links_named("2-X"));
        third
            .iter()
            .position(|&it| it == link)
            .filter(|_| third.len() > 1)
            .and_then(|at| second.get(at).copied())
            .unwrap_or(link)
    })
}

fn corrupts_long_transit(tap: &mut PointTap<'_>, mut it: Transit) -> Option<Transit> {
    if let Transit::Out { message, .. } = &mut it
        && let [start @ .., last] = &message.payload[..]
        && start.len() > 62
        && message.label.opc != own_code(tap)
    {
        message.payload = [start, &[!last]].concat().into();
    }
    Some(it)
}

fn tests_with_slc_zero(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    match sent(tap, &it, &[Kind::Sltm]) {
        Some((link, label, test)) => {
            Some(Transit::Out { link, message: message(tap, Label { sls: 0, ..label }, &test) })
        }
        None => Some(it),
    }
}

fn accepts_any_pattern(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    if let Some((.., test)) = sent(tap, &it, &[Kind::Sltm]) {
        tap.memory[0] = test.pattern.iter().fold(0, |all, &octet| all << 8 | u64::from(octet));
    }
    let Some((link, label, answer)) = received(tap, &it, &[Kind::Slta]) else { return Some(it) };
    Some(Transit::In {
        link,
        message: message(tap, label, &answer.with_pattern(&(tap.memory[0] as u32).to_be_bytes())),
    })
}
