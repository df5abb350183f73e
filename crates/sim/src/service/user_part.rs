//! What the bench asks of a protocol above MTP.

use ss7lab_stack::mtp3::{self, Primitive};
use ss7lab_view::{CircuitGroup, Map, Panel};
use ss7lab_wire::mtp3::Message;
use ss7lab_wire::time::Time;

use super::Context;
use crate::bench::{Mention, Observation, Sending, Subject, Weight};
use crate::measure::Occurrence;
use crate::value::{Fields, Value};

/// One protocol's user part at every point at once, so that it can also model what lies between the
/// points, such as speech circuits.
///
/// A method that returns `None` leaves the matter to the other user parts, and then to level 3.
pub trait UserPart: Send {
    /// The service indicators that it serves. Level 3 discards a message that nobody serves.
    fn services(&self) -> &'static [u8];

    /// MTP-TRANSFER for its services, and every MTP-PAUSE, -RESUME and -STATUS.
    fn handle_primitive(&mut self, cx: &mut Context<'_>, point: usize, primitive: &Primitive);

    /// [`Time::NEVER`] while no timer runs.
    fn next_deadline(&self) -> Time;

    /// Called at [`Self::next_deadline`], which must then move on.
    fn handle_timeout(&mut self, cx: &mut Context<'_>);

    /// See [`crate::bench::Bench::prepare`].
    fn prepare(&mut self, _cx: &mut Context<'_>, _mentions: &[Mention], _own: bool) {}

    /// Obeys a card's command or, with no point, its action. The error is a sentence for the card's author.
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

    /// For `check`. The inner `None` says that the point's role cannot show it.
    fn read(&self, subject: Subject, name: &str) -> Option<Option<Value>>;

    /// Adds to a point's panel, before level 3 does.
    fn panel(&self, point: usize, now: Time, panel: &mut Panel);

    /// See [`crate::bench::Bench::circuit_groups`].
    fn circuit_groups(&self) -> Vec<CircuitGroup> {
        Vec::from_iter(self.plant())
    }

    /// The older way to give just one.
    #[doc(hidden)]
    fn plant(&self) -> Option<CircuitGroup> {
        None
    }

    /// Adds to the map of the network.
    fn mark_map(&self, _map: &mut Map) {}

    /// For a manager of MTP, as [`super::Management`] is: each decision of a point's level 3.
    fn handle_reason(&mut self, _cx: &mut Context<'_>, _point: usize, _reason: mtp3::Reason) {}

    /// For a manager of MTP: each event that Q.791 records on occurrence.
    fn handle_occurrence(&mut self, _cx: &mut Context<'_>, _point: usize, _occurrence: Occurrence) {}

    /// For a snapshot, so it must share nothing that changes.
    fn boxed_clone(&self) -> Box<dyn UserPart>;
}

impl Clone for Box<dyn UserPart> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}
