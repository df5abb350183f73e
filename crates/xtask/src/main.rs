//! `cargo xtask`: finds the tools that are present, installs the rest, and does the job.

mod bench;
mod compat;
mod debian;
mod dist;
mod guest;
mod shell;
mod site;
mod system;
mod test;
mod tools;
mod wasm;
mod width;

use std::ffi::OsString;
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
    /// Install no tool: name what is missing, and stop
    #[arg(long, global = true, conflicts_with = "yes")]
    install_nothing: bool,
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
    /// Try the released commit's command, tests and cards with today's libraries, or only the parts named
    Compat { parts: Vec<compat::Part> },
    /// Take every measured figure, or only the parts named
    Bench { parts: Vec<bench::Part> },
    /// Carry traffic between the browser and a bridge for ten minutes, and count what is lost
    Soak,
    /// Build the static site, and an archive with one program that serves it
    Dist,
    /// Run a command in a guest kernel that has SCTP, osmo-stp and osmo-msc, and no network but its own loopback
    Guest {
        /// By default user-mode-linux, or qemu if that does not boot
        #[arg(long, env = "SS7LAB_KERNEL")]
        kernel: Option<guest::Kernel>,
        #[arg(required = true, trailing_var_arg = true)]
        command: Vec<OsString>,
    },
}

fn run(arguments: Arguments) -> Result<ExitCode> {
    let system = System::new(arguments.yes, arguments.install_nothing);
    let build = if arguments.dev { Build::Dev } else { Build::Release };
    match arguments.task {
        Task::Serve { port, no_open } => Site::prepare(&system, build)?.serve(port, !no_open),
        Task::Build => Site::prepare(&system, build)?.build(),
        Task::Test { parts } => test::run(&system, build, &parts),
        Task::Compat { parts } => compat::run(&system, &parts),
        Task::Bench { parts } => bench::run(&system, build, &parts),
        Task::Soak => test::in_browser(&system, build, "soak"),
        Task::Dist => dist::run(&system),
        Task::Guest { kernel, command } => return guest::run(&system, kernel, &command).map(ExitCode::from),
    }?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(status) => status,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
