//! The reasons of SCCP in words.

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sccp::{Kind, Management, ManagementKind, ReturnCause, subsystem};

use super::{Fate, PointStatus, Reason};
use crate::explain::{Explanation, Names, say};

impl Reason {
    /// Builds the sentence, with `names` for this point and the others.
    pub fn explain(&self, names: &dyn Names) -> Explanation {
        let (me, name) = (names.me(), |point| names.point(point));
        match *self {
            // Routing control.
            Self::Handling { from, translating, .. } => say!(
                "Q.714 §2.3",
                "SCCP at {me} takes the message from {}, and {}.",
                from.map_or("a user of its own".into(), name),
                if translating { "must translate its global title" } else { "has no title to translate" },
            ),
            Self::Translated { ref digits, to, ssn, relay, backup } => {
                let place = match ssn.filter(|_| !relay) {
                    Some(ssn) => format!("subsystem {ssn} at {}", name(to)),
                    None => name(to),
                };
                let why = if backup { "the backup, since the first choice cannot be used, " } else { "" };
                let next = if relay {
                    "The address stays a title, for that point to translate again."
                } else {
                    "From here the message is routed on its subsystem number."
                };
                say!("Q.714 §2.2", "{me} translates the title {digits} to {why}{place}. {next}").row(format!(
                    "{digits} → {}{}",
                    name(to),
                    if backup { " (backup)" } else { "" }
                ))
            }
            Self::Sent { to, kind } => {
                let message = match kind {
                    Kind::Udt { class: 1, .. } => {
                        "a class 1 UDT, with the SLS of those that it must stay in order with,"
                    }
                    Kind::Udt { .. } => "a class 0 UDT, with an SLS that shares the load,",
                    Kind::Udts(_) => "a UDTS",
                };
                say!("Q.714 §4.1", "{me} hands MTP {message} for {}.", name(to))
            }
            Self::ForLocalSubsystem => say!("Q.714 §2.3", "The message is for a subsystem at {me}."),
            Self::Delivered { ssn, kind } => say!(
                "Q.714 §2.3",
                "The message is for subsystem {ssn} at {me}, which gets it in {}.",
                if matches!(kind, Kind::Udts(_)) { "N-NOTICE" } else { "N-UNITDATA" },
            ),
            Self::RoutingFailed { cause, fate } => routing_failed(me, cause, fate),
            Self::SyntaxError { from, error } => {
                say!("Q.714 §4.3", "{me} discards an SCCP message from {}, since {error}.", name(from))
                    .row("SCCP syntax error")
            }

            // Management.
            Self::PointStatus { point, status } => point_status(me, &name(point), status),
            Self::LocalStatus { ssn, in_service } => say!(
                "Q.714 §5.3",
                "Subsystem {ssn} at {me} is now {}.",
                if in_service { "allowed" } else { "prohibited, and messages for it will be refused" }
            ),
            Self::RemoteStatus { point, ssn, in_service } => {
                let what = if ssn == subsystem::MANAGEMENT { "SCCP".into() } else { format!("subsystem {ssn}") };
                match in_service {
                    true => {
                        say!("Q.714 §5.3.3", "{me} marks {what} at {} as allowed, and stops testing it.", name(point))
                    }
                    false => say!(
                        "Q.714 §5.3.2",
                        "{me} marks {what} at {} as prohibited. It will use any backup, and test with SST until it is \
                         back.",
                        name(point)
                    ),
                }
            }
            Self::Telling { to, message, in_answer } => telling(names, to, message, in_answer),
            Self::ManagementIgnored(message) => ignored(me, message),
            Self::CoordinationAsked { from, ssn } => say!(
                "Q.714 §5.3.5",
                "The mate at {} wants to go out of service. {me} leaves the answer to subsystem {ssn}, and silence \
                 means no.",
                name(from)
            ),
            Self::Coordinated { ssn, granted: true } => say!(
                "Q.714 §5.3.5",
                "The mate will take over, so {me} announces subsystem {ssn} as prohibited. It still takes messages \
                 until it goes."
            ),
            Self::Coordinated { ssn, granted: false } => say!(
                "Q.714 §5.3.5",
                "No grant has come in T(coord.chg), so the request is denied and subsystem {ssn} at {me} stays in \
                 service."
            )
            .row("request denied"),
        }
    }
}

fn routing_failed(me: &str, cause: ReturnCause, fate: Fate) -> Explanation {
    let (brief, then) = match fate {
        Fate::Discarded => ("discarded", "The sender did not ask for it back, so it is discarded and nobody is told."),
        Fate::ReturnDiscarded => {
            ("UDTS discarded", "It is a UDTS already, and is discarded: a return is never returned.")
        }
        Fate::Returned => {
            ("returned", "The sender asked for it back, so it goes in a UDTS with its addresses swapped.")
        }
        Fate::Noticed => ("not sent", "Its user asked for it back, and gets N-NOTICE at once."),
    };
    say!("Q.714 §2.4, §4.2", "{me} cannot route the message: {}. {then}", obstacle(cause))
        .row(format!("{brief}: {cause}"))
}

fn obstacle(cause: ReturnCause) -> &'static str {
    match cause {
        ReturnCause::NO_TRANSLATION_FOR_NATURE => "it has no table for titles of that type",
        ReturnCause::NO_TRANSLATION_FOR_ADDRESS => "no line of its table fits those digits",
        ReturnCause::SUBSYSTEM_FAILURE => "the subsystem is prohibited",
        ReturnCause::UNEQUIPPED_USER => "it has no such subsystem",
        ReturnCause::NETWORK_FAILURE => "the destination, or its SCCP, cannot be reached",
        _ => "it does not fit in an MSU",
    }
}

fn point_status(me: &str, point: &str, status: PointStatus) -> Explanation {
    let sentence = match status {
        PointStatus::Accessible => format!("MTP can reach {point}, so {me} takes its subsystems to be allowed."),
        PointStatus::Inaccessible => {
            format!("MTP cannot reach {point}, so {me} sends nothing there and stops testing its subsystems.")
        }
        PointStatus::Congested => format!("The way to {point} is congested, and {me} tells its users."),
    };
    Explanation::new("Q.714 §5.2", sentence)
}

/// Why a message of SCCP management is sent.
fn telling(names: &dyn Names, to: PointCode, message: Management, in_answer: bool) -> Explanation {
    let Management { kind, ssn, point } = message;
    let (me, to, at) = (names.me(), names.point(to), names.point(point));
    match (kind, in_answer) {
        (ManagementKind::Ssp, true) => say!(
            "Q.714 §5.3.2",
            "{to} has sent a message for subsystem {ssn}, which is prohibited, so {me} tells it to stop."
        ),
        (ManagementKind::Ssa, true) => say!("Q.714 §5.3.4", "Subsystem {ssn} is in service, so {me} answers the test."),
        (ManagementKind::Ssp | ManagementKind::Ssa, false) => {
            say!("Q.714 §5.3.7", "{to} is concerned with subsystem {ssn}, so {me} tells it of the change at {at}.")
        }
        (ManagementKind::Sst, _) => {
            say!("Q.714 §5.3.4", "T(stat.info) has run out, so {me} asks whether subsystem {ssn} at {at} is back.")
        }
        (ManagementKind::Sor, _) => say!(
            "Q.714 §5.3.5",
            "Subsystem {ssn} wants to go out of service, so {me} asks its mate at {to} to take over."
        ),
        (ManagementKind::Sog, _) => {
            say!("Q.714 §5.3.5", "Subsystem {ssn} at {me} agrees to carry the traffic of its mate at {to}.")
        }
    }
}

fn ignored(me: &str, Management { kind, ssn, .. }: Management) -> Explanation {
    let why = match kind {
        ManagementKind::Ssp | ManagementKind::Ssa => "it says nothing that is new and can be used".into(),
        ManagementKind::Sst => format!("it has no subsystem {ssn} that is in service and staying so"),
        ManagementKind::Sor => format!("it has no subsystem {ssn} that is the sender's mate and free to take over"),
        ManagementKind::Sog => "it is waiting for no grant from that point".into(),
    };
    say!("Q.714 §5.3", "{me} does nothing about the {}: {why}.", kind.name()).row(format!("{} ignored", kind.name()))
}
