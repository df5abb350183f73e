//! The test that cargo-mutants runs: the cards alone, up to the first that does not pass.

use ss7lab_script::run::Run;
use ss7lab_view::{Options, Verdict};

/// `SUITES=q781,field` leaves the others out.
#[test]
#[ignore = "library.rs shows the same, and names every card that does not pass"]
fn the_cards_pass() {
    let chosen = std::env::var("SUITES").ok();
    let is_chosen = |id| chosen.as_ref().is_none_or(|ids| ids.split(',').any(|it| it == id));
    for card in ss7lab_cards::SUITES.iter().filter(|suite| is_chosen(suite.id)).flat_map(|suite| suite.cards()) {
        let outcome = Run::of(&ss7lab_cards::compile(card.text, &Options::default()).unwrap()).outcome;
        assert_eq!(outcome.verdict, Verdict::Pass, "{}: {:?}", card.id, outcome.reason);
    }
}
