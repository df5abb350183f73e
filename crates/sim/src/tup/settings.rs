//! The settings of the Telephone User Part.

use std::sync::LazyLock;

use ss7lab_stack::tup::Timer;

use crate::setting::{Setting, setting};
use crate::value::{Kind, Value};

#[rustfmt::skip]
static GENERAL: &[Setting] = &[
    setting!("tup.circuits", tup.circuits: (1, 31), "", "How many circuits the exchange has. Their codes start at 1."),
    setting!("tup.repeat-attempts", tup.repeat_attempts: (0, 31), "", "How often one call may be tried again on another circuit."),
];

static HELPS: LazyLock<Vec<String>> =
    LazyLock::new(|| Timer::ALL.iter().map(|timer| format!("How long to wait for: {}.", timer.name().help)).collect());

fn timer<const AT: usize>() -> Setting {
    Setting {
        name: Timer::ALL[AT].setting(),
        help: &HELPS[AT],
        kind: Kind::Duration,
        legal: Timer::ALL[AT].legal(),
        legal_when_slow: None,
        get: |config| Value::Duration(config.tup.timers[AT]),
        set: |config, value| config.tup.timers[AT] = value.duration().unwrap_or(config.tup.timers[AT]),
    }
}

macro_rules! timers {
    ($($at:literal)+) => { [$(timer::<$at>()),+] };
}

/// A setting's accessors are plain functions, so each timer needs its own.
static TIMERS: LazyLock<[Setting; Timer::ALL.len()]> = LazyLock::new(
    || timers!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42),
);

pub(super) fn all() -> impl Iterator<Item = &'static Setting> {
    GENERAL.iter().chain(TIMERS.iter())
}
