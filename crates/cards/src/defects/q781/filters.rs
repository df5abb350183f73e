//! The shapes that most level 2 filters take.

use ss7lab_sim::network::{Passage, Tap};
use ss7lab_stack::mtp2::{Order, Reception, State};
use ss7lab_wire::mtp2::{Kind, SignalUnit};

pub const ALIGNING: &[State] = &[State::NotAligned, State::Aligned, State::Proving];
pub const WAITING: &[State] = &[State::AlignedReady, State::AlignedNotReady];
/// Stands for every state.
pub const ALWAYS: &[State] = &[];

pub fn is_in(tap: &Tap, states: &[State]) -> bool {
    states.is_empty() || states.contains(&tap.terminal.state())
}

/// Hands each good unit received to `handle`, which may change it, and says whether it passes.
pub fn incoming(
    tap: &mut Tap,
    mut passage: Passage,
    handle: impl FnOnce(&mut Tap, &mut SignalUnit) -> bool,
) -> Option<Passage> {
    match &mut passage {
        Passage::In(Reception::Unit(unit)) => handle(tap, unit).then_some(passage),
        _ => Some(passage),
    }
}

/// Changes each good unit received.
pub fn misread(tap: &mut Tap, passage: Passage, change: impl FnOnce(&mut Tap, &mut SignalUnit)) -> Option<Passage> {
    incoming(tap, passage, |tap, unit| {
        change(tap, unit);
        true
    })
}

/// Changes each unit sent.
pub fn outgoing(
    tap: &mut Tap,
    mut passage: Passage,
    change: impl FnOnce(&mut Tap, &mut SignalUnit),
) -> Option<Passage> {
    if let Passage::Out(unit) = &mut passage {
        change(tap, unit);
    }
    Some(passage)
}

pub fn ignore_units(tap: &mut Tap, passage: Passage, states: &[State], kinds: &[Kind]) -> Option<Passage> {
    incoming(tap, passage, |tap, unit| !(is_in(tap, states) && kinds.contains(&unit.kind())))
}

pub fn ignore_order(tap: &Tap, passage: Passage, states: &[State], ignored: &Order) -> Option<Passage> {
    (!matches!(&passage, Passage::Order(order) if order == ignored && is_in(tap, states))).then_some(passage)
}

/// Takes the link out of service when `condition` holds.
pub fn fail_if(tap: &mut Tap, passage: Passage, condition: impl FnOnce(&Tap, &Passage) -> bool) -> Option<Passage> {
    if tap.terminal.state() != State::OutOfService && condition(tap, &passage) {
        tap.order(Order::Stop);
    }
    Some(passage)
}
