//! Finding, before a card runs, a check of test traffic that the card never starts.

use super::actions::Action;
use super::bench::NetworkBench;
use super::messages::TRAFFIC;
use super::readings::{OF_SHARING, of_account};
use super::traffic::Account;
use crate::bench::Subject;
use crate::value::Fields;

impl NetworkBench {
    /// What is wrong, and what to do.
    pub(super) fn lacks_traffic(
        &self,
        subject: Subject,
        name: &str,
        actions: &[(&str, Fields)],
    ) -> Option<(String, String)> {
        let starts = actions.iter().filter(|(action, _)| Action::named(action) == Some(Action::StartTraffic));
        let flows: Vec<_> =
            starts.flat_map(|(_, arguments)| self.chosen_flows(Action::StartTraffic, arguments)).collect();
        let is_count = of_account(Account::default(), name).is_some();
        let is_of_sharing = OF_SHARING.contains(&name) || name == TRAFFIC;
        let point = |point: usize| &self.setup.topology.points[point].name;
        let (which, start) = match subject {
            Subject::Network if is_count && flows.is_empty() => (String::new(), String::new()),
            Subject::Pair(from, to) if is_count && !flows.contains(&(from, to)) => {
                (format!(" from {} to {}", point(from), point(to)), format!(" from={} to={}", point(from), point(to)))
            }
            Subject::Pair(from, to) if is_of_sharing && flows.iter().all(|flow| flow.1 != to) => {
                (format!(" to {}", point(to)), format!(" from={} to={}", point(from), point(to)))
            }
            _ => return None,
        };
        Some((
            format!("no line above starts test traffic{which}, so `{name}` would show nothing"),
            format!("put `start-traffic{start}` before it, or check a flow that runs"),
        ))
    }
}
