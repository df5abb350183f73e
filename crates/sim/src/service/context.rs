//! What a user part can do.

use std::collections::VecDeque;

use ss7lab_stack::explain::Reason;
use ss7lab_stack::timer::{TimerChange, TimerName};
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::{Label, Message, PointCode};
use ss7lab_wire::time::Time;

use super::{Managed, Operation};
use crate::bench::{News, Observation, Weight};
use crate::measure::{Fact, Meter};
use crate::setup::Setup;
use crate::trace::{Event, Trace};
use crate::value::{Fields, Term};

/// What has been asked of a point's MTP from above.
#[derive(Clone, Debug)]
pub(crate) enum Request {
    Transfer { message: Message, ticket: Option<usize> },
    Operation(Operation),
}

/// What user parts leave for the bench. It acts on it within the same instant, once they have returned.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outbox {
    /// Each with its point.
    pub requests: VecDeque<(usize, Request)>,
    pub news: VecDeque<News>,
}

/// A user part's way to MTP, the trace and the card, for the length of one call.
pub struct Context<'a> {
    pub now: Time,
    pub setup: &'a Setup,
    /// The measurements of Q.791.
    pub meter: &'a mut Meter,
    /// The trace entry of the unit whose arrival is being handled.
    pub(crate) cause: Option<usize>,
    pub(crate) managed: &'a dyn Managed,
    pub(crate) trace: &'a mut Trace,
    pub(crate) outbox: &'a mut Outbox,
}

impl Context<'_> {
    /// A message from `point`, with its point code and network indicator.
    pub fn message(&self, point: usize, si: u8, dpc: PointCode, sls: u8, payload: Octets) -> Message {
        let label = Label { dpc, opc: self.setup.topology.points[point].code, sls };
        Message { ni: self.setup.players[point].config.mtp3.network_indicator as u8, si, label, payload }
    }

    /// MTP-TRANSFER request. With a ticket, [`News::Sent`] follows when the message has left.
    pub fn transfer(&mut self, point: usize, message: Message, ticket: Option<usize>) {
        self.outbox.requests.push_back((point, Request::Transfer { message, ticket }));
    }

    /// Offers something to the card's lines.
    pub fn observe(&mut self, observation: Observation) {
        self.outbox.news.push_back(News::Seen(observation));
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

    /// Traces a decision, tied to the message being handled if there is one, and shows it to the measurements.
    pub fn because(&mut self, point: usize, reason: Reason) {
        self.because_as(point, reason.clone(), reason);
    }

    /// The same, where the trace is to tell it in other words.
    pub(crate) fn because_as(&mut self, point: usize, measured: Reason, told: Reason) {
        self.meter.observe(point, self.now, Fact::Reason(measured));
        self.trace.push(self.now, Event::Reason { point, link: None, reason: told, cause: self.cause });
    }

    /// Traces a timer, for its bar on the ladder. `instance` tells apart a point's timers of one name.
    pub fn timer(&mut self, point: usize, instance: u32, timer: TimerName, change: TimerChange) {
        self.trace.push(self.now, Event::Timer { point, link: None, instance, timer, change });
    }
}
