//! Two telephone exchanges, and the circuits between them.

use crate::data;

data! {
    pub struct Plant {
        pub offices: [Office; 2],
        pub circuits: Vec<CircuitRow>,
    }

    pub struct Office {
        /// The point's name.
        pub name: String,
        pub telephones: Vec<Telephone>,
    }

    pub struct Telephone {
        pub number: String,
        pub hook: Hook,
        /// As `hears busy tone`.
        pub hears: String,
        pub controls: Vec<Control>,
    }

    #[derive(Copy, Eq)]
    pub enum Hook {
        Down,
        Ringing,
        Up,
    }

    pub struct CircuitRow {
        pub name: String,
        /// What is on the speech path, or nothing.
        pub carries: String,
        pub broken: bool,
        /// In the order of the offices.
        pub ends: [CircuitEnd; 2],
    }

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
