//! A learner who knows nothing, and so asks for every hint.

use ss7lab_engine::Session;
use ss7lab_view::school::Play;
use ss7lab_view::{Move, Options, Verdict};

pub(crate) fn open(text: &str, options: &Options) -> Session {
    Session::new(ss7lab_cards::compile(text, options).unwrap_or_else(|errors| panic!("{errors:#?} in\n{text}")))
}

/// Does what the last hint says, using only what is offered. Gives the verdict and the number of turns.
pub(crate) fn play_through(session: &mut Session, name: &str) -> (Verdict, usize) {
    loop {
        session.go(&Move::Finish { breakpoints: Vec::new() });
        let hand = session.hand(&Play::Look);
        let Some(turn) = hand.turn else { return (session.frame().outcome.unwrap().verdict, hand.played) };
        let play = match turn.hints.last().unwrap().trim_end_matches('.').split_once(' ').unwrap() {
            ("Send", message) => {
                assert!(turn.likely.iter().any(|offer| offer.name == message), "{name}: {turn:#?}");
                Play::Send(message.into())
            }
            ("Give", values) => {
                Play::Fill(values.split(", ").map(|it| it.split_once('=').unwrap().1.to_owned()).collect())
            }
            _ => Play::Wait,
        };
        let feedback = session.hand(&play).feedback.unwrap();
        assert!(feedback.is_right, "{name}: {play:?}: {}", feedback.text);
    }
}
