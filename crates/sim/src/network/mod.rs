//! The clock and the links.
//!
//! A [`Network`] keeps the time and the trace, and knows each link only as a carrier: something that gives level 3
//! the service of a signalling link. The usual carrier is MTP2 on a line of bits, whose ends are [`End`]s. An
//! ideal one carries whole messages. Nothing here knows a protocol above the link.
//!
//! Within one instant, things happen in a fixed order: bits arrive and timers run out; the bench
//! and the script act; then each free transmitter takes its next unit. So a script can send
//! units back to back, and a run does not depend on where it was paused.

mod association;
mod carrier;
mod clock;
mod hdlc;
mod ideal;
pub(crate) mod m2pa;

use ss7lab_stack::site::Carrier as Kind;

pub(crate) use carrier::{Activity, LinkStatus, Listener};
pub use carrier::{Fault, LinkEvent, LinkEventKind};
pub use clock::Network;
#[doc(hidden)]
pub use hdlc::ScriptedEnd as Tester;
pub use hdlc::{Craft, End, Job, LinkFilter, Misconduct, Passage, Port, ScriptedEnd, Station, Tap};
pub(crate) use m2pa::Misconduct as M2paMisconduct;

use crate::setup::Setup;

impl Network {
    /// For level 3 and above: each link has the carrier that its settings ask for, and the lab plays both its ends
    /// unless one is a device. A new carrier is an arm here.
    pub(crate) fn of_carriers(setup: &Setup) -> Self {
        let station = |point: usize| End::Station(Box::new(Station::new(&setup.players[point])));
        let carrier = |link| match setup.carrier(link) {
            Kind::Ideal => Box::new(ideal::IdealLink::new(link, setup)) as _,
            Kind::M2pa => Box::new(m2pa::M2paLink::new(link, setup, |point| !setup.is_device(point))) as _,
            Kind::M3ua => Box::new(association::Association::new(link, setup)) as _,
            _ => Box::new(hdlc::Link::new(link, setup, station)) as _,
        };
        Self::over((0..setup.topology.links.len()).map(carrier).collect(), false)
    }
}
