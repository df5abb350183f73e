//! Tools that need no privileges: those that cargo builds, the npm packages and pycrate.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, command, path_with, root, say};
use crate::system::System;

const TRUNK_VERSION: &str = "0.21.14";
const PYCRATE_VERSION: &str = "0.8.1";

/// Built tools are kept outside the clone, so that a new clone reuses them.
fn cache() -> Result<PathBuf> {
    let cache = dirs::cache_dir().context("this user has no cache folder")?;
    Ok(cache.join("ss7lab").join("tools"))
}

/// The folders that hold the tools, to go in front of `PATH`.
pub(crate) fn folders() -> Result<Vec<PathBuf>> {
    Ok(vec![cache()?.join("bin"), npm_programs()])
}

fn npm_programs() -> PathBuf {
    root().join("node_modules").join(".bin")
}

/// A program from the npm packages.
pub(crate) fn npm_program(name: &str, words: &str) -> Command {
    command(npm_programs().join(name), words)
}

/// Finds Node, and leaves the packages to `web/scripts/install.js`.
pub(crate) fn require_npm_packages(system: &System) -> Result<()> {
    system.require_node()?;
    command("node", "web/scripts/install.js").run()
}

/// In a Python environment of its own, where the tests look for it.
pub(crate) fn require_pycrate(system: &System) -> Result<()> {
    let folder = cache()?.join("python");
    let python = folder.join("bin").join("python");
    if command(&python, "-m pip show pycrate").answer().is_some_and(|shown| shown.contains(PYCRATE_VERSION)) {
        return Ok(());
    }
    system.require_python()?;
    say(&format!("Installing pycrate {PYCRATE_VERSION} into {}", folder.display()));
    command("python3", "-m venv --clear").arg(&folder).run()?;
    command(&python, &format!("-m pip install --quiet pycrate=={PYCRATE_VERSION}")).run()
}

/// Neither this nor wasm-bindgen fetches anything here, so both are built without TLS.
pub(crate) fn require_trunk(system: &System) -> Result<PathBuf> {
    require(system, "trunk", TRUNK_VERSION, "--locked trunk --no-default-features")
}

/// The program must be of the very version that the page links.
pub(crate) fn require_wasm_bindgen(system: &System) -> Result<PathBuf> {
    let lock = fs::read_to_string(root().join("Cargo.lock")).context("cannot read Cargo.lock")?;
    let version = locked_version(&lock, "wasm-bindgen").context("wasm-bindgen is not locked")?;
    require(system, "wasm-bindgen", version, "wasm-bindgen-cli --no-default-features --bin wasm-bindgen")
}

fn require(system: &System, program: &str, version: &str, how: &str) -> Result<PathBuf> {
    let path = path_with(&folders()?)?;
    let find = || which::which_in(program, Some(&path), root());
    if !find().is_ok_and(|found| has_version(&found, version)) {
        ensure!(
            !system.installs_nothing,
            "The page needs {program} {version}. Install it: cargo install {how} --version {version}"
        );
        let cache = cache()?;
        say(&format!("Building {program} {version} into {} (once; up to ten minutes)", cache.display()));
        command("cargo", &format!("install --force {how} --version {version} --root"))
            .arg(cache)
            .env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "1")
            .env("CARGO_PROFILE_RELEASE_LTO", "off")
            .env("CARGO_PROFILE_RELEASE_CODEGEN_UNITS", "16")
            .run()?;
    }
    Ok(find()?)
}

fn has_version(program: &Path, version: &str) -> bool {
    let answer = command(program, "--version").answer().unwrap_or_default();
    answer.split_whitespace().any(|word| word == version)
}

fn locked_version<'a>(lock: &'a str, package: &str) -> Option<&'a str> {
    let name = format!("name = \"{package}\"");
    let version = lock.lines().skip_while(|line| *line != name).nth(1)?;
    version.strip_prefix("version = \"")?.strip_suffix('"')
}

#[cfg(test)]
mod tests {
    use super::locked_version;

    #[test]
    fn finds_the_version_of_exactly_the_package_named() {
        let lock = "name = \"tool-macro\"\nversion = \"1.0.0\"\n\nname = \"tool\"\r\nversion = \"2.3.4\"\n";
        assert_eq!(locked_version(lock, "tool"), Some("2.3.4"));
        assert_eq!(locked_version(lock, "other"), None);
    }
}
