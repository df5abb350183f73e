//! The statements that set the stage for a run.

use ss7lab_sim::level::{Declaration, Level, Misdeclared};
use ss7lab_sim::setup::{Rate, Role, Setup};
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::Fields;
use ss7lab_stack::site::Carrier;
use ss7lab_view::Diagnostic;
use ss7lab_view::school::HAND;

use super::assignment::{Assignment, SET};
use super::fields;
use super::layers::{FirstRate, Layers, Source};
use super::told::{Answer, Told};
use crate::equipment::Unfit;
use crate::error::{Place, Result};
use crate::syntax::{Cursor, Statement, Token, written};

const KEYWORDS: [&str; 6] = ["given", "role", "needs", "set", "assume", "rate"];
const TOO_SLOW: &str = "its times and its traffic are meant for 56 or 64 kbit/s, since it has no `rate` line";

pub(crate) fn is_staging(level: &dyn Level, statement: &Statement) -> bool {
    let declarations = level.vocabulary().declarations.iter().map(|term| term.name);
    statement.blocks.is_empty() && KEYWORDS.into_iter().chain(declarations).any(|keyword| statement.is(keyword))
}

/// The id in a `given` line that starts from the end of another card.
pub(super) fn given_card(statement: &Statement) -> Option<&Token> {
    statement.tokens.get(1).filter(|id| statement.is("given") && id.text.contains('/'))
}

pub(super) struct Staging {
    pub level: &'static dyn Level,
    /// Its settings and codes are the defaults until [`Self::settle`].
    pub setup: Setup,
    pub layers: Layers,
    pub given: (String, Option<u32>),
    /// The starting state, short of any other card.
    state: (&'static str, Fields),
    /// From the `linkset` lines.
    carriers: Vec<(usize, Carrier)>,
    /// From the `rate` line.
    rate: Option<Rate>,
    needs: Vec<Statement>,
}

impl Staging {
    /// `None` if there is no network to go on with.
    pub(super) fn read(
        level: &'static dyn Level,
        statements: &[&Statement],
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        // The network comes first, because the rest depends on it.
        let (topology, declarations) = read_network(level, statements).map_err(|error| errors.push(error)).ok()?;
        let given = level.vocabulary().givens[0].name;
        let mut staging = Self {
            level,
            state: (given, Fields::default()),
            carriers: level.carriers(&declarations, &topology),
            setup: Setup::new(topology, Rate::default()),
            layers: Layers::default(),
            given: (given.to_owned(), None),
            rate: None,
            needs: Vec::new(),
        };
        let rest = statements.iter().filter(|it| KEYWORDS.iter().any(|keyword| it.is(keyword)));
        errors.extend(rest.filter_map(|it| staging.take(it).err()));
        Some(staging)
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
            self.state = (state.name, fields::plain(state, &mut cursor, topology)?.0);
        } else if statement.is("role") {
            self.take_role(&mut cursor, "role A script")?;
        } else if statement.is("rate") {
            self.rate = Some(cursor.read("64, 56 or 4.8 kbit/s", "rate 4.8kbit/s", |it| Rate::parse(&it.text))?);
        } else if statement.is("needs") {
            self.needs.push(statement.clone());
            return Ok(());
        } else {
            let point = if cursor.at_assignment() { None } else { Some(cursor.point(topology, SET)?) };
            let assignments = Assignment::read_all(&mut cursor, &self.level.vocabulary().settings, SET)?;
            self.layers.add(if statement.is("assume") { Source::Assumed } else { Source::Card }, point, assignments);
        }
        cursor.finish()
    }

    pub(super) fn take_role(&mut self, cursor: &mut Cursor<'_>, example: &str) -> Result<()> {
        let point = cursor.point(&self.setup.topology, example)?;
        cursor.take("=");
        let roles = Role::ALL.map(Some).into_iter().chain([None]);
        let role = cursor.choose("role", example, roles, |role| role.map_or(HAND, Role::name))?;
        let player = &mut self.setup.players[point];
        (player.role, player.by_hand) = (role.unwrap_or(player.role), role.is_none());
        cursor.finish()
    }

    /// Gives the points their settings. Returns the first of the variant's needs that is then unmet.
    pub(super) fn settle(&mut self, first: &mut Option<FirstRate>, errors: &mut Vec<Diagnostic>) -> Option<Unfit> {
        errors.extend(self.layers.apply(&mut self.setup, self.rate, first).err());
        self.setup.fix_carriers(self.level.own_carrier(), &self.carriers);
        let needs = self.needs.iter().filter_map(|it| self.unmet(it).map_err(|error| errors.push(error)).ok());
        let unmet = needs.flatten().reduce(|first, _| first);
        let is_too_slow =
            self.level.layer() > 2 && self.setup.rate.is_slow() && !self.layers.asks_for_a_slow_line(self.rate);
        let too_slow = is_too_slow.then(|| (TOO_SLOW.to_owned(), None));
        let others = self.layers.denied_by_profile(&self.setup).or(too_slow);
        unmet.or(others.map(|(why, line)| (why, line.or(self.given.1).unwrap_or(1))))
    }

    fn unmet(&self, need: &Statement) -> Result<Option<Unfit>> {
        const ROLE: &str = "needs B script \"hold back its acknowledgement\"";
        const SETTING: &str = "needs A mtp2.correction=basic \"ask for retransmissions\"";
        let told = Told { level: self.level, setup: &self.setup };
        let tokens = told.substitute(&need.tokens)?;
        let mut cursor = Cursor::after_keyword(&tokens);
        let unmet = if tokens.iter().any(|token| token.is("=")) {
            let Answer { point, misses } = told.test(&mut cursor, SETTING)?;
            let (name, what) = (&self.setup.topology.points[point].name, cursor.text(SETTING)?);
            let miss = misses.into_iter().next();
            miss.map(|it| format!("{name} must {what}: that needs {}={}, not {}", it.field, it.expected, it.received))
        } else {
            let point = cursor.point(&self.setup.topology, ROLE)?;
            let (role, what) = (cursor.choose("role", ROLE, Role::ALL, |role| role.name())?, cursor.text(ROLE)?);
            (self.setup.players[point].role != role).then(|| unfit(&self.setup, point, &what))
        };
        cursor.finish().map(|()| unmet.map(|why| (why, need.place().line)))
    }

    /// Real time is dear, so on a real line the level may take a quicker way to the starting state.
    pub(super) fn preamble(&self) -> String {
        let has_device = (0..self.setup.players.len()).any(|point| self.setup.is_device(point));
        let preamble = self.level.preamble_for(self.state.0, &self.state.1, &self.setup);
        if has_device { self.level.hasten(&preamble) } else { preamble }
    }
}

pub(super) fn unfit(setup: &Setup, point: usize, what: &str) -> String {
    let (name, role) = (&setup.topology.points[point].name, setup.players[point].role.name());
    format!("{name} must {what}, which it cannot do as a {role}")
}

pub(crate) fn read_topology(level: &dyn Level, statements: &[&Statement]) -> Result<Topology> {
    Ok(read_network(level, statements)?.0)
}

fn read_network(level: &dyn Level, statements: &[&Statement]) -> Result<(Topology, Vec<Declaration>)> {
    let (mut declarations, mut places) = (Vec::new(), Vec::new());
    for statement in statements {
        let Some(term) = level.vocabulary().declarations.iter().find(|term| statement.is(term.name)) else { continue };
        let (fields, at) = fields::plain(term, &mut Cursor::after_keyword(&statement.tokens), &Topology::default())?;
        declarations.push(Declaration { name: term.name, fields });
        places.push((statement.place(), at));
    }
    let topology =
        level.topology(&declarations).map_err(|Misdeclared { at: (index, field), message, suggestion }| {
            let Some((statement, of_fields)) = places.get(index) else {
                return Place::START.error(message, suggestion);
            };
            let at = declarations[index].fields.0.iter().position(|(name, _)| *name == field);
            at.map_or(*statement, |at| of_fields[at]).error(message, suggestion)
        })?;
    Ok((topology, declarations))
}
