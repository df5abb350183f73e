//! The work of which the user has one at a time: a text of each card, a network, a profile and a set.

use serde::{Deserialize, Serialize};
use ss7lab_view::{Plan, Set, Work};

use super::Workspace;
use crate::storage::{self, Trouble};

pub(crate) const SANDBOX: &str = "sandbox";
pub(crate) const PROFILE: &str = "profile";

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Networks {
    /// The network that was started last, in any tab.
    pub started: Option<Plan>,
    /// The user's own, errors and all.
    pub own: Option<Plan>,
}

/// The user's own, as storage has it now.
pub(super) fn network() -> Option<Plan> {
    storage::recall::<Networks>(SANDBOX)?.own
}

/// Its text, as storage has it now.
pub(super) fn profile() -> Option<String> {
    storage::recall(PROFILE)
}

impl Workspace {
    /// What is now in the place that `work` would take.
    pub(super) fn counterpart(&self, work: &Work) -> Option<Work> {
        match work {
            Work::Card { id, .. } => {
                self.edits.get(id).map(|text| Work::Card { id: id.clone(), text: text.to_string() })
            }
            Work::Network(_) => network().map(Work::Network),
            Work::Profile(_) => profile().map(Work::Profile),
            Work::Set(_) => (self.set != Set::default()).then(|| Work::Set(self.set.clone())),
        }
    }

    /// Puts it in its place. An entry that cannot be read may hold work, and is not written over.
    pub(super) fn install(&mut self, work: Work) -> Result<(), Trouble> {
        match work {
            Work::Card { id, text } => self.rewrite(&id, text.into()),
            Work::Set(set) => self.keep_set(set),
            Work::Network(plan) => {
                let networks = storage::read::<Networks>(SANDBOX)?.unwrap_or_default();
                storage::write(SANDBOX, Some(Networks { own: Some(plan), ..networks }))?;
            }
            Work::Profile(text) => {
                storage::read::<String>(PROFILE).and_then(|_| storage::write(PROFILE, Some(text)))?
            }
        }
        Ok(())
    }
}
