//! What a packet of each link type carries: SS7 itself, or SCTP.

use std::net::IpAddr;

use etherparse::{EtherType, IpNumber, LaxNetSlice, LaxSlicedPacket};

/// The link type that pcap calls `LINKTYPE_ETHERNET`.
pub const ETHERNET: u32 = 1;
/// `LINKTYPE_RAW`: IPv4 or IPv6, with nothing before it.
pub const RAW_IP: u32 = 101;
const SCTP_HEADER_OCTETS: usize = 12;
const DATA_HEADER_OCTETS: usize = 16;

/// What is left of a packet once its link layer, and any IP header, are taken off.
pub enum Carried<'a> {
    /// With or without its FCS. A pseudo-header gives the link's number and whether the unit was sent.
    Mtp2(&'a [u8], Option<(u16, bool)>),
    Mtp3(&'a [u8]),
    Sccp(&'a [u8]),
    Sctp(Sctp<'a>),
    /// Something else, named as packets of that sort: `that are not SCTP`.
    Other(&'static str),
    UnknownLinkType,
}

/// One direction of an association.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Flow {
    /// The sender's, then the receiver's. A bare SCTP packet has none.
    pub addresses: Option<[IpAddr; 2]>,
    pub ports: [u16; 2],
    pub verification_tag: u32,
}

/// An SCTP packet. Its checksum is not checked, since many captures are taken before it is filled in.
pub struct Sctp<'a> {
    pub flow: Flow,
    chunks: &'a [u8],
}

/// A DATA chunk.
pub struct Data<'a> {
    pub tsn: u32,
    pub protocol: u32,
    pub payload: &'a [u8],
    /// It is only one part of its user's message.
    pub is_fragment: bool,
    /// The packet ends before the chunk does.
    pub is_cut: bool,
}

/// `link_type` is that of the packet's [`Interface`](crate::read::Interface). A packet that is cut short gives as much
/// as it has.
pub fn carried(link_type: u32, packet: &[u8]) -> Carried<'_> {
    let after = |type_at: usize, header: usize| {
        let kind = EtherType(u16::from_be_bytes(*packet.get(type_at..)?.first_chunk()?));
        Some(LaxSlicedPacket::from_ether_type(kind, packet.get(header..)?))
    };
    let sliced = match (link_type, packet) {
        (139, [_, 1, ..]) => return Carried::Other("with the long sequence numbers of Q.703 Annex A"),
        (139, [sent, _, high, low, unit @ ..]) => {
            return Carried::Mtp2(unit, Some((u16::from_be_bytes([*high, *low]), *sent != 0)));
        }
        (139, _) => return Carried::Mtp2(&packet[packet.len()..], None),
        (140, _) => return Carried::Mtp2(packet, None),
        (141, _) => return Carried::Mtp3(packet),
        (142, _) => return Carried::Sccp(packet),
        (248, _) => return sctp(None, packet),
        (ETHERNET, _) => after(12, 14),
        // Linux cooked capture, in its two versions.
        (113, _) => after(14, 16),
        (276, _) => after(0, 20),
        // BSD loopback.
        (0 | 108, _) => packet.get(4..).and_then(|ip| LaxSlicedPacket::from_ip(ip).ok()),
        (12 | 14 | RAW_IP | 228 | 229, _) => LaxSlicedPacket::from_ip(packet).ok(),
        _ => return Carried::UnknownLinkType,
    };
    let (addresses, payload) = match sliced.as_ref().and_then(|sliced| sliced.net.as_ref()) {
        Some(LaxNetSlice::Ipv4(ip)) => {
            ([ip.header().source_addr(), ip.header().destination_addr()].map(IpAddr::V4), ip.payload())
        }
        Some(LaxNetSlice::Ipv6(ip)) => {
            ([ip.header().source_addr(), ip.header().destination_addr()].map(IpAddr::V6), ip.payload())
        }
        _ => return Carried::Other("that are not IP"),
    };
    match (payload.ip_number, payload.fragmented) {
        (IpNumber::SCTP, false) => sctp(Some(addresses), payload.payload),
        (IpNumber::SCTP, true) => Carried::Other("that are IP fragments, which are not put together"),
        _ => Carried::Other("that are not SCTP"),
    }
}

fn sctp(addresses: Option<[IpAddr; 2]>, packet: &[u8]) -> Carried<'_> {
    let Some((header, chunks)) = packet.split_at_checked(SCTP_HEADER_OCTETS) else {
        return Carried::Other("that end within their SCTP header");
    };
    let ports = [&header[..2], &header[2..4]].map(|port| number(port) as u16);
    Carried::Sctp(Sctp { flow: Flow { addresses, ports, verification_tag: number(&header[4..8]) }, chunks })
}

fn number(octets: &[u8]) -> u32 {
    octets.iter().fold(0, |all, &octet| all << 8 | u32::from(octet))
}

impl<'a> Sctp<'a> {
    /// The DATA chunks, in order. Other chunks are passed over, and fragments are not put together.
    pub fn data(&self) -> impl Iterator<Item = Data<'a>> + use<'a> {
        let mut rest = self.chunks;
        let chunks = std::iter::from_fn(move || {
            let length = Some(number(rest.get(2..4)?) as usize).filter(|&length| length >= 4)?;
            let chunk = &rest[..length.min(rest.len())];
            rest = rest.get(length.next_multiple_of(4)..).unwrap_or_default();
            Some((chunk, chunk.len() < length))
        });
        chunks.filter(|(chunk, _)| chunk[0] == 0).filter_map(|(chunk, is_cut)| {
            let (header, payload) = chunk.split_at_checked(DATA_HEADER_OCTETS)?;
            let (tsn, protocol) = (number(&header[4..8]), number(&header[12..]));
            Some(Data { tsn, protocol, payload, is_fragment: header[1] & 3 != 3, is_cut })
        })
    }
}

/// As `105 (IEEE802_11)`.
pub fn type_name(link_type: u32) -> String {
    match pcap_file::DataLink::from(link_type) {
        pcap_file::DataLink::Unknown(_) => link_type.to_string(),
        known => format!("{link_type} ({known:?})"),
    }
}
