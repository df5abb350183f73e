//! `ss7lab run`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use indicatif::ProgressBar;
use ss7lab_engine::live::compile_for;
use ss7lab_engine::report::{Sheet, VIRTUAL};
use ss7lab_script::card::{Card, Idle};
use ss7lab_script::run::Run;
use ss7lab_view::{Options, Verdict};
use ss7lab_wire::framing::Framing;

use crate::device::{self, Bench};
use crate::error::{self, Error};
use crate::report::{self, Judged};
use crate::{ladder, target};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// `all`, a suite (q781), a card (q781/1.4), a file or a folder
    #[arg(required = true, value_name = "TARGET")]
    targets: Vec<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Override a setting, as in A.mtp2.t2=4s. With no point, it is for all
    #[arg(long = "set", value_name = "POINT.NAME=VALUE")]
    settings: Vec<String>,
    /// Choose who plays a point, script or stack, as in B=stack
    #[arg(long = "role", value_name = "POINT=ROLE")]
    roles: Vec<String>,
    /// Plant a fault in the first stack, or with B=NAME in another
    #[arg(long, value_name = "NAME")]
    defect: Option<String>,
    /// Have the point under test differ in a legal way, or with B=NAME another. `mixture` draws several by the seed
    #[arg(long = "difference", value_name = "NAME")]
    differences: Vec<String>,
    /// Take the codes, timers and abilities of the equipment from this file
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
    /// For CI: a warning is an error, and a card that tests nothing or does not apply gives exit status 3
    #[arg(long)]
    strict: bool,
    /// The seed of random bit errors and of a mixture
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write the signal units as pcapng
    #[arg(long, value_name = "FILE")]
    pcap: Option<PathBuf>,
    /// Write the measurements of Q.791 as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write a JUnit report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Write a test report in HTML, fit to print
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    device: device::Arguments,
}

/// Compiles every card before it runs the first, so that a mistake in the last costs no time on a line.
pub(crate) fn run(arguments: &Arguments, out: &mut impl Write) -> Result<ExitCode, Error> {
    let (mut cards, mut warnings) = compile(arguments, Framing::default())?;
    let mut bench = Bench::open(&arguments.device, arguments.defect.as_deref())?;
    // Only now is it known what a bridge carries.
    if let Some(framing) = bench.as_mut().map(Bench::framing).filter(|&it| it != Framing::default()) {
        (cards, warnings) = compile(arguments, framing)?;
    }
    warnings.iter().for_each(|warning| eprintln!("{warning}\n"));
    if arguments.strict && !warnings.is_empty() {
        return Err(Error::new("with --strict, a warning stops the run"));
    }
    bench.iter_mut().for_each(|bench| bench.remark_on(&cards));
    let (mut judged, mut captured, mut sheets) = (Vec::new(), Vec::new(), Vec::new());
    let mut csv = String::from(ss7lab_engine::CSV_HEADER);
    // It draws itself only on a terminal. A run on a line tells of its own progress, between its prompts.
    let progress =
        if cards.len() > 1 && bench.is_none() { ProgressBar::new(cards.len() as u64) } else { ProgressBar::hidden() };
    for card in progress.wrap_iter(cards.iter()) {
        let started = Instant::now();
        let has_ladder = !arguments.json && cards.len() == 1;
        let run = match &mut bench {
            None if arguments.csv.is_some() => {
                let (run, rows) = ss7lab_engine::run_measured(card);
                csv += &rows;
                run
            }
            None => Run::of(card),
            Some(bench) => {
                let place = (cards.len() > 1).then(|| format!(" (card {} of {})", judged.len() + 1, cards.len()));
                bench.run(card, &place.unwrap_or_default())
            }
        };
        let took = started.elapsed();
        let result = Judged { heading: &card.heading, outcome: run.outcome.clone(), digest: run.digest(), took };
        if has_ladder {
            match bench {
                Some(_) => ladder::write_sheet(&Sheet::new(card, &run), out)?,
                None => ladder::write(card, &run, out)?,
            }
            report::write_verdict(&result, out)?;
        } else if !arguments.json {
            progress.suspend(|| report::write_line(&result, out))?;
        }
        judged.push(result);
        sheets.extend(arguments.report.is_some().then(|| Sheet::new(card, &run)));
        if arguments.csv.is_some() && bench.is_some() {
            csv += &ss7lab_engine::measurements_csv(card, &run);
        }
        captured.extend(arguments.pcap.is_some().then_some(run));
    }
    progress.finish_and_clear();
    if arguments.json {
        report::write_json(&report::json(&judged), out)?;
    } else if cards.len() > 1 {
        report::write_total(&judged, out)?;
    }
    let is_all_left_out = judged.iter().all(|result| result.outcome.verdict == Verdict::NotApplicable);
    if is_all_left_out && bench.is_some() && arguments.profile.is_none() {
        eprintln!(
            "note: nothing was tested\n  help: a profile tells the cards what the equipment is: give --profile FILE"
        );
    }
    if let Some(path) = &arguments.pcap {
        save(path, &ss7lab_engine::pcapng(&captured).map_err(Error::new)?)?;
    }
    if let Some(path) = &arguments.csv {
        save(path, csv.as_bytes())?;
    }
    if let Some(path) = &arguments.junit {
        save(path, report::junit(&judged)?.as_bytes())?;
    }
    if let Some(path) = &arguments.report {
        let mut facts = vec![("Date".into(), chrono::Utc::now().format("%Y-%m-%d %H:%M UTC").to_string())];
        facts.extend(bench.map_or_else(|| vec![("Line".into(), VIRTUAL.into())], |bench| bench.facts));
        save(path, ss7lab_engine::report::html(&facts, &sheets).as_bytes())?;
    }
    let any = |verdict| judged.iter().any(|result| result.outcome.verdict == verdict);
    let is_unproved = any(Verdict::NotApplicable) || judged.iter().any(|result| result.outcome.tested_nothing());
    let is_in_doubt = any(Verdict::Inconclusive) || arguments.strict && is_unproved;
    Ok(ExitCode::from(if any(Verdict::Fail) { 1 } else { 3 * u8::from(is_in_doubt) }))
}

/// For a device on a line of this framing. Returns the warnings too, ready to print.
fn compile(arguments: &Arguments, framing: Framing) -> Result<(Vec<Card>, Vec<String>), Error> {
    let profile = arguments.profile.as_deref().map(target::profile).transpose()?;
    let (roles, settings) = (arguments.roles.clone(), arguments.settings.clone());
    let mut options = Options { roles, settings, defect: arguments.defect.clone(), seed: arguments.seed }
        .with_differences(&arguments.differences)
        .with_profile(profile.as_deref());
    arguments.device.cast(&mut options)?;
    let (mut cards, mut warnings) = (Vec::new(), Vec::new());
    for target in &arguments.targets {
        for source in target::resolve(target)? {
            let card =
                compile_for(framing, &source.text, &options).map_err(|errors| Error::script(&source, &errors))?;
            warnings.extend(error::warnings(&source, &card.warnings));
            cards.push(card);
        }
    }
    cards.iter().try_for_each(refuse_hand)?;
    warnings.extend(idle_options(&cards).map(|Idle { option, why }| {
        error::printable(&format!("warning: `{option}` can affect no selected card: {why}"))
    }));
    Ok((cards, warnings))
}

/// Those that are idle in every card.
fn idle_options(cards: &[Card]) -> impl Iterator<Item = &Idle> {
    let is_idle_in = |idle: &Idle, card: &Card| card.idle.iter().any(|other| other.option == idle.option);
    cards.iter().take(1).flat_map(|card| &card.idle).filter(move |idle| cards.iter().all(|card| is_idle_in(idle, card)))
}

fn refuse_hand(card: &Card) -> Result<(), Error> {
    let mut points = card.variants.iter().flat_map(|it| it.setup.topology.point_names().zip(&it.setup.players));
    let Some((point, _)) = points.find(|(_, player)| player.by_hand) else { return Ok(()) };
    Err(Error::new(format!(
        "the role `hand` needs the page, where a person chooses each message\n  \
         help: open {} there and set the role of {point} to hand, or give --role {point}=stack or {point}=script here",
        error::printable(&card.heading.id)
    )))
}

fn save(path: &Path, contents: &[u8]) -> Result<(), Error> {
    std::fs::write(path, contents).map_err(|error| Error::file("write", path, &error))
}
