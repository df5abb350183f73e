//! Which decisions of a signalling system bear on which readings of an exchange.

use crate::bearing::{Bearing, Inquiry};
use crate::bench::Subject;

const OF_BOTH_EXCHANGES: [&str; 7] =
    ["hears", "hears2", "speech", "speech2", "echo", "tone-returned", "tone-overheard"];

/// What a decision at `point` did to the reading, given what it did there: `None` if it did nothing to any call.
pub(crate) fn bearing(inquiry: Inquiry<'_>, point: usize, effect: Option<Bearing>) -> Option<Bearing> {
    let (reading, is_of_both) = (inquiry.reading, OF_BOTH_EXCHANGES.contains(&inquiry.reading));
    let is_of_calls =
        is_of_both || matches!(reading, "circuit" | "all-idle" | "busy" | "alert") || reading.starts_with("cic");
    let effect = effect.filter(|_| is_of_calls)?;
    if inquiry.is_at(point) {
        Some(effect)
    } else {
        (effect == Bearing::Sets && is_of_both).then_some(Bearing::SetsAfar)
    }
}

pub(crate) fn companions(inquiry: Inquiry<'_>) -> Vec<(Subject, &'static str)> {
    match inquiry.reading {
        "speech" | "echo" => inquiry.everywhere("hears"),
        "speech2" => inquiry.everywhere("hears2"),
        "hears" | "hears2" | "tone-returned" => inquiry.beside(&["circuit"]),
        "all-idle" => inquiry.beside(&["busy", "circuit"]),
        _ => Vec::new(),
    }
}
