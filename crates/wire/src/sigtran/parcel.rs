//! What an SCTP association gives its user, and takes from it (RFC 9260 §11).

use crate::Octets;

/// A message on a stream, or a change in the association that carries it.
///
/// The lab has no SCTP of its own, so this is all that it sees of one. In a trace and on a real line a parcel is a
/// frame: an octet for its kind, two for the stream, and then the message or the cause.
///
/// ```
/// use ss7lab_wire::sigtran::Parcel;
///
/// let aspup = Parcel::Message { stream: 0, octets: &[1, 0, 3, 1, 0, 0, 0, 8] };
/// assert_eq!(Parcel::read(&aspup.to_frame()), Some(aspup));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parcel<'a> {
    /// One whole message of the adaptation layer. It may hold anything.
    Message { stream: u16, octets: &'a [u8] },
    /// The sender is willing to be associated, by connecting or by listening, until the association next ends.
    Open,
    /// The association is established.
    Up,
    /// The far end has begun afresh, and has lost all its state. The association stays.
    Restart,
    /// The sender ends it, after all that it has sent.
    Shutdown,
    /// The sender ends it at once.
    Abort,
    /// It has ended by neither end's choice, for this cause.
    Lost(&'a str),
    /// It could not be established, for this cause.
    Refused(&'a str),
}

impl<'a> Parcel<'a> {
    /// What a frame has before the message. These octets are never on the wire.
    pub const ENVELOPE_OCTETS: usize = 3;

    /// `None` for a frame that [`Self::to_frame`] cannot have made.
    pub fn read(frame: &'a [u8]) -> Option<Self> {
        let (&[kind, high, low], body) = frame.split_first_chunk()?;
        Some(match kind {
            0 => Self::Message { stream: u16::from_be_bytes([high, low]), octets: body },
            1 => Self::Open,
            2 => Self::Up,
            3 => Self::Restart,
            4 => Self::Shutdown,
            5 => Self::Abort,
            6 => Self::Lost(str::from_utf8(body).ok()?),
            7 => Self::Refused(str::from_utf8(body).ok()?),
            _ => return None,
        })
    }

    /// The serial protocol carries these frames, so the codes of the kinds are fixed.
    pub fn to_frame(self) -> Octets {
        let (kind, stream, body) = match self {
            Self::Message { stream, octets } => (0, stream, octets),
            Self::Open => (1, 0, &[][..]),
            Self::Up => (2, 0, &[][..]),
            Self::Restart => (3, 0, &[][..]),
            Self::Shutdown => (4, 0, &[][..]),
            Self::Abort => (5, 0, &[][..]),
            Self::Lost(why) => (6, 0, why.as_bytes()),
            Self::Refused(why) => (7, 0, why.as_bytes()),
        };
        [&[kind][..], &stream.to_be_bytes(), body].concat().into()
    }

    /// The adaptation layer's message, if it is one.
    pub fn message(self) -> Option<&'a [u8]> {
        if let Self::Message { octets, .. } = self { Some(octets) } else { None }
    }

    /// Whether there is no association after it.
    pub fn is_ending(self) -> bool {
        matches!(self, Self::Shutdown | Self::Abort | Self::Lost(_) | Self::Refused(_))
    }
}
