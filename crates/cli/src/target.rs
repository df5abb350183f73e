//! From what the user names to the texts of cards.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use ss7lab_cards::{Entry, SUITES};
use ss7lab_script::profile::Profile;
use ss7lab_view::{Kept, LARGEST_FILE};

use crate::error::Error;

/// Folders within folders, so that a loop of links ends.
const DEEPEST_FOLDER: usize = 16;

/// A card's text, not yet compiled.
pub(crate) struct Source {
    /// A card's id or a file's path.
    pub name: String,
    pub text: String,
}

/// The cards of a suite, or of `all`, named in either case. `None` if the library has no such suite.
pub(crate) fn suite(name: &str) -> Option<Vec<Entry>> {
    if name.eq_ignore_ascii_case("all") {
        return Some(ss7lab_cards::all());
    }
    SUITES.iter().find(|suite| suite.id.eq_ignore_ascii_case(name)).map(ss7lab_cards::Suite::cards)
}

/// The library's names come first. A folder called `q781` is reached as `./q781`.
pub(crate) fn resolve(target: &str) -> Result<Vec<Source>, Error> {
    let path = Path::new(target);
    if let Some(cards) = suite(target) {
        Ok(cards.into_iter().map(|card| Source { name: card.id, text: card.text.into() }).collect())
    } else if let Some(text) = ss7lab_cards::find(target).filter(|_| !target.starts_with('.')) {
        Ok(vec![Source { name: target.to_lowercase(), text: text.into() }])
    } else if path.is_dir() {
        let files = card_files(path, DEEPEST_FOLDER)?;
        if files.is_empty() {
            return Err(Error::new(format!("the folder {target} has no .card files")));
        }
        files.iter().try_fold(Vec::new(), |mut sources, file| {
            sources.extend(read(file)?);
            Ok(sources)
        })
    } else if path.exists() || is_card_file(path) {
        read(path)
    } else {
        let cards = ss7lab_cards::all();
        let names =
            ["all"].into_iter().chain(SUITES.iter().map(|suite| suite.id)).chain(cards.iter().map(|it| it.id.as_str()));
        Err(Error::unknown("suite, card, file or folder", target, names))
    }
}

fn is_card_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("card"))
}

fn card_files(folder: &Path, depth: usize) -> Result<Vec<PathBuf>, Error> {
    let listed = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = listed.map_err(|error| Error::file("read", folder, &error))?;
    paths.retain(|path| !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")));
    paths.sort();
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() && depth > 0 {
            files.extend(card_files(&path, depth - 1)?);
        } else if is_card_file(&path) {
            files.push(path);
        }
    }
    Ok(files)
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    // One more than the limit, so that passing it shows.
    File::open(path)
        .and_then(|file| file.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::file("read", path, &error))?;
    Ok(bytes)
}

/// The text of a profile, once it is known to have no error.
pub(crate) fn profile(path: &Path) -> Result<String, Error> {
    let name = path.display().to_string();
    let refusal = |why: &str| Error::new(format!("cannot use {name} as a profile: {why}"));
    let Kept::Card(text) = ss7lab_keep::read_file(&read_bytes(path)?).map_err(|why| refusal(&why))? else {
        return Err(refusal("it holds cards"));
    };
    let source = Source { name, text };
    Profile::read(&source.text).map_err(|errors| Error::script(&source, &errors))?;
    Ok(source.text)
}

/// A card, or every card of a workspace that the page has exported.
fn read(path: &Path) -> Result<Vec<Source>, Error> {
    let (name, bytes) = (path.display().to_string(), read_bytes(path)?);
    let refusal = |why: &str| Error::new(format!("cannot run {name}: {why}"));
    match ss7lab_keep::read_file(&bytes).map_err(|why| refusal(&why))? {
        Kept::Card(text) => Ok(vec![Source { name, text }]),
        Kept::Set(_) => Err(refusal("it is a set for a class. Open it in the page, under My cards")),
        Kept::Workspace(backup) if backup.cards.is_empty() => Err(refusal("it holds no cards")),
        Kept::Workspace(backup) => {
            Ok(backup.cards.into_iter().map(|(id, text)| Source { name: format!("{name}#{id}"), text }).collect())
        }
    }
}
