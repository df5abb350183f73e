//! What a link wraps round a level 3 message.
//!
//! A trace, a capture and a real line each say which [`Framing`] their frames have, so that nothing above
//! the link need assume signal units.

use crate::field::Dissection;
use crate::hdlc::FCS_OCTETS;
use crate::mtp2;
use crate::mtp3::Message;

/// The format of the frames on a link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Framing {
    /// Signal units of Q.703, each with its FCS.
    #[default]
    Mtp2,
    /// An SIO and a SIF, with nothing round them.
    Mtp3,
}

impl Framing {
    /// For messages to the user, as in "the line carries …".
    pub fn name(self) -> &'static str {
        match self {
            Self::Mtp2 => "MTP2 signal units",
            Self::Mtp3 => "bare MTP3 messages",
        }
    }

    /// Its `LINKTYPE_` number in a pcap or pcapng file.
    pub fn link_type(self) -> u32 {
        match self {
            Self::Mtp2 => 140,
            Self::Mtp3 => 141,
        }
    }

    /// The octets that are the link's own, before a message and after it.
    pub fn overhead(self) -> (usize, usize) {
        match self {
            Self::Mtp2 => (mtp2::HEADER_OCTETS, FCS_OCTETS),
            Self::Mtp3 => (0, 0),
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

    /// The SIO and SIF. `None` for a frame that is the link's own business, such as a FISU. The FCS is not checked.
    pub fn content(self) -> Option<&'a [u8]> {
        match self.framing {
            Framing::Mtp2 => {
                let end = self.octets.len().checked_sub(FCS_OCTETS)?;
                // Q.703 §2.3.3: one or two octets are a status.
                self.octets.get(mtp2::HEADER_OCTETS..end).filter(|body| body.len() > 2)
            }
            Framing::Mtp3 => Some(self.octets),
        }
    }

    /// The level 3 message, unless there is none or it ends within its label.
    pub fn message(self) -> Option<Message> {
        Message::parse(self.content()?)
    }

    /// Every field, placed from the frame's first bit. `content` decodes the SIO and SIF.
    pub fn dissect(self, content: impl FnOnce(&[u8]) -> Dissection) -> Dissection {
        match self.framing {
            Framing::Mtp2 => mtp2::dissect(self.octets, content),
            Framing::Mtp3 => content(self.octets),
        }
    }
}
