//! Q.773 §5: the transaction portion.

use std::fmt;

use super::sequence::{Error, Fault, Sequence, small, understood};
use crate::ber::{self, Element, Form, Reader, Tag};
use crate::code::codes;
use crate::{Octets, hex};

pub(super) const OTID: Tag = Tag::of(0x48);
pub(super) const DTID: Tag = Tag::of(0x49);
pub(super) const CAUSE: Tag = Tag::of(0x4a);
pub(super) const DIALOGUE: Tag = Tag::of(0x6b);
pub(super) const COMPONENTS: Tag = Tag::of(0x6c);

codes! {
    /// Table 13: why the transaction sub-layer aborts.
    AbortCause {
        UNRECOGNIZED_MESSAGE_TYPE = 0 "unrecognized-message-type",
        UNRECOGNIZED_TRANSACTION_ID = 1 "unrecognized-transaction-id",
        BADLY_FORMATTED = 2 "badly-formatted-transaction-portion",
        INCORRECT = 3 "incorrect-transaction-portion",
        RESOURCE_LIMITATION = 4 "resource-limitation",
    }
}

/// Each is its tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Unidirectional = 0x61,
    Begin = 0x62,
    End = 0x64,
    Continue = 0x65,
    Abort = 0x67,
}

impl Kind {
    pub const ALL: [Self; 5] = [Self::Unidirectional, Self::Begin, Self::Continue, Self::End, Self::Abort];

    /// `None` for any other tag: an unrecognized message type.
    pub fn of(tag: Tag) -> Option<Self> {
        Self::ALL.into_iter().find(|&kind| Tag::of(kind as u8) == tag)
    }

    /// As Q.773 writes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unidirectional => "Unidirectional",
            Self::Begin => "Begin",
            Self::End => "End",
            Self::Continue => "Continue",
            Self::Abort => "Abort",
        }
    }

    /// A sentence for someone who does not know the protocol.
    pub fn help(self) -> &'static str {
        match self {
            Self::Unidirectional => "Carries components outside any transaction. Nothing answers it.",
            Self::Begin => "Opens a transaction, and gives the sender's ID for it.",
            Self::End => "Closes a transaction, and may carry its last components.",
            Self::Continue => "Keeps a transaction going. It has the IDs of both ends.",
            Self::Abort => "Breaks off a transaction, at the wish of a user or of TCAP itself.",
        }
    }

    /// Whether it must have an originating ID. Only such a message can be answered.
    pub fn has_otid(self) -> bool {
        matches!(self, Self::Begin | Self::Continue)
    }

    /// Whether it must have a destination ID, by which the receiver finds the transaction.
    pub fn has_dtid(self) -> bool {
        matches!(self, Self::Continue | Self::End | Self::Abort)
    }
}

/// One to four octets. IDs of different lengths are different.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TransactionId {
    length: u8,
    octets: [u8; 4],
}

impl TransactionId {
    /// `None` unless there are one to four octets.
    pub fn new(id: &[u8]) -> Option<Self> {
        let mut octets = [0; 4];
        octets.get_mut(..id.len()).filter(|_| !id.is_empty())?.copy_from_slice(id);
        Some(Self { length: id.len() as u8, octets })
    }

    /// As they go on the line, with any leading zeros.
    pub fn octets(&self) -> &[u8] {
        &self.octets[..self.length.into()]
    }
}

impl From<u32> for TransactionId {
    fn from(number: u32) -> Self {
        Self { length: 4, octets: number.to_be_bytes() }
    }
}

impl fmt::Display for TransactionId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&hex::plain(self.octets()))
    }
}

/// Whatever is given is encoded, so that a tester can send what its type does not allow.
///
/// ```
/// use ss7lab_wire::tcap::{self, Code, Component, Kind, Message};
///
/// let invoke = Component::Invoke { id: 1, linked: None, operation: Code::Local(45), parameter: [].into() };
/// let components = Some(invoke.to_octets().into());
/// let octets = Message { otid: Some(7.into()), components, ..Message::new(Kind::Begin) }.to_octets();
///
/// let portion = Message::parse(&octets).unwrap().components.unwrap();
/// assert_eq!(tcap::components(&portion).next(), Some(Ok(invoke)));
/// // The ID of a damaged message is salvaged, so that an Abort can go back.
/// assert_eq!(Message::parse(&octets[..10]).unwrap_err().otid, Some(7.into()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Message {
    pub kind: Kind,
    pub otid: Option<TransactionId>,
    pub dtid: Option<TransactionId>,
    pub cause: Option<AbortCause>,
    /// What is under tag 6B: user abort information in 1988, and the dialogue portion since.
    pub dialogue: Option<Octets>,
    /// The contents of the component portion.
    pub components: Option<Octets>,
}

/// What can be derived from a message whose transaction portion is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Damaged {
    pub kind: Option<Kind>,
    pub otid: Option<TransactionId>,
    pub dtid: Option<TransactionId>,
    pub error: Error,
}

impl Damaged {
    /// Q.772 §2.3.
    pub fn cause(&self) -> AbortCause {
        match self.kind {
            None => AbortCause::UNRECOGNIZED_MESSAGE_TYPE,
            Some(_) if self.error.fault.is_encoding() => AbortCause::BADLY_FORMATTED,
            Some(_) => AbortCause::INCORRECT,
        }
    }
}

impl Message {
    /// With no IDs and no portions, so the caller must add what its type requires.
    pub fn new(kind: Kind) -> Self {
        Self { kind, otid: None, dtid: None, cause: None, dialogue: None, components: None }
    }

    /// Reads a message of any edition.
    pub fn parse(octets: &[u8]) -> Result<Self, Damaged> {
        Self::parse_as(octets, true)
    }

    /// Without `dialogue_portion`, tag 6B is allowed only where 1988 has it: in an Abort.
    pub fn parse_as(octets: &[u8], dialogue_portion: bool) -> Result<Self, Damaged> {
        Self::read(octets, dialogue_portion).map_err(|error| {
            let outer = Reader::new(octets).next().and_then(Result::ok);
            let id = |tag| {
                let found = outer?.children().flatten().find(|it| it.tag == tag && it.damage.is_none())?;
                TransactionId::new(found.contents)
            };
            Damaged { kind: outer.and_then(|outer| Kind::of(outer.tag)), otid: id(OTID), dtid: id(DTID), error }
        })
    }

    fn read(octets: &[u8], dialogue_portion: bool) -> Result<Self, Error> {
        let mut reader = Reader::new(octets);
        let outer = reader.next().ok_or(Error::at(0, Fault::Missing("message type")))??;
        let kind = Kind::of(outer.tag).ok_or(Error::at(0, Fault::UnknownType(outer.tag.first_octet(), "message")))?;
        let mut within = Sequence::within(&outer.intact()?);
        if !reader.rest().is_empty() {
            return Err(Error::at(reader.offset(), Fault::Trailing));
        }
        let mut message = Self::new(kind);
        let id = |element: &Element<'_>| TransactionId::new(element.contents);
        if kind.has_otid() {
            message.otid = Some(within.value("originating transaction ID", &[OTID], id)?);
        }
        if kind.has_dtid() {
            message.dtid = Some(within.value("destination transaction ID", &[DTID], id)?);
        }
        if let Some(cause) = within.next_if(|tag| tag == CAUSE && kind == Kind::Abort)? {
            message.cause = Some(AbortCause(understood(&cause, "P-Abort cause", small)?));
        } else if dialogue_portion || kind == Kind::Abort {
            message.dialogue = within.optional(DIALOGUE)?.map(|portion| portion.contents.into());
        }
        let components = match kind {
            Kind::Unidirectional => Some(within.required("component portion", |tag| tag == COMPONENTS)?),
            Kind::Abort => None,
            _ => within.optional(COMPONENTS)?,
        };
        message.components = components.map(|portion| portion.contents.into());
        within.finish().map(|()| message)
    }

    /// With the shortest form of each length.
    pub fn to_octets(&self) -> Vec<u8> {
        self.to_octets_in(Form::Shortest)
    }

    /// With `form` for the lengths of the message and of its portions.
    pub fn to_octets_in(&self, form: Form) -> Vec<u8> {
        let mut body = Vec::new();
        for (tag, id) in [(OTID, self.otid), (DTID, self.dtid)] {
            id.inspect(|id| Form::Shortest.write(tag, id.octets(), &mut body));
        }
        self.cause.inspect(|cause| Form::Shortest.write(CAUSE, &ber::integer(cause.0.into()), &mut body));
        for (tag, portion) in [(DIALOGUE, &self.dialogue), (COMPONENTS, &self.components)] {
            portion.as_ref().inspect(|portion| form.write(tag, portion, &mut body));
        }
        let mut out = Vec::with_capacity(body.len() + 4);
        form.write(Tag::of(self.kind as u8), &body, &mut out);
        out
    }
}
