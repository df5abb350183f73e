//! `ss7lab self-test`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use ss7lab_script::profile::text;
use ss7lab_sim::site::DELAY;
use ss7lab_view::hardware::{DEFAULT_LEAD_MS, LoopTest};

use crate::device::PING;
use crate::error::{Error, printable};
use crate::line::Open;
use crate::target;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A line with a loop plug on it, written as for --device
    #[arg(value_name = "LINE")]
    line: String,
    /// How far ahead of the line the lab works. A busy computer needs more
    #[arg(long, value_name = "MS", default_value_t = DEFAULT_LEAD_MS)]
    lead: u32,
    /// Keep the line's delay in this profile, which is made if need be
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
}

/// Runs the loop test, and prints the line's delay or keeps it in the profile. A failed test is a status, not an `Err`.
pub(crate) fn run(arguments: &Arguments, out: &mut impl Write) -> Result<ExitCode, Error> {
    let has_text = |path: &&Path| path.metadata().is_ok_and(|it| it.len() > 0);
    let profile = arguments.profile.as_deref().filter(has_text).map(target::profile).transpose()?;
    if arguments.line == "stack" {
        return Err(Error::new("the line `stack` cannot be looped, and needs no self-test: it has no delay"));
    }
    let mut open = Open::new(&arguments.line, None, arguments.lead)?;
    if open.line().address().is_some() {
        return Err(Error::new(format!("an association cannot be looped\n  help: {PING}")));
    }
    writeln!(out, "Testing {}", printable(&open.capabilities.name))?;
    open.test_set.start_loop_test(&open.capabilities);
    while open.test_set.is_busy() {
        if let Err(why) = open.poll() {
            open.test_set.give_up(&format!("the line was lost: {why}"));
        }
    }
    if let Some(LoopTest::Passed(words) | LoopTest::Failed(words)) = open.test_set.loop_test() {
        writeln!(out, "{}", printable(&words))?;
    }
    let Some(delay) = open.test_set.measured_delay() else { return Ok(ExitCode::FAILURE) };
    match &arguments.profile {
        Some(path) => {
            keep(path, &with_delay(&profile.unwrap_or_default(), &delay.to_string()))?;
            writeln!(out, "{} now has {DELAY}={delay}.", path.display())?;
        }
        None => writeln!(
            out,
            "Put {DELAY}={delay} in the equipment's profile, or give --profile FILE to have it put there."
        )?,
    }
    Ok(ExitCode::SUCCESS)
}

/// A line that gives a point's delay by name would override the new one, so it changes too.
fn with_delay(profile: &str, delay: &str) -> String {
    let named = text::typed(profile).into_iter().map(|it| it.key).filter(|key| key.to_lowercase().ends_with(DELAY));
    named.fold(text::with_value(profile, DELAY, delay), |profile, key| text::with_value(&profile, &key, delay))
}

/// The old profile stays whole until the new one is.
fn keep(path: &Path, text: &str) -> Result<(), Error> {
    let path = &path.canonicalize().unwrap_or_else(|_| path.into());
    let mut draft = path.clone().into_os_string();
    draft.push(format!(".{}", std::process::id()));
    let permissions = path.metadata().ok().map(|it| it.permissions());
    let kept = fs::write(&draft, text)
        .and_then(|()| permissions.map_or(Ok(()), |it| fs::set_permissions(&draft, it)))
        .and_then(|()| fs::rename(&draft, path));
    kept.map_err(|error| Error::file("write", path, &error))
}
