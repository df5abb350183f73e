//! Q.774 §3.3: the transaction sub-layer.

use std::collections::BTreeMap;

use ss7lab_wire::ber::Reader;
use ss7lab_wire::sccp::{self, Address};
use ss7lab_wire::tcap::{AbortCause, Damaged, Kind, Message, TransactionId};

use super::context::Context;
use super::{
    Config, DialogueId, Edition, Output, PAbort, Reason, Refusal, Route, Timer, TrIndication, TrRequest, UserData,
};
use crate::sccp::{Notice, Unitdata};

/// The states of the transaction sub-layer, at one end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TransactionState {
    Idle,
    InitSent,
    InitReceived,
    Active,
}
use TransactionState::{Active, Idle, InitReceived, InitSent};

impl TransactionState {
    /// In the order of the variants.
    pub const NAMES: [&str; 4] = ["idle", "init-sent", "init-received", "active"];

    /// As a card writes it.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// One that is not idle. `remote` is `None` until a Begin has had its first answer.
#[derive(Clone, Debug)]
pub struct Transaction {
    pub state: TransactionState,
    pub local: TransactionId,
    pub remote: Option<TransactionId>,
    pub route: Route,
}

#[derive(Clone, Debug)]
pub(super) struct Transactions {
    own: Address,
    next_id: u32,
    id_octets: usize,
    open: BTreeMap<DialogueId, Transaction>,
    by_local_id: BTreeMap<TransactionId, DialogueId>,
}

/// A message that is ready to go.
struct Planned<'a> {
    message: Message,
    route: &'a Route,
}

/// Whether a message ends just where its own length says.
fn has_its_length(message: &[u8]) -> bool {
    Reader::new(message).flatten().next().is_some_and(|it| it.damage.is_none() && it.octets.len() == message.len())
}

impl Transactions {
    pub(super) fn new(own: Address, first_id: u32, config: &Config) -> Self {
        let next_id = if config.first_id == 0 { first_id } else { config.first_id as u32 };
        let id_octets = config.id_octets.clamp(1, 4) as usize;
        Self { own, next_id, id_octets, open: BTreeMap::new(), by_local_id: BTreeMap::new() }
    }

    pub(super) fn all(&self) -> &BTreeMap<DialogueId, Transaction> {
        &self.open
    }

    pub(super) fn state(&self, dialogue: DialogueId) -> TransactionState {
        self.open.get(&dialogue).map_or(Idle, |transaction| transaction.state)
    }

    /// Whether [`Self::obey`] would.
    pub(super) fn check(&self, cx: &Context, dialogue: DialogueId, request: &TrRequest) -> Result<(), Refusal> {
        self.plan(cx, dialogue, request).map(|_| ())
    }

    pub(super) fn obey(&mut self, cx: &mut Context, dialogue: DialogueId, request: TrRequest) -> Result<(), Refusal> {
        let (planned, was) = (self.plan(cx, dialogue, &request)?, self.state(dialogue));
        let Some(Planned { message, route }) = planned else {
            let prearranged = request == TrRequest::End(None);
            cx.because(Reason::EndedLocally { prearranged, abort: matches!(request, TrRequest::UserAbort(_)) });
            self.close(cx, dialogue);
            return Ok(());
        };
        let local = self.open.get(&dialogue).map(|transaction| transaction.local).or(message.otid);
        cx.because(Reason::Sent { kind: message.kind, otid: message.otid, dtid: message.dtid, was });
        self.send(cx, &message, route, local);
        match request {
            TrRequest::Uni(..) => {}
            TrRequest::Begin(route, _) => self.open(cx, dialogue, InitSent, None, route),
            TrRequest::Continue(_) => self.keep_active(cx, dialogue),
            TrRequest::End(_) | TrRequest::UserAbort(_) => self.close(cx, dialogue),
        }
        Ok(())
    }

    /// `None` where the request ends the transaction without a word.
    fn plan<'a>(
        &'a self,
        cx: &Context,
        dialogue: DialogueId,
        request: &'a TrRequest,
    ) -> Result<Option<Planned<'a>>, Refusal> {
        let carrying = |kind, UserData { dialogue, components }: &UserData| Message {
            dialogue: dialogue.clone(),
            components: components.clone(),
            ..Message::new(kind)
        };
        let (message, route) = match (request, self.open.get(&dialogue)) {
            (TrRequest::Uni(..) | TrRequest::Begin(..), Some(_)) => return Err(Refusal::AlreadyBegun),
            (TrRequest::Uni(_, UserData { components: None, .. }), None) => return Err(Refusal::NotUnidirectional),
            (TrRequest::Uni(route, data), None) => (carrying(Kind::Unidirectional, data), route),
            (TrRequest::Begin(..), None) if self.is_full(cx) => return Err(Refusal::NoResources),
            (TrRequest::Begin(route, data), None) => {
                (Message { otid: Some(self.id(self.free_number())), ..carrying(Kind::Begin, data) }, route)
            }
            (_, None) => return Err(Refusal::NoDialogue),
            (TrRequest::Continue(_), Some(Transaction { state: InitSent, .. })) => return Err(Refusal::NotAnswered),
            (TrRequest::End(None), _) | (_, Some(Transaction { state: InitSent, .. })) => return Ok(None),
            (TrRequest::Continue(data), Some(it)) => {
                (Message { otid: Some(it.local), dtid: it.remote, ..carrying(Kind::Continue, data) }, &it.route)
            }
            (TrRequest::End(Some(data)), Some(it)) => {
                (Message { dtid: it.remote, ..carrying(Kind::End, data) }, &it.route)
            }
            (TrRequest::UserAbort(information), Some(it)) => {
                (Message { dtid: it.remote, dialogue: information.clone(), ..Message::new(Kind::Abort) }, &it.route)
            }
        };
        let octets = message.to_octets_in(cx.config.form).len();
        let room = sccp::Message::room(&route.destination, route.origin.as_ref().unwrap_or(&self.own));
        if octets > room {
            return Err(Refusal::TooLong { octets: octets as u32, room: room as u32 });
        }
        Ok(Some(Planned { message, route }))
    }

    fn send(&self, cx: &mut Context, message: &Message, route: &Route, local: Option<TransactionId>) {
        cx.outputs.push_back(Output::Send(Unitdata {
            called: route.destination.clone(),
            calling: route.origin.as_ref().unwrap_or(&self.own).clone(),
            sequence: route.in_sequence.then(|| local.and_then(|id| id.octets().last().copied()).unwrap_or(0)),
            return_on_error: route.return_on_error,
            data: message.to_octets_in(cx.config.form).into(),
        }));
    }

    /// `fresh` is for a message that opens a dialogue.
    pub(super) fn receive(
        &mut self,
        cx: &mut Context,
        unitdata: Unitdata,
        fresh: DialogueId,
    ) -> Option<(DialogueId, TrIndication)> {
        let Unitdata { calling, sequence, return_on_error, data, .. } = unitdata;
        let route =
            Route { destination: calling.clone(), origin: None, in_sequence: sequence.is_some(), return_on_error };
        let Message { kind, otid, dtid, cause, dialogue: portion, components } =
            match Message::parse_as(&data, cx.config.edition != Edition::Of1988) {
                Ok(message) => message,
                Err(damaged @ Damaged { kind, otid, dtid, error }) => {
                    cx.because(Reason::Damaged(error));
                    let [otid, dtid] =
                        [otid, dtid].map(|id| id.filter(|_| cx.config.salvages_ids || has_its_length(&data)));
                    return self.abnormal(cx, (kind, otid, dtid), damaged.cause(), &route);
                }
            };
        let known = dtid.and_then(|id| self.by_local_id.get(&id).copied());
        let was = known.map_or(Idle, |dialogue| self.state(dialogue));
        let fault = match (kind, was) {
            (Kind::Begin, _) => self.is_full(cx).then_some(AbortCause::RESOURCE_LIMITATION),
            (Kind::Unidirectional, _) | (_, InitSent | Active) => None,
            (_, Idle) => Some(AbortCause::UNRECOGNIZED_TRANSACTION_ID),
            // The far end has not been given this ID yet.
            (_, InitReceived) => Some(AbortCause::INCORRECT),
        };
        if let Some(cause) = fault {
            return self.abnormal(cx, (Some(kind), otid, dtid), cause, &route);
        }
        let dialogue = known.unwrap_or(fresh);
        cx.because(Reason::Received { kind, cause, was });
        match kind {
            Kind::Unidirectional => {}
            Kind::Begin => self.open(cx, dialogue, InitReceived, otid, route),
            Kind::Continue => {
                if let Some(transaction) = self.open.get_mut(&dialogue).filter(|_| was == InitSent) {
                    // A title may lead to either of two mates. The rest must go to the one that answered.
                    (transaction.remote, transaction.route.destination) = (otid, route.destination);
                }
                self.keep_active(cx, dialogue);
            }
            Kind::End | Kind::Abort => self.close(cx, dialogue),
        }
        let indication = match (kind, cause) {
            (_, Some(cause)) => TrIndication::ProviderAbort(PAbort::Cause(cause)),
            (Kind::Abort, None) => TrIndication::UserAbort(portion),
            _ => TrIndication::Message { kind, origin: calling, data: UserData { dialogue: portion, components } },
        };
        Some((dialogue, indication))
    }

    /// Table 6.
    fn abnormal(
        &mut self,
        cx: &mut Context,
        (kind, otid, dtid): (Option<Kind>, Option<TransactionId>, Option<TransactionId>),
        cause: AbortCause,
        route: &Route,
    ) -> Option<(DialogueId, TrIndication)> {
        let answer = otid.filter(|_| kind.is_none_or(Kind::has_otid));
        let heeds_dtid = matches!(kind, Some(Kind::End | Kind::Abort)) || answer.is_some() && kind != Some(Kind::Begin);
        let ended = dtid.filter(|_| heeds_dtid).and_then(|id| self.by_local_id.get(&id).copied());
        cx.because(Reason::Abnormal { kind, cause, answer, ended: ended.is_some() });
        if answer.is_some() {
            let abort = Message { dtid: answer, cause: Some(cause), ..Message::new(Kind::Abort) };
            self.send(cx, &abort, &Route { return_on_error: false, ..route.clone() }, dtid);
        }
        self.close(cx, ended?);
        Some((ended?, TrIndication::ProviderAbort(PAbort::Cause(cause))))
    }

    /// The dialogue that a returned message belongs to.
    pub(super) fn returned(&self, cx: &mut Context, notice: &Notice) -> DialogueId {
        cx.because(Reason::Returned(notice.cause));
        let otid = Message::parse(&notice.data).map_or_else(|damaged| damaged.otid, |message| message.otid);
        otid.and_then(|id| self.by_local_id.get(&id).copied()).unwrap_or(DialogueId::NONE)
    }

    pub(super) fn time_out(&mut self, cx: &mut Context, dialogue: DialogueId) -> PAbort {
        let was = self.state(dialogue);
        cx.because(Reason::GivenUp { was });
        self.close(cx, dialogue);
        if was == InitSent { PAbort::NoReaction } else { PAbort::Inactivity }
    }

    fn is_full(&self, cx: &Context) -> bool {
        self.open.len() as u64 >= cx.config.most_transactions.min(1 << (8 * self.id_octets))
    }

    /// The low octets of `number`.
    fn id(&self, number: u32) -> TransactionId {
        TransactionId::new(&number.to_be_bytes()[4 - self.id_octets..]).unwrap_or(number.into())
    }

    fn free_number(&self) -> u32 {
        let mut numbers = (0..=u32::MAX).map(|step| self.next_id.wrapping_add(step));
        numbers.find(|&number| !self.by_local_id.contains_key(&self.id(number))).unwrap_or_default()
    }

    fn open(
        &mut self,
        cx: &mut Context,
        dialogue: DialogueId,
        state: TransactionState,
        remote: Option<TransactionId>,
        route: Route,
    ) {
        let number = self.free_number();
        let local = self.id(number);
        self.next_id = number.wrapping_add(1);
        self.by_local_id.insert(local, dialogue);
        self.open.insert(dialogue, Transaction { state, local, remote, route });
        cx.stop([Timer::Begin(dialogue), Timer::Idle(dialogue)]);
        match state {
            InitSent => cx.start(Timer::Begin(dialogue), cx.config.begin),
            _ => cx.start(Timer::Idle(dialogue), cx.config.idle),
        }
    }

    fn keep_active(&mut self, cx: &mut Context, dialogue: DialogueId) {
        self.open.entry(dialogue).and_modify(|transaction| transaction.state = Active);
        cx.stop([Timer::Begin(dialogue), Timer::Idle(dialogue)]);
        cx.start(Timer::Idle(dialogue), cx.config.idle);
    }

    fn close(&mut self, cx: &mut Context, dialogue: DialogueId) {
        self.open.remove(&dialogue).and_then(|transaction| self.by_local_id.remove(&transaction.local));
        cx.stop([Timer::Begin(dialogue), Timer::Idle(dialogue)]);
    }
}
