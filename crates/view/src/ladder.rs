//! The ladder, a row at a time.

use crate::{Mark, Measured, data};

data! {
    /// Some consecutive rows, of which the first has the number `first` in the whole ladder.
    pub struct RowWindow {
        pub first: usize,
        pub rows: Vec<Row>,
        /// The timers that cross these rows.
        pub bars: Vec<Bar>,
    }

    /// One step down the ladder.
    pub struct Row {
        /// From the end of the preamble, so negative within it. `None` for a step still to come,
        /// and for headings.
        pub seconds: Option<f64>,
        /// The script line that the row belongs to.
        pub line: Option<u32>,
        /// A step still to come, drawn faintly.
        pub upcoming: bool,
        pub kind: RowKind,
    }

    /// What a row draws.
    pub enum RowKind {
        /// The heading of a variant.
        Variant { name: String },
        /// The heading of the steps that reach the `given` state.
        Preamble { state: String, open: bool },
        Arrow(Arrow),
        Band(Band),
        /// A primitive or an indication, from a point to its user.
        Report { point: usize, text: String },
        /// An order to a point.
        Command { point: usize, text: String },
        /// Something that a point did by itself: a change of state, an expiry, a discard.
        Event { point: usize, text: String, count: u64 },
        Check { point: usize, text: String, mark: Mark },
        /// A wait, a quiet time or a fault on the line.
        Across { text: String },
        Note { text: String },
        Failure(Failure),
    }

    /// The test traffic that crossed one linkset during one step.
    pub struct Band {
        pub left: usize,
        pub right: usize,
        /// The links that carried it, as `1-1, 1-2`.
        pub links: String,
        pub rightwards: u64,
        pub leftwards: u64,
    }

    /// A unit or a message from one point to another, or a run of equal ones.
    pub struct Arrow {
        pub from: usize,
        pub to: usize,
        /// As `MSU`.
        pub label: String,
        /// As `FIB 1 · FSN 0`. May be empty.
        pub detail: String,
        /// Equal units folded into this row so far.
        pub count: u64,
        pub tone: Tone,
        /// The line is broken, so the arrow stops short.
        pub lost: bool,
        pub measured: Option<Measured>,
    }

    /// How an arrow is drawn, so that the page need not know what its label means.
    #[derive(Copy, Eq)]
    pub enum Tone {
        /// Keeps the line busy and says nothing new.
        Fill,
        /// Link status or management.
        Control,
        /// Carries a user's data.
        Message,
        /// Asks for or makes a repair, or reports trouble.
        Warning,
        /// Corrupt or illegal.
        Damaged,
    }

    /// What a failed step wanted, beside what happened.
    pub struct Failure {
        pub expected: String,
        pub received: String,
        pub differences: Vec<Difference>,
        pub window: Option<MissedWindow>,
    }

    /// A field that had another value than the card expects.
    pub struct Difference {
        pub field: String,
        pub expected: String,
        pub received: String,
    }

    /// Seconds from the end of the step before.
    pub struct MissedWindow {
        pub earliest: f64,
        pub latest: f64,
        /// `None` when nothing came.
        pub came: Option<f64>,
    }

    /// A timer, drawn beside its point.
    pub struct Bar {
        pub point: usize,
        pub name: String,
        /// Bars of one point that overlap have different lanes, from 0.
        pub lane: usize,
        pub first_row: usize,
        pub last_row: usize,
        pub end: BarEnd,
    }

    /// How a timer stands at the foot of its bar.
    #[derive(Copy, Eq)]
    pub enum BarEnd {
        Running,
        Stopped,
        Expired,
    }
}

impl Arrow {
    /// Its label, its detail and what it measures, as far as it has them.
    pub fn captions(&self) -> Vec<String> {
        let measured = self.measured.as_ref().map(|it| format!("{} = {}", it.name, it.text));
        let parts = [repeated(&self.label, self.count), self.detail.clone()];
        parts.into_iter().chain(measured).filter(|part| !part.is_empty()).collect()
    }
}

/// As `FISU ×12`.
pub fn repeated(text: &str, count: u64) -> String {
    if count > 1 { format!("{text} ×{count}") } else { text.into() }
}
