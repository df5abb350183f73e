//! Decodes a message from any layer up, handing each payload to the layer above.

use crate::field::{Content, Dissection, Dissector, Layout};
use crate::mtp2::SignalUnit;
use crate::mtp3::{Message, Routed, Standard, service};
use crate::{hdlc, isup, mtp2, mtp3, omap, sccp, tcap, tup};

/// Where some octets begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    /// A signal unit, with or without its FCS.
    Mtp2,
    /// An SIO and a SIF.
    Mtp3,
    Sccp,
    Tcap,
}

impl Layer {
    pub const ALL: [Self; 4] = [Self::Mtp2, Self::Mtp3, Self::Sccp, Self::Tcap];

    pub fn dissect(self, octets: &[u8]) -> Dissection {
        let message = |message: &[u8]| Self::Mtp3.dissect(message);
        match self {
            Self::Mtp2 if has_fcs(octets) => mtp2::dissect(octets, message),
            Self::Mtp2 => mtp2::dissect_unit(octets, message),
            Self::Mtp3 => mtp3::dissect(octets, payload),
            Self::Sccp => sccp_message(Standard::Itu, octets),
            Self::Tcap => tcap_message(octets),
        }
    }
}

/// What follows a routing label.
pub fn payload(message: &Message) -> Dissection {
    let Message { ni, si, label, ref payload } = *message;
    user_part(
        Standard::Itu,
        Routed { ni, si, opc: label.opc.0.into(), dpc: label.dpc.0.into(), sls: label.sls, payload },
    )
}

/// What follows a routing label of any standard.
pub fn user_part(standard: Standard, routed: Routed<'_>) -> Dissection {
    match (routed.si, standard) {
        (service::SCCP, _) => sccp_message(standard, routed.payload),
        (service::ISUP, _) => isup::dissect(standard, routed.payload),
        (service::TUP, Standard::Itu) => tup::dissect(routed.sls, routed.payload),
        (_, Standard::Itu) | (service::TESTING, _) => mtp3::dissect_own(&routed.to_message()),
        (si, _) => {
            let management = foreign_management(standard, routed).map(|kind| kind.format().name);
            undecoded(management.or(service::name(si)).unwrap_or("Data"), routed.payload)
        }
    }
}

/// ANSI's management messages have ITU's headings, but fields of their own.
pub fn foreign_management(standard: Standard, routed: Routed<'_>) -> Option<mtp3::Kind> {
    let (si, heading) = match (standard, routed.si) {
        (Standard::Ansi, si @ ..service::SCCP) => (si.min(service::LINK_TEST), routed.payload.first()?),
        _ => return None,
    };
    mtp3::Kind::of_heading(si, *heading)
}

pub fn sccp_message(standard: Standard, octets: &[u8]) -> Dissection {
    sccp::dissect_as(standard, octets, |data| tcap::is_tcap(data).then(|| tcap_message(data)))
}

pub fn tcap_message(octets: &[u8]) -> Dissection {
    if tcap::is_ansi(octets) {
        return undecoded("ANSI TCAP", octets);
    }
    let mut found = tcap::dissect(octets);
    omap::annotate(octets, &mut found.fields);
    found
}

/// Octets that are named, and no more.
pub fn undecoded(label: &'static str, octets: &[u8]) -> Dissection {
    let mut walk = Dissector::new(octets);
    walk.octets(&Layout::new("", label, "", 0, "The lab does not decode this, and shows its octets."), octets.len());
    walk.finish()
}

/// A unit has an FCS if its last two octets check, or if the length indicator leaves just two over.
pub fn has_fcs(octets: &[u8]) -> bool {
    let fits = |unit: &[u8]| SignalUnit::parse(unit).is_ok();
    let without = octets.len().checked_sub(hdlc::FCS_OCTETS).map(|length| &octets[..length]);
    without.is_some_and(|unit| match (fits(unit), fits(octets)) {
        (true, false) => true,
        (false, true) => false,
        _ => hdlc::check_fcs(octets).is_some(),
    })
}

impl Dissection {
    /// What each key holds, with a key that comes again given all its values in order.
    pub fn by_key(&self) -> Vec<(&'static str, Vec<&Content>)> {
        let mut all: Vec<(_, Vec<_>)> = Vec::new();
        for field in self.walk().into_iter().filter(|field| !field.key.is_empty()) {
            match all.iter_mut().find(|(key, _)| *key == field.key) {
                Some((_, values)) => values.push(&field.content),
                None => all.push((field.key, vec![&field.content])),
            }
        }
        all
    }
}
