//! The limits on steps and on trace entries, at their very edges.

mod common;

use ss7lab_script::limits::{STEPS, TRACE_ENTRIES};
use ss7lab_script::run::VariantRun;
use ss7lab_script::runner::{Progress, Runner};
use ss7lab_view::{Options, Verdict};
use ss7lab_wire::time::Time;

#[test]
fn a_card_may_have_just_as_many_steps_as_the_limit_however_it_is_written() {
    let half = STEPS / 2;
    for body in [
        format!("given in-service\nrepeat {STEPS} {{ wait 1s }}"),
        format!("set mtp2.t2=6s\nfor n in 1..{STEPS} {{ wait 1s }}"),
        format!("repeat {STEPS} {{ maybe {{ A -> B SIO }} }}"),
        format!(
            "given in-service\nvariant a {{ repeat {half} {{ wait 1s }} }}\nvariant b {{ repeat {half} {{ mark m }} }}"
        ),
    ] {
        assert_eq!(common::compile(&body, &Options::default()).err(), None, "{body}");
        let errors =
            common::compile(&body.replacen("repeat", "wait 1s\nrepeat", 1).replace("1..", "0.."), &Options::default());
        assert_eq!(errors.err().unwrap()[0].message, "the card has more steps than the limit of 100000", "{body}");
    }
}

#[test]
fn loops_with_no_step_in_them_are_bounded_too() {
    for body in ["repeat 99999999999 { maybe { } }", "for a in 0..9999 { for b in 0..9999 { } }"] {
        assert!(common::compile(body, &Options::default()).err().unwrap()[0].message.contains("limit of"), "{body}");
    }
}

fn run_in(room: usize, body: &str) -> (VariantRun, Verdict) {
    let card = common::compile(body, &Options::default()).unwrap();
    let (mut runner, mut records) = (Runner::new(card.level, card.variants[0].clone(), room), Vec::new());
    while let Progress::Step(record) = runner.poll(Time::NEVER) {
        records.push(*record);
    }
    let verdict = records.last().unwrap().stop.as_ref().map_or(Verdict::Pass, |stop| stop.verdict);
    (runner.into_run(records), verdict)
}

#[test]
fn a_trace_may_fill_its_room_and_one_entry_more_is_inconclusive() {
    for body in ["repeat 9 { note \"x\" }", "line B -> A: ber 0.5\nwait 100ms"] {
        let len = run_in(TRACE_ENTRIES, body).0.trace.len();
        assert_eq!([len, len - 1].map(|room| run_in(room, body).1), [Verdict::Pass, Verdict::Inconclusive], "{body}");
    }
}

#[test]
fn a_long_wait_stops_at_the_entry_that_passes_the_limit() {
    let (run, verdict) = run_in(500, "line B -> A: ber 0.5\nwait 1h");
    assert_eq!((run.trace.len(), verdict), (501, Verdict::Inconclusive));
}
