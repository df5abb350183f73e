//! What users keep and pass on: cards, sets of cards and exercises, and whole workspaces.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Options, Plan, Verdict, data};

/// In bytes. The page reads no more of a file than this.
pub const LARGEST_FILE: usize = 16 << 20;
/// In bytes, as UTF-8.
pub const LARGEST_CARD: usize = 1 << 20;

data! {
    /// What a file holds.
    pub enum Kept {
        Card(String),
        Set(Set),
        Workspace(Backup),
    }

    /// What a share link holds. One card is shared as a set of one.
    #[derive(Default)]
    pub struct Set {
        #[serde(default)]
        pub title: String,
        pub items: Vec<Item>,
    }

    /// A card, and how it is to be opened.
    #[derive(Default)]
    #[serde(default)]
    pub struct Item {
        pub id: String,
        /// `None` for the library's text.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub text: Option<String>,
        pub options: Options,
        pub step: usize,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub exercise: Option<Exercise>,
    }

    /// What the receiver of a shared card is asked to do with it.
    #[serde(rename_all = "kebab-case")]
    pub enum Exercise {
        /// The learner plays this point by hand.
        Play { point: String },
        /// A point has this defect, and the learner is not told which.
        Find { defect: String },
    }

    /// All of a user's work.
    #[derive(Default)]
    #[serde(default)]
    pub struct Backup {
        /// The texts of the user's own cards and of edited library cards, by id.
        pub cards: BTreeMap<String, String>,
        pub verdicts: BTreeMap<String, Verdict>,
        pub set: Set,
        /// For each lesson or exercise, the parts that are done.
        pub progress: BTreeMap<String, BTreeSet<String>>,
        /// The sandbox's "My network".
        #[serde(skip_serializing_if = "Option::is_none")]
        pub network: Option<Box<Plan>>,
        /// The text of the equipment profile.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub profile: Option<String>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        pub aside: Vec<Aside>,
    }

    /// Work that something else has taken the place of, kept until the user restores or discards it.
    pub struct Aside {
        pub work: Work,
        /// As `before a reset`.
        pub why: String,
    }

    /// Anything of the user's that can be put aside.
    #[serde(rename_all = "kebab-case")]
    pub enum Work {
        /// The user's text of a library card.
        Card { id: String, text: String },
        Network(Plan),
        Profile(String),
        Set(Set),
    }

    /// Each is answered by [`crate::Response::Refused`] if it cannot be done.
    pub enum Keeping {
        /// The bytes of a file. Answered by [`crate::Response::Kept`].
        ReadFile(#[serde(with = "serde_bytes")] Vec<u8>),
        /// What follows `#/shared/` in a link. Answered by [`crate::Response::Kept`].
        ReadLink(String),
        /// Answered by [`crate::Response::Text`].
        WriteFile(Kept),
        /// Answered by [`crate::Response::Text`].
        WriteLink(Set),
    }
}
