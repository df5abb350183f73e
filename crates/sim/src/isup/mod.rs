//! `level isup`: telephone exchanges that signal by the ISDN User Part's basic call.

mod filter;
mod messages;
mod settings;
mod signalling;
mod sketch;

use std::sync::LazyLock;

use ss7lab_stack::explain::Reason;
use ss7lab_stack::isup::{self, Alert, Why};
use ss7lab_wire::field::Dissection;
use ss7lab_wire::isup::{ItuMessage, Kind};
use ss7lab_wire::mtp3::{Message, service};
use ss7lab_wire::time::Duration;

pub use filter::{Filter, Handover, Tap};

use crate::bearing::{Bearing, Inquiry};
use crate::bench::Subject;
use crate::exchange::{Exchanges, bearing, commands, readings};
use crate::level::{Sketch, Vocabulary};
use crate::protocol::{self, Protocol, UnknownPoint};
use crate::service::UserPart;
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::{self, About, Param, Value};

const ALERTS: &[&str] = &["none", Alert::UnknownCircuit.name(), Alert::NoResponse.name()];
const STATES: &[&str] = &[
    "idle",
    "locally-blocked",
    "remotely-blocked",
    "blocked-both-ways",
    "seized",
    "awaiting-answer",
    "incoming",
    "ringing",
    "answered",
    "releasing",
    "resetting",
    "absent",
];

static READINGS: LazyLock<Vec<(About, Param)>> =
    LazyLock::new(|| readings::params(&[], value::Kind::Choice(STATES), value::Kind::Choice(ALERTS)));

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut words = protocol::words_of_level3();
    words.messages.splice(..0, Kind::ALL.iter().map(|&kind| messages::term(kind)));
    words.commands.splice(..0, commands::terms(&[], &[]));
    words.reports.insert(0, readings::alert(&ALERTS[1..]));
    words.readings.splice(..0, READINGS.iter().copied());
    words.settings.splice(..0, settings::all());
    // Shorter than any timer that repeats a message, so that a repeat cannot pass for an answer.
    words.deadline = Duration::from_secs(3);
    words
});

/// The ISDN User Part, and the exchanges that it serves.
pub struct Isup;

impl Protocol for Isup {
    fn name(&self) -> &'static str {
        "isup"
    }

    fn services(&self) -> &'static [u8] {
        &[service::ISUP]
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        &VOCABULARY
    }

    fn user_parts(&self, setup: &Setup) -> Vec<Box<dyn UserPart>> {
        vec![Box::new(Exchanges::<signalling::Q764>::new(setup))]
    }

    fn draw(&self, message: &Message, _: &Topology) -> Sketch {
        sketch::sketch(&message.payload)
    }

    fn decode(&self, message: &Message) -> Dissection {
        ss7lab_wire::isup::dissect_itu(&message.payload)
    }

    fn is_cause(&self, reason: &Reason, message: &Message) -> bool {
        let (Some(&reason), Ok(message)) = (reason.downcast(), ItuMessage::parse(&message.payload)) else {
            return false;
        };
        sketch::accounts_for(reason, &message)
    }

    fn bearing(&self, inquiry: Inquiry<'_>, point: usize, reason: &Reason) -> Option<Bearing> {
        let effect = match reason.downcast::<isup::Reason>()?.why {
            Why::Signalling { available: true } => None,
            Why::Unreadable(_) | Why::UnknownCircuit(_) | Why::Stranger(_) | Why::OrderIgnored | Why::Discarded(..) => {
                Some(Bearing::Hinders)
            }
            _ => Some(Bearing::Sets),
        };
        bearing::bearing(inquiry, point, effect)
    }

    fn companions(&self, inquiry: Inquiry<'_>) -> Vec<(Subject, &'static str)> {
        bearing::companions(inquiry)
    }

    fn shared_settings(&self) -> &'static [&'static str] {
        &["isup.circuits", "isup.first-cic"]
    }

    fn address_settings(&self) -> &'static [&'static str] {
        &["isup.circuits", "isup.first-cic"]
    }

    fn far_end_settings(&self) -> &'static [&'static str] {
        &["exchange.circuits-to"]
    }

    fn check_setting(&self, name: &str, value: &Value, topology: &Topology) -> Result<(), UnknownPoint> {
        crate::exchange::check_setting(name, value, topology)
    }

    fn common_fields(&self) -> &'static [&'static str] {
        &["cic", "digits", "cause", "phone"]
    }
}
