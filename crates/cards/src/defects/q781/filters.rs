//! The shapes that most level 2 filters take.

use ss7lab_sim::network::{Passage, Tap};
use ss7lab_stack::mtp2::{Order, Reception, State};
use ss7lab_wire::mtp2::{Kind, SignalUnit};

pub(crate) const ALIGNING: &[State] = &[State::NotAligned, State::Aligned, State::Proving];
pub(crate) const WAITING: &[State] = &[State::AlignedReady, State::AlignedNotReady];
/// Stands for every state.
pub(crate) const ALWAYS: &[State] = &[];

/// Whether link state control is in one of `states`.
pub(crate) fn is_in(tap: &Tap, states: &[State]) -> bool {
    states.is_empty() || states.contains(&tap.terminal.state())
}

/// Hands each good unit received to `handle`, which may change it, and says whether it passes.
pub(crate) fn incoming(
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
pub(crate) fn misread(
    tap: &mut Tap,
    passage: Passage,
    change: impl FnOnce(&mut Tap, &mut SignalUnit),
) -> Option<Passage> {
    incoming(tap, passage, |tap, unit| {
        change(tap, unit);
        true
    })
}

/// Changes each unit sent.
pub(crate) fn outgoing(
    tap: &mut Tap,
    mut passage: Passage,
    change: impl FnOnce(&mut Tap, &mut SignalUnit),
) -> Option<Passage> {
    if let Passage::Out(unit) = &mut passage {
        change(tap, unit);
    }
    Some(passage)
}

/// Drops the units of these kinds that come while the link is in one of `states`.
pub(crate) fn ignore_units(tap: &mut Tap, passage: Passage, states: &[State], kinds: &[Kind]) -> Option<Passage> {
    incoming(tap, passage, |tap, unit| !(is_in(tap, states) && kinds.contains(&unit.kind())))
}

/// Drops that order from level 3 while the link is in one of `states`.
pub(crate) fn ignore_order(tap: &Tap, passage: Passage, states: &[State], ignored: &Order) -> Option<Passage> {
    (!matches!(&passage, Passage::Order(order) if order == ignored && is_in(tap, states))).then_some(passage)
}

/// Takes the link out of service when `condition` holds.
pub(crate) fn fail_if(
    tap: &mut Tap,
    passage: Passage,
    condition: impl FnOnce(&Tap, &Passage) -> bool,
) -> Option<Passage> {
    if tap.terminal.state() != State::OutOfService && condition(tap, &passage) {
        tap.order(Order::Stop);
    }
    Some(passage)
}
