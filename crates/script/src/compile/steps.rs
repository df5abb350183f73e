//! One line to one step.

use ss7lab_sim::bench::Route;
use ss7lab_sim::level::{Param, Term};
use ss7lab_sim::network::Fault;
use ss7lab_sim::value::parse_number;
use ss7lab_wire::time::Duration;

use super::assignment::LONGEST_DELAY;
use super::blocks::Compiler;
use super::fields::FieldReader;
use super::shared_words;
use super::{KEYWORDS, setup};
use crate::card::{Action, Step};
use crate::error::{Place, Result};
use crate::limits;
use crate::pattern::{self, Condition};
use crate::syntax::{Cursor, Statement, Token, TokenKind, written};

pub(super) const MESSAGE: &str = "A -> B FISU after 7.5s..9.5s as T4";

pub(crate) const FAULTS: [(&str, &str); 6] = [
    ("break", "The receiver gets nothing but ones."),
    ("restore", "End a break."),
    ("corrupt", "Spoil the check bits of 1 in N units."),
    ("ber", "Invert bits at random, as in ber 1e-5."),
    ("delay", "Set the time that bits take."),
    ("clean", "End every fault."),
];

impl Compiler<'_> {
    /// `tokens` are the statement's, with the values of any settings written in.
    pub(super) fn step(&mut self, statement: &Statement, tokens: &[Token]) -> Result<Step> {
        let tokens = shared_words::without_needless_prefixes(self.level, tokens);
        self.read_step(statement, &tokens).map_err(|error| shared_words::with_twin(self.level, &tokens, error))
    }

    fn read_step(&mut self, statement: &Statement, tokens: &[Token]) -> Result<Step> {
        let (place, mut is_unseen) = (statement.place(), false);
        let vocabulary = self.level.vocabulary();
        let mut cursor = Cursor::after_keyword(tokens);
        let (text, action) = if statement.is("note") {
            (cursor.text("note \"B asks again.\"")?, Action::Note)
        } else if statement.is("wait") {
            (written(tokens), Action::Wait(cursor.duration("wait 500ms")?))
        } else if statement.is("quiet") {
            (written(tokens), self.quiet(&mut cursor, &mut is_unseen)?)
        } else if statement.is("line") {
            (written(tokens), self.fault(&mut cursor)?)
        } else if statement.is("check") {
            let has_point = !cursor.at_assignment() && !tokens.get(2).is_some_and(|next| next.is("->"));
            (
                written(tokens.get(1 + usize::from(has_point)..).unwrap_or_default()),
                self.check(&mut cursor, &mut is_unseen)?,
            )
        } else if cursor.peek().is_some_and(|sign| sign.is(":")) {
            cursor = Cursor::new(tokens);
            let point = cursor.point(&self.setup.topology, "A: start")?;
            cursor.skip();
            (written(cursor.rest()), self.command(Some(point), &vocabulary.commands, &mut cursor)?)
        } else if vocabulary.actions.iter().any(|action| statement.is(action.name)) {
            cursor = Cursor::new(tokens);
            (written(tokens), self.command(None, &vocabulary.actions, &mut cursor)?)
        } else if cursor.peek().is_some_and(|sign| sign.is("->") || sign.is("reports")) {
            cursor = Cursor::new(tokens);
            let route = self.route(&mut cursor, MESSAGE)?;
            (written(cursor.rest()), self.message(route, &mut cursor, place, &mut is_unseen)?)
        } else {
            return Err(self.not_a_step(statement, &cursor));
        };
        cursor.finish()?;
        Ok(Step { line: place.line, text, source: crate::syntax::source(tokens), action, is_unseen })
    }

    fn not_a_step(&self, statement: &Statement, cursor: &Cursor<'_>) -> ss7lab_view::Diagnostic {
        let (first, place) = (&statement.tokens[0].text, statement.place());
        if KEYWORDS.iter().any(|(keyword, _)| statement.is(keyword)) || setup::is_staging(self.level, statement) {
            place.error(format!("`{first}` cannot be inside this block"), "move it to the top of the card")
        } else if self.setup.topology.point(first).is_some() {
            cursor.expected("`->` or `:`", "A -> B SIO` or `A: start")
        } else {
            let own = self
                .level
                .vocabulary()
                .actions
                .iter()
                .chain(&self.level.vocabulary().declarations)
                .map(|term| term.name);
            place.unknown("statement", first, KEYWORDS.iter().map(|(keyword, _)| *keyword).chain(own))
        }
    }

    pub(super) fn route(&self, cursor: &mut Cursor<'_>, example: &str) -> Result<Route> {
        let topology = &self.setup.topology;
        let from = cursor.point(topology, example)?;
        if cursor.take("reports") {
            return Ok(Route { from, to: from, links: Vec::new() });
        }
        cursor.expect("->", example)?;
        let place = cursor.place();
        let to = cursor.point(topology, example)?;
        if from == to {
            return Err(place.error("a point cannot send to itself", format!("write it like `{example}`")));
        }
        let mut links = Vec::new();
        if let Some(link) =
            cursor.peek().filter(|it| it.kind == TokenKind::Word && it.text.starts_with(char::is_numeric))
        {
            let touches = |link: &usize| topology.links[*link].side_of(from).is_some();
            for name in link.text.split('|') {
                let named: Vec<_> = topology.links_named(name).into_iter().filter(touches).collect();
                if named.is_empty() {
                    let known = (0..topology.links.len()).filter(touches).map(|link| &*topology.links[link].name);
                    return Err(link.place.unknown(&format!("link of {}", topology.points[from].name), name, known));
                }
                links.extend(named);
            }
            cursor.skip();
        }
        Ok(Route { from, to, links })
    }

    /// The messages, or for a route from a point to itself the reports, and what they are called.
    pub(super) fn terms_on(&self, route: &Route) -> (&'static [Term], &'static str) {
        let vocabulary = self.level.vocabulary();
        if route.from == route.to { (&vocabulary.reports, "report") } else { (&vocabulary.messages, "message") }
    }

    /// Notes the first line that asks a stack for what no sound one would do.
    pub(super) fn note_abnormality(
        &mut self,
        point: usize,
        name: &str,
        conditions: &[Condition],
        count: Option<u64>,
        place: Place,
    ) {
        if self.unfit.is_none() && !self.setup.is_scripted(point) {
            // A field that has the value of the point's setting of that name is just what the point would send.
            let (told, settings) = (&self.setup.players[point].told, &self.level.vocabulary().settings);
            let mut values = pattern::fixed_values(conditions, &self.setup.topology);
            values.0.retain(|(field, value)| {
                !settings
                    .iter()
                    .any(|it| it.name.split_once('.').is_some_and(|(_, own)| own == *field) && (it.get)(told) == *value)
            });
            let abnormality = self.level.abnormality(name, &values, count);
            self.unfit = abnormality.map(|what| (setup::unfit(self.setup, point, what), place.line));
        }
    }

    /// Reads `NAME` or `NAME|NAME`, and prepares to read the fields. What a message's name means may hang on its route.
    pub(super) fn names(
        &mut self,
        terms: &'static [Term],
        noun: &str,
        route: Option<&Route>,
        cursor: &mut Cursor<'_>,
    ) -> Result<(Vec<&'static str>, FieldReader<'_>)> {
        let token = cursor.value(&format!("a {noun}"), if noun == "command" { "A: start" } else { MESSAGE })?;
        let link = route.and_then(|it| self.setup.topology.links_between(it.from, it.to).first().copied());
        let named = |name: &str| terms.iter().find(|term| term.name.eq_ignore_ascii_case(name));
        let meant = |term: &Term| named(self.level.stands_for(term.name, self.setup.carrier(link?)));
        let term = |name: &str| {
            let found = named(name).map(|term| meant(term).unwrap_or(term));
            found.ok_or_else(|| token.place.unknown(noun, name, terms.iter().map(|term| term.name)))
        };
        let terms = token.text.split('|').map(term).collect::<Result<Vec<_>>>()?;
        let names = terms.iter().map(|term| term.name).collect();
        Ok((names, self.reader(terms[0].params.clone(), format!("field of {}", terms[0].name))))
    }

    pub(super) fn reader(&mut self, params: Vec<Param>, noun: String) -> FieldReader<'_> {
        FieldReader::new(params, noun, &self.setup.topology, &mut self.captured)
    }

    fn fault(&self, cursor: &mut Cursor<'_>) -> Result<Action> {
        const LINE: &str = "line B -> A: break";
        let (place, topology) = (cursor.place(), &self.setup.topology);
        let route = self.route(cursor, LINE)?;
        let mut links = topology.links_between(route.from, route.to);
        links.retain(|link| route.links.is_empty() || route.links.contains(link));
        let lines: Vec<_> =
            links.into_iter().filter_map(|link| Some((link, topology.links[link].side_of(route.from)?))).collect();
        if lines.is_empty() {
            return Err(place.error("no such link joins these points", "name two adjacent points"));
        }
        cursor.expect(":", LINE)?;
        let fault = match cursor.choose("fault", LINE, FAULTS, |(name, _)| name)?.0 {
            "break" => Fault::Break,
            "restore" => Fault::Restore,
            "corrupt" => {
                const CORRUPT: &str = "line B -> A: corrupt 1 in 256";
                cursor.expect("1", CORRUPT)?;
                cursor.expect("in", CORRUPT)?;
                let positive = |token: &Token| parse_number(&token.text).filter(|&number| number > 0);
                Fault::Corrupt { one_in: cursor.read("a number above 0", CORRUPT, positive)? }
            }
            "ber" => Fault::BitErrors(cursor.read("a ratio from 0 to 1", "line B -> A: ber 1e-5", |token| {
                token.text.parse().ok().filter(|ratio| (0.0..=1.0).contains(ratio))
            })?),
            "delay" => Fault::Delay(cursor.read("a delay of up to 60s", "line B -> A: delay 270ms", |token| {
                Duration::parse(&token.text).filter(|&delay| delay <= LONGEST_DELAY)
            })?),
            _ => Fault::Clean,
        };
        Ok(Action::Fault { lines, fault })
    }
}

/// Takes `once` or `xN`, if that is next.
pub(super) fn copies(cursor: &mut Cursor<'_>) -> Result<Option<u64>> {
    if cursor.take("once") {
        return Ok(Some(1));
    }
    let digits = cursor.peek().filter(|it| it.kind == TokenKind::Word).and_then(|it| it.text.strip_prefix(['x', 'X']));
    let Some(digits) = digits.filter(|digits| digits.starts_with(|c: char| c.is_ascii_digit())) else {
        return Ok(None);
    };
    let what = format!("a count from 1 to the limit of {}", limits::COPIES);
    cursor.read(&what, "x3", |_| parse_number(digits).filter(|count| (1..=limits::COPIES).contains(count))).map(Some)
}
