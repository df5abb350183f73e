//! Our framing beside DAHDI's `fasthdlc.h`, which comes from Debian's package and is never linked into the lab.

use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{Run, command, target_folder};
use crate::system::System;

/// Builds the peer with `cc -O2`, and prints both rates in MB/s of line.
pub(super) fn run(system: &System) -> Result<()> {
    system.require_header("dahdi/fasthdlc.h", "dahdi-source", "to time framing against DAHDI's")?;
    let peer = target_folder().join("fasthdlc");
    command("cc", "-O2 crates/wire/benches/fasthdlc.c -o").arg(&peer).run()?;
    let bench = "bench --quiet --package ss7lab-wire --bench hdlc";
    command("cargo", bench).arg("--no-run").run()?;
    let (ours, theirs) = (figures(&mut command("cargo", bench))?, figures(&mut command(peer, ""))?);
    println!("MB/s of line   ours  DAHDI");
    for ((work, ours), (_, theirs)) in ours.into_iter().zip(theirs) {
        println!("{work:<12} {ours:>6} {theirs:>6}  {:.2} times", ours / theirs);
    }
    Ok(())
}

/// Each line that the program prints is some work and its speed.
fn figures(program: &mut Command) -> Result<Vec<(String, f64)>> {
    let figure = |line: &str| line.rsplit_once(' ').and_then(|(work, speed)| Some((work.into(), speed.parse().ok()?)));
    program.answer().and_then(|said| said.lines().map(figure).collect()).with_context(|| format!("{program:?} failed"))
}
