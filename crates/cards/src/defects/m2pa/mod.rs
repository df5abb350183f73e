//! Defects of M2PA.

mod link_state;
mod transfer;

use ss7lab_sim::defect::{Defect, Flaw};
use ss7lab_sim::m2pa::{Filter, Passage, Tap};
use ss7lab_stack::mtp2::{Order, State};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m2pa::{Kind, Malformed, Message};

use super::settings;

/// The defects of suite `m2pa`, in lists by subject.
pub const ALL: &[&[Defect]] = &[TIMERS, link_state::DEFECTS, transfer::DEFECTS];

const TIMERS: &[Defect] = &[
    settings("m2pa-t1-too-short", "Waits only 20 s for the far end to be ready.", "m2pa.t1=20s"),
    settings("m2pa-t2-never-started", "Waits for ever for an answer to its ALN.", "m2pa.t2=48h"),
    settings("m2pa-t2-too-short", "Gives up 2 s after its ALN.", "m2pa.t2=2s"),
    settings("m2pa-t3-too-long", "Waits 3 s for PN or PE.", "m2pa.t3=3s"),
    settings("m2pa-t4n-too-short", "Proves the link for 7 s.", "m2pa.t4n=7s"),
    settings("m2pa-t4e-too-long", "Proves the link for 2 s in an emergency.", "m2pa.t4e=2s"),
    settings("m2pa-t6-never-started", "Waits for ever for a busy far end.", "m2pa.t6=48h"),
    settings("m2pa-t7-never-started", "Leaves it to SCTP to notice a missing acknowledgement.", "m2pa.t7=48h"),
];

const fn filter(name: &'static str, description: &'static str, filter: &'static Filter) -> Defect {
    Defect { name, description, flaw: Flaw::Filter(filter) }
}

fn comes(it: &Passage, kind: Kind) -> bool {
    matches!(it, Passage::In(_, message) if message.kind() == kind)
}

fn leaves(it: &Passage, kind: Kind) -> bool {
    matches!(it, Passage::Out(_, message) if message.kind() == kind)
}

fn is_order(it: &Passage, order: Order) -> bool {
    matches!(it, Passage::Order(own) if *own == order)
}

fn is_in(tap: &Tap, states: &[State]) -> bool {
    states.contains(&tap.terminal.state())
}

fn parcel(it: &Passage) -> Option<Parcel<'_>> {
    if let Passage::Other(frame) = it { Parcel::read(frame) } else { None }
}

/// What is wrong with a message that comes.
fn fault(it: &Passage) -> Option<Malformed> {
    Message::parse(parcel(it)?.message()?).err()
}

fn drop_if(it: Passage, is_dropped: impl FnOnce(&Passage) -> bool) -> Option<Passage> {
    (!is_dropped(&it)).then_some(it)
}

/// Takes the link out of service in place of what should be discarded.
fn stop_if(it: Passage, is_fatal: impl FnOnce(&Passage) -> bool) -> Option<Passage> {
    Some(if is_fatal(&it) { Passage::Order(Order::Stop) } else { it })
}

/// Changes the stream or the message, of those of one kind that leave.
fn miswrite(mut it: Passage, kind: Kind, change: impl FnOnce(&mut u16, &mut Message)) -> Option<Passage> {
    match &mut it {
        Passage::Out(stream, message) if message.kind() == kind => change(stream, message),
        _ => {}
    }
    Some(it)
}

/// The same, of those that come.
fn misread(mut it: Passage, kind: Kind, change: impl FnOnce(u16, &mut Message)) -> Option<Passage> {
    match &mut it {
        Passage::In(stream, message) if message.kind() == kind => change(*stream, message),
        _ => {}
    }
    Some(it)
}
