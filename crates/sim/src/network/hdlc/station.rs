//! The lab's own level 2 at the end of a link, with any defect wrapped round it.

use ss7lab_stack::mtp2::{Indication, Order, Output, Reception, Retrieved, Terminal};
use ss7lab_wire::Octets;
use ss7lab_wire::mtp2::{Body, Fsn, Kind, SignalUnit};
use ss7lab_wire::time::Time;

use super::end::{Emission, Signal};
use crate::defect::Flaw;
use crate::defect::place::{self, Place};
use crate::setup::Player;

/// Something on its way into or out of level 2.
#[derive(Clone, Debug)]
pub enum Passage {
    In(Reception),
    Out(SignalUnit),
    Order(Order),
    Up(Indication),
}

/// Passes, changes or drops a [`Passage`]. It must treat repeats of one unit alike, since it does
/// not see the fill that is skipped.
pub type LinkFilter = fn(&mut Tap, Passage) -> Option<Passage>;

impl Place for place::Link {
    type Filter = LinkFilter;
}

/// What a filter can see and do.
#[derive(Clone, Debug)]
pub struct Tap {
    pub terminal: Terminal,
    /// For the filter's own use.
    pub memory: u64,
    pub now: Time,
}

impl Tap {
    /// Gives level 2 an order of the filter's own, unfiltered.
    pub fn order(&mut self, order: Order) {
        self.terminal.handle_order(self.now, order);
    }

    /// Has level 2 receive something that never came, unfiltered.
    pub fn receive(&mut self, reception: Reception) {
        self.terminal.handle_reception(self.now, reception);
    }
}

/// The state machines of Q.703 at one end of a link.
#[derive(Clone, Debug)]
pub struct Station {
    tap: Tap,
    filter: Option<LinkFilter>,
    delivered: u64,
    /// Messages whose departure is to be announced.
    tickets: Vec<(Octets, usize)>,
    misconduct: Option<Misconduct>,
}

/// What a scripted point's level 2 can be made to do wrong, until the link fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misconduct {
    /// Sends this status in place of every unit.
    Status(Kind),
    AbnormalBsn,
    AbnormalFib,
    /// Goes on sending this BSN.
    NoAcknowledgement(Fsn),
}

impl Misconduct {
    fn apply(self, unit: &mut SignalUnit) {
        match self {
            Self::Status(kind) => unit.body = Body::of(kind),
            Self::AbnormalBsn => unit.sequence.bsn = unit.sequence.bsn.plus(64),
            Self::AbnormalFib => unit.sequence.fib = !unit.sequence.fib,
            Self::NoAcknowledgement(bsn) => unit.sequence.bsn = bsn,
        }
    }
}

impl Station {
    /// With the player's level 2 settings and any defect of its links. Its power is off.
    pub fn new(player: &Player) -> Self {
        let filter = match player.flaw() {
            Some(Flaw::Link(filter)) => Some(*filter),
            _ => None,
        };
        let tap = Tap { terminal: Terminal::new(player.config.mtp2.clone()), memory: 0, now: Time::START };
        Self { tap, filter, delivered: 0, tickets: Vec::new(), misconduct: None }
    }

    /// For reading its state. Inputs go by the methods here, so that a defect sees them.
    pub fn terminal(&self) -> &Terminal {
        &self.tap.terminal
    }

    /// MSUs handed up.
    pub fn delivered(&self) -> u64 {
        self.delivered
    }

    /// A defect may change or drop it first.
    pub fn handle_order(&mut self, now: Time, order: Order) {
        if let Some(Passage::Order(order)) = self.filtered(now, Passage::Order(order)) {
            self.tap.order(order);
        }
    }

    /// With a ticket, the message's first departure is announced.
    pub fn transmit(&mut self, now: Time, message: Octets, ticket: Option<usize>) {
        self.tickets.extend(ticket.map(|ticket| (message.clone(), ticket)));
        self.handle_order(now, Order::Transmit(message));
    }

    /// `None` ends the misconduct. So does any failure of the link.
    pub fn misbehave(&mut self, misconduct: Option<Misconduct>) {
        self.misconduct = misconduct;
    }

    /// Empties its buffers for a changeover (Q.704 §5.4). `accepted` is the FSN that the far end gave, if it gave one.
    pub fn retrieve(&mut self, accepted: Option<Fsn>) -> Retrieved {
        self.tap.terminal.retrieve(accepted)
    }

    pub(super) fn handle_reception(&mut self, now: Time, reception: Reception) {
        if let Some(Passage::In(reception)) = self.filtered(now, Passage::In(reception)) {
            self.tap.receive(reception);
        }
    }

    pub(super) fn handle_repeats(&mut self, now: Time, unit: &SignalUnit, count: u64) {
        if self.filtered(now, Passage::In(Reception::Unit(unit.clone()))).is_some() {
            self.tap.terminal.handle_repeats(count);
        }
    }

    pub(super) fn handle_timeout(&mut self, now: Time) {
        self.tap.terminal.handle_timeout(now);
    }

    pub(super) fn poll_transmit(&mut self, now: Time) -> Emission {
        let mut unit = self.tap.terminal.poll_transmit(now);
        self.misconduct.take_if(|_| !self.tap.terminal.state().is_proved());
        if let (Some(misconduct), Some(unit)) = (self.misconduct, &mut unit) {
            misconduct.apply(unit);
        }
        let steady = !matches!(unit.as_ref().map(SignalUnit::kind), Some(Kind::Msu | Kind::Sib));
        let ticket = match unit.as_ref().map(|unit| &unit.body) {
            Some(Body::Message(message)) => self.tickets.iter().position(|(held, _)| Octets::ptr_eq(held, message)),
            _ => None,
        };
        let signal = match unit.and_then(|unit| self.filtered(now, Passage::Out(unit))) {
            Some(Passage::Out(unit)) => Signal::Unit(unit),
            _ => Signal::Silence,
        };
        Emission { signal, steady, first: false, ticket: ticket.map(|at| self.tickets.remove(at).1) }
    }

    pub(super) fn poll_output(&mut self, now: Time) -> Option<Output> {
        loop {
            let output = self.tap.terminal.poll_output()?;
            let Output::Indication(indication) = output else { return Some(output) };
            if let Some(Passage::Up(indication)) = self.filtered(now, Passage::Up(indication)) {
                self.delivered += u64::from(matches!(indication, Indication::Message(_)));
                return Some(Output::Indication(indication));
            }
        }
    }

    fn filtered(&mut self, now: Time, passage: Passage) -> Option<Passage> {
        self.tap.now = now;
        match self.filter {
            Some(filter) => filter(&mut self.tap, passage),
            None => Some(passage),
        }
    }
}
