//! The reasons of M3UA in words.

use ss7lab_wire::sigtran::m3ua::{DeregistrationStatus, Kind, MaskedPoint, RegistrationStatus};

use super::{AsState, AspState, Cause, Fault, LAYER, Loss, Reason, Start, Status};
use crate::explain::{Decision, Explanation, Names, say};

impl Decision for Reason {
    fn layer(&self) -> u8 {
        LAYER
    }

    fn explain(&self, names: &dyn Names) -> Explanation {
        let (me, name, link) = (names.me(), |point| names.point(point), |association| names.link(association));
        match *self {
            // This point as an ASP.
            Self::Starting { association, start } => say!(
                "RFC 4666 §4.3.3",
                "{me} has an association on {}, and is set to bring itself up {}.",
                link(association),
                if start == Start::Active { "and then go active" } else { "and then stand by" },
            ),
            Self::Asp { association, to, cause, .. } => {
                let means = match to {
                    AspState::Down => "It may send nothing but ASPUP until it is up again.",
                    AspState::Inactive => "It is up, but sends and receives no traffic.",
                    AspState::Active => "It may now send and receive traffic.",
                };
                say!(clause(cause), "{} {me} is {} on {}. {means}", because(cause), to.name(), link(association))
                    .row(format!("ASP {}", to.name()))
            }
            Self::Unanswered { request, is_repeated: true, .. } => say!(
                clause(Cause::Message(request)),
                "T(ack) has expired with no answer, so {me} repeats its {request}."
            )
            .remark("again"),
            Self::Unanswered { request, .. } => say!(
                clause(Cause::Message(request)),
                "T(ack) has expired with no answer to the {request}, so {me} tells its management that it has failed."
            )
            .row(format!("{request} unanswered")),
            Self::Declined { association, request } => say!(
                "RFC 4666 §4.2",
                "{me} is asked to send {request} on {}, which its role or its state there does not allow.",
                link(association)
            )
            .row(format!("cannot send {request}")),
            Self::Recovering { after, .. } => say!(
                clause(Cause::Message(after)),
                "{me} did not ask for that {after}. It takes the peer's word, and then works back to where it was."
            ),
            Self::SteppingIn { status, .. } => {
                say!("RFC 4666 §4.3.4.5", "{me} has been standing by. It hears \"{status}\", and chooses to go active.")
            }
            Self::Registered { status: RegistrationStatus::REGISTERED, context, .. }
            | Self::Registered { status: RegistrationStatus::ALREADY_REGISTERED, context, .. } => {
                say!("RFC 4666 §4.4.1", "{me} will name that key by routing context {context} from now on.")
            }
            Self::Registered { status, .. } => {
                say!("RFC 4666 §4.4.1", "{me}'s key is refused ({status}), so it has no context to go active in.")
            }
            Self::ErrorReceived { code, request: Some(request), .. } => {
                say!("RFC 4666 §3.8.1", "{me} takes the error \"{code}\" for the answer to its {request}.")
            }
            Self::ErrorReceived { code, .. } => {
                say!(
                    "RFC 4666 §3.8.1",
                    "{me} reports the error \"{code}\" to its management. An ERR is never answered."
                )
            }
            Self::Heard { association, affected, status } => {
                let so = if status == Status::Unavailable { " It will send nothing there that way." } else { "" };
                let (points, link) = (points(affected, names), link(association));
                say!("RFC 4666 §4.5.2", "{me} hears on {link} that {points} {}.{so}", standing(status))
            }
            Self::Auditing { .. } => {
                say!("RFC 4666 §4.5.3", "{me} has had no better news for a while, so it asks how those points stand.")
            }

            // The peer as one.
            Self::Peer { peer, to, cause, association, .. } => {
                let (peer, state) = (name(peer), to.name());
                say!(clause(cause), "{} {me} marks {peer} as {state} on {}.", because(cause), link(association))
                    .row(format!("ASP {peer} {state}"))
            }
            Self::Unchanged { request, .. } => say!(
                clause(Cause::Message(request)),
                "The {request} changes nothing, but {me} must acknowledge it: the sender may have missed an answer."
            ),
            Self::Blocked { association, is_blocked } => say!(
                "RFC 4666 §4.3.4.1",
                "{me}'s management {} the ASP on {}.",
                if is_blocked { "locks out" } else { "no longer locks out" },
                link(association)
            )
            .row(if is_blocked { "ASP blocked" } else { "ASP unblocked" }),
            Self::Overridden { association, by } => say!(
                "RFC 4666 §4.3.4.3",
                "The AS is in override mode, so {} takes its traffic. {me} tells the ASP on {} that it is inactive.",
                name(by),
                link(association)
            ),
            Self::PeerFailed { peer } => {
                say!("RFC 4666 §3.8.2", "{me} tells the other ASPs of the AS that {} has failed.", name(peer))
            }
            Self::Registering { status, context, .. } => match status {
                RegistrationStatus::REGISTERED => {
                    say!("RFC 4666 §4.4.1", "{me} accepts the key, and gives the ASP routing context {context} for it.")
                }
                RegistrationStatus::ALREADY_REGISTERED => {
                    say!("RFC 4666 §4.4.1", "The ASP has that key already, so {me} reminds it of context {context}.")
                }
                _ => {
                    let code = RegistrationStatus::ALL.iter().find(|it| it.value == status.0);
                    say!("RFC 4666 §4.4.1", "{me} refuses the key. {}", code.map_or("", |it| it.help))
                }
            },
            Self::Deregistering { status: DeregistrationStatus::DEREGISTERED, context, .. } => {
                say!("RFC 4666 §4.4.2", "{me} takes the ASP out of the AS with routing context {context}.")
            }
            Self::Deregistering { status, context, .. } => {
                let code = DeregistrationStatus::ALL.iter().find(|it| it.value == status.0);
                say!("RFC 4666 §4.4.2", "{me} will not deregister context {context}. {}", code.map_or("", |it| it.help))
            }

            // Application servers.
            Self::Server { dpc, from, to, .. } => {
                let why = match (from, to) {
                    (_, AsState::Down) => "none of its ASPs is up",
                    (AsState::Down, AsState::Inactive) => "it has an ASP that is up, but none that takes traffic",
                    (_, AsState::Inactive) => "an ASP is still up, but none takes traffic",
                    (AsState::Pending, _) => "an ASP has gone active before T(r) expired",
                    (_, AsState::Active) => "it has as many active ASPs as it needs",
                    (_, AsState::Pending) => "it has lost its last active ASP, and its traffic is held for T(r)",
                };
                say!("RFC 4666 §4.3.2", "At {me}, the AS for {} is now {}: {why}.", name(dpc), to.name()).row(format!(
                    "AS {} {}",
                    name(dpc),
                    to.name()
                ))
            }
            Self::Welcomed { dpc, state } => {
                say!("RFC 4666 §4.3.4.5", "{me} tells the newcomer that the AS for {} is {}.", name(dpc), state.name())
            }
            Self::TooFew { dpc, active, needed, is_told } => say!(
                "RFC 4666 §1.4.4.1",
                "The AS for {} needs {needed} active ASPs, and has {active}.{}",
                name(dpc),
                if is_told { " Those that are inactive are told." } else { "" }
            ),
            Self::Held { dpc } => {
                say!("RFC 4666 §4.3.2", "The AS for {} is pending, so {me} holds the message for it.", name(dpc))
                    .row("held")
            }
            Self::Released { dpc, count } => {
                say!("RFC 4666 §4.3.2", "{me} sends, in order, what it held for {}: {}.", name(dpc), messages(count))
            }
            Self::NotRecovered { dpc, count } => {
                let (dpc, lost) = (name(dpc), messages(count));
                let said =
                    say!("RFC 4666 §4.3.2", "T(r) has expired with no ASP active for {dpc}. {me} discards {lost}.");
                if count > 0 { said.row(format!("{lost} discarded")) } else { said }
            }
            Self::Relayed { dpc, context } => say!(
                "RFC 4666 §1.4.2.4",
                "The message for {} matches the key of routing context {context}, so {me} passes it to that AS.",
                name(dpc)
            ),
            Self::Discarded { dpc, loss } => {
                let (clause, why) = lost_because(loss);
                say!(clause, "{me} discards a message for {}: {why}.", name(dpc)).row("message discarded")
            }

            // Destinations, at a gateway.
            Self::Announcing { code, status } => {
                say!("RFC 4666 §4.5.1", "{} {}, and {me} tells the ASPs concerned.", name(code), standing(status))
            }
            Self::Briefing { code, status } => say!(
                "RFC 4666 §4.5.1",
                "{me} tells the newly active ASP that {} {}, which it could not otherwise know.",
                name(code),
                standing(status)
            ),
            Self::Audited { code, reach, congestion } => say!(
                "RFC 4666 §4.5.3",
                "{me} answers the audit: {} {}{}.",
                name(code),
                standing(reach),
                if congestion > 0 { ", and congested" } else { "" }
            ),
            Self::AuditedUnknown { affected } => {
                say!("RFC 4666 §4.5.3", "{me} knows nothing of {}, so it answers DUNA.", points(affected, names))
            }

            // Either end.
            Self::Beating => say!("RFC 4666 §4.3.4.6", "T(beat) has expired, so {me} asks if its peer is still there."),
            Self::Echoing => say!("RFC 4666 §4.3.4.6", "{me} answers the heartbeat, and returns its data unchanged."),
            Self::Silent { association } => say!(
                "RFC 4666 §4.3.4.6",
                "{me} has heard nothing on {} for twice T(beat), so it gives up the association.",
                link(association)
            )
            .row("peer silent"),
            Self::Refused { kind, fault, code, .. } => {
                let ((clause, why), what) = (wrong_because(fault), kind.map_or("message", Kind::name));
                match code {
                    Some(code) => say!(clause, "{me} answers the {what} with the error \"{code}\": {why}."),
                    None => say!(clause, "{me} discards the {what}: {why}.").row(format!("{what} discarded")),
                }
            }
        }
    }
}

fn clause(cause: Cause) -> &'static str {
    match cause {
        Cause::Message(Kind::Aspup | Kind::AspupAck) => "RFC 4666 §4.3.4.1",
        Cause::Message(Kind::Aspdn | Kind::AspdnAck) => "RFC 4666 §4.3.4.2",
        Cause::Message(Kind::Aspac | Kind::AspacAck | Kind::Ntfy) => "RFC 4666 §4.3.4.3",
        Cause::Message(Kind::Aspia | Kind::AspiaAck) => "RFC 4666 §4.3.4.4",
        Cause::Message(_) => "RFC 4666 §4.4",
        Cause::Lost | Cause::Restart => "RFC 4666 §4.3.3",
        Cause::Management => "RFC 4666 §4.7",
    }
}

fn because(cause: Cause) -> String {
    match cause {
        Cause::Message(kind) => format!("After the {kind},"),
        Cause::Lost => "The association has gone, so".into(),
        Cause::Restart => "The peer has restarted, so".into(),
        Cause::Management => "At its management's word,".into(),
    }
}

fn messages(count: usize) -> String {
    match count {
        0 => "nothing".into(),
        1 => "1 message".into(),
        _ => format!("{count} messages"),
    }
}

fn points(affected: MaskedPoint, names: &dyn Names) -> String {
    match (affected.single(), affected.mask) {
        (Some(code), _) => names.point(code),
        (None, 0) => format!("point {}", affected.code),
        (None, mask) => format!("every point that differs from {} only in the low {mask} bits", affected.code),
    }
}

fn standing(status: Status) -> String {
    match status {
        Status::UserUnavailable { user, .. } => format!("cannot take messages for user part {user}"),
        Status::Congested(Some(level @ 1..)) => format!("is congested, at level {level}"),
        _ => format!("is {}", status.name()),
    }
}

fn lost_because(loss: Loss) -> (&'static str, String) {
    let (clause, why) = match loss {
        Loss::NotActive => ("RFC 4666 §4.3.4.3", "traffic may go only once the ASP is active"),
        Loss::NoKey => ("RFC 4666 §1.4.2.4", "it matches no routing key"),
        Loss::Server(state) => return ("RFC 4666 §4.3.2", format!("its AS is {}", state.name())),
        Loss::QueueFull => ("RFC 4666 §4.3.2", "its AS is pending, and there is no room to hold more"),
        Loss::Unavailable => ("RFC 4666 §3.4.1", "that point is unavailable"),
        Loss::Management => ("RFC 4666 §1.4.3.2", "MTP3's management messages end at the gateway, and are never DATA"),
        Loss::TooLong => ("RFC 4666 §3.2", "it is too long for a parameter's 16 bits of length"),
    };
    (clause, why.into())
}

fn wrong_because(fault: Fault) -> (&'static str, String) {
    const ERRORS: &str = "RFC 4666 §3.8.1";
    match fault {
        Fault::Malformed(malformed) => (ERRORS, malformed.to_string()),
        Fault::Stream(0) => ("RFC 4666 §1.4.7", "DATA must not go on stream 0".into()),
        Fault::Stream(stream) => ("RFC 4666 §1.4.7", format!("it belongs on stream 0, and came on {stream}")),
        Fault::Parameter(tag) => (ERRORS, format!("the parameter \"{tag}\" does not belong in it, or is there twice")),
        Fault::NoRegistration => ("RFC 4666 §4.4.1", "registration is optional, and this point has none".into()),
        Fault::Role(role) => (ERRORS, format!("an {} sends that message, and never receives it", role.name())),
        Fault::Down => ("RFC 4666 §4.3.4.1", "the ASP is down, and must come up first".into()),
        Fault::Inactive | Fault::PeerIdle => ("RFC 4666 §4.3.4.3", "its sender is not active".into()),
        Fault::Idle => (ERRORS, "it is not active for that traffic".into()),
        Fault::Unasked => (ERRORS, "it answers no request that is under way".into()),
        Fault::UnaskedUp => ("RFC 4666 §4.3.4.1", "no ASPUP was sent".into()),
        Fault::UpWhenActive => ("RFC 4666 §4.3.4.1", "the ASP was active, and must have lost its state".into()),
        Fault::Blocked => ("RFC 4666 §4.3.4.1", "management has locked that ASP out".into()),
        Fault::IdRequired => (ERRORS, "every ASP must say which it is".into()),
        Fault::IdTaken(id) => (ERRORS, format!("another ASP has identifier {id}")),
        Fault::Appearance(appearance) => (ERRORS, format!("no network has appearance {appearance}")),
        Fault::Context(context) => (ERRORS, format!("the ASP is in no AS with routing context {context}")),
        Fault::ContextNeeded => (ERRORS, "it needs a routing context, to say which AS is meant".into()),
        Fault::NoServer => (ERRORS, "it has no routing context, and the ASP is in no AS".into()),
        Fault::Mode(mode) => ("RFC 4666 §4.3.4.3", format!("the AS cannot have the traffic mode \"{mode}\"")),
        Fault::Range => ("RFC 4666 §3.4.5", "a DUPU is about one point, with no mask".into()),
        Fault::Withheld => ("RFC 4666 §4.5.3", "it does not say how that destination stands".into()),
    }
}
