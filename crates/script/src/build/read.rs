//! The answers that would make a line which is there already, so that the form can change it.

use ss7lab_sim::LEVELS;
use ss7lab_sim::level::{Param, Term};
use ss7lab_sim::value::Kind;
use ss7lab_view::{Answers, FIELD};

use super::form::{PART, REST};
use super::lines::Lines;
use crate::complete::{declared_level, declared_topology};
use crate::syntax::{Token, TokenKind, source};

/// `None` unless line `line` is a message, a report or a command.
pub fn answers_of(text: &str, line: u32) -> Option<Answers> {
    let level = declared_level(text).unwrap_or(LEVELS[0]);
    let (words, topology) = (level.vocabulary(), declared_topology(level, &format!("{text}\n")));
    let point = |token: &Token| topology.point_names().find(|name| token.is(name)).map(String::from);
    let (tokens, mut answers) = (Lines::of(text).statement(line)?, Answers::new());
    let is_message = |token: &Token| words.messages.iter().any(|term| token.is(term.name));
    let (kind, terms, rest) = match &tokens[..] {
        [_, sign, to, link, rest @ ..] if sign.is("->") => {
            let has_link = !is_message(link) && rest.first().is_some_and(is_message);
            answers.push(("to".into(), point(to)?));
            answers.extend(has_link.then(|| ("link".into(), link.text.clone())));
            ("Message", &words.messages, &tokens[3 + usize::from(has_link)..])
        }
        [_, sign, rest @ ..] if sign.is("reports") => ("Report", &words.reports, rest),
        [_, sign, rest @ ..] if sign.is(":") => ("Command", &words.commands, rest),
        _ => return None,
    };
    // A menu cannot hold the name of a loop's value.
    if tokens[..tokens.len() - rest.len()].iter().any(|token| token.text.contains('$')) {
        return None;
    }
    let (name, mut rest) = rest.split_first()?;
    let term = terms.iter().find(|term| name.is(term.name))?;
    answers.extend(
        [("kind", kind), ("from", &point(&tokens[0])?), ("term", term.name)].map(|(a, b)| (a.into(), b.into())),
    );
    let mut reader = Reader { answers, term, params: &term.params, prefix: FIELD.into(), parts: 0, others: Vec::new() };
    while !rest.is_empty() {
        rest = &rest[reader.take(rest, kind == "Command")..];
    }
    // The form writes what it keeps last, where a field would become the last part's.
    let has_stray_field = reader.parts > 0 && reader.others.iter().any(|token| token.is("="));
    if has_stray_field || reader.parts < tokens.iter().filter(|token| token.is("+")).count() {
        return None;
    }
    reader.answers.push((REST.into(), source(&reader.others)));
    Some(reader.answers)
}

struct Reader<'a> {
    answers: Answers,
    term: &'a Term,
    /// Those of the message, or of the part that is being read, and how their keys begin.
    params: &'a [Param],
    prefix: String,
    parts: usize,
    /// What the form has no box for, and must keep.
    others: Vec<Token>,
}

impl Reader<'_> {
    fn has(&self, key: &str) -> bool {
        self.answers.iter().any(|(own, _)| own == key)
    }

    /// Returns how many tokens it has taken, which is at least one.
    fn take(&mut self, tokens: &[Token], is_command: bool) -> usize {
        let key_of = |param: &Param| format!("{}{}", self.prefix, param.name);
        let count = tokens[0].text.strip_prefix('x').filter(|it| it.starts_with('$') || it.parse::<u64>().is_ok());
        let count = count.or(tokens[0].is("once").then_some("1")).filter(|_| tokens[0].kind == TokenKind::Word);
        let (key, value, taken) = match tokens {
            [name, sign, value, ..] if sign.is("=") => {
                let key = self.params.iter().find(|param| name.is(param.name)).map(key_of);
                (key.filter(|key| !self.has(key)), value.text.as_str(), 3)
            }
            [sign, name, ..] if sign.is("+") => return self.begin_part(name),
            // The form tells a window from a deadline by its dots, which a name does not show.
            [word, time, ..] if word.is("after") && !time.text.contains("..") => (None, "", 2),
            [word, time, ..] if word.is("after") || word.is("within") => (Some("time".into()), &*time.text, 2),
            [word, name, ..] if word.is("as") => (Some("as".into()), &*name.text, 2),
            [word, _, ..] if word.is("since") => (None, "", 2),
            [word, ..] if word.is("eventually") || word.is("optional") => (None, "", 1),
            _ if count.is_some() => {
                let key = if is_command { format!("{FIELD}{}", Param::COUNT) } else { "copies".into() };
                (Some(key), count.unwrap_or_default(), 1)
            }
            _ => {
                let mut bare = self.params.iter().filter(|param| param.bare).map(key_of);
                (bare.find(|key| !self.has(key)), &*tokens[0].text, 1)
            }
        };
        match key {
            Some(key) => self.answers.push((key, value.into())),
            None => self.others.extend_from_slice(&tokens[..taken]),
        }
        taken
    }

    fn begin_part(&mut self, name: &Token) -> usize {
        let parts =
            self.term.params.iter().find_map(|it| if let Kind::Parts(terms) = it.kind { Some(terms()) } else { None });
        if let Some(part) = parts.unwrap_or_default().iter().find(|term| name.is(term.name)) {
            self.parts += 1;
            self.answers.push((format!("{PART}{}", self.parts), part.name.into()));
            (self.params, self.prefix) = (&part.params, format!("{FIELD}{}.", self.parts));
        }
        2
    }
}
