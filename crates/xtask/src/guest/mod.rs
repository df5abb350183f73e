//! A guest kernel that has SCTP, with Osmocom's programs, for a computer whose own kernel may have none.
//!
//! The guest sees this computer's files, so it runs programs as they were built. The two sides talk through the
//! files of a temporary folder, which `init.sh` names.

mod kernel;
mod packages;

use std::env::{self, consts};
use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

pub(crate) use kernel::Kernel;
use packages::Set;

use crate::shell::{Run, command, path_with, root, say};
use crate::system::System;

/// Whether the guest can run on this kind of computer.
pub(crate) const IS_POSSIBLE: bool = cfg!(all(target_os = "linux", target_arch = "x86_64"));

const PROGRAMS: Set = Set { name: "programs", packages: "busybox-static osmo-stp osmo-msc", needs: |_| true };
const LIBRARIES: &str = "usr/lib/x86_64-linux-gnu";
/// The variables that a command inherits are those that begin so.
const INHERITED: [&str; 5] = ["HOME", "LANG", "NO_COLOR", "RUST_", "SS7LAB_"];
const LONGEST_BOOT: Duration = Duration::from_secs(180);
const POLL: Duration = Duration::from_millis(50);

enum Ending {
    /// The command's exit status.
    Ran(u8),
    /// The command was never started. This is the end of what the kernel said.
    NoBoot(String),
}

/// Fetches what is missing, and shows that a guest boots.
pub(crate) fn require(system: &System) -> Result<()> {
    succeed(system, "osmo-stp --version >/dev/null && osmo-msc --version >/dev/null")
}

/// Runs a shell script in a new guest, in the repository's root. Any status but 0 is an error.
pub(crate) fn succeed(system: &System, script: &str) -> Result<()> {
    let script = format!("cd {} || exit\n{script}", quoted(root())?);
    let status = run(system, None, &["sh", "-c", &script].map(OsString::from))?;
    ensure!(status == 0, "this failed in the guest (exit status {status}):\n{script}");
    Ok(())
}

/// Runs a program and its arguments in a new guest, passes on its output as it comes, and returns its exit status.
/// With no `kernel` named, it is user-mode-linux, or qemu if that does not boot.
pub(crate) fn run(system: &System, kernel: Option<Kernel>, words: &[OsString]) -> Result<u8> {
    ensure!(IS_POSSIBLE, "the guest needs Linux on x86_64, and this is {} on {}", consts::OS, consts::ARCH);
    let programs = PROGRAMS.require(system)?;
    let first = kernel.unwrap_or(Kernel::UserModeLinux);
    match boot(system, first, &programs, words)? {
        Ending::Ran(status) => Ok(status),
        Ending::NoBoot(console) if kernel.is_some() => bail!("{} did not boot:\n{console}", first.name()),
        Ending::NoBoot(console) => {
            say(&format!("{} did not boot, so qemu takes its place. It said:\n{console}", first.name()));
            run(system, Some(Kernel::Qemu), words)
        }
    }
}

fn boot(system: &System, kernel: Kernel, programs: &Path, words: &[OsString]) -> Result<Ending> {
    let temporary = tempfile::Builder::new().prefix("ss7lab-guest-").tempdir()?;
    let file = |name: &str| temporary.path().join(name);
    fs::copy(busybox(programs)?, file("busybox"))?;
    fs::write(file("init"), include_str!("init.sh"))?;
    fs::write(file("job"), job(kernel, programs, words)?)?;
    let (mut stdout, mut stderr) = (File::create_new(file("stdout"))?, File::create_new(file("stderr"))?);
    let console = File::create(file("console"))?;

    let mut boot = kernel.boot(system, &file("busybox"), temporary.path())?;
    boot.stdin(Stdio::null()).stdout(console.try_clone()?).stderr(console);
    let (mut guest, start) = (boot.spawn().context("cannot start setpriv, of util-linux")?, Instant::now());
    loop {
        let has_ended = guest.try_wait()?.is_some();
        pass_on(&mut stdout, io::stdout())?;
        pass_on(&mut stderr, io::stderr())?;
        if has_ended {
            break;
        } else if start.elapsed() > LONGEST_BOOT && !file("ready").exists() {
            guest.kill()?;
        }
        thread::sleep(POLL);
    }

    let console = String::from_utf8_lossy(&fs::read(file("console"))?).into_owned();
    // What went wrong is said before the panic, and only registers after it.
    let lines: Vec<_> = console.lines().take_while(|line| !line.contains("CPU: 0")).collect();
    let console = lines[lines.len().saturating_sub(20)..].join("\n");
    if !file("ready").exists() {
        return Ok(Ending::NoBoot(console));
    }
    let status = fs::read_to_string(file("status")).ok().and_then(|status| status.trim().parse().ok());
    status.map(Ending::Ran).with_context(|| format!("{} stopped before the command ended:\n{console}", kernel.name()))
}

fn busybox(programs: &Path) -> Result<PathBuf> {
    let found = ["bin/busybox", "usr/bin/busybox"].iter().map(|name| programs.join(name)).find(|file| file.exists());
    found.with_context(|| format!("{} has no busybox. Delete that folder, to have it made again", programs.display()))
}

/// The script that runs `words` in the present folder. `SS7LAB_GUEST` tells a program that it is in the guest.
fn job(kernel: Kernel, programs: &Path, words: &[OsString]) -> Result<String> {
    let is_inherited = |name: &str| INHERITED.iter().any(|start| name.starts_with(start));
    let inherited = env::vars_os().filter_map(|(name, value)| Some((name.into_string().ok()?, value)));
    let own = [
        ("PATH".to_owned(), path_with(&[programs.join("usr/bin"), programs.join("bin")])?),
        ("LD_LIBRARY_PATH".to_owned(), env::join_paths([programs.join(LIBRARIES), programs.join("usr/lib")])?),
        ("SS7LAB_GUEST".to_owned(), kernel.name().into()),
    ];
    let mut job = format!("cd {} || exit\n", quoted(env::current_dir()?)?);
    for (name, value) in inherited.filter(|(name, _)| is_inherited(name)).chain(own) {
        job += &format!("export {}={}\n", quoted(name)?, quoted(value)?);
    }
    Ok(format!("{job}exec {}\n", words.iter().map(quoted).collect::<Result<Vec<_>>>()?.join(" ")))
}

/// Copies what has been added to `file` since the last call.
fn pass_on(file: &mut File, mut to: impl Write) -> io::Result<()> {
    io::copy(file, &mut to)?;
    to.flush()
}

/// As one word of a shell script, in which nothing is expanded.
pub(crate) fn quoted(word: impl AsRef<OsStr>) -> Result<String> {
    let text = word.as_ref().to_str().with_context(|| format!("{:?} is not UTF-8", word.as_ref()))?;
    Ok(format!("'{}'", text.replace('\'', r"'\''")))
}

fn write_program(path: &Path, script: &str) -> Result<()> {
    fs::write(path, script)?;
    command("chmod", "+x").arg(path).run()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_shell_reads_a_quoted_word_as_it_was() {
        let word = "it's $HOME; `a` \"b\" \\ *";
        let script = format!("printf %s {}", quoted(word).unwrap());
        assert_eq!(command("sh", "-c").arg(script).answer().as_deref(), Some(word));
    }
}
