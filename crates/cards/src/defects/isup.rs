//! Defects of the ISDN User Part.

use ss7lab_sim::defect::{Defect, Flaw};
use ss7lab_sim::isup::{Filter, Handover, Tap};
use ss7lab_stack::exchange::{CircuitGroup, Control};
use ss7lab_stack::isup::{Order, State};
use ss7lab_wire::isup::{Cause, Cic, ItuMessage, Kind, field};

use super::settings;

/// The defects of suite `isup`.
pub const ALL: &[&[Defect]] = &[DEFECTS];

const DEFECTS: &[Defect] = &[
    filter(
        "isup-ignores-con",
        "Does not know CON, and goes on waiting for an ACM.",
        &Filter(|_, it| ignore(it, Kind::Con)),
    ),
    filter("isup-never-sends-anm", "Connects a call that is answered, and does not say so.", &Filter(never_sends_anm)),
    filter("isup-ignores-sam", "Takes digits only from the IAM.", &Filter(|_, it| ignore(it, Kind::Sam))),
    filter(
        "isup-one-cause-for-all",
        "Gives normal clearing as the cause, whatever has gone wrong.",
        &Filter(one_cause_for_all),
    ),
    filter(
        "isup-controls-wrong-circuits",
        "Believes that the lower point code controls the even circuits.",
        &Filter(controls_wrong_circuits),
    ),
    filter(
        "isup-acknowledges-without-blocking",
        "Answers BLO, and goes on using the circuit.",
        &Filter(|_, it| only_answer(it, Kind::Blo, Kind::Bla)),
    ),
    filter(
        "isup-reset-keeps-blocking",
        "Answers RSC, and keeps the far end's blocking.",
        &Filter(|_, it| only_answer(it, Kind::Rsc, Kind::Rlc)),
    ),
    filter("isup-cic-of-one-octet", "Sends only the low eight bits of a circuit's code.", &Filter(cic_of_one_octet)),
    filter("isup-digits-swapped", "Packs each pair of digits high half first.", &Filter(digits_swapped)),
    settings("isup-t7-never-started", "Waits for ever for an ACM.", "isup.t7=48h"),
    settings("isup-t1-too-short", "Repeats REL every 5 s.", "isup.t1=5s"),
    settings("isup-t5-never-started", "Repeats REL for ever.", "isup.t5=48h"),
];

const fn filter(name: &'static str, description: &'static str, filter: &'static Filter) -> Defect {
    Defect { name, description, flaw: Flaw::Filter(filter) }
}

fn arriving(it: &Handover, kind: Kind) -> Option<Cic> {
    let Handover::In(message) = it else { return None };
    (message.kind() == kind).then_some(message.cic)
}

fn ignore(it: Handover, kind: Kind) -> Option<Handover> {
    arriving(&it, kind).is_none().then_some(it)
}

/// Answers such a message, and does nothing else about it.
fn only_answer(it: Handover, kind: Kind, answer: Kind) -> Option<Handover> {
    Some(arriving(&it, kind).map_or(it, |cic| Handover::Out(ItuMessage::new(answer, cic))))
}

fn miswrite(mut it: Handover, kind: Kind, change: impl FnOnce(&mut ItuMessage)) -> Option<Handover> {
    match &mut it {
        Handover::Out(message) if message.kind() == kind => change(message),
        _ => {}
    }
    Some(it)
}

fn one_cause_for_all(_: &mut Tap<'_>, it: Handover) -> Option<Handover> {
    miswrite(it, Kind::Rel, |release| release.write(field::CAUSE, Cause::NORMAL_CLEARING))
}

fn never_sends_anm(_: &mut Tap<'_>, it: Handover) -> Option<Handover> {
    (!matches!(&it, Handover::Out(message) if message.kind() == Kind::Anm)).then_some(it)
}

fn digits_swapped(_: &mut Tap<'_>, it: Handover) -> Option<Handover> {
    miswrite(it, Kind::Iam, |initial| {
        let digits = Vec::from_iter(initial.read(field::CALLED).unwrap_or_default().chars());
        initial.write(field::CALLED, String::from_iter(digits.chunks(2).flat_map(|pair| pair.iter().rev())));
    })
}

fn cic_of_one_octet(_: &mut Tap<'_>, it: Handover) -> Option<Handover> {
    miswrite(it, Kind::Iam, |initial| initial.cic.0 &= 0xff)
}

fn controls_wrong_circuits(tap: &mut Tap<'_>, it: Handover) -> Option<Handover> {
    let mut data = tap.group.plan().data;
    let is_seized = |cic| tap.group.circuit(cic).is_some_and(|circuit| circuit.state == State::Seized);
    if !arriving(&it, Kind::Iam).is_some_and(is_seized) || data.control != Control::ByPointCode {
        return Some(it);
    }
    data.control = if tap.group.plan().controls(Cic(1)) { Control::Even } else { Control::Odd };
    tap.inject(it);
    Some(Handover::Order(Order::Arrange(data)))
}
