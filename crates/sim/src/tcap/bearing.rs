//! Which decisions of SCCP and TCAP bear on which readings.

use ss7lab_stack::{sccp, tcap};
use ss7lab_wire::mtp3::PointCode;

use crate::bearing::Bearing::{self, Hinders, Sets};
use crate::bearing::is_in_table;

pub(super) fn connectionless(reading: &str, reason: &sccp::Reason, far: Option<PointCode>) -> Option<Bearing> {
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

pub(super) fn transactions(reading: &str, reason: &tcap::Reason) -> Option<Bearing> {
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
