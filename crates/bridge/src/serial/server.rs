//! The far end of the serial protocol, in front of any other line.

use ss7lab_wire::framing::Framing;
use ss7lab_wire::time::{Duration, Time};

use super::framing::{Arrival, Framer};
use super::message::{FRAMINGS, Message};
use super::{VERSION, VERSION_OF_ASSOCIATIONS};
use crate::{Event, Line, Signal};

const TICK_INTERVAL: Duration = Duration::from_millis(4);
/// A lost frame would otherwise leave the lab with the wrong fill for good.
const REMINDER_INTERVAL: Duration = Duration::from_secs(1);

/// Serves one [`super::Client`] at a time. It does not own the line, which is lent to each call.
#[derive(Default)]
pub struct Server {
    framer: Framer,
    is_greeted: bool,
    /// What each link is receiving, for a lab that comes later.
    lasting: Vec<Signal>,
    next_tick: Time,
    next_reminder: Time,
}

impl Server {
    /// Takes what was read, cut anywhere. Requests are dropped until a hello of our version has been answered, and a
    /// hello is not answered until `line` is ready.
    pub fn handle_octets(&mut self, octets: &[u8], line: &mut dyn Line) {
        for Arrival { message, after_gap } in self.framer.receive(octets) {
            match message {
                Some(Message::Hello { version, nonce }) => self.greet(version, nonce, line),
                Some(Message::Request(due, request)) if self.is_greeted => {
                    if after_gap {
                        let slip = Event::Slip("octets to the bridge were lost or damaged".into());
                        self.framer.send(&Message::Event(line.horizon(), slip));
                    }
                    line.request(due, request);
                }
                _ => {}
            }
        }
    }

    /// Nothing more is written until the next hello.
    pub fn hang_up(&mut self) {
        (self.framer, self.is_greeted) = Default::default();
    }

    /// What to write.
    pub fn poll_octets(&mut self, line: &mut dyn Line) -> Vec<u8> {
        while let Some((time, event)) = line.poll_event() {
            if let Event::Signal { link, signal } = &event {
                self.lasting.resize(self.lasting.len().max(link + 1), Signal::Ones);
                self.lasting[*link] = signal.sequel();
            }
            if self.is_greeted {
                self.framer.send(&Message::Event(time, event));
            }
        }
        let time = line.horizon();
        if self.is_greeted && time >= self.next_reminder {
            self.next_reminder = time + REMINDER_INTERVAL;
            for (link, signal) in self.lasting.iter().cloned().enumerate() {
                self.framer.send(&Message::Event(time, Event::Signal { link, signal }));
            }
        }
        if self.is_greeted && time >= self.next_tick {
            self.next_tick = time + TICK_INTERVAL;
            self.framer.send(&Message::Tick { time, heard: self.framer.last_received() });
        }
        self.framer.take_unsent()
    }

    fn greet(&mut self, version: u8, nonce: u32, line: &dyn Line) {
        let Some(capabilities) = line.capabilities().cloned() else { return };
        let framings = Vec::from_iter(FRAMINGS.into_iter().filter(|&framing| line.carries(framing)));
        // A lab of version 1 would take parcels for signal units.
        let own = if line.address().is_some() { VERSION_OF_ASSOCIATIONS } else { VERSION };
        self.is_greeted = version == own;
        self.framer.delimit();
        self.framer.send(&Message::Welcome { version: own, nonce, capabilities: Some(capabilities) });
        if self.is_greeted && framings != [Framing::Mtp2] {
            let address = line.address().map(ToString::to_string).unwrap_or_default();
            self.framer.send(&Message::Carries { framings, address });
        }
        self.next_reminder = Time::START;
    }
}
