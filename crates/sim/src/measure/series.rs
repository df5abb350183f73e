//! One quantity over time: a count, or a duration in nanoseconds.

use std::collections::VecDeque;
use std::ops::Range;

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

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|&period| Self::NAMES[period as usize] == name)
    }

    pub fn seconds(self) -> u64 {
        [1, 10, 300, 1800][self as usize]
    }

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

/// Times are from the start of measuring.
#[derive(Clone, Debug, Default)]
pub(super) struct Series {
    total: u64,
    /// The numbers and values of the bins that are not empty, in order.
    records: [VecDeque<(u64, u64)>; 2],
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

fn put(record: &mut VecDeque<(u64, u64)>, kept: u64, bin: u64, amount: u64) {
    match record.back_mut() {
        Some((last, value)) if *last >= bin => *value += amount,
        _ => {
            record.push_back((bin, amount));
            record.drain(..record.partition_point(|(old, _)| old + kept <= bin));
        }
    }
}

impl Series {
    pub fn add(&mut self, now: Duration, amount: u64) {
        self.total += amount;
        let second = now.periods(Duration::from_secs(1));
        for (record, (seconds, kept)) in self.records.iter_mut().zip(RECORDS) {
            put(record, kept, second / seconds, amount);
        }
    }

    /// Ends a running duration, and shares it among the periods that it spans.
    pub fn stop(&mut self, now: Duration) {
        let Some(since) = self.since.take() else { return };
        self.total += nanos(now).saturating_sub(nanos(since));
        for (record, (seconds, kept)) in self.records.iter_mut().zip(RECORDS) {
            let [first, last] = [since, now].map(|time| time.periods(Duration::from_secs(seconds)));
            for bin in first.max(last.saturating_sub(kept))..=last {
                put(record, kept, bin, overlap(since, now, seconds, bin));
            }
        }
    }

    pub fn total(&self, now: Duration) -> u64 {
        self.total + self.since.map_or(0, |since| nanos(now).saturating_sub(nanos(since)))
    }

    /// `number` counts from 0.
    pub fn in_period(&self, period: Period, number: u64, now: Duration) -> u64 {
        let (record, bins) = period.source();
        let record = &self.records[record];
        let [first, end] = [number, number + 1].map(|number| record.partition_point(|(bin, _)| *bin < number * bins));
        let running = self.since.map_or(0, |since| overlap(since, now, period.seconds(), number));
        running + record.range(first..end).map(|(_, value)| value).sum::<u64>()
    }
}
