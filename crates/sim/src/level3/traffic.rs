//! Q.782 §2.3: numbered test traffic on every SLS, and the account of what became of it.

use std::collections::{BTreeMap, BTreeSet};

use ss7lab_stack::mtp3::SELECTIONS;
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::{HEADER_OCTETS, Message, TestMessage, service};
use ss7lab_wire::time::{Duration, Time};

use super::foreign_flow::ForeignFlow;

/// Messages a second. Each SLS then has one every half second.
pub(super) const DEFAULT_RATE: u64 = 32;
pub(super) const FASTEST_RATE: u64 = 10_000;
/// A message this old is lost, even if no later one has shown the gap.
const LONGEST_JOURNEY: Duration = Duration::from_secs(10);
/// An SLS with nothing this recent is no longer using its link.
const RECENT: Duration = Duration::from_secs(1);
/// T4 and T5 have long run out for a declaration this old.
const LONGEST_CHANGEBACK: Duration = Duration::from_secs(5);

/// An origin and a destination.
pub(super) type Pair = (usize, usize);

pub(super) fn is_traffic(message: &[u8]) -> bool {
    message.get(HEADER_OCTETS..).and_then(TestMessage::parse).is_some()
}

/// Whether it is for the test user, and numbered.
pub(super) fn is_traffic_message(message: &Message) -> bool {
    message.si == service::TESTING && TestMessage::parse(&message.payload).is_some()
}

/// Mostly short, with now and then a long one, as on real links.
fn default_filler(number: u32) -> usize {
    if number % 61 == 60 { 200 } else { (number * 7 % 25) as usize }
}

fn filler_octet(number: u32, at: usize) -> u8 {
    (number as usize).wrapping_add(at).wrapping_mul(151) as u8
}

/// What has become of the messages of one flow, or of several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Account {
    pub sent: u64,
    pub received: u64,
    /// Offered while the origin knew the destination to be inaccessible.
    pub refused: u64,
    pub lost: u64,
    pub duplicated: u64,
    pub missequenced: u64,
    pub corrupted: u64,
    pub total_delay: Duration,
    pub longest_delay: Duration,
}

impl Account {
    pub(super) const VERDICTS: [&str; 4] = ["none", "disordered", "lossy", "intact"];

    /// The first of [`Self::VERDICTS`] that holds, so that disorder hides loss.
    pub(super) fn verdict(&self) -> &'static str {
        let holds = [
            self.received == 0,
            self.duplicated + self.missequenced + self.corrupted > 0,
            self.lost + self.refused > 0,
            true,
        ];
        Self::VERDICTS[holds.iter().position(|&it| it).unwrap_or_default()]
    }

    fn plus(self, other: Self) -> Self {
        Self {
            sent: self.sent + other.sent,
            received: self.received + other.received,
            refused: self.refused + other.refused,
            lost: self.lost + other.lost,
            duplicated: self.duplicated + other.duplicated,
            missequenced: self.missequenced + other.missequenced,
            corrupted: self.corrupted + other.corrupted,
            total_delay: self.total_delay + other.total_delay,
            longest_delay: self.longest_delay.max(other.longest_delay),
        }
    }
}

#[derive(Clone, Debug)]
struct Flow {
    /// `Time::NEVER` when it is stopped.
    next: Time,
    interval: Duration,
    filler: Option<usize>,
    /// It ends at a device, where the lab cannot count it.
    is_unseen: bool,
    account: Account,
    /// The messages not yet received, by number: when each was sent, and whether it was refused.
    missing: BTreeMap<u32, (Time, bool)>,
    /// The highest number received on each SLS.
    highest: [Option<u32>; SELECTIONS],
}

/// How the traffic for one destination leaves one point, whatever its origin.
#[derive(Clone, Debug, Default)]
pub(super) struct Sharing {
    latest: [Option<(usize, Time)>; SELECTIONS],
    pub used: Vec<usize>,
    /// The times that an SLS has changed link.
    pub moves: u64,
    /// The least time between an SLS's last message on one link and its first on the next.
    pub pause: Option<Duration>,
    /// The worst that has been seen.
    pub changeback: Changeback,
}

/// How traffic has come to a link about which its point has sent a CBD, from best to worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Changeback {
    #[default]
    None,
    Declared,
    /// A CBD followed it down the old link, but one on another link had the same code.
    SameCode,
    /// No CBD followed it down the old link.
    Undeclared,
}

impl Changeback {
    pub(super) const NAMES: [&str; 4] = ["none", "declared", "same-code", "undeclared"];
}

/// A CBD, as it left the point that made it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Declaration {
    /// The link that carried it.
    pub over: usize,
    pub code: u64,
    pub time: Time,
}

impl Sharing {
    /// The link of each SLS that has had a message of late.
    pub(super) fn current(&self, now: Time) -> impl Iterator<Item = usize> {
        self.latest.iter().flatten().filter(move |(_, time)| now - *time <= RECENT).map(|(link, _)| *link)
    }
}

/// All the test traffic of a network.
#[derive(Clone, Debug, Default)]
pub(super) struct Traffic {
    flows: BTreeMap<Pair, Flow>,
    /// The next message of each flow that runs.
    schedule: BTreeSet<(Time, Pair)>,
    foreign: BTreeMap<Pair, ForeignFlow>,
    pub sharing: BTreeMap<Pair, Sharing>,
    /// By a point and a restored link: those of its latest changeback, one for each link that carried any.
    declarations: BTreeMap<(usize, usize), Vec<Declaration>>,
}

impl Traffic {
    pub(super) fn pairs(&self) -> impl Iterator<Item = Pair> {
        self.flows.keys().chain(self.foreign.keys()).copied()
    }

    /// Starting a flow that runs already changes its rate and length.
    pub(super) fn start(&mut self, pair: Pair, now: Time, rate: u64, filler: Option<usize>, is_unseen: bool) {
        let interval = Duration::from_secs(1) / rate;
        // Flows start out of step, so that their messages do not all queue at one instant.
        let next = now + interval * (pair.0 as u64 * 5 + pair.1 as u64 * 3).rem_euclid(16) / 16;
        let fresh = || Flow {
            next,
            interval,
            filler,
            is_unseen,
            account: Account::default(),
            missing: BTreeMap::new(),
            highest: [None; SELECTIONS],
        };
        let flow = self.flows.entry(pair).or_insert_with(fresh);
        self.schedule.remove(&(flow.next, pair));
        self.schedule.insert((next, pair));
        (flow.next, flow.interval, flow.filler) = (next, interval, filler);
    }

    /// For a flow that a device sends.
    pub(super) fn expect(&mut self, pair: Pair, now: Time, rate: u64) {
        self.foreign.entry(pair).or_default().start(now, rate);
    }

    /// Its account is kept. Whatever it has not yet received counts as lost until it comes.
    pub(super) fn stop(&mut self, pair: Pair, now: Time) {
        self.foreign.entry(pair).and_modify(|flow| flow.stop(now));
        if let Some(flow) = self.flows.get_mut(&pair) {
            self.schedule.remove(&(std::mem::replace(&mut flow.next, Time::NEVER), pair));
        }
    }

    pub(super) fn next_deadline(&self) -> Time {
        self.schedule.first().map_or(Time::NEVER, |&(next, _)| next)
    }

    /// A message that is due, with its SLS. It is offered even if the destination is known to be
    /// out of reach, since the cards ask what level 3 does with it.
    pub(super) fn poll_message(
        &mut self,
        now: Time,
        is_accessible: impl Fn(Pair) -> bool,
    ) -> Option<(Pair, u8, Octets)> {
        if self.next_deadline() > now {
            return None;
        }
        let (_, pair) = self.schedule.pop_first()?;
        let flow = self.flows.get_mut(&pair)?;
        let number = flow.account.sent as u32;
        flow.next += flow.interval;
        self.schedule.insert((flow.next, pair));
        flow.account.sent += 1;
        flow.missing.insert(number, (now, !is_accessible(pair)));
        while let Some(oldest) = flow.missing.first_entry().filter(|it| now - it.get().0 > LONGEST_JOURNEY * 6) {
            *if oldest.remove().1 { &mut flow.account.refused } else { &mut flow.account.lost } += 1;
        }
        let filler: Vec<_> =
            (0..flow.filler.unwrap_or(default_filler(number))).map(|at| filler_octet(number, at)).collect();
        Some((pair, (number as usize % SELECTIONS) as u8, TestMessage { number, filler: &filler }.to_payload()))
    }

    /// Takes a message that has reached the test user. Returns whether it belongs to a flow.
    pub(super) fn handle_delivery(&mut self, pair: Pair, message: &Message, now: Time) -> bool {
        if let (Some(flow), Some(test)) = (self.foreign.get_mut(&pair), TestMessage::parse(&message.payload)) {
            flow.handle_delivery(test.number, message.label.sls, now);
            return true;
        }
        let (Some(flow), Some(test)) = (self.flows.get_mut(&pair), TestMessage::parse(&message.payload)) else {
            return false;
        };
        let (account, sls) = (&mut flow.account, test.number as usize % SELECTIONS);
        let is_whole = test.filler.iter().enumerate().all(|(at, &octet)| octet == filler_octet(test.number, at));
        if !is_whole || u64::from(test.number) >= account.sent || usize::from(message.label.sls) != sls {
            account.corrupted += 1;
        } else if let Some((sent, _)) = flow.missing.remove(&test.number) {
            account.received += 1;
            account.missequenced += u64::from(flow.highest[sls] > Some(test.number));
            (account.total_delay, account.longest_delay) =
                (account.total_delay + (now - sent), account.longest_delay.max(now - sent));
            flow.highest[sls] = flow.highest[sls].max(Some(test.number));
        } else {
            account.duplicated += 1;
        }
        true
    }

    /// Takes a message that has crossed a link. If its SLS did not use that link last, returns
    /// the one that it did use, if any.
    pub(super) fn handle_crossing(&mut self, pair: Pair, sls: u8, link: usize, now: Time) -> Option<Option<usize>> {
        let sharing = self.sharing.entry(pair).or_default();
        let last = sharing.latest[usize::from(sls) % SELECTIONS].replace((link, now));
        let before = last.map(|(link, _)| link);
        if before == Some(link) {
            return None;
        }
        if let Some((old, then)) = last {
            sharing.pause = sharing.pause.into_iter().chain([now - then]).min();
            let declarations = self.declarations.get(&(pair.0, link)).map_or(&[][..], Vec::as_slice);
            sharing.changeback = sharing.changeback.max(judge_move(declarations, old, then, now));
        }
        sharing.moves += u64::from(before.is_some());
        sharing.used.extend((!sharing.used.contains(&link)).then_some(link));
        Some(before)
    }

    /// Takes a CBD that `point` has sent about the link `restored`.
    pub(super) fn handle_declaration(&mut self, point: usize, restored: usize, declaration: Declaration) {
        let known = self.declarations.entry((point, restored)).or_default();
        known.retain(|it| it.over != declaration.over && declaration.time - it.time < LONGEST_CHANGEBACK);
        known.push(declaration);
    }

    /// Of one flow, or of all. While a flow runs, a message that may still be on its way is not lost.
    pub(super) fn account(&self, pair: Option<Pair>, now: Time) -> Account {
        let of_flow = |flow: &Flow| {
            let mut account = flow.account;
            for (&number, &(sent, refused)) in &flow.missing {
                let is_overtaken = flow.highest[number as usize % SELECTIONS] > Some(number);
                account.refused += u64::from(refused);
                account.lost +=
                    u64::from(!refused && (flow.next == Time::NEVER || is_overtaken || now - sent > LONGEST_JOURNEY));
            }
            account
        };
        let is_chosen = |known: &Pair| pair.is_none_or(|pair| pair == *known);
        let own = self.flows.iter().filter(|(known, flow)| is_chosen(known) && !flow.is_unseen);
        let foreign = self.foreign.iter().filter(|(known, _)| is_chosen(known)).map(|(_, flow)| flow.account(now));
        own.map(|(_, flow)| of_flow(flow)).chain(foreign).fold(Account::default(), Account::plus)
    }
}

/// Judges an SLS that was last on the link `old` at `then`, by the declarations about the link that it is on now.
fn judge_move(declarations: &[Declaration], old: usize, then: Time, now: Time) -> Changeback {
    let recent = || declarations.iter().filter(|it| now - it.time < LONGEST_CHANGEBACK);
    match recent().find(|it| it.over == old && it.time >= then) {
        Some(own) if recent().any(|it| it.over != old && it.code == own.code) => Changeback::SameCode,
        Some(_) => Changeback::Declared,
        None if recent().next().is_some() => Changeback::Undeclared,
        None => Changeback::None,
    }
}
