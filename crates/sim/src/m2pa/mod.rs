//! `level m2pa`: one association, with a tester or the lab's own M2PA (RFC 4165) at each end.

mod bearing;
mod bench;
mod observer;
mod scripted;
mod settings;
mod vocabulary;

use ss7lab_stack::site::Carrier;
use ss7lab_wire::field::Dissection;
use ss7lab_wire::framing::{Frame, Framing};
use ss7lab_wire::mtp2::LONGEST_SIF;
use ss7lab_wire::mtp3;

pub(crate) use bearing::bearing;
pub use settings::SETTINGS;

use crate::bench::Bench;
use crate::level::{Declaration, Level, Misdeclared, Sketch, Stratum, Vocabulary};
use crate::level2::Level2;
pub use crate::network::m2pa::{Filter, Passage, Tap};
use crate::parcel;
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::Fields;

const POWER_UP: &str = "
    A: power-on
    B: power-on
    A -> B OOS
    B -> A OOS
";

/// Either end may choose emergency alignment: some equipment knows no other.
const ALIGN: &str = "
    A: start
    B: start
    A -> B ALN
    B -> A ALN
    if m2pa.proving=yes {
        A -> B PN|PE
        B -> A PN|PE
    }
    A -> B RDY
    B -> A RDY
    wait 20ms
    check A state=in-service
    check B state=in-service
";

/// The level whose subject is one M2PA link.
pub struct LevelM2pa;

fn as_parcel(octets: &[u8]) -> Frame<'_> {
    Frame { framing: Framing::M2pa, octets }
}

impl Level for LevelM2pa {
    fn name(&self) -> &'static str {
        "m2pa"
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        &vocabulary::VOCABULARY
    }

    fn layer(&self) -> u8 {
        2
    }

    fn topology(&self, declarations: &[Declaration]) -> Result<Topology, Misdeclared> {
        Level2.topology(declarations)
    }

    fn own_carrier(&self) -> Option<Carrier> {
        Some(Carrier::M2pa)
    }

    fn preamble(&self, given: &str, _: &Fields, _: &Topology) -> String {
        match given {
            "power-off" => String::new(),
            "in-service" => [POWER_UP, ALIGN].concat(),
            _ => POWER_UP.into(),
        }
    }

    /// A PE from the far end is enough for the short proving period.
    fn hasten(&self, preamble: &str) -> String {
        preamble.replace("B -> A PN|PE", "B -> A PE|PN")
    }

    fn abnormality(&self, message: &str, fields: &Fields, _: Option<u64>) -> Option<&'static str> {
        let is_not = |field, right| fields.number(field).is_some_and(|it| it != right);
        match message {
            "raw" => Some("send octets to order"),
            "STATUS" => Some("send a status that does not exist"),
            "RESTART" | "SHUTDOWN" => Some("restart or shut down its association to order"),
            _ if is_not("version", 1) || is_not("class", 11) || fields.number("type").is_some_and(|it| it > 2) => {
                Some("send a message that is not M2PA's")
            }
            _ if is_not("spare", 0) => Some("set its spare bits"),
            _ if fields.number("len") > Some(LONGEST_SIF as u64) => Some("send an overlong message"),
            _ => None,
        }
    }

    fn switches_on(&self, name: &str) -> bool {
        name == "power-on"
    }

    fn knows_its_repeats(&self) -> bool {
        true
    }

    fn bench(&self, setup: &Setup) -> Box<dyn Bench> {
        Box::new(bench::AssociationBench::new(setup))
    }

    /// At this level the methods that take bare octets are given the frame of a parcel.
    fn stratum(&self, _: &[u8]) -> Stratum {
        Stratum::Own
    }

    fn sketch(&self, frame: &[u8], _: Option<&[u8]>, topology: &Topology) -> Sketch {
        parcel::sketch(as_parcel(frame)).unwrap_or_else(|| Level2.sketch(&[], None, topology))
    }

    fn dissect(&self, frame: &[u8]) -> Dissection {
        as_parcel(frame).dissect(mtp3::dissect_own)
    }
}
