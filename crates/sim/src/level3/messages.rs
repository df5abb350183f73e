//! Level 3 messages as a card names them and their fields.

use ss7lab_wire::mtp3::{self, DESTINATION, Format, HEADER, Kind, Management, Message};

use crate::level::{Param, Term};
use crate::value::{self, Fields, Value};

/// A user part's message, as far as level 3 is concerned.
pub(super) const DATA: &str = "DATA";
pub(super) const TRAFFIC: &str = "TRAFFIC";
/// A management message that cannot be read.
const INVALID: &str = "INVALID";

/// The header's fields, with the last called `selector`.
fn header(selector: Param) -> impl Iterator<Item = Param> {
    Param::of_layouts(&HEADER).map(move |param| match param.name {
        "sls" => selector,
        "dpc" | "opc" => Param { kind: value::Kind::PointCode, ..param },
        _ => param,
    })
}

fn management(format: &Format) -> Term {
    let slc = Param::new("slc", value::Kind::LinkCode, "The link that the message is about, by name or by code.");
    let own = Param::of_layouts(format.fields).map(|param| {
        if param.name == DESTINATION.name { Param { kind: value::Kind::PointCode, ..param } } else { param }
    });
    let pattern = Param::new("pattern", value::Kind::Octets, "The test pattern, in hex.");
    let heading = [
        Param::new("h0", value::Kind::up_to(15), "The heading's group, to make a message that does not exist."),
        Param::new("h1", value::Kind::up_to(15), "The heading's message, to make one that does not exist."),
    ];
    let pattern = matches!(format.kind, Kind::Sltm | Kind::Slta).then_some(pattern);
    Term::new(format.name, format.help, own.chain(pattern).chain(header(slc)).chain(heading))
}

pub(super) fn data_params() -> impl Iterator<Item = Param> {
    let sls = Param::new("sls", value::Kind::up_to(15), HEADER[5].help);
    header(sls).chain([Param::new("data", value::Kind::Octets, "What follows the label, in hex.")])
}

pub(super) fn terms() -> Vec<Term> {
    let traffic = Term::new(
        TRAFFIC,
        "The first test message of an SLS to leave on a link, after it has used another or none.",
        [
            Param::new("from", value::Kind::Links, "The link that this SLS used before, or none."),
            Param::new("sls", value::Kind::up_to(15), HEADER[5].help),
        ],
    );
    Format::all()
        .map(management)
        .chain([
            Term::new(DATA, "A message for a user part. By default it is for the test user.", data_params()),
            Term { spontaneous: true, ..traffic },
            Term::new(
                "raw",
                "Any SIO and SIF at all.",
                [Param::new("octets", value::Kind::Octets, "The octets, in hex.").bare().required()],
            ),
        ])
        .collect()
}

/// What a card calls a message, and the fields that it can match.
pub(super) fn describe(message: &Message) -> (&'static str, Fields) {
    let header = HEADER.iter().zip(message.header()).map(|(layout, value)| (layout.name, Value::Number(value)));
    let mut fields = Fields(header.collect());
    match message.management() {
        None => {
            fields.push("data", Value::Octets(message.payload.clone()));
            (DATA, fields)
        }
        Some(Err(_)) => (INVALID, fields),
        Some(Ok(management)) => {
            let format = management.format();
            let named = format.fields.iter().filter_map(|&layout| Some((layout.name, management.get(layout)?)));
            let heading = [("slc", message.label.sls), ("h0", format.heading & 15), ("h1", format.heading >> 4)];
            let numbers = named.chain(heading.map(|(name, value)| (name, value.into())));
            fields.0.extend(numbers.map(|(name, number)| (name, Value::Number(number))));
            fields.push("pattern", Value::Octets(management.pattern));
            (format.name, fields)
        }
    }
}

/// `message` with whatever a line gives written over it.
pub(super) fn overlay(mut message: Message, fields: &Fields) -> Message {
    let small = |name, own: u8| fields.number(name).map_or(own, |given| given as u8);
    if let Some(Ok(management)) = message.management() {
        let given = management.format().fields.iter().filter_map(|&layout| Some((layout, fields.number(layout.name)?)));
        let management = given.fold(management.clone(), |it, (layout, value)| it.with(layout, value));
        let management =
            fields.octets("pattern").map_or(management.clone(), |it| Management::with_pattern(management, it));
        let mut payload = management.to_payload().to_vec();
        payload[0] = small("h1", payload[0] >> 4) << 4 | small("h0", payload[0] & 15);
        message.payload = payload.into();
    }
    let code = |name, own| fields.point_code(name).unwrap_or(own);
    let label = mtp3::Label {
        dpc: code("dpc", message.label.dpc),
        opc: code("opc", message.label.opc),
        sls: small("slc", small("sls", message.label.sls)),
    };
    let payload = fields.octets("data").cloned().unwrap_or(message.payload);
    Message { ni: small("ni", message.ni), si: small("si", message.si), label, payload }
}
