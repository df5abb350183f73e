//! Links that are associations, whose frames are [`Parcel`]s.
//!
//! The lab sends `Open`, `Message`, `Shutdown` and `Abort` as [`Signal::Unit`], and [`Signal::Ones`] to drop any
//! association. None of these names a place: where a link leads is fixed by the [`Address`] that the line is made with.

mod address;
mod framer;

use std::collections::VecDeque;

use ss7lab_wire::Octets;
use ss7lab_wire::framing::Framing;
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::time::{Duration, Time};

use crate::receiver::Reporting;
use crate::{Abilities, Capabilities, Event, Events, Line, MOST_WAITING, Request, Signal, Status};
pub use address::{Address, BadAddress, End, Place, Transport};
pub use framer::{BadLength, Framer};

/// In octets. With its parcel and its time, it fits a frame of the serial protocol.
pub const LONGEST_MESSAGE: usize = 8000;
/// An association has no rate. This is the one that a card has unless it asks for another.
const RATE: u64 = 64_000;
const RESOLUTION: Duration = Duration::from_millis(2);

/// The order to be willing to associate. Real equipment always is, so the line says that it has been given.
pub const CONNECT: &str = "connect";

/// Whether the frames of this kind are parcels.
pub fn is_association(framing: Framing) -> bool {
    matches!(framing, Framing::M2pa | Framing::M3ua)
}

/// What the host must do with a link's socket.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Task {
    /// Connect, or take the next caller. [`Parcel::Up`] or [`Parcel::Refused`] answers it.
    Open,
    Send {
        stream: u16,
        message: Octets,
    },
    /// End the association once all has been delivered, or stop opening one.
    Shutdown,
    /// End it at once, or stop opening one.
    Abort,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Closed,
    Opening,
    Up,
}

#[derive(Default)]
struct Link {
    state: State,
    waiting: VecDeque<(Time, Task)>,
    status: Status,
}

/// A [`Line`] on the host's clock. At each look, call [`Self::advance`], then [`Self::handle_parcel`] for all that has
/// happened, then [`Self::poll_task`] until it gives `None` or the socket is full.
pub struct Associations {
    address: Address,
    capabilities: Capabilities,
    links: Vec<Link>,
    now: Time,
    /// The time of the look before this one. What is found happened at some time since.
    looked: Time,
    /// The greatest that has been told in this look.
    blur: Duration,
    reporting: Reporting,
    events: Events,
}

impl Associations {
    /// Its clock starts at [`Time::START`], and every link is closed.
    pub fn new(address: Address) -> Self {
        let (name, links) = (address.to_string(), address.ends.len());
        // The lab breaks a path by holding messages back, and then aborting.
        let abilities = Abilities { breaks: true, ..Abilities::default() };
        Self {
            capabilities: Capabilities {
                name,
                links,
                rate: RATE,
                resolution: RESOLUTION,
                abilities,
                orders: vec![CONNECT.into()],
                ..Default::default()
            },
            address,
            links: (0..links).map(|_| Link::default()).collect(),
            now: Time::START,
            looked: Time::START,
            blur: RESOLUTION,
            reporting: Reporting::default(),
            events: Events::new(),
        }
    }

    /// Begins a look at the sockets.
    pub fn advance(&mut self, now: Time) {
        (self.looked, self.now, self.blur) = (self.now, now, RESOLUTION);
        if self.reporting.is_due(now) {
            let statuses = self.links.iter().enumerate();
            self.events.extend(statuses.map(|(link, it)| (now, Event::Status { link, status: it.status })));
        }
    }

    /// Takes it as having happened at the time of this look. What comes after the lab has closed a link is dropped.
    pub fn handle_parcel(&mut self, link: usize, parcel: Parcel<'_>) {
        let Some(Link { state, status, .. }) = self.links.get_mut(link) else { return };
        match (*state, &parcel) {
            (State::Opening, Parcel::Up) => *state = State::Up,
            (State::Up, Parcel::Message { .. }) => status.received = status.received.wrapping_add(1),
            (State::Up, Parcel::Restart) => {}
            (State::Opening | State::Up, Parcel::Shutdown | Parcel::Abort | Parcel::Lost(_) | Parcel::Refused(_)) => {
                (*state, status.line_errors) = (State::Closed, status.line_errors.wrapping_add(1));
            }
            _ => return,
        }
        self.blur(self.now - self.looked);
        self.events.push_back((self.now, Event::Signal { link, signal: Signal::Unit(parcel.to_frame()) }));
    }

    /// The next task whose time has come. A message for an association that has ended is dropped, as SCTP would.
    pub fn poll_task(&mut self, link: usize) -> Option<Task> {
        loop {
            let Link { state, waiting, status } = self.links.get_mut(link)?;
            let due = waiting.front().map(|(due, _)| *due).filter(|due| *due <= self.now)?;
            let (_, task) = waiting.pop_front()?;
            match (*state, &task) {
                (State::Closed, Task::Open) => *state = State::Opening,
                (State::Up, Task::Send { .. }) => status.sent = status.sent.wrapping_add(1),
                (State::Opening | State::Up, Task::Shutdown | Task::Abort) => *state = State::Closed,
                _ => continue,
            }
            self.blur(self.now - due);
            return Some(task);
        }
    }

    /// Tells the lab that the host could not do as it was asked.
    pub fn slip(&mut self, what: &str) {
        self.events.push_back((self.now, Event::Slip(what.into())));
    }

    fn blur(&mut self, by: Duration) {
        if by > self.blur {
            self.blur = by;
            self.events.push_back((self.now, Event::Blur(by)));
        }
    }
}

fn task_for(signal: &Signal) -> Result<Task, &'static str> {
    match signal.frame().and_then(|frame| Parcel::read(frame)) {
        // RFC 4666 §4.9. Equipment that missed an abort would begin the next variant in the last one's state.
        None if *signal == Signal::Ones => Ok(Task::Shutdown),
        Some(Parcel::Open) => Ok(Task::Open),
        Some(Parcel::Message { stream, octets }) if (1..=LONGEST_MESSAGE).contains(&octets.len()) => {
            Ok(Task::Send { stream, message: octets.into() })
        }
        Some(Parcel::Message { .. }) => Err("an association cannot carry a message that is empty, or so long"),
        Some(Parcel::Shutdown) => Ok(Task::Shutdown),
        Some(Parcel::Abort) => Ok(Task::Abort),
        Some(Parcel::Restart) => Err("the lab cannot restart a real association"),
        _ => Err("the line was given something that an association does not carry"),
    }
}

impl Line for Associations {
    fn capabilities(&self) -> Option<&Capabilities> {
        Some(&self.capabilities)
    }

    fn framing(&self) -> Framing {
        self.address.framing
    }

    fn address(&self) -> Option<&Address> {
        Some(&self.address)
    }

    fn horizon(&self) -> Time {
        self.now
    }

    fn request(&mut self, due: Time, request: Request) {
        let (link, signal) = match request {
            Request::Signal { link, signal } => (link, signal),
            Request::Order { ticket, text } | Request::Read { ticket, text } => {
                let is_done = text.split(' ').next() == Some(CONNECT);
                let answer = if is_done { Ok(String::new()) } else { Err("this line takes no such order".into()) };
                return self.events.push_back((self.now, Event::Answer { ticket, answer }));
            }
        };
        self.events.extend((due < self.now).then(|| (self.now, Event::late(self.now - due))));
        let Some(Link { waiting, .. }) = self.links.get_mut(link) else { return };
        match task_for(&signal) {
            // Nothing that is still waiting may hold up a drop, or follow it.
            Ok(task) if signal == Signal::Ones => {
                waiting.truncate(waiting.iter().take(MOST_WAITING).take_while(|(other, _)| *other <= due).count());
                waiting.push_back((due, task));
            }
            Ok(_) if waiting.len() >= MOST_WAITING => self.events.push_back((self.now, Event::flooded())),
            Ok(task) => waiting.push_back((due, task)),
            Err(why) => self.slip(why),
        }
    }

    fn poll_event(&mut self) -> Option<(Time, Event)> {
        self.events.pop_front()
    }
}
