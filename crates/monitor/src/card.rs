//! Messages of a capture as a card, in which every point follows the script.

use std::collections::BTreeSet;

use ss7lab_wire::field::Content;
use ss7lab_wire::hex;
use ss7lab_wire::mtp2::{self, Kind};
use ss7lab_wire::mtp3::{DESTINATION, PointCode, WideMessage, service};

use crate::capture::{NO_NODE, Node, Place, Shown};
use crate::findings::Mark;
use crate::message::{Body, Message};

const MOST_LINES: usize = 500;
const MOST_POINTS: usize = 16;
/// A longer silence is shortened to this, in milliseconds.
const LONGEST_WAIT: i64 = 60_000;

type Item<'a> = (Shown<'a>, Message<'a>);

pub(crate) fn write<'a>(title: &str, rows: impl ExactSizeIterator<Item = (Shown<'a>, u64)>) -> Result<String, String> {
    if rows.len() > MOST_LINES {
        let shown = rows.len();
        return Err(format!(
            "A card can be made of {MOST_LINES} rows, and {shown} are shown. Follow a call or a dialogue, or filter \
             them first."
        ));
    }
    let all: Vec<Item<'_>> = rows.map(|(shown, _)| (shown, shown.message())).collect();
    let has_units = all.iter().any(|(_, message)| message.unit.as_ref().is_some_and(|unit| unit.kind() != Kind::Msu));
    let is_level_2 =
        has_units && all.iter().all(|(_, message)| message.routed.is_none_or(|it| it.si == service::TESTING));
    let total = all.len();
    let items = Vec::from_iter(all.into_iter().filter(|(shown, message)| {
        let ([from, to], marks) = (shown.nodes(), shown.entry.marks);
        let is_repeat = marks.has(Mark::Retransmission) || marks.has(Mark::SctpRetransmission);
        let fits =
            message.routed.is_some_and(|it| it.payload.len() <= ss7lab_wire::mtp3::LONGEST_PAYLOAD && it.si < 16);
        from != NO_NODE && from != to && if is_level_2 { message.unit.is_some() } else { fits && !is_repeat }
    }));
    let mut nodes = Vec::new();
    for node in items.iter().flat_map(|(shown, _)| shown.nodes()) {
        nodes.extend(Some(node).filter(|node| !nodes.contains(node)));
    }
    let (Some((first, _)), Some((last, _))) = (items.first(), items.last()) else {
        return Err(
            "A card needs signal units, or messages with a routing label, that pass from one point to another. None is \
             shown."
                .into(),
        );
    };
    if nodes.len() > if is_level_2 { 2 } else { MOST_POINTS } {
        return Err(format!(
            "These messages pass among {} points, which is too many for one card. Filter them by point or link first.",
            nodes.len()
        ));
    }

    let title = title.replace(char::is_control, " ").replace(['"', '“', '”', '„', '\\', '$'], "'");
    let mut lines = vec![
        format!("card mine/capture \"{title}\""),
        format!(
            "purpose \"Plays frames {} to {} of a capture. Make a point a stack to test it against the others.\"",
            first.frame(),
            last.frame()
        ),
    ];
    let name = |node: Node| char::from(b'A' + nodes.iter().position(|&own| own == node).unwrap_or(0) as u8);
    let is_tup = nodes.len() == 2 && items.iter().any(|(_, message)| matches!(message.body, Body::Tup(_)));
    if is_level_2 {
        let is_aligning = items[0].1.unit.as_ref().is_some_and(|unit| matches!(unit.body, mtp2::Body::Status { .. }));
        lines
            .extend(["level 2".into(), format!("given {}", if is_aligning { "out-of-service" } else { "in-service" })]);
    } else {
        lines.push(format!("level {}", if is_tup { "tup" } else { "3" }));
        lines.extend(network(&items, &nodes, &name));
    }
    lines.extend(["role A script".into(), String::new()]);
    if items.len() < total {
        lines.push(format!(
            "# Left out: {} rows that are repeats, or that this level cannot send.",
            total - items.len()
        ));
    }
    let mut before = first.entry.nanos;
    for (shown, message) in &items {
        let wait = shown.entry.nanos.saturating_sub(before) / 1_000_000;
        if wait >= 10 {
            lines.push(format!("wait {}ms", wait.min(LONGEST_WAIT)));
            before = shown.entry.nanos;
        }
        let [from, to] = shown.nodes().map(name);
        let words = match (&message.unit, message.routed) {
            (Some(unit), _) if is_level_2 => unit_words(unit),
            (_, Some(routed)) => message_words(message, routed, is_tup),
            _ => continue,
        };
        lines.push(format!("{from} -> {to}  {words}  # frame {}: {}", shown.frame(), shown.summary()));
    }
    Ok(lines.join("\n") + "\n")
}

/// A point for each node, and a linkset for each two that speak to one another.
fn network(items: &[Item<'_>], nodes: &[Node], name: &dyn Fn(Node) -> char) -> Vec<String> {
    let capture = items[0].0.capture;
    let points = nodes.iter().map(|&node| match capture.nodes[usize::from(node)] {
        Place::Point(code) if PointCode::try_from(code).is_ok() => format!("point {} pc={code}", name(node)),
        _ => format!(
            "point {}  # {} in the capture, which is too wide for ITU's label",
            name(node),
            capture.node_name(node)
        ),
    });
    let pairs =
        items.iter().map(|(shown, _)| shown.nodes().map(name)).map(|[one, other]| (one.min(other), one.max(other)));
    // A message about a link needs that link to exist, and another to go by.
    let about = |(_, message): &Item<'_>| match &message.body {
        Body::Management(it) if it.kind.is_about_a_link() => Some(message.routed?.label.sls & 15),
        _ => None,
    };
    let links = items.iter().filter_map(about).max().map(|slc| format!(" links={}", (slc + 2).min(16)));
    let linkset = |(number, (one, other))| format!("linkset {number} {one} {other}{}", links.as_deref().unwrap_or(""));
    let linksets = (1..).zip(BTreeSet::from_iter(pairs)).map(linkset);
    let ni = items[0].1.routed.map(|routed| routed.ni & 3).filter(|&ni| ni > 0).map(|ni| format!("set mtp3.ni={ni}"));
    points.chain(linksets).chain(ni).collect()
}

fn unit_words(unit: &mtp2::SignalUnit) -> String {
    let [bsn, bib, fsn, fib, ..] = unit.header();
    match (&unit.body, unit.kind()) {
        (mtp2::Body::Status { code, .. }, Kind::Aberrant) => format!("LSSU status={}", code & 7),
        (mtp2::Body::Status { .. }, kind) => kind.name().into(),
        (mtp2::Body::Fill, _) => format!("FISU fib={fib} fsn={fsn} bib={bib} bsn={bsn}"),
        (mtp2::Body::Message(it), _) => {
            format!("MSU fib={fib} fsn={fsn} bib={bib} bsn={bsn} len={}", (it.len() - 1).min(4096))
        }
    }
}

fn message_words(message: &Message<'_>, routed: WideMessage<'_>, is_tup: bool) -> String {
    let (name, fields): (_, Vec<String>) = match &message.body {
        Body::Management(it) => {
            let named = it.format().fields.iter().filter(|layout| !layout.name.is_empty());
            let values = named.filter_map(|&layout| Some((layout, it.get(layout)?)));
            let values = values.filter(|&(layout, value)| layout.name != "spare" || value > 0 || layout == DESTINATION);
            let link =
                (it.kind.is_about_a_link() || routed.label.sls > 0).then(|| format!("slc={}", routed.label.sls & 15));
            let pattern = (!it.pattern.is_empty()).then(|| format!("pattern=\"{}\"", hex::spaced(&it.pattern)));
            (
                it.format().name,
                link.into_iter()
                    .chain(values.map(|(layout, value)| format!("{}={value}", layout.name)))
                    .chain(pattern)
                    .collect(),
            )
        }
        // A message with parts that have no name is sent as octets, so that none is lost.
        Body::Tup(it) if is_tup && it.payload() == routed.payload => {
            let fields = it.fields.iter().filter_map(|(name, content)| match content {
                Content::Number(number @ 1..) => Some(format!("{name}={number}")),
                Content::Text(text) => Some(format!("{name}=\"{text}\"")),
                Content::Octets(octets) => Some(format!("{name}=\"{}\"", hex::spaced(octets))),
                Content::Number(_) => Some(format!("{name}=0")),
                Content::Integer(_) => None,
            });
            (it.kind.name(), [format!("cic={}", it.cic)].into_iter().chain(fields).collect())
        }
        _ => (
            "DATA",
            vec![format!("si={} sls={} data=\"{}\"", routed.si, routed.label.sls & 15, hex::spaced(routed.payload))],
        ),
    };
    format!("{name} {}", fields.join(" ")).trim().into()
}
