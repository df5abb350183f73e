//! Playing a point by hand.

mod learner;

use learner::{open, play_through};
use rayon::prelude::*;
use ss7lab_engine::Session;
use ss7lab_view::school::{Hand, Play};
use ss7lab_view::{Move, Options, RowKind, Verdict};

fn as_hand(text: &str, point: &str) -> Session {
    open(text, &Options { roles: vec![format!("{point}=hand")], ..Options::default() })
}

fn library(id: &str, point: &str) -> Session {
    as_hand(ss7lab_cards::find(id).unwrap(), point)
}

/// Runs on to the next turn, and makes a move there.
fn make(session: &mut Session, play: Play) -> Hand {
    session.go(&Move::Finish { breakpoints: Vec::new() });
    session.hand(&play)
}

fn send(session: &mut Session, name: &str) -> (bool, String) {
    make(session, Play::Send(name.into())).feedback.map(|it| (it.is_right, it.text)).unwrap()
}

#[test]
fn every_card_can_be_completed_as_either_point() {
    let played: usize = (ss7lab_cards::all().par_iter())
        .map(|card| {
            // As A, and as the first other point that sends anything.
            let senders = card.text.lines().filter_map(|line| Some(line.trim().split_once(" -> ")?.0));
            let other = senders.into_iter().find(|point| point.len() == 1 && *point != "A");
            let play = |point| {
                let (verdict, turns) = play_through(&mut as_hand(card.text, point), &card.id);
                assert_eq!(verdict, Verdict::Pass, "{} as {point}", card.id);
                turns
            };
            ["A"].into_iter().chain(other).map(play).sum::<usize>()
        })
        .sum();
    assert!(played > 3 * ss7lab_cards::all().len(), "only {played} turns");
}

#[test]
fn no_move_passes_a_turn_and_the_ladder_gives_nothing_away() {
    let mut session = library("q781/1.2", "A");
    assert!(send(&mut session, "SIOS").0);
    for to in [Move::Step, Move::To(99), Move::Play { seconds: 99.0, breakpoints: Vec::new() }, Move::Step] {
        session.go(&to);
    }
    let frame = session.frame();
    assert_eq!((frame.step, frame.outcome, frame.at_breakpoint), (3, None, true));
    let rows = session.rows(0, 99).rows;
    assert!(!rows.iter().any(|row| matches!(&row.kind, RowKind::Arrow(arrow) if arrow.label == "SIO")), "{rows:#?}");
    assert!(session.detail(frame.focus.unwrap()).why.iter().all(|why| !why.sentence.contains("SIO")));
    session.go(&Move::Back);
    assert_eq!((session.frame().step, session.hand(&Play::Wait).feedback), (2, None));
    session.go(&Move::Restart);
    assert_eq!(session.hand(&Play::Look).played, 0);
}

#[test]
fn a_timer_must_be_left_to_run_out() {
    let mut session = library("q781/1.2", "A");
    send(&mut session, "SIOS");
    let (is_right, text) = send(&mut session, "SIN");
    assert!(!is_right && text.contains("normal alignment") && text.contains("order “start”"), "{text}");
    assert!(!make(&mut session, Play::Wait).feedback.unwrap().is_right);
    send(&mut session, "SIO");
    let (is_right, text) = send(&mut session, "SIOS");
    assert!(!is_right && text.contains("too early"), "{text}");
    let hand = make(&mut session, Play::Wait);
    assert_eq!((hand.mistakes, hand.turn.unwrap().question.as_str()), (3, "The time is up. What does A send?"));
    assert!((20.0..20.1).contains(&session.frame().seconds));
    assert!(send(&mut session, "SIOS").1.contains("T2"));
}

#[test]
fn key_fields_are_judged_and_a_long_repeat_is_played_once() {
    let card = "card t/1 \"t\"\nlevel 2\ngiven in-service\nB: auto-ack\nA: send-msu x50\n\
                for n in 0..49 {\nA -> B MSU fsn=$n\n}";
    let mut session = as_hand(card, "A");
    assert_eq!(make(&mut session, Play::Send("MSU".into())).turn.unwrap().fields[0].name, "fsn");
    for (value, complaint) in [("", "Give a value"), ("x", "a number from 0 to 127"), ("5", "not what is needed")] {
        let feedback = session.hand(&Play::Fill(vec![value.into()])).feedback.unwrap();
        assert!(!feedback.is_right && feedback.text.contains(complaint), "{}", feedback.text);
    }
    let hand = session.hand(&Play::Fill(vec![" 0x0 ".into()]));
    assert_eq!((hand.played, hand.turns), (1, 1));
    session.go(&Move::To(999));
    assert_eq!(session.frame().outcome.unwrap().verdict, Verdict::Pass);
}
