//! Every figure of `docs/performance.md`, each beside its peer where it has one.

mod framing;
mod gateway;
mod monitor;
mod suites;

use anyhow::Result;
use clap::ValueEnum;

use crate::shell::{Run, command, say};
use crate::site::{Build, Site};
use crate::system::System;
use crate::test::playwright;

/// A whole program's time is the median of this many runs.
const RUNS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum Part {
    /// HDLC with its FCS, beside DAHDI's
    Framing,
    /// Stepping through a long trace natively, and growth with a card's size
    Engine,
    /// Each suite, natively and in the browser
    Suites,
    /// A first visit, stepping through a long trace, and the sandbox's memory
    Page,
    /// A million captured messages, beside tshark
    Monitor,
    /// 100,000 numbered messages through osmo-stp, over real SCTP
    Gateway,
}

/// Runs `parts`, or all when none is named.
pub(crate) fn run(system: &System, build: Build, parts: &[Part]) -> Result<()> {
    let parts = if parts.is_empty() { Part::value_variants() } else { parts };
    if parts.iter().any(|part| !matches!(part, Part::Framing | Part::Engine | Part::Gateway)) {
        system.require_browser()?;
        Site::prepare(system, build)?.build()?;
    }
    parts.iter().try_for_each(|part| {
        say(&format!("Measuring: {part:?}"));
        match part {
            Part::Framing => framing::run(system),
            Part::Engine => command("cargo", "bench --quiet --package ss7lab-engine --bench figures").run(),
            Part::Suites => suites::run(&system.require_browser()?),
            Part::Page => playwright("page-bench", &system.require_browser()?).arg("--workers=1").run(),
            Part::Gateway => gateway::run(system, build),
            Part::Monitor => monitor::run(system, &system.require_browser()?),
        }
    })
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}
