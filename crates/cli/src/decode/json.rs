//! A message as a line of JSON.

use std::io::{self, Write};

use ss7lab_monitor::Shown;
use ss7lab_wire::field::{Content, Field};
use ss7lab_wire::hex;

/// Written piece by piece, since building a JSON value first would take most of the time.
pub fn write(message: Shown<'_>, out: &mut impl Write) -> io::Result<()> {
    let found = message.dissect();
    member(out, "{\"frame\":", &message.frame())?;
    member(out, ",\"time\":", &message.seconds())?;
    if !message.link().is_empty() {
        member(out, ",\"link\":", message.link())?;
    }
    member(out, ",\"summary\":", &message.summary())?;
    write_fields(&found.fields, out)?;
    found.problem.map_or(Ok(()), |problem| member(out, ",\"problem\":", &problem))?;
    if message.findings().next().is_some() {
        member(out, ",\"findings\":", &Vec::from_iter(message.findings()))?;
    }
    out.write_all(b"}\n")
}

fn member(out: &mut impl Write, lead: &str, value: &(impl serde::Serialize + ?Sized)) -> io::Result<()> {
    out.write_all(lead.as_bytes())?;
    Ok(serde_json::to_writer(out, value)?)
}

fn write_fields(fields: &[Field], out: &mut impl Write) -> io::Result<()> {
    fn gather<'a>(fields: &'a [Field], all: &mut Vec<(&'static str, &'a Content)>) {
        for field in fields.iter().filter(|field| !field.key.is_empty() || !field.children.is_empty()) {
            if !field.key.is_empty() {
                let place = all.iter().rposition(|(key, _)| *key == field.key).map_or(all.len(), |at| at + 1);
                all.insert(place, (field.key, &field.content));
            }
            gather(&field.children, all);
        }
    }
    let mut all = Vec::with_capacity(64);
    gather(fields, &mut all);
    out.write_all(b",\"fields\":{")?;
    for (index, values) in all.chunk_by(|one, other| one.0 == other.0).enumerate() {
        let [open, close] = if values.len() > 1 { ["\":[", "]"] } else { ["\":", ""] };
        out.write_all(if index == 0 { b"\"" } else { b",\"" })?;
        out.write_all(values[0].0.as_bytes())?;
        for (place, (_, content)) in values.iter().enumerate() {
            let lead = if place == 0 { open } else { "," };
            match content {
                Content::Number(number) => member(out, lead, number),
                Content::Integer(number) => member(out, lead, number),
                Content::Octets(octets) => member(out, lead, &hex::plain(octets)),
                Content::Text(text) => member(out, lead, text),
            }?;
        }
        out.write_all(close.as_bytes())?;
    }
    out.write_all(b"}")
}
