//! The loss, duplication and reordering of whole messages, which level 2 would repair on a line.

use std::collections::VecDeque;

use ss7lab_wire::mtp3::Message;

use super::messages;
use crate::level::{Param, Term};
use crate::service::Context;
use crate::value::Kind;

pub(super) const SENDER: Param = Param::new("from", Kind::Points, "The point that will send it.").bare().required();

/// What can befall one message.
#[derive(Clone, Copy, Debug)]
pub(super) enum Mishap {
    Loss,
    Duplication,
    /// It is held until another has gone through.
    Delay,
}

impl Mishap {
    const ALL: [Self; 3] = [Self::Loss, Self::Duplication, Self::Delay];

    /// The action that orders it.
    fn term(self) -> Term {
        let (name, help) = match self {
            Self::Loss => ("lose-next", "The network loses the next SCCP message from a stack."),
            Self::Duplication => ("duplicate-next", "The network delivers the next SCCP message from a stack twice."),
            Self::Delay => ("delay-next", "The next SCCP message from a stack is overtaken by the one after it."),
        };
        Term::new(name, help, [SENDER])
    }

    /// `None` for any other action.
    pub(super) fn named(action: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|mishap| mishap.term().name == action)
    }
}

pub(super) fn terms() -> [Term; 3] {
    Mishap::ALL.map(Mishap::term)
}

/// What is in store for the messages of one point.
#[derive(Clone, Debug, Default)]
pub(super) struct Mishaps {
    /// One for each message to come.
    planned: VecDeque<Mishap>,
    held: Vec<Message>,
}

impl Mishaps {
    /// It befalls the first message that has none planned yet.
    pub(super) fn plan(&mut self, mishap: Mishap) {
        self.planned.push_back(mishap);
    }

    /// Hands a message to MTP, as its mishap allows. Any that were held up follow it.
    pub(super) fn transfer(&mut self, cx: &mut Context<'_>, point: usize, message: Message) {
        let mut tell = |what| cx.remark(point, &format!("{} {what}", messages::describe(&message).0));
        let copies = match self.planned.pop_front() {
            Some(Mishap::Loss) => return tell("lost on the way"),
            Some(Mishap::Delay) => {
                tell("held up on the way");
                return self.held.push(message);
            }
            Some(Mishap::Duplication) => 2,
            None => 1,
        };
        std::iter::repeat_n(message, copies).chain(self.held.drain(..)).for_each(|it| cx.transfer(point, it, None));
    }
}
