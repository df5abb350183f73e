//! The settings and timers of TCAP.

use ss7lab_wire::ber::Form;
use ss7lab_wire::tcap::InvokeId;
use ss7lab_wire::time::Duration;

use super::DialogueId;
use crate::sccp::LAYER;
use crate::timer::TimerName;

/// Which text of Q.771 to Q.774 is followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    /// The Blue Book.
    Of1988,
    /// The White Book, which adds the dialogue portion.
    Of1993,
}

impl Edition {
    /// In the order of the variants.
    pub const NAMES: [&str; 2] = ["1988", "1993"];
    pub const ALL: [Self; 2] = [Self::Of1988, Self::Of1993];
}

/// What a Reject with a general problem does to the invocation of that ID. It does not say what it rejects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GeneralReject {
    /// It is freed, unless a reply with that ID has been sent in the dialogue.
    UnlessReplied,
    /// As Table 4 of Q.774 has it.
    Frees,
    /// As Note 2 to its Figure A-5 has it.
    Keeps,
}

impl GeneralReject {
    /// In the order of the variants.
    pub const NAMES: [&str; 3] = ["unless-replied", "frees", "keeps"];
    pub const ALL: [Self; 3] = [Self::UnlessReplied, Self::Frees, Self::Keeps];
}

/// The four durations are the values of the [`Timer`]s. The rest settle what the Recommendations leave open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    pub edition: Edition,
    /// For an invocation that gives no timeout of its own.
    pub invocation: Duration,
    pub reject: Duration,
    pub begin: Duration,
    pub idle: Duration,
    pub most_transactions: u64,
    /// Whether the expiry of a class 4 operation is indicated, which is a local matter.
    pub report_class_4: bool,
    /// How the lengths of messages, portions and components are sent.
    pub form: Form,
    /// There is no component sub-layer: the user has the TR primitives.
    pub bare: bool,
    /// The length of its own transaction IDs, from 1 to 4.
    pub id_octets: u64,
    /// Where they count on from. Zero leaves that to whoever makes the [`super::Tcap`].
    pub first_id: u64,
    /// Whether `begin` and `idle` are timed at all.
    pub gives_up: bool,
    /// Whether IDs are looked for in a message of the wrong length, and in a component that cannot be decoded.
    pub salvages_ids: bool,
    /// Q.775 §2.4.5: a reply after the invocation timer is discarded, rather than rejected.
    pub discards_late_replies: bool,
    pub general_reject: GeneralReject,
    /// Its own Rejects follow the user's components in a message, rather than keep the order in which all were built.
    pub rejects_last: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            edition: Edition::Of1988,
            invocation: Duration::from_secs(10),
            reject: Duration::from_secs(1),
            begin: Duration::from_secs(120),
            idle: Duration::from_secs(600),
            most_transactions: 1000,
            report_class_4: false,
            form: Form::Shortest,
            bare: false,
            id_octets: 4,
            first_id: 0,
            gives_up: true,
            salvages_ids: true,
            discards_late_replies: false,
            general_reject: GeneralReject::UnlessReplied,
            rejects_last: false,
        }
    }
}

/// Q.774 has the first two. The others keep a lost message from leaving a transaction open for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Timer {
    /// An operation waits for its outcome.
    Invocation(DialogueId, InvokeId),
    /// The user may still reject that outcome.
    Reject(DialogueId, InvokeId),
    /// A Begin waits for any answer.
    Begin(DialogueId),
    /// Nothing is happening in a dialogue, whether or not it has begun.
    Idle(DialogueId),
}

impl Timer {
    /// With the few words that the ladder shows beside it.
    pub fn name(self) -> TimerName {
        let (name, help) = match self {
            Self::Invocation(..) => ("Tinv", "waiting for an operation's outcome"),
            Self::Reject(..) => ("Trej", "the user may still reject the reply"),
            Self::Begin(_) => ("Tbegin", "waiting for any answer to a Begin"),
            Self::Idle(_) => ("Tidle", "until a silent dialogue is given up"),
        };
        TimerName { name, help, layer: LAYER }
    }

    /// Tells apart the timers of one name that run at once.
    pub fn instance(self) -> u32 {
        match self {
            Self::Invocation(dialogue, id) | Self::Reject(dialogue, id) => dialogue.0 << 8 | u32::from(id as u8),
            Self::Begin(dialogue) | Self::Idle(dialogue) => dialogue.0,
        }
    }
}
