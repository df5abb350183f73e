//! `ss7lab self-test`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use ss7lab_script::profile::text;
use ss7lab_sim::site::DELAY;
use ss7lab_view::hardware::{DEFAULT_LEAD_MS, LoopTest};

use crate::error::{Error, printable};
use crate::line::{FORMS, Open};
use crate::target;

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(value_name = "LINE", help = format!("A line with a loop plug on it: {FORMS}"))]
    line: String,
    /// How far ahead of the line the lab works. A busy computer needs more
    #[arg(long, value_name = "MS", default_value_t = DEFAULT_LEAD_MS)]
    lead: u32,
    /// Keep the line's delay in this profile, which is made if need be
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<ExitCode, Error> {
    let profile = arguments.profile.as_deref().filter(|path| path.exists()).map(target::profile).transpose()?;
    let mut open = Open::new(&arguments.line, None, arguments.lead)?;
    writeln!(out, "Testing {}", printable(&open.capabilities.name))?;
    open.tester.start_loop_test(&open.capabilities);
    while open.tester.is_busy() {
        if let Err(why) = open.poll() {
            open.tester.give_up(&format!("the line was lost: {why}"));
        }
    }
    if let Some(LoopTest::Passed(words) | LoopTest::Failed(words)) = open.tester.loop_test() {
        writeln!(out, "{}", printable(&words))?;
    }
    let Some(delay) = open.tester.measured_delay() else { return Ok(ExitCode::FAILURE) };
    match &arguments.profile {
        Some(path) => {
            keep(path, &text::with_value(&profile.unwrap_or_default(), DELAY, &delay.to_string()))?;
            writeln!(out, "{} now has {DELAY}={delay}.", path.display())?;
        }
        None => writeln!(
            out,
            "Put {DELAY}={delay} in the equipment's profile, or give --profile FILE to have it put there."
        )?,
    }
    Ok(ExitCode::SUCCESS)
}

/// The old profile stays whole until the new one is.
fn keep(path: &Path, text: &str) -> Result<(), Error> {
    let path = &path.canonicalize().unwrap_or_else(|_| path.into());
    let mut draft = path.clone().into_os_string();
    draft.push(format!(".{}", std::process::id()));
    let kept = std::fs::write(&draft, text).and_then(|()| std::fs::rename(&draft, path));
    kept.map_err(|error| Error::file("write", path, &error))
}
