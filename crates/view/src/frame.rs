//! One position in a run.

use crate::{CircuitGroup, Map, Why, data};

data! {
    /// All that the page shows at one position, but for the ladder's rows, which it asks for as it scrolls.
    pub struct Frame {
        /// Steps done, counted over all variants.
        pub step: usize,
        pub steps: usize,
        /// Counted from the end of this variant's preamble.
        pub seconds: f64,
        pub variant: usize,
        /// The line that the next step runs.
        pub next_line: Option<u32>,
        /// What became of the lines run so far in this variant.
        pub marks: Vec<(u32, Mark)>,
        /// Ladder rows, those still to come included.
        pub rows: usize,
        /// The row that shows the last step.
        pub focus: Option<usize>,
        /// The latest row of each line that has one, in this variant.
        pub row_of_line: Vec<(u32, usize)>,
        /// One for each point.
        pub panels: Vec<Panel>,
        /// For the levels that have a network.
        pub map: Option<Map>,
        /// At a level that has telephones.
        #[serde(default)]
        pub circuit_groups: Vec<CircuitGroup>,
        /// The first of them.
        #[doc(hidden)]
        pub plant: Option<CircuitGroup>,
        /// Whether the move stopped at a breakpoint.
        pub at_breakpoint: bool,
        /// Present at the end of the run only.
        pub outcome: Option<Outcome>,
    }

    /// What became of a line that has run.
    #[derive(Copy, Eq)]
    pub enum Mark {
        Done,
        /// The point's role cannot show what the line checks.
        Skipped,
        Failed,
    }

    /// The inner state of one point.
    #[derive(Default)]
    pub struct Panel {
        pub machines: Vec<Machine>,
        pub timers: Vec<RunningTimer>,
        pub readings: Vec<Reading>,
        pub tables: Vec<Table>,
    }

    /// Rows of text, such as a routing table. Each has a cell for every column.
    pub struct Table {
        pub title: String,
        pub columns: Vec<String>,
        pub rows: Vec<Vec<String>>,
    }

    /// A state machine: all its states, and the one that it is in.
    pub struct Machine {
        pub name: String,
        pub states: Vec<String>,
        pub current: usize,
    }

    /// `remaining` and `duration` are in seconds.
    pub struct RunningTimer {
        pub name: String,
        /// What it waits for, in a few words.
        pub help: String,
        pub remaining: f64,
        pub duration: f64,
    }

    /// A buffer or a counter.
    pub struct Reading {
        pub name: String,
        pub value: String,
    }

    /// How a whole card ended, over all its variants.
    pub struct Outcome {
        pub verdict: Verdict,
        /// The line that decided any verdict but a pass.
        pub line: Option<u32>,
        pub reason: Option<String>,
        /// After a failed check or a silence: what the reading means, and what led to it.
        #[serde(default)]
        pub cause: Vec<Why>,
        /// The variant in which it was decided.
        pub variant: Option<String>,
        pub measured: Vec<Measured>,
        /// Lines whose checks the point's role cannot show.
        pub skipped: Vec<u32>,
        pub virtual_seconds: f64,
        /// The expectations, quiet times and checks that were held against a point under test.
        #[serde(default)]
        pub judged: u32,
    }

    /// Only `Fail` counts against the point under test. `Inconclusive` means that the run could not decide, and
    /// `NotApplicable` that the card does not fit these points as they are set up.
    #[derive(Copy, Eq)]
    #[serde(rename_all = "kebab-case")]
    pub enum Verdict {
        Pass,
        Fail,
        Inconclusive,
        NotApplicable,
    }

    /// A time in seconds or a count, named by `as NAME`.
    pub struct Measured {
        pub name: String,
        pub value: f64,
        /// The value with its unit, as `8.201 s`.
        pub text: String,
        /// What the card allows, as `7.5s..9.5s`.
        pub allowed: String,
    }
}

impl Table {
    /// Takes the rows as they are, and does not check that each has a cell for every column.
    pub fn new(title: &str, columns: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self {
            title: title.into(),
            columns: columns.iter().map(|&it| it.into()).collect(),
            rows: rows.into_iter().collect(),
        }
    }
}

/// What is said of a pass in which no line was held against any point.
pub const NOTHING_TESTED: &str = "nothing was tested";

impl Outcome {
    /// Whether it is a pass only because nothing could have failed.
    pub fn tested_nothing(&self) -> bool {
        self.verdict == Verdict::Pass && self.judged == 0
    }

    /// The verdict, with a warning where it proves nothing.
    pub fn label(&self) -> String {
        let label = self.verdict.label();
        if self.tested_nothing() { format!("{label}, but {NOTHING_TESTED}") } else { label.into() }
    }

    /// The reason for any verdict but a true pass.
    pub fn explanation(&self) -> Option<String> {
        self.reason.clone().or(self.tested_nothing().then(|| "no line was held against a stack or a device".into()))
    }
}

impl Verdict {
    /// With a capital, for a heading or a report. JSON has the name in kebab case instead.
    pub fn label(self) -> &'static str {
        match self {
            Self::Pass => "Pass",
            Self::Fail => "Fail",
            Self::Inconclusive => "Inconclusive",
            Self::NotApplicable => "Not applicable",
        }
    }
}
