//! Numbered messages from one of our points to another through osmo-stp, at ever higher rates.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::guest::{self, quoted};
use crate::shell::{Run, command, say, target_folder};
use crate::site::Build;
use crate::system::System;

const MESSAGES: u32 = 100_000;
/// Messages a second.
const RATES: [u32; 5] = [1_000, 2_000, 5_000, 10_000, 20_000];
const OPTIONS: &str = "--device A=m3ua:127.0.0.1:2905@3001,127.0.0.1:2905@3002 \
    --profile examples/osmocom/stp.profile --unattended --lead 300 --json";

#[derive(Deserialize)]
struct Report {
    results: [Outcome; 1],
}

#[derive(Deserialize)]
struct Outcome {
    verdict: String,
    reason: Option<String>,
}

/// Prints a row for each rate, up to the first that does not pass. It is an error if that is the lowest.
pub(super) fn run(system: &System, build: Build) -> Result<()> {
    say("Building the command");
    let (flag, folder) = if build == Build::Release { ("--release", "release") } else { ("", "debug") };
    command("cargo", &format!("build --package ss7lab {flag}")).run()?;
    let ss7lab = target_folder().join(folder).join("ss7lab");

    println!("messages  a second  through osmo-stp");
    for rate in RATES {
        let Outcome { verdict, reason } = carry(system, &ss7lab, rate)?;
        let result = reason.map_or("each once, and in order".into(), |reason| format!("{verdict}: {reason}"));
        println!("{MESSAGES:>8} {rate:>9}  {result}");
        if verdict != "pass" {
            ensure!(rate > RATES[0], "the messages did not cross even at the lowest rate");
            break;
        }
    }
    Ok(())
}

fn carry(system: &System, ss7lab: &Path, rate: u32) -> Result<Outcome> {
    let work = tempfile::tempdir()?;
    let (card, report) = (work.path().join("gateway.card"), work.path().join("report.json"));
    let text = include_str!("gateway.card").replace("RATE", &rate.to_string());
    fs::write(
        &card,
        text.replace("SPAN", &format!("{}s", MESSAGES / rate)).replace("MESSAGES", &MESSAGES.to_string()),
    )?;
    let [ss7lab, card, to] = [quoted(ss7lab)?, quoted(&card)?, quoted(&report)?];
    let each_card = "sh crates/cli/tests/osmo/each_card.sh osmo-stp examples/osmocom/stp.cfg";
    guest::succeed(system, &format!("{each_card} '{OPTIONS}' {ss7lab} {card} >{to}"))?;
    let Report { results: [outcome] } =
        serde_json::from_str(&fs::read_to_string(report)?).context("`ss7lab run` gave no result")?;
    Ok(outcome)
}
