//! Every check that the project has.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::shell::{Run, command, root, say};
use crate::site::{Build, Site};
use crate::system::System;
use crate::tools::{self, npm_program};
use crate::wasm::{TARGET, Toolchain};
use crate::{guest, width};

const CAPTURES: &str = "../shared/captures";

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum Part {
    /// rustfmt and the width of Rust lines, and Prettier for TypeScript and CSS
    Fmt,
    /// Clippy, natively and for wasm
    Clippy,
    /// ESLint, on all TypeScript
    Eslint,
    /// Strict type checks of the page's TypeScript
    Tsc,
    /// The Rust tests
    Rust,
    /// The page in Chromium
    Browser,
}

/// Runs `parts`, or all when none is named.
pub(crate) fn run(system: &System, build: Build, parts: &[Part]) -> Result<()> {
    let parts = if parts.is_empty() { Part::value_variants() } else { parts };
    // Questions come now, and not twenty minutes into the run.
    if parts.contains(&Part::Rust) {
        require_outside_programs(system)?;
        // Elsewhere, the tests that need the guest show as ignored.
        if guest::IS_POSSIBLE {
            guest::require(system)?;
        }
    }
    if parts.contains(&Part::Browser) {
        system.require_browser()?;
    }
    if parts.iter().any(|part| !matches!(part, Part::Clippy | Part::Rust)) {
        tools::require_npm_packages(system)?;
    }
    for part in parts {
        let name = format!("{part:?}").to_lowercase();
        say(&format!("Testing: {name}"));
        let start = Instant::now();
        run_part(system, build, *part).with_context(|| format!("`cargo xtask test {name}` did not pass"))?;
        say(&format!("Passed: {name} ({} s)", start.elapsed().as_secs()));
    }
    Ok(())
}

/// Finds or installs what the Rust tests compare the lab with: tshark, pycrate and libss7.
pub(crate) fn require_outside_programs(system: &System) -> Result<()> {
    system.require_tshark()?;
    tools::require_pycrate(system)?;
    system.require_header("libss7.h", "libss7-dev", "to run the cards against another stack")
}

fn run_part(system: &System, build: Build, part: Part) -> Result<()> {
    match part {
        Part::Fmt => {
            require_component("fmt", "rustfmt")?;
            command("cargo", "fmt --all --check").run()?;
            width::check()?;
            npm_program("prettier", "--check --log-level warn web tests/browser").run()
        }
        Part::Clippy => {
            let toolchain = Toolchain::require(system)?;
            require_component("clippy", "clippy")?;
            let strictly = "--locked --all-targets -- --deny warnings";
            command("cargo", &format!("clippy --workspace {strictly}")).run()?;
            let web = format!("--package ss7lab-page --package ss7lab-worker --target {TARGET}");
            toolchain.cargo(&format!("clippy {web} {strictly}"))?.run()
        }
        Part::Eslint => npm_program("eslint", "--max-warnings 0 .").run(),
        Part::Tsc => ["editor", "offline", "releases"]
            .iter()
            .try_for_each(|folder| npm_program("tsc", &format!("--project web/{folder}")).run()),
        Part::Rust => {
            // The tests that read the public captures show as ignored where those are absent.
            let ignored = if root().join(CAPTURES).is_dir() { " -- --include-ignored" } else { "" };
            command("cargo", &format!("test --workspace --locked{ignored}")).run()
        }
        Part::Browser => in_browser(system, build, "tests"),
    }
}

/// Builds the site, the command and the models, and then runs one Playwright project on them.
pub(crate) fn in_browser(system: &System, build: Build, project: &str) -> Result<()> {
    let browser = system.require_browser()?;
    Site::prepare(system, build)?.build()?;
    // The tests compare the page with the command, and plug the models into it.
    command("cargo", "build --package ss7lab --package ss7lab-models").run()?;
    playwright(project, &browser).run()
}

/// Runs one project of `tests/browser/playwright.config.ts` on the site in `dist/`.
pub(crate) fn playwright(project: &str, browser: &Path) -> Command {
    let words = format!("test --config tests/browser --project {project}");
    let mut playwright = npm_program("playwright", &words);
    playwright.env("SS7LAB_CHROMIUM", browser);
    playwright
}

fn require_component(subcommand: &str, component: &str) -> Result<()> {
    if command("cargo", &format!("{subcommand} --version")).answer().is_none() {
        say(&format!("Asking rustup for {component}"));
        command("rustup", &format!("component add {component}")).run()?;
    }
    Ok(())
}
