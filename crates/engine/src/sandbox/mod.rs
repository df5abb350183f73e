//! A live network with no script.
//!
//! Each action is a line of the card language, which a runner performs at a whole millisecond. The
//! run is therefore fixed by the list of actions, and going back is a replay from a snapshot.

mod log;
mod plan;
mod save;

use std::sync::Arc;

use ss7lab_script::card::{Action, Card, Op, Step};
use ss7lab_script::runner::{Progress, Record, Runner};
use ss7lab_view::{Deed, Detail, Live, Misplanned, Order, Plan, Response, RowWindow, Shown, Stage};
use ss7lab_wire::time::{Duration, Time};

use crate::describe;
use crate::ladder::{Ladder, Moment, ROWS_PER_WINDOW, View};
use crate::measurements::Measured;
use log::Log;
pub(crate) use plan::{kit, routed};

/// The sandbox only stops at multiples of this, so that a card can give its times exactly.
const TICK: Duration = Duration::from_millis(1);
/// The live trace is emptied at least this often.
const SLICE: Duration = Duration::from_millis(500);
const LONGEST_STEP: Duration = Duration::from_secs(10);
const LONGEST_PLAY: Duration = Duration::from_secs(3600);
const BETWEEN_SNAPSHOTS: Duration = Duration::from_secs(5);
const MOST_SNAPSHOTS: usize = 32;
/// How much of the past the lower layers show at least, when they are first asked for.
const LOWER_PAST: Duration = Duration::from_secs(2);
const ACTIONS_LISTED: usize = 100;

#[derive(Clone)]
struct Done {
    time: Time,
    line: String,
    step: Arc<Step>,
}

#[derive(Clone)]
struct State {
    runner: Runner,
    log: Log,
    /// How many of the actions have been performed.
    done: usize,
}

/// The network and all that the user has done to it, so that any earlier time can be run again from a snapshot.
pub(crate) struct Sandbox {
    plan: Plan,
    /// The lines that set the stage, and the card that they make.
    staging: String,
    card: Card,
    origin: Time,
    furthest: Time,
    actions: Vec<Done>,
    state: State,
    /// In order. The first is the start, and they lie closer together towards the end.
    snapshots: Vec<State>,
    /// A second log, while the lower layers are shown.
    lower: Option<Log>,
    /// With the edition of the log that it was laid out for.
    ladder: Option<((usize, Option<usize>), Ladder)>,
}

fn whole_ticks(duration: Duration) -> Duration {
    TICK * duration.periods(TICK)
}

impl Sandbox {
    /// Runs the network to its given state. Time counts from there, and the way there is not shown.
    pub(crate) fn start(plan: Plan) -> Result<Self, Misplanned> {
        let plan = plan::suited(plan);
        let (staging, card) = plan::stage(&plan)?;
        let mut runner = Runner::new(card.level, card.variants[0].clone(), ss7lab_script::limits::TRACE_ENTRIES);
        while let Progress::Step(record) = runner.poll(Time::NEVER) {
            if let Some(stop) = record.stop {
                return Err(plan::misplanned(format!("The network does not start: {}.", stop.reason)));
            }
        }
        runner.trace_mut().drain();
        let origin = runner.now();
        let state = State { runner, log: Log::new(card.level, &card.variants[0], origin, origin, false), done: 0 };
        let (actions, snapshots) = (Vec::new(), vec![state.clone()]);
        Ok(Self { plan, staging, card, origin, furthest: origin, actions, state, snapshots, lower: None, ladder: None })
    }

    /// All that the page needs to draw the sandbox afresh.
    pub(crate) fn stage(&mut self) -> Response {
        let commands = plan::commands(self.card.level, &self.card.variants[0].setup);
        let stage = Stage { plan: self.plan.clone(), points: describe::columns(&self.card), commands };
        Response::Stage(Box::new(stage), Box::new(self.live()))
    }

    /// An order that makes a new network is for [`crate::Engine`], and here only gives the stage again.
    pub(crate) fn obey(&mut self, order: Order) -> Response {
        match order {
            Order::Kit { .. } | Order::Start(_) | Order::Route(_) | Order::Resume => return self.stage(),
            Order::Save { id, title } => return self.save(&id, &title).map_or_else(Response::Refused, Response::Saved),
            Order::Do(line) => {
                if let Err(why) = self.act(line.trim()) {
                    return Response::Refused(format!("`{}`: {why}", line.trim()));
                }
            }
            Order::Play { seconds } => {
                let span = Duration::from_secs_f64(seconds).min(LONGEST_PLAY);
                self.run_to(self.now() + whole_ticks(span + TICK / 2), usize::MAX);
            }
            Order::Step => self.step(),
            Order::Back => self.back(),
            Order::To { seconds } => {
                let time = self.origin
                    + whole_ticks(Duration::from_secs_f64(seconds).min(self.furthest - self.origin) + TICK / 2);
                self.seek(time, if time == self.origin { 0 } else { usize::MAX });
            }
            Order::Forget => self.forget(),
            Order::Lower(is_wanted) => {
                self.lower = is_wanted.then(|| self.state.log.clone());
                self.seek(self.now(), self.state.done);
            }
        }
        Response::Live(Box::new(self.live()))
    }

    /// Gives fewer than `count` at the end of the log, and never more than [`ROWS_PER_WINDOW`].
    pub(crate) fn rows(&mut self, first: usize, count: usize) -> RowWindow {
        let view = self.view();
        let rows = first..first.saturating_add(count.min(ROWS_PER_WINDOW)).min(view.len());
        RowWindow { first, bars: view.bars(&rows, 0), rows: rows.map(|row| view.row(row)).collect() }
    }

    /// Empty for a row that the log does not have.
    pub(crate) fn detail(&mut self, row: usize) -> Detail {
        Some(self.view()).filter(|view| row < view.len()).map(|view| view.detail(row)).unwrap_or_default()
    }

    /// The measurements of Q.791, as at the time that is shown.
    pub(crate) fn measured(&self) -> Measured<'_> {
        Measured { network: self.state.runner.network(), topology: &self.card.variants[0].setup.topology }
    }

    fn now(&self) -> Time {
        self.state.runner.now()
    }

    fn log(&self) -> &Log {
        self.lower.as_ref().unwrap_or(&self.state.log)
    }

    fn view(&mut self) -> View<'_> {
        let (level, now, log) = (self.card.level, self.now(), self.lower.as_ref().unwrap_or(&self.state.log));
        self.ladder.take_if(|(edition, _)| *edition != log.edition());
        let (_, ladder) = self.ladder.get_or_insert_with(|| {
            let shown = Shown { lower: self.lower.is_some(), ..Shown::default() };
            (log.edition(), Ladder::new(level, &log.run, shown, &describe::columns(&self.card)))
        });
        View::new(level, &log.run, ladder, Moment { done: log.run.records.len(), trace_len: log.run.trace.len(), now })
    }

    fn live(&mut self) -> Live {
        let (rows, panels, done) = (self.view().len(), self.state.runner.panels(), self.state.done);
        let seconds = |time: Time| time.seconds_since(self.origin);
        let deed =
            |(at, it): (usize, &Done)| Deed { seconds: seconds(it.time), line: it.line.clone(), is_ahead: at >= done };
        let listed = self.actions.iter().enumerate().skip(done.saturating_sub(ACTIONS_LISTED)).take(2 * ACTIONS_LISTED);
        let circuit_groups = self.state.runner.circuit_groups();
        Live {
            seconds: seconds(self.now()),
            furthest: seconds(self.furthest),
            actions: listed.map(deed).collect(),
            rows,
            dropped_before: self.log().dropped_before.map(seconds),
            lower: self.lower.is_some(),
            panels: self.card.variants[0].setup.topology.order.iter().map(|&point| panels[point].clone()).collect(),
            map: self.state.runner.map(),
            plant: circuit_groups.first().cloned(),
            circuit_groups,
        }
    }

    fn compile(&self, line: &str) -> Result<Arc<Step>, String> {
        let card = plan::compile(&format!("{}{line}\n", self.staging)).map_err(|error| plan::in_words(&error))?;
        let variant = &card.variants[0];
        if let Some((why, _)) = &variant.unfit {
            return Err(why.clone());
        }
        let is_action =
            |step: &Step| matches!(step.action, Action::Command { .. } | Action::Fault { .. } | Action::Note);
        match &variant.ops[variant.preamble_ops..] {
            [_, Op::Do(steps)] if line.lines().count() == 1 && steps.len() == 1 && is_action(&steps[0]) => {
                Ok(steps[0].clone())
            }
            _ => Err("only one command, fault on a line or note can be given here".into()),
        }
    }

    fn act(&mut self, line: &str) -> Result<(), String> {
        let step = self.compile(line)?;
        // A command that is refused halfway must leave no mark.
        if let Some(stop) = self.state.runner.clone().perform(&step).and_then(|record| record.stop) {
            return Err(stop.reason);
        }
        self.forget();
        self.actions.push(Done { time: self.now(), line: line.into(), step });
        self.run_to(self.now(), usize::MAX);
        Ok(())
    }

    fn forget(&mut self) {
        let here = (self.now(), self.state.done);
        self.actions.truncate(self.state.done);
        self.snapshots.retain(|snapshot| (snapshot.runner.now(), snapshot.done) <= here);
        self.furthest = self.now();
    }

    /// Runs on to `time`, performing the actions on the way until `most_done` of them are done.
    fn run_to(&mut self, time: Time, most_done: usize) {
        loop {
            let next = self.actions.get(self.state.done).filter(|_| self.state.done < most_done);
            if let Some(action) = next.filter(|action| action.time <= self.now()) {
                let record = self.state.runner.perform(&action.step);
                self.state.done += 1;
                self.keep(record.as_ref());
            } else if self.now() < time {
                let limit = next.map_or(time, |action| action.time.min(time)).min(self.now() + SLICE);
                self.state.runner.idle(limit, drop);
                self.furthest = self.furthest.max(limit);
                self.keep(None);
                self.snapshot();
            } else {
                return;
            }
        }
    }

    fn keep(&mut self, action: Option<&Record>) {
        let drained = self.state.runner.trace_mut().drain();
        self.lower.iter_mut().chain([&mut self.state.log]).for_each(|log| log.take(&drained, action));
    }

    fn snapshot(&mut self) {
        let (now, time_of) = (self.now(), |state: &State| state.runner.now());
        let at = self.snapshots.partition_point(|snapshot| time_of(snapshot) <= now);
        if now - time_of(&self.snapshots[at - 1]) < BETWEEN_SNAPSHOTS {
            return;
        }
        self.snapshots.insert(at, self.state.clone());
        if self.snapshots.len() > MOST_SNAPSHOTS {
            // The one to go is the one that leaves the least gap, for its distance from the present.
            let loss = |at: &usize| {
                let [before, own, after] = [at - 1, *at, at + 1].map(|at| time_of(&self.snapshots[at]));
                (after - before).as_secs_f64() / (own.seconds_since(now).abs() + 1.0)
            };
            let least = (1..MOST_SNAPSHOTS).min_by(|one, other| loss(one).total_cmp(&loss(other)));
            self.snapshots.remove(least.unwrap_or(1));
        }
    }

    fn seek(&mut self, time: Time, most_done: usize) {
        let lead = if self.lower.is_some() { LOWER_PAST } else { Duration::ZERO };
        let fits = |snapshot: &State| snapshot.runner.now() + lead <= time && snapshot.done <= most_done;
        self.state = self.snapshots[self.snapshots.iter().rposition(fits).unwrap_or(0)].clone();
        if self.lower.is_some() {
            self.lower = Some(Log::new(self.card.level, &self.card.variants[0], self.origin, self.now(), true));
        }
        self.ladder = None;
        self.run_to(time, most_done);
    }

    fn step(&mut self) {
        let progress = |it: &Self| (it.state.done, it.log().events.last().copied());
        let (before, limit, done) = (progress(self), self.now() + LONGEST_STEP, self.state.done);
        self.run_to(self.now(), done + 1);
        while progress(self) == before && self.now() < limit {
            self.run_to(self.now() + TICK, done + 1);
        }
    }

    /// To just before the last action if that was now, or else to the last event or action.
    fn back(&mut self) {
        let (now, done) = (self.now(), self.state.done);
        let acted = done.checked_sub(1).map(|last| self.actions[last].time);
        if acted == Some(now) {
            return self.seek(now, done - 1);
        }
        let seen_at = self.log().events.iter().rev().map(|&time| self.origin + whole_ticks(time - self.origin) + TICK);
        let floor = self.origin + (now - (self.origin + LONGEST_STEP));
        self.seek(seen_at.filter(|&time| time < now).take(1).chain(acted).fold(floor, Time::max), done);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_kept_stays_bounded_however_long_it_runs() {
        let mut sandbox = Sandbox::start(kit("3").unwrap().configurations.remove(1)).unwrap();
        // Traffic for a point that is cut off is discarded, with a reason for every message.
        for line in ["start-traffic", "break 6-1+7-1"] {
            sandbox.act(line).unwrap();
        }
        sandbox.obey(Order::Play { seconds: 240.0 });
        assert_eq!(sandbox.snapshots.len(), MOST_SNAPSHOTS);
        for state in sandbox.snapshots.iter_mut().chain([&mut sandbox.state]) {
            assert!(state.log.run.trace.len() <= log::MOST_ENTRIES);
            assert!(state.runner.trace_mut().entries().is_empty());
        }
        assert!(sandbox.live().dropped_before.is_some_and(|seconds| seconds > 60.0));
        let rows = sandbox.live().rows;
        assert_eq!(sandbox.rows(0, rows).rows.len(), rows);
        assert!((0..rows).all(|row| !sandbox.detail(row).why.is_empty()));
    }
}
