//! One card on the line: for each variant, a reset of the equipment, then a runner that follows
//! the line's clock.

use std::sync::Arc;

use ss7lab_bridge::association::Address;
use ss7lab_bridge::{Event, Line, Request, Signal};
use ss7lab_script::card::{Card, Variant};
use ss7lab_script::equipment::{Equipment, Unfit, Wiring, require_a_carried_link};
use ss7lab_script::limits;
use ss7lab_script::run::{Run, VariantRun};
use ss7lab_script::runner::{Progress, Record, Runner};
use ss7lab_stack::site::Carrier;
use ss7lab_view::Verdict;
use ss7lab_view::hardware::Prompt;
use ss7lab_wire::framing::Framing;
use ss7lab_wire::time::Time;

use super::alarms::Alarms;
use super::associations::Associations;
use super::monitor::Monitor;
use super::{Wires, reset, worst_round_trip};

enum Stage {
    Idle,
    Resetting {
        wiring: Box<Wiring>,
        ticket: u16,
        prompt: Option<Prompt>,
        answer: Option<Result<String, String>>,
    },
    /// An operator's word can come before the line shows what was done, and equipment needs a rest between
    /// associations. The runner is made first, so that the time which that takes is not the card's.
    Settling {
        runner: Box<Runner>,
        associations: Box<Associations>,
        links: usize,
        until: Time,
    },
    /// `epoch` is the runner's start, by the line's clock.
    Running {
        runner: Box<Runner>,
        records: Vec<Record>,
        epoch: Time,
        alarms: Alarms,
        associations: Box<Associations>,
        /// When the runner stopped. Its verdict stands once the line has shown that it had no alarm then.
        ended: Option<Time>,
    },
}

fn verdict_of(records: &[Record]) -> Verdict {
    records.last().and_then(|last| last.stop.as_ref()).map_or(Verdict::Pass, |stop| stop.verdict)
}

pub(super) struct CardRun {
    card: Card,
    equipment: Equipment,
    /// What the line carries, its own first, and where it leads. The first poll gives them.
    framings: Vec<Framing>,
    address: Option<Address>,
    has_learnt: bool,
    done: Vec<VariantRun>,
    stage: Stage,
    alarm_news: Vec<String>,
}

impl CardRun {
    /// Nothing is sent until the first poll.
    pub(super) fn new(card: Card, equipment: Equipment) -> Self {
        Self {
            card,
            equipment,
            framings: vec![Framing::default()],
            address: None,
            has_learnt: false,
            done: Vec::new(),
            stage: Stage::Idle,
            alarm_news: Vec::new(),
        }
    }

    /// Has no effect after the first time, so it may be called at every poll.
    pub(super) fn learn(&mut self, line: &dyn Line) {
        if !std::mem::replace(&mut self.has_learnt, true) {
            let others = Carrier::ALL.map(Carrier::framing).into_iter().filter(|&it| line.carries(it));
            (self.framings, self.address) =
                ([line.framing()].into_iter().chain(others).collect(), line.address().cloned());
        }
    }

    /// The run holds only the variants that have ended.
    pub(super) fn finish(self) -> (Card, Run) {
        (self.card, Run::of_variants(self.done))
    }

    /// The variant in progress, or the next to begin.
    fn variant(&self) -> Option<Arc<Variant>> {
        let has_stopped = self.done.last().and_then(|run| run.records.last()).is_some_and(|last| last.stop.is_some());
        self.card.variants.get(self.done.len()).filter(|_| !has_stopped).cloned()
    }

    fn wire(&self, variant: &Variant) -> Result<Wiring, Unfit> {
        require_a_carried_link(&self.framings, variant)?;
        let wiring = self.equipment.wire(self.card.level, variant)?;
        wiring.require_any(&self.framings, variant)?;
        self.address.iter().try_for_each(|address| wiring.require_of(address, variant))?;
        Ok(wiring.assuming(worst_round_trip(&self.equipment.capabilities), &variant.setup))
    }

    fn room(&self) -> usize {
        limits::TRACE_ENTRIES.saturating_sub(self.done.iter().map(|run| run.trace.len()).sum())
    }

    /// Returns whether the card is over. A variant begins only at the line's present.
    pub(super) fn advance(&mut self, time: Time, is_present: bool, wires: &mut Wires<'_>) -> bool {
        while let Some(variant) = self.variant() {
            match &mut self.stage {
                Stage::Idle if is_present => match self.wire(&variant) {
                    Ok(wiring) => self.reset(&variant, wiring, time, wires),
                    Err(unfit) => self.leave_out(&variant, unfit),
                },
                Stage::Resetting { answer: Some(Err(why)), prompt, .. } => {
                    let why = if prompt.is_some() { "the operator could not do it" } else { why };
                    let reason = format!("the equipment cannot be set up for this card: {why}");
                    self.leave_out(&variant, (reason, variant.given.1.unwrap_or(1)));
                }
                Stage::Resetting { answer: Some(Ok(_)), wiring, prompt, .. } => {
                    let until = match &self.address {
                        Some(_) => (wires.monitor.idle_since() + reset::rest(&variant, wiring)).max(time),
                        None if prompt.is_some() => time + self.equipment.lead,
                        None => time,
                    };
                    let (links, expects_ending) = (wiring.links.len(), wiring.expects_an_ending(&variant));
                    let associations = Associations::new(links, self.address.as_ref(), expects_ending).into();
                    let wiring = Wiring::clone(wiring);
                    let runner = Runner::on_line(self.card.level, &variant, self.room(), wiring, *wires.tickets).into();
                    self.stage = Stage::Settling { runner, associations, links, until };
                }
                Stage::Settling { until, .. } if is_present && time >= *until => {
                    self.begin(time, wires.monitor);
                    self.watch_alarms(time, wires.monitor);
                }
                Stage::Running { runner, records, alarms, associations, ended: Some(ended), .. } => {
                    match (verdict_of(records), alarms.suspect().or_else(|| associations.suspect())) {
                        (Verdict::Fail, Some(alarm)) => runner.overrule(records, alarm),
                        (Verdict::Pass | Verdict::Fail, _) if !alarms.are_known(*ended, time, wires.monitor) => {
                            self.watch_alarms(time, wires.monitor);
                            return false;
                        }
                        _ => self.end_variant(),
                    }
                }
                Stage::Running { runner, records, epoch, associations, ended, .. } => {
                    *epoch += associations.hold(time, || runner.prompt().is_some());
                    runner.set_present(Time::START + (wires.line.horizon() - *epoch));
                    let progress = runner.poll(Time::START + (time - *epoch));
                    while let Some((made, request)) = runner.poll_outgoing() {
                        let made = *epoch + (made - Time::START);
                        if let Request::Signal { link, signal } = &request
                            && wires.monitor.is_association(*link)
                        {
                            associations.note_sent(made + wires.lead, *link, signal);
                        }
                        wires.request(made, request);
                    }
                    *wires.tickets = runner.next_ticket();
                    match progress {
                        Progress::Waiting => {
                            self.watch_alarms(time, wires.monitor);
                            return false;
                        }
                        Progress::Step(record) => records.push(*record),
                        Progress::Ended => *ended = Some(*epoch + (runner.now() - Time::START)),
                    }
                }
                Stage::Idle | Stage::Resetting { .. } | Stage::Settling { .. } => return false,
            }
        }
        true
    }

    fn begin(&mut self, time: Time, line: &Monitor) {
        if let Stage::Settling { mut runner, associations, links, .. } = std::mem::replace(&mut self.stage, Stage::Idle)
        {
            (0..links).for_each(|link| runner.handle_signal(link, line.receiving(link)));
            self.start(runner, links, associations, time);
        }
    }

    fn start(&mut self, runner: Box<Runner>, links: usize, associations: Box<Associations>, epoch: Time) {
        let alarms = Alarms::new(links, epoch, &self.equipment.capabilities, self.card.level.layer());
        self.stage = Stage::Running { runner, records: Vec::new(), epoch, alarms, associations, ended: None };
    }

    fn reset(&mut self, variant: &Variant, wiring: Wiring, time: Time, wires: &mut Wires<'_>) {
        let (ticket, level) = (*wires.tickets, self.card.level);
        *wires.tickets = ticket.wrapping_add(1);
        (0..self.equipment.capabilities.links).for_each(|link| wires.send(time, link, Signal::Ones));
        for (channel, (link, _)) in wiring.links.iter().enumerate() {
            wires.monitor.set_framing(channel, variant.setup.framing(*link));
        }
        // A fresh association is all the reset that such equipment needs, unless the operator has changed it.
        let is_enough = self.address.is_some()
            && !wires.is_disturbed
            && reset::changes(level, &variant.setup, wiring.point).is_empty();
        let (mut prompt, mut answer) = (None, None);
        if self.equipment.can_order(reset::NAME) {
            wires.request(time, Request::Order { ticket, text: reset::order(level, variant, &wiring) });
        } else if self.equipment.attended && !is_enough {
            prompt = Some(reset::prompt(level, variant, &wiring, ticket));
        } else {
            let settings = reset::changes(level, &variant.setup, wiring.point);
            answer = Some(if settings.is_empty() {
                Ok(settings)
            } else {
                Err(format!("it needs {settings}, and there is no operator"))
            });
        }
        self.stage = Stage::Resetting { wiring: wiring.into(), ticket, prompt, answer };
    }

    fn leave_out(&mut self, variant: &Variant, unfit: Unfit) {
        let variant = Arc::new(Variant { unfit: Some(unfit), ..variant.clone() });
        self.done.push(Runner::new(self.card.level, variant, 0).into_run(Vec::new()));
        self.stage = Stage::Idle;
    }

    fn end_variant(&mut self) {
        if let Stage::Running { runner, records, .. } = std::mem::replace(&mut self.stage, Stage::Idle) {
            self.done.push(runner.into_run(records));
        }
    }

    /// At the time that it has been advanced to.
    pub(super) fn handle_event(&mut self, event: Event, line: &Monitor) {
        if let (Stage::Running { associations, ended: None, .. }, Event::Signal { link, signal }) =
            (&mut self.stage, &event)
            && line.is_association(*link)
        {
            associations.note_received(*link, signal);
        }
        match (&mut self.stage, event) {
            (Stage::Resetting { ticket: awaited, answer: slot, .. }, Event::Answer { ticket, answer })
                if ticket == *awaited =>
            {
                *slot = Some(answer)
            }
            (Stage::Running { runner, .. }, Event::Answer { ticket, answer }) => runner.handle_answer(ticket, answer),
            (Stage::Running { runner, .. }, Event::Signal { link, signal }) => runner.handle_signal(link, signal),
            (Stage::Running { runner, .. }, Event::Report(text)) => runner.handle_report(&text),
            _ => {}
        }
    }

    /// At the time that it has been advanced to.
    pub(super) fn watch_alarms(&mut self, time: Time, line: &Monitor) {
        let Stage::Running { runner, records, alarms, associations, ended, .. } = &mut self.stage else { return };
        let (changes, spoilt) = alarms.watch(time, line, || runner.is_device_off());
        changes.iter().for_each(|change| runner.remark(change));
        self.alarm_news.extend(changes);
        if let Some(reason) = spoilt.or(associations.take_spoilt()) {
            runner.overrule(records, reason);
            ended.get_or_insert(time);
        }
    }

    /// Each sentence is given once.
    pub(super) fn take_alarm_news(&mut self) -> Vec<String> {
        std::mem::take(&mut self.alarm_news)
    }

    /// As soon as it is known, so that no verdict can come first.
    pub(super) fn handle_trouble(&mut self, trouble: Event) {
        match (&mut self.stage, trouble) {
            (Stage::Running { runner, .. }, Event::Slip(what)) => runner.give_up(what),
            (Stage::Running { runner, .. }, Event::Blur(by)) => runner.handle_blur(by),
            // The order may be what was lost.
            (Stage::Resetting { prompt: None, .. }, Event::Slip(_)) => self.stage = Stage::Idle,
            _ => {}
        }
    }

    /// Ends the card for `reason`, with no use of the line. `tickets` is the number of the next prompt, and is kept up.
    pub(super) fn give_up(&mut self, reason: &str, tickets: &mut u16) {
        while let Some(variant) = self.variant() {
            let Stage::Running { runner, records, .. } = &mut self.stage else {
                match self.wire(&variant) {
                    Ok(wiring) => {
                        let runner = Runner::on_line(self.card.level, &variant, self.room(), wiring, *tickets);
                        self.start(runner.into(), 0, Associations::new(0, None, false).into(), Time::START);
                    }
                    Err(unfit) => self.leave_out(&variant, unfit),
                }
                continue;
            };
            runner.overrule(records, reason.into());
            *tickets = runner.next_ticket();
            self.end_variant();
        }
    }

    /// What the operator has yet to answer, for the reset or for a step.
    pub(super) fn prompt(&self) -> Option<Prompt> {
        match &self.stage {
            Stage::Resetting { prompt, answer: None, .. } => prompt.clone(),
            Stage::Running { runner, .. } => runner.prompt(),
            _ => None,
        }
    }

    /// What is awaited, in words, and the seconds since this variant began.
    pub(super) fn activity(&self) -> (String, f64) {
        let Stage::Running { runner, associations, .. } = &self.stage else {
            let is_resting = self.address.is_some() && matches!(self.stage, Stage::Settling { .. });
            let words = if is_resting {
                "Letting the equipment forget the last association"
            } else {
                "Setting the equipment up"
            };
            return (words.into(), 0.0);
        };
        let parts = self.card.variants.len();
        let part = if parts > 1 { format!("Part {} of {parts}. ", self.done.len() + 1) } else { String::new() };
        let words = match runner.current_step() {
            Some((_, true)) => format!("{part}Reaching the starting state: {}", runner.awaited()),
            Some((step, false)) => format!("{part}Line {}: {}", step.line, runner.awaited()),
            None => part + "Waiting for what the equipment does next",
        };
        (associations.activity().unwrap_or(words), runner.now().seconds_since(Time::START))
    }
}
