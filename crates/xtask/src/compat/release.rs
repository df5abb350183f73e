//! A commit's command and tests, as a workspace of their own whose libraries are today's.
//!
//! Only the manifests are rewritten. The sources are as git has them.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::shell::{Run, command, root, target_folder};

/// What is taken from the commit. Its tests read the docs and the library, and its manifests name the benchmarks.
const TAKEN: &str = "Cargo.toml docs crates/cli crates/cards/library crates/*/Cargo.toml crates/*/tests/* \
                     crates/*/benches/*";

/// An unpacked commit. All of it is under `target/released`.
pub(super) struct Release {
    folder: PathBuf,
}

/// One of its integration tests, built.
pub(super) struct TestProgram {
    /// As `engine/sandbox`.
    pub(super) name: String,
    /// Its crate's folder, in which cargo would run it.
    pub(super) folder: PathBuf,
    pub(super) executable: PathBuf,
}

/// The part that matters here of a line of cargo's `--message-format json`.
#[derive(Deserialize)]
struct Artifact {
    manifest_path: PathBuf,
    target: Target,
    executable: PathBuf,
}

#[derive(Deserialize)]
struct Target {
    name: String,
    kind: Vec<String>,
}

impl Release {
    /// Replaces whatever was unpacked before. The files keep the commit's date, so cargo finds them unchanged.
    pub(super) fn unpack(commit: &str) -> Result<Self> {
        ensure!(
            command("git", &format!("cat-file -e {commit}^{{commit}}")).answer().is_some(),
            "git cannot find the released commit, {commit}, here\n  \
             help: in a shallow clone, run `git fetch --unshallow`. A copy with no history will not do: clone the \
             repository"
        );
        let release = Self { folder: target_folder().join("released") };
        let (tree, archive) = (release.tree(), release.folder.join("tree.tar"));
        if tree.exists() {
            fs::remove_dir_all(&tree).with_context(|| format!("cannot remove {}", tree.display()))?;
        }
        fs::create_dir_all(&tree).with_context(|| format!("cannot make {}", tree.display()))?;
        command("git", "archive --output").arg(&archive).arg(commit).args(TAKEN.split_whitespace()).run()?;
        command("tar", "-xf ../tree.tar").current_dir(&tree).run()?;
        release.rewrite_manifests().context("cannot point the commit's manifests at today's libraries")?;
        Ok(release)
    }

    fn tree(&self) -> PathBuf {
        self.folder.join("tree")
    }

    /// Its cards, a folder a suite.
    pub(super) fn library(&self) -> PathBuf {
        self.tree().join("crates/cards/library")
    }

    fn rewrite_manifests(&self) -> Result<()> {
        let today = root().join("crates").to_string_lossy().replace('\\', "/");
        let (mut members, mut profiles) = (vec!["crates/cli".to_owned()], String::new());
        edit(&self.tree().join("crates/cli/Cargo.toml"), |text| text.replace("\"../", &format!("\"{today}/")))?;
        for entry in fs::read_dir(self.tree().join("crates"))? {
            let folder = entry?.path();
            let name = folder.file_name().unwrap_or_default().to_string_lossy();
            if name != "cli" && folder.join("tests").is_dir() {
                edit(&folder.join("Cargo.toml"), |text| tests_alone(text, &name))?;
                members.push(format!("crates/{name}"));
                profiles += &format!("[profile.dev.package.released-{name}]\nopt-level = 0\n");
            }
        }
        edit(&self.tree().join("Cargo.toml"), |text| workspace(text, &members, &today) + &profiles)?;
        fs::copy(root().join("Cargo.lock"), self.tree().join("Cargo.lock"))?;
        Ok(())
    }

    /// Cargo in its workspace. Other people's crates come from today's build cache, while the programs go to a folder
    /// of their own, since both commands are named `ss7lab`.
    pub(super) fn cargo(&self, words: &str) -> Command {
        let mut cargo = command("cargo", words);
        cargo.current_dir(self.tree()).env("CARGO_TARGET_DIR", &self.folder);
        cargo.env("CARGO_BUILD_BUILD_DIR", target_folder());
        cargo
    }

    /// Builds its command, with the features that its tests would, so that the libraries are built once for both.
    pub(super) fn build_command(&self) -> Result<PathBuf> {
        self.cargo("test --workspace --no-run --test command").run()?;
        Ok(self.folder.join(format!("debug/ss7lab{EXE_SUFFIX}")))
    }

    /// Builds its integration tests, and gives them in order of name.
    pub(super) fn build_tests(&self) -> Result<Vec<TestProgram>> {
        let mut cargo = self.cargo("test --workspace --no-run --test * --message-format json-render-diagnostics");
        let output = cargo.stderr(Stdio::inherit()).output().context("cannot start cargo")?;
        ensure!(output.status.success(), "its tests do not build");
        let said = String::from_utf8_lossy(&output.stdout);
        let programs = said.lines().filter_map(|line| serde_json::from_str::<Artifact>(line).ok());
        let tests = programs.filter(|it| it.target.kind == ["test"]).filter_map(|it| {
            let folder = it.manifest_path.parent()?.to_owned();
            let name = format!("{}/{}", folder.file_name()?.to_string_lossy(), it.target.name);
            Some(TestProgram { name, folder, executable: it.executable })
        });
        let mut tests = Vec::from_iter(tests);
        ensure!(!tests.is_empty(), "cargo named no test");
        tests.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(tests)
    }

    /// Puts `../shared` where its tests look for it. False if there is none, or it cannot be linked.
    pub(super) fn link_shared(&self) -> bool {
        let link = self.folder.join("shared");
        #[cfg(unix)]
        if !link.is_symlink() && std::os::unix::fs::symlink(root().join("../shared"), &link).is_err() {
            return false;
        }
        link.join("captures").is_dir()
    }
}

fn edit(file: &Path, change: impl FnOnce(&str) -> String) -> Result<()> {
    let text = fs::read_to_string(file).with_context(|| format!("cannot read {}", file.display()))?;
    fs::write(file, change(&text)).with_context(|| format!("cannot write {}", file.display()))
}

/// A library's manifest, made that of a package with only its tests, which depend on today's library.
fn tests_alone(manifest: &str, name: &str) -> String {
    let renamed = manifest.replacen(&format!("name = \"ss7lab-{name}\""), &format!("name = \"released-{name}\""), 1);
    format!("{renamed}\n[dev-dependencies.ss7lab-{name}]\nworkspace = true\n")
}

/// The root manifest, with only `members` and the `dev` profile, and with the libraries in the folder `today`.
fn workspace(manifest: &str, members: &[String], today: &str) -> String {
    let line = |line: &str| match line.split(' ').next() {
        Some("members") => format!("members = {members:?}\n"),
        // A profile may not name a package that is absent.
        Some("ss7lab-worker") => String::new(),
        _ => line.replace("path = \"crates/", &format!("path = \"{today}/")) + "\n",
    };
    manifest.lines().take_while(|line| *line != "[profile.release]").map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_commit_that_is_not_in_the_clone_is_named_with_the_remedy() {
        let error = Release::unpack("0000000").err().unwrap().to_string();
        assert!(error.contains("0000000") && error.contains("git fetch --unshallow"), "{error}");
    }
}
