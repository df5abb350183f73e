//! Orders, readings and reports as the text that a bridge carries: a name, then `name=value` for
//! each field, with quotes round a value that has spaces.

use crate::bench::Subject;
use crate::level::{Param, Term};
use crate::topology::Topology;
use crate::value::Fields;

/// Fields that `params` do not name are left out.
pub fn write<'a>(
    name: &str,
    params: impl IntoIterator<Item = &'a Param>,
    fields: &Fields,
    topology: &Topology,
) -> String {
    let field = |param: &Param| {
        let value = param.kind.show(fields.get(param.name)?, topology).replace('"', "");
        let quote = if value.contains(' ') { "\"" } else { "" };
        Some(format!(" {}={quote}{value}{quote}", param.name))
    };
    name.to_owned() + &params.into_iter().filter_map(field).collect::<String>()
}

/// The name, and each field's name and value with its quotes removed. A word with no `=` has an empty value.
pub fn split(text: &str) -> (String, Vec<(String, String)>) {
    let mut is_quoted = false;
    let is_gap = move |letter: char| {
        is_quoted ^= letter == '"';
        letter.is_whitespace() && !is_quoted
    };
    let mut words = text.split(is_gap).filter(|word| !word.is_empty());
    let name = words.next().unwrap_or_default().to_owned();
    let fields = words.map(|word| word.split_once('=').unwrap_or((word, "")));
    (name, fields.map(|(name, value)| (name.to_owned(), value.replace('"', ""))).collect())
}

/// The reverse of [`write()`]. It fails on an unknown name or field, or a value of the wrong kind, but does not check
/// that the required fields are there.
pub fn read<'a>(text: &str, terms: &'a [Term], topology: &Topology) -> Result<(&'a Term, Fields), String> {
    let (name, given) = split(text);
    let term = terms.iter().find(|term| term.name == name).ok_or(format!("`{name}` is not known at this level"))?;
    let field = |(field, value): &(String, String)| {
        let param = term.params.iter().find(|param| param.name == field).ok_or(format!("`{name}` has no `{field}`"))?;
        Ok((param.name, param.kind.parse(value, topology).map_err(|wanted| format!("`{field}` must be {wanted}"))?))
    };
    Ok((term, Fields(given.iter().map(field).collect::<Result<_, String>>()?)))
}

/// A reading's name, and what it is of where that is not simply the equipment.
pub fn write_reading(name: &str, subject: Subject, topology: &Topology) -> String {
    let point = |point: usize| &topology.points[point].name;
    match subject {
        Subject::Network | Subject::Point(_) => name.into(),
        Subject::Link(_, link) => format!("{name} link={}", topology.links[link].name),
        Subject::Pair(from, to) => format!("{name} from={} to={}", point(from), point(to)),
    }
}

/// The reverse of [`write_reading`], for the point `equipment`. `None` if the fields name no subject in this network.
/// The reading's name is not checked.
pub fn read_reading(text: &str, equipment: usize, topology: &Topology) -> Option<(String, Subject)> {
    let (name, fields) = split(text);
    let subject = match &fields.iter().map(|(name, value)| (name.as_str(), value)).collect::<Vec<_>>()[..] {
        [] => Subject::Point(equipment),
        [("link", link)] => Subject::Link(equipment, *topology.links_named(link).first()?),
        [("from", from), ("to", to)] => Subject::Pair(topology.point(from)?, topology.point(to)?),
        _ => return None,
    };
    Some((name, subject))
}
