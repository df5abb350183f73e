//! The loss, duplication and reordering of whole messages, which level 2 would repair on a line.

use ss7lab_wire::mtp3::Message;

use super::messages;
use crate::level::{Param, Term};
use crate::service::Context;
use crate::value::Kind;

pub(super) const SENDER: Param = Param::new("from", Kind::Points, "The point that will send it.").bare().required();

#[rustfmt::skip]
pub(super) fn terms() -> [Term; 3] {
    [
        Term::new("lose-next", "The network loses the next SCCP message from a stack.", [SENDER]),
        Term::new("duplicate-next", "The network delivers the next SCCP message from a stack twice.", [SENDER]),
        Term::new("delay-next", "The next SCCP message from a stack is overtaken by the one after it.", [SENDER]),
    ]
}

/// What is in store for the messages of one point.
#[derive(Clone, Debug, Default)]
pub(super) struct Mishaps {
    /// By the names of [`terms`], one for each message to come.
    planned: std::collections::VecDeque<&'static str>,
    held: Vec<Message>,
}

impl Mishaps {
    pub fn named(name: &str) -> Option<&'static str> {
        terms().into_iter().map(|term| term.name).find(|known| *known == name)
    }

    pub fn plan(&mut self, name: &'static str) {
        self.planned.push_back(name);
    }

    pub fn transfer(&mut self, cx: &mut Context<'_>, point: usize, message: Message) {
        let mut tell = |what| cx.remark(point, &format!("{} {what}", messages::describe(&message).0));
        let copies = match self.planned.pop_front() {
            Some("lose-next") => return tell("lost on the way"),
            Some("delay-next") => {
                tell("held up on the way");
                return self.held.push(message);
            }
            Some(_) => 2,
            None => 1,
        };
        std::iter::repeat_n(message, copies).chain(self.held.drain(..)).for_each(|it| cx.transfer(point, it, None));
    }
}
