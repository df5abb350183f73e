//! `ss7lab run --device`: cards on a real line, with the operator at the terminal.

use std::io;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use ss7lab_bridge::Capabilities;
use ss7lab_engine::live::Tester;
use ss7lab_script::card::Card;
use ss7lab_script::run::Run;
use ss7lab_view::Options;
use ss7lab_view::hardware::{DEFAULT_LEAD_MS, Prompt};

use crate::error::{Error, printable};
use crate::line::{self, Backend, Clock, FORMS};

#[derive(clap::Args)]
#[group(id = "on-device")]
#[command(next_help_heading = "On real equipment")]
pub struct Arguments {
    #[arg(long, value_name = "POINT=LINE", help = format!("Have equipment play a point. LINE is {FORMS}"))]
    device: Option<String>,
    /// The card's link for each link of the line, as in 1-2,1-1. By default, those that it uses
    #[arg(long, value_delimiter = ',', requires = "device")]
    links: Vec<String>,
    /// How far ahead of the line the lab works. A busy computer needs more
    #[arg(long, value_name = "MS", default_value_t = DEFAULT_LEAD_MS, requires = "device")]
    lead: u32,
    /// Ask nothing. A card that needs an operator is then not applicable
    #[arg(long, requires = "device")]
    unattended: bool,
}

impl Arguments {
    /// The point and the line.
    fn parts(&self) -> Result<Option<(&str, &str)>, Error> {
        let Some(device) = &self.device else { return Ok(None) };
        let parts = device.split_once('=').filter(|(point, _)| point.chars().all(char::is_alphanumeric));
        parts.map(Some).ok_or_else(|| {
            Error::new(format!("--device needs a point and a line\n  help: as in A=stack. The line is {FORMS}"))
        })
    }

    /// Gives the point its role. A defect for it belongs to the line, and not to the card.
    pub fn cast(&self, options: &mut Options) -> Result<(), Error> {
        let Some((point, line)) = self.parts()? else { return Ok(()) };
        options.roles.push(format!("{point}=device"));
        match options.defect.take_if(|defect| own_defect(point, defect).is_some()) {
            Some(_) if line != "stack" => {
                Err(Error::new("a defect cannot be planted in a device\n  help: give --defect to `ss7lab bridge`"))
            }
            _ => Ok(()),
        }
    }
}

fn own_defect<'a>(point: &str, defect: &'a str) -> Option<&'a str> {
    defect.split_once('=').map_or(Some(defect), |(other, name)| other.eq_ignore_ascii_case(point).then_some(name))
}

pub struct Bench<'a> {
    arguments: &'a Arguments,
    backend: Box<dyn Backend>,
    clock: Clock,
    tester: Tester,
    capabilities: Capabilities,
    pub facts: Vec<(String, String)>,
    /// Why the line has gone, once it has.
    lost: Option<String>,
    shown: Option<Prompt>,
    typed: Option<Receiver<String>>,
}

impl<'a> Bench<'a> {
    pub fn open(arguments: &'a Arguments, defect: Option<&str>) -> Result<Option<Self>, Error> {
        let Some((point, name)) = arguments.parts()? else { return Ok(None) };
        let mut tester = Tester::new(arguments.lead).map_err(Error::new)?;
        let (mut backend, clock) =
            (line::open(name, defect.and_then(|defect| own_defect(point, defect)))?, Clock::start());
        let capabilities = loop {
            let now = clock.tick();
            let polled = backend.pump(now).and_then(|()| tester.poll(backend.line(), now));
            polled.map_err(|why| Error::new(format!("the line does not start: {why}")))?;
            if let Some(capabilities) = backend.line().capabilities() {
                break capabilities.clone();
            }
        };
        let facts = tester.facts(&capabilities);
        Ok(Some(Self { arguments, backend, clock, tester, capabilities, facts, lost: None, shown: None, typed: None }))
    }

    pub fn run(&mut self, card: &Card) -> Run {
        self.tester.start(card.clone(), &self.capabilities, !self.arguments.unattended, self.arguments.links.clone());
        loop {
            if let Some(why) = &self.lost {
                self.tester.give_up(&format!("the line was lost: {why}"));
            }
            if let Some((_, run)) = self.tester.take_finished() {
                return run;
            }
            self.attend();
            let now = self.clock.tick();
            self.lost = self.backend.pump(now).and_then(|()| self.tester.poll(self.backend.line(), now)).err();
        }
    }

    fn attend(&mut self) {
        let Some(prompt) = self.tester.prompt() else { return };
        if self.shown.as_ref() != Some(&prompt) {
            let Prompt { sentence, words, answers: [yes, no], .. } = self.shown.insert(prompt.clone());
            eprintln!("{}", printable(&format!("{sentence}\n    {words}\n  y: {yes}  n: {no}")));
        }
        match self.typed.get_or_insert_with(read_terminal).try_recv().as_deref().map(str::trim) {
            Ok("y" | "Y" | "yes") => self.tester.answer(prompt.ticket, true),
            Ok("n" | "N" | "no") => self.tester.answer(prompt.ticket, false),
            Ok(_) => self.shown = None,
            Err(TryRecvError::Disconnected) => {
                self.tester.give_up("there is no operator to answer. With --unattended, none is asked")
            }
            Err(TryRecvError::Empty) => {}
        }
    }
}

fn read_terminal() -> Receiver<String> {
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || io::stdin().lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
    lines
}
