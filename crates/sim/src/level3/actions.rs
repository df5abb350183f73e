//! Actions on the whole network, which a card writes with no point.

use ss7lab_wire::mtp2::LONGEST_SIF;
use ss7lab_wire::mtp3::TestMessage;

use super::bench::NetworkBench;
use super::commands::LINKS;
use super::traffic::{self, Pair};
use crate::network::Fault;
use crate::value::{Fields, Kind, Param, Term};

/// The label, the message number and the filler's length.
const SHORTEST_SIF: u64 = (4 + TestMessage::OVERHEAD) as u64;

const FROM: Param =
    Param::new("from", Kind::Points, "The origins. With no destinations, it picks among the network's usual flows.");
const TO: Param =
    Param::new("to", Kind::Points, "The destinations. With no origins, it picks among the network's usual flows.");
const RATE: Param = Param::new(
    "rate",
    Kind::Number { min: 1, max: traffic::FASTEST_RATE },
    "Messages a second in each flow. The default is 32.",
);
const LEN: Param = Param::new(
    "len",
    Kind::Number { min: SHORTEST_SIF, max: LONGEST_SIF as u64 },
    "Octets in each SIF. By default they vary.",
);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    StartTraffic,
    StopTraffic,
    Break,
    Restore,
}

impl Action {
    const ALL: [Self; 4] = [Self::StartTraffic, Self::StopTraffic, Self::Break, Self::Restore];
    /// In the order of the variants.
    const NAMES: [&str; 4] = ["start-traffic", "stop-traffic", "break", "restore"];

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|&action| Self::NAMES[action as usize] == name)
    }

    fn term(self) -> Term {
        let (help, params): (_, &[Param]) = match self {
            Self::StartTraffic => (
                "Start numbered test messages on every SLS, or change their rate. With no points named, they go to \
                    the network's usual destinations, 32 a second to each.",
                &[FROM, TO, RATE, LEN],
            ),
            Self::StopTraffic => ("Stop test messages.", &[FROM, TO]),
            Self::Break => ("Cut links in both directions.", &[LINKS]),
            Self::Restore => ("Mend links that were cut.", &[LINKS]),
        };
        Term::new(Self::NAMES[self as usize], help, params.iter().copied())
    }
}

pub(super) fn terms() -> Vec<Term> {
    Action::ALL.map(Action::term).into()
}

impl NetworkBench {
    pub(super) fn act(&mut self, name: &str, arguments: &Fields) -> Result<(), String> {
        match Action::named(name).ok_or_else(|| format!("level 3 has no action `{name}`"))? {
            Action::StartTraffic => self.start_traffic(arguments)?,
            Action::StopTraffic => {
                for pair in self.chosen_flows(Action::StopTraffic, arguments) {
                    self.traffic.stop(pair, self.network.now());
                }
            }
            Action::Break => self.apply_both_ways(arguments, Fault::Break),
            Action::Restore => self.apply_both_ways(arguments, Fault::Restore),
        }
        Ok(())
    }

    /// The flows of test traffic that an action starts or stops.
    pub(super) fn chosen_flows(&self, action: Action, arguments: &Fields) -> Vec<Pair> {
        let (from, to) = (arguments.set(FROM.name), arguments.set(TO.name));
        let mut flows = match (action, from, to) {
            (Action::Break | Action::Restore, ..) => Vec::new(),
            (Action::StopTraffic, ..) => self.traffic.pairs().collect(),
            (Action::StartTraffic, Some(from), Some(to)) => {
                from.iter().flat_map(|&from| to.iter().map(move |&to| (from, to))).collect()
            }
            (Action::StartTraffic, ..) => self.setup.topology.flows.clone(),
        };
        flows.retain(|(origin, destination)| {
            origin != destination
                && from.is_none_or(|it| it.contains(origin))
                && to.is_none_or(|it| it.contains(destination))
        });
        flows
    }

    fn start_traffic(&mut self, arguments: &Fields) -> Result<(), String> {
        let (flows, now) = (self.chosen_flows(Action::StartTraffic, arguments), self.network.now());
        if flows.is_empty() {
            return Err("no flow of test traffic fits: give both `from` and `to`".into());
        }
        let rate = arguments.number(RATE.name).unwrap_or(traffic::DEFAULT_RATE);
        let filler = arguments.number(LEN.name).map(|len| len.saturating_sub(SHORTEST_SIF) as usize);
        for pair in flows {
            match (self.setup.is_device(pair.0), self.setup.is_device(pair.1)) {
                (true, _) => self.traffic.expect(pair, now, rate),
                (false, is_unseen) => self.traffic.start(pair, now, rate, filler, is_unseen),
            }
        }
        Ok(())
    }

    fn apply_both_ways(&mut self, arguments: &Fields, fault: Fault) {
        for &link in arguments.set(LINKS.name).unwrap_or_default() {
            (0..2).for_each(|side| self.network.apply(link, side, fault));
        }
    }
}
