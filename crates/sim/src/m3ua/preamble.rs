//! The starting states, and the scripts that reach them.

use ss7lab_stack::m3ua::{Config, Exchange, Role, Start};
use ss7lab_stack::site::Carrier;
use ss7lab_wire::time::Duration;

use super::end::role;
use crate::level::{Level, Param, Term};
use crate::level3::Level3;
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::{Fields, Kind};

/// How far an association has come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Closed,
    Established,
    Up,
    Active,
}

/// The first is the default.
const STAGES: [(&str, Stage, &str); 4] = [
    ("established", Stage::Established, "Every association is up, and every ASP is down."),
    ("closed", Stage::Closed, "The first point is willing to be associated, and each other waits for `connect`."),
    ("up", Stage::Up, "Every ASP is up, and inactive."),
    ("active", Stage::Active, "Every ASP is active."),
];

pub(super) fn terms() -> Vec<Term> {
    let term = |(name, stage, help)| {
        let earlier = STAGES.into_iter().filter(move |&(_, own, _)| own < stage);
        let stop =
            |(name, _, _)| Param::new(name, Kind::Points, "The points whose associations go no further than that.");
        Term::new(name, help, earlier.map(stop))
    };
    STAGES.map(term).into()
}

pub(super) fn preamble(given: &str, fields: &Fields, setup: &Setup) -> String {
    let topology = &setup.topology;
    let (associations, others): (Vec<_>, Vec<_>) =
        (0..topology.links.len()).partition(|&link| setup.carrier(link) == Carrier::M3ua);
    let mut text = String::new();
    if !others.is_empty() {
        let links = others.into_iter().map(|link| topology.links[link].clone()).collect();
        text += &Level3.preamble("in-service", &Fields::default(), &Topology { links, ..topology.clone() });
    }
    let mut has_news = false;
    for link in associations {
        let ends = topology.links[link].ends;
        let stops = |name| given == name || fields.set(name).is_some_and(|it| ends.iter().any(|end| it.contains(end)));
        let stage = STAGES.iter().filter(|(name, ..)| stops(*name)).map(|&(_, stage, _)| stage).min();
        let stage = stage.unwrap_or(Stage::Established);
        Writer { text: &mut text, setup, link }.reach(stage);
        // An ASP that goes on by itself would not stay inactive while a gateway under test was waited for.
        has_news |= stage == Stage::Active || stage == Stage::Up && ends.iter().any(|&end| setup.is_scripted(end));
    }
    // The notifications that follow the last acknowledgement belong to the starting state.
    let lull = Duration::from_millis(100) + setup.longest_delay() + setup.longest_reaction();
    if has_news { format!("{text}wait {lull}\n") } else { text }
}

/// Writes the lines for one association.
struct Writer<'a> {
    text: &'a mut String,
    setup: &'a Setup,
    link: usize,
}

impl<'a> Writer<'a> {
    fn point(&self, side: usize) -> usize {
        self.setup.topology.links[self.link].ends[side]
    }

    fn is_scripted(&self, side: usize) -> bool {
        self.setup.is_scripted(self.point(side))
    }

    fn config(&self, side: usize) -> &'a Config {
        &self.setup.players[self.point(side)].told.m3ua
    }

    /// In `line`, `{X}` is the point at `side`, `{Y}` the other, and `{L}` the link.
    fn write(&mut self, side: usize, line: &str) {
        let topology = &self.setup.topology;
        let [near, far] = [side, 1 - side].map(|side| &topology.points[self.point(side)].name);
        *self.text += &line.replace("{X}", near).replace("{Y}", far).replace("{L}", &topology.links[self.link].name);
        self.text.push('\n');
    }

    fn reach(&mut self, stage: Stage) {
        // A device's end is opened by its line.
        let own = Vec::from_iter((0..2).filter(|&side| !self.setup.is_device(self.point(side))));
        for &side in &own {
            if stage > Stage::Closed || self.point(side) < self.point(1 - side) {
                self.write(side, "{X}: connect {L}");
            }
        }
        let witness = own.iter().copied().max_by_key(|&side| self.is_scripted(side));
        if let Some(side) = witness.filter(|_| stage > Stage::Closed) {
            self.write(side, "{X} reports association-up {L} within 30s");
        }
        let roles = [0, 1].map(|side| role(self.setup, self.link, side));
        let exchanges = [0, 1].map(|side| self.config(side).exchange);
        let is_eager = |side: usize| !self.is_scripted(side) && self.config(side).start != Start::Manual;
        let first = match roles.iter().position(|&role| role == Role::Asp) {
            Some(asp) => asp,
            None if stage > Stage::Established && is_eager(0) && is_eager(1) => return self.leave_to_themselves(),
            None => (0..2).max_by_key(|&side| (is_eager(side), self.is_scripted(side))).unwrap_or(0),
        };
        let askers =
            |are_two: bool| [first, 1 - first].into_iter().take(1 + usize::from(are_two && roles[0] == Role::Ipsp));
        if stage >= Stage::Up {
            askers(exchanges.contains(&Exchange::Double)).for_each(|side| self.come_up(side));
        }
        if stage == Stage::Active {
            askers(exchanges != [Exchange::Single; 2]).for_each(|side| self.activate(side));
        }
    }

    /// Two IPSPs that both start at once cross their requests in no fixed order.
    fn leave_to_themselves(&mut self) {
        self.write(0, "wait 1s");
    }

    /// The point at `side` makes a request, by `order` if it does not do so by itself.
    fn exchange(&mut self, side: usize, order: Option<&str>, request: &str, answer: &str) {
        if let Some(order) = order.filter(|_| !self.is_scripted(side)) {
            self.write(side, &format!("{{X}}: {order} {{L}}"));
        }
        self.write(side, &format!("{{X}} -> {{Y}} {{L}} {request}\n{{Y}} -> {{X}} {{L}} {answer}"));
    }

    /// Some ASPs wait to hear the state of their AS before they go on.
    fn notify(&mut self, side: usize, status: &str) {
        if self.is_scripted(1 - side) {
            self.write(side, &format!("{{Y}} -> {{X}} {{L}} NTFY status={status}"));
        }
    }

    fn come_up(&mut self, side: usize) {
        let Config { start, registers, .. } = *self.config(side);
        let order = |name| (start == Start::Manual).then_some(name);
        self.exchange(side, order("asp-up"), "ASPUP", "ASPUP-ACK");
        if registers {
            self.exchange(side, order("register"), "REG-REQ", "REG-RSP status=registered");
        }
        self.notify(side, "as-inactive");
    }

    fn activate(&mut self, side: usize) {
        self.exchange(side, (self.config(side).start != Start::Active).then_some("asp-active"), "ASPAC", "ASPAC-ACK");
        self.notify(side, "as-active");
    }
}
