//! The record of a run, from which ladders, captures and reports are made.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use ss7lab_stack::explain::Reason;
use ss7lab_stack::timer::{TimerChange, TimerName};
use ss7lab_wire::Octets;
use ss7lab_wire::bits::Bits;
use ss7lab_wire::time::{Duration, Time};

/// An entry is known by its number: its place in the trace.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    pub time: Time,
    pub event: Event,
}

/// What an entry records.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Event {
    /// The entry's time is that of the first bit.
    Units(Units),
    /// `cause` is the entry of the unit whose arrival led to it.
    Reason { point: usize, link: Option<usize>, reason: Reason, cause: Option<usize> },
    /// `instance` tells apart timers of one name that run side by side.
    Timer { point: usize, link: Option<usize>, instance: u32, timer: TimerName, change: TimerChange },
    /// A primitive or an indication, from a point to its user. One that is `aside` has a row only
    /// if a line of the card expects it.
    Report { point: usize, text: Arc<str>, aside: bool },
    /// The place of a script line that puts nothing on a line.
    Step,
}

/// A run of equal units, back to back in one direction of a link.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Units {
    pub link: usize,
    /// The side that sends.
    pub side: usize,
    /// In the link's framing, which `Setup::frame` adds, and with any damage that the line did. Empty when
    /// bare bits were sent.
    pub frame: Octets,
    /// The bits on the line, where they are not simply the frame and a flag.
    pub bits: Option<Arc<Bits>>,
    pub fate: Fate,
    pub count: u64,
    /// The time that each takes.
    pub period: Duration,
}

/// What the line did to a run of units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fate {
    Intact,
    Corrupted,
    Lost,
}

/// Entries in the order in which they were made. It reads none of the frames and reasons that it holds.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    entries: Vec<Entry>,
    /// Entries are only counted: this is a replay of a run whose trace is kept elsewhere.
    muted: bool,
    len: usize,
    /// How many entries have been drained, and what their runs of units have gained since.
    drained: usize,
    repeats: BTreeMap<usize, u64>,
}

/// What a trace has gained since it was last drained.
pub struct Drained {
    /// The number of the first of the entries.
    pub first: usize,
    pub entries: Vec<Entry>,
    /// Further units in the runs of earlier entries.
    pub repeats: BTreeMap<usize, u64>,
}

impl Trace {
    /// Those that are kept: none once it is muted, and only the later ones once it has been drained.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The number that the next entry will have, counting those muted or drained.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether nothing was ever pushed, kept or not.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Returns the entry's number.
    pub fn push(&mut self, time: Time, event: Event) -> usize {
        if !self.muted {
            self.entries.push(Entry { time, event });
        }
        self.len += 1;
        self.len - 1
    }

    /// Lengthens a run of units.
    pub fn repeat(&mut self, entry: usize, more: u64) {
        if entry < self.drained {
            *self.repeats.entry(entry).or_default() += more;
        } else if let Some(Entry { event: Event::Units(units), .. }) = self.entries.get_mut(entry - self.drained) {
            units.count += more;
        }
    }

    /// Takes the entries of a run that has no end. Later ones go on counting from here.
    pub fn drain(&mut self) -> Drained {
        let first = std::mem::replace(&mut self.drained, self.len);
        Drained { first, entries: std::mem::take(&mut self.entries), repeats: std::mem::take(&mut self.repeats) }
    }

    /// Takes the entries, and leaves a trace that goes on counting from here but keeps nothing.
    pub fn mute(&mut self) -> Self {
        std::mem::replace(self, Self { muted: true, len: self.len, ..Self::default() })
    }
}

/// A hash of whole traces that is the same on 32-bit and 64-bit platforms.
pub fn digest<'a>(traces: impl IntoIterator<Item = &'a Trace>) -> String {
    let mut hasher = Fnv(0xcbf2_9ce4_8422_2325);
    traces.into_iter().for_each(|trace| trace.entries.hash(&mut hasher));
    format!("{:016x}", hasher.finish())
}

/// FNV-1a, taking a number as one 64-bit word whatever its width.
struct Fnv(u64);

impl Hasher for Fnv {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, octets: &[u8]) {
        octets.iter().for_each(|&octet| self.write_u64(octet.into()));
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_mul(0x0100_0000_01b3);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_isize(&mut self, word: isize) {
        self.write_u64(word as i64 as u64);
    }
}
