//! What each element of a TCAP message is, which depends on its tag and on where it stands.

use super::component::LINKED_ID;
use super::dialogue::{STRUCTURED, UNSTRUCTURED, external};
use super::transaction::{CAUSE, COMPONENTS, DIALOGUE, DTID, OTID};
use super::{ComponentKind, Kind};
use crate::ber::{Class, Element, Reader, Tag};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Outside every element.
    Top,
    Message(Option<Kind>),
    Otid,
    Dtid,
    Cause,
    UserInformation,
    /// Under the dialogue portion's tag, but in no syntax of TCAP's own.
    UserPortion,
    UserExternal,
    UserSyntax,
    DialoguePortion,
    External,
    Syntax,
    Holder {
        structured: bool,
    },
    Request,
    Response,
    DialogueAbort,
    UniDialogue,
    Version,
    Context,
    ContextName,
    Result,
    ResultCode,
    Diagnostic,
    DiagnosticSource {
        provider: bool,
    },
    DiagnosticCode {
        provider: bool,
    },
    AbortSource,
    Components,
    Component(Option<ComponentKind>),
    InvokeId,
    RejectedId,
    NoId,
    LinkedId,
    Outcome,
    Operation {
        global: bool,
    },
    ErrorCode {
        global: bool,
    },
    Problem(u32),
    Parameter,
    Other,
}

impl Role {
    /// The role of `element` within one of this role. `before` has the role and the contents of the one before it.
    pub(super) fn of_child(self, element: &Element<'_>, before: Option<(Self, &[u8])>) -> Self {
        use ComponentKind::{Error, Invoke, Reject, ResultLast, ResultNotLast};
        let (tag, global) = (element.tag, element.tag == Tag::OID);
        let is_code = global || tag == Tag::INTEGER;
        match (self, before.map(|(role, _)| role), tag.first_octet()) {
            (Self::Top, None, _) if tag.class == Class::Application => Self::Message(Kind::of(tag)),
            (Self::Message(_), ..) => match tag {
                OTID => Self::Otid,
                DTID => Self::Dtid,
                CAUSE => Self::Cause,
                DIALOGUE if external(Reader::new(element.contents)).is_some() => Self::DialoguePortion,
                DIALOGUE => Self::UserPortion,
                COMPONENTS => Self::Components,
                _ => Self::Other,
            },
            (Self::UserPortion, None, _) if tag == Tag::EXTERNAL => Self::UserExternal,
            (Self::UserExternal, None, _) if global => Self::UserSyntax,
            (Self::DialoguePortion, None, _) => Self::External,
            (Self::External, None, _) => Self::Syntax,
            (Self::External, Some(Self::Syntax), 0xa0) => {
                Self::Holder { structured: before.is_some_and(|(_, syntax)| syntax == STRUCTURED) }
            }
            (Self::Holder { structured: false }, _, 0x60) => Self::UniDialogue,
            (Self::Holder { .. }, _, 0x60) => Self::Request,
            (Self::Holder { .. }, _, 0x61) => Self::Response,
            (Self::Holder { .. }, _, 0x64) => Self::DialogueAbort,
            (Self::Request | Self::Response | Self::UniDialogue, _, 0x80) => Self::Version,
            (Self::Request | Self::Response | Self::UniDialogue, _, 0xa1) => Self::Context,
            (Self::Request | Self::Response | Self::UniDialogue | Self::DialogueAbort, _, 0xbe) => {
                Self::UserInformation
            }
            (Self::Response, _, 0xa2) => Self::Result,
            (Self::Response, _, 0xa3) => Self::Diagnostic,
            (Self::DialogueAbort, _, 0x80) => Self::AbortSource,
            (Self::Context, _, 0x06) => Self::ContextName,
            (Self::Result, _, 0x02) => Self::ResultCode,
            (Self::Diagnostic, _, source @ (0xa1 | 0xa2)) => Self::DiagnosticSource { provider: source == 0xa2 },
            (Self::DiagnosticSource { provider }, _, 0x02) => Self::DiagnosticCode { provider },
            (Self::Components, ..) => Self::Component(ComponentKind::of(tag)),
            (Self::Component(Some(Reject)), None, 0x02) => Self::RejectedId,
            (Self::Component(Some(Reject)), None, 0x05) => Self::NoId,
            (Self::Component(Some(Reject)), Some(_), 0x80..=0x83) => Self::Problem(tag.code),
            (Self::Component(_), None, 0x02) => Self::InvokeId,
            (Self::Component(Some(Invoke)), Some(Self::InvokeId), _) if tag == LINKED_ID => Self::LinkedId,
            (Self::Component(Some(Invoke)), Some(Self::InvokeId | Self::LinkedId), _) | (Self::Outcome, None, _)
                if is_code =>
            {
                Self::Operation { global }
            }
            (Self::Component(Some(ResultLast | ResultNotLast)), Some(Self::InvokeId), 0x30) => Self::Outcome,
            (Self::Component(Some(Error)), Some(Self::InvokeId), _) if is_code => Self::ErrorCode { global },
            (_, Some(Self::Operation { .. } | Self::ErrorCode { .. }), _) => Self::Parameter,
            _ => Self::Other,
        }
    }

    /// Whether TCAP gives a meaning to any element within it.
    pub(super) fn has_known_parts(self) -> bool {
        !matches!(self, Self::UserInformation | Self::Parameter | Self::Other)
    }

    pub(super) fn is_integer(self) -> bool {
        use Role::*;
        matches!(self, Cause | Problem(_) | ResultCode | AbortSource | DiagnosticCode { .. })
            || matches!(
                self,
                InvokeId | RejectedId | LinkedId | Operation { global: false } | ErrorCode { global: false }
            )
    }

    /// Whether it is an object identifier.
    pub(super) fn is_identifier(self) -> bool {
        use Role::*;
        matches!(self, Operation { global: true } | ErrorCode { global: true } | ContextName | Syntax | UserSyntax)
    }
}

pub(super) fn syntax_name(contents: &[u8]) -> Option<&'static str> {
    [(STRUCTURED, "dialogue"), (UNSTRUCTURED, "unidialogue")].iter().find(|(oid, _)| oid == contents).map(|it| it.1)
}
