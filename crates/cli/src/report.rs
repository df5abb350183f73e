//! Verdicts as text, JSON and JUnit.

use std::io::Write;
use std::time::Duration;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use serde_json::{Map, Value, json};
use ss7lab_script::Heading;
use ss7lab_view::{NOTHING_TESTED, Outcome, Verdict, plain};

use crate::error::{Error, printable};

/// What is kept of a card's run for the reports. `took` is wall time.
pub(crate) struct Judged<'a> {
    pub heading: &'a Heading,
    pub outcome: Outcome,
    pub digest: String,
    pub took: Duration,
}

/// As `line 12, in "B stops": expected ...`.
fn explanation(outcome: &Outcome) -> Option<String> {
    let line = outcome.line.map(|line| format!("line {line}"));
    let variant = outcome.variant.as_ref().map(|name| format!("in \"{name}\""));
    let (place, reason) = (Vec::from_iter(line.into_iter().chain(variant)).join(", "), outcome.explanation()?);
    Some(if place.is_empty() { reason } else { format!("{place}: {reason}") })
}

fn measurements(outcome: &Outcome) -> impl Iterator<Item = String> {
    outcome.measured.iter().map(|it| format!("{} = {} (allowed {})", it.name, it.text, it.allowed))
}

/// What follows a single card's ladder: the cause of a failure, the measurements, the skipped lines and the verdict.
pub(crate) fn write_verdict(Judged { outcome, .. }: &Judged<'_>, out: &mut impl Write) -> Result<(), Error> {
    for why in &outcome.cause {
        writeln!(out, "{:22}!! {}", "", printable(&why.in_full()))?;
    }
    writeln!(out)?;
    for measurement in measurements(outcome) {
        writeln!(out, "{}", printable(&measurement))?;
    }
    if !outcome.skipped.is_empty() {
        let lines: Vec<_> = outcome.skipped.iter().map(u32::to_string).collect();
        writeln!(out, "Skipped for these roles: line {}", lines.join(", "))?;
    }
    let why = explanation(outcome).map_or(String::new(), |why| format!(": {why}"));
    Ok(writeln!(out, "{}{}", outcome.label(), printable(&why))?)
}

/// One card's line in a run of several.
pub(crate) fn write_line(Judged { heading, outcome, .. }: &Judged<'_>, out: &mut impl Write) -> Result<(), Error> {
    let why = explanation(outcome).map_or(String::new(), |why| format!(" ({why})"));
    Ok(writeln!(out, "{}", printable(&format!("{:<14} {:<12} {}{why}", outcome.label(), heading.id, heading.title)))?)
}

/// The count of each verdict, how many of the passes tested nothing, and virtual time beside wall time.
pub(crate) fn write_total(all: &[Judged<'_>], out: &mut impl Write) -> Result<(), Error> {
    let [passed, failed, inconclusive, unfit] =
        [Verdict::Pass, Verdict::Fail, Verdict::Inconclusive, Verdict::NotApplicable]
            .map(|verdict| all.iter().filter(|result| result.outcome.verdict == verdict).count());
    let untested = all.iter().filter(|result| result.outcome.tested_nothing()).count();
    let virtual_seconds: f64 = all.iter().map(|result| result.outcome.virtual_seconds).sum();
    let (cards, took) = (all.len(), all.iter().map(|result| result.took).sum::<Duration>().as_secs_f64());
    writeln!(
        out,
        "\n{cards} cards: {passed} passed, {failed} failed, {inconclusive} inconclusive, {unfit} not applicable"
    )?;
    if untested > 0 {
        writeln!(out, "In {untested} of those that passed, {NOTHING_TESTED}")?;
    }
    Ok(writeln!(out, "{virtual_seconds:.0} s of virtual time in {took:.2} s")?)
}

/// Indented, with a final newline.
pub(crate) fn write_json(value: &Value, out: &mut impl Write) -> Result<(), Error> {
    Ok(writeln!(out, "{value:#}")?)
}

/// What `--json` prints. It holds no wall time, so equal runs give equal text.
pub(crate) fn json(all: &[Judged<'_>]) -> Value {
    let result = |Judged { heading, outcome, digest, .. }: &Judged<'_>| {
        json!({
            "id": heading.id,
            "title": heading.title,
            "verdict": outcome.verdict,
            "line": outcome.line,
            "reason": outcome.reason,
            "cause": outcome.cause,
            "variant": outcome.variant,
            "measured": outcome.measured.iter().map(|it| (it.name.clone(), it.value.into())).collect::<Map<_, _>>(),
            "skipped": outcome.skipped,
            "judged": outcome.judged,
            "virtual_seconds": outcome.virtual_seconds,
            "digest": digest,
        })
    };
    json!({"results": all.iter().map(result).collect::<Vec<_>>()})
}

/// An inconclusive card is an error. One that does not apply, or that passes with nothing tested, is skipped.
pub(crate) fn junit(all: &[Judged<'_>]) -> Result<String, Error> {
    let mut suite = TestSuite::new("ss7lab");
    for Judged { heading, outcome, took, .. } in all {
        let mut status = match outcome.verdict {
            Verdict::Pass if outcome.tested_nothing() => TestCaseStatus::skipped(),
            Verdict::Pass => TestCaseStatus::success(),
            Verdict::Fail => TestCaseStatus::non_success(NonSuccessKind::Failure),
            Verdict::Inconclusive => TestCaseStatus::non_success(NonSuccessKind::Error),
            Verdict::NotApplicable => TestCaseStatus::skipped(),
        };
        let message = if outcome.tested_nothing() { Some(NOTHING_TESTED.into()) } else { explanation(outcome) };
        status.set_message(plain(&message.unwrap_or_default()));
        let mut case = TestCase::new(plain(&format!("{} {}", heading.id, heading.title)), status);
        case.set_classname(plain(heading.id.split('/').next().unwrap_or_default())).set_time(*took);
        if !outcome.measured.is_empty() {
            case.set_system_out(measurements(outcome).map(|it| plain(&it)).collect::<Vec<_>>().join("\n"));
        }
        suite.add_test_case(case);
    }
    Report::new("ss7lab").add_test_suite(suite).to_string().map_err(Error::new)
}
