//! The `ss7lab` command: a thin shell round the engine.

mod bridge;
mod decode;
mod device;
mod error;
mod ladder;
mod line;
mod operator;
mod report;
mod run;
mod self_test;
mod serve;
mod target;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use serde_json::json;
use ss7lab_cards::SUITES;
use ss7lab_sim::difference::MIXTURE;

use error::Error;

/// With the system's allocator, a third of the time of decoding goes on allocation.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
#[command(version, about = "Runs Signalling System No. 7 test cards on virtual links or real equipment")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the cards of the library
    List {
        /// Only this suite, such as q781
        suite: Option<String>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Print a card's text
    Show {
        /// Such as q781/8.2
        id: String,
    },
    /// Run cards. One prints its ladder; several print a line each
    #[command(after_help = "Exit status: 0 passed or not applicable, 1 a failure, 2 bad usage or a script error, 3 \
            inconclusive.")]
    Run(run::Arguments),
    /// Decode a capture, or a message from any layer up
    Decode(decode::Arguments),
    /// Be the far end of the serial protocol, for the page or another ss7lab to reach
    Bridge(bridge::Arguments),
    /// Check a line through a loop plug, and measure its delay
    #[command(after_help = "Exit status: 0 passed, 1 failed, 2 bad usage or a line that cannot be opened.")]
    SelfTest(self_test::Arguments),
    /// List the faults that --defect can plant
    Defects {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// List the legal ways to differ that --difference can choose
    Differences {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Serve the lab on this machine, and open it
    Serve(serve::Arguments),
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
}

fn main() -> ExitCode {
    let out = &mut io::stdout().lock();
    let result = match Arguments::parse().command {
        Command::List { suite, json } => list(suite.as_deref(), json, out).map(|()| ExitCode::SUCCESS),
        Command::Show { id } => show(&id, out).map(|()| ExitCode::SUCCESS),
        Command::Run(arguments) => run::run(&arguments, out),
        Command::Decode(arguments) => decode::decode(&arguments, out).map(|()| ExitCode::SUCCESS),
        Command::Bridge(arguments) => bridge::run(&arguments, out),
        Command::SelfTest(arguments) => self_test::run(&arguments, out),
        Command::Serve(arguments) => serve::serve(&arguments, out).map(|()| ExitCode::SUCCESS),
        Command::Completions { shell } => completions(shell, out).map(|()| ExitCode::SUCCESS),
        Command::Defects { json } => defects(json, out).map(|()| ExitCode::SUCCESS),
        Command::Differences { json } => differences(json, out).map(|()| ExitCode::SUCCESS),
    };
    result.unwrap_or_else(|error| error.report())
}

fn list(suite: Option<&str>, json: bool, out: &mut impl Write) -> Result<(), Error> {
    let cards = match suite {
        None => ss7lab_cards::all(),
        Some(name) => {
            target::suite(name).ok_or_else(|| Error::unknown("suite", name, SUITES.iter().map(|suite| suite.id)))?
        }
    };
    let titled = cards.iter().map(|card| (&card.id, ss7lab_script::heading(card.text).unwrap_or_default().title));
    if json {
        return report::write_json(&titled.map(|(id, title)| json!({"id": id, "title": title})).collect(), out);
    }
    for (id, title) in titled {
        writeln!(out, "{id:<12} {title}")?;
    }
    Ok(())
}

fn completions(shell: clap_complete::Shell, out: &mut impl Write) -> Result<(), Error> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "ss7lab", &mut script);
    Ok(out.write_all(&script)?)
}

fn show(id: &str, out: &mut impl Write) -> Result<(), Error> {
    let unknown = || Error::unknown("card", id, ss7lab_cards::all().iter().map(|card| card.id.as_str()));
    Ok(out.write_all(ss7lab_cards::find(id).ok_or_else(unknown)?.as_bytes())?)
}

fn defects(json: bool, out: &mut impl Write) -> Result<(), Error> {
    let all =
        SUITES.iter().flat_map(|suite| suite.defects().map(|defect| (defect, ss7lab_cards::failing_under(defect))));
    if json {
        let all =
            all.map(|(defect, cards)| json!({"name": defect.name, "description": defect.description, "cards": cards}));
        return report::write_json(&all.collect(), out);
    }
    for (defect, cards) in all {
        writeln!(out, "{}\n    {}\n    Fails {}", defect.name, defect.description, cards.join(" "))?;
    }
    Ok(())
}

fn differences(json: bool, out: &mut impl Write) -> Result<(), Error> {
    if json {
        let all = ss7lab_cards::differences::all().iter().map(|it| {
            let settings = Vec::from_iter(it.settings.split(' '));
            json!({"name": it.name, "description": it.description, "settings": settings, "declared": it.declared})
        });
        return report::write_json(&all.collect(), out);
    }
    for (title, group) in ss7lab_cards::differences::groups() {
        writeln!(out, "{title}")?;
        group.iter().try_for_each(|it| writeln!(out, "  {:<30} {}", it.name, it.description))?;
    }
    Ok(writeln!(out, "Several at once\n  {MIXTURE:<30} About a third of the others, drawn by --seed.")?)
}
