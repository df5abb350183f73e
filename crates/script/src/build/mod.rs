//! Writing a line from the answers to a form. Every menu comes from the level's vocabulary.

mod form;
mod kinds;
mod lines;
mod parameter;
mod read;
mod recital;

use ss7lab_sim::LEVELS;
use ss7lab_view::{Answers, Completion, Draft, PLACE, REPLACE};

use crate::compile::{is_heading, is_staging};
use crate::complete::{declared_level, declared_topology};
use crate::syntax::{Statement, tokens_of_line};
use form::Form;
pub use lines::Lines;
pub use read::answers_of;
pub use recital::recital;

/// How much of a line the menu of places shows.
const PLACE_CHARACTERS: usize = 48;

/// The form for these answers, and `text` with the line that they make. The line is not checked.
pub fn draft(text: &str, answers: &Answers) -> Draft {
    let level = declared_level(text).unwrap_or(LEVELS[0]);
    let topology = declared_topology(level, &format!("{text}\n"));
    let mut form = Form::new(level.vocabulary(), &topology, answers);
    let line = kinds::line(&mut form);
    if let Ok(number) = form.answer(REPLACE).parse() {
        let (mut lines, (inputs, problem)) = (Lines::of(text), form.finish());
        let problem = lines.replace(number, &line).map_or(Some("That line is no longer there.".into()), |()| problem);
        return Draft { inputs, line, number, text: lines.text(), problem, ..Draft::default() };
    }

    let (mut lines, written) = (Lines::of(text), Vec::from_iter(text.lines()));
    let statement = |line: &str| {
        let tokens = tokens_of_line(0, line).ok().filter(|tokens| !tokens.is_empty())?;
        Some(Statement { tokens, blocks: Vec::new() })
    };
    // A line that begins with `+` is no place of its own.
    let statements = (1..).zip(&written).filter_map(|(number, line)| Some((number, *line, statement(line)?)));
    let mut statements = statements.filter(|(_, _, it)| !it.tokens[0].is("+"));
    let stage_len = lines.stage_len() as u32;

    let number = if statement(&line).is_some_and(|it| is_heading(&it) || is_staging(level, &it)) {
        let given = statements.find(|(number, _, it)| *number <= stage_len && it.is("given"));
        let given = given.map(|(number, ..)| number).filter(|_| line.starts_with("given"));
        let replaced = given.filter(|&number| lines.replace(number, &line).is_some());
        replaced.unwrap_or_else(|| lines.insert(Some(stage_len), &line))
    } else {
        let steps = statements.filter(|(number, ..)| *number >= stage_len).map(|(number, line, _)| {
            let shown = Vec::from_iter(line.split_whitespace()).join(" ");
            Completion { text: number.to_string(), help: shown.chars().take(PLACE_CHARACTERS).collect() }
        });
        let end = Completion { text: "end".into(), help: "the last line".into() };
        let after = form.menu(PLACE, "After", std::iter::once(end).chain(steps).collect()).parse().ok();
        lines.insert(after, &line)
    };
    let (inputs, problem) = form.finish();
    Draft { inputs, line, number, text: lines.text(), problem, ..Draft::default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_line_goes_after_the_lines_that_go_on_with_a_statement() {
        let text = "card t\nlevel tcap\nB -> A BEGIN\n  + invoke id=1\n  + invoke id=2\nwait 1s\n";
        let draft = draft(text, &[(PLACE.into(), "3".into())].into());
        assert_eq!(draft.number, 6);
        assert_eq!(draft.text, text.replace("wait", &format!("{}\nwait", draft.line)));
    }
}
