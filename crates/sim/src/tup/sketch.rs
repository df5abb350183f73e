//! How the ladder draws a TUP message.

use ss7lab_stack::tup::{Reason, Timer, Why};
use ss7lab_view::Tone;
use ss7lab_wire::tup::{END_OF_PULSING, Kind, Message, MessageError, TEST_CALL, field};

use crate::level::Sketch;

pub(super) fn sketch(message: Result<Message, MessageError>) -> Sketch {
    let message = match message {
        Ok(message) => message,
        Err(error) => {
            let help = "A TUP message that cannot be read.";
            return Sketch { label: "invalid message".into(), detail: error.to_string(), tone: Tone::Damaged, help };
        }
    };
    let kind = message.kind;
    let tone = match kind {
        _ if kind.is_unsuccessful() => Tone::Warning,
        Kind::Ccf | Kind::Rsc | Kind::Grs => Tone::Warning,
        Kind::Blo | Kind::Bla | Kind::Ubl | Kind::Uba | Kind::Ccr | Kind::Cot => Tone::Control,
        _ if kind.is_group() => Tone::Control,
        _ => Tone::Message,
    };
    Sketch { label: kind.name().into(), detail: details(&message), tone, help: kind.help() }
}

fn details(message: &Message) -> String {
    let last = message.range().last().filter(|&last| last != message.cic);
    let circuits = format!("CIC {}{}", message.cic, last.map_or(String::new(), |last| format!("–{last}")));
    let digits = message.read(field::DIGITS).replace(END_OF_PULSING, " ST");
    let marks = [
        (message.read(field::CONTINUITY) == 1, "check"),
        (message.read(field::CONTINUITY) == 2, "previous check"),
        (message.read(field::SATELLITE) == 1, "satellite"),
        (message.read(field::ECHO), "echo suppr."),
        (message.read(field::DIGITAL), "digital"),
        (message.read(field::HAS_CUG), "CUG"),
        (message.read(field::ACM_TYPE) == 1, "charge"),
        (message.read(field::ACM_TYPE) == 2, "no charge"),
        (message.read(field::ACM_TYPE) == 3, "coinbox"),
        (message.read(field::FREE), "line free"),
        (message.read(field::FORWARDED), "forwarded"),
        (message.read(field::CATEGORY) == TEST_CALL, "test"),
    ];
    let marks = marks.into_iter().filter_map(|(holds, word)| holds.then_some(word));
    let details = [circuits.as_str(), digits.trim()].into_iter().chain(marks);
    details.filter(|detail| !detail.is_empty()).collect::<Vec<_>>().join(" · ")
}

/// Whether an exchange that gave this reason went on to send this message.
pub(super) fn accounts_for(Reason { cic, why }: Reason, message: &Message) -> bool {
    use Kind::*;
    let sent: &[Kind] = match why {
        Why::Seized { .. } => &[Iam, Iai],
        Why::MoreDigits => &[Sam, Sao],
        Why::Informed => &[Gsm],
        Why::Ringing { .. } | Why::CompleteSoFar => &[Acm],
        Why::Answered { .. } => &[Anc, Ann, Anu, Ran],
        Why::CalledHungUp => &[Cbk],
        Why::Refused(kind) | Why::Repeated { kind, .. } => &[kind],
        Why::CallerHungUp | Why::Failed(_) | Why::FarResets { outgoing: true } => &[Clf],
        Why::ClearedForward | Why::AlreadyIdle | Why::FarResets { outgoing: false } => &[Rlg],
        Why::Withdrawn => &[Clf, Rlg],
        Why::Expired(Timer::T9 | Timer::T10) | Why::CheckBegun => &[Ccr],
        Why::Expired(_) => &[Clf, Cfl, Adi, Rsc],
        Why::CheckPassed | Why::PreviousCheckPassed => &[Cot, Clf],
        Why::CheckFailed { .. } => &[Ccf],
        Why::Blocks { .. } | Why::StillBlocked | Why::Contradicted(_) | Why::Pilot { .. } | Why::CannotRelease => {
            &[Blo, Ubl, Mgb, Mgu, Hgb, Hgu, Sgb, Sgu]
        }
        Why::FarBlocks { .. } => &[Bla, Uba, Mba, Mua, Hba, Hua, Sba, Sua],
        Why::Resets { .. } | Why::Unreasonable(..) => &[Rsc, Grs],
        Why::FarResetsGroup => &[Gra],
        _ => &[],
    };
    cic == message.cic && sent.contains(&message.kind)
}
