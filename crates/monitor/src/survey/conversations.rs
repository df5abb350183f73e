//! Which call or dialogue each message belongs to.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use ss7lab_wire::applications::Application;
use ss7lab_wire::sccp::WideAddress;
use ss7lab_wire::tcap::{self, Dialogue, Kind, TransactionId};
use ss7lab_wire::{isup, tup};

use super::SECOND;
use crate::capture::{Capture, Conversation, Entry, NO_NODE, Node};
use crate::findings::Mark;
use crate::message::{Body, Message};

/// A dialogue that was silent for this long when the capture ended is taken as abandoned.
const PATIENCE: i64 = 30 * SECOND;
/// Within this time a second Begin is the same one, seen on another link or sent again.
const ECHO: i64 = 2 * SECOND;
/// How many earlier users of a transaction ID are considered.
const OWNERS_SEARCHED: usize = 32;

#[derive(Clone, Copy)]
struct Progress {
    conversation: Conversation,
    /// The message that opened it, if the capture has that.
    opener: Option<u32>,
    last_nanos: i64,
    has_gone_on: bool,
    is_closed: bool,
}

/// The end of a dialogue that chose a transaction ID. IDs are unique only within their node.
#[derive(Clone, Copy)]
struct Owner {
    node: Node,
    /// A hash of its global title, which unlike a point code is the same on every hop. 0 if it has none.
    title: u32,
    conversation: u32,
    /// The place, from 1, of the one before it with the same ID.
    earlier: u32,
}

#[derive(Default)]
pub(super) struct Conversations {
    all: Vec<Progress>,
    circuits: FxHashMap<(Node, Node, u16), u32>,
    owners: Vec<Owner>,
    latest_owner: FxHashMap<TransactionId, u32>,
}

impl Conversations {
    /// The number of the message's conversation, or 0.
    pub(super) fn add(&mut self, index: usize, entry: &Entry, message: &Message<'_>) -> u32 {
        match &message.body {
            Body::Isup(it) => self.add_to_call(entry, it.cic, it.code == isup::IAM, it.code == isup::RLC),
            Body::Tup(it) => self.add_to_call(entry, it.cic.0, it.kind.is_initial(), it.kind == tup::Kind::Rlg),
            Body::Sccp(unitdata, Some(it)) => {
                self.add_to_dialogue(index, entry, it, Some([&unitdata.calling, &unitdata.called]))
            }
            Body::Tcap(it) => self.add_to_dialogue(index, entry, it, None),
            _ => 0,
        }
    }

    fn start(&mut self, conversation: Conversation) -> u32 {
        self.all.push(Progress { conversation, opener: None, last_nanos: 0, has_gone_on: false, is_closed: false });
        self.all.len() as u32
    }

    fn progress(&mut self, number: u32) -> &mut Progress {
        &mut self.all[number as usize - 1]
    }

    /// Whether an opening message at this time is only a copy of the one that opened the conversation.
    fn is_echo(&self, number: u32, nanos: i64) -> bool {
        let progress = self.all[number as usize - 1];
        !progress.has_gone_on && nanos.saturating_sub(progress.last_nanos) < ECHO
    }

    fn advance(&mut self, number: u32, entry: &Entry, opens: bool, closes: bool) -> u32 {
        let progress = self.progress(number);
        progress.last_nanos = entry.nanos;
        progress.has_gone_on |= !opens;
        progress.is_closed |= closes;
        number
    }

    fn add_to_call(&mut self, entry: &Entry, cic: u16, opens: bool, closes: bool) -> u32 {
        let circuit = (entry.from.min(entry.to), entry.from.max(entry.to), cic);
        let known = self.circuits.get(&circuit).copied().filter(|&number| match opens {
            true => self.is_echo(number, entry.nanos),
            false => closes || !self.all[number as usize - 1].is_closed,
        });
        let number = known.unwrap_or_else(|| self.start(Conversation::Call));
        self.circuits.insert(circuit, number);
        self.advance(number, entry, opens, closes)
    }

    fn find(&self, id: Option<TransactionId>, (node, title): (Node, u32)) -> Option<u32> {
        let owner = |place: u32| self.owners.get(place.checked_sub(1)? as usize);
        let owners = std::iter::successors(owner(*self.latest_owner.get(&id?)?), |it| owner(it.earlier));
        let mut owners = owners.take(OWNERS_SEARCHED);
        let by_title = owners.clone().find(|it| title != 0 && it.title == title);
        by_title.or_else(|| owners.find(|it| it.node == node)).map(|it| it.conversation)
    }

    fn add_to_dialogue(
        &mut self,
        index: usize,
        entry: &Entry,
        message: &tcap::Message,
        parties: Option<[&WideAddress; 2]>,
    ) -> u32 {
        let title = |side: usize| {
            let title = parties.and_then(|parties| parties[side].title.as_ref());
            title.map_or(0, |title| FxBuildHasher.hash_one(title.digits()) as u32 | 1)
        };
        let (sender, receiver) = ((entry.from, title(0)), (entry.to, title(1)));
        let (opens, own) = (message.kind == Kind::Begin, self.find(message.otid, sender));
        let known = match opens {
            true => own.filter(|&number| self.is_echo(number, entry.nanos)),
            false => self.find(message.dtid, receiver).or(own),
        };
        let number = known.unwrap_or_else(|| self.start(Conversation::Dialogue(None)));
        let new_ids = [
            (message.otid.filter(|_| own != Some(number)), sender),
            (message.dtid.filter(|_| known.is_none()), receiver),
        ];
        for (id, (node, title)) in new_ids.into_iter().filter_map(|(id, owner)| Some((id?, owner))) {
            let earlier = self.latest_owner.insert(id, self.owners.len() as u32 + 1).unwrap_or(0);
            self.owners.push(Owner { node, title, conversation: number, earlier });
        }
        let progress = self.progress(number);
        if opens {
            progress.opener.get_or_insert(index as u32);
        }
        if progress.conversation == Conversation::Dialogue(None) {
            let dialogue = message.dialogue.as_deref().and_then(|portion| Dialogue::parse(portion)?.ok());
            let named = dialogue.and_then(|it| Some(Application::of_context(it.context()?.contents())));
            let usual = || parties?.iter().rev().find_map(|party| Application::of_subsystem(party.ssn?));
            progress.conversation = Conversation::Dialogue(named.or_else(usual));
        }
        self.advance(number, entry, opens, matches!(message.kind, Kind::End | Kind::Abort))
    }

    pub(super) fn finish(self, capture: &mut Capture, journeys: &FxHashSet<[Node; 2]>) {
        let end = capture.last_nanos();
        let abandoned = self.all.iter().filter(|it| !it.is_closed && end.saturating_sub(it.last_nanos) > PATIENCE);
        for index in abandoned.filter_map(|it| it.opener).map(|index| index as usize) {
            let Entry { from, to, .. } = capture.entries[index];
            if from != NO_NODE && journeys.contains(&[to, from]) {
                let id = capture.at(index).message().transaction().and_then(|it| it.otid);
                capture
                    .mark(index, Mark::NeverClosed, || id.map(|id| format!(": transaction {id}")).unwrap_or_default());
            }
        }
        capture.conversations = self.all.iter().map(|it| it.conversation).collect();
    }
}
