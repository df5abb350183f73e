//! Blocking and unblocking, of one circuit or a group (Q.724 §5).

use ss7lab_wire::tup::{Cic, Kind, Message};

use super::circuit::MAINTENANCE;
use super::repetition::group_request;
use super::{Blocking, Group, Retry, State, Why};

pub(super) fn span(first: Cic, range: u8) -> Vec<Cic> {
    (first.0..=first.0 + u16::from(range)).map(Cic).collect()
}

impl Group {
    pub(super) fn block_by_order(&mut self, cic: Cic, on: bool) {
        if on && self.config.blocks_after_call && self.at(cic).call.telephone.is_some() {
            self.at(cic).blocks_when_idle = true;
            return self.because(cic, Why::BlockingPostponed);
        }
        self.because(cic, Why::Blocks { blocking: Blocking::Maintenance, on, group: false });
        self.staff_decide(cic, on);
        self.block(cic, on);
    }

    pub(super) fn send_postponed_blocking(&mut self) {
        let due = self.used.iter().filter(|(_, circuit)| circuit.blocks_when_idle && circuit.state == State::Idle);
        due.map(|(&cic, _)| cic).collect::<Vec<_>>().into_iter().for_each(|cic| self.block_by_order(cic, true));
    }

    /// The staff's blocking outlasts a fault, and their unblocking says that the fault is mended.
    fn staff_decide(&mut self, cic: Cic, blocked: bool) {
        let circuit = self.at(cic);
        circuit.blocks_when_idle = false;
        if !blocked {
            (circuit.fault, circuit.jammed) = (None, false);
            self.finish_withdrawing(cic);
        } else if let Some(super::Fault::Pilot { was_blocked }) = &mut circuit.fault {
            *was_blocked = true;
        }
    }

    pub(super) fn block(&mut self, cic: Cic, on: bool) {
        self.at(cic).local[MAINTENANCE] = on;
        self.supersede(cic, Blocking::Maintenance);
        self.request(if on { Kind::Blo } else { Kind::Ubl }, cic, 0, vec![cic]);
    }

    pub(super) fn block_group(&mut self, first: Cic, range: u8, blocking: Blocking, on: bool) {
        self.because(first, Why::Blocks { blocking, on, group: true });
        if blocking == Blocking::Maintenance {
            span(first, range).into_iter().for_each(|cic| self.staff_decide(cic, on));
        }
        self.announce(first, range, span(first, range), blocking, on);
    }

    fn announce(&mut self, first: Cic, range: u8, circuits: Vec<Cic>, blocking: Blocking, on: bool) {
        for &cic in &circuits {
            self.at(cic).local[blocking as usize] = on;
            self.supersede(cic, blocking);
        }
        let callers = if on && blocking != Blocking::Maintenance { self.clear_silently(&circuits) } else { Vec::new() };
        self.request(group_request(blocking, on), first, range, circuits);
        callers.into_iter().for_each(|(cic, caller)| self.repeat_attempt(caller, cic, Retry::Blocked));
    }

    /// Tells the far end again of this end's blocking, which it has forgotten or never heard of.
    pub(super) fn block_again(&mut self, circuits: &[Cic], maintenance_too: bool) {
        for blocking in Blocking::ALL.into_iter().filter(|&it| maintenance_too || it != Blocking::Maintenance) {
            let blocked: Vec<_> =
                circuits.iter().copied().filter(|&cic| self.at(cic).local[blocking as usize]).collect();
            let (Some(&first), Some(&last)) = (blocked.first(), blocked.last()) else { continue };
            self.because(first, Why::StillBlocked);
            if blocking == Blocking::Maintenance && first == last {
                self.block(first, true);
            } else {
                self.announce(first, (last.0 - first.0).max(1) as u8, blocked, blocking, true);
            }
        }
    }

    pub(super) fn receive_blocking(&mut self, cic: Cic, on: bool) {
        self.because(cic, Why::FarBlocks { blocking: Blocking::Maintenance, on, group: false });
        self.at(cic).remote[MAINTENANCE] = on;
        self.signal(if on { Kind::Bla } else { Kind::Uba }, cic);
        if on {
            self.move_call_off(cic);
        }
    }

    /// A call that has had no backward signal goes elsewhere. One that has is left to finish.
    fn move_call_off(&mut self, cic: Cic) {
        let is_test = self.at(cic).call.is_test;
        if self.at(cic).state == State::Seized && !is_test {
            let caller = self.take_unanswered_caller(cic);
            self.clear_forward(cic);
            self.repeat_attempt(caller, cic, Retry::Blocked);
        }
    }

    pub(super) fn receive_blocking_acknowledgement(&mut self, cic: Cic, kind: Kind) {
        let (says_blocked, blocked) = (kind == Kind::Bla, self.at(cic).local[MAINTENANCE]);
        let is_unsettled = |it: &super::repetition::Awaited| {
            it.circuits.contains(&cic) && it.procedure.effect == Some((Blocking::Maintenance, blocked))
        };
        if self.stop_awaiting(if says_blocked { Kind::Blo } else { Kind::Ubl }, cic).is_some() {
            self.because(cic, Why::Acknowledged(kind));
            self.finish_withdrawing(cic);
        } else if says_blocked == blocked || self.awaited.iter().any(is_unsettled) {
            let state = self.at(cic).state;
            self.because(cic, Why::Discarded(kind, state));
        } else {
            self.because(cic, Why::Contradicted(kind));
            self.block(cic, blocked);
        }
    }

    pub(super) fn receive_group_blocking(&mut self, message: Message, answer: Kind, blocking: Blocking, on: bool) {
        let circuits = message.marked();
        self.because(message.cic, Why::FarBlocks { blocking, on, group: true });
        circuits.iter().for_each(|&cic| self.at(cic).remote[blocking as usize] = on);
        self.send(Message { kind: answer, ..message });
        if on && blocking == Blocking::Maintenance {
            circuits.into_iter().for_each(|cic| self.move_call_off(cic));
        } else if on {
            let callers = self.clear_silently(&circuits);
            callers.into_iter().for_each(|(cic, caller)| self.repeat_attempt(caller, cic, Retry::Blocked));
        }
    }
}
