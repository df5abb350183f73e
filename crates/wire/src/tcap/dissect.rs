//! A TCAP message as a tree of elements, each with its tag, length and contents.

use super::roles::{Role, syntax_name};
use super::transaction::{COMPONENTS, DIALOGUE};
use super::{AbortCause, Component, Diagnostic, Dialogue, Error, Kind, Message, Problem, components};
use crate::ber::{self, Element, Form, Oid, Reader, notation};
use crate::field::{Content, Dissection, Field, Layout};
use crate::hex;

#[rustfmt::skip]
mod layouts {
    use super::Layout;

    pub const TAG: Layout = Layout::new("", "Tag", "", 0, "Two bits of class, one that says whether elements lie within, and a code. Codes over 30 go on in further octets.");
    pub const LENGTH: Layout = Layout::new("", "Length", "", 0, "Up to 127 in one octet; or 8n and then n octets; or 80, when two zero octets close the contents.");
    pub const CLOSING: Layout = Layout::new("", "End of contents", "", 0, "Two zero octets, which close an indefinite length.");
    pub const UNREAD: Layout = Layout::new("", "Not decoded", "", 0, "Octets in which no element can be found.");
}
use layouts::*;

/// The tags of ANSI's package types.
const ANSI: [u8; 7] = [0xe1, 0xe2, 0xe3, 0xe4, 0xe5, 0xe6, 0xf6];

/// Whether an SCCP user's data begins as TCAP of either standard does, with a known type or not.
pub fn is_tcap(data: &[u8]) -> bool {
    matches!(data, [0x60..0x7f, _, ..]) || is_ansi(data)
}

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
    let problem = match first_error(octets) {
        _ if is_ansi(octets) => Some("This is ANSI TCAP, of which only the BER is shown.".into()),
        Some(Error { offset, fault }) => Some(format!("At offset {offset} of the TCAP message, {fault}.")),
        None => None,
    };
    Dissection { fields: list(Reader::new(octets), Role::Top), problem }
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

fn list(mut reader: Reader<'_>, parent: Role) -> Vec<Field> {
    let (mut fields, mut before) = (Vec::new(), None);
    while let (offset, rest, Some(read)) = (reader.offset(), reader.rest(), reader.next()) {
        fields.push(match read {
            Ok(element) => {
                let role = parent.of_child(&element, before.as_ref().map(|(role, element)| (*role, element)));
                before = Some((role, element));
                node(&element, role)
            }
            Err(error) => part(&UNREAD, offset, rest, error.cause.to_string()),
        });
    }
    fields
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
    let (content, meaning) = value(element, role);
    if tag.constructor {
        children.extend(list(element.children(), role));
    } else if !contents.is_empty() {
        let layout = Layout::new("", "Contents", "", 0, layout.help);
        children.push(part(&layout, element.contents_offset(), contents, meaning.clone()));
    }
    if rest.len() > contents.len() {
        children.push(part(&CLOSING, element.contents_offset() + contents.len(), &[0, 0], "00 00".into()));
    }
    // A value that is cut short is not given to programs as if it were whole.
    let key = if content.is_some() && (tag.constructor || element.damage.is_none()) { layout.key } else { "" };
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

/// What an element holds, for programs if it can be read, and in words.
fn value(element: &Element<'_>, role: Role) -> (Option<Content>, String) {
    let Element { tag, contents, .. } = *element;
    let plain = || if tag.constructor { String::new() } else { notation::value(tag, contents) };
    let coded = |name: &dyn Fn(u8) -> Option<String>| {
        let number = element.integer();
        let name = number.and_then(|number| name(number.try_into().ok()?));
        (number.map(Content::Integer), name.or(number.map(|it| it.to_string())).unwrap_or_else(plain))
    };
    let either = |names: [&'static str; 2]| coded(&|code| names.get(usize::from(code)).map(|&name| name.into()));
    match role {
        Role::Message(Some(kind)) => (Some(Content::Text(kind.name().to_lowercase())), String::new()),
        Role::Otid | Role::Dtid => (Some(Content::Octets(contents.to_vec())), hex::plain(contents)),
        Role::Version => {
            let bits = contents.get(1..).unwrap_or_default();
            let is_first = bits.first().is_some_and(|bits| bits & Dialogue::VERSION_1 != 0);
            (Some(Content::Octets(bits.to_vec())), if is_first { "version 1" } else { "not version 1" }.into())
        }
        Role::Cause => coded(&|code| Some(AbortCause(code).to_string())),
        Role::Problem(kind) => coded(&|code| Problem::new(kind, code).map(|problem| problem.to_string())),
        Role::ResultCode => either(["accepted", "refused"]),
        Role::AbortSource => either(["user", "provider"]),
        Role::DiagnosticCode { provider } => {
            coded(&|code| Some(Diagnostic(code | u8::from(provider) << 7).to_string()))
        }
        Role::InvokeId | Role::RejectedId | Role::LinkedId => coded(&|_| None),
        Role::Operation { global: false } | Role::ErrorCode { global: false } => coded(&|_| None),
        Role::Operation { global: true } | Role::ErrorCode { global: true } | Role::ContextName | Role::Syntax => {
            let name = syntax_name(contents).map_or(String::new(), |name| format!(" ({name})"));
            (Oid::from_contents(contents).map(|oid| Content::Text(oid.to_string())), plain() + &name)
        }
        Role::Components => {
            let count = element.children().count();
            (Some(Content::Integer(count as i64)), format!("{count} component{}", if count == 1 { "" } else { "s" }))
        }
        Role::Component(_) => (Some(Content::Integer(tag.code.into())), String::new()),
        Role::Parameter => (Some(Content::Octets(element.octets.to_vec())), format!("{tag} {}", plain()).trim().into()),
        _ => (None, plain()),
    }
}
