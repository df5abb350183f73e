//! What stops the command, and how it is told.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use annotate_snippets::{Level, Renderer, Snippet};
use ss7lab_view::Diagnostic;

use crate::target::Source;

pub(crate) const BAD_USAGE: u8 = 2;
/// A file that is not a card at all would otherwise give an error for every line.
const ERRORS_SHOWN: usize = 10;

pub(crate) enum Error {
    /// Ready to print.
    Told(String),
    Output(io::Error),
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl Error {
    pub(crate) fn new(message: impl std::fmt::Display) -> Self {
        Self::Told(format!("error: {message}"))
    }

    pub(crate) fn unknown<'a>(what: &str, word: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        Self::new(format!("unknown {what} `{word}`\n  help: {}", ss7lab_script::did_you_mean(word, known)))
    }

    pub(crate) fn file(doing: &str, path: &Path, error: &io::Error) -> Self {
        Self::new(format!("cannot {doing} {}: {error}", path.display()))
    }

    pub(crate) fn script(source: &Source, errors: &[Diagnostic]) -> Self {
        let mut told = render_all(Level::Error, source, &errors[..errors.len().min(ERRORS_SHOWN)]);
        told.extend(errors.len().checked_sub(ERRORS_SHOWN + 1).map(|more| format!("... and {} more", more + 1)));
        Self::Told(told.join("\n\n"))
    }

    pub(crate) fn report(self) -> ExitCode {
        match self {
            // Whoever was reading, such as `head`, has seen enough.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
            Self::Output(error) => eprintln!("error: cannot write the output: {error}"),
            Self::Told(text) => eprintln!("{text}"),
        }
        ExitCode::from(BAD_USAGE)
    }
}

/// Each with its line, ready to print. Since each repeats the line, those after a line's first few are only counted.
pub(crate) fn warnings(source: &Source, warnings: &[Diagnostic]) -> Vec<String> {
    let of_lines = warnings.chunk_by(|one, next| one.line == next.line);
    let shown = Vec::from_iter(of_lines.flat_map(|of_line| of_line.iter().take(ERRORS_SHOWN)).cloned());
    let mut told = render_all(Level::Warning, source, &shown);
    let more = warnings.len() - shown.len();
    told.extend((more > 0).then(|| format!("... and {more} more warnings on those lines")));
    told
}

fn render_all(level: Level, source: &Source, errors: &[Diagnostic]) -> Vec<String> {
    let text = source.text.replace("\r\n", "\n");
    let lines = Vec::from_iter(text.split(['\n', '\r']));
    let line = |error: &Diagnostic| lines.get((error.line as usize).checked_sub(1)?).copied();
    errors.iter().map(|error| render(level, source, line(error), error)).collect()
}

fn render(level: Level, source: &Source, line: Option<&str>, error: &Diagnostic) -> String {
    // The space gives a place to point at when something is missing from the end.
    let line = line.map(|line| line.replace(char::is_control, " ") + " ");
    let title = printable(&error.message);
    let mut message = level.title(&title);
    if let Some(line) = &line {
        let offset = |column: u32| line.char_indices().nth(column as usize - 1).map_or(line.len(), |(at, _)| at);
        let span = level.span(offset(error.column)..offset(error.column + error.length));
        message = message
            .snippet(Snippet::source(line).line_start(error.line as usize).origin(&source.name).annotation(span));
    }
    let suggestion = error.suggestion.as_deref().map(printable);
    if let Some(suggestion) = &suggestion {
        message = message.footer(Level::Help.title(suggestion));
    }
    let renderer = if io::stderr().is_terminal() { Renderer::styled() } else { Renderer::plain() };
    renderer.render(message).to_string()
}

/// A card's words must not be able to steer the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}
