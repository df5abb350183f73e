//! What a point remembers of its links, linksets and destinations.

use std::collections::{BTreeMap, VecDeque};
use std::ops::{Deref, DerefMut, Index, IndexMut};

use ss7lab_wire::mtp3::{Message, PointCode};
use ss7lab_wire::time::Time;

use super::{LinkId, SELECTIONS, TestFault};

/// Indexing panics on a key that is absent. Keys from outside are checked where they come in.
#[derive(Clone, Debug)]
pub(super) struct Table<K, V>(pub BTreeMap<K, V>);

impl<K: Ord + Copy, V> Table<K, V> {
    /// For walking the table while changing it.
    pub(super) fn ids(&self) -> Vec<K> {
        self.0.keys().copied().collect()
    }
}

impl<K, V> Deref for Table<K, V> {
    type Target = BTreeMap<K, V>;
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<K, V> DerefMut for Table<K, V> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<K: Ord, V> Index<K> for Table<K, V> {
    type Output = V;
    fn index(&self, key: K) -> &V {
        &self.0[&key]
    }
}

impl<K: Ord, V> IndexMut<K> for Table<K, V> {
    fn index_mut(&mut self, key: K) -> &mut V {
        self.0.get_mut(&key).expect("keys are checked where they come in")
    }
}

/// The one word for a link. Where several apply, the earliest here wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkState {
    /// No operator has activated it.
    Inactive,
    /// Activated, but level 2 is not in service.
    Failed,
    /// In service, but it has not yet passed its test (Q.707 §2.2).
    Testing,
    /// By a processor outage at either end.
    Blocked,
    /// By either end (Q.704 §10). It can still carry level 3's own messages.
    Inhibited,
    Available,
}

impl LinkState {
    /// In the order of the variants.
    pub const NAMES: [&str; 6] = ["inactive", "failed", "testing", "blocked", "inhibited", "available"];

    /// As a card's `check` has it.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Level2 {
    #[default]
    Idle,
    Aligning,
    InService,
}

/// How a changeover under way is to end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Changeover {
    /// By the far end's answer, or T2.
    Ordered,
    /// By T1.
    Timed,
}

/// A signalling link, as level 3 sees it.
#[derive(Clone, Debug, Default)]
pub struct Link {
    pub adjacent: PointCode,
    /// The signalling link code, on which both ends must agree (Q.704 §15).
    pub slc: u8,
    pub inhibited_locally: bool,
    pub inhibited_remotely: bool,
    /// See [`Point::adapt`](super::Point::adapt).
    pub(super) adapted: bool,
    pub(super) activated: bool,
    pub(super) level2: Level2,
    pub(super) tested: bool,
    /// The test messages sent on it.
    pub(super) tests: u8,
    /// What was wrong with the far end's latest test message. It explains why ours go unanswered.
    pub(super) mismatch: Option<TestFault>,
    pub(super) blocked_locally: bool,
    pub(super) blocked_remotely: bool,
    pub(super) changeover: Option<Changeover>,
    /// The last MSU accepted before the link failed, until its changeover is done.
    pub(super) accepted: Option<super::SequenceNumber>,
    /// The messages routed to it since congestion began.
    pub(super) congested: Option<u64>,
}

impl Link {
    /// A link can be failed, blocked and inhibited at once (Q.704 §3.2). This gives the gravest.
    pub fn state(&self) -> LinkState {
        match self {
            Self { activated: false, .. } => LinkState::Inactive,
            Self { level2: Level2::Idle | Level2::Aligning, .. } => LinkState::Failed,
            Self { tested: false, .. } => LinkState::Testing,
            _ if self.is_blocked() => LinkState::Blocked,
            _ if self.inhibited_locally || self.inhibited_remotely => LinkState::Inhibited,
            _ => LinkState::Available,
        }
    }

    /// Whether it may carry user traffic: in service, tested, and neither blocked nor inhibited (Q.704 §3.2).
    pub fn is_available(&self) -> bool {
        self.state() == LinkState::Available
    }

    /// At level 2, which is not enough to make it available.
    pub fn is_in_service(&self) -> bool {
        self.level2 == Level2::InService
    }

    /// Whether its traffic is held back, for the far end's answer or for T1 (Q.704 §5).
    pub fn is_changing_over(&self) -> bool {
        self.changeover.is_some()
    }

    pub(super) fn is_blocked(&self) -> bool {
        self.blocked_locally || self.blocked_remotely
    }

    /// Whether it can carry management messages, inhibited or not.
    pub(super) fn works(&self) -> bool {
        matches!(self.state(), LinkState::Available | LinkState::Inhibited)
    }
}

/// How an adjacent point that is restarting was found to be back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Return {
    /// By its own linkset. Traffic through it waits and, in the 1996 edition, traffic to it.
    Direct,
    /// Through another point. Traffic to it waits.
    Indirect,
}

/// A linkset, and what is known of the point at its far end.
#[derive(Clone, Debug, Default)]
pub(super) struct Linkset {
    pub links: Vec<LinkId>,
    pub leads_to_stp: bool,
    /// As all its links are.
    pub adapted: bool,
    /// It is adapted, and neither end is a gateway for the other.
    pub is_peer: bool,
    /// As of the last update.
    pub was_available: bool,
    /// While its T21 runs.
    pub restarting: Option<Return>,
    /// A TRA has come from it since it was last out of reach.
    pub tra_received: bool,
    pub tra: Tra,
    /// 1996: if it is back in reach by then, it is not taken to be restarting.
    pub brief_until: Time,
    /// The destinations that it has been told not to send this way, each with whether it is our route there.
    pub told_prohibited: BTreeMap<PointCode, bool>,
}

/// Our TRA to an adjacent point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Tra {
    #[default]
    NotDue,
    /// It goes as soon as the TFPs have.
    Due,
    Sent,
}

/// One way to a destination: the linkset to an adjacent point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Route {
    pub adjacent: PointCode,
    /// 0 for a normal route.
    pub priority: usize,
    /// The adjacent point has sent a TFP for the destination, and no TFA since (Q.704 §13.2).
    pub prohibited: bool,
}

/// Why the messages of one SLS are being kept back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hold {
    /// Of the link that they were on.
    Changeover,
    /// With this code.
    Changeback(u8),
    /// T3 runs.
    Diversion,
    /// T6 runs.
    Rerouting,
}

/// The messages for one destination with one SLS, which must stay in order.
#[derive(Clone, Debug, Default)]
pub(super) struct Flow {
    /// Where its latest messages went.
    pub link: Option<LinkId>,
    pub hold: Option<Hold>,
    pub buffer: VecDeque<Message>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Destination {
    /// In order of priority.
    pub routes: Vec<Route>,
    /// Some route was usable at the last update.
    pub reachable: bool,
    /// What the user parts have been told.
    pub accessible: bool,
    pub flows: [Flow; SELECTIONS],
    /// The link of each SLS, where links are dealt out.
    pub dealt: [Option<LinkId>; SELECTIONS],
}
