//! A point that is slow: the messages for it and the operator's commands wait their turn before level 3 sees them.

use std::collections::VecDeque;

use ss7lab_wire::time::Time;

use super::bench::NetworkBench;
use super::filter::Transit;

#[derive(Clone, Debug)]
pub(super) struct Input {
    due: Time,
    point: usize,
    transit: Transit,
    /// The trace entry of the unit that brought it.
    cause: Option<usize>,
}

/// In the order in which they are due.
#[derive(Clone, Debug, Default)]
pub(super) struct Backlog(VecDeque<Input>);

impl Backlog {
    pub(super) fn next_deadline(&self) -> Time {
        self.0.front().map_or(Time::NEVER, |input| input.due)
    }
}

impl NetworkBench {
    /// Gives a point's level 3 an input, once its reaction time has passed.
    pub(super) fn input_in_turn(&mut self, point: usize, transit: Transit) {
        let (now, cause) = (self.network.now(), self.cause);
        let due = now + self.setup.simulated_reaction(point);
        if due == now {
            return self.input(point, transit, None);
        }
        let at = self.backlog.0.partition_point(|input| input.due <= due);
        self.backlog.0.insert(at, Input { due, point, transit, cause });
    }

    pub(super) fn take_backlog(&mut self) {
        if let Some(Input { point, transit, cause, .. }) = self.backlog.0.pop_front() {
            self.cause = cause;
            self.input(point, transit, None);
            self.cause = None;
        }
    }
}
