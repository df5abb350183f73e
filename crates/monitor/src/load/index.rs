//! The first pass over a file: where each message lies, and on which channel it came.

use std::collections::BTreeMap;
use std::net::SocketAddr;

use rustc_hash::FxHashMap;
use ss7lab_capture::link::{self, Carried, Flow, Sctp};
use ss7lab_capture::offset_in;
use ss7lab_capture::read::{Reader, Record};
use ss7lab_wire::hdlc::{self, Event};
use ss7lab_wire::mtp2::HEADER_OCTETS;
use ss7lab_wire::mtp3::Standard;
use ss7lab_wire::sigtran::Adaptation;

use super::{Error, MOST_MESSAGES};
use crate::capture::{Capture, Channel, Entry, NO_NODE};
use crate::findings::{Mark, Marks};
use crate::message::{Fcs, Layer};

/// How many SCTP chunks are remembered, to tell a retransmission.
const RECENT_CHUNKS: usize = 1 << 16;
/// So many units with room for an FCS and never a good one are a driver's doing, not the line's.
const ENOUGH_TO_TELL: u32 = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    interface: usize,
    layer: Layer,
    /// The link's number, and whether its units were sent or received.
    side: Option<(u16, bool)>,
    flow: Option<Flow>,
}

/// How many units of a channel speak for each form.
#[derive(Clone, Copy, Default)]
struct Votes {
    good_fcs: u32,
    room_for_fcs: u32,
    no_room: u32,
}

#[derive(Default)]
pub(super) struct Index {
    capture: Capture,
    numbers: FxHashMap<Key, u16>,
    channels: Vec<(Key, Votes)>,
    interface_names: Vec<String>,
    frame: u32,
    first_nanos: Option<i64>,
    /// By a hash of the channel and the TSN: the TSN, and the message's place.
    recent_chunks: FxHashMap<usize, (u32, usize)>,
    /// Counts of what is not SS7, by the words that follow the count.
    passed_over: BTreeMap<(&'static str, Option<u32>), usize>,
    is_full: bool,
}

impl Index {
    pub(super) fn new(standard: Standard) -> Self {
        Self { capture: Capture { standard, ..Capture::default() }, ..Self::default() }
    }

    pub(super) fn standard(&self) -> Standard {
        self.capture.standard
    }

    pub(super) fn note(&mut self, sentence: String) {
        self.capture.notes.push(sentence);
    }

    pub(super) fn remarks(&self) -> Option<String> {
        Some(self.capture.notes.join(" ")).filter(|all| !all.is_empty())
    }

    pub(super) fn is_full(&self) -> bool {
        self.is_full
    }

    /// Reads up to `most` packets, and says whether more may follow.
    pub(super) fn read_packets(&mut self, reader: &mut Reader, file: &[u8], most: usize) -> bool {
        let has_more = (0..most).all(|_| match reader.next(file) {
            Ok(Some(record)) => {
                self.add_packet(file, reader.interfaces[record.interface].link_type, &record);
                !self.is_full
            }
            Ok(None) => false,
            Err(stop) => {
                let whole = self.frame;
                self.note(format!(
                    "The file {stop}. Before that it has {whole} whole packet{}.",
                    if whole == 1 { "" } else { "s" }
                ));
                false
            }
        });
        if !has_more {
            self.interface_names = reader.interfaces.iter().map(|interface| interface.name.clone()).collect();
        }
        has_more
    }

    pub(super) fn add_packet(&mut self, file: &[u8], link_type: u32, record: &Record<'_>) {
        self.frame += 1;
        let nanos = record.nanos.saturating_sub(*self.first_nanos.get_or_insert(record.nanos));
        let (layer, octets, side) = match link::carried(link_type, record.data) {
            Carried::Mtp2(unit, side) => {
                (Layer::Mtp2(Fcs::Absent), unit, side.or(record.is_sent.map(|sent| (0, sent))))
            }
            Carried::Mtp3(message) => (Layer::Mtp3, message, None),
            Carried::Sccp(message) => (Layer::Sccp, message, None),
            Carried::Sctp(sctp) => return self.add_sctp(file, record.interface, nanos, &sctp),
            Carried::Other(what) => return self.pass_over(what, None),
            Carried::UnknownLinkType => return self.pass_over("of link type", Some(link_type)),
        };
        let key = Key { interface: record.interface, layer, side, flow: None };
        let Some(entry) = self.add(key, nanos, offset_in(file, octets), octets.len()) else { return };
        if record.is_snapped {
            entry.marks.insert(Mark::Snapped);
        } else if let (Layer::Mtp2(_), channel, [_, _, li, ..]) = (layer, usize::from(entry.channel), octets) {
            let (votes, li) = (&mut self.channels[channel].1, usize::from(li & 0x3f));
            let is_good = hdlc::check_fcs(octets).is_some();
            votes.good_fcs += u32::from(is_good);
            votes.room_for_fcs +=
                u32::from(is_good || li < 63 && octets.len() == HEADER_OCTETS + li + hdlc::FCS_OCTETS);
            votes.no_room += u32::from(!is_good && (li == 63 || octets.len() == HEADER_OCTETS + li));
        }
    }

    fn add_sctp(&mut self, file: &[u8], interface: usize, nanos: i64, sctp: &Sctp<'_>) {
        for data in sctp.data() {
            let Some(adaptation) = Adaptation::of_sctp(data.protocol, sctp.flow.ports) else {
                self.pass_over("with SCTP data of payload protocol", Some(data.protocol.min(256)));
                continue;
            };
            let layer = if data.is_fragment { Layer::Fragment } else { Layer::Sigtran(adaptation) };
            let (key, place) =
                (Key { interface, layer, side: None, flow: Some(sctp.flow) }, self.capture.entries.len());
            let Some(entry) = self.add(key, nanos, offset_in(file, data.payload), data.payload.len()) else { return };
            if data.is_cut {
                entry.marks.insert(Mark::Snapped);
            }
            let (channel, slot) = (entry.channel, (usize::from(entry.channel) * 4099).wrapping_add(data.tsn as usize));
            let before = self.recent_chunks.insert(slot % RECENT_CHUNKS, (data.tsn, place));
            let before = before.filter(|(tsn, _)| *tsn == data.tsn).map(|(_, place)| self.capture.entries[place]);
            // Tools that make up SCTP headers leave the tag zero, and may never count the TSN up.
            if before.is_some_and(|it| it.channel == channel && file[it.offset as usize..].starts_with(data.payload))
                && sctp.flow.verification_tag != 0
            {
                self.capture.entries[place].marks.insert(Mark::SctpRetransmission);
            }
        }
    }

    /// Adds a message that has no packet round it.
    pub(super) fn add_bare(&mut self, layer: Layer, nanos: i64, offset: usize, length: usize) {
        self.frame += 1;
        self.add(Key { interface: 0, layer, side: None, flow: None }, nanos, offset, length);
    }

    /// A timeslot's units are not in the file as octets, so the capture keeps them itself.
    pub(super) fn add_from_line(&mut self, nanos: i64, event: Event<'_>) {
        let (layer, octets) = match event {
            Event::Unit(unit) => {
                let mut frame = unit.to_vec();
                hdlc::append_fcs(&mut frame);
                (Layer::Mtp2(Fcs::Present), frame)
            }
            // A recording begins and ends anywhere.
            _ if self.frame == 0 => return,
            Event::Error(error) => (Layer::LineFault, format!("A receiver discards this unit: {error}.").into()),
            Event::CountingStarted(cause) => (Layer::LineFault, format!("Alignment is lost: {cause}.").into()),
            Event::SixteenOctets | Event::IdleFlag => return,
        };
        // Nearly every unit on a line is the same as the one before.
        if !self.capture.bytes.ends_with(&octets) {
            self.capture.bytes.extend(&octets);
        }
        self.is_full |= self.capture.bytes.len() > super::LARGEST_FILE;
        self.frame += 1;
        let key = Key { interface: 0, layer, side: Some((0, true)), flow: None };
        self.add(key, nanos, self.capture.bytes.len() - octets.len(), octets.len());
    }

    fn pass_over(&mut self, what: &'static str, number: Option<u32>) {
        *self.passed_over.entry((what, number)).or_default() += 1;
    }

    fn add(&mut self, key: Key, nanos: i64, offset: usize, length: usize) -> Option<&mut Entry> {
        self.is_full |= self.capture.entries.len() == MOST_MESSAGES || self.channels.len() == usize::from(u16::MAX);
        if self.is_full {
            return None;
        }
        let channel = *self.numbers.entry(key).or_insert_with(|| {
            self.channels.push((key, Votes::default()));
            self.channels.len() as u16 - 1
        });
        let (offset, length, marks) = (offset as u32, length.min(u16::MAX.into()) as u16, Marks::default());
        let (frame, from, to) = (self.frame, NO_NODE, NO_NODE);
        self.capture.entries.push(Entry {
            nanos,
            offset,
            frame,
            conversation: 0,
            length,
            channel,
            kind: 0,
            from,
            to,
            marks,
        });
        self.capture.entries.last_mut()
    }

    pub(super) fn finish(mut self, file: Vec<u8>) -> Result<Capture, Error> {
        for ((what, number), count) in std::mem::take(&mut self.passed_over) {
            let number = match (what, number) {
                ("of link type", Some(number)) => {
                    format!(" {}, which the monitor does not read", link::type_name(number))
                }
                (_, Some(4)) => " 4 (SUA)".into(),
                (_, Some(256)) => " over 255".into(),
                (_, number) => number.map(|number| format!(" {number}")).unwrap_or_default(),
            };
            self.note(format!("Packets {what}{number}: {count} passed over."));
        }
        if self.is_full {
            let frame = self.frame;
            self.note(format!(
                "Reading stopped at frame {frame}: the limits are {MOST_MESSAGES} messages and 65535 links."
            ));
        }
        if self.capture.entries.is_empty() {
            return Err(Error::NoMessages(self.remarks().unwrap_or(format!("The file has {} packets.", self.frame))));
        }
        self.capture.channels = self.channels.iter().map(|(key, votes)| self.channel(key, *votes)).collect();
        if self.capture.bytes.is_empty() {
            self.capture.bytes = file;
        }
        Ok(self.capture)
    }

    fn interface_name(&self, interface: usize) -> String {
        match self.interface_names.get(interface).filter(|name| !name.is_empty()) {
            Some(name) => name.clone(),
            None if self.interface_names.len() > 1 => format!("interface {interface}"),
            None => String::new(),
        }
    }

    fn channel(&self, key: &Key, votes: Votes) -> Channel {
        let layer = match votes {
            Votes { good_fcs: 0, room_for_fcs, no_room } if room_for_fcs >= ENOUGH_TO_TELL.max(no_room / 64) => {
                Layer::Mtp2(Fcs::Unfilled)
            }
            Votes { room_for_fcs, no_room, .. } if room_for_fcs > no_room => Layer::Mtp2(Fcs::Present),
            _ => key.layer,
        };
        let (interface, interfaces) = (self.interface_name(key.interface), self.interface_names.len());
        let own = |words: &str| format!("{interface} {words}").trim().to_owned();
        // The lab's own captures name an interface as `1-1 A to B`.
        let points =
            interface.split_once(" to ").and_then(|(from, to)| Some([from.rsplit_once(' ')?.1, to].map(String::from)));
        let (name, end_names) = match (key.flow, key.side, points) {
            (Some(Flow { addresses, ports, .. }), ..) => {
                let end = |at: usize| {
                    addresses.map_or(format!("port {}", ports[at]), |it| SocketAddr::new(it[at], ports[at]).to_string())
                };
                (format!("{} to {}", end(0), end(1)), [end(0), end(1)])
            }
            (_, Some((link, is_sent)), _) if interfaces > 0 => {
                let mut ends = ["near", "far"].map(|end| own(&format!("link {link} {end}")));
                ends.rotate_left((!is_sent).into());
                (own(&format!("link {link} {}", if is_sent { "sent" } else { "received" })), ends)
            }
            (.., Some(points)) => (interface.clone(), points),
            _ if interfaces == 2 => (interface.clone(), [interface.clone(), self.interface_name(1 - key.interface)]),
            _ => (interface.clone(), [own("sender"), own("receiver")]),
        };
        Channel {
            name,
            layer,
            end_names,
            ends: None,
            is_directed: key.flow.is_some() || key.side.is_some() || interfaces > 1,
        }
    }
}
