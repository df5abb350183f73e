//! The words of M2PA cards. They are level 2's wherever M2PA does the same.

use std::sync::LazyLock;

use ss7lab_stack::m2pa::{AssociationState, Recovery};
use ss7lab_stack::mtp2::{Indication, State};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m2pa::{self, HEADER, STATUS};
use ss7lab_wire::time::Duration;

use super::SETTINGS;
use crate::level::{About, Level, Param, Term, Vocabulary};
use crate::level2::Level2;
use crate::site;
use crate::value::Kind;

/// What a point can do to its association, as a message of a card.
pub(super) const CHANGES: [(&str, Parcel<'_>, &str); 3] = [
    ("ABORT", Parcel::Abort, "SCTP: the sender ends the association at once."),
    ("SHUTDOWN", Parcel::Shutdown, "SCTP: the sender ends the association, after all that it has sent."),
    ("RESTART", Parcel::Restart, "SCTP: the sender has begun afresh on the same addresses, with no state."),
];

pub(super) const RECOVERIES: [(&str, Recovery, &str); 2] = [
    ("flush", Recovery::Flush, "Flush the messages that the processor outage has held up."),
    ("continue", Recovery::Continue, "Have the messages that the processor outage has held up go on when it ends."),
];

const REPORTS: [(&str, &str); 4] = [
    ("in-service", "M2PA tells level 3 that the link is in service."),
    ("out-of-service", "M2PA tells level 3 that the link has failed, or could not be aligned."),
    ("remote-outage", "M2PA tells level 3 that the far end has a processor outage."),
    ("remote-recovered", "M2PA tells level 3 that the far end's processor outage is over."),
];

/// `None` for a message, which is only counted.
pub(super) fn report_of(indication: &Indication) -> Option<&'static str> {
    let place = match indication {
        Indication::InService => 0,
        Indication::OutOfService(_) => 1,
        Indication::RemoteOutage => 2,
        Indication::RemoteRecovered => 3,
        Indication::Message(_) => return None,
    };
    Some(REPORTS[place].0)
}

pub(super) const READINGS: [Param; 9] = [
    Param::new("state", Kind::Choice(&State::NAMES), "Link state"),
    Param::new("association", Kind::Choice(&AssociationState::NAMES), "Association"),
    Param::new("rtb", Kind::COUNT, "Messages awaiting acknowledgement"),
    Param::new("waiting", Kind::COUNT, "Messages not yet sent"),
    Param::new("delivered", Kind::COUNT, "Messages handed up"),
    Param::new("held", Kind::COUNT, "Messages received and buffered"),
    Param::new("lpo", Kind::FLAG, "Local processor outage"),
    Param::new("rpo", Kind::FLAG, "Remote processor outage"),
    Param::new("far-end-busy", Kind::FLAG, "Far end busy"),
];

const STREAM: Param = Param::new("stream", Kind::up_to(65_535), "The stream of the association: 0 or 1.");
const LONGEST_CRAFTED: u64 = 4096;

fn message(name: &'static str, help: &'static str, own: Option<Param>) -> Term {
    Term::new(name, help, own.into_iter().chain(Param::of_layouts(&HEADER)).chain([STREAM]))
}

fn messages() -> Vec<Term> {
    let size = |name, help| Param::new(name, Kind::up_to(LONGEST_CRAFTED), help);
    let known = m2pa::Kind::all().map(|kind| {
        let own = match kind {
            m2pa::Kind::Data => Some(size("len", "Octets in the signalling information field.")),
            _ => kind.is_proving().then(|| size("filler", "Octets of filler after the status.")),
        };
        message(kind.name(), kind.help(), own)
    });
    let octets = Param::new("octets", Kind::Octets, "The whole message, in hex.").bare().required();
    let others = [
        message("STATUS", "A Link Status whose status does not exist.", Param::of_layouts(&[STATUS]).next()),
        Term::new("raw", "Any octets, as one message of the association.", [octets, STREAM]),
    ];
    known.chain(others).chain(CHANGES.map(|(name, _, help)| Term::new(name, help, []))).collect()
}

pub(super) static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary {
    messages: messages(),
    commands: (Level2.vocabulary().commands.iter().cloned())
        .chain(RECOVERIES.map(|(name, _, help)| Term::new(name, help, [])))
        .chain([Term::new("abort-association", "Abort the link's SCTP association.", [])])
        .collect(),
    actions: Vec::new(),
    reports: REPORTS.map(|(name, help)| Term::new(name, help, [])).into(),
    declarations: Vec::new(),
    readings: READINGS.map(|reading| (About::Point, reading)).into(),
    settings: SETTINGS
        .iter()
        .chain(site::SETTINGS.iter().filter(|it| ![site::LINK_CODES, site::CARRIER].contains(&it.name)))
        .chain(site::ASSOCIATION_SETTINGS)
        .collect(),
    givens: vec![
        Term::new("out-of-service", "The association is up, and each end has sent OOS.", []),
        Term::new("in-service", "The link is aligned, and each end has sent RDY.", []),
        Term::new("power-off", "There is no association.", []),
    ],
    // Longer than any legal T2.
    deadline: Duration::from_secs(180),
    resolution_bits: 256,
});
