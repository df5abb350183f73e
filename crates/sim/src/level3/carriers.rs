//! What the words of level 3 come to on each kind of link.

use ss7lab_stack::site::Carrier;
use ss7lab_wire::mtp3::{Format, Message};
use ss7lab_wire::sigtran::m2pa::Kind;

use crate::level::Demand;
use crate::network::M2paMisconduct;

/// The items of Q.791 that nothing on an M3UA link can add to.
const OF_MTP_ALONE: [&str; 17] = [
    "1.3", "1.4", "1.5", "1.6", "1.7", "1.8", "1.9", "1.10", "1.11", "3.6", "3.7", "3.8", "3.9", "3.10", "3.11", "4.5",
    "4.6",
];

/// RFC 4165 §4.2.3: a link that counts in 24 bits changes over by XCO and XCA.
pub(super) fn stands_for(message: &'static str, carrier: Carrier) -> &'static str {
    match Format::named(message) {
        Some(format) if carrier == Carrier::M2pa => format.kind.extended_format().name,
        _ => message,
    }
}

pub(super) fn lack_of(carrier: Carrier, demand: Demand<'_>) -> Option<&'static str> {
    match (carrier, demand) {
        (Carrier::Mtp2, _) => None,
        (Carrier::M2pa, Demand::Word("abnormal-fib")) => Some("has no FIB"),
        (Carrier::M2pa, Demand::Word("SIPO")) => Some("cannot feign a processor outage: use `set-lpo`"),
        (Carrier::M2pa, _) => None,
        (_, Demand::Command("misbehave")) => Some("has none of the signal units that `misbehave` gets wrong"),
        (Carrier::M3ua, Demand::Command("inhibit" | "uninhibit")) => Some("has no inhibiting"),
        (Carrier::M3ua, Demand::Command("set-lpo" | "clear-lpo")) => Some("has no processor outage"),
        (Carrier::M3ua, Demand::Command("congest" | "decongest") | Demand::Reading("level2" | "stale-fsn")) => {
            Some("has no level 2")
        }
        (Carrier::M3ua, Demand::Reading(item)) if OF_MTP_ALONE.contains(&item) => {
            Some("has none of the signal units, changeover messages, queues or TFPs that the item counts")
        }
        (Carrier::M3ua, Demand::Message(name)) if Format::named(name).is_some() => {
            Some("carries none of level 3's own messages")
        }
        (Carrier::M3ua, Demand::Octets("raw", octets)) => Message::parse(octets)
            .is_none_or(|message| message.management().is_some())
            .then_some("carries only a user part's message, with its whole label"),
        _ => None,
    }
}

/// M2PA's counterpart of what `misbehave` is given.
pub(super) fn m2pa_misconduct(with: &str) -> Option<M2paMisconduct> {
    Some(match with {
        "abnormal-bsn" => M2paMisconduct::AbnormalBsn,
        "no-acknowledgement" => M2paMisconduct::NoAcknowledgement,
        "SIO" => M2paMisconduct::Status(Kind::Alignment),
        "SIN" => M2paMisconduct::Status(Kind::ProvingNormal),
        "SIE" => M2paMisconduct::Status(Kind::ProvingEmergency),
        "SIOS" => M2paMisconduct::Status(Kind::OutOfService),
        _ => return None,
    })
}
