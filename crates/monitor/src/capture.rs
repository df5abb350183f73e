//! A capture that has been read: its bytes, and the index of its messages.

use ss7lab_view::{Overview, Tone};
use ss7lab_wire::applications::Application;
use ss7lab_wire::field::{Dissection, Dissector};
use ss7lab_wire::mtp3::{Standard, WidePointCode};

use crate::findings::{Mark, Marks};
use crate::message::{Kind, Layer, Message};

/// A column of the ladder: an index into [`Capture::nodes`].
pub(crate) type Node = u16;
/// Of a message that does not say where it is from or where it goes.
pub(crate) const NO_NODE: Node = Node::MAX;

/// One message. There may be millions, so it is kept to 32 bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    /// From the first packet.
    pub nanos: i64,
    pub offset: u32,
    /// The number of its packet, from 1.
    pub frame: u32,
    /// The number of its call or dialogue, from 1, or 0.
    pub conversation: u32,
    pub length: u16,
    pub channel: u16,
    pub kind: u16,
    pub from: Node,
    pub to: Node,
    pub marks: Marks,
}
const _: () = assert!(size_of::<Entry>() == 32);

/// The messages that were seen at one place: as a rule, one direction of one link.
#[derive(Clone, Debug)]
pub(crate) struct Channel {
    pub name: String,
    pub layer: Layer,
    /// What to call its sender and its receiver until their point codes are known.
    pub end_names: [String; 2],
    /// Its sender and its receiver, unless it has both directions.
    pub ends: Option<[Node; 2]>,
    /// The file gives reason to believe that it is one direction of one link.
    pub is_directed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Place {
    Point(WidePointCode),
    Named(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Conversation {
    Call,
    Dialogue(Option<Application>),
}

/// What a [`Loader`](crate::Loader) gives: the file's bytes, 32 more for each message, and the findings.
#[derive(Default)]
pub struct Capture {
    pub(crate) bytes: Vec<u8>,
    pub(crate) standard: Standard,
    pub(crate) container: String,
    pub(crate) entries: Vec<Entry>,
    pub(crate) channels: Vec<Channel>,
    pub(crate) nodes: Vec<Place>,
    /// Each with the first message of that kind.
    pub(crate) kinds: Vec<(Kind, usize)>,
    pub(crate) conversations: Vec<Conversation>,
    pub(crate) notes: Vec<String>,
    pub(crate) suggestion: Option<Standard>,
    /// More about the first message that has each mark.
    pub(crate) particulars: Vec<(Mark, String)>,
}

/// One message of a capture, to be looked at.
#[derive(Clone, Copy)]
pub struct Shown<'a> {
    pub(crate) capture: &'a Capture,
    pub(crate) entry: &'a Entry,
}

impl Capture {
    /// In the order of the file. Nothing is decoded until a message is asked for its summary or its fields.
    pub fn messages(&self) -> impl ExactSizeIterator<Item = Shown<'_>> {
        self.entries.iter().map(|entry| Shown { capture: self, entry })
    }

    pub(crate) fn at(&self, index: usize) -> Shown<'_> {
        Shown { capture: self, entry: &self.entries[index] }
    }

    pub(crate) fn node_name(&self, node: Node) -> String {
        match self.nodes.get(usize::from(node)) {
            Some(Place::Point(code)) => self.standard.point_name(code.0),
            Some(Place::Named(name)) => name.clone(),
            None => String::new(),
        }
    }

    pub(crate) fn mark(&mut self, index: usize, mark: Mark, particulars: impl FnOnce() -> String) {
        self.entries[index].marks.insert(mark);
        if self.particulars.iter().all(|(known, _)| *known != mark) {
            self.particulars.push((mark, format!("{}{}", self.at(index).place(), particulars())));
        }
    }

    pub(crate) fn last_nanos(&self) -> i64 {
        self.entries.last().map_or(0, |entry| entry.nanos)
    }

    /// The format, the findings and the names that a filter can use. Each call goes through the whole index.
    pub fn overview(&self) -> Overview {
        let mut layers: Vec<_> = self.channels.iter().filter_map(|channel| channel.layer.description()).collect();
        layers.sort_unstable();
        layers.dedup();
        Overview {
            format: format!("{} · {}", self.container, layers.join(", ")),
            messages: self.entries.len(),
            seconds: self.last_nanos() as f64 / 1e9,
            notes: self.notes.clone(),
            suggestion: self.suggestion.map(|standard| standard.name().into()),
            findings: crate::findings::list(self),
            fields: crate::filter::names(self),
        }
    }
}

impl<'a> Shown<'a> {
    /// The number of its packet, from 1, as Wireshark counts. Messages that SCTP has bundled share one.
    pub fn frame(self) -> u32 {
        self.entry.frame
    }

    /// From the first packet of the capture.
    pub fn seconds(self) -> f64 {
        self.entry.nanos as f64 / 1e9
    }

    /// The interface, link or association on which it was seen. Empty if the file names none.
    pub fn link(self) -> &'a str {
        &self.channel().name
    }

    /// From the lowest layer of SS7 or SIGTRAN up, without any IP or SCTP header.
    pub fn octets(self) -> &'a [u8] {
        &self.capture.bytes[self.entry.offset as usize..][..self.entry.length.into()]
    }

    /// Its origin and its destination, or empty where they are not known.
    pub fn ends(self) -> [String; 2] {
        self.nodes().map(|node| self.capture.node_name(node))
    }

    /// As `IAM CIC 14 · called 0483902899`.
    pub fn summary(self) -> String {
        let (label, detail) = self.words();
        if detail.is_empty() { label } else { [&label, " ", &detail].concat() }
    }

    /// The names of the findings that are about it.
    pub fn findings(self) -> impl Iterator<Item = &'static str> {
        self.entry.marks.iter().map(Mark::name)
    }

    /// The tree of fields through every layer, with the names of MAP's and CAP's codes. It is decoded afresh each time.
    pub fn dissect(self) -> Dissection {
        self.walk(Dissector::new(self.octets()))
    }

    /// What programs need of [`Self::dissect`], in a fraction of the time: see [`Dissector::terse`].
    pub fn values(self) -> Dissection {
        self.walk(Dissector::terse(self.octets()))
    }

    fn walk(self, walk: Dissector<'_>) -> Dissection {
        let mut found = walk.run(|walk| self.channel().layer.walk(self.capture.standard, walk));
        if let Some(application) = self.application() {
            application.name_codes(&mut found.fields);
        }
        if self.entry.marks.has(Mark::Snapped) {
            found.problem = Some(Mark::Snapped.remark().into());
        }
        found
    }

    /// The unit and its FCS, if they are what went on a line.
    pub fn line_frame(self) -> Option<&'a [u8]> {
        (self.channel().layer == Layer::Mtp2(crate::message::Fcs::Present)).then(|| self.octets())
    }

    pub(crate) fn channel(self) -> &'a Channel {
        &self.capture.channels[usize::from(self.entry.channel)]
    }

    pub(crate) fn kind(self) -> Kind {
        self.capture.kinds[usize::from(self.entry.kind)].0
    }

    pub(crate) fn message(self) -> Message<'a> {
        self.channel().layer.read(self.capture.standard, self.octets())
    }

    pub(crate) fn nodes(self) -> [Node; 2] {
        match self.entry.from {
            NO_NODE => self.channel().ends.unwrap_or([NO_NODE; 2]),
            from => [from, self.entry.to],
        }
    }

    pub(crate) fn conversation(self) -> Option<Conversation> {
        Some(self.capture.conversations[self.entry.conversation.checked_sub(1)? as usize])
    }

    fn application(self) -> Option<Application> {
        if let Conversation::Dialogue(application) = self.conversation()? { application } else { None }
    }

    /// What goes above an arrow, and what goes below.
    pub(crate) fn words(self) -> (String, String) {
        let (mut label, detail) = self.message().words(self.capture.standard, self.application());
        label.extend(self.entry.marks.iter().filter_map(Mark::tag).flat_map(|tag| [", ", tag]));
        (label, detail)
    }

    pub(crate) fn tone(self) -> Tone {
        match self.entry.marks {
            marks if marks.has(Mark::Damaged) || marks.has(Mark::Snapped) => Tone::Damaged,
            marks if marks != Marks::default() => Tone::Warning,
            _ => self.kind().tone,
        }
    }

    /// As `frame 12, on 16A:16`.
    fn place(self) -> String {
        match self.link() {
            link if link.is_empty() || self.capture.channels.len() == 1 => format!("frame {}", self.frame()),
            link => format!("frame {}, on {link}", self.frame()),
        }
    }
}
