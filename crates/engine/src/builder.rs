//! Tries the builder's line in its card, to show what it would do before it is added.

use ss7lab_script::card::{Action, Card};
use ss7lab_view::{Answers, Detail, Draft, Mark, Move, Options, Verdict};

use crate::Session;

/// A compiler's error on the new line is the draft's problem. One on another line is only a remark.
pub(crate) fn draft(text: &str, options: &Options, answers: &Answers) -> Draft {
    let mut draft = ss7lab_script::build::draft(text, answers);
    if draft.problem.is_some() {
        return draft;
    }
    match ss7lab_cards::compile(&draft.text, options) {
        Ok(card) => try_out(&mut draft, card, options),
        Err(errors) => match errors.iter().find(|error| error.line == draft.number) {
            Some(own) => {
                let suggestion = own.suggestion.as_ref().map(|suggestion| format!(": {suggestion}"));
                draft.problem = Some(format!("{}{}", own.message, suggestion.unwrap_or_default()));
            }
            None => draft.remark = errors.first().map(|it| format!("It cannot be tried yet: {}.", it.message)),
        },
    }
    draft
}

fn try_out(draft: &mut Draft, card: Card, options: &Options) {
    let Some(step) = card.step_of(draft.number).cloned() else { return };
    let points: Vec<_> = card.variants[0].setup.topology.point_names().map(String::from).collect();
    let sender = match &step.action {
        Action::Message(it) if it.route.from != it.route.to => points.get(it.route.from).cloned(),
        _ => None,
    };

    let mut session = Session::new(card);
    let (mark, detail) = outcome_of(&mut session, draft.number);
    let outcome = &session.run().outcome;
    let reason = outcome.reason.as_deref().unwrap_or_default();
    draft.remark = Some(match (mark, outcome.verdict) {
        (Some(Mark::Done), _) => "The card gets through this step.".into(),
        (Some(Mark::Skipped), _) => "This step would be skipped: the point cannot show it in its role.".into(),
        (Some(Mark::Failed), _) => format!("The card would stop at this step: {reason}."),
        (None, Verdict::Pass) => "The run does not come to this step.".into(),
        (None, _) => format!("The run ends before this step: {reason}."),
    });
    let Some(sender) = sender else { return };
    // If no stack sent what the line describes, a script does: in the sender's place, or else in everyone's.
    let scripted = |names: &[String]| {
        let mut options = options.clone();
        options.roles.extend(names.iter().map(|name| format!("{name}=script")));
        outcome_of(&mut Session::new(ss7lab_cards::compile(&draft.text, &options).ok()?), draft.number).1
    };
    draft.detail = detail.or_else(|| scripted(&[sender])).or_else(|| scripted(&points));
}

/// What became of a line the first time that it ran, and its unit if it went well.
pub(crate) fn outcome_of(session: &mut Session, line: u32) -> (Option<Mark>, Option<Detail>) {
    let (mark, row) = run_through(session, line);
    (mark, row.map(|row| session.detail(row)).filter(|detail| detail.decode.is_some()))
}

/// The same, with the line's row.
pub(crate) fn run_through(session: &mut Session, line: u32) -> (Option<Mark>, Option<usize>) {
    session.go(&Move::Through(line));
    let frame = session.frame();
    let row = frame.row_of_line.iter().find(|(own, _)| *own == line).map(|&(_, row)| row);
    let mark = frame.marks.iter().find(|(own, _)| *own == line).map(|&(_, mark)| mark);
    (mark, row.filter(|_| mark == Some(Mark::Done)))
}
