//! Telephone exchanges, and the circuits between them.

use crate::data;

#[doc(hidden)]
pub type Plant = CircuitGroup;

data! {
    /// The circuits between two exchanges.
    pub struct CircuitGroup {
        pub offices: [Office; 2],
        pub circuits: Vec<CircuitRow>,
    }

    /// The exchange at one end of a group.
    pub struct Office {
        /// The point's name.
        pub name: String,
        /// Empty where an earlier group has shown them.
        pub telephones: Vec<Telephone>,
    }

    /// A subscriber's telephone, and what can be done at it now.
    pub struct Telephone {
        pub number: String,
        pub hook: Hook,
        /// As `hears busy tone`.
        pub hears: String,
        pub controls: Vec<Control>,
    }

    /// Where the handset is. A ringing telephone has it down.
    #[derive(Copy, Eq)]
    pub enum Hook {
        Down,
        Ringing,
        Up,
    }

    /// A circuit or, in a large group, several.
    pub struct CircuitRow {
        /// As `5`, or as `9–300` for a run that is all alike, which has no controls.
        pub name: String,
        /// What is on the speech path, or nothing.
        pub carries: String,
        pub broken: bool,
        /// In the order of the offices.
        pub ends: [CircuitEnd; 2],
    }

    /// What one exchange makes of a circuit.
    #[derive(Default)]
    pub struct CircuitEnd {
        /// Empty where the point keeps none, or the blocking says it all.
        pub state: String,
        pub busy: bool,
        /// Each thing that keeps calls off it.
        pub blocking: Vec<String>,
        pub controls: Vec<Control>,
    }

    /// Something that can be done by hand, where the network is live.
    pub struct Control {
        pub label: String,
        /// The command, as a card would have it.
        pub line: String,
    }
}
