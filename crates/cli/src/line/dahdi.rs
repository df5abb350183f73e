//! DAHDI channels as a line.

use std::collections::VecDeque;
use std::io;

use ss7lab_bridge::timeslot::{OCTET, Timeslots};
use ss7lab_bridge::{Alarm, Line};
use ss7lab_dahdi::{Alarms, BLOCK, Channel, Event, MOST_BLOCKS};
use ss7lab_wire::time::{Duration, Time};

use super::Backend;

/// With fewer waiting for the line, the kernel's own rhythm lets it run dry.
const FEWEST_BLOCKS: u64 = 4;

pub(super) struct Dahdi {
    /// Each with what it has received beyond the others.
    channels: Vec<(Channel, VecDeque<u8>)>,
    line: Timeslots,
    /// How much is kept waiting for the line, and so the longest stall that it bears.
    queue: Duration,
    has_started: bool,
}

fn block_time() -> Duration {
    OCTET * BLOCK as u64
}

/// DAHDI has said that there is one, whether or not it says which.
fn alarm_bits(Alarms { no_signal, all_ones, remote, other }: Alarms) -> u8 {
    let named = Alarm::NoSignal.bit(no_signal) | Alarm::AllOnes.bit(all_ones) | Alarm::Remote.bit(remote);
    named | Alarm::NoFraming.bit(other && !no_signal && !all_ones || named == 0)
}

impl Dahdi {
    /// Every request will come at least `notice` before it is due.
    pub(super) fn open(numbers: &str, notice: Duration) -> Result<Self, String> {
        let blocks = (notice - block_time()).periods(block_time()).min(MOST_BLOCKS as u64 - 1);
        if blocks < FEWEST_BLOCKS {
            return Err("the lead is too short for DAHDI: give at least 40 ms, or 80 ms to a bridge".into());
        }
        let open = |word: &str| {
            let number = word.parse().map_err(|_| format!("`{word}` is not a channel number"))?;
            Ok((Channel::open(number).map_err(|error| format!("channel {number}: {error}"))?, VecDeque::new()))
        };
        let channels: Vec<_> = numbers.split(',').map(open).collect::<Result<_, String>>()?;
        let line = Timeslots::new(format!("DAHDI channel {numbers}"), channels.len(), block_time());
        Ok(Self { channels, line, queue: block_time() * blocks, has_started: false })
    }

    /// Brings the two directions into step. That loses DAHDI's events, so the alarms are read afresh.
    fn start(&mut self) -> io::Result<()> {
        for (link, (channel, unread)) in self.channels.iter_mut().enumerate() {
            channel.flush()?;
            channel.take_events();
            unread.clear();
            let alarms = channel.alarms()?;
            self.line.set_alarms(link, if alarms == Alarms::default() { 0 } else { alarm_bits(alarms) });
        }
        self.line.resume(Duration::ZERO);
        self.has_started = true;
        Ok(())
    }

    /// It writes first, when the lab has answered all that was read, so that the queue may take up the whole lead.
    fn exchange(&mut self) -> io::Result<()> {
        if !self.has_started {
            self.start()?;
        }
        self.write()?;
        self.read()
    }

    fn write(&mut self) -> io::Result<()> {
        while self.line.ahead() < self.queue {
            let mut blocks = vec![[0; BLOCK]; self.channels.len()];
            (0..BLOCK).for_each(|at| self.line.transmit(|link, octet| blocks[link][at] = octet));
            for ((channel, _), block) in self.channels.iter_mut().zip(&blocks) {
                if !channel.write(block)? && std::mem::take(&mut self.has_started) {
                    self.line.slip("the DAHDI channel had no room for what we sent");
                }
            }
        }
        Ok(())
    }

    fn read(&mut self) -> io::Result<()> {
        for (link, (channel, unread)) in self.channels.iter_mut().enumerate() {
            channel.read(unread)?;
            for event in channel.take_events() {
                match event {
                    Event::Alarm(true) => self.line.set_alarms(link, alarm_bits(channel.alarms()?)),
                    Event::Alarm(false) => self.line.set_alarms(link, 0),
                    Event::Removed => return Err(io::Error::other("the card has been removed")),
                    Event::Overrun | Event::Underrun if std::mem::take(&mut self.has_started) => {
                        self.line.slip("the DAHDI channel ran dry (an underrun)")
                    }
                    Event::Overrun | Event::Underrun => {}
                }
            }
        }
        let whole = self.channels.iter().map(|(_, unread)| unread.len()).min().unwrap_or(0);
        (0..whole).for_each(|at| self.line.receive(|link| self.channels[link].1[at]));
        self.channels.iter_mut().for_each(|(_, unread)| drop(unread.drain(..whole)));
        Ok(())
    }
}

impl Backend for Dahdi {
    fn line(&mut self) -> &mut dyn Line {
        &mut self.line
    }

    fn pump(&mut self, _: Time) -> Result<(), String> {
        self.exchange().map_err(|error| format!("the DAHDI channel has failed: {error}"))
    }
}
