//! `ss7lab decode`: the messages of a capture or of some hex, and the findings.

mod json;
mod text;

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::json;
use ss7lab_monitor::{Capture, Filter, LARGEST_FILE, Loader, Shown, check_size};
use ss7lab_view::{Finding, HEX_STARTS, POINT_CODES, ReadAs};

use crate::error::{Error, printable};

/// Messages are decoded a batch at a time, with its parts shared among the processor's cores.
const BATCH: usize = 4096;
const PART: usize = 256;
/// Of one message as it is printed.
const USUAL_OCTETS: usize = 800;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A pcap, pcapng, timeslot or hex file, gzipped or not. - is the standard input
    #[arg(required_unless_present = "hex", conflicts_with = "hex")]
    file: Option<PathBuf>,
    /// Octets in place of a file, with or without spaces
    #[arg(long, value_name = "TEXT")]
    hex: Option<String>,
    /// The layer at which hex begins, if it should not be told from the octets
    #[arg(long = "as", value_name = "LAYER", value_parser = HEX_STARTS, ignore_case = true)]
    start: Option<String>,
    /// How wide point codes are
    #[arg(long, value_name = "STANDARD", value_parser = POINT_CODES, ignore_case = true)]
    point_codes: Option<String>,
    /// Only the messages that pass this filter, such as "cic=14 or type=Begin"
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Print the findings in place of the messages
    #[arg(long, conflicts_with = "filter")]
    findings: bool,
    /// Print each message's tree of fields, as --hex does
    #[arg(long, conflicts_with_all = ["json", "findings"])]
    tree: bool,
    /// Print JSON, a line for each message
    #[arg(long)]
    json: bool,
}

/// Reads the whole input into memory before it prints anything.
pub(crate) fn decode(arguments: &Arguments, out: &mut impl Write) -> Result<(), Error> {
    let (name, bytes) = match &arguments.file {
        Some(path) => (path.display().to_string(), read(path)?),
        None => ("--hex".into(), arguments.hex.clone().unwrap_or_default().into()),
    };
    let read_as = ReadAs { point_codes: arguments.point_codes.clone(), start: arguments.start.clone() };
    print(&load(&name, bytes, &read_as)?, arguments, out)
}

/// `-` is the standard input.
fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let failed = |error| Error::file("read", path, &error);
    let (source, size): (Box<dyn Read>, _) = if path == Path::new("-") {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path).map_err(failed)?;
        let size = file.metadata().map_err(failed)?.len();
        (Box::new(file), size)
    };
    check_size(size).map_err(|error| Error::new(format!("{}: {error}", path.display())))?;
    let mut bytes = Vec::with_capacity(size as usize);
    source.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    Ok(bytes)
}

fn load(name: &str, bytes: Vec<u8>, read_as: &ReadAs) -> Result<Capture, Error> {
    let failed = |error| Error::new(printable(&format!("{name}: {error}")));
    let shows_progress = io::stderr().is_terminal() && bytes.len() > 1 << 22;
    let mut loader = Loader::new(bytes, read_as).map_err(failed)?;
    loop {
        let step = loader.step().transpose();
        if shows_progress {
            let (doing, fraction) = loader.progress();
            let words = if step.is_some() { String::new() } else { format!("{doing}: {:.0}%", fraction * 100.0) };
            eprint!("\r{words:<30}\r");
        }
        if let Some(outcome) = step {
            return outcome.map_err(failed);
        }
    }
}

fn print(capture: &Capture, options: &Arguments, out: &mut impl Write) -> Result<(), Error> {
    let filter = Filter::parse(options.filter.as_deref().unwrap_or_default(), capture);
    let filter = filter.map_err(|error| Error::new(format!("--filter: {error}")))?;
    let (overview, out) = (capture.overview(), &mut BufWriter::with_capacity(1 << 16, out));
    let (json, mut shown) = (options.json, 0);
    let is_tree = !json && (options.tree || options.hex.is_some());
    let write_part = |part: &[(usize, Shown<'_>)]| {
        let mut text = Vec::with_capacity(part.len() * USUAL_OCTETS);
        for &(number, message) in part {
            if json {
                json::write(message, &mut text)?;
            } else if is_tree {
                text.extend((number > 0).then_some(b'\n'));
                text::write_tree(message, &mut text)?;
            } else {
                text::write_line(message, &mut text)?;
            }
        }
        io::Result::Ok(text)
    };
    let mut messages = capture.messages().filter(|&it| !options.findings && filter.matches(it)).enumerate().peekable();
    while messages.peek().is_some() {
        let batch = Vec::from_iter(messages.by_ref().take(BATCH));
        let parts: io::Result<Vec<_>> = batch.par_chunks(PART).map(write_part).collect();
        parts?.iter().try_for_each(|text| out.write_all(text))?;
        shown += batch.len();
    }
    if options.findings || !json && options.filter.is_none() && shown > 1 {
        write!(out, "{}", if options.findings { "" } else { "\n" })?;
        write_findings(&overview.findings, json, out)?;
    }
    out.flush()?;
    let suggestion = overview.suggestion.map(|name| {
        format!(
            "These messages make more sense with the point codes of {name}. Try --point-codes {}.",
            name.to_lowercase()
        )
    });
    for note in overview.notes.into_iter().chain(suggestion).chain(filter.remark().filter(|_| shown == 0)) {
        eprintln!("warning: {}", printable(&note));
    }
    Ok(())
}

fn write_findings(findings: &[Finding], json: bool, out: &mut impl Write) -> io::Result<()> {
    if findings.is_empty() && !json {
        writeln!(out, "No findings.")?;
    }
    findings.iter().try_for_each(|Finding { name, sentence, count, first_frame }| match json {
        true => {
            writeln!(out, "{}", json!({"finding": name, "count": count, "frame": first_frame, "sentence": sentence}))
        }
        false => writeln!(out, "{} (finding={name})", printable(sentence)),
    })
}
