//! `level 3`: a network of signalling points, each running the lab's level 3 over its level 2.
//!
//! The levels above are this one with [user parts](crate::service) added.

mod actions;
mod adaptation;
mod bearing;
mod bench;
mod carriers;
mod commands;
mod configurations;
mod declarations;
mod device;
mod driving;
mod filter;
mod flows;
mod foreign_flow;
mod gate;
mod m3ua_settings;
mod measuring;
mod messages;
mod node;
mod panel;
mod preamble;
mod reaction;
mod readings;
mod released;
mod reports;
pub mod sandbox;
mod sending;
mod settings;
mod shortest;
mod sketch;
mod traffic;
mod vocabulary;
mod watching;

use ss7lab_stack::explain::Reason;
use ss7lab_stack::site::Carrier;
use ss7lab_wire::field::Dissection;
use ss7lab_wire::framing::{Frame, Framing};
use ss7lab_wire::mtp3::{self, Format, Message, service};

pub(crate) use adaptation::Sight;
pub use adaptation::{M3uaFilter, M3uaTap, M3uaTransit};
pub(crate) use bearing::{bearing, companions, timer_bearing};
pub use bench::NetworkBench;
pub use filter::{PointFilter, PointTap, Transit};
pub use measuring::ITEMS;
pub use vocabulary::vocabulary;

use crate::bench::Bench;
use crate::level::{Declaration, Demand, Level, Misdeclared, Sketch, Stratum, Vocabulary, signal_units_as_frames};
use crate::level2::Level2;
#[doc(hidden)]
pub use crate::service::{Context, UserPart as Upper};
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::Fields;

/// The level 3 message in a signal unit, if it has one.
pub fn message_of(frame: &[u8]) -> Option<Message> {
    Frame::mtp2(frame).message()
}

/// The fields of a signal unit. `payload` decodes what follows the routing label.
pub fn dissect(frame: &[u8], payload: impl FnOnce(&Message) -> Dissection) -> Dissection {
    Frame::mtp2(frame).dissect(payload)
}

/// `level 3`, with no user part but the test user.
pub struct Level3;

impl Level for Level3 {
    fn name(&self) -> &'static str {
        "3"
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        &vocabulary::VOCABULARY
    }

    fn layer(&self) -> u8 {
        3
    }

    fn topology(&self, declarations: &[Declaration]) -> Result<Topology, Misdeclared> {
        declarations::topology(declarations)
    }

    fn preamble(&self, given: &str, fields: &Fields, topology: &Topology) -> String {
        preamble::after_restart(given, fields, topology)
    }

    fn preamble_for(&self, given: &str, fields: &Fields, setup: &Setup) -> String {
        preamble::of(given, fields, setup)
    }

    fn stands_for(&self, message: &'static str, carrier: Carrier) -> &'static str {
        carriers::stands_for(message, carrier)
    }

    fn lack_of(&self, carrier: Carrier, demand: Demand<'_>) -> Option<&'static str> {
        carriers::lack_of(carrier, demand)
    }

    fn abnormality(&self, name: &str, fields: &Fields, _: Option<u64>) -> Option<&'static str> {
        let has = |names: &[&str]| names.iter().any(|name| fields.get(name).is_some());
        match name {
            "raw" => Some("send octets to order"),
            "withhold" | "ignore" | "misbehave" => Some("break the rules of the protocol"),
            _ if Format::named(name).is_some() && has(&["ni", "si", "h0", "h1", "spare"]) => {
                Some("send an invalid message")
            }
            _ => None,
        }
    }

    fn bench(&self, setup: &Setup) -> Box<dyn Bench> {
        Box::new(NetworkBench::with_user_parts(setup, Vec::new()))
    }

    fn stratum_of(&self, frame: Frame<'_>) -> Stratum {
        match frame.content() {
            None if frame.framing == Framing::M3ua => match frame.message() {
                Some(it) if traffic::is_traffic_message(&it) => Stratum::Traffic,
                _ => Stratum::Own,
            },
            // An association's coming and going is what accounts for its link's.
            None if frame.parcel().is_some_and(|parcel| parcel.message().is_none()) => Stratum::Own,
            None => Stratum::Lower,
            Some(message @ [sio, ..]) if sio & 15 == service::TESTING && traffic::is_traffic(message) => {
                Stratum::Traffic
            }
            Some(_) => Stratum::Own,
        }
    }

    fn is_cause_of(&self, reason: &Reason, frame: Frame<'_>, topology: &Topology) -> bool {
        if let Some(reason) = reason.downcast().filter(|_| frame.framing == Framing::M3ua) {
            return crate::parcel::causes::accounts_for(reason, frame.on_wire());
        }
        let (Reason::Mtp3(reason), Some(message)) = (reason, frame.message()) else { return false };
        sketch::accounts_for(*reason, &message, topology)
    }

    fn sketch_of(&self, frame: Frame<'_>, previous: Option<&[u8]>, topology: &Topology) -> Sketch {
        match (frame.message(), frame.framing) {
            (Some(message), _) => sketch::sketch(&message, topology),
            (None, Framing::Mtp2) => Level2.sketch(frame.octets, previous, topology),
            (None, Framing::M3ua) if !frame.on_wire().is_empty() => crate::parcel::m3ua::sketch(frame, topology),
            (None, _) => crate::parcel::sketch(frame).unwrap_or_else(|| sketch::truncated(frame.octets.len())),
        }
    }

    fn dissection_of(&self, frame: Frame<'_>) -> Dissection {
        frame.dissect(mtp3::dissect_own)
    }

    signal_units_as_frames!();
}
