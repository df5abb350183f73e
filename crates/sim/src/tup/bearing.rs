//! Which decisions of TUP bear on which readings.

use ss7lab_stack::tup;

use crate::bearing::Bearing::{self, Hinders, Sets, SetsAfar};
use crate::bearing::Inquiry;
use crate::bench::Subject;

const OF_BOTH_EXCHANGES: [&str; 7] =
    ["hears", "hears2", "speech", "speech2", "echo", "tone-returned", "tone-overheard"];

pub(super) fn bearing(inquiry: Inquiry<'_>, point: usize, reason: &tup::Reason) -> Option<Bearing> {
    let bearing = telephony(inquiry.reading, reason)?;
    match inquiry.is_at(point) {
        true => Some(bearing),
        false => (bearing == Sets && OF_BOTH_EXCHANGES.contains(&inquiry.reading)).then_some(SetsAfar),
    }
}

pub(super) fn companions(inquiry: Inquiry<'_>) -> Vec<(Subject, &'static str)> {
    match inquiry.reading {
        "speech" | "echo" => inquiry.everywhere("hears"),
        "speech2" => inquiry.everywhere("hears2"),
        "hears" | "hears2" | "tone-returned" => inquiry.beside(&["circuit"]),
        "all-idle" => inquiry.beside(&["busy", "circuit"]),
        _ => Vec::new(),
    }
}

fn telephony(reading: &str, reason: &tup::Reason) -> Option<Bearing> {
    use tup::Why::*;
    let is_of_check = reading.starts_with("tone-");
    let is_of_calls = OF_BOTH_EXCHANGES.contains(&reading)
        || matches!(reading, "circuit" | "all-idle" | "busy" | "alert")
        || reading.starts_with("cic");
    match reason.why {
        _ if !is_of_calls => None,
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
        _ => (!is_of_check).then_some(Sets),
    }
}
