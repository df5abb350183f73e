//! Port 0 of the Osmocom icE1usb, with the equipment in timeslot 16 of a CRC-4 line.

use std::collections::VecDeque;

use crate::{Device, Equipment, Urb};

const TIMESLOT: usize = 16;
const MILLION: u64 = 1_000_000;
const GET_ERRORS: u8 = 0x06;

type Frame = [u8; 32];
/// Four counters and the flags.
type Record = [u8; 9];

#[derive(Default)]
struct Pipe {
    urbs: VecDeque<Urb>,
    /// The packet of the first transfer whose turn it is.
    at: usize,
}

impl Pipe {
    /// Uses the next packet, if there is one.
    fn serve(&mut self, done: &mut VecDeque<Urb>, with: impl FnOnce(&mut Vec<u8>)) {
        let Some(urb) = self.urbs.front_mut() else { return };
        with(&mut urb.packets[self.at]);
        self.at = (self.at + 1) % urb.packets.len();
        if self.at == 0 {
            done.extend(self.urbs.pop_front());
        }
    }
}

/// It serves one packet of each isochronous endpoint a millisecond, whether or not the host is ready.
pub struct IcE1usb {
    /// Unlike a real bus, this one can wait for a host that has queued no transfer, so that a busy
    /// test machine slows the line's clock and does not break the line.
    pub waits_for_host: bool,
    /// How fast the line runs by the bus's clock, in parts per million. At first it is far more
    /// than a real one may, so that a driver which ignores the feedback soon runs dry.
    pub gain: i64,
    /// Early firmware stalls the request for the error record.
    pub gives_errors: bool,
    equipment: Equipment,
    micros: u64,
    milliseconds: u64,
    /// In millionths of a frame.
    line_time: u64,
    has_cable: bool,
    /// TX mode and RX mode.
    modes: [u8; 2],
    tx: VecDeque<Frame>,
    is_sending: bool,
    has_started: bool,
    on_line: VecDeque<Frame>,
    arriving: Vec<Frame>,
    rx: VecDeque<Frame>,
    rx_index: u8,
    misalignments: u16,
    overflows: u16,
    underflows: u16,
    /// The firmware makes a message only of a record that differs from this one.
    told: Record,
    /// A message stays as it was made until the host takes it.
    message: Option<Record>,
    packets_to_lose: u32,
    /// Data in, data out, feedback and errors.
    pipes: [Pipe; 4],
    done: VecDeque<Urb>,
}

impl IcE1usb {
    /// With the cable in, and with error counters that do not start from zero.
    pub fn new(equipment: Equipment) -> Self {
        Self {
            waits_for_host: false,
            gain: 2500,
            gives_errors: true,
            equipment,
            micros: 0,
            milliseconds: 0,
            line_time: 0,
            has_cable: true,
            modes: [3; 2],
            tx: VecDeque::new(),
            is_sending: false,
            has_started: false,
            on_line: VecDeque::new(),
            arriving: Vec::new(),
            rx: VecDeque::new(),
            rx_index: 0,
            misalignments: 1,
            overflows: 0,
            underflows: 0,
            told: [0; 9],
            message: None,
            packets_to_lose: 0,
            pipes: Default::default(),
            done: VecDeque::new(),
        }
    }

    /// As an earlier use leaves it, after the host has heard all that there was to tell.
    pub fn leave_used(&mut self, underflows: u16) {
        self.underflows = underflows;
        self.told = self.record();
    }

    /// Counts an underflow for which no host is listening.
    pub fn underflow_unheard(&mut self) {
        self.underflows += 1;
        self.make_message();
    }

    fn record(&self) -> Record {
        let mut record = [u8::from(!self.is_framed()) | u8::from(!self.has_cable) << 1; 9];
        let counters = [3, self.misalignments, self.overflows, self.underflows];
        record[..8].copy_from_slice(counters.map(u16::to_le_bytes).as_flattened());
        record
    }

    fn make_message(&mut self) {
        if self.message.is_none() && self.record() != self.told {
            self.told = self.record();
            self.message = Some(self.told);
        }
    }

    fn line_frame(&mut self) {
        self.is_sending |= self.tx.len() >= 80;
        self.has_started |= self.is_sending;
        if self.on_line.is_empty() && self.is_sending {
            self.is_sending = self.tx.len() >= 16;
            match self.is_sending {
                true => self.on_line.extend(self.tx.drain(..16)),
                false => self.underflows += 1,
            }
        }
        let sent = self.on_line.pop_front().filter(|_| self.is_framed()).map_or(0xff, |frame| frame[TIMESLOT]);
        let mut frame = [0xff; 32];
        frame[0] = if self.arriving.len().is_multiple_of(2) { 0x9b } else { 0xdf };
        frame[TIMESLOT] =
            (0..8).fold(0, |octet, at| octet << 1 | u8::from(self.equipment.clock(sent << at & 0x80 != 0)));
        self.arriving.extend((self.has_started && self.is_framed()).then_some(frame));
        if self.arriving.len() == 16 {
            if self.rx.len() + 16 > 255 {
                self.overflows += 1;
                self.rx_index = self.rx_index.wrapping_add(std::mem::take(&mut self.rx).len() as u8);
            }
            self.rx.extend(self.arriving.drain(..));
        }
    }

    fn is_framed(&self) -> bool {
        self.has_cable && self.modes == [3, 3]
    }

    fn bus_frame(&mut self) {
        self.milliseconds += 1;
        self.make_message();
        let [data_in, data_out, feedback, errors] = &mut self.pipes;
        data_out.serve(&mut self.done, |packet| {
            assert!(packet.len() <= 292 && packet.len() % 32 == 4, "an OUT packet of {} octets", packet.len());
            let frames = packet[4..].chunks(32).filter_map(|frame| Frame::try_from(frame).ok());
            self.tx.extend(frames.take(if self.packets_to_lose > 0 { 0 } else { 255 - self.tx.len() }));
            self.packets_to_lose = self.packets_to_lose.saturating_sub(1);
        });
        data_in.serve(&mut self.done, |packet| {
            let frames = if self.rx.len() > 32 { 9 } else { self.rx.len().min(8) };
            *packet = [self.rx_index, 0, 0, 0].into_iter().chain(self.rx.drain(..frames).flatten()).collect();
            self.rx_index = self.rx_index.wrapping_add(frames as u8);
        });
        if self.milliseconds.is_multiple_of(4) {
            // A multiframe counts until the last of it has gone.
            let rate: u32 = match self.tx.len() + self.on_line.len().next_multiple_of(16) {
                ..64 => 8448,
                97.. => 7936,
                _ => 8192,
            };
            feedback.serve(&mut self.done, |packet| *packet = rate.to_le_bytes()[..3].into());
            if let Some(record) = self.message {
                errors.serve(&mut self.done, |packet| (*packet, self.message) = ([&[1][..], &record].concat(), None));
            }
        }
        self.line_time += 8 * MILLION.saturating_add_signed(self.gain);
        (0..self.line_time / MILLION).for_each(|_| self.line_frame());
        self.line_time %= MILLION;
    }
}

impl Device for IcE1usb {
    fn equipment(&mut self) -> &mut Equipment {
        &mut self.equipment
    }

    fn advance(&mut self, micros: u64) {
        while self.micros + 1000 <= micros {
            self.micros += 1000;
            if !self.waits_for_host || self.pipes[..3].iter().all(|pipe| !pipe.urbs.is_empty()) {
                self.bus_frame();
            }
        }
    }

    fn submit(&mut self, mut urb: Urb) {
        match (urb.endpoint, &urb.packets[0][..]) {
            (0, &[0x02, mode, 0 | 1, 0, 0]) => self.modes[0] = mode,
            (0, &[0x04, mode]) => self.modes[1] = mode,
            (0x80, &[GET_ERRORS]) => urb.packets = Vec::from_iter(self.gives_errors.then(|| self.record().into())),
            (endpoint, _) => {
                let pipe = [0x82, 0x01, 0x81, 0x83].iter().position(|&it| it == endpoint);
                assert!(urb.packets.len() <= 128, "Linux takes 128 packets at most");
                return self.pipes[pipe.expect("the icE1usb has no such endpoint or request")].urbs.push_back(urb);
            }
        }
        self.done.push_back(urb);
    }

    fn reap(&mut self) -> Option<Urb> {
        self.done.pop_front()
    }

    fn stumble(&mut self) {
        self.packets_to_lose = 20;
    }

    fn set_cable(&mut self, is_in: bool) {
        if std::mem::replace(&mut self.has_cable, is_in) && !is_in {
            self.misalignments += 1;
            self.arriving.clear();
        }
    }
}
