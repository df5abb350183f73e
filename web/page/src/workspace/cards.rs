//! The texts of cards: saving them, deleting them, and sharing storage with other tabs.

use std::cell::Cell;

use js_sys::{Date, Math};
use ss7lab_view::Listed;
use yew::AttrValue;

use super::{CARD, Notice, Workspace, put};
use crate::mine::title;
use crate::storage::{self, Trouble};

/// How the ids of the user's own cards begin.
const OWN: &str = "mine/";

/// Whether the id is of a card that the user made, and not of a library card, edited or not.
pub(crate) fn is_own(id: &str) -> bool {
    id.starts_with(OWN)
}

/// An id that no other tab or browser will choose, and that sorts after the earlier ones.
pub(crate) fn new_id() -> String {
    thread_local!(static LAST: Cell<u64> = const { Cell::new(0) });
    LAST.set((LAST.get() + 1).max(Date::now() as u64));
    format!("{OWN}{:011x}{:03x}", LAST.get(), (Math::random() * 4096.0) as u32)
}

fn read(id: &str) -> Result<Option<AttrValue>, Trouble> {
    Ok(storage::read::<String>(&format!("{CARD}{id}"))?.map(AttrValue::from))
}

impl Workspace {
    /// The user's own cards, the oldest first.
    pub(crate) fn own_cards(&self) -> impl Iterator<Item = Listed> {
        self.edits.keys().filter_map(|id| self.own_card(id))
    }

    /// As the library would list it, with its whole text to search. `None` for a library card.
    pub(crate) fn own_card(&self, id: &str) -> Option<Listed> {
        let text = self.edits.get(id).filter(|_| is_own(id))?;
        Some(Listed { id: id.into(), title: title::of(text), keywords: text.to_lowercase() })
    }

    /// What a message calls a card.
    pub(crate) fn name_of(&self, id: &str) -> String {
        match self.edits.get(id).filter(|_| is_own(id)) {
            Some(text) => format!("“{}”", title::of(text)),
            None => id.into(),
        }
    }

    /// A text that cannot be read is noted in `unread`, and left in storage.
    pub(super) fn load_cards(&mut self) {
        for id in storage::names_after(CARD) {
            match read(&id) {
                Ok(text) => put(&mut self.stored, &id, text),
                Err(trouble) => put(&mut self.unread, &id, Some(trouble)),
            }
        }
        self.edits = self.stored.clone();
    }

    /// Stores the text, or with `None` removes it, and forgets the card's verdict. One that cannot be stored is still
    /// kept in memory, and noted in `unsaved`.
    pub(super) fn edit(&mut self, id: &str, text: Option<AttrValue>) {
        if self.edits.get(id) == text.as_ref() {
            return;
        }
        let saved = self.rescue(id).and_then(|()| self.store(id, text.clone()));
        put(&mut self.unsaved, id, saved.err().filter(|_| text.is_some()));
        put(&mut self.edits, id, text);
        self.forget_if_back(id);
        // The last verdict was on another text.
        self.judge(id, None);
    }

    /// As [`Self::edit`], for a change made outside the editor, which must then take the new text.
    pub(super) fn rewrite(&mut self, id: &str, text: AttrValue) {
        self.edit(id, Some(text));
        self.rewrites += 1;
    }

    /// It can be undone by [`Self::restore`]. Cards that did not fit in storage are then tried again.
    pub(super) fn delete(&mut self, id: &str) {
        self.bin(id, "is deleted");
        self.edit(id, None);
        // There may now be room for what did not fit.
        for id in Vec::from_iter(self.unsaved.keys().cloned()) {
            let text = self.edits.remove(&id);
            self.edit(&id, text);
        }
    }

    /// Brings a deleted card back, under a new id if another text now has its own.
    pub(super) fn restore(&mut self, id: &str) {
        self.notice = None;
        if let Some(text) = self.deleted.remove(id) {
            let is_taken = self.edits.get(id).is_some_and(|now| *now != text);
            self.rewrite(&if is_taken { new_id() } else { id.into() }, text);
        }
    }

    /// Takes up what another tab has done to a card.
    pub(super) fn follow_card(&mut self, id: &str) {
        let text = match read(id) {
            Ok(text) => text,
            Err(trouble) if self.edits.contains_key(id) => return put(&mut self.unsaved, id, Some(trouble)),
            Err(trouble) => return put(&mut self.unread, id, Some(trouble)),
        };
        if self.unsaved.contains_key(id) || self.stored.get(id) == text.as_ref() {
            return;
        }
        if text.is_none() && is_own(id) {
            self.bin(id, "was deleted in another tab");
        } else if !is_own(id) || self.edits.contains_key(id) {
            let name = self.name_of(id);
            self.notice = Some(Notice::Told(format!(
                "{name} was changed in another tab, and this tab has followed. Ctrl+Z in its script goes back."
            )));
        }
        put(&mut self.stored, id, text.clone());
        put(&mut self.edits, id, text);
        self.rewrites += 1;
    }

    fn bin(&mut self, id: &str, fate: &str) {
        if let Some(text) = self.edits.get(id) {
            self.notice = Some(Notice::Deleted(id.into(), format!("{} {fate}.", self.name_of(id))));
            self.deleted.insert(id.into(), text.clone());
        }
    }

    fn store(&mut self, id: &str, text: Option<AttrValue>) -> Result<(), Trouble> {
        storage::write(&format!("{CARD}{id}"), text.as_deref())?;
        self.unread.remove(id);
        put(&mut self.stored, id, text);
        Ok(())
    }

    /// Before a card is overwritten, makes a card of any stored text that this tab has not shown.
    fn rescue(&mut self, id: &str) -> Result<(), Trouble> {
        let (text, what) = match read(id) {
            Ok(Some(text)) if self.stored.get(id) != Some(&text) => (text.to_string(), "other tab"),
            Err(Trouble::Damaged) => (storage::raw(&format!("{CARD}{id}")), "damaged copy"),
            _ => return Ok(()),
        };
        let copy = new_id();
        let kept = AttrValue::from(title::with(&text, &format!("{} ({what})", title::of(&text))));
        self.store(&copy, Some(kept.clone()))?;
        self.stored.insert(id.into(), text.into());
        self.edits.insert(copy.clone(), kept);
        let (name, copy) = (self.name_of(id), self.name_of(&copy));
        self.notice = Some(Notice::Told(format!("Storage held another text of {name}. It is in My cards as {copy}.")));
        Ok(())
    }
}
