//! What a level registers: the words that its cards may use, and how its messages are drawn.

use ss7lab_view::Tone;
use ss7lab_wire::field::{Dissection, Layout};
use ss7lab_wire::time::Duration;

use crate::bench::Bench;
use crate::setting::Setting;
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::{Fields, Kind};

pub trait Level: Sync {
    /// As a card's `level` line gives it.
    fn name(&self) -> &'static str;

    fn vocabulary(&self) -> &'static Vocabulary;

    fn topology(&self) -> Topology;

    /// The script that reaches one of [`Vocabulary::givens`].
    fn preamble(&self, given: &str) -> String;

    /// Why no sound implementation would send this, if none would.
    fn abnormality(&self, message: &str, fields: &Fields, count: Option<u64>) -> Option<&'static str>;

    fn bench(&self, setup: &Setup) -> Box<dyn Bench>;

    /// How the ladder draws a frame. `previous` went before it on the same line.
    fn sketch(&self, frame: &[u8], previous: Option<&[u8]>) -> Sketch;

    fn dissect(&self, frame: &[u8]) -> Dissection;
}

pub struct Vocabulary {
    pub messages: Vec<Term>,
    pub commands: Vec<Term>,
    /// What `check` can ask of a point.
    pub readings: Vec<Param>,
    pub settings: Vec<&'static Setting>,
    /// The starting states. The first is the default.
    pub givens: Vec<Term>,
    /// How long an expectation waits when its line gives no time.
    pub deadline: Duration,
    /// A timer shows only through messages, which wait for the line and take time on it. This
    /// many bit times is the error that they may add to a measurement.
    pub resolution_bits: u64,
}

/// A message, a command or a starting state.
pub struct Term {
    pub name: &'static str,
    pub help: &'static str,
    pub params: Vec<Param>,
}

impl Term {
    pub fn new(name: &'static str, help: &'static str, params: impl IntoIterator<Item = Param>) -> Self {
        Self { name, help, params: params.into_iter().collect() }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Param {
    pub name: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    /// Its value may be given without `name=`.
    pub bare: bool,
    pub required: bool,
}

impl Param {
    /// The parameter that `xN` sets on a command.
    pub const COUNT: &str = "count";

    pub const fn new(name: &'static str, kind: Kind, help: &'static str) -> Self {
        Self { name, help, kind, bare: false, required: false }
    }

    pub const fn bare(self) -> Self {
        Self { bare: true, ..self }
    }

    pub const fn required(self) -> Self {
        Self { required: true, ..self }
    }

    /// The named fields of `layouts`, as plain numbers.
    pub fn of_layouts(layouts: &[Layout]) -> impl Iterator<Item = Self> {
        let named = layouts.iter().filter(|layout| !layout.name.is_empty());
        named.map(|layout| Self::new(layout.name, Kind::up_to(layout.max()), layout.help))
    }
}

pub struct Sketch {
    pub label: String,
    pub detail: String,
    pub tone: Tone,
    /// What such a message is for.
    pub help: &'static str,
}
