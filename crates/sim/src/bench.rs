//! A network with its points, as the card runner drives it: by names and values alone.

use ss7lab_stack::timer::{Running, TimerName};
use ss7lab_view::{CircuitGroup, Map, Panel, RunningTimer};
use ss7lab_wire::time::{Duration, Time};

use crate::network::Network;
use crate::value::{About, Fields, Value};

/// A network in mid-run. A [`Level`](crate::level::Level) builds it, and every name that it is given comes from that
/// level's vocabulary. An error is a sentence for whoever wrote the card.
pub trait Bench: Send {
    /// The lines, with the clock and the trace.
    fn network(&self) -> &Network;

    /// For what acts on the lines themselves, whatever the level.
    fn network_mut(&mut self) -> &mut Network;

    /// Lets time pass, up to `limit`. It stops early whenever there may be news.
    fn advance(&mut self, limit: Time);

    /// Has a scripted point send. [`News::Sent`] follows, with the same ticket.
    ///
    /// Each value must be within the kind of its field, as the runner sees to. It is not checked again.
    fn send(&mut self, sending: Sending<'_>) -> Result<(), String>;

    /// With no point, it is one of the vocabulary's actions. The values are within their kinds, as for a send.
    fn command(&mut self, point: Option<usize>, name: &str, arguments: &Fields) -> Result<(), String>;

    /// `None` when the point's role cannot show it.
    fn read(&self, subject: Subject, name: &str) -> Option<Value>;

    /// Tells which messages the lines that follow speak of, so that scripted points can leave
    /// those procedures to the script. `own` is false for another card run as a preamble.
    fn prepare(&mut self, _mentions: &[Mention], _own: bool) {}

    /// Whether a device has a part in one of the vocabulary's actions, and so must be told of it.
    fn involves_device(&self, _action: &str, _arguments: &Fields) -> bool {
        false
    }

    /// Why a reading could only be blank after these actions of a card, and what to do about it.
    fn lacks_a_start(&self, _subject: Subject, _name: &str, _actions: &[(&str, Fields)]) -> Option<(String, String)> {
        None
    }

    /// Why a scripted point's message cannot leave by this route just now, where the bench can tell.
    fn obstacle(&self, _route: &Route) -> Option<String> {
        None
    }

    /// For a level whose network is worth a picture.
    fn map(&self) -> Option<Map> {
        None
    }

    /// For a level that has telephones and circuits.
    fn circuit_groups(&self) -> Vec<CircuitGroup> {
        Vec::from_iter(self.plant())
    }

    /// The first of them.
    #[doc(hidden)]
    fn plant(&self) -> Option<CircuitGroup> {
        None
    }

    /// What the page shows of a point's state now.
    fn panel(&self, point: usize) -> Panel;

    /// The oldest that has not been taken.
    fn poll_news(&mut self) -> Option<News>;

    /// A snapshot. Given the same inputs, it must go on exactly as the original does.
    fn boxed_clone(&self) -> Box<dyn Bench>;
}

impl Clone for Box<dyn Bench> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

/// What a `check` is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Network,
    Point(usize),
    /// A point, and one of its links.
    Link(usize, usize),
    /// A point, and a destination.
    Pair(usize, usize),
}

impl Subject {
    /// Which readings it can have.
    pub fn about(self) -> About {
        match self {
            Self::Network => About::Network,
            Self::Point(_) => About::Point,
            Self::Link(..) => About::Link,
            Self::Pair(..) => About::Pair,
        }
    }

    /// The point whose state is read: for a pair, the first. `None` for the network as a whole.
    pub fn point(self) -> Option<usize> {
        match self {
            Self::Network => None,
            Self::Point(point) | Self::Link(point, _) | Self::Pair(point, _) => Some(point),
        }
    }
}

/// A message that some line sends or expects, with the values that the line fixes.
#[derive(Clone, Debug)]
pub struct Mention {
    pub route: Route,
    pub message: &'static str,
    pub fields: Fields,
}

/// From whom to whom, and over which of the sender's links. A report is from a point to itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub from: usize,
    pub to: usize,
    /// Empty for any.
    pub links: Vec<usize>,
}

/// A line that has a scripted point send.
pub struct Sending<'a> {
    /// Chosen by the caller, to know the [`News::Sent`] that answers it.
    pub ticket: usize,
    pub route: &'a Route,
    pub message: &'static str,
    /// Those that the line gives. The bench fills in the rest.
    pub fields: Fields,
    /// Given by `once` or `xN`.
    pub count: Option<u64>,
    /// Given by `within`.
    pub within: Option<Duration>,
}

/// What a bench has to tell the runner.
#[derive(Clone, Debug)]
pub enum News {
    /// The last copy has left. `entry` is its place in the trace.
    Sent { ticket: usize, entry: usize, fields: Fields },
    /// Something that a line may expect.
    Seen(Observation),
}

/// A message that has come from a point under test, or a report from any.
#[derive(Clone, Debug)]
pub struct Observation {
    pub time: Time,
    pub from: usize,
    pub to: usize,
    pub link: Option<usize>,
    pub message: &'static str,
    pub fields: Fields,
    /// Its place in the trace.
    pub entry: usize,
    pub weight: Weight,
    /// It is repeated until something else comes, so a later line may still expect it.
    pub lasting: bool,
}

impl Observation {
    /// What a point has told its user.
    pub fn report(
        time: Time,
        point: usize,
        message: &'static str,
        fields: Fields,
        entry: usize,
        weight: Weight,
    ) -> Self {
        Self { time, from: point, to: point, link: None, message, fields, entry, weight, lasting: false }
    }
}

/// What an observation means to a line that expects something else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    /// The card fails.
    Binding,
    /// It says nothing new, and is passed over.
    Echo,
    /// It belongs to some other procedure, and is kept for a later line.
    Aside,
    /// As `Aside`, and it may come at any time, so that only a `quiet` which names it forbids it.
    Routine,
}

/// A timer as a point's panel shows it.
pub(crate) fn running_timer<T>(running: &Running<T>, name: TimerName, now: Time) -> RunningTimer {
    RunningTimer {
        name: name.name.into(),
        help: name.help.into(),
        remaining: (running.deadline - now).as_secs_f64(),
        duration: running.duration.as_secs_f64(),
    }
}
