//! Which decisions bear on which readings, at every level.

use ss7lab_stack::explain::Reason;
use ss7lab_stack::{mtp2, mtp3, omap, sccp, tcap, tup};
use ss7lab_wire::mtp3::PointCode;

use crate::bench::Subject;
use crate::topology::Topology;
use crate::trace::Event;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bearing {
    /// It gives the reading its value.
    Sets,
    /// The same at the far end, for a reading that takes two.
    SetsAfar,
    /// It leaves the value as it was, where it might have changed.
    Hinders,
    /// It spoils a total, whatever happens afterwards.
    Harms,
}
use Bearing::{Harms, Hinders, Sets, SetsAfar};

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
const OF_BOTH_EXCHANGES: [&str; 7] =
    ["hears", "hears2", "speech", "speech2", "echo", "tone-returned", "tone-overheard"];

pub(super) fn bearing(subject: Subject, reading: &str, event: &Event, topology: &Topology) -> Option<Bearing> {
    let is_own = |point: &usize| subject.point() == Some(*point);
    let is_on = |link: Option<usize>| !matches!(subject, Subject::Link(_, own) if link.is_some_and(|it| it != own));
    let far = if let Subject::Pair(_, to) = subject { Some(topology.points[to].code) } else { None };
    let (point, link, reason) = match event {
        Event::Timer { point, link, timer, instance, .. } => {
            // T10 has its destination in the upper half, above the adjacent point.
            let is_for =
                |far: PointCode| *instance == mtp3::Timer::T8(far).instance() || instance >> 16 == u32::from(far.0);
            let is_it = timer.layer == 3 && timer.name.eq_ignore_ascii_case(reading) && far.is_none_or(is_for);
            return (is_it && is_own(point) && is_on(*link)).then_some(Sets);
        }
        Event::Reason { point, link, reason, .. } => (point, *link, reason),
        _ => return None,
    };
    let is_for = |code: Option<PointCode>| far.zip(code).is_none_or(|(far, code)| far == code);
    match reason {
        Reason::Mtp3(reason) if OF_TRAFFIC.contains(&reading) && !matches!(subject, Subject::Point(_)) => {
            traffic(reason).filter(|_| is_for(destination_of(reason)))
        }
        Reason::Tup(reason) if !is_own(point) && OF_BOTH_EXCHANGES.contains(&reading) => {
            telephony(reading, reason).filter(|it| *it == Sets).and(Some(SetsAfar))
        }
        _ if !is_own(point) || !is_on(link) => None,
        Reason::Mtp2(reason) => match (subject, reading) {
            (Subject::Link(..), "state") => None,
            (Subject::Link(..), "level2") => level2("state", reason),
            _ => level2(reading, reason),
        },
        Reason::Mtp3(reason) => {
            level3(reading, reason).filter(|_| is_on(link_of(reason)) && is_for(destination_of(reason)))
        }
        Reason::Tup(reason) => telephony(reading, reason),
        Reason::Sccp(reason) => connectionless(reading, reason, far),
        Reason::Tcap(_, reason) => transactions(reading, reason),
        Reason::Omap(reason) => operations(reading, reason),
        _ => None,
    }
}

/// Whether the reading is a measurement in one of these tables of Q.791.
fn is_in_table(reading: &str, tables: &[&str]) -> bool {
    reading.split_once('.').is_some_and(|(table, _)| tables.contains(&table))
}

fn level2(reading: &str, reason: &mtp2::Reason) -> Option<Bearing> {
    use mtp2::Reason::*;
    Some(match (reading, reason) {
        ("state", Entered { .. })
        | ("rtb" | "waiting", Sent { .. } | Acknowledged { .. } | Flushed { .. } | Entered { .. })
        | ("delivered" | "stale-fsn", Accepted { .. } | AcceptedWhileBusy { .. })
        | ("errors" | "corrupted" | "1.8", BadUnit { .. } | CountingStarted(_) | CountingEnded { .. })
        | ("errors", Entered { .. } | ProvingBegun { .. } | ProvingAborted { .. })
        | ("octet-counting", CountingStarted(_) | CountingEnded { .. })
        | ("lpo", LocalOutage(_))
        | ("rpo", RemoteOutage(_))
        | ("1.9", RetransmissionAsked { .. })
        | ("3.2", Resent { .. })
        | ("3.1" | "3.3", Sent { .. })
        | ("3.4" | "3.5", Accepted { .. }) => Sets,
        ("state" | "lpo" | "rpo", OrderIgnored { .. } | UnitIgnored { .. })
        | ("state", ProvingAborted { .. } | Discarded { .. })
        | ("rtb" | "waiting", Discarded { .. } | RetransmissionAsked { .. } | FarEndBusy { .. } | RemoteOutage(_))
        | ("delivered", Discarded { .. } | GapSeen { .. } | BadUnit { .. } | UnitIgnored { .. }) => Hinders,
        _ => return None,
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

fn telephony(reading: &str, reason: &tup::Reason) -> Option<Bearing> {
    use tup::Why::*;
    let is_of_check = reading.starts_with("tone-");
    let is_of_calls = OF_BOTH_EXCHANGES.contains(&reading)
        || matches!(reading, "circuit" | "all-idle" | "busy" | "alert")
        || reading.starts_with("cic");
    match reason.why {
        _ if !is_of_calls => None,
        Signalling { available: true } => None,
        Unreadable(_)
        | UnknownCircuit(_)
        | Stranger(_)
        | BadRange(_)
        | OrderIgnored
        | Discarded(..)
        | FirstOfTwo(_)
        | NoSecond(_)
        | Repeated { .. } => Some(Hinders),
        CheckBegun
        | CheckPassed
        | CheckFailed { .. }
        | ToneGone
        | Looped
        | FarCheckFailed
        | AwaitingContinuity { .. } => Some(Sets),
        _ => (!is_of_check).then_some(Sets),
    }
}

fn connectionless(reading: &str, reason: &sccp::Reason, far: Option<PointCode>) -> Option<Bearing> {
    use sccp::Reason::*;
    let is_of_status = reading == "subsystem" || is_in_table(reading, &["8"]);
    Some(match reason {
        LocalStatus { .. } | Coordinated { .. } if is_of_status && far.is_none() => Sets,
        RemoteStatus { point, .. } | PointStatus { point, .. } if is_of_status && far == Some(*point) => Sets,
        ManagementIgnored(_) if is_of_status => Hinders,
        RoutingFailed { .. } | SyntaxError { .. } if is_in_table(reading, &["7"]) => Sets,
        Handling { .. } | Translated { .. } | Sent { .. } | Delivered { .. } if is_in_table(reading, &["9"]) => Sets,
        RoutingFailed { .. } | SyntaxError { .. } if reading.starts_with("transaction") => Hinders,
        _ => return None,
    })
}

fn transactions(reading: &str, reason: &tcap::Reason) -> Option<Bearing> {
    use tcap::Reason::*;
    let (is_of_transaction, is_of_invocation) = (reading.starts_with("transaction"), reading.starts_with("invocation"));
    Some(match reason {
        Sent { .. }
        | Received { .. }
        | EndedLocally { .. }
        | GivenUp { .. }
        | Abnormal { ended: true, .. }
        | AbnormalDialogue { .. }
            if is_of_transaction =>
        {
            Sets
        }
        Damaged(_) | Abnormal { .. } | Returned(_) | Refused(_) if is_of_transaction => Hinders,
        Invocation { .. } if is_of_invocation => Sets,
        Malformed { .. }
        | Rejected { .. }
        | RejectReceived { .. }
        | LateReply(_)
        | Refused(_)
        | Damaged(_)
        | Abnormal { .. }
            if is_of_invocation =>
        {
            Hinders
        }
        Queued(_) | Sent { .. } | PendingDiscarded { .. } | Rejected { stored: true, .. } if reading == "pending" => {
            Sets
        }
        _ => return None,
    })
}

fn operations(reading: &str, reason: &omap::Reason) -> Option<Bearing> {
    use omap::Reason::*;
    Some(match (reading, reason) {
        ("tests", Begun { .. } | Following { .. } | Summed { .. }) | ("waiting-routes" | "logged", Ordered { .. }) => {
            Sets
        }
        ("tests", AlreadyTesting | UnexpectedResult { .. })
        | ("tests" | "waiting-routes" | "logged", NotSent { .. }) => Hinders,
        _ => return None,
    })
}
