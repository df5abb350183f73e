//! Small cards that ask for a great deal of work. `cargo xtask bench engine` times them.

use ss7lab_engine::Session;
use ss7lab_script::card::Card;
use ss7lab_script::limits::TRACE_ENTRIES;
use ss7lab_script::run::Run;
use ss7lab_view::{Move, Options, Verdict};

fn card(text: &str) -> Card {
    ss7lab_cards::compile(text, &Options::default()).unwrap()
}

/// The expectations that were judged, as the page finds them after a jump into the middle and on to the end.
fn judged_in_the_page(text: &str) -> u32 {
    let mut session = Session::new(card(text));
    let middle = session.frame().steps / 2;
    session.go(&Move::To(middle));
    assert_eq!(session.frame().step, middle);
    session.go(&Move::Finish { breakpoints: Vec::new() });
    let outcome = session.frame().outcome.unwrap();
    assert_eq!(outcome.verdict, Verdict::Pass, "{outcome:?}");
    outcome.judged
}

fn stopped_by(text: &str, reason: &str) -> Run {
    let run = Run::of(&card(text));
    assert_eq!((run.outcome.verdict, run.outcome.reason.as_deref()), (Verdict::Inconclusive, Some(reason)));
    run
}

#[test]
fn each_line_finds_its_message_behind_thousands_that_lie_unread() {
    assert_eq!(judged_in_the_page(include_str!("unread30000.card")), 30_000);
}

#[test]
fn ten_thousand_lines_wait_together() {
    assert_eq!(judged_in_the_page(include_str!("tog10000.card")), 10_000);
}

#[test]
fn a_day_of_noise_fills_the_trace() {
    let run = stopped_by(include_str!("ber-broken-23h.card"), "the trace has passed the limit of 3000000 entries");
    assert_eq!(run.variants[0].trace.len(), TRACE_ENTRIES + 1);
}

#[test]
fn a_routing_test_that_doubles_at_each_of_25_layers_is_stopped() {
    let reason = "the messages that no line has looked at have passed the limit of 250000";
    stopped_by(include_str!("layers25.card"), reason);
}
