//! Files. A card is its own text, and a set or a workspace is JSON that names its format.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use ss7lab_view::{Backup, Kept};

use crate::{VERSION, check_set, check_version, limits, text, write_link};

const SET: &str = "ss7lab-set";
const WORKSPACE: &str = "ss7lab-workspace";

#[derive(Deserialize)]
struct Label {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct File<T> {
    format: String,
    version: u64,
    value: T,
}

/// The content tells what a file is, whatever it is called.
pub fn read_file(bytes: &[u8]) -> Result<Kept, String> {
    check_size(bytes.len())?;
    let text = text::decode(bytes);
    if text.trim().is_empty() {
        return Err("it is empty".into());
    }
    if text.contains('\0') {
        return Err("it is not plain text. Save it as text, in UTF-8".into());
    }
    let is_label = |line: &str| line.trim_start().starts_with(r#""format": "ss7lab-"#);
    if !text.trim_start().starts_with('{') && !text.lines().any(is_label) {
        return Ok(Kept::Card(text));
    }
    let label: Label = parse(&text)?;
    if ![SET, WORKSPACE].contains(&label.format.as_str()) {
        return Err(format!("its format is neither `{SET}` nor `{WORKSPACE}`"));
    }
    check_version(label.version)?;
    if label.format == SET {
        let set = parse::<File<_>>(&text)?.value;
        check_set(&set).map(|()| Kept::Set(set))
    } else {
        let backup = parse::<File<_>>(&text)?.value;
        check_backup(&backup).map(|()| Kept::Workspace(backup))
    }
}

/// Refuses a set or a workspace that could not be opened again. A card is held only to the size limit.
pub fn write_file(kept: &Kept) -> Result<String, String> {
    let text = match kept {
        Kept::Card(text) => text.clone(),
        // The page opens a set's file as its link.
        Kept::Set(set) => write_link(set).and_then(|_| json(SET, set))?,
        Kept::Workspace(backup) => check_backup(backup).and_then(|()| json(WORKSPACE, backup))?,
    };
    check_size(text.len()).map(|()| text)
}

fn json(format: &str, value: impl Serialize) -> Result<String, String> {
    let file = File { format: format.into(), version: VERSION, value };
    serde_json::to_string_pretty(&file).map(|text| text + "\n").map_err(|error| error.to_string())
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    serde_json::from_str(text).map_err(|error| format!("it is damaged, or not one of the lab's: {error}"))
}

fn check_size(bytes: usize) -> Result<(), String> {
    match bytes > limits::LARGEST_FILE {
        true => Err(format!("it is over the limit of {} MiB for a file", limits::LARGEST_FILE >> 20)),
        false => Ok(()),
    }
}

fn check_backup(backup: &Backup) -> Result<(), String> {
    let counts = [backup.cards.len(), backup.progress.len(), backup.set.items.len(), backup.aside.len()];
    match counts.iter().any(|&count| count > limits::WORKSPACE_CARDS) {
        true => Err(format!("it is over the limit of {} cards or lessons in a workspace", limits::WORKSPACE_CARDS)),
        false => Ok(()),
    }
}
