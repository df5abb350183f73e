//! Finding a circuit for an outgoing call: the route, the choice within its group, and the automatic repeat attempt.

use ss7lab_wire::circuit::{Cic, END_OF_PULSING};

use super::subscribers::Wait;
use super::{CircuitGroup, Decision, Exchange, Failure, Request, SetUp, Standing, TELEPHONES, TonePlan};

/// Which free circuit a call takes. The Recommendations ask only that both ends should seldom want the same one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// The lowest that it controls, or else the far end's highest.
    OwnFirst,
    Lowest,
    Highest,
    /// The next above the one that it took last, going round.
    InTurn,
}

/// Where a repeat attempt comes among the signals that give up the first circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RepeatOrder {
    /// Straight after them.
    AtOnce,
    /// Ahead of them.
    First,
    /// When the far end has answered them.
    AfterRelease,
}

/// How calls find a circuit in one group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hunting {
    pub selection: Selection,
    /// How often one call may be tried again on another circuit.
    pub repeat_attempts: u64,
    pub repeat_order: RepeatOrder,
    /// A repeat attempt may take the very circuit that the call has lost, if that is idle again by then.
    pub retakes: bool,
    /// A call may leave before its number is whole. Otherwise it waits for the last digit, and goes en bloc.
    pub overlap: bool,
}

impl Default for Hunting {
    fn default() -> Self {
        Self {
            selection: Selection::OwnFirst,
            repeat_attempts: 2,
            repeat_order: RepeatOrder::AtOnce,
            retakes: false,
            overlap: true,
        }
    }
}

/// Why a call could not leave the exchange.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Refusal {
    NoSignalling,
    NoCircuit,
    NoSuchCircuit,
    Blocked,
    OutOfService,
    InUse,
    TooManyAttempts,
    /// No route fits the digits.
    NoRoute,
}

/// Why a call is tried again on another circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Retry {
    DualSeizure,
    Reset,
    Unreasonable,
    Blocked,
    Continuity,
}

impl Refusal {
    /// In words that follow "because". `cic` is the circuit that was wanted, where it was one in particular.
    pub(crate) fn words(self, cic: Cic) -> String {
        match self {
            Self::NoSignalling => "level 3 cannot reach the far exchange".into(),
            Self::NoCircuit => "no circuit is free".into(),
            Self::NoSuchCircuit => format!("it has no circuit {cic}"),
            Self::Blocked => format!("the far end has blocked circuit {cic}"),
            Self::OutOfService => format!("circuit {cic} is out of service"),
            Self::InUse => format!("circuit {cic} is not idle"),
            Self::TooManyAttempts => "it has made all the repeat attempts that it may".into(),
            Self::NoRoute => "it has no route for those digits".into(),
        }
    }
}

impl Retry {
    /// What the call lost its circuit to.
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::DualSeizure => "a dual seizure",
            Self::Reset => "a reset",
            Self::Unreasonable => "a message that made no sense",
            Self::Blocked => "blocking",
            Self::Continuity => "a failed continuity check",
        }
    }
}

impl Standing {
    /// What keeps a call off the circuit. Only its being in use keeps a `test` call off.
    pub fn obstacle(self, test: bool) -> Option<Refusal> {
        match self {
            Self { is_idle: false, .. } => Some(Refusal::InUse),
            _ if test => None,
            Self { is_out_of_service: true, .. } => Some(Refusal::OutOfService),
            _ => self.is_remotely_blocked.then_some(Refusal::Blocked),
        }
    }
}

impl<G: CircuitGroup> Exchange<G> {
    /// Makes a call's first attempt, unless further digits could still change its route, or it must go en bloc.
    pub(super) fn route(&mut self, telephone: usize) {
        let subscriber = &mut self.subscribers[telephone];
        let (digits, wanted) = (subscriber.dialling.digits.as_str(), subscriber.dialling.cic);
        let may_yet_fit = |(prefix, _): &(String, usize)| prefix.len() > digits.len() && prefix.starts_with(digits);
        let fitting = self.routes.iter().rev().filter(|(prefix, _)| digits.starts_with(prefix));
        let route = fitting.max_by_key(|(prefix, _)| prefix.len());
        let is_en_bloc = route.is_some_and(|&(_, group)| !self.groups[group].plan().hunting.overlap);
        let needs_more = (is_en_bloc && digits.len() < self.numbering.length()) || self.routes.iter().any(may_yet_fit);
        let is_undecided = needs_more && !digits.contains(END_OF_PULSING);
        subscriber.wait = is_undecided.then_some(Wait::Digits);
        match route {
            _ if is_undecided => {}
            Some(&(_, group)) => self.attempt(telephone, group, wanted, None),
            None => self.give_up(telephone, 0, None, Refusal::NoRoute),
        }
    }

    fn attempt(&mut self, telephone: usize, group: usize, wanted: Option<Cic>, repeats: Option<(Cic, Retry)>) {
        let (circuits, dialling) = (&self.groups[group], &self.subscribers[telephone].dialling);
        let chosen = match wanted {
            _ if !circuits.plan().available => Err(Refusal::NoSignalling),
            Some(cic) if !circuits.plan().has(cic) => Err(Refusal::NoSuchCircuit),
            Some(cic) => circuits.standing(cic).obstacle(dialling.test).map_or(Ok(cic), Err),
            None => self.select(group, dialling.test, repeats.map(|(lost, _)| lost)).ok_or(Refusal::NoCircuit),
        };
        match chosen {
            Ok(cic) => {
                let set_up = SetUp {
                    telephone,
                    signals: dialling.digits.chars().chain(self.end_of_number(telephone, group)).collect(),
                    calling: self.numbering.number_of(telephone),
                    closed_user_group: self.data.closed_user_group,
                    test: dialling.test,
                    digital: dialling.digital,
                    previous_check: dialling.previous_check,
                    repeats,
                };
                self.last_seized[group] = Some(cic);
                self.request(group, Request::SetUp(cic, set_up));
            }
            Err(refusal) => {
                if let Some((lost, cause)) = repeats {
                    self.request(group, Request::Tell(Decision::RepeatInVain(lost, cause)));
                }
                self.give_up(telephone, group, wanted, refusal);
            }
        }
    }

    fn select(&self, group: usize, test: bool, lost: Option<Cic>) -> Option<Cic> {
        let (circuits, last) = (&self.groups[group], self.last_seized[group]);
        let is_free = |standing: Standing| !standing.is_locally_blocked && standing.obstacle(test).is_none();
        let shunned = lost.filter(|_| !circuits.plan().hunting.retakes);
        let free = || circuits.plan().cics().filter(|&cic| Some(cic) != shunned && is_free(circuits.standing(cic)));
        match circuits.plan().hunting.selection {
            Selection::OwnFirst => free().find(|&cic| circuits.plan().controls(cic)).or_else(|| free().next_back()),
            Selection::Lowest => free().next(),
            Selection::Highest => free().next_back(),
            Selection::InTurn => free().find(|&cic| Some(cic) > last).or_else(|| free().next()),
        }
    }

    fn give_up(&mut self, telephone: usize, group: usize, cic: Option<Cic>, refusal: Refusal) {
        self.request(group, Request::Tell(Decision::NotPlaced(cic, refusal)));
        let tones = self.groups.get(group).map_or_else(TonePlan::default, |group| group.plan().tones);
        let failure = if refusal == Refusal::NoRoute { Failure::Unallocated } else { Failure::NoCircuit };
        self.play(telephone, tones.for_failure(failure));
    }

    /// Tries another circuit of the same group, for a call that has lost `cic`.
    pub(super) fn repeat_attempt(&mut self, telephone: usize, group: usize, cic: Cic, cause: Retry) {
        let (hunting, subscriber) = (self.groups[group].plan().hunting, &mut self.subscribers[telephone]);
        if subscriber.dialling.only {
            self.give_up(telephone, group, Some(cic), Refusal::NoCircuit);
        } else if subscriber.repeats >= hunting.repeat_attempts {
            self.give_up(telephone, group, Some(cic), Refusal::TooManyAttempts);
        } else if hunting.repeat_order == RepeatOrder::AfterRelease && self.groups[group].standing(cic).is_clearing {
            subscriber.wait = Some(Wait::Release { group, cic, cause });
        } else {
            subscriber.repeats += 1;
            self.attempt(telephone, group, None, Some((cic, cause)));
        }
    }

    /// Makes one repeat attempt whose wait for a release is over. Returns whether there was one.
    pub(super) fn make_postponed_attempt(&mut self) -> bool {
        for telephone in 0..TELEPHONES {
            if let Some(Wait::Release { group, cic, cause }) = self.subscribers[telephone].wait
                && !self.groups[group].standing(cic).is_clearing
            {
                self.subscribers[telephone].wait = None;
                self.repeat_attempt(telephone, group, cic, cause);
                return true;
            }
        }
        false
    }
}
