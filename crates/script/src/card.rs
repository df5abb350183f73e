//! A card that has been checked and is ready to run.

use std::sync::Arc;

use ss7lab_sim::bench::{Mention, Route, Subject};
use ss7lab_sim::level::Level;
use ss7lab_sim::network::Fault;
use ss7lab_sim::setup::Setup;
use ss7lab_view::Diagnostic;
use ss7lab_wire::time::Duration;

use crate::Heading;
use crate::pattern::{Condition, Pattern};
use crate::profile::Profile;

/// What [`crate::compile()`] makes of a text under one set of options. It is cheap to clone.
#[derive(Clone)]
pub struct Card {
    pub heading: Heading,
    pub level: &'static dyn Level,
    /// Never empty: a card with no `variant` has one with no name.
    pub variants: Vec<Arc<Variant>>,
    /// The mistakes in its text that cannot make a verdict false.
    pub warnings: Vec<Diagnostic>,
    /// The options that can affect none of its variants.
    pub idle: Vec<Idle>,
    pub profile: Option<Arc<Profile>>,
}

impl Card {
    /// The first of its own steps that this line makes.
    pub fn step_of(&self, line: u32) -> Option<&Arc<Step>> {
        let ops = self.variants.iter().flat_map(|variant| &variant.ops[variant.preamble_ops..]);
        ops.flat_map(Op::steps).find(|step| step.line == line)
    }
}

/// A setting, a defect or a legal difference that has nothing to act on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Idle {
    /// As the user gave it.
    pub option: String,
    pub why: String,
}

/// One run from the starting state to a verdict.
#[derive(Clone, Debug)]
pub struct Variant {
    pub name: Option<String>,
    pub setup: Setup,
    /// The lines that describe its network, for a bridge to be told.
    pub declarations: Vec<String>,
    /// Its own lines that set the stage, but for those on roles.
    pub staging: Vec<String>,
    /// The starting state as the card gives it, and the line that does.
    pub given: (String, Option<u32>),
    /// Why these roles cannot run it, and the line that shows so.
    pub unfit: Option<(String, u32)>,
    /// The preamble, then the card's own steps.
    pub ops: Vec<Op>,
    pub preamble_ops: usize,
}

/// Offsets count from the operation that holds them, so that a block can be copied anywhere.
#[derive(Clone, Debug)]
pub enum Op {
    /// One step, or those of a `together`.
    Do(Vec<Arc<Step>>),
    /// Go to whichever of these places begins with what happens.
    Either(Vec<usize>),
    /// Go on if the next step happens, and jump this far if not.
    Maybe(usize),
    Jump(usize),
    /// Keeps the end of the step before under this name, for `since`.
    Mark(Arc<str>),
    /// The steps of a card begin: of this one if `own`, or else of the one that it starts from.
    Prepare {
        mentions: Arc<[Mention]>,
        own: bool,
    },
}

impl Op {
    /// Empty unless it is a [`Self::Do`].
    pub fn steps(&self) -> &[Arc<Step>] {
        if let Self::Do(steps) = self { steps } else { &[] }
    }
}

/// One line, with its loop values and settings written in. The rounds of a `repeat` share one.
#[derive(Debug)]
pub struct Step {
    pub line: u32,
    /// The line without its point or keyword, as a ladder shows it.
    pub text: String,
    /// The whole line, with the values of any loops in it.
    pub source: String,
    pub action: Action,
    /// The roles or the equipment hide some of what the line tests, so it counts as skipped.
    pub is_unseen: bool,
}

/// Points and links are places in the topology of the variant.
#[derive(Debug)]
pub enum Action {
    Message(Message),
    /// With no point, it is an action on the whole bench.
    Command {
        point: Option<usize>,
        name: &'static str,
        arguments: Vec<Condition>,
    },
    Wait(Duration),
    /// With no pattern, anything new breaks the quiet.
    Quiet {
        route: Route,
        pattern: Option<Pattern>,
        duration: Duration,
    },
    /// `name` reports the first reading as a measurement.
    Check {
        subject: Subject,
        conditions: Vec<Condition>,
        name: Option<String>,
    },
    /// Each line is a link and its sending side.
    Fault {
        lines: Vec<(usize, usize)>,
        fault: Fault,
    },
    Note,
}

impl Action {
    /// The values that it sends, gives or tests.
    pub(crate) fn conditions(&self) -> &[Condition] {
        match self {
            Self::Message(Message { pattern, .. }) | Self::Quiet { pattern: Some(pattern), .. } => &pattern.conditions,
            Self::Command { arguments: conditions, .. } | Self::Check { conditions, .. } => conditions,
            Self::Wait(_) | Self::Quiet { pattern: None, .. } | Self::Fault { .. } | Self::Note => &[],
        }
    }
}

/// A message, or a report from a point to itself.
#[derive(Debug)]
pub struct Message {
    pub route: Route,
    /// If not, the script sends it.
    pub expected: bool,
    pub pattern: Pattern,
    pub count: Option<u64>,
    pub window: Option<Window>,
    /// The mark from which the window is measured, if not from the step before.
    pub since: Option<Arc<str>>,
    /// Reports the time as a measurement.
    pub name: Option<String>,
    /// Whatever comes before it is passed over.
    pub eventually: bool,
}

/// From the end of the step before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub earliest: Duration,
    pub latest: Duration,
}

impl std::fmt::Display for Window {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}..{}", self.earliest, self.latest)
    }
}
