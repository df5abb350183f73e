//! What a learner is told when a card fails, or has a mistake in it.

use ss7lab_engine::{Engine, Session};
use ss7lab_script::run::Run;
use ss7lab_view::{Comparison, Earlier, Failing, Move, Options, Request, Response, RowKind, Why};

fn library(id: &str) -> &'static str {
    ss7lab_cards::find(id).unwrap()
}

fn with_defect(name: &str) -> Options {
    Options { defect: Some(name.into()), ..Options::default() }
}

fn compare(text: &str, options: Options, earlier: &[&str]) -> Result<Comparison, String> {
    let named =
        |text: &&str| Earlier { name: "an earlier one".into(), text: (*text).into(), options: Options::default() };
    let failing = Failing { text: text.into(), options, earlier: earlier.iter().map(named).collect() };
    match Engine::default().handle(Request::Compare(failing)) {
        Response::Compared(comparison) => Ok(*comparison),
        Response::Refused(why) => Err(why),
        other => panic!("{other:?}"),
    }
}

fn told(why: &[Why]) -> String {
    Vec::from_iter(why.iter().map(Why::in_full)).join("\n")
}

#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{text}\nlacks one of {parts:?}");
}

fn cause(text: &str, options: &Options) -> String {
    told(&Run::of(&ss7lab_cards::compile(text, options).unwrap()).outcome.cause)
}

#[test]
fn a_defect_is_laid_beside_the_sound_run() {
    let it = compare(library("q781/8.2"), with_defect("never-retransmits"), &[]).unwrap();
    assert_says(&it.changes.join(" "), &["never-retransmits"]);
    assert_says(&it.summary, &["In the good run", "A sends MSU"]);
    assert_says(&told(&it.good.why), &["Q.703"]);
    assert!(it.first > 0 && it.pairs[it.first].differs && it.pairs[..it.first].iter().all(|pair| !pair.differs));
}

#[test]
fn the_reasons_are_those_from_before_the_difference() {
    let ignored = compare(library("q782/3.18"), with_defect("ignores-coa"), &[]).unwrap();
    assert_says(&told(&ignored.good.why), &["A stops T2"]);
    assert_says(&told(&ignored.failed.why), &["A does not do", "T2 ran out"]);
    let cut = compare(library("q783/2.3.4"), with_defect("blocking-cuts-own-call"), &[]).unwrap();
    assert_says(&told(&cut.failed.why), &["hears=silence at A"]);
    assert!(!told(&cut.good.why).contains("BLA"), "it comes after the check");
}

#[test]
fn a_wrong_timer_differs_in_time_alone() {
    let options = Options { settings: vec!["A.mtp2.t2=1s".into()], ..Options::default() };
    let it = compare(library("q781/1.2"), options, &[]).unwrap();
    assert_says(&it.summary, &["In both runs", "sooner"]);
    assert_says(&told(&it.good.why), &["T2"]);
}

#[test]
fn an_edit_is_laid_beside_the_latest_text_that_passes() {
    let good = library("q781/1.5");
    let (broken, edited) = (format!("{good}check A rtb=7\n"), format!("{good}check A rtb=9\n"));
    let it = compare(&edited, Options::default(), &["nonsense", &broken, good]).unwrap();
    assert!(matches!(&it.changes[..], [only] if only.ends_with("is new: check A rtb=9")), "{:?}", it.changes);
    assert_says(&compare(&edited, Options::default(), &[&broken]).unwrap_err(), &["no good run"]);
    assert_says(&compare(good, Options::default(), &[]).unwrap_err(), &["not failed"]);
    assert_says(&compare("nonsense", Options::default(), &[]).unwrap_err(), &["errors"]);
}

#[test]
fn cards_of_every_suite_are_compared_down_to_the_failure() {
    for card in ss7lab_cards::all().into_iter().step_by(23) {
        let Some(defect) = ss7lab_script::heading(card.text).unwrap().catches.pop() else { continue };
        let it = compare(card.text, with_defect(&defect), &[]).unwrap();
        let ends = |row: &ss7lab_view::Row| matches!(row.kind, RowKind::Failure(_));
        assert!(it.pairs.iter().filter_map(|pair| pair.failed.as_ref()).any(ends), "{}", card.id);
        assert!(it.pairs[it.first].differs && !it.failed.why.is_empty(), "{}: {it:?}", card.id);
    }
}

#[test]
fn a_failed_check_gives_its_cause_at_every_level() {
    let cases: [(&str, &str, &[&str]); 6] = [
        ("2", "given in-service\nA: stop\ncheck A state=in-service", &["Link state", "At 0", "Q.703"]),
        ("3", "break 1-1\nwait 1s\ncheck A 1-1 state=available", &["as level 3 sees it", "1-1", "Q.704"]),
        ("3", "break 1-1\nwait 300ms\ncheck A 1-1 t17=stopped", &["timer is running", "starts T17"]),
        (
            "tup",
            "role B stack\nA: dial 2001\nwait 1s\ncheck A speech=yes",
            &["each hear", "hears=ringing-tone at A", "Q.724"],
        ),
        ("tcap", "A: TC-BEGIN\nwait 1s\ncheck A transactions=0", &["not idle", "At 0", "Q.774"]),
        ("omap", "check A tests=1", &["routing tests", "no transition, discard or expiry at A"]),
    ];
    for (level, steps, parts) in cases {
        assert_says(&cause(&format!("card mine/1 \"A check\"\nlevel {level}\n{steps}\n"), &Options::default()), parts);
    }
}

#[test]
fn a_silence_is_followed_by_the_senders_last_decision() {
    assert_says(
        &cause(library("q783/6.2.3"), &with_defect("ignores-stray-before-acm")),
        &["last decision", "A seizes"],
    );
}

#[test]
fn a_cause_is_about_the_link_that_was_checked() {
    let text = "card mine/1 \"Two\"\nlevel 3\nbreak 1-1\nwait 1s\nbreak 1-2\nwait 300ms\ncheck A 1-1 state=available\n";
    let cause = cause(text, &Options::default());
    assert!(cause.contains("1-1") && !cause.contains("1-2"), "{cause}");
}

#[test]
fn a_suggestion_mends_the_text() {
    let card = |line: &str| format!("card mine/1 \"Ünï\"\r\nlevel 2\r\n{line}\r\n");
    for (wrong, right) in [
        ("A -> B SIOSS # SIOSS", "A -> B SIOS # SIOSS"),
        ("A: strat", "A: start"),
        ("wiat 1s", "wait 1s"),
        ("wait 1s 2s", "wait 1s"),
        ("A -> B FISU fsm=1", "A -> B FISU fsn=1"),
        ("A -> B FISU fsn=9..3", "A -> B FISU fsn=3..9"),
        ("check A state=proving|in-servce", "check A state=proving|in-service"),
    ] {
        let errors = ss7lab_cards::compile(&card(wrong), &Options::default()).err().unwrap();
        let mended = errors[0].fixes.first().and_then(|fix| errors[0].mended(fix, &card(wrong)));
        assert_eq!(mended, Some(card(right)), "{errors:?}");
        assert_eq!(errors[0].mended(&errors[0].fixes[0], &card("é")), None, "the text has moved on");
    }
}

fn captions(id: &str) -> String {
    let mut session = Session::new(ss7lab_cards::compile(library(id), &Options::default()).unwrap());
    session.go(&Move::Finish { breakpoints: Vec::new() });
    let caption = |row: ss7lab_view::Row| {
        if let RowKind::Arrow(it) = row.kind { it.captions().join(" ") + "\n" } else { String::new() }
    };
    session.rows(0, 1000).rows.into_iter().map(caption).collect()
}

#[test]
fn arrows_say_which_dialogue_and_which_journey_they_belong_to() {
    assert_says(&captions("tcap/8.10"), &["BEGIN OTID ", "CONTINUE OTID 0b0b · DTID "]);
    assert_says(&captions("omap/1.1"), &["OTID ", "DTID "]);
    assert_says(&captions("q782/3.16"), &["4-1 COO for 3-2", " · A to C"]);
}

#[test]
fn defects_come_in_groups_with_the_cards_own_first() {
    for id in ["q781/8.2", "q782/3.17", "q783/2.2.1", "tcap/8.10", "omap/1.1", "field/1"] {
        let defects = Session::new(ss7lab_cards::compile(library(id), &Options::default()).unwrap()).opened().defects;
        let others = &defects[defects.partition_point(|it| it.caught)..];
        let groups = Vec::from_iter(others.chunk_by(|one, other| one.group == other.group).map(|it| &it[0].group));
        assert!(defects[0].caught && others.iter().all(|it| !it.caught), "{id}");
        assert!(groups.len() > 3 && groups.len() == std::collections::BTreeSet::from_iter(&groups).len(), "{groups:?}");
    }
}
