//! RFC 4666 §1.4.3.2: level 3's own messages as M3UA's news of destinations, and back.

use ss7lab_stack::m3ua::{Request, Role, Status};
use ss7lab_stack::mtp3::{self, Primitive};
use ss7lab_wire::mtp3::{Kind, Label, Management, Message, PointCode, USER};
use ss7lab_wire::sigtran::m3ua::MaskedPoint;

use super::M3uaTransit;

/// RFC 4666 §3.4.5. A UPU of Q.704 (1988) gives no cause.
const UNKNOWN_CAUSE: u16 = 0;

/// What becomes of a message that level 3 sends on an M3UA link. Most of its own have no counterpart there.
/// RFC 4666 has no transfer points among its IPSPs, so one that is tells its peer as a gateway would.
pub(super) fn downwards(link: usize, role: Role, message: Message) -> Option<M3uaTransit> {
    let Some(management) = message.management() else { return Some(M3uaTransit::Transfer { link, message }) };
    let management = management.ok()?;
    let destination = management.destination()?;
    let tell = |status| M3uaTransit::Destination { link: Some(link), destination, status };
    let ask = |request| M3uaTransit::Request { link, request };
    Some(match (role, management.kind) {
        (Role::Sgp | Role::Ipsp, Kind::Tfp) => tell(Status::Unavailable),
        (Role::Sgp | Role::Ipsp, Kind::Tfa) => tell(Status::Available),
        (Role::Sgp | Role::Ipsp, Kind::Tfr) => tell(Status::Restricted),
        (Role::Sgp | Role::Ipsp, Kind::Tfc) => tell(Status::Congested(None)),
        (Role::Sgp | Role::Ipsp, Kind::Upu) => tell(user_unavailable(management.get(USER)? as u8)),
        (Role::Asp, Kind::Rst) => ask(Request::Audit(destination.into())),
        _ => return None,
    })
}

/// What a gateway's ASPs must be told of what its level 3 tells the user parts.
pub(super) fn news(primitive: &Primitive) -> Option<(PointCode, Status)> {
    Some(match *primitive {
        Primitive::Transfer(_) => return None,
        Primitive::Pause(destination) => (destination, Status::Unavailable),
        Primitive::Resume(destination) => (destination, Status::Available),
        Primitive::Status(destination, mtp3::Status::Congested) => (destination, Status::Congested(None)),
        Primitive::Status(destination, mtp3::Status::UserUnavailable(si)) => (destination, user_unavailable(si)),
    })
}

fn user_unavailable(si: u8) -> Status {
    Status::UserUnavailable { user: si.into(), cause: UNKNOWN_CAUSE }
}

/// The messages by which an adjacent STP would have given `point` this news, one for each destination that it knows.
/// The international network has no restricted routes, so such a one is simply allowed.
pub(super) fn upwards(point: &mtp3::Point, gateway: PointCode, affected: MaskedPoint, status: Status) -> Vec<Message> {
    let about = |destination| match status {
        Status::Unavailable => Some(Management::about(Kind::Tfp, destination)),
        Status::Available | Status::Restricted => Some(Management::about(Kind::Tfa, destination)),
        Status::Congested(Some(0)) => None,
        Status::Congested(_) => Some(Management::about(Kind::Tfc, destination)),
        Status::UserUnavailable { user, .. } => {
            (user < 16).then(|| Management::about(Kind::Upu, destination).with(USER, user.into()))
        }
        _ => None,
    };
    let label = Label { dpc: point.code(), opc: gateway, sls: 0 };
    let concerned = point.destinations().into_iter().filter(|&code| affected.covers(code));
    concerned.filter_map(about).map(|it| Message { label, ..point.message(gateway, 0, &it) }).collect()
}
