//! One line to one step.

use ss7lab_sim::bench::{Mention, Route, Subject};
use ss7lab_sim::level::{Param, Term};
use ss7lab_sim::network::Fault;
use ss7lab_sim::value::{Kind, Value, parse_number};
use ss7lab_wire::time::Duration;

use super::blocks::Compiler;
use super::fields::{self, FieldReader};
use super::{KEYWORDS, setup};
use crate::card::{Action, Message, Step, Window};
use crate::error::{Place, Result};
use crate::limits;
use crate::pattern::{self, Condition, Pattern, Test};
use crate::syntax::{Cursor, Statement, Token, TokenKind, written};

const MESSAGE: &str = "A -> B FISU after 7.5s..9.5s as T4";

#[rustfmt::skip]
pub(crate) const MODIFIERS: [(&str, &str); 5] = [
    ("once", "Send exactly one, then go back to what was being sent."),
    ("after", "It must come in a window, as in after 1s..2s."),
    ("within", "It must come by a deadline."),
    ("as", "Report the time under a name."),
    ("eventually", "Pass over whatever comes before it."),
];

#[rustfmt::skip]
pub(crate) const FAULTS: [(&str, &str); 6] = [
    ("break", "The receiver gets nothing but ones."),
    ("restore", "End a break."),
    ("corrupt", "Spoil the check bits of 1 in N units."),
    ("ber", "Invert bits at random, as in ber 1e-5."),
    ("delay", "Set the time that bits take."),
    ("clean", "End every fault."),
];

impl Compiler<'_> {
    pub(super) fn step(&mut self, statement: &Statement) -> Result<Step> {
        let (tokens, place) = (&self.with_settings(&statement.tokens)[..], statement.place());
        let vocabulary = self.level.vocabulary();
        let mut cursor = Cursor::after_keyword(tokens);
        let (text, action) = if statement.is("note") {
            (cursor.text("note \"B asks again.\"")?, Action::Note)
        } else if statement.is("wait") {
            (written(tokens), Action::Wait(cursor.duration("wait 500ms")?))
        } else if statement.is("quiet") {
            (written(tokens), self.quiet(&mut cursor)?)
        } else if statement.is("line") {
            (written(tokens), self.fault(&mut cursor)?)
        } else if statement.is("check") {
            let has_point = !cursor.at_assignment() && !tokens.get(2).is_some_and(|next| next.is("->"));
            (written(tokens.get(1 + usize::from(has_point)..).unwrap_or_default()), self.check(&mut cursor)?)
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
            let (text, message) = (written(cursor.rest()), self.message(route, &mut cursor, place)?);
            (text, self.unless_unseen(message))
        } else {
            return Err(self.not_a_step(statement, &cursor));
        };
        cursor.finish()?;
        Ok(Step { line: place.line, text, action })
    }

    /// Writes the first point's value for each `$layer.name`.
    fn with_settings(&self, tokens: &[Token]) -> Vec<Token> {
        let mut tokens = tokens.to_vec();
        for token in tokens.iter_mut().filter(|token| token.kind == TokenKind::Word && token.text.contains('$')) {
            let parts = token.text.split("..").map(|part| {
                let named =
                    |name: &str| self.level.vocabulary().settings.iter().find(|it| it.name.eq_ignore_ascii_case(name));
                part.strip_prefix('$')
                    .and_then(named)
                    .map_or(part.into(), |it| (it.get)(&self.setup.players[0].config).to_string())
            });
            token.text = parts.collect::<Vec<String>>().join("..");
        }
        tokens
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

    fn route(&self, cursor: &mut Cursor<'_>, example: &str) -> Result<Route> {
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
            links = link.text.split('|').flat_map(|name| topology.links_named(name)).filter(touches).collect();
            if links.is_empty() {
                let known = (0..topology.links.len()).filter(touches).map(|link| topology.links[link].name.as_str());
                return Err(link.place.unknown(&format!("link of {}", topology.points[from].name), &link.text, known));
            }
            cursor.skip();
        }
        Ok(Route { from, to, links })
    }

    /// The messages, or for a route from a point to itself the reports, and what they are called.
    fn terms_on(&self, route: &Route) -> (&'static [Term], &'static str) {
        let vocabulary = self.level.vocabulary();
        if route.from == route.to { (&vocabulary.reports, "report") } else { (&vocabulary.messages, "message") }
    }

    /// Notes the first line that asks a stack for what no sound one would do.
    fn note_abnormality(
        &mut self,
        point: usize,
        name: &str,
        conditions: &[Condition],
        count: Option<u64>,
        place: Place,
    ) {
        if self.unfit.is_none() && !self.setup.is_scripted(point) {
            let abnormality =
                self.level.abnormality(name, &pattern::fixed_values(conditions, &self.setup.topology), count);
            self.unfit = abnormality.map(|what| (setup::unfit(self.setup, point, what), place.line));
        }
    }

    /// Reads `NAME` or `NAME|NAME`, and prepares to read the fields.
    fn names(
        &mut self,
        terms: &'static [Term],
        noun: &str,
        cursor: &mut Cursor<'_>,
    ) -> Result<(Vec<&'static str>, FieldReader<'_>)> {
        let token = cursor.value(&format!("a {noun}"), if noun == "command" { "A: start" } else { MESSAGE })?;
        let term = |name: &str| {
            let found = terms.iter().find(|term| term.name.eq_ignore_ascii_case(name));
            found.ok_or_else(|| token.place.unknown(noun, name, terms.iter().map(|term| term.name)))
        };
        let terms = token.text.split('|').map(term).collect::<Result<Vec<_>>>()?;
        let names = terms.iter().map(|term| term.name).collect();
        Ok((names, self.reader(terms[0].params.clone(), format!("field of {}", terms[0].name))))
    }

    fn reader(&mut self, params: Vec<Param>, noun: String) -> FieldReader<'_> {
        FieldReader::new(params, noun, &self.setup.topology, &mut self.captured)
    }

    fn message(&mut self, route: Route, cursor: &mut Cursor<'_>, place: Place) -> Result<Message> {
        let (terms, noun) = self.terms_on(&route);
        let (names, mut reader) = self.names(terms, noun, cursor)?;
        let (mut count, mut window, mut name, mut eventually) = (None, None, None, false);
        let modifiers = MODIFIERS.map(|(word, _)| word);
        while cursor.peek().is_some() {
            if cursor.at_assignment() {
                reader.read(cursor, &modifiers)?;
            } else if let Some(copies) = copies(cursor)? {
                count = Some(copies);
            } else if cursor.take("after") {
                window = Some(cursor.read("a window, earliest first", MESSAGE, |token| read_window(&token.text))?);
            } else if cursor.take("within") {
                window = Some(Window { earliest: Duration::ZERO, latest: cursor.duration("A -> B SIOS within 1s")? });
            } else if cursor.take("as") {
                name = Some(cursor.value("a name for the time", MESSAGE)?.text.clone());
            } else if cursor.take("eventually") {
                eventually = true;
            } else {
                reader.read(cursor, &modifiers)?;
            }
        }
        let pattern = Pattern { names, conditions: reader.finish(cursor.place())? };
        self.note_abnormality(route.from, pattern.names[0], &pattern.conditions, count, place);
        let is_spontaneous =
            route.from == route.to || terms.iter().any(|term| term.spontaneous && term.name == pattern.names[0]);
        let expected = is_spontaneous || !self.setup.is_scripted(route.from);
        if !is_spontaneous {
            let is_fixed = |it: &&Condition| matches!(&it.test, Test::OneOf(values) if values.len() == 1);
            let fixed: Vec<_> = pattern.conditions.iter().filter(is_fixed).cloned().collect();
            let fields = pattern::fixed_values(&fixed, &self.setup.topology);
            let mention = |&message| Mention { route: route.clone(), message, fields: fields.clone() };
            self.mentions.extend(pattern.names.iter().map(mention));
        }
        Ok(Message { route, expected, pattern, count, window, name, eventually })
    }

    /// A report that its point's role cannot show becomes a check, which will be skipped.
    fn unless_unseen(&self, message: Message) -> Action {
        let (terms, point) = (self.terms_on(&message.route).0, message.route.from);
        match terms.iter().find(|term| term.inward && term.name == message.pattern.names[0]) {
            Some(term) if self.setup.is_scripted(point) => {
                let unseen =
                    Condition { param: Param::new(term.name, Kind::FLAG, term.help), test: Test::OneOf(Vec::new()) };
                Action::Check { subject: Subject::Point(point), conditions: vec![unseen], name: None }
            }
            _ => Action::Message(message),
        }
    }

    fn command(&mut self, point: Option<usize>, terms: &'static [Term], cursor: &mut Cursor<'_>) -> Result<Action> {
        let start = cursor.place();
        let (names, mut reader) = self.names(terms, "command", cursor)?;
        let counted = reader.params.iter().copied().find(|param| param.name == Param::COUNT);
        while cursor.peek().is_some() {
            let place = cursor.place();
            match (counted, copies(&mut cursor.clone())?) {
                (Some(param), Some(count)) if !reader.has(param.name) => {
                    let value = fields::value(param.name, param.kind, &count.to_string(), place, reader.topology)?;
                    reader.conditions.push(Condition { param, test: Test::OneOf(vec![value]) });
                    cursor.skip();
                }
                _ => reader.read(cursor, &[])?,
            }
        }
        let arguments = reader.finish(cursor.place())?;
        if let Some(point) = point {
            self.note_abnormality(point, names[0], &arguments, None, start);
            let (topology, is_links) = (&self.setup.topology, |it: &&Condition| matches!(it.param.kind, Kind::Links));
            let is_own = |link: &usize| topology.links[*link].side_of(point).is_some();
            let given = pattern::fixed_values(&Vec::from_iter(arguments.iter().filter(is_links).cloned()), topology);
            if given.0.iter().any(|(_, links)| matches!(links, Value::Set(links) if !links.iter().any(is_own))) {
                let own: Vec<_> =
                    (0..topology.links.len()).filter(is_own).map(|link| topology.links[link].name.as_str()).collect();
                return Err(start.error(
                    format!("{} has no such link", topology.points[point].name),
                    format!("try one of {}", own.join(", ")),
                ));
            }
        }
        Ok(Action::Command { point, name: names[0], arguments })
    }

    fn quiet(&mut self, cursor: &mut Cursor<'_>) -> Result<Action> {
        const QUIET: &str = "quiet A -> B for 1s";
        let route = self.route(cursor, QUIET)?;
        let mut pattern = None;
        if cursor.peek().is_some_and(|next| !next.is("for") && Duration::parse(&next.text).is_none()) {
            let (terms, noun) = self.terms_on(&route);
            let (names, mut reader) = self.names(terms, noun, cursor)?;
            while cursor.peek().is_some_and(|next| !next.is("for")) {
                reader.read(cursor, &["for"])?;
            }
            pattern = Some(Pattern { names, conditions: reader.conditions });
        }
        cursor.expect("for", QUIET)?;
        Ok(Action::Quiet { route, pattern, duration: cursor.duration(QUIET)? })
    }

    fn subject(&self, cursor: &mut Cursor<'_>, example: &str) -> Result<Subject> {
        let topology = &self.setup.topology;
        if cursor.at_assignment() {
            return Ok(Subject::Network);
        }
        let point = cursor.point(topology, example)?;
        if cursor.take("->") {
            return Ok(Subject::Pair(point, cursor.point(topology, example)?));
        }
        let Some(token) = cursor.peek().filter(|it| it.text.starts_with(char::is_numeric) && !cursor.at_assignment())
        else {
            return Ok(Subject::Point(point));
        };
        let own = || topology.links.iter().enumerate().filter(|(_, link)| link.side_of(point).is_some());
        let unknown = || {
            token.place.unknown(
                &format!("link of {}", topology.points[point].name),
                &token.text,
                own().map(|(_, it)| it.name.as_str()),
            )
        };
        cursor.skip();
        own().find(|(_, link)| link.name == token.text).map(|(link, _)| Subject::Link(point, link)).ok_or_else(unknown)
    }

    fn check(&mut self, cursor: &mut Cursor<'_>) -> Result<Action> {
        const CHECK: &str = "check A state=in-service";
        let (place, subject) = (cursor.place(), self.subject(cursor, CHECK)?);
        let readings = self.level.vocabulary().readings.iter().filter(|(about, _)| *about == subject.about());
        let params: Vec<_> = readings.map(|(_, param)| *param).collect();
        if params.is_empty() {
            return Err(place.error("this level has nothing to check of that", format!("write it like `{CHECK}`")));
        }
        let noun = match subject {
            Subject::Network => "reading of the network",
            Subject::Point(_) => "reading of a point",
            Subject::Link(..) => "reading of a link",
            Subject::Pair(..) => "reading of a destination",
        };
        let mut reader = self.reader(params, noun.into());
        let mut name = None;
        while cursor.peek().is_some() {
            if cursor.take("as") {
                name = Some(cursor.value("a name for the reading", CHECK)?.text.clone());
            } else {
                reader.read(cursor, &["as"])?;
            }
        }
        if reader.conditions.is_empty() {
            return Err(cursor.expected("something to check", CHECK));
        }
        Ok(Action::Check { subject, conditions: reader.conditions, name })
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
                Duration::parse(&token.text).filter(|&delay| delay <= Duration::from_secs(60))
            })?),
            _ => Fault::Clean,
        };
        Ok(Action::Fault { lines, fault })
    }
}

/// Takes `once` or `xN`, if that is next.
fn copies(cursor: &mut Cursor<'_>) -> Result<Option<u64>> {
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

fn read_window(text: &str) -> Option<Window> {
    let (earliest, latest) = text.split_once("..")?;
    let window = Window { earliest: Duration::parse(earliest)?, latest: Duration::parse(latest)? };
    (window.earliest <= window.latest).then_some(window)
}
