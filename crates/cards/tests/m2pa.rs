//! M2PA beyond its cards: its options, its association, its scripted end, and its place under level 3.

use rayon::prelude::*;
use ss7lab_cards::Entry;
use ss7lab_script::run::Run;
use ss7lab_view::{Options, Outcome, Verdict};

fn judge(text: &str, options: &Options) -> Outcome {
    Run::of(&ss7lab_cards::compile(text, options).unwrap()).outcome
}

fn with(settings: &str) -> Options {
    Options { settings: settings.split_whitespace().map(String::from).collect(), ..Options::default() }
}

/// `;` stands for a new line.
fn card(level: &str, body: &str) -> String {
    format!("card test\nlevel {level}\n{}", body.replace(';', "\n"))
}

#[track_caller]
fn passes(level: &str, body: &str) {
    let outcome = judge(&card(level, body), &Options::default());
    assert_eq!(outcome.verdict, Verdict::Pass, "{outcome:?}");
}

#[test]
fn each_option_shows_on_the_line_or_in_a_reading() {
    let align = "A: start; A -> B ALN; B -> A ALN";
    for (setting, body) in [
        ("proving=no", &*format!("{align}; A -> B RDY within 10ms")),
        ("proving-interval=50ms", &format!("{align}; B -> A PN; A -> B PN x20 within 1s")),
        ("filler=60", &format!("{align}; A -> B PN filler=60 length=80")),
        ("repeat=400ms", "A: start; A -> B ALN x3 within 1s"),
        ("repeat=400ms", "given in-service; A: congest; A -> B BUSY x3 within 1s; A: set-lpo; A -> B PO x3 within 1s"),
        ("remember-alignment=no", "B -> A ALN; A: start; A -> B ALN; A -> B OOS"),
        ("n1=200", "given in-service; A: send-msu x200; A -> B DATA fsn=0+ x200 within 1s"),
        ("ack-delay=100ms", "given in-service; B -> A DATA x3; A -> B ACK bsn=2 after 95ms..105ms"),
        ("abnormal-bsn-fails=no", "given in-service; B -> A ACK bsn=9 x2; quiet A -> B for 5s"),
        ("abnormal-bsn-discards=yes", "given in-service; B -> A DATA bsn=9; quiet A -> B for 5s"),
        ("accept-when-busy=yes", "given in-service; A: congest; B -> A DATA; check A delivered=1"),
        ("send-in-outage=no", "given in-service; A: set-lpo; A: send-msu; quiet A -> B DATA for 1s"),
        ("outage-stops-link=yes", "given in-service; A: set-lpo; A -> B OOS"),
        (
            "flush-after=500ms",
            "given in-service; A: set-lpo; B -> A DATA; wait 700ms; A: clear-lpo; check A delivered=0",
        ),
        ("reassociate-after=5s", "B -> A ABORT; A -> B OOS after 5s..5.1s"),
    ] {
        let verdicts = [&format!("m2pa.{setting}"), ""].map(|it| judge(&card("m2pa", body), &with(it)).verdict);
        assert_eq!(verdicts, [Verdict::Pass, Verdict::Fail], "{setting}: {body}");
    }
}

#[test]
fn every_end_of_the_association_fails_the_link_and_it_can_be_aligned_again() {
    for ending in [
        "B -> A ABORT",
        "B -> A SHUTDOWN",
        "B -> A RESTART",
        "A: abort-association; A -> B ABORT",
        "line A -> B: break; wait 1s; check A association=associating; line A -> B: restore",
    ] {
        passes(
            "m2pa",
            &format!(
                "given in-service; {ending}; A reports out-of-service; A -> B OOS; B -> A OOS; A: start; A -> B ALN;\
                 B -> A PE; B -> A PE; A -> B PN; A -> B RDY; B -> A DATA; A -> B ACK bsn=0"
            ),
        );
    }
}

#[test]
fn a_start_with_no_association_waits_for_one_until_t2() {
    let started = "given power-off; A: power-on; A: start";
    passes("m2pa", &format!("{started}; wait 3s; B: power-on; A -> B OOS; A -> B ALN"));
    passes("m2pa", &format!("{started}; A reports out-of-service after 19s..21s"));
}

#[test]
fn an_outage_that_is_over_before_the_far_end_has_proved_is_still_settled() {
    passes(
        "m2pa",
        "A: start; A -> B ALN; B -> A PN x2; B -> A PO; B -> A PR; A -> B PN; A -> B RDY stream=0;\
         A reports remote-outage; A -> B RDY stream=1; A reports remote-recovered; check A state=in-service",
    );
}

#[test]
fn a_script_can_get_any_field_wrong() {
    for wrong in ["version=2", "class=1", "type=0", "length=19", "length=21"] {
        passes("m2pa", &format!("given in-service; B -> A OOS {wrong} once; quiet A -> B for 1s"));
    }
    for harmless in ["spare=255", "stream=7", "fsn=5 bsn=6"] {
        passes("m2pa", &format!("given in-service; B -> A OOS {harmless}; A -> B OOS within 1s"));
    }
}

#[test]
fn under_level_3_data_leaves_at_the_rate_of_the_link_and_is_measured() {
    // 100 octets with the SIO, so that 64 kbit/s is 80 messages a second.
    let load = |rate| format!("set line.carrier=m2pa; start-traffic from=A to=B rate={rate} len=99; wait 10s");
    let one_link = "point A; point B; linkset 1 A B";
    passes("3", &format!("{one_link}; {}; quiet A reports congestion for 5s; check A 3.3=1040..1060", load(70)));
    passes("3", &format!("{one_link}; {}; A reports congestion; check A 3.3=795..805", load(160)));
}

fn suite() -> Vec<Entry> {
    ss7lab_cards::SUITES.iter().find(|suite| suite.id == "m2pa").unwrap().cards()
}

#[track_caller]
fn for_every_card(complaint: impl Fn(&Entry) -> Option<String> + Sync) {
    let complaints: Vec<_> =
        suite().par_iter().filter_map(|card| Some(format!("{}: {}", card.id, complaint(card)?))).collect();
    assert!(complaints.is_empty(), "\n{}", complaints.join("\n"));
}

#[test]
fn the_suite_has_the_cards_of_q781_that_apply() {
    let is_left_out = |number: &[usize]| {
        matches!(number, [3, 2 | 4 | 6 | 8] | [5, 1 | 2 | 4 | 5] | [6 | 7 | 9, _] | [8, 2 | 6 | 7 | 8])
    };
    let printed = ss7lab_cards::SUITES.iter().find(|suite| suite.id == "q781").unwrap().cards();
    let expected = Vec::from_iter(printed.into_iter().map(|card| card.number).filter(|it| !is_left_out(it)));
    assert_eq!((Vec::from_iter(suite().into_iter().map(|card| card.number)), 63), (expected.clone(), expected.len()));
}

/// RFC 4165 allows each only under a level 2 other than Q.703, and too many cards need the other way for it to be
/// among the legal differences.
#[test]
fn a_point_with_no_proving_or_no_outage_fails_no_card() {
    for (setting, need) in
        [("m2pa.proving=no", "m2pa.proving=yes"), ("m2pa.outage-stops-link=yes", "m2pa.outage-stops")]
    {
        for_every_card(|card| {
            let is_unfit = card.text.contains(&format!("\nneeds {need}"));
            let outcome = judge(card.text, &with(setting));
            (outcome.verdict != if is_unfit { Verdict::NotApplicable } else { Verdict::Pass })
                .then(|| format!("{outcome:?}"))
        });
    }
}

#[test]
fn the_cards_play_with_a_scripted() {
    for roles in [&["A=script"][..], &["A=script", "B=stack"]] {
        let options = Options { roles: roles.iter().map(|it| it.to_string()).collect(), ..Options::default() };
        for_every_card(|card| {
            let outcome = judge(card.text, &options);
            let is_unfit = roles.len() > 1 && outcome.verdict == Verdict::NotApplicable;
            (outcome.verdict != Verdict::Pass && !is_unfit).then(|| format!("{outcome:?}"))
        });
    }
}

#[test]
fn the_cards_pass_and_catch_their_defects_on_slow_and_long_lines() {
    for line in ["line.rate=4.8", "line.delay=270ms"] {
        for_every_card(|card| {
            let outcome = judge(card.text, &with(line));
            if outcome.verdict != Verdict::Pass {
                return Some(format!("with {line}: {outcome:?}"));
            }
            let blind = with(&format!("{line} equipment.readings=none equipment.indications=none"));
            let is_missed = |name: &String| {
                judge(card.text, &Options { defect: Some(name.clone()), ..blind.clone() }).verdict != Verdict::Fail
            };
            let catches = ss7lab_script::heading(card.text).unwrap().catches;
            catches.into_iter().find(is_missed).map(|name| format!("with {line}, it misses {name}"))
        });
    }
}
