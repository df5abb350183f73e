//! The width of Rust lines. rustfmt leaves alone a long string, a comment and most macros, and says nothing.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, command, root};

/// In characters, as `max_width` in `rustfmt.toml`.
const COLUMNS: usize = 120;
/// The folders that hold what is built or fetched.
const NOT_OURS: [&str; 3] = ["target", "node_modules", "dist"];

/// Fails with the file and number of each line that is too long, in the whole repository.
pub(crate) fn check() -> Result<()> {
    let mut faults = Vec::new();
    for path in tracked().map_or_else(|| search(root()), Ok)? {
        let text = fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
        let file = path.strip_prefix(root()).unwrap_or(&path).display();
        faults.extend(long_lines(&text).map(|line| format!("{file}:{line}")));
    }
    ensure!(faults.is_empty(), "these lines are past {COLUMNS} columns:\n  {}", faults.join("\n  "));
    Ok(())
}

/// The Rust files that git tracks, less those deleted since. `None` where the source did not come by git.
fn tracked() -> Option<Vec<PathBuf>> {
    let names = command("git", "ls-files -z -- *.rs").answer().filter(|names| !names.is_empty())?;
    Some(names.split_terminator('\0').map(|name| root().join(name)).filter(|path| path.is_file()).collect())
}

/// The Rust files under `folder`, for a copy of the source that git does not know.
fn search(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut entries = fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut files = Vec::new();
    for entry in entries {
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.file_type()?.is_dir() && !name.starts_with('.') && !NOT_OURS.contains(&&*name) {
            files.extend(search(&entry.path())?);
        } else if name.ends_with(".rs") {
            files.push(entry.path());
        }
    }
    Ok(files)
}

/// Their numbers, from 1.
fn long_lines(text: &str) -> impl Iterator<Item = usize> {
    (1..).zip(text.lines()).filter(|(_, line)| line.chars().count() > COLUMNS).map(|(number, _)| number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_characters_and_the_last_is_allowed() {
        let text = format!("{}\r\n\n{}\n", "§".repeat(COLUMNS), "x".repeat(COLUMNS + 1));
        assert_eq!(Vec::from_iter(long_lines(&text)), [3]);
    }
}
