//! Holding a kept value to the kind of the parameter for which it is recalled.
//!
//! Written values are checked with the card. Kept ones are dealt with here, once, so that a bench may rely on every
//! value that it is given being of its kind.

use ss7lab_sim::topology::Topology;
use ss7lab_sim::trace::Event;
use ss7lab_sim::value::{Fields, Kind, Value};
use ss7lab_wire::mtp3::PointCode;

use super::Runner;
use crate::pattern::{Condition, Scope, Test};

impl Runner {
    /// The values for one copy of a message or an order. Any that had to be changed get a row at `point`.
    pub(super) fn values_to_send(&mut self, point: usize, conditions: &[Condition], copy: u64) -> Fields {
        let (mut remarks, now) = (Vec::new(), self.now());
        let values = values(conditions, self.scope(copy), &mut remarks);
        for text in remarks.into_iter().filter(|_| copy == 0) {
            self.bench.network_mut().trace_mut().push(now, Event::Report { point, text: text.into(), aside: false });
        }
        values
    }
}

fn values(conditions: &[Condition], scope: Scope<'_>, remarks: &mut Vec<String>) -> Fields {
    let named = |it: &Condition| Some((it.param.name, value(it, &it.test, scope, remarks)?));
    Fields(conditions.iter().filter_map(named).collect())
}

fn value(condition: &Condition, test: &Test, scope: Scope<'_>, remarks: &mut Vec<String>) -> Option<Value> {
    let (field, kind) = (condition.param.name, condition.param.kind);
    match test {
        Test::Recall(name) => {
            let kept = scope.captures.get(name)?;
            let Some(expected) = refusal(kind, kept, scope.topology) else { return Some(kept.clone()) };
            let held = nearest(kind, &test.value(kind, scope)?);
            let is = if matches!(kept, Value::Set(_)) { "of another kind".into() } else { kept.to_string() };
            let used = held.as_ref().map_or("it is left out".into(), |it| kind.show(it, scope.topology) + " is used");
            remarks.push(format!("{field}=${name} is {is}, and must be {expected}: {used}"));
            held
        }
        Test::Any(tests) => value(condition, tests.first()?, scope, remarks),
        Test::Parts(parts) => {
            Some(Value::Parts(parts.iter().map(|it| (it.names[0], values(&it.conditions, scope, remarks))).collect()))
        }
        _ => test.value(kind, scope),
    }
}

/// What stands for a value that `kind` refuses. A set has already lost the members that do not exist.
fn nearest(kind: Kind, value: &Value) -> Option<Value> {
    let (min, max) = match kind {
        Kind::Number { min, max } => (min, max),
        Kind::PointCode | Kind::PointCodeOrNone => (0, PointCode::MAX.into()),
        Kind::LinkCode => (0, 15),
        Kind::Links | Kind::Points => return matches!(value, Value::Set(_)).then(|| value.clone()),
        _ => return None,
    };
    // A plain field of bits keeps the low ones, as it would on the line.
    let (number, is_bits) = (value.number()?, min == 0 && max & max.wrapping_add(1) == 0);
    Some(Value::Number(if is_bits { number & max } else { number.clamp(min, max) }))
}

/// What `kind` takes, if not `value`.
fn refusal(kind: Kind, value: &Value, topology: &Topology) -> Option<String> {
    // A kind says what it takes when it is asked to read something else.
    let expected = || Some(kind.parse("?", topology).err().unwrap_or("a text".into()));
    match (kind, value) {
        (Kind::Links | Kind::Points, Value::Set(members)) => {
            members.last().filter(|&&last| last >= kind.choices(topology).len()).and_then(|_| expected())
        }
        (Kind::Duration, Value::Duration(_)) | (Kind::Parts(_), Value::Parts(_)) => None,
        (Kind::Notation(_), _) if value.number().is_none() => None,
        (Kind::Notation(_), _) => kind.parse(&kind.show(value, topology), topology).err(),
        // As a number, a point code cannot be taken for a name, and is not cut to its width.
        _ => match kind.parse(value.to_string().trim_matches('"'), topology) {
            Ok(read) if read == *value => None,
            Ok(_) => expected(),
            Err(expected) => Some(expected),
        },
    }
}
