//! Building a card on its ladder, and free play, which builds on a copy of a run.

use crate::{Answers, Options, data};

data! {
    /// What the page asks while it builds. Each request that edits carries the text, since the engine keeps none.
    pub enum Craft {
        /// What may go from one point to another after line `after`, or else last. Answered by
        /// [`crate::Response::Picks`].
        Picks { text: String, options: Options, after: Option<u32>, from: String, to: String },
        /// Answered by [`crate::Response::Crafted`].
        Change { text: String, options: Options, change: Change },
        /// Copies the open card's run so far, and keeps the card aside. With `plays_try`, the copy goes on with
        /// the move that an exercise has just refused. Answered by [`crate::Response::Crafted`].
        TakeOver { options: Options, plays_try: bool },
        /// Brings back the card that was kept aside. Answered by [`crate::Response::Opened`].
        Return,
    }

    /// One edit of a card's text. Numbers are those of its lines.
    pub enum Change {
        /// A [`Pick::line`], and then what the stacks answer.
        Add { after: Option<u32>, line: String },
        /// Lets time run, at the end, until a timer expires or a stack does something.
        RunTimer,
        Remove(u32),
        Shift { line: u32, is_down: bool },
        /// One bit of the unit of this line, numbered as in [`crate::Field::first_bit`].
        Flip { line: u32, bit: usize },
        /// Changes nothing, and gives the builder's answers for this line.
        Read(u32),
        /// Moves the roles and settings of the options into the text.
        KeepChoices,
        /// Gives a point a role, as `B=stack`, unless the run so far could not then have happened.
        Recast(String),
        /// Rewrites each expectation that fails as what the stack did instead.
        Accept,
        Unset { point: String, setting: String },
    }

    /// The card after a change. It is not yet the open one.
    #[derive(Default)]
    pub struct Crafted {
        pub text: String,
        pub options: Options,
        /// The last line that is new or changed.
        pub line: Option<u32>,
        /// What else was done, or what came of it.
        pub remark: Option<String>,
        /// The builder is to be opened with these.
        pub form: Option<Answers>,
    }

    /// One group of the messages on offer, with those that fit the moment apart from the rest.
    pub struct Picks {
        pub title: String,
        pub likely: Vec<Pick>,
        pub others: Vec<Pick>,
    }

    /// A message on offer, and the line of the card that it would add.
    pub struct Pick {
        /// As `BEGIN + invoke`.
        pub label: String,
        pub help: String,
        pub line: String,
    }
}
