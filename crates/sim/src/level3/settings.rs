//! The settings of level 3.

use ss7lab_stack::mtp3::{Edition, Emergency, ManagementLink, Sharing, TestPattern};

use crate::setting::{Setting, setting};
use crate::value::{Kind, Value};

/// A [`Setting`] for one of the stack's options that go by words.
macro_rules! choice {
    ($name:literal, $field:ident: $type:ident, $help:literal) => {
        Setting {
            name: $name,
            help: $help,
            kind: Kind::Choice($type::NAMES),
            legal: "",
            legal_when_slow: None,
            get: |config| Value::Word(config.mtp3.$field.name()),
            set: |config, value| config.mtp3.$field = value.word().and_then($type::named).unwrap_or(config.mtp3.$field),
        }
    };
}

pub(super) static SETTINGS: &[Setting] = &[
    setting!("mtp3.stp", mtp3.stp: Flag, "", "Whether the point relays messages that are not for it."),
    setting!("mtp3.ni", mtp3.network_indicator: (0, 3), "", "The network indicator: 0 international, 2 national."),
    Setting {
        set: |config, value| {
            config.mtp3.set_edition(value.word().and_then(Edition::named).unwrap_or(config.mtp3.edition))
        },
        ..choice!(
            "mtp3.edition", edition: Edition,
            "The edition of Q.704 whose restart the point follows. It brings its own T19, T20 and T21."
        )
    },
    setting!("mtp3.t1", mtp3.t1: Duration, "500ms..1.2s", "How long traffic is held in a changeover without messages."),
    setting!("mtp3.t2", mtp3.t2: Duration, "700ms..2s", "How long to wait for a changeover acknowledgement."),
    setting!("mtp3.t3", mtp3.t3: Duration, "500ms..1.2s", "How long traffic is held in a time-controlled diversion."),
    setting!("mtp3.t4", mtp3.t4: Duration, "500ms..1.2s", "How long to wait for a changeback acknowledgement."),
    setting!("mtp3.t5", mtp3.t5: Duration, "500ms..1.2s", "The same, after the second declaration."),
    setting!("mtp3.t6", mtp3.t6: Duration, "500ms..1.2s", "How long traffic is held in controlled rerouting."),
    setting!(
        "mtp3.t8", mtp3.t8: Duration, "800ms..1.2s",
        "After a TFP, how long messages for that destination draw no other."
    ),
    setting!("mtp3.t10", mtp3.t10: Duration, "30s..60s", "The interval between route set tests."),
    setting!("mtp3.t12", mtp3.t12: Duration, "800ms..1.5s", "How long to wait for an uninhibit acknowledgement."),
    setting!("mtp3.t13", mtp3.t13: Duration, "800ms..1.5s", "How long to wait for the far end to uninhibit."),
    setting!("mtp3.t14", mtp3.t14: Duration, "2s..3s", "How long to wait for an inhibit acknowledgement."),
    setting!("mtp3.t17", mtp3.t17: Duration, "800ms..1.5s", "The pause before a failed link is aligned again."),
    setting!("mtp3.t18", mtp3.t18: Duration, "20s", "How long a restarting STP waits for its links."),
    setting!(
        "mtp3.t19", mtp3.t19: Duration, "4s",
        "How long a restarting STP waits for its neighbours' TRAs. In 1996, how long after its own TRA a point \
         answers none."
    ),
    setting!(
        "mtp3.t20", mtp3.t20: Duration, "4s",
        "How long a restarting STP has to send its TFPs. In 1996, how long a whole restart may take."
    ),
    setting!("mtp3.t21", mtp3.t21: Duration, "30s", "How long to wait for a TRA."),
    setting!("mtp3.t22", mtp3.t22: Duration, "3min..6min", "The interval between local inhibit tests."),
    setting!("mtp3.t23", mtp3.t23: Duration, "3min..6min", "The interval between remote inhibit tests."),
    setting!(
        "mtp3.slt-t1", mtp3.test_answer: Duration, "4s..12s",
        "T1 of Q.707: how long to wait for a link test acknowledgement."
    ),
    setting!("mtp3.slt-t2", mtp3.test_interval: Duration, "30s..90s", "T2 of Q.707: the interval between link tests."),
    setting!(
        "mtp3.slt-periodic", mtp3.test_periodic: Flag, "",
        "Whether a link is tested again while it is in service."
    ),
    setting!(
        "mtp3.slt-phase", mtp3.test_phase: Duration, "",
        "From a link's first test to its second, if less than the interval. 0s is a whole interval."
    ),
    choice!("mtp3.slt-pattern", test_pattern: TestPattern, "What a link test carries."),
    setting!("mtp3.slt-length", mtp3.test_length: (1, 15), "", "The octets in the pattern of a link test."),
    choice!("mtp3.sharing", sharing: Sharing, "How the SLS chooses among routes and links."),
    setting!(
        "mtp3.linkset-sharing", mtp3.linkset_sharing: Flag, "",
        "Whether routes of one priority share the load. Otherwise each is an alternative to those before it."
    ),
    choice!(
        "mtp3.management-link", management_link: ManagementLink,
        "Which link carries a management message that may take any."
    ),
    choice!("mtp3.emergency", emergency: Emergency, "When a link is aligned in emergency."),
    setting!(
        "mtp3.changeback-code", mtp3.changeback_code: (0, 255), "",
        "The code of the first changeback declaration."
    ),
    setting!(
        "mtp3.changeback-step", mtp3.changeback_step: (0, 255), "",
        "What is added to the code for each declaration. A code in use is passed over."
    ),
    setting!(
        "mtp3.eca-for-eco", mtp3.eca_for_eco: Flag, "",
        "Whether an ECO for a link in service is answered with ECA, and not COA."
    ),
    setting!(
        "mtp3.prompt-tra", mtp3.prompt_tra: Flag, "",
        "1988: whether a restarting STP sends TRA straight after its TFPs, and does not let T20 run out."
    ),
    setting!(
        "mtp3.awaits-every-tra", mtp3.awaits_every_tra: Flag, "",
        "1996: whether a restart ends early only when every adjacent point has sent TRA."
    ),
    setting!(
        "mtp3.tra-guard", mtp3.tra_guard: Duration, "",
        "After sending a TRA, how long one from that point is taken for the answer."
    ),
    setting!(
        "mtp3.congestion-onset", mtp3.congestion_onset: (1, 1_000_000), "",
        "The MSUs waiting on a link at which it is congested."
    ),
    setting!(
        "mtp3.congestion-abatement", mtp3.congestion_abatement: (0, 1_000_000), "",
        "The MSUs waiting at which it no longer is."
    ),
    setting!(
        "mtp3.congestion-warning", mtp3.congestion_warning: (1, 1_000_000), "8",
        "A congested link warns the sender of one message in so many."
    ),
    setting!(
        "mtp3.queue-limit", mtp3.queue_limit: (1, 65536), "",
        "The most messages that a link, or an SLS being diverted, may have waiting."
    ),
    setting!(
        "mtp3.strict", mtp3.strict: Flag, "",
        "Whether a route message with spare bits set, or with a link code, is discarded."
    ),
    setting!(
        "mtp3.limit-coo", mtp3.failure_response: Duration, "",
        "For cards: the time allowed from a failure to its COO (Q.706)."
    ),
    setting!(
        "mtp3.limit-coa", mtp3.changeover_answer: Duration, "",
        "For cards: the time allowed from a COO to its answer (Q.706)."
    ),
    setting!(
        "mtp3.limit-transfer", mtp3.transfer_time: Duration, "",
        "For cards: the mean time allowed across an STP and its two links (Q.706)."
    ),
];
