//! What the filters do to the messages that pass them.

use ss7lab_sim::level3::M3uaTap as Tap;
use ss7lab_sim::level3::M3uaTransit::{self as Transit, Association, Destination, In, Out};
use ss7lab_stack::m3ua::{AspState, Event, Indication, Role, Status};
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::Routed;
use ss7lab_wire::sigtran::m3ua::{ErrorCode, Kind, MaskedPoint, Message, Parameter, Tag};

fn is_one_of(octets: &[u8], kinds: &[Kind]) -> bool {
    Message::kind_of(octets).is_some_and(|kind| kinds.contains(&kind))
}

/// Applies `flaw` only on an association where the point has this role.
pub(super) fn in_role(
    tap: &Tap<'_>,
    transit: Transit,
    role: Role,
    flaw: fn(Transit) -> Option<Transit>,
) -> Option<Transit> {
    match transit {
        In { link, .. }
        | Out { link, .. }
        | Association { link, .. }
        | Transit::Up(Indication::Carrying { association: link, .. })
            if tap.node.role(link) == Some(role) =>
        {
            flaw(transit)
        }
        _ => Some(transit),
    }
}

pub(super) fn as_asp(tap: &Tap<'_>, transit: Transit, flaw: fn(Transit) -> Option<Transit>) -> Option<Transit> {
    in_role(tap, transit, Role::Asp, flaw)
}

fn changed(octets: &mut Octets, kinds: &[Kind], change: &dyn Fn(&mut Message)) {
    if let Some(mut message) = Message::parse(octets).ok().filter(|_| is_one_of(octets, kinds)) {
        change(&mut message);
        *octets = message.to_octets().into();
    }
}

pub(super) fn sent(mut transit: Transit, kinds: &[Kind], change: fn(&mut Message)) -> Option<Transit> {
    if let Out { octets, .. } = &mut transit {
        changed(octets, kinds, &change);
    }
    Some(transit)
}

pub(super) fn received(mut transit: Transit, kinds: &[Kind], change: impl Fn(&mut Message)) -> Option<Transit> {
    if let In { octets, .. } = &mut transit {
        changed(octets, kinds, &change);
    }
    Some(transit)
}

pub(super) fn unsent(transit: Transit, kinds: &[Kind]) -> Option<Transit> {
    Some(transit).filter(|it| !matches!(it, Out { octets, .. } if is_one_of(octets, kinds)))
}

pub(super) fn unheard(transit: Transit, kinds: &[Kind]) -> Option<Transit> {
    Some(transit).filter(|it| !matches!(it, In { octets, .. } if is_one_of(octets, kinds)))
}

pub(super) fn no_error(transit: Transit, code: ErrorCode) -> Option<Transit> {
    let has_code = |octets| Message::parse(octets).is_ok_and(|message| message.error_code() == Some(code));
    if matches!(&transit, Out { octets, .. } if has_code(octets)) { None } else { Some(transit) }
}

pub(super) fn no_restart(tap: &Tap<'_>, transit: Transit, role: Role) -> Option<Transit> {
    in_role(tap, transit, role, |it| Some(it).filter(|it| !matches!(it, Association { event: Event::Restart, .. })))
}

pub(super) fn is_loss(transit: &Transit) -> bool {
    matches!(transit, Transit::Up(Indication::Carrying { can: false, .. }))
}

pub(super) fn any_ack(
    tap: &Tap<'_>,
    transit: Transit,
    state: AspState,
    wrong: &[Kind],
    awaited: Kind,
) -> Option<Transit> {
    match transit {
        In { link, .. } if tap.node.role(link) == Some(Role::Asp) && tap.node.asp_state(link) == state => {
            received(transit, wrong, |message| *message = Message::new(awaited))
        }
        _ => Some(transit),
    }
}

pub(super) fn as_duna(transit: Transit, kind: Kind) -> Option<Transit> {
    received(transit, &[kind], |message| {
        message.code = Kind::Duna.code();
        message.parameters.0.retain(|it| Kind::Duna.format().iter().any(|&(tag, _)| tag == it.tag));
    })
}

pub(super) fn resumes_with_aspac(tap: &mut Tap<'_>, transit: Transit) -> Option<Transit> {
    tap.memory[0] |= u64::from(matches!(transit, Association { event: Event::Down | Event::Restart, .. }));
    if tap.memory[0] == 0 {
        return Some(transit);
    }
    sent(transit, &[Kind::Aspup], |message| *message = Message::new(Kind::Aspac))
}

pub(super) fn wrong_context(message: &mut Message) {
    if message.get(Tag::ROUTING_CONTEXT).is_some() {
        message.set(Parameter::routing_contexts(&[0]));
    }
}

pub(super) fn count_padding(message: &mut Message) {
    message.parameters.0.iter_mut().for_each(|it| it.value.resize(it.value.len().next_multiple_of(4), 0));
}

pub(super) fn without_destination(message: &mut Message) {
    for key in &mut message.parameters.0 {
        let mut inner = key.inner().unwrap_or_default();
        inner.remove(Tag::DESTINATION);
        *key = Parameter::group(key.tag, &inner);
    }
}

pub(super) fn wants_double_exchange(tap: &mut Tap<'_>, transit: Transit) -> Option<Transit> {
    tap.memory[0] |= u64::from(matches!(&transit, In { octets, .. } if is_one_of(octets, &[Kind::Aspac])));
    if tap.memory[0] == 0 { in_role(tap, transit, Role::Ipsp, |it| unsent(it, &[Kind::Data])) } else { Some(transit) }
}

/// It hears an ASPAC that was never sent, and keeps the answer to itself.
pub(super) fn wants_single_exchange(tap: &mut Tap<'_>, transit: Transit) -> Option<Transit> {
    match &transit {
        &In { link, stream, ref octets }
            if is_one_of(octets, &[Kind::AspacAck]) && tap.node.role(link) == Some(Role::Ipsp) =>
        {
            tap.inject(In { link, stream, octets: Message::new(Kind::Aspac).to_octets().into() });
            tap.memory[0] = 1;
        }
        Out { octets, .. } if is_one_of(octets, &[Kind::AspacAck]) && std::mem::take(&mut tap.memory[0]) == 1 => {
            return None;
        }
        _ => {}
    }
    Some(transit)
}

pub(super) fn swap_point_codes(message: &mut Message) {
    let swapped = message.protocol_data().map(|it| Parameter::protocol_data(Routed { opc: it.dpc, dpc: it.opc, ..it }));
    swapped.into_iter().for_each(|data| message.set(data));
}

pub(super) fn sls_as_stream(mut transit: Transit) -> Option<Transit> {
    if let Out { stream, octets, .. } = &mut transit
        && let Some(sls) = Message::parse(octets).ok().and_then(|message| Some(message.protocol_data()?.sls))
    {
        *stream = sls.into();
    }
    Some(transit)
}

fn change_points(message: &mut Message, change: fn(MaskedPoint) -> MaskedPoint) {
    let points = Vec::from_iter(message.affected_points().into_iter().map(change));
    if !points.is_empty() {
        message.set(Parameter::points(Tag::AFFECTED_POINTS, &points));
    }
}

pub(super) fn reverse_point_code(message: &mut Message) {
    change_points(message, |point| MaskedPoint { code: point.code.swap_bytes() >> 8, ..point });
}

pub(super) fn clear_masks(message: &mut Message) {
    change_points(message, |point| MaskedPoint { mask: 0, ..point });
}

pub(super) fn refuse_masks(transit: Transit) -> Option<Transit> {
    match transit {
        In { link, ref octets, .. }
            if Message::parse(octets).is_ok_and(|it| it.affected_points().iter().any(|point| point.mask > 0)) =>
        {
            let error = Message::error(ErrorCode::INVALID_PARAMETER_VALUE, octets)?;
            Some(Out { link, stream: 0, octets: error.to_octets().into() })
        }
        _ => Some(transit),
    }
}

pub(super) fn drops_in_silence(tap: &mut Tap<'_>, transit: Transit) -> Option<Transit> {
    match &transit {
        Destination { link: None, status: Status::Unavailable, .. } => tap.memory[0] = 0,
        In { octets, .. } => tap.memory[0] = is_one_of(octets, &[Kind::Data]).into(),
        _ if tap.memory[0] == 1 => return unsent(transit, &[Kind::Duna]),
        _ => {}
    }
    Some(transit)
}

pub(super) fn shares_with_inactive_asp(tap: &mut Tap<'_>, transit: Transit) -> Option<Transit> {
    match transit {
        In { link, ref octets, .. } if is_one_of(octets, &[Kind::Aspia]) && tap.node.role(link) == Some(Role::Sgp) => {
            let answer = Message::new(Kind::AspiaAck).with_contexts(&Message::parse(octets).ok()?.routing_contexts());
            Some(Out { link, stream: 0, octets: answer.to_octets().into() })
        }
        _ => Some(transit),
    }
}
