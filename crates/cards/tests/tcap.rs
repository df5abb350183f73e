//! What the library's TCAP cards leave open: each option really changes what the stack does.

use ss7lab_script::run::Run;
use ss7lab_view::{Options, Verdict};

fn verdict(settings: &str, steps: &str) -> Verdict {
    let options = Options { settings: settings.split_whitespace().map(Into::into).collect(), ..Options::default() };
    let text = format!("card test/option \"Option\"\nlevel tcap\n{steps}");
    let card = ss7lab_cards::compile(&text, &options).unwrap_or_else(|errors| panic!("{errors:#?}\n{text}"));
    Run::of(&card).outcome.verdict
}

#[track_caller]
fn holds_only_with(settings: &str, steps: &str) {
    assert_eq!([verdict(settings, steps), verdict("", steps)], [Verdict::Pass, Verdict::Fail]);
}

const INVOKED: &str = "A: TC-INVOKE id=1 timeout=2s\nA: TC-BEGIN\nA -> B BEGIN\n";

#[test]
fn transaction_ids_have_the_size_and_the_start_that_are_set() {
    let twice = |first, second| {
        format!("A: TC-BEGIN\nA -> B BEGIN otid={first}\nA: TC-BEGIN dialogue=2\nA -> B BEGIN otid={second}")
    };
    holds_only_with("tcap.id-octets=3", &twice("010001", "010002"));
    holds_only_with("tcap.id-octets=1 tcap.first-id=255", &twice("ff", "00"));
}

#[test]
fn one_octet_of_id_has_room_for_256_transactions() {
    let steps = "B -> A BEGIN x257\nA -> B ABORT cause=resource-limitation\ncheck A transactions=256";
    holds_only_with("tcap.id-octets=1", steps);
}

#[test]
fn a_late_reply_can_be_discarded_and_its_neighbours_are_still_judged() {
    let steps = "A reports TC-L-CANCEL\nB -> A CONTINUE + result-l id=1 + result-l id=2\nA reports TC-CONTINUE
        A reports TC-L-REJECT id=2\nA: TC-INVOKE id=1\nA: TC-CONTINUE\nA -> B CONTINUE + reject id=2 + invoke id=1
        B -> A END + result-l id=1\nA reports TC-END\nA reports TC-RESULT-L id=1";
    holds_only_with("tcap.discard-late=yes", &format!("{INVOKED}{steps}"));
}

#[test]
fn a_general_problem_frees_or_keeps_the_invocation() {
    let rejected = "B -> A CONTINUE + reject id=1 problem=mistyped-component\nA reports TC-R-REJECT eventually";
    holds_only_with("tcap.general-reject=keeps", &format!("{INVOKED}{rejected}\ncheck A invocations=1"));
    let replied = "B -> A CONTINUE + invoke id=1\nA reports TC-INVOKE eventually\nA: TC-RESULT-L\nA: TC-CONTINUE";
    holds_only_with("tcap.general-reject=frees", &format!("{INVOKED}{replied}\n{rejected}\ncheck A invocations=0"));
}

#[test]
fn the_other_options_of_tcap_show_on_the_line() {
    let steps = "B -> A BEGIN + result-l id=9\nA reports TC-BEGIN\nA: TC-INVOKE\nA: TC-CONTINUE";
    holds_only_with("tcap.rejects-last=yes", &format!("{steps}\nA -> B CONTINUE + invoke + reject"));
    holds_only_with("tcap.salvage-ids=no", "B -> A BEGIN length=99\nquiet A -> B for 1s");
    let steps = "B -> A BEGIN + raw \"[5] { INTEGER 1 }\"\nA reports TC-BEGIN\nA: TC-END\nA -> B END + reject id=none";
    holds_only_with("tcap.salvage-ids=no", steps);
    holds_only_with("tcap.gives-up=no", "A: TC-BEGIN\nA -> B BEGIN\nwait 11min\nB -> A CONTINUE\nquiet A -> B for 1s");
}

#[test]
fn the_options_of_sccp_show_on_the_line() {
    let sent = "A: N-UNITDATA data=\"00\"\nA -> B UDT";
    holds_only_with("sccp.sls-step=7", &format!("{sent} sls=0\n{sent} sls=7"));
    holds_only_with("sccp.point-codes=no", &format!("{sent} calling-pc=none"));
    holds_only_with("sccp.heed-upu=no", &format!("B: stop-user si=3\n{sent}\nwait 1s\n{sent}"));
}

#[test]
fn each_point_is_addressed_at_its_own_subsystem() {
    let steps = "A: TC-BEGIN\nA -> B BEGIN ssn=241 calling-ssn=146\nB -> A BEGIN\nA reports TC-BEGIN at=146
        B -> A SST\nA -> B SSA ssn=146";
    holds_only_with("A.sccp.ssn=146", steps);
}

#[test]
fn any_component_can_be_expected_by_its_octets() {
    let expecting = |parts| format!("repeat 3 {{\nA: TC-INVOKE op=5\n}}\nA: TC-BEGIN\nA -> B BEGIN {parts}");
    let cases = [
        ("+ invoke + raw \"a1 06 02 01 02 02 01 05\" + invoke id=3", Verdict::Pass),
        ("+ raw \"[1] { INTEGER 1, INTEGER 5 }\" + invoke + raw \"[1] { INTEGER 3, INTEGER 5 }\"", Verdict::Pass),
        ("+ invoke + raw \"a1 06 02 01 02 02 01 06\" + invoke", Verdict::Fail),
        ("+ invoke + raw \"a1 03 02 01 02\" + invoke", Verdict::NotApplicable),
    ];
    for (parts, expected) in cases {
        assert_eq!(verdict("", &expecting(parts)), expected, "{parts}");
    }
}
