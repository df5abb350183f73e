//! What the lab teaches from: lessons, glossary and state diagrams. `docs/learning.md` has the formats.

pub mod diagrams;
mod lesson;

use std::collections::BTreeMap;

use include_dir::{Dir, include_dir};
use ss7lab_sim::LEVELS;
use ss7lab_view::school::{Lesson, Term};

static LESSONS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/lessons");
const GLOSSARY: &str = include_str!("../glossary.txt");

/// In the order of their files' names. An error names the file and the line.
pub fn lessons() -> Result<Vec<Lesson>, String> {
    let mut stems: Vec<_> = LESSONS.files().filter_map(|file| file.path().to_str()?.strip_suffix(".lesson")).collect();
    stems.sort_unstable();
    let read = |stem: &str| {
        let [text, card] = ["lesson", "card"].map(|extension| {
            let name = format!("{stem}.{extension}");
            LESSONS.get_file(&name).and_then(|file| file.contents_utf8()).ok_or(format!("{name} cannot be read"))
        });
        let id = stem.split_once('-').map_or(stem, |(_, id)| id);
        lesson::parse(id, text?, card?).map_err(|error| format!("{stem}.lesson, {error}"))
    };
    stems.into_iter().map(read).collect()
}

/// The written entries, and the help of every other message and primitive that a level has.
pub fn glossary() -> Vec<Term> {
    let words = LEVELS.iter().map(|level| level.vocabulary()).flat_map(|it| [&it.messages, &it.reports, &it.commands]);
    let named = words.flatten().filter(|term| !term.name.contains(char::is_lowercase));
    let written = GLOSSARY.lines().filter_map(|line| <[&str; 3]>::try_from(lesson::cells(line)).ok());
    let mut terms = BTreeMap::new();
    for [name, expansion, meaning] in written.chain(named.map(|term| [term.name, "", term.help])) {
        let term = || Term { name: name.into(), expansion: expansion.into(), meaning: meaning.into() };
        terms.entry(name.to_lowercase()).or_insert_with(term);
    }
    terms.into_values().collect()
}
