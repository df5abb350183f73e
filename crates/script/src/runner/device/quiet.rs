//! `quiet` lines on a real line. The card goes on, and each is judged as what was sent in its time comes in.

use ss7lab_sim::bench::Observation;
use ss7lab_wire::time::{Duration, Time};

use super::doubted;
use super::operator_delay::operators_share;
use crate::card::Action;
use crate::runner::{Record, Runner, Stage};

/// More than a full retransmission buffer.
const REMEMBERED: usize = 256;

/// A `quiet` line, whose time on the real line may outlast the step.
#[derive(Clone)]
pub(super) struct Watch {
    record: Record,
    began: Time,
    duration: Duration,
    /// How much later it may truly begin, and end, on a line whose delay is not known.
    head: Duration,
    tail: Duration,
    /// How much earlier it may truly have begun, after an operator's order.
    vagueness: Duration,
}

impl Watch {
    pub(super) fn end(&self) -> Time {
        self.began + self.duration + self.tail
    }

    /// Cuts short its tail, but never its own time.
    pub(super) fn end_by(&mut self, time: Time) {
        self.tail = self.tail.min(time - (self.began + self.duration));
    }
}

impl Runner {
    pub(in crate::runner) fn note_wait(&mut self, at: usize, began: Time, duration: Duration) {
        let (pending, lead, unknown) = (&self.pending[at], self.lead(), self.lag.unknown);
        let Some(device) = self.device.as_mut().filter(|_| pending.stage == Stage::New) else { return };
        device.clock.has_waited = true;
        if matches!(&pending.record.step.action, Action::Quiet { route, .. } if route.from == device.wiring.point) {
            let is_shifted = device.clock.is_ours || device.clock.last_action() + lead > pending.began;
            device.watches.push(Watch {
                record: pending.record.clone(),
                began: began + lead * is_shifted.into(),
                duration,
                head: unknown * is_shifted.into(),
                tail: unknown * is_shifted.into(),
                vagueness: device.clock.vagueness,
            });
        }
    }

    pub(super) fn watch(&mut self, seen: &Observation) {
        let Some(device) = &mut self.device else { return };
        device.watches.retain(|watch| watch.end() >= seen.time);
        device.clock.recent.drain(..(device.clock.recent.len() + 1).saturating_sub(REMEMBERED));
        device.clock.recent.push_back(seen.clone());
        let broken = self.device.iter().flat_map(|device| &device.watches).find_map(|watch| {
            let Action::Quiet { route, pattern, .. } = &watch.record.step.action else { return None };
            let is_watched = (route.from, route.to) == (seen.from, seen.to) && seen.time > watch.began;
            (is_watched && self.intrudes(seen, route, pattern.as_ref())).then(|| {
                let record = self.intrusion(watch.record.clone(), seen, pattern.as_ref(), watch.began, watch.duration);
                let (elapsed, unknown) = (seen.time - watch.began, self.unknown_delay());
                if elapsed > watch.duration + self.doubt() || elapsed <= watch.head {
                    doubted(record, &unknown)
                } else if elapsed + self.doubt() > watch.duration {
                    doubted(record, "that is too near the end of the time to call")
                } else if elapsed + watch.vagueness + self.doubt() > watch.duration {
                    doubted(record, &operators_share(watch.vagueness))
                } else {
                    self.unless_crossed(record, seen)
                }
            })
        });
        broken.into_iter().for_each(|record| self.settle(record));
    }
}
