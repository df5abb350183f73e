//! The settings of the ISDN User Part.

use ss7lab_stack::isup::Timer;

use crate::exchange::settings::{CIRCUITS_TO, REPEAT_ORDERS, SELECTIONS, TONES, one_of, timer_settings};
use crate::setting::{Setting, setting};
use crate::value::Value;

static GENERAL: &[Setting] = &[
    Setting {
        get: |config| Value::count(config.isup.cics().count()),
        ..setting!(
            "isup.circuits",
            isup.circuits: (1, 4096),
            "",
            "How many circuits each group has. Their codes follow one another, as far as 4095."
        )
    },
    setting!("isup.first-cic", isup.first_cic: (0, 4095), "", "The code of the first circuit."),
    one_of!("isup.selection", isup.hunting.selection, SELECTIONS, "Which free circuit a call takes."),
    setting!(
        "isup.repeat-attempts",
        isup.hunting.repeat_attempts: (0, 31),
        "",
        "How often one call may be tried again on another circuit."
    ),
    one_of!(
        "isup.repeat-order",
        isup.hunting.repeat_order,
        REPEAT_ORDERS,
        "Where a repeat attempt comes among the messages that give up the first circuit."
    ),
    setting!(
        "isup.knows-length",
        isup.data.knows_length: Flag,
        "",
        "Whether the exchange can tell that a number is complete, and so sends ST."
    ),
    setting!(
        "isup.overlap",
        isup.hunting.overlap: Flag,
        "",
        "Whether a call may leave before its number is whole, or only en bloc."
    ),
    setting!("isup.calling-number", isup.sends_calling_number: Flag, "", "Whether every IAM has the caller's number."),
    setting!("isup.acm-free", isup.says_free: Flag, "", "Whether an ACM says that the line is free, or a CPG follows."),
    one_of!("isup.on-busy", isup.tones.busy, TONES, "What a caller hears when the line called is busy."),
    one_of!(
        "isup.on-congestion",
        isup.tones.congestion,
        TONES,
        "What a caller hears when the network is congested or faulty."
    ),
    one_of!(
        "isup.on-unobtainable",
        isup.tones.unobtainable,
        TONES,
        "What a caller hears when the number cannot be reached."
    ),
];

timer_settings!(TIMERS, Timer, |config, AT| config.isup[Timer::ALL[AT]], 0 1 2 3 4 5 6 7 8 9 10);

pub(super) fn all() -> impl Iterator<Item = &'static Setting> {
    GENERAL.iter().chain([&CIRCUITS_TO]).chain(TIMERS.iter())
}
