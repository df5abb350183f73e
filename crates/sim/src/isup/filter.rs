//! The wrapper by which a defect is planted round an exchange's ISUP.

use std::collections::VecDeque;

use ss7lab_stack::isup::{Group, Order};
use ss7lab_wire::isup::ItuMessage;

use super::signalling::Q764;
use crate::{defect, exchange};

/// Something on its way into or out of a circuit group.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Handover {
    /// From level 3.
    In(ItuMessage),
    /// From the staff.
    Order(Order),
    /// To level 3.
    Out(ItuMessage),
}

/// Passes, changes or drops a [`Handover`]. It goes in a [`defect::Flaw::Filter`], and sits round each circuit group.
#[derive(Debug)]
pub struct Filter(pub fn(&mut Tap<'_>, Handover) -> Option<Handover>);

impl defect::Filter for Filter {
    fn layer(&self) -> &'static str {
        "isup"
    }
}

/// What a filter can see and do.
pub struct Tap<'a> {
    /// The group that the handover is for, or is from.
    pub group: &'a Group,
    injected: Vec<Handover>,
}

impl Tap<'_> {
    /// It follows the present handover, unfiltered.
    pub fn inject(&mut self, handover: Handover) {
        self.injected.push(handover);
    }
}

#[derive(Clone, Debug)]
pub(super) struct Planted {
    pub(super) filter: Option<&'static Filter>,
    /// Each with its group.
    pub(super) injected: VecDeque<(usize, exchange::Handover<Q764>)>,
}

impl Planted {
    pub(super) fn pass(
        &mut self,
        (place, group): (usize, &Group),
        it: exchange::Handover<Q764>,
    ) -> Option<exchange::Handover<Q764>> {
        let (filter, handover) = match (self.filter, it) {
            (Some(filter), exchange::Handover::In(message)) => (filter, Handover::In(message)),
            (Some(filter), exchange::Handover::Staff(order)) => (filter, Handover::Order(order)),
            (Some(filter), exchange::Handover::Out(message)) => (filter, Handover::Out(message)),
            (_, other) => return Some(other),
        };
        let mut tap = Tap { group, injected: Vec::new() };
        let passed = filter.0(&mut tap, handover);
        self.injected.extend(tap.injected.into_iter().map(|handover| (place, widen(handover))));
        passed.map(widen)
    }
}

fn widen(handover: Handover) -> exchange::Handover<Q764> {
    match handover {
        Handover::In(message) => exchange::Handover::In(message),
        Handover::Order(order) => exchange::Handover::Staff(order),
        Handover::Out(message) => exchange::Handover::Out(message),
    }
}
