//! The `name=value` parts of a line.

use std::collections::BTreeSet;

use ss7lab_sim::level::{Param, Term};
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::{Fields, Kind, Value};

use crate::error::{Place, Result, nearest};
use crate::pattern::{self, Condition, Pattern, Test};
use crate::syntax::{Cursor, Token, TokenKind};

pub(super) fn value(name: &str, kind: Kind, text: &str, place: Place, topology: &Topology) -> Result<Value> {
    kind.parse(text, topology).map_err(|expected| {
        let choices = kind.choices(topology);
        let message = format!("`{text}` is not a value that `{name}` can have");
        let choices = Vec::from_iter(choices.iter().map(String::as_str));
        // These kinds take numbers too, of which their words say nothing.
        let takes_more = matches!(kind, Kind::Notation(_) | Kind::PointCode | Kind::PointCodeOrNone | Kind::LinkCode);
        let wants_more = takes_more && (choices.len() == 1 || !text.starts_with(char::is_alphabetic));
        match choices.is_empty() || wants_more && nearest(text, &choices).is_none() {
            true => place.error(message, format!("give {expected}")),
            false => place.none_of(message, text, choices),
        }
    })
}

/// Reads the fields of one line.
pub(super) struct FieldReader<'a> {
    pub params: Vec<Param>,
    /// What the fields are called in errors, as `field of SIO`.
    pub noun: String,
    pub topology: &'a Topology,
    /// The names that earlier lines capture.
    pub captured: &'a mut BTreeSet<String>,
    pub conditions: Vec<Condition>,
    /// Where each of those values stands.
    pub places: Vec<Place>,
}

impl<'a> FieldReader<'a> {
    pub(super) fn new(
        params: Vec<Param>,
        noun: String,
        topology: &'a Topology,
        captured: &'a mut BTreeSet<String>,
    ) -> Self {
        Self { params, noun, topology, captured, conditions: Vec::new(), places: Vec::new() }
    }

    /// Reads a `name=value`, or a bare value. `also` are the other words that could stand here.
    pub(super) fn read(&mut self, cursor: &mut Cursor<'_>, also: &[&'static str]) -> Result<()> {
        const EXAMPLE: &str = "name=value";
        let place = cursor.place();
        if cursor.take("+") {
            return self.read_part(cursor, place);
        }
        let param = if cursor.at_assignment() {
            let param = *cursor.choose(&self.noun, EXAMPLE, &self.params, |param| param.name)?;
            cursor.skip();
            param
        } else {
            let word = cursor.clone().value(EXAMPLE, EXAMPLE)?;
            let unused = self.params.iter().find(|param| param.bare && !self.has(param.name));
            *unused.ok_or_else(|| match self.params.iter().find(|param| word.is(param.name)) {
                Some(param) => {
                    place.error(format!("`{}` has no value", param.name), format!("write `{}=...`", param.name))
                }
                None => {
                    place.unknown("word", &word.text, also.iter().copied().chain(self.params.iter().map(|it| it.name)))
                }
            })?
        };
        // A field may be both tested and captured.
        if self.has(param.name) && !cursor.peek().is_some_and(|value| value.text.starts_with('?')) {
            return Err(place.error(format!("`{}` is given twice", param.name), "remove one of them"));
        }
        let token = cursor.value("a value", EXAMPLE)?;
        let test = self.test(param, &token.text, token)?;
        self.conditions.push(Condition { param, test });
        self.places.push(token.place);
        Ok(())
    }

    /// Reads what follows a `+`, for as long as there are fields of that part.
    fn read_part(&mut self, cursor: &mut Cursor<'_>, place: Place) -> Result<()> {
        let has_parts =
            |param: &Param| if let Kind::Parts(terms) = param.kind { Some((*param, terms())) } else { None };
        let none =
            || place.error("this line has no parts to add with `+`", "remove it, or put it after a message that has");
        let (param, terms) = self.params.iter().find_map(has_parts).ok_or_else(none)?;
        let term = cursor.choose("part", &format!("+ {}", terms[0].name), terms, |term| term.name)?;
        let mut reader =
            FieldReader::new(term.params.clone(), format!("field of `{}`", term.name), self.topology, self.captured);
        while cursor.at_assignment() || cursor.peek().is_some_and(|next| next.kind == TokenKind::Text) {
            reader.read(cursor, &[])?;
        }
        let part = Pattern { names: vec![term.name], conditions: reader.finish(cursor.place())? };
        match self.conditions.iter_mut().find(|it| it.param.name == param.name).map(|it| &mut it.test) {
            Some(Test::Parts(parts)) => parts.push(part),
            Some(_) => return Err(place.error(format!("`{}` is given twice", param.name), "remove one of them")),
            None => {
                self.conditions.push(Condition { param, test: Test::Parts(vec![part]) });
                self.places.push(place);
            }
        }
        Ok(())
    }

    pub(super) fn finish(self, end: Place) -> Result<Vec<Condition>> {
        match self.params.iter().find(|param| param.required && !self.has(param.name)) {
            Some(param) => Err(end.error(format!("`{}` is missing", param.name), format!("add it: {}", param.help))),
            None => Ok(self.conditions),
        }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.conditions.iter().any(|condition| condition.param.name == name)
    }

    fn test(&mut self, param: Param, text: &str, token: &Token) -> Result<Test> {
        let value = |text| value(param.name, param.kind, text, token.place, self.topology);
        if token.kind == TokenKind::Text {
            Ok(Test::OneOf(vec![value(text)?]))
        } else if let Some(rest) = text.strip_prefix('!').filter(|rest| !rest.starts_with('!')) {
            Ok(Test::Not(Box::new(self.test(param, rest, token)?)))
        } else if text.contains('|') && text.contains('$') {
            Ok(Test::Any(text.split('|').map(|part| self.test(param, part, token)).collect::<Result<_>>()?))
        } else if let Some(name) = text.strip_prefix('?').map(str::to_lowercase) {
            self.captured.insert(name.clone());
            Ok(Test::Capture(name))
        } else if let Some(name) = text.strip_prefix('$').map(str::to_lowercase) {
            let unset = || {
                token.place.error(
                    format!("`{text}` has no value"),
                    format!("capture it first with `?{name}`, or name it in a `for`"),
                )
            };
            self.captured.get(&name).cloned().map(Test::Recall).ok_or_else(unset)
        } else if let Some((low, high)) = text.split_once("..").filter(|_| param.kind.is_ordered()) {
            let (low, high) = (value(low)?, value(high)?);
            match low.is_within(&low, &high) {
                true => Ok(Test::Between(low, high)),
                false => {
                    let turned = Vec::from_iter(text.rsplit("..")).join("..");
                    Err(token.place.mendable(
                        "this range runs backwards",
                        format!("write `{high}..{low}`"),
                        text,
                        &turned,
                    ))
                }
            }
        } else if let (Some(first), Kind::Number { .. }) = (text.strip_suffix('+'), param.kind) {
            Ok(Test::Rising(value(first)?.number().unwrap_or_default()))
        } else {
            Ok(Test::OneOf(text.split('|').map(value).collect::<Result<_>>()?))
        }
    }
}

/// Reads the rest of a line that sets the stage, where each field is one plain value.
pub(super) fn plain(term: &Term, cursor: &mut Cursor<'_>, topology: &Topology) -> Result<(Fields, Vec<Place>)> {
    let mut captured = BTreeSet::new();
    let mut reader =
        FieldReader::new(term.params.clone(), format!("field of `{}`", term.name), topology, &mut captured);
    while cursor.peek().is_some() {
        reader.read(cursor, &[])?;
    }
    let places = std::mem::take(&mut reader.places);
    let conditions = reader.finish(cursor.place())?;
    let is_plain = |condition: &Condition| matches!(&condition.test, Test::OneOf(values) if values.len() == 1);
    match conditions.iter().position(|condition| !is_plain(condition)) {
        Some(at) => Err(places[at].error("only a plain value can stand here", "give one value")),
        None => Ok((pattern::fixed_values(&conditions, topology), places)),
    }
}
