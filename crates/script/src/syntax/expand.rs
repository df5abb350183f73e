//! `for` and `variant`: the statements that stand for several copies of the card's text.

use ss7lab_sim::value::parse_number;

use super::{Cursor, Statement, Token, TokenKind, tokens_of_line};
use crate::error::{Place, Result};
use crate::limits;

const FOR: &str = "for s in SIO, SIN { ... }";

pub(crate) fn too_many_steps(place: Place) -> ss7lab_view::Diagnostic {
    place.error(format!("the card has more steps than the limit of {}", limits::STEPS), "repeat less, or use `xN`")
}

/// Replaces each `for` by a copy of its block for each value.
pub(crate) fn unroll(statements: Vec<Statement>) -> Result<Vec<Statement>> {
    Unroller { lines: 0, bytes: 0 }.unroll(statements)
}

/// The steps are counted exactly when they are compiled. This only stops loops that could exhaust the lab before then.
struct Unroller {
    /// The statements with nothing inside them, and the rounds of a loop that gave none.
    lines: usize,
    bytes: usize,
}

impl Unroller {
    /// With as many again for the lines that are not steps.
    const MOST_LINES: usize = 2 * limits::STEPS;

    fn unroll(&mut self, statements: Vec<Statement>) -> Result<Vec<Statement>> {
        let mut unrolled = Vec::new();
        for mut statement in statements {
            let (place, before) = (statement.place(), self.lines);
            if statement.is("for") {
                let (name, values) = loop_values(&statement)?;
                for value in values {
                    let (before, block) = (self.lines, self.substitute(&statement.blocks[0], &name, &value)?);
                    unrolled.extend(self.unroll(block)?);
                    self.count_if_empty(before, place)?;
                }
            } else {
                statement.blocks =
                    statement.blocks.into_iter().map(|block| self.unroll(block)).collect::<Result<_>>()?;
                unrolled.push(statement);
            }
            self.count_if_empty(before, place)?;
        }
        Ok(unrolled)
    }

    /// Counts a line, unless some have been counted since there were `before`.
    fn count_if_empty(&mut self, before: usize, place: Place) -> Result<()> {
        self.lines = self.lines.max(before + 1);
        if self.lines > Self::MOST_LINES { Err(too_many_steps(place)) } else { Ok(()) }
    }

    fn spend(&mut self, bytes: usize, place: Place) -> Result<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes <= limits::UNROLLED_BYTES {
            return Ok(());
        }
        let message = format!("the card's loops copy more than the limit of {} bytes", limits::UNROLLED_BYTES);
        Err(place.error(message, "use `repeat` or `xN` in place of `for`, or shorten the lines"))
    }

    fn substitute(&mut self, block: &[Statement], name: &str, value: &str) -> Result<Vec<Statement>> {
        let mut copy = Vec::new();
        for statement in block {
            let mut tokens = Vec::new();
            for token in &statement.tokens {
                let growth = token.text.matches('$').count().saturating_mul(value.len());
                self.spend(token.text.len().saturating_add(growth), token.place)?;
                let text = replace_variable(&token.text, name, value);
                if token.kind == TokenKind::Word && text != token.text {
                    // A value in quotes may be several tokens, such as a message with a field.
                    let parts = tokens_of_line(token.place.line, &text)?;
                    tokens.extend(parts.into_iter().map(|part| Token { place: token.place, ..part }));
                } else {
                    tokens.push(Token { text, ..token.clone() });
                }
            }
            self.spend(statement.blocks.len(), statement.place())?;
            let blocks =
                statement.blocks.iter().map(|block| self.substitute(block, name, value)).collect::<Result<_>>()?;
            copy.extend((!tokens.is_empty()).then_some(Statement { tokens, blocks }));
        }
        Ok(copy)
    }
}

fn loop_values(statement: &Statement) -> Result<(String, Vec<String>)> {
    let mut cursor = Cursor::after_keyword(&statement.tokens);
    let name = cursor.value("a name for the values", FOR)?.text.trim_start_matches('$').to_owned();
    cursor.expect("in", FOR)?;
    let mut values = Vec::new();
    loop {
        let value = cursor.value("a value", FOR)?;
        match value.text.split_once("..").and_then(|(low, high)| parse_number(low).zip(parse_number(high))) {
            Some((low, high))
                if high.saturating_sub(low).saturating_add(values.len() as u64) > limits::STEPS as u64 =>
            {
                return Err(too_many_steps(value.place));
            }
            Some((low, high)) => values.extend((low..=high).map(|number| number.to_string())),
            None if is_computed_range(value) => {
                let cure = "use `repeat $(...)`, `xN`, or a range of plain numbers";
                return Err(value.place.error("the ends of a loop's range cannot come from settings", cure));
            }
            None => values.push(value.text.clone()),
        }
        if !cursor.take(",") {
            break;
        }
    }
    if cursor.peek().is_some() || statement.blocks.is_empty() {
        return Err(cursor.expected("`,` or `{`", FOR));
    }
    Ok((name, values))
}

/// Loops are unrolled before the settings are known, so this would pass for one value.
fn is_computed_range(token: &Token) -> bool {
    let is_half_a_number = |(low, high)| parse_number(low).or(parse_number(high)).is_some();
    token.kind == TokenKind::Word
        && token.text.contains('$')
        && (token.text.split_once("..").is_some_and(is_half_a_number) || token.text.contains("..$("))
}

fn replace_variable(text: &str, name: &str, value: &str) -> String {
    let mut parts = text.split('$');
    let mut replaced = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (found, rest) = part.split_at(part.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(part.len()));
        replaced.extend(if found.eq_ignore_ascii_case(name) { [value, rest] } else { ["$", part] });
    }
    replaced
}

/// The card with one variant's block in place and the others left out.
pub(crate) struct Rerun<'a> {
    pub name: Option<String>,
    pub statements: Vec<&'a Statement>,
}

pub(crate) fn reruns(statements: &[Statement]) -> Result<Vec<Rerun<'_>>> {
    const EXAMPLE: &str = "variant \"B stops\" { ... }";
    fn shared(statements: &[Statement]) -> impl Iterator<Item = &Statement> {
        statements.iter().filter(|statement| !statement.is("variant"))
    }
    let mut all = Vec::new();
    for (at, variant) in statements.iter().enumerate().filter(|(_, statement)| statement.is("variant")) {
        let mut cursor = Cursor::after_keyword(&variant.tokens);
        let name = &cursor.value("the variant's name", EXAMPLE)?.text;
        let block = variant.blocks.first().ok_or_else(|| cursor.expected("`{`", EXAMPLE))?;
        cursor.finish()?;
        for inner in reruns(block)? {
            if all.len() >= limits::VARIANTS {
                let message = format!("the card has more variants than the limit of {}", limits::VARIANTS);
                return Err(variant.place().error(message, "split the card"));
            }
            all.push(Rerun {
                name: Some(inner.name.map_or(name.clone(), |inner| format!("{name}, {inner}"))),
                statements: shared(&statements[..at])
                    .chain(inner.statements)
                    .chain(shared(&statements[at..]))
                    .collect(),
            });
        }
    }
    if all.is_empty() {
        all.push(Rerun { name: None, statements: statements.iter().collect() });
    }
    Ok(all)
}
