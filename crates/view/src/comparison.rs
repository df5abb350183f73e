//! A failed run beside a good one.

use crate::{Options, Row, Why, data};

data! {
    /// A run that fails, and where to look for one that does not.
    pub struct Failing {
        pub text: String,
        pub options: Options,
        /// Tried in order, if the text fails even with none of the user's choices.
        pub earlier: Vec<Earlier>,
    }

    /// Another version of the card, which may pass.
    pub struct Earlier {
        /// As `the library's text`.
        pub name: String,
        pub text: String,
        pub options: Options,
    }

    /// The two ladders about the place where they first differ.
    pub struct Comparison {
        /// What the good run is, in a sentence.
        pub basis: String,
        /// What the failed run was given and the good one was not, a sentence each.
        pub changes: Vec<String>,
        pub variant: Option<String>,
        /// The first difference, in a sentence or two.
        pub summary: String,
        pub failed: Side,
        pub good: Side,
        pub pairs: Vec<Pair>,
        /// The pair that has the first difference.
        pub first: usize,
    }

    /// One of the two runs.
    pub struct Side {
        /// The names of its ladder's columns.
        pub points: Vec<String>,
        /// The reasons for what it does at the first difference.
        pub why: Vec<Why>,
    }

    /// Rows that stand side by side. Either is `None` where only the other run has one.
    pub struct Pair {
        pub failed: Option<Row>,
        pub good: Option<Row>,
        pub differs: bool,
    }
}
