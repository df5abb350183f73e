//! Orders, readings and settings in plain words, for an operator who does not know the card language.

use crate::level::{Param, Term};
use crate::setting::Setting;
use crate::topology::Topology;
use crate::value::{Fields, Kind, Value};

/// Help begins with what a thing is, and goes on to defaults and examples.
fn label_of(help: &str) -> &str {
    let end = [". ", ": ", ", as ", ", such as ", ", in hex"].iter().filter_map(|mark| help.find(mark)).min();
    help[..end.unwrap_or(help.len())].trim_end_matches('.')
}

/// For the middle of a sentence. An abbreviation keeps its capitals.
pub fn lowered(sentence: &str) -> String {
    let mut letters = sentence.chars();
    match (letters.next(), letters.clone().next()) {
        (Some(first), Some(second)) if second.is_lowercase() || second == ' ' => {
            first.to_lowercase().chain(letters).collect()
        }
        _ => sentence.into(),
    }
}

/// As ` How many: 2.`
pub fn value(param: &Param, shown: &str) -> String {
    let shown = if matches!(param.kind, Kind::Links | Kind::Points) { shown.replace('+', ", ") } else { shown.into() };
    match label_of(param.help) {
        "" => format!(" {}: {shown}.", param.name),
        question if question.ends_with('?') => format!(" {question} {shown}."),
        label => format!(" {label}: {shown}."),
    }
}

/// As `give level 2 test messages to send. How many: 2.` Of any links, only those at `point` are named.
pub fn order(term: &Term, fields: &Fields, point: usize, topology: &Topology) -> String {
    let is_own = |link: &usize| topology.links[*link].side_of(point).is_some();
    let given = |param: &Param| {
        let shown = match (param.kind, fields.get(param.name)?) {
            (Kind::Links, Value::Set(links)) => Value::Set(links.iter().copied().filter(is_own).collect()),
            (_, other) => other.clone(),
        };
        Some(value(param, &param.kind.show(&shown, topology)))
    };
    lowered(term.help) + &term.params.iter().filter_map(given).collect::<String>()
}

/// As `Set mtp2.t7 (how long an acknowledgement may take) to 1s.`, on a new line.
pub fn setting(setting: &Setting, shown: &str) -> String {
    format!("\nSet {} ({}) to {shown}.", setting.name, lowered(label_of(setting.help)))
}
