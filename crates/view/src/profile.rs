//! A profile of some equipment, as a form.

use crate::{Diagnostic, data};

data! {
    /// A profile's text, read into fields. It can be made of a text that has errors.
    #[derive(Default)]
    pub struct Form {
        /// The profile as a file has it.
        pub text: String,
        pub name: String,
        pub groups: Vec<Group>,
        /// The errors that belong to no field.
        pub problems: Vec<Diagnostic>,
        /// Its `equipment.address` if that is sound, in the one form that a bridge gives its own.
        pub address: Option<String>,
    }

    /// Settings that are shown under one heading.
    pub struct Group {
        pub title: String,
        pub fields: Vec<Field>,
    }

    /// One setting that a profile may state.
    pub struct Field {
        /// As `mtp3.pc` or `B.mtp3.pc`.
        pub key: String,
        /// The same in words, where it has any.
        pub label: Option<String>,
        pub help: String,
        /// As the user typed it. Empty where the profile is silent.
        pub value: String,
        /// What holds where it is silent.
        pub default: String,
        pub legal: String,
        /// The values to choose from, where there are few.
        pub choices: Vec<String>,
        /// Where the value is a list: each name that it may have.
        pub members: Vec<Member>,
        pub problem: Option<String>,
    }

    /// One name that a list may hold, and whether it does.
    pub struct Member {
        pub name: String,
        pub help: String,
        /// The lowest level that has it, as `Level 2`.
        pub level: String,
        pub is_had: bool,
    }

    /// A change that the engine makes in the profile's text.
    pub enum Edit {
        Name(String),
        /// An empty value takes the setting out.
        Set { key: String, value: String },
    }
}

impl Form {
    /// Those of every group, in the order in which they are shown.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.groups.iter().flat_map(|group| &group.fields)
    }

    /// Whether anything is wrong, in a field or outside them all.
    pub fn has_errors(&self) -> bool {
        !self.problems.is_empty() || self.fields().any(|field| field.problem.is_some())
    }
}
