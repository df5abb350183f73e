//! Settings by name, as cards and users give them.

use ss7lab_stack::Config;

use crate::setup::Rate;
use crate::topology::Topology;
use crate::value::{Kind, Value};

/// One value in a point's [`Config`], with its name and what the Recommendation allows.
pub struct Setting {
    /// As `mtp2.t7`.
    pub name: &'static str,
    pub help: &'static str,
    /// What may be typed, which is wider than what is legal, so that a point can be set wrong on purpose.
    pub kind: Kind,
    /// What the Recommendation allows, as `500ms..2s` or one value. Empty where it is silent.
    pub legal: &'static str,
    /// The same at 4.8 kbit/s, where it differs.
    pub legal_when_slow: Option<&'static str>,
    pub get: fn(&Config) -> Value,
    /// The value should be one that `kind` has read.
    pub set: fn(&mut Config, &Value),
}

impl Setting {
    /// The legal range on a line of this rate, as [`Self::legal`] writes it. It takes no account of the edition.
    pub fn legal_at(&self, rate: Rate) -> &'static str {
        self.legal_when_slow.filter(|_| rate.is_slow()).unwrap_or(self.legal)
    }

    /// The same, for a point with these settings.
    pub fn legal_for(&self, config: &Config, rate: Rate) -> &'static str {
        config.mtp3.edition.legal_range(self.name).unwrap_or(self.legal_at(rate))
    }

    /// The least and the greatest legal value, where the Recommendation gives them.
    pub fn legal_ends(&self, config: &Config, rate: Rate) -> Option<[Value; 2]> {
        let legal = self.legal_for(config, rate);
        let (low, high) = legal.split_once("..").unwrap_or((legal, legal));
        let bound = |text| self.kind.parse(text, &Topology::default()).ok().filter(|_| self.kind.is_ordered());
        Some([bound(low)?, bound(high)?])
    }

    /// Whether the value in `config` is within the range. With no range, any value is.
    pub fn is_legal(&self, config: &Config, rate: Rate) -> bool {
        let legal = self.legal_for(config, rate);
        let (low, high) = legal.split_once("..").unwrap_or((legal, legal));
        let bound = |text| self.kind.parse(text, &Topology::default());
        match (bound(low), bound(high)) {
            (Ok(low), Ok(high)) if !legal.is_empty() => (self.get)(config).is_within(&low, &high),
            _ => true,
        }
    }
}

/// A [`Setting`] for a duration, a flag or a number in [`Config`].
macro_rules! setting {
    ($name:literal, $($field:ident).+ : $type:tt, $legal:literal $(or $slow:literal)?, $help:literal) => {
        $crate::setting::Setting {
            name: $name,
            help: $help,
            kind: setting!(@kind $type),
            legal: $legal,
            legal_when_slow: setting!(@slow $($slow)?),
            get: |config| setting!(@variant $type)(config.$($field).+),
            set: |config, value| config.$($field).+ = setting!(@read value $type).unwrap_or(config.$($field).+),
        }
    };
    (@slow) => { None };
    (@slow $slow:literal) => { Some($slow) };
    (@kind Duration) => { $crate::value::Kind::Duration };
    (@kind Flag) => { $crate::value::Kind::FLAG };
    (@kind ($min:literal, $max:literal)) => { $crate::value::Kind::Number { min: $min, max: $max } };
    (@variant Duration) => { $crate::value::Value::Duration };
    (@variant Flag) => { $crate::value::Value::flag };
    (@variant $range:tt) => { $crate::value::Value::Number };
    (@read $value:ident Duration) => { $value.duration() };
    (@read $value:ident Flag) => { $value.word().map(|word| word == "yes") };
    (@read $value:ident $range:tt) => { $value.number() };
}
pub(crate) use setting;

/// A [`Setting`] for an enum that has `NAMES` and `ALL`.
macro_rules! choice {
    ($name:literal, $($field:ident).+ : $type:ty, $help:literal) => {
        $crate::setting::Setting {
            name: $name,
            help: $help,
            kind: $crate::value::Kind::Choice(&<$type>::NAMES),
            legal: "",
            legal_when_slow: None,
            get: |config| $crate::value::Value::Word(<$type>::NAMES[config.$($field).+ as usize]),
            set: |config, value| {
                let chosen = <$type>::ALL.into_iter().find(|&it| value.word() == Some(<$type>::NAMES[it as usize]));
                config.$($field).+ = chosen.unwrap_or(config.$($field).+);
            },
        }
    };
}
pub(crate) use choice;
