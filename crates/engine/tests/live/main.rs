//! The role `device`, against the lab's stack behind the serial protocol, on virtual time.

mod alarms;
mod associations;
mod delay;
mod operator;
mod rig;

use rig::{Rig, reason};
use ss7lab_bridge::Line;
use ss7lab_cards::SUITES;
use ss7lab_script::run::Run;
use ss7lab_view::{Options, Verdict};
use ss7lab_wire::time::Duration;

const SIGTRAN: [&str; 2] = ["m2pa", "m3ua"];

fn passes_every_card_but_those_listed(is_chosen: fn(&str) -> bool) {
    let (mut rig, mut others) = (Rig::new(None), Vec::new());
    for card in SUITES.iter().filter(|suite| is_chosen(suite.id)).flat_map(|suite| suite.cards()) {
        let run = rig.run(&card.id);
        if run.outcome.verdict != Verdict::Pass {
            println!("{} {:?} at {:?}: {}", card.id, run.outcome.verdict, run.outcome.line, reason(&run));
            others.push(format!("{} {:?}", card.id, run.outcome.verdict));
        }
    }
    let listed = include_str!("unjudged.txt").lines().filter(|line| !line.starts_with('#'));
    let listed = Vec::from_iter(listed.filter(|line| line.split('/').next().is_some_and(is_chosen)));
    assert_eq!(others, listed);
    assert!(listed.iter().all(|line| !line.ends_with("Fail")));
}

#[test]
fn a_sound_stack_passes_every_card_but_those_listed() {
    passes_every_card_but_those_listed(|suite| !SIGTRAN.contains(&suite));
}

#[test]
fn a_sound_stack_passes_every_sigtran_card_but_those_listed() {
    passes_every_card_but_those_listed(|suite| SIGTRAN.contains(&suite));
}

fn no_card_passes_under_a_defect_that_it_is_written_to_catch(suites: &[&str]) {
    let mut passed = Vec::new();
    for card in SUITES.iter().filter(|suite| suites.contains(&suite.id)).flat_map(|suite| suite.cards()) {
        for defect in ss7lab_script::heading(card.text).unwrap().catches {
            let outcome = Rig::new(Some(&defect)).run(&card.id).outcome;
            if outcome.verdict != Verdict::Fail {
                println!("{} under {defect}: {:?} {:?}", card.id, outcome.verdict, outcome.reason);
            }
            passed.extend((outcome.verdict == Verdict::Pass).then(|| format!("{} under {defect}", card.id)));
        }
    }
    assert_eq!(passed, [""; 0]);
}

#[test]
fn no_level_2_card_passes_under_a_defect_that_it_is_written_to_catch() {
    no_card_passes_under_a_defect_that_it_is_written_to_catch(&["q781"]);
}

#[test]
fn no_sigtran_card_passes_under_a_defect_that_it_is_written_to_catch() {
    no_card_passes_under_a_defect_that_it_is_written_to_catch(&SIGTRAN);
}

#[test]
fn timers_measure_as_on_a_virtual_line() {
    for id in ["q781/1.5", "q781/1.21", "q781/8.12", "q781/6.3"] {
        let card = ss7lab_cards::compile(ss7lab_cards::find(id).unwrap(), &Options::default()).unwrap();
        let (real, exact) = (Rig::new(None).run(id).outcome.measured, Run::of(&card).outcome.measured);
        assert!(!exact.is_empty() && real.len() == exact.len(), "{id}");
        for (real, exact) in real.iter().zip(exact) {
            let allowed = if exact.name == "Ct" { 4.0 } else { 0.003 };
            assert!((real.value - exact.value).abs() <= allowed, "{id}: {real:?} against {exact:?}");
        }
    }
}

#[test]
fn a_time_too_near_a_limit_is_inconclusive() {
    let verdict = |t3: &str| {
        let card = format!(
            "card x \"x\"\nlevel 2\nset A mtp2.t3={t3}\nA: start\nA -> B SIO\nB -> A SIO\nA -> B SIN\n\
             A -> B SIOS after 1s..1.5s"
        );
        Rig::new(None).run(&card).outcome.verdict
    };
    use Verdict::{Fail, Inconclusive, Pass};
    assert_eq!(
        ["980ms", "996ms", "1020ms", "1480ms", "1504ms", "1520ms"].map(verdict),
        [Fail, Inconclusive, Pass, Pass, Inconclusive, Fail]
    );
}

#[test]
fn a_computer_that_stalls_gives_the_true_verdict_or_none() {
    for (defect, truth) in [(None, Verdict::Pass), (Some("ignores-negative-ack"), Verdict::Fail)] {
        let mut verdicts = Vec::new();
        for stall_at in 0..60 {
            let (mut rig, mut steps) = (Rig::new(defect), 0..);
            rig.start("q781/8.2", false);
            let run = rig.run_with(|rig| rig.pass(if steps.next() == Some(stall_at) { 600 } else { 25 }, |_| {}));
            assert!([truth, Verdict::Inconclusive].contains(&run.outcome.verdict), "{stall_at}: {}", reason(&run));
            verdicts.push(run.outcome.verdict);
        }
        assert!(verdicts.contains(&truth) && verdicts.contains(&Verdict::Inconclusive));
    }
}

#[test]
fn a_damaged_frame_on_the_cable_is_inconclusive() {
    let (mut rig, mut steps) = (Rig::new(None), 0..);
    rig.start("q781/1.21", false);
    let run = rig.run_with(|rig| rig.pass(20, |octets| octets[3] ^= u8::from(steps.next() == Some(30))));
    assert_eq!(run.outcome.verdict, Verdict::Inconclusive);
    assert!(reason(&run).contains("lost or damaged"), "{}", reason(&run));
    assert_eq!(rig.run("q781/1.21").outcome.verdict, Verdict::Pass);
}

#[test]
fn giving_up_keeps_the_trace() {
    let mut rig = Rig::new(None);
    rig.start("q781/1.5", false);
    (0..100).for_each(|_| rig.pass(20, |_| {}));
    rig.test_set.give_up("it was unplugged");
    let (card, run) = rig.test_set.take_finished().unwrap();
    assert_eq!((run.outcome.verdict, reason(&run)), (Verdict::Inconclusive, "it was unplugged"));
    let html = ss7lab_engine::report::html(&[], &[ss7lab_engine::report::Sheet::new(&card, &run)]);
    assert!(html.contains(">SIN ×"), "{html}");
}

#[test]
fn what_a_line_cannot_do_is_not_applicable_with_the_reason() {
    let unfit = |id: &str| {
        let mut rig = Rig::new(None);
        let mut line = rig.client.capabilities().unwrap().clone();
        (line.abilities, line.resolution, line.links) = (Default::default(), Duration::from_millis(10), 1);
        line.orders.retain(|order| order != "congest");
        let options = Options { roles: vec!["A=device".into()], ..Options::default() };
        rig.test_set.start(
            ss7lab_cards::compile(ss7lab_cards::find(id).unwrap_or(id), &options).unwrap(),
            &line,
            false,
            Vec::new(),
        );
        let run = rig.run_with(|rig| rig.pass(20, |_| {}));
        assert_eq!(run.outcome.verdict, Verdict::NotApplicable, "{id}");
        reason(&run).to_owned()
    };
    assert_eq!(unfit("q781/5.1"), "this line cannot send bits to order");
    assert_eq!(unfit("q781/7.1"), "this line cannot send a unit with a bad FCS");
    assert_eq!(unfit("q781/6.4"), "this line cannot be broken");
    assert_eq!(unfit("card x \"x\"\nlevel 2\nwait 15ms"), "it must time 15ms, and this line's times are good to ±10ms");
    assert_eq!(unfit("q781/10.1"), "this line cannot give A the order `congest`, and there is no operator");
    assert_eq!(unfit("card x \"x\"\nlevel 3\nwait 1s"), "it needs 4 links to A, and this line has 1");
}

#[test]
fn level_3_runs_over_the_labs_own_level_2_and_counts_the_devices_traffic() {
    let card = "card x \"x\"\nlevel 3\nstart-traffic from=A+B to=A+B\nwait 3s\nbreak 1-1\nwait 3s\n\
        stop-traffic\nwait 1s\n\
        check A -> B traffic=intact received=190..196\ncheck B -> A traffic=intact\ncheck A 1-1 state=failed\n\
        check A 1-2 state=available";
    let outcome = Rig::new(None).run(card).outcome;
    assert_eq!((outcome.verdict, outcome.reason, outcome.skipped), (Verdict::Pass, None, vec![]));
    assert_eq!(Rig::new(None).run(&card.replace("state=failed", "state=available")).outcome.verdict, Verdict::Fail);
}

#[test]
fn a_card_whose_links_have_another_framing_does_not_apply_to_the_line() {
    let run = Rig::new(None).run("card x \"x\"\nlevel tup\nset line.carrier=ideal\nA: dial 2001\nA -> B IAM");
    assert_eq!(run.outcome.verdict, Verdict::NotApplicable);
    assert!(reason(&run).contains("carries bare MTP3 messages, and this line carries MTP2"), "{}", reason(&run));
}
