//! Building a card on its ladder, and free play, which builds on a copy of a run.

use crate::{Answers, Options, data};

data! {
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

    pub struct Picks {
        pub title: String,
        pub likely: Vec<Pick>,
        pub others: Vec<Pick>,
    }

    pub struct Pick {
        /// As `BEGIN + invoke`.
        pub label: String,
        pub help: String,
        pub line: String,
    }
}
