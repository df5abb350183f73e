//! What a level above MTP adds to the network bench.

use std::collections::VecDeque;

use ss7lab_stack::explain::Reason;
use ss7lab_stack::mtp3::{self, Primitive};
use ss7lab_stack::timer::{TimerChange, TimerName};
use ss7lab_view::{Map, Panel, Plant};
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::{Label, Message, PointCode};
use ss7lab_wire::time::Time;

use super::filter::Transit;
use super::node::Node;
use crate::bench::{Mention, News, Observation, Sending, Subject, Weight};
use crate::level::Term;
use crate::measure::{Fact, Meter, Occurrence};
use crate::setup::Setup;
use crate::trace::{Event, Trace};
use crate::value::{Fields, Value};

/// The user parts of every point at once, so that it can also model what lies between them.
///
/// A method that returns `None` leaves the matter to level 3.
pub trait Upper: Send {
    /// The service indicators that it serves.
    fn services(&self) -> &'static [u8];

    /// See [`crate::bench::Bench::prepare`].
    fn prepare(&mut self, _cx: &mut Context<'_>, _mentions: &[Mention], _own: bool) {}

    /// MTP-TRANSFER for its services, and every MTP-PAUSE, -RESUME and -STATUS.
    fn handle_primitive(&mut self, cx: &mut Context<'_>, point: usize, primitive: &Primitive);

    /// Each decision of a point's level 3.
    fn handle_reason(&mut self, _cx: &mut Context<'_>, _point: usize, _reason: mtp3::Reason) {}

    /// Each event that Q.791 records on occurrence.
    fn handle_occurrence(&mut self, _cx: &mut Context<'_>, _point: usize, _occurrence: Occurrence) {}

    fn next_deadline(&self) -> Time;

    fn handle_timeout(&mut self, cx: &mut Context<'_>);

    fn command(
        &mut self,
        cx: &mut Context<'_>,
        point: Option<usize>,
        name: &str,
        arguments: &Fields,
    ) -> Option<Result<(), String>>;

    /// Has a scripted point send, by [`Context::transfer`] with the ticket on the last message.
    fn send(&mut self, cx: &mut Context<'_>, sending: &Sending<'_>) -> Option<Result<(), String>>;

    /// What a card calls a message of its services, and the fields that it can match.
    fn describe(&self, message: &Message) -> (&'static str, Fields);

    /// A message of its services has come over a link from a point that is not scripted. By
    /// default the next line that expects anything from there to its destination must match it.
    fn observe(&mut self, cx: &mut Context<'_>, mut seen: Observation, message: &Message) {
        (seen.message, seen.fields) = self.describe(message);
        cx.observe(Observation { weight: Weight::Binding, ..seen });
    }

    /// As [`Self::describe`], for a message that a point sends of its own accord in any role. Such
    /// procedures overlap, so a line may pass it over.
    fn spontaneous(&self, _message: &Message) -> Option<(&'static str, Fields)> {
        None
    }

    /// For a spontaneous message of a dialogue that a card holds by hand: the message that carries it. A line may
    /// expect either.
    fn carrier(&self, _message: &Message) -> Option<(&'static str, Fields)> {
        None
    }

    /// The inner `None` says that the point's role cannot show it.
    fn read(&self, subject: Subject, name: &str) -> Option<Option<Value>>;

    /// Adds to a point's panel, before level 3 does.
    fn panel(&self, point: usize, now: Time, panel: &mut Panel);

    /// See [`crate::bench::Bench::plant`].
    fn plant(&self) -> Option<Plant> {
        None
    }

    /// Adds to the map.
    fn mark_map(&self, _map: &mut Map) {}

    fn boxed_clone(&self) -> Box<dyn Upper>;
}

impl Clone for Box<dyn Upper> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

/// What has been asked of level 3 from above.
#[derive(Clone, Debug)]
pub(super) struct Transfer {
    pub point: usize,
    pub transit: Transit,
    pub ticket: Option<usize>,
}

/// What an [`Upper`] can do.
pub struct Context<'a> {
    pub now: Time,
    pub setup: &'a Setup,
    /// The trace entry of the unit whose arrival is being handled.
    pub(super) cause: Option<usize>,
    pub meter: &'a mut Meter,
    pub(super) nodes: &'a [Node],
    pub(super) trace: &'a mut Trace,
    pub(super) news: &'a mut VecDeque<News>,
    pub(super) transfers: &'a mut VecDeque<Transfer>,
}

impl<'a> Context<'a> {
    pub fn mtp3(&self, point: usize) -> &'a mtp3::Point {
        &self.nodes[point].mtp3
    }

    /// Gives a point's level 3 an operator's command or new routing data.
    pub fn operate(&mut self, point: usize, transit: Transit) {
        self.transfers.push_back(Transfer { point, transit, ticket: None });
    }

    /// A message from `point`, with its point code and network indicator.
    pub fn message(&self, point: usize, si: u8, dpc: PointCode, sls: u8, payload: Octets) -> Message {
        let label = Label { dpc, opc: self.setup.topology.points[point].code, sls };
        Message { ni: self.setup.players[point].config.mtp3.network_indicator as u8, si, label, payload }
    }

    /// MTP-TRANSFER request. With a ticket, [`News::Sent`] follows when the message has left.
    pub fn transfer(&mut self, point: usize, message: Message, ticket: Option<usize>) {
        self.transfers.push_back(Transfer { point, transit: Transit::Transfer(message), ticket });
    }

    pub fn observe(&mut self, observation: Observation) {
        self.news.push_back(News::Seen(observation));
    }

    /// Something for a `reports` line to match. It has a row unless it is [`Weight::Aside`].
    pub fn report(&mut self, point: usize, term: &Term, fields: Fields, weight: Weight) {
        self.tell(point, term, fields, weight, weight == Weight::Aside);
    }

    /// A report that has a row, though a line may pass it over.
    pub fn announce(&mut self, point: usize, term: &Term, fields: Fields) {
        self.tell(point, term, fields, Weight::Aside, false);
    }

    fn tell(&mut self, point: usize, term: &Term, fields: Fields, weight: Weight, aside: bool) {
        let text = term.show(&fields, &self.setup.topology);
        let entry = self.trace.push(self.now, Event::Report { point, text: text.into(), aside });
        self.observe(Observation::report(self.now, point, term.name, fields, entry, weight));
    }

    /// A row at a point that no line can match.
    pub fn remark(&mut self, point: usize, text: &str) {
        self.trace.push(self.now, Event::Report { point, text: text.into(), aside: false });
    }

    pub fn because(&mut self, point: usize, reason: Reason) {
        self.meter.observe(point, self.now, Fact::Reason(reason.clone()));
        self.trace.push(self.now, Event::Reason { point, link: None, reason, cause: self.cause });
    }

    /// `instance` tells apart a point's timers of one name.
    pub fn timer(&mut self, point: usize, instance: u32, timer: TimerName, change: TimerChange) {
        self.trace.push(self.now, Event::Timer { point, link: None, instance, timer, change });
    }
}
