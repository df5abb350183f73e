//! The builder's form. The engine says what it holds, so that the page serves any level.

use crate::{Completion, Detail, data};

/// What the user has entered, by [`Input::key`].
pub type Answers = Vec<(String, String)>;

/// The key of the input that says after which line the step goes.
pub const PLACE: &str = "place";
/// The key of the answer that makes the step take the place of that line.
pub const REPLACE: &str = "replace";
/// How the keys of a term's own fields begin.
pub const FIELD: &str = "field.";

data! {
    /// The form as it stands for some [`Answers`], and the card that they would make.
    #[derive(Default)]
    pub struct Draft {
        pub inputs: Vec<Input>,
        /// The line that the answers make, and its number in `text`.
        pub line: String,
        pub number: u32,
        /// The card with the line in it.
        pub text: String,
        /// Why the line cannot be added as it stands.
        pub problem: Option<String>,
        /// What happens when the line runs.
        pub remark: Option<String>,
        /// The unit that the line sends or expects.
        pub detail: Option<Detail>,
    }

    /// One question of the form. Which are asked depends on the answers so far.
    #[derive(Default)]
    pub struct Input {
        pub key: String,
        pub label: String,
        pub help: String,
        /// The answer in force.
        pub value: String,
        /// What may be typed, as `0..127`.
        pub hint: String,
        pub choices: Vec<Completion>,
        /// If not, the choices are only suggestions.
        pub is_menu: bool,
        /// Few users need it, so it shows only when asked for.
        #[serde(default)]
        pub is_folded: bool,
        /// The part of the message that it belongs to, counted from 1, or else 0.
        #[serde(default)]
        pub part: usize,
    }
}
