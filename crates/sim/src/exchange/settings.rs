//! The setting that lays out the circuits, and the words of those that each signalling system has its own of.

use ss7lab_stack::exchange::{RepeatOrder, Selection, Tone};

use crate::setting::Setting;
use crate::value::{Kind, Value};

pub(crate) static CIRCUITS_TO: Setting = Setting {
    name: "exchange.circuits-to",
    help: "The points to which this one has a group of circuits, as B+C. If none has any, the first two that are not \
         STPs do.",
    kind: Kind::Text,
    legal: "",
    legal_when_slow: None,
    get: |config| {
        Value::Text(Some(config.exchange.circuits_to.as_str()).filter(|it| !it.is_empty()).unwrap_or("none").into())
    },
    set: |config, value| config.exchange.circuits_to = value.to_string(),
};

/// A [`Setting`] that takes one of several words, each with its meaning.
macro_rules! one_of {
    ($name:literal, $($field:ident).+, $choices:expr, $help:literal) => {
        $crate::setting::Setting {
            name: $name,
            help: $help,
            kind: $crate::value::Kind::Choice(&const { $crate::exchange::settings::words(&$choices) }),
            legal: "",
            legal_when_slow: None,
            get: |config| {
                $crate::value::Value::Word($choices.iter().find(|it| it.1 == config.$($field).+).map_or("", |it| it.0))
            },
            set: |config, value| {
                let chosen = $choices.into_iter().find(|it| value.word() == Some(it.0));
                config.$($field).+ = chosen.map_or(config.$($field).+, |it| it.1)
            },
        }
    };
}
pub(crate) use one_of;

pub(crate) const fn words<T, const N: usize>(choices: &[(&'static str, T); N]) -> [&'static str; N] {
    let (mut words, mut at) = ([""; N], 0);
    while at < N {
        words[at] = choices[at].0;
        at += 1;
    }
    words
}

pub(crate) const SELECTIONS: [(&str, Selection); 4] = [
    ("own-first", Selection::OwnFirst),
    ("lowest", Selection::Lowest),
    ("highest", Selection::Highest),
    ("in-turn", Selection::InTurn),
];
pub(crate) const REPEAT_ORDERS: [(&str, RepeatOrder); 3] =
    [("at-once", RepeatOrder::AtOnce), ("first", RepeatOrder::First), ("after-release", RepeatOrder::AfterRelease)];
pub(crate) const TONES: [(&str, Tone); 5] = [
    ("busy-tone", Tone::Busy),
    ("congestion-tone", Tone::Congestion),
    ("unobtainable-tone", Tone::Unobtainable),
    ("special-information-tone", Tone::SpecialInformation),
    ("announcement", Tone::Announcement),
];

/// Makes the static `$list`, with a [`Setting`] for each of a call protocol's timers. A setting's accessors are
/// plain functions, so each timer needs its own, and `$place` must count them all from 0.
macro_rules! timer_settings {
    ($list:ident, $timer:ident, |$config:ident, $at:ident| $field:expr, $($place:literal)+) => {
        static $list: std::sync::LazyLock<[Setting; $timer::ALL.len()]> = std::sync::LazyLock::new(|| {
            fn setting<const $at: usize>() -> Setting {
                Setting {
                    name: $timer::ALL[$at].setting(),
                    help: format!("How long to wait for: {}.", $timer::ALL[$at].name().help).leak(),
                    kind: $crate::value::Kind::Duration,
                    legal: $timer::ALL[$at].legal(),
                    legal_when_slow: None,
                    get: |$config| $crate::value::Value::Duration($field),
                    set: |$config, value| $field = value.duration().unwrap_or($field),
                }
            }
            [$(setting::<$place>()),+]
        });
    };
}
pub(crate) use timer_settings;
