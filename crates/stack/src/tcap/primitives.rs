//! Q.771 §3: the TC primitives of the component sub-layer, and the TR primitives beneath them.

use std::fmt;

use ss7lab_wire::Octets;
use ss7lab_wire::ber::Oid;
use ss7lab_wire::sccp::{Address, ReturnCause};
use ss7lab_wire::tcap::{AbortCause, Code, Component, Diagnostic, InvokeId, Kind, Problem};
use ss7lab_wire::time::Duration;

use super::{Reason, Timer};
use crate::sccp::Unitdata;
use crate::timer::TimerChange;

/// A user's own reference for a dialogue. It never goes on a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DialogueId(pub u32);

impl DialogueId {
    /// In a notice of a message whose dialogue is over, or that never had one.
    pub const NONE: Self = Self(0);
}

/// Which outcomes of an operation are reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Both = 1,
    FailureOnly,
    SuccessOnly,
    Neither,
}

impl Class {
    pub const ALL: [Self; 4] = [Self::Both, Self::FailureOnly, Self::SuccessOnly, Self::Neither];

    /// Whether an operation of this class has a reply when it succeeds or, with `false`, when it fails.
    pub fn reports(self, success: bool) -> bool {
        self == Self::Both || self == if success { Self::SuccessOnly } else { Self::FailureOnly }
    }
}

/// The addresses and the quality of service, which last for the whole dialogue.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Route {
    pub destination: Address,
    /// If it is not the subsystem's own point code and number.
    pub origin: Option<Address>,
    /// SCCP class 1.
    pub in_sequence: bool,
    pub return_on_error: bool,
}

/// What the 1993 edition adds to the dialogue primitives. In 1988 only an abort has `information`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Control {
    pub context: Option<Oid>,
    pub information: Option<Octets>,
}

/// A TC request. The components that a user asks for wait until one of the first five, the dialogue primitives, sends
/// them or drops them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Uni(Route, Control),
    Begin(Route, Control),
    Continue(Control),
    End {
        prearranged: bool,
        control: Control,
    },
    /// With a `refusal`, it turns down the context that a Begin proposed.
    UserAbort {
        refusal: Option<Diagnostic>,
        control: Control,
    },
    Invoke {
        id: InvokeId,
        linked: Option<InvokeId>,
        class: Class,
        operation: Code,
        parameter: Octets,
        timeout: Option<Duration>,
    },
    Result {
        id: InvokeId,
        last: bool,
        outcome: Option<(Code, Octets)>,
    },
    UserError {
        id: InvokeId,
        error: Code,
        parameter: Octets,
    },
    UserReject {
        id: InvokeId,
        problem: Problem,
    },
    UserCancel {
        id: InvokeId,
    },
}

/// A TC indication. That of a message comes first, and then one for each of its components.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Indication {
    /// TC-UNI, TC-BEGIN, TC-CONTINUE or TC-END. The first two have the originating address.
    Dialogue {
        kind: Kind,
        origin: Option<Address>,
        control: Control,
        components_present: bool,
    },
    UserAbort {
        refusal: Option<Diagnostic>,
        control: Control,
    },
    ProviderAbort(PAbort),
    Notice(ReturnCause),
    /// TC-INVOKE, TC-RESULT-L, TC-RESULT-NL or TC-U-ERROR. `last` is the last of its message.
    Component {
        component: Component,
        last: bool,
    },
    Reject {
        by: Rejecter,
        id: Option<InvokeId>,
        problem: Problem,
        last: bool,
    },
    LocalCancel {
        id: InvokeId,
    },
}

/// Who found fault with a component.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rejecter {
    /// TC-L-REJECT: the component sub-layer here.
    Local,
    /// TC-R-REJECT: the one at the far end.
    Remote,
    /// TC-U-REJECT: the user at the far end.
    User,
}

/// Why TCAP itself has ended a dialogue. Only the first goes on a line as it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PAbort {
    Cause(AbortCause),
    NoReaction,
    Inactivity,
    AbnormalDialogue,
    NoCommonPortion,
}

/// A request to the transaction sub-layer, which does not look into the data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TrRequest {
    Uni(Route, UserData),
    Begin(Route, UserData),
    Continue(UserData),
    /// With no data, it is the prearranged end.
    End(Option<UserData>),
    UserAbort(Option<Octets>),
}

/// What the transaction sub-layer tells its user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TrIndication {
    /// TR-UNI, TR-BEGIN, TR-CONTINUE or TR-END.
    Message {
        kind: Kind,
        origin: Address,
        data: UserData,
    },
    UserAbort(Option<Octets>),
    ProviderAbort(PAbort),
    Notice(ReturnCause),
}

/// The contents of the dialogue and component portions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UserData {
    pub dialogue: Option<Octets>,
    pub components: Option<Octets>,
}

/// What [`Tcap::poll_output`](super::Tcap::poll_output) gives. TR indications come only with
/// [`Config::bare`](super::Config::bare), in place of TC ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    /// N-UNITDATA request.
    Send(Unitdata),
    Indication(DialogueId, Indication),
    TrIndication(DialogueId, TrIndication),
    Reason(Reason),
    Timer(Timer, TimerChange),
}

/// Why a request is not obeyed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Refusal {
    TooLong { octets: u32, room: u32 },
    NoDialogue,
    AlreadyBegun,
    NotAnswered,
    IdInUse(InvokeId),
    NoInvocation(InvokeId),
    NothingToReject(InvokeId),
    NotUnidirectional,
    NoContext,
    WrongEdition,
    WrongSublayer,
    NoResources,
}

impl Refusal {
    /// In the order of the variants.
    pub const NAMES: [&str; 12] = [
        "too-long",
        "no-dialogue",
        "already-begun",
        "not-answered",
        "id-in-use",
        "no-invocation",
        "nothing-to-reject",
        "not-unidirectional",
        "no-context",
        "wrong-edition",
        "wrong-sublayer",
        "no-resources",
    ];

    /// As a card writes it.
    pub fn name(self) -> &'static str {
        Self::NAMES[match self {
            Self::TooLong { .. } => 0,
            Self::NoDialogue => 1,
            Self::AlreadyBegun => 2,
            Self::NotAnswered => 3,
            Self::IdInUse(_) => 4,
            Self::NoInvocation(_) => 5,
            Self::NothingToReject(_) => 6,
            Self::NotUnidirectional => 7,
            Self::NoContext => 8,
            Self::WrongEdition => 9,
            Self::WrongSublayer => 10,
            Self::NoResources => 11,
        }]
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong { octets, room } => {
                write!(f, "the message would have {octets} octets, and a UDT with these addresses has room for {room}")
            }
            Self::NoDialogue => f.write_str("no such dialogue has begun, or it is over"),
            Self::AlreadyBegun => f.write_str("the dialogue has begun already"),
            Self::NotAnswered => f.write_str("nothing more may be sent until the Begin is answered"),
            Self::IdInUse(id) => write!(f, "invoke ID {id} is in use in this dialogue"),
            Self::NoInvocation(id) => write!(f, "invocation {id} is idle"),
            Self::NothingToReject(id) => write!(f, "invocation {id} has no reply that can still be rejected"),
            Self::NotUnidirectional => {
                f.write_str("a Unidirectional needs components, and only class 4 invocations or rejects")
            }
            Self::NoContext => f.write_str(
                "an application context is proposed with the Begin and settled by its answer, and user information \
                 needs one",
            ),
            Self::WrongEdition => f.write_str("the 1988 edition has no dialogue portion"),
            Self::WrongSublayer => f.write_str(
                "TR primitives are for a TCAP with no component sub-layer, and TC primitives for one that has it",
            ),
            Self::NoResources => f.write_str("the limit of open transactions is reached"),
        }
    }
}
