//! Numbered messages from one of our points to another through osmo-stp, as fast as they will go.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use serde::Deserialize;

use crate::guest::{self, quoted};
use crate::shell::{Run, command, say, target_folder};
use crate::site::Build;
use crate::system::System;

const MESSAGES: u32 = 100_000;
/// They go in so many variants, each numbered from 0 on new associations to one osmo-stp. In user-mode-linux a
/// single run stalls for longer than the lead at about 65,000 messages, whatever the rate.
const PARTS: u32 = 4;
/// Messages a second. The first is the most that a flow of test traffic can send.
const RATES: [u32; 5] = [10_000, 5_000, 2_000, 1_000, 500];
const OPTIONS: &str = "--device A=m3ua:127.0.0.1:2905@3001,127.0.0.1:2905@3002 \
    --profile examples/osmocom/stp.profile --unattended --lead 300 --json";
/// For the guest's kernel. osmo-stp drops DATA when the receiver's window is full, so the lab asks for a large one.
const WIDER_BUFFERS: &str = "for way in r w; do echo 4194304 >/proc/sys/net/core/${way}mem_max; done";

#[derive(Deserialize)]
struct Report {
    results: [Outcome; 1],
}

#[derive(Deserialize)]
struct Outcome {
    verdict: String,
    reason: Option<String>,
}

/// Prints a row for each rate, down to the first that passes. It is an error if none does.
pub(super) fn run(system: &System, build: Build) -> Result<()> {
    say("Building the command");
    let (flag, folder) = if build == Build::Release { ("--release", "release") } else { ("", "debug") };
    command("cargo", &format!("build --package ss7lab {flag}")).run()?;
    let ss7lab = target_folder().join(folder).join("ss7lab");

    println!("messages  a second  through osmo-stp");
    for rate in RATES {
        let Outcome { verdict, reason } = carry(system, &ss7lab, rate)?;
        let result =
            reason.map_or(format!("each once and in order, in {PARTS} parts"), |reason| format!("{verdict}: {reason}"));
        println!("{MESSAGES:>8} {rate:>9}  {result}");
        if verdict == "pass" {
            return Ok(());
        }
    }
    bail!("the messages did not cross even at the lowest rate")
}

fn card_text(rate: u32) -> String {
    let count = MESSAGES / PARTS;
    let text = include_str!("gateway.card").replace("RATE", &rate.to_string());
    let text = text.replace("SPAN", &format!("{}ms", count * 1000 / rate)).replace("MESSAGES", &count.to_string());
    (1..=PARTS).fold(text, |text, part| format!("{text}variant \"part {part}\" {{\n}}\n"))
}

fn carry(system: &System, ss7lab: &Path, rate: u32) -> Result<Outcome> {
    let work = tempfile::tempdir()?;
    let (card, report) = (work.path().join("gateway.card"), work.path().join("report.json"));
    fs::write(&card, card_text(rate))?;
    let [ss7lab, card, to] = [quoted(ss7lab)?, quoted(&card)?, quoted(&report)?];
    let each_card = "sh crates/cli/tests/osmo/each_card.sh osmo-stp examples/osmocom/stp.cfg";
    guest::succeed(system, &format!("{WIDER_BUFFERS}\n{each_card} '{OPTIONS}' {ss7lab} {card} >{to}"))?;
    let Report { results: [outcome] } =
        serde_json::from_str(&fs::read_to_string(report)?).context("`ss7lab run` gave no result")?;
    Ok(outcome)
}
