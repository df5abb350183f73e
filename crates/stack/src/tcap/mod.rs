//! TCAP (Q.771, Q.774) for one subsystem.
//!
//! [`Tcap`] is the component sub-layer, whose blocks are a file each, on top of the transaction
//! sub-layer. A dialogue and its transaction are known by the same [`DialogueId`]. [`Node`] joins
//! any number of them to one SCCP.

mod component_handling;
mod config;
mod context;
mod dialogue_control;
mod dialogue_handling;
mod node;
mod primitives;
mod reason;
mod sentences;
mod transaction;

use std::collections::BTreeMap;

use ss7lab_wire::sccp::Address;
use ss7lab_wire::tcap::InvokeId;
use ss7lab_wire::time::Time;

pub use component_handling::{Invocation, InvocationState};
pub use config::{Config, Edition, GeneralReject, Timer};
pub use node::{Node, NodeOutput};
pub use primitives::{
    Class, Control, DialogueId, Indication, Output, PAbort, Refusal, Rejecter, Request, Route, TrIndication, TrRequest,
    UserData,
};
pub use reason::{Change, PortionFault, Reason};
pub use transaction::{Transaction, TransactionState};

use crate::sccp::{Notice, Unitdata};
use crate::timer::Running;
use context::Context;
use dialogue_handling::Dialogue;
use transaction::Transactions;

/// Both sub-layers, for one TC-user.
///
/// ```
/// use ss7lab_stack::tcap::{Config, Control, Output, Request, Route, Tcap};
/// use ss7lab_wire::{mtp3::PointCode, sccp::Address, tcap, time::Time};
///
/// let mut tcap = Tcap::new(Config::default(), Address::of_subsystem(PointCode(1), 8), 1);
/// let route = Route { destination: Address::of_subsystem(PointCode(2), 6), ..Route::default() };
/// let dialogue = tcap.new_dialogue();
/// tcap.handle_request(Time::START, dialogue, Request::Begin(route, Control::default())).unwrap();
///
/// let sent = std::iter::from_fn(|| tcap.poll_output()).find_map(|output| match output {
///     Output::Send(unitdata) => Some(tcap::summary(&unitdata.data)),
///     _ => None,
/// });
/// assert_eq!(sent.unwrap(), "Begin otid 00000001");
/// ```
#[derive(Clone, Debug)]
pub struct Tcap {
    cx: Context,
    transactions: Transactions,
    dialogues: BTreeMap<DialogueId, Dialogue>,
}

impl Tcap {
    /// `own` is the address that it answers from. Transaction IDs count on from `first_id`, unless `config` has one.
    pub fn new(config: Config, own: Address, first_id: u32) -> Self {
        let transactions = Transactions::new(own, first_id, &config);
        Self { cx: Context::new(config), transactions, dialogues: BTreeMap::new() }
    }

    /// Those that are not idle.
    pub fn transactions(&self) -> &BTreeMap<DialogueId, Transaction> {
        self.transactions.all()
    }

    /// Those that are not idle.
    pub fn invocations(&self) -> impl Iterator<Item = (DialogueId, InvokeId, &Invocation)> {
        self.dialogues.iter().flat_map(|(&dialogue, it)| it.invocations.iter().map(move |(&id, it)| (dialogue, id, it)))
    }

    /// Each dialogue that is known, begun or not, and how many components wait in it to be sent.
    pub fn dialogues(&self) -> impl Iterator<Item = (DialogueId, usize)> {
        self.dialogues.iter().map(|(&id, dialogue)| (id, dialogue.pending.len()))
    }

    /// Those that are running, in the order in which they were started.
    pub fn timers(&self) -> &[Running<Timer>] {
        self.cx.timers.running()
    }

    /// When to call [`Self::handle_timeout`], or [`Time::NEVER`].
    pub fn next_deadline(&self) -> Time {
        self.cx.timers.next_deadline()
    }

    /// The oldest first. Outputs pile up until they are polled.
    pub fn poll_output(&mut self) -> Option<Output> {
        self.cx.outputs.pop_front()
    }

    /// An ID that is not in use, and that no dialogue from afar will be given.
    pub fn new_dialogue(&mut self) -> DialogueId {
        loop {
            self.cx.last_dialogue = self.cx.last_dialogue.checked_add(1).unwrap_or(1);
            let id = DialogueId(self.cx.last_dialogue);
            if !self.dialogues.contains_key(&id) && !self.transactions().contains_key(&id) {
                return id;
            }
        }
    }

    /// A TC request. A refusal is also left as a reason.
    pub fn handle_request(&mut self, now: Time, dialogue: DialogueId, request: Request) -> Result<(), Refusal> {
        self.attend(now, dialogue, |tcap| {
            if tcap.cx.config.bare { Err(Refusal::WrongSublayer) } else { tcap.obey(dialogue, request) }
        })
    }

    /// A TR request, from a user that stands in place of the component sub-layer.
    pub fn handle_tr_request(&mut self, now: Time, dialogue: DialogueId, request: TrRequest) -> Result<(), Refusal> {
        self.attend(now, dialogue, |Self { cx, transactions, .. }| {
            if cx.config.bare { transactions.obey(cx, dialogue, request) } else { Err(Refusal::WrongSublayer) }
        })
    }

    /// N-UNITDATA indication.
    pub fn handle_unitdata(&mut self, now: Time, unitdata: Unitdata) {
        self.cx.now = now;
        // The ID is used up only if the message opens a dialogue.
        let (before, fresh) = (self.cx.last_dialogue, self.new_dialogue());
        let indication = self.transactions.receive(&mut self.cx, unitdata, fresh);
        if indication.as_ref().is_none_or(|(dialogue, _)| *dialogue != fresh) {
            self.cx.last_dialogue = before;
        }
        indication.into_iter().for_each(|(dialogue, indication)| self.pass_up(dialogue, indication));
    }

    /// N-NOTICE indication.
    pub fn handle_notice(&mut self, now: Time, notice: &Notice) {
        self.cx.now = now;
        let dialogue = self.transactions.returned(&mut self.cx, notice);
        self.pass_up(dialogue, TrIndication::Notice(notice.cause));
    }

    /// Acts on every timer that is due by `now`. No expiry sends a message: only the local user is told.
    pub fn handle_timeout(&mut self, now: Time) {
        self.cx.now = now;
        while let Some(timer) = self.cx.poll_expired() {
            match timer {
                Timer::Invocation(dialogue, id) => self.time_out(dialogue, id),
                Timer::Reject(dialogue, id) => self.idle(dialogue, id, Change::Accepted),
                Timer::Begin(dialogue) | Timer::Idle(dialogue) => {
                    let cause = self.transactions.time_out(&mut self.cx, dialogue);
                    self.pass_up(dialogue, TrIndication::ProviderAbort(cause));
                }
            }
        }
    }

    fn attend(
        &mut self,
        now: Time,
        dialogue: DialogueId,
        obey: impl FnOnce(&mut Self) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        self.cx.now = now;
        self.cx.last_dialogue = self.cx.last_dialogue.max(dialogue.0);
        obey(self).inspect_err(|&refusal| self.cx.because(Reason::Refused(refusal)))
    }

    fn pass_up(&mut self, dialogue: DialogueId, indication: TrIndication) {
        match self.cx.config.bare {
            true => self.cx.outputs.push_back(Output::TrIndication(dialogue, indication)),
            false => self.take(dialogue, indication),
        }
    }
}
