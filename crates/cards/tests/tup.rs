//! TUP beyond the printed cards: other casts and timers, bad input, and the procedures that Q.783 leaves out.

use ss7lab_script::run::Run;
use ss7lab_sim::trace::Event;
use ss7lab_stack::tup::Timer;
use ss7lab_view::{Options, Verdict};

fn run(text: &str, options: &Options) -> Run {
    Run::of(&ss7lab_cards::compile(text, options).unwrap_or_else(|errors| panic!("{errors:#?}")))
}

fn try_out(steps: &str) -> Run {
    run(&format!("card mine/1 \"Test\"\nlevel tup\n{steps}"), &Options::default())
}

fn with(settings: &str) -> Options {
    Options { settings: settings.split(' ').map(String::from).collect(), ..Options::default() }
}

/// Returns all that the points gave as their reasons.
fn passes(steps: &str) -> String {
    let run = try_out(steps);
    assert_eq!(run.outcome.verdict, Verdict::Pass, "{:?}", run.outcome);
    let (trace, topology) = (&run.variants[0].trace, &run.variants[0].variant.setup.topology);
    let sentence = |event: &Event| match event {
        Event::Reason { point, reason, .. } => Some(reason.explain(&topology.names_at(*point)).sentence + "\n"),
        _ => None,
    };
    trace.entries().iter().filter_map(|entry| sentence(&entry.event)).collect()
}

fn every_card(options: &Options, allowed: &[Verdict]) {
    for card in ss7lab_cards::all().iter().filter(|card| card.id.starts_with("q783/")) {
        let outcome = run(card.text, options).outcome;
        assert!(allowed.contains(&outcome.verdict), "{}: {outcome:?}", card.id);
    }
}

#[test]
fn the_cards_pass_at_either_end_of_the_legal_timer_ranges() {
    for end in [0, 1] {
        let limit = |timer: &Timer| Some(format!("A.{}={}", timer.setting(), timer.legal().split("..").nth(end)?));
        let settings = Timer::ALL.iter().filter(|timer| timer.legal().contains("..")).filter_map(limit).collect();
        every_card(&Options { settings, ..Options::default() }, &[Verdict::Pass]);
    }
}

#[test]
fn the_cards_play_with_a_scripted() {
    for b in ["B=script", "B=stack"] {
        let options = Options { roles: vec!["A=script".into(), b.into()], ..Options::default() };
        every_card(&options, &[Verdict::Pass, Verdict::NotApplicable]);
    }
}

#[test]
fn the_cards_pass_on_any_circuits_whichever_end_has_the_higher_code() {
    for (first, code) in [(0, 1), (2, 99), (2047, 99), (4092, 1)] {
        every_card(&with(&format!("tup.first-cic={first} A.mtp3.pc={code}")), &[Verdict::Pass]);
    }
}

#[test]
fn a_card_with_too_few_circuits_does_not_apply() {
    for (settings, unfit) in [("tup.circuits=1", 14), ("tup.circuits=3", 6), ("tup.first-cic=4094", 6)] {
        let cards = ss7lab_cards::all().into_iter().filter(|card| card.id.starts_with("q783/"));
        let verdicts = cards.map(|card| run(card.text, &with(settings)).outcome.verdict);
        let others: Vec<_> = verdicts.filter(|&verdict| verdict != Verdict::Pass).collect();
        assert_eq!(others, vec![Verdict::NotApplicable; unfit], "{settings}");
    }
}

#[test]
fn each_option_shows_on_the_line_or_at_the_telephone() {
    let call = "A: dial 2001; A -> B IAM cic=1";
    let (cleared, taken) = ("A: hang-up; A -> B CLF; B -> A RLG", "B -> A IAM; A -> B ACM");
    let cases = [
        ("tup.first-cic=40", "B -> A IAM cic=?c; A -> B ACM cic=40; check A cic1=ringing circuit=ringing".into()),
        ("tup.selection=lowest", format!("{call}; A: dial 2002 phone=2; A -> B IAM cic=2")),
        ("tup.selection=highest", "A: dial 2001; A -> B IAM cic=8".into()),
        ("tup.selection=in-turn", format!("{call}; {cleared}; A: dial 2001; A -> B IAM cic=2")),
        ("tup.repeat-order=first", format!("{call}; B -> A BLO; A -> B IAM cic=3; A -> B BLA; A -> B CLF")),
        (
            "tup.repeat-order=after-release",
            format!("{call}; B -> A RSC; A -> B CLF; quiet A -> B for 2s; B -> A RLG; A -> B IAM cic=1"),
        ),
        ("tup.knows-length=no", format!("{call} digits=2001")),
        ("tup.digits-singly=yes", "A: dial 2; A -> B IAM; A: dial 00; A -> B SAO digits=0 x2".into()),
        ("tup.calling-number=yes", "A: dial 2001; A -> B IAI calling=1001".into()),
        ("tup.acm-type=3", format!("{taken} type=3")),
        ("tup.acm-free=no", format!("{taken} free=0")),
        ("tup.answer=ANU", format!("{taken}; A: answer; A -> B ANU")),
        ("tup.acm-before-failure=yes", "A: arrange onward=full; B -> A IAM digits=1500; A -> B ACM free=0".into()),
        ("tup.times-answer=no", format!("{call}; B -> A ACM; quiet A -> B for 10min")),
        ("tup.blocks-after-call=yes", format!("{call}; A: block 1; {cleared}; A -> B BLO")),
        ("tup.on-busy=announcement", format!("{call}; B -> A SSB; A -> B CLF; check A hears=announcement")),
        ("tup.on-congestion=busy-tone", format!("{call}; B -> A CGC; A -> B CLF; check A hears=busy-tone")),
        ("tup.on-unobtainable=busy-tone", format!("{call}; B -> A UNN; A -> B CLF; check A hears=busy-tone")),
    ];
    for (setting, steps) in cases {
        let card = format!("card mine/1 \"Test\"\nlevel tup\n{}", steps.replace("; ", "\n"));
        let verdicts = [with(setting), Options::default()].map(|options| run(&card, &options).outcome.verdict);
        assert_eq!(verdicts, [Verdict::Pass, Verdict::Fail], "{setting}");
    }
}

#[test]
fn a_slow_exchange_takes_orders_and_messages_in_turn() {
    let options = Options { roles: vec!["B=stack".into()], ..with("A.equipment.reaction=150ms") };
    every_card(&options, &[Verdict::Pass, Verdict::NotApplicable]);
}

#[test]
fn bad_messages_are_discarded_with_the_reason() {
    let cases = [
        ("DATA si=4 sls=1 data=00", "because it ends before its heading"),
        ("DATA si=4 sls=1 data=0099", "no message has the heading H0 = 9, H1 = 9"),
        ("DATA si=4 sls=1 data=00110a004021", "it is too short for IAM"),
        ("DATA si=4 sls=1 opc=77 data=0077", "no circuits to point code 77"),
        ("CLF cic=0", "A has no circuit 0"),
        ("RSC cic=4095", "A has no circuit 4095"),
        ("GRS cic=7 range=5 x2", "A has no circuit 9"),
        ("MGB cic=1 range=0 x2", "its range is not from 1 to 31"),
    ];
    for (message, reason) in cases {
        let said = passes(&format!("B -> A {message}\nquiet A -> B for 10s\ncheck A all-idle=yes"));
        assert!(said.contains(reason), "{message}: {said}");
    }
}

#[test]
fn a_line_that_cannot_be_sent_says_why() {
    let cases = [
        ("B -> A SAO digits=12", "SAO has room for 1 address signal(s), not 2"),
        ("B -> A MGB range=3 status=11", "a range of 3 needs 4 status bits, not 2"),
        ("config A\nB: dial 2001", "only A and C are telephone exchanges"),
    ];
    for (steps, reason) in cases {
        let outcome = try_out(steps).outcome;
        assert_eq!((outcome.verdict, outcome.reason.as_deref()), (Verdict::Inconclusive, Some(reason)));
    }
}

#[test]
fn a_kept_value_that_is_too_big_for_its_place_does_no_harm() {
    passes(
        "A: arrange cug=65535\nA: dial 2001\nA -> B IAI cug=?big\nB: answer phone=$big\n\
         B -> A MGB cic=$big range=$big\nA: reset-group $big range=$big",
    );
}

#[test]
fn digits_dialled_after_a_whole_number_are_not_sent() {
    passes("A: dial 2001\nA -> B IAM digits=2001F\nA: dial 5\nquiet A -> B for 1s");
}

#[test]
fn the_circuits_that_an_exchange_controls_can_be_set() {
    for (controls, cic) in [("odd", 1), ("even", 2)] {
        passes(&format!("A: arrange controls={controls}\nA: dial 2001\nA -> B IAM cic={cic}"));
    }
}

#[test]
fn a_call_crosses_an_stp_and_none_is_placed_without_signalling() {
    passes(
        "config A
         role C stack
         A: dial 2001
         A -> C IAM cic=1
         C -> A ACM
         C: answer
         C -> A ANC
         C: deactivate 2-1
         wait 5s
         A: dial 2002 phone=2
         check A speech=yes hears2=congestion-tone busy=1",
    );
}

#[test]
fn an_unanswered_clf_ends_in_a_reset() {
    passes(
        "A: dial 2001
         A: hang-up
         A -> B IAM
         A -> B CLF
         A -> B RSC eventually after 59s..61s
         A reports ALERT cause=no-response cic=1",
    );
}

#[test]
fn unanswered_blocking_is_repeated_quickly_and_then_once_a_minute() {
    passes(
        "A: block 1
         A -> B BLO
         repeat 7 {
           A -> B BLO after 7.9s..8.1s
         }
         A -> B BLO after 3.9s..4.1s
         A reports ALERT cause=no-response
         A -> B BLO after 59s..61s
         B -> A BLA
         quiet A -> B for 3min",
    );
}

#[test]
fn blocking_outlasts_a_reset() {
    passes(
        "A: block 2
         A -> B BLO
         B -> A BLA
         B -> A RSC cic=2
         A -> B BLO cic=2
         A -> B RLG cic=2
         B -> A BLA
         B -> A GRS cic=1 range=2 x2
         A -> B GRA status=010
         B -> A IAM cic=2
         A -> B BLO cic=2
         B -> A BLA
         B -> A IAM cic=2 category=13
         A -> B ACM cic=2",
    );
}

#[test]
fn a_hardware_failure_drops_the_call_and_only_its_own_unblocking_lifts_it() {
    passes(
        "A: dial 2001
         A -> B IAM cic=1
         B -> A ACM
         B -> A ANC
         B -> A HGB cic=1 status=10 x2
         A -> B HBA range=1 status=10
         B -> A UBL cic=1
         A -> B UBA
         check A hears=busy-tone cic1=remotely-blocked cic2=idle",
    );
}

#[test]
fn a_missing_cot_fails_the_call() {
    passes("B -> A IAM continuity=1\nA -> B CFL after 10s..15s\ncheck A hears=nothing");
}

#[test]
fn a_long_number_runs_over_into_a_sam_and_a_request_is_answered() {
    passes(
        "A: dial 200112345678901234 phone=2
         A -> B IAM digits=2001123456789012
         A -> B SAM digits=34F
         B -> A GRQ wants-calling=1
         A -> B GSM calling=1002 has-category=0",
    );
}
