//! A message as a line of JSON.

use std::io;

use ss7lab_monitor::Shown;
use ss7lab_wire::field::{Content, Field};
use ss7lab_wire::hex;

const HASH_BITS: u32 = 10;

type Keyed<'a> = (&'static str, &'a Content);

/// Written piece by piece, since building a JSON value first would take most of the time.
pub(super) fn write(message: Shown<'_>, out: &mut Vec<u8>) -> io::Result<()> {
    let found = message.values();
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
    out.extend(b"}\n");
    Ok(())
}

#[inline]
fn member(out: &mut Vec<u8>, lead: &str, value: &(impl serde::Serialize + ?Sized)) -> io::Result<()> {
    out.extend(lead.as_bytes());
    Ok(serde_json::to_writer(out, value)?)
}

fn write_fields(fields: &[Field], out: &mut Vec<u8>) -> io::Result<()> {
    let mut all = Vec::with_capacity(fields.len() + 4);
    gather(fields, &mut all, &mut [false; 1 << HASH_BITS]);
    out.extend(b",\"fields\":{");
    for values in all.chunk_by(|one, other| std::ptr::eq(one.0, other.0)) {
        out.push(b'"');
        out.extend(values[0].0.as_bytes());
        out.extend(b"\":");
        match values {
            [(_, only)] => write_content(only, out)?,
            _ => {
                for (place, (_, content)) in values.iter().enumerate() {
                    out.push(if place == 0 { b'[' } else { b',' });
                    write_content(content, out)?;
                }
                out.push(b']');
            }
        }
        out.push(b',');
    }
    out.pop_if(|last| *last == b',');
    out.push(b'}');
    Ok(())
}

#[inline]
fn write_content(content: &Content, out: &mut Vec<u8>) -> io::Result<()> {
    match content {
        Content::Number(digit @ ..10) => {
            out.push(b'0' + *digit as u8);
            Ok(())
        }
        Content::Number(number) => member(out, "", number),
        Content::Integer(number) => member(out, "", number),
        Content::Octets(octets) => member(out, "", &hex::plain(octets)),
        Content::Text(text) => member(out, "", text),
    }
}

/// A key that comes again goes after its last use, and as the very same string. `seen` is marked by a
/// hash of each key, which spares most of them the search.
fn gather<'a>(fields: &'a [Field], all: &mut Vec<Keyed<'a>>, seen: &mut [bool; 1 << HASH_BITS]) {
    for field in fields {
        if !field.key.is_empty() {
            let end = field.key.as_bytes().last_chunk().map_or(0, |&end| u32::from_le_bytes(end));
            let hash = (end ^ field.key.len() as u32).wrapping_mul(0x9e37_79b1) >> (32 - HASH_BITS);
            let may_recur = std::mem::replace(&mut seen[hash as usize], true);
            match may_recur.then(|| all.iter().rposition(|(key, _)| *key == field.key)).flatten() {
                Some(at) => all.insert(at + 1, (all[at].0, &field.content)),
                None => all.push((field.key, &field.content)),
            }
        }
        if !field.children.is_empty() {
            gather(&field.children, all, seen);
        }
    }
}
