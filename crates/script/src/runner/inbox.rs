//! What has come from the points under test, and no line has looked at yet.

use std::collections::{BTreeMap, VecDeque};

use ss7lab_sim::bench::{Observation, Route};

/// All that one point has sent to another.
#[derive(Clone, Debug, Default)]
pub(super) struct Lane {
    pub unread: VecDeque<Observation>,
    /// The last to be matched or passed over.
    pub last: Option<Observation>,
}

impl Lane {
    /// What is being repeated now, provided that nothing newer is unread.
    pub fn repeating(&self) -> Option<&Observation> {
        self.last.as_ref().filter(|last| last.lasting && self.unread.is_empty())
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Inbox {
    lanes: BTreeMap<(usize, usize), Lane>,
}

impl Inbox {
    pub fn push(&mut self, observation: Observation) {
        self.lanes.entry((observation.from, observation.to)).or_default().unread.push_back(observation);
    }

    pub fn unread(&self) -> usize {
        self.lanes.values().map(|lane| lane.unread.len()).sum()
    }

    pub fn lane(&self, route: &Route) -> &Lane {
        static EMPTY: Lane = Lane { unread: VecDeque::new(), last: None };
        self.lanes.get(&(route.from, route.to)).unwrap_or(&EMPTY)
    }

    /// Takes an observation out of the unread ones.
    pub fn read(&mut self, route: &Route, at: usize) {
        if let Some(lane) = self.lanes.get_mut(&(route.from, route.to)) {
            lane.last = lane.unread.remove(at).or(lane.last.take());
        }
    }

    /// Passes over everything.
    pub fn clear(&mut self) {
        for lane in self.lanes.values_mut() {
            lane.last = lane.unread.drain(..).next_back().or(lane.last.take());
        }
    }
}
