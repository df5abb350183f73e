//! The operator at the terminal: prompts, and one answer to each.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;
use std::time::Duration;

use ss7lab_script::Heading;
use ss7lab_view::hardware::Prompt;

use crate::error::printable;

/// More than anyone types ahead, and a bound on a program that never stops writing.
const MOST_LINES: usize = 4096;
/// Time for the reader to take what was typed before it started.
const FIRST_READ: Duration = Duration::from_millis(5);

/// What the operator has said so far to the prompt that is shown.
pub(crate) enum Reply {
    None,
    Answer(bool),
    /// The input has ended.
    Gone,
}

#[derive(Default)]
pub(crate) struct Operator {
    shown: Option<Prompt>,
    /// It is read only once there is something to ask, so that a run with no prompts leaves the input alone.
    typed: Option<Receiver<String>>,
}

impl Operator {
    /// Shows `prompt` if it is new, and looks for its answer.
    pub(crate) fn attend(&mut self, card: &Heading, prompt: &Prompt) -> Reply {
        match self.shown.replace(prompt.clone()) {
            Some(shown) if shown == *prompt => {}
            // A second question would draw a second answer.
            Some(shown) if shown.ticket == prompt.ticket => {
                eprintln!("  The equipment has reacted. Answer y if you had given the order by then, and n if not.")
            }
            _ => {
                self.forget_what_was_typed();
                show(card, prompt);
            }
        }
        let Some(typed) = &self.typed else { return Reply::None };
        match typed.try_recv().map(|line| line.trim().to_lowercase()).as_deref() {
            Ok("y" | "yes") => Reply::Answer(true),
            Ok("n" | "no") => Reply::Answer(false),
            Ok(_) => {
                eprintln!("  Type y or n, and then Enter.");
                Reply::None
            }
            Err(TryRecvError::Disconnected) => Reply::Gone,
            Err(TryRecvError::Empty) => Reply::None,
        }
    }

    /// Nobody can answer a prompt that they have not seen. A pipe may hold the answer to the first, which is always
    /// to reset the equipment.
    fn forget_what_was_typed(&mut self) {
        let is_first = self.typed.is_none();
        let typed = self.typed.get_or_insert_with(read_terminal);
        if is_first && !io::stdin().is_terminal() {
            return;
        }
        let first = if is_first { typed.recv_timeout(FIRST_READ).ok() } else { None };
        let spare = first.into_iter().chain(typed.try_iter().take(MOST_LINES)).filter(|line| !line.trim().is_empty());
        if spare.count() > 0 {
            eprintln!("(What was typed before this prompt does not answer it.)");
        }
    }
}

fn show(card: &Heading, Prompt { sentence, words, answers: [yes, no], .. }: &Prompt) {
    // The sentence has it all. The card's own words are worth a line only for the exact values in them.
    let values = if words.contains('=') { format!("\n    {words}") } else { String::new() };
    let (Heading { id, title, .. }, sentence) = (card, sentence.replace('\n', "\n  "));
    eprintln!("{}", printable(&format!("{id}: {title}\n  {sentence}{values}\n  Then answer  y: {yes}  n: {no}")));
}

fn read_terminal() -> Receiver<String> {
    let (sender, lines) = mpsc::sync_channel(MOST_LINES);
    let typed = || io::BufRead::split(io::stdin().lock(), b'\n').map_while(Result::ok);
    thread::spawn(move || typed().try_for_each(|line| sender.send(String::from_utf8_lossy(&line).into_owned())));
    lines
}
