//! What an application must do to run above TCAP on the bench.

use ss7lab_stack::mtp3;
use ss7lab_stack::tcap::{DialogueId, Indication};
use ss7lab_view::{Map, Panel};
use ss7lab_wire::mtp3::Message;
use ss7lab_wire::time::Time;

use super::sap::{Endpoint, TcSap};
use crate::bench::Subject;
use crate::measure::Occurrence;
use crate::value::{Fields, Value};

/// An application that uses TCAP by itself, rather than by a card's lines. Like
/// [`crate::service::UserPart`], it stands for every point at once.
pub trait TcUser: Send {
    /// `None` leaves the command to others.
    fn command(
        &mut self,
        sap: &mut TcSap<'_, '_>,
        point: usize,
        name: &str,
        fields: &Fields,
    ) -> Option<Result<(), String>>;

    /// It is given the indications of every subsystem, and must pick out its own.
    fn handle_indication(
        &mut self,
        sap: &mut TcSap<'_, '_>,
        at: Endpoint,
        dialogue: DialogueId,
        indication: &Indication,
    );

    /// Before the preamble, and again before the card's own lines.
    fn prepare(&mut self, _sap: &mut TcSap<'_, '_>) {}

    /// As [`crate::service::UserPart::handle_reason`].
    fn handle_level3(&mut self, _sap: &mut TcSap<'_, '_>, _point: usize, _reason: mtp3::Reason) {}

    /// An event of Q.791 that is recorded on occurrence has happened at this point.
    fn handle_occurrence(&mut self, _sap: &mut TcSap<'_, '_>, _point: usize, _occurrence: Occurrence) {}

    /// As [`crate::service::UserPart::spontaneous`].
    fn describe(&self, _message: &Message) -> Option<(&'static str, Fields)> {
        None
    }

    /// Draws on the map of the network, after level 3 has.
    fn mark_map(&self, _map: &mut Map) {}

    /// The earliest over all points.
    fn next_deadline(&self) -> Time {
        Time::NEVER
    }

    /// Called once [`Self::next_deadline`] has come. It must move that on.
    fn handle_timeout(&mut self, _sap: &mut TcSap<'_, '_>) {}

    /// As [`crate::service::UserPart::read`].
    fn read(&self, _subject: Subject, _name: &str) -> Option<Option<Value>> {
        None
    }

    /// Adds to a point's panel, ahead of the tables of TCAP and SCCP.
    fn panel(&self, _point: usize, _now: Time, _panel: &mut Panel) {}

    /// A snapshot, which must share nothing that changes.
    fn boxed_clone(&self) -> Box<dyn TcUser>;
}

impl Clone for Box<dyn TcUser> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}
