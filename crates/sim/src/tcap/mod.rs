//! `level tcap`: the network of level 3, with SCCP and TCAP at every point.

mod bearing;
mod commands;
mod composer;
mod database;
mod filter;
mod layers;
mod messages;
mod mishap;
mod notations;
mod panel;
mod reports;
mod sap;
mod settings;
mod sketch;
mod tc_user;
mod user_part;

use std::sync::LazyLock;

use ss7lab_stack::explain::Reason;
use ss7lab_wire::mtp3::{Message, service};

pub use filter::{Filter, Passage};
pub use sap::{Endpoint, TcSap};
pub(crate) use sketch::transaction_ids;
pub use tc_user::TcUser;
pub use user_part::SccpUserPart;
#[doc(hidden)]
pub use {sap::TcSap as Desk, user_part::SccpUserPart as TcapUpper};

use crate::bearing::{Bearing, Inquiry};
use crate::bench::Subject;
use crate::level::{Sketch, Vocabulary};
use crate::protocol::{self, Protocol};
use crate::service::UserPart;
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::Fields;

/// The default of `sccp.ssn`: the subsystem that a point has from the start, and that a line means when it names none.
pub const DEFAULT_SSN: u8 = ss7lab_stack::sccp::DEFAULT_SSN;

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(vocabulary);

/// A copy, for the level of a TC-user to add its own words to.
pub fn vocabulary() -> Vocabulary {
    let mut all = protocol::words_of_level3();
    all.messages.splice(..0, messages::terms());
    all.commands.splice(..0, commands::terms().into_iter().chain([database::term()]));
    all.actions.splice(..0, mishap::terms());
    all.reports.splice(..0, reports::terms());
    all.readings.splice(..0, panel::readings());
    all.settings.splice(..0, settings::SETTINGS);
    all
}

/// SCCP's connectionless service, with TCAP above it.
pub struct LevelTcap;

impl Protocol for LevelTcap {
    fn name(&self) -> &'static str {
        "tcap"
    }

    fn layer(&self) -> u8 {
        ss7lab_stack::sccp::LAYER
    }

    fn services(&self) -> &'static [u8] {
        &[service::SCCP]
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        &VOCABULARY
    }

    fn user_parts(&self, setup: &Setup) -> Vec<Box<dyn UserPart>> {
        vec![Box::new(SccpUserPart::new(setup, Vec::new()))]
    }

    fn draw(&self, message: &Message, topology: &Topology) -> Sketch {
        sketch::sketch(&message.payload, topology)
    }

    fn is_cause(&self, reason: &Reason, message: &Message) -> bool {
        sketch::accounts_for(reason, message)
    }

    fn abnormality(&self, name: &str, fields: &Fields) -> Option<&'static str> {
        messages::abnormality(name, fields)
    }

    fn bearing(&self, inquiry: Inquiry<'_>, point: usize, reason: &Reason) -> Option<Bearing> {
        match reason {
            _ if !inquiry.is_at(point) => None,
            Reason::Sccp(reason) => bearing::connectionless(inquiry.reading, reason, inquiry.far()),
            Reason::Tcap(_, reason) => bearing::transactions(inquiry.reading, reason),
            _ => None,
        }
    }

    fn companions(&self, inquiry: Inquiry<'_>) -> Vec<(Subject, &'static str)> {
        match inquiry.reading {
            "invocation" | "invocations" | "pending" => inquiry.beside(&["transaction"]),
            _ => Vec::new(),
        }
    }

    fn shared_settings(&self) -> &'static [&'static str] {
        &["sccp.ssn", "tcap.edition"]
    }

    fn address_settings(&self) -> &'static [&'static str] {
        &["sccp.ssn"]
    }

    fn common_fields(&self) -> &'static [&'static str] {
        &["otid", "dtid", "cause", "components", "id", "op", "param", "error", "problem"]
    }
}
