//! What each element of a TCAP message is, which depends on its tag and on where it stands.

use super::component::LINKED_ID;
use super::dialogue::{STRUCTURED, UNSTRUCTURED, external};
use super::transaction::{CAUSE, COMPONENTS, DIALOGUE, DTID, OTID};
use super::{ComponentKind, Kind};
use crate::ber::{Class, Element, Reader, Tag};
use crate::field::Layout;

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
    pub fn of_child(self, element: &Element<'_>, before: Option<(Self, &[u8])>) -> Self {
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
    pub fn has_known_parts(self) -> bool {
        !matches!(self, Self::UserInformation | Self::Parameter | Self::Other)
    }

    pub fn is_integer(self) -> bool {
        use Role::*;
        matches!(self, Cause | Problem(_) | ResultCode | AbortSource | DiagnosticCode { .. })
            || matches!(
                self,
                InvokeId | RejectedId | LinkedId | Operation { global: false } | ErrorCode { global: false }
            )
    }

    /// Whether it is an object identifier.
    pub fn is_identifier(self) -> bool {
        use Role::*;
        matches!(self, Operation { global: true } | ErrorCode { global: true } | ContextName | Syntax | UserSyntax)
    }

    /// With no label where the tag is all there is to say.
    #[rustfmt::skip]
    pub fn layout(self) -> Layout {
        let new = |name, label, key, help| Layout::new(name, label, key, 0, help);
        match self {
            Self::Message(Some(kind)) => new("", kind.name(), "tcap.message_type", kind.help()),
            Self::Message(None) => new("", "Unknown message", "", "Its tag is none of the five message types."),
            Self::Otid => new("otid", "OTID", "tcap.otid", "Originating transaction ID: the sender's own reference for this transaction."),
            Self::Dtid => new("dtid", "DTID", "tcap.dtid", "Destination transaction ID: the receiver's reference, which it gave as its OTID."),
            Self::Cause => new("cause", "P-Abort cause", "tcap.p_abortCause", "Why the transaction sub-layer, and not its user, aborted."),
            Self::UserInformation | Self::UserPortion => new("info", "User information", "", "Passed from user to user. TCAP does not look inside."),
            Self::DialoguePortion => new("pdu", "Dialogue portion", "", "Since 1993: how the two users agree on an application context."),
            Self::External | Self::UserExternal => new("", "External", "", "Names an abstract syntax, and holds a value in it."),
            Self::Syntax => new("", "Syntax", "tcap.oid", "Says that what follows is TCAP's own dialogue control."),
            Self::UserSyntax => new("", "Syntax", "tcap.oid", "Names the users' own syntax, in which the rest is written."),
            Self::Holder { .. } => new("", "Single type", "", "Wraps the dialogue PDU."),
            Self::Request => new("", "AARQ", "", "Dialogue request: proposes an application context."),
            Self::Response => new("", "AARE", "", "Dialogue response: accepts or refuses the proposal."),
            Self::DialogueAbort => new("", "ABRT", "", "Dialogue abort: says who broke the dialogue off."),
            Self::UniDialogue => new("", "AUDT", "", "Gives the application context of a unidirectional message."),
            Self::Version => new("version", "Version", "tcap.protocol_version", "A count of unused bits, then a bit for each version that the sender knows."),
            Self::Context => new("context", "Context", "", "Wraps the application context name."),
            Self::ContextName => new("", "Name", "tcap.application_context_name", "Application context name: the set of operations and rules for this dialogue."),
            Self::Result => new("result", "Result", "", "Wraps the result."),
            Self::ResultCode => new("", "Code", "tcap.result", "0 accepts the dialogue, and 1 refuses it."),
            Self::Diagnostic => new("diagnostic", "Diagnostic", "", "Who decided the result, and why."),
            Self::DiagnosticSource { provider: false } => new("", "By the user", "", "The TC-user decided."),
            Self::DiagnosticSource { provider: true } => new("", "By the provider", "", "TCAP itself decided."),
            Self::DiagnosticCode { provider: false } => new("", "Code", "tcap.dialogue_service_user", "The user's reason."),
            Self::DiagnosticCode { provider: true } => new("", "Code", "tcap.dialogue_service_provider", "TCAP's reason."),
            Self::AbortSource => new("source", "Source", "tcap.abort_source", "0 if the user aborted, 1 if TCAP did."),
            Self::Components => new("components", "Component portion", "tcap.components", "The components, in the order in which the user gave them."),
            Self::Component(Some(kind)) => new("", kind.name(), "tcap.Component", kind.help()),
            Self::Component(None) => new("", "Unknown component", "", "Its tag is none of the five component types."),
            Self::InvokeId => new("id", "Invoke ID", "tcap.invokeID", "Chosen by the invoker, and given back in every reply."),
            Self::RejectedId => new("id", "Invoke ID", "tcap.derivable", "The invoke ID of the component that is rejected."),
            Self::NoId => new("id", "No invoke ID", "", "NULL: no ID could be derived from the component that is rejected."),
            Self::LinkedId => new("linked", "Linked ID", "tcap.linkedID", "The receiver's own operation, to which this one is a response."),
            Self::Outcome => new("", "Result", "", "The operation code again, and what the operation gave."),
            Self::Operation { global: false } => new("op", "Operation", "tcap.localValue", "A local operation code: its meaning belongs to the application."),
            Self::Operation { global: true } => new("op", "Operation", "tcap.globalValue", "A global operation code: it means the same in every application."),
            Self::ErrorCode { global: false } => new("error", "Error code", "tcap.local_error", "A local error code: its meaning belongs to the application."),
            Self::ErrorCode { global: true } => new("error", "Error code", "tcap.global_error", "A global error code: it means the same in every application."),
            Self::Problem(0) => new("problem", "General problem", "tcap.generalProblem", "What is wrong with the form of the component."),
            Self::Problem(1) => new("problem", "Invoke problem", "tcap.invokeProblem", "Why the Invoke is rejected."),
            Self::Problem(2) => new("problem", "Result problem", "tcap.returnResultProblem", "Why the result is rejected."),
            Self::Problem(_) => new("problem", "Error problem", "tcap.returnErrorProblem", "Why the Return error is rejected."),
            Self::Parameter => new("param", "Parameter", "tcap.parameter", "The application's own data. TCAP checks only that it is sound BER."),
            Self::Top | Self::Other => new("", "", "", "An element to which TCAP itself gives no meaning."),
        }
    }
}

pub(super) fn syntax_name(contents: &[u8]) -> Option<&'static str> {
    [(STRUCTURED, "dialogue"), (UNSTRUCTURED, "unidialogue")].iter().find(|(oid, _)| oid == contents).map(|it| it.1)
}
