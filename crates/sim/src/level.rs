//! What a level registers: the words that its cards may use, and how its messages are drawn.

use ss7lab_bridge::Abilities;
use ss7lab_stack::explain::Reason;
use ss7lab_stack::site::Carrier;
use ss7lab_view::Tone;
use ss7lab_wire::field::Dissection;
use ss7lab_wire::framing::Frame;
use ss7lab_wire::time::Duration;

use crate::bench::Bench;
use crate::setting::Setting;
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::Fields;
pub use crate::value::{About, Param, Term};

/// What a card's `level` line chooses: its words, its bench, and how its frames are drawn. A protocol above MTP
/// implements [`Protocol`](crate::protocol::Protocol) instead, which is less work.
pub trait Level: Sync {
    /// As a card's `level` line gives it.
    fn name(&self) -> &'static str;

    /// All that its cards may say.
    fn vocabulary(&self) -> &'static Vocabulary;

    /// What its cards test, as [`ss7lab_stack::explain::Reason::layer`] counts. The ladder hides
    /// what is lower until it is asked for.
    fn layer(&self) -> u8;

    /// The network that a card's [`Vocabulary::declarations`] describe.
    fn topology(&self, declarations: &[Declaration]) -> Result<Topology, Misdeclared>;

    /// What carries every link whose linkset does not say, at a level that leaves `line.carrier` no choice.
    fn own_carrier(&self) -> Option<Carrier> {
        None
    }

    /// The links to which a card's declarations give a carrier, each with that carrier.
    fn carriers(&self, declarations: &[Declaration], topology: &Topology) -> Vec<(usize, Carrier)> {
        declarations.iter().flat_map(|it| it.carriers(topology)).collect()
    }

    /// The script that reaches one of [`Vocabulary::givens`].
    fn preamble(&self, given: &str, fields: &Fields, topology: &Topology) -> String;

    /// The same, once the roles, the settings and the carriers are known. This is what the lab calls.
    fn preamble_for(&self, given: &str, fields: &Fields, setup: &Setup) -> String {
        self.preamble(given, fields, &setup.topology)
    }

    /// A preamble that reaches the same state in less time.
    fn hasten(&self, preamble: &str) -> String {
        preamble.into()
    }

    /// The message that a card means by this one, between two points whose linkset has this carrier.
    fn stands_for(&self, message: &'static str, _carrier: Carrier) -> &'static str {
        message
    }

    /// Why a link of this carrier cannot meet a step's demand, to follow "link 1-1 is M2PA, which". The variant then
    /// does not apply. A step that names no link is put to all that it might concern, and one that can meet it will do.
    fn lack_of(&self, _carrier: Carrier, _demand: Demand<'_>) -> Option<&'static str> {
        None
    }

    /// Why no sound implementation would send this message or obey this command, if none would.
    fn abnormality(&self, message: &str, fields: &Fields, count: Option<u64>) -> Option<&'static str>;

    /// What a real line must be able to do for this message or action. Every level above 2 breaks
    /// links by the one action.
    fn needs(&self, name: &str, _fields: &Fields) -> Abilities {
        Abilities { breaks: name == "break", ..Abilities::default() }
    }

    /// What this message or command needs that no signalling link carries, if anything.
    fn needs_besides(&self, _name: &str, _fields: &Fields) -> Option<&'static str> {
        None
    }

    /// Whether equipment may be dead, and its line in alarm, until it has had this command.
    fn switches_on(&self, _name: &str) -> bool {
        false
    }

    /// Whether its bench gives every mere repeat the weight of an echo. If not, the runner passes over a message that
    /// is like an earlier one and may have crossed the card's latest step.
    fn knows_its_repeats(&self) -> bool {
        false
    }

    /// Whether a scripted point runs this layer's procedures, named as its settings begin.
    fn script_runs(&self, layer: &str) -> bool {
        self.layer() > 2 && self.name().split('+').all(|name| name != layer)
    }

    /// A network at the start of time, before any preamble.
    fn bench(&self, setup: &Setup) -> Box<dyn Bench>;

    /// Where a frame belongs on the ladder.
    ///
    /// This and the four methods that follow it are what the lab calls. By default each takes the frame for
    /// a signal unit, which is right for a level whose links are all MTP2.
    fn stratum_of(&self, frame: Frame<'_>) -> Stratum {
        self.stratum(frame.octets)
    }

    /// Above level 2: whether this decision is the one that made its point send this frame.
    fn is_cause_of(&self, reason: &Reason, frame: Frame<'_>, topology: &Topology) -> bool {
        self.accounts_for(reason, frame.octets, topology)
    }

    /// How the ladder draws a frame. `previous` went before it on the same line.
    fn sketch_of(&self, frame: Frame<'_>, previous: Option<&[u8]>, topology: &Topology) -> Sketch {
        self.sketch(frame.octets, previous, topology)
    }

    /// Every field of a frame, through all the layers that this level reads.
    fn dissection_of(&self, frame: Frame<'_>) -> Dissection {
        self.dissect(frame.octets)
    }

    /// As `A to C`, for a message of which the link from `ends[0]` to `ends[1]` is not the whole way.
    fn journey_of(&self, frame: Frame<'_>, ends: [usize; 2], topology: &Topology) -> Option<String> {
        let label = frame.message().filter(|_| self.layer() > 2)?.label;
        (ends.map(|point| topology.points[point].code) != [label.opc, label.dpc])
            .then(|| format!("{} to {}", topology.name_of(label.opc), topology.name_of(label.dpc)))
    }

    /// [`Self::stratum_of`] a signal unit with its FCS.
    fn stratum(&self, frame: &[u8]) -> Stratum;

    /// [`Self::is_cause_of`] a signal unit.
    fn accounts_for(&self, _reason: &Reason, _frame: &[u8], _topology: &Topology) -> bool {
        false
    }

    /// [`Self::sketch_of`] a signal unit.
    fn sketch(&self, frame: &[u8], previous: Option<&[u8]>, topology: &Topology) -> Sketch;

    /// [`Self::dissection_of`] a signal unit.
    fn dissect(&self, frame: &[u8]) -> Dissection;

    /// [`Self::journey_of`] a signal unit.
    fn journey(&self, frame: &[u8], ends: [usize; 2], topology: &Topology) -> Option<String> {
        self.journey_of(Frame::mtp2(frame), ends, topology)
    }
}

/// Writes the methods of [`Level`] that take a signal unit, for a level that reads any [`Frame`].
macro_rules! signal_units_as_frames {
    () => {
        fn stratum(&self, frame: &[u8]) -> Stratum {
            self.stratum_of(Frame::mtp2(frame))
        }

        fn accounts_for(&self, reason: &Reason, frame: &[u8], topology: &Topology) -> bool {
            self.is_cause_of(reason, Frame::mtp2(frame), topology)
        }

        fn sketch(&self, frame: &[u8], previous: Option<&[u8]>, topology: &Topology) -> Sketch {
            self.sketch_of(Frame::mtp2(frame), previous, topology)
        }

        fn dissect(&self, frame: &[u8]) -> Dissection {
            self.dissection_of(Frame::mtp2(frame))
        }
    };
}
pub(crate) use signal_units_as_frames;

/// All that the cards of one level may say. The checker, the editor's completion and the builder read it.
#[derive(Clone)]
pub struct Vocabulary {
    pub messages: Vec<Term>,
    pub commands: Vec<Term>,
    /// Commands to the bench as a whole, written with no point.
    pub actions: Vec<Term>,
    /// What a point tells its user or its operator, as in `A reports MTP-PAUSE`.
    pub reports: Vec<Term>,
    /// The statements that describe a network.
    pub declarations: Vec<Term>,
    /// What `check` can ask, and of what.
    pub readings: Vec<(About, Param)>,
    pub settings: Vec<&'static Setting>,
    /// The starting states. The first is the default.
    pub givens: Vec<Term>,
    /// How long an expectation waits when its line gives no time.
    pub deadline: Duration,
    /// A timer shows only through messages, which wait for the line and take time on it. This
    /// many bit times is the error that they may add to a measurement.
    pub resolution_bits: u64,
}

/// A word of the [`Vocabulary`] that a step uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Demand<'a> {
    /// Sent or expected. A `quiet` demands nothing.
    Message(&'a str),
    /// Such a message, with the octets that one of its fields is given.
    Octets(&'a str, &'a [u8]),
    Report(&'a str),
    /// To a point, or an action.
    Command(&'a str),
    /// One of the choices of a command's argument.
    Word(&'a str),
    Reading(&'a str),
}

/// One statement about the network. Its values are names, since they may be new ones.
pub struct Declaration {
    pub name: &'static str,
    pub fields: Fields,
}

impl Declaration {
    /// The links of `topology` to which this gives a carrier, as a `linkset` line may.
    pub fn carriers(&self, topology: &Topology) -> Vec<(usize, Carrier)> {
        let carrier = self.fields.word("carrier").and_then(Carrier::named);
        let (Some(linkset), Some(carrier)) = (self.fields.number("number"), carrier) else { return Vec::new() };
        topology.links_named(&format!("{linkset}-X")).into_iter().map(|link| (link, carrier)).collect()
    }
}

/// What is impossible about a declared network.
#[derive(Debug)]
pub struct Misdeclared {
    /// Which declaration, and which of its fields.
    pub at: (usize, &'static str),
    pub message: String,
    pub suggestion: String,
}

/// Where a frame belongs on the ladder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stratum {
    /// Beneath the layer under test.
    Lower,
    /// Of the layer under test.
    Own,
    /// Test traffic, which is drawn as bands.
    Traffic,
}

/// An arrow of the ladder.
pub struct Sketch {
    /// The message's name.
    pub label: String,
    /// The fields that tell it from its neighbours. It may be empty.
    pub detail: String,
    pub tone: Tone,
    /// What such a message is for.
    pub help: &'static str,
}
