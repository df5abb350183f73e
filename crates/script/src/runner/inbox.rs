//! What has come from the points under test, and no line has taken yet.
//!
//! Each observation has a serial number in its lane. A line finds its match in a long lane through an index, so that
//! what is left lying there is not gone through again by every line.

use std::collections::{BTreeMap, BTreeSet};

use ss7lab_sim::bench::{Observation, Route, Weight};

use super::expect::is_on;
use super::sought::{self, Sought};
use crate::pattern::{Pattern, Scope};

/// A lane no longer than this is searched from end to end.
const SHORT: usize = 16;

/// All that one point has sent to another.
#[derive(Clone, Debug, Default)]
pub(super) struct Lane {
    unread: BTreeMap<u64, Observation>,
    /// Those of them that fail a line which expects something else.
    binding: BTreeSet<u64>,
    /// The serial number of the next to come.
    end: u64,
    /// Each below this has been offered to the lines that were waiting then, and kept for a later one.
    offered: u64,
    /// The last to be matched or passed over.
    last: Option<Observation>,
    index: Index,
}

/// Built as it is asked, and so not copied into a snapshot.
#[derive(Debug, Default)]
struct Index {
    /// One for each list of exact fields.
    files: BTreeMap<Vec<&'static str>, File>,
    /// For each key of what has been sought: nothing below this matches.
    searched: BTreeMap<Sought, Vec<u64>>,
}

#[derive(Debug, Default)]
struct File {
    /// The serial number of the first that has yet to be filed.
    reached: u64,
    /// Each a key and a serial number. One that has been read stays until a search meets it.
    entries: BTreeSet<(u64, u64)>,
}

impl Clone for Index {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Lane {
    /// The oldest first.
    pub(super) fn unread(&self) -> impl DoubleEndedIterator<Item = &Observation> {
        self.unread.values()
    }

    pub(super) fn get(&self, serial: u64) -> Option<&Observation> {
        self.unread.get(&serial)
    }

    /// The unread ones that are [`Weight::Binding`], with their serial numbers, the oldest first.
    pub(super) fn binding(&self) -> impl Iterator<Item = (u64, &Observation)> {
        self.binding.iter().filter_map(|serial| Some((*serial, self.unread.get(serial)?)))
    }

    /// What is being repeated now, provided that nothing newer is unread.
    pub(super) fn repeating(&self) -> Option<&Observation> {
        self.last.as_ref().filter(|last| last.lasting && self.unread.is_empty())
    }

    /// Whether something has come that no waiting line has been offered.
    pub(super) fn has_news(&self) -> bool {
        self.offered < self.end
    }

    /// Whether this one was offered, and kept for a later line.
    pub(super) fn is_kept(&self, serial: u64) -> bool {
        serial < self.offered
    }

    pub(super) fn keeps_any(&self) -> bool {
        self.unread.first_key_value().is_some_and(|(&serial, _)| self.is_kept(serial))
    }

    fn first_match(&mut self, route: &Route, pattern: &Pattern, scope: Scope<'_>, from: u64) -> Option<u64> {
        let is_match = |seen: &Observation| is_on(route, seen) && pattern.matches(seen.message, &seen.fields, scope);
        if self.unread.len() <= SHORT {
            return self.unread.range(from..).find(|(_, seen)| is_match(seen)).map(|(&serial, _)| serial);
        }
        let sought = Sought::new(route, Some(pattern), scope, false);
        let File { reached, entries: file } = self.index.files.entry(sought.exact.clone()).or_default();
        for (&serial, seen) in self.unread.range(std::mem::replace(reached, self.end)..) {
            file.insert((sought::key(seen.message, &seen.fields, &sought.exact), serial));
        }
        let mut search = |key: u64, mut from: u64| loop {
            let &(_, serial) = file.range((key, from)..=(key, u64::MAX)).next()?;
            match self.unread.get(&serial) {
                Some(seen) if is_match(seen) => return Some(serial),
                Some(_) => {}
                None => _ = file.remove(&(key, serial)),
            }
            from = serial + 1;
        };
        let keys = sought.keys.clone();
        let searched = self.index.searched.entry(sought).or_insert_with(|| vec![0; keys.len()]);
        let first = |(key, searched): (u64, &mut u64)| {
            let first = search(key, *searched);
            *searched = first.unwrap_or(self.end);
            if first? < from { search(key, from) } else { first }
        };
        keys.into_iter().zip(searched).filter_map(first).min()
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Inbox {
    lanes: BTreeMap<(usize, usize), Lane>,
    /// Stands for each lane in which nothing has come.
    empty: Lane,
    /// Over all lanes.
    unread: usize,
}

impl Inbox {
    pub(super) fn push(&mut self, observation: Observation) {
        let lane = self.lanes.entry((observation.from, observation.to)).or_default();
        lane.binding.extend((observation.weight == Weight::Binding).then_some(lane.end));
        lane.unread.insert(lane.end, observation);
        lane.end += 1;
        self.unread += 1;
    }

    pub(super) fn unread(&self) -> usize {
        self.unread
    }

    pub(super) fn all_unread(&self) -> impl Iterator<Item = &Observation> {
        self.lanes.values().flat_map(Lane::unread)
    }

    pub(super) fn lane(&self, route: &Route) -> &Lane {
        self.lanes.get(&(route.from, route.to)).unwrap_or(&self.empty)
    }

    /// The serial number of the oldest that has yet to be offered. It now counts as offered.
    pub(super) fn offer(&mut self, route: &Route) -> Option<u64> {
        let lane = self.lanes.get_mut(&(route.from, route.to)).filter(|lane| lane.has_news())?;
        lane.offered += 1;
        Some(lane.offered - 1)
    }

    /// The least serial number, from `from` on, of an unread one that came by `route` and matches.
    pub(super) fn first_match(&mut self, route: &Route, pattern: &Pattern, scope: Scope<'_>, from: u64) -> Option<u64> {
        self.lanes.get_mut(&(route.from, route.to))?.first_match(route, pattern, scope, from)
    }

    /// Takes an observation out of the unread ones.
    pub(super) fn read(&mut self, route: &Route, serial: u64) {
        if let Some(lane) = self.lanes.get_mut(&(route.from, route.to))
            && let Some(read) = lane.unread.remove(&serial)
        {
            lane.binding.remove(&serial);
            lane.last = Some(read);
            self.unread -= 1;
        }
    }

    /// Passes over everything.
    pub(super) fn clear(&mut self) {
        for lane in self.lanes.values_mut() {
            let last = lane.unread.pop_last().map(|(_, last)| last).or(lane.last.take());
            *lane = Lane { last, ..Lane::default() };
        }
        self.unread = 0;
    }
}

#[cfg(test)]
mod tests {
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
