//! The time that an operator takes over an order, which must never be held against the equipment.
//!
//! With no operator, every allowance here is zero.

use ss7lab_sim::bench::Observation;
use ss7lab_wire::time::{Duration, Time};

use super::quiet::Watch;
use super::{Clock, Device, doubted};
use crate::card::Message;
use crate::runner::{Record, Runner};

impl Clock {
    pub(super) fn note_prompt(&mut self, began: Time, now: Time) {
        (self.is_ours, self.has_waited, self.vagueness) = (false, false, self.vagueness + (now - began));
        self.blind.push((began, now));
        self.prompts.push((began, now));
    }

    /// How long the prompt took that was open at this time.
    pub(super) fn prompt_at(&self, time: Time) -> Option<Duration> {
        self.prompts.iter().find(|(from, to)| *from < time && time <= *to).map(|(from, to)| *to - *from)
    }
}

impl Runner {
    /// A starting state lasts, so how long the operator took to reach it bears on no time in the card.
    pub(in crate::runner) fn forget_vagueness(&mut self) {
        self.device.iter_mut().for_each(|device| device.clock.vagueness = Duration::ZERO);
    }

    /// An `eventually` line has passed over `seen`, which may be a timer's answer to the operator's delay.
    pub(in crate::runner) fn pass_over(&mut self, seen: &Observation) {
        let name = self.name(seen.from).to_owned();
        let Some(clock) = self.device.as_mut().map(|device| &mut device.clock) else { return };
        if let Some(taken) = clock.prompt_at(seen.time) {
            let taken = taken.reading();
            clock.stray =
                Some(format!("{name} had sent {} while the operator took {taken} over an order", seen.message));
        }
    }

    /// When an operator may act, without overtaking the card's earlier steps or cutting a quiet time short.
    pub(super) fn operators_turn(&self) -> Time {
        let Some(Device { clock, watches, .. }) = self.device.as_deref() else { return self.now() };
        let journey = (self.lead() + self.lag.unknown + self.doubt()) * clock.is_ours.into();
        watches.iter().map(Watch::end).fold(self.now() + journey, Time::max)
    }

    /// How long the operator has been asked for since `time`.
    pub(super) fn operators_time(&self, time: Time) -> Duration {
        let prompts = self.clock().into_iter().flat_map(|clock| &clock.prompts);
        prompts.fold(Duration::ZERO, |sum, (from, to)| sum + (*to - time.max(*from)))
    }

    /// A message that is late by no more than the operator took meanwhile may have waited for an order.
    pub(in crate::runner) fn unless_held_up(&self, record: Record, message: &Message, came: Time) -> Record {
        match self.operators_time(self.start(message)) {
            taken if taken > Duration::ZERO && came <= self.latest(message) + taken => {
                doubted(record, &operators_share(taken))
            }
            _ => record,
        }
    }
}

pub(super) fn operators_share(taken: Duration) -> String {
    format!("the operator took {} over the orders, which may be part of that time", taken.reading())
}
