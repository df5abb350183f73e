//! What each statement means.

mod common;

use ss7lab_script::run::Run;
use ss7lab_sim::trace::Event;
use ss7lab_view::{Options, Outcome, Verdict};

/// `;` stands for a new line.
fn run_with(body: &str, roles: &[&str], settings: &[&str]) -> Outcome {
    let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
    let options = Options { roles: owned(roles), settings: owned(settings), ..Options::default() };
    Run::of(&common::compile(&body.replace(';', "\n"), &options).unwrap()).outcome
}

fn run(body: &str) -> Outcome {
    run_with(body, &[], &[])
}

#[track_caller]
fn passes(body: &str) {
    let outcome = run(body);
    assert_eq!(outcome.verdict, Verdict::Pass, "{outcome:?}");
}

#[track_caller]
fn fails(body: &str, line: u32, reason: &str) {
    let outcome = run(body);
    assert_eq!((outcome.verdict, outcome.line), (Verdict::Fail, Some(line)), "{outcome:?}");
    assert!(outcome.reason.as_ref().unwrap().contains(reason), "{outcome:?}");
}

const ALIGN: &str = "A: start; A -> B SIO; B -> A SIO; A -> B SIN; B -> A SIN;";

#[test]
fn a_window_is_measured_from_the_step_before_and_a_note_is_no_step() {
    let outcome =
        run(&format!("{ALIGN} note \"proving\"; A -> B FISU after 7.5s..9.5s as T4; A -> B SIOS after 40s..50s as T1"));
    let measured: Vec<_> = outcome.measured.iter().map(|it| (it.name.as_str(), (it.value * 100.0).round())).collect();
    assert_eq!((outcome.verdict, measured), (Verdict::Pass, vec![("T4", 820.0), ("T1", 4500.0)]));
}

#[test]
fn a_missed_window_says_when_the_unit_came() {
    fails("set A mtp2.t2=4s; A: start; A -> B SIO; A -> B SIOS after 5s..150s as T2", 6, "too early");
    fails("set A mtp2.t2=7s; A: start; A -> B SIO; A -> B SIOS after 5s..6s as T2", 6, "too late");
    fails("A -> B SIO within 1s", 3, "only more SIOS");
}

#[test]
fn the_first_new_unit_must_match() {
    fails(&format!("{ALIGN} A -> B SIOS"), 8, "but it sent FISU");
    fails("given in-service; A: send-msu; A -> B MSU fsn=1", 5, "MSU fsn=0");
    passes(&format!("{ALIGN} A -> B SIOS eventually"));
}

#[test]
fn what_arrives_during_a_wait_is_matched_in_order() {
    passes("A: start; wait 30s; A -> B SIO; A -> B SIOS after 19s..21s");
    fails("A: start; wait 30s; A -> B SIOS", 5, "but it sent SIO");
}

#[test]
fn fill_after_an_msu_is_skipped_or_matched_as_the_line_asks() {
    passes("given in-service; A: send-msu x2 every=50ms; A -> B MSU fsn=0; A -> B MSU fsn=1; A -> B FISU fsn=1");
    passes("given in-service; A: congest; A -> B SIB; A -> B FISU; A -> B SIB; A -> B SIB after 80ms..120ms");
}

#[test]
fn quiet_fails_at_anything_new() {
    passes("given in-service; quiet A -> B for 1min");
    fails("given in-service; B -> A MSU; quiet A -> B for 1s", 5, "FISU after");
    passes("given in-service; B -> A MSU; quiet A -> B SIOS for 1s");
}

#[test]
fn a_script_acknowledges_only_when_told() {
    passes("given in-service; A: send-msu x3; wait 100ms; check A rtb=3");
    passes("given in-service; B: auto-ack; A: send-msu x300 len=272; wait 20s; check A rtb=0 state=in-service");
}

#[test]
fn a_sequence_field_stays_set_unless_the_unit_is_counted() {
    passes("given in-service; B -> A FISU bsn=5 once; wait 1s; check A state=in-service");
    passes("given in-service; B -> A FISU bsn=5; wait 1s; check A state=out-of-service");
    passes("given in-service; B -> A MSU x3; B -> A MSU; wait 10ms; check A delivered=4");
}

#[test]
fn raw_octets_and_bits_reach_the_stack() {
    passes("given in-service; B -> A raw \"ff ff 01 00\"; A -> B SIOS within 10ms");
    passes(
        "given in-service; B -> A bits \"1111 1111\"; check A octet-counting=yes; wait 5ms; check A octet-counting=no",
    );
    passes("given in-service; B -> A MSU li=5 len=20 once; check A errors=1 delivered=0");
}

#[test]
fn a_change_of_delay_breaks_nothing() {
    passes(
        "given in-service; B: auto-ack; line A -> B: delay 270ms; A: send-msu; A -> B MSU after 270ms..275ms;\
         line B -> A: delay 270ms; wait 1s; line B -> A: delay 1ms; line A -> B: clean; wait 1s;\
         check A state=in-service errors=0 rtb=0",
    );
}

#[test]
fn loops_captures_and_counting_fields() {
    passes(
        "given in-service; for n in 0..2 { A: send-msu; A -> B MSU fsn=$n }; repeat 2 { B -> A MSU }; \
         check A delivered=2",
    );
    passes(
        "given in-service; A: send-msu x5; A -> B MSU fsn=0+ x4; A -> B MSU fsn=?f; B -> A FISU bsn=$f; check A rtb=0",
    );
    fails("given in-service; A: send-msu x2; A -> B MSU fsn=!0", 5, "fsn=!0");
}

#[test]
fn either_follows_what_happens() {
    let card = "A -> B SIO; B -> A SIO; either { A -> B SIN; check A rtb=9 } or { note \"x\"; A -> B SIE }";
    passes(&format!("A: set-emergency; A: start; {card}"));
    fails(&format!("A: start; {card}"), 7, "rtb=9");
    fails("A: start; either { A -> B SIN } or { A -> B SIE }", 4, "but it sent SIO");
}

#[test]
fn maybe_is_taken_only_if_it_happens() {
    passes(&format!("{ALIGN} maybe {{ A -> B FISU }}; A -> B SIOS"));
    passes(&format!("{ALIGN} maybe {{ A -> B SIPO; check A rtb=9 }}; A -> B FISU after 7.5s..9.5s"));
    passes("A: start; A -> B SIO; B -> A SIO; A -> B SIN; maybe { A -> B SIE }; B -> A SIN; A -> B FISU");
}

#[test]
fn together_takes_any_order() {
    passes("given in-service; A: send-msu x2; together { A -> B MSU fsn=1; A -> B MSU fsn=0 }");
    fails("given in-service; A: send-msu x2; together { A -> B MSU fsn=1; A -> B MSU fsn=2 }", 5, "MSU fsn=0");
}

#[test]
fn each_variant_starts_afresh_and_shares_the_lines_around_it() {
    let card = "given in-service; B -> A MSU; variant \"one\" { B -> A MSU }; \
        variant \"two\" { B -> A MSU x2 }; check A delivered=2";
    let outcome = run(card);
    assert_eq!((outcome.verdict, outcome.variant.as_deref()), (Verdict::Fail, Some("two")));
    assert!(outcome.reason.unwrap().ends_with("delivered=3"));
}

#[test]
fn roles_decide_what_a_line_means() {
    let scripted = run_with("A -> B SIO; B -> A SIPO after 1s..3s as T; check A state=proving", &["A=script"], &[]);
    assert_eq!((scripted.verdict, scripted.skipped, scripted.measured[0].value.round()), (Verdict::Pass, vec![5], 2.0));
    assert_eq!(run_with("B -> A FISU fcs=bad", &["b=STACK"], &[]).verdict, Verdict::NotApplicable);
    assert_eq!(run("role A script; role B stack; B: start; B -> A SIO").verdict, Verdict::Pass);
}

#[test]
fn a_starting_state_out_of_reach_is_inconclusive() {
    let outcome = run("set A mtp2.t4n=1h; given in-service; A -> B FISU");
    assert_eq!((outcome.verdict, outcome.line), (Verdict::Inconclusive, Some(4)));
}

#[test]
fn an_option_overrides_the_card_except_for_timers_at_another_rate() {
    let card = format!(
        "set A mtp2.t4n=1s; {ALIGN} variant a {{ A -> B FISU as fast }}; variant b {{ rate 4.8k; \
         set A mtp2.t4n=105s; A -> B FISU as slow }}"
    );
    let measured: Vec<_> =
        run_with(&card, &[], &["A.mtp2.t4n=9s"]).measured.iter().map(|it| it.value.round()).collect();
    assert_eq!(measured, [9.0, 105.0]);
}

#[test]
fn a_unit_takes_its_true_time_at_each_rate() {
    // An MSU of 278 octets and a flag, with no more than a few zeros inserted.
    for (rate, millis) in [("64", 34.9), ("56kbit/s", 39.9), ("4800", 465.0)] {
        let outcome = run(&format!("rate {rate}; given in-service; B -> A FISU; B -> A MSU len=272 as time"));
        assert!((outcome.measured[0].value * 1000.0 / millis - 1.0).abs() < 0.005, "{rate}: {outcome:?}");
    }
}

#[test]
fn a_runaway_card_ends_at_a_named_limit() {
    let outcome = run("given in-service; wait 1000h");
    assert_eq!(outcome.verdict, Verdict::Inconclusive);
    assert!(outcome.reason.unwrap().contains("limit of 1440min"));
}

/// As [`run`], at another level.
fn run_at(level: &str, body: &str) -> Outcome {
    let text = format!("card test/1;level {level};{body}").replace(';', "\n");
    Run::of(&ss7lab_script::compile(&text, &Options::default(), &ss7lab_script::Standalone).unwrap()).outcome
}

#[test]
fn a_reading_is_not_taken_for_the_report_of_the_same_name() {
    for check in ["check refused=7", "check A -> B refused=7"] {
        assert_eq!(run_at("tcap", check).verdict, Verdict::Fail, "{check}");
    }
    assert_eq!(run_at("tcap", "B reports refused").skipped, [3]);
}

#[test]
fn a_kept_value_is_held_to_its_parameter_and_the_ladder_says_so() {
    for (level, body, remark) in [
        (
            "2",
            "check A rtb=?zero; B -> A SIOS flags=$zero once",
            "flags=$zero is 0, and must be a number from 1 to 1000: 1 is used",
        ),
        ("2", "B -> A SIOS once; check A state=?state; B -> A FISU bsn=$state", "to 127: it is left out"),
        ("3", "check A held=?zero; A: select 1s number=$zero; check A 3.3=0", ": 1 is used"),
        ("3", "point A; point B; linkset 1 A B; check A -> B via=?points; break $points", ": none is used"),
        ("tup", "B -> A IAI cug=4000000000 cug=?big; start-traffic rate=$big; wait 1ms", ": 10000 is used"),
        ("tup", "B -> A IAI cug=4101 cug=?big; B -> A BLO cic=$big; A -> B BLA cic=5 eventually", ": 5 is used"),
        ("tcap", "check A pending=?zero; B -> A BEGIN context=1.2.3 version=$zero", ": 1 is used"),
        ("tcap", "check A pending=?zero; B -> A BEGIN + invoke id=1 param=$zero", ": it is left out"),
    ] {
        let text = format!("card test/1;level {level};{body}").replace(';', "\n");
        let run = Run::of(&ss7lab_script::compile(&text, &Options::default(), &ss7lab_script::Standalone).unwrap());
        assert_eq!(run.outcome.verdict, Verdict::Pass, "{body}: {:?}", run.outcome);
        let rows = run.variants[0].trace.entries().iter().filter_map(|entry| match &entry.event {
            Event::Report { text, aside: false, .. } => Some(&**text),
            _ => None,
        });
        let rows = Vec::from_iter(rows);
        assert!(rows.iter().any(|row| row.ends_with(remark)), "{body}: {rows:?}");
    }
}

#[test]
fn lines_take_kept_messages_oldest_first_however_many_lie_between() {
    let send = |fields| format!("A: MTP-TRANSFER dpc=B {fields};");
    let (noise, marked) =
        (format!("repeat 40 {{ {} }};", send("si=5")), ["si=6 sls=1", "si=6 sls=0"].map(send).join(""));
    let kept = format!("{noise}{marked}{noise}{} A -> B DATA si=7;", send("si=7"));
    for (lines, verdict) in [
        (
            "A -> B DATA si=6 sls=?first; A -> B DATA si=!5 sls=!$first; maybe { A -> B DATA si=6; check A held=9 }",
            Verdict::Pass,
        ),
        ("together { A -> B DATA si=6 sls=0; A -> B DATA si=6 }; A -> B DATA si=5 x80", Verdict::Pass),
        ("A -> B DATA si=6; A -> B DATA si=6 sls=1 within 1s", Verdict::Fail),
        ("A -> B DATA si=5 x81 within 1s", Verdict::Fail),
    ] {
        assert_eq!(run_at("3", &format!("{kept}{lines}")).verdict, verdict, "{lines}");
    }
}

#[test]
fn a_rising_value_goes_round_within_its_range() {
    let card = common::compile("B -> A SIOS flags=1000+ x2", &Options::default()).unwrap();
    let from_one =
        common::compile("together { B -> A SIOS flags=1000 once\nB -> A SIOS flags=1 once }", &Options::default());
    assert_eq!(Run::of(&card).outcome.virtual_seconds, Run::of(&from_one.unwrap()).outcome.virtual_seconds);
    passes("given in-service; B: auto-ack; A: send-msu x130; A -> B MSU fsn=0+ x130");
}

#[test]
fn a_card_from_a_word_processor_means_the_same() {
    passes(
        "\u{feff}GIVEN\u{a0}In–Service\r\nnote “it’s \\\"fine\\\"”;\ta: SEND-MSU ×2; \
         a→b msu FSN=0x0 within 20 ms; A->B MSU after 1 ms .. 5 ms # ok",
    );
}

#[test]
fn a_bad_unit_is_not_said_to_count_once_the_proving_period_is_spoilt() {
    let text = format!("{ALIGN} wait 1s; B -> A SIN fcs=bad x6; wait 1s").replace(';', "\n");
    let run = Run::of(&common::compile(&text, &Options::default()).unwrap());
    let (trace, topology) = (&run.variants[0].trace, &run.variants[0].variant.setup.topology);
    let said = |words: &str| {
        let sentences = trace.entries().iter().filter_map(|entry| match &entry.event {
            ss7lab_sim::trace::Event::Reason { reason, .. } => Some(reason.explain(&topology.names_at(0)).sentence),
            _ => None,
        });
        sentences.filter(|sentence| sentence.contains(words)).count()
    };
    assert_eq!([said("monitor rises to"), said("is not counted")], [4, 2]);
}
