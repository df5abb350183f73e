//! Several user parts at one point.

#[allow(dead_code, reason = "these cards name their own level")]
mod common;

use ss7lab_script::run::Run;
use ss7lab_view::{Diagnostic, Options, Outcome, Verdict};

fn run(level: &str, body: &str) -> Result<Outcome, Vec<Diagnostic>> {
    let text = format!("card test/1 \"Test\"\nlevel {level}\n{}", body.replace(';', "\n"));
    Ok(Run::of(&ss7lab_script::compile(&text, &Options::default(), &ss7lab_script::Standalone)?).outcome)
}

#[track_caller]
fn passes(level: &str, body: &str) {
    let outcome = run(level, body).unwrap();
    assert_eq!(outcome.verdict, Verdict::Pass, "{outcome:?}");
}

const CALL_AND_QUERY: &str = "
    role B stack
    B: tcap.answer op=7 result=\"IA5 '2001'\"
    A: dial 2001; A -> B IAM; B -> A ACM
    A: TC-INVOKE id=1 class=1 op=7; A: TC-BEGIN; A -> B BEGIN + invoke op=7
    B reports TC-BEGIN; B reports TC-INVOKE
    B -> A END + result-l id=1
    A reports TC-END; A reports TC-RESULT-L param=\"IA5 '2001'\"
    check A hears=ringing-tone transactions=0
    B: answer; B -> A ANC; check A speech=yes";

#[test]
fn a_call_and_a_dialogue_share_a_link() {
    passes("tup+tcap", CALL_AND_QUERY);
    passes("TCAP+tup", CALL_AND_QUERY);
}

#[test]
fn a_message_of_either_user_part_is_binding() {
    let outcome = run("tup+tcap", "A: TC-BEGIN; A: dial 2001; A -> B IAM").unwrap();
    assert_eq!(outcome.verdict, Verdict::Fail);
    assert!(outcome.reason.unwrap().contains("BEGIN"));
}

#[test]
fn level_3_discards_only_what_nobody_serves() {
    let three = "B -> A DATA si=3; B -> A DATA si=4; B -> A DATA si=5; wait 1s";
    passes("tup+tcap", &format!("{three}; check A discarded=1"));
    passes("tup", &format!("{three}; check A discarded=2"));
}

#[test]
fn stopping_one_user_part_leaves_the_other() {
    passes("tup+tcap", "A: stop-user si=3; B -> A BEGIN; A -> B UPU user=3; B -> A BLO cic=1; A -> B BLA cic=1");
}

#[test]
fn every_user_part_hears_of_a_pause() {
    let body = "role B stack; break 1-1; wait 5s; check A -> B subsystem=prohibited; A: dial 2001; wait 1s
        check A hears=congestion-tone";
    passes("tup+tcap", body);
}

#[test]
fn a_level_that_cannot_be_mixed_says_why() {
    let mistakes = [
        ("tcap+omap", "`tcap` and `omap` both serve service indicator 3"),
        ("tup+3", "level 3 is no user part"),
        ("tup+tup", "`tup` is named twice"),
        ("tup+tcpa", "unknown level `tcpa`"),
        ("tup + tcap", "ends too soon"),
    ];
    for (level, message) in mistakes {
        let errors = run(level, "wait 1s").unwrap_err();
        assert!(errors[0].line == 2 && errors[0].message.contains(message), "{level}: {errors:?}");
    }
}

#[test]
fn a_mistake_with_a_shared_word_names_its_twin() {
    let errors = run("tup+tcap", "B -> A SST ssn=5").unwrap_err();
    assert!(errors[0].suggestion.as_ref().unwrap().contains("`tcap.SST`"), "{errors:?}");
}

#[test]
fn any_word_may_have_the_name_of_its_user_part() {
    let body = "A: tup.dial 2001; A -> B tup.IAM|tup.IAI; A: isup.dial 2001; A -> B isup.IAM; B -> A isup.REL
        A -> B isup.RLC; check A tup.busy=1 isup.busy=0";
    passes("tup+isup", body);
    assert!(run("tup+isup", "B -> A tup.REL").unwrap_err()[0].message.contains("unknown message `tup.REL`"));
}

#[test]
fn a_misspelt_level_is_not_taken_for_one_already_named() {
    assert_eq!(run("tup+tcp", "wait 1s").unwrap_err()[0].suggestion.as_deref(), Some("did you mean `tcap`?"));
}

#[test]
fn a_message_with_no_route_says_so() {
    let body = "point A; point B; point C; linkset 1 A B; linkset 2 A C; B -> C BEGIN";
    let reason = run("tup+tcap", body).unwrap().reason.unwrap();
    assert!(reason.ends_with("it never left, and B has no route to C"), "{reason}");
}
