//! How the ladder draws an ISUP message.

use ss7lab_stack::isup::{Reason, Why, failure_of};
use ss7lab_view::Tone;
use ss7lab_wire::isup::{self, END_OF_PULSING, ItuMessage, Kind, MessageError, field};
use ss7lab_wire::mtp3::Standard;

use crate::level::Sketch;

pub(super) fn sketch(payload: &[u8]) -> Sketch {
    let message = match ItuMessage::parse(payload) {
        Ok(message) => message,
        Err(error) => return unread(payload, error),
    };
    let kind = message.kind();
    let tone = match kind {
        Kind::Rel if message.read(field::CAUSE).and_then(failure_of).is_some() => Tone::Warning,
        Kind::Rsc => Tone::Warning,
        Kind::Blo | Kind::Bla | Kind::Ubl | Kind::Uba => Tone::Control,
        _ => Tone::Message,
    };
    Sketch { label: kind.name().into(), detail: details(&message), tone, help: kind.help() }
}

/// A message of Q.763 that the lab does not act on is not damaged, and keeps its name.
fn unread(payload: &[u8], error: MessageError) -> Sketch {
    let outline =
        isup::Message::parse(Standard::Itu, payload).filter(|_| matches!(error, MessageError::UnknownType(_)));
    if let Some((name, outline)) = outline.and_then(|outline| Some((outline.name()?, outline))) {
        let help = "An ISUP message that the lab's exchanges do not have.";
        return Sketch { label: name.into(), detail: outline.details(), tone: Tone::Warning, help };
    }
    let help = "An ISUP message that cannot be read.";
    Sketch { label: "invalid message".into(), detail: error.to_string(), tone: Tone::Damaged, help }
}

fn details(message: &ItuMessage) -> String {
    let digits = message.read(field::CALLED).or(message.read(field::SUBSEQUENT));
    let digits = digits.map(|digits| digits.replace(END_OF_PULSING, " ST").trim().to_owned());
    let cause = message.read(field::CAUSE);
    let cause = cause.map(|it| it.name().map_or(format!("cause {}", it.0), |_| format!("{it} ({})", it.0)));
    let marks = [
        (field::CONTINUITY, 1, "check"),
        (field::CONTINUITY, 2, "previous check"),
        (field::SATELLITE, 1, "satellite"),
        (field::MEDIUM, 2, "digital"),
        (field::CATEGORY, field::TEST_CALL, "test"),
        (field::STATUS, 1, "line free"),
        (field::EVENT, 1, "alerting"),
        (field::EVENT, 2, "progress"),
        (field::EVENT, 3, "in-band"),
    ];
    let marks = marks.into_iter().filter(|&(key, value, _)| message.read(key) == Some(value));
    let details = [Some(format!("CIC {}", message.cic)), digits, cause].into_iter().flatten();
    Vec::from_iter(details.chain(marks.map(|(.., word)| word.into())).filter(|it| !it.is_empty())).join(" · ")
}

/// Whether an exchange that gave this reason went on to send this message.
pub(super) fn accounts_for(Reason { cic, why }: Reason, message: &ItuMessage) -> bool {
    use Kind::*;
    let sent: &[Kind] = match why {
        Why::Seized { .. } => &[Iam],
        Why::MoreDigits => &[Sam],
        Why::Ringing { .. } => &[Acm],
        Why::Alerting => &[Cpg],
        Why::Answered => &[Anm],
        Why::HungUp | Why::Refused(_) | Why::NoContinuityCheck | Why::ReleasedUnasked | Why::MovesOff => &[Rel],
        Why::FarReleases(_) | Why::AlreadyIdle | Why::BothClear | Why::FarResets => &[Rlc],
        Why::Expired(_) => &[Rel, Rsc, Blo, Ubl],
        Why::Blocks { .. } | Why::StillBlocked | Why::SeizedWhileBlocked | Why::Contradicted(_) => &[Blo, Ubl],
        Why::FarBlocks { .. } => &[Bla, Uba],
        Why::Resets | Why::Unexpected(..) => &[Rsc],
        _ => &[],
    };
    cic == Some(message.cic) && sent.contains(&message.kind())
}
