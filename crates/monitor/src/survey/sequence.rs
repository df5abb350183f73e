//! Level 2 as a bystander sees it: gaps, retransmissions, and links that leave service.

use std::collections::BTreeMap;

use ss7lab_wire::mtp2::{Body, Fsn, Kind, Sequence, SignalUnit};

use super::SECOND;
use crate::capture::{Capture, NO_NODE, Node, Shown};
use crate::findings::Mark;
use crate::message::Layer;

/// An MSU is not held for retransmission much longer than timer T7.
const LONGEST_HELD: i64 = 6 * SECOND;
/// M2PA's sequence numbers have 24 bits.
const PEER_NUMBERS: u32 = 1 << 24;

/// One direction of one link, as far as it can be told.
#[derive(Default)]
struct Direction<'a> {
    last: Option<Sequence>,
    /// The highest FSN so far.
    newest: Option<Fsn>,
    is_resending: bool,
    /// By FSN: the last MSU's time, FIB and message.
    sent: BTreeMap<u64, (i64, bool, &'a [u8])>,
    last_peer_number: Option<u32>,
    is_in_service: bool,
    is_stalled: bool,
    /// MSUs that came in order.
    in_order: usize,
    /// With the number that a gap comes after, and the one that follows it.
    found: Vec<(usize, Mark, [u64; 2])>,
}

pub(super) fn check(capture: &mut Capture) {
    let mut directions = BTreeMap::<(u16, Node), Direction<'_>>::new();
    for (index, shown) in capture.messages().enumerate() {
        let (entry, channel) = (shown.entry, shown.channel());
        // Where one channel has both directions, an MSU's origin is all there is to part them by.
        let key = (entry.channel, if channel.ends.is_none() { entry.from } else { NO_NODE });
        match channel.layer {
            _ if entry.marks.has(Mark::SctpRetransmission) => {}
            Layer::Mtp2(fcs) if !entry.marks.has(Mark::Damaged) || shown.message().unit.is_some() => {
                let octets = fcs.strip(shown.octets());
                if let Ok(unit) = SignalUnit::parse(octets) {
                    directions.entry(key).or_default().add_unit(index, shown, &unit, &octets[3..]);
                }
            }
            Layer::Sigtran(adaptation @ ss7lab_wire::sigtran::Adaptation::M2pa) => {
                let message = adaptation.parse(shown.octets());
                let number = message.fsn.filter(|_| message.payload != ss7lab_wire::sigtran::Payload::None);
                directions.entry(key).or_default().add_peer_message(index, message.name, number);
            }
            _ => {}
        }
    }
    let mut found = Vec::new();
    let mut unchecked = None;
    for ((channel, _), direction) in directions {
        let gaps = direction.found.iter().filter(|(_, mark, _)| *mark == Mark::Gap).count();
        let is_whole = gaps * 2 <= direction.in_order + 1 && direction.in_order > 0 || gaps == 0;
        let is_about_numbers = |mark| matches!(mark, Mark::Gap | Mark::Retransmission | Mark::NegativeAck);
        found.extend(direction.found.into_iter().filter(|&(_, mark, _)| is_whole || !is_about_numbers(mark)));
        unchecked = unchecked.or((!is_whole && gaps > 2).then_some(channel));
    }
    found.sort_by_key(|(index, ..)| *index);
    for (index, mark, [before, after]) in found {
        capture.mark(index, mark, || {
            if mark == Mark::Gap { format!(": FSN {after} comes after {before}") } else { String::new() }
        });
    }
    if let Some(name) = unchecked.map(|channel| &capture.channels[usize::from(channel)].name) {
        let place = if name.is_empty() { String::new() } else { format!(" on {name}") };
        capture.notes.push(format!(
            "Sequence numbers{place} were not checked: so few are in order that the capture must be filtered, or mix \
             several links."
        ));
    }
}

impl<'a> Direction<'a> {
    fn report(&mut self, index: usize, mark: Mark) {
        self.found.push((index, mark, [0; 2]));
    }

    fn stall(&mut self, index: usize) {
        if !std::mem::replace(&mut self.is_stalled, true) {
            self.report(index, Mark::Stalled);
        }
    }

    /// Numbering starts again after an alignment.
    fn align(&mut self, index: usize, has_stopped: bool) {
        if self.is_in_service && has_stopped {
            self.report(index, Mark::LinkDown);
        }
        let (found, in_order) = (std::mem::take(&mut self.found), self.in_order);
        *self = Self { found, in_order, ..Self::default() };
    }

    fn add_unit(&mut self, index: usize, shown: Shown<'_>, unit: &SignalUnit, message: &'a [u8]) {
        let (now, is_directed) = (unit.sequence, shown.channel().is_directed);
        match unit.kind() {
            Kind::Sios | Kind::Sio => return self.align(index, true),
            Kind::Sin | Kind::Sie => return self.align(index, is_directed),
            Kind::Sib => return self.stall(index),
            Kind::Sipo => {
                // A long outage ends with the buffers flushed and the numbers set back.
                (self.newest, self.last) = (None, None);
                return self.stall(index);
            }
            Kind::Aberrant => return,
            Kind::Fisu | Kind::Msu => self.is_in_service = true,
        }
        // A fill-in unit does not say who sent it.
        if unit.body == Body::Fill && !is_directed {
            return;
        }
        let last = self.last.replace(now).unwrap_or(now);
        self.is_stalled &= now.bsn == last.bsn;
        let is_msu = unit.body != Body::Fill;
        let before = self.sent.get(&now.fsn.get()).filter(|_| is_msu);
        let is_copy = before.is_some_and(|&(nanos, fib, octets)| {
            octets == message
                && shown.entry.nanos.saturating_sub(nanos) < LONGEST_HELD * if fib == now.fib { 1 } else { 10 }
        });
        if is_msu {
            self.sent.insert(now.fsn.get(), (shown.entry.nanos, now.fib, message));
        }
        let Some(newest) = self.newest.replace(now.fsn) else { return };
        // A capture of MSUs alone shows an alignment only by numbers that start again.
        let is_fresh = now.fib && now.bib && now.fsn == Fsn::INITIAL.plus(is_msu.into());
        if now.fsn.since(newest) == usize::from(is_msu) {
            self.in_order += usize::from(is_msu);
            self.is_resending = false;
        } else if is_msu
            && (is_copy || !is_fresh && now.fib != last.fib || self.is_resending && now.fsn.since(last.fsn) == 1)
        {
            (self.newest, self.is_resending) = (Some(newest), true);
            self.report(index, Mark::Retransmission);
        } else if is_fresh {
            return self.sent.retain(|&fsn, _| fsn == now.fsn.get());
        } else {
            self.found.push((index, Mark::Gap, [newest.get(), now.fsn.get()]));
        }
        if now.bib != last.bib {
            self.report(index, Mark::NegativeAck);
        }
    }

    fn add_peer_message(&mut self, index: usize, name: &str, number: Option<u32>) {
        match (name, number) {
            ("Out of service" | "Alignment", _) => self.align(index, true),
            ("Busy" | "Processor outage", _) => self.stall(index),
            ("Busy ended", _) => self.is_stalled = false,
            ("Processor recovered", _) => (self.is_stalled, self.last_peer_number) = (false, None),
            (_, Some(number)) => {
                self.is_in_service = true;
                let last = *self.last_peer_number.get_or_insert(number);
                match number.wrapping_sub(last) % PEER_NUMBERS {
                    1 => self.in_order += 1,
                    // Packets may pass one another, and SCTP puts them back in order.
                    step if step == 0 || step > PEER_NUMBERS - 1024 && number > 1 => return,
                    _ if number <= 1 => {}
                    _ => self.found.push((index, Mark::Gap, [last.into(), number.into()])),
                }
                self.last_peer_number = Some(number);
            }
            _ => {}
        }
    }
}
