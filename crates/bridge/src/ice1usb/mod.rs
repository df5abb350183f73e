//! The Osmocom icE1usb: whole E1 frames over isochronous USB. It has never met the real device.

mod errors;
mod pace;

use std::collections::VecDeque;

use ss7lab_wire::time::{Duration, Time};

use crate::timeslot::{OCTET, Timeslots};
use crate::usb::{self, Driver, Endpoint, Errand, Halts, Setting, Transfer};
use crate::{Alarm, Line};
use errors::{Errors, RECORD_OCTETS};
use pace::Pace;

/// What the device and the transfers to it hold, with a little to spare.
pub const SHORTEST_LEAD: Duration = Duration::from_millis(50);

const PORT_CLASS: [u8; 3] = [0xff, 0xe1, 0x00];
const SET_TX_CONFIG: u8 = 0x02;
const SET_RX_CONFIG: u8 = 0x04;
const GET_ERRORS: u8 = 0x06;
const HEADER: usize = 4;
const FRAME: usize = 32;
const DATA_PACKET: u32 = 292;
const FEEDBACK_PACKET: u32 = 3;
const ERROR_MESSAGE: u32 = 10;

/// Packets in a transfer, a millisecond each.
const PACKETS: usize = 8;
const FRAMES_PER_PACKET: u64 = 8;
/// The frames that the device keeps waiting for the line.
const DEVICE_QUEUE: u64 = 80;
/// This many empty packets in a row mean that no frames are coming in.
const DROUGHT: u32 = 16;
/// The OUT transfers over which the two directions are brought back into step.
const RECOVERY: u32 = 32;

/// How one E1 port is to be used. [`IcE1usb::new`] checks it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    /// 0 or 1.
    pub port: usize,
    /// One for each link, from 1 to 31.
    pub timeslots: Vec<u8>,
    pub crc4: bool,
    /// Sends by the clock recovered from the line, and not by its own.
    pub follows_line: bool,
    pub lead: Duration,
}

struct Endpoints {
    data_in: u8,
    data_out: u8,
    feedback: u8,
    errors: u8,
}

/// The [`Driver`] of one E1 port. The frames that it receives are the line's clock, so it ignores the host's.
pub struct IcE1usb {
    settings: Settings,
    interface: u8,
    endpoints: Endpoints,
    line: Timeslots,
    /// What is left of the start-up, whose transfers go one at a time.
    start_up: VecDeque<Transfer>,
    ready: VecDeque<Transfer>,
    is_streaming: bool,
    pace: Pace,
    frames_under_way: u64,
    /// The place of the next frame in the device's ring, once a packet has told it.
    next_index: Option<u8>,
    empty_packets: u32,
    recovery: u32,
    errors: Errors,
    /// The record of errors is to be read, and only then their messages, so that it cannot undo a later one.
    wants_record: bool,
    halts: Halts,
}

impl IcE1usb {
    /// Finds the port among the descriptors. An error says what to change: a timeslot that is repeated or outside 1 to
    /// 31, a lead under [`SHORTEST_LEAD`], a port that is not there, or firmware before 0.2.
    pub fn new(descriptors: &[Setting], settings: Settings) -> Result<Self, String> {
        let slots = &settings.timeslots;
        if slots.is_empty()
            || (0..slots.len()).any(|at| !(1..32).contains(&slots[at]) || slots[..at].contains(&slots[at]))
        {
            return Err("give one timeslot for each link: different numbers from 1 to 31".into());
        }
        if settings.lead < SHORTEST_LEAD {
            return Err(format!("the icE1usb needs a lead of {SHORTEST_LEAD} or more"));
        }
        let mut ports = descriptors.iter().filter(|setting| setting.class == PORT_CLASS && setting.alternate == 1);
        let port = ports.nth(settings.port).ok_or(format!("it has no E1 port {}", settings.port))?;
        let endpoints =
            Endpoints::of(&port.endpoints).ok_or("its firmware is too old: release 0.2 or later is needed")?;
        let (interface, (rx_mode, tx_mode)) = (port.interface, if settings.crc4 { (3, 3) } else { (2, 1) });
        let tx_config = vec![tx_mode, settings.follows_line.into(), 0, 0];
        let name = format!("Osmocom icE1usb, port {}", settings.port);
        Ok(Self {
            line: Timeslots::new(name, slots.len(), Duration::from_millis(PACKETS as u64)),
            pace: Pace::new(settings.lead),
            settings,
            interface,
            endpoints,
            start_up: VecDeque::from([
                Transfer::SelectAlternate { interface, alternate: 1 },
                Transfer::Control { interface, request: SET_RX_CONFIG, data: vec![rx_mode] },
                Transfer::Control { interface, request: SET_TX_CONFIG, data: tx_config },
            ]),
            ready: VecDeque::from([Transfer::Claim { interface }]),
            is_streaming: false,
            frames_under_way: 0,
            next_index: None,
            empty_packets: 0,
            recovery: 0,
            errors: Errors::default(),
            wants_record: false,
            halts: Halts::default(),
        })
    }

    fn start_streams(&mut self) {
        let Endpoints { data_in, feedback, .. } = self.endpoints;
        let depth = self.settings.lead.periods(Duration::from_millis(PACKETS as u64)) + 4;
        for _ in 0..depth {
            self.ready.push_back(Transfer::IsochronousIn { endpoint: data_in, packets: PACKETS, length: DATA_PACKET });
        }
        for _ in 0..2 {
            self.ready.push_back(Transfer::IsochronousIn { endpoint: feedback, packets: 2, length: FEEDBACK_PACKET });
        }
        (self.is_streaming, self.wants_record) = (true, true);
    }

    fn next_packet(&mut self) -> Vec<u8> {
        let frames = self.pace.next_packet();
        self.frames_under_way += frames as u64;
        let mut packet = vec![0xff; HEADER + frames * FRAME];
        for frame in packet[HEADER..].chunks_exact_mut(FRAME) {
            self.line.transmit(|link, octet| frame[usize::from(self.settings.timeslots[link])] = octet);
        }
        packet
    }

    fn handle_packet(&mut self, packet: &[u8]) {
        let frames = packet.get(HEADER..).unwrap_or_default().chunks_exact(FRAME);
        if frames.len() == 0 {
            self.empty_packets = self.empty_packets.saturating_add(1);
            if self.empty_packets > DROUGHT {
                self.pass_frames(FRAMES_PER_PACKET);
            }
            return;
        }
        let missing = self.next_index.map_or(0, |expected| packet[0].wrapping_sub(expected));
        if missing > 0 {
            self.pass_frames(missing.into());
            self.line.slip("E1 frames were lost on their way from the icE1usb");
        }
        (self.next_index, self.empty_packets) = (Some(packet[0].wrapping_add(frames.len() as u8)), 0);
        for frame in frames {
            self.line.receive(|link| frame[usize::from(self.settings.timeslots[link])]);
        }
    }

    /// Keeps the clock going over frames that never came.
    fn pass_frames(&mut self, frames: u64) {
        (0..frames).for_each(|_| self.line.receive(|_| 0xff));
        (self.next_index, self.recovery) = (None, RECOVERY);
    }

    fn handle_record(&mut self, answer: Option<&[u8]>) {
        self.errors.handle_record(answer);
        self.ready.push_back(Transfer::In { endpoint: self.endpoints.errors, length: ERROR_MESSAGE });
        self.tell_condition();
    }

    fn handle_errors(&mut self, message: &[u8]) {
        if let Some(what) = self.errors.handle_message(self.line.horizon(), message) {
            self.slip(what);
        }
        self.tell_condition();
    }

    /// The device gives no frames while it is not aligned, so that alarm needs no record of errors.
    fn tell_condition(&mut self) {
        let alarms = self.errors.alarms() | Alarm::NoFraming.bit(self.empty_packets > DROUGHT);
        self.line.set_condition(alarms, self.errors.line_errors());
    }

    fn slip(&mut self, what: &str) {
        self.line.slip(what);
        self.recovery = RECOVERY;
    }
}

impl Endpoints {
    /// WebUSB hides an endpoint's usage, so feedback is told from data by its size.
    fn of(endpoints: &[Endpoint]) -> Option<Self> {
        let find = |direction: u8, is_isochronous, size| {
            let fits = |it: &&Endpoint| {
                (it.address & 0x80, it.is_isochronous, it.packet_size) == (direction, is_isochronous, size)
            };
            endpoints.iter().find(fits).map(|endpoint| endpoint.address & 0x0f)
        };
        Some(Self {
            data_in: find(0x80, true, DATA_PACKET)?,
            data_out: find(0, true, DATA_PACKET)?,
            feedback: find(0x80, true, FEEDBACK_PACKET)?,
            errors: endpoints.iter().find(|it| !it.is_isochronous)?.address & 0x0f,
        })
    }
}

impl Driver for IcE1usb {
    fn line(&mut self) -> &mut dyn Line {
        &mut self.line
    }

    fn poll_transfer(&mut self, _: Time) -> Option<Transfer> {
        // A host that runs errands would have taken this one.
        if std::mem::take(&mut self.wants_record) {
            self.handle_record(None);
        }
        if let Some(transfer) = self.ready.pop_front() {
            return Some(transfer);
        }
        // Frames are made as far ahead as they can be without passing a request yet to come.
        let has_room = self.line.ahead() + OCTET * (9 * PACKETS as u64) <= self.settings.lead;
        (self.is_streaming && has_room).then(|| Transfer::IsochronousOut {
            endpoint: self.endpoints.data_out,
            packets: (0..PACKETS).map(|_| self.next_packet()).collect(),
        })
    }

    fn handle_completion(&mut self, _: Time, transfer: &Transfer, packets: Option<&[Vec<u8>]>) -> Result<(), String> {
        match (transfer, packets) {
            (Transfer::IsochronousOut { packets: sent, .. }, _) => {
                let frames: usize = sent.iter().map(|packet| packet.len() / FRAME).sum();
                self.frames_under_way = self.frames_under_way.saturating_sub(frames as u64);
                if packets.is_none() {
                    self.slip("E1 frames were lost on their way to the icE1usb");
                }
                if self.recovery > 0 {
                    self.recovery -= 1;
                    self.line.resume(OCTET * (self.frames_under_way + DEVICE_QUEUE));
                }
                return Ok(());
            }
            (Transfer::IsochronousIn { length: FEEDBACK_PACKET, .. }, _) => {
                packets.unwrap_or_default().iter().for_each(|it| self.pace.handle_feedback(it));
            }
            (Transfer::IsochronousIn { .. }, Some(packets)) => {
                packets.iter().for_each(|it| self.handle_packet(it));
                self.tell_condition();
            }
            // One bad packet loses the whole transfer, and the next one works.
            (Transfer::IsochronousIn { .. }, None) => {
                self.pass_frames(FRAMES_PER_PACKET * PACKETS as u64);
                self.line.slip("E1 frames were lost on their way from the icE1usb");
            }
            (_, None) => return Err(usb::failure(transfer)),
            (Transfer::In { .. }, Some(packets)) => packets.iter().for_each(|message| self.handle_errors(message)),
            _ => {
                match self.start_up.pop_front() {
                    Some(next) => self.ready.push_back(next),
                    None => self.start_streams(),
                }
                return Ok(());
            }
        }
        self.ready.push_back(transfer.clone());
        Ok(())
    }

    fn handle_stall(&mut self, now: Time, transfer: &Transfer) -> Result<(), String> {
        let Transfer::In { .. } = transfer else { return self.handle_completion(now, transfer, None) };
        self.slip("a report of errors was lost on its way from the icE1usb (a USB stall)");
        self.halts.handle_stall(now, transfer)
    }

    fn poll_errand(&mut self) -> Option<Errand> {
        let read = Errand::Read { interface: self.interface, request: GET_ERRORS, length: RECORD_OCTETS };
        self.halts.poll_errand().or_else(|| std::mem::take(&mut self.wants_record).then_some(read))
    }

    fn handle_errand(&mut self, errand: Errand, answer: Option<&[u8]>) -> Result<(), String> {
        match errand {
            Errand::Read { .. } => self.handle_record(answer),
            Errand::ClearHalt { address } => {
                self.halts.handle_clearing(address, answer.is_some())?;
                self.wants_record = true;
            }
        }
        Ok(())
    }
}
