//! When each of many things is next due, with the earliest found in logarithmic time.

use ss7lab_wire::time::Time;

/// A tournament tree: each node holds the earlier of its two children, and the leaves are the things.
#[derive(Clone, Debug, Default)]
pub(crate) struct Agenda {
    tree: Vec<Time>,
}

impl Agenda {
    /// The things are numbered from 0, and all are due at first at the same time.
    pub(crate) fn new(things: usize, due: Time) -> Self {
        let mut agenda = Self { tree: vec![Time::NEVER; things.next_power_of_two() * 2] };
        (0..things).for_each(|thing| agenda.set(thing, due));
        agenda
    }

    /// [`Time::NEVER`] if there is nothing.
    pub(crate) fn earliest(&self) -> Time {
        self.tree.get(1).copied().unwrap_or(Time::NEVER)
    }

    pub(crate) fn set(&mut self, thing: usize, due: Time) {
        let (mut node, mut time) = (self.tree.len() / 2 + thing, due);
        while node > 0 && self.tree[node] != time {
            self.tree[node] = time;
            time = time.min(self.tree[node ^ 1]);
            node /= 2;
        }
    }

    /// The lowest-numbered thing, from `first` on, that is due by `now`.
    pub(crate) fn next_due(&self, first: usize, now: Time) -> Option<usize> {
        let leaves = self.tree.len() / 2;
        if first >= leaves || self.earliest() > now {
            return None;
        }
        let mut node = if first == 0 { 1 } else { leaves + first };
        while self.tree[node] > now {
            // On to the next subtree to the right, if there is one.
            node = (node >> node.trailing_ones()) + 1;
            if node == 1 {
                return None;
            }
        }
        while node < leaves {
            node = node * 2 + usize::from(self.tree[node * 2] > now);
        }
        Some(node - leaves)
    }
}

#[cfg(test)]
mod tests {
    use ss7lab_wire::time::Duration;

    use super::*;

    #[test]
    fn it_agrees_with_a_plain_search() {
        let (mut random, at) = (fastrand::Rng::with_seed(1), |seconds| Time::START + Duration::from_secs(seconds));
        for things in 1..20 {
            let (mut agenda, mut plain) = (Agenda::new(things, at(9)), vec![at(9); things]);
            for _ in 0..200 {
                let (thing, due, first, now) =
                    (random.usize(..things), at(random.u64(..10)), random.usize(..=things), at(random.u64(..10)));
                agenda.set(thing, due);
                plain[thing] = due;
                assert_eq!(Some(&agenda.earliest()), plain.iter().min());
                assert_eq!(agenda.next_due(first, now), (first..things).find(|&thing| plain[thing] <= now));
            }
        }
    }
}
