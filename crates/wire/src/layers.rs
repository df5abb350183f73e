//! Decodes a message from any layer up, handing each payload to the layer above.

use crate::field::{Content, Dissection};
use crate::mtp2::{Body, SignalUnit};
use crate::mtp3::{Message, service};
use crate::{hdlc, mtp2, mtp3, omap, sccp, tcap, tup};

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

    pub fn name(self) -> &'static str {
        ["mtp2", "mtp3", "sccp", "tcap"][self as usize]
    }

    pub fn dissect(self, octets: &[u8]) -> Dissection {
        let message = |message: &[u8]| Self::Mtp3.dissect(message);
        match self {
            Self::Mtp2 if has_fcs(octets) => mtp2::dissect(octets, message),
            Self::Mtp2 => {
                let mut frame = octets.to_vec();
                hdlc::append_fcs(&mut frame);
                let mut found = mtp2::dissect(&frame, message);
                found.fields.retain(|field| field.first_bit + field.bits <= octets.len() * 8);
                found
            }
            Self::Mtp3 => mtp3::dissect(octets, payload),
            Self::Sccp => sccp::dissect(octets, |data| tcap::is_tcap(data).then(|| Self::Tcap.dissect(data))),
            Self::Tcap => {
                let mut found = tcap::dissect(octets);
                omap::annotate(octets, &mut found.fields);
                found
            }
        }
    }

    /// One line, as `1 → 2 UDT Begin otid 01 · Invoke 1 (op 10)`.
    pub fn summary(self, octets: &[u8]) -> String {
        match self {
            Self::Mtp2 => {
                let unit = &octets[..octets.len() - if has_fcs(octets) { hdlc::FCS_OCTETS } else { 0 }];
                match SignalUnit::parse(unit) {
                    Ok(SignalUnit { body: Body::Message(message), .. }) => {
                        format!("MSU {}", Self::Mtp3.summary(&message))
                    }
                    Ok(unit) => unit.kind().name().into(),
                    Err(_) => "Damaged signal unit".into(),
                }
            }
            Self::Mtp3 => Message::parse(octets).map_or("Damaged message".into(), |message| {
                let what = match message.management() {
                    Some(management) => management.map_or("damaged management", |it| it.kind.format().name).into(),
                    None if message.si == service::SCCP => Self::Sccp.summary(&message.payload),
                    None if message.si == service::TUP => tup::Message::parse(message.label.sls, &message.payload)
                        .map_or("damaged TUP".into(), |it| format!("TUP {}", it.kind.name())),
                    None => service::name(message.si).map_or(format!("SI {}", message.si), Into::into),
                };
                format!("{} → {} {what}", message.label.opc, message.label.dpc)
            }),
            Self::Sccp => {
                let name = octets.first().and_then(|&code| sccp::type_name(code)).unwrap_or("Unknown SCCP message");
                let managed = sccp::Message::parse(octets).ok().and_then(|message| message.management()?.ok());
                match (managed, sccp::user_data(octets).filter(|data| tcap::is_tcap(data))) {
                    (Some(it), _) => format!("{name} {} for subsystem {} at {}", it.kind.name(), it.ssn, it.point),
                    (None, Some(data)) => format!("{name} {}", tcap::summary(data)),
                    (None, None) => name.into(),
                }
            }
            Self::Tcap => tcap::summary(octets),
        }
    }
}

/// What follows a routing label.
pub fn payload(message: &Message) -> Dissection {
    match message.si {
        service::SCCP => Layer::Sccp.dissect(&message.payload),
        service::TUP => tup::dissect(message.label.sls, &message.payload),
        _ => mtp3::dissect_own(message),
    }
}

/// It has one if its last two octets check, or if the length indicator leaves just two over.
fn has_fcs(octets: &[u8]) -> bool {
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
