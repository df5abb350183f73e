//! What a protocol above MTP registers.
//!
//! Every [`Protocol`] is a [`Level`](crate::level::Level): the network of level 3 with that protocol's user
//! parts at each point. Several together make a mixed level, such as `tup+tcap`.

mod level;
mod mixed;
mod qualified;

use ss7lab_stack::explain::Reason;
use ss7lab_wire::field::Dissection;
use ss7lab_wire::layers;
use ss7lab_wire::mtp3::Message;

pub(crate) use mixed::Mixed;
pub use mixed::Overlap;

use crate::bearing::{Bearing, Inquiry};
use crate::bench::Subject;
use crate::level::{Sketch, Vocabulary};
pub use crate::level3::vocabulary as words_of_level3;
use crate::service::UserPart;
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::{Fields, Value};

/// A name in a setting's value that is no point of the card's network.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown point `{0}`")]
pub struct UnknownPoint(pub String);

/// A protocol above MTP: its words, its user part, and how its messages and decisions read.
///
/// It deals in level 3 messages, and never sees a frame.
pub trait Protocol: Sync {
    /// As a card's `level` line gives it, and as the names of its settings begin.
    fn name(&self) -> &'static str;

    /// As [`Reason::layer`]. The ladder hides the decisions and timers of lower ones until they are asked for.
    fn layer(&self) -> u8 {
        4
    }

    /// The service indicators of its messages.
    fn services(&self) -> &'static [u8];

    /// [`words_of_level3`], with its own put in front. It is asked for often, so build it once.
    fn vocabulary(&self) -> &'static Vocabulary;

    /// What runs it on the bench: as a rule, one user part.
    fn user_parts(&self, setup: &Setup) -> Vec<Box<dyn UserPart>>;

    /// How the ladder draws a message of its services, which may be damaged in any way.
    fn draw(&self, message: &Message, topology: &Topology) -> Sketch;

    /// The fields of what follows the routing label. By default they are those that the monitor shows.
    fn decode(&self, message: &Message) -> Dissection {
        layers::payload(message)
    }

    /// Whether this decision is the one that made its point send this message of its services.
    fn is_cause(&self, reason: &Reason, message: &Message) -> bool;

    /// Why no sound implementation would send this message or obey this command, if none would.
    fn abnormality(&self, _name: &str, _fields: &Fields) -> Option<&'static str> {
        None
    }

    /// What this message or command needs that no signalling link carries, if anything.
    fn needs_besides(&self, _name: &str, _fields: &Fields) -> Option<&'static str> {
        None
    }

    /// What one of its decisions, made at `point`, did to a reading. A failed `check` is explained by this.
    fn bearing(&self, _inquiry: Inquiry<'_>, _point: usize, _reason: &Reason) -> Option<Bearing> {
        None
    }

    /// Other readings that help to account for one of its own, and are shown when a check of that fails.
    fn companions(&self, _inquiry: Inquiry<'_>) -> Vec<(Subject, &'static str)> {
        Vec::new()
    }

    /// Its settings that both ends must agree on. A profile or a legal difference sets these at every point.
    fn shared_settings(&self) -> &'static [&'static str] {
        &[]
    }

    /// Its settings that the operator of real equipment must be told, even if no card changes them.
    fn address_settings(&self) -> &'static [&'static str] {
        &[]
    }

    /// For a setting that names points, since a setting is read before the card's network is known.
    fn check_setting(&self, _name: &str, _value: &Value, _topology: &Topology) -> Result<(), UnknownPoint> {
        Ok(())
    }

    /// Its settings that name far ends, joined by `+`. A card that sets one at a point may not name that point in it.
    fn far_end_settings(&self) -> &'static [&'static str] {
        &[]
    }

    /// The fields that a learner cares about first. A form folds the rest away.
    fn common_fields(&self) -> &'static [&'static str] {
        &[]
    }
}
