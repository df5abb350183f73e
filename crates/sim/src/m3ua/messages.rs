//! M3UA's messages as a card names them. Their fields come from the codec's descriptions.

use ss7lab_wire::field::Layout;
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m3ua::{Format, Kind, Shape, Tag};

use super::notations;
use crate::level::{Param, Term};
use crate::value::Kind as Written;

/// A message whose class or type the RFC does not define.
pub(super) const OTHER: &str = "OTHER";
pub(super) const RAW: &str = "raw";
/// What SCTP itself sends.
pub(super) const EVENTS: [(&str, Parcel<'static>, &str); 3] = [
    ("ABORT", Parcel::Abort, "SCTP ends the association at once."),
    ("SHUTDOWN", Parcel::Shutdown, "SCTP ends the association, after all that has been sent."),
    ("RESTART", Parcel::Restart, "The sender's SCTP begins afresh on the same addresses, with no state."),
];
/// Each request with what answers it.
pub(super) const EXCHANGES: [(Kind, Kind); 6] = [
    (Kind::Aspup, Kind::AspupAck),
    (Kind::Aspdn, Kind::AspdnAck),
    (Kind::Aspac, Kind::AspacAck),
    (Kind::Aspia, Kind::AspiaAck),
    (Kind::RegReq, Kind::RegRsp),
    (Kind::DeregReq, Kind::DeregRsp),
];
const ANSWERS: [&str; 8] =
    ["none", "ASPUP-ACK", "ASPDN-ACK", "ASPAC-ACK", "ASPIA-ACK", "REG-RSP", "DEREG-RSP", "BEAT-ACK"];

const STREAM: Param = Param::new("stream", Written::up_to(65_535), "The SCTP stream. It is 1 for DATA, and else 0.");
const HEADER: [Param; 7] = [
    STREAM,
    Param::new("version", Written::up_to(255), "The version, which is 1 in a sound message."),
    Param::new("class", Written::up_to(255), "The message class, to make one that does not exist."),
    Param::new("type", Written::up_to(255), "The message type within its class, to make one that does not exist."),
    Param::new("length", Written::COUNT, "The length in the header, to make it wrong."),
    Param::new("extra", Written::Octets, "Octets to put after the parameters, in hex."),
    Param::new("follows", Written::Choice(&ANSWERS), "The last acknowledgement or response that its sender sent."),
];
const HIGH: Param = Param::new("high", Written::up_to(1023), "The bits of the point code above ITU's 14.");
const SECOND: Param = Param::new("apc2", Written::PointCode, "A second affected point, to send a list.");
const KEY_EXTRA: Param = Param::new("key-extra", Written::Octets, "Octets to put at the end of the key, in hex.");
const QUOTES: Param =
    Param::new("quotes", Written::FLAG, "Whether the diagnostic begins with 40 octets of a message that came.");

/// The field whose value `none` stands for the absence of a parameter of this shape.
pub(super) fn chief(shape: Shape) -> &'static str {
    match shape {
        Shape::Octets(_, layout) | Shape::Text(layout) => layout.name,
        _ => shape.numbers().last().map_or("", |layout| layout.name),
    }
}

fn param(tag: Tag, layout: &Layout) -> Param {
    let kind = match (tag, layout.name) {
        (_, "apc" | "dpc" | "opc" | "concerned") => Written::PointCodeOrNone,
        (_, "data" | "diagnostic") => notations::OCTETS,
        (_, "mask" | "cause") | (Tag::PROTOCOL_DATA, _) => Written::up_to(layout.max()),
        (Tag::INFO, _) => Written::Text,
        (Tag::ROUTING_CONTEXT, _) => notations::CONTEXTS,
        (Tag::SERVICES, _) => notations::SERVICES,
        (Tag::TRAFFIC_MODE, _) => notations::MODE,
        (Tag::ERROR_CODE, _) => notations::ERROR,
        (Tag::STATUS, _) => notations::STATUS,
        (Tag::REGISTRATION_STATUS, _) => notations::REGISTRATION,
        (Tag::DEREGISTRATION_STATUS, _) => notations::DEREGISTRATION,
        (Tag::CONGESTION | Tag::USER_CAUSE, _) => notations::OCTET,
        _ => notations::NUMBER,
    };
    Param::new(layout.name, kind, layout.help)
}

/// The fields of a parameter, and of any that it holds.
pub(super) fn params_of(tag: Tag) -> Vec<Param> {
    let Some(shape) = tag.shape() else { return Vec::new() };
    let mut params = Vec::from_iter(shape.numbers().iter().filter(|it| !it.name.is_empty()).map(|it| param(tag, it)));
    match shape {
        Shape::Octets(_, layout) | Shape::Text(layout) => params.push(param(tag, layout)),
        Shape::Group(format) => params.extend(params_in(format)),
        _ => {}
    }
    params.extend_from_slice(match tag {
        Tag::AFFECTED_POINTS => &[SECOND, HIGH],
        Tag::DESTINATION => &[HIGH],
        Tag::ROUTING_KEY => &[KEY_EXTRA],
        Tag::DIAGNOSTIC => &[QUOTES],
        _ => &[],
    });
    params
}

fn params_in(format: Format) -> impl Iterator<Item = Param> {
    format.iter().flat_map(|&(tag, _)| params_of(tag))
}

pub(super) fn terms() -> Vec<Term> {
    let defined = |kind: &Kind| Term::new(kind.name(), kind.help(), params_in(kind.format()).chain(HEADER));
    let octets = Param::new("octets", Written::Octets, "The octets, in hex.").bare().required();
    let others = [
        Term::new(OTHER, "An M3UA message whose class or type is not defined.", HEADER),
        Term::new(RAW, "Any octets at all, as one message.", [octets, STREAM]),
    ];
    Kind::ALL.iter().map(defined).chain(others).chain(EVENTS.map(|(name, _, help)| Term::new(name, help, []))).collect()
}

/// Whether it can cross an association. DATA and `raw` can cross other links too.
pub(super) fn is_own(name: &str) -> bool {
    Kind::named(name).is_some() || [OTHER, RAW].contains(&name) || EVENTS.iter().any(|(own, ..)| *own == name)
}
