//! A line that takes time, which the profile may or may not state.

use ss7lab_view::Verdict::{self, Fail, Inconclusive, Pass};

use crate::rig::{Rig, reason};

/// Of q781/1.21, which wants 400 to 600 ms, on a line that takes 30 ms there and back.
fn verdicts(profile: Option<&str>) -> [Verdict; 6] {
    ["300ms", "385ms", "415ms", "500ms", "585ms", "615ms"].map(|t4| {
        let mut rig = Rig::with(None, &["line.delay=15ms", &format!("mtp2.t4e={t4}")]);
        rig.profile = profile.map(Into::into);
        let run = rig.run("q781/1.21");
        assert!(run.outcome.verdict != Inconclusive || reason(&run).contains("self-test"), "{t4}: {}", reason(&run));
        run.outcome.verdict
    })
}

#[test]
fn a_time_that_an_unknown_delay_could_tip_is_inconclusive() {
    assert_eq!(verdicts(None), [Fail, Inconclusive, Inconclusive, Pass, Inconclusive, Inconclusive]);
}

#[test]
fn a_stated_delay_is_taken_out() {
    assert_eq!(verdicts(Some("line.delay=15ms")), [Fail, Fail, Pass, Pass, Pass, Fail]);
}

#[test]
fn no_delay_up_to_the_worst_fails_a_sound_stack() {
    let mut failed = Vec::new();
    for (delay, suites) in [("1ms", &["q781/"][..]), ("15ms", &["q781/"]), ("30ms", &[""])] {
        let mut rig = Rig::with(None, &[&format!("line.delay={delay}")]);
        let cards = ss7lab_cards::all().into_iter().filter(|card| suites.iter().any(|it| card.id.starts_with(it)));
        for card in cards {
            let run = rig.run(&card.id);
            if run.outcome.verdict != Pass {
                println!("{} at {delay}: {:?}: {}", card.id, run.outcome.verdict, reason(&run));
            }
            failed.extend((run.outcome.verdict == Fail).then(|| format!("{} at {delay}", card.id)));
        }
    }
    assert_eq!(failed, [""; 0]);
}

#[test]
fn an_unknown_delay_lets_no_level_2_defect_pass() {
    let mut passed = Vec::new();
    for card in ss7lab_cards::all().iter().filter(|card| card.id.starts_with("q781/")) {
        for defect in ss7lab_script::heading(card.text).unwrap().catches {
            let verdict = Rig::with(Some(&defect), &["line.delay=15ms"]).run(&card.id).outcome.verdict;
            passed.extend((verdict == Pass).then(|| format!("{} under {defect}", card.id)));
        }
    }
    assert_eq!(passed, [""; 0]);
}
