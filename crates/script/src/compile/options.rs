//! What the user lays over a card: roles, a profile, legal differences, settings and a defect.

use ss7lab_sim::defect::Flaw;
use ss7lab_sim::difference::{MIXTURE, mixture};
use ss7lab_sim::setting::Setting;
use ss7lab_sim::setup::Role;
use ss7lab_view::Options;

use super::Catalogue;
use super::assignment::{Assignment, SET, all_settings, take_point_prefix};
use super::idle::Laid;
use super::layers::Source;
use super::setup::Staging;
use crate::error::{Place, Result};
use crate::profile::Profile;
use crate::syntax::{Cursor, Token, tokens_of_line};

impl Staging {
    /// Returns those that may turn out to be idle, for [`Self::judge`].
    pub(super) fn take_options(
        &mut self,
        options: &Options,
        profile: Option<&Profile>,
        catalogue: &dyn Catalogue,
    ) -> Result<Vec<(String, Laid)>> {
        let (known, mut laid) = (all_settings(), Vec::new());
        let mut note = |option: &str, it: Laid| laid.push((option.to_owned(), it));
        self.setup.seed = options.seed;
        for role in &options.roles {
            option(role, |tokens| self.take_role(&mut Cursor::new(&tokens), "B=stack"))?;
        }
        profile.into_iter().for_each(|profile| self.take_profile(profile));
        for text in options.differences() {
            note(text, option(text, |tokens| self.take_difference(&tokens, &known, catalogue))?);
        }
        for text in options.single_settings() {
            note(text, option(text, |tokens| self.take_setting(tokens, &known))?);
        }
        if let Some(text) = &options.defect {
            note(text, option(text, |tokens| self.take_defect(&tokens, &known, catalogue))?);
        }
        Ok(laid)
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

    fn take_setting(&mut self, mut tokens: Vec<Token>, known: &[&'static Setting]) -> Result<Laid> {
        let topology = &self.setup.topology;
        let find = |name: String| {
            topology.point(&name).ok_or_else(|| Place::default().unknown("point", &name, topology.point_names()))
        };
        let point = take_point_prefix(&mut tokens, |name| topology.point(name).is_some()).map(find).transpose()?;
        let assignments = Assignment::read_all(&mut Cursor::new(&tokens), known, SET)?;
        if let Some(stranger) = assignments.iter().find(|it| it.names_a_stranger(topology)) {
            return Err(stranger.place.unknown("point", &stranger.text, topology.point_names()));
        }
        let names = assignments.iter().map(|it| it.setting.name).collect();
        self.layers.add(Source::User, point, assignments);
        Ok(Laid::Settings(point, names))
    }

    fn take_difference(
        &mut self,
        tokens: &[Token],
        known: &[&'static Setting],
        catalogue: &dyn Catalogue,
    ) -> Result<Laid> {
        let (mut cursor, all) = (Cursor::new(tokens), catalogue.differences());
        let point = self.take_point(&mut cursor)?.unwrap_or(self.setup.equipment());
        let choices = all.iter().map(Some).chain([None]);
        let named = cursor.choose("legal difference", MIXTURE, choices, |it| it.map_or(MIXTURE, |it| it.name))?;
        cursor.finish()?;
        let differences = named.map_or_else(|| mixture(all, self.setup.seed), |it| vec![*it]);
        for difference in &differences {
            let source = Source::Difference { declared: difference.declared };
            self.layers.add_around(source, point, listed(difference.settings, known)?);
        }
        Ok(Laid::Differences(point, differences))
    }

    fn take_defect(&mut self, tokens: &[Token], known: &[&'static Setting], catalogue: &dyn Catalogue) -> Result<Laid> {
        let mut cursor = Cursor::new(tokens);
        let first_stack = self.setup.players.iter().position(|player| player.role == Role::Stack);
        let point = self.take_point(&mut cursor)?.or(first_stack).unwrap_or(0);
        let defect = cursor.choose("defect", "t7-never-started", catalogue.defects(), |defect| defect.name)?;
        cursor.finish()?;
        self.setup.players[point].defect = Some(defect);
        let assignments =
            if let Flaw::Settings(settings) = defect.flaw { listed(settings, known)? } else { Vec::new() };
        let names = assignments.iter().map(|it| it.setting.name).collect();
        self.layers.add(Source::Defect, Some(point), assignments);
        Ok(Laid::Defect(point, defect, names))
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
