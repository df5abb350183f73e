//! How the ladder draws a signal unit.

use ss7lab_view::Tone;
use ss7lab_wire::hdlc;
use ss7lab_wire::mtp2::{Body, Kind, Sequence, SignalUnit};

use crate::level::Sketch;

/// The sequence numbers are shown where they differ from those of `previous`, and an MSU's FSN always.
pub(super) fn sketch(frame: &[u8], previous: Option<&[u8]>) -> Sketch {
    let Ok(unit) = SignalUnit::parse_frame(frame) else {
        let (label, detail) = match frame.len() {
            0 => ("bits", String::new()),
            octets => ("malformed unit", format!("{octets} octets")),
        };
        return Sketch { label: label.into(), detail, tone: Tone::Damaged, help: "This is not a valid signal unit." };
    };
    let (kind, now) = (unit.kind(), unit.sequence);
    let before =
        previous.and_then(|frame| SignalUnit::parse_frame(frame).ok()).map_or(Sequence::INITIAL, |it| it.sequence);
    let numbered = matches!(kind, Kind::Fisu | Kind::Msu);

    let mut details = Vec::new();
    if kind == Kind::Msu || numbered && (now.fib, now.fsn) != (before.fib, before.fsn) {
        details.push(format!("FIB {} · FSN {}", u8::from(now.fib), now.fsn));
    }
    if numbered && (now.bib, now.bsn) != (before.bib, before.bsn) {
        details.push(format!("BIB {} · BSN {}", u8::from(now.bib), now.bsn));
    }
    match unit.body {
        Body::Status { code, .. } if kind == Kind::Aberrant => details.push(format!("status {code}")),
        _ => {}
    }
    if matches!(unit.body, Body::Status { wide: true, .. }) {
        details.push("two-octet status".into());
    }

    let (remark, tone) = match kind {
        _ if hdlc::check_fcs(frame).is_none() => (", bad FCS", Tone::Damaged),
        Kind::Aberrant => (", unknown status", Tone::Damaged),
        Kind::Fisu | Kind::Msu if now.bib != before.bib => (", negative ack", Tone::Warning),
        Kind::Msu => ("", Tone::Message),
        Kind::Fisu => ("", Tone::Fill),
        Kind::Sib | Kind::Sipo => ("", Tone::Warning),
        Kind::Sio | Kind::Sin | Kind::Sie | Kind::Sios => ("", Tone::Control),
    };
    Sketch { label: format!("{kind}{remark}"), detail: details.join(" · "), tone, help: kind.help() }
}
