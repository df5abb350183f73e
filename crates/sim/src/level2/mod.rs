//! `level 2`: one link, with a tester or the lab's own level 2 at each end.

mod bearing;
mod bench;
pub(crate) mod feed;
mod sketch;
mod vocabulary;

use ss7lab_bridge::Abilities;
use ss7lab_stack::site::Carrier;
use ss7lab_wire::field::Dissection;
use ss7lab_wire::mtp2;
use ss7lab_wire::mtp3::PointCode;

pub(crate) use bearing::bearing;
pub(crate) use vocabulary::ORDERS;
pub use vocabulary::SETTINGS;

use crate::bench::Bench;
use crate::level::{Declaration, Level, Misdeclared, Sketch, Stratum, Vocabulary};
use crate::setup::Setup;
use crate::topology::{Link, Point, Topology};
use crate::value::Fields;

const POWER_UP: &str = "
    A: power-on
    B: power-on
    A -> B SIOS
    B -> A SIOS
";

/// Either end may choose emergency alignment: some equipment knows no other.
const ALIGN: &str = "
    A: start
    B: start
    A -> B SIO
    B -> A SIO
    A -> B SIN|SIE
    B -> A SIN|SIE
    A -> B FISU
    B -> A FISU
    wait 20ms
    check A state=in-service
    check B state=in-service
";

pub struct Level2;

impl Level for Level2 {
    fn name(&self) -> &'static str {
        "2"
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        &vocabulary::VOCABULARY
    }

    fn layer(&self) -> u8 {
        2
    }

    /// Q.781 §3.
    fn topology(&self, _: &[Declaration]) -> Result<Topology, Misdeclared> {
        Ok(Topology {
            points: [("A", 1), ("B", 2)]
                .map(|(name, code)| Point { name: name.into(), code: PointCode(code), stp: false })
                .into(),
            links: vec![Link { name: "1-0".into(), ends: [0, 1], slc: 0 }],
            order: vec![1, 0],
            ..Topology::default()
        })
    }

    fn own_carrier(&self) -> Option<Carrier> {
        Some(Carrier::Mtp2)
    }

    fn preamble(&self, given: &str, _: &Fields, _: &Topology) -> String {
        match given {
            "power-off" => String::new(),
            "in-service" => [POWER_UP, ALIGN].concat(),
            _ => POWER_UP.into(),
        }
    }

    /// An SIE from the far end is enough for the short proving period.
    fn hasten(&self, preamble: &str) -> String {
        preamble.replace("B -> A SIN|SIE", "B -> A SIE|SIN")
    }

    fn abnormality(&self, message: &str, fields: &Fields, count: Option<u64>) -> Option<&'static str> {
        let has = |field| fields.get(field).is_some();
        let is_status = !matches!(message, "FISU" | "MSU");
        match message {
            "raw" | "bits" => Some("send octets or bits to order"),
            "LSSU" => Some("send a status that does not exist"),
            _ if fields.word("fcs") == Some("bad") || has("ones") => Some("send a corrupt unit"),
            _ if has("flags") => Some("choose the number of its flags"),
            _ if fields.number("len") > Some(mtp2::LONGEST_SIF as u64) => Some("send an overlong unit"),
            _ if is_status && fields.number("li") > Some(1) => Some("send a two-octet status field"),
            "MSU" | "SIB" => None,
            _ => count.map(|_| "send a counted number of such units"),
        }
    }

    fn needs(&self, message: &str, fields: &Fields) -> Abilities {
        let bits = message == "bits" || fields.get("ones").or(fields.get("flags")).is_some();
        Abilities { bits, bad_fcs: fields.word("fcs") == Some("bad"), ..Abilities::default() }
    }

    fn switches_on(&self, name: &str) -> bool {
        name == "power-on"
    }

    fn bench(&self, setup: &Setup) -> Box<dyn Bench> {
        Box::new(bench::LinkBench::new(setup))
    }

    fn stratum(&self, _: &[u8]) -> Stratum {
        Stratum::Own
    }

    fn sketch(&self, frame: &[u8], previous: Option<&[u8]>, _: &Topology) -> Sketch {
        sketch::sketch(frame, previous)
    }

    fn dissect(&self, frame: &[u8]) -> Dissection {
        mtp2::dissect(frame, mtp2::dissect_opaque)
    }
}
