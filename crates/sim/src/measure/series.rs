//! One quantity over time: a count, or a duration in nanoseconds.

use std::ops::Range;
use std::sync::Arc;

use ss7lab_wire::time::Duration;

/// The lengths of time in which values are given. The shortest two are ours, for watching a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Period {
    Second,
    TenSeconds,
    FiveMinutes,
    ThirtyMinutes,
}

impl Period {
    pub const ALL: [Self; 4] = [Self::Second, Self::TenSeconds, Self::FiveMinutes, Self::ThirtyMinutes];
    /// In the order of the variants.
    pub const NAMES: [&str; 4] = ["1s", "10s", "5min", "30min"];

    /// `None` unless the name is one of [`Self::NAMES`]. `60s` and the like are not converted.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|&period| Self::NAMES[period as usize] == name)
    }

    /// Its length, which divides that of every longer period.
    pub fn seconds(self) -> u64 {
        [1, 10, 300, 1800][self as usize]
    }

    /// [`Self::seconds`] as a duration.
    pub fn length(self) -> Duration {
        Duration::from_secs(self.seconds())
    }

    /// Which of a series' records it is summed from, and how many bins of that make one.
    fn source(self) -> (usize, u64) {
        let record = usize::from(self.seconds() >= RECORDS[1].0);
        (record, self.seconds() / RECORDS[record].0)
    }

    /// The periods that have begun and are still wholly on record, counted from 0.
    pub fn kept(self, elapsed: Duration) -> Range<u64> {
        let (record, bins) = self.source();
        let begun = elapsed.periods(self.length()) + 1;
        begun.saturating_sub(RECORDS[record].1 / bins)..begun
    }
}

/// The seconds in a bin and the number of bins kept: five minutes closely, and a week.
const RECORDS: [(u64, u64); 2] = [(1, 300), (300, 2016)];

const BINS_PER_BLOCK: usize = 32;

/// Its number and its value.
type Bin = (u64, u64);

/// The bins that have been given anything, in order.
#[derive(Clone, Debug, Default)]
struct Record {
    /// These never change, so the snapshots of a run share them.
    finished: Vec<Arc<[Bin]>>,
    /// The latest bins, up to a block of them.
    open: Vec<Bin>,
}

impl Record {
    fn put(&mut self, kept: u64, bin: u64, amount: u64) {
        if let Some((last, value)) = self.open.last_mut()
            && *last >= bin
        {
            *value += amount;
            return;
        }
        if self.open.len() == BINS_PER_BLOCK {
            self.finished.push(self.open[..].into());
            self.finished.retain(|block| block.last().is_some_and(|(last, _)| last + kept > bin));
            self.open.clear();
        }
        self.open.push((bin, amount));
    }

    /// Only the last `kept` numbers count, though a block may still hold older bins.
    fn sum(&self, kept: u64, bins: Range<u64>) -> u64 {
        let oldest = self.open.last().map_or(0, |(last, _)| (last + 1).saturating_sub(kept));
        let of_block = |block: &[Bin]| {
            let [first, end] = [bins.start, bins.end].map(|at| block.partition_point(|(bin, _)| *bin < at.max(oldest)));
            block[first..end].iter().map(|(_, value)| value).sum::<u64>()
        };
        self.finished.iter().map(|block| of_block(block)).sum::<u64>() + of_block(&self.open)
    }
}

/// Times are from the start of measuring.
#[derive(Clone, Debug, Default)]
pub(super) struct Series {
    total: u64,
    records: [Record; 2],
    /// For a duration that is running: since when.
    pub since: Option<Duration>,
}

fn nanos(time: Duration) -> u64 {
    time.as_nanos() as u64
}

/// The nanoseconds of `from..to` that lie in a bin.
fn overlap(from: Duration, to: Duration, seconds: u64, bin: u64) -> u64 {
    let [start, end] = [bin, bin + 1].map(|bin| bin.saturating_mul(seconds * 1_000_000_000));
    nanos(to).min(end).saturating_sub(nanos(from).max(start))
}

impl Series {
    pub(super) fn add(&mut self, now: Duration, amount: u64) {
        self.total += amount;
        let second = now.periods(Duration::from_secs(1));
        for (record, (seconds, kept)) in self.records.iter_mut().zip(RECORDS) {
            record.put(kept, second / seconds, amount);
        }
    }

    /// Ends a running duration, and shares it among the periods that it spans.
    pub(super) fn stop(&mut self, now: Duration) {
        let Some(since) = self.since.take() else { return };
        self.total += nanos(now).saturating_sub(nanos(since));
        for (record, (seconds, kept)) in self.records.iter_mut().zip(RECORDS) {
            let [first, last] = [since, now].map(|time| time.periods(Duration::from_secs(seconds)));
            for bin in first.max(last.saturating_sub(kept))..=last {
                record.put(kept, bin, overlap(since, now, seconds, bin));
            }
        }
    }

    pub(super) fn total(&self, now: Duration) -> u64 {
        self.total + self.since.map_or(0, |since| nanos(now).saturating_sub(nanos(since)))
    }

    /// `number` counts from 0.
    pub(super) fn in_period(&self, period: Period, number: u64, now: Duration) -> u64 {
        let (record, bins) = period.source();
        let running = self.since.map_or(0, |since| overlap(since, now, period.seconds(), number));
        running + self.records[record].sum(RECORDS[record].1, number * bins..(number + 1) * bins)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_shares_the_finished_bins_and_keeps_its_own_values() {
        let (mut series, at) = (Series::default(), Duration::from_secs);
        (0..100).for_each(|second| series.add(at(second), second));
        let copy = series.clone();
        assert!(Arc::ptr_eq(&copy.records[0].finished[0], &series.records[0].finished[0]));

        (99..1000).for_each(|second| series.add(at(second), second));
        for second in 0..1000 {
            let [early, late] = [&copy, &series].map(|it| it.in_period(Period::Second, second, at(1000)));
            assert_eq!([early, late], [second < 100, second >= 700].map(|is_kept| second * u64::from(is_kept)));
        }
        assert_eq!(copy.in_period(Period::TenSeconds, 3, at(100)), (30..40).sum());
        assert_eq!(series.in_period(Period::FiveMinutes, 1, at(1000)), (300..600).sum());
        assert!(series.records[0].finished.len() <= 300 / BINS_PER_BLOCK + 2);
    }
}
