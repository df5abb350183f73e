//! What `check` can ask of a network, a point, a link, and a point's way to a destination.

use ss7lab_stack::mtp2::State;
use ss7lab_stack::mtp3::{self, Link, LinkState};

use super::adaptation::Adaptation;
use super::bench::NetworkBench;
use super::node::status;
use super::traffic::{Account, Changeback};
use crate::bench::Subject;
use crate::level::{About, Param};
use crate::value::{Kind, Value};

/// The readings that follow the traffic for a destination as it leaves a point, whatever its origin.
pub(super) const OF_SHARING: [&str; 6] = ["links", "used", "moves", "spread", "pause", "changeback"];
/// How far `stale-fsn` is behind the last MSU accepted.
const STALENESS: i64 = 32;
const INHIBITED: [&str; 4] = ["no", "local", "remote", "both"];
const LINK_TIMERS: [&str; 12] = ["t1", "t2", "t4", "t5", "t12", "t13", "t14", "t17", "t22", "t23", "slt-t1", "slt-t2"];
const PAIR_TIMERS: [&str; 5] = ["t3", "t6", "t8", "t10", "t21"];
const OWN_TIMERS: [&str; 3] = ["t18", "t19", "t20"];

const fn count(name: &'static str, help: &'static str) -> Param {
    Param::new(name, Kind::COUNT, help)
}

const OF_TRAFFIC: [Param; 10] = [
    Param::new(
        "traffic",
        Kind::Choice(&Account::VERDICTS),
        "The test traffic in a word: none received, disordered, lossy or intact.",
    ),
    count("sent", "Test messages offered to level 3."),
    count("received", "Test messages that arrived."),
    count("lost", "Test messages that level 3 took and did not deliver."),
    count("refused", "Test messages offered while the destination was inaccessible, and not delivered."),
    count("duplicated", "Test messages that arrived again."),
    count("missequenced", "Test messages that arrived after a later one of their SLS."),
    count("corrupted", "Test messages that arrived changed."),
    Param::new("delay", Kind::Duration, "The mean time from end to end."),
    Param::new("longest-delay", Kind::Duration, "The longest time from end to end."),
];

const OF_PAIR: [Param; 9] = [
    Param::new("accessible", Kind::FLAG, "Whether the destination is accessible."),
    Param::new("via", Kind::Points, "The adjacent points that the routing table now chooses."),
    Param::new("prohibited", Kind::Points, "The adjacent points that have sent a TFP for the destination."),
    Param::new("links", Kind::Links, "The links on which each SLS's latest test message left, within the last second."),
    Param::new("used", Kind::Links, "Every link on which test traffic for the destination has left."),
    count("moves", "The times that an SLS has changed link."),
    count("spread", "How many more SLS values the busiest of those links has than the quietest."),
    Param::new(
        "pause",
        Kind::Duration,
        "The shortest gap in the messages of an SLS as it changed link, or 0 if none has.",
    ),
    Param::new(
        "changeback",
        Kind::Choice(&Changeback::NAMES),
        "Whether each SLS that came to a restored link had a CBD behind it on its old one, with a code of its own.",
    ),
];

const OF_LINK: [Param; 5] = [
    Param::new("state", Kind::Choice(&LinkState::NAMES), "The link as level 3 sees it."),
    Param::new("level2", Kind::Choice(&State::NAMES), "The state of its level 2."),
    Param::new("inhibited", Kind::Choice(&INHIBITED), "Which ends have inhibited it."),
    Param::new("congested", Kind::FLAG, "Whether its queue is over the threshold."),
    count(
        "stale-fsn",
        "An FSN that no changeover message could truly give: 32 before the last that the point accepted.",
    ),
];

const OF_POINT: [Param; 3] = [
    Param::new("restarting", Kind::FLAG, "Whether the point is in its own restart."),
    count("discarded", "Messages that its level 3 has discarded since the starting state."),
    count("held", "Messages that it is holding back for a diversion."),
];

pub(super) fn params() -> Vec<(About, Param)> {
    let timer = |name| Param::new(name, Kind::Choice(&["running", "stopped"]), "Whether this timer is running.");
    let (pair_timers, link_timers) = (PAIR_TIMERS.map(timer), LINK_TIMERS.map(timer));
    let of = |about, params: Vec<Param>| params.into_iter().map(move |param| (about, param));
    of(About::Network, OF_TRAFFIC.into())
        .chain(of(About::Pair, [&OF_TRAFFIC[..], &OF_PAIR, &pair_timers].concat()))
        .chain(of(About::Link, [&OF_LINK[..], &link_timers].concat()))
        .chain(of(About::Point, [&OF_POINT[..], &OWN_TIMERS.map(timer), &pair_timers, &link_timers].concat()))
        .chain(Adaptation::params())
        .chain(super::measuring::readings())
        .collect()
}

pub(super) fn inhibited(link: &Link) -> &'static str {
    INHIBITED[usize::from(link.inhibited_locally) + 2 * usize::from(link.inhibited_remotely)]
}

impl NetworkBench {
    /// A scripted point runs the real level 3, and so can show all of these.
    pub(super) fn reading(&self, subject: Subject, name: &str) -> Option<Value> {
        if let Some(value) = self.measurement(subject, name) {
            return Some(value);
        }
        let (about, own) = match subject {
            Subject::Network => return of_account(self.traffic.account(None, self.network.now()), name),
            Subject::Point(point) => (None, self.of_point(point, name)),
            Subject::Link(point, link) => (Some(mtp3::Subject::Link(link)), self.of_link(point, link, name)),
            Subject::Pair(from, to) => {
                (Some(mtp3::Subject::Point(self.setup.topology.points[to].code)), self.of_pair(from, to, name))
            }
        };
        let mut timers = self.nodes[subject.point()?].mtp3.timers().iter().map(|running| running.timer);
        let is_running = timers
            .any(|timer| timer.name().name.eq_ignore_ascii_case(name) && about.is_none_or(|it| it == timer.subject()));
        own.or(Some(Value::Word(if is_running { "running" } else { "stopped" })))
    }

    fn of_point(&self, point: usize, name: &str) -> Option<Value> {
        let node = &self.nodes[point];
        Some(match name {
            "restarting" => Value::flag(node.mtp3.is_restarting()),
            "discarded" => Value::Number(node.discarded),
            "held" => Value::count(node.mtp3.held()),
            _ => return node.adaptation.as_ref()?.read(name),
        })
    }

    fn of_link(&self, point: usize, id: usize, name: &str) -> Option<Value> {
        let mtp3 = &self.nodes[point].mtp3;
        let (link, status) = (mtp3.links().get(&id)?, status(&self.network, &self.setup.topology, point, id));
        Some(match name {
            "state" => Value::Word(link.state().name()),
            "level2" => Value::Word(status?.state.name()),
            "inhibited" => Value::Word(inhibited(link)),
            "congested" => Value::flag(mtp3.is_congested(id, status.map_or(0, |status| status.backlog))),
            "stale-fsn" => Value::Number(status?.accepted.offset(-STALENESS).get()),
            _ => return None,
        })
    }

    fn of_pair(&self, from: usize, to: usize, name: &str) -> Option<Value> {
        let (topology, mtp3, now) = (&self.setup.topology, &self.nodes[from].mtp3, self.network.now());
        let (destination, sharing) =
            (topology.points[to].code, self.traffic.sharing.get(&(from, to)).cloned().unwrap_or_default());
        let adjacent = |test: &dyn Fn(&mtp3::Route) -> bool| {
            Value::set(
                mtp3.routes(destination)
                    .iter()
                    .filter(|route| test(route))
                    .filter_map(|route| topology.point_with(route.adjacent)),
            )
        };
        let shares = || sharing.current(now).map(|link| sharing.current(now).filter(|&other| other == link).count());
        Some(match name {
            "accessible" => Value::flag(mtp3.is_accessible(destination)),
            "via" => adjacent(&|route| mtp3.routes_by(destination, route.adjacent)),
            "prohibited" => adjacent(&|route| route.prohibited),
            "links" => Value::set(sharing.current(now)),
            "used" => Value::set(sharing.used.iter().copied()),
            "moves" => Value::Number(sharing.moves),
            "spread" => Value::count(shares().max().unwrap_or(0) - shares().min().unwrap_or(0)),
            "pause" => Value::Duration(sharing.pause.unwrap_or_default()),
            "changeback" => Value::Word(Changeback::NAMES[sharing.changeback as usize]),
            _ => return of_account(self.traffic.account(Some((from, to)), now), name),
        })
    }
}

pub(super) fn of_account(account: Account, name: &str) -> Option<Value> {
    Some(Value::Number(match name {
        "traffic" => return Some(Value::Word(account.verdict())),
        "delay" => return Some(Value::Duration(account.total_delay / account.received)),
        "longest-delay" => return Some(Value::Duration(account.longest_delay)),
        "sent" => account.sent,
        "received" => account.received,
        "lost" => account.lost,
        "refused" => account.refused,
        "duplicated" => account.duplicated,
        "missequenced" => account.missequenced,
        "corrupted" => account.corrupted,
        _ => return None,
    }))
}
