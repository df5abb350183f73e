//! The sandbox: a live network with no script.

use crate::{CircuitGroup, Map, Panel, Point, data};

data! {
    /// Each is answered by [`crate::Response::Live`] unless it says otherwise.
    pub enum Order {
        /// What networks of this level are made of. Answered by [`crate::Response::Kit`].
        Kit { level: String },
        /// Starts a network. Answered by [`crate::Response::Stage`], or by
        /// [`crate::Response::Misplanned`], which leaves what is open as it was.
        Start(Plan),
        /// Adds the routes that a plan lacks. Answered by [`crate::Response::Routed`] or
        /// [`crate::Response::Misplanned`].
        Route(Plan),
        /// The network that is running. Answered by [`crate::Response::Stage`].
        Resume,
        /// Runs a line of the card language now, and forgets any actions that lay ahead.
        Do(String),
        Play { seconds: f64 },
        /// To the next message, report or action.
        Step,
        Back,
        To { seconds: f64 },
        /// Forgets all that lies ahead.
        Forget,
        Lower(bool),
        /// What has happened so far as a card. Answered by [`crate::Response::Saved`].
        Save { id: String, title: String },
    }

    /// A network as the user has described it. It is checked only when it is started.
    #[derive(Default)]
    pub struct Plan {
        pub level: String,
        /// A ready-made network, which stands in for the entries until they are edited.
        pub configuration: Option<String>,
        pub entries: Vec<Entry>,
        /// Further lines for the top of a card, such as `set`.
        pub more: String,
    }

    /// One declaration, as the user typed it.
    pub struct Entry {
        /// The name of its [`Offer`].
        pub name: String,
        /// One for each of that offer's blanks.
        pub values: Vec<String>,
    }

    /// Why a plan cannot be started.
    pub struct Misplanned {
        /// The entry at fault, and the blank if it is one of those.
        pub entry: Option<usize>,
        pub blank: Option<usize>,
        /// Names the place, the fault and a cure.
        pub sentence: String,
    }

    /// What the network editor offers at one level.
    pub struct Kit {
        /// The levels that have networks.
        pub levels: Vec<String>,
        pub configurations: Vec<Plan>,
        pub declarations: Vec<Offer>,
    }

    /// A statement that the level has, and the values that it takes.
    pub struct Offer {
        pub name: String,
        pub help: String,
        /// It is a command to one point.
        pub needs_point: bool,
        /// Where it has a button of its own.
        pub shortcut: Option<Shortcut>,
        pub blanks: Vec<Blank>,
    }

    /// Where a command's button is, and what it does.
    #[derive(Copy, Eq)]
    pub enum Shortcut {
        Network,
        /// It takes the name of the chosen link.
        Link,
        /// Its button fills in the form.
        Form,
    }

    /// One value that a statement takes.
    pub struct Blank {
        pub name: String,
        pub help: String,
        pub choices: Vec<String>,
        pub required: bool,
        /// Its value is written without its name.
        pub bare: bool,
    }

    /// What stays the same while a network runs.
    pub struct Stage {
        pub plan: Plan,
        pub points: Vec<Point>,
        pub commands: Vec<Offer>,
    }

    /// The sandbox at one moment.
    pub struct Live {
        pub seconds: f64,
        /// The furthest that it has run. Actions up to there happen again as it runs on.
        pub furthest: f64,
        /// The latest of the user's actions.
        pub actions: Vec<Deed>,
        pub rows: usize,
        /// The time before which the ladder's rows have been dropped, if any have.
        pub dropped_before: Option<f64>,
        pub lower: bool,
        pub panels: Vec<Panel>,
        pub map: Option<Map>,
        /// At a level that has telephones.
        #[serde(default)]
        pub circuit_groups: Vec<CircuitGroup>,
        /// The first of them.
        #[doc(hidden)]
        pub plant: Option<CircuitGroup>,
    }

    /// Something that the user did, as a line of the card language.
    pub struct Deed {
        pub seconds: f64,
        pub line: String,
        /// The user has gone back to before it.
        pub is_ahead: bool,
    }

    /// A card that repeats what happened in the sandbox.
    pub struct Saved {
        pub text: String,
        /// How the card differs from what happened, or why it does not pass.
        pub caveat: Option<String>,
    }
}

impl Offer {
    /// The statement with these values in its blanks. An empty one is left out.
    pub fn line(&self, values: &[String]) -> String {
        let (mut line, mut has_gap) = (self.name.clone(), false);
        for (blank, value) in self.blanks.iter().zip(values.iter().map(|value| value.trim())) {
            has_gap |= blank.bare && value.is_empty();
            let is_word = value.chars().all(|c| c.is_alphanumeric() || "+-.".contains(c));
            let value = if is_word { value.into() } else { quoted(value) };
            if !value.is_empty() {
                line += &if blank.bare && !has_gap { format!(" {value}") } else { format!(" {}={value}", blank.name) };
            }
        }
        line
    }
}

/// Any text as the card language writes it.
pub fn quoted(text: &str) -> String {
    let text = text.replace(char::is_control, " ").replace(['“', '”', '„'], "\"");
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
