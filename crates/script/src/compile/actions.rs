//! The actions on the whole bench that a card has ordered so far, by which a check of nothing is told.

use std::collections::{HashMap, HashSet};

use ss7lab_sim::bench::{Bench, Subject};
use ss7lab_sim::value::Fields;

/// Each different action once, so that a long card's checks do not all go through all its actions.
#[derive(Default)]
pub(super) struct Actions {
    list: Vec<(&'static str, Fields)>,
    listed: HashSet<(&'static str, Fields)>,
    /// False in a preamble, and after an action that depends on a captured value.
    is_known: bool,
    /// The readings that were found to have their start, with the length of the list then. More can take none away.
    started: HashMap<(Subject, &'static str), usize>,
}

impl Actions {
    /// At the top of a card.
    pub(super) fn begun() -> Self {
        Self { is_known: true, ..Self::default() }
    }

    pub(super) fn note(&mut self, name: &'static str, values: Fields, is_known: bool) {
        self.is_known &= is_known;
        if self.listed.insert((name, values.clone())) {
            self.list.push((name, values));
        }
    }

    /// For [`Self::restore`] to forget all that is noted after it.
    pub(super) fn save(&self) -> (usize, bool) {
        (self.list.len(), self.is_known)
    }

    pub(super) fn restore(&mut self, (len, is_known): (usize, bool)) {
        self.is_known = is_known;
        if len < self.list.len() {
            self.list.drain(len..).for_each(|action| _ = self.listed.remove(&action));
            self.started.retain(|_, found_at| *found_at <= len);
        }
    }

    /// As [`Bench::lacks_a_start`]. `None` too if the actions are not all known.
    pub(super) fn lack(&mut self, bench: &dyn Bench, subject: Subject, name: &'static str) -> Option<(String, String)> {
        if !self.is_known || self.started.contains_key(&(subject, name)) {
            return None;
        }
        let lack = bench.lacks_a_start(subject, name, &self.list);
        self.started.extend(lack.is_none().then_some(((subject, name), self.list.len())));
        lack
    }
}
