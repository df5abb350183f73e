//! A compiler that can build for the browser.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::shell::{Run, command, path_with, say};
use crate::system::System;
use crate::{debian, tools};

pub(crate) const TARGET: &str = "wasm32-unknown-unknown";

/// What sets a wasm build apart from a native one.
pub(crate) struct Toolchain {
    pub cargo: PathBuf,
    /// To go in front of `PATH`.
    pub folders: Vec<PathBuf>,
    pub environment: Vec<(&'static str, OsString)>,
}

impl Toolchain {
    /// The user's own compiler if it has the target or rustup can add it, and otherwise Debian's.
    pub(crate) fn require(system: &System) -> Result<Self> {
        if has_target() || (!debian::is_set_up() && !system.installs_nothing && add_target()) {
            return Ok(Self { cargo: "cargo".into(), folders: vec![], environment: vec![] });
        }
        debian::toolchain(system)
    }

    /// A command that sees this compiler and the project's tools.
    pub(crate) fn command(&self, program: impl AsRef<OsStr>, words: &str) -> Result<Command> {
        let folders = [self.folders.clone(), tools::folders()?].concat();
        let mut command = command(program, words);
        command.env("PATH", path_with(&folders)?).envs(self.environment.clone());
        Ok(command)
    }

    /// This toolchain's own cargo, with `words` split at spaces as its arguments.
    pub(crate) fn cargo(&self, words: &str) -> Result<Command> {
        self.command(&self.cargo, words)
    }
}

fn has_target() -> bool {
    let libraries = command("rustc", &format!("--print target-libdir --target {TARGET}")).answer();
    libraries.is_some_and(|folder| Path::new(&folder).is_dir())
}

fn add_target() -> bool {
    say(&format!("Asking rustup for {TARGET}"));
    command("rustup", &format!("target add {TARGET}")).answer().is_some() && has_target()
}
