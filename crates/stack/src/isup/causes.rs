//! Call control's failures as the causes of Q.850, and back.

use ss7lab_wire::isup::Cause;

use crate::exchange::Failure;

pub(super) fn cause_for(failure: Failure) -> Cause {
    match failure {
        Failure::SwitchCongestion => Cause::SWITCH_CONGESTION,
        Failure::NoCircuit | Failure::NetworkCongestion => Cause::NO_CIRCUIT,
        Failure::Fault => Cause::TEMPORARY_FAILURE,
        Failure::AddressIncomplete => Cause::ADDRESS_INCOMPLETE,
        Failure::Unallocated => Cause::UNALLOCATED_NUMBER,
        Failure::Busy => Cause::USER_BUSY,
        Failure::LineOutOfService => Cause::DESTINATION_OUT_OF_ORDER,
        Failure::Moved => Cause::SEND_SPECIAL_INFORMATION_TONE,
        Failure::Barred => Cause::NOT_IN_CLOSED_USER_GROUP,
        Failure::NoDigitalPath => Cause::BEARER_NOT_IMPLEMENTED,
    }
}

/// What a release with this cause means for a subscriber. `None` if the call has simply ended.
///
/// Any other cause goes by its class: those up to 31 are normal events, and the rest are faults.
pub fn failure_of(cause: Cause) -> Option<Failure> {
    Some(match cause {
        Cause::UNALLOCATED_NUMBER | Cause::NO_ROUTE => Failure::Unallocated,
        Cause::SEND_SPECIAL_INFORMATION_TONE | Cause::NUMBER_CHANGED => Failure::Moved,
        Cause::USER_BUSY => Failure::Busy,
        Cause::DESTINATION_OUT_OF_ORDER => Failure::LineOutOfService,
        Cause::ADDRESS_INCOMPLETE => Failure::AddressIncomplete,
        Cause::NO_CIRCUIT => Failure::NoCircuit,
        Cause::SWITCH_CONGESTION => Failure::SwitchCongestion,
        Cause::BEARER_NOT_IMPLEMENTED => Failure::NoDigitalPath,
        Cause::NOT_IN_CLOSED_USER_GROUP => Failure::Barred,
        _ if cause <= Cause::NORMAL_UNSPECIFIED => return None,
        _ => Failure::Fault,
    })
}
