//! The lines that send, expect or forbid a message or a report.

use std::sync::Arc;

use ss7lab_sim::bench::{Mention, Route, Subject};
use ss7lab_sim::level::{Param, Term};
use ss7lab_sim::value::Kind;
use ss7lab_wire::time::Duration;

use super::blocks::Compiler;
use super::fields::FieldReader;
use super::steps::{MESSAGE, copies};
use crate::card::{Action, Message, Window};
use crate::error::{Place, Result};
use crate::pattern::{self, Condition, Pattern, Test};
use crate::syntax::{Cursor, Token};

const SINCE: &str = "A -> B SIOS after 40s..50s since proved";

pub(crate) const MODIFIERS: [(&str, &str); 7] = [
    ("once", "Send exactly one, then go back to what was being sent."),
    ("after", "It must come in a window, as in after 1s..2s."),
    ("within", "It must come by a deadline."),
    ("as", "Report the time under a name."),
    ("eventually", "Pass over whatever comes before it."),
    ("since", "Measure the time from a mark, and not from the step before."),
    ("optional", "Skip a report where the equipment has no such indication."),
];

impl Compiler<'_> {
    pub(super) fn message(
        &mut self,
        route: Route,
        cursor: &mut Cursor<'_>,
        place: Place,
        is_unseen: &mut bool,
    ) -> Result<Action> {
        let (terms, noun) = self.terms_on(&route);
        let (names, mut reader) = self.names(terms, noun, Some(&route), cursor)?;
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
            } else if cursor.take("optional") {
                optional = true;
                if route.from != route.to {
                    return Err(
                        at.error("only a report can be `optional`", "put a message that may come in `maybe { }`")
                    );
                }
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

    pub(super) fn quiet(&mut self, cursor: &mut Cursor<'_>, is_unseen: &mut bool) -> Result<Action> {
        const QUIET: &str = "quiet A -> B for 1s";
        let (place, route) = (cursor.place(), self.route(cursor, QUIET)?);
        let mut pattern = None;
        if cursor.peek().is_some_and(|next| !next.is("for") && Duration::parse(&next.text).is_none()) {
            let (terms, noun) = self.terms_on(&route);
            let (names, mut reader) = self.names(terms, noun, Some(&route), cursor)?;
            while cursor.peek().is_some_and(|next| !next.is("for")) {
                reader.read(cursor, &["for"])?;
            }
            let FieldReader { conditions, places, .. } = reader;
            if route.from == route.to {
                self.vet_links(route.from, &conditions, &places)?;
            }
            for term in terms.iter().filter(|term| names.contains(&term.name)) {
                let lacks = |it: &Condition| term.params.iter().all(|param| param.name != it.param.name);
                if let Some((it, place)) = conditions.iter().zip(&places).find(|(it, _)| lacks(it)) {
                    let message =
                        format!("{} has no `{}`, so this line would never forbid it", term.name, it.param.name);
                    return Err(place.error(message, "give it a `quiet` of its own, in a `together`"));
                }
            }
            pattern = Some(Pattern { names, conditions });
        }
        cursor.expect("for", QUIET)?;
        let (duration, optional) = (cursor.duration(QUIET)?, route.from == route.to && cursor.take("optional"));
        let names = pattern.as_ref().map_or(&[][..], |pattern| &pattern.names);
        if duration == Duration::ZERO && route.from != route.to {
            self.warnings.push(place.error("no message can come in no time", "give it a time in which one could"));
        }
        self.vet_quiet(&route, names, place)?;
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
}

/// A second would silently replace the first.
fn only_once<T>(slot: &mut Option<T>, value: T, what: &str, place: Place) -> Result<()> {
    slot.replace(value)
        .map_or(Ok(()), |_| Err(place.error(format!("this line has a {what} already"), "keep one of them")))
}

fn read_window(text: &str) -> Option<Window> {
    let (earliest, latest) = text.split_once("..")?;
    let window = Window { earliest: Duration::parse(earliest)?, latest: Duration::parse(latest)? };
    (window.earliest <= window.latest).then_some(window)
}
