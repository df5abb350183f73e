//! The lab's own stack as the equipment at the far end of a line.

use std::collections::{BTreeSet, VecDeque};

use ss7lab_bridge::association::{CONNECT, is_association};
use ss7lab_bridge::{Abilities, Capabilities, Event, Events, Line, MOST_WAITING, Request, Signal, Status};
use ss7lab_sim::bench::{Bench, News};
use ss7lab_sim::network::Port;
use ss7lab_sim::setup::Role;
use ss7lab_sim::{LEVELS, words};
use ss7lab_wire::framing::Framing;
use ss7lab_wire::time::{Duration, Time};

use super::far_association::{End, FarAssociation, Turns};
use super::reset::{self, Reset};

/// How the name of the line begins, when nothing lies between the stack and its clock.
pub(super) const NAME: &str = "SS7 Lab's own stack";
const LINKS: usize = 16;
const BEGIN: &str = "begin";
/// The wait for a fill-in unit to end.
const RESOLUTION: Duration = Duration::from_millis(1);
/// Covers an extra flag and the rounding of times, and is less than any unit takes.
const ROUNDING: Duration = Duration::from_micros(300);
const STATUS_INTERVAL: Duration = Duration::from_millis(250);
const FISU_TIME: Duration = Duration::from_micros(750);

/// The lab's own stack as the equipment at the far end of a line, for `ss7lab bridge` and the tests.
pub struct FarStack {
    capabilities: Capabilities,
    defect: Option<String>,
    settings: Vec<String>,
    reset: Reset,
    bench: Box<dyn Bench>,
    /// When the bench began, by the line's clock.
    epoch: Time,
    now: Time,
    signals: VecDeque<(Time, usize, Signal)>,
    questions: VecDeque<(Time, Request)>,
    /// For each link, what it sends and what it receives.
    meters: [[Meter; 2]; LINKS],
    associations: [FarAssociation; LINKS],
    turns: Turns,
    next_status: Time,
    events: Events,
}

/// Counts the units of one direction, fill included.
#[derive(Clone, Default)]
struct Meter {
    lasting: Signal,
    since: Time,
    units: u32,
}

impl Meter {
    fn count(&self, now: Time) -> u32 {
        let period = self.lasting.frame().map_or(Duration::ZERO, |frame| FISU_TIME * (frame.len() as u64 + 1) / 6);
        self.units.wrapping_add((now - self.since).periods(period) as u32)
    }

    fn note(&mut self, now: Time, signal: &Signal) {
        let units = self.count(now).wrapping_add(matches!(signal, Signal::Unit(_)).into());
        *self = Self { lasting: signal.sequel(), since: now, units };
    }
}

impl FarStack {
    /// It starts at level 2, with its power off. `settings` are as `mtp2.t7=1s`.
    pub fn new(defect: Option<String>, settings: Vec<String>) -> Result<Self, String> {
        let vocabularies = || LEVELS.iter().map(|level| level.vocabulary());
        let orders = vocabularies().flat_map(|it| it.commands.iter().chain(&it.actions)).map(|term| term.name);
        let readings = vocabularies().flat_map(|it| &it.readings).map(|(_, param)| param.name);
        let names = |names: BTreeSet<&str>| names.into_iter().map(String::from).collect();
        let reset = Reset::read(reset::NAME, defect.as_deref(), &settings)?;
        let is_far = reset.setup().longest_delay() > Duration::ZERO;
        let name = if is_far { format!("A long line to {NAME}") } else { NAME.into() };
        Ok(Self {
            capabilities: Capabilities {
                name: defect.iter().fold(name, |name, defect| format!("{name}, with the defect {defect}")),
                links: LINKS,
                rate: reset.setup().rate.bits_per_second(),
                resolution: RESOLUTION,
                abilities: Abilities { reports: true, ..Abilities::RAW },
                orders: names(orders.chain([reset::NAME, BEGIN]).collect()),
                readings: names(readings.collect()),
            },
            bench: bench_for(&reset),
            defect,
            settings,
            reset,
            epoch: Time::START,
            now: Time::START,
            signals: VecDeque::new(),
            questions: VecDeque::new(),
            meters: Default::default(),
            associations: Default::default(),
            turns: Turns::default(),
            next_status: Time::START,
            events: Events::new(),
        })
    }

    /// Lets time pass, up to `limit`.
    pub fn advance(&mut self, limit: Time) {
        loop {
            // A question follows the units sent before it, which had to wait for a gap in the fill.
            let wait = self.bench.network().ports().map(Port::wait).max().unwrap_or_default().min(RESOLUTION);
            let asked = self.questions.front().map_or(Time::NEVER, |(due, _)| *due + wait + ROUNDING);
            let sent = self.signals.front().map_or(Time::NEVER, |(due, ..)| *due);
            self.run_until(limit.min(asked).min(sent));
            if sent <= self.now {
                self.signals.pop_front().into_iter().for_each(|(_, link, signal)| self.receive(link, signal));
            } else if asked <= self.now {
                self.questions.pop_front().into_iter().for_each(|(_, question)| self.answer(question));
            } else {
                return self.report_status();
            }
        }
    }

    fn run_until(&mut self, time: Time) {
        self.now = self.now.max(time);
        let limit = Time::START + (self.now - self.epoch);
        self.gather();
        while self.bench.network().now() < limit {
            self.bench.advance(limit);
            self.gather();
        }
    }

    fn gather(&mut self) {
        let mut found = Vec::new();
        for (channel, &(link, side)) in self.reset.links.iter().enumerate().take(LINKS) {
            for (time, signal) in self.bench.network_mut().take_outgoing(link, 1 - side) {
                let time = self.epoch + (time - Time::START);
                let [back, on] = match is_association(self.reset.setup().framing(link)) {
                    true => self.associations[channel].pass(End::Stack, signal),
                    false => [None, Some(signal)],
                };
                back.into_iter().for_each(|signal| self.bench.network_mut().bring(link, 1 - side, signal));
                on.iter().for_each(|signal| self.meters[channel][0].note(time, signal));
                found.extend(on.map(|signal| (time, Event::Signal { link: channel, signal })));
            }
        }
        while let Some(news) = self.bench.poll_news() {
            let reports = &self.reset.card.level.vocabulary().reports;
            if let News::Seen(seen) = news
                && (seen.from, seen.to) == (self.reset.point, self.reset.point)
                && let Some(term) = reports.iter().find(|term| term.name == seen.message)
            {
                let text = words::write(term.name, &term.params, &seen.fields, &self.reset.setup().topology);
                found.push((self.epoch + (seen.time - Time::START), Event::Report(text)));
            }
        }
        found.sort_by_key(|(time, _)| *time);
        self.events.extend(found);
    }

    fn receive(&mut self, channel: usize, signal: Signal) {
        if let Some([_, meter]) = self.meters.get_mut(channel) {
            meter.note(self.now, &signal);
        }
        let Some(&(link, side)) = self.reset.links.get(channel) else { return };
        let [back, on] = match self.associations.get_mut(channel) {
            Some(association) if is_association(self.reset.setup().framing(link)) => association.pass(End::Lab, signal),
            _ => [None, Some(signal)],
        };
        self.events.extend(back.map(|signal| (self.now, Event::Signal { link: channel, signal })));
        on.into_iter().for_each(|signal| self.bench.network_mut().bring(link, 1 - side, signal));
    }

    fn is_association(&self, channel: usize) -> bool {
        self.reset.links.get(channel).is_some_and(|&(link, _)| is_association(self.reset.setup().framing(link)))
    }

    fn answer(&mut self, question: Request) {
        let (ticket, answer) = match question {
            Request::Order { ticket, text } => (ticket, self.obey(&text).map(|()| String::new())),
            Request::Read { ticket, text } => (ticket, self.read(&text).ok_or(format!("`{text}` cannot be read here"))),
            Request::Signal { .. } => return,
        };
        self.gather();
        self.events.push_back((self.now, Event::Answer { ticket, answer }));
    }

    fn obey(&mut self, text: &str) -> Result<(), String> {
        let (vocabulary, topology) = (self.reset.card.level.vocabulary(), &self.reset.setup().topology);
        match words::split(text) {
            (name, _) if name == reset::NAME => self.start_again(text)?,
            (name, fields) if name == BEGIN => self.bench.prepare(&[], fields.iter().all(|(_, own)| own != "no")),
            (name, _) => {
                let is_action = vocabulary.actions.iter().any(|term| term.name == name);
                let (term, fields) =
                    words::read(text, if is_action { &vocabulary.actions } else { &vocabulary.commands }, topology)?;
                self.bench.command((!is_action).then_some(self.reset.point), term.name, &fields)?;
            }
        }
        Ok(())
    }

    fn start_again(&mut self, order: &str) -> Result<(), String> {
        self.reset = Reset::read(order, self.defect.as_deref(), &self.settings)?;
        (self.bench, self.epoch, self.associations) = (bench_for(&self.reset), self.now, Default::default());
        for link in 0..LINKS {
            self.meters[link][0].note(self.now, &Signal::Ones);
            self.events.push_back((self.now, Event::Signal { link, signal: Signal::Ones }));
            self.receive(link, self.meters[link][1].lasting.clone());
        }
        // As real equipment is, it is willing to be associated from the first.
        if self.reset.card.level.vocabulary().commands.iter().any(|term| term.name == CONNECT) {
            self.obey(CONNECT)?;
        }
        Ok(())
    }

    fn read(&mut self, text: &str) -> Option<String> {
        let topology = &self.reset.setup().topology;
        let (name, subject) = words::read_reading(text, self.reset.point, topology)?;
        let mut readings = self.reset.card.level.vocabulary().readings.iter();
        let (_, param) = readings.find(|(about, param)| *about == subject.about() && param.name == name)?;
        self.bench.network_mut().catch_up();
        Some(param.kind.show(&self.bench.read(subject, param.name)?, topology))
    }

    fn report_status(&mut self) {
        if self.now >= self.next_status {
            self.next_status = self.now + STATUS_INTERVAL;
            for (link, [sent, received]) in self.meters.iter().enumerate().take(self.reset.links.len()) {
                // They are counted from the lab's side: what it has sent, we have received.
                let status =
                    Status { sent: received.count(self.now), received: sent.count(self.now), ..Status::default() };
                self.events.push_back((self.now, Event::Status { link, status }));
            }
        }
    }
}

/// Seen from here, every other point is on the far side of a real line.
fn bench_for(reset: &Reset) -> Box<dyn Bench> {
    let mut setup = reset.setup().clone();
    for (point, player) in setup.players.iter_mut().enumerate() {
        player.role = if point == reset.point { Role::Stack } else { Role::Device };
        if point != reset.point {
            player.config.site.delay = Duration::ZERO;
        }
    }
    let mut bench = reset.card.level.bench(&setup);
    bench.network_mut().trace_mut().mute();
    bench
}

impl Line for FarStack {
    fn capabilities(&self) -> Option<&Capabilities> {
        Some(&self.capabilities)
    }

    fn carries(&self, framing: Framing) -> bool {
        framing == Framing::Mtp2 || is_association(framing)
    }

    fn horizon(&self) -> Time {
        self.now
    }

    fn request(&mut self, due: Time, request: Request) {
        self.events.extend((due < self.now).then(|| (self.now, Event::late(self.now - due))));
        match request {
            _ if self.signals.len() + self.questions.len() >= MOST_WAITING => {
                self.events.push_back((self.now, Event::flooded()));
            }
            Request::Signal { link, signal } => {
                let due = self.turns.of_signal(due, &signal, self.is_association(link));
                let behind = self.signals.iter().rposition(|(other, on, _)| *other <= due || *on == link);
                self.signals.insert(behind.map_or(0, |at| at + 1), (due, link, signal));
            }
            question => self.questions.push_back((self.turns.of_question(due, ROUNDING), question)),
        }
    }

    fn poll_event(&mut self) -> Option<(Time, Event)> {
        self.events.pop_front()
    }
}
