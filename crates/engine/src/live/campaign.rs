//! All that the Hardware page shows, short of the I/O: a queue of cards, and their results.

use std::collections::VecDeque;

use ss7lab_bridge::{Capabilities, Line};
use ss7lab_script::Heading;
use ss7lab_script::card::Card;
use ss7lab_script::run::Run;
use ss7lab_view::hardware::{self, CardResult, Casting, Chosen, Command, Progress, State};
use ss7lab_view::{Options, Response};
use ss7lab_wire::framing::Framing;
use ss7lab_wire::time::Time;

use super::TestSet;
use super::carrier::{compile_for, suites_for};
use crate::report::{self, Sheet};

type Facts = Vec<(String, String)>;

/// The cards chosen for one piece of equipment, run in turn on a [`TestSet`], with their results for a report.
#[derive(Default)]
pub struct TestCampaign {
    open: Option<Open>,
    pub trouble: Option<String>,
    queue: VecDeque<Card>,
    total: usize,
    running: Option<String>,
    casting: Option<Casting>,
    profile: Option<String>,
    /// The one that the results were had under.
    profile_of_results: Option<String>,
    is_delay_kept: bool,
    date: String,
    /// Of the line that the results were had on.
    facts: Facts,
    results: Vec<(Sheet, Run)>,
}

struct Open {
    test_set: TestSet,
    settings: Facts,
    capabilities: Option<Capabilities>,
    framing: Framing,
    suites: Vec<String>,
}

impl Open {
    fn facts(&self) -> Option<Facts> {
        Some([self.test_set.facts(self.capabilities.as_ref()?), self.settings.clone()].concat())
    }
}

impl TestCampaign {
    /// `settings` are those of the line, for the report.
    pub fn open(&mut self, test_set: TestSet, settings: Facts) {
        self.stop("the line was changed");
        (self.open, self.trouble) = (
            Some(Open { test_set, settings, capabilities: None, framing: Framing::default(), suites: Vec::new() }),
            None,
        );
    }

    /// Drops the line and the queue. A card in progress ends as inconclusive for this reason, and the results are kept.
    pub fn close(&mut self, reason: &str) {
        self.stop(reason);
        self.open = None;
    }

    /// Whether the line has said what it can do, so that cards can be run.
    pub fn is_ready(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.capabilities.is_some())
    }

    fn stop(&mut self, reason: &str) {
        self.queue.clear();
        self.open.iter_mut().for_each(|open| open.test_set.give_up(reason));
        self.collect();
    }

    fn collect(&mut self) {
        if let Some((card, run)) = self.open.as_mut().and_then(|open| open.test_set.take_finished()) {
            self.record(&card, run);
        }
    }

    fn record(&mut self, card: &Card, run: Run) {
        self.results.retain(|(sheet, _)| sheet.heading.id != card.heading.id);
        self.results.push((Sheet::new(card, &run), run));
        self.running = None;
    }

    /// An error means that the line is of no more use.
    pub fn poll(&mut self, line: &mut dyn Line, now: Time) -> Result<(), String> {
        let Some(Open { test_set, capabilities, framing, suites, .. }) = &mut self.open else { return Ok(()) };
        if capabilities.is_none() {
            (*capabilities, *framing) = (line.capabilities().cloned(), line.framing());
            *suites = suites_for(line);
        }
        if let (Some(capabilities), Some(casting), None) = (capabilities, &self.casting, &self.running)
            && let Some(card) = self.queue.pop_front()
        {
            let links = casting.links.split([',', ' ']).filter(|link| !link.is_empty()).map(String::from).collect();
            self.running = Some(card.heading.id.clone());
            test_set.start(card, capabilities, casting.attended, links);
        }
        test_set.poll(line, now)?;
        self.collect();
        Ok(())
    }

    /// With no line open, runs the next card on virtual links.
    pub fn poll_virtual(&mut self) {
        if let Some(card) = self.open.is_none().then(|| self.queue.pop_front()).flatten() {
            self.record(&card, Run::of(&card));
        }
    }

    /// Returns the answer, where that is not the state. The shell sees to devices and connections.
    pub fn obey(&mut self, command: Command) -> Option<Response> {
        match (command, &mut self.open) {
            (Command::Run { cards, casting, date }, _) => self.trouble = self.start(&cards, casting, date).err(),
            (Command::UseProfile(profile), _) => self.profile = profile,
            (Command::Stop, _) => self.stop("the operator stopped the run"),
            (Command::Answer { ticket, yes }, Some(open)) => open.test_set.answer(ticket, yes),
            (Command::TestLoop, Some(Open { test_set, capabilities: Some(capabilities), .. }))
                if !test_set.is_busy() =>
            {
                self.is_delay_kept = false;
                test_set.start_loop_test(capabilities)
            }
            (Command::DelayKept, _) => self.is_delay_kept = true,
            (Command::Report { only: Some(id) }, _) => {
                let found = self.results.iter().find(|(sheet, _)| sheet.heading.id == id);
                return found.map(|(sheet, _)| Response::Report(report::extract(sheet)));
            }
            (Command::Report { only: None }, _) => {
                let equipment = self.casting.as_ref().map(|casting| casting.equipment.clone()).unwrap_or_default();
                let facts =
                    [vec![("Date".into(), self.date.clone()), ("Equipment".into(), equipment)], self.facts.clone()];
                let sheets: Vec<_> = self.results.iter().map(|(sheet, _)| sheet.clone()).collect();
                return Some(Response::Report(report::html(&facts.concat(), &sheets)));
            }
            (Command::Capture, _) => {
                return Some(
                    crate::pcapng(self.results.iter().map(|(_, run)| run))
                        .map_or_else(Response::Refused, Response::Capture),
                );
            }
            _ => {}
        }
        None
    }

    fn start(&mut self, chosen: &[Chosen], casting: Casting, date: String) -> Result<(), String> {
        if self.running.is_some() || self.open.as_ref().is_some_and(|open| open.test_set.is_busy()) {
            return Err("The line is busy. Stop what is running first.".into());
        }
        let roles = self.open.iter().map(|_| format!("{}=device", casting.point.trim())).collect();
        let options = Options { roles, ..Options::default() }.with_profile(self.profile.as_deref());
        let framing = self.open.as_ref().map(|open| open.framing).unwrap_or_default();
        let compile = |Chosen { id, text }: &Chosen| {
            let text = text.as_deref().or(ss7lab_cards::find(id)).ok_or(format!("The library has no card {id}."))?;
            // Results are told apart by id, and a user's cards may all give the same one.
            let named = |card: Card| Card { heading: Heading { id: id.clone(), ..card.heading }, ..card };
            compile_for(framing, text, &options).map(named).map_err(|errors| {
                let place = |line| if line > 0 { format!("line {line}: ") } else { String::new() };
                errors.iter().take(1).map(|it| format!("{id} cannot run: {}{}.", place(it.line), it.message)).collect()
            })
        };
        self.queue = chosen.iter().map(compile).collect::<Result<_, String>>()?;
        let facts =
            self.open.as_ref().and_then(Open::facts).unwrap_or_else(|| vec![("Line".into(), report::VIRTUAL.into())]);
        // One report tells of one line, and of one piece of equipment.
        if facts != self.facts || self.profile != self.profile_of_results {
            self.results.clear();
        }
        self.profile_of_results.clone_from(&self.profile);
        (self.total, self.casting, self.date, self.facts) = (chosen.len(), Some(casting), date, facts);
        Ok(())
    }

    /// All that the page shows now. It asks for this again and again while a line is open.
    pub fn state(&self) -> State {
        let test_set = self.open.as_ref().map(|open| &open.test_set);
        let line = |open: &Open| {
            let mut facts = open.facts()?;
            let (links, associations) = (open.test_set.links(), open.test_set.associations());
            Some(hardware::Line { name: facts.remove(0).1, facts, links, associations, suites: open.suites.clone() })
        };
        let progress = self.running.as_ref().or(self.queue.front().map(|card| &card.heading.id)).map(|id| {
            let (step, seconds) = test_set.and_then(TestSet::activity).unwrap_or_default();
            let done = self.total.saturating_sub(self.queue.len() + usize::from(self.running.is_some()));
            Progress { id: id.clone(), done, total: self.total, step, seconds }
        });
        let result = |(Sheet { heading, outcome, .. }, _): &(Sheet, Run)| CardResult {
            id: heading.id.clone(),
            title: heading.title.clone(),
            outcome: outcome.clone(),
        };
        State {
            line: self.open.as_ref().and_then(line),
            trouble: self.trouble.clone(),
            loop_test: test_set.and_then(TestSet::loop_test),
            measured_delay: test_set
                .and_then(TestSet::measured_delay)
                .filter(|_| !self.is_delay_kept)
                .map(|it| it.to_string()),
            progress,
            prompt: test_set.and_then(TestSet::prompt),
            results: self.results.iter().map(result).collect(),
            monitor: test_set.map(TestSet::changes).unwrap_or_default(),
            ..State::default()
        }
    }
}
