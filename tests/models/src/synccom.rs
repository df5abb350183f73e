//! The Commtech Sync Com in HDLC mode.

use std::collections::{BTreeMap, VecDeque};

use crate::hdlc::{self, Deframer, Found};
use crate::{Device, Equipment, Urb};

const CCR0: u16 = 0x8038;
const CCR1: u16 = 0x8040;
const BGR: u16 = 0x8050;
const FCR: u16 = 0x0040;
/// For 18.432 MHz, in the order in which it is shifted in.
const CLOCK_WORD: [u8; 20] = [0xff, 0xff, 0xff, 0, 4, 1, 0x40, 0x16, 0x18, 0, 0, 0, 0, 0, 0, 0, 0, 0xe5, 0x61, 0x0f];

/// It sends and receives nothing until its registers are set as an SS7 link needs.
pub struct SyncCom {
    /// The firmware's known fault: one packet in so many begins with the last two octets of the
    /// one before, in place of its length.
    pub stale_length_every: u64,
    /// What makes a payload even.
    pub filler: u8,
    /// Those that wait to be read. An earlier use may have left some.
    pub replies: VecDeque<Vec<u8>>,
    pub registers: BTreeMap<u16, u32>,
    equipment: Equipment,
    has_cable: bool,
    bits: u64,
    shifted: Vec<bool>,
    has_clock: bool,
    /// Readings of STAR that will still show a command running.
    busy: u32,
    events: u32,
    tx_octets: VecDeque<u8>,
    tx_counts: VecDeque<u32>,
    is_sending: bool,
    unsent: VecDeque<bool>,
    deframer: Deframer,
    rx_octets: VecDeque<u8>,
    rx_counts: VecDeque<u32>,
    packets: u64,
    last_two: [u8; 2],
    reply_reads: VecDeque<Urb>,
    data_reads: VecDeque<Urb>,
    done: VecDeque<Urb>,
}

impl SyncCom {
    /// With the cable in, the receiver off, and a stale frame waiting, as an earlier use might leave it.
    pub fn new(equipment: Equipment) -> Self {
        Self {
            stale_length_every: u64::MAX,
            filler: 0x55,
            replies: VecDeque::new(),
            registers: BTreeMap::from([(CCR0, 1 << 25)]),
            equipment,
            has_cable: true,
            bits: 0,
            shifted: Vec::new(),
            has_clock: false,
            busy: 0,
            events: 0,
            tx_octets: VecDeque::new(),
            tx_counts: VecDeque::new(),
            is_sending: false,
            unsent: VecDeque::new(),
            deframer: Deframer::default(),
            // Left from some earlier use.
            rx_octets: VecDeque::from([0xde, 0xad, 0x04]),
            rx_counts: VecDeque::from([3]),
            packets: 0,
            last_two: [0; 2],
            reply_reads: VecDeque::new(),
            data_reads: VecDeque::new(),
            done: VecDeque::new(),
        }
    }

    fn field(&self, address: u16, low: u32, bits: u32) -> u32 {
        self.registers.get(&address).map_or(0, |value| value >> low & ((1 << bits) - 1))
    }

    /// Whether it is set up as an SS7 link needs: HDLC, NRZ, shared flags, the CCITT FCS, low bit
    /// first, CTS ignored, RS-422, and a clock of 64 kbit/s.
    fn is_running(&self) -> bool {
        let has_clock = match self.field(CCR0, 2, 3) {
            0 | 2 => self.has_cable,
            1 => self.has_clock && self.field(BGR, 0, 31) == 287,
            _ => false,
        };
        let fields = [(0, 2), (5, 3), (11, 1), (13, 3), (16, 3), (20, 2), (22, 4)]
            .map(|(low, bits)| self.field(CCR0, low, bits));
        has_clock && fields == [0, 0, 1, 1, 1, 1, 0] && self.field(CCR1, 3, 2) == 3 && self.field(FCR, 16, 3) == 0
    }

    fn write(&mut self, address: u16, value: u32) {
        match address {
            0x8008 => {
                let counted: u32 = self.tx_counts.iter().map(|count| count.next_multiple_of(4)).sum();
                assert!(self.tx_octets.len() as u32 >= counted + value, "a count came before its octets");
                assert!(self.tx_counts.len() < 256, "the TX frame queue overflowed");
                self.tx_counts.push_back(value);
            }
            0x8028 => self.obey(value),
            FCR if value & 2 != 0 => self.shifted.push(value & 1 != 0),
            FCR if value & 8 != 0 => {
                let word = CLOCK_WORD.iter().flat_map(|octet| (0..8).map(move |at| octet << at & 0x80 != 0));
                self.has_clock = self.shifted.ends_with(&word.collect::<Vec<_>>());
            }
            _ => _ = self.registers.insert(address, value),
        }
    }

    fn obey(&mut self, command: u32) {
        self.is_sending |= command & 1 << 24 != 0;
        if command & (1 << 17 | 1 << 27) != 0 {
            let is_clocked = self.has_clock && self.field(CCR0, 2, 3) == 7;
            self.busy = if is_clocked { 2 } else { u32::MAX };
        }
        if command & 1 << 17 != 0 {
            (self.rx_octets, self.rx_counts, self.deframer) = Default::default();
        }
        if command & 1 << 27 != 0 {
            (self.tx_octets, self.tx_counts, self.is_sending) = Default::default();
        }
    }

    fn read(&mut self, address: u16) -> u32 {
        match address {
            0x8008 => self.rx_counts.pop_front().expect("a count was read with no frame waiting"),
            0x8020 => (self.tx_counts.len() << 16 | self.rx_counts.len()) as u32,
            0x8030 => {
                self.busy = self.busy.saturating_sub(1);
                u32::from(self.busy > 0) << 18
            }
            0x8098 => 0x0030_0207,
            0x80a0 => std::mem::take(&mut self.events),
            _ => self.registers.get(&address).copied().unwrap_or(0),
        }
    }

    fn next_bit(&mut self) -> bool {
        if self.unsent.is_empty() {
            let idles_with_flags = self.field(CCR0, 12, 1) == 1;
            self.is_sending &= !self.tx_counts.is_empty();
            if let Some(count) = self.is_sending.then(|| self.tx_counts.pop_front()).flatten() {
                let mut frame: Vec<u8> = self.tx_octets.drain(..count.next_multiple_of(4) as usize).collect();
                frame.truncate(count as usize);
                if self.field(CCR1, 13, 1) == 0 {
                    frame.extend(hdlc::fcs(&frame));
                }
                if !idles_with_flags {
                    hdlc::stuff(&[], &mut self.unsent);
                }
                hdlc::stuff(&frame, &mut self.unsent);
            } else if idles_with_flags {
                hdlc::stuff(&[], &mut self.unsent);
            }
        }
        self.unsent.pop_front().unwrap_or(true)
    }

    fn receive(&mut self, found: Found) {
        let (mut frame, status) = match found {
            Found::Abort => (Vec::new(), 0x0104u16),
            Found::Frame(frame) => match frame.split_last_chunk() {
                Some((unit, fcs)) if hdlc::fcs(unit) == *fcs => (frame, 0x0004),
                _ => (frame, 0x0204),
            },
        };
        if self.field(CCR1, 10, 1) == 0 {
            frame.truncate(frame.len().saturating_sub(2));
        }
        frame.extend(status.to_le_bytes());
        if self.rx_counts.len() >= 511 || self.rx_octets.len() + frame.len() > 8192 {
            self.events |= 1 << 3;
        } else {
            self.rx_counts.push_back(frame.len() as u32);
            self.rx_octets.extend(frame);
        }
    }

    fn serve_reads(&mut self) {
        while !self.replies.is_empty()
            && let Some(urb) = self.reply_reads.pop_front()
        {
            let packets = self.replies.pop_front().into_iter().collect();
            self.done.push_back(Urb { packets, ..urb });
        }
        while !self.rx_octets.is_empty()
            && let Some(urb) = self.data_reads.pop_front()
        {
            let mut payload: Vec<u8> = self.rx_octets.drain(..self.rx_octets.len().min(510)).collect();
            self.packets += 1;
            let is_stale = self.packets.is_multiple_of(self.stale_length_every);
            let length = if is_stale { self.last_two } else { (payload.len() as u16).to_be_bytes() };
            payload.resize(payload.len().next_multiple_of(2), self.filler);
            payload.chunks_mut(2).for_each(<[u8]>::reverse);
            self.last_two = *payload.last_chunk().expect("a payload is even and not empty");
            self.done.push_back(Urb { packets: vec![[&length[..], &payload].concat()], ..urb });
        }
    }
}

impl Device for SyncCom {
    fn equipment(&mut self) -> &mut Equipment {
        &mut self.equipment
    }

    fn advance(&mut self, micros: u64) {
        let is_running = self.is_running();
        while self.bits < micros * 64 / 1000 {
            self.bits += 1;
            let sent = !is_running || self.next_bit();
            let received = self.equipment.clock(sent || !self.has_cable) || !self.has_cable;
            if let Some(found) = self.deframer.take(received).filter(|_| is_running) {
                self.receive(found);
            }
        }
        self.serve_reads();
    }

    fn submit(&mut self, urb: Urb) {
        match (urb.endpoint, &urb.packets.concat()[..]) {
            (0x81, _) => self.reply_reads.push_back(urb.clone()),
            (0x82, _) => self.data_reads.push_back(urb.clone()),
            (0x01, &[0x6a, high, low, a, b, c, d]) => {
                self.write(u16::from_be_bytes([high, low]), u32::from_be_bytes([a, b, c, d]))
            }
            (0x01, &[command @ (0x6b | 0x6c), high, low]) => {
                let value = self.read(u16::from_be_bytes([high, low])).to_be_bytes();
                let tag = if command == 0x6c { &[high, low][..] } else { &[] };
                self.replies.push_back([tag, &value].concat());
            }
            (0x06, data) if data.len().is_multiple_of(4) && self.tx_octets.len() + data.len() <= 4096 => {
                self.tx_octets.extend(data)
            }
            _ => panic!("the Sync Com cannot take {urb:02x?}"),
        }
        if urb.endpoint < 0x80 {
            self.done.push_back(urb);
        }
        self.serve_reads();
    }

    fn reap(&mut self) -> Option<Urb> {
        self.done.pop_front()
    }

    fn stumble(&mut self) {
        self.rx_octets.push_back(0);
    }

    fn set_cable(&mut self, is_in: bool) {
        self.has_cable = is_in;
    }
}
