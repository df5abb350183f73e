//! `ss7lab decode`: a message as a tree of fields, or as JSON.

use std::io::{self, Write};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::{Map, Value, json};
use ss7lab_wire::field::{Content, Field};
use ss7lab_wire::hex;
use ss7lab_wire::layers::Layer;

use crate::error::Error;

/// The octets of a field that its line shows.
const OCTETS_SHOWN: usize = 6;

#[derive(clap::Args)]
pub struct Arguments {
    /// The message's octets, with or without spaces
    #[arg(long, value_name = "TEXT")]
    hex: String,
    /// The layer at which the octets begin. A signal unit may have its FCS or not
    #[arg(long = "as", value_name = "LAYER", value_parser = layer())]
    layer: Layer,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

fn layer() -> impl TypedValueParser<Value = Layer> {
    let named = |name: String| Layer::ALL.into_iter().find(|layer| layer.name() == name).ok_or("no such layer");
    PossibleValuesParser::new(Layer::ALL.map(Layer::name)).try_map(named)
}

pub fn decode(arguments: &Arguments, out: &mut impl Write) -> Result<(), Error> {
    let octets = hex::parse(&arguments.hex).map_err(|error| Error::new(format!("--hex is not octets: {error}")))?;
    if octets.is_empty() {
        return Err(Error::new("--hex has no octets"));
    }
    let (found, summary) = (arguments.layer.dissect(&octets), arguments.layer.summary(&octets));
    if arguments.json {
        let fields = found.by_key().into_iter().map(|(key, values)| match values[..] {
            [one] => (key.into(), value(one)),
            _ => (key.into(), values.into_iter().map(value).collect()),
        });
        let mut line = json!({"frame": 1, "summary": summary, "fields": Map::from_iter(fields)});
        if let Some(problem) = found.problem {
            line["problem"] = problem.into();
        }
        return Ok(writeln!(out, "{line}")?);
    }
    writeln!(out, "{summary}\n\nOffset  {:<1$}  Field", "Octets", OCTETS_SHOWN * 3 + 1)?;
    found.fields.iter().try_for_each(|field| write_field(field, &octets, 0, out))?;
    Ok(found.problem.map_or(Ok(()), |problem| writeln!(out, "\n{problem}"))?)
}

fn value(content: &Content) -> Value {
    match content {
        Content::Number(number) => json!(number),
        Content::Integer(number) => json!(number),
        Content::Octets(octets) => hex::plain(octets).into(),
        Content::Text(text) => text.as_str().into(),
    }
}

/// A field that has others within it leaves its octets to them.
fn write_field(field: &Field, octets: &[u8], depth: usize, out: &mut impl Write) -> io::Result<()> {
    let first = field.first_bit / 8;
    let own = octets.get(first..(field.first_bit + field.bits).div_ceil(8)).filter(|_| field.children.is_empty());
    let own = own.unwrap_or_default();
    let shown = hex::spaced(&own[..own.len().min(OCTETS_SHOWN)]) + if own.len() > OCTETS_SHOWN { " …" } else { "" };
    let meaning = field.meaning.clone().unwrap_or_else(|| match value(&field.content) {
        Value::String(text) => text,
        number => number.to_string(),
    });
    let named = if meaning.is_empty() { field.label.clone() } else { format!("{}: {meaning}", field.label) };
    writeln!(out, "{first:>6}  {shown:<width$}  {}{named}", "  ".repeat(depth), width = OCTETS_SHOWN * 3 + 1)?;
    field.children.iter().try_for_each(|child| write_field(child, octets, depth + 1, out))
}
