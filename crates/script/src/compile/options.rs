//! What the user lays over a card: roles, a profile, legal differences, settings and a defect.

use ss7lab_sim::defect::Flaw;
use ss7lab_sim::difference::{MIXTURE, mixture};
use ss7lab_sim::setting::Setting;
use ss7lab_sim::setup::Role;
use ss7lab_sim::site;
use ss7lab_view::Options;

use super::Catalogue;
use super::assignment::{Assignment, SET, all_settings, take_point_prefix};
use super::layers::Source;
use super::setup::Staging;
use crate::card::Idle;
use crate::error::{Place, Result};
use crate::profile::Profile;
use crate::syntax::{Cursor, Token, tokens_of_line};

impl Staging {
    /// Returns the options that can have no effect here.
    pub(super) fn take_options(
        &mut self,
        options: &Options,
        profile: Option<&Profile>,
        catalogue: &dyn Catalogue,
    ) -> Result<Vec<Idle>> {
        let (known, mut idle) = (all_settings(), Vec::new());
        let mut note =
            |option: &str, why: Option<String>| idle.extend(why.map(|why| Idle { option: option.into(), why }));
        self.setup.seed = options.seed;
        for role in &options.roles {
            option(role, |tokens| self.take_role(&mut Cursor::new(&tokens), "B=stack"))?;
        }
        profile.into_iter().for_each(|profile| self.take_profile(profile));
        // Whether the others can affect level 2 hangs on these.
        let (carriers, settings): (Vec<_>, Vec<_>) =
            options.single_settings().partition(|text| text.to_lowercase().contains(site::CARRIER));
        for text in carriers {
            note(text, option(text, |tokens| self.take_setting(tokens, &known))?);
        }
        for text in options.differences() {
            note(text, option(text, |tokens| self.take_difference(&tokens, &known, catalogue))?);
        }
        for text in settings {
            note(text, option(text, |tokens| self.take_setting(tokens, &known))?);
        }
        if let Some(text) = &options.defect {
            note(text, option(text, |tokens| self.take_defect(&tokens, &known, catalogue))?);
        }
        Ok(idle)
    }

    fn take_profile(&mut self, profile: &Profile) {
        let source = Source::Profile { is_slow: profile.is_slow() };
        for (point, assignment) in &profile.assignments {
            match point.as_ref().map(|name| self.setup.topology.point(name)) {
                None => self.layers.add_around(source, self.setup.equipment(), [assignment.clone()]),
                Some(Some(point)) => self.layers.add(source, Some(point), [assignment.clone()]),
                // A profile serves networks of every size.
                Some(None) => {}
            }
        }
    }

    fn take_setting(&mut self, mut tokens: Vec<Token>, known: &[&'static Setting]) -> Result<Option<String>> {
        let topology = &self.setup.topology;
        let find = |name: String| {
            topology.point(&name).ok_or_else(|| Place::default().unknown("point", &name, topology.point_names()))
        };
        let point = take_point_prefix(&mut tokens, |name| topology.point(name).is_some()).map(find).transpose()?;
        let assignments = Assignment::read_all(&mut Cursor::new(&tokens), known, SET)?;
        let idle = assignments.iter().find_map(|it| self.why_idle(it.setting.name, point));
        self.layers.add(Source::User, point, assignments);
        Ok(idle)
    }

    fn take_difference(
        &mut self,
        tokens: &[Token],
        known: &[&'static Setting],
        catalogue: &dyn Catalogue,
    ) -> Result<Option<String>> {
        let (mut cursor, all) = (Cursor::new(tokens), catalogue.differences());
        let point = self.take_point(&mut cursor)?.unwrap_or(self.setup.equipment());
        let choices = all.iter().map(Some).chain([None]);
        let named = cursor.choose("legal difference", MIXTURE, choices, |it| it.map_or(MIXTURE, |it| it.name))?;
        cursor.finish()?;
        let mut idle = Vec::new();
        for difference in named.map_or_else(|| mixture(all, self.setup.seed), |it| vec![*it]) {
            let reasons: Option<Vec<_>> = difference.changes().map(|name| self.why_idle(name, Some(point))).collect();
            if reasons.is_none() {
                self.setup.players[point].differences.push(difference);
            }
            idle.push(reasons.and_then(|reasons| reasons.into_iter().next()));
            let source = Source::Difference { declared: difference.declared };
            self.layers.add_around(source, point, listed(difference.settings, known)?);
        }
        Ok(idle.into_iter().collect::<Option<Vec<_>>>().and_then(|reasons| reasons.into_iter().next()))
    }

    fn take_defect(
        &mut self,
        tokens: &[Token],
        known: &[&'static Setting],
        catalogue: &dyn Catalogue,
    ) -> Result<Option<String>> {
        let mut cursor = Cursor::new(tokens);
        let first_stack = self.setup.players.iter().position(|player| player.role == Role::Stack);
        let point = self.take_point(&mut cursor)?.or(first_stack).unwrap_or(0);
        let defect = cursor.choose("defect", "t7-never-started", catalogue.defects(), |defect| defect.name)?;
        cursor.finish()?;
        self.setup.players[point].defect = Some(defect);
        let mut idle = None;
        if let Flaw::Settings(settings) = defect.flaw {
            let assignments = listed(settings, known)?;
            let reasons = assignments.iter().map(|it| self.why_idle(it.setting.name, Some(point)));
            idle = reasons.collect::<Option<Vec<_>>>().and_then(|mut reasons| reasons.pop());
            self.layers.add(Source::Defect, Some(point), assignments);
        }
        Ok(idle.or(self.why_not_run(defect.flaw.layer(), point)))
    }

    /// Takes the `B=` from `B=NAME`.
    fn take_point(&self, cursor: &mut Cursor<'_>) -> Result<Option<usize>> {
        if !cursor.at_assignment() {
            return Ok(None);
        }
        let point = cursor.point(&self.setup.topology, "B=NAME")?;
        cursor.skip();
        Ok(Some(point))
    }

    /// Why a setting can change nothing at a point or, with none, at any.
    pub(super) fn why_idle(&self, name: &str, point: Option<usize>) -> Option<String> {
        if self.level.vocabulary().settings.iter().all(|setting| setting.name != name) {
            return Some(format!("level {} has no `{name}`", self.level.name()));
        }
        let layer = name.split('.').next().unwrap_or_default();
        let why = |point: usize| match layer {
            "equipment" if self.setup.is_scripted(point) => {
                Some(format!("{} is scripted, and not under test", self.setup.topology.points[point].name))
            }
            // Above level 2 a script takes some of its fields from its settings.
            "mtp2" => self.why_not_run(layer, point),
            _ => None,
        };
        let points = (0..self.setup.players.len()).filter(|&it| point.is_none_or(|point| point == it));
        points.map(why).collect::<Option<Vec<_>>>()?.into_iter().next()
    }

    fn why_not_run(&self, layer: &str, point: usize) -> Option<String> {
        let is_of_layer = |setting: &&Setting| {
            setting.name.split('.').next() == Some(layer) && site::SETTINGS.iter().all(|it| it.name != setting.name)
        };
        if !self.level.vocabulary().settings.iter().any(is_of_layer) {
            return Some(format!("level {} runs no {}", self.level.name(), layer.to_uppercase()));
        }
        let name = &self.setup.topology.points[point].name;
        let mut links = self.setup.topology.links.iter().filter(|link| link.side_of(point).is_some());
        let has_level2 =
            self.level.layer() == 2 || links.any(|it| !it.ends.iter().any(|&end| self.layers.is_ideal(end)));
        if layer == "mtp2" && !has_level2 {
            return Some(format!("{name}'s links are ideal, and have no level 2"));
        }
        (self.setup.is_scripted(point) && !self.level.script_runs(layer))
            .then(|| format!("{name} is scripted, and runs no {}", layer.to_uppercase()))
    }
}

/// The settings of a defect or of a difference.
fn listed(settings: &str, known: &[&'static Setting]) -> Result<Vec<Assignment>> {
    Assignment::read_all(&mut Cursor::new(&tokens_of_line(0, settings)?), known, SET)
}

/// Reads an option as if it were a line, and has any error name the option instead.
fn option<T>(text: &str, read: impl FnOnce(Vec<Token>) -> Result<T>) -> Result<T> {
    tokens_of_line(0, text).and_then(read).map_err(|error| {
        Place::default().error(format!("in `{text}`: {}", error.message), error.suggestion.unwrap_or_default())
    })
}
