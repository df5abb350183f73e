//! The shapes that most level 3 filters take.

use ss7lab_sim::level3::{PointTap, Transit};
use ss7lab_stack::mtp3::Reason;
use ss7lab_wire::mtp3::{Kind, Label, Management, Message, PointCode, service};

/// The management message within, if it is of one of these kinds.
fn of_kind(message: &Message, kinds: &[Kind]) -> Option<Management> {
    message.management()?.ok().filter(|management| kinds.contains(&management.kind))
}

pub(crate) fn own_code(tap: &PointTap<'_>) -> PointCode {
    tap.topology.points[tap.point].code
}

/// The code of the point at the other end of `link`.
pub(crate) fn far_code(tap: &PointTap<'_>, link: usize) -> PointCode {
    let ends = tap.topology.links[link].ends;
    tap.topology.points[ends[usize::from(ends[0] == tap.point)]].code
}

/// The links of the linkset that `link` is in.
pub(crate) fn linkset_of(tap: &PointTap<'_>, link: usize) -> Vec<usize> {
    let [one, other] = tap.topology.links[link].ends;
    tap.topology.links_between(one, other)
}

/// A management message of one of these kinds, coming in for this point.
pub(crate) fn received(tap: &PointTap<'_>, transit: &Transit, kinds: &[Kind]) -> Option<(usize, Label, Management)> {
    let Transit::In { link, message } = transit else { return None };
    Some((*link, message.label, of_kind(message, kinds).filter(|_| message.label.dpc == own_code(tap))?))
}

/// A management message of one of these kinds, going out from this point.
pub(crate) fn sent(tap: &PointTap<'_>, transit: &Transit, kinds: &[Kind]) -> Option<(usize, Label, Management)> {
    let Transit::Out { link, message } = transit else { return None };
    Some((*link, message.label, of_kind(message, kinds).filter(|_| message.label.opc == own_code(tap))?))
}

/// Wraps a management message for the network that the point is in.
pub(crate) fn message(tap: &PointTap<'_>, label: Label, management: &Management) -> Message {
    Message { ni: tap.network_indicator, si: management.kind.service(), label, payload: management.to_payload() }
}

/// The label of an answer.
pub(crate) fn reversed(label: Label) -> Label {
    Label { dpc: label.opc, opc: label.dpc, ..label }
}

/// Drops what [`received`] would find. A message for another point is still relayed.
pub(crate) fn ignore(tap: &PointTap<'_>, transit: Transit, kinds: &[Kind]) -> Option<Transit> {
    received(tap, &transit, kinds).is_none().then_some(transit)
}

/// Drops what [`sent`] would find. Another point's message is still relayed.
pub(crate) fn never_send(tap: &PointTap<'_>, transit: Transit, kinds: &[Kind]) -> Option<Transit> {
    sent(tap, &transit, kinds).is_none().then_some(transit)
}

/// Keeps such reasons from management, while the procedure itself goes on.
pub(crate) fn hide(transit: Transit, is_hidden: fn(Reason) -> bool) -> Option<Transit> {
    (!matches!(transit, Transit::Reason(reason) if is_hidden(reason))).then_some(transit)
}

/// Changes each message that comes in.
pub(crate) fn misread(mut transit: Transit, change: impl FnOnce(usize, &mut Message)) -> Option<Transit> {
    if let Transit::In { link, message } = &mut transit {
        change(*link, message);
    }
    Some(transit)
}

/// Gives each user's message that goes out the link that `choose` says.
pub(crate) fn misroute(mut transit: Transit, choose: impl FnOnce(usize, &Message) -> usize) -> Option<Transit> {
    if let Transit::Out { link, message } = &mut transit
        && message.si > service::LINK_TEST
    {
        *link = choose(*link, message);
    }
    Some(transit)
}
