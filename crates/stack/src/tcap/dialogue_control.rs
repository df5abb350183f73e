//! Q.774 (1993) §3.2.1.2 and §3.2.2.1: agreeing on an application context by the dialogue portion.

use ss7lab_wire::Octets;
use ss7lab_wire::ber::Oid;
use ss7lab_wire::tcap::{Diagnostic, Dialogue, Kind, Pdu};

use super::reason::PortionFault;
use super::{Control, DialogueId, Edition, Indication, PAbort, Reason, Refusal, Tcap, TransactionState};

/// A dialogue portion that cannot be accepted, and the one to abort with.
pub(super) struct Violation {
    pub fault: PortionFault,
    pub answer: Octets,
}

impl From<PortionFault> for Violation {
    fn from(fault: PortionFault) -> Self {
        Self { fault, answer: encoded(Pdu::Abort { by_provider: true }, None) }
    }
}

fn encoded(pdu: Pdu, information: Option<Octets>) -> Octets {
    Dialogue::new(pdu, information).to_octets()
}

impl Tcap {
    /// A dialogue's context, and whether that still waits to be accepted.
    fn agreement(&self, dialogue: DialogueId) -> (Option<Oid>, bool) {
        self.dialogues.get(&dialogue).map_or((None, false), |it| (it.context.clone(), it.proposed))
    }

    /// The dialogue portion of a message that is to be sent, and the context from then on.
    pub(super) fn portion(
        &self,
        dialogue: DialogueId,
        kind: Kind,
        control: Control,
    ) -> Result<(Option<Octets>, Option<Oid>), Refusal> {
        if control != Control::default() && self.cx.config.edition == Edition::Of1988 {
            return Err(Refusal::WrongEdition);
        }
        let (pdu, Control { context, information }) = match (kind, control.context.clone(), self.agreement(dialogue)) {
            (Kind::Begin, Some(context), _) => (Pdu::Request { context }, control),
            (Kind::Unidirectional, Some(context), _) => (Pdu::Unidirectional { context }, control),
            (Kind::Continue | Kind::End, other, (Some(proposed), true)) => {
                let context = other.unwrap_or(proposed);
                let control = Control { context: Some(context.clone()), ..control };
                (Pdu::Response { context, accepted: true, diagnostic: Diagnostic::NULL }, control)
            }
            (Kind::Continue | Kind::End, None, (Some(settled), false)) => {
                return Ok((control.information, Some(settled)));
            }
            _ if control == Control::default() => return Ok((None, None)),
            _ => return Err(Refusal::NoContext),
        };
        Ok((Some(encoded(pdu, information)), context))
    }

    /// What a user's Abort carries.
    pub(super) fn abort_portion(
        &self,
        dialogue: DialogueId,
        refusal: Option<Diagnostic>,
        Control { context, information }: Control,
    ) -> Result<Option<Octets>, Refusal> {
        let is_unanswered = self.transactions.state(dialogue) == TransactionState::InitReceived;
        let pdu = match (self.agreement(dialogue).0, refusal, context) {
            (Some(proposed), Some(diagnostic), other) if is_unanswered => {
                Pdu::Response { context: other.unwrap_or(proposed), accepted: false, diagnostic }
            }
            (Some(_), None, None) => Pdu::Abort { by_provider: false },
            (None, None, None) => return Ok(information),
            _ if self.cx.config.edition == Edition::Of1988 => return Err(Refusal::WrongEdition),
            _ => return Err(Refusal::NoContext),
        };
        Ok(Some(encoded(pdu, information)))
    }

    /// Checks the dialogue portion of any message but an Abort, and notes what it settles.
    pub(super) fn read_portion(
        &mut self,
        dialogue: DialogueId,
        kind: Kind,
        portion: Option<Octets>,
    ) -> Result<Control, Violation> {
        let (agreed, proposed) = self.agreement(dialogue);
        let read = match portion.as_deref().map(Dialogue::parse) {
            None if proposed => return Err(PortionFault::Missing.into()),
            None | Some(None) if portion.is_none() || agreed.is_some() && !proposed => {
                self.dialogue(dialogue);
                return Ok(Control { context: None, information: portion });
            }
            Some(Some(Ok(read))) => read,
            _ => return Err(PortionFault::Incorrect.into()),
        };
        let context = match (kind, &read.pdu) {
            (Kind::Begin, Pdu::Request { context }) | (Kind::Unidirectional, Pdu::Unidirectional { context }) => {
                context
            }
            (Kind::Continue | Kind::End, Pdu::Response { context, accepted: true, .. }) if proposed => context,
            _ => return Err(PortionFault::Unexpected.into()),
        }
        .clone();
        if !read.offers_version_1() {
            let refusal = Pdu::Response { context, accepted: false, diagnostic: Diagnostic::NO_COMMON_PORTION };
            return Err(match kind {
                Kind::Begin => Violation { fault: PortionFault::Version, answer: encoded(refusal, None) },
                _ => PortionFault::Version.into(),
            });
        }
        let known = self.dialogue(dialogue);
        (known.context, known.proposed) = (Some(context.clone()), kind == Kind::Begin);
        Ok(Control { context: Some(context), information: read.information })
    }

    /// What an Abort with no P-Abort cause means to the user.
    pub(super) fn read_abort(&mut self, dialogue: DialogueId, portion: Option<Octets>) -> Indication {
        let by_user = |refusal, context, information| Indication::UserAbort {
            refusal,
            control: Control { context, information },
        };
        let (agreed, proposed) = self.agreement(dialogue);
        let read = portion.as_deref().filter(|_| self.cx.config.edition != Edition::Of1988).and_then(Dialogue::parse);
        let fault = match read {
            // A 1988 user at the far end knows no other way to abort.
            None if agreed.is_none() || proposed => return by_user(None, None, portion),
            None => PortionFault::Missing,
            Some(Err(_)) => PortionFault::Incorrect,
            Some(Ok(Dialogue { pdu, information, .. })) => match pdu {
                Pdu::Abort { by_provider: true } => return Indication::ProviderAbort(PAbort::AbnormalDialogue),
                Pdu::Abort { .. } if agreed.is_some() => return by_user(None, None, information),
                Pdu::Response { accepted: false, diagnostic: Diagnostic::NO_COMMON_PORTION, .. } if proposed => {
                    return Indication::ProviderAbort(PAbort::NoCommonPortion);
                }
                Pdu::Response { accepted: false, diagnostic, context } if proposed && !diagnostic.is_of_provider() => {
                    return by_user(Some(diagnostic), Some(context), information);
                }
                _ => PortionFault::Unexpected,
            },
        };
        self.cx.because(Reason::AbnormalDialogue { kind: Kind::Abort, fault });
        Indication::ProviderAbort(PAbort::AbnormalDialogue)
    }
}
