//! The released commit's cards, run as a user's own files would be.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::release::Release;
use crate::shell::{Run, command, target_folder};

#[derive(Deserialize)]
struct Report {
    results: Vec<CardResult>,
}

#[derive(Deserialize)]
struct CardResult {
    id: String,
    verdict: String,
    reason: Option<String>,
}

/// Every card must pass under both commands.
pub(super) fn run(release: &Release) -> Result<()> {
    let cards = cards_in(&release.library())?;
    ensure!(!cards.is_empty(), "the commit has no cards");
    let released = release.build_command()?;
    command("cargo", "build --package ss7lab").run()?;
    let today = target_folder().join(format!("debug/ss7lab{EXE_SUFFIX}"));
    let mut faults = Vec::new();
    for (whose, program) in [("its own", released), ("today's", today)] {
        let output = command(program, "run --json").args(&cards).current_dir(release.library()).output()?;
        let report: Report = serde_json::from_slice(&output.stdout)
            .with_context(|| format!("{whose} command gave no report:\n{}", String::from_utf8_lossy(&output.stderr)))?;
        ensure!(report.results.len() == cards.len(), "{whose} command ran {} cards", report.results.len());
        let (passed, others): (Vec<_>, Vec<_>) = report.results.into_iter().partition(|it| it.verdict == "pass");
        println!("With {whose} command, {} of its {} cards pass", passed.len(), cards.len());
        faults.extend(others.into_iter().map(|CardResult { id, verdict, reason }| {
            format!("{id}, with {whose} command: {verdict}: {}", reason.unwrap_or_default())
        }));
    }
    ensure!(faults.is_empty(), "\n  {}", faults.join("\n  "));
    Ok(())
}

/// The card files in the folders of `library`, named from it.
fn cards_in(library: &Path) -> Result<Vec<PathBuf>> {
    let mut cards = Vec::new();
    for suite in fs::read_dir(library)? {
        let suite = suite?;
        if suite.file_type()?.is_dir() {
            for file in fs::read_dir(suite.path())? {
                cards.push(Path::new(&suite.file_name()).join(file?.file_name()));
            }
        }
    }
    cards.retain(|file| file.extension().is_some_and(|it| it == "card"));
    cards.sort();
    Ok(cards)
}
