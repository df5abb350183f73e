//! How the ladder draws an M3UA message.

use ss7lab_view::Tone;
use ss7lab_wire::framing::Frame;
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m3ua::{Kind, MaskedPoint, Message, Parameter, Parameters, Shape, Tag, VERSION};

use crate::level::Sketch;
use crate::topology::Topology;

/// A longer list is cut short.
const MOST_SHOWN: usize = 4;

/// With the parameters that tell it from its neighbours, and its stream if that is not the usual one.
pub(crate) fn sketch(frame: Frame<'_>, topology: &Topology) -> Sketch {
    let stream = if let Some(Parcel::Message { stream, .. }) = frame.parcel() { stream } else { 0 };
    let octets = frame.on_wire();
    let (kind, message) = match Message::read(octets) {
        Ok(read) => read,
        Err(fault) => {
            let kind = Message::kind_of(octets);
            let detail = match octets.first().filter(|&&version| version != VERSION) {
                Some(version) => format!("version {version}"),
                None => fault.to_string(),
            };
            let help = "An M3UA message that its receiver cannot act on, and should answer with ERR.";
            return Sketch {
                label: kind.map_or("unknown message", Kind::name).into(),
                detail,
                tone: Tone::Damaged,
                help,
            };
        }
    };
    let tone = match kind {
        Kind::Data => Tone::Message,
        Kind::Err | Kind::Duna | Kind::Drst | Kind::Scon | Kind::Dupu => Tone::Warning,
        _ => Tone::Control,
    };
    let mut details = details(&message, topology, true);
    details.extend(((stream == 0) == (kind == Kind::Data)).then(|| format!("stream {stream}")));
    Sketch { label: kind.name().into(), detail: details.join(" · "), tone, help: kind.help() }
}

fn details(parameters: &Parameters, topology: &Topology, is_outer: bool) -> Vec<String> {
    let name = |code: u32| PointCode::try_new(code.into()).map_or(code.to_string(), |code| topology.name_of(code));
    let point = |MaskedPoint { mask, code }| match mask {
        0 => name(code),
        _ => format!("{} mask {mask}", name(code)),
    };
    let detail = |it: &Parameter| {
        let number = it.numbers().next();
        Some(match (it.tag, it.tag.shape()?) {
            (_, Shape::Coded(layout, codes)) => match codes.iter().find(|code| Some(code.value) == number) {
                Some(code) => code.name.into(),
                None => format!("{} {}", layout.name, number?),
            },
            (_, Shape::Group(_)) if is_outer => details(&it.inner().ok()?, topology, false).join(" · "),
            (Tag::ROUTING_CONTEXT, _) => format!("RC {}", list(&mut it.numbers().map(|it| it.to_string()))),
            (Tag::AFFECTED_POINTS | Tag::DESTINATION, _) => format!("for {}", list(&mut it.masked_points().map(point))),
            (Tag::ASP_ID, _) => format!("ASP {}", number?),
            (Tag::CONGESTION, _) => format!("level {}", parameters.congestion_level()?),
            (Tag::USER_CAUSE, _) => format!("user {}", parameters.user_cause()?.0),
            (Tag::PROTOCOL_DATA, _) => {
                let routed = parameters.protocol_data()?;
                format!("{} to {} · SLS {}", name(routed.opc), name(routed.dpc), routed.sls)
            }
            _ => return None,
        })
    };
    parameters.0.iter().filter_map(detail).take(MOST_SHOWN).collect()
}

fn list(items: &mut dyn Iterator<Item = String>) -> String {
    let shown = Vec::from_iter(items.take(MOST_SHOWN)).join(", ");
    if items.next().is_some() { shown + " …" } else { shown }
}
