//! Work that a reset, an import or another tab would have replaced. It stays until the user discards it.

use ss7lab_view::{Aside, Work};

use super::{Notice, Workspace, is_own, new_id, recall_all};
use crate::mine::title;
use crate::storage;

pub(super) const ASIDE: &str = "aside.";
pub(crate) const FROM_ANOTHER_TAB: &str = "from another tab";

/// The stored text that a library card had before it was last reset.
pub(crate) fn last_reset(card: &str) -> Option<String> {
    recall_all::<Aside>(ASIDE).into_values().rev().find_map(|aside| match aside.work {
        Work::Card { id, text } if id == card => Some(text),
        _ => None,
    })
}

/// Enough to tell it from others of its kind.
pub(crate) fn describe(work: &Work) -> String {
    match work {
        Work::Card { id, text } => format!("Your text of {id}, “{}” ({} lines)", title::of(text), text.lines().count()),
        Work::Network(plan) => {
            let points = plan.entries.iter().filter(|entry| entry.name == "point");
            let names = Vec::from_iter(points.filter_map(|entry| entry.values.first().map(String::as_str)));
            format!("A sandbox network ({})", names.join(", "))
        }
        Work::Profile(text) => match text.split('"').nth(1).filter(|name| !name.is_empty()) {
            Some(name) => format!("The equipment profile “{name}”"),
            None => "An equipment profile".into(),
        },
        Work::Set(set) => format!("A set “{}” (cards: {})", set.title, set.items.len()),
    }
}

impl Workspace {
    /// Gives a library card its own text back, and sets the user's aside.
    pub(super) fn reset(&mut self, id: &str) {
        let Some(text) = self.edits.get(id).map(ToString::to_string) else { return };
        // In this order, so that full storage has room for it.
        self.edit(id, None);
        self.shelve(Aside { work: Work::Card { id: id.into(), text }, why: "before a reset".into() });
        self.rewrites += 1;
    }

    /// Returns whether it is stored. If not, the user has been told.
    pub(super) fn shelve(&mut self, aside: Aside) -> bool {
        self.discard_any(|work| *work == aside.work);
        let key = new_id().replace('/', "-");
        let stored = storage::write(&format!("{ASIDE}{key}"), Some(&aside));
        if let Err(trouble) = stored {
            self.notice = Some(Notice::Refused(format!(
                "{} is kept on the My cards page only until you close or reload this page: {}.",
                describe(&aside.work),
                trouble.cause()
            )));
        }
        self.aside.insert(key, aside);
        stored.is_ok()
    }

    /// Sets work aside, with a notice of where it has gone.
    pub(super) fn shelve_and_tell(&mut self, aside: Aside) {
        let told = format!("{}, {}, is set aside on the My cards page.", describe(&aside.work), aside.why);
        if self.shelve(aside) {
            self.notice = Some(Notice::Told(told));
        }
    }

    /// For good.
    pub(super) fn discard(&mut self, key: &str) {
        storage::remember(&format!("{ASIDE}{key}"), None::<Aside>);
        self.aside.remove(key);
    }

    /// A reset that has been undone leaves nothing to keep.
    pub(super) fn forget_if_back(&mut self, card: &str) {
        if let Some(now) = self.edits.get(card).cloned().filter(|_| !self.unsaved.contains_key(card)) {
            self.discard_any(|work| matches!(work, Work::Card { id, text } if id == card && *text == *now));
        }
    }

    fn discard_any(&mut self, is_it: impl Fn(&Work) -> bool) {
        for key in Vec::from_iter(self.aside.iter().filter(|(_, it)| is_it(&it.work)).map(|(key, _)| key.clone())) {
            self.discard(&key);
        }
    }

    /// Whatever is now in its place is set aside in turn. If it cannot be stored, it stays aside.
    pub(super) fn bring_back(&mut self, key: &str) {
        let Some(Aside { work, .. }) = self.aside.get(key).cloned() else { return };
        let (name, replaced) = (describe(&work), self.counterpart(&work).filter(|now| *now != work));
        self.notice = None;
        if let Err(trouble) = self.install(work) {
            self.notice = Some(Notice::Refused(format!("{name} cannot be restored: {}.", trouble.cause())));
            return;
        }
        self.discard(key);
        let swapped = if replaced.is_some() { " What was in its place is set aside." } else { "" };
        if let Some(work) = replaced {
            self.shelve(Aside { work, why: "before a restore".into() });
        }
        self.notice.get_or_insert(Notice::Told(format!("{name} is restored.{swapped}")));
    }

    /// Takes in what a file has set aside, or has in a place that is taken. Returns whether it is new here.
    pub(super) fn import_aside(&mut self, mut aside: Aside, library: &[String]) -> bool {
        // Otherwise restoring it would make a card that no page shows.
        if let Work::Card { id, .. } = &mut aside.work
            && !library.contains(id)
            && !(is_own(id) && super::backup::is_addressable(id))
        {
            *id = new_id();
        }
        let is_new = self.counterpart(&aside.work).as_ref() != Some(&aside.work)
            && self.aside.values().all(|known| known.work != aside.work);
        if is_new {
            self.shelve(aside);
        }
        is_new
    }
}
