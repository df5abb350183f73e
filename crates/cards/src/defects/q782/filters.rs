//! The shapes that most level 3 filters take.

use ss7lab_sim::level3::{PointTap, Transit};
use ss7lab_stack::mtp3::Reason;
use ss7lab_wire::mtp3::{Kind, Label, Management, Message, PointCode, service};

/// The management message within, if it is of one of these kinds.
fn of_kind(message: &Message, kinds: &[Kind]) -> Option<Management> {
    message.management()?.ok().filter(|management| kinds.contains(&management.kind))
}

pub fn own_code(tap: &PointTap<'_>) -> PointCode {
    tap.topology.points[tap.point].code
}

pub fn far_code(tap: &PointTap<'_>, link: usize) -> PointCode {
    let ends = tap.topology.links[link].ends;
    tap.topology.points[ends[usize::from(ends[0] == tap.point)]].code
}

/// The links of the linkset that `link` is in.
pub fn linkset_of(tap: &PointTap<'_>, link: usize) -> Vec<usize> {
    let [one, other] = tap.topology.links[link].ends;
    tap.topology.links_between(one, other)
}

/// A management message of one of these kinds, coming in for this point.
pub fn received(tap: &PointTap<'_>, transit: &Transit, kinds: &[Kind]) -> Option<(usize, Label, Management)> {
    let Transit::In { link, message } = transit else { return None };
    Some((*link, message.label, of_kind(message, kinds).filter(|_| message.label.dpc == own_code(tap))?))
}

/// A management message of one of these kinds, going out from this point.
pub fn sent(tap: &PointTap<'_>, transit: &Transit, kinds: &[Kind]) -> Option<(usize, Label, Management)> {
    let Transit::Out { link, message } = transit else { return None };
    Some((*link, message.label, of_kind(message, kinds).filter(|_| message.label.opc == own_code(tap))?))
}

pub fn message(tap: &PointTap<'_>, label: Label, management: &Management) -> Message {
    Message { ni: tap.network_indicator, si: management.kind.service(), label, payload: management.to_payload() }
}

/// The label of an answer.
pub fn reversed(label: Label) -> Label {
    Label { dpc: label.opc, opc: label.dpc, ..label }
}

pub fn ignore(tap: &PointTap<'_>, transit: Transit, kinds: &[Kind]) -> Option<Transit> {
    received(tap, &transit, kinds).is_none().then_some(transit)
}

pub fn never_send(tap: &PointTap<'_>, transit: Transit, kinds: &[Kind]) -> Option<Transit> {
    sent(tap, &transit, kinds).is_none().then_some(transit)
}

pub fn hide(transit: Transit, is_hidden: fn(Reason) -> bool) -> Option<Transit> {
    (!matches!(transit, Transit::Reason(reason) if is_hidden(reason))).then_some(transit)
}

/// Changes each message that comes in.
pub fn misread(mut transit: Transit, change: impl FnOnce(usize, &mut Message)) -> Option<Transit> {
    if let Transit::In { link, message } = &mut transit {
        change(*link, message);
    }
    Some(transit)
}

/// Gives each user's message that goes out the link that `choose` says.
pub fn misroute(mut transit: Transit, choose: impl FnOnce(usize, &Message) -> usize) -> Option<Transit> {
    if let Transit::Out { link, message } = &mut transit
        && message.si > service::LINK_TEST
    {
        *link = choose(*link, message);
    }
    Some(transit)
}
