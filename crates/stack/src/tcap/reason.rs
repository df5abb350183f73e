//! Why TCAP does what it does.

use ss7lab_wire::sccp::ReturnCause;
use ss7lab_wire::tcap::{AbortCause, ComponentKind, Error, InvokeId, Kind, Problem, TransactionId};

use super::{Class, Refusal, TransactionState};

/// One decision of either sub-layer. [`Self::explain`] gives its sentence and its clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    /// A TR request sends a message.
    Sent {
        kind: Kind,
        otid: Option<TransactionId>,
        dtid: Option<TransactionId>,
        was: TransactionState,
    },
    /// A message leads to a TR indication.
    Received {
        kind: Kind,
        cause: Option<AbortCause>,
        was: TransactionState,
    },
    /// A TR request ends a transaction with no message.
    EndedLocally {
        prearranged: bool,
        abort: bool,
    },
    /// What is wrong with a transaction portion. `Abnormal` follows.
    Damaged(Error),
    /// A row of Table 6. `answer` is the ID to which an Abort goes.
    Abnormal {
        kind: Option<Kind>,
        cause: AbortCause,
        answer: Option<TransactionId>,
        ended: bool,
    },
    GivenUp {
        was: TransactionState,
    },
    Returned(ReturnCause),
    AbnormalDialogue {
        kind: Kind,
        fault: PortionFault,
    },
    Queued(ComponentKind),
    Invocation {
        id: InvokeId,
        class: Class,
        change: Change,
    },
    /// What is wrong with a component. `Rejected` follows.
    Malformed {
        error: Error,
        is_followed: bool,
    },
    /// A row of Table 4. Unless it is `stored`, no Reject will be sent.
    Rejected {
        kind: Option<ComponentKind>,
        id: Option<InvokeId>,
        problem: Problem,
        stored: bool,
    },
    RejectReceived {
        problem: Problem,
    },
    RejectHeld,
    /// A reply to this invocation is discarded, since its timer has run out.
    LateReply(InvokeId),
    PendingDiscarded {
        count: u32,
    },
    Refused(Refusal),
}

/// What happens to an invocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Change {
    Sent,
    NotSent,
    Segment,
    Replied,
    Accepted,
    UserRejects,
    RejectSent,
    ReplyRejected,
    RejectReceived,
    TimedOut,
    Cancelled,
    Ended,
}

/// What is wrong with a dialogue portion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PortionFault {
    Missing,
    Incorrect,
    Unexpected,
    Version,
}
