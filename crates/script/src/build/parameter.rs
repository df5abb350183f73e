//! A parameter in BER, put together from menus, an element at a time.

use super::form::{Form, choices};

const NONE: &str = "none";
const MOST_ELEMENTS: usize = 12;
/// Each with what it holds, unless that is for the user to say.
const TAGS: [(&str, Option<&str>); 16] = [
    ("INTEGER", Some("number")),
    ("IA5", Some("text")),
    ("OCTETS", None),
    ("BOOLEAN", Some("truth")),
    ("ENUMERATED", Some("number")),
    ("OID", Some("identifier")),
    ("NULL", Some("nothing")),
    ("[0]", None),
    ("[1]", None),
    ("[2]", None),
    ("[3]", None),
    ("[4]", None),
    ("[5]", None),
    ("[6]", None),
    ("[7]", None),
    ("[8]", None),
];
/// Each with its usual value, and what goes before and after a value.
const CONTENTS: [(&str, &str, [&str; 2]); 7] = [
    ("digits", "0800123456", ["digits ", ""]),
    ("number", "1", ["", ""]),
    ("text", "hello", ["'", "'"]),
    ("hex", "0a0b", ["0x", ""]),
    ("truth", "true", ["", ""]),
    ("identifier", "1.2.3", ["", ""]),
    ("nothing", "", ["", ""]),
];

/// Its notation: one element alone, and several in a SEQUENCE. `None` until one has been chosen.
pub(super) fn elements(form: &mut Form<'_>, key: &str) -> Option<String> {
    let elements =
        Vec::from_iter((1..=MOST_ELEMENTS).map_while(|number| element(form, &format!("{key}.{number}"), number)));
    match &elements[..] {
        [] => None,
        [only] => Some(only.clone()),
        several => Some(format!("SEQUENCE {{ {} }}", several.join(", "))),
    }
}

fn element(form: &mut Form<'_>, key: &str, number: usize) -> Option<String> {
    let tags = std::iter::once(NONE).chain(TAGS.map(|(tag, _)| tag));
    let tag = form.menu(&format!("{key}.tag"), &format!("Element {number}"), choices(tags));
    let (_, fixed) = TAGS.iter().find(|(name, _)| *name == tag)?;
    let chosen = || form.menu(&format!("{key}.holds"), &format!("Type {number}"), choices(CONTENTS.map(|it| it.0)));
    let holds = fixed.map(String::from).unwrap_or_else(chosen);
    let (_, usual, [before, after]) = CONTENTS.iter().find(|(name, ..)| *name == holds)?;
    if usual.is_empty() {
        return Some(tag);
    }
    let value = form.blank(&format!("{key}.value"), &format!("Value {number}"), usual, "What the element holds.");
    Some(format!("{tag} {before}{}{after}", value.unwrap_or(usual)))
}
