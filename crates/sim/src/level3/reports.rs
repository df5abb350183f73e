//! What level 3 tells its users and its operator, as `reports` lines name it.

use ss7lab_stack::mtp3::{Discard, Primitive, Reason, RestartStep, Status, TestFault};
use ss7lab_wire::mtp3::{Kind as Message, PointCode};

use super::{measuring, messages};
use crate::level::{Param, Term};
use crate::value::{Fields, Kind, Value};

const LINK: Param = Param::new("link", Kind::Links, "The link concerned.").bare();
const DESTINATION: Param = Param::new("dest", Kind::PointCode, "The destination concerned.").bare();

pub(super) fn terms() -> Vec<Term> {
    let about_links = [
        ("link-available", "A link can carry traffic."),
        ("link-unavailable", "A link has left service, or is blocked or inhibited."),
        ("changeover-done", "The traffic of a link has moved off it."),
        ("unreasonable-fsn", "A changeover message gave a number that cannot be right."),
        ("unexpected-changeover", "A changeover order came for a link with no changeover under way."),
        ("changeback-unanswered", "Neither changeback declaration was acknowledged."),
        ("inhibited", "A link has been inhibited, by either end."),
        ("inhibit-refused", "A request to inhibit was refused, here or by the far end."),
        ("inhibit-abandoned", "A request to inhibit went unanswered twice."),
        ("uninhibited", "One end's inhibition of a link has been removed."),
        ("uninhibit-refused", "A request to uninhibit cannot be made."),
        ("uninhibit-abandoned", "A request to uninhibit went unanswered twice."),
        ("congestion", "A link has become congested."),
        ("congestion-over", "A link is no longer congested."),
    ];
    [
        Term::new("MTP-TRANSFER", "A message for the test user, other than test traffic.", messages::data_params()),
        Term::new("MTP-PAUSE", "A destination has become inaccessible.", [DESTINATION]),
        Term::new("MTP-RESUME", "A destination has become accessible.", [DESTINATION]),
        Term::new(
            "MTP-STATUS",
            "The way to a destination is congested, or a user part there is down.",
            [
                DESTINATION,
                Param::new("cause", Kind::Choice(&["congestion", "user-unavailable"]), "The cause."),
                Param::new("user", Kind::up_to(15), "The service indicator of the user part."),
            ],
        ),
        Term::new(
            "link-test-failed",
            "A link has failed its test twice.",
            [
                LINK,
                Param::new(
                    "cause",
                    Kind::Choice(&["no-answer", "point-code", "slc", "network-indicator", "pattern"]),
                    "What differs between the ends.",
                ),
            ],
        ),
        Term::new("forced-rerouting", "Traffic has been moved off a prohibited route.", [DESTINATION]),
        Term::new("unknown-destination", "A message came for a point that is not in the routing table.", [DESTINATION]),
        Term::new(
            "restart-expiry",
            "One of the timers of a restart has run out.",
            [Param::new("timer", Kind::Choice(&["T18", "T19", "T20", "T21"]), "The timer.").bare()],
        ),
        Term::new("invalid-message", "A message was discarded for naming an unknown point, link, user or heading.", []),
        measuring::report(),
    ]
    .into_iter()
    .chain(about_links.map(|(name, help)| Term::new(name, help, [LINK])))
    .collect()
}

fn about(destination: PointCode) -> Fields {
    Fields(vec![(DESTINATION.name, Value::Number(destination.0.into()))])
}

pub(super) fn of_primitive(primitive: &Primitive) -> (&'static str, Fields) {
    match *primitive {
        Primitive::Transfer(ref message) => {
            let mut fields = messages::describe(message).1;
            fields.0.retain(|(name, _)| !name.is_empty());
            ("MTP-TRANSFER", fields)
        }
        Primitive::Pause(destination) => ("MTP-PAUSE", about(destination)),
        Primitive::Resume(destination) => ("MTP-RESUME", about(destination)),
        Primitive::Status(destination, status) => {
            let mut fields = about(destination);
            match status {
                Status::Congested => fields.push("cause", Value::Word("congestion")),
                Status::UserUnavailable(si) => {
                    fields.0.extend([("cause", Value::Word("user-unavailable")), ("user", Value::Number(si.into()))]);
                }
            }
            ("MTP-STATUS", fields)
        }
    }
}

/// The maintenance indication that a reason amounts to, if any.
pub(super) fn of_reason(reason: Reason) -> Option<(&'static str, Fields)> {
    let (name, link) = match reason.in_basic_form() {
        Reason::LinkAvailable { link } => ("link-available", link),
        Reason::LinkDown { link, .. } | Reason::LinkSetAside { link } => ("link-unavailable", link),
        Reason::TestFailed { link, fault, again: false } => {
            let cause = match fault {
                TestFault::NoAnswer => "no-answer",
                TestFault::Origin { .. } | TestFault::Destination { .. } => "point-code",
                TestFault::LinkCode { .. } => "slc",
                TestFault::Network { .. } => "network-indicator",
                TestFault::Pattern => "pattern",
            };
            return Some((
                "link-test-failed",
                Fields(vec![(LINK.name, Value::set([link])), ("cause", Value::Word(cause))]),
            ));
        }
        Reason::ChangeoverDone { link, .. } => ("changeover-done", link),
        Reason::UnreasonableFsn { link, .. } => ("unreasonable-fsn", link),
        Reason::ChangeoverAnswered { link, under_way: false, .. } => ("unexpected-changeover", link),
        Reason::ChangebackUnanswered { link } => ("changeback-unanswered", link),
        Reason::Inhibited { link, .. } => ("inhibited", link),
        Reason::InhibitRefused { link, .. } => ("inhibit-refused", link),
        Reason::RequestAbandoned { kind: Message::Lin, link } => ("inhibit-abandoned", link),
        Reason::Uninhibited { link, was: true, .. } => ("uninhibited", link),
        Reason::UninhibitRefused { link, .. } => ("uninhibit-refused", link),
        Reason::RequestAbandoned { link, .. } => ("uninhibit-abandoned", link),
        Reason::Congestion { link, congested } => (if congested { "congestion" } else { "congestion-over" }, link),
        Reason::RestartExpiry(timer) | Reason::MtpRestart(RestartStep::Expired(timer)) => {
            return Some(("restart-expiry", Fields(vec![("timer", Value::Word(timer.name().name))])));
        }
        Reason::ForcedRerouting { destination, .. } => return Some(("forced-rerouting", about(destination))),
        Reason::Discarded(Discard::NoRoute { dpc, .. }) => return Some(("unknown-destination", about(dpc))),
        Reason::Discarded(
            Discard::Malformed(_)
            | Discard::UnknownOrigin { .. }
            | Discard::UnknownLink { .. }
            | Discard::UnknownDestination { .. }
            | Discard::NoSuchUser { .. }
            | Discard::WrongTest { .. },
        ) => return Some(("invalid-message", Fields::default())),
        _ => return None,
    };
    Some((name, Fields(vec![(LINK.name, Value::set([link]))])))
}
