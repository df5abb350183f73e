//! An open card, and the position in its run.

mod diagrams;
mod hand;

use std::collections::BTreeMap;

use ss7lab_script::card::Card;
use ss7lab_script::run::{Run, VariantRun};
use ss7lab_script::runner::Record;
use ss7lab_view::{Detail, Frame, Move, Opened, RowWindow, Shown};
use ss7lab_wire::Octets;
use ss7lab_wire::framing::Framing;
use ss7lab_wire::time::Duration;

use crate::describe;
use crate::ladder::{Ladder, Moment, ROWS_PER_WINDOW, View, preamble_len};
use crate::measurements::Measured;
use crate::replay::Replay;

/// Each variant has a position where its preamble has ended, and one after each of its own steps.
pub struct Session {
    card: Card,
    run: Run,
    /// One for each variant that was reached.
    ladders: Vec<Ladder>,
    replays: Vec<Replay>,
    first_steps: Vec<usize>,
    last_step: usize,
    variant: usize,
    at_breakpoint: bool,
    game: hand::Game,
    /// For each variant whose diagrams have been asked for.
    journeys: BTreeMap<usize, Vec<diagrams::Journey>>,
}

impl Session {
    /// Runs the whole card, which takes as long as [`Run::of`] and a little more. The position is then the end of the
    /// first preamble.
    pub fn new(card: Card) -> Self {
        let mut replays = Vec::new();
        let run = Run::watched(&card, |runner, done| match replays.last_mut() {
            Some(replay) if done > 0 => Replay::watch(replay, runner, done),
            _ => replays.push(Replay::new(runner)),
        });
        let (mut first_steps, mut positions) = (Vec::new(), 0);
        for variant in &run.variants {
            first_steps.push(positions);
            positions += variant.records.len() - preamble_len(variant) + 1;
        }
        let mut session = Self {
            card,
            run,
            ladders: Vec::new(),
            replays,
            first_steps,
            last_step: positions - 1,
            variant: 0,
            at_breakpoint: false,
            game: hand::Game::default(),
            journeys: BTreeMap::new(),
        };
        session.deal();
        session.show(Shown::default());
        session.seek(0);
        session
    }

    /// As it was compiled, with any variants that the run did not reach.
    pub fn card(&self) -> &Card {
        &self.card
    }

    /// The whole run, wherever the position is.
    pub fn run(&self) -> &Run {
        &self.run
    }

    /// The variant at the present position, and how many of its records are done.
    pub(crate) fn position(&self) -> (&VariantRun, usize) {
        (&self.run.variants[self.variant], self.replays[self.variant].done)
    }

    /// Drops the ladders and the snapshots.
    pub fn into_run(self) -> Run {
        self.run
    }

    /// The measurements of Q.791, as at the present position.
    pub(crate) fn measured(&self) -> Measured<'_> {
        let topology = &self.run.variants[self.variant].variant.setup.topology;
        Measured { network: self.replays[self.variant].runner.network(), topology }
    }

    /// What stays the same at every position: the heading, the points and the variants.
    pub fn opened(&self) -> Opened {
        describe::opened(&self.card, &self.first_steps)
    }

    /// Lays the ladder out afresh, which goes through the whole trace and changes the numbers of the rows.
    pub fn show(&mut self, shown: Shown) {
        let columns = describe::columns(&self.card);
        self.ladders = self.run.variants.iter().map(|run| Ladder::new(self.card.level, run, shown, &columns)).collect();
    }

    /// As [`Self::show`], and says where the row `heading` has moved to.
    pub(crate) fn show_at(&mut self, shown: Shown, heading: Option<usize>) -> Option<usize> {
        let place = heading.and_then(|heading| self.find_row(heading));
        self.show(shown);
        let (variant, row) = place.filter(|&(variant, row)| row < self.view(variant).len())?;
        Some(self.first_row(variant) + row)
    }

    fn travel(&mut self, to: &Move) {
        let step = self.step();
        self.at_breakpoint = false;
        match to {
            Move::Restart => self.seek(0),
            Move::Back => self.seek(step.saturating_sub(usize::from(!self.replays[self.variant].is_mid_step))),
            Move::Step => self.seek(step + 1),
            Move::To(step) => self.seek(*step),
            Move::Through(line) => {
                let before = (0..self.last_step).find(|&step| self.breaks_at(step, &[*line]));
                self.seek(before.map_or(self.last_step, |step| step + 1));
            }
            Move::Finish { breakpoints } => {
                let stop = (step + 1..self.last_step).find(|&step| self.breaks_at(step, breakpoints));
                self.seek(stop.unwrap_or(self.last_step));
                self.at_breakpoint = stop.is_some();
            }
            Move::Play { seconds, breakpoints } => self.play(Duration::from_secs_f64(*seconds), breakpoints),
        }
    }

    /// What changes with the position, short of the rows themselves.
    pub fn frame(&mut self) -> Frame {
        let panels = self.replays[self.variant].runner.panels();
        let (step, run, view) = (self.step(), &self.run.variants[self.variant], self.view(self.variant));
        let own = &run.records[preamble_len(run)..self.replays[self.variant].done];
        let offset = self.first_row(self.variant);
        let marks: BTreeMap<_, _> = own.iter().filter(|it| !it.preamble).map(|it| (it.step.line, it.mark)).collect();
        let circuit_groups = self.replays[self.variant].runner.circuit_groups();
        Frame {
            step,
            steps: self.last_step,
            seconds: self.replays[self.variant].runner.now().seconds_since(run.origin),
            variant: self.variant,
            next_line: self.next_record(step).filter(|record| !record.preamble).map(|record| record.step.line),
            marks: marks.into_iter().collect(),
            rows: offset + view.len(),
            focus: view.focus().map(|row| offset + row),
            row_of_line: view.row_of_line().into_iter().map(|(line, row)| (line, offset + row)).collect(),
            panels: run.variant.setup.topology.order.iter().map(|&point| panels[point].clone()).collect(),
            map: self.replays[self.variant].runner.map(),
            plant: circuit_groups.first().cloned(),
            circuit_groups,
            at_breakpoint: self.at_breakpoint,
            outcome: (step == self.last_step).then(|| self.run.outcome.clone()),
        }
    }

    /// Rows count from 0 through all the variants so far. Those past the end, or past 10,000 at once, are left out.
    pub fn rows(&self, first: usize, count: usize) -> RowWindow {
        let mut window = RowWindow { first, rows: Vec::new(), bars: Vec::new() };
        let (end, mut offset) = (first.saturating_add(count.min(ROWS_PER_WINDOW)), 0);
        for view in (0..=self.variant).map(|variant| self.view(variant)) {
            let rows = first.saturating_sub(offset)..end.saturating_sub(offset).min(view.len());
            window.bars.extend(view.bars(&rows, offset));
            window.rows.extend(rows.map(|row| view.row(row)));
            offset += view.len();
        }
        window
    }

    /// Why a row happened, and its unit decoded. It is empty for a row past the end, and hides a learner's answer.
    pub fn detail(&self, row: usize) -> Detail {
        let detail = self.find_row(row).map(|(variant, row)| self.view(variant).detail(row)).unwrap_or_default();
        self.without_the_answer(row, detail)
    }

    /// The frame that a row is about, with the framing of its link.
    pub(crate) fn unit(&self, row: usize) -> Option<(Framing, Octets)> {
        self.find_row(row).and_then(|(variant, row)| self.view(variant).unit(row))
    }

    /// The variant that has a row, and the row's number within it.
    fn find_row(&self, mut row: usize) -> Option<(usize, usize)> {
        for variant in 0..=self.variant {
            match row.checked_sub(self.view(variant).len()) {
                Some(beyond) => row = beyond,
                None => return Some((variant, row)),
            }
        }
        None
    }

    fn first_row(&self, variant: usize) -> usize {
        (0..variant).map(|earlier| self.view(earlier).len()).sum()
    }

    /// A variant's ladder as it stands. Those before the present one are complete.
    fn view(&self, variant: usize) -> View<'_> {
        let (run, replay) = (&self.run.variants[variant], &self.replays[variant]);
        if variant != self.variant {
            return self.whole_view(variant);
        }
        let moment = Moment { done: replay.done, trace_len: replay.runner.trace_len(), now: replay.runner.now() };
        View::new(self.card.level, run, &self.ladders[variant], moment)
    }

    /// That variant's ladder to its end, wherever the position is.
    pub(crate) fn whole_view(&self, variant: usize) -> View<'_> {
        let run = &self.run.variants[variant];
        View::new(self.card.level, run, &self.ladders[variant], Moment::end_of(run))
    }

    fn step(&self) -> usize {
        self.first_steps[self.variant] + self.replays[self.variant].done
            - preamble_len(&self.run.variants[self.variant])
    }

    /// The variant of a position, and how many of its records are done there.
    fn locate(&self, step: usize) -> (usize, usize) {
        let variant = self.first_steps.partition_point(|&first| first <= step) - 1;
        (variant, step - self.first_steps[variant] + preamble_len(&self.run.variants[variant]))
    }

    fn next_record(&self, step: usize) -> Option<&Record> {
        let (variant, done) = self.locate(step);
        self.run.variants[variant].records.get(done)
    }

    fn breaks_at(&self, step: usize, breakpoints: &[u32]) -> bool {
        self.next_record(step).is_some_and(|record| !record.preamble && breakpoints.contains(&record.step.line))
    }

    fn seek(&mut self, step: usize) {
        let (variant, done) = self.locate(step.min(self.frontier()));
        self.variant = variant;
        self.replays[variant].seek(done);
    }

    fn play(&mut self, duration: Duration, breakpoints: &[u32]) {
        let (variant, step) = (self.variant, self.step());
        if self.next_record(step).is_none() {
            self.seek(step + 1);
            self.at_breakpoint = self.breaks_at(self.step(), breakpoints);
            return;
        }
        let limit = self.replays[variant].runner.now() + duration;
        let may_go_on =
            |it: &Self| !it.at_breakpoint && it.step() < it.frontier() && it.next_record(it.step()).is_some();
        while may_go_on(self) && self.replays[variant].step(limit) {
            self.at_breakpoint = self.breaks_at(self.step(), breakpoints);
        }
    }
}
