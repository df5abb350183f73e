//! Which decisions of TUP bear on which readings.

use ss7lab_stack::tup::{self, Why::*};

use crate::bearing::Bearing::{self, Hinders, Sets};

/// What a decision does to a reading of its own exchange's calls.
pub(super) fn effect(reading: &str, reason: &tup::Reason) -> Option<Bearing> {
    match reason.why {
        Signalling { available: true } => None,
        Unreadable(_)
        | UnknownCircuit(_)
        | Stranger(_)
        | BadRange(_)
        | OrderIgnored
        | Discarded(..)
        | FirstOfTwo(_)
        | NoSecond(_)
        | Repeated { .. } => Some(Hinders),
        CheckBegun
        | CheckPassed
        | CheckFailed { .. }
        | ToneGone
        | Looped
        | FarCheckFailed
        | AwaitingContinuity { .. } => Some(Sets),
        _ => (!reading.starts_with("tone-")).then_some(Sets),
    }
}
