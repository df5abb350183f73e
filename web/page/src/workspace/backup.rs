//! The whole workspace as one value, for a file, and the set that the user is putting together.

use std::collections::BTreeMap;

use ss7lab_view::{Aside, Backup, Item, Set, Work};

use super::{FROM_ANOTHER_TAB, Notice, SET, Workspace, is_own, new_id, singles};
use crate::mine::title;
use crate::storage;

impl Workspace {
    /// It has the edits that storage had no room for, too. The network and the profile are read from storage.
    pub(crate) fn backup(&self) -> Backup {
        Backup {
            cards: self.edits.iter().map(|(id, text)| (id.clone(), text.to_string())).collect(),
            verdicts: self.verdicts.clone(),
            set: self.set.clone(),
            progress: self.progress.clone(),
            network: singles::network().map(Box::new),
            profile: singles::profile(),
            aside: self.aside.values().cloned().collect(),
        }
    }

    /// An item of the set with its card's text as it is now. `None` if the card has been deleted.
    pub(crate) fn filled(&self, item: &Item) -> Option<Item> {
        let text = item.text.clone().or_else(|| self.edits.get(&item.id).map(ToString::to_string));
        (text.is_some() || !is_own(&item.id)).then(|| Item { text, ..item.clone() })
    }

    /// At the end, with a notice that gives its number.
    pub(super) fn add_to_set(&mut self, mut item: Item) {
        // A card that is kept here is only named, so that the set follows its edits.
        item.text.take_if(|text| self.edits.get(&item.id).is_some_and(|kept| kept == text.as_str()));
        let mut set = self.set.clone();
        set.items.push(item);
        let count = set.items.len();
        self.notice = Some(Notice::Told(format!("Added as number {count} of your set, which is under My cards.")));
        self.keep_set(set);
    }

    /// A set that another tab has stored meanwhile is set aside first. If storing fails, the user is told.
    pub(super) fn keep_set(&mut self, set: Set) {
        if let Some(unseen) = storage::recall::<Set>(SET).filter(|it| *it != self.stored_set && *it != set) {
            self.shelve_and_tell(Aside { work: Work::Set(unseen), why: FROM_ANOTHER_TAB.into() });
        }
        match storage::write(SET, Some(&set)) {
            Ok(()) => self.stored_set = set.clone(),
            Err(trouble) => self.notice = Some(Notice::Refused(format!("Your set is not saved: {}.", trouble.cause()))),
        }
        self.set = set;
    }

    /// Adds what is not here yet, and replaces nothing. `library` has the ids of the library's cards.
    pub(super) fn import(&mut self, backup: Backup, library: &[String]) {
        let (total, mut added, mut moved) = (backup.cards.len(), 0, BTreeMap::new());
        for (id, text) in backup.cards {
            let copy = title::with(&text, &format!("{} (imported)", title::of(&text)));
            if self.edits.get(&id).is_some_and(|here| *here == text) {
                continue;
            }
            if let Some((twin, _)) = self.edits.iter().find(|(_, here)| **here == copy) {
                moved.insert(id, twin.clone());
                continue;
            }
            let is_usable = library.contains(&id) || is_own(&id) && is_addressable(&id);
            if is_usable && !self.edits.contains_key(&id) && !self.unread.contains_key(&id) {
                self.rewrite(&id, text.into());
                self.judge(&id, backup.verdicts.get(&id).copied());
            } else {
                let place = new_id();
                self.rewrite(&place, copy.into());
                moved.insert(id, place);
            }
            added += 1;
        }
        for (id, verdict) in backup.verdicts {
            let is_untouched = !self.edits.contains_key(&id) && !self.verdicts.contains_key(&id);
            if is_untouched && library.contains(&id) {
                self.judge(&id, Some(verdict));
            }
        }
        self.notice = None;
        let singles = [
            ("sandbox network", backup.network.map(|plan| Work::Network(*plan))),
            ("equipment profile", backup.profile.map(Work::Profile)),
        ];
        let more: String = singles.into_iter().filter_map(|(name, work)| self.import_single(name, work?)).collect();
        for aside in backup.aside {
            self.import_aside(aside, library);
        }
        self.notice.get_or_insert(Notice::Told(format!(
            "The workspace is imported, and nothing of yours was replaced. \
             Cards added: {added}. Here already: {}.{more}",
            total - added
        )));
        for (lesson, parts) in backup.progress {
            self.advance(lesson, parts);
        }
        let mut set = self.set.clone();
        let items =
            backup.set.items.into_iter().map(|it| Item { id: moved.get(&it.id).unwrap_or(&it.id).clone(), ..it });
        set.items.extend(items.filter(|item| !self.set.items.contains(item)));
        if set.title.is_empty() {
            set.title = backup.set.title;
        }
        if set != self.set {
            self.keep_set(set);
        }
    }

    /// Says what became of it, unless it was here already.
    fn import_single(&mut self, name: &str, work: Work) -> Option<String> {
        if self.counterpart(&work).is_none() && self.install(work.clone()).is_ok() {
            let place = if name.contains("network") { " In the sandbox it is “My network”." } else { "" };
            return Some(format!(" Its {name} is now yours.{place}"));
        }
        self.import_aside(Aside { work, why: "from an imported workspace".into() }, &[])
            .then(|| format!(" Its {name} is under “Set aside”."))
    }
}

/// Whether the id can stand in an address as it is.
pub(super) fn is_addressable(id: &str) -> bool {
    !id.ends_with('/') && id.chars().all(|c| matches!(c, '0'..='9' | 'a'..='z' | '/'))
}
