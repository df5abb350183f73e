//! What may be typed next, for an editor.

use ss7lab_sim::LEVELS;
use ss7lab_sim::level::{About, Level, Param, Term};
use ss7lab_sim::setup::Role;
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::Kind;
use ss7lab_view::{Completion, Completions};

use crate::compile::{Catalogue, FAULTS, KEYWORDS, MODIFIERS, read_topology};
use crate::syntax::{Statement, Token, tokens_of_line};

/// `before` is the card's text up to the caret.
pub fn complete(before: &str, catalogue: &dyn Catalogue) -> Completions {
    let line = before.rsplit(['\n', '{', '}']).next().unwrap_or_default();
    let settled = line.trim_end_matches(|c: char| c.is_alphanumeric() || "-._".contains(c));
    let level = declared_level(before).unwrap_or(LEVELS[0]);
    let context = Context { level, topology: declared_topology(level, before), catalogue };
    let choices = match tokens_of_line(0, settled) {
        Ok(tokens) if !settled.contains('#') => context.choices(&tokens),
        _ => Vec::new(),
    };
    Completions { replace: line[settled.len()..].chars().count() as u32, choices }
}

/// The text so far need not parse, so look at each line alone.
pub(crate) fn declared_level(text: &str) -> Option<&'static dyn Level> {
    let tokens =
        text.lines().filter_map(|line| tokens_of_line(0, line).ok()).find(|it| it.len() == 2 && it[0].is("level"))?;
    ss7lab_sim::level_named(&tokens[1].text).ok()
}

/// That of the declarations so far, or the level's own while those are unfinished.
pub(crate) fn declared_topology(level: &dyn Level, text: &str) -> Topology {
    let settled = text
        .rsplit_once('\n')
        .map_or("", |(settled, _)| settled)
        .lines()
        .filter_map(|line| tokens_of_line(0, line).ok());
    let statements: Vec<_> =
        settled.filter(|it| !it.is_empty()).map(|tokens| Statement { tokens, blocks: Vec::new() }).collect();
    read_topology(level, &Vec::from_iter(&statements)).or_else(|_| level.topology(&[])).unwrap_or_default()
}

fn offer<T: Into<String>, H: Into<String>>(choices: impl IntoIterator<Item = (T, H)>) -> Vec<Completion> {
    choices.into_iter().map(|(text, help)| Completion { text: text.into(), help: help.into() }).collect()
}

struct Context<'a> {
    level: &'static dyn Level,
    topology: Topology,
    catalogue: &'a dyn Catalogue,
}

impl Context<'_> {
    fn choices(&self, tokens: &[Token]) -> Vec<Completion> {
        let vocabulary = self.level.vocabulary();
        let points = || offer(self.topology.point_names().map(|name| (name, "A signalling point.")));
        let takes_point =
            |first: &Token| ["check", "set", "assume", "role", "needs", "quiet", "line"].iter().any(|it| first.is(it));
        if let Some(at) = tokens.iter().rposition(|token| token.is("+")) {
            let mut params = vocabulary.messages.iter().flat_map(|term| &term.params);
            let parts = params.find_map(|param| if let Kind::Parts(terms) = param.kind { Some(terms()) } else { None });
            return self.term(parts.unwrap_or_default(), &tokens[at + 1..], &[]);
        }
        match tokens {
            [] => [
                points(),
                offer(KEYWORDS),
                self.term(&vocabulary.actions, &[], &[]),
                self.term(&vocabulary.declarations, &[], &[]),
            ]
            .concat(),
            [first, ..] if vocabulary.actions.iter().any(|term| first.is(term.name)) => {
                self.term(&vocabulary.actions, tokens, &[])
            }
            [first, ..] if vocabulary.declarations.iter().any(|term| first.is(term.name)) => {
                self.term(&vocabulary.declarations, tokens, &[])
            }
            [_, reports, rest @ ..] if reports.is("reports") => self.term(&vocabulary.reports, rest, &MODIFIERS),
            [.., arrow] if arrow.is("->") => points(),
            [first] if takes_point(first) => points(),
            [first] if first.is("level") => offer(LEVELS.iter().map(|level| (level.name(), ""))),
            [first, rest @ ..] if first.is("given") => self.term(&vocabulary.givens, rest, &[]),
            [first, ..] if first.is("catches") => {
                offer(self.catalogue.defects().iter().map(|it| (it.name, it.description)))
            }
            [first, _] if first.is("role") => offer(Role::ALL.map(|role| (role.name(), ""))),
            [first, .., colon] if first.is("line") && colon.is(":") => offer(FAULTS),
            [first, _, rest @ ..] if first.is("check") => {
                let about = match rest.first() {
                    Some(sign) if sign.is("=") => About::Network,
                    Some(sign) if sign.is("->") => About::Pair,
                    Some(link) if link.text.starts_with(char::is_numeric) => About::Link,
                    _ => About::Point,
                };
                let params = vocabulary.readings.iter().filter(|(it, _)| *it == about).map(|(_, param)| *param);
                self.fields(&params.collect::<Vec<_>>(), tokens)
            }
            [first, rest @ ..] if first.is("if") || (first.is("set") || first.is("assume")) && !rest.is_empty() => {
                let params = vocabulary.settings.iter().map(|it| Param::new(it.name, it.kind, it.help));
                self.fields(&params.collect::<Vec<_>>(), tokens)
            }
            [_, colon, rest @ ..] if colon.is(":") => self.term(&vocabulary.commands, rest, &[]),
            [_, arrow, _, rest @ ..] if arrow.is("->") => self.term(&vocabulary.messages, rest, &MODIFIERS),
            _ => Vec::new(),
        }
    }

    fn term(&self, terms: &[Term], tokens: &[Token], modifiers: &[(&'static str, &'static str)]) -> Vec<Completion> {
        match terms.iter().find(|term| tokens.iter().any(|token| token.is(term.name))) {
            None => offer(terms.iter().map(|term| (term.name, term.help))),
            Some(term) if tokens.last().is_some_and(|last| last.is("=")) => self.fields(&term.params, tokens),
            Some(term) => [self.fields(&term.params, tokens), offer(modifiers.iter().copied())].concat(),
        }
    }

    fn fields(&self, params: &[Param], tokens: &[Token]) -> Vec<Completion> {
        if let [.., name, sign] = tokens
            && sign.is("=")
        {
            let param = params.iter().filter(|param| name.is(param.name));
            return offer(param.flat_map(|param| param.kind.choices(&self.topology)).map(|choice| (choice, "")));
        }
        let unused = params.iter().filter(|param| !tokens.iter().any(|token| token.is(param.name)));
        offer(unused.map(|param| (format!("{}=", param.name), param.help)))
    }
}
