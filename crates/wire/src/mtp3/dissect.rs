//! Level 3 messages as field trees.

use super::{DESTINATION, Format, Management, Message, PointCode, Standard, TestMessage, USER, WideMessage};
use super::{service, test_traffic};
use crate::field::{Dissection, Dissector, Field, Layout};

const H0_HELP: &str = "Heading code H0: the group of messages.";
const H1_HELP: &str = "Heading code H1: the message within its group.";
const SLC_HELP: &str = "Signalling link code: which of the links between the two points this message is about.";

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
    let message = Message::parse(octets);
    Standard::Itu.dissect(octets, |_| message.as_ref().map(payload).unwrap_or_default())
}

/// The SIO and the label, and then `payload` for what follows them.
pub(crate) fn walk_msu<'a>(
    walk: &mut Dissector<'a>,
    standard: Standard,
    payload: impl FnOnce(&mut Dissector<'a>, WideMessage<'a>),
) {
    let message = standard.parse(walk.rest());
    let is_about_a_link = |message: WideMessage<'_>| {
        message.si <= service::LINK_TEST
            && Management::parse(message.si, message.payload).is_ok_and(|it| it.kind.is_about_a_link())
    };
    for layout in standard.header() {
        let Some(number) = walk.number(layout).and_then(|field| field.number()) else { break };
        walk.describe(|field| match (standard, layout.name) {
            (Standard::Itu, "sls") if message.is_some_and(is_about_a_link) => {
                (field.name, field.label, field.help) = ("slc", "SLC".into(), SLC_HELP);
            }
            (Standard::Ansi | Standard::Japan, "dpc" | "opc") => _ = field.means(standard.point_name(number as u32)),
            _ => explain(field),
        });
    }
    if standard == Standard::Japan {
        walk.number(&Layout { key: "mtp3.sls_spare", ..Layout::spare(4) });
    }
    if let Some(message) = message {
        let first = walk.count();
        walk.within(message.payload.len(), |walk| payload(walk, message));
        if (standard, message.si) == (Standard::Itu, service::TUP) {
            crate::tup::extend_over_sls(walk.since(first));
        }
    }
}

/// The payload of a management, link test or test traffic message. Any other is shown as octets.
pub fn dissect_own(message: &Message) -> Dissection {
    Dissector::new(&message.payload).run(|walk| walk_own(walk, message.si))
}

pub(crate) fn walk_own(walk: &mut Dissector<'_>, si: u8) {
    if let Some(heading) = HEADINGS.get(usize::from(si)) {
        walk_management(walk, si, heading);
    } else if let Some(test) = TestMessage::parse(walk.rest()).filter(|_| si == service::TESTING) {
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
}

fn walk_management(walk: &mut Dissector<'_>, si: u8, [h0, h1]: &[Layout; 2]) {
    let parsed = Management::parse(si, walk.rest());
    if let Err(error) = parsed {
        walk.problem(format!("A receiver discards this message: {error}."));
    }
    let format = walk.rest().first().and_then(|&heading| Format::of_heading(si, heading));
    walk.number(h0);
    let (Some(_), Some(format)) = (walk.number(h1), format) else { return };
    walk.describe(|h1| h1.means(format.name).help = format.help);
    for layout in format.fields {
        let Some(_) = walk.number(layout) else { return };
        walk.describe(explain);
    }
    if let Some(Management { pattern, .. }) = parsed.ok().filter(|it| !it.pattern.is_empty()) {
        walk.octets(&PATTERN, pattern.len());
    }
}

fn explain(field: &mut Field) {
    let Some(number) = field.number() else { return };
    field.meaning = match field.name {
        name if ["dpc", "opc", DESTINATION.name].contains(&name) => {
            PointCode::try_new(number).ok().map(|code| format!("{code} ({})", code.dashed()))
        }
        name if ["si", USER.name].contains(&name) => service::name(number as u8).map(Into::into),
        "ni" => {
            Some(["international", "international spare", "national", "national spare"][number as usize & 3].into())
        }
        _ => None,
    };
}
