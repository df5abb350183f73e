//! One link of the card that libss7 expects beneath it. The card finds the frames, drops those
//! that are damaged, and raises an alarm when the line is broken.

use ss7lab_bridge::{Receiver, Signal, Transmitter};
use ss7lab_wire::bits::Bits;
use ss7lab_wire::hdlc::{self, Decoder};
use ss7lab_wire::time::{Duration, Time};

pub(crate) const OCTET: Duration = Duration::from_micros(125);
/// About what an error rate monitor takes, so that a shorter break fails no link.
const ALARM_DELAY: Duration = Duration::from_millis(125);
/// What libss7 reads at once.
const LONGEST_FRAME: usize = 1024;

#[derive(Default)]
pub(crate) struct Channel {
    pub inward: Transmitter,
    inward_free: Time,
    /// When the signal now arriving was due, and its frames, which are whole at `inward_free`.
    arriving: Option<(Time, Vec<Vec<u8>>)>,
    broken_since: Option<Time>,
    has_alarm: bool,
    outward: Receiver,
    pub outward_free: Time,
}

/// What the line has brought.
#[derive(Default)]
pub(crate) struct Arrival {
    /// Good frames, with their FCS.
    pub frames: Vec<Vec<u8>>,
    /// Whether the alarm is now raised, if that has changed.
    pub alarm: Option<bool>,
    /// It is not merely the fill again.
    pub is_news: bool,
}

impl Channel {
    pub(crate) fn has_alarm(&self) -> bool {
        self.has_alarm
    }

    /// Whether all that was due before this time has arrived.
    pub(crate) fn is_clear_until(&self, time: Time) -> bool {
        self.arriving.as_ref().map_or(self.inward.next_due(), |(due, _)| *due) >= time
    }

    pub(crate) fn next_arrival(&self) -> Time {
        if self.arriving.is_some() {
            return self.inward_free;
        }
        let alarm = self.broken_since.filter(|_| !self.has_alarm).map_or(Time::NEVER, |since| since + ALARM_DELAY);
        self.inward.next_due().min(alarm)
    }

    pub(crate) fn receive(&mut self, now: Time) -> Arrival {
        if self.inward_free > now {
            return Arrival::default();
        } else if let Some((_, frames)) = self.arriving.take() {
            return Arrival { frames, alarm: None, is_news: true };
        }
        let (signal, due) = self.inward.take(now);
        let (mut frames, octets) = match &signal {
            Signal::Fill(frame) | Signal::Unit(frame) => {
                (Vec::from_iter(hdlc::check_fcs(frame).map(|_| frame.to_vec())), frame.len() + 1)
            }
            Signal::Bits(bits) => (frames_in(bits), bits.len() / 8),
            Signal::Ones | Signal::Flags => (Vec::new(), 1),
        };
        if let Some(due) = due {
            (self.inward_free, self.arriving) = (now + OCTET * octets as u64, Some((due, std::mem::take(&mut frames))));
        }
        self.broken_since = (signal == Signal::Ones).then(|| self.broken_since.unwrap_or(now));
        let has_alarm = self.broken_since.is_some_and(|since| now >= since + ALARM_DELAY);
        let alarm = (std::mem::replace(&mut self.has_alarm, has_alarm) != has_alarm).then_some(has_alarm);
        Arrival { frames, alarm, is_news: alarm.is_some() }
    }

    /// Returns the signal if it is news.
    pub(crate) fn send(&mut self, now: Time, unit: &[u8], has_power: bool) -> Option<Signal> {
        self.outward_free = now + OCTET * (unit.len() + hdlc::FCS_OCTETS + 1) as u64;
        if has_power { self.outward.handle_unit(now, unit) } else { self.fall_silent() }
    }

    pub(crate) fn fall_silent(&mut self) -> Option<Signal> {
        self.outward.change(Signal::Ones)
    }
}

fn frames_in(bits: &Bits) -> Vec<Vec<u8>> {
    let (mut decoder, mut flag, mut frames) = (Decoder::new(LONGEST_FRAME), Bits::default(), Vec::new());
    flag.push_octet(hdlc::FLAG);
    for line in [&flag, bits, &flag] {
        decoder.decode(line, |_, event| {
            if let hdlc::Event::Unit(unit) = event {
                frames.push([unit, &hdlc::fcs(unit)].concat());
            }
        });
    }
    frames
}
