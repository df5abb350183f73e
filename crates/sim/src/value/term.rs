//! The words of a card: each with its help, and the parameters that it takes.

use ss7lab_wire::field::Layout;

use super::{Fields, Kind};
use crate::topology::Topology;

/// A message, a command, a report, a declaration or a starting state.
#[derive(Clone)]
pub struct Term {
    pub name: &'static str,
    pub help: &'static str,
    pub params: Vec<Param>,
    /// A message that a point sends of its own accord in any role, so that a line always expects it.
    pub spontaneous: bool,
    /// A report of the layer under test, which a scripted point does not run. For such a point the
    /// line is a check of a reading of this name, and so is skipped.
    pub inward: bool,
}

impl Term {
    /// Neither spontaneous nor inward. Bare values go to the parameters in the order given here.
    pub fn new(name: &'static str, help: &'static str, params: impl IntoIterator<Item = Param>) -> Self {
        Self { name, help, params: params.into_iter().collect(), spontaneous: false, inward: false }
    }

    /// As it would be typed with these fields.
    pub fn show(&self, fields: &Fields, topology: &Topology) -> String {
        let shown =
            |param: &Param| Some(format!(" {}={}", param.name, param.kind.show(fields.get(param.name)?, topology)));
        self.name.to_owned() + &self.params.iter().filter_map(shown).collect::<String>()
    }
}

/// A field of a message or a report, an argument of a command, or a reading.
#[derive(Clone, Copy, Debug)]
pub struct Param {
    pub name: &'static str,
    /// It begins with what the thing is, since [`crate::plain`] cuts a label from its start.
    pub help: &'static str,
    pub kind: Kind,
    /// Its value may be given without `name=`.
    pub bare: bool,
    pub required: bool,
}

impl Param {
    /// The parameter that `xN` sets on a command.
    pub const COUNT: &str = "count";

    /// Optional, and written as `name=value`.
    pub const fn new(name: &'static str, kind: Kind, help: &'static str) -> Self {
        Self { name, help, kind, bare: false, required: false }
    }

    /// Lets its value be given without `name=`.
    pub const fn bare(self) -> Self {
        Self { bare: true, ..self }
    }

    /// Makes it an error to leave it out.
    pub const fn required(self) -> Self {
        Self { required: true, ..self }
    }

    /// The named fields of `layouts`, as plain numbers.
    pub fn of_layouts(layouts: &[Layout]) -> impl Iterator<Item = Self> {
        let named = layouts.iter().filter(|layout| !layout.name.is_empty());
        named.map(|layout| Self::new(layout.name, Kind::up_to(layout.max()), layout.help))
    }
}

/// What a reading is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum About {
    /// `check name=value`
    Network,
    /// `check A name=value`
    Point,
    /// `check A 1-1 name=value`
    Link,
    /// `check A -> C name=value`
    Pair,
}
