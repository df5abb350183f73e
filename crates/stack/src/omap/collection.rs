//! Q.795 §2.6: long-term measurement collection.

use std::collections::BTreeMap;

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Key, Kind, Values};
use ss7lab_wire::time::{Duration, Time};

use super::controlled_point::Outcome;
use super::{Timer, Work};

const SHORT: Duration = Duration::from_secs(300);
const LONG: Duration = Duration::from_secs(1800);

/// A measurement of Q.791.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub number: &'static str,
    pub is_obligatory: bool,
    pub is_on_occurrence: bool,
}

/// A point's measurements, as OMAP uses them.
pub trait Measurements {
    /// When the first period began.
    fn origin(&self) -> Time;

    /// The items that a list such as `3.3+6.X` names.
    fn items(&self, list: &str) -> Result<Vec<Item>, String>;

    fn switch_on(&mut self, item: &str);

    /// What the item is kept for, each with its count or its whole seconds. Periods count from 0.
    fn values(&self, item: &str, period: Duration, number: u64) -> Vec<(String, u64)>;
}

/// What one controlling point has asked for: each item's period, and whether it is sent unasked.
pub(super) type Collector = BTreeMap<&'static str, (Duration, bool)>;

impl Work<'_> {
    pub(super) fn items(&self, values: &Values) -> Result<Vec<Item>, String> {
        self.measurements.items(&values.text(Key::Items).unwrap_or_default())
    }

    /// §2.6.1.1 and §2.6.1.2 a
    pub(super) fn allow_collection(&mut self, from: PointCode, values: &Values) -> Outcome {
        let period = if values.word(Key::Period) == Some("5min") { SHORT } else { LONG };
        for Item { number, .. } in self.items(values)? {
            self.measurements.switch_on(number);
            self.collectors
                .entry(from)
                .or_default()
                .insert(number, (period, values.flag(Key::Scheduled) != Some(false)));
        }
        self.await_period();
        Ok(Values::default())
    }

    /// §2.6.1.2 b
    pub(super) fn inhibit_collection(&mut self, from: PointCode, values: &Values) -> Outcome {
        let items = self.items(values)?;
        if let Some(item) = items.iter().find(|item| item.is_obligatory) {
            return Err(format!("item {} is obligatory", item.number));
        }
        self.collectors.entry(from).or_default().retain(|number, _| items.iter().all(|item| item.number != *number));
        self.await_period();
        Ok(Values::default())
    }

    pub(super) fn collect(&mut self, from: PointCode) -> Outcome {
        let mut wanted = self.collectors.get(&from).cloned().unwrap_or_default();
        wanted.retain(|_, (period, _)| self.periods_ended(*period) > 0);
        if wanted.is_empty() {
            return Err("no period of a collected item has ended".into());
        }
        wanted.into_iter().for_each(|(item, (period, _))| self.transfer(from, item, period));
        Ok(Values::default())
    }

    pub(super) fn end_period(&mut self) {
        for (to, wanted) in self.collectors.clone() {
            for (item, (period, is_scheduled)) in wanted {
                if is_scheduled && self.periods_ended(SHORT).is_multiple_of(period.periods(SHORT)) {
                    self.transfer(to, item, period);
                }
            }
        }
        self.await_period();
    }

    fn periods_ended(&self, period: Duration) -> u64 {
        (self.now - self.measurements.origin()).periods(period)
    }

    /// Every point's periods end at the same instants.
    fn await_period(&mut self) {
        let scheduled = self.collectors.values().flat_map(BTreeMap::values).filter(|(_, is_scheduled)| *is_scheduled);
        match scheduled.map(|(period, _)| *period).min() {
            Some(period) => {
                let end = self.measurements.origin() + period * (self.periods_ended(period) + 1);
                self.start(Timer::Collection, end - self.now);
            }
            None => self.stop(Timer::Collection),
        }
    }

    /// Sends the last period that has ended.
    fn transfer(&mut self, to: PointCode, item: &str, period: Duration) {
        let Some(number) = self.periods_ended(period).checked_sub(1) else { return };
        let common = (Values::default().with(Key::Item, item.to_owned()))
            .with(Key::Period, if period == SHORT { "5min" } else { "30min" })
            .with(Key::Clock, self.stamp(self.measurements.origin() + period * number));
        for (about, value) in self.measurements.values(item, period, number) {
            self.tell(to, Kind::Measurement, common.clone().with(Key::About, about).with(Key::Value, value));
        }
    }
}
