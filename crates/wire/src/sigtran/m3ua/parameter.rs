//! Parameters as tags and values (§3.2), and the values as types.

use super::{ErrorCode, Format, Malformed, Presence, Status, Tag, TrafficMode};
use crate::mtp3::{self, PointCode, Routed, WideMessage};
use crate::sigtran::number;

/// The tag and the length.
pub(super) const HEAD_OCTETS: usize = 4;

/// A point code, or a range of them (§3.4.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MaskedPoint {
    /// How many low bits may be anything.
    pub mask: u8,
    /// Of up to 24 bits.
    pub code: u32,
}

impl MaskedPoint {
    /// Whether `point` is this one, or in its range.
    pub fn covers(self, point: PointCode) -> bool {
        (self.code ^ u32::from(point.0)).checked_shr(self.mask.into()).unwrap_or(0) == 0
    }

    /// The one point that it names. `None` for a range, and for a code too wide for ITU's label.
    pub fn single(self) -> Option<PointCode> {
        PointCode::try_new(self.code.into()).ok().filter(|_| self.mask == 0)
    }
}

impl From<PointCode> for MaskedPoint {
    fn from(point: PointCode) -> Self {
        Self { mask: 0, code: point.0.into() }
    }
}

/// A tag and a value, which need not suit each other. Codes such as [`TrafficMode`] turn into one with `into`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parameter {
    pub tag: Tag,
    /// Without padding. The length field cannot tell more than [`Self::MAX_OCTETS`], and the rest is not sent.
    pub value: Vec<u8>,
}

impl Parameter {
    /// The longest value.
    pub const MAX_OCTETS: usize = u16::MAX as usize - HEAD_OCTETS;

    pub fn new(tag: Tag, value: impl Into<Vec<u8>>) -> Self {
        Self { tag, value: value.into() }
    }

    /// One number of 32 bits.
    pub fn number(tag: Tag, number: u32) -> Self {
        Self::new(tag, number.to_be_bytes())
    }

    /// A list of point codes, each with its mask.
    pub fn points(tag: Tag, points: &[MaskedPoint]) -> Self {
        let word = |point: &MaskedPoint| (u32::from(point.mask) << 24 | point.code & 0xff_ffff).to_be_bytes();
        Self { tag, value: points.iter().flat_map(word).collect() }
    }

    /// One that holds others.
    pub fn group(tag: Tag, inner: &Parameters) -> Self {
        let mut value = Vec::new();
        inner.write(&mut value);
        Self { tag, value }
    }

    /// The list must not be empty, if the parameter is to be legal.
    pub fn routing_contexts(contexts: &[u32]) -> Self {
        Self { tag: Tag::ROUTING_CONTEXT, value: contexts.iter().flat_map(|context| context.to_be_bytes()).collect() }
    }

    /// One destination, with no mask.
    pub fn affected(point: PointCode) -> Self {
        Self::points(Tag::AFFECTED_POINTS, &[point.into()])
    }

    /// DUPU's: the user part's service indicator, and the cause as in a UPU.
    pub fn user_cause(user: u16, cause: u16) -> Self {
        Self::number(Tag::USER_CAUSE, u32::from(cause) << 16 | u32::from(user))
    }

    /// Protocol Data, with a priority of 0.
    pub fn protocol_data(Routed { ni, si, opc, dpc, sls, payload }: Routed<'_>) -> Self {
        Self::new(Tag::PROTOCOL_DATA, [&opc.to_be_bytes(), &dpc.to_be_bytes(), &[si, ni, 0, sls], payload].concat())
    }

    /// The value as numbers of 32 bits. Octets left over are ignored.
    pub fn numbers(&self) -> impl Iterator<Item = u32> {
        self.value.chunks_exact(4).map(number)
    }

    /// The value as point codes with masks.
    pub fn masked_points(&self) -> impl Iterator<Item = MaskedPoint> {
        self.numbers().map(|word| MaskedPoint { mask: (word >> 24) as u8, code: word & 0xff_ffff })
    }

    /// The value as other parameters.
    pub fn inner(&self) -> Result<Parameters, Malformed> {
        Parameters::parse(&self.value)
    }
}

/// Protocol Data.
impl From<&mtp3::Message> for Parameter {
    fn from(message: &mtp3::Message) -> Self {
        Self::protocol_data(WideMessage::from(message).into())
    }
}

/// The parameters of a message, or those within a parameter, in the order in which they are sent.
///
/// An accessor reads the first with its tag, and gives `None` or an empty list if there is none that it can read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Parameters(pub Vec<Parameter>);

impl Parameters {
    /// The last one may lack its padding (§3.1.4).
    pub fn parse(mut octets: &[u8]) -> Result<Self, Malformed> {
        let mut all = Vec::new();
        while !octets.is_empty() {
            let head = octets.get(..HEAD_OCTETS).ok_or(Malformed::LeftOver(octets.len()))?;
            let (tag, length) = (Tag(number(&head[..2]) as u16), number(&head[2..]) as usize);
            all.push(Parameter::new(tag, octets.get(HEAD_OCTETS..length).ok_or(Malformed::ParameterLength(tag))?));
            octets = octets.get(length.next_multiple_of(4)..).unwrap_or_default();
        }
        Ok(Self(all))
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        for Parameter { tag, value } in &self.0 {
            let value = &value[..value.len().min(Parameter::MAX_OCTETS)];
            out.extend(tag.0.to_be_bytes());
            out.extend(((HEAD_OCTETS + value.len()) as u16).to_be_bytes());
            out.extend(value);
            out.resize(out.len().next_multiple_of(4), 0);
        }
    }

    /// Whether each of `format` that is there has a length that suits it, and none that is mandatory is missing.
    /// It does not look within a group, since a bad routing key is answered by a REG RSP and not an ERR.
    pub fn check(&self, format: Format) -> Result<(), Malformed> {
        for &(tag, presence) in format {
            if self.all(tag).any(|it| tag.shape().is_some_and(|shape| !shape.fits(it.value.len()))) {
                return Err(Malformed::ParameterLength(tag));
            }
            if presence != Presence::Optional && self.get(tag).is_none() {
                return Err(Malformed::Missing(tag));
            }
        }
        Ok(())
    }

    /// The first that `format` does not have, or has only once and is there again. §3 lets a receiver ignore it.
    pub fn unexpected(&self, format: Format) -> Option<Tag> {
        let is_expected = |tag: Tag| {
            format
                .iter()
                .any(|&(own, presence)| own == tag && (presence == Presence::Repeated || self.all(tag).count() == 1))
        };
        self.0.iter().map(|it| it.tag).find(|&tag| !is_expected(tag))
    }

    /// Appends a parameter.
    pub fn push(&mut self, parameter: impl Into<Parameter>) {
        self.0.push(parameter.into());
    }

    /// Takes out every one with this tag.
    pub fn remove(&mut self, tag: Tag) {
        self.0.retain(|it| it.tag != tag);
    }

    /// Puts it in place of the first with its tag, or else at the end.
    pub fn set(&mut self, parameter: impl Into<Parameter>) {
        let parameter = parameter.into();
        match self.0.iter_mut().find(|it| it.tag == parameter.tag) {
            Some(old) => *old = parameter,
            None => self.0.push(parameter),
        }
    }

    /// Every one with this tag.
    pub fn all(&self, tag: Tag) -> impl Iterator<Item = &Parameter> {
        self.0.iter().filter(move |it| it.tag == tag)
    }

    /// The first with this tag.
    pub fn get(&self, tag: Tag) -> Option<&Parameter> {
        self.all(tag).next()
    }

    /// The first 32 bits of its value.
    pub fn number(&self, tag: Tag) -> Option<u32> {
        self.get(tag)?.numbers().next()
    }

    pub fn routing_contexts(&self) -> Vec<u32> {
        self.get(Tag::ROUTING_CONTEXT).map(|it| it.numbers().collect()).unwrap_or_default()
    }

    pub fn affected_points(&self) -> Vec<MaskedPoint> {
        self.get(Tag::AFFECTED_POINTS).map(|it| it.masked_points().collect()).unwrap_or_default()
    }

    pub fn traffic_mode(&self) -> Option<TrafficMode> {
        self.number(Tag::TRAFFIC_MODE).map(TrafficMode)
    }

    pub fn error_code(&self) -> Option<ErrorCode> {
        self.number(Tag::ERROR_CODE).map(ErrorCode)
    }

    /// NTFY's.
    pub fn status(&self) -> Option<Status> {
        self.number(Tag::STATUS).map(Status)
    }

    pub fn asp_id(&self) -> Option<u32> {
        self.number(Tag::ASP_ID)
    }

    pub fn network_appearance(&self) -> Option<u32> {
        self.number(Tag::NETWORK_APPEARANCE)
    }

    /// DUPU's user part, and then its cause.
    pub fn user_cause(&self) -> Option<(u16, u16)> {
        self.number(Tag::USER_CAUSE).map(|word| (word as u16, (word >> 16) as u16))
    }

    pub fn congestion_level(&self) -> Option<u8> {
        self.number(Tag::CONGESTION).map(|word| word as u8)
    }

    pub fn concerned_destination(&self) -> Option<u32> {
        self.number(Tag::CONCERNED_DESTINATION).map(|word| word & 0xff_ffff)
    }

    /// Protocol Data as it stands, with point codes of any width.
    pub fn protocol_data(&self) -> Option<Routed<'_>> {
        let (head, payload) = self.get(Tag::PROTOCOL_DATA)?.value.split_first_chunk::<12>()?;
        let [.., si, ni, _, sls] = *head;
        Some(Routed { ni, si, opc: number(&head[..4]), dpc: number(&head[4..8]), sls, payload })
    }

    /// Protocol Data under ITU's label. The SLS keeps its low four bits, and any other field that does not fit is
    /// refused.
    pub fn mtp3_message(&self) -> Result<mtp3::Message, Malformed> {
        let routed = self.protocol_data().ok_or(Malformed::Missing(Tag::PROTOCOL_DATA))?;
        let message = mtp3::Message::try_from(WideMessage::from(Routed { sls: routed.sls & 0xf, ..routed }));
        message.ok().filter(|it| it.si < 16 && it.ni < 4).ok_or(Malformed::Value(Tag::PROTOCOL_DATA))
    }
}
