//! The settings of SCCP and TCAP.

use ss7lab_stack::tcap::Edition;
use ss7lab_wire::ber::Form;

use crate::setting::{Setting, setting};
use crate::value::{Kind, Value};

/// A [`Setting`] for an enum that has `NAMES` and `ALL`.
macro_rules! choice {
    ($name:literal, $field:ident : $type:ty, $help:literal) => {
        Setting {
            name: $name,
            help: $help,
            kind: Kind::Choice(&<$type>::NAMES),
            legal: "",
            legal_when_slow: None,
            get: |config| Value::Word(<$type>::NAMES[config.tcap.$field as usize]),
            set: |config, value| {
                let chosen = <$type>::ALL.into_iter().find(|&it| value.word() == Some(<$type>::NAMES[it as usize]));
                config.tcap.$field = chosen.unwrap_or(config.tcap.$field);
            },
        }
    };
}

#[rustfmt::skip]
pub(super) static SETTINGS: &[Setting] = &[
    choice!("tcap.edition", edition: Edition, "1988, or 1993 for the dialogue portion."),
    setting!("tcap.t-invoke", tcap.invocation: Duration, "", "How long an operation waits for its outcome, unless its TC-INVOKE says."),
    setting!("tcap.t-reject", tcap.reject: Duration, "", "How long the user has to reject a final reply."),
    setting!("tcap.t-begin", tcap.begin: Duration, "", "How long a Begin waits for any answer."),
    setting!("tcap.t-idle", tcap.idle: Duration, "", "How long a dialogue may be silent before it is given up."),
    setting!("tcap.max-transactions", tcap.most_transactions: (0, 10_000), "", "The most transactions that a subsystem may have open."),
    setting!("tcap.report-class-4", tcap.report_class_4: Flag, "", "Whether a class 4 operation ends with TC-L-CANCEL."),
    choice!("tcap.form", form: Form, "How the lengths of messages, portions and components are sent."),
    setting!("tcap.bare", tcap.bare: Flag, "", "Leaves out the component sub-layer, so that the card has the TR primitives."),
    setting!("sccp.t-stat", sccp.status_test: Duration, "5s..20min", "T(stat.info): the interval between tests of a prohibited subsystem."),
    setting!("sccp.t-coord", sccp.coordination: Duration, "1min..2min", "T(coord.chg): how long a subsystem waits for its mate's grant."),
    setting!("sccp.t-ignore", sccp.ignore_tests: Duration, "", "T(ignore SST): after a grant, how long status tests go unanswered."),
];
