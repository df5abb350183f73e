//! The words in which a TUP exchange's readings and alerts are given.

use std::sync::LazyLock;

use ss7lab_stack::tup::Alert;

use crate::exchange::readings;
use crate::value::{About, Kind, Param, Term};

const STATES: Kind = Kind::Choice(&[
    "idle",
    "locally-blocked",
    "remotely-blocked",
    "blocked-both-ways",
    "out-of-service",
    "seized",
    "awaiting-answer",
    "incoming",
    "ringing",
    "answered",
    "cleared-back",
    "refused",
    "releasing",
    "resetting",
    "testing",
    "looped",
    "awaiting-retest",
    "absent",
]);

const ALERTS: Kind = Kind::Choice(&{
    let [a, b, c, d, e] = Alert::NAMES;
    ["none", a, b, c, d, e]
});

pub(super) static ALL: LazyLock<Vec<(About, Param)>> =
    LazyLock::new(|| readings::params(&readings::OF_CHECKS, STATES, ALERTS));

pub(super) fn alert() -> Term {
    readings::alert(&Alert::NAMES)
}
