//! The IP and SCTP packets that would have carried an association's parcels (RFC 9260 §3).
//!
//! The lab runs no SCTP, so these show what its user could tell: the beginning, each message and the end. There are no
//! acknowledgements, heartbeats or retransmissions.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use crc::{CRC_32_ISCSI, Crc};
use etherparse::{IpNumber, Ipv4Header};
use ss7lab_wire::sigtran::{Adaptation, Parcel};

static CRC32C: Crc<u32> = Crc::<u32>::new(&CRC_32_ISCSI);
const TIME_TO_LIVE: u8 = 64;
const FIRST_DYNAMIC_PORT: u16 = 49_152;
const WINDOW: u32 = 1 << 17;
const FIRST_TSN: u32 = 1;
/// What fits in one IP packet beside the three headers.
const LONGEST_FRAGMENT: usize = 65_484;
/// The parameter that an INIT ACK must have: its type, its length and a cookie, which is opaque.
const STATE_COOKIE: [u8; 8] = [0, 7, 0, 8, b'S', b'S', b'7', b'L'];

#[derive(Clone, Copy)]
enum Chunk {
    Data = 0,
    Init = 1,
    InitAck = 2,
    Abort = 6,
    Shutdown = 7,
    ShutdownAck = 8,
    CookieEcho = 10,
    CookieAck = 11,
    ShutdownComplete = 14,
}

/// Gives each association of one file its own port and verification tags.
#[derive(Debug, Default)]
pub struct Numbering(u32);

#[derive(Debug)]
struct End {
    address: Ipv4Addr,
    port: u16,
    /// What packets to this end must bear. It is 0 before the first association.
    tag: u32,
    next_tsn: u32,
    next_of_stream: BTreeMap<u16, u16>,
}

/// The two ends of a link, and the associations that follow one another between them.
#[derive(Debug)]
pub struct Path {
    adaptation: Adaptation,
    ends: [End; 2],
    is_up: bool,
}

/// An IPv4 packet, with the side that sends it.
pub type Sent = (usize, Vec<u8>);

impl Path {
    /// `addresses` are those of sides 0 and 1.
    pub fn new(adaptation: Adaptation, addresses: [Ipv4Addr; 2]) -> Self {
        let end = |address| End { address, port: 0, tag: 0, next_tsn: FIRST_TSN, next_of_stream: BTreeMap::new() };
        Self { adaptation, ends: addresses.map(end), is_up: false }
    }

    /// The packets for a parcel from `side`. With [`Parcel::Up`], that side is the one that connects, and the other
    /// has the registered port. A loss or a refusal has none.
    pub fn carry(&mut self, side: usize, parcel: Parcel<'_>, numbering: &mut Numbering) -> Vec<Sent> {
        if parcel == Parcel::Up || self.ends[side].tag == 0 {
            self.ends[side].port = FIRST_DYNAMIC_PORT | numbering.0 as u16;
            self.ends[1 - side].port = self.adaptation.port();
        }
        if matches!(parcel, Parcel::Up | Parcel::Restart) || self.ends[side].tag == 0 {
            self.begin_afresh(numbering);
        }
        let was_up = self.is_up;
        self.is_up &= !parcel.is_ending();
        match parcel {
            Parcel::Message { stream, octets } => self.data(side, stream, octets),
            Parcel::Up | Parcel::Restart => vec![
                self.packet(side, Chunk::Init, 0, &self.initiation(side)),
                self.packet(1 - side, Chunk::InitAck, 0, &[&self.initiation(1 - side), &STATE_COOKIE[..]].concat()),
                self.packet(side, Chunk::CookieEcho, 0, &STATE_COOKIE[4..]),
                self.packet(1 - side, Chunk::CookieAck, 0, &[]),
            ],
            Parcel::Shutdown if was_up => vec![
                self.packet(side, Chunk::Shutdown, 0, &self.ends[1 - side].next_tsn.wrapping_sub(1).to_be_bytes()),
                self.packet(1 - side, Chunk::ShutdownAck, 0, &[]),
                self.packet(side, Chunk::ShutdownComplete, 0, &[]),
            ],
            Parcel::Abort => vec![self.packet(side, Chunk::Abort, 0, &[])],
            _ => Vec::new(),
        }
    }

    fn begin_afresh(&mut self, Numbering(count): &mut Numbering) {
        *count = count.wrapping_add(1);
        for (side, end) in (0..).zip(&mut self.ends) {
            // An odd factor scatters the tags, and keeps them apart and off 0.
            end.tag = (*count << 1 | side).wrapping_mul(0x9e37_79b1);
            (end.next_tsn, end.next_of_stream) = (FIRST_TSN, BTreeMap::new());
        }
        self.is_up = true;
    }

    /// The fields that INIT and INIT ACK share. Any stream may be used, either way.
    fn initiation(&self, side: usize) -> Vec<u8> {
        [self.ends[side].tag, WINDOW, u32::MAX, FIRST_TSN].map(u32::to_be_bytes).concat()
    }

    fn data(&mut self, side: usize, stream: u16, octets: &[u8]) -> Vec<Sent> {
        let next = self.ends[side].next_of_stream.entry(stream).or_default();
        let place = u32::from(stream) << 16 | u32::from(std::mem::replace(next, next.wrapping_add(1)));
        let last = octets.len().saturating_sub(1) / LONGEST_FRAGMENT;
        let mut packets = Vec::new();
        for at in 0..=last {
            let tsn = self.ends[side].next_tsn;
            self.ends[side].next_tsn = tsn.wrapping_add(1);
            let mut value = [tsn, place, self.adaptation.protocol()].map(u32::to_be_bytes).concat();
            value.extend(octets[at * LONGEST_FRAGMENT..].iter().take(LONGEST_FRAGMENT));
            let beginning_and_end = u8::from(at == 0) << 1 | u8::from(at == last);
            packets.push(self.packet(side, Chunk::Data, beginning_and_end, &value));
        }
        packets
    }

    fn packet(&self, side: usize, chunk: Chunk, flags: u8, value: &[u8]) -> Sent {
        let (from, to) = (&self.ends[side], &self.ends[1 - side]);
        let tag = if matches!(chunk, Chunk::Init) { 0 } else { to.tag };
        let ports = u32::from(from.port) << 16 | u32::from(to.port);
        let chunk_header = u32::from_be_bytes([chunk as u8, flags, 0, 0]) | (4 + value.len() as u32);
        let mut sctp = [ports, tag, 0, chunk_header].map(u32::to_be_bytes).concat();
        sctp.extend(value);
        sctp.resize(sctp.len().next_multiple_of(4), 0);
        let checksum = CRC32C.checksum(&sctp);
        sctp[8..12].copy_from_slice(&checksum.to_le_bytes());
        let mut ip = Ipv4Header {
            total_len: (Ipv4Header::MIN_LEN + sctp.len()) as u16,
            dont_fragment: true,
            time_to_live: TIME_TO_LIVE,
            protocol: IpNumber::SCTP,
            source: from.address.octets(),
            destination: to.address.octets(),
            ..Ipv4Header::default()
        };
        ip.header_checksum = ip.calc_header_checksum();
        (side, [&ip.to_bytes()[..], &sctp].concat())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::{Carried, RAW_IP, carried};

    #[test]
    fn a_message_too_long_for_one_packet_is_sent_in_fragments() {
        let mut path = Path::new(Adaptation::M3ua, [Ipv4Addr::LOCALHOST; 2]);
        let octets = Vec::from_iter((0..70_001).map(|at| at as u8));
        let packets = path.carry(0, Parcel::Message { stream: 1, octets: &octets }, &mut Numbering::default());
        let chunks = packets.iter().flat_map(|(_, packet)| match carried(RAW_IP, packet) {
            Carried::Sctp(sctp) => sctp.data(),
            _ => panic!("it is not SCTP"),
        });
        let chunks = Vec::from_iter(chunks);
        assert_eq!(Vec::from_iter(chunks.iter().map(|it| (it.tsn, it.is_fragment))), [(1, true), (2, true)]);
        assert_eq!([chunks[0].payload, chunks[1].payload].concat(), octets);
    }
}
