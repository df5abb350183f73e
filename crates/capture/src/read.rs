//! Reading pcap and pcapng.
//!
//! `pcap-file` finds the records and blocks. What is in a block is read here, since the library
//! refuses a whole file for one odd option, and knows only one resolution of time.

use byteorder_slice::{BigEndian, ByteOrder, LittleEndian};
use pcap_file::pcap::PcapParser;
use pcap_file::pcapng::RawBlock;
use pcap_file::{PcapError, TsResolution};

use crate::offset_in;

const SECTION: [u8; 4] = [0x0a, 0x0d, 0x0d, 0x0a];
const PCAP_MAGICS: [u32; 2] = [0xa1b2_c3d4, 0xa1b2_3c4d];
/// Wireshark's own limit. A record that claims more has a damaged header.
const LONGEST_PACKET: usize = 262_144;
const NANOS: i128 = 1_000_000_000;

mod block {
    pub(super) const INTERFACE: u32 = 1;
    pub(super) const OLD_PACKET: u32 = 2;
    pub(super) const SIMPLE_PACKET: u32 = 3;
    pub(super) const PACKET: u32 = 6;
}

/// Where packets were captured. A pcap file has just one.
#[derive(Clone, Debug)]
pub struct Interface {
    /// Empty if the file gives none.
    pub name: String,
    pub link_type: u32,
    ticks_per_second: i128,
    offset_seconds: i64,
}

/// One packet, which borrows its data from the file.
pub struct Record<'a> {
    /// Among [`Reader::interfaces`].
    pub interface: usize,
    /// Since 1970.
    pub nanos: i64,
    pub data: &'a [u8],
    /// The capture kept only the start of the packet.
    pub is_snapped: bool,
    /// Whether it was sent or received, if the file says.
    pub is_sent: Option<bool>,
}

/// Why the rest of a file cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("is cut off: it ends at byte {length}, within the record that starts at byte {at}")]
    CutOff { at: usize, length: usize },
    #[error("is damaged: the record at byte {at} has a length or an interface that cannot be right")]
    Damaged { at: usize },
}

enum Format {
    Pcap(Option<PcapParser>),
    Pcapng { is_big_endian: bool, first_interface: usize },
}

/// A place in a file. It does not hold the file, so that both can be kept together.
///
/// The crate's front page shows it in use.
pub struct Reader {
    at: usize,
    format: Format,
    /// Those of every section so far.
    pub interfaces: Vec<Interface>,
}

impl Reader {
    /// `None` unless the file begins as pcap or pcapng does.
    pub fn new(file: &[u8]) -> Option<Self> {
        let magic = *file.first_chunk()?;
        let is_pcap = [u32::from_le_bytes(magic), u32::from_be_bytes(magic)].iter().any(|it| PCAP_MAGICS.contains(it));
        let format = match magic {
            SECTION => Format::Pcapng { is_big_endian: false, first_interface: 0 },
            _ if is_pcap => Format::Pcap(None),
            _ => return None,
        };
        Some(Self { at: 0, format, interfaces: Vec::new() })
    }

    /// `pcap` or `pcapng`.
    pub fn format(&self) -> &'static str {
        if matches!(self.format, Format::Pcap(_)) { "pcap" } else { "pcapng" }
    }

    /// The offset of the next record or block. After a [`Stop`], that of the one at fault.
    pub fn position(&self) -> usize {
        self.at
    }

    /// The next packet of `file`, which must be the same each time.
    pub fn next<'a>(&mut self, file: &'a [u8]) -> Result<Option<Record<'a>>, Stop> {
        while let Some(rest) = file.get(self.at..).filter(|rest| !rest.is_empty()) {
            let read = match &mut self.format {
                Format::Pcap(_) => self.pcap_record(rest),
                Format::Pcapng { is_big_endian, first_interface } => {
                    if rest.starts_with(&SECTION) {
                        (*is_big_endian, *first_interface) = (rest.get(8) == Some(&0x1a), self.interfaces.len());
                    }
                    match (*is_big_endian, *first_interface) {
                        (true, first) => self.block::<BigEndian>(rest, first),
                        (false, first) => self.block::<LittleEndian>(rest, first),
                    }
                }
            };
            let (after, record) = read.map_err(|error| match error {
                PcapError::IncompleteBuffer => Stop::CutOff { at: self.at, length: file.len() },
                _ => Stop::Damaged { at: self.at },
            })?;
            self.at = offset_in(file, after);
            if record.is_some() {
                return Ok(record);
            }
        }
        Ok(None)
    }

    fn pcap_record<'a>(&mut self, rest: &'a [u8]) -> Step<'a> {
        let Format::Pcap(Some(parser)) = &self.format else {
            let (after, parser) = PcapParser::new(rest)?;
            let header = parser.header();
            let ticks_per_second = if header.ts_resolution == TsResolution::NanoSecond { NANOS } else { 1_000_000 };
            // The high bits of the link type may give the length of an FCS.
            let link_type = u32::from(header.datalink) & 0xffff;
            self.interfaces.push(Interface { name: String::new(), link_type, ticks_per_second, offset_seconds: 0 });
            self.format = Format::Pcap(Some(parser));
            return Ok((after, None));
        };
        let claimed = if parser.header().endianness.is_big() { word::<BigEndian> } else { word::<LittleEndian> };
        if claimed(rest, 8).is_some_and(|length| length as usize > LONGEST_PACKET) {
            return Err(DAMAGED);
        }
        let (after, packet) = parser.next_raw_packet(rest)?;
        let tick = (NANOS / self.interfaces[0].ticks_per_second) as i64;
        let nanos = i64::from(packet.ts_sec) * NANOS as i64 + i64::from(packet.ts_frac) * tick;
        let (data, is_snapped) = (&rest[16..rest.len() - after.len()], packet.orig_len > packet.incl_len);
        Ok((after, Some(Record { interface: 0, nanos, data, is_snapped, is_sent: None })))
    }

    fn block<'a, B: ByteOrder>(&mut self, rest: &'a [u8], first_interface: usize) -> Step<'a> {
        // The library trusts a section header's length further than it should.
        let length = word::<B>(rest, 4).ok_or(PcapError::IncompleteBuffer)? as usize;
        if length < if rest.starts_with(&SECTION) { 28 } else { 12 } || length > 64 * LONGEST_PACKET {
            return Err(DAMAGED);
        } else if length > rest.len() {
            return Err(PcapError::IncompleteBuffer);
        }
        let (after, block) = RawBlock::from_slice::<B>(rest)?;
        let body = rest.get(8..length - 4).ok_or(DAMAGED)?;
        let record = match block.type_ {
            block::INTERFACE => {
                self.interfaces.push(interface::<B>(body).ok_or(DAMAGED)?);
                None
            }
            block::PACKET | block::OLD_PACKET | block::SIMPLE_PACKET => {
                Some(self.packet::<B>(block.type_, body, first_interface).ok_or(DAMAGED)?)
            }
            _ => None,
        };
        Ok((after, record))
    }

    fn packet<'a, B: ByteOrder>(&self, kind: u32, body: &'a [u8], first_interface: usize) -> Option<Record<'a>> {
        let first = word::<B>(body, 0)? as usize;
        if kind == block::SIMPLE_PACKET {
            self.interfaces.get(first_interface)?;
            let data = &body[4..][..first.min(body.len() - 4)];
            return Some(Record {
                interface: first_interface,
                nanos: 0,
                data,
                is_snapped: data.len() < first,
                is_sent: None,
            });
        }
        let number = if kind == block::OLD_PACKET { B::read_u16(body).into() } else { first };
        let interface = first_interface.checked_add(number)?;
        let Interface { ticks_per_second, offset_seconds, .. } = *self.interfaces.get(interface)?;
        let [high, low, kept, original] = [4, 8, 12, 16].map(|at| word::<B>(body, at));
        let ticks = i128::from(high?) << 32 | i128::from(low?);
        let nanos = (ticks * NANOS / ticks_per_second + i128::from(offset_seconds) * NANOS) as i64;
        let data = body.get(20..)?.get(..kept? as usize)?;
        let rest = body.get(20 + data.len().next_multiple_of(4)..).unwrap_or_default();
        let flags = options::<B>(rest).find(|(code, _)| *code == 2).and_then(|(_, value)| word::<B>(value, 0));
        let is_sent = flags.filter(|flags| flags & 3 != 0).map(|flags| flags & 3 == 2);
        Some(Record { interface, nanos, data, is_snapped: original > kept, is_sent })
    }
}

type Step<'a> = Result<(&'a [u8], Option<Record<'a>>), PcapError>;
const DAMAGED: PcapError = PcapError::InvalidField("length");

fn word<B: ByteOrder>(octets: &[u8], at: usize) -> Option<u32> {
    octets.get(at..at + 4).map(B::read_u32)
}

fn options<B: ByteOrder>(mut rest: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (head, tail) = rest.split_at_checked(4)?;
        let value = tail.get(..B::read_u16(&head[2..]).into())?;
        rest = tail.get(value.len().next_multiple_of(4)..).unwrap_or_default();
        Some((B::read_u16(head), value))
    })
}

fn interface<B: ByteOrder>(body: &[u8]) -> Option<Interface> {
    let (head, rest) = body.split_at_checked(8)?;
    let link_type = B::read_u16(head).into();
    let mut interface = Interface { name: String::new(), link_type, ticks_per_second: 1_000_000, offset_seconds: 0 };
    for option in options::<B>(rest) {
        match option {
            (2, name) => {
                interface.name = String::from_utf8_lossy(name).chars().filter(|c| !c.is_control()).take(80).collect()
            }
            (9, &[power @ ..0x80]) => interface.ticks_per_second = 10i128.checked_pow(power.into())?,
            (9, &[power]) => interface.ticks_per_second = 2i128.checked_pow((power & 0x7f).into())?,
            (14, seconds) if seconds.len() == 8 => interface.offset_seconds = B::read_i64(seconds),
            _ => {}
        }
    }
    Some(interface)
}
