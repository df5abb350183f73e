//! Acknowledgements, notifications and heartbeats.

use ss7lab_sim::defect::Defect;
use ss7lab_stack::m3ua::{AspState, Event, Request};
use ss7lab_wire::sigtran::m3ua::{ErrorCode, Kind, Message, Status, Tag};

use super::{Filter, Tap, Transit, arriving, count_padding, filter, leaving, omit, send, sent, unheard, unsent};

pub(super) const DEFECTS: &[Defect] = &[
    filter(
        "m3ua-sgp-never-acknowledges-aspup",
        "Marks an ASP as up, and does not say so.",
        &Filter(|_, it| unsent(it, &[Kind::AspupAck])),
    ),
    filter(
        "m3ua-sgp-never-acknowledges-aspdn",
        "Marks an ASP as down first, and then will send it nothing.",
        &Filter(|_, it| unsent(it, &[Kind::AspdnAck])),
    ),
    filter(
        "m3ua-sgp-never-acknowledges-aspac",
        "Thinks that the NTFY is answer enough to ASPAC.",
        &Filter(|_, it| unsent(it, &[Kind::AspacAck])),
    ),
    filter(
        "m3ua-sgp-never-acknowledges-aspia",
        "Thinks that the NTFY is answer enough to ASPIA.",
        &Filter(|_, it| unsent(it, &[Kind::AspiaAck])),
    ),
    filter(
        "m3ua-sgp-acknowledges-without-mode",
        "Leaves the traffic mode out of ASPAC-ACK.",
        &Filter(|_, it| omit(it, Kind::AspacAck, Tag::TRAFFIC_MODE)),
    ),
    filter(
        "m3ua-sgp-acknowledges-without-context",
        "Leaves the routing context out of ASPAC-ACK.",
        &Filter(|_, it| omit(it, Kind::AspacAck, Tag::ROUTING_CONTEXT)),
    ),
    filter(
        "m3ua-sgp-ignores-lockout",
        "Takes an ASP that its operator has barred.",
        &Filter(|_, it| (!matches!(it, Transit::Request { request: Request::Block(_), .. })).then_some(it)),
    ),
    filter(
        "m3ua-sgp-misses-lost-association",
        "Goes on believing in an ASP whose association has ended.",
        &Filter(|_, it| (!matches!(it, Transit::Association { event: Event::Down, .. })).then_some(it)),
    ),
    filter(
        "m3ua-sgp-activates-asp-that-is-down",
        "Acknowledges an ASPAC that no ASPUP came before.",
        &Filter(|tap, it| only_answer(tap, it, Kind::Aspac, AspState::Down, Some(Message::new(Kind::AspacAck)))),
    ),
    filter(
        "m3ua-sgp-stays-active-after-aspup",
        "Takes an active ASP's ASPUP for a mere repeat.",
        &Filter(|tap, it| only_answer(tap, it, Kind::Aspup, AspState::Active, Some(Message::new(Kind::AspupAck)))),
    ),
    filter(
        "m3ua-sgp-refuses-second-aspup",
        "Answers a repeated ASPUP with an error.",
        &Filter(|tap, it| only_answer(tap, it, Kind::Aspup, AspState::Inactive, Some(unexpected()))),
    ),
    filter(
        "m3ua-sgp-refuses-second-aspac",
        "Answers a repeated ASPAC with an error.",
        &Filter(|tap, it| only_answer(tap, it, Kind::Aspac, AspState::Active, Some(unexpected()))),
    ),
    filter(
        "m3ua-sgp-ignores-aspdn-when-down",
        "Acknowledges ASPDN only if it changes something.",
        &Filter(|tap, it| only_answer(tap, it, Kind::Aspdn, AspState::Down, None)),
    ),
    filter(
        "m3ua-sgp-ignores-aspia-when-inactive",
        "Acknowledges ASPIA only if it changes something.",
        &Filter(|tap, it| only_answer(tap, it, Kind::Aspia, AspState::Inactive, None)),
    ),
    filter(
        "m3ua-sgp-never-notifies-inactive",
        "Does not say that an AS has become inactive.",
        &Filter(|_, it| never_notify(it, Status::AS_INACTIVE)),
    ),
    filter(
        "m3ua-sgp-never-notifies-active",
        "Does not say that an AS has become active.",
        &Filter(|_, it| never_notify(it, Status::AS_ACTIVE)),
    ),
    filter(
        "m3ua-sgp-never-notifies-pending",
        "Does not say that an AS has lost its last active ASP.",
        &Filter(|_, it| never_notify(it, Status::AS_PENDING)),
    ),
    filter(
        "m3ua-sgp-overrides-in-silence",
        "Moves the traffic to a new ASP, and does not tell the old one.",
        &Filter(|_, it| never_notify(it, Status::ALTERNATE_ASP_ACTIVE)),
    ),
    filter(
        "m3ua-sgp-notifies-without-asp-id",
        "Never says which ASP a NTFY is about.",
        &Filter(|_, it| omit(it, Kind::Ntfy, Tag::ASP_ID)),
    ),
    filter(
        "m3ua-sgp-notifies-before-acknowledging",
        "Tells of an AS's new state before it answers the ASPUP or ASPAC that caused it.",
        &Filter(notifies_before_acknowledging),
    ),
    filter(
        "m3ua-sgp-pending-at-any-withdrawal",
        "Tells the ASPs that have had traffic that the AS is pending, when any one ASP withdraws.",
        &Filter(pending_at_any_withdrawal),
    ),
    filter(
        "m3ua-sgp-ignores-beat",
        "Sends no heartbeats, and answers none.",
        &Filter(|_, it| unheard(it, &[Kind::Beat])),
    ),
    filter(
        "m3ua-sgp-echoes-padding",
        "Counts the padding of a heartbeat's data as part of it.",
        &Filter(|_, it| sent(it, &[Kind::BeatAck], count_padding)),
    ),
];

fn unexpected() -> Message {
    Message::new(Kind::Err).with(ErrorCode::UNEXPECTED_MESSAGE)
}

/// A request from an ASP in that state gets `answer`, and has no other effect.
fn only_answer(tap: &Tap<'_>, it: Transit, kind: Kind, state: AspState, answer: Option<Message>) -> Option<Transit> {
    match arriving(&it, kind).filter(|&(link, _)| tap.node.peer_state(link) == state) {
        Some((link, _)) => answer.map(|answer| send(link, &answer)),
        None => Some(it),
    }
}

fn never_notify(it: Transit, status: Status) -> Option<Transit> {
    leaving(&it, Kind::Ntfy).is_none_or(|(_, message)| message.status() != Some(status)).then_some(it)
}

fn notifies_before_acknowledging(tap: &mut Tap<'_>, it: Transit) -> Option<Transit> {
    for (kind, status) in [(Kind::AspupAck, Status::AS_INACTIVE), (Kind::AspacAck, Status::AS_ACTIVE)] {
        if let Some((link, _)) = leaving(&it, kind) {
            tap.inject(it);
            tap.memory[0] = status.0.into();
            return Some(send(link, &Message::new(Kind::Ntfy).with(status)));
        }
    }
    never_notify(it, Status(tap.memory[0] as u32))
}

fn pending_at_any_withdrawal(tap: &mut Tap<'_>, it: Transit) -> Option<Transit> {
    if let Some((link, _)) = leaving(&it, Kind::Data) {
        tap.memory[0] |= 1 << (link % 64);
    } else if leaving(&it, Kind::AspiaAck).is_some() {
        let links = tap.memory[0];
        for link in (0..64).filter(|link| links >> link & 1 == 1) {
            tap.inject(send(link, &Message::new(Kind::Ntfy).with(Status::AS_PENDING)));
        }
    }
    Some(it)
}
