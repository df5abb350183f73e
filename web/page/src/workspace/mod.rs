//! What belongs to the user: cards, last verdicts, progress in the course and preferences.
//!
//! The copy in memory is the one in use, so storage that fails loses nothing while the page is open.

mod aside;
mod backup;
mod cards;
mod singles;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use gloo_events::EventListener;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use ss7lab_view::{Aside, Backup, Item, Set, Verdict};
use yew::prelude::*;

use crate::browser::window;
use crate::storage::{self, Trouble, recall, remember};
use crate::workbench::Speed;
pub(crate) use aside::{FROM_ANOTHER_TAB, describe, last_reset};
pub(crate) use cards::{is_own, new_id};
pub(crate) use singles::{Networks, PROFILE, SANDBOX};

const CARD: &str = "card.";
const VERDICT: &str = "verdict.";
const PROGRESS: &str = "progress.";
const SET: &str = "set";
const SPEED: &str = "speed";
const THEME: &str = "theme";

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

/// All of the user's work, as this tab has it. It changes only by a [`Change`].
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Workspace {
    /// The user's own cards, and the user's texts of library cards.
    pub edits: BTreeMap<String, AttrValue>,
    pub verdicts: BTreeMap<String, Verdict>,
    /// For each lesson or exercise, the names of the parts that are done.
    pub progress: BTreeMap<String, BTreeSet<String>>,
    /// The set that the user is putting together. Its items name cards, and get their texts when it is shared.
    pub set: Set,
    pub speed: Speed,
    pub theme: Theme,
    /// Cards whose stored edits could not be read.
    pub unread: BTreeMap<String, Trouble>,
    /// Cards whose edits are in memory alone.
    pub unsaved: BTreeMap<String, Trouble>,
    /// Cards that can be brought back until the page is closed.
    pub deleted: BTreeMap<String, AttrValue>,
    /// Work that was replaced, the oldest first.
    pub aside: BTreeMap<String, Aside>,
    pub notice: Option<Notice>,
    /// Counts the changes to texts that did not come from the editor, which must then catch up.
    pub rewrites: u32,
    /// Each card as this tab last read or wrote it. Anything else in storage is another tab's work.
    stored: BTreeMap<String, AttrValue>,
    /// The same for the set.
    stored_set: Set,
}

/// What the last change has to tell the user.
#[derive(Clone, PartialEq)]
pub(crate) enum Notice {
    Told(String),
    Refused(String),
    /// With the card's id, for undoing.
    Deleted(String, String),
}

pub(crate) enum Change {
    /// A card's text, or `None` when it is the library's again.
    Edit(String, Option<AttrValue>),
    /// As `Edit`, but from outside the editor.
    Rewrite(String, AttrValue),
    /// A library card gets the library's text back, and the user's is set aside.
    Reset(String),
    SetAside(Aside),
    /// What is set aside under this key changes places with what replaced it.
    BringBack(String),
    Discard(String),
    Delete(String),
    Restore(String),
    Verdict(String, Option<Verdict>),
    /// More parts of a lesson or an exercise are done.
    Progress(String, BTreeSet<String>),
    Set(Set),
    AddToSet(Item),
    /// With the ids of the library's cards.
    Import(Box<Backup>, Vec<String>),
    Speed(Speed),
    Theme(Theme),
    Notice(Option<Notice>),
    /// The user has gone to another page, and what was merely told is no longer news.
    MovedOn,
    /// Another tab has changed the entry of this name.
    Elsewhere(String),
}

/// The workspace, kept in step with the lab's other tabs.
#[hook]
pub(crate) fn use_workspace() -> UseReducerHandle<Workspace> {
    let workspace = use_reducer(Workspace::load);
    let dispatcher = workspace.dispatcher();
    use_effect_with((), move |()| {
        let mover = dispatcher.clone();
        let moves = EventListener::new(&window(), "hashchange", move |_| mover.dispatch(Change::MovedOn));
        let listener = storage::watch(move |name| dispatcher.dispatch(Change::Elsewhere(name.into())));
        move || drop((listener, moves))
    });
    workspace
}

impl Workspace {
    fn load() -> Self {
        let mut workspace = Self {
            speed: recall(SPEED).unwrap_or_default(),
            theme: recall(THEME).unwrap_or_default(),
            set: recall(SET).unwrap_or_default(),
            verdicts: recall_all(VERDICT),
            progress: recall_all(PROGRESS),
            aside: recall_all(aside::ASIDE),
            ..Self::default()
        };
        workspace.stored_set = workspace.set.clone();
        workspace.load_cards();
        let unreadable = |lesson: &String| storage::read::<BTreeSet<String>>(&format!("{PROGRESS}{lesson}")).err();
        let troubles = [
            ("progress", storage::names_after(PROGRESS).iter().find_map(unreadable)),
            ("set", storage::read::<Set>(SET).err().filter(|trouble| *trouble != Trouble::Disabled)),
        ];
        workspace.notice = troubles.into_iter().find_map(|(what, trouble)| {
            Some(Notice::Refused(format!("Your {what} cannot be read: {}.", trouble?.cause())))
        });
        workspace
    }

    fn judge(&mut self, id: &str, verdict: Option<Verdict>) {
        let verdict = verdict.filter(|_| !is_own(id) || self.edits.contains_key(id));
        remember(&format!("{VERDICT}{id}"), verdict);
        put(&mut self.verdicts, id, verdict);
    }

    /// Progress only grows, so what any tab has stored is added to it.
    fn advance(&mut self, lesson: String, parts: BTreeSet<String>) {
        let name = format!("{PROGRESS}{lesson}");
        let stored: BTreeSet<String> = recall(&name).unwrap_or_default();
        let done = self.progress.entry(lesson).or_default();
        done.extend(parts.into_iter().chain(stored.iter().cloned()));
        if *done != stored
            && let Err(trouble) = storage::write(&name, Some(done))
        {
            self.notice = Some(Notice::Refused(format!("Your progress is not saved: {}.", trouble.cause())));
        }
    }

    fn follow(&mut self, name: &str) {
        if let Some(id) = name.strip_prefix(CARD) {
            self.follow_card(id);
        } else if let Some(id) = name.strip_prefix(VERDICT) {
            put(&mut self.verdicts, id, recall(name));
        } else if let Some(lesson) = name.strip_prefix(PROGRESS) {
            self.advance(lesson.into(), BTreeSet::new());
        } else if let Some(key) = name.strip_prefix(aside::ASIDE) {
            put(&mut self.aside, key, recall(name));
        } else if let Some(set) = recall::<Set>(name).filter(|_| name == SET) {
            (self.stored_set, self.set) = (set.clone(), set);
        }
    }
}

fn recall_all<T: DeserializeOwned>(start: &str) -> BTreeMap<String, T> {
    let entry = |id: String| recall(&format!("{start}{id}")).map(|value| (id, value));
    storage::names_after(start).into_iter().filter_map(entry).collect()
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
            Change::Edit(id, text) => workspace.edit(&id, text),
            Change::Rewrite(id, text) => workspace.rewrite(&id, text),
            Change::Reset(id) => workspace.reset(&id),
            Change::SetAside(aside) => workspace.shelve_and_tell(aside),
            Change::BringBack(key) => workspace.bring_back(&key),
            Change::Discard(key) => workspace.discard(&key),
            Change::Delete(id) => workspace.delete(&id),
            Change::Restore(id) => workspace.restore(&id),
            Change::Verdict(id, verdict) => workspace.judge(&id, verdict),
            Change::Progress(lesson, parts) => workspace.advance(lesson, parts),
            Change::Set(set) => workspace.keep_set(set),
            Change::AddToSet(item) => workspace.add_to_set(item),
            Change::Import(backup, library) => workspace.import(*backup, &library),
            Change::Speed(speed) => {
                remember(SPEED, Some(speed));
                workspace.speed = speed;
            }
            Change::Theme(theme) => {
                remember(THEME, Some(theme));
                workspace.theme = theme;
            }
            Change::Notice(notice) => workspace.notice = notice,
            Change::MovedOn => drop(workspace.notice.take_if(|notice| matches!(notice, Notice::Told(_)))),
            Change::Elsewhere(name) => workspace.follow(&name),
        }
        Rc::new(workspace)
    }
}
