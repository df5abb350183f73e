//! What a line says of a message or a reading: values to send, or tests to pass.

use std::collections::BTreeMap;

use ss7lab_sim::level::Param;
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::{Fields, Kind, Value};
use ss7lab_view::Difference;

/// A message or a report as a line writes it. Fields that it leaves out may have any value.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// Any of these will do. A script sends the first.
    pub names: Vec<&'static str>,
    pub conditions: Vec<Condition>,
}

/// One `name=value`. A field that is absent passes no test, not even a negated one.
#[derive(Clone, Debug)]
pub struct Condition {
    pub param: Param,
    pub test: Test,
}

/// What stands after the `=`. The same test gives a value to send, and judges one that comes.
#[derive(Clone, Debug)]
pub enum Test {
    /// `a|b`, or a single value.
    OneOf(Vec<Value>),
    /// `a..b`
    Between(Value, Value),
    /// `a+`: one more for each copy, going round to the field's least value after its greatest.
    Rising(u64),
    /// `?name`
    Capture(String),
    /// `$name`
    Recall(String),
    /// `$a|$b`
    Any(Vec<Test>),
    /// `!...`
    Not(Box<Test>),
    /// `+ name ... + name ...`: just these, in this order.
    Parts(Vec<Pattern>),
}

/// What a test needs to know beyond the value.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub captures: &'a Captures,
    pub topology: &'a Topology,
    /// Which copy of an `xN` this is, from 0.
    pub copy: u64,
}

pub(crate) type Captures = BTreeMap<String, Value>;

impl Test {
    /// The value to send. With `None`, the sender chooses.
    pub(crate) fn value(&self, kind: Kind, scope: Scope<'_>) -> Option<Value> {
        match (self, kind) {
            (Self::OneOf(values), _) => values.first().cloned(),
            (Self::Between(low, _), _) => Some(low.clone()),
            (Self::Rising(first), Kind::Number { min, max }) => {
                let above = first.saturating_sub(min).saturating_add(scope.copy);
                Some(Value::Number(min + above % (max - min).saturating_add(1)))
            }
            (Self::Any(tests), _) => tests.first()?.value(kind, scope),
            (Self::Recall(name), _) => Some(match scope.captures.get(name)? {
                // Links may be recalled as points, or points as links. Those that do not exist are left out.
                Value::Set(members) => {
                    let known = kind.choices(scope.topology).len();
                    Value::Set(members[..members.partition_point(|&member| member < known)].into())
                }
                value => value.clone(),
            }),
            (Self::Parts(parts), _) => {
                Some(Value::Parts(parts.iter().map(|part| (part.names[0], values(&part.conditions, scope))).collect()))
            }
            (Self::Rising(_) | Self::Capture(_) | Self::Not(_), _) => None,
        }
    }

    fn passes(&self, value: &Value, kind: Kind, scope: Scope<'_>) -> bool {
        match self {
            Self::OneOf(values) => values.contains(value),
            Self::Between(low, high) => value.is_within(low, high),
            Self::Rising(_) | Self::Recall(_) => self.value(kind, scope).as_ref() == Some(value),
            Self::Capture(_) => true,
            Self::Any(tests) => tests.iter().any(|test| test.passes(value, kind, scope)),
            Self::Parts(parts) => {
                // Any part can also be expected by its octets.
                let matches = |(part, (name, fields)): (&Pattern, &(&str, Fields))| {
                    [*name, "raw"].iter().any(|name| part.matches(name, fields, scope))
                };
                let Value::Parts(found) = value else { return false };
                found.len() == parts.len() && parts.iter().zip(&**found).all(matches)
            }
            Self::Not(test) => !test.passes(value, kind, scope),
        }
    }

    /// The name of a value that it recalls, and that has not been kept.
    pub(crate) fn missing(&self, captures: &Captures) -> Option<&str> {
        match self {
            Self::Recall(name) => (!captures.contains_key(name)).then_some(name),
            Self::Any(tests) => tests.iter().map(|test| test.missing(captures)).collect::<Option<Vec<_>>>()?.pop(),
            Self::Not(test) => test.missing(captures),
            Self::Parts(parts) => parts.iter().flat_map(|it| &it.conditions).find_map(|it| it.test.missing(captures)),
            Self::OneOf(_) | Self::Between(..) | Self::Rising(_) | Self::Capture(_) => None,
        }
    }

    fn show(&self, kind: Kind, scope: Scope<'_>) -> String {
        let show = |value: &Value| kind.show(value, scope.topology);
        // A setting may stand for the same value as the choice beside it.
        let any_of = |mut choices: Vec<String>| {
            choices.dedup();
            choices.join("|")
        };
        match self {
            Self::OneOf(values) => any_of(values.iter().map(show).collect()),
            Self::Between(low, high) => format!("{}..{}", show(low), show(high)),
            Self::Any(tests) => any_of(tests.iter().map(|test| test.show(kind, scope)).collect()),
            Self::Not(test) => format!("!{}", test.show(kind, scope)),
            Self::Parts(parts) => parts.iter().map(|part| part.show(scope)).collect::<Vec<_>>().join(" + "),
            _ => self.value(kind, scope).map_or("anything".into(), |value| show(&value)),
        }
    }
}

impl Condition {
    pub(crate) fn passes(&self, value: Option<&Value>, scope: Scope<'_>) -> bool {
        value.is_some_and(|value| self.test.passes(value, self.param.kind, scope))
    }

    /// The value that alone passes, if the test is of that kind.
    pub(crate) fn only_value(&self, scope: Scope<'_>) -> Option<Value> {
        match &self.test {
            Test::OneOf(values) if values.len() > 1 => None,
            Test::OneOf(_) | Test::Rising(_) | Test::Recall(_) => self.test.value(self.param.kind, scope),
            _ => None,
        }
    }

    /// Whether it keeps a value, in itself or in a part.
    pub(crate) fn captures(&self) -> bool {
        match &self.test {
            Test::Parts(parts) => parts.iter().flat_map(|part| &part.conditions).any(Self::captures),
            test => matches!(test, Test::Capture(_)),
        }
    }

    pub(crate) fn allowed(&self, scope: Scope<'_>) -> String {
        self.test.show(self.param.kind, scope)
    }
}

/// The values that `conditions` give for sending.
pub(crate) fn values(conditions: &[Condition], scope: Scope<'_>) -> Fields {
    let value = |it: &Condition| Some((it.param.name, it.test.value(it.param.kind, scope)?));
    Fields(conditions.iter().filter_map(value).collect())
}

/// The values that are known before the card runs.
pub(crate) fn fixed_values(conditions: &[Condition], topology: &Topology) -> Fields {
    values(conditions, Scope { captures: &Captures::new(), topology, copy: 0 })
}

pub(crate) fn differences(conditions: &[Condition], fields: &Fields, scope: Scope<'_>) -> Vec<Difference> {
    let difference = |condition: &Condition| {
        let Param { name, kind, .. } = condition.param;
        let value = fields.get(name);
        (!condition.passes(value, scope)).then(|| Difference {
            field: name.into(),
            expected: condition.allowed(scope),
            received: value.map_or("absent".into(), |value| kind.show(value, scope.topology)),
        })
    };
    conditions.iter().filter_map(difference).collect()
}

pub(crate) fn capture(conditions: &[Condition], fields: &Fields, captures: &mut Captures) {
    for Condition { param, test } in conditions {
        match (test, fields.get(param.name)) {
            (Test::Capture(name), Some(value)) => _ = captures.insert(name.clone(), value.clone()),
            (Test::Parts(parts), Some(Value::Parts(found))) => {
                parts.iter().zip(&**found).for_each(|(part, (_, fields))| capture(&part.conditions, fields, captures));
            }
            _ => {}
        }
    }
}

fn written(param: Param, value: &str) -> String {
    match param.kind {
        Kind::Parts(_) if value != "none" => format!(" + {value}"),
        _ => format!(" {}={value}", param.name),
    }
}

impl Pattern {
    pub(crate) fn matches(&self, name: &str, fields: &Fields, scope: Scope<'_>) -> bool {
        #[cfg(test)]
        crate::runner::work::count();
        self.names.contains(&name) && self.conditions.iter().all(|it| it.passes(fields.get(it.param.name), scope))
    }

    /// As `MSU fib=1 fsn=0`.
    pub(crate) fn show(&self, scope: Scope<'_>) -> String {
        let tested = self.conditions.iter().filter(|it| !matches!(it.test, Test::Capture(_)));
        let fields = tested.map(|it| written(it.param, &it.allowed(scope)));
        self.names.join(" or ") + &fields.collect::<String>()
    }

    /// A message that came, with the fields that this pattern speaks of.
    pub(crate) fn show_received(&self, name: &str, fields: &Fields, topology: &Topology) -> String {
        let field = |Condition { param, .. }: &Condition| {
            Some(written(*param, &param.kind.show(fields.get(param.name)?, topology)))
        };
        // A field that is tested and then kept has two conditions.
        let mut shown = Vec::from_iter(self.conditions.iter().filter_map(field));
        shown.dedup();
        name.to_owned() + &shown.concat()
    }
}
