//! Elements as people write them: `SEQUENCE { INTEGER 5, [0] 'text', [1] 0x0a0b }`.
//!
//! Any octets can be shown, and what is shown reads back as the same octets.

use super::{Class, DEEPEST, Element, Form, GREATEST_CODE, LONGEST, Oid, Reader, Tag, integer};
use crate::{bcd, hex};

const TYPES: [(&str, u8); 11] = [
    ("BOOLEAN", 0x01),
    ("INTEGER", 0x02),
    ("BITS", 0x03),
    ("OCTETS", 0x04),
    ("NULL", 0x05),
    ("OID", 0x06),
    ("ENUMERATED", 0x0a),
    ("IA5", 0x16),
    ("EXTERNAL", 0x28),
    ("SEQUENCE", 0x30),
    ("SET", 0x31),
];
const SIGNS: [char; 5] = ['{', '}', '[', ']', ','];
const QUOTES: [char; 3] = ['\'', '‘', '’'];

pub(super) fn type_name(tag: Tag) -> Option<&'static str> {
    TYPES.iter().find(|(_, octet)| Tag::of(*octet) == tag).map(|(name, _)| *name)
}

/// Why a text is not an element in the notation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{expected} is needed at character {place}, not {found}")]
pub struct NotationError {
    /// From 1.
    pub place: usize,
    pub expected: String,
    pub found: String,
}

/// Reads elements with commas between them, or plain hex.
pub fn parse(text: &str) -> Result<Vec<u8>, NotationError> {
    if let Ok(octets) = hex::parse(text) {
        return Ok(octets);
    }
    let mut parser = Parser { text, rest: text.trim_start() };
    let octets = parser.list(0)?;
    if parser.rest.is_empty() { Ok(octets) } else { Err(parser.needs("a comma")) }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Parser<'a> {
    /// A sign, a quoted text or a word. Empty at the end.
    fn peek(&self) -> &'a str {
        let end = match self.rest.chars().next() {
            Some(sign) if SIGNS.contains(&sign) => Some(1),
            Some(quote) if QUOTES.contains(&quote) => {
                self.rest.match_indices(QUOTES).nth(1).map(|(at, quote)| at + quote.len())
            }
            _ => self.rest.find(|c: char| c.is_whitespace() || SIGNS.contains(&c)),
        };
        &self.rest[..end.unwrap_or(self.rest.len())]
    }

    fn take<T>(&mut self, read: impl FnOnce(&'a str) -> Option<T>) -> Option<T> {
        let token = self.peek();
        read(token).inspect(|_| self.rest = self.rest[token.len()..].trim_start())
    }

    fn eat(&mut self, word: &str) -> bool {
        self.take(|token| token.eq_ignore_ascii_case(word).then_some(())).is_some()
    }

    fn need<T>(&mut self, expected: &str, read: impl FnOnce(&'a str) -> Option<T>) -> Result<T, NotationError> {
        self.take(read).ok_or_else(|| self.needs(expected))
    }

    fn needs(&self, expected: &str) -> NotationError {
        NotationError {
            place: self.text[..self.text.len() - self.rest.len()].chars().count() + 1,
            expected: expected.into(),
            found: if self.rest.is_empty() { "the end".into() } else { format!("`{}`", self.peek()) },
        }
    }

    fn list(&mut self, depth: usize) -> Result<Vec<u8>, NotationError> {
        let mut out = Vec::new();
        while !matches!(self.peek(), "" | "}") {
            self.element(depth, &mut out)?;
            if out.len() > LONGEST {
                return Err(self.needs(&format!("an end within {LONGEST} octets")));
            } else if !self.eat(",") {
                break;
            }
        }
        Ok(out)
    }

    fn element(&mut self, depth: usize, out: &mut Vec<u8>) -> Result<(), NotationError> {
        if let Some(raw) = self.take(read_hex) {
            out.extend(raw);
            return Ok(());
        }
        let mut tag = self.tag()?;
        let form = Form::ALL.into_iter().find(|&form| self.eat(Form::NAMES[form as usize])).unwrap_or_default();
        let contents = if self.peek() == "{" || tag.constructor || form == Form::Indefinite {
            if depth >= DEEPEST {
                return Err(self.needs(&format!("nesting of no more than {DEEPEST}")));
            }
            tag.constructor = true;
            self.need("`{`", |token| (token == "{").then_some(()))?;
            let contents = self.list(depth + 1)?;
            self.need("a comma or `}`", |token| (token == "}").then_some(()))?;
            contents
        } else {
            self.primitive()?
        };
        form.write(tag, &contents, out);
        Ok(())
    }

    fn tag(&mut self) -> Result<Tag, NotationError> {
        if !self.eat("[") {
            let named = |token: &str| TYPES.iter().find(|(name, _)| name.eq_ignore_ascii_case(token));
            let expected = format!("hex, a tag such as [0], or one of {}", TYPES.map(|(name, _)| name).join(", "));
            return self.need(&expected, named).map(|(_, octet)| Tag::of(*octet));
        }
        let class = Class::ALL.into_iter().find(|class| self.eat(class.name())).unwrap_or(Class::Context);
        let expected = format!("a tag code from 0 to {GREATEST_CODE}");
        let code = self.need(&expected, |token| token.parse().ok().filter(|&code| code <= GREATEST_CODE))?;
        self.need("`]`", |token| (token == "]").then_some(()))?;
        Ok(Tag { class, constructor: false, code })
    }

    fn primitive(&mut self) -> Result<Vec<u8>, NotationError> {
        if matches!(self.peek(), "" | "," | "}") {
            Ok(Vec::new())
        } else if self.eat("digits") {
            self.need("a string of digits", |token| bcd::pack(token).filter(|_| !token.is_empty()))
        } else if self.eat("fill") {
            let count = |token: &str| token.parse().ok().filter(|&count: &usize| count <= LONGEST);
            Ok((0..self.need(&format!("a count up to {LONGEST}"), count)?).map(|at| at as u8).collect())
        } else {
            self.need("a number, 'text', 0x and hex, an identifier such as 1.2.3, digits, fill or {", read_value)
        }
    }
}

fn read_hex(token: &str) -> Option<Vec<u8>> {
    hex::parse(token).ok().filter(|_| token.starts_with("0x") || token.starts_with("0X"))
}

fn read_value(token: &str) -> Option<Vec<u8>> {
    let text = || Some(token.strip_prefix(QUOTES)?.strip_suffix(QUOTES)?.as_bytes().to_vec());
    let truth = || token.to_lowercase().parse().ok().map(|truth: bool| vec![if truth { 0xff } else { 0 }]);
    let oid = || Oid::parse(token).map(|oid| oid.contents().to_vec());
    read_hex(token).or_else(text).or_else(truth).or_else(oid).or_else(|| token.parse().ok().map(integer))
}

/// What is damaged, or is encoded in a way that the notation has no word for, is shown as hex.
pub fn show(octets: &[u8]) -> String {
    list(Reader::new(octets), 0)
}

fn list(mut reader: Reader<'_>, depth: usize) -> String {
    let mut parts = Vec::new();
    while let (rest, Some(read)) = (reader.rest(), reader.next()) {
        let shown = read.and_then(Element::intact).ok().and_then(|element| one(&element, depth));
        parts.push(shown.unwrap_or_else(|| format!("0x{}", hex::plain(&rest[..rest.len() - reader.rest().len()]))));
    }
    parts.join(", ")
}

fn one(element: &Element<'_>, depth: usize) -> Option<String> {
    let Element { tag, form, contents, .. } = *element;
    let mut again = Vec::new();
    form.write(tag, contents, &mut again);
    if again != element.octets || tag.constructor && depth >= DEEPEST {
        return None;
    }
    let form = if form == Form::Shortest { "" } else { Form::NAMES[form as usize] };
    let value = match tag.constructor {
        true if contents.is_empty() => "{ }".into(),
        true => format!("{{ {} }}", list(element.children(), depth + 1)),
        false => value(tag, contents),
    };
    Some([&tag.to_string(), form, &value].into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" "))
}

/// The contents of a primitive element.
pub fn value(tag: Tag, contents: &[u8]) -> String {
    let is_plain = |octet: &u8| (b' '..=b'~').contains(octet) && !b"'\"\\".contains(octet);
    let known = match (tag, contents) {
        (_, []) => Some(String::new()),
        (Tag::BOOLEAN, [truth @ (0 | 0xff)]) => Some((*truth != 0).to_string()),
        (Tag::INTEGER | Tag::ENUMERATED, _) => {
            super::read_integer(contents).filter(|&number| integer(number) == contents).map(|it| it.to_string())
        }
        (Tag::OID, _) => Oid::from_contents(contents).map(|oid| oid.to_string()).filter(|it| Oid::parse(it).is_some()),
        (_, [_, _, _, _, ..]) if contents.iter().enumerate().all(|(at, &octet)| octet == at as u8) => {
            Some(format!("fill {}", contents.len()))
        }
        (_, [_, _, ..]) if contents.iter().all(is_plain) => Some(format!("'{}'", String::from_utf8_lossy(contents))),
        _ => None,
    };
    known.unwrap_or_else(|| format!("0x{}", hex::plain(contents)))
}
