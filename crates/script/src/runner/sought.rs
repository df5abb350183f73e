//! What a line looks for, in a form by which messages and lines can be filed and found.

use std::hash::{DefaultHasher, Hash, Hasher};

use ss7lab_sim::bench::Route;
use ss7lab_sim::value::{Fields, Value};

use crate::pattern::{Pattern, Scope, Test};

/// The name under which a `quiet` that names no message is filed.
pub(super) const ANY_MESSAGE: &str = "";

/// Lines for which this is equal match the same messages of one lane.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sought {
    /// The links, the names and the tests.
    spelling: Vec<u8>,
    /// The fields that must have one known value.
    pub(super) exact: Vec<&'static str>,
    /// A message can match only if its [`key`] by `exact` is among these.
    pub(super) keys: Vec<u64>,
    /// It recalls a value that may change while it waits.
    pub(super) is_restless: bool,
}

impl Sought {
    /// `may_capture` says that the kept values may change for as long as the result is used.
    pub(super) fn new(route: &Route, pattern: Option<&Pattern>, scope: Scope<'_>, may_capture: bool) -> Self {
        let mut speller = Speller { octets: Vec::new(), scope, may_capture, is_restless: false };
        route.links.hash(&mut speller);
        let mut exact = Fields::default();
        if let Some(pattern) = pattern {
            speller.pattern(pattern);
            let steady = pattern.conditions.iter().filter(|it| !(may_capture && matches!(it.test, Test::Recall(_))));
            exact.0.extend(steady.filter_map(|it| Some((it.param.name, it.only_value(scope)?))));
        }
        let names = pattern.map_or(&[ANY_MESSAGE][..], |pattern| &pattern.names);
        let fields = Vec::from_iter(exact.0.iter().map(|(name, _)| *name));
        let keys = names.iter().map(|name| key(name, &exact, &fields)).collect();
        Self { spelling: speller.octets, exact: fields, keys, is_restless: speller.is_restless }
    }
}

/// A hash of a message's name and of the values of its `exact` fields. It only narrows a search, and decides nothing.
pub(super) fn key(message: &str, fields: &Fields, exact: &[&str]) -> u64 {
    let mut hasher = DefaultHasher::new();
    message.hash(&mut hasher);
    exact.iter().for_each(|name| fields.get(name).hash(&mut hasher));
    hasher.finish()
}

/// Keeps all that it is given to hash, so that different patterns never come out alike.
struct Speller<'a> {
    octets: Vec<u8>,
    scope: Scope<'a>,
    may_capture: bool,
    is_restless: bool,
}

impl Hasher for Speller<'_> {
    fn write(&mut self, octets: &[u8]) {
        self.octets.extend(octets);
    }

    fn finish(&self) -> u64 {
        self.octets.len() as u64
    }
}

impl Speller<'_> {
    fn pattern(&mut self, Pattern { names, conditions }: &Pattern) {
        (names, conditions.len()).hash(self);
        for condition in conditions {
            condition.param.name.hash(self);
            self.test(&condition.test);
        }
    }

    fn test(&mut self, test: &Test) {
        std::mem::discriminant(test).hash(self);
        let Scope { captures, copy, .. } = self.scope;
        match test {
            Test::OneOf(values) => values.hash(self),
            Test::Between(low, high) => (low, high).hash(self),
            Test::Rising(first) => (first, copy).hash(self),
            Test::Capture(_) => {}
            Test::Recall(name) if self.may_capture => {
                self.is_restless = true;
                name.hash(self);
            }
            Test::Recall(name) => Option::<&Value>::hash(&captures.get(name), self),
            Test::Any(tests) => {
                tests.len().hash(self);
                tests.iter().for_each(|test| self.test(test));
            }
            Test::Not(test) => self.test(test),
            Test::Parts(parts) => {
                parts.len().hash(self);
                parts.iter().for_each(|part| self.pattern(part));
            }
        }
    }
}
