//! The requests that the engine answers, one response each.

use crate::{Answers, Draft, Keeping, Kept, MonitorRequest, MonitorResponse};
use crate::{Completions, Detail, Diagnostic, Frame, Library, Opened, Options, Outcome, RowWindow, data, hardware};
use crate::{Kit, Live, MeasurementQuery, Measurements, Misplanned, Order, Saved, Stage};

data! {
    /// What a shell asks of the engine. Any may be answered by [`Response::Refused`].
    pub enum Request {
        /// Answered by [`Response::Library`].
        Library,
        /// Answered by [`Response::School`].
        School(crate::school::Query),
        /// The text of a library card. Answered by [`Response::Text`].
        Text { id: String },
        /// Checks a card and makes it the open one, at its first step. Answered by
        /// [`Response::Opened`], or by [`Response::Errors`], which leaves the open card as it was.
        Open { text: String, options: Options },
        /// Moves through the open card. Answered by [`Response::Frame`].
        Move(Move),
        /// Ladder rows as they stand at the present position. Answered by [`Response::Rows`].
        Rows { first: usize, count: usize },
        /// Explains one ladder row. Answered by [`Response::Detail`].
        Detail { row: usize },
        /// Opens or closes a part of the ladder. Answered by [`Response::Frame`], whose focus is
        /// the new place of `heading`, the row that was pressed, if one was.
        Show { shown: Shown, heading: Option<usize> },
        /// The open card's whole run as pcapng. Answered by [`Response::Capture`].
        Capture,
        /// The open card's whole run as a test report. Answered by [`Response::Report`].
        Report { date: String },
        /// Answered by [`Response::Hardware`], unless the command says otherwise.
        Hardware(hardware::Command),
        /// One point's measurements at the present position. Answered by [`Response::Measurements`].
        Measurements(MeasurementQuery),
        /// Those of every point. Answered by [`Response::Csv`].
        MeasurementsCsv,
        /// Runs a card to its end and leaves the open card alone. Answered by
        /// [`Response::Judged`] or [`Response::Errors`].
        Judge { text: String, options: Options },
        /// Lays a failed run beside a good one, and leaves the open card alone. Answered by [`Response::Compared`].
        Compare(crate::Failing),
        /// What may be typed after `before`, the text up to the caret. Answered by
        /// [`Response::Completions`].
        Complete { before: String },
        /// A sandbox takes the place of the open card, and then `Rows` and `Detail` are of its ladder.
        Sandbox(Order),
        /// The builder's form for a card. Answered by [`Response::Draft`].
        Draft { text: String, options: Options, answers: Answers },
        /// Building on the ladder, and free play.
        Craft(crate::craft::Craft),
        /// A profile's text, with any one change. Answered by [`Response::Profile`].
        Profile { text: String, edit: Option<crate::profile::Edit> },
        /// Reads or writes a file or a link.
        Keep(Keeping),
        /// Turns this engine into a monitor. Answered by [`Response::Monitor`].
        Monitor(MonitorRequest),
    }

    /// The engine's answer. Each [`Request`] says which it gets.
    pub enum Response {
        Library(Library),
        School(crate::school::Answer),
        Text(String),
        Opened(Box<Opened>, Box<Frame>),
        Errors(Vec<Diagnostic>),
        Frame(Box<Frame>),
        Rows(RowWindow),
        Detail(Box<Detail>),
        Capture(#[serde(with = "serde_bytes")] Vec<u8>),
        /// An HTML document.
        Report(String),
        Hardware(Box<hardware::State>),
        Measurements(Box<Measurements>),
        Csv(String),
        /// The outcome, and a digest of the whole trace that is the same on every platform.
        Judged { outcome: Outcome, digest: String },
        Compared(Box<crate::Comparison>),
        Completions(Completions),
        Kit(Kit),
        Stage(Box<Stage>, Box<Live>),
        Misplanned(Misplanned),
        Routed(crate::Plan),
        Live(Box<Live>),
        Saved(Saved),
        Draft(Box<Draft>),
        Picks(Vec<crate::craft::Picks>),
        Crafted(Box<crate::craft::Crafted>),
        Profile(Box<crate::profile::Form>),
        Kept(Kept),
        Monitor(MonitorResponse),
        /// The request makes no sense now; the sentence says why.
        Refused(String),
    }

    /// A change of position in the open card's run.
    pub enum Move {
        Restart,
        Back,
        Step,
        /// To where this many steps are done.
        To(usize),
        /// To just after this line first runs, or to the end if it never does.
        Through(u32),
        /// To the end, or to just before a line in `breakpoints`.
        Finish { breakpoints: Vec<u32> },
        /// Lets virtual time pass, stopping early at the end or at a breakpoint.
        Play { seconds: f64, breakpoints: Vec<u32> },
    }

    /// Parts of the ladder that are folded away until asked for.
    #[derive(Copy, Default)]
    pub struct Shown {
        /// The steps that reach the `given` state.
        pub preamble: bool,
        /// The layers beneath the one under test.
        pub lower: bool,
    }
}
