//! What the two sub-layers share: settings, the time, timers and the queue of outputs.

use std::collections::VecDeque;

use ss7lab_wire::time::{Duration, Time};

use super::{Config, DialogueId, Indication, Output, Reason, Timer};
use crate::timer::{TimerChange, TimerQueue};

#[derive(Clone, Debug)]
pub(super) struct Context {
    pub config: Config,
    pub now: Time,
    /// The greatest dialogue ID so far.
    pub last_dialogue: u32,
    pub timers: TimerQueue<Timer>,
    pub outputs: VecDeque<Output>,
}

impl Context {
    pub(super) fn new(config: Config) -> Self {
        Self { config, now: Time::START, last_dialogue: 0, timers: TimerQueue::default(), outputs: VecDeque::new() }
    }

    pub(super) fn start(&mut self, timer: Timer, duration: Duration) {
        if !self.config.gives_up && matches!(timer, Timer::Begin(_) | Timer::Idle(_)) {
            return;
        }
        self.timers.start(timer, self.now, duration);
        self.outputs.push_back(Output::Timer(timer, TimerChange::Started));
    }

    pub(super) fn stop(&mut self, timers: [Timer; 2]) {
        let stopped = timers.into_iter().filter(|&timer| self.timers.stop(timer));
        self.outputs.extend(stopped.map(|timer| Output::Timer(timer, TimerChange::Stopped)));
    }

    pub(super) fn poll_expired(&mut self) -> Option<Timer> {
        self.timers
            .poll_expired(self.now)
            .inspect(|&timer| self.outputs.push_back(Output::Timer(timer, TimerChange::Expired)))
    }

    pub(super) fn because(&mut self, reason: Reason) {
        self.outputs.push_back(Output::Reason(reason));
    }

    pub(super) fn indicate(&mut self, dialogue: DialogueId, indication: Indication) {
        self.outputs.push_back(Output::Indication(dialogue, indication));
    }
}
