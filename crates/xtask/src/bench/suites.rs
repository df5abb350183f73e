//! Each suite's wall time, natively and in the browser, beside its virtual time.

use std::collections::BTreeMap;
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result};
use serde::Deserialize;

use super::{RUNS, median};
use crate::shell::{Run, command, say, target_folder};
use crate::test::playwright;

#[derive(Deserialize)]
struct Listed {
    id: String,
}

#[derive(Deserialize)]
struct Report {
    results: Vec<CardResult>,
}

#[derive(Deserialize)]
struct CardResult {
    virtual_seconds: f64,
}

/// Builds the command for release, and prints a row for each suite.
pub(super) fn run(browser: &Path) -> Result<()> {
    say("Building the command");
    command("cargo", "build --release --package ss7lab").run()?;
    let ss7lab = target_folder().join(format!("release/ss7lab{EXE_SUFFIX}"));

    say("Timing the suites");
    let mut in_browser = time_in_browser(browser)?;
    println!("suite    cards  virtual time     native    browser  natively, times real time");
    for suite in suites(&ss7lab)? {
        let (native, report) = time_natively(&ss7lab, &suite)?;
        let browser = in_browser.remove(&suite).with_context(|| format!("no {suite} in the page"));
        let browser = median(browser?);
        let cards = report.results.len();
        let simulated: f64 = report.results.iter().map(|card| card.virtual_seconds).sum();
        println!(
            "{suite:<8} {cards:>5} {simulated:>11.1} s {native:>8.3} s {browser:>8.3} s  {:.0}",
            simulated / native
        );
    }
    Ok(())
}

fn suites(ss7lab: &Path) -> Result<Vec<String>> {
    let list = command(ss7lab, "list --json").answer().context("`ss7lab list` failed")?;
    let cards: Vec<Listed> = serde_json::from_str(&list)?;
    let ids = cards.iter().filter_map(|card| card.id.split_once('/'));
    let mut suites: Vec<_> = ids.map(|(suite, _)| suite.to_owned()).collect();
    suites.dedup();
    Ok(suites)
}

fn time_natively(ss7lab: &Path, suite: &str) -> Result<(f64, Report)> {
    let mut seconds = Vec::new();
    let mut report = String::new();
    for _ in 0..RUNS {
        let mut run = command(ss7lab, &format!("run {suite} --json"));
        let start = Instant::now();
        report = run.answer().with_context(|| format!("`ss7lab run {suite}` does not pass"))?;
        seconds.push(start.elapsed().as_secs_f64());
    }
    Ok((median(seconds), serde_json::from_str(&report)?))
}

/// The seconds of each run, by suite.
fn time_in_browser(browser: &Path) -> Result<BTreeMap<String, Vec<f64>>> {
    let file = target_folder().join("browser-times.json");
    playwright("suites-bench", browser)
        .env("SS7LAB_BENCH_FILE", &file)
        .env("SS7LAB_BENCH_RUNS", RUNS.to_string())
        .run()?;
    Ok(serde_json::from_str(&fs::read_to_string(file)?)?)
}
