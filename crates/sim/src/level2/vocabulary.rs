//! The words of level 2 cards.

use std::sync::LazyLock;

use ss7lab_stack::mtp2::{Correction, Order, State};
use ss7lab_wire::mtp2::{self, HEADER};
use ss7lab_wire::time::Duration;

use crate::level::{About, Param, Term, Vocabulary};
use crate::setting::{Setting, setting};
use crate::site;
use crate::value::{Kind, Value};

/// The settings of level 2. A second range is that at 4.8 kbit/s (Q.703 §12.3).
pub static SETTINGS: &[Setting] = &[
    setting!(
        "mtp2.t1", mtp2.t1: Duration, "40s..50s" or "500s..600s",
        "How long to wait, after proving, for the far end to be ready."
    ),
    setting!("mtp2.t2", mtp2.t2: Duration, "5s..150s", "How long to send SIO with no answer."),
    setting!("mtp2.t3", mtp2.t3: Duration, "1s..1.5s", "How long to wait for SIN or SIE once aligned."),
    setting!("mtp2.t4n", mtp2.t4n: Duration, "7.5s..9.5s" or "100s..120s", "The normal proving period."),
    setting!("mtp2.t4e", mtp2.t4e: Duration, "400ms..600ms" or "6s..8s", "The emergency proving period."),
    setting!("mtp2.t5", mtp2.t5: Duration, "80ms..120ms", "The interval between SIBs while congested."),
    setting!("mtp2.t6", mtp2.t6: Duration, "3s..6s" or "8s..12s", "How long the far end may stay busy."),
    setting!("mtp2.t7", mtp2.t7: Duration, "500ms..2s" or "4s..6s", "How long an acknowledgement may take."),
    Setting {
        name: "mtp2.correction",
        help: "The method of error correction: basic, or preventive cyclic retransmission.",
        kind: Kind::Choice(&["basic", "pcr"]),
        legal: "",
        legal_when_slow: None,
        get: |config| Value::Word(if config.mtp2.correction == Correction::Pcr { "pcr" } else { "basic" }),
        set: |config, value| {
            config.mtp2.correction = if value.word() == Some("pcr") { Correction::Pcr } else { Correction::Basic }
        },
    },
    setting!(
        "mtp2.n1", mtp2.n1: (1, 65535), "1..127",
        "The most MSUs that may await acknowledgement. More than 127 acts as 127."
    ),
    setting!("mtp2.n2", mtp2.n2: (1, 1_000_000), "", "PCR: the unacknowledged octets that force a retransmission."),
    setting!(
        "mtp2.suerm-threshold", mtp2.suerm_threshold: (1, 1_000_000_000), "64" or "32",
        "The error count at which a proved link fails."
    ),
    setting!(
        "mtp2.suerm-leak", mtp2.suerm_leak: (1, 1_000_000_000), "256",
        "The units after which one error is forgotten."
    ),
    setting!("mtp2.tin", mtp2.tin: (1, 1_000_000), "4", "The errors that abort normal proving."),
    setting!("mtp2.tie", mtp2.tie: (1, 1_000_000), "1", "The errors that abort emergency proving."),
    setting!(
        "mtp2.proving-attempts", mtp2.proving_attempts: (1, 1_000_000), "5",
        "The aborted proving periods after which alignment fails."
    ),
    setting!(
        "mtp2.longest-sif", mtp2.longest_sif: (2, 4096), "272",
        "The longest signalling information field accepted, in octets."
    ),
    setting!(
        "mtp2.flush-after", mtp2.flush_after: Duration, "500ms..1.2s",
        "A processor outage this long ends with the old messages flushed."
    ),
    setting!(
        "mtp2.status-octets", mtp2.status_octets: (1, 2), "1..2",
        "The octets in the status field of each status unit sent."
    ),
    setting!(
        "mtp2.always-sio", mtp2.always_sio: Flag, "",
        "Send at least one SIO when started, even if the far end is heard first."
    ),
    setting!(
        "mtp2.accept-when-busy", mtp2.accept_when_busy: Flag, "",
        "While congested, accept MSUs and withhold only the acknowledgement."
    ),
    setting!(
        "mtp2.t6-on-any-sib", mtp2.t6_on_any_sib: Flag, "",
        "Start T6 at any SIB once proving has begun, even with no MSU outstanding."
    ),
];

pub(crate) const ORDERS: [(&str, Order, &str); 9] = [
    ("power-on", Order::PowerOn, "Switch the signalling terminal on, if it is off."),
    ("start", Order::Start, "Start the link, so that it begins to align."),
    ("stop", Order::Stop, "Take the link out of service."),
    ("set-emergency", Order::SetEmergency, "Set emergency, so that the link will align with the short proving period."),
    ("clear-emergency", Order::ClearEmergency, "Clear the emergency, so that the link will align normally."),
    ("set-lpo", Order::SetLocalOutage, "Begin a local processor outage."),
    ("clear-lpo", Order::ClearLocalOutage, "End the local processor outage."),
    ("congest", Order::Congest, "Make level 2 too busy to accept MSUs."),
    ("decongest", Order::Decongest, "Let level 2 accept MSUs again."),
];

pub(super) const READINGS: [Param; 9] = [
    Param::new("state", Kind::Choice(&State::NAMES), "Link state"),
    Param::new("rtb", Kind::COUNT, "MSUs awaiting acknowledgement"),
    Param::new("waiting", Kind::COUNT, "MSUs not yet sent"),
    Param::new("delivered", Kind::COUNT, "MSUs handed up"),
    Param::new("errors", Kind::COUNT, "Error rate monitor"),
    Param::new("octet-counting", Kind::FLAG, "Octet counting"),
    Param::new("lpo", Kind::FLAG, "Local processor outage"),
    Param::new("rpo", Kind::FLAG, "Remote processor outage"),
    Param::new("corrupted", Kind::COUNT, "Units corrupted by the line"),
];

const LONGEST_CRAFTED_SIF: u64 = 4096;
const MOST_FLAGS: u64 = 1000;
const MOST_ONES: u64 = 10_000;

fn message(kind: mtp2::Kind) -> Term {
    let own = match kind {
        mtp2::Kind::Msu => Some(Param::new(
            "len",
            Kind::Number { min: 2, max: LONGEST_CRAFTED_SIF },
            "Octets in the signalling information field.",
        )),
        mtp2::Kind::Aberrant => Some(Param::new("status", Kind::Number { min: 6, max: 7 }, "The status code.")),
        _ => None,
    };
    let crafts = [
        Param::new("fcs", Kind::Choice(&["good", "bad"]), "Whether the check bits are right."),
        Param::new("flags", Kind::Number { min: 1, max: MOST_FLAGS }, "How many flags follow the unit."),
        Param::new(
            "ones",
            Kind::Number { min: 7, max: MOST_ONES },
            "So many ones in the middle of the unit, with no zero inserted.",
        ),
    ];
    Term::new(kind.name(), kind.help(), Param::of_layouts(&HEADER).chain(own).chain(crafts))
}

pub(super) static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary {
    messages: mtp2::Kind::ALL
        .map(message)
        .into_iter()
        .chain([
            Term::new(
                "raw",
                "Any octets between flags, once. The FCS is added.",
                [Param::new("octets", Kind::Octets, "The octets, in hex.").bare().required()],
            ),
            Term::new(
                "bits",
                "Any bits at all, once.",
                [Param::new("bits", Kind::Bits, "The bits, in the order sent.").bare().required()],
            ),
        ])
        .collect(),
    commands: ORDERS
        .iter()
        .map(|(name, _, help)| Term::new(name, help, []))
        .chain([
            Term::new(
                "send-msu",
                "Give level 2 a test message to send, or several.",
                [
                    Param::new(Param::COUNT, Kind::Number { min: 1, max: 100_000 }, "How many. Also written xN."),
                    Param::new(
                        "len",
                        Kind::Number { min: 2, max: mtp2::LONGEST_SIF as u64 },
                        "Octets in each signalling information field.",
                    ),
                    Param::new(
                        "every",
                        Kind::Duration,
                        "The time between them. Without it they are all given at once.",
                    ),
                ],
            ),
            Term::new(
                "auto-ack",
                "Have a scripted point acknowledge each MSU that comes in order.",
                [Param::new("mode", Kind::Choice(&["on", "off"]), "On unless it says off.").bare()],
            ),
        ])
        .collect(),
    actions: Vec::new(),
    reports: Vec::new(),
    declarations: Vec::new(),
    readings: READINGS.map(|reading| (About::Point, reading)).into(),
    settings: SETTINGS
        .iter()
        .chain(site::SETTINGS.iter().filter(|it| ![site::LINK_CODES, site::CARRIER].contains(&it.name)))
        .collect(),
    givens: vec![
        Term::new("out-of-service", "Both ends have power and send SIOS.", []),
        Term::new("in-service", "The link is aligned and both ends send FISUs.", []),
        Term::new("power-off", "Neither end sends anything.", []),
    ],
    // Longer than any legal T2, and than proving at 4.8 kbit/s.
    deadline: Duration::from_secs(180),
    resolution_bits: 256,
});
