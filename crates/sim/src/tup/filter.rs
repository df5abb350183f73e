//! The wrapper by which a defect is planted round an exchange.

use std::collections::VecDeque;

use ss7lab_stack::exchange::Switchboard;
use ss7lab_stack::tup::{Alert, Order, UserPart};
use ss7lab_wire::tup::{Cic, Message};

use crate::defect::place::{self, Place};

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

/// Passes, changes or drops a [`Handover`].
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
    pub filter: Option<ExchangeFilter>,
    memory: u64,
    pub injected: VecDeque<Handover>,
}

impl Planted {
    pub fn pass(&mut self, exchange: &UserPart, handover: Handover) -> Option<Handover> {
        let Some(filter) = self.filter else { return Some(handover) };
        filter(&mut ExchangeTap { exchange, memory: &mut self.memory, injected: &mut self.injected }, handover)
    }
}
