//! The released commit's integration tests.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::outdated::{self, Outdated};
use super::release::{Release, TestProgram};
use crate::shell::{Run, say};

/// Runs them all, even after a failure. Each test must pass, but for the outdated ones, which must fail.
pub(super) fn run(release: &Release) -> Result<()> {
    let programs = release.build_tests()?;
    // The tests that read the public captures show as ignored where those are absent.
    let ignored = release.link_shared().then_some("--include-ignored");
    let unknown = outdated::TESTS.iter().filter(|it| programs.iter().all(|program| program.name != it.place));
    let mut faults = Vec::from_iter(unknown.map(|it| format!("{} is listed as outdated, and is no test", it.place)));
    for program in &programs {
        say(&program.name);
        let listed = Vec::from_iter(outdated::TESTS.iter().filter(|it| it.place == program.name));
        if start(program).args(ignored).args(listed.iter().flat_map(|it| ["--skip", it.name])).run().is_err() {
            faults.push(format!("{} fails", program.name));
        }
        for test in listed {
            if !fails(program, test)? {
                faults.push(format!("{} {} is listed as outdated, and does not fail", test.place, test.name));
            }
        }
    }
    outdated::TESTS.iter().for_each(|test| println!("{test}"));
    ensure!(faults.is_empty(), "\n  {}", faults.join("\n  "));
    println!("{} test programs pass, but for {} outdated tests", programs.len(), outdated::TESTS.len());
    Ok(())
}

fn start(program: &TestProgram) -> Command {
    let mut command = Command::new(&program.executable);
    command.arg("--exact").current_dir(&program.folder);
    command
}

/// A name that matches no test does not fail.
fn fails(program: &TestProgram, test: &Outdated) -> Result<bool> {
    let output = start(program).args(["--include-ignored", test.name]).output();
    Ok(!output.with_context(|| format!("cannot start {}", program.name))?.status.success())
}
