//! The lessons, the glossary, the cases and the state diagrams, against what the stack does.

mod learner;

use std::collections::BTreeSet;

use learner::{open, play_through};
use rayon::prelude::*;
use ss7lab_course::diagrams::DIAGRAMS;
use ss7lab_engine::Engine;
use ss7lab_sim::trace::Event;
use ss7lab_stack::{explain, mtp2};
use ss7lab_view::school::{Answer, Block, Course, Goal, Lesson, Query};
use ss7lab_view::{Move, Options, Request, Response, Verdict};

fn ask(query: Query) -> Answer {
    match Engine::default().handle(Request::School(query.clone())) {
        Response::School(answer) => answer,
        other => panic!("{query:?}: {other:?}"),
    }
}

fn course() -> Course {
    let Answer::Course(course) = ask(Query::Course) else { panic!("not a course") };
    course
}

#[test]
fn every_lessons_script_runs_and_every_task_can_be_done() {
    course().lessons.par_iter().for_each(|lesson| {
        let mut session = open(&lesson.card, &Options::default());
        let outcome = &session.run().outcome;
        assert_eq!((outcome.verdict, &outcome.skipped[..]), (Verdict::Pass, &[][..]), "{}: {outcome:?}", lesson.id);
        session.go(&Move::To(usize::MAX));
        for task in &lesson.tasks {
            let name = format!("{} {}", lesson.id, task.id);
            match task.goal {
                Goal::Select(line) => {
                    assert_eq!(session.rows(0, 999).rows.iter().filter(|it| it.line == Some(line)).count(), 1, "{name}")
                }
                Goal::Finish(expected) => {
                    let (verdict, turns) = play_through(&mut open(&lesson.card, &task.options), &name);
                    assert_eq!((verdict, turns > 0), (expected, !task.options.roles.is_empty()), "{name}");
                }
            }
        }
    });
}

#[test]
fn every_lesson_has_all_its_parts() {
    let lessons = course().lessons;
    assert!(lessons.len() >= 12);
    for lesson in lessons {
        let id = &lesson.id;
        assert!(![&lesson.title, &lesson.part, &lesson.summary].iter().any(|it| it.is_empty()), "{id}");
        assert!(lesson.tasks.len() >= 2 && lesson.questions.len() >= 2, "{id}");
        assert_eq!(BTreeSet::from_iter(lesson.parts()).len(), lesson.parts().count(), "{id}");
        assert!(lesson.questions.iter().all(|it| it.options.iter().filter(|it| it.is_right).count() == 1), "{id}");
        assert!(lesson.further.iter().all(|card| ss7lab_cards::find(card).is_some()), "{id}");
    }
}

fn words_of(lesson: &Lesson) -> String {
    let blocks = lesson.text.iter().flat_map(|block| match block {
        Block::Paragraph(text) => vec![text.clone()],
        Block::List(items) => items.clone(),
        Block::Table(rows) => rows.concat(),
    });
    let tasks = lesson.tasks.iter().map(|task| format!("{} {}", task.text, task.moral));
    let replies = lesson.questions.iter().flat_map(|it| &it.options).map(|it| format!("{} {}", it.text, it.comment));
    Vec::from_iter(blocks.chain(tasks).chain(replies).chain(lesson.questions.iter().map(|it| it.text.clone())))
        .join(" ")
}

#[test]
fn the_glossary_has_every_abbreviation_that_the_course_uses() {
    let Course { lessons, glossary, .. } = course();
    let meanings = glossary.iter().filter(|term| !term.expansion.is_empty()).map(|term| term.meaning.clone());
    let text = Vec::from_iter(lessons.iter().map(words_of).chain(meanings)).join(" ");
    let prose = Vec::from_iter(text.split('`').step_by(2)).join(" ");
    let words = prose.split(|c: char| !c.is_alphanumeric() && c != '-').map(|word| word.trim_end_matches('s'));
    let is_abbreviation =
        |word: &&str| word.len() > 1 && word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase);
    let unknown: BTreeSet<_> =
        words.filter(is_abbreviation).filter(|word| glossary.iter().all(|term| term.name != *word)).collect();
    assert!(unknown.is_empty(), "{unknown:?}");
}

#[test]
fn every_case_can_be_solved() {
    // A network takes a while to run, so above level 2 every eighth case stands for the rest.
    let books = course().casebooks;
    let sample = books.iter().flat_map(|it| it.defects.iter().step_by(if it.suite == "q781" { 1 } else { 8 }));
    Vec::from_iter(sample).into_par_iter().for_each(|defect| {
        let Answer::Case(case) = ask(Query::Case { defect: defect.clone() }) else { panic!("not a case") };
        let guilty: Vec<_> = case.suspects.iter().filter(|it| it.alibi.is_none()).map(|it| &it.name).collect();
        assert_eq!(guilty, [defect]);
        assert!(case.suspects.len() >= 3 && case.cards.contains(&case.clue.card), "{case:#?}");
        let options = Options { defect: Some(defect.clone()), ..Options::default() };
        let outcome = open(ss7lab_cards::find(&case.clue.card).unwrap(), &options).run().outcome.clone();
        assert!(outcome.verdict == Verdict::Fail && case.clue.text.contains(&outcome.reason.unwrap()), "{case:#?}");
    });
    let unknown = Request::School(Query::Case { defect: "nonsense".into() });
    assert!(matches!(Engine::default().handle(unknown), Response::Refused(_)));
}

#[test]
fn the_level_2_diagrams_have_just_the_transitions_that_the_stack_makes() {
    let mut made = BTreeSet::new();
    for card in ss7lab_cards::all().iter().filter(|card| card.id.starts_with("q781/")) {
        for run in &open(card.text, &Options::default()).run().variants {
            let mut before = mtp2::State::PowerOff;
            for entry in run.trace.entries() {
                if let Event::Reason { point: 0, reason: explain::Reason::Mtp2(reason), .. } = &entry.event
                    && let mtp2::Reason::Entered { state, .. } = reason
                {
                    made.insert((std::mem::replace(&mut before, *state).name(), state.name()));
                }
            }
        }
    }
    for plan in DIAGRAMS.iter().filter(|plan| plan.reading == "state") {
        let made = made.iter().map(|(from, to)| (plan.state_of(from).unwrap(), plan.state_of(to).unwrap()));
        let drawn = plan.transitions.iter().map(|&(from, to, _)| (from, to));
        assert_eq!(BTreeSet::from_iter(made.filter(|(from, to)| from != to)), drawn.collect(), "{}", plan.title);
    }
}

/// The states that a diagram of A lights in turn, as the card is stepped.
fn lit(card: &str, title: &str) -> Vec<String> {
    let (mut session, mut lit) = (open(card, &Options::default()), Vec::new());
    for step in 0..=session.frame().steps {
        session.go(&Move::To(step));
        let diagram = session.diagrams().into_iter().find(|it| it.title == title && it.point == "A").unwrap();
        lit.push(diagram.states[diagram.current].name.clone());
        lit.dedup();
        assert_eq!(diagram.previous.map(|it| &diagram.states[it].name), lit.iter().rev().nth(1));
    }
    lit
}

#[test]
fn diagrams_follow_the_run() {
    let card = ss7lab_cards::find("q781/1.2").unwrap();
    assert_eq!(lit(card, "Link state"), ["out of service", "initial alignment", "out of service"]);
    assert_eq!(lit(card, "Alignment"), ["idle", "not aligned", "idle"]);
}

#[test]
fn the_stack_makes_every_transition_of_the_tcap_diagrams() {
    let seen = |card: &ss7lab_cards::Entry| {
        let (mut session, mut seen) = (open(card.text, &Options::default()), BTreeSet::new());
        for step in 0..=session.frame().steps {
            session.go(&Move::To(step));
            seen.extend(session.diagrams().into_iter().filter_map(|it| Some((it.title, it.previous?, it.current))));
        }
        seen
    };
    // These groups take one invocation, or one transaction, through every state.
    let cards =
        ss7lab_cards::all().into_iter().filter(|it| it.id.starts_with("tcap/") && [4, 8].contains(&it.number[0]));
    let seen: BTreeSet<_> = Vec::from_iter(cards).par_iter().flat_map(seen).collect();
    let plans = DIAGRAMS.iter().filter(|plan| ["transaction", "invocation"].contains(&plan.reading));
    let drawn = plans.flat_map(|plan| plan.transitions.iter().map(|&(from, to, _)| (plan.title.to_owned(), from, to)));
    let unseen: Vec<_> = drawn.filter(|it| !seen.contains(it)).collect();
    assert_eq!(unseen, []);
}

const ASP_COMES_AND_GOES: &str = "card x\nlevel m3ua\nconfig sgp\nset B m3ua.rc=7\ngiven established
    B -> A ASPUP\nA -> B ASPUP-ACK\nB -> A ASPAC\nA -> B ASPAC-ACK\nB -> A ASPDN\nA -> B ASPDN-ACK\nwait 3s";

#[test]
fn the_m3ua_diagrams_follow_a_gateway() {
    assert_eq!(lit(ASP_COMES_AND_GOES, "ASP state of B on link 1-1"), ["down", "inactive", "active", "down"]);
    let server = lit(ASP_COMES_AND_GOES, "AS state for traffic to B, routing context 7");
    assert_eq!(server, ["down", "inactive", "active", "pending", "down"]);
    assert_eq!(lit("card x\nlevel m3ua\nconfig asp\ngiven active\nwait 1ms", "ASP state of A on link 1-1"), ["active"]);
}

#[test]
fn every_box_of_a_diagram_lies_within_its_picture() {
    for plan in DIAGRAMS.iter().chain(ss7lab_course::diagrams::of_level("m2pa")) {
        for state in plan.states {
            assert!((38.0..=242.0).contains(&state.x) && state.y >= 16.0, "{}: {}", plan.title, state.name);
        }
    }
}

#[test]
fn an_m3ua_message_is_explained_by_the_decision_that_sent_it() {
    for (card, label, words) in
        [("2.9", "NTFY", "override"), ("1.5", "ERR", "version"), ("2.6", "BEAT-ACK", "heartbeat")]
    {
        let mut session = open(ss7lab_cards::find(&format!("m3ua/{card}")).unwrap(), &Options::default());
        let steps = session.frame().steps;
        session.go(&Move::To(steps));
        let is_wanted =
            |row: &ss7lab_view::Row| matches!(&row.kind, ss7lab_view::RowKind::Arrow(it) if it.label.ends_with(label));
        let row = session.rows(0, usize::MAX).rows.iter().position(is_wanted).unwrap();
        let why = session.detail(row).why.swap_remove(0);
        assert!(why.clause.starts_with("RFC 4666 §") && why.sentence.contains(words), "{card}: {why:?}");
    }
}

#[test]
fn the_map_of_an_m3ua_card_shows_which_asp_is_active() {
    let mut session = open(ss7lab_cards::find("m3ua/2.9").unwrap(), &Options::default());
    let steps = session.frame().steps;
    session.go(&Move::To(steps));
    let (map, panels) = (session.frame().map.unwrap(), session.frame().panels);
    let states = Vec::from_iter(map.links.iter().map(|link| link.ends.clone().map(|end| end.state)));
    assert_eq!(states, [["inactive"; 2], ["available"; 2], ["available"; 2]]);
    assert!(map.points.iter().all(|point| point.inaccessible.is_empty() || point.name == "A"));
    assert!(panels.iter().flat_map(|panel| &panel.tables).all(|table| table.title != "Links"));
}

#[test]
fn a_gateways_panel_shows_an_as_that_is_pending() {
    let mut session = open(&ASP_COMES_AND_GOES.replace("wait 3s", "wait 1s"), &Options::default());
    let steps = session.frame().steps;
    session.go(&Move::To(steps));
    let panel = session.frame().panels.swap_remove(0);
    let rows = |title: &str| &panel.tables.iter().find(|it| it.title == title).unwrap().rows;
    assert_eq!(rows("Associations"), &[["1-1", "B", "SGP", "down"]]);
    assert_eq!(rows("Application servers"), &[["7", "to B", "any", "pending", ""]]);
    assert!(panel.timers.iter().any(|it| it.name == "Tr B" && it.duration == 2.0), "{:?}", panel.timers);
}
