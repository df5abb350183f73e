//! Cards before they run: the library, an opened card, and help for the editor.

use crate::{Fix, data};

data! {
    /// The index of the built-in cards. Their texts are asked for one at a time.
    pub struct Library {
        pub suites: Vec<Suite>,
        /// What a `level` line may say.
        pub levels: Vec<String>,
    }

    /// The cards of one Recommendation or subject.
    pub struct Suite {
        /// As `q781`.
        pub id: String,
        /// As `Q.781 Level 2`.
        pub title: String,
        pub groups: Vec<Group>,
    }

    /// The cards of a suite whose numbers begin alike.
    pub struct Group {
        pub number: String,
        pub title: String,
        pub cards: Vec<Listed>,
    }

    /// A card as the library lists it, without its text.
    pub struct Listed {
        /// As `q781/8.2`.
        pub id: String,
        pub title: String,
        /// Lower-case words to search: purpose, messages and timers.
        pub keywords: String,
    }

    /// All that stays the same while a checked card is stepped through.
    pub struct Opened {
        pub id: String,
        pub title: String,
        pub purpose: String,
        pub reference: String,
        /// `VAT` (validation) and `CPT` (compatibility), as far as they apply.
        pub types: Vec<String>,
        /// Where the card departs from the printed one, a sentence each.
        pub departures: Vec<String>,
        /// The ladder's columns, left to right: the points of all variants.
        pub points: Vec<Point>,
        /// The roles that a point may be given.
        pub roles: Vec<String>,
        /// Those of the card's level; the ones that it is written to catch come first.
        pub defects: Vec<Defect>,
        /// Those that bear on the card's level, in groups.
        pub differences: Vec<LegalDifference>,
        /// The mistakes that do not stop it. Line 0 means a choice that has no effect.
        pub warnings: Vec<Diagnostic>,
        /// Empty for a card that has none.
        pub variants: Vec<Variant>,
        /// As `Link 1-0 · 64 kbit/s`.
        pub lines: String,
    }

    /// A signalling point, with the role and the settings that this run gives it.
    pub struct Point {
        pub name: String,
        pub role: String,
        /// Empty when the role takes no settings.
        pub settings: Vec<Setting>,
    }

    /// One timer, threshold or option of a point.
    pub struct Setting {
        /// As `mtp2.t7`.
        pub name: String,
        pub help: String,
        /// The value in force, as it would be typed.
        pub value: String,
        /// The legal values in words, as `500ms..2s`.
        pub legal: String,
        /// Values outside the legal range are accepted, so that a card can catch them.
        pub is_legal: bool,
        /// The values to choose from, where there are few.
        pub choices: Vec<String>,
    }

    /// A fault that the user may plant, by giving its name in [`crate::Options::defect`].
    pub struct Defect {
        pub name: String,
        pub description: String,
        /// Whether the open card is written to catch it.
        pub caught: bool,
        /// What it is a fault in, as `Changeover`.
        #[serde(default)]
        pub group: String,
    }

    /// A way in which a conforming point may differ from the lab's own.
    pub struct LegalDifference {
        pub name: String,
        pub description: String,
        pub group: String,
        /// Whether a point has it in this run, by name or in a mixture.
        pub is_in_force: bool,
        /// Whether the seed decides what it is.
        pub is_drawn: bool,
    }

    /// One of the runs that a card makes, each from a fresh start.
    pub struct Variant {
        pub name: String,
        /// For [`crate::Move::To`]. `None` when an earlier variant ends the run.
        pub first_step: Option<usize>,
        /// Its own, in the order of its panels and its map.
        pub points: Vec<Point>,
        pub lines: String,
    }

    /// A fault in a card's text. Line 0 means that the fault is in the options.
    pub struct Diagnostic {
        pub line: u32,
        /// In characters.
        pub column: u32,
        pub length: u32,
        pub message: String,
        pub suggestion: Option<String>,
        /// The changes that the suggestion offers, where it is a matter of one word.
        #[serde(default)]
        pub fixes: Vec<Fix>,
    }

    /// What may be typed at the caret.
    pub struct Completions {
        /// How many characters before the caret a choice replaces.
        pub replace: u32,
        pub choices: Vec<Completion>,
    }

    /// A word to offer, with what it means.
    pub struct Completion {
        pub text: String,
        pub help: String,
    }
}

impl Point {
    /// Whether it sends just what the card says, and decides nothing itself.
    pub fn is_scripted(&self) -> bool {
        self.role == "script"
    }
}

impl Opened {
    /// The points as a variant has them, since it may change settings and their legal ranges.
    pub fn points_in(&self, variant: usize) -> &[Point] {
        self.variants.get(variant).map_or(&self.points, |variant| &variant.points)
    }

    /// The ladder's columns, with the roles that a variant gives them. One that it lacks has none.
    pub fn columns_in(&self, variant: usize) -> Vec<Point> {
        let column = |column: &Point| {
            let own = self.points_in(variant).iter().find(|point| point.name == column.name).cloned();
            own.unwrap_or_else(|| Point { name: column.name.clone(), role: String::new(), settings: Vec::new() })
        };
        self.points.iter().map(column).collect()
    }

    /// The caption for a variant's links, or the card's own if it has no such variant.
    pub fn lines_in(&self, variant: usize) -> &str {
        self.variants.get(variant).map_or(&self.lines, |variant| &variant.lines)
    }
}
