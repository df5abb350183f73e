//! Reading the tokens of one statement from left to right.

use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::parse_number;
use ss7lab_view::Diagnostic;
use ss7lab_wire::time::Duration;

use super::lexer::{Token, TokenKind};
use crate::error::{Place, Result};

#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    rest: &'a [Token],
    end: Place,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(tokens: &'a [Token]) -> Self {
        Self { rest: tokens, end: tokens.last().map_or(Place::default(), |last| last.place.after()) }
    }

    /// Past the statement's keyword.
    pub(crate) fn after_keyword(tokens: &'a [Token]) -> Self {
        Self { rest: tokens.get(1..).unwrap_or_default(), ..Self::new(tokens) }
    }

    pub(crate) fn rest(&self) -> &'a [Token] {
        self.rest
    }

    pub(crate) fn peek(&self) -> Option<&'a Token> {
        self.rest.first()
    }

    /// Whether a `name=value` is next.
    pub(crate) fn at_assignment(&self) -> bool {
        self.rest.get(1).is_some_and(|sign| sign.is("="))
    }

    pub(crate) fn place(&self) -> Place {
        self.peek().map_or(self.end, |token| token.place)
    }

    pub(crate) fn skip(&mut self) {
        self.rest = self.rest.get(1..).unwrap_or_default();
    }

    /// Passes this keyword or sign if it is next.
    pub(crate) fn take(&mut self, word: &str) -> bool {
        let found = self.peek().is_some_and(|token| token.is(word));
        if found {
            self.skip();
        }
        found
    }

    /// `example` shows the whole statement done right.
    pub(crate) fn expected(&self, what: &str, example: &str) -> Diagnostic {
        let found = self.peek().map_or(String::new(), |token| format!(", not `{}`", token.text));
        self.place().error(format!("expected {what}{found}"), format!("write it like `{example}`"))
    }

    pub(crate) fn expect(&mut self, word: &str, example: &str) -> Result<()> {
        if self.take(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"), example)) }
    }

    /// Reads the next token by `read`.
    pub(crate) fn read<T>(
        &mut self,
        what: &str,
        example: &str,
        read: impl FnOnce(&'a Token) -> Option<T>,
    ) -> Result<T> {
        let value = self.peek().filter(|token| token.kind != TokenKind::Sign).and_then(read);
        let value = value.ok_or_else(|| self.expected(what, example))?;
        self.skip();
        Ok(value)
    }

    /// A word, or a text in quotes.
    pub(crate) fn value(&mut self, what: &str, example: &str) -> Result<&'a Token> {
        self.read(what, example, Some)
    }

    pub(crate) fn text(&mut self, example: &str) -> Result<String> {
        self.read("a text in quotes", example, |token| (token.kind == TokenKind::Text).then(|| token.text.clone()))
    }

    pub(crate) fn number(&mut self, example: &str) -> Result<u64> {
        self.read("a number", example, |token| parse_number(&token.text))
    }

    pub(crate) fn duration(&mut self, example: &str) -> Result<Duration> {
        self.read("a duration with its unit", example, |token| Duration::parse(&token.text))
    }

    pub(crate) fn point(&mut self, topology: &Topology, example: &str) -> Result<usize> {
        let token = self.value("a signalling point", example)?;
        topology.point(&token.text).ok_or_else(|| token.place.unknown("point", &token.text, topology.point_names()))
    }

    /// The one of `known` that the next word names.
    pub(crate) fn choose<T>(
        &mut self,
        what: &str,
        example: &str,
        known: impl IntoIterator<Item = T> + Clone,
        name: impl Fn(&T) -> &'static str,
    ) -> Result<T> {
        let token = self.value(&format!("a {what}"), example)?;
        let found = known.clone().into_iter().find(|it| name(it).eq_ignore_ascii_case(&token.text));
        found.ok_or_else(|| token.place.unknown(what, &token.text, known.into_iter().map(|it| name(&it))))
    }

    pub(crate) fn finish(&self) -> Result<()> {
        match self.peek() {
            Some(extra) => Err(extra.place.mendable(
                format!("`{}` does not belong here", extra.text),
                "remove it, or put `#` before it to make it a comment",
                &extra.text,
                "",
            )),
            None => Ok(()),
        }
    }
}
