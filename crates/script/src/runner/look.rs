//! What a teacher may ask of a run as it stands. None of it changes the run.

use ss7lab_sim::bench::Subject;
use ss7lab_sim::value::Value;

use super::Runner;
use crate::pattern::{self, Condition};

impl Runner {
    /// A value that meets `condition` now, unless it leaves the choice to the sender.
    pub fn wanted(&self, condition: &Condition) -> Option<Value> {
        pattern::values(std::slice::from_ref(condition), self.scope(0)).0.pop().map(|(_, value)| value)
    }

    /// Whether `value` would pass `condition` now, with the values kept so far.
    pub fn accepts(&self, condition: &Condition, value: &Value) -> bool {
        condition.passes(Some(value), self.scope(0))
    }

    /// One of the level's readings, if the point's role can show it.
    pub fn reading(&self, point: usize, name: &str) -> Option<Value> {
        self.bench.read(Subject::Point(point), name)
    }
}
