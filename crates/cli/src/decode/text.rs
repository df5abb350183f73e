//! A message as a line of text, or as a tree of fields.

use std::io::{self, Write};

use ss7lab_monitor::Shown;
use ss7lab_wire::field::{Content, Field};
use ss7lab_wire::hex;

use crate::error::printable;

/// The octets of a field that its line shows.
const OCTETS_SHOWN: usize = 6;

/// Frame, seconds, ends and summary. A damaged message has a second line, which says what is wrong.
pub(super) fn write_line(message: Shown<'_>, out: &mut impl Write) -> io::Result<()> {
    let [from, to] = message.ends();
    let ends = if from.is_empty() { String::new() } else { format!("{from:>5} → {to}") };
    let line = format!("{:>6} {:>12.6}  {ends:<14} {}", message.frame(), message.seconds(), message.summary());
    writeln!(out, "{}", printable(&line))?;
    let problem = message.findings().any(|name| name == "damaged").then(|| message.dissect().problem);
    problem.flatten().map_or(Ok(()), |problem| writeln!(out, "{:21}{problem}", ""))
}

/// Each field beside its offset and octets, and last whatever is wrong with the message.
pub(super) fn write_tree(message: Shown<'_>, out: &mut impl Write) -> io::Result<()> {
    let (found, summary) = (message.dissect(), message.summary());
    writeln!(out, "Frame {}: {summary}\n\nOffset  {:<2$}  Field", message.frame(), "Octets", OCTETS_SHOWN * 3 + 1)?;
    found.fields.iter().try_for_each(|field| write_field(field, message.octets(), 0, out))?;
    found.problem.map_or(Ok(()), |problem| writeln!(out, "\n{problem}"))
}

/// A field that has others within it leaves its octets to them.
fn write_field(field: &Field, octets: &[u8], depth: usize, out: &mut impl Write) -> io::Result<()> {
    let first = field.first_bit / 8;
    let own = octets.get(first..(field.first_bit + field.bits).div_ceil(8)).filter(|_| field.children.is_empty());
    let own = own.unwrap_or_default();
    let shown = hex::spaced(&own[..own.len().min(OCTETS_SHOWN)]) + if own.len() > OCTETS_SHOWN { " …" } else { "" };
    let meaning = field.meaning.clone().unwrap_or_else(|| match &field.content {
        Content::Number(number) => number.to_string(),
        Content::Integer(number) => number.to_string(),
        Content::Octets(octets) => hex::plain(octets),
        Content::Text(text) => text.clone(),
    });
    let named = if meaning.is_empty() { field.label.to_string() } else { format!("{}: {meaning}", field.label) };
    writeln!(out, "{first:>6}  {shown:<width$}  {}{named}", "  ".repeat(depth), width = OCTETS_SHOWN * 3 + 1)?;
    field.children.iter().try_for_each(|child| write_field(child, octets, depth + 1, out))
}
