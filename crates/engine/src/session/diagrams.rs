//! Which states of the course's diagrams the points are in, and have been in.

use ss7lab_course::diagrams::{self, Plan};
use ss7lab_script::runner::{Progress, Runner};
use ss7lab_sim::level::About;
use ss7lab_view::Panel;
use ss7lab_view::school::{Diagram, State, Transition};
use ss7lab_wire::time::Time;

use super::{Session, preamble_len};

/// One point's way through one diagram.
pub(super) struct Journey {
    point: usize,
    plan: &'static Plan,
    /// Each state that it is found in after a step, with the number of records done by then.
    stops: Vec<(usize, usize)>,
}

impl Journey {
    fn state(&self, runner: &Runner) -> Option<usize> {
        self.plan.state_of(runner.reading(self.point, self.plan.reading)?.word()?)
    }

    /// Which ASP or AS it follows, of the several that a point may know: the first in its panel's table.
    fn subject(&self, name: &str, panel: &Panel) -> Option<String> {
        let first = |title: &str, column: &str| {
            let table = panel.tables.iter().find(|table| table.title == title)?;
            Some(table.rows.first()?[table.columns.iter().position(|it| it == column)?].as_str())
        };
        match self.plan.reading {
            "first-asp" => {
                let cell = |column| first("Associations", column);
                Some(format!(
                    " of {} on link {}",
                    if cell("Role")? == "SGP" { cell("To")? } else { name },
                    cell("Link")?
                ))
            }
            "first-as" => {
                let cell = |column| first("Application servers", column);
                let context = cell("Context").filter(|&it| it != "none").map(|it| format!(", routing context {it}"));
                Some(format!(" for traffic {}{}", cell("Key")?, context.unwrap_or_default()))
            }
            _ => None,
        }
    }
}

impl Session {
    /// The state diagrams of the points, marked up to the position. The first call for a variant replays it.
    pub fn diagrams(&mut self) -> Vec<Diagram> {
        if !self.journeys.contains_key(&self.variant) {
            self.journeys.insert(self.variant, self.survey());
        }
        let panels = self.replays[self.variant].runner.panels();
        let (replay, topology) = (&self.replays[self.variant], &self.run.variants[self.variant].variant.setup.topology);
        let diagram = |journey: &Journey| {
            let current = journey.state(&replay.runner)?;
            let so_far = journey.stops.iter().take_while(|(done, _)| *done <= replay.done);
            let visited: Vec<_> = so_far.map(|(_, state)| *state).collect();
            let states = journey.plan.states.iter().enumerate();
            let point = &topology.points[journey.point].name;
            let subject = panels.get(journey.point).and_then(|panel| journey.subject(point, panel));
            Some(Diagram {
                point: point.clone(),
                title: journey.plan.title.to_owned() + &subject.unwrap_or_default(),
                states: states
                    .map(|(at, it)| State { name: it.name.into(), x: it.x, y: it.y, is_visited: visited.contains(&at) })
                    .collect(),
                transitions: (journey.plan.transitions.iter())
                    .map(|&(from, to, cause)| Transition { from, to, cause: cause.into() })
                    .collect(),
                current,
                previous: visited.into_iter().rfind(|&state| state != current),
            })
        };
        self.journeys[&self.variant].iter().filter_map(diagram).collect()
    }

    /// Runs the present variant once more, reading the states after each step.
    fn survey(&self) -> Vec<Journey> {
        let (run, readings) = (&self.run.variants[self.variant], &self.card.level.vocabulary().readings);
        let is_read =
            |plan: &&Plan| readings.iter().any(|(about, it)| *about == About::Point && it.name == plan.reading);
        let plans = diagrams::of_level(self.card.level.name());
        let mut journeys: Vec<_> = (0..run.variant.setup.players.len())
            .flat_map(|point| plans.iter().filter(is_read).map(move |plan| Journey { point, plan, stops: vec![] }))
            .collect();
        let mut runner = Runner::new(self.card.level, run.variant.clone(), run.room);
        runner.take_trace();
        // A level has the readings of links that it may not use, and a point that gives none needs no replay.
        let shown = Vec::from_iter(journeys.iter().filter(|it| it.state(&runner).is_some()).map(|it| it.point));
        journeys.retain(|journey| shown.contains(&journey.point));
        let (first, mut done) = (preamble_len(run), 0);
        while !journeys.is_empty() {
            for journey in journeys.iter_mut().filter(|_| done >= first) {
                let last = journey.stops.last().map(|(_, state)| *state);
                journey.stops.extend(journey.state(&runner).filter(|&it| Some(it) != last).map(|it| (done, it)));
            }
            let Progress::Step(_) = runner.poll(Time::NEVER) else { break };
            done += 1;
        }
        journeys
    }
}
