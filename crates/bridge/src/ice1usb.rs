//! The Osmocom icE1usb: whole E1 frames over isochronous USB. It has never met the real device.

use std::collections::VecDeque;

use ss7lab_wire::time::{Duration, Time};

use crate::timeslot::{OCTET, Timeslots};
use crate::usb::{self, Driver, Endpoint, Setting, Transfer};
use crate::{Alarm, Line};

/// What the device and the transfers to it hold, with a little to spare.
pub const SHORTEST_LEAD: Duration = Duration::from_millis(50);

const PORT_CLASS: [u8; 3] = [0xff, 0xe1, 0x00];
const SET_TX_CONFIG: u8 = 0x02;
const SET_RX_CONFIG: u8 = 0x04;
const HEADER: usize = 4;
const FRAME: usize = 32;
const DATA_PACKET: u32 = 292;
const FEEDBACK_PACKET: u32 = 3;
const ERROR_MESSAGE: u32 = 10;

/// Packets in a transfer, a millisecond each.
const PACKETS: usize = 8;
const FRAMES_PER_PACKET: u64 = 8;
/// Feedback counts frames a millisecond in these parts.
const PARTS: u32 = 1024;
/// The frames that the device keeps waiting for the line.
const DEVICE_QUEUE: u64 = 80;
/// This many empty packets in a row mean that no frames are coming in.
const DROUGHT: u32 = 16;
/// The OUT transfers over which the two directions are brought back into step.
const RECOVERY: u32 = 32;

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

pub struct IcE1usb {
    settings: Settings,
    endpoints: Endpoints,
    line: Timeslots,
    /// What is left of the start-up, whose transfers go one at a time.
    start_up: VecDeque<Transfer>,
    ready: VecDeque<Transfer>,
    is_streaming: bool,
    feedback: u32,
    credit: u32,
    frames_under_way: u64,
    /// The place of the next frame in the device's ring, once a packet has told it.
    next_index: Option<u8>,
    empty_packets: u32,
    recovery: u32,
    /// CRC-4 errors, losses of alignment, overflows and underflows, as the device last gave them.
    counters: Option<[u16; 4]>,
    line_errors: u32,
}

impl IcE1usb {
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
            settings,
            endpoints,
            start_up: VecDeque::from([
                Transfer::SelectAlternate { interface, alternate: 1 },
                Transfer::Control { interface, request: SET_RX_CONFIG, data: vec![rx_mode] },
                Transfer::Control { interface, request: SET_TX_CONFIG, data: tx_config },
            ]),
            ready: VecDeque::from([Transfer::Claim { interface }]),
            feedback: FRAMES_PER_PACKET as u32 * PARTS,
            is_streaming: false,
            credit: 0,
            frames_under_way: 0,
            next_index: None,
            empty_packets: 0,
            recovery: 0,
            counters: None,
            line_errors: 0,
        })
    }

    fn start_streams(&mut self) {
        let Endpoints { data_in, feedback, errors, .. } = self.endpoints;
        let depth = self.settings.lead.periods(Duration::from_millis(PACKETS as u64)) + 4;
        for _ in 0..depth {
            self.ready.push_back(Transfer::IsochronousIn { endpoint: data_in, packets: PACKETS, length: DATA_PACKET });
        }
        for _ in 0..2 {
            self.ready.push_back(Transfer::IsochronousIn { endpoint: feedback, packets: 2, length: FEEDBACK_PACKET });
        }
        self.ready.push_back(Transfer::In { endpoint: errors, length: ERROR_MESSAGE });
        self.is_streaming = true;
    }

    fn next_packet(&mut self) -> Vec<u8> {
        self.credit += self.feedback;
        let frames = (self.credit / PARTS).clamp(4, 9);
        self.credit = self.credit.saturating_sub(frames * PARTS).min(PARTS);
        self.frames_under_way += u64::from(frames);
        let mut packet = vec![0xff; HEADER + frames as usize * FRAME];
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

    fn handle_errors(&mut self, message: &[u8]) {
        let [1, counts @ .., flags] = message else { return };
        let Ok(counts) = <&[u8; 8]>::try_from(counts) else { return };
        let counters = [0, 2, 4, 6].map(|at| u16::from_le_bytes([counts[at], counts[at + 1]]));
        // They count from power-up, so the first message tells only where they stand. It may
        // still have been sent for an underflow.
        let before = self.counters.replace(counters);
        let [crc, alignment, overflows, underflows] =
            [0, 1, 2, 3].map(|at| before.map_or(0, |before| counters[at].wrapping_sub(before[at])));
        if underflows > 0 || before.is_none() && counters[3] > 0 {
            self.line.slip("the icE1usb ran out of frames to send (an underrun)");
            self.recovery = RECOVERY;
        } else if overflows > 0 {
            self.line.slip("the icE1usb had no room for the frames that it received (an overrun)");
            self.recovery = RECOVERY;
        }
        self.line_errors = self.line_errors.wrapping_add(u32::from(crc) + u32::from(alignment));
        let alarms = [(Alarm::NoFraming, 1), (Alarm::NoSignal, 2), (Alarm::Remote, 4), (Alarm::AllOnes, 8)];
        self.line
            .set_condition(alarms.iter().map(|(alarm, mask)| alarm.bit(flags & mask != 0)).sum(), self.line_errors);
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
                    self.line.slip("E1 frames were lost on their way to the icE1usb");
                    self.recovery = RECOVERY;
                }
                if self.recovery > 0 {
                    self.recovery -= 1;
                    self.line.resume(OCTET * (self.frames_under_way + DEVICE_QUEUE));
                }
                return Ok(());
            }
            (Transfer::IsochronousIn { length: FEEDBACK_PACKET, .. }, _) => {
                if let Some(&[low, middle, high]) = packets.and_then(<[_]>::last).map(Vec::as_slice) {
                    self.feedback = u32::from_le_bytes([low, middle, high, 0]).clamp(7 * PARTS, 9 * PARTS);
                }
            }
            (Transfer::IsochronousIn { .. }, Some(packets)) => packets.iter().for_each(|it| self.handle_packet(it)),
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
}
