//! The table of running timers that each layer keeps.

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
}

impl<T> Default for Timers<T> {
    fn default() -> Self {
        Self { running: Vec::new() }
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
        self.running.iter().map(|running| running.deadline).min().unwrap_or(Time::NEVER)
    }

    /// One that is running begins afresh. It takes at least 100 µs, whatever `duration` says.
    pub fn start(&mut self, timer: T, now: Time, duration: Duration) {
        self.stop(timer);
        self.running.push(Running { timer, duration, deadline: now + duration.max(Self::SHORTEST) });
    }

    /// Returns whether it was running.
    pub fn stop(&mut self, timer: T) -> bool {
        let at = self.running.iter().position(|running| running.timer == timer);
        at.map(|at| self.running.remove(at)).is_some()
    }

    /// Removes and returns the timer that is longest overdue.
    pub fn poll_expired(&mut self, now: Time) -> Option<T> {
        let (at, first) = self.running.iter().enumerate().min_by_key(|(_, running)| running.deadline)?;
        (first.deadline <= now).then(|| self.running.remove(at).timer)
    }
}
