//! Links in 64 kbit/s timeslots, as an E1 interface or a DAHDI clear channel gives them: an octet
//! every 125 µs, with its top bit first on the line. The octets are the clock.

use std::collections::VecDeque;

use ss7lab_wire::bits::Bits;
use ss7lab_wire::hdlc::{self, Decoder, FLAG};
use ss7lab_wire::time::{Duration, Time};

use crate::receiver::Reporting;
use crate::{Abilities, Capabilities, Event, Events, Line, Receiver, Request, Signal, Status, Transmitter};

/// The time of one octet in a timeslot, and so of one E1 frame.
pub const OCTET: Duration = Duration::from_micros(125);
/// Far longer than any legal unit, so that the lab and not this decoder rejects an overlong one.
const LONGEST_FRAME: usize = 4200;

struct Slot {
    transmitter: Transmitter,
    unsent: VecDeque<bool>,
    /// The last bits made were a flag, which can open the next frame.
    flagged: bool,
    decoder: Decoder,
    receiver: Receiver,
    alarms: u8,
}

/// A [`Line`] that does its own HDLC. Call [`Self::transmit`] and [`Self::receive`] once for each E1 frame, and keep
/// the first no more than a lead [`ahead`](Self::ahead) of the second.
pub struct Timeslots {
    capabilities: Capabilities,
    slots: Vec<Slot>,
    /// The times of the next octets to be sent and received.
    sending: Time,
    receiving: Time,
    line_errors: u32,
    reporting: Reporting,
    events: Events,
}

impl Timeslots {
    /// `resolution` is how well the device keeps its two directions in step.
    pub fn new(name: String, links: usize, resolution: Duration) -> Self {
        let slot = |_| Slot {
            transmitter: Transmitter::default(),
            unsent: VecDeque::new(),
            flagged: false,
            decoder: Decoder::new(LONGEST_FRAME),
            receiver: Receiver::default(),
            alarms: 0,
        };
        let abilities = Abilities::RAW;
        Self {
            capabilities: Capabilities { name, links, rate: 64_000, resolution, abilities, ..Default::default() },
            slots: (0..links).map(slot).collect(),
            sending: Time::START,
            receiving: Time::START,
            line_errors: 0,
            reporting: Reporting::default(),
            events: Events::new(),
        }
    }

    /// How far the octets made are ahead of those received.
    pub fn ahead(&self) -> Duration {
        self.sending - self.receiving
    }

    /// Sets that distance, when the two directions have lost step.
    pub fn resume(&mut self, ahead: Duration) {
        self.sending = self.receiving + ahead;
    }

    /// Tells the lab that the device or the host has lost octets. It does not put the directions back in step.
    pub fn slip(&mut self, what: &str) {
        self.events.push_back((self.receiving, Event::Slip(what.into())));
    }

    /// Of every link. A change of alarms is reported at once.
    pub fn set_condition(&mut self, alarms: u8, line_errors: u32) {
        self.line_errors = line_errors;
        (0..self.slots.len()).for_each(|link| self.set_alarms(link, alarms));
    }

    /// Of one link, where they are not all on one E1 line.
    pub fn set_alarms(&mut self, link: usize, alarms: u8) {
        if let Some(slot) = self.slots.get_mut(link).filter(|slot| slot.alarms != alarms) {
            slot.alarms = alarms;
            self.events.push_back((self.receiving, Event::Status { link, status: slot.status(self.line_errors) }));
        }
    }

    /// Makes the next octet of every link.
    pub fn transmit(&mut self, mut put: impl FnMut(usize, u8)) {
        for (link, slot) in self.slots.iter_mut().enumerate() {
            put(link, slot.next_octet(self.sending));
        }
        self.sending += OCTET;
    }

    /// Takes the next octet of every link.
    pub fn receive(&mut self, octet_of: impl Fn(usize) -> u8) {
        self.receiving += OCTET;
        let (now, is_reported) = (self.receiving, self.reporting.is_due(self.receiving));
        for (link, slot) in self.slots.iter_mut().enumerate() {
            let Slot { decoder, receiver, .. } = slot;
            let mut bits = Bits::default();
            bits.push_octet(octet_of(link).reverse_bits());
            let mut report = |signal: Option<Signal>| {
                self.events.extend(signal.map(|signal| (now, Event::Signal { link, signal })));
            };
            decoder.decode(&bits, |_, event| {
                report(match event {
                    hdlc::Event::Unit(unit) => receiver.handle_unit(now, unit),
                    hdlc::Event::Error(_) => receiver.handle_damage(now),
                    hdlc::Event::CountingStarted(_) => receiver.change(Signal::Ones),
                    hdlc::Event::SixteenOctets | hdlc::Event::IdleFlag => None,
                });
            });
            report(receiver.poll_lapse(now, Signal::Flags));
            if is_reported {
                self.events.push_back((now, Event::Status { link, status: slot.status(self.line_errors) }));
            }
        }
    }
}

impl Slot {
    fn status(&self, line_errors: u32) -> Status {
        Status { alarms: self.alarms, line_errors, ..self.receiver.status(&self.transmitter) }
    }

    fn next_octet(&mut self, now: Time) -> u8 {
        while self.unsent.len() < 8 {
            let (signal, _) = self.transmitter.take(now + OCTET * self.unsent.len() as u64 / 8);
            let mut bits = Bits::default();
            match &signal {
                Signal::Ones => bits.push_octet(0xff),
                Signal::Flags => bits.push_octet(FLAG),
                Signal::Bits(given) => bits.clone_from(given),
                Signal::Fill(frame) | Signal::Unit(frame) => {
                    if !self.flagged {
                        bits.push_octet(FLAG);
                    }
                    hdlc::encode(frame, &mut bits);
                }
            }
            self.flagged = hdlc::ends_in_flag(&bits);
            self.unsent.extend(bits.iter());
        }
        self.unsent.drain(..8).fold(0, |octet, bit| octet << 1 | u8::from(bit))
    }
}

impl Line for Timeslots {
    fn capabilities(&self) -> Option<&Capabilities> {
        Some(&self.capabilities)
    }

    fn horizon(&self) -> Time {
        self.receiving
    }

    fn request(&mut self, due: Time, request: Request) {
        let Request::Signal { link, signal } = request else { return };
        if due < self.sending {
            self.events.push_back((self.receiving, Event::late(self.sending - due)));
        }
        if let Some(slot) = self.slots.get_mut(link) {
            self.events.extend(slot.transmitter.offer(due, signal).map(|slip| (self.receiving, slip)));
        }
    }

    fn poll_event(&mut self) -> Option<(Time, Event)> {
        self.events.pop_front()
    }
}
