//! The promise to users of the released commit: its command, its tests and its cards work with today's libraries.

mod cards;
mod outdated;
mod release;
mod tests;

use std::time::Instant;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::shell::{Run, say};
use crate::system::System;
use crate::test::require_outside_programs;
use release::Release;

/// The commit whose exports and cards must keep working.
const RELEASED: &str = "a9cea40";

/// One step of `cargo xtask compat`. Each builds what it needs, so any can run alone.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum Part {
    /// Type-check its command and its integration tests, and run nothing
    Check,
    /// Run its cards, with its command and with today's
    Cards,
    /// Run its integration tests
    Tests,
}

/// Runs `parts`, or all when none is named.
pub(crate) fn run(system: &System, parts: &[Part]) -> Result<()> {
    let parts = if parts.is_empty() { Part::value_variants() } else { parts };
    let release = Release::unpack(RELEASED)?;
    if parts.contains(&Part::Tests) {
        require_outside_programs(system)?;
    }
    for part in parts {
        let name = format!("{part:?}").to_lowercase();
        say(&format!("Trying {RELEASED} with today's libraries: {name}"));
        let start = Instant::now();
        let result = match part {
            Part::Check => release.cargo("check --workspace --bins --tests --keep-going").run(),
            Part::Cards => cards::run(&release),
            Part::Tests => tests::run(&release),
        };
        result.with_context(|| format!("`cargo xtask compat {name}` did not pass"))?;
        say(&format!("Passed: {name} ({} s)", start.elapsed().as_secs()));
    }
    Ok(())
}
