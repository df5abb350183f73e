//! From every unit received to the changes among them.

use ss7lab_wire::hdlc;
use ss7lab_wire::mtp2::{Kind, SignalUnit};
use ss7lab_wire::time::{Duration, Time};

use crate::{Signal, Status, Transmitter};

/// With no unit for this long, the last one is no longer being repeated.
const LAPSE: Duration = Duration::from_millis(100);

/// The receiving half of one link. It counts every unit, and passes on a FISU or an LSSU only when it differs from the
/// one before. Each MSU and each SIB is passed on, since their repeats mean something.
#[derive(Clone, Debug, Default)]
pub struct Receiver {
    lasting: Signal,
    last_heard: Time,
    received: u32,
    damaged: u32,
}

impl Receiver {
    /// Returns the signal, unless the frame only repeats the fill.
    pub fn handle_frame(&mut self, now: Time, frame: &[u8]) -> Option<Signal> {
        self.last_heard = now;
        let is_repeat = matches!(&self.lasting, Signal::Fill(fill) if **fill == *frame);
        let unit = if is_repeat { Some(frame) } else { hdlc::check_fcs(frame) };
        let count = if unit.is_some() { &mut self.received } else { &mut self.damaged };
        *count = count.wrapping_add(1);
        if is_repeat {
            return None;
        }
        let kind = unit.and_then(|unit| SignalUnit::parse(unit).ok()).map(|unit| unit.kind());
        let is_fill = !matches!(kind, None | Some(Kind::Msu | Kind::Sib));
        self.change(if is_fill { Signal::Fill(frame.into()) } else { Signal::Unit(frame.into()) })
    }

    /// For a unit whose FCS has been checked and removed.
    pub fn handle_unit(&mut self, now: Time, unit: &[u8]) -> Option<Signal> {
        let mut frame = unit.to_vec();
        hdlc::append_fcs(&mut frame);
        self.handle_frame(now, &frame)
    }

    /// For a unit that the device or the decoder has rejected without giving its octets.
    pub fn handle_damage(&mut self, now: Time) -> Option<Signal> {
        (self.last_heard, self.damaged) = (now, self.damaged.wrapping_add(1));
        self.change(Signal::damaged())
    }

    /// Returns the signal if it is news.
    pub fn change(&mut self, signal: Signal) -> Option<Signal> {
        let is_news = signal != self.lasting;
        self.lasting = signal.sequel();
        is_news.then_some(signal)
    }

    /// Reports `idle` once units have stopped coming.
    pub fn poll_lapse(&mut self, now: Time, idle: Signal) -> Option<Signal> {
        if now - self.last_heard >= LAPSE && self.lasting != Signal::Ones { self.change(idle) } else { None }
    }

    /// The counters of a link, with no alarm.
    pub fn status(&self, transmitter: &Transmitter) -> Status {
        Status { sent: transmitter.sent(), received: self.received, damaged: self.damaged, ..Status::default() }
    }
}

/// Says when a status report is due.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reporting(Time);

impl Reporting {
    /// True at the first call, and then at most four times a second.
    pub(crate) fn is_due(&mut self, now: Time) -> bool {
        let is_due = now >= self.0;
        if is_due {
            self.0 = now + Duration::from_millis(250);
        }
        is_due
    }
}
