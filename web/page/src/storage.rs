//! The browser's local storage, holding `{"version": 1, "value": ...}` under `ss7lab.` keys.

use js_sys::JSON;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use web_sys::Storage;

use crate::browser::window;

const PREFIX: &str = "ss7lab.";
const VERSION: u32 = 1;

#[derive(Clone, Copy, PartialEq)]
pub enum Trouble {
    Disabled,
    Full,
    /// The entry was written in a later format, and is neither read nor overwritten.
    Newer,
    Damaged,
}

impl Trouble {
    pub fn cause(self) -> &'static str {
        match self {
            Self::Disabled => "this browser's storage is disabled",
            Self::Full => "this browser's storage is full",
            Self::Newer => "a newer release of the lab has stored its own copy, which is left as it is",
            Self::Damaged => "the stored copy is damaged",
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Entry<T> {
    version: u32,
    value: T,
}

fn open() -> Result<Storage, Trouble> {
    window().local_storage().ok().flatten().ok_or(Trouble::Disabled)
}

fn parse<T: DeserializeOwned>(json: &str) -> Option<Entry<T>> {
    serde_wasm_bindgen::from_value(JSON::parse(json).ok()?).ok()
}

/// The JSON under `key`, provided that it is not of a later format.
fn stored(storage: &Storage, key: &str) -> Result<Option<String>, Trouble> {
    let json = storage.get_item(key).map_err(|_| Trouble::Disabled)?;
    match json.as_deref().and_then(parse::<IgnoredAny>) {
        Some(entry) if entry.version > VERSION => Err(Trouble::Newer),
        _ => Ok(json),
    }
}

pub fn read<T: DeserializeOwned>(name: &str) -> Result<Option<T>, Trouble> {
    let json = stored(&open()?, &format!("{PREFIX}{name}"))?;
    json.map(|json| parse(&json).map(|entry| entry.value).ok_or(Trouble::Damaged)).transpose()
}

/// Stores a value, or with `None` removes it.
pub fn write<T: Serialize>(name: &str, value: Option<T>) -> Result<(), Trouble> {
    let (storage, key) = (open()?, format!("{PREFIX}{name}"));
    stored(&storage, &key)?;
    let Some(value) = value else {
        return storage.remove_item(&key).map_err(|_| Trouble::Disabled);
    };
    let entry = serde_wasm_bindgen::to_value(&Entry { version: VERSION, value });
    let json = entry.ok().and_then(|entry| JSON::stringify(&entry).ok()).ok_or(Trouble::Damaged)?;
    storage.set_item(&key, &String::from(json)).map_err(|_| Trouble::Full)
}

/// As [`read`], where an entry that cannot be read may count as missing.
pub fn recall<T: DeserializeOwned>(name: &str) -> Option<T> {
    read(name).ok().flatten()
}

/// Stores what is not the user's work, and so not worth a warning if that fails.
pub fn remember(name: &str, value: Option<impl Serialize>) {
    let _ = write(name, value);
}

/// What follows `start` in each stored name that begins with it.
pub fn names_after(start: &str) -> Vec<String> {
    let Ok(storage) = open() else { return vec![] };
    let start = format!("{PREFIX}{start}");
    (0..storage.length().unwrap_or(0))
        .filter_map(|index| Some(storage.key(index).ok()??.strip_prefix(&start)?.to_owned()))
        .collect()
}

/// An entry as it stands, for when it cannot be read.
pub fn raw(name: &str) -> String {
    open().ok().and_then(|storage| storage.get_item(&format!("{PREFIX}{name}")).ok()?).unwrap_or_default()
}

/// The name of the entry under `key`, if it is one of the lab's.
pub fn name_of(key: &str) -> Option<&str> {
    key.strip_prefix(PREFIX)
}
