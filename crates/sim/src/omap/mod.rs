//! `level omap`: the network of `level tcap`, with OMAP at subsystem 4 of every point.

mod ledger;
mod survey;
mod user;
mod words;

use std::sync::LazyLock;

use ss7lab_stack::explain::Reason;
use ss7lab_view::Tone;
use ss7lab_wire::field::Dissection;
use ss7lab_wire::mtp3::{self, service};
use ss7lab_wire::omap::{Datum, Key, Message};
use ss7lab_wire::sccp::{self, subsystem};

pub use user::{Filter, Passage};

use crate::bench::Bench;
use crate::level::{Declaration, Level, Misdeclared, Sketch, Stratum, Vocabulary};
use crate::level3::{self, Level3, NetworkBench};
use crate::setup::Setup;
use crate::tcap::{LevelTcap, SccpUserPart, transaction_ids};
use crate::topology::Topology;
use crate::value::Fields;

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(words::vocabulary);

/// The message of OMAP that a message of level 3 carries.
fn carried(transfer: &mtp3::Message) -> Option<Message> {
    let unitdata = sccp::Message::parse(&transfer.payload).ok().filter(|_| transfer.si == service::SCCP)?;
    // The reply to an operation that was sent by hand goes to whichever subsystem that came from.
    let ends = [unitdata.called.ssn, unitdata.calling.ssn];
    let is_omap = matches!(unitdata.kind, sccp::Kind::Udt { .. }) && ends.contains(&Some(subsystem::OMAP));
    Message::from_tcap(&unitdata.data).filter(|_| is_omap)
}

fn sketch(Message { kind, values }: &Message, transfer: &mtp3::Message, topology: &Topology) -> Sketch {
    let word = |key: Key| {
        let (datum, name) = (values.get(key)?, key.name());
        let shown = datum.show(&|code| topology.name_of(code));
        match (key, datum) {
            (Key::Initiator | Key::Threshold | Key::TraceSent | Key::TitleType | Key::Period, _) => None,
            (_, Datum::Points(points)) if points.is_empty() => None,
            (_, Datum::Flag(on)) => on.then(|| name.into()),
            (Key::Dest | Key::Dests | Key::Title, _) => Some(format!("for {shown}")),
            (Key::Points | Key::Item | Key::Items | Key::About | Key::Why, _) => Some(shown),
            (_, Datum::Word(_) | Datum::Faults(_)) => Some(shown),
            _ => Some(format!("{name} {shown}")),
        }
    };
    let outcomes = [Key::Result, Key::Found, Key::Circuit].map(|key| values.word(key));
    let is_sound = outcomes.into_iter().flatten().all(|word| ["success", "sound"].contains(&word));
    let tcap =
        sccp::Message::parse(&transfer.payload).ok().and_then(|it| ss7lab_wire::tcap::Message::parse(&it.data).ok());
    let ids = tcap.iter().flat_map(transaction_ids);
    Sketch {
        label: kind.form().name.into(),
        detail: Vec::from_iter(kind.form().keys().filter_map(word).chain(ids)).join(" · "),
        tone: if is_sound { Tone::Message } else { Tone::Warning },
        help: kind.form().help,
    }
}

pub struct LevelOmap;

impl Level for LevelOmap {
    fn name(&self) -> &'static str {
        "omap"
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        &VOCABULARY
    }

    fn layer(&self) -> u8 {
        ss7lab_stack::omap::LAYER
    }

    fn topology(&self, declarations: &[Declaration]) -> Result<Topology, Misdeclared> {
        LevelTcap.topology(declarations)
    }

    fn preamble(&self, given: &str, fields: &Fields, topology: &Topology) -> String {
        Level3.preamble(given, fields, topology)
    }

    fn abnormality(&self, name: &str, fields: &Fields, count: Option<u64>) -> Option<&'static str> {
        LevelTcap.abnormality(name, fields, count)
    }

    fn bench(&self, setup: &Setup) -> Box<dyn Bench> {
        let upper = SccpUserPart::new(setup, vec![Box::new(user::Operations::new(setup))]);
        Box::new(NetworkBench::new(setup, Some(Box::new(upper))))
    }

    fn stratum(&self, frame: &[u8]) -> Stratum {
        LevelTcap.stratum(frame)
    }

    fn accounts_for(&self, reason: &Reason, frame: &[u8], topology: &Topology) -> bool {
        match level3::message_of(frame).and_then(|transfer| Some((carried(&transfer)?.kind, transfer.label.dpc))) {
            Some((kind, dpc)) => matches!(reason, Reason::Omap(reason) if reason.accounts_for(kind, dpc)),
            None => LevelTcap.accounts_for(reason, frame, topology),
        }
    }

    fn sketch(&self, frame: &[u8], previous: Option<&[u8]>, topology: &Topology) -> Sketch {
        match level3::message_of(frame).and_then(|transfer| Some((carried(&transfer)?, transfer))) {
            Some((message, transfer)) => sketch(&message, &transfer, topology),
            None => LevelTcap.sketch(frame, previous, topology),
        }
    }

    fn dissect(&self, frame: &[u8]) -> Dissection {
        LevelTcap.dissect(frame)
    }
}
