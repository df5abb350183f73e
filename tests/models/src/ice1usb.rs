//! Port 0 of the Osmocom icE1usb, with the equipment in timeslot 16 of a CRC-4 line.
//!
//! Unlike a real bus, this one waits for a host that has queued no transfer, so that a busy test
//! machine slows the line's clock and does not break the line. [`Device::stumble`] breaks it.

use std::collections::VecDeque;

use crate::{Device, Equipment, Urb};

const TIMESLOT: usize = 16;
/// The line runs fast by a frame in this many milliseconds, far more than a real one may, so that
/// a driver which ignores the feedback soon runs dry.
const GAIN_EVERY: u64 = 50;

type Frame = [u8; 32];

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

pub struct IcE1usb {
    equipment: Equipment,
    micros: u64,
    milliseconds: u64,
    /// TX mode and RX mode.
    modes: [u8; 2],
    tx: VecDeque<Frame>,
    is_sending: bool,
    has_started: bool,
    on_line: VecDeque<Frame>,
    arriving: Vec<Frame>,
    rx: VecDeque<Frame>,
    rx_index: u8,
    underflows: u16,
    has_news: bool,
    packets_to_lose: u32,
    /// Data in, data out, feedback and errors.
    pipes: [Pipe; 4],
    done: VecDeque<Urb>,
}

impl IcE1usb {
    pub fn new(equipment: Equipment) -> Self {
        Self {
            equipment,
            micros: 0,
            milliseconds: 0,
            modes: [0; 2],
            tx: VecDeque::new(),
            is_sending: false,
            has_started: false,
            on_line: VecDeque::new(),
            arriving: Vec::new(),
            rx: VecDeque::new(),
            rx_index: 0,
            underflows: 0,
            has_news: true,
            packets_to_lose: 0,
            pipes: Default::default(),
            done: VecDeque::new(),
        }
    }

    fn line_frame(&mut self) {
        self.is_sending |= self.tx.len() >= 80;
        self.has_started |= self.is_sending;
        if self.on_line.is_empty() && self.is_sending {
            self.is_sending = self.tx.len() >= 16;
            match self.is_sending {
                true => self.on_line.extend(self.tx.drain(..16)),
                false => (self.underflows, self.has_news) = (self.underflows + 1, true),
            }
        }
        let sent = self.on_line.pop_front().filter(|_| self.is_framed()).map_or(0xff, |frame| frame[TIMESLOT]);
        let mut frame = [0xff; 32];
        frame[0] = if self.arriving.len().is_multiple_of(2) { 0x9b } else { 0xdf };
        frame[TIMESLOT] =
            (0..8).fold(0, |octet, at| octet << 1 | u8::from(self.equipment.clock(sent << at & 0x80 != 0)));
        self.arriving.extend((self.has_started && self.is_framed()).then_some(frame));
        if self.arriving.len() == 16 {
            self.rx.extend(self.arriving.drain(..));
        }
    }

    fn is_framed(&self) -> bool {
        self.modes == [3, 3]
    }

    fn bus_frame(&mut self) {
        self.milliseconds += 1;
        let flags = u8::from(!self.is_framed());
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
            let rate: u32 = match self.tx.len() {
                ..64 => 8448,
                97.. => 7936,
                _ => 8192,
            };
            feedback.serve(&mut self.done, |packet| *packet = rate.to_le_bytes()[..3].into());
            if self.has_news {
                errors.serve(&mut self.done, |packet| {
                    let [low, high] = self.underflows.to_le_bytes();
                    (*packet, self.has_news) = (vec![1, 3, 0, 1, 0, 0, 0, low, high, flags], false);
                });
            }
        }
        (0..8 + u64::from(self.milliseconds.is_multiple_of(GAIN_EVERY))).for_each(|_| self.line_frame());
    }
}

impl Device for IcE1usb {
    fn equipment(&mut self) -> &mut Equipment {
        &mut self.equipment
    }

    fn advance(&mut self, micros: u64) {
        while self.micros + 1000 <= micros {
            self.micros += 1000;
            if self.pipes[..3].iter().all(|pipe| !pipe.urbs.is_empty()) {
                self.bus_frame();
            }
        }
    }

    fn submit(&mut self, urb: Urb) {
        match (urb.endpoint, &urb.packets[0][..]) {
            (0, &[0x02, mode, 0 | 1, 0, 0]) => self.modes[0] = mode,
            (0, &[0x04, mode]) => self.modes[1] = mode,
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
}
