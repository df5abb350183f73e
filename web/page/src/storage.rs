//! The browser's local storage, holding `{"version": 1, "value": ...}` under `ss7lab.` keys.

use gloo_events::EventListener;
use js_sys::JSON;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsCast;
use web_sys::{Storage, StorageEvent};

use crate::browser::window;

const PREFIX: &str = "ss7lab.";
const VERSION: u32 = 1;

/// Why an entry cannot be read or written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Trouble {
    Disabled,
    Full,
    /// The entry was written in a later format, and is neither read nor overwritten.
    Newer,
    Damaged,
}

impl Trouble {
    /// A clause in lower case, to follow a colon.
    pub(crate) fn cause(self) -> &'static str {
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

/// `Ok(None)` means that nothing is stored under the name, which is no trouble.
pub(crate) fn read<T: DeserializeOwned>(name: &str) -> Result<Option<T>, Trouble> {
    let json = stored(&open()?, &format!("{PREFIX}{name}"))?;
    json.map(|json| parse(&json).map(|entry| entry.value).ok_or(Trouble::Damaged)).transpose()
}

/// Stores a value, or with `None` removes it.
pub(crate) fn write<T: Serialize>(name: &str, value: Option<T>) -> Result<(), Trouble> {
    let (storage, key) = (open()?, format!("{PREFIX}{name}"));
    stored(&storage, &key)?;
    let Some(value) = value else {
        return storage.remove_item(&key).map_err(|_| Trouble::Disabled);
    };
    storage.set_item(&key, &json_of(value)?).map_err(|_| Trouble::Full)
}

fn json_of(value: impl Serialize) -> Result<String, Trouble> {
    let entry = serde_wasm_bindgen::to_value(&Entry { version: VERSION, value });
    entry.ok().and_then(|entry| JSON::stringify(&entry).ok()).map(String::from).ok_or(Trouble::Damaged)
}

/// As [`read`], where an entry that cannot be read may count as missing.
pub(crate) fn recall<T: DeserializeOwned>(name: &str) -> Option<T> {
    read(name).ok().flatten()
}

/// Stores what is not the user's work, and so not worth a warning if that fails.
pub(crate) fn remember(name: &str, value: Option<impl Serialize>) {
    let _ = write(name, value);
}

/// What follows `start` in each stored name that begins with it.
pub(crate) fn names_after(start: &str) -> Vec<String> {
    let Ok(storage) = open() else { return vec![] };
    let start = format!("{PREFIX}{start}");
    (0..storage.length().unwrap_or(0))
        .filter_map(|index| Some(storage.key(index).ok()??.strip_prefix(&start)?.to_owned()))
        .collect()
}

/// An entry as it stands, for when it cannot be read.
pub(crate) fn raw(name: &str) -> String {
    open().ok().and_then(|storage| storage.get_item(&format!("{PREFIX}{name}")).ok()?).unwrap_or_default()
}

/// Tells the name of each entry that another tab changes.
pub(crate) fn watch(on_change: impl Fn(&str) + 'static) -> EventListener {
    EventListener::new(&window(), "storage", move |event| {
        let key = event.dyn_ref().and_then(StorageEvent::key).unwrap_or_default();
        key.strip_prefix(PREFIX).into_iter().for_each(&on_change);
    })
}

/// As [`recall`], of what this tab alone has stored. That outlasts a reload.
pub(crate) fn recall_in_tab<T: DeserializeOwned>(name: &str) -> Option<T> {
    let json = stored(&window().session_storage().ok()??, &format!("{PREFIX}{name}")).ok()??;
    parse(&json).map(|entry| entry.value)
}

/// In storage that no other tab sees, and that outlasts a reload. A failure is ignored.
pub(crate) fn remember_in_tab(name: &str, value: impl Serialize) {
    if let (Ok(Some(storage)), Ok(json)) = (window().session_storage(), json_of(value)) {
        let _ = storage.set_item(&format!("{PREFIX}{name}"), &json);
    }
}
