//! A second run of a variant, which keeps no trace and can be put at any step.

use std::collections::BTreeMap;

use ss7lab_script::runner::{Progress, Runner};
use ss7lab_wire::time::Time;

/// A snapshot is taken when this many steps, or this many trace entries, have passed since the last.
const STEPS_BETWEEN: usize = 64;
const ENTRIES_BETWEEN: usize = 2000;
/// Beyond this many, every other one is dropped and they are taken half as often.
const MOST_SNAPSHOTS: usize = 256;

/// A runner, with the snapshots from which it goes back.
pub(crate) struct Replay {
    pub runner: Runner,
    /// The records that it has given.
    pub done: usize,
    /// Time has passed since the last of them.
    pub is_mid_step: bool,
    snapshots: BTreeMap<usize, Runner>,
    /// How many times the snapshots have been thinned out.
    halvings: u32,
}

impl Replay {
    /// `first` is the variant's first run, before any step.
    pub(crate) fn new(first: &mut Runner) -> Self {
        let runner = first.snapshot();
        Self { snapshots: BTreeMap::from([(0, runner.clone())]), runner, done: 0, is_mid_step: false, halvings: 0 }
    }

    /// Follows the first run, so that no later jump has far to go.
    pub(crate) fn watch(&mut self, first: &mut Runner, done: usize) {
        let Some((&at, last)) = self.snapshots.last_key_value() else { return };
        let (steps, entries) = (done - at, first.trace_len() - last.trace_len());
        let is_due = steps >= STEPS_BETWEEN << self.halvings || entries >= ENTRIES_BETWEEN << self.halvings;
        // The second test keeps all the snapshots together in proportion to the trace.
        if is_due && steps + entries >= first.baggage() / 2 {
            self.snapshots.insert(done, first.snapshot());
        }
        if self.snapshots.len() > MOST_SNAPSHOTS {
            self.snapshots = std::mem::take(&mut self.snapshots).into_iter().step_by(2).collect();
            self.halvings += 1;
        }
    }

    /// Goes to the instant at which `done` records have been given.
    pub(crate) fn seek(&mut self, done: usize) {
        if let Some((&at, snapshot)) = self.snapshots.range(..=done).next_back()
            && (done < self.done || at > self.done || done == self.done && self.is_mid_step)
        {
            (self.runner, self.done, self.is_mid_step) = (snapshot.clone(), at, false);
        }
        while self.done < done && self.step(Time::NEVER) {}
    }

    /// Returns whether a step ended by `limit`.
    pub(crate) fn step(&mut self, limit: Time) -> bool {
        let stepped = matches!(self.runner.poll(limit), Progress::Step(_));
        self.is_mid_step = !stepped;
        self.done += usize::from(stepped);
        stepped
    }
}
