//! Q.782 §2.3: the messages of test traffic.

use crate::Octets;
use crate::field::{self, Layout};

pub(super) const FIELDS: [Layout; 2] = [
    Layout::new(
        "",
        "Number",
        "",
        32,
        "Counts the messages of one flow, so that the receiver can find loss, duplication and disorder.",
    ),
    Layout::new("", "Length", "", 16, "The octets of filler."),
];

/// What follows the label under [`service::TESTING`](super::service::TESTING).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TestMessage<'a> {
    pub number: u32,
    pub filler: &'a [u8],
}

impl<'a> TestMessage<'a> {
    /// The number and the length.
    pub const OVERHEAD: usize = 6;

    /// `None` unless the filler has the length that the message gives.
    pub fn parse(payload: &'a [u8]) -> Option<Self> {
        let [number, length] = field::unpack(&FIELDS, payload)?;
        let filler = &payload[Self::OVERHEAD..];
        (filler.len() as u64 == length).then_some(Self { number: number as u32, filler })
    }

    /// The number, the filler's length and the filler. The caller keeps it short enough for an MSU.
    pub fn to_payload(self) -> Octets {
        let mut payload = Vec::with_capacity(Self::OVERHEAD + self.filler.len());
        field::pack(&FIELDS, [self.number.into(), self.filler.len() as u64], &mut payload);
        payload.extend_from_slice(self.filler);
        payload.into()
    }
}
