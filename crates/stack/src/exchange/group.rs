//! The boundary between call control and a signalling system.

use std::collections::BTreeSet;
use std::sync::Arc;

use ss7lab_wire::circuit::Cic;
use ss7lab_wire::time::Time;

use super::{Hunting, Indication, Request, Termination, TonePlan};

/// The circuits on which this exchange's call wins a dual seizure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// The exchange with the higher point code controls the even circuits, in TUP and ISUP alike.
    ByPointCode,
    Odd,
    Even,
}

impl Control {
    /// `has_higher_code` compares this exchange's point code with the far end's, and matters only by point code.
    pub fn covers(self, cic: Cic, has_higher_code: bool) -> bool {
        cic.0.is_multiple_of(2) == if self == Self::ByPointCode { has_higher_code } else { self == Self::Even }
    }
}

/// What the staff can arrange of one group's circuits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GroupData {
    pub control: Control,
    pub satellite: bool,
    /// Outgoing calls need echo suppressors.
    pub echo_suppressors: bool,
    /// Outgoing calls need a continuity check.
    pub continuity_check: bool,
    /// The exchange knows how long the far exchange's numbers are, and so can end them with ST.
    pub knows_length: bool,
}

impl Default for GroupData {
    fn default() -> Self {
        Self {
            control: Control::ByPointCode,
            satellite: false,
            echo_suppressors: false,
            continuity_check: false,
            knows_length: true,
        }
    }
}

/// What a group is, whatever signals for it: its circuits' codes and how they are used.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GroupPlan {
    pub data: GroupData,
    pub hunting: Hunting,
    /// What callers are played when a call on this group fails.
    pub tones: TonePlan,
    /// Whether level 3 can reach the far exchange. No call is placed until it can.
    pub available: bool,
    has_higher_code: bool,
    /// Shared, so that a copy of a large group costs no more than one of a small group.
    cics: Arc<BTreeSet<Cic>>,
}

impl GroupPlan {
    /// `count` circuits from `first` on, less any whose code would not fit in twelve bits.
    pub fn codes(first: u64, count: u64) -> impl Iterator<Item = Cic> {
        (first..=Cic::MAX.0.into()).take(count.try_into().unwrap_or(usize::MAX)).map(Cic::new)
    }

    /// `has_higher_code` compares this exchange's point code with the far end's. The rest is at its default.
    pub fn new(cics: impl IntoIterator<Item = Cic>, has_higher_code: bool) -> Self {
        let (data, hunting, tones) = Default::default();
        Self { data, hunting, tones, available: false, has_higher_code, cics: Arc::new(cics.into_iter().collect()) }
    }

    /// From the lowest up.
    pub fn cics(&self) -> impl DoubleEndedIterator<Item = Cic> {
        self.cics.iter().copied()
    }

    /// Whether the circuit is in the exchange's data. A message for any other is discarded.
    pub fn has(&self, cic: Cic) -> bool {
        self.cics.contains(&cic)
    }

    /// Adds a circuit, by the low twelve bits of its code, unless it is there already.
    pub fn add(&mut self, cic: Cic) {
        Arc::make_mut(&mut self.cics).insert(Cic::new(cic.0.into()));
    }

    /// Whether this exchange's call wins a dual seizure of the circuit.
    pub fn controls(&self, cic: Cic) -> bool {
        self.data.control.covers(cic, self.has_higher_code)
    }
}

/// As much of a circuit's state as call control needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Standing {
    /// It has no call and no test, and is not being released or reset.
    pub is_idle: bool,
    /// It has an outgoing call with no backward message yet, so more digits can follow.
    pub is_seized: bool,
    /// This end has released or reset it, and waits for the far end to say that it is idle.
    pub is_clearing: bool,
    /// It rings the bell of its telephone.
    pub is_ringing: bool,
    pub is_locally_blocked: bool,
    pub is_remotely_blocked: bool,
    /// A fault keeps it from traffic.
    pub is_out_of_service: bool,
}

/// One exchange's end of a group of both-way circuits, as a user part runs it.
///
/// Messages and the staff's orders reach the group by methods of its own, called through
/// [`Exchange::handle_at`](super::Exchange::handle_at).
pub trait CircuitGroup {
    /// Its circuits, and how call control is to use them.
    fn plan(&self) -> &GroupPlan;

    /// Of one of the circuits in its plan.
    fn standing(&self, cic: Cic) -> Standing;

    /// The circuit that carries a telephone's call, whichever end made it.
    fn circuit_of(&self, telephone: usize) -> Option<Cic>;

    /// What is on the end of each circuit that is not open, from the lowest up.
    fn terminations(&self) -> Vec<(Cic, Termination)>;

    /// Does what call control asks, at once.
    fn handle_request(&mut self, now: Time, request: Request);

    /// What call control has yet to hear, oldest first.
    fn poll_indication(&mut self) -> Option<Indication>;

    /// [`Time::NEVER`] if no timer is running.
    fn next_deadline(&self) -> Time;

    /// Handles the timer that is longest overdue, and no other, so that call control can act between two.
    fn handle_expiry(&mut self, now: Time);
}

/// A group of either of two signalling systems, for an exchange that has both.
#[derive(Clone, Debug)]
pub enum Mixed<A, B> {
    First(A),
    Second(B),
}

macro_rules! either {
    ($mixed:expr, $($call:tt)+) => {
        match $mixed {
            Mixed::First(group) => group.$($call)+,
            Mixed::Second(group) => group.$($call)+,
        }
    };
}

impl<A: CircuitGroup, B: CircuitGroup> CircuitGroup for Mixed<A, B> {
    fn plan(&self) -> &GroupPlan {
        either!(self, plan())
    }

    fn standing(&self, cic: Cic) -> Standing {
        either!(self, standing(cic))
    }

    fn circuit_of(&self, telephone: usize) -> Option<Cic> {
        either!(self, circuit_of(telephone))
    }

    fn terminations(&self) -> Vec<(Cic, Termination)> {
        either!(self, terminations())
    }

    fn handle_request(&mut self, now: Time, request: Request) {
        either!(self, handle_request(now, request))
    }

    fn poll_indication(&mut self) -> Option<Indication> {
        either!(self, poll_indication())
    }

    fn next_deadline(&self) -> Time {
        either!(self, next_deadline())
    }

    fn handle_expiry(&mut self, now: Time) {
        either!(self, handle_expiry(now))
    }
}
