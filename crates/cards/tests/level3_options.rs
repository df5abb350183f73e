//! Level 3 where it may differ: its options, its two restarts, and requests that come late or twice.

use ss7lab_script::run::Run;
use ss7lab_view::{Options, Outcome, Verdict};

/// `;` stands for a new line.
#[track_caller]
fn passes(body: &str) {
    let text = format!("card test\nlevel 3\n{}", body.replace(';', "\n"));
    let outcome = Run::of(&ss7lab_cards::compile(&text, &Options::default()).unwrap()).outcome;
    assert_eq!(outcome.verdict, Verdict::Pass, "{outcome:?}\n{text}");
}

fn judge(id: &str, settings: &str, defect: Option<&str>) -> Outcome {
    let settings = settings.split_whitespace().map(Into::into).collect();
    let options = Options { settings, defect: defect.map(Into::into), ..Options::default() };
    Run::of(&ss7lab_cards::compile(ss7lab_cards::find(id).unwrap(), &options).unwrap()).outcome
}

#[test]
fn each_way_of_sharing_gives_an_sls_its_own_link() {
    for (sharing, sls, link) in
        [("low-bits", 1, "3-1"), ("high-bits", 1, "2-1"), ("split", 1, "2-2"), ("uneven", 15, "2-1")]
    {
        passes(&format!(
            "config B; set A mtp3.sharing={sharing}; A: MTP-TRANSFER dpc=E sls={sls}; A -> E {link} DATA within 1s"
        ));
    }
}

#[test]
fn a_failed_links_share_may_go_to_one_link_and_come_back_as_another() {
    passes("set A mtp3.sharing=next-link; start-traffic; wait 1s; break 1-1; wait 3s; check A -> B spread=4 moves=4");
    passes(
        "set A mtp3.sharing=dealt; start-traffic; wait 1s; break 1-1; wait 3s; check A -> B moves=4; restore 1-1; \
         wait 30s;\
         check A -> B links=1-X spread=0 moves=8; stop-traffic; wait 1s; check traffic=intact",
    );
}

#[test]
fn a_point_with_no_sharing_between_linksets_takes_its_routes_in_turn() {
    passes(
        "config B; set A mtp3.linkset-sharing=no; start-traffic; wait 1s; check A -> D used=1-X via=D;\
         check A -> E used=2-X via=B; break 2-X; wait 4s; check A -> E links=3-X via=C; restore 2-X; wait 30s;\
         check A -> E links=2-X via=B",
    );
}

#[test]
fn management_messages_take_the_chosen_link() {
    for (choice, link) in [("by-code", "1-2"), ("first", "1-1"), ("last", "1-4"), ("arrival", "1-3")] {
        passes(&format!("set A mtp3.management-link={choice}; B -> A 1-3 LUN slc=1-2; A -> B {link} LUA within 1s"));
    }
}

#[test]
fn a_changeback_code_in_use_is_passed_over() {
    passes(
        "set A mtp3.changeback-code=255 mtp3.changeback-step=0; given in-service down=1-1; A: activate 1-1;\
         A -> B CBD code=255; A -> B CBD code=0 within 100ms",
    );
}

#[test]
fn the_link_test_has_the_chosen_pattern_and_times() {
    let test = "given in-service down=1-1; A: activate 1-1; A -> B 1-1 SLTM pattern=\"ff ff\"; B -> A 1-1 SLTA;";
    let set = "set A mtp3.slt-pattern=ones mtp3.slt-length=2";
    passes(&format!("{set} mtp3.slt-phase=5s; {test} A -> B 1-1 SLTM after 4.9s..5.1s"));
    passes(&format!("{set} mtp3.slt-periodic=no; {test} quiet A -> B SLTM for 3min"));
}

#[test]
fn a_scripted_point_takes_back_what_the_card_has_finished_with() {
    passes(
        "given in-service down=1-1; A: activate 1-1; A -> B 1-1 SLTM; B -> A 1-1 SLTA; B -> A 1-1 SLTM;\
         together {; quiet A reports link-unavailable for 3min; quiet B reports link-unavailable for 3min; }",
    );
    passes(
        "given in-service down=1-1; A: activate 1-1; A -> B CBD code=?c; wait 100ms; B -> A CBA code=$c;\
         quiet A reports changeback-unanswered for 3s",
    );
}

#[test]
fn a_late_or_repeated_request_draws_its_answer_and_nothing_more() {
    passes(
        "A: inhibit 1-1; wait 5s; B -> A 1-2 ECO slc=1-1; A -> B ECA slc=1-1 within 1s; check A 1-1 state=inhibited",
    );
    // T23 runs on from the first LIN.
    passes(
        "B -> A LIN slc=1-1; A -> B 1-1 LIA; wait 3min; B -> A LIN slc=1-1; A -> B 1-1 LIA; A -> B LRT after 59s..61s",
    );
    passes("set A mtp3.management-link=last; B -> A LLT slc=1-2; A -> B 1-2 LFU within 1s");
}

#[test]
fn a_link_that_only_the_far_end_had_in_use_is_changed_over_without_loss() {
    assert_eq!(judge("q782/12.3", "line.delay=270ms", None).verdict, Verdict::Pass);
}

#[test]
fn in_1996_only_a_lasting_isolation_brings_a_restart() {
    let outage = |time| format!("set mtp3.edition=1996; A: set-lpo 1-X; wait {time}; A: clear-lpo 1-X;");
    passes(&format!("{} quiet A -> B TRA for 5s; check A -> C accessible=yes", outage("300ms")));
    passes(&format!("{} A -> B TRA within 5s", outage("3s")));
}

#[test]
fn in_1996_a_restarting_point_carries_nothing() {
    passes(
        "set mtp3.edition=1996; given in-service down=1-X; B: withhold TRA; A: activate 1-1; wait 5s;\
         check A restarting=yes; check A -> B accessible=no; B -> A CBD slc=1-1; quiet A -> B for 1s; \
         check A discarded=1",
    );
}

#[test]
fn the_restart_cards_catch_their_defects_in_1996_too() {
    let edition = "A.mtp3.edition=1996 equipment.readings=none equipment.indications=none";
    for (card, defects) in [
        ("10.1.1", "ignores-tra mtp3-t21-too-short never-sends-tra"),
        ("10.1.2", "restarts-at-every-link changes-back-at-once"),
        ("10.2.1", "never-sends-tra ignores-tra mtp3-t21-too-short"),
        ("10.2.2", "restarts-at-every-link changes-back-at-once"),
        ("10.3", "ignores-tfa"),
        ("10.4", "never-sends-tfp"),
        ("10.5", "ignores-tra never-sends-tra"),
        ("10.6", "never-sends-tra never-sends-tfp"),
        ("10.7.1", "stray-tra-fails-link ignores-tra mtp3-t19-too-short"),
        ("10.7.2", "ignores-tra never-sends-tra mtp3-t19-too-short"),
    ] {
        let id = format!("q782/{card}");
        assert_eq!(judge(&id, edition, None).verdict, Verdict::Pass, "{card}");
        for defect in defects.split(' ') {
            assert_eq!(judge(&id, edition, Some(defect)).verdict, Verdict::Fail, "{card} under {defect}");
        }
    }
    assert_eq!(judge("q782/10.5", &format!("{edition} A.mtp3.t20=30s"), None).verdict, Verdict::Fail);
}
