//! What the cast and the equipment let a card see and do.

use ss7lab_sim::bench::{Bench, Route, Subject};
use ss7lab_sim::setup::{Role, Setup};
use ss7lab_sim::value::{Fields, Value};
use ss7lab_stack::site::Offered;

use super::blocks::Compiler;
use crate::card::{Action, Op, Step};
use crate::equipment::is_about;
use crate::error::{Place, Result};
use crate::pattern::{self, Captures, Condition, Scope, Test};

impl Compiler<'_> {
    /// One that is never run, for what it can tell beforehand.
    pub(super) fn bench(&self) -> &dyn Bench {
        &**self.benches[0].get_or_init(|| self.level.bench(self.setup))
    }

    /// The same, with every point under test as a device: what this one cannot read is inside such a point.
    fn outside(&self) -> &dyn Bench {
        &**self.benches[1].get_or_init(|| {
            let mut setup = Setup::clone(self.setup);
            self.setup.tested().for_each(|point| setup.players[point].role = Role::Device);
            self.level.bench(&setup)
        })
    }

    /// Notes that the variant does not apply, unless an earlier line has shown so.
    pub(super) fn rule_out(&mut self, point: usize, what: &str, place: Place) {
        let name = &self.setup.topology.points[point].name;
        self.unfit.get_or_insert((format!("{name} must {what}, and the equipment has no means to"), place.line));
    }

    /// With no point, it is an action, which needs any equipment that has a part in it.
    pub(super) fn require_command(&mut self, point: Option<usize>, name: &str, values: &Fields, place: Place) {
        let lacks = |it: &usize| !self.setup.players[*it].told.site.commands.has(name);
        let is_asked = |it: &usize| point.map_or_else(|| self.outside().involves_device(name, values), |to| to == *it);
        if let Some(point) = self.setup.tested().filter(lacks).find(is_asked).filter(|_| self.is_own) {
            self.rule_out(point, &format!("take the order `{name}`"), place);
        }
    }

    /// Whether a line about these reports must be skipped. Unless it is optional, the variant then does not apply.
    pub(super) fn lacks_report(&mut self, route: &Route, names: &[&str], optional: bool, place: Place) -> bool {
        let (point, offered) = (route.from, &self.setup.players[route.from].told.site.indications);
        // Equipment is never failed for want of an optional indication that nobody has said it has.
        let has = if optional && self.setup.is_device(point) { Offered::promises } else { Offered::has };
        let is_shown = match names {
            [] => *offered != Offered::Only(Vec::new()) && !(optional && self.setup.is_device(point)),
            _ => names.iter().any(|name| has(offered, name)),
        };
        // Beneath level 3 a scripted point runs nothing that could report.
        let is_mute = if self.setup.is_scripted(point) { self.level.layer() == 2 } else { !is_shown };
        let lacks = point == route.to && is_mute;
        if lacks && !optional && self.is_own {
            self.rule_out(point, &format!("report {}", names.first().unwrap_or(&"what it does")), place);
        }
        lacks
    }

    /// Takes out the tests of what the equipment does not show. Returns whether there were any.
    pub(super) fn drop_unreadable(&mut self, subject: Subject, conditions: &mut Vec<Condition>, place: Place) -> bool {
        let hider = |Condition { param, .. }: &Condition| {
            let lacks = |point: usize| !self.setup.players[point].told.site.readings.has(param.name);
            let point = self.setup.tested().find(|&point| lacks(point) && is_about(subject, point))?;
            self.outside().read(subject, param.name).is_none().then_some(point)
        };
        let is_capture = |it: &&Condition| matches!(it.test, Test::Capture(_));
        let needed = conditions.iter().filter(is_capture).find_map(|it| Some((hider(it)?, it.param.name)));
        let before = conditions.len();
        conditions.retain(|it| hider(it).is_none());
        if let Some((point, name)) = needed {
            self.rule_out(point, &format!("show its `{name}`"), place);
        }
        conditions.len() < before
    }

    /// Whether this is a check that a scripted point cannot show, and that would therefore always hold.
    fn is_blind(&self, step: &Step) -> bool {
        let Action::Check { subject, conditions, .. } = &step.action else { return false };
        subject.point().is_some_and(|point| self.setup.is_scripted(point))
            && conditions.iter().any(|it| self.bench().read(*subject, it.param.name).is_none())
    }

    /// An `either` must not choose its way by what nobody can see.
    pub(super) fn vet_choice(&mut self, arms: &[Vec<Op>], place: Place) -> Result<()> {
        let heads: Vec<_> = arms.iter().filter_map(|arm| head(arm)).collect();
        let blind: Vec<_> = heads.iter().filter(|step| self.is_blind(step)).collect();
        let has_a_blind_arm = blind.len() < heads.len() && self.setup.tested().next().is_some();
        let blind = blind.first().filter(|_| has_a_blind_arm).map(|step| step.line);
        match (blind, heads.iter().find(|step| step.is_unseen && matches!(step.action, Action::Check { .. }))) {
            (Some(line), _) if !self.is_recast => Err(place.error(
                format!(
                    "line {line} checks a scripted point, which cannot show it, so its block would always be chosen"
                ),
                "begin that block with a message, or with a check of the point under test",
            )),
            (None, None) => Ok(()),
            (blind, unseen) => {
                let line = blind.or(unseen.map(|step| step.line)).unwrap_or(place.line);
                self.unfit.get_or_insert(("it chooses its way by something that cannot be seen here".into(), line));
                Ok(())
            }
        }
    }

    /// A check of test traffic that never ran is an error if it would hold. If not, it fails for all to see.
    /// A line that says `none` in so many words means it, as the sandbox's saved cards do.
    pub(super) fn vet_readings(&mut self, subject: Subject, conditions: &[Condition], places: &[Place]) -> Result<()> {
        if conditions.iter().any(|it| matches!(&it.test, Test::OneOf(values) if values[..] == [Value::Word("none")])) {
            return Ok(());
        }
        for (it, place) in conditions.iter().zip(places) {
            let Some((message, suggestion)) = self.lack(subject, it.param.name) else { continue };
            let scope = Scope { captures: &Captures::new(), topology: &self.setup.topology, copy: 0 };
            if self.bench().read(subject, it.param.name).is_none_or(|blank| it.passes(Some(&blank), scope)) {
                return Err(place.error(message, suggestion));
            }
            self.warnings.push(place.error(message, suggestion));
        }
        Ok(())
    }

    /// Nor can test traffic that never ran break a quiet.
    pub(super) fn vet_quiet(&mut self, route: &Route, names: &[&'static str], place: Place) -> Result<()> {
        let subject = Subject::Pair(route.from, route.to);
        let lack = |name: &&'static str| self.lack(subject, name);
        let lacks = names.iter().filter(|_| route.from != route.to).map(lack).collect::<Option<Vec<_>>>();
        lacks.and_then(|mut lacks| lacks.pop()).map_or(Ok(()), |(message, cure)| Err(place.error(message, cure)))
    }

    fn lack(&mut self, subject: Subject, name: &'static str) -> Option<(String, String)> {
        let bench = self.benches[0].get_or_init(|| self.level.bench(self.setup));
        self.actions.lack(&**bench, subject, name)
    }

    pub(super) fn note_action(&mut self, name: &'static str, arguments: &[Condition]) {
        let values = pattern::fixed_values(arguments, &self.setup.topology);
        let is_recalled_set = |it: &Condition| values.get(it.param.name).is_none() && !it.param.kind.is_ordered();
        let is_known = !arguments.iter().any(is_recalled_set);
        self.actions.note(name, values, is_known);
    }
}

/// The first step of a block, other than a note.
pub(crate) fn head(ops: &[Op]) -> Option<&Step> {
    let steps = ops.iter().filter(|op| !matches!(op, Op::Mark(_))).map_while(|op| match op {
        Op::Do(steps) => Some(steps),
        _ => None,
    });
    steps.flatten().map(|step| &**step).find(|step| !matches!(step.action, Action::Note))
}
