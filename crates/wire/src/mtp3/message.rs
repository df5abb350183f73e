//! Q.704 §2.2 and §14.2: the routing label, and the message that it heads.
//!
//! There is one type of each, whatever the width of its point codes. [`Label`] and [`Message`] have ITU's, and are
//! what a stack handles. [`WideLabel`] and [`WideMessage`] hold those of any standard, as a monitor must.

use super::{HEADER, HEADER_OCTETS, Management, ManagementError, PointCode, PointCodeTooWide, Standard};
use super::{WidePointCode, service};
use crate::{Octets, field};

/// A routing label whose point codes are of type `P`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RoutingLabel<P> {
    pub dpc: P,
    pub opc: P,
    /// In a message about a link, that link's code.
    pub sls: u8,
}

/// ITU's label.
pub type Label = RoutingLabel<PointCode>;
/// The label of any standard, or what M3UA sends in place of one.
pub type WideLabel = RoutingLabel<WidePointCode>;

/// What level 3 sees of an MSU, with point codes of type `P` and its payload held in a `D`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Msu<P, D> {
    /// The network indicator: 0 is international, and 2 national.
    pub ni: u8,
    /// The service indicator: one of [`service`].
    pub si: u8,
    pub label: RoutingLabel<P>,
    /// What follows the label.
    pub payload: D,
}

/// A message with ITU's label. It shares its payload, so a clone is cheap.
pub type Message = Msu<PointCode, Octets>;
/// A message of any standard, which borrows its payload from where [`Standard::parse`] found it.
///
/// ```
/// use ss7lab_wire::mtp3::{Message, Standard};
///
/// // SCCP, to 229-1-2 from 229-1-1, under ANSI's label.
/// let message = Standard::Ansi.parse(&[0x83, 2, 1, 229, 1, 1, 229, 7, 0x09]).unwrap();
/// assert_eq!(Standard::Ansi.point_name(message.label.dpc.0), "229-1-2");
/// // ITU's label cannot hold these codes, and they are never cut to fit.
/// assert!(Message::try_from(message).is_err());
/// ```
pub type WideMessage<'a> = Msu<WidePointCode, &'a [u8]>;

impl Message {
    /// Reads an MSU's SIO and SIF, under ITU's label. `None` if they end within the label.
    pub fn parse(octets: &[u8]) -> Option<Self> {
        Standard::Itu.parse(octets)?.try_into().ok()
    }

    /// The values of [`HEADER`].
    pub fn header(&self) -> [u64; 6] {
        let Label { dpc, opc, sls } = self.label;
        [self.si.into(), 0, self.ni.into(), dpc.0.into(), opc.0.into(), sls.into()]
    }

    /// The SIO and the SIF. Each number must fit its field of [`HEADER`], as those of a parsed message do.
    pub fn to_octets(&self) -> Octets {
        let mut octets = Vec::with_capacity(HEADER_OCTETS + self.payload.len());
        field::pack(&HEADER, self.header(), &mut octets);
        octets.extend_from_slice(&self.payload);
        octets.into()
    }

    /// The payload as one of level 3's own messages. `None` if it is for a user part.
    pub fn management(&self) -> Option<Result<Management, ManagementError>> {
        (self.si <= service::LINK_TEST).then(|| Management::parse(self.si, &self.payload))
    }
}

impl From<Label> for WideLabel {
    fn from(Label { dpc, opc, sls }: Label) -> Self {
        Self { dpc: dpc.into(), opc: opc.into(), sls }
    }
}

/// The SLS stays as it is, though ANSI's has eight bits and ITU's label carries the low four.
impl TryFrom<WideLabel> for Label {
    type Error = PointCodeTooWide;

    #[inline]
    fn try_from(WideLabel { dpc, opc, sls }: WideLabel) -> Result<Self, Self::Error> {
        Ok(Self { dpc: dpc.try_into()?, opc: opc.try_into()?, sls })
    }
}

impl<'a> From<&'a Message> for WideMessage<'a> {
    fn from(message: &'a Message) -> Self {
        Self { ni: message.ni, si: message.si, label: message.label.into(), payload: &message.payload }
    }
}

/// Copies the payload.
impl TryFrom<WideMessage<'_>> for Message {
    type Error = PointCodeTooWide;

    #[inline]
    fn try_from(WideMessage { ni, si, label, payload }: WideMessage<'_>) -> Result<Self, Self::Error> {
        Ok(Self { ni, si, label: label.try_into()?, payload: payload.into() })
    }
}

/// A [`WideMessage`] laid flat, with bare numbers, as in M3UA's protocol data. `into` turns either into the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Routed<'a> {
    pub ni: u8,
    pub si: u8,
    pub opc: u32,
    pub dpc: u32,
    pub sls: u8,
    pub payload: &'a [u8],
}

impl Routed<'_> {
    /// With the point codes cut to ITU's width. `Message::try_from` a [`WideMessage`] refuses instead.
    #[doc(hidden)]
    pub fn to_message(self) -> Message {
        let [dpc, opc] = [self.dpc, self.opc].map(|code| PointCode::new(code.into()));
        Message { ni: self.ni, si: self.si, label: Label { dpc, opc, sls: self.sls }, payload: self.payload.into() }
    }
}

impl<'a> From<Routed<'a>> for WideMessage<'a> {
    fn from(Routed { ni, si, opc, dpc, sls, payload }: Routed<'a>) -> Self {
        Self { ni, si, label: WideLabel { dpc: WidePointCode(dpc), opc: WidePointCode(opc), sls }, payload }
    }
}

impl<'a> From<WideMessage<'a>> for Routed<'a> {
    fn from(WideMessage { ni, si, label, payload }: WideMessage<'a>) -> Self {
        Self { ni, si, opc: label.opc.0, dpc: label.dpc.0, sls: label.sls, payload }
    }
}
