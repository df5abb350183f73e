//! What a card sees of the parcels that one end sends.

use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m2pa::{Fsn, HEADER, Kind, Malformed, Message, STATUS_STREAM, header_of};

use super::vocabulary::CHANGES;
use crate::bench::Weight;
use crate::value::{Fields, Value};

/// A parcel as a line names it. `None` for what neither end has sent, such as the loss of the association.
pub(super) fn describe(parcel: Parcel<'_>) -> Option<(&'static str, Fields)> {
    let Parcel::Message { stream, octets } = parcel else {
        return CHANGES.iter().find(|(_, change, _)| *change == parcel).map(|(name, ..)| (*name, Fields::default()));
    };
    let header = HEADER.iter().zip(header_of(octets).into_iter().flatten()).filter(|(it, _)| !it.name.is_empty());
    let mut fields = Fields(header.map(|(layout, value)| (layout.name, Value::Number(value))).collect());
    fields.push("stream", Value::Number(stream.into()));
    let (name, own) = match Message::parse(octets).map(|it| it.body) {
        Ok(body) if body.kind == Kind::Data => (body.kind.name(), Some(("len", Value::count(body.octets.len() - 1)))),
        Ok(body) => (body.kind.name(), body.kind.is_proving().then(|| ("filler", Value::count(body.octets.len())))),
        Err(Malformed::Status(status)) => ("STATUS", Some(("status", Value::Number(status.into())))),
        Err(_) => ("raw", Some(("octets", Value::Octets(octets.into())))),
    };
    fields.0.extend(own);
    Some((name, fields))
}

/// What one end has said, and may say again without that being news (RFC 4165 §4.1.3 to §4.1.6).
#[derive(Clone, Debug, Default)]
pub(super) struct Standing {
    alignment: Option<Kind>,
    has_outage: bool,
    is_busy: bool,
    /// The BSN of its last User Data.
    bsn: Option<Fsn>,
}

impl Standing {
    /// Takes each of that end's parcels in turn, and each change in the association.
    pub(super) fn weigh(&mut self, parcel: Parcel<'_>) -> Weight {
        let Parcel::Message { stream, octets } = parcel else {
            *self = Self::default();
            return Weight::Binding;
        };
        let Ok(message) = Message::parse(octets) else { return Weight::Binding };
        let is_echo = match message.kind() {
            Kind::ProcessorOutage => std::mem::replace(&mut self.has_outage, true),
            Kind::Busy => std::mem::replace(&mut self.is_busy, true),
            Kind::ProcessorRecovered | Kind::BusyEnded => {
                *(if message.kind() == Kind::BusyEnded { &mut self.is_busy } else { &mut self.has_outage }) = false;
                false
            }
            kind @ (Kind::Data | Kind::Acknowledgement) => {
                self.bsn.replace(message.bsn).unwrap_or(Fsn::INITIAL) == message.bsn && kind != Kind::Data
            }
            Kind::Ready if stream != STATUS_STREAM => false,
            kind if self.alignment == Some(kind) => true,
            Kind::Ready => {
                self.alignment = Some(Kind::Ready);
                false
            }
            kind => {
                *self = Self { alignment: Some(kind), ..Self::default() };
                false
            }
        };
        if is_echo { Weight::Echo } else { Weight::Binding }
    }
}
