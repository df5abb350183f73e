//! Level 3 with inhibiting, flow control, route management or restart wrong.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::level3::{PointTap, Transit};
use ss7lab_stack::mtp3::{Command, Reason, Refusal};
use ss7lab_wire::mtp3::{Kind, Label, Management, Message, SPARE, service};

use super::filters::*;
use crate::defects::point;

/// A message with no fields, to the far end of a link and about it.
fn to_far_end(tap: &PointTap<'_>, link: usize, kind: Kind) -> Message {
    let sls = if kind.is_about_a_link() { tap.topology.links[link].slc } else { 0 };
    message(tap, Label { dpc: far_code(tap, link), opc: own_code(tap), sls }, &Management::new(kind))
}

pub(super) const DEFECTS: &[Defect] = &[
    point("ignores-lia", "Does not inhibit a link when the far end agrees.", |tap, it| ignore(tap, it, &[Kind::Lia])),
    point("ignores-lin", "Does not answer a request to inhibit.", |tap, it| ignore(tap, it, &[Kind::Lin])),
    point("ignores-lua", "Keeps a link inhibited when the far end has agreed to uninhibit it.", |tap, it| {
        ignore(tap, it, &[Kind::Lua])
    }),
    point("ignores-lun", "Does not answer a request to uninhibit.", |tap, it| ignore(tap, it, &[Kind::Lun])),
    point("ignores-lfu", "Does not uninhibit a link that the far end needs.", |tap, it| ignore(tap, it, &[Kind::Lfu])),
    point("never-sends-lfu", "Stays cut off rather than ask for a link that the far end has inhibited.", |tap, it| {
        never_send(tap, it, &[Kind::Lfu])
    }),
    point("ignores-inhibit-tests", "Takes no notice of LLT and LRT.", |tap, it| {
        ignore(tap, it, &[Kind::Llt, Kind::Lrt])
    }),
    point(
        "asks-to-inhibit-last-link",
        "Sends LIN for a link that it cannot do without, as soon as it can.",
        asks_to_inhibit_last_link,
    ),
    point(
        "uninhibits-unasked",
        "Uses an inhibited link again when it cannot reach the far end to uninhibit it.",
        uninhibits_unasked,
    ),
    point("hides-uninhibit-refusal", "Says nothing when it cannot uninhibit a link.", |_, it| {
        hide(it, |reason| matches!(reason, Reason::UninhibitRefused { .. }))
    }),
    point("never-denies-inhibit", "Answers LIA even for its last link.", never_denies_inhibit),
    point("takes-lid-for-lia", "Inhibits a link though the far end has denied that.", takes_lid_for_lia),
    point(
        "no-automatic-uninhibit",
        "Stays cut off rather than uninhibit a link with no operator's order.",
        no_automatic_uninhibit,
    ),
    point(
        "one-inhibit-flag",
        "Keeps one mark for both ends' inhibitions, so removing its own removes the other.",
        one_inhibit_flag,
    ),
    point(
        "deaf-on-inhibited-link",
        "Discards users' messages that arrive on an inhibited link.",
        deaf_on_inhibited_link,
    ),
    point(
        "odd-tfc-fails-link",
        "Deactivates a link that brings a TFC with spare bits or a link code set.",
        odd_tfc_fails_link,
    ),
    point(
        "upu-stops-all-traffic",
        "Sends no more users' messages on a link that has brought a UPU, whoever they are for.",
        upu_stops_all_traffic,
    ),
    point("ignores-tfp", "Goes on using a route that has been prohibited.", |tap, it| ignore(tap, it, &[Kind::Tfp])),
    point("ignores-tfa", "Does not go back to a route that has been allowed again.", |tap, it| {
        ignore(tap, it, &[Kind::Tfa])
    }),
    point("never-sends-tfp", "Does not tell its neighbours what it cannot reach.", |tap, it| {
        never_send(tap, it, &[Kind::Tfp])
    }),
    point("never-sends-tfa", "Does not tell its neighbours what it can reach again.", |tap, it| {
        never_send(tap, it, &[Kind::Tfa])
    }),
    point("ignores-rst", "Does not answer a route set test.", |tap, it| ignore(tap, it, &[Kind::Rst])),
    point("ignores-tra", "Waits out its restart timers though TRA has come.", |tap, it| ignore(tap, it, &[Kind::Tra])),
    point("never-sends-tra", "Leaves its neighbours to wait out T21.", |tap, it| never_send(tap, it, &[Kind::Tra])),
    point("restarts-at-every-link", "Sends TRA whenever a link becomes available.", |tap, it| {
        if let Transit::Reason(Reason::LinkAvailable { link }) = it {
            tap.inject(Transit::Out { link, message: to_far_end(tap, link, Kind::Tra) });
        }
        Some(it)
    }),
    point(
        "stray-tra-fails-link",
        "Deactivates a link that brings a TRA which it was not waiting for.",
        stray_tra_fails_link,
    ),
];

fn asks_to_inhibit_last_link(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    match it {
        Transit::Reason(Reason::InhibitRefused { link, refusal: Refusal::NoPath }) => {
            tap.memory[0] = link as u64 + 1;
            None
        }
        Transit::Reason(Reason::InhibitRefused { link, .. }) => {
            tap.inject(Transit::Out { link, message: to_far_end(tap, link, Kind::Lin) });
            None
        }
        Transit::Reason(Reason::LinkAvailable { link }) if tap.memory[0] == link as u64 + 1 => {
            tap.inject(Transit::Out { link, message: to_far_end(tap, link, Kind::Lin) });
            Some(it)
        }
        _ => Some(it),
    }
}

fn uninhibits_unasked(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    if let Transit::Reason(Reason::UninhibitRefused { link, refusal: Refusal::NoPath }) = it {
        tap.memory[0] = link as u64 + 1;
    }
    let inhibited = (tap.memory[0] as usize).checked_sub(1);
    misroute(it, |link, message| inhibited.filter(|_| message.label.sls % 2 == 1).unwrap_or(link))
}

fn never_denies_inhibit(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    match sent(tap, &it, &[Kind::Lid]) {
        Some((link, label, _)) => {
            Some(Transit::Out { link, message: message(tap, label, &Management::new(Kind::Lia)) })
        }
        None => Some(it),
    }
}

fn takes_lid_for_lia(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    match received(tap, &it, &[Kind::Lid]) {
        Some((link, label, _)) => Some(Transit::In { link, message: message(tap, label, &Management::new(Kind::Lia)) }),
        None => Some(it),
    }
}

fn no_automatic_uninhibit(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    let is_asked = matches!(it, Transit::Command { command: Command::Uninhibit, .. })
        || received(tap, &it, &[Kind::Lrt]).is_some();
    tap.memory[0] |= u64::from(is_asked);
    if tap.memory[0] == 1 { Some(it) } else { never_send(tap, it, &[Kind::Lun]) }
}

fn one_inhibit_flag(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    if let Some((link, label, _)) = received(tap, &it, &[Kind::Lua]) {
        tap.inject(Transit::In { link, message: message(tap, label, &Management::new(Kind::Lun)) });
    }
    Some(it)
}

fn deaf_on_inhibited_link(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    match &it {
        Transit::Reason(Reason::Inhibited { link, .. }) => tap.memory[0] = *link as u64 + 1,
        Transit::Reason(Reason::Uninhibited { .. }) => tap.memory[0] = 0,
        Transit::In { link, message } if tap.memory[0] == *link as u64 + 1 && message.si > service::LINK_TEST => {
            return None;
        }
        _ => {}
    }
    Some(it)
}

fn odd_tfc_fails_link(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    if let Some((link, label, warning)) = received(tap, &it, &[Kind::Tfc])
        && (label.sls != 0 || warning.get(SPARE) != Some(0))
    {
        tap.inject(Transit::Command { command: Command::Deactivate, links: vec![link] });
    }
    Some(it)
}

fn upu_stops_all_traffic(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    if let Some((link, ..)) = received(tap, &it, &[Kind::Upu]) {
        tap.memory[0] = link as u64 + 1;
    }
    let is_stopped = matches!(&it, Transit::Out { link, message }
        if tap.memory[0] == *link as u64 + 1 && message.si > service::LINK_TEST);
    (!is_stopped).then_some(it)
}

fn stray_tra_fails_link(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    if let Transit::Reason(Reason::RestartAllowed { awaited: false, .. }) = it {
        tap.inject(Transit::Command { command: Command::Deactivate, links: vec![tap.memory[0] as usize] });
    } else if let Some((link, ..)) = received(tap, &it, &[Kind::Tra]) {
        tap.memory[0] = link as u64;
    }
    Some(it)
}
