//! Q.704 §6: bringing traffic back to a link that has become available, without overtaking.

use std::collections::BTreeMap;

use ss7lab_wire::mtp3::{CODE, Kind, Management};

use super::state::Hold;
use super::traffic_management::{FlowId, Way};
use super::{LinkId, Reason, Timer, Work};

/// One declaration that awaits its acknowledgement.
#[derive(Clone, Copy, Debug)]
pub(super) struct Changeback {
    /// The alternative link, which carries the declaration behind the last of the traffic.
    over: LinkId,
    restored: LinkId,
}

impl Work<'_> {
    /// Each flow comes with the link that it is on, and the one that it should be on.
    pub(super) fn begin_changebacks(&mut self, moves: Vec<(FlowId, LinkId, LinkId)>) {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (flow, over, restored) in moves {
            groups.entry((restored, over)).or_default().push(flow);
        }
        for ((restored, over), flows) in groups {
            let code = self.take_changeback_code();
            // All 256 codes are in use only if none is being answered. One then gives way.
            self.complete_changeback(code);
            self.changebacks.insert(code, Changeback { over, restored });
            flows.into_iter().for_each(|flow| self.hold(flow, Some(Hold::Changeback(code))));
            self.because(Reason::ChangebackDeclared { link: restored, over, code });
            self.declare(Changeback { over, restored }, code);
            self.start(Timer::T4(restored, code));
        }
    }

    /// The next in turn that is not in use.
    fn take_changeback_code(&mut self) -> u8 {
        let next = self.next_changeback_code;
        self.next_changeback_code = next.wrapping_add(self.config.changeback_step as u8);
        (0..=u8::MAX).map(|on| next.wrapping_add(on)).find(|code| !self.changebacks.contains_key(code)).unwrap_or(next)
    }

    /// Traffic that was waiting to leave a link now waits for that link's changeover instead.
    pub(super) fn cancel_changebacks_over(&mut self, link: LinkId) {
        let codes: Vec<_> = self.changebacks.iter().filter(|(_, it)| it.over == link).map(|(&code, _)| code).collect();
        for code in codes {
            self.end_changeback(code);
        }
    }

    /// §6.5: a declaration is answered whatever the state of the link.
    pub(super) fn handle_changeback_declaration(&mut self, link: LinkId, arrived_on: LinkId, declaration: &Management) {
        let code = declaration.get(CODE).unwrap_or_default();
        self.because(Reason::ChangebackAnswered { link, code: code as u8 });
        self.send_about(link, &Management::new(Kind::Cba).with(CODE, code), Some(arrived_on));
    }

    pub(super) fn handle_changeback_acknowledgement(&mut self, link: LinkId, acknowledgement: &Management) {
        let code = acknowledgement.get(CODE).unwrap_or_default() as u8;
        if self.changebacks.get(&code).is_some_and(|changeback| changeback.restored == link) {
            self.because(Reason::ChangebackDone { link, code });
            self.complete_changeback(code);
        } else {
            self.because(Reason::Unasked { kind: Kind::Cba, link });
        }
    }

    pub(super) fn handle_changeback_expiry(&mut self, timer: Timer, code: u8) {
        let Some(&changeback @ Changeback { restored: link, .. }) = self.changebacks.get(&code) else { return };
        if timer == Timer::T4(link, code) {
            self.because(Reason::Repeated { kind: Kind::Cbd, link, timer });
            self.declare(changeback, code);
            self.start(Timer::T5(link, code));
        } else {
            self.because(Reason::ChangebackUnanswered { link });
            self.complete_changeback(code);
        }
    }

    fn declare(&mut self, Changeback { over, restored }: Changeback, code: u8) {
        let (adjacent, slc) = (self.links[restored].adjacent, self.links[restored].slc);
        self.send_on(over, adjacent, slc, &Management::new(Kind::Cbd).with(CODE, code.into()));
    }

    fn end_changeback(&mut self, code: u8) -> Option<Changeback> {
        let changeback = self.changebacks.remove(&code)?;
        self.stop(Timer::T4(changeback.restored, code));
        self.stop(Timer::T5(changeback.restored, code));
        Some(changeback)
    }

    /// The answer shows that earlier traffic has reached one point. A flow that should by now go
    /// to another has to ask again, and so has one for a link that has come back meanwhile: each
    /// restored link is owed a declaration of its own.
    fn complete_changeback(&mut self, code: u8) {
        let Some(Changeback { restored, .. }) = self.end_changeback(code) else { return };
        let is_declared = |link: LinkId| {
            link == restored
                || self.changebacks.values().any(|it| it.restored == link)
                || !self.flows(|on, _| on == Some(link)).is_empty()
        };
        let leads_there = |link| self.links[link].adjacent == self.links[restored].adjacent && is_declared(link);
        let flows = self.flows(|_, hold| hold == Some(Hold::Changeback(code)));
        let (safe, others): (Vec<_>, Vec<_>) =
            flows.into_iter().partition(|&flow| self.wanted_link(flow).is_none_or(leads_there));
        safe.into_iter().for_each(|flow| self.release(flow));
        others.iter().for_each(|&flow| self.hold(flow, None));
        self.steer(others, Way::Changeback);
    }
}
