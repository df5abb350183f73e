//! `cargo xtask`: finds the tools that are present, installs the rest, and does the job.

mod bench;
mod bench_monitor;
mod debian;
mod shell;
mod site;
mod system;
mod test;
mod tools;
mod wasm;

use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

use site::{Build, Site};
use system::System;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
struct Arguments {
    #[command(subcommand)]
    task: Task,
    /// Install missing system packages without asking
    #[arg(long, short, global = true)]
    yes: bool,
    /// Build the page quickly, and neither small nor fast
    #[arg(long, global = true)]
    dev: bool,
}

#[derive(Subcommand)]
enum Task {
    /// Build the lab, serve it on this machine and open it
    Serve {
        #[arg(long, default_value_t = 8080)]
        port: u16,
        /// Do not open a browser
        #[arg(long)]
        no_open: bool,
    },
    /// Build the static site into dist/
    Build,
    /// Run every check and test, or only the parts named
    Test { parts: Vec<test::Part> },
    /// Time each suite and the monitor, natively and in the browser
    Bench {
        /// Leave the suites out
        #[arg(long)]
        monitor: bool,
    },
    /// Carry traffic between the browser and a bridge for ten minutes, and count what is lost
    Soak,
}

fn run(arguments: Arguments) -> Result<()> {
    let system = System::new(arguments.yes);
    let build = if arguments.dev { Build::Dev } else { Build::Release };
    match arguments.task {
        Task::Serve { port, no_open } => Site::prepare(&system, build)?.serve(port, !no_open),
        Task::Build => Site::prepare(&system, build)?.build(),
        Task::Test { parts } => test::run(&system, build, &parts),
        Task::Soak => test::in_browser(&system, build, "soak"),
        Task::Bench { monitor } => bench::run(&system, build, monitor),
    }
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
