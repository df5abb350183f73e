//! `level m3ua`: a network of level 3 whose links are M3UA associations, with M3UA itself under test.
//!
//! A point under test runs the lab's M3UA beneath its level 3, as at any level above. A scripted point runs none of
//! it: the card's lines are all that it sends on an association, but for the answers to heartbeats.

mod bench;
mod commands;
mod compose;
mod describe;
mod end;
mod messages;
mod networks;
mod notations;
mod picture;
mod preamble;
mod readings;
mod reports;
mod watching;

use std::sync::LazyLock;

use ss7lab_stack::explain::Reason;
use ss7lab_stack::site::Carrier;
use ss7lab_wire::field::Dissection;
use ss7lab_wire::framing::{Frame, Framing};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m3ua::{Kind, VERSION};
use ss7lab_wire::time::Duration;

use crate::bench::Bench;
use crate::level::{Declaration, Demand, Level, Misdeclared, Sketch, Stratum, Vocabulary, signal_units_as_frames};
use crate::level3::{self, Level3};
use crate::setup::{Rate, Setup};
use crate::topology::Topology;
use crate::value::Fields;

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut words = level3::vocabulary();
    words.messages.retain(|term| !messages::is_own(term.name));
    words.messages.splice(..0, messages::terms());
    words.commands.splice(..0, commands::terms());
    words.reports.splice(..0, reports::terms());
    words.readings.splice(..0, readings::PARAMS);
    words.declarations.retain(|term| term.name != "config");
    words.declarations.insert(0, networks::term());
    // Longer than T(ack) and T(r) together, and short enough to wait out on a real line.
    Vocabulary { givens: preamble::terms(), deadline: Duration::from_secs(5), ..words }
});

/// `level m3ua`.
pub struct LevelM3ua;

impl Level for LevelM3ua {
    fn name(&self) -> &'static str {
        "m3ua"
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        &VOCABULARY
    }

    fn layer(&self) -> u8 {
        3
    }

    fn topology(&self, declarations: &[Declaration]) -> Result<Topology, Misdeclared> {
        networks::topology(declarations)
    }

    fn own_carrier(&self) -> Option<Carrier> {
        Some(Carrier::M3ua)
    }

    fn carriers(&self, declarations: &[Declaration], topology: &Topology) -> Vec<(usize, Carrier)> {
        Level3.carriers(&networks::expand(declarations).0, topology)
    }

    fn preamble(&self, given: &str, fields: &Fields, topology: &Topology) -> String {
        let mut setup = Setup::new(topology.clone(), Rate::default());
        setup.fix_carriers(self.own_carrier(), &[]);
        self.preamble_for(given, fields, &setup)
    }

    fn preamble_for(&self, given: &str, fields: &Fields, setup: &Setup) -> String {
        preamble::preamble(given, fields, setup)
    }

    fn stands_for(&self, message: &'static str, carrier: Carrier) -> &'static str {
        Level3.stands_for(message, carrier)
    }

    fn lack_of(&self, carrier: Carrier, demand: Demand<'_>) -> Option<&'static str> {
        match demand {
            Demand::Message(name) if [Kind::Data.name(), messages::RAW].contains(&name) => None,
            Demand::Octets(..) => None,
            Demand::Message(name) if messages::is_own(name) => {
                (carrier != Carrier::M3ua).then_some("carries none of M3UA's messages")
            }
            Demand::Command(name) if commands::is_own(name) => {
                (carrier != Carrier::M3ua).then_some("takes none of M3UA's commands")
            }
            _ => Level3.lack_of(carrier, demand),
        }
    }

    fn abnormality(&self, name: &str, fields: &Fields, count: Option<u64>) -> Option<&'static str> {
        let has = |names: &[&str]| names.iter().any(|name| fields.get(name).is_some());
        let is_data = name == Kind::Data.name();
        let is_invalid = name == messages::OTHER
            || has(&["class", "type", "length", "extra", "key-extra", "high"])
            || fields.number("version").is_some_and(|version| version != VERSION.into())
            || is_data && (fields.number("stream") == Some(0) || fields.word("data").is_some());
        (messages::is_own(name) && is_invalid)
            .then_some("send an invalid message")
            .or(Level3.abnormality(name, fields, count))
    }

    fn script_runs(&self, layer: &str) -> bool {
        layer != self.name()
    }

    fn bench(&self, setup: &Setup) -> Box<dyn Bench> {
        Box::new(bench::AssociationBench::new(setup))
    }

    fn stratum_of(&self, frame: Frame<'_>) -> Stratum {
        Level3.stratum_of(frame)
    }

    fn is_cause_of(&self, reason: &Reason, frame: Frame<'_>, topology: &Topology) -> bool {
        Level3.is_cause_of(reason, frame, topology)
    }

    fn sketch_of(&self, frame: Frame<'_>, previous: Option<&[u8]>, topology: &Topology) -> Sketch {
        match frame.parcel() {
            Some(Parcel::Message { .. })
                if frame.framing == Framing::M3ua && self.stratum_of(frame) != Stratum::Traffic =>
            {
                crate::parcel::m3ua::sketch(frame, topology)
            }
            _ => Level3.sketch_of(frame, previous, topology),
        }
    }

    fn dissection_of(&self, frame: Frame<'_>) -> Dissection {
        Level3.dissection_of(frame)
    }

    /// On an association the sketch has DATA's two points.
    fn journey_of(&self, frame: Frame<'_>, ends: [usize; 2], topology: &Topology) -> Option<String> {
        Level3.journey_of(frame, ends, topology).filter(|_| frame.framing != Framing::M3ua)
    }

    signal_units_as_frames!();
}
