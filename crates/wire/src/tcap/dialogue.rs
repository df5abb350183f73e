//! Q.773 (1993) §4.2.3: the dialogue portion, by which two users agree on an application context.

use super::sequence::{Error, Sequence, small};
use crate::Octets;
use crate::ber::{self, Element, Oid, Reader, Tag, element};
use crate::code::codes;

/// 0.0.17.773.1.1.1 and 0.0.17.773.1.2.1: the abstract syntaxes of the two kinds of dialogue.
pub(super) const STRUCTURED: [u8; 7] = [0x00, 0x11, 0x86, 0x05, 0x01, 0x01, 0x01];
pub(super) const UNSTRUCTURED: [u8; 7] = [0x00, 0x11, 0x86, 0x05, 0x01, 0x02, 0x01];

const SINGLE_TYPE: Tag = Tag::of(0xa0);
const REQUEST: Tag = Tag::of(0x60);
const RESPONSE: Tag = Tag::of(0x61);
const ABORT: Tag = Tag::of(0x64);
const VERSION: Tag = Tag::of(0x80);
const SOURCE: Tag = Tag::of(0x80);
const CONTEXT: Tag = Tag::of(0xa1);
const RESULT: Tag = Tag::of(0xa2);
const DIAGNOSTIC: Tag = Tag::of(0xa3);
const BY_USER: Tag = Tag::of(0xa1);
const BY_PROVIDER: Tag = Tag::of(0xa2);
const INFORMATION: Tag = Tag::of(0xbe);

codes! {
    /// Why a response is as it is. The provider's codes have the top bit set.
    Diagnostic {
        NULL = 0 "null",
        NO_REASON = 1 "no-reason-given",
        CONTEXT_NOT_SUPPORTED = 2 "context-not-supported",
        PROVIDER_NULL = 0x80 "provider-null",
        PROVIDER_NO_REASON = 0x81 "provider-no-reason-given",
        NO_COMMON_PORTION = 0x82 "no-common-dialogue-portion",
    }
}

impl Diagnostic {
    /// Whether TCAP decided, and not its user.
    pub fn is_of_provider(self) -> bool {
        self.0 & Self::PROVIDER_NULL.0 != 0
    }
}

/// The four dialogue control PDUs of the 1993 edition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pdu {
    /// AARQ.
    Request { context: Oid },
    /// AARE.
    Response { context: Oid, accepted: bool, diagnostic: Diagnostic },
    /// ABRT.
    Abort { by_provider: bool },
    /// AUDT.
    Unidirectional { context: Oid },
}

/// A dialogue portion in TCAP's own abstract syntax.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dialogue {
    pub pdu: Pdu,
    /// The first eight protocol version bits, with version 1 at the top. Left out, they mean version 1.
    pub version: Option<u8>,
    /// The user's own EXTERNAL elements.
    pub information: Option<Octets>,
}

impl Dialogue {
    pub const VERSION_1: u8 = 0x80;

    /// It offers version 1, unless it is an ABRT, which has no version field.
    pub fn new(pdu: Pdu, information: Option<Octets>) -> Self {
        Self { version: (!matches!(pdu, Pdu::Abort { .. })).then_some(Self::VERSION_1), pdu, information }
    }

    /// True also when the field is left out, since that is its default.
    pub fn offers_version_1(&self) -> bool {
        self.version.is_none_or(|bits| bits & Self::VERSION_1 != 0)
    }

    /// The application context name, which only an ABRT lacks.
    pub fn context(&self) -> Option<&Oid> {
        match &self.pdu {
            Pdu::Request { context } | Pdu::Response { context, .. } | Pdu::Unidirectional { context } => Some(context),
            Pdu::Abort { .. } => None,
        }
    }

    /// Reads what is under tag 6B. `None` if it is the user's own, and names neither dialogue syntax.
    pub fn parse(portion: &[u8]) -> Option<Result<Self, Error>> {
        Self::read(Reader::new(portion))
    }

    pub(super) fn read(portion: Reader<'_>) -> Option<Result<Self, Error>> {
        external(portion.clone()).map(|(external, syntax)| {
            ber::check(portion.clone())?;
            let (mut outer, mut within) = (Sequence::new(portion), Sequence::within(&external));
            outer.optional(Tag::EXTERNAL).and(within.optional(Tag::OID))?;
            let mut holder = Sequence::within(&within.required("dialogue PDU", |tag| tag == SINGLE_TYPE)?);
            let is_known = |tag| tag == REQUEST || syntax == STRUCTURED && (tag == RESPONSE || tag == ABORT);
            let dialogue = Self::read_pdu(&holder.required("dialogue PDU", is_known)?, syntax == STRUCTURED)?;
            holder.finish().and(within.finish()).and(outer.finish()).map(|()| dialogue)
        })
    }

    fn read_pdu(pdu: &Element<'_>, structured: bool) -> Result<Self, Error> {
        let mut within = Sequence::within(pdu);
        let version = within.next_if(|tag| tag == VERSION && pdu.tag != ABORT)?;
        let version = version.map(|bits| bits.contents.get(1).copied().unwrap_or(0));
        let mut context = || {
            within.value("application context name", &[CONTEXT], |it| Oid::from_contents(only(it, Tag::OID)?.contents))
        };
        let pdu = match pdu.tag {
            ABORT => Pdu::Abort { by_provider: within.value("abort source", &[SOURCE], small)? != 0 },
            REQUEST if structured => Pdu::Request { context: context()? },
            REQUEST => Pdu::Unidirectional { context: context()? },
            _ => Pdu::Response {
                context: context()?,
                accepted: within.value("result", &[RESULT], |it| small(&only(it, Tag::INTEGER)?))? == 0,
                diagnostic: within.value("diagnostic", &[DIAGNOSTIC], |it| {
                    let source = only(it, BY_USER).or(only(it, BY_PROVIDER))?;
                    let code =
                        small(&only(&source, Tag::INTEGER)?).filter(|&code| !Diagnostic(code).is_of_provider())?;
                    Some(Diagnostic(code | if source.tag == BY_USER { 0 } else { Diagnostic::PROVIDER_NULL.0 }))
                })?,
            },
        };
        let information = within.optional(INFORMATION)?.map(|it| it.contents.into());
        within.finish().map(|()| Self { pdu, version, information })
    }

    /// What goes under tag 6B.
    pub fn to_octets(&self) -> Octets {
        let number = |number: u8| element(Tag::INTEGER, &[number]);
        let mut body = Vec::new();
        body.extend(
            self.version.iter().flat_map(|&bits| element(VERSION, &[bits.trailing_zeros().min(7) as u8, bits])),
        );
        body.extend(self.context().iter().flat_map(|name| element(CONTEXT, &element(Tag::OID, name.contents()))));
        let (syntax, tag) = match self.pdu {
            Pdu::Request { .. } => (STRUCTURED, REQUEST),
            Pdu::Unidirectional { .. } => (UNSTRUCTURED, REQUEST),
            Pdu::Response { accepted, diagnostic, .. } => {
                let source = if diagnostic.is_of_provider() { BY_PROVIDER } else { BY_USER };
                body.extend(element(RESULT, &number((!accepted).into())));
                body.extend(element(
                    DIAGNOSTIC,
                    &element(source, &number(diagnostic.0 & !Diagnostic::PROVIDER_NULL.0)),
                ));
                (STRUCTURED, RESPONSE)
            }
            Pdu::Abort { by_provider } => {
                body.extend(element(SOURCE, &[by_provider.into()]));
                (STRUCTURED, ABORT)
            }
        };
        body.extend(self.information.iter().flat_map(|information| element(INFORMATION, information)));
        let parts = [element(Tag::OID, &syntax), element(SINGLE_TYPE, &element(tag, &body))];
        element(Tag::EXTERNAL, &parts.concat()).into()
    }
}

impl Pdu {
    /// Its four letters in Q.773.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Request { .. } => "AARQ",
            Self::Response { .. } => "AARE",
            Self::Abort { .. } => "ABRT",
            Self::Unidirectional { .. } => "AUDT",
        }
    }
}

/// The EXTERNAL with which a portion begins, and its abstract syntax, if that is one of TCAP's two.
pub(super) fn external(mut portion: Reader<'_>) -> Option<(Element<'_>, &[u8])> {
    let external = portion.next()?.ok().filter(|it| it.tag == Tag::EXTERNAL)?;
    let syntax = external.children().next()?.ok().filter(|it| it.tag == Tag::OID)?.contents;
    (syntax == STRUCTURED || syntax == UNSTRUCTURED).then_some((external, syntax))
}

/// The one element that an explicit tag wraps, if it has `tag`.
fn only<'a>(wrapper: &Element<'a>, tag: Tag) -> Option<Element<'a>> {
    let mut within = Sequence::within(wrapper);
    let element = within.optional(tag).ok()?;
    within.finish().ok().and(element)
}
