//! What belongs to the user: edited cards, last verdicts and preferences.
//!
//! The copy in memory is the one in use, so storage that fails loses nothing while the page is open.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::{Deserialize, Serialize};
use ss7lab_view::Verdict;
use yew::prelude::*;

use crate::storage::{self, Trouble};
use crate::workbench::Speed;

const CARD: &str = "card.";
const VERDICT: &str = "verdict.";
const SPEED: &str = "speed";
const THEME: &str = "theme";

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

#[derive(Clone, Default, PartialEq)]
pub struct Workspace {
    pub edits: BTreeMap<String, AttrValue>,
    pub verdicts: BTreeMap<String, Verdict>,
    pub speed: Speed,
    pub theme: Theme,
    /// Cards whose stored edits could not be read.
    pub unread: BTreeMap<String, Trouble>,
    /// Cards whose edits are in memory alone.
    pub unsaved: BTreeMap<String, Trouble>,
}

pub enum Change {
    /// A card's text, or `None` when it is the library's again.
    Edit(String, Option<AttrValue>),
    Verdict(String, Option<Verdict>),
    Speed(Speed),
    Theme(Theme),
}

impl Workspace {
    pub fn load() -> Self {
        let mut workspace = Self {
            speed: storage::read(SPEED).ok().flatten().unwrap_or_default(),
            theme: storage::read(THEME).ok().flatten().unwrap_or_default(),
            ..Self::default()
        };
        for id in storage::names_after(CARD) {
            match storage::read::<String>(&format!("{CARD}{id}")) {
                Ok(text) => workspace.edits.extend(text.map(|text| (id, text.into()))),
                Err(trouble) => workspace.unread.extend([(id, trouble)]),
            }
        }
        for id in storage::names_after(VERDICT) {
            if let Ok(Some(verdict)) = storage::read(&format!("{VERDICT}{id}")) {
                workspace.verdicts.insert(id, verdict);
            }
        }
        workspace
    }

    fn edit(&mut self, id: String, text: Option<AttrValue>) {
        let trouble = storage::write(&format!("{CARD}{id}"), text.as_deref()).err();
        if trouble.is_none() {
            self.unread.remove(&id);
        }
        put(&mut self.unsaved, &id, trouble.filter(|_| text.is_some()));
        put(&mut self.edits, &id, text);
        // The last verdict was on another text.
        self.judge(&id, None);
    }

    fn judge(&mut self, id: &str, verdict: Option<Verdict>) {
        remember(&format!("{VERDICT}{id}"), verdict);
        put(&mut self.verdicts, id, verdict);
    }
}

/// Stores what is not the user's work, and so not worth a warning if that fails.
fn remember(name: &str, value: Option<impl Serialize>) {
    let _ = storage::write(name, value);
}

fn put<T>(map: &mut BTreeMap<String, T>, id: &str, value: Option<T>) {
    match value {
        Some(value) => map.insert(id.to_owned(), value),
        None => map.remove(id),
    };
}

impl Reducible for Workspace {
    type Action = Change;

    fn reduce(self: Rc<Self>, change: Change) -> Rc<Self> {
        let mut workspace = Rc::unwrap_or_clone(self);
        match change {
            Change::Edit(id, text) => workspace.edit(id, text),
            Change::Verdict(id, verdict) => workspace.judge(&id, verdict),
            Change::Speed(speed) => {
                remember(SPEED, Some(speed));
                workspace.speed = speed;
            }
            Change::Theme(theme) => {
                remember(THEME, Some(theme));
                workspace.theme = theme;
            }
        }
        Rc::new(workspace)
    }
}
