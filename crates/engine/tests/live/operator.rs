//! Prompts, and an operator who takes time over them.

use ss7lab_bridge::{Line, Request};
use ss7lab_script::run::Run;
use ss7lab_view::Verdict;
use ss7lab_view::hardware::Prompt;

use crate::rig::{Rig, reason};

/// Runs a card with an operator who takes `seconds` to act, and as long again to say so.
fn operated(card: &str, seconds: u64, answer: impl Fn(&Prompt) -> bool) -> (Run, Vec<Prompt>) {
    let (mut rig, mut asked) = (Rig::new(None), Vec::new());
    rig.start(card, true);
    let run = rig.run_with(|rig| {
        let dawdle = |rig: &mut Rig| (0..seconds * 50 + 1).for_each(|_| rig.pass(20, |_| {}));
        let Some(prompt) = rig.test_set.prompt() else { return rig.pass(20, |_| {}) };
        dawdle(rig);
        if prompt.answers[0] == "Done" && rig.test_set.prompt().as_ref() == Some(&prompt) && answer(&prompt) {
            rig.stack.request(rig.now, Request::Order { ticket: u16::MAX, text: prompt.words.clone() });
            dawdle(rig);
            rig.test_set.answer(prompt.ticket, true);
        } else {
            rig.test_set.answer(prompt.ticket, !prompt.sentence.contains("has reacted") && answer(&prompt));
        }
        asked.push(prompt);
    });
    (run, asked)
}

#[test]
fn a_slow_operator_keeps_the_line_alive() {
    let (run, asked) = operated("q781/8.2", 4, |_| true);
    assert_eq!(run.outcome.verdict, Verdict::Pass, "{}", reason(&run));
    let words = Vec::from_iter(asked.iter().map(|prompt| &*prompt.words));
    assert_eq!(words, ["set-up", "power-on", "start", "send-msu count=2", "state=in-service rtb=0"]);
}

#[test]
fn the_operator_can_fail_a_check_or_refuse_an_order() {
    assert_eq!(operated("q781/8.2", 0, |prompt| !prompt.words.starts_with("state")).0.outcome.verdict, Verdict::Fail);
    assert_eq!(
        operated("q781/8.2", 0, |prompt| !prompt.words.starts_with("send")).0.outcome.verdict,
        Verdict::NotApplicable
    );
}

#[test]
fn an_order_that_comes_after_a_timer_has_run_out_proves_nothing() {
    // The link is stopped while it is aligned, where T3 soon brings the same SIOS.
    let (run, _) = operated("q781/1.26", 3, |_| true);
    assert_eq!(run.outcome.verdict, Verdict::Inconclusive, "{}", reason(&run));
    assert!(reason(&run).contains("the operator had only"), "{}", reason(&run));
}

#[test]
fn no_operator_is_slow_enough_to_fail_a_sound_stack() {
    let mut failed = Vec::new();
    for card in ss7lab_cards::all().iter() {
        for seconds in if card.id.starts_with("q781/") { &[0, 1, 4][..] } else { &[2] }.iter().copied() {
            let (run, _) = operated(&card.id, seconds, |_| true);
            let is_failed = run.outcome.verdict == Verdict::Fail;
            failed.extend(is_failed.then(|| format!("{} at {seconds} s: {}", card.id, reason(&run))));
        }
    }
    assert_eq!(failed, [""; 0]);
}

#[test]
fn a_time_that_runs_from_an_order_is_spoilt_by_a_slow_operator_and_says_so() {
    let card = "card x \"x\"\nlevel 2\nset A mtp2.t2=11s\nA: start\nA -> B SIO\nA: set-emergency\n\
        A -> B SIOS after 5s..150s";
    let (run, _) = operated(card, 2, |_| true);
    assert_eq!(run.outcome.verdict, Verdict::Inconclusive, "{}", reason(&run));
    assert!(reason(&run).contains("but the operator took"), "{}", reason(&run));
}

#[test]
fn prompts_are_in_plain_words() {
    let sentences = |card| Vec::from_iter(operated(card, 0, |_| true).1.into_iter().map(|prompt| prompt.sentence));
    assert!(sentences("q781/4.1").contains(&"At A, begin a local processor outage.".into()));
    assert!(sentences("q781/9.1")[0].contains("Set mtp2.correction (the method of error correction) to pcr"));
    assert_eq!(
        sentences("q781/8.2")[3..],
        [
            "At A, give level 2 a test message to send, or several. How many: 2.",
            "Is this so at A? Link state: in-service. MSUs awaiting acknowledgement: 0."
        ]
    );
}

#[test]
fn the_next_prompt_waits_until_a_second_press_is_over() {
    let mut rig = Rig::new(None);
    rig.start("q781/1.25", true);
    rig.pass(20, |_| {});
    rig.test_set.answer(rig.test_set.prompt().unwrap().ticket, true);
    (0..15).for_each(|_| rig.pass(20, |_| {}));
    assert_eq!(rig.test_set.prompt(), None);
    (0..15).for_each(|_| rig.pass(20, |_| {}));
    assert_eq!(rig.test_set.prompt().unwrap().words, "power-on");
}

#[test]
fn a_long_wait_says_what_it_is_for_and_how_long() {
    let mut rig = Rig::new(None);
    rig.start("card x \"x\"\nlevel 2\nA: start\nA -> B SIO\nA -> B SIOS within 150s\n", false);
    (0..150).for_each(|_| rig.pass(20, |_| {}));
    assert_eq!(rig.test_set.activity().unwrap().0, "Line 5: waiting for A to send SIOS, for up to 148 s more");
}

#[test]
fn a_deadline_that_the_operator_may_have_overrun_is_no_pass() {
    assert_eq!(operated("q781/1.25", 0, |_| true).0.outcome.verdict, Verdict::Pass);
    let (run, _) = operated("q781/1.25", 3, |_| true);
    assert_eq!(run.outcome.verdict, Verdict::Inconclusive);
    assert!(reason(&run).contains("but the operator took 3."), "{}", reason(&run));
}

#[test]
fn equipment_that_is_sending_is_not_asked_to_be_switched_on() {
    let mut rig = Rig::new(None);
    rig.stack.request(rig.now, Request::Order { ticket: u16::MAX, text: "power-on".into() });
    rig.start("q781/1.25", true);
    (0..10).for_each(|_| rig.pass(20, |_| {}));
    rig.test_set.answer(rig.test_set.prompt().unwrap().ticket, true);
    (0..30).for_each(|_| rig.pass(20, |_| {}));
    assert_eq!(rig.test_set.prompt().unwrap().words, "start");
}
