//! A whole card run to its verdict.

use std::collections::BTreeMap;
use std::sync::Arc;

use ss7lab_sim::trace::{self, Trace};
use ss7lab_view::{Mark, Outcome, Verdict};
use ss7lab_wire::time::Time;

use crate::card::{Action, Card, Variant};
use crate::pattern::Test;
use crate::runner::{Progress, Record, Runner};
use crate::{equipment, limits};

/// The traces of a card's variants, and the verdict that they add up to.
pub struct Run {
    /// Up to the first that does not pass. One that the roles cannot run has no records.
    pub variants: Vec<VariantRun>,
    pub outcome: Outcome,
}

/// One variant, from the start of its preamble to its last step.
#[derive(Clone)]
pub struct VariantRun {
    pub variant: Arc<Variant>,
    pub records: Vec<Record>,
    pub trace: Trace,
    /// The end of the preamble, or the start if that was never reached.
    pub origin: Time,
    pub end: Time,
    /// The room that its runner was given, for a replay to be given the same.
    pub room: usize,
}

impl Run {
    /// Runs the variants in turn on virtual time, until one does not pass. The same card always gives the same run.
    pub fn of(card: &Card) -> Self {
        Self::watched(card, |_, _| {})
    }

    /// `watch` is shown each variant's runner as it starts and after each step, with the steps that it has given.
    pub fn watched(card: &Card, watch: impl FnMut(&mut Runner, usize)) -> Self {
        Self::driven(card, watch, |_, _| {})
    }

    /// `inspect` is shown each variant's runner when it has ended, for what the points hold and the trace does not.
    pub fn inspected(card: &Card, inspect: impl FnMut(&Runner, &Variant)) -> Self {
        Self::driven(card, |_, _| {}, inspect)
    }

    fn driven(
        card: &Card,
        mut watch: impl FnMut(&mut Runner, usize),
        mut inspect: impl FnMut(&Runner, &Variant),
    ) -> Self {
        let (mut variants, mut room) = (Vec::new(), limits::TRACE_ENTRIES);
        for variant in &card.variants {
            let mut runner = Runner::new(card.level, equipment::without_a_line(variant), room);
            let mut records = Vec::new();
            watch(&mut runner, 0);
            while let Progress::Step(record) = runner.poll(Time::NEVER) {
                records.push(*record);
                watch(&mut runner, records.len());
            }
            inspect(&runner, variant);
            let stopped = records.last().is_some_and(|record| record.stop.is_some());
            let run = runner.into_run(records);
            room = room.saturating_sub(run.trace.len());
            variants.push(run);
            if stopped {
                break;
            }
        }
        Self::of_variants(variants)
    }

    /// Sums up variants that were run elsewhere, as on a real line. They must be in order, with any that stopped last.
    pub fn of_variants(variants: Vec<VariantRun>) -> Self {
        Self { outcome: outcome(&variants), variants }
    }

    /// Equal for equal traces, on any platform.
    pub fn digest(&self) -> String {
        trace::digest(self.variants.iter().map(|run| &run.trace))
    }
}

/// Whether the step could have failed, or did.
fn is_judged(Record { step, preamble, mark, stop, .. }: &Record) -> bool {
    let is_test = match &step.action {
        Action::Message(message) => message.expected,
        Action::Check { conditions, .. } => conditions.iter().any(|it| !matches!(it.test, Test::Capture(_))),
        action => matches!(action, Action::Quiet { .. }),
    };
    is_test && !preamble && *mark != Mark::Skipped && stop.as_ref().is_none_or(|stop| stop.verdict == Verdict::Fail)
}

fn outcome(runs: &[VariantRun]) -> Outcome {
    let mut outcome = Outcome {
        verdict: Verdict::Pass,
        line: None,
        reason: None,
        cause: Vec::new(),
        variant: None,
        measured: Vec::new(),
        skipped: Vec::new(),
        virtual_seconds: runs.iter().map(|run| (run.end - Time::START).as_secs_f64()).sum(),
        judged: 0,
    };
    let mut places = BTreeMap::new();
    for run in runs {
        let has_subject = run.variant.setup.tested().next().is_some();
        outcome.judged += run.records.iter().filter(|record| has_subject && is_judged(record)).count() as u32;
        outcome.skipped.extend(run.variant.unfit.iter().map(|(_, line)| line));
        for record in &run.records {
            outcome.skipped.extend((record.mark == Mark::Skipped && !record.preamble).then_some(record.step.line));
            if let Some(measured) = record.measured.as_ref().filter(|_| !record.preamble) {
                // A name stands for its first value, unless a later one decides the verdict.
                let place = *places.entry(&measured.name).or_insert(outcome.measured.len());
                match outcome.measured.get_mut(place) {
                    Some(known) if record.stop.is_some() => known.clone_from(measured),
                    Some(_) => {}
                    None => outcome.measured.push(measured.clone()),
                }
            }
            if let Some(stop) = &record.stop {
                outcome.verdict = stop.verdict;
                outcome.line = if record.preamble { run.variant.given.1 } else { Some(record.step.line) };
                outcome.reason = Some(stop.reason.clone());
                outcome.cause = run.cause();
                outcome.variant.clone_from(&run.variant.name);
            }
        }
    }
    outcome.skipped.sort_unstable();
    outcome.skipped.dedup();
    if runs.iter().all(|run| run.variant.unfit.is_some()) {
        outcome.verdict = Verdict::NotApplicable;
        (outcome.reason, outcome.line) = runs.first().and_then(|run| run.variant.unfit.clone()).unzip();
        outcome.skipped.clear();
    }
    outcome
}
