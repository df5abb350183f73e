//! Changing a profile's text a value at a time. Its comments, and any mistakes in it, are kept.

use super::VERSION;
use crate::syntax::{Token, TokenKind, tokens_of_line};

/// A `name=value` as it stands in the text, right or wrong.
pub struct Typed {
    pub key: String,
    pub value: String,
    pub line: u32,
    /// From the name's first column to just past the value.
    pub columns: std::ops::Range<u32>,
}

fn lines(text: &str) -> impl Iterator<Item = Vec<Token>> {
    (1..).zip(text.lines()).filter_map(|(number, line)| tokens_of_line(number, line).ok())
}

/// Every `name=value` in order, unchecked. A line with an open quote gives none.
pub fn typed(text: &str) -> Vec<Typed> {
    let pair = |three: &[Token]| {
        let [key, sign, value] = three else { return None };
        let (line, columns) = (key.place.line, key.place.column..value.place.after().column);
        sign.is("=").then(|| Typed { key: key.text.clone(), value: value.text.clone(), line, columns })
    };
    lines(text).flat_map(|tokens| Vec::from_iter(tokens.windows(3).filter_map(pair))).collect()
}

fn first_line(text: &str) -> Option<Vec<Token>> {
    lines(text).find(|tokens| !tokens.is_empty()).filter(|tokens| tokens[0].is("profile"))
}

/// From the `profile` line. Empty if the text does not begin with one.
pub fn name(text: &str) -> String {
    first_line(text).and_then(|tokens| Some(tokens.get(2)?.text.clone())).unwrap_or_default()
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace(char::is_control, " "))
}

/// Writes the `profile` line afresh with the version that it had, or adds one at the top.
pub fn with_name(text: &str, name: &str) -> String {
    let mut lines: Vec<String> = text.lines().map(Into::into).collect();
    let first = first_line(text);
    let version = first.as_ref().and_then(|tokens| tokens.get(1)).map_or(VERSION.to_string(), |it| it.text.clone());
    let replaced = first.map_or(0..0, |tokens| tokens[0].place.line as usize - 1..tokens[0].place.line as usize);
    lines.splice(replaced, [format!("profile {version} {}", quoted(name))]);
    lines.join("\n") + "\n"
}

/// An empty value takes the setting out.
pub fn with_value(text: &str, key: &str, value: &str) -> String {
    let text = if first_line(text).is_some() { text.to_owned() } else { with_name(text, "") };
    let is_plain =
        |line: &str| matches!(tokens_of_line(0, line).as_deref(), Ok([_, _, it]) if it.kind == TokenKind::Word);
    let written = match value.trim() {
        "" => String::new(),
        value if is_plain(&format!("{key}={value}")) && !value.contains(['#', '\n', '\r']) => format!("{key}={value}"),
        value => format!("{key}={}", quoted(value)),
    };
    let mut lines: Vec<String> = text.lines().map(Into::into).collect();
    match typed(&text).into_iter().rfind(|it| it.key.eq_ignore_ascii_case(key)) {
        Some(Typed { line, columns, .. }) => {
            let at = line as usize - 1;
            let mut letters: Vec<_> = lines[at].chars().collect();
            letters.splice(columns.start as usize - 1..columns.end as usize - 1, written.chars());
            let changed = String::from_iter(letters);
            lines.splice(at..=at, Some(changed).filter(|line| !line.trim().is_empty()));
        }
        None => lines.extend(Some(written).filter(|line| !line.is_empty())),
    }
    lines.join("\n") + "\n"
}
