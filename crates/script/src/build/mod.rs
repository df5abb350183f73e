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

    let mut lines: Vec<String> = text.lines().map(Into::into).collect();
    let statements: Vec<_> = (lines.iter().enumerate())
        .filter_map(|(at, line)| Some((at, tokens_of_line(0, line).ok().filter(|tokens| !tokens.is_empty())?)))
        .map(|(at, tokens)| (at, Statement { tokens, blocks: Vec::new() }))
        .collect();
    let sets_stage = |statement: &Statement| is_heading(statement) || is_staging(level, statement);
    let after_stage = Lines::of(text).stage_len();
    let own = tokens_of_line(0, &line).ok().filter(|tokens| !tokens.is_empty());
    let is_stage = own.is_some_and(|tokens| sets_stage(&Statement { tokens, blocks: Vec::new() }));

    let at = if is_stage {
        let given = statements.iter().find(|(at, it)| *at < after_stage && it.is("given") && line.starts_with("given"));
        given.map_or(after_stage, |&(at, _)| {
            lines.remove(at);
            at
        })
    } else {
        let steps = statements.iter().filter(|(at, _)| at + 1 >= after_stage).map(|(at, _)| {
            let shown: Vec<_> = lines[*at].split_whitespace().collect();
            Completion { text: (at + 1).to_string(), help: shown.join(" ").chars().take(PLACE_CHARACTERS).collect() }
        });
        let end = Completion { text: "end".into(), help: "the last line".into() };
        form.menu(PLACE, "After", std::iter::once(end).chain(steps).collect()).parse().unwrap_or(lines.len())
    };
    let above = at.checked_sub(1).map_or("", |above| &lines[above]);
    let indent = lines::indent(above);
    let deeper = if above.trim_end().ends_with('{') { "  " } else { "" };
    lines.insert(at, format!("{indent}{deeper}{line}"));
    let (inputs, problem) = form.finish();
    Draft { inputs, line, number: at as u32 + 1, text: lines.join("\n") + "\n", problem, ..Draft::default() }
}
