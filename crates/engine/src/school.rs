//! The course, and the cases of "Find the fault".

use ss7lab_cards::{Entry, SUITES, Suite};
use ss7lab_script::run::Run;
use ss7lab_sim::defect::Defect;
use ss7lab_view::school::{Answer, Case, Casebook, Clue, Course, Query, Suspect};
use ss7lab_view::{Options, Outcome, Response, Verdict, Why};

use crate::Session;

const SUSPECTS: usize = 5;

/// The diagrams and play by hand are refused with no open card.
pub(crate) fn answer(query: Query, session: Option<&mut Session>) -> Response {
    let answer = match (query, session) {
        (Query::Course, _) => course().map(Answer::Course),
        (Query::Case { defect }, _) => {
            case(&defect).map(|case| Answer::Case(Box::new(case))).ok_or("The lab has no such defect to find.".into())
        }
        (Query::Diagrams, Some(session)) => Ok(Answer::Diagrams(session.diagrams())),
        (Query::Hand(play), Some(session)) => Ok(Answer::Hand(Box::new(session.hand(&play)))),
        (_, None) => Err("No card is open.".into()),
    };
    answer.map_or_else(Response::Refused, Response::School)
}

fn course() -> Result<Course, String> {
    let casebook = |suite: &Suite| {
        let mut defects: Vec<_> = suite.defects().map(|defect| defect.name.to_owned()).collect();
        defects.sort_by_key(|name| scrambled(name));
        (!defects.is_empty()).then(|| Casebook { suite: suite.id.into(), title: suite.title.into(), defects })
    };
    Ok(Course {
        lessons: ss7lab_course::lessons()?,
        glossary: ss7lab_course::glossary(),
        casebooks: SUITES.iter().filter_map(casebook).collect(),
    })
}

/// Puts names in an order that is fixed and means nothing.
fn scrambled(name: &str) -> u32 {
    name.bytes().fold(0, |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x9e37_79b1).rotate_left(13))
}

/// The other suspects are caught by the same card or by its neighbours, so that a verdict alone does
/// not tell. Each ends the telling card differently from the hidden defect, so that the ladder does.
fn case(name: &str) -> Option<Case> {
    let (suite, hidden) = SUITES.iter().find_map(|it| Some((it, it.defects().find(|defect| defect.name == name)?)))?;
    let of_any_level = SUITES.iter().filter(|it| it.level.is_none()).flat_map(Suite::cards);
    let is_alike = |card: &Entry| ss7lab_script::heading(card.text).is_ok_and(|it| suite.level == Some(it.level));
    let cards: Vec<_> = suite.cards().into_iter().chain(of_any_level.filter(is_alike)).collect();
    let catches: Vec<_> = cards.iter().map(|it| ss7lab_script::heading(it.text).unwrap_or_default().catches).collect();
    let catchers = |defect: &Defect| {
        Vec::from_iter((0..cards.len()).filter(|&at| catches[at].iter().any(|name| name == defect.name)))
    };
    let at = *catchers(hidden).first()?;
    let (card, outcome) = (&cards[at], judge(&cards[at], hidden)?);

    let nearest = |defect| Some((defect, catchers(defect).into_iter().min_by_key(|it| it.abs_diff(at))?));
    let mut others: Vec<_> = suite.defects().filter(|defect| defect.name != name).filter_map(nearest).collect();
    others.sort_by_key(|(_, catcher)| catcher.abs_diff(at));
    let with_alibi = others.into_iter().filter_map(|(defect, catcher)| {
        let other = judge(card, defect).filter(|other| ending(other) != ending(&outcome))?;
        let alibi = match other.verdict {
            Verdict::Pass => format!("A point with that defect passes {}, and this one does not.", card.id),
            _ => format!("With that defect, {} would end differently{}", card.id, ending(&other)),
        };
        Some((defect, catcher, Some(alibi)))
    });
    let mut lineup: Vec<_> = std::iter::once((hidden, at, None)).chain(with_alibi).take(SUSPECTS).collect();
    let places: std::collections::BTreeSet<_> = lineup.iter().map(|(_, catcher, _)| *catcher).collect();
    lineup.sort_by_key(|(defect, ..)| defect.name);
    let suspect = |(defect, _, alibi): (&Defect, _, _)| Suspect {
        name: defect.name.into(),
        description: defect.description.into(),
        alibi,
    };
    Some(Case {
        suite: suite.id.into(),
        cards: places.into_iter().map(|at| cards[at].id.clone()).collect(),
        suspects: lineup.into_iter().map(suspect).collect(),
        clue: Clue {
            card: card.id.clone(),
            text: format!("Card {} gave it away{}", card.id, ending(&outcome)),
            sound: sound_reasons(card, &outcome).unwrap_or_default(),
        },
    })
}

fn judge(card: &Entry, defect: &Defect) -> Option<Outcome> {
    let options = Options { defect: Some(defect.name.into()), ..Options::default() };
    Some(Run::of(&ss7lab_cards::compile(card.text, &options).ok()?).outcome)
}

/// Where and why a run stopped, to end a sentence.
fn ending(outcome: &Outcome) -> String {
    let variant = outcome.variant.as_ref().map(|name| format!(", in the variant “{name}”"));
    format!("{}: {}.", variant.unwrap_or_default(), outcome.reason.as_deref().unwrap_or_default())
}

/// Why a point with no defect does what the failed line asks.
fn sound_reasons(card: &Entry, failed: &Outcome) -> Option<Vec<Why>> {
    let session = Session::new(ss7lab_cards::compile(card.text, &Options::default()).ok()?);
    let variant = session.run().variants.iter().position(|run| run.variant.name == failed.variant)?;
    let mut records = session.run().variants[variant].records.iter();
    let record = records.position(|record| !record.preamble && Some(record.step.line) == failed.line)?;
    Some(session.whole_view(variant).cited_for(record))
}
