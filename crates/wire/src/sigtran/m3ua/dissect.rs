//! Every field of every parameter, under Wireshark's keys.

use super::codes::words;
use super::parameter::HEAD_OCTETS;
use super::{Malformed, Shape, Tag};
use crate::field::{Content, Dissector, Layout};
use crate::mtp3::{Routed, Standard, service};
use crate::sigtran::{ROUTING_OCTETS, high_first, layouts, number, routing};

const TAG: Layout = Layout::new("", "Tag", "m3ua.parameter_tag", 16, "Which parameter this is.");
const LENGTH: Layout = Layout::new(
    "",
    "Length",
    "m3ua.parameter_length",
    16,
    "The octets of the parameter, with its tag and this length but not its padding.",
);
const VALUE: Layout = Layout::new("", "Value", "", 0, "Octets that the lab does not decode.");
const PADDING: Layout = Layout::new("", "Padding", "", 0, "Zeros, up to a multiple of four octets.");
const STATUS: [Layout; 2] = [
    Layout::new("", "Status type", "m3ua.status_type", 16, "1 is a change in the AS's state, and 2 anything else."),
    Layout::new("status", "Status", "m3ua.status_info", 16, "What has happened."),
];

/// Decodes a user part's message.
type User<'a, 'u> = &'u mut dyn FnMut(&mut Dissector<'a>, Routed<'a>);

/// Passes whole parameters for as long as there are any. `carried` is the message in the first Protocol Data.
pub(in crate::sigtran) fn walk_parameters<'a>(
    walk: &mut Dissector<'a>,
    standard: Standard,
    mut carried: Option<Routed<'a>>,
    user: User<'a, '_>,
) {
    while let Some((tag, length)) = head(walk) {
        match carried.take_if(|_| tag == Tag::PROTOCOL_DATA && length >= ROUTING_OCTETS) {
            // The label and the user part stay at the top of the tree, as on any other kind of link.
            Some(routed) => {
                let first = walk.count();
                pieces(walk, tag);
                walk.group(first, &layouts::DATA_HEADER, || format!("{length} octets"));
                routing(walk, standard);
                walk.within(routed.payload.len(), |walk| user(walk, routed));
                padding(walk, length);
            }
            None => parameter(walk, standard, (tag, length), true),
        }
    }
}

/// The next parameter's tag, and as much of its value's length as is there.
fn head(walk: &mut Dissector<'_>) -> Option<(Tag, usize)> {
    let (head, rest) = walk.rest().split_first_chunk::<HEAD_OCTETS>()?;
    let (tag, stated) = (Tag(number(&head[..2]) as u16), (number(&head[2..]) as usize).checked_sub(HEAD_OCTETS));
    if stated.is_none_or(|stated| stated > rest.len()) {
        wrong_length(walk, tag);
    }
    Some((tag, stated?.min(rest.len())))
}

fn wrong_length(walk: &mut Dissector<'_>, tag: Tag) {
    walk.problem(format!("The M3UA message is damaged: {}.", Malformed::ParameterLength(tag)));
}

fn pieces(walk: &mut Dissector<'_>, tag: Tag) {
    for layout in [&TAG, &LENGTH] {
        high_first(walk, layout);
        walk.describe(|field| field.meaning = tag.title().filter(|_| *layout == TAG).map(Into::into));
    }
}

fn padding(walk: &mut Dissector<'_>, length: usize) {
    let count = (length.next_multiple_of(4) - length).min(walk.rest().len());
    if count > 0 {
        walk.octets(&PADDING, count);
    }
}

/// Only one that `is_outer` is opened if it holds others, so the depth does not depend on the input.
fn parameter(walk: &mut Dissector<'_>, standard: Standard, (tag, length): (Tag, usize), is_outer: bool) {
    let first = walk.count();
    pieces(walk, tag);
    let shape = tag.shape().filter(|shape| shape.fits(length));
    if shape.is_none() && tag.shape().is_some() {
        wrong_length(walk, tag);
    }
    walk.within(length, |walk| {
        value(walk, standard, tag, shape.filter(|it| is_outer || !matches!(it, Shape::Group(_))))
    });
    let mut summary = Vec::new();
    if !walk.is_terse() {
        let shown = walk.since(first).iter().skip(2).filter(|it| !it.name.is_empty() && it.name != "mask");
        summary.extend(shown.filter_map(|it| it.meaning.clone().or(it.number().map(|number| number.to_string()))));
    }
    padding(walk, length);
    let layout = Layout { label: tag.title().unwrap_or("Unknown parameter"), ..layouts::PARAMETER };
    walk.group(first, &layout, || if summary.is_empty() { format!("{length} octets") } else { summary.join(", ") });
}

fn value(walk: &mut Dissector<'_>, standard: Standard, tag: Tag, shape: Option<Shape>) {
    let (octets, mut rest) = (walk.rest(), &VALUE);
    match shape {
        Some(Shape::Coded(layout, codes)) => {
            let layouts = if tag == Tag::STATUS { &STATUS[..] } else { std::slice::from_ref(layout) };
            numbers(walk, standard, layouts);
            if let Some(code) = codes.iter().find(|code| code.value == number(octets)) {
                walk.describe(|field| field.means(words(code.name)).help = code.help);
            }
        }
        Some(Shape::Fixed(layouts) | Shape::List(layouts)) => {
            while !walk.rest().is_empty() {
                numbers(walk, standard, layouts);
            }
        }
        Some(Shape::Octets(layouts, last)) => {
            numbers(walk, standard, layouts);
            rest = last;
        }
        Some(Shape::Text(layout)) => {
            let text = String::from_utf8_lossy(octets).trim_end_matches('\0').to_owned();
            walk.pass(layout, octets.len() * 8, Content::Text(text));
        }
        Some(Shape::Group(_)) => {
            while let Some(head) = head(walk) {
                parameter(walk, standard, head, false);
            }
        }
        None => {}
    }
    if !walk.rest().is_empty() {
        walk.octets(rest, walk.rest().len());
    }
}

fn numbers(walk: &mut Dissector<'_>, standard: Standard, layouts: &[Layout]) {
    for layout in layouts {
        let value = high_first(walk, layout).and_then(|field| field.number()).unwrap_or_default();
        walk.describe(|field| {
            field.meaning = match layout.name {
                "apc" | "dpc" | "opc" | "concerned" => Some(standard.point_name(value as u32)),
                "si" | "user" => u8::try_from(value).ok().and_then(service::name).map(Into::into),
                _ => None,
            };
        });
    }
}
