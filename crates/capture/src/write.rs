//! Writing pcapng.

use std::borrow::Cow;

use pcap_file::pcapng::PcapNgWriter;
use pcap_file::pcapng::blocks::enhanced_packet::EnhancedPacketBlock;
use pcap_file::pcapng::blocks::interface_description::{InterfaceDescriptionBlock, InterfaceDescriptionOption};
use pcap_file::{DataLink, Endianness, PcapError};
use ss7lab_wire::framing::Framing;
use ss7lab_wire::time::Duration;

/// A frame in the framing of its interface, such as a signal unit with its FCS.
pub struct Packet<'a> {
    pub interface: usize,
    /// From the start of the capture.
    pub time: Duration,
    pub frame: &'a [u8],
}

/// Writes pcapng of link type MTP2, with stamps in nanoseconds.
pub fn write_pcapng(interfaces: &[String], packets: &[Packet<'_>]) -> Result<Vec<u8>, PcapError> {
    write_framed_pcapng(&Vec::from_iter(interfaces.iter().map(|name| (name.clone(), Framing::Mtp2))), packets)
}

/// As [`write_pcapng`], where each interface has the link type of its own framing.
pub fn write_framed_pcapng(interfaces: &[(String, Framing)], packets: &[Packet<'_>]) -> Result<Vec<u8>, PcapError> {
    let mut writer = PcapNgWriter::with_endianness(Vec::new(), Endianness::Little)?;
    for (name, framing) in interfaces {
        let options = vec![InterfaceDescriptionOption::IfName(name.into()), InterfaceDescriptionOption::IfTsResol(9)];
        let linktype = DataLink::from(framing.link_type());
        writer.write_pcapng_block(InterfaceDescriptionBlock { linktype, snaplen: 0, options })?;
    }
    for packet in packets {
        writer.write_pcapng_block(EnhancedPacketBlock {
            interface_id: packet.interface as u32,
            timestamp: std::time::Duration::from_nanos(packet.time.as_nanos() as u64),
            original_len: packet.frame.len() as u32,
            data: Cow::Borrowed(packet.frame),
            options: Vec::new(),
        })?;
    }
    Ok(writer.into_inner())
}
