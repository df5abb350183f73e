//! The shapes that most filters round an exchange take.

use ss7lab_sim::defect::{Defect, Flaw};
use ss7lab_sim::tup::{ExchangeFilter, ExchangeTap, Handover};
use ss7lab_stack::exchange::{Termination, Tone};
use ss7lab_stack::tup::{Order, State};
use ss7lab_wire::tup::{Cic, Kind, Message};

/// Stands for every state.
pub(super) const ALWAYS: &[State] = &[];
pub(super) const IN_CALL: &[State] =
    &[State::Seized, State::AwaitingAnswer, State::Talking, State::Ringing, State::Answered];

pub(super) const fn exchange(name: &'static str, description: &'static str, filter: ExchangeFilter) -> Defect {
    Defect { name, description, flaw: Flaw::Exchange(filter) }
}

/// Whether the circuit is in one of `states`. [`ALWAYS`] holds even of a circuit that the exchange does not have.
pub(super) fn is_in(tap: &ExchangeTap, cic: Cic, states: &[State]) -> bool {
    states.is_empty() || tap.exchange.circuit(cic).is_some_and(|circuit| states.contains(&circuit.state))
}

/// The circuit of a message of these kinds that is coming in while the circuit is in one of these states.
pub(super) fn arriving(tap: &ExchangeTap, it: &Handover, kinds: &[Kind], states: &[State]) -> Option<Cic> {
    let Handover::In(message) = it else { return None };
    (kinds.contains(&message.kind) && is_in(tap, message.cic, states)).then_some(message.cic)
}

/// Drops what [`arriving`] would find.
pub(super) fn ignore(tap: &ExchangeTap, it: Handover, kinds: &[Kind], states: &[State]) -> Option<Handover> {
    arriving(tap, &it, kinds, states).is_none().then_some(it)
}

/// Answers such a message, and does nothing else about it.
pub(super) fn only_answer(
    tap: &ExchangeTap,
    it: Handover,
    kind: Kind,
    states: &[State],
    answer: Kind,
) -> Option<Handover> {
    Some(arriving(tap, &it, &[kind], states).map_or(it, |cic| Handover::Out(Message::new(answer, cic))))
}

/// Resets the circuit in place of handling such a message.
pub(super) fn reset_on(tap: &ExchangeTap, it: Handover, kinds: &[Kind], states: &[State]) -> Option<Handover> {
    Some(arriving(tap, &it, kinds, states).map_or(it, |cic| Handover::Order(Order::Reset(cic))))
}

/// Changes each message of these kinds that comes in.
pub(super) fn misread(it: Handover, kinds: &[Kind], change: impl FnOnce(Message) -> Message) -> Option<Handover> {
    Some(match it {
        Handover::In(message) if kinds.contains(&message.kind) => Handover::In(change(message)),
        other => other,
    })
}

/// Changes each message of these kinds that goes out.
pub(super) fn miswrite(it: Handover, kinds: &[Kind], change: impl FnOnce(Message) -> Message) -> Option<Handover> {
    Some(match it {
        Handover::Out(message) if kinds.contains(&message.kind) => Handover::Out(change(message)),
        other => other,
    })
}

/// Sends `kind` in place of any of `kinds`, on the same circuit.
pub(super) fn send_as(it: Handover, kinds: &[Kind], kind: Kind) -> Option<Handover> {
    miswrite(it, kinds, |message| Message { kind, ..message })
}

pub(super) fn never_send(it: Handover, kind: Kind) -> Option<Handover> {
    (!matches!(&it, Handover::Out(message) if message.kind == kind)).then_some(it)
}

/// Misses a subscriber's hanging up, while `when` holds of the call's circuit and its state.
pub(super) fn miss_hang_up(tap: &ExchangeTap, it: Handover, when: impl FnOnce(Cic, State) -> bool) -> Option<Handover> {
    let call = if let Handover::Order(Order::HangUp(telephone)) = it { tap.exchange.call_of(telephone) } else { None };
    (!call.is_some_and(|(cic, state)| when(cic, state))).then_some(it)
}

/// Will not make a call on the circuits of which `when` holds.
pub(super) fn refuse_circuit(it: Handover, when: impl FnOnce(Cic) -> bool) -> Option<Handover> {
    (!matches!(&it, Handover::Order(Order::Dial(_, request)) if request.cic.is_some_and(when))).then_some(it)
}

/// Changes what the switch puts on each circuit.
pub(super) fn misconnect(mut it: Handover, change: impl Fn(Cic, Termination) -> Termination) -> Option<Handover> {
    if let Handover::Switch(board) = &mut it {
        board.circuits.iter_mut().for_each(|(cic, termination)| *termination = change(*cic, *termination));
    }
    Some(it)
}

/// Leaves a circuit open that should have `missing` on it.
pub(super) fn never_connect(
    tap: &ExchangeTap,
    it: Handover,
    missing: Termination,
    states: &[State],
) -> Option<Handover> {
    misconnect(it, |cic, due| if due == missing && is_in(tap, cic, states) { Termination::Open } else { due })
}

/// Gives `played` to each telephone that should hear `due`.
pub(super) fn wrong_tone(mut it: Handover, due: Tone, played: Tone) -> Option<Handover> {
    if let Handover::Switch(board) = &mut it {
        board.handsets.iter_mut().filter(|it| it.tone == Some(due)).for_each(|it| it.tone = Some(played));
    }
    Some(it)
}
