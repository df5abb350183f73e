//! The settings of the Telephone User Part.

use ss7lab_stack::tup::Timer;
use ss7lab_wire::tup::Kind as Signal;

use crate::exchange::settings::{CIRCUITS_TO, REPEAT_ORDERS, SELECTIONS, TONES, one_of, timer_settings};
use crate::setting::{Setting, setting};
use crate::value::{Kind, Value};

const ANSWERS: [(&str, Signal); 3] = [("ANC", Signal::Anc), ("ANN", Signal::Ann), ("ANU", Signal::Anu)];

static GENERAL: &[Setting] = &[
    Setting {
        get: |config| Value::count(config.tup.cics().count()),
        ..setting!(
            "tup.circuits",
            tup.circuits: (1, 4096),
            "",
            "How many circuits each group has. Their codes follow one another, as far as 4095."
        )
    },
    setting!("tup.first-cic", tup.first_cic: (0, 4095), "", "The code of the first circuit."),
    one_of!("tup.selection", tup.selection, SELECTIONS, "Which free circuit a call takes."),
    setting!(
        "tup.repeat-attempts",
        tup.repeat_attempts: (0, 31),
        "",
        "How often one call may be tried again on another circuit."
    ),
    one_of!(
        "tup.repeat-order",
        tup.repeat_order,
        REPEAT_ORDERS,
        "Where a repeat attempt comes among the signals that give up the first circuit."
    ),
    setting!(
        "tup.knows-length",
        tup.data.knows_length: Flag,
        "",
        "Whether the exchange can tell that a number is complete, and so sends ST."
    ),
    setting!(
        "tup.digits-singly",
        tup.sends_digits_singly: Flag,
        "",
        "Whether each digit after the IAM goes in an SAO of its own."
    ),
    setting!(
        "tup.calling-number",
        tup.sends_calling_number: Flag,
        "",
        "Whether every call leaves in an IAI, with the caller's number."
    ),
    Setting {
        name: "tup.acm-type",
        help: "The type of ACM to send: 0 plain, 1 charge, 2 no charge, 3 coinbox.",
        kind: Kind::up_to(3),
        legal: "",
        legal_when_slow: None,
        get: |config| Value::Number(config.tup.data.address_complete.into()),
        set: |config, value| config.tup.data.address_complete = value.number().map_or(1, |it| it as u8),
    },
    setting!("tup.acm-free", tup.says_free: Flag, "", "Whether an ACM says that the line is free."),
    setting!(
        "tup.acm-before-failure",
        tup.completes_before_failure: Flag,
        "",
        "Whether an ACM goes ahead of CGC, NNC or CFL."
    ),
    one_of!("tup.answer", tup.data.answer, ANSWERS, "The answer signal to send."),
    setting!(
        "tup.times-answer",
        tup.times_answer: Flag,
        "",
        "Whether the wait for an answer is limited, as at an outgoing international exchange."
    ),
    setting!(
        "tup.blocks-after-call",
        tup.blocks_after_call: Flag,
        "",
        "Whether the BLO for a circuit with a call waits until that is over."
    ),
    one_of!("tup.on-busy", tup.tones.busy, TONES, "What a caller hears when the line called is busy."),
    one_of!(
        "tup.on-congestion",
        tup.tones.congestion,
        TONES,
        "What a caller hears when the network is congested or faulty."
    ),
    one_of!(
        "tup.on-unobtainable",
        tup.tones.unobtainable,
        TONES,
        "What a caller hears when the number cannot be reached."
    ),
];

timer_settings!(
    TIMERS, Timer, |config, AT| config.tup.timers[AT],
    0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21
    22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42
);

pub(super) fn all() -> impl Iterator<Item = &'static Setting> {
    GENERAL.iter().chain([&CIRCUITS_TO]).chain(TIMERS.iter())
}
