//! What `level m3ua` does that the library's cards rely on, but would pass without.

use ss7lab_script::run::Run;
use ss7lab_view::{Options, Outcome, Verdict};

const SGP: &str = "config sgp\ngiven active";
const ASP: &str = "config asp";

fn outcome(stage: &str, lines: &str) -> Outcome {
    let text = format!("card x\nlevel m3ua\n{stage}\n{lines}");
    Run::of(&ss7lab_cards::compile(&text, &Options::default()).unwrap_or_else(|it| panic!("{text}: {it:?}"))).outcome
}

#[track_caller]
fn ends(verdict: Verdict, stage: &str, lines: &str) -> String {
    let outcome = outcome(stage, lines);
    assert_eq!(outcome.verdict, verdict, "{lines}: {:?}", outcome.reason);
    outcome.reason.unwrap_or_default()
}

fn refusal(lines: &str) -> (u32, String) {
    let errors = ss7lab_cards::compile(&format!("card x\nlevel m3ua\n{lines}"), &Options::default()).err().unwrap();
    (errors[0].line, errors[0].message.clone())
}

#[test]
fn an_error_that_no_line_expects_fails_the_card_but_news_does_not() {
    let then = "B -> A BEAT\nA -> B BEAT-ACK";
    ends(Verdict::Pass, SGP, &format!("B -> A DAUD apc=99\n{then}"));
    assert!(ends(Verdict::Fail, SGP, &format!("B -> A OTHER\n{then}")).contains("ERR"));
}

#[test]
fn a_list_counts_as_one_message_for_each_item() {
    let stage = "config sgp\nset B m3ua.rc=1 m3ua.si=3 m3ua.rc2=2 m3ua.si2=5\ngiven up";
    ends(Verdict::Pass, stage, "B -> A ASPAC\nA -> B ASPAC-ACK rc=1\nA -> B ASPAC-ACK rc=2");
    ends(Verdict::Fail, stage, "B -> A ASPAC rc=2\nA -> B ASPAC-ACK rc=1");
}

#[test]
fn follows_tells_what_came_before() {
    ends(Verdict::Pass, SGP, "B -> A ASPIA\nA -> B ASPIA-ACK\nA -> B NTFY follows=ASPIA-ACK");
    ends(Verdict::Fail, SGP, "B -> A ASPIA\nA -> B ASPIA-ACK\nA -> B NTFY follows=ASPAC-ACK");
}

#[test]
fn a_scripted_end_answers_heartbeats_unless_the_card_does() {
    let stage = "config asp\nset A m3ua.tbeat=1s\ngiven active";
    ends(Verdict::Pass, stage, "quiet A -> B for 10s\ncheck A 1-1 asp-state=active");
    ends(Verdict::Pass, stage, "A -> B BEAT\nA -> B ABORT");
}

#[test]
fn a_request_made_before_the_card_begins_can_be_expected_once() {
    ends(Verdict::Pass, "config asp\ngiven up", "A -> B ASPAC within 10ms");
    ends(Verdict::Fail, "config asp\ngiven up", "A -> B ASPAC x2 within 1s");
}

#[test]
fn a_repeated_request_breaks_no_quiet_unless_it_is_named() {
    ends(Verdict::Pass, ASP, "A -> B ASPUP\nquiet A -> B for 5s");
    ends(Verdict::Fail, ASP, "A -> B ASPUP\nquiet A -> B ASPUP for 5s");
}

#[test]
fn a_wrong_length_and_bare_octets_reach_the_far_end() {
    ends(Verdict::Pass, SGP, "B -> A BEAT length=99\nA -> B ERR code=protocol-error quotes=yes");
    ends(Verdict::Pass, SGP, "B -> A raw \"01 00 03 03 00 00 00 08\"\nA -> B BEAT-ACK data=none");
}

#[test]
fn a_message_with_no_association_is_inconclusive_and_says_why() {
    assert!(ends(Verdict::Inconclusive, SGP, "B -> A ABORT\nB -> A ASPUP").contains("is not established"));
    assert!(ends(Verdict::Inconclusive, "config sgp-2", "B -> C ASPUP").contains("no M3UA link joins them"));
}

#[test]
fn a_setting_that_names_a_point_follows_its_code() {
    let stage = "config sgp-3\nset D m3ua.serves=B\nset B mtp3.pc=77\ngiven active up=B";
    ends(Verdict::Pass, stage, "C -> A DATA dpc=77\nA -> D DATA");
    assert_eq!(refusal("set B m3ua.serves=Z"), (3, "unknown point `Z`".into()));
}

#[test]
fn a_wrong_declaration_is_found_on_its_own_line_after_a_configuration() {
    assert_eq!(refusal("config gateway\npoint E\nlinkset 4 A Z").0, 5);
}

/// The error that a setting of the user's draws, and its suggestion.
fn refusal_of_option(setting: &str) -> (String, String) {
    let options = Options { settings: vec![setting.into()], ..Options::default() };
    let error = ss7lab_cards::compile(&format!("card x\nlevel m3ua\n{SGP}"), &options).err().unwrap().remove(0);
    (error.message, error.suggestion.unwrap())
}

#[test]
fn an_option_that_is_mistyped_is_offered_the_settings_of_its_layer() {
    for setting in ["m3ua.routing-context=1", "m3au.routing-context=1"] {
        let (_, offer) = refusal_of_option(setting);
        assert!(offer.contains("m3ua.rc,") && !offer.contains("mtp2."), "{offer}");
    }
}

#[test]
fn an_option_out_of_range_is_told_the_range() {
    for setting in ["m3ua.rc=-1", "m3ua.rc=4294967296", "m3ua.rc=seven"] {
        assert_eq!(refusal_of_option(setting).1, "give a number from 0 to 4294967295, or none");
    }
    assert_eq!(refusal_of_option("m3ua.rc=nome").1, "did you mean `none`?");
}

#[test]
fn an_option_may_not_name_a_point_that_the_card_lacks() {
    assert_eq!(refusal_of_option("B.m3ua.serves=Z").0, "in `B.m3ua.serves=Z`: unknown point `Z`");
}
