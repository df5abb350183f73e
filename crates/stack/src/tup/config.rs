//! The timers and other settings of the Telephone User Part.

use ss7lab_wire::time::Duration;
use ss7lab_wire::tup::Cic;

use super::Data;
use crate::exchange::{GroupPlan, RepeatOrder, Selection, TonePlan};
use crate::timer::TimerName;

/// The greatest range of a group message: the circuits that it covers after the one in its label.
pub const MOST_RANGE: u64 = 31;
/// The circuits of one 2048 kbit/s system. A group may have more.
#[doc(hidden)]
pub const MOST_CIRCUITS: u64 = 31;

macro_rules! timers {
    ($($variant:ident $name:literal $setting:literal $millis:literal $legal:literal $help:literal;)+) => {
        /// Q.724's timers, those of Q.118, and a few to which neither gives a number.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Timer {
            $(#[doc = $help] $variant,)+
        }

        impl Timer {
            pub const ALL: &[Self] = &[$(Self::$variant),+];
        }

        /// In the order of the variants.
        const TIMERS: &[Description] = &[$(Description {
            name: TimerName { name: $name, help: $help, layer: 4 },
            setting: concat!("tup.", $setting),
            default: Duration::from_millis($millis),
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
    T1 "T1" "t1" 12_000 "10s..15s" "COT or CCF";
    T2 "T2" "t2" 25_000 "20s..30s" "address complete";
    T3 "T3" "t3" 8_000 "4s..15s" "CLF after a failure signal";
    T4 "T4" "t4" 8_000 "4s..15s" "next CFL";
    T5 "T5" "t5" 60_000 "1min" "give up on CFL";
    T6 "T6" "t6" 8_000 "4s..15s" "release guard";
    T7 "T7" "t7" 60_000 "1min" "give up on CLF";
    T8 "T8" "t8" 1_800 "1s..2s" "check tone back";
    T9 "T9" "t9" 5_000 "1s..10s" "first retest";
    T10 "T10" "t10" 120_000 "1min..3min" "next retest";
    NoAnswer "Q.118" "no-answer" 180_000 "2min..4min" "answer";
    ClearBack "Q.118" "clear-back" 90_000 "1min..2min" "caller clears";
    Digit "digit" "digit" 17_000 "15s..20s" "next digit";
    Recognition "tone" "recognition" 50 "30ms..60ms" "check tone is steady";
    Guard "guard" "guard" 300_000 "" "any word from the caller's end";
    Pilot "pilot" "pilot" 8_000 "4s..15s" "pilot change is lasting";
    T12 "T12" "t12" 8_000 "4s..15s" "BLA";
    T13 "T13" "t13" 60_000 "1min" "BLA, before an alert";
    T15 "T15" "t15" 8_000 "4s..15s" "UBA";
    T16 "T16" "t16" 60_000 "1min" "UBA, before an alert";
    T18 "T18" "t18" 8_000 "4s..15s" "answer to RSC";
    T19 "T19" "t19" 60_000 "1min" "answer to RSC, before an alert";
    T20 "T20" "t20" 5_000 "5s" "second GRS";
    T21 "T21" "t21" 8_000 "4s..15s" "GRA";
    T22 "T22" "t22" 60_000 "1min" "GRA, before an alert";
    T23 "T23" "t23" 5_000 "5s" "second MGB";
    T24 "T24" "t24" 5_000 "5s" "second MGU";
    T26 "T26" "t26" 8_000 "4s..15s" "MBA";
    T27 "T27" "t27" 60_000 "1min" "MBA, before an alert";
    T28 "T28" "t28" 8_000 "4s..15s" "MUA";
    T29 "T29" "t29" 60_000 "1min" "MUA, before an alert";
    T30 "T30" "t30" 5_000 "5s" "second HGB";
    T31 "T31" "t31" 5_000 "5s" "second HGU";
    T32 "T32" "t32" 8_000 "4s..15s" "HBA";
    T33 "T33" "t33" 60_000 "1min" "HBA, before an alert";
    T34 "T34" "t34" 8_000 "4s..15s" "HUA";
    T35 "T35" "t35" 60_000 "1min" "HUA, before an alert";
    T36 "T36" "t36" 5_000 "5s" "second SGB";
    T37 "T37" "t37" 5_000 "5s" "second SGU";
    T38 "T38" "t38" 8_000 "4s..15s" "SBA";
    T39 "T39" "t39" 60_000 "1min" "SBA, before an alert";
    T40 "T40" "t40" 8_000 "4s..15s" "SUA";
    T41 "T41" "t41" 60_000 "1min" "SUA, before an alert";
}

impl Timer {
    /// What the ladder calls it, and what it waits for.
    pub const fn name(self) -> TimerName {
        TIMERS[self as usize].name
    }

    /// As `tup.t2`.
    pub const fn setting(self) -> &'static str {
        TIMERS[self as usize].setting
    }

    /// What the Recommendation allows, as `20s..30s`. Empty where it is silent.
    pub const fn legal(self) -> &'static str {
        TIMERS[self as usize].legal
    }

    /// Whether it belongs to a state of the circuit's call, and stops with it.
    pub(super) fn is_of_call(self) -> bool {
        self as usize <= Self::Guard as usize
    }
}

/// The settings of one TUP circuit group, and the data with which its exchange begins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    /// In the order of [`Timer::ALL`].
    pub timers: [Duration; TIMERS.len()],
    /// How many circuits there are, up to 4,096. Their codes follow one another.
    pub circuits: u64,
    pub first_cic: u64,
    pub selection: Selection,
    /// How often one call may be tried again on another circuit.
    pub repeat_attempts: u64,
    pub repeat_order: RepeatOrder,
    /// The exchange's data, until it is arranged otherwise.
    pub data: Data,
    pub tones: TonePlan,
    /// Every call leaves in an IAI, with the caller's number.
    pub sends_calling_number: bool,
    /// Each digit after the IAM goes in an SAO of its own.
    pub sends_digits_singly: bool,
    /// An ACM says that the line is free, when it is.
    pub says_free: bool,
    /// An ACM goes ahead of a failure on the onward route.
    pub completes_before_failure: bool,
    /// The BLO for a circuit that is in use waits until it is idle.
    pub blocks_after_call: bool,
    /// Only an outgoing international exchange has to limit the wait for an answer.
    pub times_answer: bool,
}

impl Config {
    /// The circuits' codes. Any that would not fit in the label are left out.
    pub fn cics(&self) -> impl Iterator<Item = Cic> + use<> {
        GroupPlan::codes(self.first_cic, self.circuits)
    }
}

impl Default for Config {
    fn default() -> Self {
        Self {
            timers: std::array::from_fn(|timer| TIMERS[timer].default),
            circuits: 8,
            first_cic: 1,
            selection: Selection::OwnFirst,
            repeat_attempts: 2,
            repeat_order: RepeatOrder::AtOnce,
            data: Data::default(),
            tones: TonePlan::default(),
            sends_calling_number: false,
            sends_digits_singly: false,
            says_free: true,
            completes_before_failure: false,
            blocks_after_call: false,
            times_answer: true,
        }
    }
}
