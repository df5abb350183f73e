//! The monitor beside tshark, each printing the same fields of a generated capture.

use std::collections::BTreeSet;
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use super::{RUNS, median};
use crate::shell::{Run, command, say, target_folder};
use crate::system::System;
use crate::test::playwright;

const MESSAGES: usize = 1_000_000;
const MIB: f64 = (1 << 20) as f64;

/// Generates the capture in the target folder, and prints each program's wall time, CPU time and memory.
pub(super) fn run(system: &System, browser: &Path) -> Result<()> {
    system.require_tshark()?;
    command("cargo", "build --release --package ss7lab --package ss7lab-monitor --bins --example generate").run()?;
    let [ss7lab, generate] =
        ["ss7lab", "examples/generate"].map(|name| target_folder().join(format!("release/{name}{EXE_SUFFIX}")));
    let (small, large) = (target_folder().join("sample.pcapng"), target_folder().join("million.pcapng"));
    for (file, count) in [(&small, 100), (&large, MESSAGES)] {
        Command::new(&generate).arg(file).arg(count.to_string()).run()?;
    }

    say("Timing the monitor and tshark");
    let fields = shared_fields(&ss7lab, &small)?;
    let mut tshark = command("tshark", "-n -o mtp2.capture_contains_frame_check_sequence:TRUE -T fields -r");
    tshark.arg(&large).args(fields.iter().flat_map(|field| ["-e", field]));
    let size = fs::metadata(&large)?.len() as f64 / MIB;
    println!("{MESSAGES} messages, {size:.1} MiB, {} fields\nprogram      wall        CPU       memory", fields.len());
    let ours = measure("ss7lab", command(&ss7lab, "decode --json").arg(&large))?;
    let theirs = measure("tshark", &mut tshark)?;
    let [wall, cpu] = [0, 1].map(|figure| theirs[figure] / ours[figure]);
    println!("{wall:.1} times as fast by the wall, {cpu:.1} by CPU; memory {:.2} times the file", ours[2] / size);
    playwright("monitor-bench", browser).env("SS7LAB_BENCH_FILE", &large).run()
}

/// The keys in our JSON that tshark knows too.
fn shared_fields(ss7lab: &Path, capture: &Path) -> Result<BTreeSet<String>> {
    let known = command("tshark", "-G fields").output()?.stdout;
    let known = String::from_utf8_lossy(&known);
    let known: BTreeSet<_> = known.lines().filter_map(|line| line.split('\t').nth(2)).collect();
    let mut fields = BTreeSet::new();
    for line in command(ss7lab, "decode --json").arg(capture).answer().context("`ss7lab decode` failed")?.lines() {
        let message: serde_json::Value = serde_json::from_str(line)?;
        let keys = message["fields"].as_object().context("a message has no fields")?.keys();
        fields.extend(keys.filter(|key| known.contains(key.as_str())).cloned());
    }
    Ok(fields)
}

/// Wall and CPU time in seconds, and peak memory in MiB, each the median of several runs.
fn measure(name: &str, program: &mut Command) -> Result<[f64; 3]> {
    let mut runs = Vec::new();
    for _ in 0..RUNS {
        let start = Instant::now();
        let used = program.stdout(Stdio::null()).spawn()?.wait4()?;
        ensure!(used.status.success(), "{name} failed");
        let (wall, cpu) = (start.elapsed().as_secs_f64(), (used.rusage.utime + used.rusage.stime).as_secs_f64());
        runs.push([wall, cpu, used.rusage.maxrss as f64 / MIB]);
    }
    let [wall, cpu, memory] = [0, 1, 2].map(|figure| median(runs.iter().map(|run| run[figure]).collect()));
    println!("{name:<8} {wall:>7.1} s {cpu:>8.1} s {memory:>8.0} MiB");
    Ok([wall, cpu, memory])
}
