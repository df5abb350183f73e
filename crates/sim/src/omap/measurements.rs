//! A point's measurements, as its OMAP sees them.

use ss7lab_stack::omap::{self, Measurements};
use ss7lab_wire::time::{Duration, Time};

use crate::measure::{Item, Ledger, Period, Unit};
use crate::topology::Topology;

/// One point's ledger at one instant. Durations are given in whole seconds, as Q.791 has them.
pub(super) struct PointMeasurements<'a> {
    pub ledger: &'a mut Ledger,
    pub topology: &'a Topology,
    pub now: Time,
}

impl Measurements for PointMeasurements<'_> {
    fn origin(&self) -> Time {
        self.ledger.origin()
    }

    fn items(&self, list: &str) -> Result<Vec<omap::Item>, String> {
        let item = |item: Item| omap::Item {
            number: item.describe().number,
            is_obligatory: item.describe().is_obligatory(),
            is_on_occurrence: item.describe().is_on_occurrence(),
        };
        Ok(Item::list(list)?.into_iter().map(item).collect())
    }

    fn switch_on(&mut self, item: &str) {
        Item::numbered(item).into_iter().for_each(|item| _ = self.ledger.switch(item, true, self.now));
    }

    fn values(&self, item: &str, period: Duration, number: u64) -> Vec<(String, u64)> {
        let period = Period::ALL.into_iter().find(|it| it.length() == period).map(|period| (period, number));
        let Some(item) = Item::numbered(item) else { return Vec::new() };
        let unit = if item.describe().unit == Unit::Seconds { 1_000_000_000 } else { 1 };
        let value = |of| (of, (self.ledger.value(item, of, period, self.now) + unit / 2) / unit);
        let mut values: Vec<_> =
            self.ledger.subjects(item).map(value).map(|(of, value)| (of.label(item, self.topology), value)).collect();
        // An item that has counted nothing still says so.
        values.extend(values.is_empty().then(|| (String::new(), 0)));
        values
    }
}
