//! What the words of level 3 come to on each kind of link.

use ss7lab_stack::site::Carrier;
use ss7lab_wire::mtp3::Format;

use crate::level::Demand;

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
        (_, Demand::Command("misbehave")) => Some("has none of the signal units that `misbehave` gets wrong"),
        _ => None,
    }
}
