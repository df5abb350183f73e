//! Building and serving the static site with Trunk.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell::{Run, say};
use crate::system::System;
use crate::tools;
use crate::wasm::{TARGET, Toolchain};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Build {
    Dev,
    Release,
}

/// The tools that build the site, once they have been found.
pub(crate) struct Site {
    toolchain: Toolchain,
    trunk: PathBuf,
    build: Build,
}

impl Site {
    /// Installs whatever building the site needs.
    pub(crate) fn prepare(system: &System, build: Build) -> Result<Self> {
        if system.installs_nothing {
            name_what_is_missing(system)?;
        }
        // What may ask a question comes before what takes long.
        let toolchain = Toolchain::require(system)?;
        tools::require_npm_packages(system)?;
        tools::require_wasm_bindgen(system)?;
        let trunk = tools::require_trunk(system)?;
        // Trunk runs offline so that it downloads no tools of its own, and then so does its cargo.
        toolchain.cargo("fetch")?.run()?;
        toolchain.cargo(&format!("fetch --target {TARGET}"))?.run()?;
        Ok(Self { toolchain, trunk, build })
    }

    /// Into `dist/`.
    pub(crate) fn build(&self) -> Result<()> {
        say("Building the site into dist/");
        self.trunk("build")?.run()
    }

    /// Returns only when Trunk ends. With `open`, Trunk starts a browser.
    pub(crate) fn serve(&self, port: u16, open: bool) -> Result<()> {
        say(&format!("Building the lab, to serve it at http://127.0.0.1:{port}/"));
        self.trunk(&format!("serve --port {port}"))?.args(open.then_some("--open")).run()
    }

    fn trunk(&self, words: &str) -> Result<Command> {
        let mut trunk = self.toolchain.command(&self.trunk, words)?;
        trunk.arg("--offline").args((self.build == Build::Release).then_some("--release"));
        // Trunk takes only `true` or `false` here, where the convention is any value.
        if std::env::var_os("NO_COLOR").is_some() {
            trunk.env("NO_COLOR", "true");
        }
        Ok(trunk)
    }
}

/// All of it at once, so that the user need not try again for each tool.
fn name_what_is_missing(system: &System) -> Result<()> {
    let errors = [
        Toolchain::require(system).err(),
        system.require_node().err(),
        tools::require_wasm_bindgen(system).err(),
        tools::require_trunk(system).err(),
    ];
    let missing: Vec<_> = errors.iter().flatten().map(|error| format!("{error:#}")).collect();
    ensure!(missing.is_empty(), "{}", missing.join("\n"));
    Ok(())
}
