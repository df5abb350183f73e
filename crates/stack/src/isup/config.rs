//! The timers and other settings of the ISDN User Part.

use ss7lab_wire::isup::Cic;
use ss7lab_wire::time::Duration;

use crate::exchange::{GroupData, GroupPlan, Hunting, TonePlan};
use crate::timer::TimerName;

macro_rules! timers {
    ($($variant:ident $setting:literal $seconds:literal $legal:literal $help:literal;)+) => {
        /// The timers of Q.764 Annex A that the basic call needs. Each is described by what it waits for.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Timer {
            $(#[doc = $help] $variant,)+
        }

        impl Timer {
            /// In the order of their numbers.
            pub const ALL: &[Self] = &[$(Self::$variant),+];
        }

        /// In the order of the variants.
        const TIMERS: &[Description] = &[$(Description {
            name: TimerName { name: stringify!($variant), help: $help, layer: 4 },
            setting: $setting,
            default: Duration::from_secs($seconds),
            legal: $legal,
        },)+];
    };
}

struct Description {
    name: TimerName,
    setting: &'static str,
    default: Duration,
    legal: &'static str,
}

timers! {
    T1 "isup.t1" 20 "15s..60s" "release complete";
    T5 "isup.t5" 330 "5min..15min" "give up on REL";
    T7 "isup.t7" 25 "20s..30s" "address complete";
    T9 "isup.t9" 150 "90s..4min" "answer";
    T12 "isup.t12" 20 "15s..60s" "BLA";
    T13 "isup.t13" 330 "5min..15min" "BLA, before an alert";
    T14 "isup.t14" 20 "15s..60s" "UBA";
    T15 "isup.t15" 330 "5min..15min" "UBA, before an alert";
    T16 "isup.t16" 20 "15s..60s" "answer to RSC";
    T17 "isup.t17" 330 "5min..15min" "answer to RSC, before an alert";
    T35 "isup.t35" 17 "15s..20s" "next digit";
}

impl Timer {
    /// What the ladder calls it, and what it waits for.
    pub const fn name(self) -> TimerName {
        TIMERS[self as usize].name
    }

    /// As `isup.t7`.
    pub const fn setting(self) -> &'static str {
        TIMERS[self as usize].setting
    }

    /// What the Recommendation allows, as `20s..30s`. Q.764 leaves T9 to Q.118, so it spans the ranges given for that.
    pub const fn legal(self) -> &'static str {
        TIMERS[self as usize].legal
    }
}

/// The settings of one ISUP circuit group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// Reached by indexing with a [`Timer`], so that more can be added.
    timers: [Duration; TIMERS.len()],
    /// How many circuits there are, up to 4,096. Their codes follow one another.
    pub circuits: u64,
    pub first_cic: u64,
    pub hunting: Hunting,
    /// The group's data, until it is arranged otherwise.
    pub data: GroupData,
    pub tones: TonePlan,
    /// Every IAM has the caller's number.
    pub sends_calling_number: bool,
    /// An ACM says that the line is free, when it is. Otherwise a CPG follows to say that the bell rings.
    pub says_free: bool,
}

impl Config {
    /// The circuits' codes. Any that would not fit in twelve bits are left out.
    pub fn cics(&self) -> impl Iterator<Item = Cic> + use<> {
        GroupPlan::codes(self.first_cic, self.circuits)
    }
}

impl std::ops::Index<Timer> for Config {
    type Output = Duration;

    fn index(&self, timer: Timer) -> &Duration {
        &self.timers[timer as usize]
    }
}

impl std::ops::IndexMut<Timer> for Config {
    fn index_mut(&mut self, timer: Timer) -> &mut Duration {
        &mut self.timers[timer as usize]
    }
}

impl Default for Config {
    fn default() -> Self {
        Self {
            timers: std::array::from_fn(|timer| TIMERS[timer].default),
            circuits: 8,
            first_cic: 1,
            hunting: Hunting::default(),
            data: GroupData::default(),
            tones: TonePlan::default(),
            sends_calling_number: true,
            says_free: true,
        }
    }
}
