//! Q.774 §3.2.1.1 and §3.2.2.2: components, and the state machine of each invocation.

use ss7lab_wire::ber::Reader;
use ss7lab_wire::tcap::{Code, Component, ComponentKind, InvokeId, Malformed, Problem, components};
use ss7lab_wire::time::Duration;

use super::dialogue_handling::Pending;
use super::{
    Change, Class, DialogueId, GeneralReject, Indication, Reason, Refusal, Rejecter, Tcap, Timer, TransactionState,
};

/// The most rejects of its own that the sub-layer keeps for a user that does not send them.
const MOST_STORED_REJECTS: usize = 128;

/// Q.771 §3.1.5.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum InvocationState {
    Idle,
    OperationPending,
    OperationSent,
    WaitForReject,
    RejectPending,
}
use InvocationState::{Idle, OperationPending, OperationSent, RejectPending, WaitForReject};

impl InvocationState {
    /// In the order of the variants.
    pub const NAMES: [&str; 5] = ["idle", "operation-pending", "operation-sent", "wait-for-reject", "reject-pending"];

    /// As a card writes it.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// An operation that this end has invoked. The end that performs one keeps no state for it.
#[derive(Clone, Debug)]
pub struct Invocation {
    pub state: InvocationState,
    pub class: Class,
    pub operation: Code,
    timeout: Duration,
    /// A part of its result has come, which the user may reject.
    has_segment: bool,
}

impl Invocation {
    pub(super) fn new(class: Class, operation: Code, timeout: Duration) -> Self {
        Self { state: OperationPending, class, operation, timeout, has_segment: false }
    }
}

impl Tcap {
    fn invocation(&mut self, dialogue: DialogueId, id: InvokeId) -> Option<&mut Invocation> {
        self.dialogues.get_mut(&dialogue)?.invocations.get_mut(&id)
    }

    /// Idle for an ID, or a dialogue, that is not known.
    pub fn invocation_state(&self, dialogue: DialogueId, id: InvokeId) -> InvocationState {
        self.dialogues.get(&dialogue).and_then(|it| it.invocations.get(&id)).map_or(Idle, |it| it.state)
    }

    fn queue(&mut self, dialogue: DialogueId, component: Component) {
        self.cx.because(Reason::Queued(component.kind()));
        self.dialogue(dialogue).pending.push(Pending { component, own: false });
    }

    pub(super) fn invoke(
        &mut self,
        dialogue: DialogueId,
        id: InvokeId,
        invocation: Invocation,
        component: Component,
    ) -> Result<(), Refusal> {
        if self.invocation_state(dialogue, id) != Idle {
            return Err(Refusal::IdInUse(id));
        }
        self.dialogue(dialogue).expired.remove(&id);
        self.dialogue(dialogue).invocations.insert(id, invocation);
        self.queue(dialogue, component);
        Ok(())
    }

    pub(super) fn reply(&mut self, dialogue: DialogueId, component: Component) -> Result<(), Refusal> {
        if self.transactions.state(dialogue) == TransactionState::Idle {
            return Err(Refusal::NoDialogue);
        }
        self.queue(dialogue, component);
        Ok(())
    }

    pub(super) fn reject(&mut self, dialogue: DialogueId, id: InvokeId, problem: Problem) -> Result<(), Refusal> {
        if matches!(problem, Problem::Result(_) | Problem::Error(_)) {
            let has_reply = |it: &Invocation| it.state == WaitForReject || it.state == OperationSent && it.has_segment;
            self.invocation(dialogue, id).filter(|it| has_reply(it)).ok_or(Refusal::NothingToReject(id))?;
            self.enter(dialogue, id, RejectPending, Change::UserRejects);
        }
        self.queue(dialogue, Component::Reject { id: Some(id), problem });
        Ok(())
    }

    pub(super) fn cancel(&mut self, dialogue: DialogueId, id: InvokeId) -> Result<(), Refusal> {
        self.invocation(dialogue, id).ok_or(Refusal::NoInvocation(id))?;
        let is_its_invoke =
            |it: &Pending| it.component.kind() == ComponentKind::Invoke && it.component.id() == Some(id);
        self.dialogue(dialogue).pending.retain(|it| !is_its_invoke(it));
        self.idle(dialogue, id, Change::Cancelled);
        Ok(())
    }

    /// A component is being passed to the transaction sub-layer.
    pub(super) fn departs(&mut self, dialogue: DialogueId, Pending { component, own }: &Pending) {
        match *component {
            Component::Invoke { id, .. } => self.enter(dialogue, id, OperationSent, Change::Sent),
            Component::Result { id, .. } | Component::Error { id, .. } => {
                _ = self.dialogue(dialogue).replied.insert(id)
            }
            Component::Reject { id: Some(id), problem: Problem::Result(_) | Problem::Error(_) }
                if !own && self.invocation_state(dialogue, id) == RejectPending =>
            {
                self.idle(dialogue, id, Change::RejectSent);
            }
            Component::Reject { .. } => {}
        }
    }

    /// Drops what the user has queued, so that it can try again with less.
    pub(super) fn discard_pending(&mut self, dialogue: DialogueId) {
        let Some(known) = self.dialogues.get_mut(&dialogue) else { return };
        known.pending.retain(|it| it.own);
        let unsent = known.invocations.iter().filter(|(_, it)| matches!(it.state, OperationPending | RejectPending));
        for id in Vec::from_iter(unsent.map(|(&id, _)| id)) {
            self.idle(dialogue, id, Change::NotSent);
        }
    }

    pub(super) fn time_out(&mut self, dialogue: DialogueId, id: InvokeId) {
        let is_told =
            self.cx.config.report_class_4 || self.invocation(dialogue, id).is_some_and(|it| it.class != Class::Neither);
        self.idle(dialogue, id, Change::TimedOut);
        self.dialogues.entry(dialogue).and_modify(|it| _ = it.expired.insert(id));
        if is_told {
            self.cx.indicate(dialogue, Indication::LocalCancel { id });
        }
    }

    pub(super) fn idle(&mut self, dialogue: DialogueId, id: InvokeId, change: Change) {
        self.enter(dialogue, id, Idle, change);
        self.dialogues.get_mut(&dialogue).and_then(|it| it.invocations.remove(&id));
    }

    fn enter(&mut self, dialogue: DialogueId, id: InvokeId, state: InvocationState, change: Change) {
        let Some(invocation) = self.invocation(dialogue, id) else { return };
        let (class, timeout) = (invocation.class, invocation.timeout);
        invocation.state = state;
        self.cx.stop([Timer::Invocation(dialogue, id), Timer::Reject(dialogue, id)]);
        self.cx.because(Reason::Invocation { id, class, change });
        match state {
            OperationSent => self.cx.start(Timer::Invocation(dialogue, id), timeout),
            WaitForReject => self.cx.start(Timer::Reject(dialogue, id), self.cx.config.reject),
            Idle | OperationPending | RejectPending => {}
        }
    }

    /// Q.775 §2.4.5, where that is followed.
    pub(super) fn without_late_replies(&mut self, dialogue: DialogueId, portion: &[u8]) -> Vec<u8> {
        let Some(known) = self.dialogues.get(&dialogue).filter(|_| self.cx.config.discards_late_replies) else {
            return portion.to_vec();
        };
        let (mut kept, mut rest) = (Vec::new(), portion);
        for (component, element) in components(portion).map_while(Result::ok).zip(Reader::new(portion).flatten()) {
            match component.id().filter(|id| component.kind().is_reply() && known.expired.contains(id)) {
                Some(id) => self.cx.because(Reason::LateReply(id)),
                None => kept.extend(element.octets),
            }
            rest = &rest[element.octets.len()..];
        }
        [&kept, rest].concat()
    }

    /// `can_answer` is false in an End, after which no Reject can go back.
    pub(super) fn take_components(&mut self, dialogue: DialogueId, portion: &[u8], can_answer: bool) {
        let mut components = components(portion).peekable();
        while let Some(read) = components.next() {
            let is_followed = components.peek().is_some();
            let last = !is_followed || read.is_err();
            let (kind, id, problem) = match read {
                Ok(Component::Reject { id, problem }) => {
                    self.take_reject(dialogue, id, problem, last);
                    continue;
                }
                Ok(component) => match self.admit(dialogue, &component) {
                    Ok(()) => {
                        self.cx.indicate(dialogue, Indication::Component { component, last });
                        continue;
                    }
                    Err(problem) => (Some(component.kind()), component.id(), problem),
                },
                Err(malformed @ Malformed { kind, id, rejects_invoke, error }) => {
                    self.cx.because(Reason::Malformed { error, is_followed });
                    let is_decoded = malformed.problem() == Problem::MISTYPED_COMPONENT;
                    let id = id.filter(|_| is_decoded || self.cx.config.salvages_ids);
                    id.filter(|_| rejects_invoke)
                        .inspect(|&id| self.idle_if_sent(dialogue, id, Change::RejectReceived));
                    (kind, id, malformed.problem())
                }
            };
            if let Some(id) = id.filter(|_| kind.is_some_and(ComponentKind::is_reply)) {
                self.idle_if_sent(dialogue, id, Change::ReplyRejected);
            }
            let pending = &mut self.dialogue(dialogue).pending;
            let has_room = pending.iter().filter(|it| it.own).count() < MOST_STORED_REJECTS;
            let stored = can_answer && has_room && kind != Some(ComponentKind::Reject);
            pending.extend(stored.then_some(Pending { component: Component::Reject { id, problem }, own: true }));
            self.cx.because(Reason::Rejected { kind, id, problem, stored });
            self.cx.indicate(dialogue, Indication::Reject { by: Rejecter::Local, id, problem, last });
            if last {
                return;
            }
        }
    }

    /// The rows of Table 4 for a component that is well formed.
    fn admit(&mut self, dialogue: DialogueId, component: &Component) -> Result<(), Problem> {
        let (kind, id) = match *component {
            Component::Invoke { linked: Some(linked), .. }
                if self.invocation_state(dialogue, linked) != OperationSent =>
            {
                return Err(Problem::UNRECOGNIZED_LINKED_ID);
            }
            Component::Invoke { .. } | Component::Reject { .. } => return Ok(()),
            Component::Result { id, .. } | Component::Error { id, .. } => (component.kind(), id),
        };
        let invocation = self.invocation(dialogue, id).filter(|it| it.state == OperationSent);
        let invocation = invocation.ok_or(Problem::unrecognized_invoke_id(kind))?;
        let class = invocation.class;
        if !class.reports(kind != ComponentKind::Error) {
            return Err(Problem::unexpected(kind));
        } else if kind == ComponentKind::ResultNotLast {
            invocation.has_segment = true;
            self.cx.because(Reason::Invocation { id, class, change: Change::Segment });
        } else {
            self.enter(dialogue, id, WaitForReject, Change::Replied);
        }
        Ok(())
    }

    fn take_reject(&mut self, dialogue: DialogueId, id: Option<InvokeId>, problem: Problem, last: bool) {
        let is_of_invoke = |id: &InvokeId| match problem {
            Problem::Invoke(_) => true,
            Problem::General(_) => match self.cx.config.general_reject {
                GeneralReject::UnlessReplied => {
                    self.dialogues.get(&dialogue).is_some_and(|it| !it.replied.contains(id))
                }
                GeneralReject::Frees => true,
                GeneralReject::Keeps => false,
            },
            Problem::Result(_) | Problem::Error(_) => false,
        };
        let ended = id.filter(is_of_invoke);
        self.cx.because(Reason::RejectReceived { problem });
        ended.inspect(|&id| self.idle_if_sent(dialogue, id, Change::RejectReceived));
        let by = if problem.is_of_sublayer() { Rejecter::Remote } else { Rejecter::User };
        self.cx.indicate(dialogue, Indication::Reject { by, id, problem, last });
    }

    /// The far end cannot mean an invocation that has not left yet.
    fn idle_if_sent(&mut self, dialogue: DialogueId, id: InvokeId, change: Change) {
        if matches!(self.invocation_state(dialogue, id), OperationSent | WaitForReject) {
            self.idle(dialogue, id, change);
        }
    }
}
