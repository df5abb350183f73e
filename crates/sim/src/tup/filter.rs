//! The wrapper by which a defect is planted round an exchange.

use std::collections::VecDeque;

use ss7lab_stack::exchange::Switchboard;
use ss7lab_stack::tup::{Alert, Order, UserPart};
use ss7lab_wire::tup::{Cic, Message};

use super::signalling::Q724;
use crate::defect::Flaw;
use crate::defect::place::{self, Place};
use crate::exchange::{self, Subscriber};

/// Something on its way into or out of the Telephone User Part.
#[derive(Clone, Debug)]
pub enum Handover {
    /// From level 3.
    In(Message),
    /// From a subscriber or the staff.
    Order(Order),
    /// From a circuit's tone receiver: whether the check tone is there.
    Tone(Cic, bool),
    /// To level 3.
    Out(Message),
    /// To the staff.
    Alert(Cic, Alert),
    /// To the switch.
    Switch(Switchboard),
}

/// Passes, changes or drops a [`Handover`] of a subscriber, or of the exchange's first circuit group.
pub type ExchangeFilter = fn(&mut ExchangeTap<'_>, Handover) -> Option<Handover>;

impl Place for place::Exchange {
    type Filter = ExchangeFilter;
}

/// What a filter can see and do.
pub struct ExchangeTap<'a> {
    pub exchange: &'a UserPart,
    /// For the filter's own use.
    pub memory: &'a mut u64,
    injected: &'a mut VecDeque<Handover>,
}

impl ExchangeTap<'_> {
    /// It follows the present handover, unfiltered. Not for use on a [`Handover::Switch`], which never rests.
    pub fn inject(&mut self, handover: Handover) {
        self.injected.push_back(handover);
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Planted {
    filter: Option<ExchangeFilter>,
    memory: u64,
    injected: VecDeque<Handover>,
}

impl Planted {
    pub(super) fn new(flaw: Option<&Flaw>) -> Self {
        Self { filter: if let Some(Flaw::Exchange(filter)) = flaw { Some(*filter) } else { None }, ..Self::default() }
    }

    pub(super) fn pass(&mut self, exchange: &UserPart, handover: Shared) -> Option<Shared> {
        let Some(filter) = self.filter else { return Some(handover) };
        let mut tap = ExchangeTap { exchange, memory: &mut self.memory, injected: &mut self.injected };
        filter(&mut tap, from_shared(handover)).map(to_shared)
    }

    pub(super) fn poll_injected(&mut self) -> Option<Shared> {
        self.injected.pop_front().map(to_shared)
    }
}

/// A handover as the bench has it, which keeps subscribers apart from staff.
type Shared = exchange::Handover<Q724>;

fn from_shared(handover: Shared) -> Handover {
    match handover {
        Shared::In(message) => Handover::In(message),
        Shared::Subscriber(telephone, Subscriber::Dials(digits)) => Handover::Order(Order::Dial(telephone, digits)),
        Shared::Subscriber(telephone, Subscriber::Lifts) => Handover::Order(Order::Lift(telephone)),
        Shared::Subscriber(telephone, Subscriber::HangsUp) => Handover::Order(Order::HangUp(telephone)),
        Shared::Staff(order) => Handover::Order(order),
        Shared::Tone(cic, present) => Handover::Tone(cic, present),
        Shared::Out(message) => Handover::Out(message),
        Shared::Alert(cic, alert) => Handover::Alert(cic, alert),
        Shared::Switch(board) => Handover::Switch(board),
    }
}

/// A subscriber's order can go as the staff's, since the user part sorts them.
fn to_shared(handover: Handover) -> Shared {
    match handover {
        Handover::In(message) => Shared::In(message),
        Handover::Order(order) => Shared::Staff(order),
        Handover::Tone(cic, present) => Shared::Tone(cic, present),
        Handover::Out(message) => Shared::Out(message),
        Handover::Alert(cic, alert) => Shared::Alert(cic, alert),
        Handover::Switch(board) => Shared::Switch(board),
    }
}
