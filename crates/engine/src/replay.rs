//! A second run of a variant, which keeps no trace and can be put at any step.

use std::collections::BTreeMap;

use ss7lab_script::run::VariantRun;
use ss7lab_script::runner::{Progress, Runner};
use ss7lab_sim::level::Level;
use ss7lab_wire::time::Time;

/// A snapshot is taken when this many steps, or this many trace entries, have passed since the last.
const STEPS_BETWEEN: usize = 64;
const ENTRIES_BETWEEN: usize = 2000;

pub(crate) struct Replay {
    pub runner: Runner,
    /// The records that it has given.
    pub done: usize,
    /// Time has passed since the last of them.
    pub is_mid_step: bool,
    snapshots: BTreeMap<usize, Runner>,
}

impl Replay {
    pub fn new(level: &dyn Level, run: &VariantRun) -> Self {
        let mut runner = Runner::new(level, run.variant.clone(), run.room);
        runner.take_trace();
        Self { snapshots: BTreeMap::from([(0, runner.clone())]), runner, done: 0, is_mid_step: false }
    }

    /// Goes to the instant at which `done` records have been given.
    pub fn seek(&mut self, done: usize) {
        if let Some((&at, snapshot)) = self.snapshots.range(..=done).next_back()
            && (done < self.done || at > self.done || done == self.done && self.is_mid_step)
        {
            (self.runner, self.done, self.is_mid_step) = (snapshot.clone(), at, false);
        }
        while self.done < done && self.step(Time::NEVER) {}
    }

    /// Returns whether a step ended by `limit`.
    pub fn step(&mut self, limit: Time) -> bool {
        let stepped = matches!(self.runner.poll(limit), Progress::Step(_));
        self.is_mid_step = !stepped;
        self.done += usize::from(stepped);
        if let Some((&at, last)) = self.snapshots.range(..=self.done).next_back()
            && stepped
            && (self.done - at >= STEPS_BETWEEN || self.runner.trace_len() - last.trace_len() >= ENTRIES_BETWEEN)
        {
            self.snapshots.insert(self.done, self.runner.clone());
        }
        stepped
    }
}
