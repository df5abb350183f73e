//! What became of one step.

use std::sync::Arc;

use ss7lab_view::{Failure, Mark, Measured, Verdict};
use ss7lab_wire::time::Time;

use crate::card::Step;

/// One for each time that a step runs, in the order in which they end.
#[derive(Clone, Debug)]
pub struct Record {
    pub step: Arc<Step>,
    pub preamble: bool,
    pub began: Time,
    /// When it ended, and how long the trace was then.
    pub time: Time,
    pub trace_len: usize,
    /// The trace entries of the messages that it sent or matched.
    pub entries: Vec<usize>,
    /// Its own place in the trace, where no new message shows it.
    pub marker: Option<usize>,
    pub mark: Mark,
    pub measured: Option<Measured>,
    /// After a failed check: other readings of that instant that help to account for it.
    pub beside: Vec<String>,
    /// Present if it ends the run.
    pub stop: Option<Stop>,
}

/// Why a step ended the run. Only a step that found the point at fault has a `failure`.
#[derive(Clone, Debug)]
pub struct Stop {
    pub verdict: Verdict,
    pub reason: String,
    pub failure: Option<Failure>,
}

impl Record {
    /// Of a step that is done and has left no trace. Its times are filled in when the runner gives it.
    pub fn new(step: Arc<Step>, preamble: bool) -> Self {
        let (time, entries) = (Time::START, Vec::new());
        Self {
            step,
            preamble,
            began: time,
            time,
            trace_len: 0,
            entries,
            marker: None,
            mark: Mark::Done,
            measured: None,
            beside: Vec::new(),
            stop: None,
        }
    }

    pub(super) fn stopped(self, verdict: Verdict, reason: String, failure: Option<Failure>) -> Self {
        Self { mark: Mark::Failed, stop: Some(Stop { verdict, reason, failure }), ..self }
    }

    pub(super) fn failed(self, reason: String, failure: Failure) -> Self {
        self.stopped(Verdict::Fail, reason, Some(failure))
    }
}
