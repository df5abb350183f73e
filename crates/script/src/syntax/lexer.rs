//! One line to tokens. What word processors do to quotes, dashes, arrows and spaces is undone here.

use ss7lab_wire::time::Duration;
use winnow::combinator::{alt, delimited, not, preceded, repeat};
use winnow::prelude::*;
use winnow::token::{any, none_of, one_of};

use crate::error::{Place, Result};

const DASHES: [char; 6] = ['-', '\u{2010}', '\u{2011}', '–', '—', '−'];
const CURLY_QUOTES: [char; 3] = ['“', '”', '„'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Word,
    /// In quotes.
    Text,
    /// One of `-> : = , { }`.
    Sign,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub text: String,
    pub place: Place,
}

impl Token {
    /// Whether this is the given keyword or sign.
    pub(crate) fn is(&self, word: &str) -> bool {
        self.kind != TokenKind::Text && self.text.eq_ignore_ascii_case(word)
    }
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}' | '\u{1a}' | '\0')
}

fn arrow(input: &mut &str) -> winnow::Result<()> {
    alt(((one_of(DASHES), '>').void(), one_of(['→', '⟶']).void())).parse_next(input)
}

fn text(input: &mut &str) -> winnow::Result<String> {
    let escaped = || preceded('\\', one_of(['"', '\\']));
    let closes = |c| c == '"' || CURLY_QUOTES.contains(&c);
    alt((
        delimited('"', repeat(0.., alt((escaped(), none_of('"')))), '"'),
        delimited(one_of(closes), repeat(0.., alt((escaped(), none_of(closes)))), one_of(closes)),
    ))
    .parse_next(input)
}

fn word(input: &mut &str) -> winnow::Result<String> {
    let belongs = |c: &char| !is_space(*c) && !":=,{}#\"".contains(*c) && !CURLY_QUOTES.contains(c);
    let plain = |c| if DASHES.contains(&c) { '-' } else { c };
    let word: String = repeat(1.., preceded(not(arrow), any.verify(belongs)).map(plain)).parse_next(input)?;
    Ok(word.replace('…', "..").replace('×', "x").replace('µ', "u"))
}

fn token(input: &mut &str) -> winnow::Result<(TokenKind, String)> {
    alt((
        arrow.map(|()| (TokenKind::Sign, "->".to_owned())),
        one_of([':', '=', ',', '{', '}']).map(|sign: char| (TokenKind::Sign, sign.to_string())),
        text.map(|text| (TokenKind::Text, text)),
        word.map(|word| (TokenKind::Word, word)),
    ))
    .parse_next(input)
}

pub(crate) fn tokens_of_line(line: u32, mut rest: &str) -> Result<Vec<Token>> {
    let (mut tokens, mut column): (Vec<Token>, _) = (Vec::new(), 1);
    let width = |before: &str, after: &str| before[..before.len() - after.len()].chars().count() as u32;
    loop {
        let start = rest.trim_start_matches(is_space);
        column += width(rest, start);
        if start.is_empty() || start.starts_with('#') {
            return Ok(tokens);
        }
        rest = start;
        let Ok((kind, text)) = token(&mut rest) else {
            let place = Place { line, column, length: width(start, "") };
            return Err(place.error("this text has no closing quote", "end it with \" on the same line"));
        };
        let next = Token { kind, text, place: Place { line, column, length: width(start, rest) } };
        column += next.place.length;
        let before = tokens.iter().nth_back(1);
        let is_time =
            before.is_some_and(|it| ["wait", "within", "after", "for", "delay", "="].iter().any(|word| it.is(word)));
        match tokens.last_mut() {
            Some(last) if belong_together(last, &next, is_time) => {
                last.text += &next.text;
                last.place.length = column - last.place.column;
            }
            _ => tokens.push(next),
        }
    }
}

/// As in `20 ms` and `1s .. 2s`. Where no time is due, `S` is the name of a point.
fn belong_together(first: &Token, second: &Token, is_time: bool) -> bool {
    let last_part = first.text.rsplit("..").next().unwrap_or_default();
    let is_number = !last_part.is_empty() && last_part.bytes().all(|c| c.is_ascii_digit() || c == b'.');
    let unit = second.text.split("..").next().unwrap_or_default();
    let is_unit = is_time && Duration::is_unit(unit) || unit.eq_ignore_ascii_case("kbit/s");
    (first.kind, second.kind) == (TokenKind::Word, TokenKind::Word)
        && (is_number && is_unit || first.text.ends_with("..") || second.text.starts_with(".."))
}

/// As [`written`], but it can always be read again.
pub(crate) fn source(tokens: &[Token]) -> String {
    let escaped = |token: &Token| match token.kind {
        TokenKind::Text => Token { text: token.text.replace('\\', "\\\\").replace('"', "\\\""), ..token.clone() },
        TokenKind::Word | TokenKind::Sign => token.clone(),
    };
    written(&Vec::from_iter(tokens.iter().map(escaped)))
}

/// Tokens as a tidy line.
pub(crate) fn written(tokens: &[Token]) -> String {
    let mut line = String::new();
    for token in tokens {
        let joins = token.kind == TokenKind::Sign && !token.is("->") || line.ends_with('=');
        if !line.is_empty() && !joins {
            line.push(' ');
        }
        match token.kind {
            TokenKind::Text => line.extend(["\"", &token.text, "\""]),
            TokenKind::Word | TokenKind::Sign => line.push_str(&token.text),
        }
    }
    line
}
