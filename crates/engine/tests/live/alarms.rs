//! Alarms on the line, and what they make of a verdict.

use ss7lab_bridge::Alarm;
use ss7lab_engine::report::{Sheet, html};
use ss7lab_script::run::Run;
use ss7lab_view::Verdict;

use crate::rig::{Rig, reason};

const STEP_MS: u64 = 20;

/// Also returns how many steps the run took.
fn alarmed(card: &str, defect: Option<&str>, alarm: Alarm, steps: std::ops::Range<u64>) -> (Run, u64) {
    let (mut rig, mut step) = (Rig::new(defect), 0);
    rig.start(card, false);
    let run = rig.run_with(|rig| {
        (rig.alarms, step) = (alarm.bit(steps.contains(&step)), step + 1);
        rig.pass(STEP_MS, |_| {});
    });
    (run, step)
}

#[test]
fn an_alarm_at_any_time_in_a_card_soon_makes_it_inconclusive() {
    for (card, defect, truth) in
        [("q781/1.21", None, Verdict::Pass), ("q781/8.2", Some("ignores-negative-ack"), Verdict::Fail)]
    {
        let (run, length) = alarmed(card, defect, Alarm::NoSignal, 0..0);
        assert_eq!(run.outcome.verdict, truth);
        // A status comes every 250 ms, and the last that counts ends the run.
        for (from, alarm) in (0..length).step_by(3).zip(Alarm::ALL.into_iter().cycle()) {
            let (run, ended) = alarmed(card, defect, alarm, from..u64::MAX);
            assert_eq!(run.outcome.verdict, Verdict::Inconclusive, "{card} from step {from}");
            assert!(reason(&run).contains(alarm.name()), "{card} from step {from}: {}", reason(&run));
            // The card begins by switching the equipment on, and its line is given time to recover from that.
            let bound = if from * STEP_MS < 1300 { 8500 } else { 300 };
            assert!((ended - from) * STEP_MS <= bound, "{card}: from step {from} to {ended}");
        }
    }
}

#[test]
fn an_alarm_shows_in_the_ladder_the_monitor_and_the_news() {
    let mut rig = Rig::new(None);
    rig.start("q781/1.5", false);
    (0..150).for_each(|_| rig.pass(STEP_MS, |_| {}));
    rig.alarms = Alarm::NoSignal.bit(true);
    (0..15).for_each(|_| rig.pass(STEP_MS, |_| {}));
    let (card, run) = rig.test_set.take_finished().unwrap();
    assert!(html(&[], &[Sheet::new(&card, &run)]).contains("alarm on line 0: loss of signal"));
    assert!(rig.test_set.changes().iter().any(|it| (&*it.label, &*it.detail) == ("alarm", "loss of signal")));
    assert_eq!(rig.test_set.take_alarm_news(), ["alarm on line 0: loss of signal"]);
}

#[test]
fn the_far_ends_answer_to_a_break_that_the_card_makes_spoils_nothing() {
    let mut rig = Rig::new(None);
    rig.start("q781/3.5", false);
    let mut has_sent = false;
    let run = rig.run_with(|rig| {
        let is_silent = rig.test_set.links().first().is_none_or(|link| link.sending == "ones");
        has_sent |= !is_silent;
        rig.alarms = Alarm::Remote.bit(has_sent && is_silent);
        rig.pass(STEP_MS, |_| {});
    });
    assert!(!rig.test_set.take_alarm_news().is_empty());
    assert_eq!(run.outcome.verdict, Verdict::Pass, "{}", reason(&run));
}

#[test]
fn a_cable_pulled_long_before_its_alarm_neither_fails_nor_passes() {
    // During the proving period, and during the quiet time after it.
    for from in [50, 120] {
        let (mut rig, mut steps) = (Rig::new(None), 0..);
        rig.start("q781/1.21", false);
        let run = rig.run_with(|rig| {
            rig.is_cut = steps.next() >= Some(from);
            rig.pass(STEP_MS, |_| {});
        });
        assert_eq!(run.outcome.verdict, Verdict::Inconclusive, "from step {from}");
        assert!(reason(&run).contains("went to all ones"), "from step {from}: {}", reason(&run));
    }
}
