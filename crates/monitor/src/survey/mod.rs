//! The second pass: what each message is, who sent it, what it belongs to, and what is amiss.
//!
//! A monitor sees only a part of a network. So nothing is reported as missing unless the capture
//! shows that it would have been seen.

mod conversations;
mod link_tests;
mod sequence;

use rustc_hash::{FxHashMap, FxHashSet};
use ss7lab_wire::mtp3::{Standard, service};
use ss7lab_wire::sigtran::Adaptation;
use ss7lab_wire::tcap::{self, ComponentKind};

use crate::capture::{Capture, Channel, NO_NODE, Node, Place};
use crate::findings::Mark;
use crate::message::{Body, Layer, Message};
use conversations::Conversations;

const SECOND: i64 = 1_000_000_000;
/// How many messages are tried under each point code standard.
const SAMPLE: usize = 500;

/// What the labels on a channel say of it.
#[derive(Clone, Copy, Default)]
struct Traffic {
    first: Option<[Node; 2]>,
    has_several: bool,
    has_both_directions: bool,
    /// From a link test, which passes only between neighbours.
    neighbours: Option<[Node; 2]>,
}

impl Traffic {
    /// The channel's sender and receiver, if its own labels show them.
    fn ends(&self, channel: &Channel) -> Option<[Node; 2]> {
        let ends = match channel.layer {
            Layer::Sigtran(Adaptation::M2pa) => self.neighbours,
            // A gateway passes on the labels of others, even those of link tests, and an ASP may serve any code.
            _ if is_association(channel) => None,
            _ => self.neighbours.or(self.first.filter(|_| !self.has_several)),
        };
        ends.filter(|_| !self.has_both_directions)
    }
}

fn is_association(channel: &Channel) -> bool {
    matches!(channel.layer, Layer::Sigtran(_) | Layer::Fragment)
}

pub(crate) struct Survey {
    capture: Capture,
    done: usize,
    nodes: Nodes,
    kinds: FxHashMap<(&'static str, &'static str), u16>,
    /// Each origin and destination, with each channel on which they were seen.
    journeys: FxHashSet<(u16, [Node; 2])>,
    traffic: Vec<Traffic>,
    conversations: Conversations,
}

#[derive(Default)]
struct Nodes {
    places: Vec<Place>,
    numbers: FxHashMap<Place, Node>,
}

impl Nodes {
    fn of(&mut self, place: Place) -> Node {
        let is_full = self.places.len() >= usize::from(NO_NODE) - 1 && !self.numbers.contains_key(&place);
        *self.numbers.entry(if is_full { Place::Named("others".into()) } else { place }).or_insert_with_key(|place| {
            self.places.push(place.clone());
            self.places.len() as Node - 1
        })
    }
}

impl Survey {
    pub(crate) fn new(capture: Capture) -> Self {
        Self {
            traffic: vec![Traffic::default(); capture.channels.len()],
            capture,
            done: 0,
            nodes: Nodes::default(),
            kinds: FxHashMap::default(),
            journeys: FxHashSet::default(),
            conversations: Conversations::default(),
        }
    }

    pub(crate) fn position(&self) -> (usize, usize) {
        (self.done, self.capture.entries.len())
    }

    pub(crate) fn step(&mut self, most: usize) -> Option<Capture> {
        let end = (self.done + most).min(self.capture.entries.len());
        (self.done..end).for_each(|index| self.classify(index));
        self.done = end;
        (end == self.capture.entries.len()).then(|| self.finish())
    }

    fn classify(&mut self, index: usize) {
        let Capture { bytes, entries, channels, kinds, standard, .. } = &mut self.capture;
        let entry = &mut entries[index];
        let octets = &bytes[entry.offset as usize..][..entry.length.into()];
        let message = channels[usize::from(entry.channel)].layer.read(*standard, octets);
        entry.kind = *self.kinds.entry((message.kind.protocol, message.kind.name)).or_insert_with(|| {
            kinds.push((message.kind, index));
            kinds.len() as u16 - 1
        });
        let places = match (&message.routed, &message.body) {
            (Some(routed), _) => Some([routed.label.opc, routed.label.dpc].map(Place::Point)),
            (None, Body::Sccp(unitdata, _)) => Some(
                [&unitdata.calling, &unitdata.called]
                    .map(|party| party.point.map_or_else(|| Place::Named(party.words(*standard)), Place::Point)),
            ),
            (None, _) => None,
        };
        if let Some(ends @ [from, to]) = places.map(|places| places.map(|place| self.nodes.of(place))) {
            (entry.from, entry.to) = (from, to);
            let traffic = &mut self.traffic[usize::from(entry.channel)];
            if self.journeys.insert((entry.channel, ends)) {
                traffic.has_several |= *traffic.first.get_or_insert(ends) != ends;
                traffic.has_both_directions |= from != to && self.journeys.contains(&(entry.channel, [to, from]));
            }
            if matches!(message.kind.name, "SLTM" | "SLTA") {
                traffic.neighbours.get_or_insert(ends);
            }
        }
        let mark = match message.is_damaged() {
            true => Some(Mark::Damaged).filter(|_| !entry.marks.has(Mark::Snapped)),
            false => evident_mark(&message),
        };
        mark.into_iter().for_each(|mark| entry.marks.insert(mark));
        entry.conversation = self.conversations.add(index, entry, &message);
    }

    fn finish(&mut self) -> Capture {
        self.find_ends();
        let mut capture = std::mem::take(&mut self.capture);
        capture.nodes = std::mem::take(&mut self.nodes.places);
        let journeys = self.journeys.iter().map(|(_, ends)| *ends).collect();
        sequence::check(&mut capture);
        link_tests::check(&mut capture, &journeys);
        std::mem::take(&mut self.conversations).finish(&mut capture, &journeys);
        capture.suggestion = better_standard(&capture);
        capture
    }

    /// Finds the columns between which to draw each channel's messages that have no label.
    fn find_ends(&mut self) {
        let (mut named, mut associations) = (FxHashMap::default(), FxHashMap::default());
        for (channel, traffic) in self.capture.channels.iter().zip(&self.traffic) {
            let (Some([from, to]), [sender, receiver]) = (traffic.ends(channel), channel.end_names.clone()) else {
                continue;
            };
            // One address may stand for another point on each of its associations.
            if !is_association(channel) {
                named.entry(sender).or_insert(from);
                named.entry(receiver).or_insert(to);
            } else if sender != receiver {
                associations.entry([sender.clone(), receiver.clone()]).or_insert([from, to]);
                associations.entry([receiver, sender]).or_insert([to, from]);
            }
        }
        for (channel, traffic) in self.capture.channels.iter_mut().zip(&self.traffic) {
            let node = |name: String| named.get(&name).copied().unwrap_or_else(|| self.nodes.of(Place::Named(name)));
            let known = traffic.ends(channel).or_else(|| associations.get(&channel.end_names).copied());
            channel.is_directed &= !traffic.has_both_directions;
            if !traffic.has_both_directions {
                channel.ends = Some(known.unwrap_or_else(|| channel.end_names.clone().map(node)));
            }
        }
    }
}

/// What a sound message shows by itself.
fn evident_mark(message: &Message<'_>) -> Option<Mark> {
    let components = message.transaction().and_then(|it| it.components.as_deref()).unwrap_or_default();
    let is_reject = |it: ss7lab_wire::ber::Element<'_>| ComponentKind::of(it.tag) == Some(ComponentKind::Reject);
    Some(match (message.kind.protocol, message.kind.name) {
        ("MTP3", "COO" | "XCO" | "ECO") => Mark::Changeover,
        ("MTP3", "TFP" | "UPU") | ("M3UA", "DUNA" | "DUPU") | ("SCCP", "SSP") => Mark::Unreachable,
        ("SCCP", "UDTS" | "XUDTS" | "LUDTS") => Mark::Returned,
        _ if message.transaction()?.kind == tcap::Kind::Abort => Mark::Aborted,
        _ if ss7lab_wire::ber::Reader::new(components).flatten().any(is_reject) => Mark::Rejected,
        _ => return None,
    })
}

/// A standard under which most of the first messages make sense, if they do not under the one in use.
fn better_standard(capture: &Capture) -> Option<Standard> {
    let labelled = capture.messages().filter(|it| it.entry.from != NO_NODE).take(SAMPLE);
    let (mut fits, mut tried) = ([0; Standard::ALL.len()], 0);
    for shown in labelled {
        let readings = Standard::ALL.map(|standard| {
            let message = shown.channel().layer.read(standard, shown.octets());
            let is_narrow =
                message.routed.is_none_or(|it| (it.label.opc.0 | it.label.dpc.0) >> standard.point_bits() == 0);
            let is_read = message.routed.is_none_or(|it| it.si <= service::ISUP);
            is_narrow && (message.is_convincing() || !is_read)
        });
        // A message that fits every standard, or none, says nothing.
        if readings.contains(&true) && readings.contains(&false) {
            tried += 1;
            fits.iter_mut().zip(readings).for_each(|(count, fits)| *count += usize::from(fits));
        }
    }
    let best = Standard::ALL.into_iter().rev().max_by_key(|&standard| fits[standard as usize])?;
    (fits[capture.standard as usize] * 2 < tried && fits[best as usize] * 4 >= tried * 3).then_some(best)
}
