//! How the ladder draws a message of M2PA.

use ss7lab_view::Tone;
use ss7lab_wire::sigtran::m2pa::{DATA_STREAM, Fsn, Kind, Malformed, Message};

use crate::level::Sketch;

/// Sequence numbers are shown where they have a part to play, and the stream where it is not the usual one.
pub(super) fn sketch(stream: u16, octets: &[u8]) -> Sketch {
    let Message { bsn, fsn, body } = match Message::parse(octets) {
        Ok(message) => message,
        Err(fault) => {
            let (label, detail) = match fault {
                Malformed::Status(status) => ("unknown status", format!("status {status}")),
                Malformed::Version(version) => ("unknown message", format!("version {version}")),
                Malformed::Class(class) => ("unknown message", format!("class {class}")),
                Malformed::Type(kind) => ("unknown message", format!("type {kind}")),
                _ => ("malformed message", format!("{} octets", octets.len())),
            };
            let help = "This is not a valid message of M2PA.";
            return Sketch { label: label.into(), detail, tone: Tone::Damaged, help };
        }
    };
    let kind = body.kind;
    let renumbers = kind == Kind::ProcessorRecovered || kind == Kind::Ready && stream == DATA_STREAM;
    let acknowledges = kind == Kind::Acknowledgement || kind == Kind::Data && bsn != Fsn::INITIAL;
    let details = [
        (kind == Kind::Data || renumbers).then(|| format!("FSN {fsn}")),
        (acknowledges || renumbers).then(|| format!("BSN {bsn}")),
        (stream != kind.stream()).then(|| format!("stream {stream}")),
    ];
    let tone = match kind {
        Kind::Data => Tone::Message,
        Kind::Acknowledgement => Tone::Fill,
        Kind::ProcessorOutage | Kind::Busy => Tone::Warning,
        _ => Tone::Control,
    };
    let detail = Vec::from_iter(details.into_iter().flatten()).join(" · ");
    Sketch { label: kind.name().into(), detail, tone, help: kind.help() }
}
