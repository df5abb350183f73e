//! A user part at a mixed level, where some of its words are written with its protocol's name.

use ss7lab_stack::mtp3::{self, Primitive};
use ss7lab_view::{CircuitGroup, Map, Panel};
use ss7lab_wire::mtp3::Message;
use ss7lab_wire::time::Time;

use crate::bench::{Mention, News, Observation, Sending, Subject};
use crate::measure::Occurrence;
use crate::service::{Context, UserPart};
use crate::value::{Fields, Value};

/// The words of one kind that a card must qualify: each as the protocol has it, and as the card does.
#[derive(Default)]
pub(super) struct Names(Vec<(&'static str, &'static str)>);

impl Names {
    /// Returns how a card writes the word.
    pub(super) fn enter(&mut self, protocol: &str, own: &'static str, is_taken: bool) -> &'static str {
        if is_taken && self.written(own) == own {
            self.0.push((own, format!("{protocol}.{own}").leak()));
        }
        self.written(own)
    }

    pub(super) fn written<'a>(&self, own: &'a str) -> &'a str {
        self.0.iter().find(|it| it.0 == own).map_or(own, |it| it.1)
    }

    /// `None` for a word that, written so, is another protocol's.
    fn own<'a>(&self, written: &'a str) -> Option<&'a str> {
        match self.0.iter().find(|&&(own, qualified)| own == written || qualified == written) {
            Some(&(own, _)) => (own != written).then_some(own),
            None => Some(written),
        }
    }
}

#[derive(Default)]
pub(super) struct Spelling {
    pub(super) messages: Names,
    pub(super) commands: Names,
    pub(super) actions: Names,
    pub(super) reports: Names,
    pub(super) readings: Names,
}

impl Spelling {
    pub(super) fn message_or_command<'a>(&self, written: &'a str) -> Option<&'a str> {
        self.commands.own(self.messages.own(written)?)
    }
}

#[derive(Clone)]
pub(super) struct Qualified {
    pub(super) part: Box<dyn UserPart>,
    pub(super) spelling: &'static Spelling,
}

impl Qualified {
    /// Calls the user part, and respells whatever it offers to the card.
    fn call<T>(&mut self, cx: &mut Context<'_>, call: impl FnOnce(&mut dyn UserPart, &mut Context<'_>) -> T) -> T {
        let before = cx.outbox.news.len();
        let result = call(&mut *self.part, cx);
        for news in cx.outbox.news.range_mut(before..) {
            if let News::Seen(Observation { message, link, .. }) = news {
                let names = if link.is_some() { &self.spelling.messages } else { &self.spelling.reports };
                *message = names.written(message);
            }
        }
        result
    }

    fn respelt(&self, (name, fields): (&'static str, Fields)) -> (&'static str, Fields) {
        (self.spelling.messages.written(name), fields)
    }
}

impl UserPart for Qualified {
    fn services(&self) -> &'static [u8] {
        self.part.services()
    }

    fn handle_primitive(&mut self, cx: &mut Context<'_>, point: usize, primitive: &Primitive) {
        self.call(cx, |part, cx| part.handle_primitive(cx, point, primitive));
    }

    fn next_deadline(&self) -> Time {
        self.part.next_deadline()
    }

    fn handle_timeout(&mut self, cx: &mut Context<'_>) {
        self.call(cx, |part, cx| part.handle_timeout(cx));
    }

    fn prepare(&mut self, cx: &mut Context<'_>, mentions: &[Mention], own: bool) {
        let respelt = |it: &Mention| Some(Mention { message: self.spelling.messages.own(it.message)?, ..it.clone() });
        let mentions: Vec<_> = mentions.iter().filter_map(respelt).collect();
        self.call(cx, |part, cx| part.prepare(cx, &mentions, own));
    }

    fn command(
        &mut self,
        cx: &mut Context<'_>,
        point: Option<usize>,
        name: &str,
        arguments: &Fields,
    ) -> Option<Result<(), String>> {
        let name = if point.is_some() { &self.spelling.commands } else { &self.spelling.actions }.own(name)?;
        self.call(cx, |part, cx| part.command(cx, point, name, arguments))
    }

    fn send(&mut self, cx: &mut Context<'_>, sending: &Sending<'_>) -> Option<Result<(), String>> {
        let message = self.spelling.messages.own(sending.message)?;
        self.call(cx, |part, cx| part.send(cx, &Sending { message, fields: sending.fields.clone(), ..*sending }))
    }

    fn describe(&self, message: &Message) -> (&'static str, Fields) {
        self.respelt(self.part.describe(message))
    }

    fn observe(&mut self, cx: &mut Context<'_>, seen: Observation, message: &Message) {
        self.call(cx, |part, cx| part.observe(cx, seen, message));
    }

    fn spontaneous(&self, message: &Message) -> Option<(&'static str, Fields)> {
        self.part.spontaneous(message).map(|it| self.respelt(it))
    }

    fn carrier(&self, message: &Message) -> Option<(&'static str, Fields)> {
        self.part.carrier(message).map(|it| self.respelt(it))
    }

    fn read(&self, subject: Subject, name: &str) -> Option<Option<Value>> {
        self.part.read(subject, self.spelling.readings.own(name)?)
    }

    fn panel(&self, point: usize, now: Time, panel: &mut Panel) {
        self.part.panel(point, now, panel);
    }

    fn circuit_groups(&self) -> Vec<CircuitGroup> {
        self.part.circuit_groups()
    }

    fn mark_map(&self, map: &mut Map) {
        self.part.mark_map(map);
    }

    fn handle_reason(&mut self, cx: &mut Context<'_>, point: usize, reason: mtp3::Reason) {
        self.call(cx, |part, cx| part.handle_reason(cx, point, reason));
    }

    fn handle_occurrence(&mut self, cx: &mut Context<'_>, point: usize, occurrence: Occurrence) {
        self.call(cx, |part, cx| part.handle_occurrence(cx, point, occurrence));
    }

    fn boxed_clone(&self) -> Box<dyn UserPart> {
        Box::new(self.clone())
    }
}
