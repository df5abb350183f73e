//! The messages that a filter lets through, as rows of the ladder and of the list.

use ss7lab_view::{Arrow, MessageCount, MessageLine, Point, Row, RowKind, Selection, Tone, repeated};

use crate::capture::{Capture, Conversation, NO_NODE, Node, Shown};
use crate::filter::Filter;

/// The busiest points get a column each. The rest share one.
const MOST_COLUMNS: usize = 16;

/// A message, and how many equal ones it stands for.
#[derive(Clone, Copy)]
struct Folded {
    index: u32,
    count: u32,
}

#[derive(Default)]
pub(crate) struct Rows {
    rows: Vec<Folded>,
    columns: Vec<Node>,
}

/// A filter on its way through a capture.
pub(crate) struct Search {
    filter: Filter,
    keep: Option<usize>,
    pub done: usize,
    rows: Vec<Folded>,
    /// By channel.
    last_row: Vec<Option<usize>>,
    by_kind: Vec<usize>,
    by_node: Vec<usize>,
}

impl Search {
    pub(crate) fn new(capture: &Capture, filter: Filter, keep: Option<usize>) -> Self {
        let (by_kind, by_node) = (vec![0; capture.kinds.len()], vec![0; capture.nodes.len()]);
        Self { filter, keep, done: 0, rows: Vec::new(), last_row: vec![None; capture.channels.len()], by_kind, by_node }
    }

    /// Goes through up to `most` messages, and says whether that was all.
    pub(crate) fn step(&mut self, capture: &Capture, most: usize) -> bool {
        let end = (self.done + most).min(capture.entries.len());
        for (index, shown) in (self.done..end).map(|index| (index, capture.at(index))) {
            if !self.filter.matches(shown) {
                continue;
            }
            self.by_kind[usize::from(shown.entry.kind)] += 1;
            let last_row = &mut self.last_row[usize::from(shown.entry.channel)];
            let is_repeat = |row: &usize| {
                let before = capture.at(self.rows[*row].index as usize);
                shown.entry.from == NO_NODE && shown.kind().protocol == "MTP2" && before.octets() == shown.octets()
            };
            if let Some(row) = last_row.filter(is_repeat) {
                self.rows[row].count += 1;
                continue;
            }
            *last_row = Some(self.rows.len());
            self.rows.push(Folded { index: index as u32, count: 1 });
            shown
                .nodes()
                .into_iter()
                .filter(|&node| node != NO_NODE)
                .for_each(|node| self.by_node[usize::from(node)] += 1);
        }
        self.done = end;
        end == capture.entries.len()
    }

    pub(crate) fn finish(self, capture: &Capture) -> (Rows, Selection) {
        // Nodes are numbered as they first appear, so the one that speaks first stands at the left.
        let mut columns: Vec<_> =
            (0..self.by_node.len() as Node).filter(|&node| self.by_node[usize::from(node)] > 0).collect();
        let has_others = columns.len() > MOST_COLUMNS;
        columns.sort_by_key(|&node| std::cmp::Reverse(self.by_node[usize::from(node)]));
        columns.truncate(MOST_COLUMNS - usize::from(has_others));
        let first = self.rows.first().map(|row| capture.at(row.index as usize).nodes()[0]);
        columns.sort_by_key(|&node| (Some(node) != first, node));
        let names = columns.iter().map(|&node| capture.node_name(node)).chain(has_others.then(|| "others".into()));

        let kinds = capture.kinds.iter().zip(&self.by_kind).filter(|(_, count)| **count > 0);
        let mut counts = Vec::from_iter(kinds.map(|((kind, _), &count)| MessageCount {
            name: format!("{} {}", kind.protocol, kind.name),
            count,
            filter: format!("protocol=\"{}\" type=\"{}\"", kind.protocol, kind.name),
        }));
        counts.sort_by_key(|it| std::cmp::Reverse(it.count));
        let selection = Selection {
            rows: self.rows.len(),
            messages: self.by_kind.iter().sum(),
            points: names.map(|name| Point { name, role: String::new(), settings: vec![] }).collect(),
            counts,
            focus: self.keep.and_then(|keep| self.rows.binary_search_by_key(&keep, |row| row.index as usize).ok()),
            remark: self.filter.remark().filter(|_| self.rows.is_empty()),
        };
        (Rows { rows: self.rows, columns }, selection)
    }
}

impl Rows {
    /// The place in the capture of a row's message.
    pub(crate) fn index(&self, row: usize) -> Option<usize> {
        self.rows.get(row).map(|row| row.index as usize)
    }

    pub(crate) fn from<'a>(
        &'a self,
        capture: &'a Capture,
        first: usize,
    ) -> impl ExactSizeIterator<Item = (Shown<'a>, u64)> {
        self.rows.get(first..).unwrap_or_default().iter().map(|row| (capture.at(row.index as usize), row.count.into()))
    }

    pub(crate) fn ladder_row(&self, (shown, count): (Shown<'_>, u64)) -> Row {
        let (label, mut detail) = shown.words();
        let [from, to] = shown.nodes().map(|node| self.columns.iter().position(|&own| own == node));
        if from.and(to).is_none() && shown.nodes()[0] != NO_NODE {
            detail = format!("{} · {detail}", shown.ends().join(" to "));
        }
        let kind = match [from, to].map(|column| column.unwrap_or(self.columns.len())) {
            _ if shown.nodes()[0] == NO_NODE => {
                RowKind::Across { text: format!("{} {detail}", repeated(&label, count)).trim().into() }
            }
            [point, to] if point == to => RowKind::Event { point, text: format!("{label} {detail}"), count },
            [from, to] => RowKind::Arrow(Arrow {
                from,
                to,
                label,
                detail,
                count,
                tone: shown.tone(),
                lost: false,
                measured: None,
            }),
        };
        Row { seconds: Some(shown.seconds()), line: None, upcoming: false, kind }
    }
}

pub(crate) fn line((shown, count): (Shown<'_>, u64)) -> MessageLine {
    let ([from, to], tone): (_, Tone) = (shown.ends(), shown.tone());
    let follow = shown.conversation().map(|conversation| {
        let noun = if conversation == Conversation::Call { "call" } else { "dialogue" };
        (noun.into(), format!("follow={}", shown.entry.conversation))
    });
    let (frame, seconds, link, summary) = (shown.frame(), shown.seconds(), shown.link().into(), shown.summary());
    MessageLine { frame, seconds, link, from, to, summary, count, tone, follow }
}
