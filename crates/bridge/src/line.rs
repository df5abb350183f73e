//! The one interface to every back end.
//!
//! A line has a clock of its own. The lab follows that clock, and gives each request the time at
//! which it is due, a fixed *lead* ahead. So long as requests come in time, a real line then acts
//! as a virtual one with a known delay, however unevenly the computer runs.

use std::collections::VecDeque;
use std::sync::Arc;

use ss7lab_wire::Octets;
use ss7lab_wire::bits::Bits;
use ss7lab_wire::framing::Framing;
use ss7lab_wire::time::{Duration, Time};

use crate::association::Address;

/// One or more signalling links that share a clock. Links are numbered from 0.
pub trait Line {
    /// `None` until the back end is ready.
    fn capabilities(&self) -> Option<&Capabilities>;

    /// The format of the frames in its [`Signal`]s. A card runs on it only if the card's links have the same.
    fn framing(&self) -> Framing {
        Framing::Mtp2
    }

    /// Whether it can carry a card's link of this framing. Only a line with no equipment behind it has several.
    fn carries(&self, framing: Framing) -> bool {
        framing == self.framing()
    }

    /// Where its links lead, if they are real associations.
    fn address(&self) -> Option<&Address> {
        None
    }

    /// The line's clock: every event before this time has been queued, and every request due before
    /// it has been carried out or reported late.
    fn horizon(&self) -> Time;

    /// Requests for one link take effect in the order of the calls.
    fn request(&mut self, due: Time, request: Request);

    fn poll_event(&mut self) -> Option<(Time, Event)>;
}

/// What one direction of a link carries. Frames are in the line's [`Framing`]: a signal unit has its FCS.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Signal {
    /// Until further notice, as from equipment with no power.
    #[default]
    Ones,
    /// Until further notice.
    Flags,
    /// At least once, and then until further notice.
    Fill(Octets),
    /// Once, and then flags.
    Unit(Octets),
    /// Once, and then flags.
    Bits(Arc<Bits>),
}

impl Signal {
    /// Stands for a damaged unit whose octets are not known: one octet and a flag.
    pub fn damaged() -> Self {
        let mut bits = Bits::default();
        bits.push_octet(0);
        bits.push_octet(ss7lab_wire::hdlc::FLAG);
        Self::Bits(bits.into())
    }

    /// The unit with its FCS. `None` for ones, flags and raw bits.
    pub fn frame(&self) -> Option<&Octets> {
        if let Self::Fill(frame) | Self::Unit(frame) = self { Some(frame) } else { None }
    }

    /// What the line carries after this, if nothing else is due.
    pub fn sequel(&self) -> Self {
        if matches!(self, Self::Unit(_) | Self::Bits(_)) { Self::Flags } else { self.clone() }
    }
}

/// What the lab asks of a line. The [`Event::Answer`] to an order or a reading has the same `ticket`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Signal {
        link: usize,
        signal: Signal,
    },
    /// One of [`Capabilities::orders`], with its arguments as `name=value`.
    Order {
        ticket: u16,
        text: String,
    },
    /// One of [`Capabilities::readings`], with what it is of.
    Read {
        ticket: u16,
        text: String,
    },
}

/// What a line tells the lab. A [`Signal`] comes only when what a link receives has changed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Signal {
        link: usize,
        signal: Signal,
    },
    /// The value read, or nothing for an order; or else why it could not be done.
    Answer {
        ticket: u16,
        answer: Result<String, String>,
    },
    Status {
        link: usize,
        status: Status,
    },
    /// What the equipment has told its user, written as an order is.
    Report(String),
    /// Something was sent, or noticed, up to this long after its time.
    Blur(Duration),
    /// Our side lost data or let the line run dry. The words say which.
    Slip(String),
}

/// The most requests that a link keeps for their time. The lab's own are never more than a lead ahead.
pub const MOST_WAITING: usize = 10_000;

impl Event {
    /// The slip for a request that was dropped because [`MOST_WAITING`] were waiting already.
    pub fn flooded() -> Self {
        Self::Slip(format!("a unit or an order was dropped: the limit is {MOST_WAITING} waiting for the line"))
    }

    /// The slip for a request that came this long after it was due.
    pub fn late(by: Duration) -> Self {
        Self::Slip(format!("a unit or an order reached the line {} late", by.reading()))
    }
}

/// Events in the order of their times.
pub type Events = VecDeque<(Time, Event)>;

/// What a back end says of itself once it is ready, so that the lab knows which cards it can run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Capabilities {
    pub name: String,
    pub links: usize,
    /// In bits a second.
    pub rate: u64,
    /// The error in its times, beyond any [`Event::Blur`].
    pub resolution: Duration,
    pub abilities: Abilities,
    /// The commands that it can give the equipment, and what it can read from it, by name.
    pub orders: Vec<String>,
    pub readings: Vec<String>,
}

/// What a back end can do besides sending good units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Abilities {
    /// [`Signal::Ones`], so that the far end sees a break.
    pub breaks: bool,
    pub bad_fcs: bool,
    /// [`Signal::Bits`].
    pub bits: bool,
    /// Units follow one another with none left out, so that counts and lengths of time hold.
    pub full: bool,
    /// It passes on every [`Event::Report`].
    pub reports: bool,
}

impl Abilities {
    /// Those of a line whose every bit is ours to choose.
    pub const RAW: Self = Self { breaks: true, bad_fcs: true, bits: true, full: true, reports: false };
}

/// The counts are of units since the line was opened, and wrap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Status {
    /// A bit for each [`Alarm`].
    pub alarms: u8,
    pub sent: u32,
    pub received: u32,
    pub damaged: u32,
    /// Faults beneath the units, such as CRC-4 errors and lost frame alignment.
    pub line_errors: u32,
}

/// A fault beneath level 2. The order fixes the bits of [`Status::alarms`], which the serial protocol carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alarm {
    NoSignal,
    NoFraming,
    AllOnes,
    Remote,
    NoClock,
}

impl Alarm {
    pub const ALL: [Self; 5] = [Self::NoSignal, Self::NoFraming, Self::AllOnes, Self::Remote, Self::NoClock];

    /// Its bit in [`Status::alarms`] if it is raised, and otherwise 0.
    pub fn bit(self, is_raised: bool) -> u8 {
        u8::from(is_raised) << self as u8
    }

    /// The names of those whose bits are set, with commas between.
    pub fn names(bits: u8) -> String {
        Vec::from_iter(Self::ALL.into_iter().filter(|it| bits & it.bit(true) != 0).map(Self::name)).join(", ")
    }

    /// In lower case, to stand inside a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Self::NoSignal => "loss of signal",
            Self::NoFraming => "no frame alignment",
            Self::AllOnes => "alarm indication signal",
            Self::Remote => "remote alarm",
            Self::NoClock => "no transmit clock",
        }
    }
}
