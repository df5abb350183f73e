//! One line to one step.

use std::sync::Arc;

use ss7lab_sim::bench::{Mention, Route, Subject};
use ss7lab_sim::level::{Param, Term};
use ss7lab_sim::network::Fault;
use ss7lab_sim::value::{Kind, parse_number};
use ss7lab_wire::time::Duration;

use super::assignment::LONGEST_DELAY;
use super::blocks::Compiler;
use super::fields::FieldReader;
use super::{KEYWORDS, setup};
use crate::card::{Action, Message, Step, Window};
use crate::error::{Place, Result};
use crate::limits;
use crate::pattern::{self, Condition, Pattern, Test};
use crate::syntax::{Cursor, Statement, Token, TokenKind, written};

const MESSAGE: &str = "A -> B FISU after 7.5s..9.5s as T4";
const SINCE: &str = "A -> B SIOS after 40s..50s since proved";

#[rustfmt::skip]
pub(crate) const MODIFIERS: [(&str, &str); 7] = [
    ("once", "Send exactly one, then go back to what was being sent."),
    ("after", "It must come in a window, as in after 1s..2s."),
    ("within", "It must come by a deadline."),
    ("as", "Report the time under a name."),
    ("eventually", "Pass over whatever comes before it."),
    ("since", "Measure the time from a mark, and not from the step before."),
    ("optional", "Skip a report where the equipment has no such indication."),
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
    /// `tokens` are the statement's, with the values of any settings written in.
    pub(super) fn step(&mut self, statement: &Statement, tokens: &[Token]) -> Result<Step> {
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
        Ok(Step { line: place.line, text, action, is_unseen })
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
    fn terms_on(&self, route: &Route) -> (&'static [Term], &'static str) {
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
            let abnormality =
                self.level.abnormality(name, &pattern::fixed_values(conditions, &self.setup.topology), count);
            self.unfit = abnormality.map(|what| (setup::unfit(self.setup, point, what), place.line));
        }
    }

    /// Reads `NAME` or `NAME|NAME`, and prepares to read the fields.
    pub(super) fn names(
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

    fn message(&mut self, route: Route, cursor: &mut Cursor<'_>, place: Place, is_unseen: &mut bool) -> Result<Action> {
        let (terms, noun) = self.terms_on(&route);
        let (names, mut reader) = self.names(terms, noun, cursor)?;
        let (mut count, mut window, mut name, mut since, mut eventually, mut optional) = Default::default();
        let modifiers = MODIFIERS.map(|(word, _)| word);
        while cursor.peek().is_some() {
            let at = cursor.place();
            if cursor.at_assignment() {
                reader.read(cursor, &modifiers)?;
            } else if let Some(copies) = copies(cursor)? {
                only_once(&mut count, copies, "count", at)?;
            } else if cursor.take("after") {
                let given = cursor.read("a window, earliest first", MESSAGE, |token| read_window(&token.text))?;
                only_once(&mut window, given, "time limit", at)?;
            } else if cursor.take("within") {
                let given = Window { earliest: Duration::ZERO, latest: cursor.duration("A -> B SIOS within 1s")? };
                only_once(&mut window, given, "time limit", at)?;
            } else if cursor.take("since") {
                only_once(&mut since, cursor.value("a mark's name", SINCE)?, "mark", at)?;
            } else if route.from == route.to && cursor.take("optional") {
                optional = true;
            } else if cursor.take("as") {
                name = Some(cursor.value("a name for the time", MESSAGE)?.text.clone());
            } else if cursor.take("eventually") {
                eventually = true;
            } else {
                reader.read(cursor, &modifiers)?;
            }
        }
        let places = reader.places.clone();
        let pattern = Pattern { names, conditions: reader.finish(cursor.place())? };
        let since = since.map(|name| self.mark_named(name)).transpose()?;
        if route.from == route.to {
            self.vet_links(route.from, &pattern.conditions, &places)?;
        }
        if self.lacks_report(&route, &pattern.names, optional, place) {
            *is_unseen = true;
            return Ok(Action::Check { subject: Subject::Point(route.from), conditions: Vec::new(), name: None });
        }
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
        Ok(self.unless_unseen(Message { route, expected, pattern, count, window, since, name, eventually }))
    }

    fn mark_named(&self, name: &Token) -> Result<Arc<str>> {
        let unmarked = || {
            let cure = format!("put `mark {}` after the step to measure from", name.text);
            name.place.error(format!("no line above has the mark `{}`", name.text), cure)
        };
        self.marks.get(&*name.text.to_lowercase()).cloned().ok_or_else(unmarked)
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

    fn quiet(&mut self, cursor: &mut Cursor<'_>, is_unseen: &mut bool) -> Result<Action> {
        const QUIET: &str = "quiet A -> B for 1s";
        let (place, route) = (cursor.place(), self.route(cursor, QUIET)?);
        let mut pattern = None;
        if cursor.peek().is_some_and(|next| !next.is("for") && Duration::parse(&next.text).is_none()) {
            let (terms, noun) = self.terms_on(&route);
            let (names, mut reader) = self.names(terms, noun, cursor)?;
            while cursor.peek().is_some_and(|next| !next.is("for")) {
                reader.read(cursor, &["for"])?;
            }
            let FieldReader { conditions, places, .. } = reader;
            if route.from == route.to {
                self.vet_links(route.from, &conditions, &places)?;
            }
            pattern = Some(Pattern { names, conditions });
        }
        cursor.expect("for", QUIET)?;
        let (duration, optional) = (cursor.duration(QUIET)?, route.from == route.to && cursor.take("optional"));
        let names = pattern.as_ref().map_or(&[][..], |pattern| &pattern.names);
        if self.lacks_report(&route, names, optional, place) {
            *is_unseen = true;
            return Ok(Action::Wait(duration));
        }
        // Of a scripted point, only what it does by itself is ever seen.
        let is_seen = |it: &Term| if route.from == route.to { !it.inward } else { it.spontaneous };
        let mut terms = self.terms_on(&route).0.iter().filter(|it| names.is_empty() || names.contains(&it.name));
        let is_bare_message = names.is_empty() && route.from != route.to;
        *is_unseen = self.setup.is_scripted(route.from) && (is_bare_message || !terms.any(is_seen));
        Ok(Action::Quiet { route, pattern, duration })
    }

    fn subject(&self, cursor: &mut Cursor<'_>, example: &str) -> Result<Subject> {
        let topology = &self.setup.topology;
        if cursor.at_assignment() {
            return Ok(Subject::Network);
        }
        let point = cursor.point(topology, example)?;
        if cursor.take("->") {
            let (place, to) = (cursor.place(), cursor.point(topology, example)?);
            let to_itself = || place.error("a point has no way to itself", "name another point");
            return (to != point).then_some(Subject::Pair(point, to)).ok_or_else(to_itself);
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

    fn check(&mut self, cursor: &mut Cursor<'_>, is_unseen: &mut bool) -> Result<Action> {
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
        let FieldReader { mut conditions, places, .. } = reader;
        self.vet_readings(subject, &conditions, &places)?;
        let first = conditions[0].param.name;
        *is_unseen = self.drop_unreadable(subject, &mut conditions, place);
        let name = name.filter(|_| conditions.first().is_some_and(|it| it.param.name == first));
        Ok(Action::Check { subject, conditions, name })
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

/// A second would silently replace the first.
fn only_once<T>(slot: &mut Option<T>, value: T, what: &str, place: Place) -> Result<()> {
    slot.replace(value)
        .map_or(Ok(()), |_| Err(place.error(format!("this line has a {what} already"), "keep one of them")))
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

fn read_window(text: &str) -> Option<Window> {
    let (earliest, latest) = text.split_once("..")?;
    let window = Window { earliest: Duration::parse(earliest)?, latest: Duration::parse(latest)? };
    (window.earliest <= window.latest).then_some(window)
}
