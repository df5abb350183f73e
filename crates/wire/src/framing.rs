//! What a link wraps round a level 3 message.
//!
//! A trace, a capture and a real line each say which [`Framing`] their frames have, so that nothing above
//! the link need assume signal units.

use crate::field::Dissection;
use crate::hdlc::FCS_OCTETS;
use crate::mtp2;
use crate::mtp3::{self, Message, Standard, WideMessage};
use crate::sigtran::{Adaptation, Parcel, Payload};

/// The format of the frames on a link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Framing {
    /// Signal units of Q.703, each with its FCS.
    #[default]
    Mtp2,
    /// An SIO and a SIF, with nothing round them.
    Mtp3,
    /// [`Parcel`]s of an association that carries M2PA.
    M2pa,
    /// [`Parcel`]s of one that carries M3UA.
    M3ua,
}

impl Framing {
    /// For messages to the user, as in "the line carries …".
    pub fn name(self) -> &'static str {
        match self {
            Self::Mtp2 => "MTP2 signal units",
            Self::Mtp3 => "bare MTP3 messages",
            Self::M2pa => "M2PA",
            Self::M3ua => "M3UA",
        }
    }

    /// `None` unless its frames are [`Parcel`]s.
    pub fn adaptation(self) -> Option<Adaptation> {
        match self {
            Self::Mtp2 | Self::Mtp3 => None,
            Self::M2pa => Some(Adaptation::M2pa),
            Self::M3ua => Some(Adaptation::M3ua),
        }
    }

    /// Its `LINKTYPE_` number in a pcap or pcapng file. A parcel goes there within an IP packet.
    pub fn link_type(self) -> u32 {
        match self {
            Self::Mtp2 => 140,
            Self::Mtp3 => 141,
            Self::M2pa | Self::M3ua => 101,
        }
    }

    /// The octets that are the link's own, before a message and after it.
    pub fn overhead(self) -> (usize, usize) {
        match self {
            Self::Mtp2 => (mtp2::HEADER_OCTETS, FCS_OCTETS),
            Self::Mtp3 => (0, 0),
            Self::M2pa | Self::M3ua => (Parcel::ENVELOPE_OCTETS, 0),
        }
    }

    /// Whether a frame goes as bits between flags, so that it has a picture on the line.
    pub fn is_hdlc(self) -> bool {
        self == Self::Mtp2
    }
}

/// The octets that crossed a link, and how to read them. They may be damaged in any way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    pub framing: Framing,
    pub octets: &'a [u8],
}

impl<'a> Frame<'a> {
    /// A signal unit with its FCS.
    pub fn mtp2(octets: &'a [u8]) -> Self {
        Self { framing: Framing::Mtp2, octets }
    }

    /// `None` on a link that is no association.
    pub fn parcel(self) -> Option<Parcel<'a>> {
        self.framing.adaptation().and_then(|_| Parcel::read(self.octets))
    }

    /// What a monitor on the link would see. Of a parcel, that is its message, or nothing.
    pub fn on_wire(self) -> &'a [u8] {
        match self.framing.adaptation() {
            Some(_) => self.parcel().and_then(Parcel::message).unwrap_or_default(),
            None => self.octets,
        }
    }

    /// The SIO and SIF. `None` for a frame that is the link's own business, such as a FISU, and for all of M3UA's,
    /// which have neither. The FCS is not checked.
    pub fn content(self) -> Option<&'a [u8]> {
        match self.framing {
            Framing::Mtp2 => {
                let end = self.octets.len().checked_sub(FCS_OCTETS)?;
                // Q.703 §2.3.3: one or two octets are a status.
                self.octets.get(mtp2::HEADER_OCTETS..end).filter(|body| body.len() > 2)
            }
            Framing::Mtp3 => Some(self.octets),
            Framing::M2pa => match Adaptation::M2pa.parse(self.on_wire()).payload {
                Payload::Msu(msu) => Some(msu),
                _ => None,
            },
            Framing::M3ua => None,
        }
    }

    /// The level 3 message, unless there is none, it ends within its label, or its point codes are wider than ITU's.
    pub fn message(self) -> Option<Message> {
        if self.framing != Framing::M3ua {
            return Message::parse(self.content()?);
        }
        let Payload::Routed(routed) = Adaptation::M3ua.parse(self.on_wire()).payload else { return None };
        WideMessage::from(routed).try_into().ok()
    }

    /// Every field, placed from the first bit of [`Self::on_wire`]. `payload` decodes what follows the routing label.
    pub fn dissect(self, payload: impl FnOnce(&Message) -> Dissection) -> Dissection {
        match self.framing.adaptation() {
            Some(_) if self.parcel().is_some_and(|parcel| parcel.message().is_none()) => Dissection::default(),
            Some(adaptation) => adaptation
                .dissect(Standard::Itu, self.on_wire(), |_| self.message().as_ref().map(payload).unwrap_or_default()),
            None if self.framing.is_hdlc() => mtp2::dissect(self.octets, |content| mtp3::dissect(content, payload)),
            None => mtp3::dissect(self.octets, payload),
        }
    }
}
