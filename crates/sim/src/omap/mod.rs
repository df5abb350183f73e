//! `level omap`: the network of `level tcap`, with OMAP at subsystem 4 of every point.

mod bearing;
mod measurements;
mod survey;
mod user;
mod words;

use std::sync::LazyLock;

use ss7lab_stack::explain::Reason;
use ss7lab_view::Tone;
use ss7lab_wire::mtp3::{self, service};
use ss7lab_wire::omap::{Datum, Key, Message};
use ss7lab_wire::sccp::{self, subsystem};

pub use user::{Filter, Passage};

use crate::bearing::{Bearing, Inquiry};
use crate::level::{Sketch, Vocabulary};
use crate::protocol::Protocol;
use crate::service::UserPart;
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

/// OMAP, with the SCCP and TCAP that it uses.
pub struct LevelOmap;

impl Protocol for LevelOmap {
    fn name(&self) -> &'static str {
        "omap"
    }

    fn layer(&self) -> u8 {
        ss7lab_stack::omap::LAYER
    }

    fn services(&self) -> &'static [u8] {
        &[service::SCCP]
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        &VOCABULARY
    }

    fn user_parts(&self, setup: &Setup) -> Vec<Box<dyn UserPart>> {
        vec![Box::new(SccpUserPart::new(setup, vec![Box::new(user::Operations::new(setup))]))]
    }

    fn draw(&self, transfer: &mtp3::Message, topology: &Topology) -> Sketch {
        match carried(transfer) {
            Some(message) => sketch(&message, transfer, topology),
            None => LevelTcap.draw(transfer, topology),
        }
    }

    fn is_cause(&self, reason: &Reason, transfer: &mtp3::Message) -> bool {
        // A ladder asks this of many reasons for each message, so the message is read only if the reason may fit.
        match reason {
            Reason::Omap(it) => carried(transfer).is_some_and(|sent| it.accounts_for(sent.kind, transfer.label.dpc)),
            _ => LevelTcap.is_cause(reason, transfer) && carried(transfer).is_none(),
        }
    }

    fn abnormality(&self, name: &str, fields: &Fields) -> Option<&'static str> {
        LevelTcap.abnormality(name, fields)
    }

    fn bearing(&self, inquiry: Inquiry<'_>, point: usize, reason: &Reason) -> Option<Bearing> {
        let Reason::Omap(reason) = reason else { return None };
        bearing::operations(inquiry.reading, reason).filter(|_| inquiry.is_at(point))
    }

    fn shared_settings(&self) -> &'static [&'static str] {
        &["omap.d"]
    }

    fn common_fields(&self) -> &'static [&'static str] {
        &["found"]
    }
}
