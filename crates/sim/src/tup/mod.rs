//! `level tup`: two telephone exchanges, joined by circuits and by a signalling network.

mod commands;
mod exchanges;
mod filter;
mod messages;
mod plant;
mod readings;
mod settings;
mod sketch;
mod tester;

use std::sync::LazyLock;

use ss7lab_stack::explain::Reason;
use ss7lab_wire::field::Dissection;
use ss7lab_wire::mtp3::{self, service};
use ss7lab_wire::time::Duration;
use ss7lab_wire::tup::{self, Kind, Message};

pub use filter::{ExchangeFilter, ExchangeTap, Handover};

use crate::bench::Bench;
use crate::level::{Declaration, Level, Misdeclared, Sketch, Stratum, Vocabulary};
use crate::level3::{self, Level3, NetworkBench};
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::{Fields, Value};

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut words = level3::vocabulary();
    words.messages.splice(..0, Kind::ALL.iter().map(|&kind| messages::term(kind)));
    words.commands.splice(..0, commands::terms());
    words.reports.insert(0, readings::alert());
    words.readings.splice(..0, readings::params());
    words.settings.splice(..0, settings::all());
    // Shorter than any timer that repeats a message, so that a repeat cannot pass for an answer.
    words.deadline = Duration::from_secs(3);
    words
});

/// The level 3 message in a frame, if it is for TUP.
fn carrier(frame: &[u8]) -> Option<mtp3::Message> {
    level3::message_of(frame).filter(|message| message.si == service::TUP)
}

fn parse(carrier: &mtp3::Message) -> Result<Message, tup::MessageError> {
    Message::parse(carrier.label.sls, &carrier.payload)
}

pub struct Tup;

impl Level for Tup {
    fn name(&self) -> &'static str {
        "tup"
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        &VOCABULARY
    }

    fn layer(&self) -> u8 {
        4
    }

    /// With no declarations, it is configuration 1 of Q.783: A and B, and one link.
    fn topology(&self, declarations: &[Declaration]) -> Result<Topology, Misdeclared> {
        let name = |name: &str| Value::Text(name.into());
        let point = |it| Declaration { name: "point", fields: Fields(vec![("name", name(it))]) };
        let ends = vec![("number", Value::Number(1)), ("from", name("A")), ("to", name("B"))];
        let two_points = [point("A"), point("B"), Declaration { name: "linkset", fields: Fields(ends) }];
        Level3.topology(if declarations.is_empty() { &two_points } else { declarations })
    }

    fn preamble(&self, given: &str, fields: &Fields, topology: &Topology) -> String {
        Level3.preamble(given, fields, topology)
    }

    fn abnormality(&self, name: &str, fields: &Fields, count: Option<u64>) -> Option<&'static str> {
        Level3.abnormality(name, fields, count)
    }

    fn needs_besides(&self, name: &str, fields: &Fields) -> Option<&'static str> {
        let is_checked = fields.number("continuity") == Some(1) || fields.flag("continuity-check") == Some(true);
        (is_checked || matches!(name, "CCR" | "test-continuity")).then_some("a speech circuit for the check tone")
    }

    fn bench(&self, setup: &Setup) -> Box<dyn Bench> {
        Box::new(NetworkBench::new(setup, Some(Box::new(exchanges::Exchanges::new(setup)))))
    }

    fn stratum(&self, frame: &[u8]) -> Stratum {
        match Level3.stratum(frame) {
            Stratum::Own if carrier(frame).is_none() => Stratum::Lower,
            stratum => stratum,
        }
    }

    fn accounts_for(&self, reason: &Reason, frame: &[u8], _: &Topology) -> bool {
        let message = carrier(frame).and_then(|carrier| parse(&carrier).ok());
        matches!((reason, message), (Reason::Tup(reason), Some(message)) if sketch::accounts_for(*reason, &message))
    }

    fn sketch(&self, frame: &[u8], previous: Option<&[u8]>, topology: &Topology) -> Sketch {
        carrier(frame).map_or_else(|| Level3.sketch(frame, previous, topology), |it| sketch::sketch(parse(&it)))
    }

    fn dissect(&self, frame: &[u8]) -> Dissection {
        level3::dissect(frame, ss7lab_wire::layers::payload)
    }
}
