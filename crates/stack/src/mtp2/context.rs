//! What the blocks of level 2 share: settings, the time, timers and the queue of outputs.

use std::collections::VecDeque;

use ss7lab_wire::time::{Duration, Time};

use super::{Config, Indication, Output, Reason, Timer};
use crate::timer::{TimerChange, Timers};

#[derive(Clone, Debug)]
pub(super) struct Context {
    pub config: Config,
    pub now: Time,
    pub timers: Timers<Timer>,
    pub outputs: VecDeque<Output>,
}

impl Context {
    pub(super) fn new(config: Config) -> Self {
        Self { config, now: Time::START, timers: Timers::default(), outputs: VecDeque::new() }
    }

    pub(super) fn start(&mut self, timer: Timer, duration: Duration) {
        self.timers.start(timer, self.now, duration);
        self.outputs.push_back(Output::Timer(timer, TimerChange::Started));
    }

    /// Starts a timer unless it is running.
    pub(super) fn keep_running(&mut self, timer: Timer, duration: Duration) {
        if !self.timers.is_running(timer) {
            self.start(timer, duration);
        }
    }

    pub(super) fn stop(&mut self, timer: Timer) {
        if self.timers.stop(timer) {
            self.outputs.push_back(Output::Timer(timer, TimerChange::Stopped));
        }
    }

    pub(super) fn poll_expired(&mut self) -> Option<Timer> {
        let timer = self.timers.poll_expired(self.now)?;
        self.outputs.push_back(Output::Timer(timer, TimerChange::Expired));
        Some(timer)
    }

    pub(super) fn because(&mut self, reason: Reason) {
        self.outputs.push_back(Output::Reason(reason));
    }

    pub(super) fn indicate(&mut self, indication: Indication) {
        self.outputs.push_back(Output::Indication(indication));
    }
}
