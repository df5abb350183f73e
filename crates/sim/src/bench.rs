//! A network with its points, as the card runner drives it: by names and values alone.

use ss7lab_stack::timer::{Running, TimerName};
use ss7lab_view::{Panel, RunningTimer};
use ss7lab_wire::time::Time;

use crate::network::Network;
use crate::value::{Fields, Value};

pub trait Bench: Send {
    fn network(&self) -> &Network;

    fn network_mut(&mut self) -> &mut Network;

    /// Lets time pass, up to `limit`. It stops early whenever there may be news.
    fn advance(&mut self, limit: Time);

    /// Has a scripted point send. [`News::Sent`] follows, with the same ticket.
    fn send(&mut self, sending: Sending<'_>) -> Result<(), String>;

    fn command(&mut self, point: usize, name: &str, arguments: &Fields) -> Result<(), String>;

    /// `None` when the point's role cannot show it.
    fn read(&self, point: usize, name: &str) -> Option<Value>;

    fn panel(&self, point: usize) -> Panel;

    fn poll_news(&mut self) -> Option<News>;

    fn boxed_clone(&self) -> Box<dyn Bench>;
}

impl Clone for Box<dyn Bench> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

/// From whom to whom, and over which links.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub from: usize,
    pub to: usize,
    /// Empty for any.
    pub links: Vec<usize>,
}

pub struct Sending<'a> {
    pub ticket: usize,
    pub route: &'a Route,
    pub message: &'static str,
    pub fields: Fields,
    /// Given by `once` or `xN`.
    pub count: Option<u64>,
}

#[derive(Clone, Debug)]
pub enum News {
    /// The last copy has left. `entry` is its place in the trace.
    Sent {
        ticket: usize,
        entry: usize,
        fields: Fields,
    },
    Seen(Observation),
}

/// A message that has come from a point under test.
#[derive(Clone, Debug)]
pub struct Observation {
    pub time: Time,
    pub from: usize,
    pub to: usize,
    pub link: Option<usize>,
    pub message: &'static str,
    pub fields: Fields,
    pub entry: usize,
    pub weight: Weight,
    /// It is repeated until something else comes, so a later line may still expect it.
    pub lasting: bool,
}

/// What an observation means to a line that expects something else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    /// The card fails.
    Binding,
    /// It says nothing new, and is passed over.
    Echo,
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
