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
    /// Over all lanes.
    unread: usize,
}

impl Inbox {
    pub fn push(&mut self, observation: Observation) {
        self.lanes.entry((observation.from, observation.to)).or_default().unread.push_back(observation);
        self.unread += 1;
    }

    pub fn unread(&self) -> usize {
        self.unread
    }

    pub fn all_unread(&self) -> impl Iterator<Item = &Observation> {
        self.lanes.values().flat_map(|lane| &lane.unread)
    }

    pub fn lane(&self, route: &Route) -> &Lane {
        static EMPTY: Lane = Lane { unread: VecDeque::new(), last: None };
        self.lanes.get(&(route.from, route.to)).unwrap_or(&EMPTY)
    }

    /// Takes an observation out of the unread ones.
    pub fn read(&mut self, route: &Route, at: usize) {
        if let Some(lane) = self.lanes.get_mut(&(route.from, route.to))
            && let Some(read) = lane.unread.remove(at)
        {
            lane.last = Some(read);
            self.unread -= 1;
        }
    }

    /// Passes over everything.
    pub fn clear(&mut self) {
        for lane in self.lanes.values_mut() {
            lane.last = lane.unread.drain(..).next_back().or(lane.last.take());
        }
        self.unread = 0;
    }
}

#[cfg(test)]
mod tests {
    use ss7lab_sim::bench::Weight;
    use ss7lab_sim::value::Fields;
    use ss7lab_wire::time::Time;

    use super::*;

    #[test]
    fn the_count_follows_the_lanes() {
        let (mut inbox, route) = (Inbox::default(), Route { from: 0, to: 0, links: Vec::new() });
        for point in [0, 1, 1] {
            inbox.push(Observation::report(Time::START, point, "report", Fields::default(), 0, Weight::Aside));
        }
        assert_eq!(inbox.unread(), 3);
        (0..2).for_each(|_| inbox.read(&route, 0));
        assert_eq!(inbox.unread(), 2);
        inbox.clear();
        assert_eq!(inbox.unread(), 0);
    }
}
