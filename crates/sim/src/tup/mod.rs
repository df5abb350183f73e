//! `level tup`: telephone exchanges, joined by circuits and by a signalling network.

mod bearing;
mod commands;
mod filter;
mod messages;
mod readings;
mod settings;
mod signalling;
mod sketch;

use std::sync::LazyLock;

use ss7lab_stack::explain::Reason;
use ss7lab_wire::mtp3::{self, service};
use ss7lab_wire::time::Duration;
use ss7lab_wire::tup::{self, Kind, Message};

pub use filter::{ExchangeFilter, ExchangeTap, Handover};

use crate::bearing::{Bearing, Inquiry};
use crate::bench::Subject;
use crate::exchange::{self, Exchanges};
use crate::level::{Sketch, Vocabulary};
use crate::protocol::{self, Protocol, UnknownPoint};
use crate::service::UserPart;
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::{Fields, Value};

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut words = protocol::words_of_level3();
    words.messages.splice(..0, Kind::ALL.iter().map(|&kind| messages::term(kind)));
    words.commands.splice(..0, commands::terms());
    words.reports.insert(0, readings::alert());
    words.readings.splice(..0, readings::ALL.iter().copied());
    words.settings.splice(..0, settings::all());
    // Shorter than any timer that repeats a message, so that a repeat cannot pass for an answer.
    words.deadline = Duration::from_secs(3);
    words
});

fn parse(carrier: &mtp3::Message) -> Result<Message, tup::MessageError> {
    Message::parse(carrier.label.sls, &carrier.payload)
}

/// The Telephone User Part, and the exchanges that it serves.
pub struct Tup;

impl Protocol for Tup {
    fn name(&self) -> &'static str {
        "tup"
    }

    fn services(&self) -> &'static [u8] {
        &[service::TUP]
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        &VOCABULARY
    }

    fn user_parts(&self, setup: &Setup) -> Vec<Box<dyn UserPart>> {
        vec![Box::new(Exchanges::<signalling::Q724>::new(setup))]
    }

    fn draw(&self, message: &mtp3::Message, _: &Topology) -> Sketch {
        sketch::sketch(parse(message))
    }

    fn is_cause(&self, reason: &Reason, message: &mtp3::Message) -> bool {
        let (Reason::Tup(reason), Ok(message)) = (reason, parse(message)) else { return false };
        sketch::accounts_for(*reason, &message)
    }

    fn needs_besides(&self, name: &str, fields: &Fields) -> Option<&'static str> {
        let is_checked = fields.number("continuity") == Some(1) || fields.flag("continuity-check") == Some(true);
        (is_checked || matches!(name, "CCR" | "test-continuity")).then_some("a speech circuit for the check tone")
    }

    fn bearing(&self, inquiry: Inquiry<'_>, point: usize, reason: &Reason) -> Option<Bearing> {
        let Reason::Tup(reason) = reason else { return None };
        exchange::bearing::bearing(inquiry, point, bearing::effect(inquiry.reading, reason))
    }

    fn companions(&self, inquiry: Inquiry<'_>) -> Vec<(Subject, &'static str)> {
        exchange::bearing::companions(inquiry)
    }

    fn shared_settings(&self) -> &'static [&'static str] {
        &["tup.circuits", "tup.first-cic"]
    }

    fn address_settings(&self) -> &'static [&'static str] {
        &["tup.circuits", "tup.first-cic"]
    }

    fn far_end_settings(&self) -> &'static [&'static str] {
        &["exchange.circuits-to"]
    }

    fn check_setting(&self, name: &str, value: &Value, topology: &Topology) -> Result<(), UnknownPoint> {
        crate::exchange::check_setting(name, value, topology)
    }

    fn common_fields(&self) -> &'static [&'static str] {
        &["cic", "digits", "range", "phone"]
    }
}
