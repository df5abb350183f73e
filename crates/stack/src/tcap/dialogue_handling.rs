//! Q.774 §3.2.1.3: dialogue handling, which maps TC primitives to TR primitives and back.

use std::collections::{BTreeMap, BTreeSet};

use ss7lab_wire::Octets;
use ss7lab_wire::ber::Oid;
use ss7lab_wire::tcap::{Component, InvokeId, Kind};

use super::dialogue_control::Violation;
use super::{
    Change, Class, Control, DialogueId, Indication, Invocation, Reason, Refusal, Request, Tcap, Timer, TrIndication,
    TrRequest, TransactionState, UserData,
};

#[derive(Clone, Debug, Default)]
pub(super) struct Dialogue {
    pub pending: Vec<Pending>,
    pub invocations: BTreeMap<InvokeId, Invocation>,
    /// The far end's invoke IDs that have been replied to.
    pub replied: BTreeSet<InvokeId>,
    /// Its own invoke IDs whose timers have run out, and that have not been used since.
    pub expired: BTreeSet<InvokeId>,
    pub context: Option<Oid>,
    /// The context has been proposed, and not yet accepted.
    pub proposed: bool,
}

/// A component that waits for a dialogue primitive to carry it.
#[derive(Clone, Debug)]
pub(super) struct Pending {
    pub component: Component,
    /// It is a Reject that the sub-layer built itself.
    pub own: bool,
}

impl Tcap {
    pub(super) fn obey(&mut self, dialogue: DialogueId, request: Request) -> Result<(), Refusal> {
        let state = self.transactions.state(dialogue);
        match request {
            Request::Uni(route, control) => {
                self.transmit(dialogue, Kind::Unidirectional, control, |data| TrRequest::Uni(route.clone(), data))
            }
            Request::Begin(route, control) => {
                self.transmit(dialogue, Kind::Begin, control, |data| TrRequest::Begin(route.clone(), data))
            }
            Request::Continue(control) => self.transmit(dialogue, Kind::Continue, control, TrRequest::Continue),
            Request::End { .. } | Request::UserAbort { .. }
                if state == TransactionState::Idle && self.dialogues.contains_key(&dialogue) =>
            {
                self.release(dialogue);
                Ok(())
            }
            Request::End { prearranged: true, .. } => self.break_off(dialogue, TrRequest::End(None)),
            Request::End { .. } if state == TransactionState::InitSent => {
                self.break_off(dialogue, TrRequest::End(Some(UserData::default())))
            }
            Request::End { control, .. } => {
                self.transmit(dialogue, Kind::End, control, |data| TrRequest::End(Some(data)))
            }
            Request::UserAbort { refusal, control } => {
                let information = self.abort_portion(dialogue, refusal, control)?;
                self.break_off(dialogue, TrRequest::UserAbort(information))
            }
            Request::Invoke { id, linked, class, operation, parameter, timeout } => {
                let invocation =
                    Invocation::new(class, operation.clone(), timeout.unwrap_or(self.cx.config.invocation));
                self.invoke(dialogue, id, invocation, Component::Invoke { id, linked, operation, parameter })
            }
            Request::Result { id, last, outcome } => self.reply(dialogue, Component::Result { id, last, outcome }),
            Request::UserError { id, error, parameter } => {
                self.reply(dialogue, Component::Error { id, error, parameter })
            }
            Request::UserReject { id, problem } => self.reject(dialogue, id, problem),
            Request::UserCancel { id } => self.cancel(dialogue, id),
        }
    }

    /// The dialogue, made if need be. One that has no transaction is still given up in the end.
    pub(super) fn dialogue(&mut self, dialogue: DialogueId) -> &mut Dialogue {
        if self.transactions.state(dialogue) == TransactionState::Idle && !self.dialogues.contains_key(&dialogue) {
            self.cx.start(Timer::Idle(dialogue), self.cx.config.idle);
        }
        self.dialogues.entry(dialogue).or_default()
    }

    /// Ends a dialogue without sending its components.
    pub(super) fn break_off(&mut self, dialogue: DialogueId, request: TrRequest) -> Result<(), Refusal> {
        self.transactions.obey(&mut self.cx, dialogue, request).map(|()| self.release(dialogue))
    }

    fn transmit(
        &mut self,
        dialogue: DialogueId,
        kind: Kind,
        control: Control,
        request: impl Fn(UserData) -> TrRequest,
    ) -> Result<(), Refusal> {
        let (portion, context) = self.portion(dialogue, kind, control)?;
        if kind == Kind::Unidirectional && self.transactions.state(dialogue) == TransactionState::Idle {
            let is_class_4 = |it: &Dialogue| it.invocations.values().all(|it| it.class == Class::Neither);
            self.dialogues.get(&dialogue).filter(|it| is_class_4(it)).ok_or(Refusal::NotUnidirectional)?;
        }
        if let Some(known) = self.dialogues.get_mut(&dialogue).filter(|_| self.cx.config.rejects_last) {
            known.pending.sort_by_key(|it| it.own);
        }
        let pending = self.dialogues.get(&dialogue).map_or(&[][..], |it| &it.pending);
        let encoded: Vec<_> = pending.iter().map(|it| it.component.to_octets_in(self.cx.config.form)).collect();
        let carrying = |going: &[bool]| {
            let components: Octets =
                encoded.iter().zip(going).filter(|(_, goes)| **goes).flat_map(|(it, _)| it).copied().collect();
            request(UserData { dialogue: portion.clone(), components: (!components.is_empty()).then_some(components) })
        };
        let check = |going: &[bool]| self.transactions.check(&self.cx, dialogue, &carrying(going));

        // The sub-layer's own rejects go as far as the user's components leave room.
        let mut going = vec![true; pending.len()];
        let mut checked = check(&going);
        for at in (0..pending.len()).rev().filter(|&at| pending[at].own) {
            if matches!(checked, Err(Refusal::TooLong { .. })) {
                going[at] = false;
                checked = check(&going);
            }
        }
        if let Err(refusal) = checked {
            if matches!(refusal, Refusal::TooLong { .. }) {
                self.discard_pending(dialogue);
            }
            return Err(refusal);
        }
        let request = carrying(&going);
        let known = self.dialogue(dialogue);
        (known.proposed, known.context) = (kind == Kind::Begin && context.is_some(), context);
        let mut goes = going.iter();
        let (sent, held): (Vec<_>, _) = known.pending.drain(..).partition(|_| goes.next() == Some(&true));
        known.pending = held;
        if going.contains(&false) {
            self.cx.because(Reason::RejectHeld);
        }
        let is_last = matches!(kind, Kind::End | Kind::Unidirectional);
        sent.iter().filter(|_| !is_last).for_each(|sent| self.departs(dialogue, sent));
        self.transactions.obey(&mut self.cx, dialogue, request)?;
        if is_last {
            self.release(dialogue);
        }
        Ok(())
    }

    /// Takes an indication from the transaction sub-layer.
    pub(super) fn take(&mut self, dialogue: DialogueId, indication: TrIndication) {
        let abort = match indication {
            TrIndication::Notice(cause) => return self.cx.indicate(dialogue, Indication::Notice(cause)),
            TrIndication::ProviderAbort(cause) => Indication::ProviderAbort(cause),
            TrIndication::UserAbort(information) => self.read_abort(dialogue, information),
            TrIndication::Message { kind, origin, data } => {
                let control = match self.read_portion(dialogue, kind, data.dialogue) {
                    Ok(control) => control,
                    Err(violation) => return self.violated(dialogue, kind, violation),
                };
                let origin = matches!(kind, Kind::Begin | Kind::Unidirectional).then_some(origin);
                let components = self.without_late_replies(dialogue, &data.components.unwrap_or_default());
                let components_present = !components.is_empty();
                self.cx.indicate(dialogue, Indication::Dialogue { kind, origin, control, components_present });
                self.take_components(dialogue, &components, kind != Kind::End);
                // After a Unidirectional, only a Reject that waits to go back keeps the dialogue.
                if kind == Kind::End || kind == Kind::Unidirectional && self.dialogue(dialogue).pending.is_empty() {
                    self.release(dialogue);
                }
                return;
            }
        };
        self.cx.indicate(dialogue, abort);
        self.release(dialogue);
    }

    fn violated(&mut self, dialogue: DialogueId, kind: Kind, violation: Violation) {
        self.cx.because(Reason::AbnormalDialogue { kind, fault: violation.fault });
        if matches!(kind, Kind::Begin | Kind::Continue)
            && self.break_off(dialogue, TrRequest::UserAbort(Some(violation.answer))).is_err()
        {
            // The answer repeats a context name that leaves it no room.
            _ = self.break_off(dialogue, TrRequest::End(None));
        }
        // A user that was never told of the dialogue is not told of its end.
        if matches!(kind, Kind::Continue | Kind::End) {
            self.cx.indicate(dialogue, Indication::ProviderAbort(super::PAbort::AbnormalDialogue));
        }
        self.release(dialogue);
    }

    /// Returns every invocation to idle, and discards what has not been sent.
    fn release(&mut self, dialogue: DialogueId) {
        let ids = self.dialogues.get(&dialogue).map_or(Vec::new(), |it| it.invocations.keys().copied().collect());
        ids.into_iter().for_each(|id| self.idle(dialogue, id, Change::Ended));
        self.cx.stop([Timer::Begin(dialogue), Timer::Idle(dialogue)]);
        if let Some(count @ 1..) = self.dialogues.remove(&dialogue).map(|it| it.pending.len() as u32) {
            self.cx.because(Reason::PendingDiscarded { count });
        }
    }
}
