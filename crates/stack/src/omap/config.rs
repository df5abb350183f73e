//! The settings and timers of OMAP.

use ss7lab_wire::time::Duration;

use super::{LAYER, Query};
use crate::timer::TimerName;

/// What an MRVT finds at a point whose only route leads back to the sender. §2.3.4.2.1 does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoWayOn {
    Loop,
    UnknownDestination,
    /// Nobody is asked, and so no fault is acknowledged.
    Success,
}

impl NoWayOn {
    /// In the order of the variants.
    pub const NAMES: [&str; 3] = ["loop", "unknown-destination", "success"];
    pub const ALL: [Self; 3] = [Self::Loop, Self::UnknownDestination, Self::Success];
}

/// The clauses are those of Q.795.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    /// §6.2: the time allowed for one hop, there and back.
    pub d: Duration,
    /// N, for a test that gives none.
    pub threshold: u64,
    /// §2.3.3 a, b: whether new routing data is tested as soon as it is used.
    pub test_routes: bool,
    /// §B.2.3 a, b: the same for translations.
    pub test_titles: bool,
    /// §2.4: whether a message for an unknown destination is reported to its origin.
    pub report_unknown: bool,
    /// How long before the same is reported again.
    pub hold_off: Duration,
    /// Between periodic tests. Zero for none.
    pub period: Duration,
    pub no_way_on: NoWayOn,
    /// Whether it takes the messages that Q.795 gives no encoding for, in the lab's own.
    pub own_messages: bool,
    /// Q.791 §3.1.2: the measurements that are not permanent stay off until they are asked for.
    pub measures_on_demand: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            d: Duration::from_secs(8),
            threshold: 6,
            test_routes: true,
            test_titles: false,
            report_unknown: true,
            hold_off: Duration::from_secs(60),
            period: Duration::ZERO,
            no_way_on: NoWayOn::Loop,
            own_messages: true,
            measures_on_demand: false,
        }
    }
}

/// A guard timer has the number of the test that it guards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Timer {
    /// §6.1: the guard of one MRVT.
    T1(u32),
    /// §B.2.4: the guard of one SRVT.
    T2(u32),
    Reply(Query),
    Periodic,
    /// Translations have changed. Those that change together are tested together.
    Translations,
    Activation,
    Collection,
}

impl Timer {
    /// With the few words that the ladder shows beside it.
    pub fn name(self) -> TimerName {
        let (name, help) = match self {
            Self::T1(_) => ("T1", "waiting for every MRVA"),
            Self::T2(_) => ("T2", "waiting for every SRVA"),
            Self::Reply(_) => ("Treply", "waiting for the other point's reply"),
            Self::Periodic => ("Ttest", "until the periodic routing tests"),
            Self::Translations => ("Tchange", "until changed translations are tested"),
            Self::Activation => ("Tact", "until new routing data is used"),
            Self::Collection => ("Tperiod", "until the period of measurement ends"),
        };
        TimerName { name, help, layer: LAYER }
    }

    /// Tells apart the timers of one name that run at once.
    pub fn instance(self) -> u32 {
        match self {
            Self::T1(number) | Self::T2(number) | Self::Reply(Query(number)) => number,
            Self::Periodic | Self::Translations | Self::Activation | Self::Collection => 0,
        }
    }
}
