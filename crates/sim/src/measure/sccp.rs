//! Tables 7 to 9, from what SCCP reports.

use ss7lab_stack::sccp::Reason;
use ss7lab_wire::sccp::{Kind, ReturnCause};

use super::{Item, Ledger, Of};

pub(super) fn observe(ledger: &mut Ledger, reason: &Reason) {
    let mut count = |item, code: Option<u8>| ledger.count(item, Of { code, ..Of::POINT });
    match *reason {
        Reason::Handling { from, kind, translating } => {
            count(Item::Handled, None);
            if translating {
                count(Item::Translations, None);
            }
            match (from, kind) {
                (None, _) => {}
                (_, Kind::Udts(_)) => count(Item::UdtsReceived, None),
                (_, Kind::Udt { class, .. }) => count(Item::ReceivedOfClass, Some(class)),
            }
        }
        Reason::Sent { kind: Kind::Udts(_), .. } => count(Item::UdtsSent, None),
        Reason::Sent { kind: Kind::Udt { class, .. }, .. } => count(Item::SentOfClass, Some(class)),
        Reason::ForLocalSubsystem => count(Item::ForLocalSubsystems, None),
        Reason::Translated { backup: true, relay: false, ssn, .. } => count(Item::ToBackup, ssn.or(Some(0))),
        Reason::RoutingFailed { cause, .. } => count(failure(cause), None),
        Reason::SyntaxError { .. } => count(Item::SyntaxError, None),
        Reason::Coordinated { ssn, granted: true } => count(Item::OutOfServiceGranted, Some(ssn)),
        Reason::Coordinated { ssn, granted: false } => count(Item::OutOfServiceDenied, Some(ssn)),
        _ => {}
    }
}

fn failure(cause: ReturnCause) -> Item {
    match cause {
        ReturnCause::NO_TRANSLATION_FOR_NATURE => Item::NoTranslationForNature,
        ReturnCause::NO_TRANSLATION_FOR_ADDRESS => Item::NoTranslationForAddress,
        ReturnCause::NETWORK_FAILURE => Item::NetworkFailure,
        ReturnCause::NETWORK_CONGESTION => Item::NetworkCongestion,
        ReturnCause::SUBSYSTEM_FAILURE => Item::SubsystemFailure,
        ReturnCause::SUBSYSTEM_CONGESTION => Item::SubsystemCongestion,
        ReturnCause::UNEQUIPPED_USER => Item::UnequippedUser,
        _ => Item::UnknownFailure,
    }
}
