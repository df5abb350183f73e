//! Learning: the course, playing a point by hand, faults to find, and state diagrams.

use crate::{Options, Verdict, Why, data};

/// The role of a point whose messages the learner chooses.
pub const HAND: &str = "hand";

data! {
    /// Each is answered by the [`Answer`] of the same name, or refused.
    pub enum Query {
        Course,
        /// The case in which this defect is hidden.
        Case { defect: String },
        /// Of the open card, as its points stand now.
        Diagrams,
        /// In the open card. After a right move the position is the next turn, or the end.
        Hand(Play),
    }

    /// To the [`Query`] of the same name.
    pub enum Answer {
        Course(Course),
        Case(Box<Case>),
        Diagrams(Vec<Diagram>),
        Hand(Box<Hand>),
    }

    /// A learner's move for the point that is played by hand.
    pub enum Play {
        /// Only asks how things stand.
        Look,
        Wait,
        Send(String),
        /// A value for each of [`Turn::fields`].
        Fill(Vec<String>),
    }

    /// How the learner is doing at playing a point.
    pub struct Hand {
        pub played: usize,
        pub turns: usize,
        pub mistakes: usize,
        /// Present while the run is held for the learner.
        pub turn: Option<Turn>,
        /// On the move just made.
        pub feedback: Option<Feedback>,
    }

    /// A moment at which the learner must choose what the point does.
    #[derive(Default)]
    pub struct Turn {
        pub question: String,
        /// What has just happened, and how the point stands.
        pub situation: Vec<String>,
        /// A few messages, the right one among them. Empty once it has been chosen.
        pub likely: Vec<Offer>,
        /// The rest of the level's messages.
        pub others: Vec<Offer>,
        /// The key fields of the message that has been chosen.
        pub fields: Vec<Offer>,
        /// Each gives more away than the one before, and the last is the answer.
        pub hints: Vec<String>,
    }

    /// A message or a field.
    pub struct Offer {
        pub name: String,
        pub help: String,
        /// A field's values, where there are few.
        pub choices: Vec<String>,
    }

    /// What the learner is told of a move.
    pub struct Feedback {
        pub is_right: bool,
        pub text: String,
        /// The move has not been taken, and free play can show what it would lead to.
        #[serde(default)]
        pub can_be_played_out: bool,
    }

    /// All that is taught. It is sent once, and never changes.
    #[derive(Default)]
    pub struct Course {
        pub lessons: Vec<Lesson>,
        /// In alphabetical order.
        pub glossary: Vec<Term>,
        pub casebooks: Vec<Casebook>,
    }

    /// A text, a card to step through, and things to do with both.
    #[derive(Default)]
    pub struct Lesson {
        /// As `signal-units`. Progress is stored under it.
        pub id: String,
        pub title: String,
        /// The part of the course that it belongs to.
        pub part: String,
        pub summary: String,
        pub text: Vec<Block>,
        /// The script of its ladder.
        pub card: String,
        pub tasks: Vec<Task>,
        pub questions: Vec<Question>,
        /// Library cards that go further.
        pub further: Vec<String>,
    }

    /// In any text of the course, `code` stands between backticks and *stress* between stars.
    pub enum Block {
        Paragraph(String),
        List(Vec<String>),
        /// The first row has the headings.
        Table(Vec<Vec<String>>),
    }

    /// A run of the lesson's card with these options.
    pub struct Task {
        pub id: String,
        pub text: String,
        /// What the learner is told on finishing.
        pub moral: String,
        pub options: Options,
        pub goal: Goal,
    }

    /// What finishes a task.
    #[derive(Copy)]
    pub enum Goal {
        /// Reach the end of the run, which has this verdict.
        Finish(Verdict),
        /// Select the row of this line.
        Select(u32),
    }

    /// A question with a few answers to choose from.
    pub struct Question {
        pub id: String,
        pub text: String,
        pub options: Vec<Reply>,
    }

    /// One answer on offer, and what is said to a learner who chooses it.
    pub struct Reply {
        pub text: String,
        pub is_right: bool,
        pub comment: String,
    }

    /// An entry of the glossary.
    pub struct Term {
        pub name: String,
        /// What an abbreviation stands for. May be empty.
        pub expansion: String,
        pub meaning: String,
    }

    /// The defects of one suite, in an order that gives nothing away.
    pub struct Casebook {
        pub suite: String,
        pub title: String,
        pub defects: Vec<String>,
    }

    /// One "Find the fault" exercise.
    pub struct Case {
        pub suite: String,
        /// The hidden defect is among them.
        pub suspects: Vec<Suspect>,
        /// The ids of a few cards that are enough to tell the suspects apart.
        pub cards: Vec<String>,
        pub clue: Clue,
    }

    /// A defect that the learner may name.
    pub struct Suspect {
        pub name: String,
        pub description: String,
        /// What it would have done instead. `None` for the hidden defect.
        pub alibi: Option<String>,
    }

    /// The event that gives the defect away.
    pub struct Clue {
        pub card: String,
        pub text: String,
        /// Why a sound point does what the card asks there.
        pub sound: Vec<Why>,
    }

    /// One state machine of one point, and the way that it has come.
    pub struct Diagram {
        pub point: String,
        pub title: String,
        pub states: Vec<State>,
        pub transitions: Vec<Transition>,
        pub current: usize,
        /// The state before that, if there was one.
        pub previous: Option<usize>,
    }

    /// Its centre is given in a picture 280 units wide.
    pub struct State {
        pub name: String,
        pub x: f64,
        pub y: f64,
        pub is_visited: bool,
    }

    /// `from` and `to` are places in [`Diagram::states`].
    pub struct Transition {
        pub from: usize,
        pub to: usize,
        pub cause: String,
    }
}

impl Lesson {
    /// The names under which its parts are stored when they are done.
    pub fn parts(&self) -> impl Iterator<Item = &str> {
        self.tasks.iter().map(|task| task.id.as_str()).chain(self.questions.iter().map(|it| it.id.as_str()))
    }
}
