//! Which of M3UA's decisions made it send a message.

use ss7lab_stack::m3ua::Reason;
use ss7lab_wire::sigtran::m3ua::{Class, Kind, Message, Status};

/// Whether a point that gave this reason went on to send these octets. The change of state that an acknowledgement
/// confirms is told with the request, and not here.
pub(crate) fn accounts_for(reason: &Reason, octets: &[u8]) -> bool {
    let Ok((kind, message)) = Message::read(octets) else { return false };
    let notifies =
        |statuses: &[Status]| message.status().is_some_and(|it| kind == Kind::Ntfy && statuses.contains(&it));
    let is_request = matches!(kind, Kind::Aspup | Kind::Aspac | Kind::RegReq);
    match *reason {
        Reason::Starting { .. } | Reason::Recovering { .. } | Reason::SteppingIn { .. } => is_request,
        Reason::Unanswered { request, is_repeated, .. } => is_repeated && kind == request,
        Reason::Auditing { .. } => kind == Kind::Daud,
        Reason::Unchanged { .. } => matches!(kind, Kind::AspupAck | Kind::AspdnAck | Kind::AspacAck | Kind::AspiaAck),
        Reason::Overridden { .. } => notifies(&[Status::ALTERNATE_ASP_ACTIVE]),
        Reason::PeerFailed { .. } => notifies(&[Status::ASP_FAILURE]),
        Reason::TooFew { .. } => notifies(&[Status::INSUFFICIENT_ASPS]),
        Reason::Server { .. } | Reason::Welcomed { .. } => {
            notifies(&[Status::AS_INACTIVE, Status::AS_ACTIVE, Status::AS_PENDING])
        }
        Reason::Registering { .. } => kind == Kind::RegRsp,
        Reason::Deregistering { .. } => kind == Kind::DeregRsp,
        Reason::Released { .. } | Reason::Relayed { .. } => kind == Kind::Data,
        Reason::Announcing { status, .. } | Reason::Briefing { status, .. } => kind == status.kind(),
        Reason::Audited { .. } | Reason::AuditedUnknown { .. } => kind.class() == Class::NetworkManagement,
        Reason::Discarded { .. } => kind == Kind::Duna,
        Reason::Beating => kind == Kind::Beat,
        Reason::Echoing => kind == Kind::BeatAck,
        Reason::Refused { code, .. } => code.is_some() && kind == Kind::Err,
        _ => false,
    }
}
