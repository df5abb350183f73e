//! What can be known of a network that has a device in it.

use super::actions::Action;
use super::bench::NetworkBench;
use super::readings::{OF_SHARING, of_account};
use super::traffic::Account;
use crate::bench::Subject;
use crate::value::{Fields, Value};

impl NetworkBench {
    pub(super) fn is_at_device(&self, action: &str, arguments: &Fields) -> bool {
        let is_device = |point: usize| self.setup.is_device(point);
        match Action::named(action) {
            Some(action) => {
                self.chosen_flows(action, arguments).iter().any(|&(from, to)| is_device(from) || is_device(to))
            }
            // An action of a higher level happens where its messages come from.
            None => arguments.set("from").is_some_and(|from| from.iter().any(|&point| is_device(point))),
        }
    }

    /// `None` if no device bears on the reading. Otherwise, its value as far as the lab can see it.
    pub(super) fn read_past_device(&self, subject: Subject, name: &str) -> Option<Option<Value>> {
        let is_device = |point: usize| self.setup.is_device(point);
        (0..self.nodes.len()).find(|&point| is_device(point))?;
        let account = |pair| self.traffic.account(pair, self.network.now());
        let is_of_account = of_account(Account::default(), name).is_some();
        let is_seen_on_arrival = matches!(name, "traffic" | "received" | "duplicated" | "missequenced");
        let has_device_flows = self.traffic.pairs().any(|(from, to)| is_device(from) || is_device(to));
        Some(match subject {
            _ if matches!(name, "delay" | "longest-delay") => None,
            // The part that is seen can show that all is not well, but never that it is.
            Subject::Network if has_device_flows => {
                of_account(account(None), name).filter(|value| matches!(value, Value::Word("disordered" | "lossy")))
            }
            Subject::Pair(_, to) if is_of_account && is_device(to) => None,
            Subject::Pair(from, to) if is_device(from) && is_seen_on_arrival => {
                of_account(account(Some((from, to))), name)
            }
            Subject::Pair(from, _) if is_device(from) && OF_SHARING.contains(&name) => self.reading(subject, name),
            _ if subject.point().is_some_and(is_device) => None,
            _ => return None,
        })
    }
}
