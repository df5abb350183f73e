//! `level tcap`: the network of level 3, with SCCP and TCAP at every point.

mod commands;
mod database;
mod filter;
mod messages;
mod mishap;
mod notations;
mod panel;
mod reports;
mod sap;
mod settings;
mod sketch;
mod tester;
mod user_part;

use std::sync::LazyLock;

use ss7lab_stack::explain::Reason;
use ss7lab_wire::field::Dissection;
use ss7lab_wire::mtp3::{Message, service};

pub use filter::{Filter, Passage};
pub use sap::{Endpoint, TcSap, TcUser};
pub(crate) use sketch::transaction_ids;
pub use user_part::SccpUserPart;
#[doc(hidden)]
pub use {sap::TcSap as Desk, user_part::SccpUserPart as TcapUpper};

use crate::bench::Bench;
use crate::level::{Declaration, Level, Misdeclared, Sketch, Stratum, Vocabulary};
use crate::level3::{self, Level3, NetworkBench};
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::{Fields, Value};

/// The default of `sccp.ssn`: the subsystem that a point has from the start, and that a line means when it names none.
pub const DEFAULT_SSN: u8 = ss7lab_stack::sccp::DEFAULT_SSN;

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(vocabulary);

/// A copy, for the level of a TC-user to add its own words to.
pub fn vocabulary() -> Vocabulary {
    let mut all = level3::vocabulary();
    all.messages.splice(..0, messages::terms());
    all.commands.splice(..0, commands::terms().into_iter().chain([database::term()]));
    all.actions.splice(..0, mishap::terms());
    all.reports.splice(..0, reports::terms());
    all.readings.splice(..0, panel::readings());
    all.settings.splice(..0, settings::SETTINGS);
    all
}

fn sccp_in(frame: &[u8]) -> Option<Message> {
    level3::message_of(frame).filter(|message| message.si == service::SCCP)
}

pub struct LevelTcap;

impl Level for LevelTcap {
    fn name(&self) -> &'static str {
        "tcap"
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        &VOCABULARY
    }

    fn layer(&self) -> u8 {
        ss7lab_stack::sccp::LAYER
    }

    /// Unless the card lays out its own, it is A and B with one link.
    fn topology(&self, declarations: &[Declaration]) -> Result<Topology, Misdeclared> {
        if declarations.iter().any(|it| ["config", "linkset"].contains(&it.name)) {
            return Level3.topology(declarations);
        }
        let name = |field, name: &str| (field, Value::Text(name.into()));
        let own = [
            ("point", vec![name("name", "A")]),
            ("point", vec![name("name", "B")]),
            ("linkset", vec![("number", Value::Number(1)), name("from", "A"), name("to", "B")]),
        ];
        let (count, given) = (own.len(), declarations.iter().map(|it| (it.name, it.fields.0.clone())));
        let all: Vec<_> =
            own.into_iter().chain(given).map(|(name, fields)| Declaration { name, fields: Fields(fields) }).collect();
        Level3
            .topology(&all)
            .map_err(|wrong| Misdeclared { at: (wrong.at.0.saturating_sub(count), wrong.at.1), ..wrong })
    }

    fn preamble(&self, given: &str, fields: &Fields, topology: &Topology) -> String {
        Level3.preamble(given, fields, topology)
    }

    fn abnormality(&self, name: &str, fields: &Fields, count: Option<u64>) -> Option<&'static str> {
        messages::abnormality(name, fields).or_else(|| Level3.abnormality(name, fields, count))
    }

    fn bench(&self, setup: &Setup) -> Box<dyn Bench> {
        Box::new(NetworkBench::new(setup, Some(Box::new(SccpUserPart::new(setup, Vec::new())))))
    }

    fn stratum(&self, frame: &[u8]) -> Stratum {
        match Level3.stratum(frame) {
            Stratum::Own if sccp_in(frame).is_none() => Stratum::Lower,
            stratum => stratum,
        }
    }

    fn accounts_for(&self, reason: &Reason, frame: &[u8], _: &Topology) -> bool {
        sccp_in(frame).is_some_and(|message| sketch::accounts_for(reason, &message))
    }

    fn sketch(&self, frame: &[u8], previous: Option<&[u8]>, topology: &Topology) -> Sketch {
        match sccp_in(frame) {
            Some(message) => sketch::sketch(&message.payload, topology),
            None => Level3.sketch(frame, previous, topology),
        }
    }

    fn dissect(&self, frame: &[u8]) -> Dissection {
        level3::dissect(frame, ss7lab_wire::layers::payload)
    }
}
