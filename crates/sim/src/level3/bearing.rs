//! Which decisions of level 3 bear on which readings of a network.

use ss7lab_stack::mtp3;
use ss7lab_stack::timer::TimerName;
use ss7lab_wire::mtp3::PointCode;

use crate::bearing::Bearing::{self, Harms, Hinders, Sets};
use crate::bearing::{Inquiry, is_in_table};
use crate::bench::Subject;

/// The readings of test traffic, which any point on its way can spoil.
const OF_TRAFFIC: [&str; 10] = [
    "traffic",
    "sent",
    "received",
    "lost",
    "refused",
    "duplicated",
    "missequenced",
    "corrupted",
    "delay",
    "longest-delay",
];

pub(crate) fn bearing(inquiry: Inquiry<'_>, point: usize, reason: &mtp3::Reason) -> Option<Bearing> {
    let reason = &reason.in_basic_form();
    let is_for_another = inquiry.far().zip(destination_of(reason)).is_some_and(|(far, code)| far != code);
    if is_for_another {
        None
    } else if OF_TRAFFIC.contains(&inquiry.reading) && !matches!(inquiry.subject, Subject::Point(_)) {
        traffic(reason)
    } else {
        level3(inquiry.reading, reason).filter(|_| inquiry.is_at(point) && inquiry.is_on(link_of(reason)))
    }
}

/// Each timer of level 3 is a reading of its own name.
pub(crate) fn timer_bearing(inquiry: Inquiry<'_>, timer: &TimerName, instance: u32) -> Option<Bearing> {
    // T10 has its destination in the upper half, above the adjacent point.
    let is_for = |far: PointCode| instance == mtp3::Timer::T8(far).instance() || instance >> 16 == u32::from(far.0);
    let is_it = timer.layer == 3 && timer.name.eq_ignore_ascii_case(inquiry.reading);
    (is_it && inquiry.far().is_none_or(is_for)).then_some(Sets)
}

pub(crate) fn companions(inquiry: Inquiry<'_>) -> Vec<(Subject, &'static str)> {
    inquiry.beside(match (inquiry.subject, inquiry.reading) {
        (_, "traffic") => &["sent", "received", "lost", "duplicated", "missequenced"],
        (_, "received" | "lost" | "refused") => &["sent"],
        (Subject::Link(..), "state") => &["level2", "inhibited"],
        (_, "links" | "used" | "via") => &["accessible"],
        _ => &[],
    })
}

fn traffic(reason: &mtp3::Reason) -> Option<Bearing> {
    use mtp3::Reason::*;
    match reason {
        Discarded(_) | UnreasonableFsn { .. } | ChangeoverUnanswered { .. } | ChangebackUnanswered { .. } => {
            Some(Harms)
        }
        _ => moves_traffic(reason).then_some(Sets),
    }
}

fn moves_traffic(reason: &mtp3::Reason) -> bool {
    use mtp3::Reason::*;
    matches!(
        reason,
        LinkDown { .. }
            | LinkAvailable { .. }
            | ChangeoverOrdered { .. }
            | ChangeoverTimed { .. }
            | ChangeoverDone { .. }
            | ChangebackDeclared { .. }
            | ChangebackDone { .. }
            | ForcedRerouting { .. }
            | HeldForTimer(_)
            | ReleasedByTimer(_)
            | Accessibility { .. }
            | RoutesChanged { .. }
    )
}

fn level3(reading: &str, reason: &mtp3::Reason) -> Option<Bearing> {
    use mtp3::Reason::*;
    let is_of_link = reading == "state" || is_in_table(reading, &["2"]);
    let is_of_inhibiting = reading == "inhibited" || reading == "state" || is_in_table(reading, &["2"]);
    let is_of_routes = matches!(reading, "accessible" | "via" | "prohibited") || is_in_table(reading, &["4"]);
    let is_of_sharing =
        matches!(reading, "via" | "links" | "used" | "moves" | "spread" | "pause" | "changeback" | "held");
    Some(match reason {
        LinkDown { .. } if is_in_table(reading, &["1"]) => Sets,
        Aligning { .. } | LinkAvailable { .. } | LinkDown { .. } | LinkSetAside { .. } | Blocking { .. }
            if is_of_link =>
        {
            Sets
        }
        TestFailed { .. } | Testing { periodic: false, .. } if is_of_link => Hinders,
        Inhibited { .. } | Uninhibited { .. } if is_of_inhibiting => Sets,
        Requested { .. }
        | RequestAbandoned { .. }
        | InhibitRefused { .. }
        | UninhibitRefused { .. }
        | InhibitDenied { .. }
        | InhibitTestFailed { .. }
            if is_of_inhibiting =>
        {
            Hinders
        }
        Accessibility { .. } | RoutesChanged { .. } | RouteStatus { .. } if is_of_routes => Sets,
        LinkDown { .. } | AdjacentRestarting { .. } if is_of_routes && !is_of_sharing => Hinders,
        _ if is_of_sharing && moves_traffic(reason) => Sets,
        RouteStatus { .. }
        | Inhibited { .. }
        | Uninhibited { .. }
        | ChangeoverUnanswered { .. }
        | ChangebackUnanswered { .. }
            if is_of_sharing =>
        {
            Hinders
        }
        Congestion { .. } if reading == "congested" || is_in_table(reading, &["3"]) => Sets,
        Restarting { .. } | RestartExpiry(_) | AllowingRestart { .. } | MtpRestart(_) if reading == "restarting" => {
            Sets
        }
        Discarded(_) if reading == "discarded" || is_in_table(reading, &["5"]) => Sets,
        Discarded(_) if is_of_link || is_of_inhibiting || is_of_routes || is_of_sharing => Hinders,
        _ => return None,
    })
}

fn link_of(reason: &mtp3::Reason) -> Option<usize> {
    use mtp3::Reason::*;
    match *reason {
        Aligning { link, .. }
        | LinkAvailable { link }
        | LinkDown { link, .. }
        | LinkSetAside { link }
        | Blocking { link, .. }
        | TestFailed { link, .. }
        | Testing { link, .. }
        | Inhibited { link, .. }
        | Uninhibited { link, .. }
        | Requested { link, .. }
        | RequestAbandoned { link, .. }
        | InhibitRefused { link, .. }
        | UninhibitRefused { link, .. }
        | InhibitDenied { link }
        | InhibitTestFailed { link, .. }
        | Congestion { link, .. } => Some(link),
        _ => None,
    }
}

fn destination_of(reason: &mtp3::Reason) -> Option<PointCode> {
    use mtp3::Discard::{Inaccessible, NoRoute, Overtaken, QueueFull};
    use mtp3::Reason::*;
    match *reason {
        Accessibility { destination, .. }
        | RoutesChanged { destination, .. }
        | RouteStatus { destination, .. }
        | ForcedRerouting { destination, .. } => Some(destination),
        Discarded(NoRoute { dpc, .. } | Inaccessible { dpc } | QueueFull { dpc, .. } | Overtaken { dpc }) => Some(dpc),
        _ => None,
    }
}
