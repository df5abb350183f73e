//! The statements that set the stage for a run, and the user's options laid over them.

use ss7lab_sim::LEVELS;
use ss7lab_sim::defect::Flaw;
use ss7lab_sim::level::{Declaration, Level, Misdeclared};
use ss7lab_sim::setting::Setting;
use ss7lab_sim::setup::{Rate, Role, Setup};
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::Fields;
use ss7lab_view::school::HAND;
use ss7lab_view::{Diagnostic, Options};

use super::{Catalogue, fields};
use crate::error::{Place, Result};
use crate::syntax::{Cursor, Statement, Token, TokenKind, tokens_of_line, written};

const KEYWORDS: [&str; 5] = ["given", "role", "needs", "set", "rate"];
const SET: &str = "set A mtp2.t7=1s";

pub(crate) fn is_staging(level: &dyn Level, statement: &Statement) -> bool {
    let declarations = level.vocabulary().declarations.iter().map(|term| term.name);
    statement.blocks.is_empty() && KEYWORDS.into_iter().chain(declarations).any(|keyword| statement.is(keyword))
}

/// The id in a `given` line that starts from the end of another card.
pub(super) fn given_card(statement: &Statement) -> Option<&Token> {
    statement.tokens.get(1).filter(|id| statement.is("given") && id.text.contains('/'))
}

pub(super) struct Staging {
    level: &'static dyn Level,
    pub setup: Setup,
    pub given: (String, Option<u32>),
    /// The script that reaches the starting state, short of any other card.
    pub preamble: String,
    /// A point, the role that it must have, what it must do, and the line that says so.
    needs: Vec<(usize, Role, String, u32)>,
}

impl Staging {
    /// `None` if there is no network to go on with.
    pub fn read(level: &'static dyn Level, statements: &[&Statement], errors: &mut Vec<Diagnostic>) -> Option<Self> {
        // The network and the rate come first, because the rest and its defaults depend on them.
        let topology = read_topology(level, statements).map_err(|error| errors.push(error)).ok()?;
        let rates = statements.iter().filter(|statement| statement.is("rate"));
        let rate = rates.filter_map(|it| read_rate(it).map_err(|error| errors.push(error)).ok()).next_back();
        let given = level.vocabulary().givens[0].name;
        let mut staging = Self {
            level,
            preamble: level.preamble(given, &Fields::default(), &topology),
            setup: Setup::new(topology, rate.unwrap_or_default()),
            given: (given.to_owned(), None),
            needs: Vec::new(),
        };
        let rest =
            statements.iter().filter(|it| ["given", "role", "needs", "set"].iter().any(|keyword| it.is(keyword)));
        errors.extend(rest.filter_map(|it| staging.take(it).err()));
        Some(staging)
    }

    pub fn unmet_need(&self) -> Option<(String, u32)> {
        let (point, _, what, line) =
            self.needs.iter().find(|(point, role, ..)| self.setup.players[*point].role != *role)?;
        Some((unfit(&self.setup, *point, what), *line))
    }

    fn take(&mut self, statement: &Statement) -> Result<()> {
        let mut cursor = Cursor::after_keyword(&statement.tokens);
        let (line, topology) = (statement.place().line, &self.setup.topology);
        if let Some(id) = given_card(statement) {
            self.given = (format!("the end of {}", id.text), Some(line));
            cursor.skip();
        } else if statement.is("given") {
            let state =
                cursor.choose("starting state", "given in-service", &self.level.vocabulary().givens, |it| it.name)?;
            self.given = (written(&statement.tokens[1..]), Some(line));
            self.preamble = self.level.preamble(state.name, &fields::plain(state, &mut cursor, topology)?.0, topology);
        } else if statement.is("role") {
            self.take_role(&mut cursor, "role A script")?;
        } else if statement.is("needs") {
            const NEEDS: &str = "needs B script \"hold back its acknowledgement\"";
            let point = cursor.point(topology, NEEDS)?;
            let role = cursor.choose("role", NEEDS, Role::ALL, |role| role.name())?;
            self.needs.push((point, role, cursor.text(NEEDS)?, line));
        } else {
            let point = if cursor.at_assignment() { None } else { Some(cursor.point(topology, SET)?) };
            self.take_settings(point, &mut cursor, &self.level.vocabulary().settings, |_| true)?;
        }
        cursor.finish()
    }

    fn take_role(&mut self, cursor: &mut Cursor<'_>, example: &str) -> Result<()> {
        let point = cursor.point(&self.setup.topology, example)?;
        cursor.take("=");
        let roles = Role::ALL.map(Some).into_iter().chain([None]);
        let role = cursor.choose("role", example, roles, |role| role.map_or(HAND, Role::name))?;
        let player = &mut self.setup.players[point];
        (player.role, player.by_hand) = (role.unwrap_or(player.role), role.is_none());
        cursor.finish()
    }

    /// With no point, the settings are for all.
    fn take_settings(
        &mut self,
        point: Option<usize>,
        cursor: &mut Cursor<'_>,
        known: &[&'static Setting],
        applies: impl Fn(&Setting) -> bool,
    ) -> Result<()> {
        loop {
            let setting = cursor.choose("setting", SET, known, |setting| setting.name)?;
            cursor.expect("=", SET)?;
            let token = cursor.value("a value", SET)?;
            let value = fields::value(setting.name, setting.kind, &token.text, token.place, &self.setup.topology)?;
            for (at, player) in self.setup.players.iter_mut().enumerate() {
                if applies(setting) && point.is_none_or(|point| point == at) {
                    (setting.set)(&mut player.config, &value);
                }
            }
            if cursor.peek().is_none() {
                return Ok(());
            }
        }
    }

    /// A user's timers are meant for the card's own rate. In a variant at another rate, where
    /// their ranges differ, the defaults for that rate stand.
    pub fn apply_options(&mut self, options: &Options, at_own_rate: bool, catalogue: &dyn Catalogue) -> Result<()> {
        // One command line may run cards of several levels.
        let known: Vec<_> = LEVELS.iter().flat_map(|level| level.vocabulary().settings.iter().copied()).collect();
        self.setup.seed = options.seed;
        for role in &options.roles {
            option(role, |tokens| self.take_role(&mut Cursor::new(&tokens), "B=stack"))?;
        }
        for setting in &options.settings {
            option(setting, |mut tokens| {
                let point = self.take_point_prefix(&mut tokens)?;
                self.take_settings(point, &mut Cursor::new(&tokens), &known, |it| {
                    at_own_rate || it.legal_when_slow.is_none()
                })
            })?;
        }
        let Some(name) = &options.defect else { return Ok(()) };
        option(name, |tokens| {
            let mut cursor = Cursor::new(&tokens);
            let point = if cursor.at_assignment() {
                let point = cursor.point(&self.setup.topology, "B=NAME")?;
                cursor.skip();
                point
            } else {
                self.setup.players.iter().position(|player| player.role == Role::Stack).unwrap_or(0)
            };
            let defect = cursor.choose("defect", "t7-never-started", catalogue.defects(), |defect| defect.name)?;
            self.setup.players[point].defect = Some(defect);
            if let Flaw::Settings(settings) = defect.flaw {
                self.take_settings(Some(point), &mut Cursor::new(&tokens_of_line(0, settings)?), &known, |_| true)?;
            }
            cursor.finish()
        })
    }

    /// Real time is dear, so on a real line the level may take a quicker way to the starting state.
    pub fn preamble(&self) -> String {
        let has_device = (0..self.setup.players.len()).any(|point| self.setup.is_device(point));
        if has_device { self.level.hasten(&self.preamble) } else { self.preamble.clone() }
    }

    /// Takes the `A.` from `A.mtp2.t2`.
    fn take_point_prefix(&self, tokens: &mut [Token]) -> Result<Option<usize>> {
        let Some(name) = tokens.first_mut().filter(|name| name.kind == TokenKind::Word) else { return Ok(None) };
        let Some((prefix, rest)) = name.text.split_once('.') else { return Ok(None) };
        let topology = &self.setup.topology;
        match topology.point(prefix) {
            Some(point) => {
                name.text = rest.to_owned();
                Ok(Some(point))
            }
            None if rest.contains('.') => Err(name.place.unknown("point", prefix, topology.point_names())),
            None => Ok(None),
        }
    }
}

pub(super) fn unfit(setup: &Setup, point: usize, what: &str) -> String {
    let (name, role) = (&setup.topology.points[point].name, setup.players[point].role.name());
    format!("{name} must {what}, which it cannot do as a {role}")
}

/// Reads an option as if it were a line, and has any error name the option instead.
fn option(text: &str, read: impl FnOnce(Vec<Token>) -> Result<()>) -> Result<()> {
    tokens_of_line(0, text).and_then(read).map_err(|error| {
        Place::default().error(format!("in `{text}`: {}", error.message), error.suggestion.unwrap_or_default())
    })
}

pub(crate) fn read_topology(level: &dyn Level, statements: &[&Statement]) -> Result<Topology> {
    let (mut declarations, mut places) = (Vec::new(), Vec::new());
    for statement in statements {
        let Some(term) = level.vocabulary().declarations.iter().find(|term| statement.is(term.name)) else { continue };
        let (fields, at) = fields::plain(term, &mut Cursor::after_keyword(&statement.tokens), &Topology::default())?;
        declarations.push(Declaration { name: term.name, fields });
        places.push((statement.place(), at));
    }
    level.topology(&declarations).map_err(|Misdeclared { at: (index, field), message, suggestion }| {
        let Some((statement, of_fields)) = places.get(index) else { return Place::START.error(message, suggestion) };
        let at = declarations[index].fields.0.iter().position(|(name, _)| *name == field);
        at.map_or(*statement, |at| of_fields[at]).error(message, suggestion)
    })
}

fn read_rate(statement: &Statement) -> Result<Rate> {
    let mut cursor = Cursor::after_keyword(&statement.tokens);
    let rate = cursor.read("64, 56 or 4.8 kbit/s", "rate 4.8kbit/s", |token| {
        let text = token.text.to_lowercase();
        let number = text.trim_end_matches("bit/s").trim_end_matches('k');
        Rate::ALL
            .into_iter()
            .find(|rate| [rate.kilobits().to_string(), rate.bits_per_second().to_string()].contains(&number.into()))
    })?;
    cursor.finish().map(|()| rate)
}
