//! What each element of a TCAP message is called, and what it is for.

use super::roles::Role;
use crate::field::Layout;

impl Role {
    /// With no label where the tag is all there is to say.
    #[inline]
    pub(super) fn layout(self) -> Layout {
        let (name, label, key) = self.names();
        Layout::new(name, label, key, 0, self.help())
    }

    /// For cards, for people and for programs.
    fn names(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Message(Some(kind)) => ("", kind.name(), "tcap.message_type"),
            Self::Message(None) => ("", "Unknown message", ""),
            Self::Otid => ("otid", "OTID", "tcap.otid"),
            Self::Dtid => ("dtid", "DTID", "tcap.dtid"),
            Self::Cause => ("cause", "P-Abort cause", "tcap.p_abortCause"),
            Self::UserInformation | Self::UserPortion => ("info", "User information", ""),
            Self::DialoguePortion => ("pdu", "Dialogue portion", ""),
            Self::External | Self::UserExternal => ("", "External", ""),
            Self::Syntax => ("", "Syntax", "tcap.oid"),
            Self::UserSyntax => ("", "Syntax", "tcap.oid"),
            Self::Holder { .. } => ("", "Single type", ""),
            Self::Request => ("", "AARQ", ""),
            Self::Response => ("", "AARE", ""),
            Self::DialogueAbort => ("", "ABRT", ""),
            Self::UniDialogue => ("", "AUDT", ""),
            Self::Version => ("version", "Version", "tcap.protocol_version"),
            Self::Context => ("context", "Context", ""),
            Self::ContextName => ("", "Name", "tcap.application_context_name"),
            Self::Result => ("result", "Result", ""),
            Self::ResultCode => ("", "Code", "tcap.result"),
            Self::Diagnostic => ("diagnostic", "Diagnostic", ""),
            Self::DiagnosticSource { provider: false } => ("", "By the user", ""),
            Self::DiagnosticSource { provider: true } => ("", "By the provider", ""),
            Self::DiagnosticCode { provider: false } => ("", "Code", "tcap.dialogue_service_user"),
            Self::DiagnosticCode { provider: true } => ("", "Code", "tcap.dialogue_service_provider"),
            Self::AbortSource => ("source", "Source", "tcap.abort_source"),
            Self::Components => ("components", "Component portion", "tcap.components"),
            Self::Component(Some(kind)) => ("", kind.name(), "tcap.Component"),
            Self::Component(None) => ("", "Unknown component", ""),
            Self::InvokeId => ("id", "Invoke ID", "tcap.invokeID"),
            Self::RejectedId => ("id", "Invoke ID", "tcap.derivable"),
            Self::NoId => ("id", "No invoke ID", ""),
            Self::LinkedId => ("linked", "Linked ID", "tcap.linkedID"),
            Self::Outcome => ("", "Result", ""),
            Self::Operation { global: false } => ("op", "Operation", "tcap.localValue"),
            Self::Operation { global: true } => ("op", "Operation", "tcap.globalValue"),
            Self::ErrorCode { global: false } => ("error", "Error code", "tcap.local_error"),
            Self::ErrorCode { global: true } => ("error", "Error code", "tcap.global_error"),
            Self::Problem(0) => ("problem", "General problem", "tcap.generalProblem"),
            Self::Problem(1) => ("problem", "Invoke problem", "tcap.invokeProblem"),
            Self::Problem(2) => ("problem", "Result problem", "tcap.returnResultProblem"),
            Self::Problem(_) => ("problem", "Error problem", "tcap.returnErrorProblem"),
            Self::Parameter => ("param", "Parameter", "tcap.parameter"),
            Self::Top | Self::Other => ("", "", ""),
        }
    }

    fn help(self) -> &'static str {
        match self {
            Self::Message(Some(kind)) => kind.help(),
            Self::Message(None) => "Its tag is none of the five message types.",
            Self::Otid => "Originating transaction ID: the sender's own reference for this transaction.",
            Self::Dtid => "Destination transaction ID: the receiver's reference, which it gave as its OTID.",
            Self::Cause => "Why the transaction sub-layer, and not its user, aborted.",
            Self::UserInformation | Self::UserPortion => "Passed from user to user. TCAP does not look inside.",
            Self::DialoguePortion => "Since 1993: how the two users agree on an application context.",
            Self::External | Self::UserExternal => "Names an abstract syntax, and holds a value in it.",
            Self::Syntax => "Says that what follows is TCAP's own dialogue control.",
            Self::UserSyntax => "Names the users' own syntax, in which the rest is written.",
            Self::Holder { .. } => "Wraps the dialogue PDU.",
            Self::Request => "Dialogue request: proposes an application context.",
            Self::Response => "Dialogue response: accepts or refuses the proposal.",
            Self::DialogueAbort => "Dialogue abort: says who broke the dialogue off.",
            Self::UniDialogue => "Gives the application context of a unidirectional message.",
            Self::Version => "A count of unused bits, then a bit for each version that the sender knows.",
            Self::Context => "Wraps the application context name.",
            Self::ContextName => "Application context name: the set of operations and rules for this dialogue.",
            Self::Result => "Wraps the result.",
            Self::ResultCode => "0 accepts the dialogue, and 1 refuses it.",
            Self::Diagnostic => "Who decided the result, and why.",
            Self::DiagnosticSource { provider: false } => "The TC-user decided.",
            Self::DiagnosticSource { provider: true } => "TCAP itself decided.",
            Self::DiagnosticCode { provider: false } => "The user's reason.",
            Self::DiagnosticCode { provider: true } => "TCAP's reason.",
            Self::AbortSource => "0 if the user aborted, 1 if TCAP did.",
            Self::Components => "The components, in the order in which the user gave them.",
            Self::Component(Some(kind)) => kind.help(),
            Self::Component(None) => "Its tag is none of the five component types.",
            Self::InvokeId => "Chosen by the invoker, and given back in every reply.",
            Self::RejectedId => "The invoke ID of the component that is rejected.",
            Self::NoId => "NULL: no ID could be derived from the component that is rejected.",
            Self::LinkedId => "The receiver's own operation, to which this one is a response.",
            Self::Outcome => "The operation code again, and what the operation gave.",
            Self::Operation { global: false } => "A local operation code: its meaning belongs to the application.",
            Self::Operation { global: true } => "A global operation code: it means the same in every application.",
            Self::ErrorCode { global: false } => "A local error code: its meaning belongs to the application.",
            Self::ErrorCode { global: true } => "A global error code: it means the same in every application.",
            Self::Problem(0) => "What is wrong with the form of the component.",
            Self::Problem(1) => "Why the Invoke is rejected.",
            Self::Problem(2) => "Why the result is rejected.",
            Self::Problem(_) => "Why the Return error is rejected.",
            Self::Parameter => "The application's own data. TCAP checks only that it is sound BER.",
            Self::Top | Self::Other => "An element to which TCAP itself gives no meaning.",
        }
    }
}
