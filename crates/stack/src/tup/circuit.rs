//! What an exchange knows of one circuit.

use ss7lab_wire::tup::{Kind, Message, field};

use crate::exchange::Termination;

/// The state of a circuit's call. Blocking is apart from it, in [`Circuit`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum State {
    #[default]
    Idle,
    /// Outgoing: the IAM has gone, and no backward signal has come.
    Seized,
    /// Outgoing: the ACM has come.
    AwaitingAnswer,
    /// Outgoing.
    Talking,
    /// Outgoing: the called party has hung up.
    Held,
    /// Outgoing: a continuity test call.
    Testing,
    /// Outgoing: a continuity check has failed.
    AwaitingRetest,
    /// Outgoing: the CLF has gone.
    Releasing,
    /// Incoming: the IAM has come, and digits or a COT have yet to.
    Collecting,
    /// Incoming: the ACM has gone.
    Ringing,
    /// Incoming.
    Answered,
    /// Incoming: the called party has hung up.
    ClearedBack,
    /// Incoming: a failure signal has gone.
    Refused,
    /// Incoming: a continuity test call.
    Looped,
    /// Incoming: the far end's continuity check has failed.
    Suspect,
    /// It cannot be released. The signal given follows once its blocking is acknowledged.
    Withdrawing(Kind),
    /// The RSC has gone.
    Resetting,
}

impl State {
    /// Whether this end has seized it, for a call or a test, and so is the end that must clear it.
    pub fn is_outgoing(self) -> bool {
        self.has_caller() || matches!(self, Self::Testing | Self::AwaitingRetest | Self::Releasing)
    }

    /// Whether it carries a call from one of this exchange's subscribers.
    pub fn has_caller(self) -> bool {
        matches!(self, Self::Seized | Self::AwaitingAnswer | Self::Talking | Self::Held)
    }

    /// As a card's `circuit` reading has it. The two ends of a call share some names.
    pub fn name(self) -> &'static str {
        match self {
            Self::Idle => "idle",
            Self::Seized => "seized",
            Self::AwaitingAnswer => "awaiting-answer",
            Self::Talking | Self::Answered => "answered",
            Self::Held | Self::ClearedBack => "cleared-back",
            Self::Testing => "testing",
            Self::AwaitingRetest | Self::Suspect => "awaiting-retest",
            Self::Releasing | Self::Withdrawing(_) => "releasing",
            Self::Collecting => "incoming",
            Self::Ringing => "ringing",
            Self::Refused => "refused",
            Self::Looped => "looped",
            Self::Resetting => "resetting",
        }
    }
}

/// Each kind of blocking is set and lifted by its own messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Blocking {
    Maintenance,
    Hardware,
    Software,
}

impl Blocking {
    pub const ALL: [Self; 3] = [Self::Maintenance, Self::Hardware, Self::Software];

    /// As the `cause` of `block-group` has it.
    pub fn name(self) -> &'static str {
        ["maintenance", "hardware", "software"][self as usize]
    }
}

/// The place of maintenance blocking in [`Circuit::local`] and [`Circuit::remote`].
pub(super) const MAINTENANCE: usize = Blocking::Maintenance as usize;

/// Why this end will not use a circuit either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// `was_blocked` is whether the staff had blocked it already.
    Pilot {
        was_blocked: bool,
    },
    CannotRelease,
}

/// This end's continuity check.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Check {
    #[default]
    None,
    Sending,
    /// It has passed, and the last of the tone is still coming back.
    Fading,
}

/// All that is forgotten when the circuit is released.
#[derive(Clone, Debug, Default)]
pub(super) struct Call {
    pub telephone: Option<usize>,
    pub check: Check,
    /// Outgoing: the COT must wait for a check on a previous circuit. Incoming: the COT has not come.
    pub awaits_continuity: bool,
    pub failed_checks: u32,
    pub suppressor: bool,
    /// The far end seized the circuit too, and lost.
    pub contested: bool,
    /// Outgoing: whether it is a test call, and the caller's number.
    pub is_test: bool,
    pub calling: String,
    /// Incoming: the initial address message, and all the digits so far.
    pub initial: Option<Message>,
    pub digits: String,
}

/// One end's record of a circuit.
#[derive(Clone, Debug, Default)]
pub struct Circuit {
    pub state: State,
    /// Blocked by this end, in the order of [`Blocking::ALL`].
    pub local: [bool; 3],
    /// Blocked by the far end.
    pub remote: [bool; 3],
    pub fault: Option<Fault>,
    pub(super) call: Call,
    /// Its equipment will fail to release.
    pub(super) jammed: bool,
    /// The staff have blocked it, and the BLO is waiting for its call to end.
    pub(super) blocks_when_idle: bool,
    pub(super) pilot_lost: bool,
    pub(super) hears_check_tone: bool,
}

impl Circuit {
    /// By any of the three kinds of blocking.
    pub fn is_locally_blocked(&self) -> bool {
        self.local.contains(&true)
    }

    /// By any of the three kinds of blocking. Only a test call may then leave on it.
    pub fn is_remotely_blocked(&self) -> bool {
        self.remote.contains(&true)
    }

    pub(super) fn termination(&self) -> Termination {
        let call = &self.call;
        let wants_loop = || call.initial.as_ref().is_some_and(|initial| initial.read(field::CONTINUITY) == 1);
        match (self.state, call.check, call.telephone) {
            (_, Check::Sending, _) => Termination::Transceiver,
            (_, Check::Fading, _) => Termination::Open,
            (State::Looped, ..) => Termination::Loop,
            (State::Collecting, ..) if call.awaits_continuity && wants_loop() => Termination::Loop,
            (State::Ringing, ..) => Termination::RingingTone,
            (_, _, Some(telephone)) => Termination::Through { telephone, suppressor: call.suppressor },
            (_, _, None) => Termination::Open,
        }
    }
}
