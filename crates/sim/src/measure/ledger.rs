//! What one point has measured.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::{Duration, Time};

use super::series::Series;
use super::{Item, Period, Scope};
use crate::topology::Topology;

/// The on-occurrence events that a point keeps.
const OCCURRENCES_KEPT: usize = 1000;

/// What a value is of. As a question, a part that is `None` stands for any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Of {
    pub link: Option<usize>,
    /// The far end of a linkset, a destination or an origin.
    pub far: Option<PointCode>,
    /// The origin, where `far` is the destination.
    pub origin: Option<PointCode>,
    /// An SIO, a protocol class or a subsystem number.
    pub code: Option<u8>,
}

impl Of {
    /// The point as a whole. As a question, it asks for the sum of everything.
    pub const POINT: Self = Self { link: None, far: None, origin: None, code: None };

    /// One link, by its place in the topology.
    pub fn link(link: usize) -> Self {
        Self { link: Some(link), ..Self::POINT }
    }

    /// One linkset, destination or origin, whichever the item's [`Scope`] makes it.
    pub fn far(far: PointCode) -> Self {
        Self { far: Some(far), ..Self::POINT }
    }

    /// One SIO, protocol class or subsystem, whichever the item's [`Scope`] makes it.
    pub fn code(code: u8) -> Self {
        Self { code: Some(code), ..Self::POINT }
    }

    fn answers(self, question: Self) -> bool {
        fn fits<T: PartialEq>(own: Option<T>, asked: Option<T>) -> bool {
            own.is_none() || asked.is_none() || own == asked
        }
        fits(self.link, question.link)
            && fits(self.far, question.far)
            && fits(self.origin, question.origin)
            && fits(self.code, question.code)
    }

    /// As `link 1-2` or `A to C, SIO 0x08`. It is empty for the point as a whole.
    pub fn label(self, item: Item, topology: &Topology) -> String {
        let [far, origin] = [self.far, self.origin].map(|code| code.map_or(String::new(), |it| topology.name_of(it)));
        let code = self.code.unwrap_or_default();
        match item.describe().scope {
            Scope::Point => String::new(),
            Scope::Link => self.link.map_or(String::new(), |link| format!("link {}", topology.links[link].name)),
            Scope::Linkset => format!("linkset to {far}"),
            Scope::Far => far,
            Scope::Service => format!("SIO {code:#04x}"),
            Scope::FarAndService => format!("{far}, SIO {code:#04x}"),
            Scope::Relation => format!("{origin} to {far}, SIO {code:#04x}"),
            Scope::Class => format!("class {code}"),
            Scope::Subsystem => format!("subsystem {code}"),
        }
    }
}

/// One event of an item that Q.791 has recorded on occurrence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub time: Time,
    pub item: Item,
    pub of: Of,
}

/// All the measurements of one point. Durations are given in nanoseconds.
#[derive(Clone, Debug)]
pub struct Ledger {
    /// When measuring began. Periods are counted from here.
    origin: Time,
    /// The time of what is being entered.
    pub(super) now: Time,
    /// For each item.
    series: Vec<BTreeMap<Of, Series>>,
    /// The conditions that hold now, whether or not they are being timed.
    holding: BTreeSet<(Item, Of)>,
    switched_off: BTreeSet<Item>,
    occurrences: VecDeque<Occurrence>,
    /// How many of the latest have not been polled.
    pub(super) unpolled: usize,
}

impl Ledger {
    pub(super) fn new() -> Self {
        let (holding, switched_off, occurrences) = Default::default();
        let (origin, series) = (Time::START, vec![BTreeMap::new(); Item::ALL.len()]);
        Self { origin, now: origin, series, holding, switched_off, occurrences, unpolled: 0 }
    }

    /// When measuring began. Periods are counted from here.
    pub fn origin(&self) -> Time {
        self.origin
    }

    /// A permanent item is counted even while it is off, and loses only its record of events.
    pub fn is_on(&self, item: Item) -> bool {
        !self.switched_off.contains(&item)
    }

    /// The latest, oldest first.
    pub fn occurrences(&self) -> &VecDeque<Occurrence> {
        &self.occurrences
    }

    /// Those that an item has a value for.
    pub fn subjects(&self, item: Item) -> impl Iterator<Item = Of> {
        self.series[item as usize].keys().copied()
    }

    /// The sum over all that `of` fits: in one period, counted from 0, or else since measuring began.
    pub fn value(&self, item: Item, of: Of, period: Option<(Period, u64)>, now: Time) -> u64 {
        let (series, elapsed) = (self.series[item as usize].iter(), now - self.origin);
        let value = |series: &Series| match period {
            Some((period, number)) => series.in_period(period, number, elapsed),
            None => series.total(elapsed),
        };
        series.filter(|(own, _)| own.answers(of)).map(|(_, series)| value(series)).sum()
    }

    /// Returns false, and does nothing, if no part of the item can be switched off.
    pub fn switch(&mut self, item: Item, on: bool, now: Time) -> bool {
        if !on && !item.describe().can_be_switched() {
            return false;
        }
        self.now = now;
        _ = if on { self.switched_off.remove(&item) } else { self.switched_off.insert(item) };
        for (_, of) in Vec::from_iter(self.holding.iter().copied().filter(|(held, _)| *held == item)) {
            self.time(item, of, on);
        }
        true
    }

    /// Forgets all values, and counts periods from `now`.
    pub(super) fn restart(&mut self, now: Time) {
        (self.origin, self.now, self.unpolled) = (now, now, 0);
        self.series.iter_mut().for_each(BTreeMap::clear);
        self.occurrences.clear();
        self.holding.clone().into_iter().for_each(|(item, of)| self.time(item, of, self.is_on(item)));
    }

    pub(super) fn add(&mut self, item: Item, of: Of, amount: u64) {
        if !self.is_on(item) && !item.describe().is_permanent() {
            return;
        }
        let elapsed = self.elapsed();
        self.series[item as usize].entry(of).or_default().add(elapsed, amount);
        if self.is_on(item) && item.describe().is_on_occurrence() {
            self.occurrences.push_back(Occurrence { time: self.now, item, of });
            self.occurrences.drain(..self.occurrences.len().saturating_sub(OCCURRENCES_KEPT));
            self.unpolled = (self.unpolled + 1).min(OCCURRENCES_KEPT);
        }
    }

    pub(super) fn count(&mut self, item: Item, of: Of) {
        self.add(item, of, 1);
    }

    pub(super) fn holds(&self, item: Item, of: Of) -> bool {
        self.holding.contains(&(item, of))
    }

    /// Says whether the condition that an item times holds. Returns whether that is a change.
    pub(super) fn hold(&mut self, item: Item, of: Of, holds: bool) -> bool {
        let has_changed = if holds { self.holding.insert((item, of)) } else { self.holding.remove(&(item, of)) };
        if has_changed && self.is_on(item) {
            self.time(item, of, holds);
        }
        has_changed
    }

    /// As [`Self::hold`], and a change counts as one of the two events: its start, or its end.
    pub(super) fn mark(&mut self, item: Item, of: Of, holds: bool, [start, end]: [Item; 2]) -> bool {
        let has_changed = self.hold(item, of, holds);
        if has_changed {
            self.count(if holds { start } else { end }, of);
        }
        has_changed
    }

    fn time(&mut self, item: Item, of: Of, runs: bool) {
        let elapsed = self.elapsed();
        let series = self.series[item as usize].entry(of).or_default();
        series.stop(elapsed);
        series.since = runs.then_some(elapsed);
    }

    fn elapsed(&self) -> Duration {
        self.now.max(self.origin) - self.origin
    }
}
