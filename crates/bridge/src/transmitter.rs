//! Signals that wait for their time, and the fill between them.

use std::collections::VecDeque;

use ss7lab_wire::time::Time;

use crate::{Event, MOST_WAITING, Signal};

/// The sending half of one link. It begins by sending ones.
#[derive(Clone, Debug, Default)]
pub struct Transmitter {
    queue: VecDeque<(Time, Signal)>,
    lasting: Signal,
    sent: u32,
}

impl Transmitter {
    /// Queues without limit. Signals leave in the order of the calls, so one that is due later holds up the rest.
    pub fn push(&mut self, due: Time, signal: Signal) {
        self.queue.push_back((due, signal));
    }

    /// As [`Self::push`], unless [`MOST_WAITING`] signals wait already. The signal is then lost, in a slip.
    pub fn offer(&mut self, due: Time, signal: Signal) -> Option<Event> {
        if self.queue.len() >= MOST_WAITING {
            return Some(Event::flooded());
        }
        self.push(due, signal);
        None
    }

    /// When the first in the queue is due, or [`Time::NEVER`] if none waits.
    pub fn next_due(&self) -> Time {
        self.queue.front().map_or(Time::NEVER, |(due, _)| *due)
    }

    /// Units sent, wrapping.
    pub fn sent(&self) -> u32 {
        self.sent
    }

    /// What to send on a line that is free at `now`, and when it was due, unless it is a repeat.
    pub fn take(&mut self, now: Time) -> (Signal, Option<Time>) {
        let news = if self.next_due() <= now { self.queue.pop_front() } else { None };
        let (signal, due) = news.map_or_else(|| (self.lasting.clone(), None), |(due, signal)| (signal, Some(due)));
        self.lasting = signal.sequel();
        self.sent = self.sent.wrapping_add(signal.frame().is_some().into());
        (signal, due)
    }
}
