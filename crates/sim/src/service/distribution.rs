//! Q.704 §2.4: the user parts of a bench, and which of them a message is for.

use ss7lab_stack::mtp3::Primitive;
use ss7lab_wire::mtp3::Message;
use ss7lab_wire::time::Time;

use super::{Context, UserPart};

/// Where two serve one service indicator, or know one word of a card, the earlier has it.
#[derive(Clone, Default)]
pub(crate) struct UserParts(pub(crate) Vec<Box<dyn UserPart>>);

impl UserParts {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &dyn UserPart> {
        self.0.iter().map(|part| &**part)
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Box<dyn UserPart>> {
        self.0.iter_mut()
    }

    pub(crate) fn serving(&self, message: &Message) -> Option<&dyn UserPart> {
        self.iter().find(|part| part.services().contains(&message.si))
    }

    pub(crate) fn serving_mut(&mut self, message: &Message) -> Option<&mut Box<dyn UserPart>> {
        self.iter_mut().find(|part| part.services().contains(&message.si))
    }

    /// A message goes to the one that serves it, and the state of a destination to all.
    pub(crate) fn handle_primitive(&mut self, cx: &mut Context<'_>, point: usize, primitive: &Primitive) {
        let handle = |part: &mut Box<dyn UserPart>| part.handle_primitive(cx, point, primitive);
        match primitive {
            Primitive::Transfer(message) => self.serving_mut(message).into_iter().for_each(handle),
            Primitive::Pause(_) | Primitive::Resume(_) | Primitive::Status(..) => self.iter_mut().for_each(handle),
        }
    }

    pub(crate) fn next_deadline(&self) -> Time {
        self.iter().map(UserPart::next_deadline).fold(Time::NEVER, Time::min)
    }

    pub(crate) fn handle_timeout(&mut self, cx: &mut Context<'_>) {
        let now = cx.now;
        self.iter_mut().filter(|part| part.next_deadline() <= now).for_each(|part| part.handle_timeout(cx));
    }
}
