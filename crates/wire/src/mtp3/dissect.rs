//! Level 3 messages as field trees.

use super::{DESTINATION, HEADER, Kind, Management, Message, PointCode, TestMessage, USER, service, test_traffic};
use crate::field::{Dissection, Dissector, Field, Layout};

const H0_HELP: &str = "Heading code H0: the group of messages.";
const H1_HELP: &str = "Heading code H1: the message within its group.";
const SLC_HELP: &str = "Signalling link code: which of the links between the two points this message is about.";

#[rustfmt::skip]
const HEADINGS: [[Layout; 2]; 2] = [
    [Layout::new("h0", "H0", "mtp3mg.h0", 4, H0_HELP), Layout::new("h1", "H1", "mtp3mg.h1", 4, H1_HELP)],
    [Layout::new("h0", "H0", "mtp3mg.test.h0", 4, H0_HELP), Layout::new("h1", "H1", "mtp3mg.test.h1", 4, H1_HELP)],
];
const PATTERN: Layout =
    Layout::new("pattern", "Pattern", "mtp3mg.test_pattern", 0, "Any octets. The answer must repeat them.");
const FILLER: Layout = Layout::new("", "Filler", "", 0, "Octets that only give the message its length.");
const DATA: Layout = Layout::new("data", "Data", "", 0, "The user part's message. Level 3 does not look inside.");

/// An MSU's SIO and SIF. `payload` decodes what follows the label, as [`dissect_own`] does.
pub fn dissect(octets: &[u8], payload: impl FnOnce(&Message) -> Dissection) -> Dissection {
    let (mut walk, message) = (Dissector::new(octets), Message::parse(octets));
    let kind = message.as_ref().and_then(|message| message.management()?.ok()).map(|it| it.kind);
    for layout in &HEADER {
        let Some(field) = walk.number(layout) else { break };
        explain(field);
        if layout.name == "sls" && kind.is_some_and(Kind::is_about_a_link) {
            (field.name, field.label, field.help) = ("slc", "SLC".into(), SLC_HELP);
        }
    }
    if let Some(message) = message {
        walk.nested(message.payload.len(), |_| payload(&message));
    }
    let mut found = walk.finish();
    crate::tup::extend_over_sls(&mut found);
    found
}

/// The payload of a management, link test or test traffic message. Any other is shown as octets.
pub fn dissect_own(message: &Message) -> Dissection {
    let mut walk = Dissector::new(&message.payload);
    if let Some(heading) = HEADINGS.get(usize::from(message.si)) {
        dissect_management(heading, message, &mut walk);
    } else if let Some(test) = TestMessage::parse(&message.payload).filter(|_| message.si == service::TESTING) {
        for layout in &test_traffic::FIELDS {
            walk.number(layout);
        }
        if !test.filler.is_empty() {
            walk.octets(&FILLER, test.filler.len());
        }
    }
    if !walk.rest().is_empty() {
        walk.octets(&DATA, walk.rest().len());
    }
    walk.finish()
}

fn dissect_management([h0, h1]: &[Layout; 2], message: &Message, walk: &mut Dissector<'_>) {
    let parsed = Management::parse(message.si, &message.payload);
    if let Err(error) = parsed {
        walk.problem(format!("A receiver discards this message: {error}."));
    }
    let kind = message.payload.first().and_then(|&heading| Kind::of_heading(message.si, heading));
    walk.number(h0);
    let (Some(h1), Some(kind)) = (walk.number(h1), kind) else { return };
    h1.means(kind.format().name).help = kind.format().help;
    for layout in kind.format().fields {
        let Some(field) = walk.number(layout) else { return };
        explain(field);
    }
    if let Some(Management { pattern, .. }) = parsed.ok().filter(|it| !it.pattern.is_empty()) {
        walk.octets(&PATTERN, pattern.len());
    }
}

pub(super) fn explain(field: &mut Field) {
    let Some(number) = field.number() else { return };
    field.meaning = match field.name {
        name if ["dpc", "opc", DESTINATION.name].contains(&name) => {
            Some(format!("{number} ({})", PointCode::new(number).dashed()))
        }
        name if ["si", USER.name].contains(&name) => service::name(number as u8).map(Into::into),
        "ni" => {
            Some(["international", "international spare", "national", "national spare"][number as usize & 3].into())
        }
        _ => None,
    };
}
