//! Driving a runner by hand, once its card has ended.

use std::sync::Arc;

use ss7lab_sim::bench::{News, Observation, Subject};
use ss7lab_sim::trace::Trace;
use ss7lab_sim::value::Value;
use ss7lab_wire::time::Time;

use super::{Pending, PendingSteps, Record, Runner, Stage};
use crate::card::Step;

impl Runner {
    /// Runs a step that takes no time, just as a card would. Any other gives no record.
    pub fn perform(&mut self, step: &Arc<Step>) -> Option<Record> {
        self.pending = PendingSteps::new([Pending::new(self.begin(step).record, Stage::New)]);
        let record = self.poll_pending();
        self.pending = PendingSteps::default();
        record
    }

    /// Lets time pass up to `limit`, and hands over what a card's lines could have expected.
    pub fn idle(&mut self, limit: Time, mut on_seen: impl FnMut(Observation)) {
        self.bench.network_mut().pause_beyond(usize::MAX);
        loop {
            while let Some(news) = self.bench.poll_news() {
                if let News::Seen(observation) = news {
                    on_seen(observation);
                }
            }
            if self.now() >= limit {
                return;
            }
            self.bench.advance(limit);
        }
    }

    /// What has come, and no line has looked at.
    pub fn unread_observations(&self) -> impl Iterator<Item = &Observation> {
        self.inbox.all_unread()
    }

    /// What a `check` would find.
    pub fn read(&mut self, subject: Subject, name: &str) -> Option<Value> {
        self.bench.network_mut().catch_up();
        self.bench.read(subject, name)
    }

    /// With the counts of any skipped fill brought up to date first.
    pub fn trace_mut(&mut self) -> &mut Trace {
        self.bench.network_mut().catch_up();
        self.bench.network_mut().trace_mut()
    }
}
