//! Cards on a real line. Nothing here does I/O or reads a clock: a shell polls the [`TestSet`]
//! whenever its [`Line`] may have moved on.

mod alarms;
mod associations;
mod campaign;
mod card_run;
mod carrier;
mod far_association;
mod far_stack;
mod loop_test;
mod monitor;
pub mod reset;

use std::collections::VecDeque;

use ss7lab_bridge::association::{CONNECT, End};
use ss7lab_bridge::{Capabilities, Event, Line, Request, Signal};
use ss7lab_script::card::Card;
use ss7lab_script::equipment::Equipment;
use ss7lab_script::run::Run;
use ss7lab_view::hardware::{self, LEADS_MS, Prompt};
use ss7lab_wire::time::{Duration, Time};

pub use campaign::TestCampaign;
use card_run::CardRun;
pub use carrier::compile_for;
pub use far_stack::FarStack;
use loop_test::LoopTest;
use monitor::Monitor;

/// A line whose clock stands still for this long, by the shell's clock, has gone.
const PATIENCE: Duration = Duration::from_secs(10);

/// So that a key or a button pressed twice does not answer the next prompt too.
const BETWEEN_PROMPTS: Duration = Duration::from_millis(400);
/// Twice what the queues of an icE1usb under DAHDI take.
const WORST_ROUND_TRIP: Duration = Duration::from_millis(60);

/// What a line may take there and back, beyond the lead, until its delay is stated.
pub fn worst_round_trip(capabilities: &Capabilities) -> Duration {
    if capabilities.name.starts_with(far_stack::NAME) { Duration::ZERO } else { WORST_ROUND_TRIP }
}

/// The name under which [`TestSet`] was released.
#[doc(hidden)]
pub type Tester = TestSet;
/// The name under which [`TestCampaign`] was released.
#[doc(hidden)]
pub type Desk = TestCampaign;

/// The lab's end of one real line. It runs one card or the loop test at a time, and monitors the line between them.
pub struct TestSet {
    lead: Duration,
    monitor: Monitor,
    horizon: Time,
    /// When, by the shell's clock, the horizon last moved.
    moved: Option<Time>,
    /// Signals, statuses and reports, which wait for the horizon.
    arrivals: VecDeque<(Time, Event)>,
    tickets: u16,
    run: Option<CardRun>,
    finished: Option<(Card, Run)>,
    loop_test: Option<LoopTest>,
    /// Those of the last run to end, which nobody has taken.
    alarm_news: Vec<String>,
    /// No prompt is shown until then.
    next_prompt: Time,
    /// A card has ended with no use of the line, and has left its associations there.
    has_given_up: bool,
    /// The operator has had a hand in a card since the equipment was last put back as its profile has it.
    is_disturbed: bool,
}

/// The line as a job sees it.
struct Wires<'a> {
    line: &'a mut dyn Line,
    monitor: &'a mut Monitor,
    lead: Duration,
    tickets: &'a mut u16,
    is_disturbed: bool,
}

impl Wires<'_> {
    /// `time` is the lab's, by the line's clock.
    fn request(&mut self, time: Time, request: Request) {
        if let Request::Signal { link, signal } = &request {
            self.monitor.note(time + self.lead, *link, true, signal);
        }
        self.line.request(time + self.lead, request);
    }

    fn send(&mut self, time: Time, link: usize, signal: Signal) {
        self.request(time, Request::Signal { link, signal });
    }

    /// Between cards nobody would answer on them.
    fn drop_associations(&mut self, time: Time) {
        let time = time.max(self.line.horizon());
        (0..self.line.address().map_or(0, |it| it.ends.len())).for_each(|link| self.send(time, link, Signal::Ones));
    }
}

impl TestSet {
    /// The lead is how long before its time each signal is handed to the line. One outside [`LEADS_MS`] is refused.
    pub fn new(lead_ms: u32) -> Result<Self, String> {
        if !LEADS_MS.contains(&lead_ms) {
            return Err(format!("the lead must be from {} to {} ms", LEADS_MS.start(), LEADS_MS.end()));
        }
        let (monitor, horizon, moved, arrivals, tickets, run, finished, loop_test) = Default::default();
        Ok(Self {
            lead: Duration::from_millis(lead_ms.into()),
            monitor,
            horizon,
            moved,
            arrivals,
            tickets,
            run,
            finished,
            loop_test,
            alarm_news: Vec::new(),
            next_prompt: Time::START,
            has_given_up: false,
            is_disturbed: false,
        })
    }

    /// How long after the lab does something it reaches the line.
    pub fn lead(&self) -> Duration {
        self.lead
    }

    /// `links` is as [`Equipment::links`].
    pub fn start(&mut self, card: Card, capabilities: &Capabilities, attended: bool, links: Vec<String>) {
        self.loop_test = None;
        self.run = Some(CardRun::new(
            card,
            Equipment { capabilities: capabilities.clone(), lead: self.lead, attended, links },
        ));
    }

    /// Begins the self-test, for which each link must be looped back to itself.
    pub fn start_loop_test(&mut self, capabilities: &Capabilities) {
        self.loop_test = Some(LoopTest::new(capabilities.links));
    }

    /// Whether a card or the self-test is under way. A card started now would replace it.
    pub fn is_busy(&self) -> bool {
        self.run.is_some() || self.loop_test() == Some(hardware::LoopTest::Running)
    }

    /// `now` is by the shell's clock. An error means that the line is of no more use.
    pub fn poll(&mut self, line: &mut dyn Line, now: Time) -> Result<(), String> {
        if line.horizon() > self.horizon || self.moved.is_none() {
            (self.horizon, self.moved) = (line.horizon().max(self.horizon), Some(now));
        } else if self.moved.is_some_and(|moved| now - moved > PATIENCE) {
            return Err(format!("it has not answered for {PATIENCE}"));
        }
        let Some(links) = line.capabilities().map(|it| it.links) else { return Ok(()) };
        self.monitor.open(links, line, self.horizon);
        self.run.iter_mut().for_each(|run| run.learn(line));
        while let Some((time, event)) = line.poll_event() {
            match (event, &mut self.run) {
                // The protocol does not ask that a status come in the order of its time.
                (event @ Event::Status { .. }, _) => self.arrivals.push_back((time.min(self.horizon), event)),
                (event @ (Event::Signal { .. } | Event::Report(_) | Event::Answer { .. }), _) => {
                    self.arrivals.push_back((time, event))
                }
                (trouble, Some(run)) => run.handle_trouble(trouble),
                (Event::Slip(what), None) => self.loop_test.iter_mut().for_each(|test| test.handle_slip(&what)),
                (Event::Blur(_), None) => {}
            }
        }
        loop {
            let is_next = self.arrivals.front().is_some_and(|(time, _)| *time <= self.horizon);
            let arrival = if is_next { self.arrivals.pop_front() } else { None };
            self.advance(line, arrival.as_ref().map_or(self.horizon, |(time, _)| *time));
            let Some((time, event)) = arrival else { return Ok(()) };
            if let Event::Status { link, status } = event {
                self.monitor.set_status(time, link, status);
                self.run.iter_mut().for_each(|run| run.watch_alarms(time, &self.monitor));
            } else if let Event::Signal { link, signal } = &event {
                if !self.monitor.note(time, *link, false, signal) {
                    continue;
                }
                self.loop_test.iter_mut().for_each(|test| test.handle_signal(time, *link, signal));
            }
            self.run.iter_mut().for_each(|run| run.handle_event(event.clone(), &self.monitor));
        }
    }

    fn advance(&mut self, line: &mut dyn Line, time: Time) {
        // What starts must not be due before the line's present, however old the arrival at hand.
        let (is_present, mut wires) = (
            time == self.horizon,
            Wires {
                line,
                monitor: &mut self.monitor,
                lead: self.lead,
                tickets: &mut self.tickets,
                is_disturbed: self.is_disturbed,
            },
        );
        if std::mem::take(&mut self.has_given_up) {
            wires.drop_associations(time);
        }
        if let Some(test) = self.loop_test.as_mut().filter(|_| is_present) {
            test.advance(time, &mut wires);
        }
        if let Some(mut run) = self.run.take_if(|run| run.advance(time, is_present, &mut wires)) {
            wires.drop_associations(time);
            self.alarm_news = run.take_alarm_news();
            self.finished = Some(run.finish());
        }
    }

    /// Ends the card in progress as inconclusive, and keeps its trace.
    pub fn give_up(&mut self, reason: &str) {
        self.loop_test.iter_mut().for_each(|test| test.handle_slip(reason));
        if let Some(mut run) = self.run.take() {
            run.give_up(reason, &mut self.tickets);
            self.has_given_up = true;
            self.finished = Some(run.finish());
        }
    }

    /// The card that last ended, once. Take it before the next ends, or it is lost.
    pub fn take_finished(&mut self) -> Option<(Card, Run)> {
        self.finished.take()
    }

    /// What the operator is being asked. For a moment after each answer there is none.
    pub fn prompt(&self) -> Option<Prompt> {
        self.run.as_ref().filter(|_| self.horizon >= self.next_prompt)?.prompt()
    }

    /// The answer to the prompt that had this ticket. One to a question that is closed is ignored.
    pub fn answer(&mut self, ticket: u16, yes: bool) {
        if let Some(prompt) = self.prompt().filter(|prompt| prompt.ticket == ticket) {
            self.is_disturbed = if yes { prompt.words != reset::NAME } else { self.is_disturbed };
            self.next_prompt = self.horizon + BETWEEN_PROMPTS;
        }
        let answer = if yes { Ok(String::new()) } else { Err(String::new()) };
        self.run
            .iter_mut()
            .for_each(|run| run.handle_event(Event::Answer { ticket, answer: answer.clone() }, &self.monitor));
    }

    /// What the card is doing, and for how many seconds its variant has run.
    pub fn activity(&self) -> Option<(String, f64)> {
        self.run.as_ref().map(CardRun::activity)
    }

    /// `None` unless a self-test has been started since the last card.
    pub fn loop_test(&self) -> Option<hardware::LoopTest> {
        self.loop_test.as_ref().map(LoopTest::result)
    }

    /// The value for `line.delay` that a self-test has found, once it has passed.
    pub fn measured_delay(&self) -> Option<Duration> {
        self.loop_test.as_ref()?.delay()
    }

    /// The changes of alarms that runs have met since this was last called.
    pub fn take_alarm_news(&mut self) -> Vec<String> {
        self.alarm_news.extend(self.run.iter_mut().flat_map(CardRun::take_alarm_news));
        std::mem::take(&mut self.alarm_news)
    }

    /// What each link of the line is carrying now, whether or not a card runs.
    pub fn links(&self) -> Vec<hardware::Link> {
        self.monitor.links()
    }

    /// How each link stands, if they are real associations.
    pub fn associations(&self) -> Vec<hardware::Association> {
        self.monitor.associations()
    }

    /// The recent changes in what the links carry.
    pub fn changes(&self) -> Vec<hardware::Change> {
        self.monitor.changes()
    }

    /// What a line can do, for the page and the report.
    pub fn facts(&self, capabilities: &Capabilities) -> Vec<(String, String)> {
        let Capabilities { links, rate, resolution, abilities: can, orders, .. } = capabilities;
        let kinds = [
            (true, "good units"),
            (can.bad_fcs, "units with a bad FCS"),
            (can.bits, "any bits"),
            (can.breaks, "a break"),
        ];
        let sends: Vec<_> = kinds.into_iter().filter_map(|(is_able, what)| is_able.then_some(what)).collect();
        let kind = match self.monitor.address() {
            Some(address) => {
                let ends = Vec::from_iter(address.ends.iter().map(End::describe));
                [("Carries", address.protocols()), ("Associations", ends.join("; "))]
            }
            None => [("Links", format!("{links} at {} kbit/s", *rate as f64 / 1000.0)), ("Can send", sends.join(", "))],
        };
        let facts = [
            ("Times", format!("good to ±{resolution}, with a lead of {}", self.lead)),
            (
                "Orders",
                if orders.iter().all(|it| it == CONNECT) { "given by the operator" } else { "given by the bridge" }
                    .into(),
            ),
        ];
        let worst = Some(worst_round_trip(capabilities)).filter(|worst| *worst > Duration::ZERO);
        let delay = worst.map(|worst| ("Delay", format!("the profile's, or else up to {worst} there and back")));
        let name = ("Line", capabilities.name.clone());
        [name].into_iter().chain(kind).chain(facts).chain(delay).map(|(name, value)| (name.into(), value)).collect()
    }
}
