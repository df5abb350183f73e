//! Changing a card's text a statement at a time. All else in it, mistakes too, stays as it was typed.

use std::ops::Range;

use ss7lab_sim::LEVELS;

use crate::compile::{is_heading, is_staging};
use crate::complete::declared_level;
use crate::syntax::{Statement, Token, source, tokens_of_line};

/// Lines count from 1, as the editor shows them.
pub struct Lines(Vec<String>);

fn tokens(line: &str) -> Vec<Token> {
    tokens_of_line(0, line).unwrap_or_default()
}

fn indent(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

impl Lines {
    /// Any text will do, since it is not checked.
    pub fn of(text: &str) -> Self {
        Self(text.lines().map(Into::into).collect())
    }

    /// Every line ends in a line feed, whatever it ended in before.
    pub fn text(&self) -> String {
        self.0.join("\n") + "\n"
    }

    /// With the lines that go on with it. `None` if it has no statement, or opens or closes a block.
    fn span(&self, line: u32) -> Option<Range<usize>> {
        let at = (line as usize).checked_sub(1)?;
        let own = tokens(self.0.get(at)?);
        let goes_on = |line: &&String| line.trim_start().starts_with('+');
        let is_plain = !own.is_empty() && !own.iter().any(|it| it.is("{") || it.is("}")) && !goes_on(&&self.0[at]);
        is_plain.then(|| at..at + 1 + self.0[at + 1..].iter().take_while(goes_on).count())
    }

    pub(super) fn statement(&self, line: u32) -> Option<Vec<Token>> {
        Some(self.0[self.span(line)?].iter().flat_map(|line| tokens(line)).collect())
    }

    /// The lines up to the last of the heading and the staging at the top.
    pub(super) fn stage_len(&self) -> usize {
        let level = declared_level(&self.text()).unwrap_or(LEVELS[0]);
        let statements =
            self.0.iter().enumerate().map(|(at, line)| (at, tokens(line))).filter(|(_, it)| !it.is_empty());
        let sets_stage = |(_, tokens): &(usize, Vec<Token>)| {
            let statement = Statement { tokens: tokens.clone(), blocks: Vec::new() };
            is_heading(&statement) || is_staging(level, &statement)
        };
        statements.take_while(sets_stage).last().map_or(0, |(at, _)| at + 1)
    }

    /// Whether nothing but comments follows this statement.
    pub fn is_last(&self, line: u32) -> bool {
        self.span(line).is_some_and(|span| self.0[span.end..].iter().all(|line| tokens(line).is_empty()))
    }

    /// Puts `statement` after that of line `after`, or else last, but never above the staging. Returns its line.
    pub fn insert(&mut self, after: Option<u32>, statement: &str) -> u32 {
        let end_of = |line: u32| self.span(line).map_or(line as usize, |span| span.end);
        let at = after.map_or(self.0.len(), end_of).max(self.stage_len()).min(self.0.len());
        let above = after.and_then(|line| self.0.get((line as usize).checked_sub(1)?)).map_or("", String::as_str);
        let deeper = if above.trim_end().ends_with('{') { "  " } else { "" };
        self.0.insert(at, format!("{}{deeper}{statement}", indent(above)));
        at as u32 + 1
    }

    /// Keeps its indent, and the comment of its first line.
    pub fn replace(&mut self, line: u32, statement: &str) -> Option<()> {
        let span = self.span(line)?;
        let first = &self.0[span.start];
        let end = tokens(first).last()?.place.after().column as usize - 1;
        let changed = format!("{}{statement}{}", indent(first), String::from_iter(first.chars().skip(end)));
        self.0.splice(span, [changed]);
        Some(())
    }

    /// Takes out the statement of this line, with its `+` lines. `None` if the line has none, or has a brace.
    pub fn remove(&mut self, line: u32) -> Option<()> {
        self.0.drain(self.span(line)?);
        Some(())
    }

    /// Changes its place with the statement before or after it in its block, and returns its new line.
    pub fn shift(&mut self, line: u32, is_down: bool) -> Option<u32> {
        let own = self.span(line)?;
        let begins_one = |at: &usize| tokens(&self.0[*at]).first().is_some_and(|it| !it.text.starts_with('+'));
        let other = match is_down {
            true => (own.end..self.0.len()).find(begins_one),
            false => (self.stage_len()..own.start).rfind(begins_one),
        };
        let other = self.span(other? as u32 + 1)?;
        let moved = Vec::from_iter(self.0.drain(own.clone()));
        let at = if is_down { other.end - moved.len() } else { other.start };
        self.0.splice(at..at, moved);
        Some(at as u32 + 1)
    }

    /// With `None`, the point is left to its default.
    pub fn set_role(&mut self, point: &str, role: Option<&str>) {
        let is_own = |line: &String| matches!(&tokens(line)[..], [word, name, _] if word.is("role") && name.is(point));
        let first = self.0[..self.stage_len()].iter().position(is_own);
        self.0.retain(|line| !is_own(line));
        let at = first.unwrap_or(self.stage_len());
        self.0.splice(at..at, role.map(|role| format!("role {point} {role}")));
    }

    /// With `None`, the setting is taken out of the lines that give it to this point by name.
    pub fn set_setting(&mut self, point: &str, name: &str, value: Option<&str>) {
        for line in (1..=self.0.len() as u32).rev() {
            let Some(mut words) = self.statement(line).filter(|it| it.len() > 2 && it[0].is("set") && it[1].is(point))
            else {
                continue;
            };
            let Some(at) = words.windows(3).position(|it| it[0].is(name) && it[1].is("=")) else { continue };
            words.drain(at..at + 3);
            if words.len() > 2 {
                self.replace(line, &source(&words))
            } else {
                self.remove(line)
            };
        }
        let at = self.stage_len();
        self.0.splice(at..at, value.map(|value| format!("set {point} {name}={}", super::form::token(value))));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CARD: &str =
        "card t \"T\"\nlevel tcap\n\nB -> A BEGIN  # first\n  + invoke\nrepeat 2 {\n  wait 1s\n}\nwait 2s\n";

    fn changed(change: impl FnOnce(&mut Lines)) -> String {
        let mut lines = Lines::of(CARD);
        change(&mut lines);
        lines.text().replace("card t \"T\"\nlevel tcap\n", "")
    }

    #[test]
    fn a_statement_is_changed_with_the_lines_that_go_on_with_it() {
        assert_eq!(changed(|it| it.remove(4).unwrap()), "\nrepeat 2 {\n  wait 1s\n}\nwait 2s\n");
        assert!(changed(|it| it.replace(4, "B -> A UNI").unwrap()).starts_with("\nB -> A UNI  # first\nrepeat"));
        assert!(changed(|it| assert_eq!(it.insert(Some(4), "x"), 6)).contains("+ invoke\nx\nrepeat"));
        assert!(changed(|it| assert_eq!(it.insert(Some(7), "x"), 8)).contains("  wait 1s\n  x\n}"));
    }

    #[test]
    fn nothing_moves_out_of_its_block_or_above_the_staging() {
        for (line, is_down) in
            [(4, false), (4, true), (7, true), (7, false), (9, true), (6, true), (0, true), (99, false)]
        {
            assert_eq!(Lines::of(CARD).shift(line, is_down), None, "{line}");
        }
        let mut lines = Lines::of("level tcap\nB -> A BEGIN\n+ invoke\n# why\nwait 1s\n");
        assert_eq!(lines.shift(2, true), Some(4));
        assert_eq!(lines.text(), "level tcap\n# why\nwait 1s\nB -> A BEGIN\n+ invoke\n");
    }

    #[test]
    fn a_role_or_a_setting_is_written_once() {
        let mut lines = Lines::of("level 2\nrole A script\nset A mtp2.t1=41s mtp2.t2=6s\nwait 1s\n");
        lines.set_role("A", None);
        lines.set_role("B", Some("stack"));
        ["7s", "8s"].into_iter().for_each(|value| lines.set_setting("A", "mtp2.t2", Some(value)));
        assert_eq!(lines.text(), "level 2\nset A mtp2.t1=41s\nrole B stack\nset A mtp2.t2=8s\nwait 1s\n");
    }
}
