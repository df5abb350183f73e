//! The account of test traffic that a device sends.

use std::collections::BTreeSet;

use ss7lab_stack::mtp3::SELECTIONS;
use ss7lab_wire::time::{Duration, Time};

use super::traffic::Account;

/// With nothing for this long, and two of its intervals, a flow is losing messages.
const LONGEST_PAUSE: Duration = Duration::from_secs(1);
/// A number further ahead than this is not believed.
const GREATEST_GAP: u32 = 100_000;
/// Older ones are lost for good.
const MOST_MISSING: usize = GREATEST_GAP as usize;

/// Test traffic that a device sends, numbered from 0. Only its numbers show what is missing.
#[derive(Clone, Debug, Default)]
pub(super) struct ForeignFlow {
    account: Account,
    interval: Duration,
    last_heard: Time,
    stopped: Option<Time>,
    next: u32,
    missing: BTreeSet<u32>,
    highest: [Option<u32>; SELECTIONS],
}

impl ForeignFlow {
    pub(super) fn start(&mut self, now: Time, rate: u64) {
        (self.interval, self.last_heard, self.stopped) = (Duration::from_secs(1) / rate, now, None);
    }

    pub(super) fn stop(&mut self, now: Time) {
        self.stopped.get_or_insert(now);
    }

    pub(super) fn handle_delivery(&mut self, number: u32, sls: u8, now: Time) {
        let highest = &mut self.highest[usize::from(sls) % SELECTIONS];
        if number > self.next.saturating_add(GREATEST_GAP) {
            self.account.corrupted += 1;
        } else if number >= self.next || self.missing.remove(&number) {
            self.missing.extend(self.next..number);
            while self.missing.len() > MOST_MISSING {
                self.missing.pop_first();
                self.account.lost += 1;
            }
            self.account.received += 1;
            self.account.missequenced += u64::from(*highest > Some(number));
            (*highest, self.next, self.last_heard) =
                ((*highest).max(Some(number)), self.next.max(number.saturating_add(1)), now);
        } else {
            self.account.duplicated += 1;
        }
    }

    pub(super) fn account(&self, now: Time) -> Account {
        let has_dried_up = self.stopped.unwrap_or(now) - self.last_heard > LONGEST_PAUSE + self.interval * 2;
        // While it runs, a recent one may still be on its way by a slower link.
        let recent = if self.stopped.is_some() { 0 } else { LONGEST_PAUSE.periods(self.interval) as u32 };
        let lost = self.missing.range(..self.next.saturating_sub(recent)).count() as u64;
        Account { lost: self.account.lost + lost + u64::from(has_dried_up), ..self.account }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gap_after_gap_is_counted_in_bounded_memory() {
        let mut flow = ForeignFlow::default();
        (1..=3).for_each(|leap| flow.handle_delivery(leap * GREATEST_GAP, 0, Time::START));
        flow.stop(Time::START);
        assert_eq!(flow.missing.len(), MOST_MISSING);
        assert_eq!(flow.account(Time::START).lost, u64::from(3 * GREATEST_GAP - 2));
    }
}
