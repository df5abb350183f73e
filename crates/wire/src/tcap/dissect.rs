//! A TCAP message as a tree of elements, each with its tag, length and contents.

use super::roles::{Role, syntax_name};
use super::transaction::{COMPONENTS, DIALOGUE};
use super::{AbortCause, Component, Diagnostic, Dialogue, Error, Kind, Message, Problem, components};
use crate::ber::{self, Element, Form, Oid, Reader, notation};
use crate::field::{Content, Dissection, Dissector, Field, Layout};
use crate::hex;

const TAG: Layout = Layout::new(
    "",
    "Tag",
    "",
    0,
    "Two bits of class, one that says whether elements lie within, and a code. Codes over 30 go on in further octets.",
);
const LENGTH: Layout = Layout::new(
    "",
    "Length",
    "",
    0,
    "Up to 127 in one octet; or 8n and then n octets; or 80, when two zero octets close the contents.",
);
const CLOSING: Layout = Layout::new("", "End of contents", "", 0, "Two zero octets, which close an indefinite length.");
const UNREAD: Layout = Layout::new("", "Not decoded", "", 0, "Octets in which no element can be found.");

/// The tags of ANSI's package types.
const ANSI: [u8; 7] = [0xe1, 0xe2, 0xe3, 0xe4, 0xe5, 0xe6, 0xf6];

/// Whether an SCCP user's data begins as TCAP of either standard does, with a known type or not.
pub fn is_tcap(data: &[u8]) -> bool {
    matches!(data, [0x60..0x7f, _, ..]) || is_ansi(data)
}

/// Goes by the first tag alone: ANSI's package types are of the private class.
pub fn is_ansi(data: &[u8]) -> bool {
    data.first().is_some_and(|tag| ANSI.contains(tag))
}

/// One line, as `Begin otid 01 · Invoke 1 (op 10)`.
pub fn summary(octets: &[u8]) -> String {
    let message = match Message::parse(octets) {
        Ok(message) => message,
        Err(_) if is_ansi(octets) => return "ANSI TCAP".into(),
        Err(damaged) => return format!("{} (damaged)", damaged.kind.map_or("Unknown TCAP message", Kind::name)),
    };
    let ids = [("otid", message.otid), ("dtid", message.dtid)].map(|(name, id)| id.map(|id| format!(" {name} {id}")));
    let head = message.kind.name().to_owned() + &ids.into_iter().flatten().collect::<String>();
    [head].into_iter().chain(message.contents()).collect::<Vec<_>>().join(" · ")
}

impl Message {
    /// A few words for each thing that it carries.
    pub fn contents(&self) -> Vec<String> {
        let dialogue = self.dialogue.as_ref().map(|portion| match Dialogue::parse(portion) {
            Some(Ok(dialogue)) => dialogue.pdu.name().into(),
            Some(Err(_)) => "damaged dialogue portion".into(),
            None => "user information".into(),
        });
        let components = components(self.components.as_deref().unwrap_or_default()).map(|read| match read {
            Ok(component) => component.to_string(),
            Err(malformed) => malformed.kind.map_or("unknown component".into(), |it| format!("damaged {}", it.name())),
        });
        self.cause.iter().map(AbortCause::to_string).chain(dialogue).chain(components).collect()
    }
}

/// Reads as far as the octets allow. The problem's offset is from the first of them.
pub fn dissect(octets: &[u8]) -> Dissection {
    Dissection { fields: list(Reader::new(octets), Role::Top), problem: problem(octets) }
}

/// What [`dissect`] finds under keys, for a terse walk.
pub(crate) fn walk_keyed(walk: &mut Dissector<'_>) {
    let octets = walk.rest();
    if let Some(problem) = problem(octets) {
        walk.problem(problem);
    }
    pass_keyed(walk, Reader::new(octets), Role::Top);
}

fn problem(octets: &[u8]) -> Option<String> {
    if is_ansi(octets) {
        return Some("This is ANSI TCAP, of which only the BER is shown.".into());
    }
    first_error(octets).map(|Error { offset, fault }| format!("At offset {offset} of the TCAP message, {fault}."))
}

/// Whether [`dissect`] would find nothing wrong.
pub fn is_sound(octets: &[u8]) -> bool {
    first_error(octets).is_none()
}

fn first_error(octets: &[u8]) -> Option<Error> {
    if let Err(damaged) = Message::parse(octets) {
        let deeper = ber::check(Reader::new(octets)).err().filter(|_| damaged.error.fault.is_encoding());
        return Some(deeper.map_or(damaged.error, Error::from));
    }
    let within = Reader::new(octets).next()?.ok()?.children().flatten().find_map(|portion| match portion.tag {
        DIALOGUE => Dialogue::read(portion.children())?.err(),
        COMPONENTS => portion.children().find_map(|it| Component::salvage(it).err()).map(|malformed| malformed.error),
        _ => None,
    });
    within.or_else(|| ber::check(Reader::new(octets)).err().map(Error::from))
}

fn pass_keyed(walk: &mut Dissector<'_>, reader: Reader<'_>, parent: Role) {
    let mut before = None;
    for element in reader.flatten() {
        let role = parent.of_child(&element, before);
        before = Some((role, element.contents));
        if let Some(content) = content(&element, role).filter(|_| is_whole(&element)) {
            walk.seek(element.offset);
            walk.pass(&role.layout(), element.octets.len() * 8, content);
        }
        if element.tag.constructor && role.has_known_parts() {
            pass_keyed(walk, element.children(), role);
        }
    }
}

fn list(mut reader: Reader<'_>, parent: Role) -> Vec<Field> {
    let (mut fields, mut before) = (Vec::new(), None);
    while let (offset, rest, Some(read)) = (reader.offset(), reader.rest(), reader.next()) {
        fields.push(match read {
            Ok(element) => {
                let role = parent.of_child(&element, before);
                before = Some((role, element.contents));
                node(&element, role)
            }
            Err(error) => part(&UNREAD, offset, rest, error.cause.to_string()),
        });
    }
    fields
}

/// A value that is cut short is not given to programs as if it were whole.
fn is_whole(element: &Element<'_>) -> bool {
    element.tag.constructor || element.damage.is_none()
}

fn part(layout: &Layout, offset: usize, octets: &[u8], meaning: String) -> Field {
    let field = Field::over(layout, offset, octets.len(), Content::Octets(octets.to_vec()));
    Field { meaning: Some(meaning), is_piece: *layout != UNREAD, ..field }
}

fn node(element: &Element<'_>, role: Role) -> Field {
    let Element { tag, offset, octets, contents, .. } = *element;
    let layout = role.layout();
    let (tag_octets, rest) = octets.split_at(element.tag_octets);
    let (length_octets, rest) = rest.split_at(element.length_octets);
    let form = if tag.constructor { "constructor" } else { "primitive" };
    let mut children = vec![part(&TAG, offset, tag_octets, format!("{} {}, {form}", tag.class.name(), tag.code))];
    if !length_octets.is_empty() {
        children.push(part(&LENGTH, offset + tag_octets.len(), length_octets, length(element)));
    }
    let (content, meaning) = (content(element, role), meaning(element, role));
    if tag.constructor {
        children.extend(list(element.children(), role));
    } else if !contents.is_empty() {
        let layout = Layout::new("", "Contents", "", 0, layout.help);
        children.push(part(&layout, element.contents_offset(), contents, meaning.clone()));
    }
    if rest.len() > contents.len() {
        children.push(part(&CLOSING, element.contents_offset() + contents.len(), &[0, 0], "00 00".into()));
    }
    let key = if content.is_some() && is_whole(element) { layout.key } else { "" };
    let content = content.unwrap_or(Content::Text(String::new()));
    let field = Field::over(&Layout { key, ..layout }, offset, octets.len(), content);
    let label = if layout.label.is_empty() { tag.to_string().into() } else { field.label.clone() };
    Field { label, meaning: Some(meaning), children, ..field }
}

fn length(element: &Element<'_>) -> String {
    match (element.damage, element.form, element.length_octets) {
        (Some(damage), ..) => format!("wrong: {}", damage.cause),
        (_, Form::Indefinite, _) => "indefinite".into(),
        (.., 1) => element.contents.len().to_string(),
        _ => format!("{}, long form", element.contents.len()),
    }
}

/// What an element holds, for programs, if it can be read.
fn content(element: &Element<'_>, role: Role) -> Option<Content> {
    let contents = element.contents;
    Some(match role {
        Role::Message(Some(kind)) => Content::Text(kind.name().to_ascii_lowercase()),
        Role::Otid | Role::Dtid => Content::Octets(contents.to_vec()),
        Role::Version => Content::Octets(contents.get(1..).unwrap_or_default().to_vec()),
        Role::Components => Content::Integer(element.children().count() as i64),
        Role::Component(_) => Content::Integer(element.tag.code.into()),
        Role::Parameter => Content::Octets(element.octets.to_vec()),
        _ if role.is_integer() => Content::Integer(element.integer()?),
        _ if role.is_identifier() => Content::Text(Oid::from_contents(contents)?.to_string()),
        _ => return None,
    })
}

/// The same in words.
fn meaning(element: &Element<'_>, role: Role) -> String {
    let Element { tag, contents, .. } = *element;
    let plain = || if tag.constructor { String::new() } else { notation::value(tag, contents) };
    match role {
        Role::Message(Some(_)) | Role::Component(_) => String::new(),
        Role::Otid | Role::Dtid => hex::plain(contents),
        Role::Version if contents.get(1).is_some_and(|bits| bits & Dialogue::VERSION_1 != 0) => "version 1".into(),
        Role::Version => "not version 1".into(),
        Role::Components => match element.children().count() {
            1 => "1 component".into(),
            count => format!("{count} components"),
        },
        Role::Parameter => format!("{tag} {}", plain()).trim().into(),
        _ if role.is_integer() => element.integer().map_or_else(plain, |number| {
            u8::try_from(number).ok().and_then(|code| code_name(role, code)).unwrap_or_else(|| number.to_string())
        }),
        _ if role.is_identifier() => {
            plain() + &syntax_name(contents).map_or(String::new(), |name| format!(" ({name})"))
        }
        _ => plain(),
    }
}

fn code_name(role: Role, code: u8) -> Option<String> {
    let either = |names: [&str; 2]| names.get(usize::from(code)).map(|&name| name.into());
    match role {
        Role::Cause => Some(AbortCause(code).to_string()),
        Role::Problem(kind) => Problem::new(kind, code).map(|problem| problem.to_string()),
        Role::ResultCode => either(["accepted", "refused"]),
        Role::AbortSource => either(["user", "provider"]),
        Role::DiagnosticCode { provider } => Some(Diagnostic(code | u8::from(provider) << 7).to_string()),
        _ => None,
    }
}
