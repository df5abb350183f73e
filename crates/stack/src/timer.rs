//! The table of running timers that each layer keeps.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use ss7lab_wire::time::{Duration, Time};

/// A timer's name in its Recommendation, and what it waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TimerName {
    pub name: &'static str,
    pub help: &'static str,
    /// As [`crate::explain::Reason::layer`].
    pub layer: u8,
}

/// What a layer reports of a timer, for the trace. Nothing need be done about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TimerChange {
    /// Started, or started afresh while running.
    Started,
    Stopped,
    Expired,
}

/// A timer that has started, with the `duration` that it was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Running<T> {
    pub timer: T,
    pub duration: Duration,
    pub deadline: Time,
}

/// Timers in the order in which they were started, which is how equal deadlines are settled.
#[derive(Clone, Debug)]
pub struct Timers<T> {
    running: Vec<Running<T>>,
    /// It is asked for far more often than it changes.
    earliest: Time,
}

impl<T> Default for Timers<T> {
    fn default() -> Self {
        Self { running: Vec::new(), earliest: Time::NEVER }
    }
}

impl<T: Copy + Eq> Timers<T> {
    /// A timer always takes some time, so that one which restarts itself cannot stop the clock.
    const SHORTEST: Duration = Duration::from_micros(100);

    /// In the order in which they were started.
    pub fn running(&self) -> &[Running<T>] {
        &self.running
    }

    /// One that is overdue still runs, until [`Self::poll_expired`] takes it.
    pub fn is_running(&self, timer: T) -> bool {
        self.running.iter().any(|running| running.timer == timer)
    }

    /// [`Time::NEVER`] if none is running.
    pub fn next_deadline(&self) -> Time {
        self.earliest
    }

    /// One that is running begins afresh. It takes at least 100 µs, whatever `duration` says.
    pub fn start(&mut self, timer: T, now: Time, duration: Duration) {
        self.stop(timer);
        let deadline = now + duration.max(Self::SHORTEST);
        self.running.push(Running { timer, duration, deadline });
        self.earliest = self.earliest.min(deadline);
    }

    /// Returns whether it was running.
    pub fn stop(&mut self, timer: T) -> bool {
        let at = self.running.iter().position(|running| running.timer == timer);
        at.map(|at| self.remove(at)).is_some()
    }

    /// Removes and returns the timer that is longest overdue.
    pub fn poll_expired(&mut self, now: Time) -> Option<T> {
        let due = Some(self.earliest).filter(|&earliest| earliest <= now)?;
        let at = self.running.iter().position(|running| running.deadline == due)?;
        Some(self.remove(at))
    }

    fn remove(&mut self, at: usize) -> T {
        let Running { timer, deadline, .. } = self.running.remove(at);
        if deadline == self.earliest {
            self.earliest = self.running.iter().map(|running| running.deadline).min().unwrap_or(Time::NEVER);
        }
        timer
    }
}

/// As [`Timers`], for a layer that may run thousands: each change takes a time that grows with their logarithm.
#[derive(Clone, Debug)]
pub(crate) struct TimerQueue<T> {
    /// By deadline, and then by the number of their start.
    queue: BTreeMap<(Time, u64), Running<T>>,
    places: BTreeMap<T, (Time, u64)>,
    starts: u64,
    /// Made when someone looks.
    listed: OnceLock<Vec<Running<T>>>,
}

impl<T> Default for TimerQueue<T> {
    fn default() -> Self {
        Self { queue: BTreeMap::new(), places: BTreeMap::new(), starts: 0, listed: OnceLock::new() }
    }
}

impl<T: Copy + Ord> TimerQueue<T> {
    /// In the order in which they were started.
    pub(crate) fn running(&self) -> &[Running<T>] {
        self.listed.get_or_init(|| {
            BTreeMap::from_iter(self.queue.iter().map(|(&(_, start), &it)| (start, it))).into_values().collect()
        })
    }

    pub(crate) fn next_deadline(&self) -> Time {
        self.queue.first_key_value().map_or(Time::NEVER, |(&(deadline, _), _)| deadline)
    }

    pub(crate) fn start(&mut self, timer: T, now: Time, duration: Duration) {
        self.stop(timer);
        let deadline = now + duration.max(Timers::<T>::SHORTEST);
        self.starts += 1;
        self.places.insert(timer, (deadline, self.starts));
        self.queue.insert((deadline, self.starts), Running { timer, duration, deadline });
    }

    pub(crate) fn stop(&mut self, timer: T) -> bool {
        self.listed.take();
        self.places.remove(&timer).and_then(|place| self.queue.remove(&place)).is_some()
    }

    pub(crate) fn poll_expired(&mut self, now: Time) -> Option<T> {
        let timer = self.queue.values().next().filter(|first| first.deadline <= now)?.timer;
        self.stop(timer).then_some(timer)
    }
}

#[cfg(test)]
mod queue_tests {
    use super::*;

    #[test]
    fn a_queue_does_just_what_the_table_does() {
        let (mut table, mut queue, mut random) =
            (Timers::default(), TimerQueue::default(), fastrand::Rng::with_seed(1));
        for now in (0..2000).map(|step| Time::START + Duration::from_millis(step / 3)) {
            let (timer, duration) = (random.u8(..12), Duration::from_millis(random.u64(..9)));
            match random.u8(..4) {
                0 => assert_eq!(table.stop(timer), queue.stop(timer)),
                1 => assert_eq!(table.poll_expired(now), queue.poll_expired(now)),
                _ => {
                    table.start(timer, now, duration);
                    queue.start(timer, now, duration);
                }
            }
            assert_eq!((table.running(), table.next_deadline()), (queue.running(), queue.next_deadline()));
        }
    }
}
