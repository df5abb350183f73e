//! The reasons of TCAP in words. `me` is the name of the point that decided.

use ss7lab_wire::tcap::{AbortCause, ComponentKind, InvokeId, Kind, Problem, TransactionId};

use super::{Change, Class, PortionFault, Reason, Refusal, TransactionState};
use crate::explain::{Explanation, say};

const TABLE_4: &str = "Q.774 §3.2.2.2, Table 4";
const TABLE_6: &str = "Q.774 §3.3.4, Table 6";

impl Reason {
    /// `me` is the name of the point that decided.
    pub fn explain(&self, me: &str) -> Explanation {
        match *self {
            // The transaction sub-layer.
            Self::Sent { kind, otid, dtid, was } => sent(me, kind, otid, dtid, was),
            Self::Received { kind, cause, was } => received(me, kind, cause, was),
            Self::EndedLocally { prearranged: true, .. } => say!(
                "Q.774 §3.3.3.2.3",
                "The end is prearranged, so {me} forgets the transaction and sends nothing. The far user must do the \
                 same."
            )
            .row("TR-END req, prearranged → idle"),
            Self::EndedLocally { abort, .. } => say!(
                "Q.774 §3.3.3.2.1.1",
                "{me}'s Begin has had no answer, so it has no ID by which the far end would know a message. The \
                 transaction ends here alone."
            )
            .row(format!("{} req, local → idle", if abort { "TR-U-ABORT" } else { "TR-END" })),
            Self::Damaged(error) => say!("Q.772 §2.3", "The transaction portion is wrong: {error}."),
            Self::Abnormal { kind, cause, answer, ended } => abnormal(me, kind, cause, answer, ended),
            Self::GivenUp { was: TransactionState::InitSent } => say!(
                "Q.774 §3.3.4",
                "Nothing has answered {me}'s Begin in time, so it gives the transaction up. It has no ID to send an \
                 Abort to."
            )
            .row("TR-P-ABORT ind → idle"),
            Self::GivenUp { .. } => say!(
                "Q.775 §3.2.1.4",
                "Nothing has happened in this dialogue for so long that {me} takes it for abandoned, and releases it \
                 without a message."
            )
            .row("TR-P-ABORT ind → idle"),
            Self::Returned(cause) => say!(
                "Q.771 §2.3.3.2",
                "SCCP has brought one of {me}'s messages back: {cause}. TCAP only tells its user, who must decide what \
                 to do."
            )
            .row("TR-NOTICE ind"),

            // The component sub-layer.
            Self::AbnormalDialogue { kind, fault } => abnormal_dialogue(me, kind, fault),
            Self::Queued(kind) => say!(
                "Q.771 §3.1.3.7",
                "{me} builds the {} component and keeps it. Nothing is sent until a dialogue primitive asks for that.",
                kind.name()
            ),
            Self::Invocation { id, class, change } => changed(me, id, class, change),
            Self::Malformed { error, is_followed } => say!(
                "Q.774 §3.2.2.2",
                "A component is malformed: in the component portion {error}.{}",
                if is_followed { " The components after it are discarded." } else { "" }
            ),
            Self::Rejected { kind, id, problem, stored } => rejected(me, kind, id, problem, stored),
            Self::RejectReceived { problem } => {
                let (finder, primitive) = match problem.is_of_sublayer() {
                    true => ("the component sub-layer finds", "TC-R-REJECT"),
                    false => ("only a user can find", "TC-U-REJECT"),
                };
                say!("Q.772 §3.8", "\"{problem}\" is a problem that {finder}, so {me}'s user gets {primitive}.")
            }
            Self::RejectHeld => say!(
                "Q.774 §3.2.2.2",
                "The user's components leave no room for {me}'s own Reject, which must wait for another message."
            )
            .row("Reject held back"),
            Self::LateReply(id) => say!(
                "Q.775 §2.4.5",
                "The timer of invocation {id} has run out, so {me} discards this reply and tells nobody."
            )
            .row("late reply discarded"),
            Self::PendingDiscarded { count } => say!(
                "Q.774 §3.2.1.3",
                "The dialogue is over, so {me} discards {count} component(s) that had not been sent."
            )
            .row("unsent components discarded"),

            // Requests that either refuses.
            Self::Refused(refusal @ Refusal::TooLong { .. }) => say!(
                "Q.771 §2.3.3.2",
                "{me} refuses the request: {refusal}. TCAP does not segment. Any components that the user gave are \
                 dropped, so that it can give less."
            ),
            Self::Refused(refusal) => say!("Q.771 §3", "{me} refuses the request: {refusal}."),
        }
    }
}

fn primitive(kind: Kind, by_provider: bool) -> &'static str {
    match kind {
        Kind::Unidirectional => "TR-UNI",
        Kind::Begin => "TR-BEGIN",
        Kind::Continue => "TR-CONTINUE",
        Kind::End => "TR-END",
        Kind::Abort if by_provider => "TR-P-ABORT",
        Kind::Abort => "TR-U-ABORT",
    }
}

/// As ` → active`, if the state changes.
fn transition(kind: Kind, was: TransactionState, after_begin: &str) -> String {
    match (kind, was) {
        (Kind::Unidirectional, _) | (Kind::Continue, TransactionState::Active) => String::new(),
        (Kind::Begin, _) => format!(" → {after_begin}"),
        (Kind::Continue, _) => " → active".into(),
        (Kind::End | Kind::Abort, _) => " → idle".into(),
    }
}

fn sent(
    me: &str,
    kind: Kind,
    otid: Option<TransactionId>,
    dtid: Option<TransactionId>,
    was: TransactionState,
) -> Explanation {
    let [own, far] = [otid, dtid].map(|id| id.map(|id| id.to_string()).unwrap_or_default());
    let explanation = match (kind, was) {
        (Kind::Unidirectional, _) => say!(
            "Q.774 §3.3.3.1",
            "{me} sends the components in a Unidirectional, which has no IDs and leaves no state behind."
        ),
        (Kind::Begin, _) => say!(
            "Q.774 §3.3.3.2.1",
            "{me} opens a transaction, calls it {own}, and sends a Begin. It can send no more until that is answered."
        ),
        (Kind::Continue, TransactionState::InitReceived) => say!(
            "Q.774 §3.3.3.2.2",
            "{me} accepts the transaction. Its Continue gives back the far end's ID, {far}, and adds its own, {own}."
        ),
        (Kind::Continue, _) => say!(
            "Q.774 §3.3.3.2.2",
            "{me} sends a Continue in the transaction that it calls {own} and the far end calls {far}."
        ),
        (Kind::End, _) => say!(
            "Q.774 §3.3.3.2.3",
            "{me} sends an End to {far} and forgets the transaction at once. No answer will come."
        ),
        (Kind::Abort, _) => say!(
            "Q.774 §3.3.3.2.4",
            "{me} sends an Abort to {far} and forgets the transaction. An Abort carries no components."
        ),
    };
    explanation.row(format!("{} req{}", primitive(kind, false), transition(kind, was, "init sent")))
}

fn received(me: &str, kind: Kind, cause: Option<AbortCause>, was: TransactionState) -> Explanation {
    let explanation = match (kind, was, cause) {
        (.., Some(cause)) => say!(
            "Q.774 §3.3.4",
            "The Abort has a cause, {cause}, so it is from the far TCAP and not from its user. {me} ends the \
             transaction."
        ),
        (Kind::Unidirectional, ..) => {
            say!("Q.774 §3.3.3.1", "{me} passes the Unidirectional up, and keeps no transaction for it.")
        }
        (Kind::Begin, ..) => say!(
            "Q.774 §3.3.3.2.1",
            "A Begin always opens a new transaction. {me} notes the sender's ID and waits for its user to continue or \
             end."
        ),
        (Kind::Continue, TransactionState::InitSent, _) => say!(
            "Q.774 §3.3.3.2.2",
            "The first Continue gives {me} the far end's ID and address, so both ends can now send."
        ),
        (Kind::Continue, ..) => say!(
            "Q.774 §3.3.3.2.2",
            "{me} finds the transaction by the destination ID. It does not look at the originating ID again."
        ),
        (Kind::End, ..) => say!(
            "Q.774 §3.3.3.2.3",
            "The End closes the transaction at {me}. Any components in it are still delivered."
        ),
        (Kind::Abort, ..) => say!(
            "Q.774 §3.3.4",
            "The Abort has no P-Abort cause, so it is from above the far transaction sub-layer. {me} ends the \
             transaction."
        ),
    };
    explanation.row(format!("{} ind{}", primitive(kind, cause.is_some()), transition(kind, was, "init received")))
}

fn abnormal(
    me: &str,
    kind: Option<Kind>,
    cause: AbortCause,
    answer: Option<TransactionId>,
    ended: bool,
) -> Explanation {
    let name = kind.map_or("message", Kind::name);
    let there = match answer {
        Some(id) => format!("It can derive the sender's ID, {id}, and sends an Abort there."),
        None if kind.is_some_and(|kind| !kind.has_otid()) => {
            "Such a message has no originating ID, so nothing can be sent back.".into()
        }
        None => "It cannot derive the sender's ID, so it does nothing more.".into(),
    };
    let here = if ended {
        " The destination ID is one of its own, so that transaction ends and its user is told."
    } else {
        ""
    };
    say!(TABLE_6, "{me} discards the {name}: {cause}. {there}{here}")
        .row(format!("{name} discarded{}", if ended { ", TR-P-ABORT ind → idle" } else { "" }))
}

fn abnormal_dialogue(me: &str, kind: Kind, fault: PortionFault) -> Explanation {
    let fault = match fault {
        PortionFault::Missing => "lacks the dialogue portion that the application context calls for",
        PortionFault::Incorrect => "has a dialogue portion that cannot be read",
        PortionFault::Unexpected => "has a dialogue PDU that has no place at this point",
        PortionFault::Version => "offers no version of the dialogue portion that is known here",
    };
    say!(
        "Q.774 (1993) §3.2.2.1",
        "The {} {fault}, so {me} ends the dialogue and delivers nothing of the message.",
        kind.name()
    )
    .row("abnormal dialogue portion")
}

fn rejected(
    me: &str,
    kind: Option<ComponentKind>,
    id: Option<InvokeId>,
    problem: Problem,
    stored: bool,
) -> Explanation {
    let why = match problem {
        Problem::UNRECOGNIZED_LINKED_ID => "it is linked to no operation that is waiting for its outcome".into(),
        Problem::Result(0) | Problem::Error(0) => {
            format!("no operation {} is waiting for its outcome", id.unwrap_or_default())
        }
        Problem::Result(_) => "the class of that operation does not report success".into(),
        Problem::Error(_) => "the class of that operation does not report failure".into(),
        _ => problem.to_string(),
    };
    let then = match (stored, kind) {
        (true, _) => "It builds a Reject, which will go with its user's next dialogue primitive.",
        (false, Some(ComponentKind::Reject)) => "A Reject is never answered by another, so only its own user is told.",
        (false, _) => "No message can carry a Reject back, so only its own user is told.",
    };
    say!(TABLE_4, "{me} rejects the {}: {why}. {then}", kind.map_or("component", ComponentKind::name))
}

fn changed(me: &str, id: InvokeId, class: Class, change: Change) -> Explanation {
    let clause = match change {
        Change::UserRejects | Change::RejectSent => "Q.771 §3.1.5",
        Change::ReplyRejected | Change::RejectReceived => "Q.774 §3.2.2.2",
        _ => "Q.774 §3.2.1.1.3",
    };
    match change {
        Change::Sent => say!(clause, "Invocation {id} goes to the transaction sub-layer, so {me} starts its timer."),
        Change::NotSent => say!(clause, "The component of invocation {id} cannot be sent, so {me} frees its ID."),
        Change::Segment => say!(
            clause,
            "This is only a segment, so invocation {id} goes on waiting at {me}. Its timer is not restarted."
        ),
        Change::Replied => say!(
            clause,
            "Invocation {id} has its final reply. {me} keeps the ID a little longer, in case its user rejects that."
        ),
        Change::Accepted => say!(
            clause,
            "The reject timer has run out, so {me} takes the reply to invocation {id} as accepted and frees the ID."
        )
        .row(format!("invocation {id} → idle")),
        Change::UserRejects => say!(
            clause,
            "{me}'s user rejects the reply, which ends operation {id}. The ID is kept until the Reject is sent."
        ),
        Change::RejectSent => say!(clause, "The Reject is on its way, so {me} frees invoke ID {id}."),
        Change::ReplyRejected => {
            say!(clause, "To reject any reply ends the whole operation, so invocation {id} is idle at {me}.")
        }
        Change::RejectReceived => {
            say!(clause, "The far end has rejected invocation {id}, so {me} stops its timer and frees the ID.")
        }
        Change::TimedOut => {
            let meaning = match class {
                Class::Both => "Class 1 always has a reply, so the Invoke or the reply was lost, or is late.",
                Class::FailureOnly => "Class 2 reports only failure, so silence counts as success.",
                Class::SuccessOnly => "Class 3 reports only success, so silence counts as failure.",
                Class::Neither => "Class 4 has no reply: the ID was kept only in case of a Reject.",
            };
            say!(clause, "The timer of invocation {id} has run out at {me}. {meaning}")
                .row(format!("invocation {id} timed out"))
        }
        Change::Cancelled => {
            say!(clause, "{me} frees invoke ID {id}. The far end is not told, and any reply from it will be rejected.")
        }
        Change::Ended => {
            say!(clause, "The dialogue is over, so invocation {id} is idle at {me}, whether or not it had its outcome.")
        }
    }
}
